"""How far do the estimates fall from the truth?"""

import time
from typing import Any

import numpy as np
import pandas as pd

from nigar_teach.core.arguments import Array
from nigar_teach.core.model import NIGAR, PARAMETERS, parameter_values
from nigar_teach.core.studies import replicate
from nigar_teach.plots import style
from nigar_teach.widgets import defaults, parameters
from nigar_teach.widgets.live import controls
from nigar_teach.widgets.live.explorer import Explorer
from nigar_teach.widgets.live.panel import Panel
from nigar_teach.widgets.live.readout import Readout, written
from nigar_teach.widgets.live.scales import padded
from nigar_teach.widgets.live.scene import Canvas
from nigar_teach.widgets.live.tour import Tour, sweep

_LENGTHS = (50, 100, 250, 500, 1000, 2500, 10_000)
_FIRST = 20  # replications made before the first picture
_FRAME = 1 / 60  # seconds: a run adds at least one fit to each frame
_LONGEST = 0.1  # seconds of fitting between two frames, however slow they are


def monte_carlo(model: NIGAR | None = None) -> "MonteCarlo":
    """Simulate from `model` and refit, again and again, and watch the box plots grow.

    The default model is the paper's. ``.result`` is a table of the replications so far, the
    same as ``nt.monte_carlo(model, n, replications, rng=0)`` gives.

    Examples
    --------
    >>> len(monte_carlo().result)
    20
    """
    model = defaults.model_or(defaults.PAPER, model)
    if abs(model.rho) > 1:
        raise ValueError(f"With rho={model.rho:g} a long series explodes. Keep |rho| at most 1.")
    return MonteCarlo(model)


