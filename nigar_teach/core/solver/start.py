"""Starting values for a fit."""

import numpy as np
from numpy.typing import ArrayLike

from nigar_teach.core.arguments import Array
from nigar_teach.core.distribution import NIG
from nigar_teach.core.model import NIGAR
from nigar_teach.core.series import as_series
from nigar_teach.core.slopes import least_squares_rho


def moment_start(y: ArrayLike, rho: float | None = None) -> NIGAR:
    """Least squares for ρ, and the NIG with the residuals' first four moments.

    An NIG needs excess kurtosis above 5/3 of the squared skewness. A sample with less is given
    enough to put the start well inside the parameter space.
    """
    y = as_series(y)
    rho = least_squares_rho(y) if rho is None else rho
    mean, sd, skew, kurtosis = shape(y[1:] - rho * y[:-1])
    surplus = max(kurtosis - 5 / 3 * skew**2, 0.3, 0.1 * kurtosis)
    return NIGAR(rho, NIG.from_gamma(*from_shape(mean, sd, skew / 3, surplus / 3)))


def shape(eps: Array) -> tuple[float, float, float, float]:
    """Mean, standard deviation, skewness and excess kurtosis."""
    n = len(eps)
    mean = float(eps.sum()) / n
    t = eps - mean
    sd = float(np.sqrt(t @ t / n))
    t /= sd
    squares = t * t
    return mean, sd, float(squares @ t) / n, float(squares @ squares) / n - 3


def robust_start(y: Array, rho: float | None) -> NIGAR:
    """A heavy-tailed start from medians and quartiles, which a few wild values cannot move."""
    x, later = y[:-1], y[1:]
    if rho is None:
        order = np.argsort(x, kind="stable")
        low, high = order[: len(x) // 2], order[-(len(x) // 2) :]
        apart = x[high] > x[low]
        rho = _quartiles((later[high] - later[low])[apart] / (x[high] - x[low])[apart])[1]
    eps = later - rho * x
    lower, median, upper = _quartiles(eps)
    width = (upper - lower) / 2 or eps.std()
    return NIGAR(rho, NIG(0.1 / width, 0.0, median, width))


def outlier_start(y: Array, rho: float) -> NIGAR:
    """As `robust_start`, with each tail just long enough to reach its farthest residual."""
    noise, eps = robust_start(y, rho).noise, y[1:] - rho * y[:-1]
    reach = np.abs([eps.min() - noise.mu, eps.max() - noise.mu]) / noise.delta
    left, right = 1 / (noise.delta * np.clip(reach, 1, 1e12))  # α + β and α − β
    return NIGAR(rho, NIG((left + right) / 2, (left - right) / 2, noise.mu, noise.delta))


def one_sided_start(y: Array, model: NIGAR) -> NIGAR:
    """The model's ρ, with a noise close to the shifted inverse Gaussian of its residuals."""
    side = 1.0 if model.noise.beta > 0 else -1.0
    eps = side * model.residuals(y)
    above = eps - eps.min()
    above += np.median(above[above > 0]) / 2
    mean = float(above.mean())
    p = (mean * float(np.mean(1 / above)) - 1) ** 0.5  # the fitted inverse Gaussian's sd / mean
    noise = from_shape(side * float(eps.mean()), mean * p, side * p, 0.01 + 1e-7 * p * p)
    return NIGAR(model.rho, NIG.from_gamma(*noise))


def _quartiles(values: Array) -> list[float]:
    """As `np.quantile` gives them, without its overhead."""
    last = len(values) - 1
    places = [last / 4, last / 2, 3 * last / 4]
    return np.interp(places, np.arange(last + 1), np.sort(values)).tolist()


def skewed_starts(model: NIGAR) -> list[NIGAR]:
    """The model's ρ, mean and variance with a strong skew to each side."""
    mean, sd = model.noise.mean(), model.noise.std()
    return [NIGAR(model.rho, NIG.from_gamma(*from_shape(mean, sd, p, 0.03))) for p in (-0.6, 0.6)]


def from_shape(mean: float, sd: float, p: float, k: float) -> tuple[float, float, float, float]:
    """(γ, β, μ, δ) of the NIG with skewness 3p and excess kurtosis 15p² + 3k."""
    zeta = 1 / (p * p + k)
    return 1 / (sd * k**0.5), p / (sd * k), mean - sd * zeta * p, sd * zeta * k**0.5
