"""Which starts Newton's method climbs from, since the likelihood may have several maxima.

In simulations from many kinds of noise, a second start helped a series of 45 values or more only if
the first fit was very skewed or hardly told from the edge, the residuals were flat or had several
peaks, or the robust start was nearly as likely. The thresholds leave a margin around those cases.
A series of any length gets further starts if it has `outliers`.
"""

import numpy as np

from nigar_teach.core.model import NIGAR
from nigar_teach.core.solver import near_edge
from nigar_teach.core.solver.newton import SHORT
from nigar_teach.core.solver.outliers import Outliers
from nigar_teach.core.solver.search import NOTICEABLE, Run, Search
from nigar_teach.core.solver.start import (
    moment_start,
    one_sided_start,
    outlier_start,
    robust_start,
    shape,
    skewed_starts,
)

_TINY = 45  # below this length every start is tried
_SKEWED, _HEAVY = 1.4, 8.0  # the skewness and excess kurtosis of the fitted noise
_FLAT = -0.8  # the excess kurtosis of the residuals
_CLEAR = 0.6  # the distance from the edge, in its own standard errors
_RIVAL = 4.5  # in log-likelihood
_APART = 4  # standard errors of ρ; a nearer slope gains too little to pay for several outliers


def best_run(search: Search) -> Run:
    y, rho = search.y, search.rho
    first = moment_start(y, rho)
    if len(y) > SHORT:
        wild = first.noise.kurtosis() > len(y) / 5  # a few values rule the moments
        runs = [search.newton(start) for start in ([robust_start(y, rho)] if wild else [])]
        runs.append(search.newton(first))
    else:
        runs = [search.newton(first)]
        runs += [search.newton(start) for start in _further_starts(search, first, runs[0])]
    if outlier_starts := _outlier_starts(search, runs[0]):
        runs += [search.newton(start) for start in outlier_starts]
        if len(y) < _TINY:  # one long tail may suit so few values better than two
            runs.append(search.newton(one_sided_start(y, _highest(runs).models[-1])))
    return _highest(runs)


def _highest(runs: list[Run]) -> Run:
    runs = [run for run in runs if run.ending != "repeat"]
    top = max(run.llfs[-1] for run in runs)  # the first that is as high, lest rounding choose
    return next(run for run in runs if run.llfs[-1] >= top - 1e-4)


def higher_run(run: Run, search: Search) -> Run | None:
    """The run that `best_run` finds, if it ends higher than the peak that `run` has climbed."""
    if run.boundary == "spike":  # nothing is higher than a likelihood without bound
        return None
    best = best_run(Search(search.y, search.rho))
    peak = run.llfs[-1]
    if run.ending != "rule" or not search.is_strict:  # it may have stopped on the way up
        peak = Search(search.y, search.rho).newton(run.models[-1]).llfs[-1]
    return best if best.llfs[-1] > peak + NOTICEABLE else None


def _outlier_starts(search: Search, run: Run) -> list[NIGAR]:
    """One along the ordinary points of the lag plot, and one through each weighty outlier."""
    outliers = Outliers.of(search.y)
    if outliers is None:
        return []
    if search.rho is not None:
        return [outlier_start(search.y, search.rho)] if outliers.weighty() else []
    slopes = [outliers.slope_through(place) for place in outliers.weighty()]
    if slopes or outliers.errors_from(run.models[-1].rho) > _APART:
        slopes.insert(0, outliers.slope_without())
    return [outlier_start(search.y, slope) for slope in slopes]


def _further_starts(search: Search, first: NIGAR, run: Run) -> list[NIGAR]:
    y, fitted = search.y, run.models[-1]
    robust = robust_start(y, search.rho)
    plain = (
        len(y) >= _TINY
        and search.summits
        and abs(fitted.noise.skew()) < _SKEWED
        and fitted.noise.kurtosis() < _HEAVY
        and shape(first.residuals(y))[3] > _FLAT
        and (run.boundary or _is_clear_of_edge(search, fitted))
    )
    if not plain:
        return [robust, *skewed_starts(first)]
    return [robust] if robust.loglik(y) > run.llfs[-1] - _RIVAL else []


def _is_clear_of_edge(search: Search, model: NIGAR) -> bool:
    free = slice(int(search.rho is not None), 5)
    curvature = near_edge.derivatives(model, search.y)[2][free, free]
    try:
        precision = np.linalg.cholesky(curvature)[-1, -1]  # one over the standard error of k
    except np.linalg.LinAlgError:
        return False
    return bool(near_edge.distance(model.noise) * precision > _CLEAR)
