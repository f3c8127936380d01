"""`FitResult.predict`: expected values within and beyond the data, by position or by label."""

from contextlib import suppress
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from nigar_teach.common.times.index import as_period, as_times
from nigar_teach.core.arguments import Array
from nigar_teach.core.model import NIGAR, geometric_sum
from nigar_teach.core.series import MAX_LENGTH

_UNREADABLE = (KeyError, TypeError, ValueError, OverflowError, pd.errors.InvalidIndexError)


def predict(
    model: NIGAR, y: Array, index: pd.Index | None, start: Any, end: Any, dynamic: Any
) -> Array | pd.Series:
    n, axis = len(y), _Axis(pd.RangeIndex(len(y)) if index is None else index)
    first = 0 if start is None else axis.find("start", start)[0]
    last = max(first, n - 1) if end is None else axis.find("end", end)[-1]
    if last < first:
        raise ValueError(f"end, {end!r}, comes before start, {start!r}.")
    known = n  # how many of the values may be used
    if isinstance(dynamic, bool | np.bool_):
        known = first if dynamic else n
    elif axis.is_position(dynamic):
        known = first + max(int(dynamic), 0)
    elif dynamic is not None:
        known = max(first, axis.find("dynamic", dynamic)[0])
    t = np.arange(first, last + 1)
    origin = np.minimum(t, np.clip(known, 1, n)) - 1
    steps = (t - origin).astype(float)
    values = model.rho**steps * y[origin] + model.noise.mean() * geometric_sum(model.rho, steps)
    values[t == 0] = np.nan
    if index is None:
        return values
    labels = index if last < n else axis.labels(last + 1)
    return pd.Series(values, t if labels is None else labels[first : last + 1], name="predicted")


class _Axis:
    """The labels of the data, and the later ones that follow at the same spacing."""

    def __init__(self, index: pd.Index) -> None:
        self.index, self.n = index, len(index)

    @cached_property
    def dates(self) -> pd.DatetimeIndex | pd.PeriodIndex | None:
        times = as_times(self.index)
        return times if isinstance(times, pd.DatetimeIndex | pd.PeriodIndex) else None

    @cached_property
    def step(self) -> int:
        """The spacing of integer labels; 0 if they have none, or spell a month as 202412 does."""
        if self.index.dtype.kind not in "iu":
            return 0
        spelled = self.dates is not None and f"{self.index[0]}"[:6] == f"{self.dates[0]:%Y%m}"
        steps = np.unique(np.diff(self.index.to_numpy(np.int64)))
        return int(steps[0]) if len(steps) == 1 and not spelled else 0

    def is_position(self, key: Any) -> bool:
        """An integer is a position, unless it is like labels such as 2024 or 202403."""
        index = self.index
        if not isinstance(key, Integral) or index.dtype.kind not in "iuf" or key < index.min():
            return isinstance(key, Integral)
        years = 1500 <= index[-1] < 2200 and (index[0] >= 1500 or f"{index.name}".lower() == "year")
        return not years and self.dates is None

    def find(self, name: str, key: Any) -> range:
        """The positions that an argument names: a year of monthly data names twelve."""
        most = self.n + MAX_LENGTH
        if self.is_position(key):
            if not -self.n <= key <= most:
                raise ValueError(f"{name} must lie between {-self.n:,} and {most:,}, not {key}.")
            return _only(int(key) + self.n * (int(key) < 0))
        with suppress(*_UNREADABLE):
            if (found := self._by_label(key)) and 0 <= found[0] <= most:
                return found
        raise ValueError(
            f"{name}={key} is not a label of the data, nor a later one at their regular spacing. "
            f"Give a position: the first after the data is {self.n}."
        )

    def labels(self, size: int) -> pd.Index | None:
        """So many labels from the first on; None if their spacing is not regular."""
        later = int(self.index[0]) + self.step * np.arange(size) if self.step else self._dates(size)
        return None if later is None else pd.Index(later, name=self.index.name)

    def _by_label(self, key: Any) -> range | None:
        index, dates = self.index, self.dates
        if isinstance(index, pd.PeriodIndex):
            with suppress(*_UNREADABLE):  # 2024Q1 may be a quarter of a financial year
                key = own if str(own := pd.Period(key, index.freq)) == key else key
        elif not isinstance(index, pd.DatetimeIndex) and key in index:
            found = np.atleast_1d(np.arange(self.n)[index.get_loc(key)])
            return range(found[0], found[-1] + 1)
        elif isinstance(key, Integral) and self.step:
            steps, rest = divmod(int(key) - int(index[0]), self.step)
            return None if rest else _only(steps)
        if dates is None:
            return None
        when = as_period(key, index)
        ends = (when.start_time, when.end_time) if isinstance(when, pd.Period) else (when, when)
        low, high = (_like(dates, end) for end in ends)
        if low <= dates[-1]:
            return range((dates < low).sum(), (dates <= high).sum())
        # Beyond the data, as in AutoReg, a label names the first date that is not before it.
        first, last, wanted = pd.Index([dates[0], dates[-1], low]).asi8.tolist()
        steps = int(self.n * (wanted - last) / (last - first))
        later = self._dates(self.n + steps + steps // 4 + 20) if steps <= MAX_LENGTH else None
        return None if later is None or later[-1] < low else _only((later < low).sum())

    def _dates(self, size: int) -> pd.Index | None:
        dates = self.dates
        if isinstance(dates, pd.PeriodIndex):
            later = pd.period_range(dates[0], periods=size, freq=dates.freq)
        elif dates is not None and (freq := dates.freq or pd.DatetimeIndex(dates, "infer").freq):
            later = pd.date_range(dates[0], periods=size, freq=freq)
        else:
            return None
        return later if (later[: self.n] == dates).all() else None


def _only(position: int) -> range:
    return range(position, position + 1)


def _like(dates: pd.Index, moment: pd.Timestamp) -> pd.Timestamp | pd.Period:
    """A moment in a form that can be compared with `dates`."""
    if isinstance(dates, pd.PeriodIndex):
        return pd.Period(moment, dates.freq)
    if moment.tz:
        return moment.tz_convert(dates.tz)
    return moment.floor("us").tz_localize(dates.tz, ambiguous=True, nonexistent="shift_forward")
