"""How does EM get from a guess to the maximum, and how fast?"""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from nigar_teach.core.distribution import NIG
from nigar_teach.core.fitting import fit
from nigar_teach.core.model import NIGAR, require_model
from nigar_teach.core.results import FitResult
from nigar_teach.core.series import index_of
from nigar_teach.core.slopes import lag1_autocorrelation
from nigar_teach.core.solver.start import moment_start
from nigar_teach.widgets import defaults, em_runs, parameters
from nigar_teach.widgets.em_panels import Course, Race
from nigar_teach.widgets.em_runs import Step
from nigar_teach.widgets.live import controls
from nigar_teach.widgets.live.explorer import Explorer
from nigar_teach.widgets.live.readout import Progress, Readout, written
from nigar_teach.widgets.live.scene import Canvas
from nigar_teach.widgets.live.tour import Tour

_CRITERIA = {"loglik": "1: log-likelihood", "params": "2: parameters"}
_DRAGGED = "Dragged"
_WEIGHED = (
    "The E-step gives each residual a weight w: the further out, the less it counts. The model "
    "has not moved."
)


def em_stepper(
    y: Any = None,
    *,
    e_step: Step | None = None,
    m_step: Step | None = None,
    start: NIGAR | None = None,
) -> "EMStepper":
    """Step through EM on y, by default 500 simulated values.

    ``.model`` is the iterate on show, and ``.result`` the library's own EM fit with the start,
    estimator and criterion chosen.

    Parameters
    ----------
    e_step, m_step : your own ``e_step(model, y)`` and ``m_step(y, s, w)``, in place of the
        library's. The explorer marks the first iteration at which they lower the likelihood.
    start : a model to add to the choice of starts, and to open with.

    Examples
    --------
    >>> explorer = em_stepper()
    >>> explorer.controls["step"].click()
    >>> explorer.numbers["iteration"]
    1
    """
    steps = {"e_step": e_step, "m_step": m_step}
    for name, step in steps.items():
        if step is not None and not callable(step):
            raise ValueError(f"{name} must be a function: pass {name}={name}, without calling it.")
    if start is not None:
        require_model("start", start)
    return EMStepper(defaults.fitted(y, 500), y, steps, start)


