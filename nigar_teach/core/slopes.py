"""The two estimates of ρ that need no model of the noise."""

import numpy as np
from numpy.typing import ArrayLike

from nigar_teach.core.arguments import Array
from nigar_teach.core.series import as_series


def lag1_autocorrelation(y: ArrayLike) -> float:
    """The two-stage estimate of ρ (Yule–Walker). It cannot exceed 1."""
    y = as_series(y)
    centred = y - y.mean()
    centred /= np.abs(centred).max()
    return float(centred[1:] @ centred[:-1] / (centred @ centred))


def least_squares_rho(y: Array) -> float:
    """The slope of y_t on y_{t−1}, with an intercept."""
    return least_squares_slope(y[:-1], y[1:])


def least_squares_slope(x: Array, later: Array) -> float:
    x, later = x - x.mean(), later - later.mean()
    unit = x / np.abs(x).max()
    return float(unit @ later / (unit @ x))
