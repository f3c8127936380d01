"""What does a NIGAR(1) series look like, beside a Gaussian one?"""

from functools import partial

import numpy as np
from scipy.special import ndtr

from nigar_teach.core.arguments import Array
from nigar_teach.core.model import NIGAR
from nigar_teach.plots import style
from nigar_teach.widgets import defaults, drawing
from nigar_teach.widgets.live import controls
from nigar_teach.widgets.live.explorer import Explorer
from nigar_teach.widgets.live.panel import Panel
from nigar_teach.widgets.live.readout import Readout
from nigar_teach.widgets.live.scales import minus
from nigar_teach.widgets.live.scene import Canvas
from nigar_teach.widgets.live.tour import Tour, sweep
from nigar_teach.widgets.noise_sliders import NoiseSliders

_LONGEST = 1000
_LAGS = np.arange(16)
_MOST_RHO = 1.02


def simulation(model: NIGAR | None = None) -> "Simulation":
    """Drag ρ, n and the noise, and watch a path deform beside its Gaussian twin.

    The sliders open at `model`. ``.model`` is the `NIGAR` on show and ``.y`` its path.

    Examples
    --------
    >>> explorer = simulation()
    >>> explorer.controls["n"].value = 500
    >>> explorer.y.shape
    (500,)
    """
    model = defaults.model_or(NIGAR(0.7, defaults.NOISE), model)
    if abs(model.rho) > 1.1:
        raise ValueError(f"With rho={model.rho:g} the path explodes. Keep |rho| at most 1.1.")
    return Simulation(model)


class Simulation(Explorer):
    _question = "What does an AR(1) with NIG noise look like?"
    _description = (
        "A simulated NIGAR path with its theoretical mean and band, a Gaussian path from the "
        "same random numbers, and the autocorrelations of both."
    )

    def __init__(self, model: NIGAR) -> None:
        self._sliders = NoiseSliders(model.noise)
        self._rng = np.random.default_rng(3)
        self._z = self._rng.standard_normal(_LONGEST)
        self._eps: Array = np.empty(0)
        row = {
            "rho": controls.slider("ρ", model.rho, -_MOST_RHO, _MOST_RHO, step=0.01),
            "n": controls.count("n", 200, 20, _LONGEST, step=10),
            "new": controls.button("New random numbers", main=True),
        }
        super().__init__(row, self._sliders.controls)

    @property
    def model(self) -> NIGAR:
        return NIGAR(self.controls["rho"].value, self._sliders.noise)

    @property
    def y(self) -> Array:
        """The path on show. Each innovation is a fixed quantile of the noise, so none jumps."""
        n = self.controls["n"].value
        if len(self._eps) < n:
            self._eps = self._sliders.noise.ppf(ndtr(self._z[:n]))
        return self.model.path(self._eps[:n])

    def _changed(self, name: str) -> None:
        self._sliders.changed(name)
        if name == "new":
            self._z = self._rng.standard_normal(_LONGEST)
        if name not in ("rho", "n"):
            self._eps = np.empty(0)

    def _tour(self) -> Tour:
        values, put = (np.arange(-18, 21) / 20).tolist(), partial(self._set, "rho")
        stops = (0.95, 1, 0, -0.8)
        return sweep("ρ", self.model.rho, values, stops, put, lambda rho: minus(f"{rho:.2f}"))

    def _draw(self, canvas: Canvas) -> Readout:
        model, y = self.model, self.y
        t = np.arange(len(y))
        twin = model.path(model.noise.mean() + model.noise.std() * self._z[: len(y)])
        mean, sd = model.mean(t), np.sqrt(model.var(t))
        own, rival, memory = canvas.panels(1.1, 1.1, 0.9)

        everything = np.r_[y, twin, mean - 2 * sd, mean + 2 * sd]
        length = next(most for most in (50, 100, 200, 300, 500, 750, _LONGEST) if most >= len(y))
        limits = (0, length), own.steady("y", everything.min(), everything.max())
        for panel, title, path, color in (
            (own, "NIG noise", y, style.NIG),
            (rival, "Its Gaussian twin", twin, style.GAUSSIAN),
        ):
            panel.frame(title, "time t", "y", *limits)
            panel.fill(t, mean - 2 * sd, mean + 2 * sd, style.DATA, "± 2 sd", alpha=0.2)
            panel.line(t, mean, style.TRUTH, "mean", lw=1.2, ls="--")
            panel.line(t, path, color, lw=1.5)
        _memory(memory, model.rho, y, twin)

        numbers = {
            "E[last y]": mean[-1],
            "sd of last y": sd[-1],
            "lag-1 ACF": drawing.acf(y, _LAGS)[1],
        }
        for name, path in (("NIG", y), ("Gaussian", twin)):
            numbers[f"{name} beyond 3 sd"] = int(np.sum(np.abs(path - mean) > 3 * sd))
        message = (
            "The twin's shocks are Gaussian, with the same mean and variance as the NIG's."
            if abs(model.rho) < 1
            else "With |ρ| ≥ 1 a shock never dies away: the band keeps widening, and there is no "
            "theoretical ACF."
        )
        return Readout(numbers, message + self._sliders.remark, spare=("E[last y]", "sd of last y"))


def _memory(panel: Panel, rho: float, y: Array, twin: Array) -> None:
    panel.frame("Autocorrelation", "lag j", "ACF", (-0.7, _LAGS[-1] + 0.7), (-1.1, 1.1))
    panel.hline(0, style.DATA, lw=0.8, ls="-")
    if abs(rho) < 1:
        panel.line(_LAGS, rho**_LAGS, style.TRUTH, "ρʲ", lw=1.2, ls="--")
    panel.dots(_LAGS, drawing.acf(twin, _LAGS), style.GAUSSIAN, "twin", marker="s", ms=7)
    panel.dots(_LAGS, drawing.acf(y, _LAGS), style.NIG, "NIG", ms=6)
    panel.handle(
        "ρ, at lag 1", 1, rho, style.TRUTH, lambda _, at: {"rho": at}, "y", ms=9, knob=True
    )
