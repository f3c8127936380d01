"""Which starts Newton's method climbs from, since the likelihood may have several maxima.

In simulations from many kinds of noise, a second start helped a series of 45 values or more only if
the first fit was very skewed or hardly told from the edge, the residuals were flat or had several
peaks, or the robust start was nearly as likely. The thresholds leave a margin around those cases.
"""

import numpy as np

from nigar_teach.core.model import NIGAR
from nigar_teach.core.solver import near_edge
from nigar_teach.core.solver.newton import SHORT
from nigar_teach.core.solver.search import Run, Search
from nigar_teach.core.solver.start import moment_start, robust_start, shape, skewed_starts

_TINY = 45  # below this length every start is tried
_SKEWED, _HEAVY = 1.4, 8.0  # the skewness and excess kurtosis of the fitted noise
_FLAT = -0.8  # the excess kurtosis of the residuals
_CLEAR = 0.6  # the distance from the edge, in its own standard errors
_RIVAL = 4.5  # in log-likelihood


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
    runs = [run for run in runs if run.ending != "repeat"]
    top = max(run.llfs[-1] for run in runs)  # the first that is as high, lest rounding choose
    return next(run for run in runs if run.llfs[-1] >= top - 1e-4)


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
