"""Newton's method on the log-likelihood, safeguarded by EM so that it never falls."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np
from scipy.linalg import lapack  # NumPy's wrappers cost more than the work, on five unknowns

from nigar_teach.core.arguments import Array
from nigar_teach.core.em import e_step, m_step
from nigar_teach.core.model import NIGAR
from nigar_teach.core.solver import information, near_edge

_BLOCK = 8192  # residuals handled at once: keeps the work in cache and the memory flat
SHORT = 120  # up to this length, several local maxima are common enough to look for
_LONGEST_STEP = 2.0  # in a logarithm
_SCALE_UNSETTLED = 0.1  # a step in log σ
_SHORTENINGS = 14
_FLATTEST = 1e-10  # of the eigenvalues of a curvature whose diagonal is one
_CAP, _CAP_ERROR = 0.5, 0.3  # a depth in log-likelihood, and a share of it
_IDENTITY = np.eye(5)


class Point:
    """A model with its log-likelihood, gradient and curvature: one Bessel pass over y."""

    def __init__(self, model: NIGAR, y: Array, hold_rho: bool) -> None:
        self.model, self.y, self.hold_rho = model, y, hold_rho
        noise = model.noise
        distance = near_edge.distance(noise)
        # A short series' starts are meant to part ways, so they keep to Louis's shorter strides.
        self.is_near_edge = noise.alpha * noise.delta > 2 and (
            distance < near_edge.WIDTH or len(y) > SHORT
        )
        # as near to the Gaussian or inverse Gaussian limit as a model can usefully be
        self.at_edge = self.is_near_edge and distance < 2 * near_edge.closest_distance(noise)
        self.chart = near_edge if self.is_near_edge else information
        llf, gradient, curvature = self.chart.derivatives(model, y[: _BLOCK + 1])
        for i in range(_BLOCK, len(y) - 1, _BLOCK):
            more = self.chart.derivatives(model, y[i : i + _BLOCK + 1])
            llf, gradient, curvature = llf + more[0], gradient + more[1], curvature + more[2]
        if not math.isfinite(llf + (gradient + curvature).sum()):
            raise ValueError("The likelihood cannot be computed at this model.")
        self.llf: float = llf
        self.gradient: Array = gradient
        self.curvature: Array = curvature

    @cached_property
    def theta(self) -> Array:
        return self.chart.coordinates(self.model)

    @property
    def remaining(self) -> float:
        """What a full step is predicted to gain. It does not depend on the data's unit."""
        return float((self.gradient - self._concave.dot(self.step) / 2).dot(self.step))

    @cached_property
    def _concave(self) -> Array:
        """The curvature with each eigenvalue made positive, so that every step leads uphill."""
        matrix = self.curvature
        held = [0] * self.hold_rho + [4] * self._pinned
        if held:
            matrix = matrix.copy()
            for i in held:
                matrix[i] = matrix[:, i] = _IDENTITY[i]
        if not lapack.dpotrf(matrix)[1]:  # it has a Cholesky factor, so they are positive already
            return matrix
        scale = np.sqrt(np.abs(matrix.diagonal())) + 1e-150
        scales = scale * scale[:, None]
        values, vectors, _ = lapack.dsyev(matrix / scales)
        return (vectors * np.maximum(np.abs(values), _FLATTEST)) @ vectors.T * scales

    @property
    def _pinned(self) -> bool:
        return bool(self.at_edge and self.gradient[4] <= 0)

    @cached_property
    def step(self) -> Array:
        """To the top of the quadratic model, or to the best point on the edge if that is nearer."""
        matrix, gradient = self._concave, self.gradient.copy()
        if self.hold_rho:
            gradient[0] = 0
        if self._pinned:
            gradient[4] = 0
        step = _solve(matrix, gradient)
        if self.hold_rho:
            step[0] = 0  # exactly
        if self.is_near_edge:
            room = min(near_edge.closest_distance(self.model.noise) - self.theta[4], 0)
            if abs(step[3]) > _SCALE_UNSETTLED:  # too early to tell whether the edge is the answer
                room /= 2
            if step[4] < room:
                step[4] = room
                step[:4] = _solve(matrix[:4, :4], gradient[:4] - matrix[:4, 4] * room)
        return step

    def is_below(self, summit: "Point") -> bool:
        """Whether this point is on the summit's own cap, where the likelihood is all but quadratic.

        Its height and its curvature must both be what the summit's curvature predicts.
        """
        drop = summit.llf - self.llf
        if not 0 <= drop < _CAP or self.is_near_edge != summit.is_near_edge:
            return False
        apart = self.theta - summit.theta
        if self.is_near_edge and not summit.at_edge and abs(apart[4]) > summit.theta[4] / 4:
            return False  # a cap this near the edge can be flat enough to hide another maximum
        slope = summit.gradient @ apart
        return all(
            abs(apart @ curvature @ apart / 2 - slope - drop) < _CAP_ERROR * drop
            for curvature in (summit.curvature, self.curvature)
        )

    def moved(self, fraction: float) -> "Point | None":
        """The point this far along the step, if it is a valid model and no worse."""
        with suppress(ValueError):
            theta = self.theta + fraction * self.step
            return self._if_better(information.as_model(self.chart.natural(theta)))
        return None

    def em_update(self) -> "Point | None":
        with suppress(ValueError):
            rho = self.model.rho if self.hold_rho else None
            return self._if_better(m_step(self.y, *e_step(self.model, self.y), rho))
        return None

    def _if_better(self, model: NIGAR) -> "Point | None":
        point = Point(representable(model), self.y, self.hold_rho)
        return point if point.llf > self.llf else None


def _solve(matrix: Array, right: Array) -> Array:
    return lapack.dgesv(matrix, right)[2]


def representable(model: NIGAR) -> NIGAR:
    """The model, or a ValueError if α − |β| is all but lost to rounding."""
    if model.noise.gamma < 1e-7 * model.noise.alpha:
        raise ValueError("|beta| is within rounding of alpha.")
    return model


def climb(point: Point) -> Iterator[tuple[Point, int]]:
    """Ever better points, each with the passes it cost, until rounding allows no gain."""
    while True:
        logs = point.step[3:4] if point.is_near_edge else point.step[3:]
        fraction = _LONGEST_STEP / max(_LONGEST_STEP, *map(abs, logs.tolist()))
        better, passes = point.moved(fraction), 1
        if better is None:  # too bold: take an EM step or a shorter step, whichever gains more
            while better is None and passes <= _SHORTENINGS:
                better, passes = point.moved(fraction / 3**passes), passes + 1
            found = [p for p in (better, point.em_update()) if p is not None]
            if not found:
                return
            better, passes = max(found, key=lambda p: p.llf), passes + 2
        point = better
        yield point, passes
