"""Sliders for α, β, μ and δ that cannot be set to an invalid distribution."""

import math
from typing import Any

from nigar_teach.core.distribution import NIG
from nigar_teach.widgets.live import controls
from nigar_teach.widgets.live.explorer import Explorer

_MOST_SKEW = 0.95  # of |β|/α


class NoiseSliders:
    """Ranges suit the scale of the noise given. α and β push each other to keep |β| < α."""

    def __init__(self, noise: NIG) -> None:
        self.noise = noise
        self.remark = ""
        self._skew = max(_MOST_SKEW, abs(noise.beta) / noise.alpha)
        unit = 10.0 ** round(math.log10(noise.std()))
        centre = round(noise.mu / (5 * unit)) * 5 * unit
        reach = max(3 / unit, 1.5 * abs(noise.beta))
        self.controls = {
            "alpha": controls.log_slider("α", noise.alpha, 0.1 / unit, max(10 / unit, 2 * reach)),
            "beta": controls.slider("β", noise.beta, -reach, reach),
            "mu": controls.slider("μ", noise.mu, centre - 5 * unit, centre + 5 * unit),
            "delta": controls.log_slider("δ", noise.delta, 0.1 * unit, 10 * unit),
        }
        digits = 2 + math.ceil(-math.log10(1 - self._skew))
        if digits > 4:  # so that |β| never reads as α
            decimals = max(0, digits - 1 - math.floor(self.controls["alpha"].min))
            self.controls["alpha"].readout_format = f".{digits}~g"
            self.controls["beta"].readout_format = f".{min(decimals, 20)}~f"

    def changed(self, name: str) -> None:
        """Take in a move of any of the explorer's controls."""
        self.remark = ""
        if name not in self.controls:
            return
        alpha, beta = self.controls["alpha"], self.controls["beta"]
        if abs(beta.value) > self._skew * alpha.value * (1 + 1e-14):
            if name == "beta":
                alpha.value = abs(beta.value) / self._skew
            else:
                beta.value = math.copysign(self._skew * alpha.value, beta.value)
            self.remark = f" An NIG needs |β| < α, so {'α' if name == 'beta' else 'β'} moved too."
        self.noise = NIG(*(slider.value for slider in self.controls.values()))

    def free_alphas(self) -> tuple[float, float]:
        """The range over which α can move without pushing β."""
        alphas = self.controls["alpha"]
        return max(10**alphas.min, abs(self.noise.beta) / self._skew), 10**alphas.max

    def shaped(self, chi: float, xi: float) -> dict[str, float]:
        """Values for a place in the shape triangle, keeping the mean and, if they can, the sd."""
        alphas, betas, _, deltas = self.controls.values()
        xi = min(max(xi, 0.1), 0.99)
        lean = min(max(chi / xi, -self._skew), self._skew)  # β/α
        upright = math.sqrt(1 - lean**2)  # γ/α
        product = (xi**-2 - 1) / upright  # αδ
        least = max(10**alphas.min, product / 10**deltas.max)
        most = min(10**alphas.max, product / 10**deltas.min, betas.max / max(abs(lean), 1e-9))
        alpha = min(max(math.sqrt(product / upright**3) / self.noise.std(), least), most)
        delta = min(max(product / alpha, 10**deltas.min), 10**deltas.max)
        mu = self.noise.mean() - delta * lean / upright
        return {"alpha": alpha, "beta": lean * alpha, "mu": mu, "delta": delta}


class NoiseExplorer(Explorer):
    """An explorer of one NIG, with its sliders below any other rows of controls."""

    def __init__(self, noise: NIG, *rows: dict[str, Any]) -> None:
        self._sliders = NoiseSliders(noise)
        super().__init__(*rows, self._sliders.controls)

    @property
    def model(self) -> NIG:
        return self._sliders.noise

    def _changed(self, name: str) -> None:
        self._sliders.changed(name)
