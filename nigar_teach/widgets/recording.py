"""Record an explorer's tour, for a page with no kernel. live/browser/player.js has the format."""

import json
from typing import Any

import numpy as np

from nigar_teach.widgets.live import browser_files
from nigar_teach.widgets.live.explorer import Explorer
from nigar_teach.widgets.live.panel import unpack
from nigar_teach.widgets.live.scene import Canvas, Scene
from nigar_teach.widgets.live.sizes import PROJECTOR, current_size
from nigar_teach.widgets.live.tour import Tour

FORMAT = 1
_GRAIN = 4000  # a point is kept to one part in this many of its panel
_STRIDE = 2  # of an animation's frames, one in this many is kept


def record(explorer: Explorer) -> dict[str, Any] | None:
    """The explorer's scenes along its tour, ready for JSON; None if it has no tour.

    The tour opens at the explorer's present state, and the explorer is left in that state.

    Examples
    --------
    >>> from nigar_teach.widgets import lower_bound
    >>> [position["name"][0] for position in record(lower_bound())["positions"][1:5]]
    ['E', 'M', 'E', 'M']
    """
    if not isinstance(explorer, Explorer):
        raise ValueError(
            f"record needs an explorer, such as nt.widgets.lower_bound(), not {explorer!r:.60}."
        )
    tour = explorer._tour()
    if tour is None:
        return None
    size = PROJECTOR if PROJECTOR in (current_size(), explorer._size) else explorer._size
    start, parts, positions = tour.stops[0], _Parts(), {}
    with explorer._updating(by_hand=False):
        try:
            for outwards in (range(start, len(tour.names)), range(start, -1, -1)):
                canvas = Canvas(size)  # so that the axes open as the explorer's own do
                for position in outwards:
                    scenes, interval = _visit(explorer, tour, position, canvas)
                    positions[position] = {
                        "name": tour.names[position],
                        "frames": [parts.frame(scene) for scene in scenes],
                        "interval": round(1000 * interval),
                    }
        finally:
            _visit(explorer, tour, start, Canvas(size))
    return {
        "format": FORMAT,
        "question": explorer._question,
        "description": explorer._description,
        "slider": tour.slider,
        "stops": tour.stops,
        "grain": _GRAIN,
        "positions": [positions[position] for position in sorted(positions)],
        "parts": parts.kept,
    }


def player_script() -> str:
    """A classic script that needs no network. It defines `NigarPlayer.mount`."""
    body = browser_files.script("player")
    return f'var NigarPlayer = (() => {{\n"use strict";\n{body}\nreturn {{ mount }};\n}})();\n'


def player_css() -> str:
    return browser_files.source("figure.css") + browser_files.source("player.css")


def _visit(
    explorer: Explorer, tour: Tour, position: int, canvas: Canvas
) -> tuple[list[Scene], float]:
    """The scenes of a step's movement, then that of the position; and the seconds between them."""

    def scene() -> Scene:
        readout = explorer._draw(canvas)
        return canvas.scene() | readout.data(recorded=True)

    explorer._halt()
    tour.go(position)
    explorer._finish()
    scenes, clock, beats = [], explorer._clock, 0
    while clock and clock.running:
        if not tour.slider and (beats := beats + 1) % _STRIDE == 0:
            scenes.append(scene())
        clock.advance()
    return [*scenes, scene()], _STRIDE * clock.interval if clock and scenes else 0


class _Parts:
    """The pieces of the scenes, each kept once and named by its place in a list."""

    def __init__(self) -> None:
        self.kept: list[Any] = []
        self._places: dict[str, int] = {}

    def frame(self, scene: Scene) -> list[Any]:
        numbers, panels = scene.pop("numbers"), scene.pop("panels")
        return [self._keep(scene), numbers, *(self._keep(self._panel(p)) for p in panels)]

    def _panel(self, panel: dict[str, Any]) -> list[int]:
        marks = panel.pop("marks")
        pieces = [self._keep(panel | {"handles": []})]
        for mark in marks:
            if mark.get("knob"):  # its place in the list stays, since the legend counts on it
                mark |= {"x": "", "y": ""}
            x, y = (self._keep(_differences(mark.pop(axis))) for axis in "xy")
            pieces += [self._keep(mark), x, y]
        return pieces

    def _keep(self, part: Any) -> int:
        place = self._places.setdefault(json.dumps(part, allow_nan=False), len(self.kept))
        if place == len(self.kept):
            self.kept.append(part)
        return place


def _differences(packed: str) -> list[int | None]:
    """Each coordinate less the one before, in grains: mostly one or two digits. None is a gap."""
    grains = np.round(_GRAIN * unpack(packed))
    there = ~np.isnan(grains)
    steps = iter(np.diff(grains[there], prepend=0).astype(int).tolist())
    return [next(steps) if present else None for present in there]
