/* The speaker's window. It shows what deck.js tells it, and holds no place in the deck of its own. */

/** @param {string} id */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const KEYS = ["ArrowRight", "ArrowLeft", "PageDown", "PageUp", " ", "Home", "End", "b", ".", "r"];
const [opened, home] = [window.opener, window.opener?.top];
let [started, empty, lastNotes] = [Date.now(), true, ""];

/** In present mode the deck is the first frame, and a reload replaces it. @param {object} more */
function send(more = {}) {
  (opened?.closed ? home?.frames[0] : opened)?.postMessage({ notesWindow: true, empty, ...more }, "*");
}

function tick() {
  const seconds = Math.floor((Date.now() - started) / 1000);
  part("timer").textContent = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
  part("clock").textContent = new Date().toLocaleTimeString([], { timeStyle: "short" });
  send();
}

addEventListener("message", ({ origin, data }) => {
  if (origin !== window.origin || !data?.place) return;
  empty = false;
  document.title = `Notes: ${data.title}`;
  for (const id of ["styles", "place", "trouble"]) part(id).textContent = data[id];
  for (const id of ["now", "next"]) part(id).innerHTML = data[id];
  if (data.notes !== lastNotes) {
    part("notes").innerHTML = lastNotes = data.notes;
    part("notes").parentElement?.scrollTo(0, 0);
  }
});
addEventListener("keydown", (event) => {
  const { key, keyCode, shiftKey } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || !KEYS.includes(key.length > 1 ? key : key.toLowerCase())) return;
  event.preventDefault();
  send({ key: { key, keyCode, shiftKey } });
});
part("timer").addEventListener("click", () => {
  started = Date.now();
  tick();
});
new ResizeObserver(() => document.body.style.setProperty("--scale", String(part("now").clientHeight / 675))).observe(part("now"));
setInterval(tick, 500);
tick();
