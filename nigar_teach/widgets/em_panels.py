"""The panels of `em_stepper`: the fit as it grows, and the race between the methods."""

from math import asinh
from typing import Any

import numpy as np
from contourpy import contour_generator

from nigar_teach.core.arguments import Array
from nigar_teach.core.distribution import NIG
from nigar_teach.core.fitting import fit
from nigar_teach.core.model import NIGAR, PARAMETERS, parameter_values
from nigar_teach.core.results import FitResult
from nigar_teach.plots import style
from nigar_teach.widgets import drawing
from nigar_teach.widgets.em_runs import Run, sample
from nigar_teach.widgets.live.palette_png import SKY
from nigar_teach.widgets.live.panel import Move, Panel
from nigar_teach.widgets.live.scales import Limits, count_axis, count_ticks, log_ticks, padded
from nigar_teach.widgets.parameters import SYMBOLS

_RIVALS = {"squarem": ("SQUAREM", SKY, "s"), "newton": ("Newton", style.TRUTH, "^")}
_DROPS = (1, 3, 10, 30, 100, 300, 1000)  # of the contours, below the maximum
_FLOOR = -6  # the race ends a millionth below the maximum


class Course:
    """A run as arrays, beside the maximum that it is heading for.

    Nothing is drawn beyond `seen`, the furthest iteration visited: the rest is to be predicted.
    """

    def __init__(self, run: Run, best: FitResult, library: Run | None) -> None:
        self.run, self.best, self.library = run, best, library
        self.seen = run.fall or 0  # a mistake is pointed at straight away
        self.llfs = np.array(run.llfs)
        self.values = np.array([parameter_values(model) for model in run.models])
        self.steps = count_axis(np.arange(len(self.llfs)))
        self.last = max(len(self.llfs) - 1, len(library.llfs) - 1 if library else 0, 3)
        resid = best.model.residuals(best.y)
        self._tallest = drawing.histogram(resid, _middle(resid))[1].max()

    def density(self, panel: Panel, k: int, weighed: bool) -> None:
        """With `weighed`, add the weights from the E-step that follows iteration k."""
        model = self.run.models[k]
        resid = model.residuals(self.best.y)
        x = panel.steady("x", *_middle(resid))
        y = panel.steady("y", 0, 1.05 * self._tallest)
        panel.frame("The fit now", "residual ε", "density", x, y)
        panel.bars(*drawing.histogram(resid, x, 50), style.DATA_FILL, "residuals")
        points = drawing.grid(model.noise, x)
        panel.line(points, model.noise.pdf(points), style.NIG, "NIG")
        if weighed:
            w = self.run.weights[k]
            heights = 0.95 * y[1] * w / w.max()
            panel.dots(sample(resid), heights, style.LATENT, "w, scaled", tip="w", values=w)
        drawing.explain_boundary(panel, self.best)

    def likelihood(self, panel: Panel, k: int, title: str) -> None:
        top = max(self.best.llf, self.llfs.max())
        low = self.llfs.min()
        y = padded([min(low, top - 1), top], 0.12)
        self._iterations(panel, title, "log-likelihood", y)
        panel.hline(self.best.llf, style.TRUTH, "maximum")
        if self.library:
            llfs = self.library.llfs[: self.seen + 1]
            steps = count_axis(np.arange(len(llfs)))
            panel.line(steps, llfs, style.DATA, "library's EM", ls=":", lw=2)
        self.criteria(panel)
        self.trail(panel, self.steps, self.llfs, k, "yours" if self.library else "EM")
        panel.handle("the iterate", self.steps[k], self.llfs[k], style.NIG, _iteration_at, "x")
        if (fall := self.run.fall) is not None:
            label = f"falls at {fall}"
            panel.dots(self.steps[fall], self.llfs[fall], style.ALERT, label, marker="X", ms=14)

    def paths(self, panel: Panel, k: int) -> None:
        """A strip for each parameter, on a scale of its own."""
        rows = {4.5 - row: SYMBOLS[name] for row, name in enumerate(PARAMETERS)}
        self._iterations(panel, "Parameters", "each on its own scale", (0, 5), rows)
        values = self.values
        if not self.best.boundary:
            values = np.vstack([values, parameter_values(self.best.model)])
        spread = np.ptp(values, axis=0)
        share = (values - values.min(axis=0)) / np.where(spread, spread, 1) - 0.5 * (spread > 0)
        heights = (np.array(list(rows)) + 0.68 * share).T
        panel.lines(panel.x, np.arange(1, 5)[:, None], style.DATA_FILL, lw=0.8, tip="")
        if not self.best.boundary:
            panel.lines(
                panel.x, heights[:, -1:], style.TRUTH, "at the maximum", lw=1.2, ls="--", tip=""
            )
        seen = slice(self.seen + 1)
        for symbol, height, own in zip(rows.values(), heights, self.values.T, strict=True):
            told: dict[str, Any] = {"tip": symbol, "values": own[seen]}
            panel.line(self.steps[seen], height[seen], style.NIG, alpha=0.35, **told)
        panel.lines(self.steps[: k + 1], heights[:, : k + 1], style.NIG, tip="")
        panel.dots(np.full(5, self.steps[k]), heights[:, k], style.NIG, ms=8, tip="")

    def stops(self) -> dict[int, int]:
        """The iteration at which criterion 1 or 2 is met, for those that have been reached."""
        found = {1: self.run.stops.get("loglik"), 2: self.run.stops.get("params")}
        return {number: k for number, k in found.items() if k is not None and k <= self.seen}

    def criteria(self, panel: Panel) -> None:
        low = panel.y[0] + 0.03 * (panel.y[1] - panel.y[0])
        for number, k in self.stops().items():
            panel.vline(self.steps[k], style.DATA, ls=":")
            text = f"criterion {number}"
            panel.text(self.steps[k], low, text, style.DATA, rotation=90, ha="right", va="bottom")

    def trail(self, panel: Panel, x: Array, y: Array, k: int, label: str) -> None:
        """EM's route faintly as far as it has been seen, and in full up to iteration k."""
        panel.line(x[: self.seen + 1], y[: self.seen + 1], style.NIG, alpha=0.35)
        panel.line(x[: k + 1], y[: k + 1], style.NIG, label)
        panel.point(x[k], y[k], style.NIG)

    def _iterations(
        self,
        panel: Panel,
        title: str,
        ylabel: str,
        y: tuple[float, float],
        yticks: dict[float, str] | None = None,
    ) -> None:
        x = padded(count_axis([0, self.last]), 0.05)
        panel.frame(title, "iteration (log scale)", ylabel, x, y, count_ticks(self.last), yticks)


