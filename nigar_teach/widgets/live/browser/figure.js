/* A scene in a page: the canvas, its handles, the tip under the pointer and the readout.
   It knows nothing of Jupyter. Give it scenes from anywhere, and style it with figure.css. */
/** @import { Handle, Place, Scene, Theme } from "./painter.js" */
import { SMALL, arrange, measure, paint, shareOf, themed, valueAt } from "./painter.js";
import { tipAt } from "./tips.js";

/** @typedef {(name: string, x: number, y: number, held: boolean) => void} Drag */

const EASE = 180; // milliseconds in which axes move to new limits
const STREAM = 120; // milliseconds: scenes that come closer together are part of one movement
const NUDGE = 0.02; // of an axis, for an arrow key
const EITHER = new Intl.ListFormat("en-GB", { type: "disjunction" });
/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export const stillness = matchMedia("(prefers-reduced-motion: reduce)");

/** @param {number} share */
const within = (share) => Math.min(Math.max(share, 0), 1);

/** @template {keyof HTMLElementTagNameMap} T
 * @param {Element} parent @param {T} tag @param {string} className */
export function add(parent, tag, className = "", textContent = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent }));
}

/** Change a text only if it differs, and in place: a screen reader would repeat it, and a new node
 * has the browser check the styles of a whole notebook. @param {Node} node @param {string} text */
function say(node, text) {
  const words = node.firstChild instanceof Text ? node.firstChild : node.insertBefore(new Text(), node.firstChild);
  if (words.data !== text) words.data = text;
}

/** The page's theme, from the colours that an element inherits. @param {Element} node @returns {Theme} */
function themeOf(node) {
  const { color, fontFamily } = getComputedStyle(node);
  const dark = (color.match(/[\d.]+/g) ?? []).slice(0, 3).reduce((sum, part) => sum + Number(part), 0) > 384;
  /** @type {Element | null} */
  let behind = node;
  while (behind && getComputedStyle(behind).backgroundColor.startsWith("rgba")) behind = behind.parentElement;
  const paper = behind ? getComputedStyle(behind).backgroundColor : dark ? "#111111" : "#ffffff";
  return { dark, paper, family: fontFamily, slide: Boolean(getComputedStyle(node).getPropertyValue("--nigar-slide")) };
}

export class Figure {
  /** @type {Scene | null} As it is on show. */ scene = null;
  /** @type {Scene | null} */ #given = null;
  /** @type {Scene[]} Those not yet shown. */ #coming = [];
  /** @type {Place[]} */ places = [];
  /** @type {Map<string, HTMLElement>} */ #grips = new Map();
  /** @type {{from: Place[], began: number} | null} */ #easing = null;
  /** @type {number[] | null} */ #pointer = null;
  /** @type {Theme} */ #theme = { dark: false, paper: "#ffffff", family: "sans-serif", slide: false };
  #width = 0;
  #type = SMALL;
  #density = 1;
  #surroundings = "";
  #due = 0;
  #later = 0;
  #shownAt = -Infinity;
  #streaming = false;
  #drag;
  #context;

