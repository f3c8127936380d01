"""Matplotlib's colours and keywords, turned into plain data that either painter can follow."""

import re
from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any

from matplotlib.cbook import normalize_kwargs
from matplotlib.colors import to_hex, to_rgba
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from nigar_teach.plots import style
from nigar_teach.widgets.live.fonts import LEAST, SMALL

Look = dict[str, Any]

_CYCLE = style.RC["axes.prop_cycle"].by_key()["color"]
_DASHES = {"--": (3.7, 1.6), ":": (1, 1.65), "-.": (6.4, 1.6, 1, 1.6)}  # in line widths
_LINE: Look = {  # all stated, so that the style of the notebook's own plots has no say
    "linewidth": 2.4,
    "linestyle": "-",
    "marker": "",
    "markersize": 6,
    "markeredgewidth": 1,
    "markerfacecolor": "auto",
    "markeredgecolor": "auto",
    "solid_capstyle": "round",
    "dash_capstyle": "butt",
}


def _remembered(make: Callable[..., Look]) -> Callable[..., Look]:
    cached = lru_cache(maxsize=512)(make)

    @wraps(make)
    def look(color: Any, **keywords: Any) -> Look:
        try:
            return cached(color, **keywords)
        except TypeError:  # a list or an array cannot be a key
            return make(color, **keywords)

    return look


def ink(color: Any, alpha: float | None = None) -> str:
    """Any matplotlib colour as #rrggbbaa. "C0", "C1" and so on are the kit's own."""
    if isinstance(color, str) and re.fullmatch(r"C\d+", color):
        color = _CYCLE[int(color[1:]) % len(_CYCLE)]
    return to_hex(to_rgba(color, alpha), keep_alpha=True)


@_remembered
def line_look(color: Any, **keywords: Any) -> Look:
    given = _LINE | normalize_kwargs(keywords, Line2D)
    line = Line2D([], [], color=color, **given)  # which checks every keyword
    alpha, width = line.get_alpha() if line.get_visible() else 0, line.get_linewidth()
    pattern = given["linestyle"][1] if isinstance(given["linestyle"], tuple) else None
    dashes = given.get("dashes") or pattern or _DASHES.get(str(line.get_linestyle()), ())
    cap = line.get_dash_capstyle() if dashes else line.get_solid_capstyle()
    look: Look = {
        "color": ink(color, alpha),
        "width": 0 if line.get_linestyle() == "None" else width,
        "dash": [float(length * width) for length in dashes],
        "cap": {"projecting": "square"}.get(cap, cap),
    }
    marker = MarkerStyle(given["marker"], given.get("fillstyle", "full"))
    if len(marker.get_path()):
        face, edge = (
            color if isinstance(chosen, str) and chosen == "auto" else chosen
            for chosen in (line.get_markerfacecolor(), given["markeredgecolor"])
        )
        look["marker"] = {
            "outline": None if marker.get_marker() == "o" else _outline(marker),
            "size": line.get_markersize(),
            "face": ink(face, alpha),
            "edge": ink(edge, alpha),
            "width": line.get_markeredgewidth(),
        }
    return look


def _outline(marker: MarkerStyle) -> list[list[list[float]]]:
    """Its strokes, for a size of 1 and with y upwards."""
    large = marker.get_transform() + Affine2D().scale(100)  # curves are flattened to a unit
    strokes = marker.get_path().to_polygons(large, closed_only=False)
    return [[[round(x / 100, 3), round(y / 100, 3)] for x, y in s.tolist()] for s in strokes]  # type: ignore[union-attr]


@_remembered
def text_look(color: Any, **keywords: Any) -> Look:
    usual: Look = {"fontsize": SMALL, "fontweight": "normal", "verticalalignment": "center"}
    text = Text(**usual | normalize_kwargs(keywords, Text))
    weight = text.get_fontweight()
    return {
        "color": ink(color, text.get_alpha()),
        "size": max(float(text.get_fontsize()), LEAST),
        "bold": "bold" in weight if isinstance(weight, str) else weight >= 600,
        "angle": text.get_rotation(),
        "across": {"left": 0, "center": 0.5, "right": 1}[text.get_horizontalalignment()],
        "up": {"top": 1, "bottom": 0, "baseline": 0.2}.get(text.get_verticalalignment(), 0.5),
    }
