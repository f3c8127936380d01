"""Sphinx's settings for the site."""

import re
from html import escape
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from nigar_teach.plots.style import NIG
from nigar_teach.teaching.publishing.assets import MATHJAX, OWN

project = "nigar-teach"
exclude_patterns = ["data"]
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
extensions += ["nigar_teach.teaching.publishing.excerpts"]

myst_enable_extensions = ["dollarmath", "html_image"]
myst_dmath_allow_labels = myst_dmath_allow_space = myst_dmath_allow_digits = False  # as in "$5"
myst_heading_anchors = 4
suppress_warnings = ["myst.header"]  # a lesson may go from its title straight to an exercise

add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"
default_role = "literal"
napoleon_use_ivar = True
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_theme_options = {
    "light_css_variables": {"color-brand-primary": NIG, "color-brand-content": NIG},
    "top_of_page_buttons": [],
}
html_static_path = [str(OWN / name) for name in ("site.css", "site.js", "excerpts.js")]
html_css_files = ["site.css"]
html_copy_source = html_show_copyright = False
html_show_search_summary = False  # excerpts.js does it
html_math_renderer = "as-written"  # Sphinx's own wraps a formula in `split`, which forbids \tag


def _formula(writer: Any, node: nodes.Element) -> None:
    shown = '<div class="math">\\[%s\\]</div>'
    inline = '<span class="math">\\(%s\\)</span>'
    writer.body.append((inline if isinstance(node, nodes.math) else shown) % escape(node.astext()))
    raise nodes.SkipNode


def _load_scripts(app: Sphinx, page: str, _template: str, context: Any, _tree: Any) -> None:
    body = context.get("body", "")
    scripts = [f"mathjax/{MATHJAX}"] * ("\\(" in body or "\\[" in body or page == "search")
    scripts += ["sentences.js", "excerpts.js"] * (page == "search")
    if 'class="recording"' in body:
        scripts += ["player.js", "site.js"]
        app.add_css_file("player.css")
    for script in scripts:
        app.add_js_file(script, loading_method="defer")


def _untyped_parameters(*event: Any) -> None:
    """In `tol : 1e-9 by default.`, the rest of the line is a description, not a type."""
    lines = event[-1]
    described = r"(?m)^(\w+(?:, \w+)*) : (?=.*\.$|.{60})"
    lines[:] = re.sub(described, r"\1\n    ", "\n".join(lines)).split("\n") if lines else []


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer(html_math_renderer, (_formula, None), (_formula, None))
    app.add_js_file(
        None, body="MathJax = {options: {enableMenu: false, processHtmlClass: 'math'}};"
    )
    app.connect("autodoc-process-docstring", _untyped_parameters, priority=100)  # before Napoleon
    app.connect("html-page-context", _load_scripts)