  /** @param {Element} parent @param {string} description @param {Drag} [drag] Without it, there are no handles. */
  constructor(parent, description, drag) {
    this.#drag = drag;
    this.node = add(parent, "div", "nigar-figure tex2jax_ignore mathjax_ignore");
    this.plot = add(this.node, "div", "nigar-plot");
    this.canvas = add(this.plot, "canvas");
    this.#context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    this.canvas.setAttribute("role", "img");
    this.canvas.setAttribute("aria-label", description);
    this.spot = add(this.plot, "div", "nigar-spot");
    this.tip = add(this.plot, "div", "nigar-tip");
    this.alert = add(this.plot, "div", "nigar-alert");
    this.alert.setAttribute("role", "alert");
    const shelf = add(this.node, "div", "nigar-shelf");
    this.status = add(shelf, "div");
    this.status.setAttribute("role", "status");
    this.numbers = add(this.status, "div", "nigar-numbers");
    this.message = add(this.status, "div", "nigar-message");
    const foot = add(this.node, "div", "nigar-foot");
    this.hint = add(foot, "span", "nigar-hint");
    this.work = add(foot, "label", "nigar-work");
    this.task = add(this.work, "span");
    this.progress = add(this.work, "progress");
    this.spot.hidden = this.tip.hidden = this.hint.hidden = true;
    for (const name of /** @type {const} */ (["pointermove", "pointerdown", "pointerleave"])) {
      this.canvas.addEventListener(name, (event) => {
        if (name !== "pointerleave") this.#pointer = this.#pointOf(event);
        else if (event.pointerType !== "touch") this.#pointer = null; // a tap's tip stays
        this.#showTip();
      });
    }
    this.resizes = new ResizeObserver(() => {
      const height = `${this.status.offsetHeight}px`; // stated, so that new numbers lay out only themselves
      requestAnimationFrame(() => shelf.style.setProperty("--nigar-words", height));
      this.#survey();
    });
    for (const node of [this.plot, this.status]) this.resizes.observe(node);
    this.watch = setInterval(() => this.#survey(), 400); // no event tells of a new theme or scale
  }

  close() {
    this.resizes.disconnect();
    clearInterval(this.watch);
    clearTimeout(this.#later);
    cancelAnimationFrame(this.#due);
    this.node.remove();
  }

  /** Paint a scene now, or in a movement at the next frame of the display. Scenes come unevenly,
   * so of those that come within one frame the newest two get a frame each. @param {Scene} scene */
  show(scene) {
    this.#streaming = performance.now() - this.#shownAt < STREAM;
    [this.#coming, this.#shownAt] = [[...this.#coming.slice(-1), scene], performance.now()];
    if (this.#streaming) this.#repaint();
    else this.#paintNext();
  }

  /** Take up the newest scene, cut down if this is a slide. @param {Scene} scene */
  #adopt(scene) {
    if (this.#theme.slide) {
      const numbers = scene.numbers.filter(([name]) => !scene.spare.includes(name));
      const [pen, type] = [{ context: this.#context, theme: this.#theme }, { size: SMALL, color: "" }];
      const panels = scene.panels.filter(({ spare }) => !spare).map((panel) => ({
        ...panel, least: 0, keys: panel.keys.map(([index]) => [index, measure(pen, panel.marks[index].label, type)]),
      }));
      scene = { ...scene, numbers, panels, zoom: this.#type / SMALL };
    }
    this.#tell(scene); // first, since on a slide the plot gets the height that the words leave
    if (this.#theme.slide) scene.height = this.plot.clientHeight / scene.zoom;
    const old = this.scene?.panels ?? [];
    const alike = old.length === scene.panels.length && old.every((panel, i) => panel.title === scene.panels[i].title);
    const moved = alike && old.some(({ x, y }, i) => `${x.limits},${y.limits}` !== `${scene.panels[i].x.limits},${scene.panels[i].y.limits}`);
    if (!alike || stillness.matches) this.#easing = null;
    else if (moved) this.#easing = { from: this.places, began: performance.now() - 16 };
    return (this.scene = scene);
  }

  /** Keep room for a message, so that little moves when it comes or goes. @param {string} message */
  reserve(message) {
    if (message.length > (this.message.dataset.longest?.length ?? 0)) this.message.dataset.longest = message;
  }

  /** Put a notice across the figure, or with "" take it away. @param {string} text */
  warn(text) {
    say(this.alert, text);
    this.plot.classList.toggle("nigar-dimmed", Boolean(text));
  }

  #repaint() {
    clearTimeout(this.#later);
    this.#due ||= requestAnimationFrame(() => {
      this.#due = 0;
      this.#paintNext();
    });
  }

  #paintNext() {
    clearTimeout(this.#later);
    this.#given = this.#coming.shift() ?? this.#given;
    if (this.#given && this.#width) this.#draw(this.#adopt(this.#given));
    if (this.#coming.length) this.#repaint();
  }

  #survey() {
    const width = this.node.clientWidth;
    if (!width) return;
    /** @param {HTMLElement | null} node */
    const enlarged = (node) => (node ? node.getBoundingClientRect().width / node.offsetWidth : 1);
    const density = devicePixelRatio * enlarged(this.node) * enlarged(/** @type {HTMLElement | null} */ (frameElement));
    const theme = themeOf(this.node);
    this.#type = parseFloat(getComputedStyle(this.node).fontSize);
    const surroundings = JSON.stringify([width, density.toFixed(2), theme, theme.slide && [this.#type, this.plot.clientHeight]]);
    if (surroundings === this.#surroundings) return;
    [this.#surroundings, this.#width, this.#density, this.#theme] = [surroundings, width, Number(density.toFixed(2)), theme];
    this.node.style.setProperty("--nigar-paper", theme.paper);
    this.#repaint();
  }

  /** @param {Scene} scene */
  #draw(scene) {
    const { places, height } = arrange(scene, this.#width / scene.zoom, this.#theme);
    this.places = this.#eased(places);
    const [across, down] = [this.#width, height * scene.zoom].map((length) => Math.round(length * this.#density));
    if (this.canvas.width !== across || this.canvas.height !== down) {
      Object.assign(this.canvas, { width: across, height: down });
      this.canvas.style.height = `${down / this.#density}px`;
    }
    if (this.#drag) this.#placeGrips(scene); // first, since setting a font works out the page's styles
    this.#showTip();
    const [context, scale] = [this.#context, scene.zoom * this.#density];
    context.setTransform(scale, 0, 0, scale, 0, 0);
    context.clearRect(0, 0, across, down);
    paint(context, scene, this.places, this.#theme);
    this.node.dispatchEvent(new CustomEvent("nigar-painted", { bubbles: true, detail: this }));
  }

  /** @param {Place[]} places */
  #eased(places) {
    const { from = [], began = -Infinity } = this.#easing ?? {};
    const left = (1 - within((performance.now() - began) / EASE)) ** 3;
    if (!left || from.length !== places.length) return places;
    // In a drag the next scene will move them on, and frames painted meanwhile would only delay it.
    this.#later = setTimeout(() => this.#repaint(), this.#streaming ? STREAM / 2 : 0);
    /** @param {number[]} now @param {number[]} before */
    const mix = (now, before) => now.map((limit, i) => limit + left * (before[i] - limit));
    return places.map((place, i) => ({ ...place, x: mix(place.x, from[i].x), y: mix(place.y, from[i].y) }));
  }

  /** @param {Scene} scene */
  #tell({ numbers, message, warning, progress }) {
    this.node.classList.toggle("nigar-working", Boolean(progress));
    if (progress) {
      this.progress.value = progress[0];
      say(this.task, progress[1]);
    }
    const pairs = this.numbers.children;
    while (pairs.length > numbers.length) pairs[0].remove();
    while (pairs.length < numbers.length) add(add(this.numbers, "span"), "b");
    numbers.forEach(([name, value], i) => {
      say(pairs[i], `${name} `);
      say(pairs[i].children[0], `${value} `);
    });
    say(this.message, message);
    this.reserve(message);
    this.message.classList.toggle("nigar-warning", warning);
  }

  /** Where an event happened, in points. @param {PointerEvent} event */
  #pointOf(event) {
    const box = this.canvas.getBoundingClientRect();
    const scale = this.#width / box.width / (this.scene?.zoom ?? 1);
    return [(event.clientX - box.left) * scale, (event.clientY - box.top) * scale];
  }

  /** @param {HTMLElement} node @param {number} x @param {number} y */
  #put(node, x, y) {
    const zoom = this.scene?.zoom ?? 1;
    node.style.translate = `${x * zoom}px ${y * zoom}px`;
  }

  #showTip() {
    const at = this.#pointer;
    const found = at && this.scene?.panels.map((panel, i) => this.places[i] && tipAt(panel, this.places[i], at[0], at[1])).find(Boolean);
    this.spot.hidden = this.tip.hidden = !found;
    if (!found) return;
    this.tip.textContent = found.text;
    this.tip.classList.toggle("nigar-leftwards", found.x * (this.scene?.zoom ?? 1) > 0.55 * this.#width);
    this.spot.style.color = themed(found.color.slice(0, 7), this.#theme);
    for (const node of [this.spot, this.tip]) this.#put(node, found.x, found.y);
  }

  /** A handle, with its panel's place and its shares of the two axes. @param {string} name */
  #find(name) {
    const index = this.scene?.panels.findIndex(({ handles }) => handles.some((handle) => handle.name === name)) ?? -1;
    const [handle, place] = [this.scene?.panels[index]?.handles.find((h) => h.name === name), this.places[index]];
    return handle && place && { handle, place, u: within(shareOf(handle.x, place.x)), v: within(shareOf(handle.y, place.y)) };
  }

  /** @param {Scene} scene */
  #placeGrips(scene) {
    const names = scene.panels.flatMap(({ handles }) => handles.map(({ name }) => name));
    for (const name of new Set([...names, ...this.#grips.keys()])) {
      const [found, grip] = [this.#find(name), this.#grips.get(name) ?? this.#grip(name)];
      grip.hidden = !found;
      if (!found) continue;
      const { handle, place, u, v } = found;
      grip.style.color = themed(handle.color, this.#theme);
      grip.dataset.along = handle.along;
      this.#put(grip, place.left + u * place.width, place.top + (1 - v) * place.height);
    }
    this.hint.hidden = !names.length;
    say(this.hint, `Drag ${EITHER.format(names)}.`);
  }

  /** The ring around a handle, which takes the mouse, a finger and the arrow keys. @param {string} name */
  #grip(name) {
    const grip = add(this.plot, "div", "nigar-grip");
    grip.tabIndex = 0;
    grip.setAttribute("role", "application");
    grip.setAttribute("aria-label", `Drag ${name}, or move it with the arrow keys`);
    this.#grips.set(name, grip);
    /** @type {{handle: Handle, place: Place, u: number, v: number} | undefined} */
    let hold;
    /** @type {number[] | null} */
    let pressed = null;
    /** @param {number} du @param {number} dv @param {boolean} held */
    const move = (du, dv, held) => {
      if (!hold) return;
      const { handle, place, u, v } = hold;
      const x = handle.along.includes("x") ? valueAt(within(u + du), place.x) : handle.x;
      const y = handle.along.includes("y") ? valueAt(within(v + dv), place.y) : handle.y;
      this.#drag?.(name, x, y, held);
    };
    let shift = [0, 0];
    grip.addEventListener("pointerdown", (event) => {
      if (event.button) return;
      [hold, pressed, shift, this.#pointer] = [this.#find(name), this.#pointOf(event), [0, 0], null];
      grip.setPointerCapture(event.pointerId);
    });
    grip.addEventListener("pointermove", (event) => {
      if (!pressed || !hold) return;
      const [x, y] = this.#pointOf(event);
      shift = [(x - pressed[0]) / hold.place.width, (pressed[1] - y) / hold.place.height];
      if (shift.some(Boolean)) move(shift[0], shift[1], true);
    });
    grip.addEventListener("lostpointercapture", () => {
      if (shift.some(Boolean)) move(shift[0], shift[1], false);
      [hold, pressed] = [undefined, null];
    });
    let keyed = 0;
    grip.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow || pressed) return;
      event.preventDefault();
      event.stopPropagation();
      // A run of presses adds up, even where one is too little to move a whole number.
      if (!hold || event.timeStamp - keyed > 1500) hold = this.#find(name);
      if (!hold) return;
      keyed = event.timeStamp;
      const step = event.shiftKey ? 5 * NUDGE : NUDGE;
      const [du, dv] = hold.handle.along === "xy" ? arrow : [arrow[0] + arrow[1], arrow[0] + arrow[1]];
      [hold.u, hold.v] = [within(hold.u + step * du), within(hold.v + step * dv)];
      move(0, 0, false);
    });
    return grip;
  }
}
