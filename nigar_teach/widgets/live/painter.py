"""Paint a scene with matplotlib, for saved pictures and where the browser's painter cannot load.

It follows browser/painter.js step for step. It drives the Agg renderer directly, so it needs
none of matplotlib's global settings, and changes none. Lengths are in points, from the top left.
"""

import math
import re
import textwrap
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox
from numpy.typing import ArrayLike
from PIL import Image

from nigar_teach.plots import style
from nigar_teach.widgets.live.fonts import (
    LABEL,
    LEAST,
    SMALL,
    TITLE,
    drawable,
    font,
    text_width,
)
from nigar_teach.widgets.live.panel import unpack
from nigar_teach.widgets.live.scene import Scene

Data = dict[str, Any]

_EDGE, _ROW, _SWATCH, _GAP, _FOOT = 4, 16, 18, 10, 42
_INK, _SOFT, _AXIS, _GRID = "#1b1b1b", "#555555", "#999999", "#00000012"


class Place(NamedTuple):
    """A panel's strip of the figure, and the box of its axes."""

    start: float
    room: float
    left: float
    top: float
    width: float
    height: float


def paint(scene: Scene, width: int, density: float) -> Image.Image:
    """The scene in one row, `width` points wide, at `density` pixels to a point."""
    pen = _Pen(width, scene["height"], density)
    for panel, place in zip(scene["panels"], arrange(scene, width), strict=True):
        _frame(pen, panel, place)
        pen.clip(place)
        for mark in panel["marks"]:
            x = place.left + place.width * unpack(mark["x"])
            _mark(pen, mark, x, place.top + place.height * (1 - unpack(mark["y"])))
        pen.clip(None)
        if panel["note"]:
            _note(pen, panel["note"], place)
    return Image.fromarray(np.asarray(pen.renderer.buffer_rgba())).convert("RGB")


def arrange(scene: Scene, width: int) -> list[Place]:
    panels = scene["panels"]
    edges = np.cumsum([0, *(panel["share"] for panel in panels)])
    strips = [(a, b - a) for a, b in pairwise((edges / edges[-1] * width).tolist())]
    pairs = list(zip(panels, strips, strict=True))
    top = TITLE + 16 + _ROW * max((len(_legend(p, room)) for p, (_, room) in pairs), default=0)
    height = scene["height"] - _FOOT - top
    return [
        Place(start, room, start + p["gutter"], top, max(room - p["gutter"] - 16, 20), height)
        for p, (start, room) in pairs
    ]


def _legend(panel: Data, room: float) -> list[list[Data]]:
    """The labelled marks, flowed into rows."""
    rows: list[list[Data]] = []
    free = 0.0
    for index, width in panel["keys"]:
        needed = _SWATCH + 5 + width + _GAP
        if needed > free:
            rows.append([])
            free = room - 2 * _EDGE
        rows[-1].append(panel["marks"][index])
        free -= needed
    return rows


def _frame(pen: "_Pen", panel: Data, place: Place) -> None:
    start, room, left, top, width, height = place
    foot = top + height
    title, size = fitted(panel["title"], TITLE, room - 2 * _EDGE, bold=True)
    pen.text(start + _EDGE, 11, title, size, _INK, bold=True)
    for number, row in enumerate(_legend(panel, room)):
        x, y = start + _EDGE, 31.0 + number * _ROW
        for mark in row:
            _swatch(pen, mark, x, y)
            pen.text(x + _SWATCH + 5, y, mark["label"], SMALL, _INK)
            x += _SWATCH + 5 + text_width(mark["label"], SMALL) + _GAP
    rungs = [(foot - at * height, 0.45 * SMALL, t) for at, t in _ticks(panel["y"])]
    for y, label in _spaced(rungs, panel["y"]):
        if panel["y"]["scale"] != "names":
            pen.stroke([left, left + width], [y, y], _GRID)
        pen.text(left - 7, y, label, SMALL, _SOFT, across=1)
    ticks = [(left + at * width, text_width(t, SMALL) / 2, t) for at, t in _ticks(panel["x"])]
    for at, label in _spaced([t for t in ticks if t[0] + t[1] < start + room - 1], panel["x"]):
        pen.stroke([at, at], [foot, foot + 4], _AXIS)
        pen.text(at, foot + 13, label, SMALL, _SOFT, across=0.5)
    pen.stroke([left, left, left + width], [top, foot, foot], _AXIS)
    label, size = fitted(panel["x"]["label"], LABEL, width + 24)
    pen.text(left + width / 2, foot + 31, label, size, _INK, across=0.5)
    label, size = fitted(panel["y"]["label"], LABEL, height + 24)
    pen.text(start + _EDGE, top + height / 2, label, size, _INK, angle=90)


def _ticks(axis: Data) -> list[tuple[float, str]]:
    low, high = axis["limits"]
    return [((at - low) / (high - low), label) for at, label in axis["ticks"]]


def _spaced(marks: list[tuple[float, float, str]], axis: Data) -> list[tuple[float, str]]:
    """Every tick (its place, half its length, its label), or so few that no labels touch."""
    gap = 0 if axis["scale"] == "names" else 5
    while any(abs(b[0] - a[0]) < a[1] + b[1] + gap for a, b in pairwise(marks)):
        labels = [label for *_, label in marks]
        marks = marks[labels.index("0") % 2 if "0" in labels else 0 :: 2]
    return [(at, label) for at, _, label in marks]


