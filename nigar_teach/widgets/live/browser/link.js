/* The browser's end of the link to the kernel, as an anywidget; link.py is the other. */
/** @import { Model } from "./jupyter.js" */
/** @import { Scene } from "./painter.js" */
import { Control } from "./controls.js";
import { Figure, stillness } from "./figure.js";
import { guard, hush } from "./jupyter.js";
import { Queue } from "./queue.js";

/**
 * @typedef {{number: number, interval: number}} Beat  An animation that wants a "beat" every interval.
 * @typedef {{id?: string, took?: number, scene?: Scene, beat?: Beat | null, tour?: object,
 *   controls?: Record<string, Record<string, unknown>>}} Reply
 */

const PATIENCE = 3000; // milliseconds of silence, before the figure says so
const GONE = "Python has stopped or restarted, so this figure cannot move. Run the cells above, then this one. "
  + "If Binder has timed out, download your notebook first and launch it again.";
const SILENT = "Python is not answering. If it is busy, this figure will catch up. "
  + "If it has stopped, run the cells above, then this one.";

export default () => {
  /** @type {Set<Figure>} */ const figures = new Set();
  /** @type {Scene | undefined} */ let scene;
  /** @type {Queue} */ let queue;
  /** @type {Model} */ let box;
  /** @type {Map<string, Control>} */ const controls = new Map();
  /** @type {Reply["controls"]} What each must show beside the newest scene. */ let states;
  let [refusal, tour] = ["", "null"];

  function gone() {
    const kernel = box?.widget_manager?.kernel; // only JupyterLab's manager has one
    return box?.comm_live === false || kernel === null || kernel?.isDisposed || kernel?.status === "dead";
  }

  function report() {
    const text = gone() ? GONE : queue.silence() > PATIENCE ? SILENT : refusal;
    for (const figure of figures) figure.warn(text);
  }

  /** @param {{model: Model}} context */
  function initialize({ model }) {
    const { movable, uploads, limit, box: boxId } = model.get("setup");
    queue = new Queue((request) => {
      try {
        if (gone()) return;
        hush(box?.widget_manager?.kernel);
        model.send(request);
      } catch { /* the kernel has gone, which `report` will say */ }
    });

    let [beating, metronome] = [-1, 0];
    model.on("msg:custom", (/** @type {Reply} */ reply) => {
      queue.answered(reply);
      states = reply.controls ?? states;
      for (const [name, control] of controls) control.show(reply.controls?.[name]);
      if (reply.tour) {
        tour = JSON.stringify(reply.tour);
        for (const figure of figures) figure.node.dataset.tour = tour;
      }
      if (reply.scene) {
        scene = reply.scene;
        for (const figure of figures) figure.show(scene);
        if ((reply.beat?.number ?? -1) !== beating) {
          clearInterval(metronome);
          queue.waiting.delete("beat undefined");
          beating = reply.beat?.number ?? -1;
          if (reply.beat) metronome = setInterval(() => queue.ask({ kind: "beat" }), reply.beat.interval);
        }
      }
      report();
    });

    // anywidget may stop lending its manager. The controls then send their own messages, more slowly.
    /** @param {unknown} id @param {(found: Model) => void} use */
    const withModel = (id, use) => model.widget_manager?.get_model?.(id).then(use);
    withModel(boxId, (found) => (box = found));
    for (const [name, id] of Object.entries(movable)) {
      withModel(id, (found) => {
        if (!found.set_state) return;
        const control = new Control(name, found, queue);
        controls.set(name, control);
        control.show(states?.[name]);
      });
    }
    for (const id of Object.values(uploads)) withModel(id, (upload) => guard(upload, limit, (text) => (refusal = text)));

    const hello = () => queue.post({ kind: "hello", calm: stillness.matches });
    stillness.addEventListener("change", hello);
    hello();
    let patience = PATIENCE;
    const watch = setInterval(() => {
      report();
      if (gone()) clearInterval(metronome);
      else if (!queue.silence()) patience = PATIENCE;
      else if (queue.silence() > patience) {
        patience = 1.5 * queue.silence() + PATIENCE;
        hello(); // in case the line dropped what was in flight
      }
    }, 400);
    return () => {
      [watch, metronome].forEach(clearInterval);
      stillness.removeEventListener("change", hello);
    };
  }

  /** @param {{model: Model, el: HTMLElement}} context */
  function render({ model, el }) {
    const figure = new Figure(el, model.get("setup").description, (name, x, y, held) => {
      queue.ask({ kind: "drag", name, x, y, held }, !held);
    });
    figures.add(figure);
    figure.node.dataset.tour = tour;
    figure.node.addEventListener("nigar-step", (event) => {
      queue.ask({ kind: "step", position: /** @type {CustomEvent} */ (event).detail });
    });
    if (scene) figure.show(scene);
    const listening = new AbortController();
    /** @param {string} names @param {(event: Event, ours: boolean) => void} hear */
    const listen = (names, hear) => names.split(" ").forEach((name) => addEventListener(name, (event) => {
      hear(event, event.target instanceof Node && Boolean(el.closest(".nigar")?.contains(event.target)));
    }, { capture: true, signal: listening.signal }));
    listen("input keydown pointerdown focusout", (event) => controls.forEach((control) => control.hear(event)));
    // The end of a drag is sent at once, so that no button and no cell can overtake it.
    listen("pointerdown pointerup keyup click change", () => queue.flush(Infinity));
    listen("click change", (_, ours) => {
      if (!ours) return;
      refusal = "";
      queue.ask({ kind: "ping" }); // a button talks to the kernel itself, so ask whether anyone is listening
    });
    listen("keydown", (event, ours) => { // JupyterLab would take ↓ to change cell, and D, D to delete it
      const { key, ctrlKey, metaKey, shiftKey, target } = /** @type {KeyboardEvent & {target: Element}} */ (event);
      const forJupyter = ctrlKey || metaKey || key === "Escape" || (shiftKey && key === "Enter");
      if (ours) target.toggleAttribute("data-lm-suppress-shortcuts", !forJupyter);
    });
    return () => {
      listening.abort();
      figures.delete(figure);
      figure.close();
    };
  }

  return { initialize, render };
};
