/* Run by the build, after MathJax and in an engine with no browser around it. See slides/prose.py. */
/* global MathJax */

const { mathjax: { mathjax }, adaptors, handlers, input, output } = MathJax._;
const adaptor = adaptors.liteAdaptor.liteAdaptor();
handlers.html_ts.RegisterHTMLHandler(adaptor);
// MathJax's fonts lack letters such as Д, and it gives each of those the same width.
const guess = adaptor.nodeSize.bind(adaptor);
adaptor.nodeSize = (/** @type {unknown} */ node, /** @type {unknown[]} */ ...rest) => {
  const [[width, height], text] = [guess(node, ...rest), adaptor.textContent(node)];
  return [width * (/\p{Lu}/u.test(text) ? 1.25 : /\p{Ll}/u.test(text) ? 0.92 : 1), height];
};
const LEFT_OUT = ["noerrors", "noundefined", "bussproofs"]; // two hide errors, and one needs a browser
const fresh = () => mathjax.document("", {
  InputJax: new input.tex_ts.TeX({
    packages: input.tex.AllPackages.AllPackages.filter((/** @type {string} */ name) => !LEFT_OUT.includes(name)),
    macros: { require: ["", 1], label: ["", 1], tag: ["\\qquad\\text{(#1)}", 1] },
    formatError: (/** @type {unknown} */ _, /** @type {Error} */ error) => { throw error; },
  }),
  OutputJax: new output.svg_ts.SVG({ fontCache: "none", font: new output.svg.fonts.tex_ts.TeXFont() }),
});

let typesetter = fresh();

function forgetMacros() {
  typesetter = fresh();
}

/** The formula as SVG, or else what is wrong with it. @param {string} latex @param {boolean} display */
function typeset(latex, display) {
  try {
    return adaptor.innerHTML(typesetter.convert(latex, { display }));
  } catch (error) {
    return /** @type {Error} */ (error).message;
  }
}
Object.assign(globalThis, { forgetMacros, typeset });
