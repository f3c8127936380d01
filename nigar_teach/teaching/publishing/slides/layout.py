"""Predict how much room a slide needs, since the build has no browser.

Words are measured in the deck's own font, and formulas by MathJax. The sizes are those of
deck.css, in its pixels. A wrong prediction costs only a warning: deck.js fits the real slide.
"""

import base64
import io
import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from html.parser import HTMLParser
from xml.etree.ElementTree import Element, TreeBuilder

from PIL import Image, ImageFont

from nigar_teach.teaching.publishing import assets

WIDTH, HEIGHT = 1120, 675
LEAST = 0.8  # a slide that must shrink further is hard to read from the back of a room
PICTURE = 240  # a picture gives way to text down to this height, and then both shrink
_EXPLORER = 460
_EX, _MONO = 0.486, 0.602  # the height of an x, and the width of a letter of code, in em
_BLOCKS = {"div", "p", "ul", "ol", "li", "blockquote", "pre", "table", "img", "hr"}
_BLOCKS |= {f"h{level}" for level in range(1, 7)}

Word = tuple[float, float]  # its width with the space after it, and its height


class Page:
    """A slide's title, and the HTML of the items in its body and at its foot."""

    def __init__(self, title: str, body: list[str], foot: list[str], first: bool) -> None:
        self._title, self._first = _tree(title), first
        self._body, self._foot = ([_tree(html)[0] for html in part] for part in (body, foot))
        lines = [_formula(item[0][0], 36)[0] for item in self._body if _is(item, "line")]
        self._beside_lines = WIDTH - 44 - max(lines, default=0)

    def spare(self, scale: float = 1) -> float:
        """The height that is left over when all type is scaled. It is negative if there is none."""
        room = (WIDTH - 60 * self._first) / scale
        if self._first:
            used = max(300, 66 + _height(self._title, 68, room, bold=True)) + 64
        else:
            used = 22 + 14 * (not self._foot) + _height(self._title, 42, room - 50, bold=True)
        used += sum(self._item(item, room) + 26 for item in self._body) - 26 * bool(self._body)
        if self._foot:
            used += max(
                88, 12 + sum(_height(item, 29, room - 20, bold=True) for item in self._foot)
            )
        explorers = sum(_is(item, "explorer") for item in self._body)
        return HEIGHT - scale * used - _EXPLORER * explorers

    def scale(self) -> float:
        """How far the whole slide must shrink."""
        low, high = 0.05, 1.0
        if self.spare() >= 0:
            return high
        for _ in range(8):
            middle = (low + high) / 2
            low, high = (middle, high) if self.spare(middle) >= 0 else (low, middle)
        return low

    def widths(self) -> list[float]:
        """How far each item must shrink because it cannot wrap: the body's, then the foot's."""
        return [min(1, WIDTH / max(1, self._least_width(item))) for item in self._body + self._foot]

    def _least_width(self, item: Element) -> float:
        if _is(item, "line"):
            reason = [width + 44 for width, _ in _words(item[1], 28)]
            return _formula(item[0][0], 36)[0] + max(reason, default=0)
        size = 36 if _is(item, "equation") else 29 if item in self._foot else 32
        widths = [_formula(node, size)[0] for node in item.iter("mjx-container")]
        widths += [48 + 26 * _MONO * max(map(len, _code(node))) for node in item.iter("pre")]
        widths += [sum(_columns(node)[0]) for node in item.iter("table")]
        return max(widths, default=0)

    def _item(self, item: Element, room: float) -> float:
        narrowed = min(1, room / max(1, self._least_width(item)))
        if _is(item, "line"):
            reason = _height(item[1], 28, min(380, max(130, self._beside_lines)), leading=1.15)
            return max(narrowed * _formula(item[0][0], 36)[1], reason)
        if _is(item, "equation"):
            reason = _height(item[1], 28, room, leading=1.15)
            return narrowed * _formula(item[0][0], 36)[1] + 12 + reason
        return _height(item, 42 if self._first else 32, room)


