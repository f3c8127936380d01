"""One panel of a live figure. Say what it holds on every frame, and it keeps that as data."""

import base64
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.cbook import STEP_LOOKUP_MAP
from numpy.typing import ArrayLike

from nigar_teach.widgets.live.fonts import LABEL, SMALL, text_width
from nigar_teach.widgets.live.mark_styles import ink, line_look, text_look
from nigar_teach.widgets.live.scales import Limits, Ticks, coarse, linear_ticks

Move = Callable[[float, float], dict[str, Any]]

_FAR = 200  # panels away: a painter cannot draw to a point much further off


class Panel:
    """Call `frame`, then draw marks from back to front. Marks with a label join the legend.

    Colours and keywords are matplotlib's. Lines and dots take two more, for the pointer: `tip`
    names a mark that has no label, and `values` are shown in place of its heights.
    """

    x: Limits
    y: Limits

    def __init__(self) -> None:
        self.held = False  # one of its handles is being dragged
        self.spare = False  # a slide has no room for it
        self._limits: dict[str, Limits] = {}
        self.frame("", "", "", (0, 1), (0, 1))

    def steady(self, axis: str, low: float, high: float) -> Limits:
        """Limits that hold [low, high] and change only when they must, never under a drag."""
        if not (self.held and axis in self._limits):
            self._limits[axis] = coarse(float(low), float(high), self._limits.get(axis))
        return self._limits[axis]

    def frame(
        self,
        title: str,
        xlabel: str,
        ylabel: str,
        x: Limits,
        y: Limits,
        xticks: Ticks | None = None,
        yticks: Ticks | None = None,
    ) -> None:
        """Begin a frame, empty of marks."""
        self.title, self.x, self.y = title, x, y
        self._axes = (xlabel, x, xticks, 6), (ylabel, y, yticks, 5)
        self.marks: list[dict[str, Any]] = []
        self.moves: dict[str, Move] = {}
        self._handles: list[dict[str, Any]] = []
        self._note = ""

    def line(self, x: ArrayLike, y: ArrayLike, color: str, label: str = "", **look: Any) -> None:
        pointed = {key: look.pop(key) for key in ("tip", "values", "knob") if key in look}
        drawn = line_look(color, **look)
        x, y = np.broadcast_arrays(np.ravel(x), np.ravel(y))
        if steps := look.get("drawstyle", look.get("ds")):
            x, y = STEP_LOOKUP_MAP[steps](x, y)
        self._mark("line", x, y, label, **drawn, **pointed)

    def lines(self, x: ArrayLike, y: ArrayLike, color: str, label: str = "", **look: Any) -> None:
        """A line for each row of `x` and `y`, which broadcast."""
        rows = np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
        across, up = (np.column_stack([row, np.full(len(row), np.nan)]) for row in rows)
        self.line(across, up, color, label, **look)

    def vline(self, x: float, color: str, label: str = "", **look: Any) -> None:
        self.line([x, x], self.y, color, label, **{"lw": 1.2, "ls": "--", **look})

    def hline(self, y: float, color: str, label: str = "", **look: Any) -> None:
        self.line(self.x, [y, y], color, label, **{"lw": 1.2, "ls": "--", **look})

    def dots(self, x: ArrayLike, y: ArrayLike, color: str, label: str = "", **look: Any) -> None:
        self.line(x, y, color, label, **{"ls": "", "marker": "o", "ms": 4, "mew": 0, **look})

    def point(self, x: float, y: float, color: str, label: str = "", **look: Any) -> None:
        """One large dot, for "you are here"."""
        self.dots(x, y, color, label, **{"ms": 11, "mec": "white", "mew": 1.2, **look})

    def handle(
        self, name: str, x: float, y: float, color: str, to: Move, along: str = "xy", **look: Any
    ) -> None:
        """A point that can be dragged along "x", "y" or both. `name` completes "Drag …".

        `to(x, y)` is told where it has been dragged, and returns new values for controls, by key.
        With `knob=True` the point means nothing by itself, and a recording leaves it out.
        """
        if along not in ("x", "y", "xy"):
            raise ValueError(f'along must be "x", "y" or "xy", not {along!r}.')
        self.point(x, y, color, **{"ms": 13, **look})
        self.moves[name] = to
        place = {"x": float(x), "y": float(y)}
        self._handles.append({"name": name, **place, "along": along, "color": ink(color)})

    def bubbles(
        self, x: ArrayLike, y: ArrayLike, areas: np.ndarray, color: str, **look: Any
    ) -> None:
        sizes = np.broadcast_to(2 * np.sqrt(areas), np.size(x))
        self.dots(x, y, color, **{"alpha": 0.45, **look})
        self.marks[-1]["sizes"] = sizes

    def fill(
        self,
        x: ArrayLike,
        low: ArrayLike,
        high: ArrayLike,
        color: str,
        label: str = "",
        alpha: float = 0.25,
    ) -> None:
        across, under, over = np.broadcast_arrays(x, low, high)
        outline = np.r_[across, across[::-1]], np.r_[under, over[::-1]]
        self._mark("fill", *outline, label, color=ink(color, alpha))

    def bars(
        self, edges: np.ndarray, heights: np.ndarray, color: str, label: str = "", alpha: float = 1
    ) -> None:
        """A histogram, rising from the foot of the panel."""
        self.fill(np.repeat(edges, 2)[1:-1], self.y[0], np.repeat(heights, 2), color, label, alpha)

    def text(self, x: float, y: float, text: str, color: str, **look: Any) -> None:
        self._mark("text", [x], [y], "", text=str(text), **text_look(color, **look))

    def note(self, text: str) -> None:
        """A boxed warning across the top of the panel."""
        self._note = text

    def scene(self, share: float) -> dict[str, Any]:
        """The panel as plain data, which browser/painter.js describes."""
        x, y = (_axis(*axis) for axis in self._axes)
        widest = max((max(text_width(label, SMALL), 28) for _, label in y["ticks"]), default=0)
        keys = {mark["label"]: index for index, mark in enumerate(self.marks) if mark["label"]}
        return {
            "title": self.title,
            "share": float(share),
            "spare": self.spare,
            "least": round(max(175 if x["ticks"] else 110, text_width(self.title, 11, True) + 8)),
            "gutter": round(12 + (LABEL + 6 if y["label"] else 0) + widest),
            "x": x,
            "y": y,
            "keys": [[index, round(text_width(label, SMALL))] for label, index in keys.items()],
            "marks": [self._packed(mark) for mark in self.marks],
            "handles": [h for h in self._handles if np.isfinite(h["x"] + h["y"])],
            "note": self._note,
        }

    def _mark(self, kind: str, x: ArrayLike, y: ArrayLike, label: str, **look: Any) -> None:
        places = {"x": np.array(x, float), "y": np.array(y, float)}
        self.marks.append({"kind": kind, "label": label, **places, **look})

    def _packed(self, mark: dict[str, Any]) -> dict[str, Any]:
        arrays: dict[str, Any] = {key: mark[key] for key in ("sizes", "values") if key in mark}
        for key, (low, high) in (("x", self.x), ("y", self.y)):
            arrays[key] = ((mark[key] - low) / (high - low or 1)).clip(-_FAR, _FAR)
        return mark | {key: _pack(values) for key, values in arrays.items()}


def _axis(label: str, limits: Limits, ticks: Ticks | None, most: int) -> dict[str, Any]:
    low, high = float(limits[0]), float(limits[1])
    scale = "linear" if ticks is None else getattr(ticks, "scale", "names")
    high = high if high != low else low + 1
    ticks = linear_ticks((low, high), most) if ticks is None else ticks
    slack = 1e-6 * abs(high - low)
    first, last = min(low, high) - slack, max(low, high) + slack
    shown = [[float(at), str(text)] for at, text in ticks.items() if first <= at <= last]
    return {"label": label, "limits": [low, high], "ticks": shown, "scale": scale}


def _pack(values: ArrayLike) -> str:
    with np.errstate(over="ignore"):
        return base64.b64encode(np.asarray(values, "<f4").tobytes()).decode()


def unpack(packed: str) -> np.ndarray:
    return np.frombuffer(base64.b64decode(packed), "<f4").astype(float)
