"""An out-of-sample test of one-step value at risk, NIG against Gaussian."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc, ndtri, xlogy

from nigar_teach.common import wording
from nigar_teach.core.arguments import Array, ConvergenceWarning, caution, confidence, count
from nigar_teach.core.fitting import fit
from nigar_teach.core.results import FitResult
from nigar_teach.core.series import MIN_FIT_LENGTH, as_series, index_of
from nigar_teach.core.summary import html_with_warning, with_warning


@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    """What `backtest` returns.

    Attributes
    ----------
    level : the confidence level of the value at risk.
    forecasts : each test value (`observed`) and the floor that each model set the step before.
    unconverged : how many of the NIG fits did not converge; their models were used all the same.
    warning : why the NIG's floors should not be trusted, or "".
    """

    level: float
    forecasts: pd.DataFrame
    unconverged: int
    warning: str = ""

    @property
    def breaches(self) -> pd.DataFrame:
        """True where the observed value fell below a model's floor."""
        return self.forecasts[["NIG", "Gaussian"]].gt(self.forecasts["observed"], axis=0)

    @property
    def table(self) -> pd.DataFrame:
        """Breaches against the number expected, with Kupiec's likelihood-ratio test."""
        self._warn()
        return self._table()

    def _warn(self) -> None:
        if self.warning:
            caution(self.warning, ConvergenceWarning)

    def _table(self) -> pd.DataFrame:
        n, p, hits = len(self.forecasts), 1 - self.level, self.breaches.sum()
        ratio, pvalue = kupiec(hits, n, p)
        columns = {"breaches": hits, "expected": n * p, "rate": hits / n}
        return pd.DataFrame(columns | {"statistic": ratio, "pvalue": pvalue})

    def __repr__(self) -> str:
        return with_warning(repr(self._table()), self.warning)

    def _repr_html_(self) -> str:
        return html_with_warning(self._table().to_html(float_format="{:.3g}".format), self.warning)


def backtest(
    y: Any, level: float = 0.99, train: int | None = None, refit_every: int = 50
) -> Backtest:
    """Forecast each value after the first `train` (by default half) from earlier values only.

    Both models are refitted to all the past every `refit_every` steps.

    Examples
    --------
    >>> import nigar_teach as nt
    >>> y = nt.NIGAR(0.5, nt.NIG(2, 0, 0, 1)).simulate(600, rng=0)
    >>> nt.backtest(y, train=400).forecasts.shape
    (200, 3)
    """
    values = as_series(y, 2 * MIN_FIT_LENGTH)
    p, total = 1 - confidence(level), len(values)
    train = total // 2 if train is None else count("train", train, MIN_FIT_LENGTH, total - 1)
    floors, unconverged, doubts = [], 0, []
    for first in range(train, total, count("refit_every", refit_every)):
        result = fit(values[:first], warn=False)
        unconverged += not result.converged
        doubts.append(result._doubt)
        previous = values[first - 1 : min(first + refit_every, total) - 1]
        floors.append(one_step_floors(result, previous, p))
    index = index_of(y)
    forecasts = pd.DataFrame(
        np.column_stack([values[train:], np.vstack(floors)]),
        index=(pd.RangeIndex(total) if index is None else index)[train:],
        columns=["observed", "NIG", "Gaussian"],
    )
    test = Backtest(level, forecasts, unconverged, _warning(doubts))
    test._warn()
    return test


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


def _warning(doubts: list[str]) -> str:
    """`doubts` has an entry for each fit, which is "" for a sound one."""
    found = [doubt for doubt in doubts if doubt]
    if not found:
        return ""
    share = f"{len(found):,} of {wording.count(len(doubts), 'fit')}"
    return f"Do not rely on the NIG's value at risk. Something is wrong with {share}. {found[-1]}"
