"""Markdown, mathematics and code as HTML that needs no script and no network.

The text is a student's: HTML in it, apart from <br>, stays text, and only attached pictures show.
"""

import base64
import html
import re
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markupsafe import Markup
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

CODE_STYLE = Markup("\n".join(HtmlFormatter().get_token_style_defs(".code")))


@lru_cache(maxsize=1024)
def _mathml(tex: str, display: bool) -> str:
    try:
        source = re.sub(r"\{(aligned|align)\}", "{align*}", tex)
        root = convert_to_element(source, display="block" if display else "inline")
    except Exception:  # the converter has no common class for its errors
        return f"<code>{html.escape(tex)}</code>"
    for element in root.iter():  # its own serialiser would let \text{<b>} through as markup
        element.text = element.text and html.unescape(element.text)
        for attribute in ("href", "style", "class"):
            element.attrib.pop(attribute, None)
        if element.tag == "mi" and len(element.text or "") > 1:
            element.set("class", "function")  # such as log, which needs space around it
        if element.tag == "mover" and len(element) == 2:
            element.set("accent", "true")
    return tostring(root, encoding="unicode", short_empty_elements=False)


def _picture(self: Any, tokens: Any, index: int, options: Any, env: dict[str, Any]) -> str:
    source = self_contained = tokens[index].attrs["src"]
    bundle = env.get(_MARKDOWN.normalizeLinkText(source).removeprefix("attachment:"))
    if isinstance(bundle, dict):
        for kind, content in bundle.items():
            lines = content if isinstance(content, list) else [content]
            text = "".join(map(str, lines))
            if "<" in text:  # SVG is attached as it is; in an <img> it can run no script
                text = base64.b64encode(text.encode()).decode()
            self_contained = f"data:{kind};base64,{text}"
    if not re.match(r"data:image/(png|jpeg|gif|webp|svg\+xml);", self_contained):
        return html.escape(f"[picture not attached: {source[:100]}]")
    return f'<img src="{html.escape(self_contained)}" alt="{html.escape(tokens[index].content)}">'


def _line_break(state: StateInline, silent: bool) -> bool:
    if not (found := _BREAK.match(state.src, state.pos, state.posMax)):
        return False
    if not silent:
        state.push("hardbreak", "br", 0)
    state.pos = found.end()
    return True


_BREAK = re.compile(r"</?br\s*/?>\n?", re.IGNORECASE)
_MARKDOWN = (
    MarkdownIt("commonmark", {"html": False})
    .enable("table")
    .use(
        dollarmath_plugin,
        allow_labels=False,
        double_inline=True,
        renderer=lambda tex, options: _mathml(tex, options["display_mode"]),
    )
    .use(amsmath_plugin, renderer=lambda tex: _mathml(tex, True))
)
_MARKDOWN.add_render_rule("image", _picture)
_MARKDOWN.inline.ruler.push("line_break", _line_break)


def markdown(text: str, attachments: dict[str, Any] | None = None) -> Markup:
    return Markup(_MARKDOWN.render(text, dict(attachments or {})))


def inline(text: str) -> Markup:
    return Markup(_MARKDOWN.renderInline(text))


def ticks(text: str) -> Markup:
    """Plain text, such as a file's name, in which only `code` is marked."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", html.escape(text)))


@lru_cache(maxsize=256)
def code(source: str) -> Markup:
    return Markup(highlight(source, PythonLexer(), HtmlFormatter(cssclass="code")))
