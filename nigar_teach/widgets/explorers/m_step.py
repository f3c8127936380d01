"""The M-step: can you maximise Q by hand?"""

from typing import Any

import numpy as np

from nigar_teach.core import em
from nigar_teach.core.arguments import Array
from nigar_teach.core.model import NIGAR
from nigar_teach.core.results import FitResult
from nigar_teach.plots import style
from nigar_teach.widgets import defaults
from nigar_teach.widgets.live import controls
from nigar_teach.widgets.live.explorer import Explorer
from nigar_teach.widgets.live.panel import Panel
from nigar_teach.widgets.live.readout import Readout, written
from nigar_teach.widgets.live.scales import padded
from nigar_teach.widgets.live.scene import Canvas
from nigar_teach.widgets.live.tour import Tour
from nigar_teach.widgets.parameters import FREE, SYMBOLS, best_along, moved, value_of

_MOST_DOTS = 2000


def m_step(y: Any = None) -> "MStep":
    """Try to maximise Q by hand after one E-step on y, then reveal the closed form.

    By default y is 150 simulated values. ``.model`` is the `NIGAR` on the sliders, and ``.s``
    and ``.w`` come from the E-step, which was done at the model where the sliders open.

    Examples
    --------
    >>> explorer = m_step()
    >>> explorer.controls["reveal"].click()
    >>> round(explorer.numbers["still to gain"], 6)
    0.0
    """
    return MStep(defaults.fitted(y, 150))


