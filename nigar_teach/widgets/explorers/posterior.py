"""The E-step: what does one residual say about its hidden variance?"""

from functools import partial

import numpy as np

from nigar_teach.core.distribution import NIG
from nigar_teach.core.posterior import posterior_moments, posterior_pdf
from nigar_teach.plots import style
from nigar_teach.widgets import defaults, drawing
from nigar_teach.widgets.live import controls
from nigar_teach.widgets.live.readout import Readout, written
from nigar_teach.widgets.live.scales import padded, round_step
from nigar_teach.widgets.live.scene import Canvas
from nigar_teach.widgets.live.tour import Tour, sweep
from nigar_teach.widgets.noise_sliders import NoiseExplorer


def posterior(noise: NIG | None = None) -> "Posterior":
    """Drag one residual, and see the posterior of G and the E-step's s and w follow it.

    The sliders open at `noise`, and ``.model`` is the `NIG` that they now describe.

    Examples
    --------
    >>> explorer = posterior()
    >>> explorer.controls["residual"].value = 8
    >>> round(explorer.numbers["w = E[1/G | ε]"], 2)
    0.15
    """
    return Posterior(defaults.noise_or_default(noise))


class Posterior(NoiseExplorer):
    _question = "The E-step: what does one residual say about its hidden variance G?"
    _description = (
        "One residual under the NIG density, the prior and posterior densities of G with the "
        "posterior mean s, and the weight w as a function of the residual."
    )

    def __init__(self, noise: NIG) -> None:
        centre = noise.mu if abs(noise.mu - noise.mean()) < 2 * noise.std() else noise.mean()
        reach = 4 * round_step(3 * noise.std())
        residual = controls.slider("Residual ε", centre + reach / 2, centre - reach, centre + reach)
        super().__init__(noise, {"residual": residual})

    def _tour(self) -> Tour:
        slider, put = self.controls["residual"], partial(self._set, "residual")
        values = np.linspace(slider.min, slider.max, 41).tolist()
        stops = (slider.max, self.model.mu, slider.min)
        return sweep("Residual ε", slider.value, values, stops, put, written)

    def _draw(self, canvas: Canvas) -> Readout:
        noise, slider = self.model, self.controls["residual"]
        eps, law = slider.value, noise.mixing
        s, w = map(float, posterior_moments(noise, eps))
        seen, hidden, weight = canvas.panels(0.9, 1.2, 1)

        x = padded([slider.min, slider.max], 0.05)
        points = drawing.grid(noise, x)
        density = noise.pdf(points)
        y = seen.steady("y", 0, max(density.max(), 0.2 / noise.std()))
        seen.frame("You see ε", "residual ε", "density", x, (-0.04 * y[1], y[1]))
        seen.line(points, density, style.NIG, "NIG")
        seen.vline(eps, style.DATA, ls=":")
        height = float(noise.pdf(eps))
        seen.handle("the residual", eps, height, style.TRUTH, _residual, "x", label="your ε")

        all_s, all_w = posterior_moments(noise, points)
        across = hidden.steady("x", 0, 1.1 * max(all_s.max(), law.mean()))
        g = drawing.variance_grid(across[1])
        prior, after = law.pdf(g), posterior_pdf(noise, eps, g)
        y = hidden.steady("y", 0, max(min(prior.max(), 5 * after.max()), after.max()))
        hidden.frame("You infer G", "hidden variance G", "density", across, y)
        hidden.line(g, prior, style.DATA, "prior", ls="--", lw=2)
        hidden.fill(g, 0, after, style.LATENT)
        hidden.line(g, after, style.LATENT, "posterior")
        hidden.vline(s, style.TRUTH, "mean s", ls="-")

        most = float(posterior_moments(noise, noise.mu)[1])
        y = weight.steady("y", 0, most)
        weight.frame("So ε gets a weight", "residual ε", "w = E[1/G | ε]", x, (-0.04 * y[1], y[1]))
        weight.hline(1 / noise.var(), style.GAUSSIAN, "Gaussian", lw=2.4)
        weight.line(points, all_w, style.LATENT, "NIG's w")
        weight.handle("its weight", eps, w, style.TRUTH, _residual, "x")

        numbers = {"ε": eps, "prior E[G]": law.mean(), "s = E[G | ε]": s, "w = E[1/G | ε]": w}
        cause = (
            "A residual this far from μ probably came with a large variance, so it is trusted less."
            if s > law.mean()
            else "A residual this near μ probably came with a small variance, so it is trusted."
        )
        message = f"{cause} In the M-step it gets {w / most:.0%} of the weight of one at μ."
        return Readout(numbers, message + self._sliders.remark)


def _residual(x: float, _: float) -> dict[str, float]:
    return {"residual": x}
