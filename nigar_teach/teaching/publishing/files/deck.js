/* Start the show, fit each slide, put a player on each explorer's, and keep the notes window told. */
/* global NigarPlayer, Reveal */

const MOVES = ["slidechanged", "fragmentshown", "fragmenthidden", "paused", "resumed"];

/** @param {ParentNode} node @param {string} selector @returns {HTMLElement[]} */
const all = (node, selector) => /** @type {HTMLElement[]} */ ([...node.querySelectorAll(selector)]);

/** Lower a style's value in steps while `tooBig`. @param {HTMLElement} node @param {string} name
 * @param {number} from @param {number} least @param {() => boolean} tooBig */
function lower(node, name, from, least, tooBig) {
  for (let value = from; value > least && tooBig(); ) node.style.setProperty(name, String((value = Math.max(least, 0.98 * value))));
}

/** Nothing is cut off: pictures give way first, then the whole slide shrinks. @param {HTMLElement} page */
function fit(page) {
  const [header, body, footer] = all(page, ":scope > *");
  const tall = () => page.scrollHeight > page.offsetHeight || used() > body.clientHeight;
  const used = () => {
    const [first, last] = /** @type {HTMLElement[]} */ ([body.firstElementChild, body.lastElementChild]);
    return first ? last.offsetTop + last.offsetHeight - first.offsetTop : 0;
  };
  /** What cannot wrap is made narrow enough, by itself. The lines of a derivation keep one size. */
  const narrow = () => {
    for (const node of all(page, ".text, .output, .question, .answer, .equation, .body")) {
      node.style.removeProperty("--grow");
      lower(node, "--grow", 1, 0.05, () => Boolean(node.querySelector("pre, table, .reason")) && node.scrollWidth > node.clientWidth + 1);
    }
  };
  narrow();
  if (body.querySelector("img")) lower(page, "--picture", 480, 240, tall);
  if (tall()) lower(page, "--fit", 1, 0.02, () => (narrow(), tall()));
  if (!all(page, "[style*='--grow']").length && !page.style.length) fill(body, tall);

  const questions = all(page, ".question");
  if (questions.length === 1 && !body.querySelector(":scope > :not(.fragment)")) {
    const below = (footer.style.height = `${footer.offsetHeight}px`);
    page.style.cssText += `--above: ${header.offsetHeight}px; --below: ${below}`;
    page.classList.add("asks");
    if (questions[0].scrollHeight > questions[0].clientHeight || questions[0].scrollWidth > questions[0].clientWidth) page.classList.remove("asks");
  }
  for (const box of all(page, ".recording")) play(box, Math.min(585, box.offsetHeight + Math.max(0, body.clientHeight - used() - 7)));
}

/** On a slide of formulas or tables alone, make them as large as there is room for.
 * @param {HTMLElement} body @param {() => boolean} tall */
function fill(body, tall) {
  const boxes = all(body, ".math, .reason, pre, table").map((node) => node.getBoundingClientRect()).filter((box) => box.width);
  if (!boxes.length || body.querySelector("img, .recording, p, li")) return;
  const width = Math.max(...boxes.map((box) => box.right)) - Math.min(...boxes.map((box) => box.left));
  const height = Math.max(...boxes.map((box) => box.bottom)) - Math.min(...boxes.map((box) => box.top));
  const room = body.getBoundingClientRect();
  const grow = Math.max(1, Math.min(body.querySelector("pre, table") ? 1.35 : 1.6, (0.96 * room.width) / width, (0.86 * room.height) / height));
  body.style.setProperty("--grow", String(grow));
  lower(body, "--grow", grow, 1, () => tall() || body.scrollWidth > body.clientWidth);
}

/** Each click on an explorer's slide is a stop on its tour. Present mode listens too.
 * @param {HTMLElement} box @param {number} height */
function play(box, height) {
  const recording = JSON.parse(box.textContent ?? "");
  const page = /** @type {HTMLElement} */ (box.closest(".page"));
  const size = { textSize: 24, height };
  const { go, stops } = NigarPlayer.mount(box, recording, size);
  // A browser prints without waiting for a canvas, so the handout has its own player, at the last stop.
  const printed = Object.assign(document.createElement("div"), { className: "printed" });
  box.after(printed);
  NigarPlayer.mount(printed, { ...recording, stops: [stops[all(page, "[data-stop]").length]] }, size);
  all(page, "[data-stop]").forEach((stop, i) => (stop.dataset.stop = recording.positions[stops[i + 1]].name));
  const follow = () => {
    const position = String(stops[all(page, "[data-stop].visible").length]);
    if (position === box.dataset.position) return; // leave it where the lecturer has dragged it
    go(Number((box.dataset.position = position)));
  };
  for (const event of MOVES) Reveal.on(event, follow);
  follow();
}

