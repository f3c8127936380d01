"""Two kinds of day: which bell is responsible for which values?"""

from typing import Any

import numpy as np

from nigar_teach.core import two_gaussians as em
from nigar_teach.core.arguments import Array
from nigar_teach.core.series import as_sample
from nigar_teach.data import datasets, transform
from nigar_teach.plots import style
from nigar_teach.widgets import drawing
from nigar_teach.widgets.live import controls
from nigar_teach.widgets.live.explorer import Explorer
from nigar_teach.widgets.live.panel import Panel
from nigar_teach.widgets.live.readout import Readout, written
from nigar_teach.widgets.live.scene import Canvas
from nigar_teach.widgets.live.tour import Tour

_KEYS = ("p", "mu0", "sd0", "mu1", "sd1")


def two_gaussians(y: Any = None) -> "TwoGaussians":
    """Drag two Gaussians over the values y, watch their responsibilities, and let EM take over.

    By default y is the S&P 500's daily change in percent. ``.model`` is the tuple
    (p, mu0, sd0, mu1, sd1) on show, and ``.responsibilities`` is the second bell's, for each value.

    Examples
    --------
    >>> explorer = two_gaussians()
    >>> for _ in range(3):
    ...     explorer.controls["step_100"].click()
    >>> round(explorer.model[0], 3)
    0.276
    """
    y = as_sample(100 * transform(datasets.sp500(), "returns") if y is None else y, 10)
    if np.ptp(y) == 0:
        raise ValueError("All the values of y are equal, so there is no mixture to fit.")
    return TwoGaussians(y)


