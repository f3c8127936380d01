"""A deck's Markdown as HTML, with its mathematics typeset.

MathJax runs here, in an embedded JavaScript engine, and not in the browser. So bad LaTeX is an
error with a line number, and the size of each formula is known to `layout`.
"""

import atexit
import base64
import mimetypes
import re
from functools import cache
from html import escape, unescape
from pathlib import Path
from urllib.parse import unquote

from markdown_it import MarkdownIt
from py_mini_racer import MiniRacer

from nigar_teach.common.wording import quote
from nigar_teach.teaching.publishing import assets
from nigar_teach.teaching.publishing.slides.parsing import Place, Problem
from nigar_teach.teaching.publishing.slides.spans import SPAN, formula

_MARKDOWN = MarkdownIt("commonmark", {"typographer": True, "html": False})
_MARKDOWN.enable(["table", "smartquotes"])
_MATHJAX = ("loader", "core", "adaptors/liteDOM", "input/tex-full", "output/svg")
_HELD = re.compile("\ue000(\\d+)\ue001")  # stands for a formula while Markdown reads the rest
_DEFINES = re.compile(r"\\(?:(?:re)?newcommand|DeclareMathOperator|def)\b")


@cache
def _engine() -> MiniRacer:
    atexit.register((engine := MiniRacer()).close)
    folder = assets.package_folder("mathjax") / "static/mathjax/es5"
    scripts = [folder / f"{name}.js" for name in (*_MATHJAX, "output/svg/fonts/tex")]
    engine.eval("var global = globalThis, MathJax = {};")
    for path in (*scripts, assets.OWN / "typeset.js"):
        engine.eval(f"{path.read_text(encoding='utf-8')}\n;null")
    return engine


class Prose:
    """For one deck at a time, since they share the engine. It notes the deck's problems."""

    def __init__(self, problems: list[Problem]) -> None:
        _engine().eval("forgetMacros()")
        self._problems = problems

    def blocks(self, text: str, where: Place) -> str:
        return self._html(text, where, inline=False)

    def inline(self, text: str, where: Place) -> str:
        return self._html(text, where, inline=True)

    def formula(self, latex: str, display: bool) -> str:
        source = latex.strip()
        # To LaTeX, the rest of the line after 95% is a comment, and \\ alone breaks no line.
        source = re.sub(r"(?<=\d) ?%" if "\n" in source else r"(?<!\\)%", r"\\%", source)
        if "\\\\" in source and "\\begin" not in source:
            source = f"\\displaylines{{{source}\n}}"
        svg = str(_engine().call("typeset", source, display))
        if not svg.startswith("<svg"):
            raise ValueError(f"the formula {_brief(latex)} cannot be typeset. {svg}")
        return f'<mjx-container role="img" aria-label="{escape(latex)}">{svg}</mjx-container>'

    def learn_macros(self, markdown: str) -> None:
        """Take in those that a lesson defines, so that its equations can be typeset."""
        for span in SPAN.finditer(markdown) if _DEFINES.search(markdown) else ():
            if (found := formula(span)) and _DEFINES.search(found[0]):
                self.formula(*found)

    def _html(self, text: str, where: Place, inline: bool) -> str:
        """Formulas are taken out first, or Markdown would read their |, * and - as its own."""
        held: list[re.Match[str]] = []

        def hold(span: re.Match[str]) -> str:
            if not formula(span):
                return span[0]
            held.append(span)
            return f"\ue000{len(held) - 1}\ue001" + "\ue002" * span[0].count("\n")

        def restore(found: re.Match[str]) -> str:
            if found[1] is None:  # within code or a tag
                return _HELD.sub(lambda inner: escape(held[int(inner[1])][0]), found[0])
            span = held[int(found[1])]
            latex, display = formula(span) or ("", False)
            try:
                html = self.formula(latex, display)
            except ValueError as error:
                self._problems.append(Problem(where.after(text[: span.start()]), str(error)))
                return ""
            return f'<span class="math{" display" * display}">{html}</span>'

        def picture(found: re.Match[str]) -> str:
            name = unquote(unescape(found[1]))
            try:
                return f'<img src="{_picture(where.file.parent, name)}"'
            except ValueError as error:
                self._problems.append(Problem(where.after(text.partition(name)[0]), str(error)))
                return "<img"

        bare = SPAN.sub(hold, text)
        self._check(bare, where)
        bare = re.sub(  # Markdown drops "[1]: Smith", which it takes for the address of a link
            r"(?m)^ *(\[[^]\n]+\]):",
            lambda m: (
                m[0] if text.lower().count(m[1].lower()) > 1 and "^" not in m[1] else f"\\{m[1]}:"
            ),
            bare.replace("\ue002", ""),
        )
        html = _MARKDOWN.renderInline(bare) if inline else _MARKDOWN.render(bare)
        html = re.sub(r'<img src="(.*?)"', picture, html)
        html = html.replace("<a href", '<a target="_blank" href')  # the deck stays on the projector
        return re.sub(rf"(?s)<code.*?</code>|<[^>]*>|{_HELD.pattern}", restore, html)

    def _check(self, bare: str, where: Place) -> None:
        """Report what Markdown would drop, or would show as source."""
        lines, header = bare.split("\n"), 0

        def report(line: int, text: str, error: bool) -> None:
            before = "\n".join([*lines[:line], ""]).replace("\ue002", "\n")
            self._problems.append(
                Problem(where.after(before), text, "error" if error else "warning")
            )

        for token in _MARKDOWN.parse(bare):
            first = token.map[0] if token.map else 0
            if token.type == "table_open":
                header = _cells(lines[first])
            elif token.type == "tr_open" and _cells(lines[first]) > header:
                text = "the table has no column for the end of this row. For a bar, write \\|"
                report(first, text, False)
            elif token.type == "inline":
                prose = re.sub(r"(`+).+?\1|\\[\\$]", "", token.content)
                if stray := re.search(r"(\$[^$]*?)?(?<![\w:.])(\\[a-zA-Z]{2,})|\$\$", prose):
                    text = f"{stray[2]} is outside mathematics, and would be shown as it is typed"
                    unclosed = stray[0] == "$$" or bool(re.match(r"\$[^\s\d]", stray[0]))
                    text = "a $ has no partner. For a dollar sign, write \\$" if unclosed else text
                    line = first + prose.count("\n", 0, stray.start())
                    report(line, text, unclosed and "\\" in prose)


def address(content: bytes, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _picture(folder: Path, name: str) -> str:
    kind = mimetypes.guess_type(name)[0] or ""
    if not (folder / name).is_file():
        raise ValueError(f"there is no picture {name} in {folder}")
    if not re.fullmatch(r"image/(png|jpeg|gif|svg\+xml|webp|avif|.*bmp|.*icon)", kind):
        raise ValueError(f"a browser cannot show {name}. Save the picture as PNG, JPEG or SVG")
    return address((folder / name).read_bytes(), kind)


def _cells(row: str) -> int:
    return len(re.split(r"(?<!\\)\|", row.strip("> ").removeprefix("|").rstrip("| ")))


def _brief(latex: str) -> str:
    return quote(" ".join(latex.split())).replace("\\\\", "\\")
