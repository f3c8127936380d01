"""What do α, β, μ and δ do to the shape of the NIG?"""

from functools import partial

import numpy as np
from scipy.special import ndtr

from nigar_teach.core.distribution import NIG
from nigar_teach.plots import style
from nigar_teach.widgets import defaults, drawing
from nigar_teach.widgets.live.panel import Panel
from nigar_teach.widgets.live.readout import Readout
from nigar_teach.widgets.live.scales import log_ticks
from nigar_teach.widgets.live.scene import Canvas
from nigar_teach.widgets.live.tour import Tour, sweep
from nigar_teach.widgets.noise_sliders import NoiseExplorer, NoiseSliders


def nig_shape(noise: NIG | None = None) -> "NigShape":
    """Drag α, β, μ and δ, and compare the NIG with the Gaussian of equal mean and variance.

    The sliders open at `noise`, and ``.model`` is the `NIG` that they now describe.

    Examples
    --------
    >>> explorer = nig_shape(NIG(2, 1, 0, 1))
    >>> explorer.controls["delta"].value = 3
    >>> explorer.model
    NIG(alpha=2.0, beta=1.0, mu=0.0, delta=3.0)
    """
    return NigShape(defaults.noise_or_default(noise))


class NigShape(NoiseExplorer):
    _question = "What do α, β, μ and δ do to the shape?"
    _description = (
        "The NIG density against the Gaussian of equal variance, the same on a log scale, "
        "and the NIG's place in the shape triangle."
    )

    def _tour(self) -> Tour:
        low, high = self._sliders.free_alphas()
        values = np.geomspace(low, high, 40).tolist()
        stops = np.geomspace(low, high, 4).tolist()
        put = partial(self._set, "alpha")
        return sweep("α", self.model.alpha, values, [*stops[2:], low], put, "{:.3g}".format)

    def _draw(self, canvas: Canvas) -> Readout:
        noise = self.model
        mean, sd = noise.mean(), noise.std()
        plain, logged, triangle = canvas.panels(1, 1, 0.95)

        x = plain.steady("x", *drawing.bulk(noise, 3.2))
        peak = noise.pdf(drawing.grid(noise, x)).max()
        plain.frame("Density", "ε", "density", x, plain.steady("y", 0, peak))
        drawing.densities(plain, noise, mean, sd)

        x, top = logged.steady("x", *drawing.bulk(noise, 6)), np.ceil(np.log10(peak) + 0.1)
        y = (top - 6, top)
        logged.frame("The tails, on a log scale", "ε", "density", x, y, None, log_ticks(y))
        drawing.densities(logged, noise, mean, sd, log=True)
        _triangle(triangle, self._sliders)

        low, high = drawing.bulk(noise, 4)
        far = float(noise.cdf(low) + noise.sf(high))
        numbers = {"mean": mean, "sd": sd, "skewness": noise.skew()}
        numbers |= {"excess kurtosis": noise.kurtosis(), "P(beyond 4 sd)": far}
        message = (
            f"A value more than 4 sd from the mean comes once in {1 / far:,.0f} draws. "
            f"The Gaussian with the same mean and sd gives one in {0.5 / ndtr(-4):,.0f}."
        )
        return Readout(numbers, message + self._sliders.remark, spare=("P(beyond 4 sd)",))


def _triangle(panel: Panel, sliders: NoiseSliders) -> None:
    """Barndorff-Nielsen's shape triangle: its coordinates ignore location and scale."""
    noise = sliders.noise
    xi = (1 + noise.delta * noise.gamma) ** -0.5
    labels = "asymmetry χ = ξβ/α", "steepness ξ = 1/√(1+δγ)"
    panel.frame("Shape triangle", *labels, (-1.1, 1.1), (-0.07, 1.2))
    panel.fill([-1, 0, 1], [1, 0, 1], 1, style.NIG, alpha=0.07)
    panel.line([0, -1, 1, 0], [0, 1, 1, 0], style.DATA, lw=1.5)
    panel.line([0, 0], [0, 1], style.DATA, "symmetric", lw=1, ls=":")
    panel.text(0, 1.01, "Cauchy", style.DATA, ha="center", va="bottom")
    panel.text(0.13, 0.02, "Gaussian", style.TRUTH)
    panel.point(0, 0, style.GAUSSIAN, marker="s")
    chi = xi * noise.beta / noise.alpha
    panel.handle("the dot in the triangle", chi, xi, style.NIG, sliders.shaped, label="this NIG")