class TwoGaussians(Explorer):
    _question = "Two kinds of day: which is responsible for which changes?"
    _description = (
        "A histogram of the data under a calm bell, a nervous bell and their sum, and the nervous "
        "bell's responsibility as a function of the value."
    )

    def __init__(self, y: Array) -> None:
        self.y, mean, sd = y, float(y.mean()), float(y.std())
        self.model = self._start = (0.5, mean - 0.7 * sd, 0.6 * sd, mean + sd, 1.3 * sd)
        self._x = (mean - 4.5 * sd, mean + 4.5 * sd)
        self._bars = drawing.histogram(y, self._x, int(np.clip(len(y) ** 0.5, 12, 70)))
        self._gain: float | None = None  # of the last press of a button
        self._collapsed = False
        self._sides = [-1, 1]  # of each bell, on which its second handle is
        p, mu0, sd0, mu1, sd1 = self.model
        bells = {
            "mu0": controls.slider("Calm μ", mu0, *self._x),
            "sd0": controls.log_slider("Calm σ", sd0, sd / 20, 4 * sd),
            "mu1": controls.slider("Nervous μ", mu1, *self._x),
            "sd1": controls.log_slider("Nervous σ", sd1, sd / 20, 4 * sd),
        }
        steps = {
            "step": controls.button("Step", main=True),
            "step_100": controls.button("100 steps"),
            "reset": controls.button("Reset"),
            "p": controls.slider("Nervous share", p, 0.01, 0.99, 0.01),
        }
        super().__init__(steps, bells)

    @property
    def responsibilities(self) -> Array:
        """For each value, the probability that it came from the nervous bell."""
        return em.e_step(self.model, self.y)

    def _changed(self, name: str) -> None:
        self._gain, self._collapsed = None, False
        if name in _KEYS:
            values = dict(zip(_KEYS, self.model, strict=True)) | {name: self.controls[name].value}
            self.model = tuple(values.values())  # type: ignore[assignment]
            return
        if name == "reset":
            self.model = self._start
        else:
            self._climb(1 if name == "step" else 100)
        self._follow()

    def _follow(self) -> None:
        for key, value in zip(_KEYS, self.model, strict=True):
            self.controls[key].hold(value)  # EM may go beyond its ends

    def _tour(self) -> Tour:
        rounds = (0, 1, 2, 3, 5, 10, 20, 30, 50, 100, 300)
        states = [(self.model, self._gain, self._collapsed)]

        def go(position: int) -> None:
            for more in np.diff(rounds)[len(states) - 1 : position]:
                self.model = states[-1][0]
                self._climb(more)
                states.append((self.model, self._gain, self._collapsed))
            self.model, self._gain, self._collapsed = states[position]
            self._follow()

        return Tour([f"round {count}" for count in rounds], go, [0, 1, 2, 5, 7, 10])

    def _climb(self, rounds: int) -> None:
        before = em.loglik(self.model, self.y)
        for _ in range(rounds):
            following = em.m_step(self.y, self.responsibilities)
            if em.is_collapsed(following, self.y):
                self._collapsed = True
                break
            self.model = following
        self._gain = em.loglik(self.model, self.y) - before

    def _draw(self, canvas: Canvas) -> Readout:
        bells, blame = canvas.panels(1.5, 1)
        p, mu0, sd0, mu1, sd1 = self.model
        near = np.linspace(-4, 4, 61)
        x = np.r_[np.linspace(*self._x, 161), mu0 + sd0 * near, mu1 + sd1 * near]
        x = np.unique(x.clip(*self._x))
        calm, nervous = np.exp(em.log_joint(self.model, x))

        top = 1.35 * self._bars[1].max()
        bells.frame("Each bell's area is its share", "value", "density", self._x, (0, top))
        bells.bars(*self._bars, style.DATA_FILL, "data")
        bells.line(x, calm, style.GAUSSIAN, "calm")
        bells.line(x, nervous, style.LATENT, "nervous")
        bells.line(x, calm + nervous, style.TRUTH, "their sum", ls="--", lw=1.5)
        self._handles(bells, 0, "calm", style.GAUSSIAN)
        self._handles(bells, 1, "nervous", style.LATENT)

        tau = em.e_step(self.model, x)
        blame.frame("Who is responsible?", "value", "responsibility", self._x, (0, 1))
        blame.fill(x, tau, 1, style.GAUSSIAN, "calm", alpha=0.3)
        blame.fill(x, 0, tau, style.LATENT, "nervous, τ", alpha=0.4)
        blame.line(x, tau, style.LATENT)

        numbers = {"log-likelihood": em.loglik(self.model, self.y), "nervous share p": p}
        numbers["average τ"] = float(self.responsibilities.mean())
        if self._collapsed:
            message = (
                "EM stopped: one bell has lost all its values, or is shrinking onto a single one, "
                "where the likelihood has no top."
            )
            return Readout(numbers, message, warning=True, prompt="Widen it, or press Reset.")
        if self._gain is None:
            prompt = "Move them to raise the log-likelihood. Step does one round of EM from there."
            return Readout(numbers, "These bells are a guess.", prompt=prompt)
        message = (
            f"EM gained {written(max(self._gain, 0.0))}. Each bell moved to the mean and spread of "
            "the values that it was responsible for."
        )
        return Readout(numbers, message)

    def _handles(self, panel: Panel, bell: int, name: str, color: str) -> None:
        """One on its top, and one a standard deviation out: leftwards for the calm bell."""
        mean, sd = self.model[1 + 2 * bell], self.model[2 + 2 * bell]
        side = 2 * bell - 1
        if not self._x[0] < mean + side * sd < self._x[1]:
            side = -side  # that one is off the picture
        side = self._sides[bell] = self._sides[bell] if panel.held else side
        x = np.array([mean, mean + side * sd])
        heights = np.exp(em.log_joint(self.model, x))[bell]
        top, flank = np.minimum(heights, np.array([0.96, 0.8]) * panel.y[1])

        def move(at: float, _: float) -> dict[str, float]:
            return {f"mu{bell}": at}

        def widen(at: float, _: float) -> dict[str, float]:
            return {f"sd{bell}": max(side * (at - mean), 10 ** self.controls[f"sd{bell}"].min)}

        panel.handle(f"the {name} bell's top", x[0], top, color, move, "x", knob=True)
        look: dict[str, Any] = {"marker": "D", "ms": 9, "knob": True}
        panel.handle(f"the {name} bell's side", x[1], flank, color, widen, "x", **look)
