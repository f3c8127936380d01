"""Work out which columns say when each row was observed, however they put it."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from nigar_teach.common.wording import quote
from nigar_teach.data.reading import words, years
from nigar_teach.data.reading.cells import Kind, kind
from nigar_teach.data.reading.dates import in_order, read_dates
from nigar_teach.data.reading.errors import ReadError
from nigar_teach.data.reading.table import Table

_EXCEL_DAY_ZERO = -25569  # in days from 1970
_YEAR, _MONTH, _DAY = r"(1[5-9]|2[01])\d\d", "(0[1-9]|1[0-2])", r"(0[1-9]|[12]\d|3[01])"
_DAY_FIRST = rf"[0-3]?\d{_DAY}(19|20)\d\d"  # or month first; a spreadsheet drops the leading zero
_COMPACT: dict[str, Callable[[str], str]] = {  # dates that look like numbers, and how to spell them
    rf"{_YEAR}({_MONTH}(\d\d)?)?": str,
    rf"{_MONTH}\.{_YEAR}": str,
    rf"(19|20)\d\d{_MONTH}{_DAY}[0-2]\d(\d\d){{0,2}}": lambda t: f"{t[:8]} {t[8:]:0<4}",
    _DAY_FIRST: lambda t: f"{t[:-6]}/{t[-6:-4]}/{t[-4:]}",
    rf"\d\d{_DAY}\d\d": lambda t: f"{t[:2]}/{t[2:4]}/{t[4:]}",
}


@dataclass(frozen=True)
class Timeline:
    columns: list[int]  # those that tell the time; none if the rows are simply in file order
    cells: list[str]  # what they say in each row
    numbers: np.ndarray | None = None  # the same, if they are plain numbers and not spelled dates

    def take(self, positions: list[int]) -> "Timeline":
        numbers = None if self.numbers is None else self.numbers[positions]
        return Timeline(self.columns, [self.cells[i] for i in positions], numbers)

    def read(self, table: Table, dayfirst: bool | None, notes: list[str]) -> np.ndarray:
        """Dates, or else numbers that put the rows in order."""
        if self.numbers is not None:
            return self.numbers
        return read_dates(self.cells, table.lines, dayfirst, notes)


def find_timeline(table: Table, dates: str | None, notes: list[str]) -> Timeline:
    unordered = Timeline([], [""] * len(table.rows), np.arange(len(table.rows)))
    if dates == "none":
        return unordered
    if dates is not None:
        if len(found := table.find(str(dates))) != 1:
            choices = [*table.names.values(), "none"]
            raise ReadError(f"There is no one column {quote(str(dates))}.", "dates", choices)
        return _from_column(table, found[0], notes) or _refuse(table, found[0])
    spelled = table.date_column
    if spelled is not None and _varies(table, spelled):
        return _spelled(table, spelled, table.column(spelled))
    filled = [j for j, usual in table.kinds.items() if usual is not Kind.BLANK]
    if len(filled) == 1:
        return unordered
    named = [j for j in filled if any(_names_time(words.words(x)) for x in table.labels[j][:3])]
    named.sort(key=lambda j: table.words(j) <= words.TIME)  # a date before a time of day
    if timeline := _from_parts(table):
        return timeline
    if spelled in named:  # one day's rows, and not just the day of the download in every row
        named = [j for j in named if not table.words(j) <= words.TIME]
    for j in named:
        if j != spelled and (timeline := _from_column(table, j, notes)):
            return timeline
    if spelled is not None:
        return _spelled(table, spelled, table.column(spelled))
    numeric = [j for j in filled if table.kinds[j] is Kind.NUMBER and not is_counter(table, j)]
    if len(numeric) > 1 and _looks_like_time(table, numeric[0]):
        return _from_column(table, numeric[0], notes) or unordered
    for j in filled:
        if j in numeric and table.words(j) == {"data"} and not table.glimpse(j)[0].isdecimal():
            continue  # the English word
        if j in named or is_unreadable(table, j) or table.kinds[j] in (Kind.DATE, Kind.CLOCK):
            _refuse(table, j)
    return unordered


def check_own_dates(table: Table, timeline: Timeline, column: int) -> None:
    """Refuse if series stand side by side, each with its dates, and `column` was given others'."""
    dated = [j for j, usual in table.kinds.items() if usual is Kind.DATE and j < column]
    if not dated or len(timeline.columns) != 1 or not _varies(table, dated[-1]):
        return
    left, right = sorted([dated[-1], timeline.columns[0]])
    apart = any(table.kinds.get(j) is Kind.NUMBER for j in range(left + 1, right))
    if apart and table.column(left) != table.column(right):
        raise ReadError(
            f"Column {quote(table.names[column])} could go with either of two columns of dates.",
            "dates",
            [table.names[dated[-1]], table.names[timeline.columns[0]]],
        )


