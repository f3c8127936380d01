"""The distribution of the next values of a fitted series. The parameters are taken as known."""

from abc import ABC, abstractmethod

import numpy as np
import pandas as pd
from scipy.special import ndtri

from nigar_teach.core.arguments import (
    Array,
    ConvergenceWarning,
    Seed,
    caution,
    confidence,
    count,
    finite,
    probability,
)
from nigar_teach.core.model import NIGAR, geometric_sum
from nigar_teach.core.summary import html_with_warning, with_warning

_MAX_STEPS = 10_000
_MAX_DRAWS = 50_000_000


class Forecast(ABC):
    """What ``result.forecast(steps)`` returns. Every Series is indexed by the step, from 1.

    Attributes
    ----------
    mean : the expected value at each step, exact.
    last : the last value observed.
    warning : why these figures should not be trusted, or "". Asking for any of them repeats it.
    """

    warning = ""

    def __init__(self, rho: float, noise_mean: float, last: float, steps: int) -> None:
        self.last = last
        self._steps = np.arange(1.0, count("steps", steps, most=_MAX_STEPS) + 1)
        if (2 * steps) * np.log(max(abs(rho), 1)) > 500:
            raise ValueError(f"With rho={rho:g} the forecast overflows. Ask for fewer steps.")
        means = rho**self._steps * last + noise_mean * geometric_sum(rho, self._steps)
        self.mean = self._series(means, "mean")

    @abstractmethod
    def _quantile(self, p: float) -> Array: ...

    @abstractmethod
    def _tail_mean(self, p: float) -> Array: ...

    def _quantiles(self, ps: list[float]) -> Array:
        """A row for each probability."""
        return np.array([self._quantile(p) for p in ps])

    def quantile(self, p: float) -> pd.Series:
        """The value that the series is below with probability p."""
        return self._figure(self._quantile(probability("p", p)), "quantile")

    def interval(self, level: float = 0.95) -> pd.DataFrame:
        """The central band, in columns `lower` and `upper`."""
        tail = (1 - probability("level", level)) / 2
        if level <= 0.1:  # a fan chart has narrow bands, but hardly so narrow
            caution(
                f"level={level:g} asks for a {100 * level:g}% band. For {100 * (1 - level):g}%, "
                f"you probably meant level={1 - level:g}."
            )
        self._warn()
        return self._band(tail)

    def value_at_risk(self, level: float = 0.99, reference: float | None = None) -> pd.Series:
        """The fall below `reference` that is exceeded with probability 1 − level.

        The reference is the last value, which suits prices. For a series of returns, pass 0.
        """
        worst = self._quantile(1 - confidence(level))
        return self._figure(self._origin(reference) - worst, "value at risk")

    def expected_shortfall(self, level: float = 0.99, reference: float | None = None) -> pd.Series:
        """The mean fall below `reference`, given that the value at risk is exceeded."""
        worst = self._tail_mean(1 - confidence(level))
        return self._figure(self._origin(reference) - worst, "expected shortfall")

    def _origin(self, reference: float | None) -> float:
        return self.last if reference is None else finite("reference", reference)

    def _warn(self) -> None:
        if self.warning:
            caution(self.warning, ConvergenceWarning)

    def _figure(self, values: Array, name: str) -> pd.Series:
        self._warn()
        return self._series(values, name)

    def _band(self, tail: float) -> pd.DataFrame:
        ends = {"lower": self._quantile(tail), "upper": self._quantile(1 - tail)}
        return pd.DataFrame(ends, self.mean.index)

    def _series(self, values: Array, name: str) -> pd.Series:
        return pd.Series(values, pd.RangeIndex(1, len(values) + 1, name="step"), name=name)

    def _table(self) -> pd.DataFrame:
        band = self._band(0.025).set_axis(["2.5%", "97.5%"], axis=1)
        return pd.concat([self.mean, band], axis=1)

    def __repr__(self) -> str:
        return with_warning(repr(self._table()), self.warning)

    def _repr_html_(self) -> str:
        return html_with_warning(self._table().to_html(max_rows=20), self.warning)


class NIGForecast(Forecast):
    """Exact at one step; beyond it, read off simulated paths."""

    def __init__(
        self, model: NIGAR, last: float, steps: int, paths: int, rng: Seed, warning: str = ""
    ) -> None:
        super().__init__(model.rho, model.noise.mean(), last, steps)
        paths = count("paths", paths, 100, _MAX_DRAWS // steps)
        self._noise, self._base = model.noise, model.rho * last
        rng = np.random.default_rng(rng)
        self._sorted = np.empty((steps - 1, paths))
        values = self._base + model.noise.rvs(paths, rng)
        for row in self._sorted:
            values = model.rho * values + model.noise.rvs(paths, rng)
            row[:] = np.sort(values)
        self.warning = warning
        self._warn()

    def _quantile(self, p: float) -> Array:
        return self._quantiles([p])[0]

    def _quantiles(self, ps: list[float]) -> Array:
        later = self._sorted[:, [self._rank(p) - 1 for p in ps]]
        return np.column_stack([self._base + self._noise.ppf(ps), later.T])

    def _tail_mean(self, p: float) -> Array:
        later = self._sorted[:, : self._rank(p)].mean(axis=1)
        return np.append(self._base + self._noise.tail_mean(p), later)

    def _rank(self, p: float) -> int:
        paths = self._sorted.shape[1]
        if len(self._sorted) and round(min(p, 1 - p) * paths, 6) < 1:
            raise ValueError(
                f"{paths:,} paths cannot show a tail of probability {min(p, 1 - p):g}. "
                "Raise paths=, or forecast one step, which is exact."
            )
        return max(round(p * paths), 1)


class GaussianForecast(Forecast):
    def __init__(self, rho: float, intercept: float, sigma: float, last: float, steps: int) -> None:
        super().__init__(rho, intercept, last, steps)
        self._sd = sigma * np.sqrt(geometric_sum(rho**2, self._steps))

    def _quantile(self, p: float) -> Array:
        return self.mean.to_numpy() + self._sd * ndtri(p)

    def _tail_mean(self, p: float) -> Array:
        density = np.exp(-(ndtri(p) ** 2) / 2) / np.sqrt(2 * np.pi)
        return self.mean.to_numpy() - self._sd * density / p