/** A picture of a page, as HTML, with this many of its clicks made. @param {HTMLElement} page @param {number} clicks */
function preview(page, clicks) {
  const copy = /** @type {HTMLElement} */ (page.cloneNode(true));
  const canvases = /** @type {HTMLCanvasElement[]} */ (all(page, ".recording canvas"));
  all(copy, ".recording canvas").forEach((canvas, i) => {
    const picture = Object.assign(new Image(), { src: canvases[i].toDataURL() });
    picture.style.cssText = `${canvas.style.cssText}; width: 100%; max-height: none`;
    canvas.replaceWith(picture);
  });
  for (const node of all(copy, ".printed")) node.remove();
  for (const node of all(copy, ".recording")) node.style.visibility = "";
  for (const node of all(copy, ".fragment")) node.classList.toggle("visible", Number(node.dataset.fragmentIndex) < clicks);
  return copy.outerHTML;
}

/** The notes window is told what is on show, and sends back only the keys that are pressed in it.
 * reveal.js's own also sends back the slide that it last saw, which can be an old one. */
function notes() {
  /** @type {Window | null} */
  let speaker = null;
  let [due, again] = [0, 0];
  const tell = () => {
    const section = Reveal.getCurrentSlide();
    const [page] = all(section, ".page");
    const [clicks, more] = [all(page, ".fragment.visible").length, Reveal.availableFragments().next];
    const following = section.nextElementSibling?.querySelector(".page");
    const stop = all(page, `[data-stop][data-fragment-index="${clicks}"]`)[0]?.dataset.stop;
    const step = Object.assign(document.createElement("p"), { textContent: `The explorer goes to its next stop: ${stop}` });
    speaker?.postMessage({
      title: document.title,
      styles: all(document, "head style").map((style) => style.textContent).join(""),
      now: preview(page, clicks),
      next: stop ? step.outerHTML : more ? preview(page, clicks + 1) : following ? preview(following, 0) : "",
      place: `Slide ${Reveal.getIndices().h + 1} of ${Reveal.getTotalSlides()}`,
      notes: section.querySelector(".notes").innerHTML,
      trouble: Reveal.isPaused() ? "The screen is black. Press B to show it." : (document.documentElement.dataset.trouble ?? ""),
    }, "*");
  };
  const soon = () => {
    if (!speaker || speaker.closed) return;
    due ||= setTimeout(() => ((due = 0), tell()), 50);
    clearTimeout(again);
    if (Reveal.getCurrentSlide().querySelector(".recording")) again = setTimeout(tell, 1500); // when it has stopped moving
  };
  for (const event of MOVES) Reveal.on(event, soon);
  new MutationObserver(soon).observe(document.documentElement, { attributeFilter: ["data-trouble"] });
  addEventListener("message", ({ origin, source, data }) => {
    if (origin !== window.origin || !data?.notesWindow) return;
    if (speaker !== source || data.empty) { // it keeps calling, and so finds a deck that was reloaded
      speaker = /** @type {Window} */ (source);
      soon();
    }
    if (data.key) document.body.dispatchEvent(new KeyboardEvent("keydown", { ...data.key, bubbles: true }));
  });
  Reveal.addKeyBinding({ keyCode: 83, key: "S", description: "Speaker's notes" }, () => {
    if (speaker && !speaker.closed) speaker.focus();
    else speaker = open("assets/notes.html", "nigar-notes", "width=1100,height=700");
  });
}

addEventListener("load", async () => {
  await Promise.all([...document.fonts].map((font) => font.load()));
  Reveal.on("ready", () => {
    all(document, ".page").forEach(fit);
    notes();
  });
  Reveal.initialize({
    width: 1200, height: 675, margin: 0, maxScale: 10, center: false, transition: "none",
    hash: true, fragmentInURL: false, controls: false, scrollActivationWidth: null, postMessage: false,
    viewDistance: 1000, mobileViewDistance: 1000, // so that every slide is laid out, to be fitted and printed
  });
});