class MStep(Explorer):
    _question = "The M-step: can you maximise Q by hand?"
    _description = (
        "A lag plot whose dots are sized by their weights, with the line you chose, "
        "and Q as a function of the slider last moved."
    )

    def __init__(self, fit: FitResult) -> None:
        self.y = fit.y
        self.model = self._start = defaults.rough_guess(fit)
        self.s, self.w = em.e_step(self._start, self.y)
        self._best = em.m_step(self.y, self.s, self.w)
        self._attempt: NIGAR | None = None  # where the sliders were when the answer was revealed
        self._along = "mu"
        sliders = {name: self._slider(name, fit) for name in FREE}
        buttons = {
            "reveal": controls.button("Reveal the closed form", main=True),
            "reset": controls.button("Reset"),
        }
        line, spread = ({name: sliders[name] for name in part} for part in (FREE[:3], FREE[3:]))
        super().__init__(line, spread | buttons)

    def _slider(self, name: str, fit: FitResult) -> Any:
        """Centred on the start, so that its middle does not give the answer away."""
        start, best = value_of(self._start, name), value_of(self._best, name)
        sd = fit.gaussian.sigma
        if name in ("gamma", "delta"):
            return controls.slider(
                SYMBOLS[name], start, min(start, best) / 2, 1.6 * max(start, best)
            )
        least = {"rho": 0.3 * sd / self.y.std(), "mu": sd, "beta": 0.3 / sd}[name]
        reach = max(1.7 * abs(best - start), least)
        return controls.slider(SYMBOLS[name], start, start - reach, start + reach)

    def _q(self, model: NIGAR) -> float:
        return em.expected_loglik(model, self.y, self.s, self.w)

    def _changed(self, name: str) -> None:
        if name in FREE:
            self._along = name
            self.model = moved(self.model, name, self.controls[name].value)
            return
        if name == "reset":
            self._attempt, self.model = None, self._start
        elif self.model != self._best:
            self._attempt, self.model = self.model, self._best
        self._follow()

    def _follow(self) -> None:
        for key in FREE:
            self.controls[key].value = value_of(self.model, key)

    def _tour(self) -> Tour:
        """Each slider in turn goes to its best place, which falls short of the closed form."""
        order = ("mu", "rho", "beta", "delta", "gamma")
        states, model = [(self.model, self._along, self._attempt)], self.model
        for name in order:
            best, slider = best_along(model, name, self.y, self.s, self.w), self.controls[name]
            model = moved(model, name, float(np.clip(best, slider.min, slider.max)))
            states.append((model, name, None))
        states.append((self._best, "mu", model))

        def go(position: int) -> None:
            self.model, self._along, self._attempt = states[position]
            self._follow()

        names = ["start", *(f"best {SYMBOLS[name]}" for name in order), "closed form"]
        return Tour(names, go, [0, 1, 2, 3, 5, 6])

    def _draw(self, canvas: Canvas) -> Readout:
        lag, hill = canvas.panels(1.25, 1)
        self._lag_plot(lag)
        self._hill(hill)
        q, start, top = (self._q(model) for model in (self.model, self._start, self._best))
        numbers = {"Q": q, "gained so far": q - start, "still to gain": max(top - q, 0.0)}
        numbers["log-likelihood gained"] = self.model.loglik(self.y) - self._start.loglik(self.y)
        if self._attempt and self.model == self._best:
            message = (
                "One 3×3 weighted least-squares solve gives ρ, μ and β, and two averages give γ "
                f"and δ. By hand you were {written(top - self._q(self._attempt))} short of this."
            )
            return Readout(numbers, message, spare=("Q",))
        message = "s and w are frozen, so the dots keep their sizes."
        prompt = "Pull the line through the big dots with ρ, μ and β, then move γ and δ."
        return Readout(numbers, message, prompt=prompt, spare=("Q",))

    def _lag_plot(self, panel: Panel) -> None:
        """Given β, maximising Q over ρ and μ is weighted least squares on exactly these dots."""
        some = slice(None, None, 1 + len(self.w) // _MOST_DOTS)
        before, w, model = self.y[:-1][some], self.w[some], self.model
        shear = float(self._best.rho > 0.9)  # prices lie along the diagonal: level it out
        plain = self.y[1:][some] - shear * before
        after, x = plain - model.noise.beta / w, padded(before)
        y = panel.steady("y", min(after.min(), plain.min()), max(after.max(), plain.max()))
        ylabel = "change in y − β/w" if shear else "y − β/w"
        panel.frame("Weighted lag plot: a dot's area is its w", "previous y", ylabel, x, y)
        areas = min(30, 6000 / len(w) + 3) * w / w.max()
        panel.bubbles(before, after, areas, style.LATENT, tip="w", values=w)

        def line(chosen: NIGAR) -> Array:
            return chosen.noise.mu + (chosen.rho - shear) * np.array(x)

        if self._attempt:
            panel.line(x, line(self._attempt), style.DATA, "your attempt", ls="--", lw=2)
        label = "closed form" if self._attempt and model == self._best else "your line"
        slope = "(ρ − 1)" if shear else "ρ"
        panel.line(x, line(model), style.BOUND, f"{label}, μ + {slope} × previous y", lw=3)

        rho, mu, slider = model.rho, model.noise.mu, self.controls["rho"]
        pivot = float(np.average(before, weights=w))
        end = max(before.min(), before.max(), key=lambda at: abs(at - pivot))
        level, tip = (mu + (rho - shear) * at for at in (pivot, end))

        def lift(_: float, height: float) -> dict[str, float]:
            return {"mu": height - (rho - shear) * pivot}

        def tilt(_: float, height: float) -> dict[str, float]:
            new = np.clip(shear + (height - level) / (end - pivot), slider.min, slider.max)
            return {"mu": level - (new - shear) * pivot, "rho": new}

        panel.handle("the line's middle", pivot, level, style.BOUND, lift, "y", knob=True)
        panel.handle("its end", end, tip, style.BOUND, tilt, "y", knob=True)

    def _hill(self, panel: Panel) -> None:
        name, slider = self._along, self.controls[self._along]
        x = np.linspace(slider.min, slider.max, 41)
        q = np.array([self._q(moved(self.model, name, value)) for value in x])
        start, top, here = (self._q(model) for model in (self._start, self._best, self.model))
        y = panel.steady("y", min(here, start) - 0.4 * (top - start), top)
        title = f"Q as {SYMBOLS[name]} moves and the rest stay"
        panel.frame(title, SYMBOLS[name], "Q", padded(x, 0.03), y)
        panel.hline(top, style.TRUTH, "best possible")
        panel.hline(start, style.DATA, "start", ls=":")
        panel.line(x, q, style.BOUND)

        def slide(at: float, _: float) -> dict[str, float]:
            return {name: at}

        panel.handle("your place on Q", slider.value, here, style.BOUND, slide, "x", label="you")
