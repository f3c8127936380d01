"""Why can EM never lower the likelihood?"""

from typing import Any

import numpy as np
from scipy.optimize import brentq

from nigar_teach.core import em
from nigar_teach.core.arguments import Array
from nigar_teach.core.distribution import NIG
from nigar_teach.core.model import NIGAR
from nigar_teach.core.results import FitResult
from nigar_teach.plots import style
from nigar_teach.widgets import defaults, drawing
from nigar_teach.widgets.live import controls
from nigar_teach.widgets.live.explorer import Explorer
from nigar_teach.widgets.live.panel import Panel
from nigar_teach.widgets.live.readout import Readout
from nigar_teach.widgets.live.scales import Limits
from nigar_teach.widgets.live.scene import Canvas
from nigar_teach.widgets.live.tour import Tour
from nigar_teach.widgets.parameters import SYMBOLS, best_along, moved, value_of

_SLICES = ("gamma", "delta", "beta", "mu", "rho")
_NOISE = NIG(0.5, 0.1, 0.0, 0.5)  # such heavy tails give a wide bound, and strides that show
_POINTS = 90
_FRAMES, _INTERVAL = 18, 0.03  # of a lift or a climb, and the seconds between them


def lower_bound(y: Any = None) -> "LowerBound":
    """Press E to lift the bound and M to climb it, along one slice of the log-likelihood of y.

    One parameter moves, and the other four are held at the maximum likelihood fit, ``.result``.
    ``.model`` is the current iterate. By default y is 300 simulated values.

    Examples
    --------
    >>> explorer = lower_bound()
    >>> explorer.controls["e_step"].click()
    >>> explorer.numbers["KL gap"]
    0.0
    """
    return LowerBound(defaults.fitted(y, 300, _NOISE))


class Slice:
    """The log-likelihood and its lower bounds as functions of one parameter."""

    def __init__(self, result: FitResult, name: str) -> None:
        self.name, self._result = name, result
        self.peak = value_of(result.model, name)
        self.x = np.linspace(self._edge(-1), self._edge(+1), _POINTS)
        self.llfs = np.array([self.loglik(value) for value in self.x])

    def at(self, value: float) -> NIGAR:
        return moved(self._result.model, self.name, value)

    def loglik(self, value: float) -> float:
        return self.at(value).loglik(self._result.y)

    def _edge(self, side: int) -> float:
        """Where the log-likelihood has fallen by 0.2 a residual, or as near as there is."""
        result, sd = self._result, self._result.gaussian.sigma
        floor = result.llf - 0.2 * result.nobs
        unit = {"rho": sd / np.abs(result.y).max(), "mu": sd, "beta": 1 / sd}.get(self.name)

        def place(step: float) -> float:
            return self.peak + side * step * unit if unit else self.peak * np.exp(side * step)

        far = 100.0 if unit else 3.0
        if self.loglik(place(far)) < floor:
            far = brentq(lambda step: self.loglik(place(step)) - floor, 0, far, rtol=1e-3)
        return float(place(far))