class EMStepper(Explorer):
    _question = "How does EM get from a guess to the maximum?"
    _description = (
        "The NIG density at one iteration of EM over a histogram of the residuals, the "
        "log-likelihood by iteration, and the paths of the five parameters."
    )

    def __init__(
        self, best: FitResult, y: Any, steps: dict[str, Step | None], start: NIGAR | None
    ) -> None:
        index, name = index_of(y), getattr(y, "name", None)  # so that `.result` keeps the dates
        self._data = best.y if index is None else pd.Series(best.y, index, name=name)
        self._best, self._given = {"joint": best}, any(steps.values())
        self._steps = {name: step for name, step in steps.items() if em_runs.is_own(step)}
        self._rho = lag1_autocorrelation(best.y)
        self._starts = ({"Yours": start} if start else {}) | {
            "Rough guess": defaults.rough_guess(best),
            "The paper's": NIGAR(self._rho, NIG.from_gamma(0.01, 0.01, 0.01, 0.01)),
            "Moments": moment_start(best.y),
        }
        transport = {
            "step": controls.button("Step", main=True),
            "play": controls.button("Play"),
            "reset": controls.button("Reset"),
            "iteration": controls.count("Iteration", 0, 0, 1),
        }
        choices = {
            "start": controls.menu("Start", list(self._starts)),
            "estimator": controls.menu("Estimator", ["joint", "two-stage"]),
            "criterion": controls.menu("Criterion", [(v, k) for k, v in _CRITERIA.items()]),
            "view": controls.menu("View", ["The fit", "The race"]),
        }
        choices["criterion"].value = "params"
        self.controls = transport | choices
        self._race: Race | None = None
        self._weighed = False  # a tour has stopped between an E-step and its M-step
        for _ in self._run():
            pass
        super().__init__(transport, choices)

    @property
    def model(self) -> NIGAR:
        self._settle()
        return self._course.run.models[self.controls["iteration"].value]

    @property
    def result(self) -> FitResult:
        estimator, stop, start = (
            self.controls[k].value for k in ("estimator", "criterion", "start")
        )
        return fit(self._data, estimator, "em", stop, start=self._starts[start], warn=False)

    def _run(self) -> Iterator[Progress]:
        yield 0, "Running EM"
        y, estimator = self._best["joint"].y, self.controls["estimator"].value
        if estimator not in self._best:
            self._best[estimator] = fit(y, estimator, warn=False)
        start = self._starts[self.controls["start"].value]
        rho = None if estimator == "joint" else self._rho
        library, own = (yield from em_runs.run(y, start, rho)), None
        if self._steps:
            own = yield from em_runs.run(y, start, rho, **self._steps)
        self._stand_in = ""
        if own and own.fault and len(own.models) == 1:
            self._stand_in, own = own.fault, None
        course = Course(own or library, self._best[estimator], library if own else None)
        race = None
        if self._race and self.controls["view"].value == "The race":
            yield 0.9, "Running SQUAREM and Newton"
            dragged = self.controls["start"].value == _DRAGGED
            same = dragged and self._race.course.best is course.best
            race = Race(course, self._race if same else None)
        self._course, self._race = course, race
        self._fit_slider()

    def _start_at(self, x: float, y: float) -> dict[str, str]:
        assert self._race is not None
        self._starts[_DRAGGED] = self._race.model_at(x, y)
        if _DRAGGED not in self.controls["start"].options:
            self.controls["start"].options = list(self._starts)
        return {"start": _DRAGGED}

    def _fit_slider(self) -> None:
        self.controls["iteration"].max = self._course.run.end(self.controls["criterion"].value)

    def _changed(self, name: str) -> None:
        slider, playing = self.controls["iteration"], self._clock and self._clock.running
        self._weighed = False
        if name not in ("start", "estimator"):
            self._finish()
        if name == "view":
            return
        self._halt()
        self.controls["play"].description = "Play"
        if name == "step":
            slider.value += 1
        elif name == "criterion":
            self._fit_slider()
        elif name == "play" and not playing:
            if slider.value == slider.max:
                slider.value = 0
            self.controls["play"].description = "Pause"
            self._animate(self._tick, 0.15)
        elif name in ("reset", "start", "estimator"):
            slider.value, self._course.seen = 0, self._course.run.fall or 0
            if name != "reset":
                self._work(self._run())

    def _tour(self) -> Tour:
        """Three iterations by halves, where the view shows them, then ever longer strides."""
        slider, seen = self.controls["iteration"], self._course.seen
        k, halves = slider.value, 3 * (self.controls["view"].value == "The fit")
        states = {(k, False): "start"}
        for done in range(k, min(k + halves, slider.max)):
            states |= {(done, True): "E-step", (done + 1, False): "M-step"}
        while (k := max(states)[0]) < slider.max:
            k = min(k + 1 + k // 3, slider.max)
            states[k, False] = f"iteration {k:,}"

        def go(position: int) -> None:
            k, weighed = list(states)[position]
            self._set("iteration", k)
            self._weighed = weighed and k < slider.max
            self._course.seen = min(seen, len(self._course.llfs) - 1)

        last = len(states) - 1
        stops = [*range(min(5, last)), last] if halves else [i * last // 5 for i in range(6)]
        return Tour(list(states.values()), go, sorted(set(stops)))

    def _tick(self) -> bool:
        slider = self.controls["iteration"]
        slider.value += 1 + slider.value // 8  # an even pace along the log scale
        if slider.value == slider.max:
            self.controls["play"].description = "Play"
        return bool(slider.value < slider.max)

    def _draw(self, canvas: Canvas) -> Readout:
        course, k = self._course, self.controls["iteration"].value
        course.seen = max(course.seen, k)
        ahead: set[str] = set()
        numbers = {"iteration": k, "log-likelihood": course.llfs[k]}
        if self.controls["view"].value == "The fit":
            density, likelihood, paths = canvas.panels(1, 1.15, 0.9, spare=2)
            course.density(density, k, self._weighed)
            title = "The library's EM, not yours" if self._stand_in else "Log-likelihood"
            course.likelihood(likelihood, k, title)
            course.paths(paths, k)
            numbers |= parameters.by_symbol(self.model)
        else:
            self._race = self._race or Race(course)
            ground, gaps = canvas.panels(1, 1)
            start = self._starts[self.controls["start"].value]
            self._race.contours(ground, k, start.noise, self._start_at)
            self._race.gaps(gaps, k)
            passes = self._race.passes()
            numbers |= passes
            if course.seen < self.controls["iteration"].max:
                ahead = {name for name, needed in passes.items() if not needed <= course.seen}
        trouble = self._trouble()
        message = trouble or (_WEIGHED if self._weighed else self._progress(k))
        spare = ("β", "μ") if "β" in numbers else ("log-likelihood",)
        return Readout(numbers, message, bool(trouble), frozenset(ahead), spare=spare)

    def _trouble(self) -> str:
        course, run = self._course, self._course.run
        if self._stand_in:
            return f"{self._stand_in} The figure shows the library's steps in the meantime."
        if course.library and run.fall:
            drop = written(run.llfs[run.fall - 1] - run.llfs[run.fall])
            return (
                f"Your steps first lower the log-likelihood at iteration {run.fall}, by {drop}. "
                f"True EM never does, so one of them has a mistake. {run.fault}"
            )
        if run.fault:
            return run.fault
        if course.library:
            for k, (own, right) in enumerate(zip(run.llfs, course.library.llfs, strict=False)):
                if abs(own - right) > 1e-6 * (course.best.nobs + abs(right)):
                    return (
                        "Your steps never lower the log-likelihood, but they are not EM's: at "
                        f"iteration {k} they reach {written(own)}, and EM {written(right)}."
                    )
        return "" if course.best.converged else course.best.message

    def _progress(self, k: int) -> str:
        course = self._course

        def short(iteration: int) -> str:
            gap = course.best.llf - course.llfs[iteration]
            return f"{gap:,.{2 if gap > 1 else 3}f}" if gap >= 0.001 else "under 0.001"

        said = [f"Now {short(k)} below the maximum."]
        stops, last = course.stops(), len(course.llfs) - 1
        for number in (1, 2):
            if stop := stops.get(number):
                said.append(f"Criterion {number} stops at iteration {stop}, {short(stop)} short.")
            elif course.seen == last:
                said.append(f"Criterion {number} is not met in {last:,} iterations.")
        return f"{self._whose()} {' '.join(said)}".strip()

    def _whose(self) -> str:
        """For steps that are right: which of them are the student's."""
        if len(self._steps) == 2:
            return "Your steps match the library's."
        if self._steps:
            (own,) = self._steps
            return f"Your {own} matches the library's. The other step is not yours."
        return "These are the library's steps, not yours." if self._given else ""