def _height(
    node: Element, size: float, room: float, bold: bool = False, leading: float = 1.25
) -> float:
    if node.tag == "pre":
        lines = _code(node)
        return 32 + 39 * len(lines) * min(1, room / (48 + 26 * _MONO * max(map(len, lines))))
    if node.tag == "table":
        return _table(node, room)
    if node.tag == "img":
        return _picture(node)
    if node.tag in ("ul", "ol"):
        size, room = 36, room - (43 if node.tag == "ul" else 61)
    total, line, tallest = 0.0, 0.0, 0.0
    for width, height in _words(node, size, bold):
        if line and line + width - 0.2 * size > room:
            total, line, tallest = total + tallest, 0, 0
        line, tallest = line + width, max(tallest, height, leading * size)
    total += tallest
    for child in filter(_is_block, node):
        if _is(child, "display"):
            total += 0.3 * size + _formula(child[0], size)[1]
        else:
            total += 0.45 * size * bool(total and node.tag != "li") + _height(
                child, size, room, bold
            )
    return total


def _words(node: Element, size: float, bold: bool = False) -> Iterator[Word]:
    """Those of this element that are in no block within it."""
    if node.tag == "mjx-container":
        yield _formula(node, size)
        return
    bold |= node.tag in ("strong", "th")
    yield from _text(node.text, size, bold, node.tag == "code")
    for child in node:
        if not _is_block(child):
            yield from _words(child, size, bold)
        yield from _text(child.tail, size, bold, False)


def _text(text: str | None, size: float, bold: bool, code: bool) -> Iterator[Word]:
    wide = "".join({c for c in text or "" if unicodedata.east_asian_width(c) in "WF"}) or "\0"
    for word in re.findall(rf"[{wide}]|[^\s{wide}-]*-+\s?|[^\s{wide}-]+\s?", text or ""):
        width = (
            size if word in wide else _font(bold).getlength(word.replace("\n", " ")) * size / 1000
        )
        yield 26 * _MONO * len(word) if code else width, 0


@cache
def _font(bold: bool) -> ImageFont.FreeTypeFont:
    name = f"source-sans-pro-{'semibold' if bold else 'regular'}.ttf"
    return ImageFont.truetype(str(assets.fonts() / name), 1000)


def _formula(container: Element, size: float) -> Word:
    width, height = (
        float(container[0].attrib[side].removesuffix("ex")) for side in ("width", "height")
    )
    return _EX * size * width, _EX * size * height


def _columns(table: Element) -> tuple[list[float], list[float]]:
    """Each column's width when its cells wrap at every word, and when they do not wrap."""
    least, most = dict[int, float](), dict[int, float]()
    for row in table.iter("tr"):
        for column, cell in enumerate(row):
            widths = [width for width, _ in _words(cell, 30)]
            least[column] = max(least.get(column, 0), 36 + max(widths, default=0))
            most[column] = max(most.get(column, 0), 36 + sum(widths))
    return list(least.values()), list(most.values())


def _table(table: Element, room: float) -> float:
    least, most = _columns(table)
    share = min(1, max(0, (room - sum(least)) / max(1, sum(most) - sum(least))))
    widths = [low + share * (high - low) - 36 for low, high in zip(least, most, strict=True)]
    rows = [zip(row, widths, strict=False) for row in table.iter("tr")]
    height = sum(
        17 + max((_height(cell, 30, width) for cell, width in row), default=0) for row in rows
    )
    return height * min(1, room / max(1, sum(least)))


def _picture(node: Element) -> float:
    try:
        content = base64.b64decode(node.get("src", "").partition(",")[2])
        width, height = Image.open(io.BytesIO(content)).size
    except OSError:  # an SVG, or a figure that is yet to be drawn
        return PICTURE
    return min(PICTURE, height, height * WIDTH / width)


def _code(pre: Element) -> list[str]:
    return "".join(pre.itertext()).expandtabs(4).rstrip("\n").split("\n")


def _is(node: Element, name: str) -> bool:
    return name in node.get("class", "").split()


def _is_block(node: Element) -> bool:
    return node.tag in _BLOCKS or _is(node, "display")


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tree = TreeBuilder()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.tree.start(tag, {name: value or "" for name, value in attrs})

    def handle_endtag(self, tag: str) -> None:
        self.tree.end(tag)

    def handle_data(self, data: str) -> None:
        self.tree.data(data)


def _tree(html: str) -> Element:
    """Every tag in `html` must be closed. What is inside a formula or a recording is left out."""
    reader = _Reader()
    html = re.sub(r"(?s)<script.*?</script>|(?<=>)<g .*?(?=</svg></mjx-container>)", "", html)
    reader.feed(f"<div>{html}</div>")
    return reader.tree.close()
