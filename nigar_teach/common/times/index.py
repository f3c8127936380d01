"""The labels of a pandas index as times, and the order that they give to a series."""

import re
from collections.abc import Callable
from contextlib import suppress

import numpy as np
import pandas as pd

from nigar_teach.common.times import words
from nigar_teach.common.times.dates import DateError, DayFirstError, read_dates
from nigar_teach.common.times.forms import NINES, by_shape, date_form, is_date, months_in
from nigar_teach.common.times.numbers import Labels, are_dates, behave_as_times, from_numbers
from nigar_teach.common.times.parts import from_parts

_ORDINAL = ("date", "time", "timestamp", "year")  # under these names, any numbers give the order
_NUMBER = re.compile(r"\d+(\.\d*)?")


def describe_label(label: object) -> str:
    """A label as a message shows it: a date has its time only if that is not midnight."""
    if isinstance(label, tuple):
        return f"({', '.join(map(describe_label, label))})"
    return str(label).removesuffix(" 00:00:00")


def time_order(
    index: pd.Index, name: str, warn: Callable[[str], None] = lambda message: None
) -> np.ndarray | None:
    """The positions that put the labels oldest first; None if they are so, or are not times.

    `name` is what messages call the series. `warn` is told if the order changes or is in doubt.
    """
    if index.dtype.kind in "iuf" and index.is_monotonic_increasing and index.is_unique:
        return None
    as_they_stand = f"pass {name}.to_numpy() to take the rows as they stand"
    try:
        readings, unread = _readings(index), False
    except DateError:
        readings, unread = [], True
    if not readings and _may_run_backwards(index, unread):
        first, last = map(describe_label, index[[0, -1]])
        warn(
            f"The labels of {name}, {first} to {last}, were not read as dates, so the first row "
            f"is taken to be the oldest. Put the oldest first, and {as_they_stand}."
        )
    if not readings or any(t.is_monotonic_increasing and t.is_unique for t in readings):
        return None
    times = readings[0]
    if times.hasnans:
        raise ValueError(
            f"{name} has no date at position {times.isna().argmax()}. Drop that row, or "
            f"{as_they_stand}."
        )
    if not times.is_unique:
        repeats = times[times.duplicated()]
        raise ValueError(
            f"{name} has repeated dates ({len(repeats):,} of its rows, first "
            f"{describe_label(repeats[0])}), as when several series are stacked. Keep one value "
            f"for each date, or {as_they_stand}."
        )
    backwards = [t for t in readings if t.is_monotonic_decreasing]
    order, *others = (t.argsort() for t in backwards or readings)
    if any((other != order).any() for other in others):
        raise ValueError(
            f"The dates of {name} are out of order, and are text that may or may not have the "
            f"day first. Convert them with pd.to_datetime, or {as_they_stand}."
        )
    fault = "is newest first" if backwards else "is not in order of date"
    warn(f"{name} {fault}, so it has been put in order, oldest first. Otherwise, {as_they_stand}.")
    return order


def as_times(index: pd.Index) -> pd.Index | None:
    """Labels that are oldest first as dates, periods, durations or numbers; None if no times."""
    with suppress(DateError):
        return next((t for t in _readings(index) if t.is_monotonic_increasing), None)
    return None


def as_period(label: object, among: pd.Index) -> pd.Period | pd.Timestamp:
    """The stretch of time that one label names, or else its moment.

    If it is written like those of `among`, they settle what it leaves open, such as its century.
    Otherwise 01/02/2024 is in January, as it is for pandas.
    """
    if isinstance(label, pd.Period):
        return label
    text = str(label)
    if among.dtype.kind not in "Mm" and not isinstance(among, pd.PeriodIndex):
        if isinstance(label, tuple):
            alike, joined = True, pd.MultiIndex.from_tuples([*among, label], names=among.names)
        else:
            cells = _cells(among.to_flat_index())
            alike = text.translate(NINES) in dict(by_shape(cells))
            joined = pd.Index([*cells, text], name="date")
        if alike and (readings := _readings(joined)):
            return pd.Timestamp(readings[0][-1])
    if _NUMBER.fullmatch(text) and (labels := from_numbers([text], [text], set(), "", [])):
        text = labels.cells[0]
    form = date_form(text.translate(NINES))
    if form is None or "hour" in form.spans:
        moment = pd.Timestamp(text)
        return moment if moment.tz or not isinstance(label, str) else pd.Period(text)
    try:
        start = read_dates([text], None, [])[0]
    except DayFirstError:
        start = read_dates([text], False, [])[0]
    length = f"{months}M" if (months := months_in(text)) else "7D" if "week" in form.spans else "D"
    return pd.Period(pd.Timestamp(start), length)


