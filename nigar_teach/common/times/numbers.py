"""Labels that look like numbers: 20240313, 2024.03, 2024.25, Excel's day numbers and Unix time."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from nigar_teach.common.times import words
from nigar_teach.common.times.dates import in_order, read_dates
from nigar_teach.common.wording import quote

_EXCEL_DAY_ZERO = -25569  # in days from 1970
_YEAR, _MONTH, _DAY = words.YEARS, "(0[1-9]|1[0-2])", r"(0[1-9]|[12]\d|3[01])"
_DAY_FIRST = rf"[0-3]?\d{_DAY}(19|20)\d\d"  # or month first; a spreadsheet drops the leading zero
_COMPACT: dict[str, Callable[[str], str]] = {  # dates that look like numbers, and how to spell them
    rf"{_YEAR}({_MONTH}(\d\d)?)?": str,
    rf"{_MONTH}\.{_YEAR}": str,
    rf"{_YEAR}[1-4]": lambda t: f"{t[:4]}Q{t[4]}",
    rf"(19|20)\d\d{_MONTH}{_DAY}[0-2]\d(\d\d){{0,2}}": lambda t: f"{t[:8]} {t[8:]:0<4}",
    _DAY_FIRST: lambda t: f"{t[:-6]}/{t[-6:-4]}/{t[-4:]}",
    rf"\d\d{_DAY}\d\d": lambda t: f"{t[:2]}/{t[2:4]}/{t[4:]}",
}
_DECIMAL_YEAR = re.compile(r"(1[5-9]\d\d|2[01]\d\d)(?:[.,](\d*))?")


class Labels(NamedTuple):
    """Time labels that are ready to be read."""

    cells: list[str]  # each as a written date, unless there are `values`
    values: np.ndarray | None = None  # dates, or else plain numbers that give the order

    def take(self, positions: list[int]) -> "Labels":
        values = None if self.values is None else self.values[positions]
        return Labels([self.cells[i] for i in positions], values)

    def read(self, dayfirst: bool | None, notes: list[str]) -> np.ndarray:
        return read_dates(self.cells, dayfirst, notes) if self.values is None else self.values


def are_dates(sample: list[str]) -> bool:
    """Whether numbers show by their digits alone that they are dates, as 20240313 does."""
    year_first = rf"{_YEAR}({_MONTH}({_DAY}([0-2]\d([0-5]\d){{0,2}})?)?)?"
    compact = rf"{year_first}|{_DAY_FIRST}|{_MONTH}\.{_YEAR}"
    if all(re.fullmatch(compact, text) for text in sample):
        return max(map(len, sample)) > 4
    return len(set(sample)) > 6 and bool(_numbered(sample))


def behave_as_times(cells: list[str], sample: list[str], headed: bool) -> bool:
    """Whether numbers that no heading calls times are dates, or run on as times do."""
    if are_dates(sample):
        return True
    if not all(re.fullmatch(r"\d{4,19}(\.\d*)?", text) for text in sample):
        return False
    numbers = np.array([float(text) for text in sample])
    if not in_order(numbers) or numbers[0] == numbers[-1]:
        return False
    if numbers.min() >= 1e8:
        return not headed or (numbers % 60 == 0).all()
    steps = np.abs(np.diff([float(text) for text in cells[:50] if text.isdecimal()]))
    if len(steps) and np.quantile(steps, 0.5, method="lower") in (1, 7, 30, 31):
        return not headed or numbers.min() >= 20_000 or 1500 <= numbers.min() <= 2100
    steps = np.diff(pd.to_numeric(pd.Series(cells[:50]), errors="coerce"))
    even = len(steps) > 3 and np.ptp(steps) < 0.2 * abs(steps[0])  # as fractional years are
    return not headed and even and 1500 <= numbers.min() < numbers.max() <= 2100


def from_numbers(
    cells: list[str], sample: list[str], heading: set[str], name: str, notes: list[str]
) -> Labels | None:
    """What numbers that tell the time mean; None if we cannot say.

    `sample` has some of the `cells` and no blank. `heading` has the words above them, if any.
    """
    if all(text.endswith(".0") for text in sample):  # whole numbers, written as floats
        cells, sample = ([text.removesuffix(".0") for text in part] for part in (cells, sample))
    weeks = all(re.fullmatch(rf"{_YEAR}[0-5]\d", text) for text in sample)
    if weeks and max((text[4:] for text in sample), default="") > "31":
        return None  # 201052 is a week, and not 20 October 1952
    for pattern, rewrite in _COMPACT.items():
        if all(re.fullmatch(pattern, text) for text in sample):
            return Labels([rewrite(text) if text.isdecimal() else text for text in cells])
    if _parts(cells):
        if not (periods := _numbered(cells) or _fractional(cells)):
            return None
        cell, date = next(pair for pair in zip(cells[::-1], periods[::-1], strict=True) if pair[0])
        notes.append(f"Took {name} for dates: {quote(cell)} is {date}.")
        return Labels(periods)
    texts = pd.Series(cells).str.replace(",", ".")
    numbers = pd.to_numeric(texts, errors="coerce").to_numpy(float)
    if len(set(sample)) < 2 or not np.isfinite(numbers[texts != ""]).all():
        return None
    low, high = np.nanmin(numbers), np.nanmax(numbers)
    if (seconds := _unix_seconds(numbers)) is not None:
        if np.nanmax(seconds) > 5e9 or any("e" in text.lower() for text in sample):
            return None  # a spreadsheet's 1.7E+12 has lost its digits
        notes.append(f"Took {name} for Unix time, in UTC.")
    elif high < 80_000 and low >= (10_000 if heading & words.WHEN else 20_000):
        seconds = np.round((numbers + _EXCEL_DAY_ZERO) * 86400)
        notes.append(f"Took {name} for Excel's day numbers.")
    elif high < 80_000 and in_order(numbers) and (heading or high < 2200):
        return Labels(cells, numbers)
    else:
        return None
    return Labels(cells, np.round(seconds * 1e3).astype("M8[ms]").astype("M8[us]"))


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


def _numbered(cells: list[str]) -> list[str] | None:
    """The periods, spelled out, if the decimals count months (2001.01) or quarters (2001.4)."""
    parts = _parts(cells)
    tails = {tail for year, tail in parts if year}
    if tails and all(re.fullmatch("0[1-9]|1[0-2]?", tail) for tail in tails) and tails != {"1"}:
        return [year and f"{year}-{tail:0<2}" for year, tail in parts]  # as a number, .10 is .1
    if tails in ({str(period) for period in range(1, last + 1)} for last in (4, 12)):
        return [year and f"{year}{'Q' if len(tails) == 4 else 'M'}{tail}" for year, tail in parts]
    return None


def _fractional(cells: list[str]) -> list[str] | None:
    """The dates of years such as 2001.5: a period's first day, if they are whole months apart."""
    parts = _parts(cells)
    if not any(tail for _, tail in parts):
        return None
    years = np.array([float(f"{year}.{tail}") for year, tail in parts if year])
    distinct = np.unique(years)
    steps = 12 * np.diff(distinct)
    if len(steps) and steps.min() > 0.8 and np.abs(steps - steps.round()).max() < 0.15:
        size = next(size for size in (12, 3, 1) if not (steps.round() % size).any())
        months = (12 * (years - 1970) + 0.1) // size * size  # 2001.08 is February, rounded down
        dates = months.astype(int).astype("M8[M]")
    elif len(set(years // 1)) > 1 and (years % 1).max() < 0.54 and np.median(steps) < 0.13:
        return None  # the decimals count weeks or days, and start again long before .99
    else:
        start = (years // 1 - 1970).astype(int).astype("M8[Y]")
        days = years % 1 * ((start + 1).astype("M8[D]") - start).astype(float)
        dates = start + (days + 0.25).astype("m8[D]")  # it may be the day's start or its middle
        if len(np.unique(dates)) < len(distinct):
            dates = start + (86400 * days).round().astype("m8[s]")
    spelled = iter(dates.astype(str).tolist())
    return [year and next(spelled) for year, _ in parts]


def _parts(cells: list[str]) -> list[tuple[str, str]]:
    """Each cell's year and decimals, which are empty for a blank; none if any is not a year."""
    parts = []
    for text in cells:
        match = _DECIMAL_YEAR.fullmatch(text)
        if text and not match:
            return []
        parts.append((match[1], match[2] or "") if match else ("", ""))
    return parts
