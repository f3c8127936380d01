"""The figures of `forecast` for one split of a series, worked out quickly enough to drag it."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from nigar_teach.core.arguments import Array
from nigar_teach.core.backtesting import kupiec, one_step_floors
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
    """Both models' forecasts from the end of a fit.

    Attributes
    ----------
    edges : for the NIG and then the Gaussian, each quantile asked for, from 0 steps ahead.
    warning : why the NIG's forecast should not be relied on, or "".
    """

    def __init__(self, result: FitResult, steps: int, ps: list[float], draws: SameDraws) -> None:
        with warnings.catch_warnings(action="ignore"):  # the figure shows the warning instead
            own = result.forecast(steps, rng=draws.rewound())
        self.steps, self.warning = steps, own.warning
        self.edges = [
            dict(zip(ps, np.insert(ahead._quantiles(ps), 0, ahead.last, axis=1), strict=True))
            for ahead in (own, result.gaussian.forecast(steps))
        ]


class Breaches:
    """The test of a fit's one-step floors on the rest of y. Each pair is (NIG, Gaussian)."""

    def __init__(self, result: FitResult, y: Array, level: float) -> None:
        first, p = len(result.y), 1 - level
        self.floors = one_step_floors(result, y[first - 1 : -1], p).T
        self.breached = self.floors > y[first:]
        self.counts, self.steps = self.breached.sum(axis=1), len(y) - first
        self.expected = self.steps * p
        self.pvalues = kupiec(self.counts, self.steps, p)[1]