class Bound:
    """The bound that an E-step builds at `anchor`: Q, raised to touch the log-likelihood there."""

    def __init__(self, cut: Slice, y: Array, anchor: float) -> None:
        self.anchor, model = anchor, cut.at(anchor)
        self._data = (y, *em.e_step(model, y))
        self._touch, self._base = model.loglik(y), em.expected_loglik(model, *self._data)
        self.top = float(best_along(model, cut.name, *self._data))
        # Q is a parabola in each parameter, but for a term n log δ. So three values give it all.
        rest = (len(y) - 1) * np.log(cut.x) if cut.name == "delta" else np.zeros(_POINTS)
        known = [0, _POINTS // 2, _POINTS - 1]
        heights = [self(cut.at(cut.x[place])) - rest[place] for place in known]
        self.curve = np.polyval(np.polyfit(known, heights, 2), np.arange(_POINTS)) + rest

    def __call__(self, model: NIGAR) -> float:
        return self._touch + (em.expected_loglik(model, *self._data) - self._base)


def _following(taken: int) -> str:
    """The step that comes after this many. At the start, the bound already touches."""
    return "e_step" if taken % 2 else "m_step"


class LowerBound(Explorer):
    _question = "Why can EM never lower the likelihood?"
    _description = (
        "The log-likelihood along one parameter, a lower bound that touches it, and the shaded "
        "gap between them; beside it, the heights of both after every E-step and M-step."
    )

    def __init__(self, result: FitResult) -> None:
        self.result = result
        row = {
            "e_step": controls.button("E: lift the bound", main=True),
            "m_step": controls.button("M: climb it", main=True),
            "reset": controls.button("Reset"),
            "slice": controls.menu("Slice along", [(SYMBOLS[name], name) for name in _SLICES]),
            "start": controls.slider("Start (%)", 92, 2, 98, step=1),
        }
        self._cut = Slice(result, _SLICES[0])
        self._restart(row["start"].value)
        self._step("m_step")  # open with a gap to look at, and the E button to press next
        self._shown = self._bound, self._value
        super().__init__(row)

    @property
    def model(self) -> NIGAR:
        return self._cut.at(self._value)

    def _restart(self, percent: float) -> None:
        self._value = float(np.interp(percent, [0, 100], self._cut.x[[0, -1]]))
        self._bound = Bound(self._cut, self.result.y, self._value)
        self._old: list[Bound] = []
        self._heights = [self._bound(self.model)]  # of the bound, after each step
        self._trail = [(self._value, self._heights[0])]
        self._message = "An E-step has built the bound at the start, where it touches."

    def _step(self, name: str) -> bool:
        """Take an E-step or an M-step, unless it was the last one taken."""
        touching = len(self._heights) % 2 == 1
        if touching == (name == "e_step"):
            self._message = (
                "The bound already touches here, so another E-step changes nothing."
                if touching
                else "This is already the top of the bound."
            )
            return False
        if touching:
            self._value = self._bound.top
            self._trail.append((self._value, self._cut.loglik(self._value)))
            self._message = (
                "M climbed the bound. The log-likelihood lies above it, so rose at least as much. "
                "A KL gap has opened."
            )
        else:
            self._old = [*self._old[-5:], self._bound]
            self._bound = Bound(self._cut, self.result.y, self._value)
            self._message = (
                "E lifted the bound until it touches, closing the KL gap. The log-likelihood has "
                "not moved."
            )
        self._heights.append(self._bound(self.model))
        return True

    def _changed(self, name: str) -> None:
        self._halt()
        anchor, value = self._bound.anchor, self._value
        if name == "slice":
            self._cut = Slice(self.result, self.controls["slice"].value)
        if name not in ("e_step", "m_step"):
            self._restart(self.controls["start"].value)
        elif self._step(name) and not self._reduced_motion:
            self._glide(anchor, value)
            return
        self._shown = self._bound, self._value

    def _tour(self) -> Tour:
        first = len(self._heights) - 1  # steps since the start

        def go(position: int) -> None:
            if len(self._heights) == first + position:  # one step away, so it can be watched
                self._changed(_following(first + position - 1))
                return
            self._halt()
            self._restart(self.controls["start"].value)
            for taken in range(first + position):
                self._step(_following(taken))
            self._shown = self._bound, self._value

        names = ["E-step" if (first + taken) % 2 else "M-step" for taken in range(10)]
        return Tour(["start", *names], go, [0, 1, 2, 3, 4, 10])

    def _glide(self, anchor: float, value: float) -> None:
        """Move there smoothly. Every bound on the way is a true one, built at a point between."""
        shares = list(np.sin(np.linspace(np.pi / 2, 0, _FRAMES + 1)[:-1]) ** 2)

        def tick() -> bool:
            share, bound = shares.pop(), self._bound
            if shares and anchor != bound.anchor:
                bound = Bound(self._cut, self.result.y, anchor + share * (bound.anchor - anchor))
            self._shown = bound, value + share * (self._value - value) if shares else self._value
            return bool(shares)

        tick()
        self._animate(tick, _INTERVAL, transition=True)

    def _draw(self, canvas: Canvas) -> Readout:
        cut, (bound, value) = self._cut, self._shown
        llf, under = cut.loglik(value), bound(cut.at(value))
        hill, stairs = canvas.panels(1.9, 1)
        symbol = SYMBOLS[cut.name]
        depth = max(self.result.llf - cut.llfs.min(), 1e-3)
        y = (self.result.llf - 1.05 * depth, self.result.llf + 0.1 * depth)
        title = f"Along {symbol}, with the rest held at the maximum"
        hill.frame(title, symbol, "log-likelihood", (cut.x[0], cut.x[-1]), y)
        hill.fill(cut.x, bound.curve, cut.llfs, style.BOUND, "KL gap", alpha=0.2)
        if self._old:
            hill.lines(cut.x, [old.curve for old in self._old], style.BOUND, lw=1, alpha=0.6)
        hill.line(cut.x, cut.llfs, style.NIG, "log-likelihood", lw=3)
        hill.line(cut.x, bound.curve, style.BOUND, "lower bound", lw=3, ls="--")
        hill.dots(cut.peak, self.result.llf, style.TRUTH, marker="*", ms=14, tip="maximum")
        arrived = value == self._value
        visited = np.array(self._trail if arrived else self._trail[:-1])
        hill.dots(visited[:, 0], visited[:, 1], style.NIG, ms=7)
        hill.line([value, value], [y[0], under], style.DATA, lw=1.2, ls=":")
        hill.line([value, value], [under, llf], style.TRUTH, lw=2.5)
        if llf - under > 0.12 * depth:
            side = "left" if value < cut.x[_POINTS // 8] else "right"
            hill.text(value, (llf + under) / 2, "    KL gap    ", style.TRUTH, ha=side, fontsize=14)
        hill.point(value, under, style.BOUND, ms=13)
        hill.handle("the point on the likelihood", value, llf, style.NIG, self._start_at, "x")
        self._stairs(stairs, y, arrived and bound is self._bound)

        numbers = {"iteration": len(self._trail) - 1, symbol: value, "log-likelihood": llf}
        numbers |= {"bound": under, "KL gap": max(llf - under, 0.0)}
        numbers["below the maximum by"] = max(self.result.llf - llf, 0.0)
        prompt = "Press M." if len(self._heights) % 2 else "Press E."
        return Readout(numbers, self._message, prompt=prompt, spare=("below the maximum by",))

    def _start_at(self, value: float, _: float) -> dict[str, float]:
        return {"start": np.interp(value, self._cut.x[[0, -1]], [0, 100])}

    def _stairs(self, panel: Panel, y: Limits, arrived: bool) -> None:
        """Both heights after every step, on the same scale as the hill."""
        steps = np.arange(len(self._heights) - (not arrived))
        first = max(0, 4 * ((len(self._heights) - 5) // 4))
        ticks = {float(step): "EM"[step % 2] for step in range(first, first + 9)}
        panel.frame("Step by step", "step", "log-likelihood", (first - 0.5, first + 8.5), y, ticks)
        llfs = [self._trail[(step + 1) // 2][1] for step in steps]
        panel.hline(self.result.llf, style.TRUTH, "maximum")
        panel.line(steps, self._heights[: len(steps)], style.BOUND, ls="--", marker="o", ms=8)
        panel.line(steps, llfs, style.NIG, marker="o", ms=6)
        drawing.explain_boundary(panel, self.result)
