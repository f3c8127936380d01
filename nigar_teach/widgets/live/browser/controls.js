/* An explorer's sliders and menus, kept in step with its figure; moves.py is the kernel's end.

   Every move goes through the queue, so Python hears all that the user does in order. Every frame
   says what each control must show. A control ignores that while the user is ahead of Python:
   while it has a move that is not answered yet, or is being typed in. */
/** @import { Model } from "./jupyter.js" */
/** @import { Queue } from "./queue.js" */

/** @typedef {Record<string, unknown>} State */

/** @param {unknown} a @param {unknown} b */
const same = (a, b) => (typeof a === "number" && typeof b === "number"
  ? Math.abs(a - b) <= 1e-11 * Math.abs(b) : JSON.stringify(a) === JSON.stringify(b));

export class Control {
  /** @type {State} What Python has said, and is not shown yet. */ #due = {};
  /** @type {HTMLElement | null} The number, while it holds typing that is not sent yet. */ #edited = null;
  #overtyped = false;
  #changing = false;
  #name;
  #model;
  #queue;
  #setState;

  /** @param {string} name @param {Model} model @param {Queue} queue */
  constructor(name, model, queue) {
    this.#name = name;
    this.#model = model;
    this.#queue = queue;
    this.#setState = model.set_state.bind(model);
    const set = model.set.bind(model);
    const trait = model.get("index") === undefined ? "value" : "index";
    model.set_state = (/** @type {State} */ state) => this.show(state);
    model.set = (/** @type {unknown} */ key, /** @type {unknown} */ value, /** @type {Model} */ options) => {
      if (key !== trait) return set(key, value, options);
      // A view that is given a value, or is being made, answers with the nearest step. That is no move.
      const echo = this.#changing || options?.updated_view?.el.isConnected === false;
      if (echo || same(value, model.get(trait))) return model;
      this.#change(() => set(key, value, options));
      queue.ask({ kind: "slide", name, state: { [trait]: value } });
      return model;
    };
    model.save_changes = () => {}; // its own messages go only one to a round trip, and a button could overtake them
  }

  /** Whether an element is the number beside this slider. @param {Element | null} node */
  hasNumber(node) {
    return Boolean(node?.matches(`.nigar-control-${this.#model.model_id} .widget-readout`));
  }

  /** Show what Python says, now or once it has caught up with the user. @param {State} [state] */
  show(state) {
    Object.assign(this.#due, state);
    if (this.#edited || this.#queue.awaits(this.#name)) return;
    const news = Object.entries(this.#due).filter(([key, value]) => !same(value, this.#model.get(key)));
    this.#due = {};
    if (!news.length && !this.#overtyped) return;
    this.#change(() => {
      this.#setState(Object.fromEntries(news));
      if (this.#overtyped) this.#model.trigger("change", this.#model, {}); // which writes the number afresh
    });
    this.#overtyped = false;
    const focus = document.activeElement;
    if (focus && this.hasNumber(focus)) getSelection()?.selectAllChildren(focus); // for the user is about to type
  }

  /** Typing counts from Enter, or from when the user goes on to something else. Escape drops it.
   * @param {Event} event  Any input, keydown, pointerdown or focusout in the page. */
  hear(event) {
    const { type, key, target } = /** @type {KeyboardEvent & {target: HTMLElement}} */ (event);
    const inside = target instanceof Element && this.hasNumber(target);
    if (inside && type === "input") this.#edited = target;
    if (inside && key === "Enter") { // ipywidgets would take a rounded text as the value, and cannot read "−7"
      event.preventDefault();
      event.stopPropagation();
    }
    const done = inside ? type === "focusout" || key === "Enter" || key === "Escape" : type === "pointerdown";
    if (!this.#edited || !done) return;
    if (key !== "Escape") this.#queue.ask({ kind: "slide", name: this.#name, text: this.#edited.textContent }, true);
    [this.#edited, this.#overtyped] = [null, true];
    this.show();
  }

  /** @param {() => void} change */
  #change(change) {
    this.#changing = true;
    try {
      change();
    } finally {
      this.#changing = false;
    }
  }
}
