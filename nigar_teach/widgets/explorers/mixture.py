"""How do Gaussians with random variances add up to the NIG?"""

from functools import partial

import numpy as np

from nigar_teach.core.arguments import Array
from nigar_teach.core.distribution import NIG
from nigar_teach.plots import style
from nigar_teach.widgets import defaults, drawing
from nigar_teach.widgets.live import controls
from nigar_teach.widgets.live.panel import Panel
from nigar_teach.widgets.live.readout import Readout
from nigar_teach.widgets.live.scene import Canvas
from nigar_teach.widgets.live.tour import Tour, sweep
from nigar_teach.widgets.noise_sliders import NoiseExplorer

_MOST = 1000
_CURVES = 40  # of the components; more would be a smear
_LAYERS = 10
_BELL = 1.2 * np.sinh(np.linspace(-2, 2, 45))  # where to draw a Gaussian, in sd from its mean


def mixture(noise: NIG | None = None) -> "Mixture":
    """Draw variances G one by one, and watch their Gaussians pile up into the NIG.

    The sliders open at `noise`. ``.model`` is the `NIG` on show and ``.draws`` the values of G.

    Examples
    --------
    >>> explorer = mixture()
    >>> explorer.controls["draw_10"].click()
    >>> len(explorer.draws)
    15
    """
    return Mixture(defaults.noise_or_default(noise))


class Mixture(NoiseExplorer):
    _question = "How do Gaussians add up to a heavy-tailed density?"
    _description = (
        "Draws of the variance G under its density, the Gaussian that each draw gives, "
        "and those Gaussians stacked under the NIG density."
    )

    def __init__(self, noise: NIG) -> None:
        self._seed = 5
        row = {f"draw_{n}": controls.button(f"Draw {n}", main=n == 1) for n in (1, 10, 100)}
        row["reset"] = controls.button("Start again")
        row["draws"] = controls.count("Draws", 5, 1, _MOST)
        super().__init__(noise, row)

    @property
    def draws(self) -> Array:
        """The values of G so far. The same random numbers serve while a slider moves."""
        return self.model.mixing.rvs(_MOST, self._seed)[: self.controls["draws"].value]

    def _changed(self, name: str) -> None:
        super()._changed(name)
        if name.startswith("draw_"):
            self.controls["draws"].value += int(name.removeprefix("draw_"))
        elif name == "reset":
            self._seed += 1
            self.controls["draws"].value = 1

    def _tour(self) -> Tour:
        counts = (1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500, _MOST)
        present, put = self.controls["draws"].value, partial(self._set, "draws")
        stops = [count for count in (3, 10, 30, 100, _MOST) if count > present]
        return sweep("Draws", present, counts, stops, put, "{:,}".format)

    def _draw(self, canvas: Canvas) -> Readout:
        noise, g = self.model, self.draws
        hidden, each, pile = canvas.panels(1, 1, 1)
        _variances(hidden, noise, g)

        x = pile.steady("x", *drawing.bulk(noise, 3))
        points = drawing.grid(noise, x)
        target = noise.pdf(points)
        ordered = np.sort(g)[::-1, None]  # the widest at the bottom of the pile
        parts = _component(noise, points, ordered)
        stack = np.cumsum(parts, axis=0) / len(g)

        top = pile.steady("y", 0, max(1.15 * target.max(), min(stack[-1].max(), 3 * target.max())))
        each.frame("2. Each gives a Gaussian", "ε", "density", x, (0, 1.6 * top[1]))
        latest = g[-_CURVES:, None]
        own = noise.mu + noise.beta * latest + np.sqrt(latest) * _BELL
        recent = _component(noise, own, latest)
        each.lines(own, recent, style.LATENT, "N(μ + βG, G)", lw=1.2, alpha=0.55)
        each.line(own[-1], recent[-1], style.TRUTH, "newest")

        pile.frame("3. Average them", "ε", "density", x, top)
        layers = stack[np.unique(np.linspace(len(g) - 1, 0, _LAYERS).astype(int))]
        pile.fill(points, 0, stack[-1], style.LATENT, "stacked", alpha=0.4)
        pile.lines(points[::2], layers[:, ::2], style.LATENT, lw=1)
        pile.line(points, target, style.NIG, "NIG")

        gap = float(np.abs(stack[-1] - target).max() / target.max())
        numbers = {"draws": len(g), "newest G": g[-1], "mean of the draws": g.mean()}
        numbers |= {"E[G]": noise.mixing.mean(), "largest gap / peak": gap}
        message = f"So far the pile is within {gap:.0%} of the NIG's height."
        return Readout(numbers, message + self._sliders.remark, spare=("largest gap / peak",))


def _component(noise: NIG, x: Array, g: Array) -> Array:
    return drawing.gaussian_pdf(x, noise.mu + noise.beta * g, np.sqrt(g))


def _variances(panel: Panel, noise: NIG, g: Array) -> None:
    law = noise.mixing
    x = panel.steady("x", 0, law.mean() + 3 * law.var() ** 0.5)
    points = drawing.variance_grid(x[1])
    density = law.pdf(points)
    y = panel.steady("y", 0, density.max())
    panel.frame("1. Draw a variance G", "G", "density", x, y)
    if len(g) >= 30:
        panel.bars(*drawing.histogram(g, x, 30), style.LATENT, alpha=0.3)
    panel.line(points, density, style.LATENT, "IG(γ, δ)")
    panel.dots(g, np.full(len(g), 0.03 * y[1]), style.LATENT, "draws", marker="|", ms=12, mew=1.5)
    mean, height = law.mean(), float(law.pdf(law.mean()))
    panel.line([mean, mean], [0, height], style.LATENT, lw=1.2, ls=":")
    panel.text(mean + 0.07 * x[1], height + 0.05 * y[1], "E[G]", style.LATENT)
    panel.handle(
        "the mean of G", mean, height, style.LATENT, lambda at, _: {"delta": at * noise.gamma}, "x"
    )
    newest = min(g[-1], 0.98 * x[1])  # one off the scale waits at its edge
    panel.point(newest, 0.1 * y[1], style.TRUTH, marker="v" if newest == g[-1] else ">", ms=13)
