"""`fit`: check the request, run the search and report it in the data's unit."""

from collections.abc import Callable
from typing import Any

import numpy as np

from nigar_teach.common import wording
from nigar_teach.core.arguments import ConvergenceWarning, caution, count, finite, one_of, positive
from nigar_teach.core.distribution import NIG
from nigar_teach.core.gaussian import GaussianAR, information_criteria
from nigar_teach.core.model import NIGAR, parameter_values, require_model
from nigar_teach.core.results import FitResult
from nigar_teach.core.series import MIN_FIT_LENGTH, as_sample, as_series, index_of
from nigar_teach.core.slopes import lag1_autocorrelation
from nigar_teach.core.solver.boundary import explanation
from nigar_teach.core.solver.outliers import Outliers
from nigar_teach.core.solver.restarts import best_run, higher_run
from nigar_teach.core.solver.search import GAIN_TOL, MAX_ITER, NOTICEABLE, Run, Search
from nigar_teach.core.solver.standardise import Units
from nigar_teach.core.solver.start import moment_start
from nigar_teach.core.solver.stopping import loglik_change, params_change

_PAPER_TOL = 1e-5
_RULES = {
    None: "the log-likelihood left to gain",
    "loglik": "the relative change of the log-likelihood (criterion 1)",
    "params": "the relative change of the parameters (criterion 2)",
}


def fit(
    y: Any,
    estimator: str = "joint",
    method: str = "newton",
    stop: str | None = None,
    tol: float | None = None,
    start: NIGAR | None = None,
    rho: float | None = None,
    max_iter: int | None = None,
    *,
    warn: bool = True,
) -> FitResult:
    """Fit a NIGAR(1) model by maximum likelihood, given the first value.

    Parameters
    ----------
    y : list, array, Series or one-column DataFrame of 10 to 10,000,000 finite numbers.
        One whose dates are out of order is put in order, with a warning.
    estimator : "joint" fits all five parameters. "two-stage" first fixes ρ at the lag-1
        sample autocorrelation.
    method : "newton" (fast), "em" (the paper's) or "squarem" (accelerated EM). None of them
        ever lowers the likelihood.
    stop : None stops when the log-likelihood left to gain is below `tol`, whatever the data's
        unit. "loglik" and "params" are the paper's criteria 1 and 2, and can stop early.
    tol : 1e-9 by default, or 1e-5 with the paper's criteria.
    start : the first iterate. By default it matches the residuals' moments; Newton also tries
        other starts where there may be several maxima, and keeps the best run. EM and SQUAREM
        keep to one start. If they end on a lower peak than Newton finds, they say so.
    rho : hold ρ at this value. Zero fits an i.i.d. NIG to all values but the first.
    max_iter : 300 for Newton, 2,000 for SQUAREM and 10,000 for EM by default.
    warn : whether a fit that does not converge gives a `ConvergenceWarning`. Either way it
        returns its last model, with ``converged=False`` and the cause in ``message``.

    Examples
    --------
    >>> import nigar_teach as nt
    >>> y = nt.NIGAR(0.5, nt.NIG(2, 1, 0, 1)).simulate(5000, rng=0)
    >>> result = nt.fit(y)
    >>> result.converged, round(result.model.rho, 1)
    (True, 0.5)
    """
    one_of("estimator", estimator, ("joint", "two-stage"))
    one_of("method", method, tuple(MAX_ITER))
    one_of("stop", stop, tuple(_RULES))
    tol = (_PAPER_TOL if stop else GAIN_TOL) if tol is None else positive("tol", tol)
    max_iter = MAX_ITER[method] if max_iter is None else count("max_iter", max_iter)
    if rho is not None and estimator == "two-stage":
        raise ValueError('estimator="two-stage" chooses rho itself. Give it or rho=, not both.')
    if start is not None:
        require_model("start", start)

    values = as_series(y, MIN_FIT_LENGTH).copy()
    units, n = Units.of(values), len(values) - 1
    series = units.standard_series(values)
    held = None if rho is None else finite("rho", rho)
    if estimator == "two-stage":
        held = lag1_autocorrelation(series)
    if start is not None and held is not None:
        start = NIGAR(held, start.noise)

    search = Search(series, held, max_iter, tol, _criterion(stop, units, n))
    with np.errstate(all="ignore"):  # trial steps may overflow; they are then turned down
        run, higher = _climb(search, method, units.standard(start) if start else None)

    models = [units.original(model) for model in run.models]
    models[0] = start or models[0]
    llfs = [units.original_llf(llf, n) for llf in run.llfs]
    if higher:
        message = _lower_peak_message(run, higher)
    elif run.boundary:
        skew = (run.limit or run.models[-1]).noise.skew()
        aic, _ = information_criteria(llfs[-1], 5 if rho is None else 4, n)
        message = explanation(run.boundary, skew, aic, GaussianAR.fit(values, rho).aic)
    else:
        message = _message(run, stop, tol)
    converged = run.ending == "rule" and not higher
    if warn and not converged:
        caution(message, ConvergenceWarning)
    iterates = zip(models, llfs, run.passes, strict=True)
    return FitResult(
        model=models[-1],
        llf=llfs[-1],
        converged=converged,
        message=message,
        boundary=None if higher else run.boundary,
        estimator=estimator,
        method=method,
        rho_held=rho is not None,
        y=values,
        _index=index_of(y),
        _iterates=np.array([(*parameter_values(m), *rest) for m, *rest in iterates]),
        _lower_peak=bool(higher),
    )


