"""The checks and the care with rounding that `em` needs. None of it changes the mathematics."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from nigar_teach.core.arguments import Array, finite
from nigar_teach.core.series import as_series

Line = tuple[float, float, float]  # ρ, μ and β
LineUpdate = Callable[[Array, Array, Array, float | None], Line]


def checked(y: ArrayLike, s: ArrayLike, w: ArrayLike) -> tuple[Array, Array, Array]:
    """The series and its weights as arrays, or a ValueError if no E-step could have given them."""
    y, s, w = as_series(y), as_series(s, 1, "s"), as_series(w, 1, "w")
    if not len(s) == len(w) == len(y) - 1:
        raise ValueError(
            f"s and w need one value per residual, {len(y) - 1}; they have {len(s)} and {len(w)}."
        )
    if s.min() <= 0 or w.min() <= 0:
        raise ValueError("s and w are means of a variance and its inverse, so must be positive.")
    if s.mean() * w.mean() <= 1:
        raise ValueError("mean(s) * mean(w) must exceed 1, or no delta maximises Q.")
    return y, s, w


def accurate_far_from_zero(update: LineUpdate) -> LineUpdate:
    """Run `update` on the series less its centre, and move μ back afterwards.

    The answer is the same, but for a series near 1e8 the uncentred equations are singular to
    rounding. The centre is the weighted mean, so that an outlier hardly moves it.
    """

    @wraps(update)
    def centred(y: Array, s: Array, w: Array, rho: float | None) -> Line:
        centre = float(w @ y[:-1] / w.sum())
        rho, mu, beta = update(y - centre, s, w, rho)
        return rho, mu + (1 - rho) * centre, beta

    return centred


def solve(rows: Sequence[Any], sums: Sequence[Any], rho: float | None) -> Line:
    """As `np.linalg.solve`, for (ρ, μ, β). A given ρ takes the place of the first equation."""
    matrix, right = np.array(rows), np.array(sums)
    if rho is None:
        rho, mu, beta = _solve_scaled(matrix, right)
    else:
        rho = finite("rho", rho)
        mu, beta = _solve_scaled(matrix[1:, 1:], right[1:] - rho * matrix[1:, 0])
    return rho, mu, beta


def _solve_scaled(matrix: Array, right: Array) -> list[float]:
    """The diagonal is scaled to one, so that the data's unit does not matter."""
    scale = np.sqrt(np.diag(matrix))
    if scale.all():
        scaled = matrix / np.outer(scale, scale)
        if np.linalg.det(scaled) > 0:
            return (np.linalg.solve(scaled, right / scale) / scale).tolist()
    raise ValueError("The M-step has no single answer: y is constant, or s * w is too near 1.")
