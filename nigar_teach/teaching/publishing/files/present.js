/* Present mode. The address says what is on show: #em_stepper, or #slides/04_idea_of_em/7. */

/** @param {string} id @returns {any} */
const byId = (id) => document.getElementById(id);
const [stage, frame, deck, menu] = ["stage", "lab", "deck", "menu"].map(byId);
const buttons = [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-name]"))];
const names = buttons.map((button) => button.dataset.name ?? "");
const SLIDE = 1216 / 1200; // the stage's pixels to one of a slide
const DECK_KEYS = [" ", "arrowright", "arrowleft", "s", "g", "o", "b", "."];

const PATIENCE = 15000; // milliseconds for Python to start or to make an explorer, before R restarts it

/** @typedef {{node?: HTMLElement, asked: number, stale?: boolean}} View  It has a node once Python has
 * made it, and is stale once that Python has gone. */
/** @type {Map<string, View>} An explorer keeps its state while another is on show. */
const views = new Map();
/** @type {any} JupyterLab's console, once it has started. */
let panel;
let [retry, lostAt] = [0, 0];
let [connected, running, restarting, silent, failure] = [true, false, false, false, ""];

const current = () => Math.max(0, names.indexOf(location.hash.slice(1)));
const place = () => location.hash.match(/^#slides\/([^/]+)\/?(\d*)/);
/** Only leaving a deck adds to the history, so that Back returns to the slide. @param {number} index */
const go = (index) => location[place() ? "assign" : "replace"](`#${names[Math.min(Math.max(index, 0), names.length - 1)] ?? ""}`);
const inDeck = () => place() && !document.body.classList.contains("waiting");
/** @returns {HTMLElement | null | undefined} The recording on the slide that is on show. */
const recording = () => (inDeck() ? deck.contentDocument.querySelector("section.present [data-live]") : null);
/** @param {HTMLElement} box @returns {string} */
const keyOf = (box) => `${place()?.[1]} ${[...box.ownerDocument.querySelectorAll("[data-live]")].indexOf(box)} ${box.dataset.live}`;
const wanted = () => (place() ? recording() && keyOf(/** @type {HTMLElement} */ (recording())) : names[current()]);

function fit() {
  stage.style.transform = `scale(${Math.min(innerWidth / stage.offsetWidth, innerHeight / stage.offsetHeight)})`;
}

/** @param {() => any} found */
async function until(found) {
  while (!found()) await new Promise((resume) => setTimeout(resume, 50));
  return found();
}

async function start() {
  const app = await until(() => frame.contentWindow.jupyterapp);
  const inner = frame.contentDocument;
  inner.defaultView.addEventListener("keydown", pressed, true);
  // JupyterLab tells of a dead kernel or a lost server in a dialog, which would take the keys.
  const dismiss = () => inner.querySelector(".jp-Dialog")?.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape", keyCode: 27 }));
  new MutationObserver(dismiss).observe(inner.body, { childList: true });
  await app.restored;
  const made = await app.commands.execute("console:create", {
    path: "nigar-explorers", // a reloaded page finds the same kernel
    kernelPreference: { name: "python3" },
    activate: false,
  });
  const context = made.sessionContext;
  await context.ready;
  inner.head.insertAdjacentHTML("beforeend", `<style>
    body { background: var(--jp-layout-color0) !important; }
    #main, .Toastify, .jp-Dialog, .lost .nigar-alert { display: none !important; }
    .lost .nigar-dimmed canvas { opacity: 1; }
    #views { position: fixed; inset: 16px 20px 0; overflow: hidden auto; }
    #views .jp-OutputPrompt, #views .jp-OutputArea-promptOverlay { display: none; }
    #views .jp-OutputArea-output { overflow: visible; }
    .nigar-slide #views { inset: 0; overflow: hidden; }
    .nigar-slide #views :not(i) { font-family: "Source Sans Pro", sans-serif; }
    .nigar-slide .nigar > .widget-html:first-child, /* as in deck.css */
    .nigar-slide #views .nigar-message:not(.nigar-warning) { display: none; }
  </style>`);
  if (menu.querySelector("a")) {
    const href = new URL("present/assets/fonts/source-sans-pro.css", location.href);
    const link = inner.head.appendChild(Object.assign(inner.createElement("link"), { rel: "stylesheet", href }));
    link.onload = () => ["", "bold"].forEach((weight) => inner.fonts.load(`${weight} 24px "Source Sans Pro"`));
  }
  const shelf = inner.body.appendChild(Object.assign(inner.createElement("div"), { id: "views" }));
  document.body.style.background = getComputedStyle(inner.body).backgroundColor;
  new MutationObserver(() => { // an explorer says when Python leaves its request unanswered
    const alerts = [...shelf.querySelectorAll(":scope > :not(.stale) .nigar-dimmed .nigar-alert")];
    if (silent !== (silent = alerts.some((alert) => alert.textContent.startsWith("Python ")))) show();
  }).observe(shelf, { subtree: true, attributeFilter: ["class"] });
  context.statusChanged.connect((/** @type {unknown} */ _, /** @type {string} */ status) => {
    if (/restarting|dead/.test(status)) lost();
    else if (status === "idle" && !running && !restarting) ready();
  });
  context.kernelChanged.connect(lost);
  context.connectionStatusChanged.connect((/** @type {unknown} */ _, /** @type {string} */ status) => {
    connected = status === "connected";
    show();
  });
  panel = made;
  await context.session.kernel.info;
  ready();
}

function ready() {
  running = true;
  show();
}

/** The kernel has gone, and its explorers with it. The server starts another. */
function lost() {
  running = silent = false;
  lostAt = performance.now();
  for (const view of views.values()) {
    view.stale = true;
    view.node?.classList.add("stale");
  }
  show();
}

async function restart() {
  if (restarting) return;
  restarting = true;
  lost();
  const context = panel.sessionContext;
  try {
    await context.restartKernel().catch(() => context.changeKernel({ name: "python3" }));
    await context.session.kernel.requestKernelInfo();
    ready();
  } catch { /* the server has gone too, and the page says so already */ }
  restarting = false;
}

/** Ask Python for an explorer. @param {string} key @param {HTMLElement | null} [box] The recording that it is to cover. */
async function make(key, box) {
  const code = box
    ? `import json\nfrom nigar_teach.teaching.publishing.exhibits import live\nlive(${JSON.stringify(document.body.dataset.course)}, *json.loads(${JSON.stringify(box.dataset.live)}))`
    : `import nigar_teach as nt\nnt.widgets.projector(True)\nnt.widgets.${key}()`;
  /** @type {View} */
  const view = { asked: performance.now() };
  views.get(key)?.node?.remove();
  views.set(key, view);
  const { cells } = panel.console;
  const done = panel.console.inject(code);
  const node = Object.assign(frame.contentDocument.createElement("div"), { hidden: true });
  node.dataset.name = key;
  node.append(cells.get(cells.length - 1).outputArea.node);
  frame.contentDocument.getElementById("views").append(node);
  await done.catch(() => (view.stale = true));
  if (view.stale) return node.remove();
  view.node = node;
  show();
}

/** Lay JupyterLab's frame over the recording, or give it the whole stage. @param {HTMLElement | null} [box] */
function lay(box) {
  const { body } = frame.contentDocument;
  body.classList.toggle("nigar-slide", Boolean(box));
  frame.style.cssText = "";
  if (!box) return;
  const page = /** @type {HTMLElement} */ (box.closest(".page")).getBoundingClientRect();
  const { left, top, width, height } = box.getBoundingClientRect();
  const scale = (1200 * SLIDE) / page.width;
  frame.style.cssText = `position: absolute; left: ${scale * (left - page.left)}px; top: ${scale * (top - page.top)}px;
    width: ${scale * width}px; height: ${scale * height}px`;
  body.style.setProperty("--nigar-height", `${Math.floor(scale * height)}px`);
}

/** Make the page agree with the address and with the state of Python, and change nothing else.
 * Whenever the live explorer cannot answer, a slide shows its recording. An explorer that is shown
 * alone has none, so it keeps its last picture until the lecturer asks for a new one. */
function show() {
  const [key, box] = [wanted() ?? "", recording()];
  const well = connected && running && !silent;
  const kept = !box && stage.dataset.shown === key;
  buttons.forEach((button, i) => button.setAttribute("aria-current", String(!place() && i === current())));
  if (well) {
    const boxes = inDeck() ? deck.contentDocument.querySelectorAll("[data-live]") : [];
    const lacks = (/** @type {string} */ name) => views.get(name)?.stale ?? !views.has(name);
    if (key && !kept && lacks(key)) make(key, box);
    for (const other of boxes) if (lacks(keyOf(other))) make(keyOf(other), other); // ready before their turn
  }
  const { node, stale } = views.get(key) ?? {};
  const covered = deck.contentDocument?.querySelector(".reveal.overview, .reveal.paused");
  const live = Boolean(node && (box ? well && !stale && !covered && follows(node, box) : kept || !stale));
  if (live) {
    lay(box);
    for (const other of /** @type {any} */ (node).parentNode.children) other.hidden = other !== node;
    stage.dataset.shown = key;
  } else {
    delete stage.dataset.shown;
    if (place() && document.activeElement === frame) deck.focus();
  }
  for (const other of deck.contentDocument?.querySelectorAll("[data-live]") ?? []) other.style.visibility = live && other === box ? "hidden" : "";
  stage.classList.toggle("live", live);
  stage.dataset.python = well ? "running" : "absent";
  frame.inert = !live || Boolean(stale);
  frame.contentDocument?.body?.classList.toggle("lost", !well || Boolean(stale));
  const trouble = failure || (!connected && running ? "Lost touch with Python. Is nigar-teach lab still running?"
    : silent ? "Python is not answering. Press R to restart it." : stale && live ? "Python has stopped. Press R to draw this again." : "");
  byId("trouble").textContent = live ? trouble : "";
  byId("status").textContent = place() ? "Making the slides…" : !key ? "Press D for the decks." : trouble || (running ? "Drawing…" : "Starting Python…");
  deck.contentDocument?.documentElement?.setAttribute("data-trouble", trouble); // for the notes window
}

/** Send the live explorer to where its recording is. Returns whether it can be sent yet.
 * @param {HTMLElement} node @param {HTMLElement} box */
function follows(node, box) {
  const figure = /** @type {HTMLElement | null} */ (node.querySelector(".nigar-figure[data-tour*=stops]")); // "null" until Python answers
  const position = /** @type {HTMLElement | null} */ (box.querySelector(".nigar-player"))?.dataset.position;
  if (!figure || !position || box.matches(":active")) { // or the lecturer is dragging the recording
    clearTimeout(retry);
    retry = setTimeout(show, 100);
    return false;
  }
  if ((figure.dataset.stop ?? String(JSON.parse(figure.dataset.tour ?? "").stops[0])) !== position) {
    figure.dispatchEvent(new CustomEvent("nigar-step", { detail: Number((figure.dataset.stop = position)) }));
  }
  return true;
}

function route() {
  const [, name, slide] = place() ?? [];
  if (location.hash) menu.hidePopover();
  document.body.classList.toggle("slides", Boolean(name));
  delete stage.dataset.shown;
  if (name && deck.dataset.name !== name) {
    document.body.classList.add("waiting");
    deck.contentWindow.location.replace(`present/${(deck.dataset.name = name)}.html#/${Number(slide || 1) - 1}`);
  } else if (name) {
    const slides = deck.contentWindow.Reveal;
    if (slides?.isReady() && slide && Number(slide) !== slides.getIndices().h + 1) slides.slide(Number(slide) - 1);
    deck.focus();
  }
  show();
}

async function opened() {
  const inner = deck.contentWindow;
  if (!deck.dataset.name) return;
  inner.addEventListener("keydown", pressed, true);
  if (inner.Reveal) await until(() => inner.Reveal.isReady());
  document.body.classList.remove("waiting");
  if (!inner.Reveal) return; // the page says what is wrong with the deck
  deck.style.setProperty("--pages", inner.Reveal.getTotalSlides());
  if (history.state?.click >= 0) inner.Reveal.navigateFragment(history.state.click); // after a reload
  const moved = () => {
    const { h, f } = inner.Reveal.getIndices();
    if (inDeck()) history.replaceState({ click: f }, "", `#slides/${deck.dataset.name}/${h + 1}`);
    show();
  };
  for (const event of "slidechanged fragmentshown fragmenthidden overviewshown overviewhidden paused resumed".split(" ")) {
    inner.Reveal.on(event, () => setTimeout(moved));
  }
  if (place() && !menu.matches(":popover-open")) deck.focus();
  moved();
}

/** A new explorer; and a new Python, if the present one does not answer. */
function afresh() {
  const view = views.get(wanted() ?? "");
  const since = running ? view && !view.node && view.asked : lostAt; // when the wait for Python began
  const overdue = typeof since === "number" && performance.now() - since > PATIENCE;
  if (view?.node) view.stale = true;
  delete stage.dataset.shown;
  if (panel && (silent || overdue || (running && !connected))) restart();
  show();
}

function fullScreen() {
  if (document.fullscreenElement) document.exitFullscreen();
  else document.documentElement.requestFullscreen();
}

function decks() {
  if (menu.togglePopover()) menu.querySelector("a")?.focus();
}

/** @param {number} by */
function along(by) {
  const links = [...menu.querySelectorAll("a")];
  links.at((links.indexOf(document.activeElement) + by) % links.length)?.focus();
}

/** Give the deck the focus, and a key that was pressed outside it. @param {KeyboardEvent} event */
function forward({ key, keyCode, shiftKey }) {
  deck.contentWindow.focus();
  deck.contentDocument.body.dispatchEvent(new KeyboardEvent("keydown", { key, keyCode, shiftKey, bubbles: true }));
}

/** A deck's keys work wherever the focus is, except in typing, which Enter or a clicker ends. @param {KeyboardEvent} event */
function pressed(event) {
  const target = /** @type {HTMLElement} */ (event.target);
  if (event.ctrlKey || event.metaKey) return event.stopPropagation(); // or JupyterLab takes the browser's Ctrl+P
  if (event.altKey) return;
  if (target.isContentEditable || target.matches("input[type=text]")) {
    if (["Enter", "PageDown", "PageUp"].includes(event.key)) target.blur();
    if (!event.key.startsWith("Page")) return;
  }
  const slides = inDeck() && deck.contentWindow.Reveal;
  /** @type {Record<string, () => unknown>} */
  const actions = { pagedown: () => go(current() + 1), pageup: () => go(current() - 1), r: afresh, f: fullScreen, d: decks };
  buttons.forEach((button, i) => (actions[button.textContent?.[0].toLowerCase() ?? ""] = () => (menu.hidePopover(), go(i))));
  if (menu.matches(":popover-open")) {
    actions.arrowdown = actions.pagedown = () => along(1);
    actions.arrowup = actions.pageup = () => along(-1);
  } else if (place() && !slides) {
    actions.pagedown = actions.pageup = () => {}; // the deck is on its way
  } else if (slides) {
    Object.assign(actions, { pagedown: slides.next, pageup: slides.prev });
    if (target.ownerDocument !== deck.contentDocument) for (const key of DECK_KEYS) actions[key] = () => forward(event);
  }
  const action = actions[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}

buttons.forEach((button, i) => button.addEventListener("click", () => go(i)));
for (const action of [afresh, decks]) byId(action.name).addEventListener("click", action);
byId("full").addEventListener("click", fullScreen);
menu.addEventListener("click", () => menu.hidePopover());
deck.addEventListener("load", opened);
addEventListener("keydown", pressed);
addEventListener("hashchange", route);
addEventListener("resize", fit);
start().catch((error) => {
  failure = `Python did not start: ${error.message}. Reload the page to try again.`;
  show();
});
fit();
route();
if (!location.hash && menu.querySelector("a")) decks();