def _varies(table: Table, column: int) -> bool:
    return len(set(table.glimpse(column))) > 1


def is_counter(table: Table, column: int) -> bool:
    """Whether a column just numbers the rows, perhaps with some left out or in reverse."""
    cells = table.glimpse(column)
    if len(cells) < 2 or not all(text.isdecimal() and len(text) < 9 for text in cells):
        return False
    numbers = np.array([int(text) for text in cells])
    dense = numbers.min() <= 1 and numbers.max() <= 1.5 * len(table.rows)
    first_unnamed = column == 0 and not table.labels[0] and any(table.labels.values())
    return (
        len(set(cells)) == len(cells)
        and (dense or (first_unnamed and numbers.min() < 1000))
        and (first_unnamed or in_order(numbers))
    )


def is_unreadable(table: Table, column: int) -> bool:
    """Whether a column holds dates or numbers, it seems, in a spelling that we do not know."""
    if table.kinds[column] is not Kind.OTHER:
        return False
    cells = table.glimpse(column)
    return len(set(cells)) > len(cells) / 2


def _names_time(heading: set[str]) -> bool:
    if heading & words.DATE == {"data"} and len(heading) > 1:  # in English, data are not dates
        return False
    heading = heading - {"decimal", "frac", "fraction", "fractional"}
    return bool(heading) and (
        bool(heading & words.DATE) or heading <= words.WHEN or heading == {"t"}
    )


def _refuse(table: Table, column: int) -> Timeline:
    cells = table.glimpse(column)
    odd = [text for text in cells if kind(text) is not table.kinds[column]]
    raise ReadError(
        f"Column {quote(table.names[column])} holds entries such as "
        f"{quote(next(iter(odd or cells), ''))}, which cannot be read as dates. Write "
        "them like 2024-01-31, or do without dates if the rows are oldest first.",
        "dates",
        ["none"],
    )


def _looks_like_time(table: Table, column: int) -> bool:
    """Whether the first column of numbers, which is not named as a time, behaves like one."""
    cells = table.glimpse(column)
    heading = table.words(column)
    if heading & (words.CLOSE | words.PRICE | words.VOLUME):
        return False
    if not all(re.fullmatch(r"\d{4,19}(\.\d*)?", text) for text in cells):
        return False
    compact = rf"{_YEAR}({_MONTH}({_DAY})?)?|{_DAY_FIRST}"
    if max(map(len, cells)) > 4 and all(re.fullmatch(compact, text) for text in cells):
        return True
    if len(set(cells)) > 6 and years.numbered(cells):
        return True
    numbers = np.array([float(text) for text in cells])
    if not in_order(numbers) or numbers[0] == numbers[-1]:
        return False
    if numbers.min() >= 1e8:
        return not heading or (numbers % 60 == 0).all()
    run = [text for text in table.column(column)[:50] if text.isdecimal()]
    steps = np.abs(np.diff([float(text) for text in run]))
    if len(steps) and np.quantile(steps, 0.5, method="lower") in (1, 7, 30, 31):  # years or days
        return not heading or numbers.min() >= 20_000 or 1500 <= numbers.min() <= 2100
    return not heading and 1500 <= numbers.min() < numbers.max() <= 2100 and _is_even(table, column)


def _is_even(table: Table, column: int) -> bool:
    """Whether a column rises in equal steps, as fractional years do."""
    steps = np.diff(pd.to_numeric(pd.Series(table.column(column)[:50]), errors="coerce"))
    return len(steps) > 3 and np.ptp(steps) < 0.2 * abs(steps[0])


def _from_column(table: Table, column: int, notes: list[str]) -> Timeline | None:
    cells = table.column(column)
    if table.kinds[column] is Kind.DATE:
        return _spelled(table, column, cells)
    if table.kinds[column] is not Kind.NUMBER:
        return None
    glimpse = table.glimpse(column)
    if all(text.endswith(".0") for text in glimpse):  # whole numbers, written as floats
        cells, glimpse = ([text.removesuffix(".0") for text in part] for part in (cells, glimpse))
    cells = ["" if text.lower() in words.MISSING else text for text in cells]
    for pattern, rewrite in _COMPACT.items():
        if all(re.fullmatch(pattern, text) for text in glimpse):
            spelled = [rewrite(text) if text.isdecimal() else text for text in cells]
            return _spelled(table, column, spelled)
    name = quote(table.names[column])
    if periods := years.numbered(cells) or years.fractional(cells):
        cell, date = next(pair for pair in zip(cells[::-1], periods[::-1], strict=True) if pair[0])
        notes.append(f"Took {name} for dates: {quote(cell)} is {date}.")
        return _spelled(table, column, periods)
    if not _varies(table, column):
        return None
    texts = pd.Series(cells).str.replace(",", ".")
    numbers = pd.to_numeric(texts, errors="coerce").to_numpy(float)
    if not np.isfinite(numbers[texts != ""]).all():
        return None
    low, high = np.nanmin(numbers), np.nanmax(numbers)
    if (seconds := _unix_seconds(numbers)) is not None:
        if np.nanmax(seconds) > 5e9 or any("e" in text.lower() for text in glimpse):
            return None  # a spreadsheet's 1.7E+12 has lost its digits
        notes.append(f"Took {name} for Unix time, in UTC.")
    elif high < 80_000 and low >= (10_000 if table.words(column) & words.WHEN else 20_000):
        seconds = np.round((numbers + _EXCEL_DAY_ZERO) * 86400)
        notes.append(f"Took {name} for Excel's day numbers.")
    elif high < 80_000 and in_order(numbers) and (table.words(column) or high < 2200):
        return Timeline([column], cells, numbers)
    else:
        return None
    return Timeline([column], cells, np.round(seconds * 1e3).astype("M8[ms]").astype("M8[us]"))


