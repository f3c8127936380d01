"""Levels, logarithms or log returns of a series."""

import warnings
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from nigar_teach.data.reading.cells import Kind, kind
from nigar_teach.data.reading.dates import read_dates
from nigar_teach.data.reading.errors import ReadError


def transform(series: pd.Series, how: str) -> pd.Series:
    """The series as it is (``"levels"``), its ``"log"``, or its log ``"returns"``.

    A return is ``log(y[t]) - log(y[t-1])`` and is dated ``t``, so there is one value fewer.
    A series whose dates are out of order is first put in order, with a warning.

    Raises
    ------
    ValueError
        If a logarithm is asked of a value that is not positive, or a date is repeated or
        missing. The message says where.

    Examples
    --------
    >>> transform(pd.Series([100.0, 110.0]), "returns").round(4).tolist()
    [0.0953]
    """
    if how not in ("levels", "log", "returns"):
        raise ValueError(f"The transform must be 'levels', 'log' or 'returns', not {how!r}.")
    series = pd.Series(series, dtype=float) if not isinstance(series, pd.Series) else series
    series = _oldest_first(series)
    if how == "levels":
        return series.copy()
    bad = series[series <= 0]
    if len(bad):
        place = "on" if isinstance(bad.index, pd.DatetimeIndex) else "at index"
        more = f" (the first of {len(bad):,} such values)" if len(bad) > 1 else ""
        raise ValueError(
            f"Cannot take the log: the value {place} {describe_label(bad.index[0])} is "
            f"{bad.iloc[0]:g}, which is not positive{more}. Fit the levels instead."
        )
    result = pd.Series(np.log(series.to_numpy(float)), series.index)
    if how == "returns":
        result = result.diff().iloc[1:]
    prefix = "log" if how == "log" else "log return"
    result.name = prefix if series.name is None else f"{prefix} of {series.name}"
    result.attrs = dict(series.attrs)
    return result


def _oldest_first(series: pd.Series) -> pd.Series:
    times = _times(series.index)
    if times is None or (times.is_monotonic_increasing and times.is_unique):
        return series
    as_they_stand = "pass its .to_numpy() to take the rows as they stand"
    if times.hasnans:
        raise ValueError(
            f"The series has no date at position {times.isna().argmax()}. Drop that row, or "
            f"{as_they_stand}."
        )
    if not times.is_unique:
        raise ValueError(
            f"The series has repeated dates, first {describe_label(times[times.duplicated()][0])}. "
            f"Keep one value for each, with .groupby(level=-1).last(), or {as_they_stand}."
        )
    fault = "is newest first" if times.is_monotonic_decreasing else "is not in order of date"
    message = f"The series {fault}, so it has been put in order, oldest first."
    warnings.warn(f"{message} Otherwise, {as_they_stand}.", stacklevel=3)
    return series.iloc[times.argsort()]


def _times(index: pd.Index) -> pd.Index | None:
    """The labels as times, if that is what they are. Text is read as it would be in a file."""
    if isinstance(index, pd.MultiIndex):
        levels = (_times(index.get_level_values(i)) for i in range(index.nlevels))
        found = [times for times in levels if times is not None]
        return found[0] if len(found) == 1 else None
    if index.dtype.kind in "Mm" or isinstance(index, pd.PeriodIndex):
        return index
    if index.dtype.kind in "iuf":
        return index if str(index.name).lower() in ("date", "time", "timestamp", "year") else None
    cells = ["" if pd.isna(label) else str(label) for label in index]
    if {kind(text) for text in cells} - {Kind.BLANK} != {Kind.DATE}:
        return None
    readings = []
    for dayfirst in (None, False, True):
        with suppress(ReadError):
            readings.append(pd.Index(read_dates(cells, range(len(cells)), dayfirst, [])))
            if dayfirst is None or readings[-1].is_monotonic_increasing:
                return readings[-1]
    readings = [times for times in readings if times.is_monotonic_decreasing] or readings
    if len(readings) > 1 and (readings[0].argsort() != readings[1].argsort()).any():
        raise ValueError(
            "The dates of the series are out of order, and are text that may or may not have "
            "the day first. Convert them with pd.to_datetime."
        )
    return readings[0] if readings else None


def describe_label(label: Any) -> str:
    """An index label as a message shows it: a date has its time only if that is not midnight."""
    return str(label).removesuffix(" 00:00:00")