def fitted(text: str, size: float, room: float, bold: bool = False) -> tuple[str, float]:
    """The text at a size that fits; one too long even then loses its last clause, then letters."""
    size = max(min(size, size * room / max(text_width(text, size, bold), 1)), LEAST)
    if text_width(text, size, bold) > room + 1:
        text = re.sub(r"(, |: | = | \().*", "", text)
    while text_width(text, size, bold) > room + 1 and len(text) > 2:
        text = text[:-2] + "…"
    return text, size


def _swatch(pen: "_Pen", mark: Data, x: float, y: float) -> None:
    if mark["kind"] == "fill":
        pen.fill([x, x + _SWATCH, x + _SWATCH, x], [y - 5, y - 5, y + 5, y + 5], mark["color"])
        return
    pen.stroke([x, x + _SWATCH], [y, y], mark["color"], mark["width"], mark["dash"])
    if marker := mark.get("marker"):
        pen.markers([x + _SWATCH / 2], [y], marker, [min(marker["size"], 12)])


def _mark(pen: "_Pen", mark: Data, x: np.ndarray, y: np.ndarray) -> None:
    if mark["kind"] == "fill":
        pen.fill(x, y, mark["color"])
    elif mark["kind"] == "text":
        look = {key: mark[key] for key in ("size", "color", "bold", "across", "up", "angle")}
        pen.text(x[0], y[0], mark["text"], **look)
    else:
        pen.stroke(x, y, mark["color"], mark["width"], mark["dash"], mark["cap"])
        if marker := mark.get("marker"):
            sizes = unpack(mark["sizes"]) if "sizes" in mark else np.full(len(x), marker["size"])
            pen.markers(x, y, marker, sizes)


def _note(pen: "_Pen", text: str, place: Place) -> None:
    lines = textwrap.wrap(text, int(max(place.width - 20, 60) / (0.58 * SMALL)), max_lines=7)
    half = max(text_width(line, SMALL) for line in lines) / 2 + 7
    middle, top = place.left + place.width / 2, place.top + 8
    x = middle + half * np.array([-1, 1, 1, -1, -1])
    y = top + (15 * len(lines) + 10) * np.array([0, 0, 1, 1, 0])
    pen.fill(x, y, "white")
    pen.stroke(x, y, style.ALERT, 1.5)
    pen.text(middle, top + 5, "\n".join(lines), SMALL, _INK, across=0.5, up=1)


class _Pen:
    """The few strokes of a browser's canvas, on Agg."""

    def __init__(self, width: int, height: int, density: float) -> None:
        self.renderer = RendererAgg(round(width * density), round(height * density), 72 * density)
        self._density = density
        self._pixels = Affine2D().scale(density, -density).translate(0, round(height * density))
        self._clip: Bbox | None = None
        self.fill([-1, width + 1, width + 1, -1], [-1, -1, height + 1, height + 1], "white")

    def clip(self, place: Place | None) -> None:
        self._clip = None
        if place:
            foot, right = place.top + place.height, place.left + place.width
            self._clip = Bbox(self._pixels.transform([(place.left, foot), (right, place.top)]))

    def _context(self, color: str, width: float) -> Any:
        context = self.renderer.new_gc()
        context.set_foreground(color)
        context.set_linewidth(width)
        context.set_snap(False)
        context.set_clip_rectangle(self._clip)
        return context

    def stroke(
        self,
        x: ArrayLike,
        y: ArrayLike,
        color: str,
        width: float = 1,
        dash: list[float] | None = None,
        cap: str = "butt",
    ) -> None:
        if width and np.size(x):
            context = self._context(color, width)
            context.set_dashes(0, dash or None)
            context.set_joinstyle("bevel" if np.size(x) > 100 else "round")
            context.set_capstyle({"square": "projecting"}.get(cap, cap))
            self.renderer.draw_path(context, Path(np.column_stack([x, y])), self._pixels)

    def fill(self, x: ArrayLike, y: ArrayLike, color: str) -> None:
        outline = Path(np.column_stack([x, y]))
        self.renderer.draw_path(self._context(color, 0), outline, self._pixels, to_rgba(color))

    def markers(self, x: ArrayLike, y: ArrayLike, marker: Data, sizes: ArrayLike) -> None:
        shape = Path.circle(radius=0.5)
        if marker["outline"]:
            shape = Path.make_compound_path(*map(Path, marker["outline"]))
        context, face = self._context(marker["edge"], marker["width"]), to_rgba(marker["face"])
        places = np.column_stack([self._pixels.transform(np.column_stack([x, y])), sizes])
        for across, up, size in places[np.isfinite(places).all(axis=1)] * [1, 1, self._density]:
            there = Affine2D.from_values(size, 0, 0, size, across, up)
            self.renderer.draw_path(context, shape, there, face)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float,
        color: str,
        bold: bool = False,
        across: float = 0,
        up: float = 0.5,
        angle: float = 0,
    ) -> None:
        """`across` and `up` say which point of the upright box around the text lies at (x, y)."""
        lines = [drawable(line) for line in text.split("\n")]
        widths = [text_width(line, size, bold) for line in lines]
        long, tall = max(widths), 1.25 * size * len(lines)
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        x += (0.5 - across) * (long * abs(cos) + tall * abs(sin))
        y -= (0.5 - up) * (long * abs(sin) + tall * abs(cos))
        for number, (line, width) in enumerate(zip(lines, widths, strict=True)):
            u, v = across * (long - width) - long / 2, (1.25 * number + 0.97) * size - tall / 2
            at = self._density * (x + u * cos + v * sin), self._density * (y - u * sin + v * cos)
            if line.strip() and math.isfinite(x + y):
                self.renderer.draw_text(self._context(color, 0), *at, line, font(size, bold), angle)