class Race:
    """SQUAREM and Newton from the same start as a course of EM, and the ground they cover."""

    def __init__(self, course: Course, ground: "Race | None" = None) -> None:
        """With `ground`, keep that race's limits and contours, so that they stay put."""
        self.course, best, start = course, course.best, course.run.models[0]
        self.rivals = {
            method: fit(best.y, best.estimator, method, start=start, warn=False).history
            for method in _RIVALS
        }
        self._places = {
            m: np.log10(h[["alpha", "delta"]].to_numpy()) for m, h in self.rivals.items()
        }
        self._em = np.log10(course.values[:, [1, 4]])
        self._peak = np.log10([best.model.noise.alpha, best.model.noise.delta])
        self._x: Limits
        self._y: Limits
        self._x, self._y = (ground._x, ground._y) if ground else self._extent()
        self._contours: Array = ground._contours if ground else self._trace()
        self._top = max(best.llf, *(history["llf"].max() for history in self.rivals.values()))

    def _extent(self) -> tuple[Limits, Limits]:
        seen = np.vstack([self._em, self._peak - 0.4, self._peak + 0.4])
        near = seen.min(axis=0) - 0.3, seen.max(axis=0) + 0.3  # Newton may make a long detour
        seen = np.vstack([seen, *(np.clip(places, *near) for places in self._places.values())])
        seen = np.clip(seen, self._peak - 4, self._peak + 4)
        return padded(seen[:, 0], 0.1), padded(seen[:, 1], 0.1)

    def model_at(self, x: float, y: float) -> NIGAR:
        """The model at log α = x and log δ = y, with ρ, β/α and the noise's mean at the maximum."""
        best = self.course.best.model
        noise, alpha, delta = best.noise, 10**x, 10**y
        mu = noise.mean() - delta * noise.beta / noise.gamma
        return NIGAR(best.rho, NIG(alpha, alpha * noise.beta / noise.alpha, mu, delta))

    def _trace(self) -> Array:
        """Contours of the log-likelihood of `model_at`."""
        best = self.course.best
        resid = best.model.residuals(best.y)
        if len(resid) > 2000:  # their quantiles give the same picture far sooner
            resid = np.quantile(resid, (np.arange(2000) + 0.5) / 2000)

        def height(x: float, y: float) -> float:
            return best.nobs * float(self.model_at(x, y).noise.logpdf(resid).mean())

        x, y = (
            peak + np.sinh(np.linspace(asinh(4 * (low - peak)), asinh(4 * (high - peak)), 36)) / 4
            for (low, high), peak in zip((self._x, self._y), self._peak, strict=True)
        )
        heights = np.array([[height(a, d) for a in x] for d in y])
        depth = np.sqrt(np.maximum(height(*self._peak) - heights, 0))
        tracer = contour_generator(x, y, depth, line_type="ChunkCombinedNan")
        lines = [tracer.lines(drop**0.5)[0][0] for drop in _DROPS]
        gap = np.full((1, 2), np.nan)
        return np.vstack([gap, *(np.vstack([line, gap]) for line in lines if line is not None)])

    def contours(self, panel: Panel, k: int, start: NIG, move: Move) -> None:
        title, ticks = "Routes over the likelihood", (log_ticks(self._x), log_ticks(self._y))
        panel.frame(title, "α (log scale)", "δ (log scale)", self._x, self._y, *ticks)
        panel.line(self._contours[:, 0], self._contours[:, 1], "#A0A0A0", "contours", lw=1)
        panel.dots(self._peak[0], self._peak[1], style.TRUTH, "maximum", marker="*", ms=13)
        if start == self.course.run.models[0].noise:  # else it is being dragged, and has no route
            for method, places in self._places.items():
                self._rival(panel, method, places[:, 0], places[:, 1], k, labelled=False)
            self.course.trail(panel, self._em[:, 0], self._em[:, 1], k, "")
        for number, stop in self.course.stops().items():
            look = {"marker": "Do"[number - 1], "ms": 4 + 5 * number, "mfc": "none", "mew": 2}
            panel.dots(
                self._em[stop, 0], self._em[stop, 1], style.DATA, f"criterion {number}", **look
            )
        x, y = np.log10([start.alpha, start.delta])
        hollow: dict[str, Any] = {"mfc": "white", "mec": style.NIG, "mew": 2.5, "ms": 11}
        panel.handle("EM's start", x, y, style.NIG, move, tip="start", **hollow)
        drawing.explain_boundary(panel, self.course.best)

    def gaps(self, panel: Panel, k: int) -> None:
        course = self.course
        gap = self._gap(course.llfs)
        last = max(course.last, *(int(h["passes"].iloc[-1]) for h in self.rivals.values()))
        x, y = padded(count_axis([0, last]), 0.05), (max(gap[0], 0) + 0.6, _FLOOR - 0.5)
        labels = "passes over the data (log scale)", "gap to the top"
        panel.frame("The race to the top", *labels, x, y, count_ticks(last), log_ticks(y))
        course.criteria(panel)
        course.trail(panel, course.steps, gap, k, "your EM" if course.library else "EM")
        for method, history in self.rivals.items():
            heights = self._gap(history["llf"].to_numpy())
            self._rival(panel, method, count_axis(history["passes"]), heights, k, labelled=True)

    def passes(self) -> dict[str, float]:
        """What each method takes to get equally near the top; NaN if it never does."""

        def needed(llfs: Array, passes: np.ndarray) -> float:
            near = passes[self._top - llfs < 1e-3]
            return int(near[0]) if len(near) else np.nan

        em = needed(self.course.llfs, np.arange(len(self.course.llfs)))
        return {"passes to within 0.001: EM": em} | {
            _RIVALS[method][0]: needed(history["llf"].to_numpy(), history["passes"].to_numpy())
            for method, history in self.rivals.items()
        }

    def _gap(self, llfs: Array) -> Array:
        return np.log10(np.maximum(self._top - llfs, 10.0**_FLOOR))

    def _rival(self, panel: Panel, method: str, x: Array, y: Array, k: int, labelled: bool) -> None:
        """Its route faintly as far as it has been seen, and in full for EM's k passes."""
        name, color, marker = _RIVALS[method]
        passes = self.rivals[method]["passes"].to_numpy()
        reached, seen = np.maximum(np.searchsorted(passes, [k, self.course.seen], "right"), 1)
        panel.line(x[:seen], y[:seen], color, lw=1.4, ls=":", marker=marker, ms=4, alpha=0.6)
        panel.line(x[:reached], y[:reached], color, name * labelled, lw=1.6, marker=marker, ms=6)


def _middle(resid: Array) -> tuple[float, float]:
    return padded(np.quantile(resid, [0.005, 0.995]), 0.02)


def _iteration_at(x: float, _: float) -> dict[str, float]:
    return {"iteration": 10**x - 1}