def fit_sample(x: Any, warn: bool) -> NIG:
    """`NIG.fit`: with ρ = 0 the first value is not used, so another is put before the sample."""
    values = as_sample(x, MIN_FIT_LENGTH, "x")
    if np.ptp(values) == 0:
        raise ValueError(f"x is constant (every value is {values[0]:g}): there is nothing to fit.")
    result = fit(np.append(values.mean(), values), rho=0, warn=False)
    if warn and not result.converged:
        caution(result.message.replace(" AR(1)", ""), ConvergenceWarning)
    return result.model.noise


def _climb(search: Search, method: str, start: NIGAR | None) -> tuple[Run, Run | None]:
    """The run that was asked for, and a run that ends on a higher peak, if one is found."""
    if method == "newton" and start is None:
        return best_run(search), None
    run = getattr(search, method)(start or moment_start(search.y, search.rho))
    if method == "newton" and not Outliers.of(search.y):
        return run, None  # a start is given to save time, and looking further would cost more
    return run, higher_run(run, search)


def _criterion(stop: str | None, units: Units, n: int) -> Callable[[Run], float] | None:
    """The paper's criteria depend on the data's unit, so they are judged in it."""
    if stop == "loglik":
        return lambda run: loglik_change(*(units.original_llf(llf, n) for llf in run.llfs[-2:]))
    if stop == "params":
        return lambda run: params_change(*map(units.original, run.models[-2:]))
    return None


def _lower_peak_message(run: Run, higher: Run) -> str:
    here, there = (f"rho = {each.models[-1].rho:z.3f}" for each in (run, higher))
    place = "with another noise" if here == there else f"at {there}"
    found = (
        f"is {higher.llfs[-1] - run.llfs[-1]:,.2f} higher {place}. "
        'To get that fit, use method="newton" and give no start.'
    )
    if higher.boundary == "spike":
        found = f"grows without bound {place}, where many residuals are tied."
    stopped = "Stopped by max_iter. " if run.ending == "max_iter" else ""
    return (
        f"{stopped}This is not the best fit: the search climbed a lower peak of the likelihood, to "
        f"{here}. The log-likelihood {found}"
    )


def _message(run: Run, stop: str | None, tol: float) -> str:
    steps = wording.count(len(run.models) - 1, "iteration")
    text = {
        "rule": f"Converged in {steps}: {_RULES[stop]} fell below {tol:g}.",
        "max_iter": f"Stopped by max_iter after {steps}, before converging. Raise max_iter.",
        "stalled": f"Stopped after {steps}: rounding error hides the way up. Try another start.",
    }[run.ending]
    if run.shortfall > NOTICEABLE:
        text += f" The log-likelihood is still {run.shortfall:,.2f} below the maximum."
    return text