class MonteCarlo(Explorer):
    _question = "How far do the estimates fall from the truth?"
    _description = (
        "Box plots of the five estimates over repeated simulations, against the true values, "
        "and the share of fits that end on the boundary."
    )

    def __init__(self, model: NIGAR) -> None:
        self.model = model
        self.controls = {
            "run": controls.button("Run", main=True),
            "reset": controls.button("Reset"),
            "n": controls.notches("n", _LENGTHS, 250),
            "replications": controls.count("Replications", 100, 20, 500, step=10),
            "estimator": controls.menu("Estimator", ["joint", "two-stage"]),
        }
        self._goal = _FIRST  # the number of replications at which a run ends
        self._clear()
        while len(self._rows) < _FIRST:
            self._add()
        super().__init__(self.controls)

    @property
    def result(self) -> pd.DataFrame:
        return pd.DataFrame(self._rows).rename_axis("replication")

    def _clear(self) -> None:
        self._rows: list[dict[str, Any]] = []

    def _add(self) -> None:
        options = {"estimator": self.controls["estimator"].value}
        stream = np.random.default_rng(np.random.SeedSequence(0, spawn_key=[len(self._rows)]))
        self._rows.append(replicate(self.model, self.controls["n"].value, stream, options))

    def _changed(self, name: str) -> None:
        running = self._clock and self._clock.running
        self._goal = self.controls["replications"].value
        if name == "replications":
            del self._rows[self._goal :]
            if len(self._rows) == self._goal:
                self._go(False)
            return
        if name != "run" or (not running and len(self._rows) >= self._goal):
            self._clear()
            self._add()
        self._go(not running if name == "run" else name != "reset")

    def _go(self, go: bool) -> None:
        self._halt()
        self.controls["run"].description = "Stop" if go else "Run"
        if go:
            self._ticked = time.monotonic()
            self._animate(self._tick, _FRAME)

    def _tick(self) -> bool:
        """The boxes grow at the same pace whether frames are quick or, as pictures, slow."""
        target, done, now = self._goal, len(self._rows), time.monotonic()
        waited = min(now - self._ticked, _LONGEST)
        most = min(target, done + max(1, round(waited / _FRAME)) * (1 + done // 100))
        while len(self._rows) < most:
            self._add()
            if time.monotonic() > now + max(waited, _FRAME / 2):
                break
        self._ticked = time.monotonic()
        if len(self._rows) >= target:
            self.controls["run"].description = "Run"
        return len(self._rows) < target

    def _tour(self) -> Tour:
        present, target = len(self._rows), self.controls["replications"].value
        counts = [*range(1, 10), *np.linspace(10, max(target, present), 19).round().astype(int)]
        stops = [count for count in (target // 2, target) if count > present] or [1, 10]
        return sweep("Series fitted", present, map(int, counts), stops, self._keep, str)

    def _keep(self, count: float) -> None:
        """Go back, or on, to this many replications."""
        self._goal = int(count)
        del self._rows[self._goal :]
        self._go(len(self._rows) < count)

    def _draw(self, canvas: Canvas) -> Readout:
        *boxes, share = canvas.panels(1, 1, 1, 1, 1, 1.3, spare=5)
        inside = [row for row in self._rows if row["boundary"] is None]
        total, lost = len(self._rows), len(self._rows) - len(inside)
        numbers: dict[str, float] = {"fits": total, "boundary": lost}
        truths = parameter_values(self.model)
        for panel, name, truth in zip(boxes, PARAMETERS, truths, strict=True):
            values = np.array([row[name] for row in inside])
            median = _box(panel, parameters.SYMBOLS[name], values, truth, first=name == "rho")
            numbers[f"median {parameters.SYMBOLS[name]}"] = median

        ticks = {0: "0%", 0.5: "50%", 1: "100%"}
        share.frame("On the boundary", "no maximum", "share of fits", (-1, 1), (0, 1), {}, ticks)
        share.fill([-0.5, 0.5], 0, lost / total, style.ALERT, alpha=1)
        share.text(
            0, min(lost / total + 0.06, 0.85), f"{lost / total:.0%}", style.TRUTH, ha="center"
        )
        target = max(self.controls["replications"].value, total)
        share.text(0, 0.96, f"{total} of {target}", style.DATA, ha="center")
        message = (
            f"In {lost / total:.0%} of these series of {self.controls['n'].value:,} values the fit "
            "runs off to a Gaussian or a one-sided limit. The boxes leave those fits out."
            if lost
            else "Every fit has an interior maximum; with shorter series, some run off."
        )
        running = self.controls["run"].description == "Stop"
        goal = max(self._goal, total)
        progress = (total / goal, f"Fitting series {total} of {goal}") if running else None
        message += " A triangle is an estimate off the scale."
        return Readout(numbers, message, progress=progress, spare=("median β", "median μ"))


def _box(panel: Panel, symbol: str, values: Array, truth: float, first: bool) -> float:
    """Quartiles, whiskers to the last value within 1.5 boxes, and every estimate as a dot.

    Returns the median.
    """
    ordered = np.sort(values if len(values) else [truth])
    places = np.array([0.25, 0.5, 0.75]) * (len(ordered) - 1)
    low, median, high = np.interp(places, np.arange(len(ordered)), ordered)
    near = values[np.abs(values - (low + high) / 2) <= 2 * (high - low) * (1 + 1e-9)]
    y = panel.steady("y", *padded(np.append(near, truth), 0.02))
    panel.frame(f"{symbol} = {written(truth)}", f"estimates of {symbol}", "", (-1, 1), y, {})
    if len(values):
        panel.fill([-0.6, 0.6], low, high, style.NIG, alpha=0.2)
        outline = [-0.6, 0.6, 0.6, -0.6, -0.6], [low, low, high, high, low]
        panel.line(*outline, style.NIG, lw=1.5)
        panel.lines([0, 0], [[near.min(), low], [high, near.max()]], style.NIG, lw=1.5)
        jitter = 0.9 * (np.arange(1, len(values) + 1) * 0.618034 % 1 - 0.5)
        panel.dots(jitter, values, style.DATA, alpha=0.6, tip=symbol, values=values)
        edge = 0.02 * (y[1] - y[0])
        for off, at, marker in (
            (values < y[0], y[0] + edge, "v"),
            (values > y[1], y[1] - edge, "^"),
        ):
            look: dict[str, Any] = {"marker": marker, "ms": 7, "tip": symbol, "values": values[off]}
            if off.any():
                panel.dots(jitter[off], np.full(off.sum(), at), style.DATA, **look)
        panel.line([-0.6, 0.6], [median, median], style.NIG, lw=3.5, solid_capstyle="butt")
    panel.hline(truth, style.TRUTH, "truth" * first, lw=1.6)
    return float(median) if len(values) else np.nan
