"""Run EM with the library's steps or a student's own, and say what went wrong if anything did."""

import inspect
import math
import time
import warnings
from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from nigar_teach.core import em
from nigar_teach.core.arguments import Array
from nigar_teach.core.model import NIGAR
from nigar_teach.core.solver.stopping import loglik_change, params_change
from nigar_teach.widgets.live.readout import Progress

Step = Callable[..., Any]

_MOST = 1000  # iterations
_SECONDS = 5.0  # of waiting for slow steps or a very long series
_TOL = 1e-5


class StepError(ValueError):
    """A student's step did not give what the next one needs."""


@dataclass
class Run:
    """The iterates, the start first, up to where both of the paper's criteria have been met."""

    models: list[NIGAR]
    llfs: list[float]
    stops: dict[str, int] = field(default_factory=dict)  # where each criterion was first met
    fall: int | None = None  # the first iteration to lower the likelihood
    weights: list[Array] = field(default_factory=list)  # each E-step's w, at `sample`
    fault: str = ""  # why a student's steps could not go on

    def end(self, criterion: str) -> int:
        last = self.stops.get(criterion, len(self.models) - 1)
        return max(last, self.fall or 0)


def is_own(step: Step | None) -> bool:
    """Whether a step is the student's. `recall` gives the library's if they have written none."""
    return step is not None and step not in (em.e_step, em.m_step)


def sample(values: Array) -> Array:
    """As many of the residuals, or of their weights, as a picture can show."""
    return values[:: 1 + len(values) // 500]


def run(
    y: Array,
    start: NIGAR,
    rho: float | None,
    e_step: Step | None = None,
    m_step: Step | None = None,
) -> Generator[Progress, None, Run]:
    """EM from `start`, with ρ held if it is given. A step left out is the library's."""
    model = start if rho is None else NIGAR(rho, start.noise)
    done, spent = Run([model], [model.loglik(y)]), 0.0
    while len(done.stops) < 2 and len(done.models) <= _MOST and spent < _SECONDS:
        iteration = len(done.models)
        yield math.log(iteration, _MOST), f"Running EM: iteration {iteration:,}"
        began = time.monotonic()
        try:
            with np.errstate(all="ignore"):
                s, w = _expectations(e_step, model, y) if e_step else em.e_step(model, y)
                new = _maximum(m_step, y, s, w, rho) if m_step else em.m_step(y, s, w, rho)
                llf = new.loglik(y)
            if not math.isfinite(llf):
                raise ValueError("the new model gives the data no likelihood at all.")
        except ValueError as error:  # from the library's steps alone: the edge, in rounding
            if e_step or m_step:
                done.fault = f"At iteration {iteration}, {error}"
            break
        spent += time.monotonic() - began
        if done.fall is None and llf < done.llfs[-1] - 1e-8 * (len(y) + abs(llf)):
            done.fall = iteration
        changes = {"loglik": loglik_change(done.llfs[-1], llf), "params": params_change(model, new)}
        done.stops = {name: iteration for name in changes if changes[name] < _TOL} | done.stops
        done.models.append(model := new)
        done.llfs.append(llf)
        done.weights.append(sample(w).copy())
        if done.fall and iteration >= 2 * done.fall + 3:  # further on, it would dwarf the fall
            break
    return done


def _call(name: str, step: Step, *arguments: Any, **options: Any) -> Any:
    copies = [a.copy() if isinstance(a, np.ndarray) else a for a in arguments]  # it may write
    try:
        with warnings.catch_warnings(action="ignore"):
            answer = step(*copies, **options)
    except NotImplementedError:
        answer = None
    except Exception as error:
        raise StepError(
            f"your {name} raised {type(error).__name__}: {error}".rstrip(".") + "."
        ) from error
    parts = answer if isinstance(answer, tuple) else (answer,)
    if any(part is None or part is ... for part in parts):
        raise StepError(f"your {name} returned nothing: it is not written yet.")
    return answer


def _expectations(step: Step, model: NIGAR, y: Array) -> tuple[Array, Array]:
    answer = _call("e_step", step, model, y)
    try:
        s, w = (np.asarray(part, dtype=float) for part in answer)
    except (TypeError, ValueError):
        raise StepError("your e_step did not return two arrays, s and w.") from None
    if not s.shape == w.shape == (len(y) - 1,):
        raise StepError(
            f"your e_step returned shapes {s.shape} and {w.shape}, for {len(y) - 1} residuals."
        )
    if not all(np.all((part > 0) & np.isfinite(part)) for part in (s, w)):
        raise StepError("your e_step returned an s or w that is not a positive, finite number.")
    return s, w


def _maximum(step: Step, y: Array, s: Array, w: Array, rho: float | None) -> NIGAR:
    if rho is not None and not _takes_rho(step):
        raise StepError("your m_step has no rho argument, which the two-stage estimator needs.")
    model = _call("m_step", step, y, s, w, **({} if rho is None else {"rho": rho}))
    if not isinstance(model, NIGAR):
        raise StepError(f"your m_step returned a {type(model).__name__}, not an nt.NIGAR.")
    return model


def _takes_rho(step: Step) -> bool:
    try:
        inspect.signature(step).bind_partial(rho=0.0)
    except (TypeError, ValueError):
        return False
    return True
