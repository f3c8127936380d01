/* What is wrong with the slide on show, judged from the geometry of what is drawn. */
/* exported inspect */

const WAITING = ".fragment:not(.visible), .printed";

/** @returns {string[]} */
function inspect() {
  const page = /** @type {HTMLElement} */ (document.querySelector("section.present .page"));
  const frame = page.getBoundingClientRect();
  const scale = frame.width / page.offsetWidth;
  /** @type {string[]} */
  const faults = [];
  /** @param {string} what @param {Node} node */
  const fault = (what, node) => faults.push(`${page.querySelector("h2")?.textContent}: ${what}: ${node.textContent?.trim().slice(0, 40)}`);
  if (frame.left < -1 || frame.top < -1 || frame.right > innerWidth + 1 || frame.bottom > innerHeight + 1) fault("off screen", page);

  /** @type {[Node, DOMRect][]} */
  const marks = [...page.querySelectorAll("img, canvas, input, mjx-container > svg")]
    .filter((node) => !node.closest(WAITING))
    .map((node) => [node, node.getBoundingClientRect()]);
  const walker = document.createTreeWalker(page, NodeFilter.SHOW_TEXT);
  for (let node; (node = walker.nextNode()); ) {
    const holder = /** @type {HTMLElement} */ (node.parentElement);
    if (!node.textContent?.trim() || !holder.checkVisibility() || holder.closest(`svg, ${WAITING}`)) continue;
    const range = document.createRange();
    range.selectNode(node);
    const size = parseFloat(getComputedStyle(holder).fontSize) * scale;
    for (const box of range.getClientRects()) { // a line's box is taller than its letters
      marks.push([node, new DOMRect(box.x, box.y + 0.2 * size, box.width, box.height - 0.4 * size)]);
    }
    if (size < 20) fault(`${size} pixels`, node);
    if (!holder.closest("pre, code") && /\\[a-z([]|\$[a-z]/i.test(node.textContent)) fault("raw TeX", node);
  }

  marks.forEach(([node, box], i) => {
    const element = node instanceof Element ? node : /** @type {Element} */ (node.parentElement);
    const area = /** @type {Element} */ (element.closest(element.closest(".question") ? ".page" : "header, footer, .body")).getBoundingClientRect();
    const inside = box.left >= frame.left + 20 * scale && box.right <= frame.right - 20 * scale;
    if (box.width && !(inside && box.top >= area.top - 2 && box.bottom <= area.bottom + 2)) fault("cut off", node);
    for (const [other, its] of marks.slice(0, i)) {
      const across = Math.min(box.right, its.right) - Math.max(box.left, its.left);
      const down = Math.min(box.bottom, its.bottom) - Math.max(box.top, its.top);
      if (other !== node && across > 2 && down > 2) fault("overlaps", node);
    }
  });

  for (const formula of page.querySelectorAll("mjx-container")) {
    if (parseFloat(getComputedStyle(formula).fontSize) * scale < 20) fault("small formula", formula);
  }
  for (const picture of page.querySelectorAll(/** @type {"img"} */ (".figure img"))) { // matplotlib draws letters 100 units high, and scales them
    const svg = atob(picture.src.split(",")[1]);
    const zoom = picture.getBoundingClientRect().width / Number(svg.match(/viewBox="0 0 ([\d.]+)/)?.[1]);
    for (const [, size] of svg.matchAll(/<g [^>]*transform="translate[^"]*scale\(([\d.]+) -/g)) {
      if (100 * Number(size) * zoom < 20) fault("small type in the figure", page);
    }
  }
  return faults;
}
