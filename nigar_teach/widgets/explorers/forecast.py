"""Whose value at risk holds up, the NIG’s or the Gaussian’s?"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from nigar_teach.core.arguments import Array
from nigar_teach.core.backtesting import Backtest, backtest
from nigar_teach.core.fitting import fit
from nigar_teach.core.model import NIGAR
from nigar_teach.core.results import FitResult
from nigar_teach.core.series import as_series, index_of
from nigar_teach.data import datasets
from nigar_teach.plots import style
from nigar_teach.widgets import drawing
from nigar_teach.widgets.live import controls
from nigar_teach.widgets.live.explorer import Explorer
from nigar_teach.widgets.live.panel import Panel
from nigar_teach.widgets.live.readout import Progress, Readout
from nigar_teach.widgets.live.scales import padded, time_ticks
from nigar_teach.widgets.live.scene import Canvas
from nigar_teach.widgets.live.tour import Tour, sweep
from nigar_teach.widgets.risk import Breaches, Fans, SameDraws

_LEVELS = (0.9, 0.95, 0.975, 0.99, 0.995, 0.999)
_INNER = (0.85, 0.7)  # the upper edges of the fan's inner bands
_EDGES = [p for upper in (*_LEVELS, *_INNER) for p in (1 - upper, upper)]
_MODELS = ("NIG", "Gaussian")
_FURTHEST = 60
_SHORTEST = 50


def forecast(y: Any = None) -> "Forecast":
    """Fit the first part of y, forecast from there, and count the breaches in the rest.

    By default y is the log of the S&P 500. ``.result`` is the fit and ``.model`` its model;
    ``.backtest`` is what `nt.backtest` gives with that one fit.

    Examples
    --------
    >>> list(forecast().backtest.table.index)
    ['NIG', 'Gaussian']
    """
    if y is None:
        y = np.log(datasets.sp500()).rename("log S&P 500")
    values = as_series(y, _SHORTEST).copy()
    return Forecast(pd.Series(values, index_of(y), name=getattr(y, "name", None)))


class Forecast(Explorer):
    _question = "Whose value at risk holds up: the NIG's or the Gaussian's?"
    _description = (
        "A fan chart of the NIG forecast with the Gaussian band, the later errors against both "
        "models' value-at-risk floors, and the breaches of each against the number expected."
    )

    def __init__(self, y: pd.Series) -> None:
        self._y, self._values, self._draws = y, y.to_numpy(), SameDraws()
        self.controls = {
            "level": controls.notches("Level", [(_percent(p), p) for p in _LEVELS], 0.99),
            "horizon": controls.count("Horizon", 10, 1, _FURTHEST),
            "train": controls.count("Fit on first (%)", 30, 20, 90),
        }
        self._percent, self._complaint = self.controls["train"].value, ""
        self._ticks = time_ticks(y.index, 0, len(y) - 1)
        for _ in self._refit(self._percent):
            pass
        super().__init__(self.controls)

    @property
    def result(self) -> FitResult:
        self._settle()
        return self._result

    @property
    def model(self) -> NIGAR:
        return self.result.model

    @property
    def backtest(self) -> Backtest:
        level, train = self.controls["level"].value, len(self.result.y)
        return backtest(self._y, level, train, refit_every=len(self._y))

    def _refit(self, percent: int) -> Iterator[Progress]:
        yield 0.1, f"Fitting the first {percent}%"
        result = fit(self._y.iloc[: len(self._y) * percent // 100], warn=False)
        yield 0.5, "Forecasting, and counting the breaches"
        self._fans = Fans(result, self.controls["horizon"].value, _EDGES, self._draws)
        self._result, self._percent, self._complaint = result, percent, ""
        self._test()

    def _try_to_refit(self, percent: int) -> Iterator[Progress]:
        try:
            yield from self._refit(percent)
        except ValueError as error:
            self._complaint = f"{error} This is still the fit to the first {self._percent}%."

    def _test(self) -> None:
        self._breaches = Breaches(self._result, self._values, self.controls["level"].value)

    def _changed(self, name: str) -> None:
        if name == "train":
            self._work(self._try_to_refit(self.controls["train"].value))
        elif name == "level":
            self._test()
        elif self.controls["horizon"].value > self._fans.steps:  # each step ahead is simulated
            self._fans = Fans(self._result, _FURTHEST, _EDGES, self._draws)

    def _tour(self) -> Tour:
        present, put = self.controls["level"].value, partial(self._set, "level")
        return sweep("Level", present, _LEVELS, (0.999, 0.95), put, _percent)

    def _draw(self, canvas: Canvas) -> Readout:
        fan, errors, tally = canvas.panels(1.15, 1.4, 0.7, spare=2)
        level, horizon = self.controls["level"].value, self.controls["horizon"].value
        test = self._breaches
        self._fan(fan, level, horizon)
        self._errors(errors)
        _tally(tally, test)

        numbers: dict[str, float] = {}
        for model, name in enumerate(_MODELS):
            floor = self._fans.edges[model][1 - level]
            numbers[f"{name} {horizon}-step VaR"] = floor[0] - floor[horizon]
        for name, hits in zip(_MODELS, test.counts, strict=True):
            numbers[f"{name} breaches"] = int(hits)
        numbers["expected"] = test.expected
        own, rival = (f"{p:.2g}" if p >= 0.001 else "under 0.001" for p in test.pvalues)
        message = (
            f"A {100 * level:g}% floor should be breached on {100 * (1 - level):.3g}% of the "
            f"{test.steps:,} later steps. Kupiec's p-value is {own} for the NIG "
            f"and {rival} for the Gaussian; a small one rejects the floor."
        )
        spare = tuple(name for name in numbers if name.endswith("VaR"))
        warning = f"{self._complaint} {self._fans.warning}".strip()
        return Readout(numbers, warning or message, bool(warning), spare=spare)

    def _fan(self, panel: Panel, level: float, horizon: int) -> None:
        now, values = len(self._result.y) - 1, self._values
        reach = next(most for most in (5, 10, 20, 40, _FURTHEST) if most >= horizon)
        back = min(now, reach // 2)
        steps, seen = np.arange(horizon + 1), values[now - back : now + horizon + 1]

        def edge(model: int, p: float) -> Array:
            return self._fans.edges[model][p][: horizon + 1]

        band, other = ([edge(model, 1 - level), edge(model, level)] for model in (0, 1))
        everything = np.concatenate([seen, *band, *other])
        y = panel.steady("y", everything.min(), everything.max())
        name = "y" if self._y.name is None else str(self._y.name)
        panel.frame("The forecast fan", "steps ahead", name, (-back, reach), y)
        panel.fill(steps, band[0], band[1], style.NIG, "NIG", alpha=0.2)
        for p in _INNER:
            panel.fill(steps, edge(0, 1 - p), edge(0, p), style.NIG, alpha=0.2)
        panel.line(steps, band[0], style.NIG, tip="NIG floor")
        panel.lines(steps, other, style.GAUSSIAN, "Gaussian", ls="--")
        panel.line(np.arange(len(seen)) - back, seen, "#333333", "actual", lw=1.6)
        drawing.explain_boundary(panel, self._result)

    def _errors(self, panel: Panel) -> None:
        """Each later value and its floors, less the NIG model's point forecast."""
        first, last, model = len(self._result.y), len(self._y) - 1, self._result.model
        t = np.arange(first, last + 1)
        carried = model.rho * self._values[first - 1 : -1] + model.noise.mean()
        eps, (own, rival) = self._values[first:] - carried, self._breaches.floors - carried
        y = panel.steady("y", min(eps.min(), own.min(), rival.min()), 0)
        y = y[0], max(0, 1.1 * own.max(), 1.1 * rival.max())
        labels = "Later falls, one step ahead", "date" if self._ticks else "time t"
        panel.frame(*labels, "forecast error", padded([0, last], 0.02), y, self._ticks)
        split, middle = len(self._y) * self.controls["train"].value / 100, (y[0] + y[1]) / 2
        panel.fill([0, split], *y, style.NIG, alpha=0.12)
        panel.text(split / 2, y[0] + 0.06 * (y[1] - y[0]), "fitted", style.NIG, ha="center")
        falls = eps <= y[1]
        panel.dots(t[falls], eps[falls], style.DATA, ms=2.5 if len(t) > 500 else 4, alpha=0.5)
        some = np.unique(np.linspace(0, len(t) - 1, 400).astype(int))  # the floors barely move
        panel.line(t[some], rival[some], style.GAUSSIAN, "Gaussian floor", ls="--")
        panel.line(t[some], own[some], style.NIG, "NIG floor")
        hit = self._breaches.breached.any(axis=0)
        panel.dots(t[hit], eps[hit], style.ALERT, "breach", marker="v", ms=6.5)
        panel.vline(split, style.NIG, ls="-")
        panel.handle("the split", split, middle, style.NIG, self._split_at, "x", knob=True)

    def _split_at(self, t: float, _: float) -> dict[str, float]:
        return {"train": 100 * t / len(self._y)}


def _percent(level: float) -> str:
    return f"{100 * level:g}%"


def _tally(panel: Panel, test: Breaches) -> None:
    expected = test.expected
    y = panel.steady("y", 0, 1.08 * max(test.counts.max(), expected, 3))
    panel.frame("Breaches", "model", "count", (-0.6, 1.6), y, {0: "NIG", 1: "Gauss."})
    for place, color in enumerate((style.NIG, style.GAUSSIAN)):
        hits = test.counts[place]
        panel.fill([place - 0.35, place + 0.35], 0, hits, color, alpha=1)
        panel.text(place, max(hits, expected) + 0.05 * y[1], f"{hits}", style.TRUTH, ha="center")
    panel.hline(expected, style.TRUTH, "expected", lw=1.6)