def _unix_seconds(numbers: np.ndarray) -> np.ndarray | None:
    """Seconds from 1970, given those or their thousandths and so on; None for small numbers."""

    def unit(size: np.ndarray) -> np.ndarray:
        return np.asarray(1000.0 ** np.floor(np.log10(size / 1e8) / 3))

    largest = np.nanmax(np.abs(numbers))
    if largest < 1e8:
        return None
    seconds = numbers / unit(largest)
    if in_order(seconds) and not np.nansum(seconds % 60):  # these may pass through 1970
        return np.asarray(seconds)
    return numbers / unit(numbers) if np.nanmin(numbers) >= 1e8 else None  # the unit may switch


def _spelled(table: Table, column: int, cells: list[str]) -> Timeline:
    """Dates, with the time of day if it stands in a column of its own and is needed."""
    if len(set(cells)) < len(cells):
        for j, usual in table.kinds.items():
            heading = table.words(j)
            if usual is Kind.CLOCK:
                times = table.column(j)
            elif usual is Kind.NUMBER and j != column and heading and heading <= words.TIME:
                size = 6 if max(map(len, table.glimpse(j))) > 4 else 4
                times = [":".join(re.findall("..", text.zfill(size))) for text in table.column(j)]
            elif usual is Kind.NUMBER and heading and heading <= words.HOUR:
                times = [f"{text}:00" for text in table.column(j)]
            else:
                continue
            joined = [day and f"{day} {time}" for day, time in zip(cells, times, strict=True)]
            return Timeline([column, j], joined)
    return Timeline([column], cells)


def _from_parts(table: Table) -> Timeline | None:
    """Dates whose year, month or quarter, and day stand in separate columns."""

    def named(names: frozenset[str]) -> list[int]:
        found = (j for j in table.names if table.words(j) and table.words(j) <= names)
        return [j for j in found if table.kinds[j] not in (Kind.BLANK, Kind.DATE)][:1]

    year, day = named(words.YEAR), named(words.DAY)
    month = named(words.MONTH) or named(words.QUARTER) or named(frozenset({"period"}))
    if not year:
        year, month, day = _unnamed_parts(table)
    seasons = [j for j in table.names if year and _are_seasons(set(table.glimpse(j)))]
    month = month or seasons[:1]
    if not (year and month):
        return None
    columns = year + month + day
    parts = [table.column(j) for j in columns]
    if month[0] in seasons:
        parts[1] = [str(words.SEASONS.get(text, text)) for text in parts[1]]
    elif month == named(words.QUARTER):
        parts[1] = [f"Q{text}" if text.isdecimal() else text for text in parts[1]]
    timeline = _spelled(table, year[0], ["-".join(part) for part in zip(*parts, strict=True)])
    return Timeline([*columns, *timeline.columns[1:]], timeline.cells)


def _are_seasons(cells: set[str]) -> bool:
    return len(cells) > 2 and cells <= words.SEASONS.keys()  # fewer could be names of states


def _unnamed_parts(table: Table) -> list[list[int]]:
    """Those of the first three columns, if unnamed, that run through years, months and days."""
    parts: list[list[int]] = [[], [], []]
    for j, (low, high) in enumerate([(1500, 2199), (1, 12), (1, 31)]):
        cells = set(table.glimpse(j))
        if j == 1:
            cells = {str(words.month_number(words.fold(c)) or c) for c in cells}
        if (
            table.labels.get(j)
            or not cells
            or not all(len(c) < 5 and c.isdecimal() and low <= int(c) <= high for c in cells)
        ):
            break
        parts[j] = [j]
    repeats = len(set(table.column(0))) < len(table.rows)
    if len({tuple(row[:2]) for row in table.rows}) == len(table.rows):
        parts[2] = []  # one row a month
    return parts if repeats else [[], [], []]
