"""The figures of `forecast` for one split of a series, worked out quickly enough to drag it."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import chdtrc, ndtri, xlogy

from nigar_teach.core.arguments import Array
from nigar_teach.core.results import FitResult


class SameDraws(np.random.Generator):
    """The default random numbers of a forecast, kept: drawing them is most of its cost."""

    def __init__(self) -> None:
        super().__init__(np.random.PCG64(0))
        self._kept: list[Array] = []
        self._used = 0

    def rewound(self) -> "SameDraws":
        self._used = 0
        return self

    def standard_normal(self, size: Any = None, *_: Any, **__: Any) -> Any:
        return self._next(super().standard_normal, size)

    def random(self, size: Any = None, *_: Any, **__: Any) -> Any:
        return self._next(super().random, size)

    def _next(self, draw: Callable[[Any], Any], size: Any) -> Array:
        if self._used == len(self._kept):
            self._kept.append(draw(size))
        self._used += 1
        return self._kept[self._used - 1]


class Fans:
    """Both models' forecasts from the end of a fit. `warning` says why not to rely on the NIG's."""

    def __init__(self, result: FitResult, steps: int, draws: SameDraws) -> None:
        with warnings.catch_warnings(action="ignore"):  # it is shown in the figure instead
            own = result.forecast(steps, rng=draws.rewound())
        self.steps, self.warning, own.warning = steps, getattr(own, "warning", ""), ""
        self._both = own, result.gaussian.forecast(steps)
        self._edges: dict[tuple[int, float], Array] = {}

    def edge(self, model: int, p: float) -> Array:
        """A quantile of the NIG's (0) or the Gaussian's (1) forecast, from 0 steps ahead."""
        if (model, p) not in self._edges:
            ahead = self._both[model]
            self._edges[model, p] = np.append(ahead.last, ahead.quantile(p).to_numpy())
        return self._edges[model, p]


class Breaches:
    """The test of a fit's one-step floors on the rest of y. Each pair is (NIG, Gaussian)."""

    def __init__(self, result: FitResult, y: Array, level: float) -> None:
        first, p = len(result.y), 1 - level
        self.floors = one_step_floors(result, y[first - 1 : -1], p).T
        self.breached = self.floors > y[first:]
        self.counts, self.steps = self.breached.sum(axis=1), len(y) - first
        self.expected = self.steps * p
        self.pvalues = kupiec(self.counts, self.steps, p)[1]


def one_step_floors(result: FitResult, previous: Array, p: float) -> Array:
    """After each previous value, the NIG's and the Gaussian's p-quantile of the next one."""
    model, rival = result.model, result.gaussian
    nig = model.rho * previous + model.noise.ppf(p)
    gaussian = rival.rho * previous + rival.intercept + rival.sigma * ndtri(p)
    return np.column_stack([nig, gaussian])


def kupiec(hits: Any, n: int, p: float) -> tuple[Any, Any]:
    """The likelihood ratio for `hits` breaches in n steps at a rate of p, and its p-value."""
    ratio = 2 * (xlogy(hits, hits / (n * p)) + xlogy(n - hits, (n - hits) / (n * (1 - p))))
    ratio = np.maximum(ratio, 0)
    return ratio, chdtrc(1, ratio)