def _readings(index: pd.Index) -> list[pd.Index]:
    """Each way to read the labels as times: text such as 01/02/2024 may have two."""
    if isinstance(index, pd.CategoricalIndex):
        index = index.astype(index.categories.dtype if not index.hasnans else object)
    if index.dtype.kind in "Mm" or isinstance(index, pd.PeriodIndex):
        return [index]
    if isinstance(index, pd.MultiIndex):
        levels = [index.get_level_values(i) for i in range(index.nlevels)]
        found = [readings for level in levels if (readings := _readings(level))]
        if whole := [readings for readings in found if readings[0].is_unique]:
            return whole[0]
        if len(index) and (labels := _from_levels(levels)):
            return _read(labels)
        return found[0] if len(found) == 1 else []
    ordinal = index.dtype.kind in "iuf" and str(index.name).lower() in _ORDINAL
    try:
        readings = _read(labels) if (labels := _labels(index)) else []
    except DateError:
        if not ordinal:
            raise
        readings = []
    return readings or ([index] if ordinal else [])


def _read(labels: Labels) -> list[pd.Index]:
    try:
        readings = [labels.read(None, [])]
    except DayFirstError:
        readings = [labels.read(dayfirst, []) for dayfirst in (False, True)]
    return [pd.Index(times) for times in readings if times.dtype.kind == "M"]


def _cells(index: pd.Index) -> list[str]:
    blanks = index.isna().tolist()
    return ["" if blank else str(x).strip() for x, blank in zip(index, blanks, strict=True)]


def _labels(index: pd.Index) -> Labels | None:
    """The labels as the reader would take them in a column of a file."""
    known, text_like = index.dropna(), index.dtype.kind not in "iuf"
    sample = [text for text in _cells(known[:: 1 + len(known) // 300]) if text]
    if not all(map(_NUMBER.fullmatch, sample)) or not sample:
        dated = sum(len(spots) for shape, spots in by_shape(sample) if is_date(shape))
        return Labels(_cells(index)) if dated > len(sample) / 2 and text_like else None
    heading = words.words(str(index.name or ""))
    if not words.names_time(heading):
        if index.dtype.kind in "iu":  # perhaps the numbers of rows, so only their digits count
            minutes = known.min() >= 1e8 and not (known % 60).to_numpy().any()
            timed = minutes or (are_dates(sample) and not isinstance(index, pd.RangeIndex))
        else:
            first = _cells(known.sort_values()[:50])
            timed = behave_as_times(first, sorted(sample, key=float), bool(heading))
        if not timed:
            return None
    return from_numbers(_cells(index), sample, heading, "", [])


def _from_levels(levels: list[pd.Index]) -> Labels | None:
    """`groupby([dates.year, dates.month])` gives both levels the name of the dates, or none."""
    levels = [x for x in levels if x.dtype.kind not in "Mm" and not isinstance(x, pd.PeriodIndex)]
    columns = [[text.removesuffix(".0") for text in _cells(level)] for level in levels]
    names = [level.name for level in levels]
    own = [words.words(str(x)) if x is not None and names.count(x) == 1 else set() for x in names]

    def rank(j: int) -> tuple[bool, bool]:  # the years first, and a lone ticker last
        return not re.fullmatch(words.YEARS, columns[j][0]), len(set(columns[j])) == 1

    headings = {j: own[j] for j in sorted(range(len(levels)), key=rank)}
    found = from_parts(headings, columns.__getitem__, lambda j: list(set(columns[j])))
    return Labels(found[1]) if found else None


def _may_run_backwards(index: pd.Index, look_like_dates: bool) -> bool:
    """Whether labels that were not read hold years that fall, or are dates that give no hint."""
    if len(index) < 2 or (index.dtype.kind in "iuf" and not index.is_monotonic_decreasing):
        return False
    year = rf"(?<![\d.]){words.YEARS}(?=\D|$|\d\d$)"
    first, last = (re.search(year, describe_label(label)) for label in index[[0, -1]])
    return first[0] > last[0] if first and last and first[0] != last[0] else look_like_dates
