"""Decide which cells hold no value, and ask where a mark or a number could mean either."""

import unicodedata
from collections.abc import Mapping
from numbers import Real
from typing import Any, NoReturn

import numpy as np

from nigar_teach.common.wording import count, listing, quote, tally
from nigar_teach.data.reading import column_words
from nigar_teach.data.reading.cells import MISSING
from nigar_teach.data.reading.errors import ReadError
from nigar_teach.data.reading.table import Table

Codes = dict[str, float | None]  # what a cell's text stands for; None for no value
_NINES = [99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 99999.9, 999999]


def as_codes(codes: Any) -> Codes:
    """The argument `codes`, checked."""
    if not isinstance(codes, Mapping) or not all(
        meaning is None or (isinstance(meaning, Real) and abs(meaning) != np.inf)
        for meaning in codes.values()
    ):
        raise ReadError(
            "codes must map what a cell says to a number, or to None for no value, as in "
            "codes={'-': 0, '-999': None}."
        )
    return {str(text).strip(): meaning for text, meaning in codes.items()}


def apply_codes(
    values: np.ndarray, table: Table, column: int, codes: Codes, notes: list[str]
) -> np.ndarray:
    """`values` with the meanings in `codes`, and NaN for numbers that plainly mean no value."""
    cells, result = table.column(column), values.copy()
    settled = np.zeros(len(values), bool)
    for given, meaning in codes.items():
        rows = np.array([text == given for text in cells]) | (values == _as_number(given))
        result[rows], settled[rows] = np.nan if meaning is None else meaning, True
        if meaning is not None and rows.any():
            notes.append(f"Took {tally(cells[i] for i in np.flatnonzero(rows))} for {meaning:g}.")

    def ask(texts: list[str], value: float, guess: str) -> NoReturn:
        marks = listing([quote(text) for text in dict.fromkeys(texts)], "or")
        raise ReadError(
            f"Column {quote(table.names[column])} has {marks} in "
            f"{count(len(texts), 'row')}. That may mean no value, or it may {guess}.",
            "codes",
            [codes | dict.fromkeys(texts, meaning) for meaning in (None, value)],
        )

    numbers = values[~settled & ~np.isnan(values)]
    for code, certain in _suspects(numbers):
        rows = (values == code) & ~settled
        if not certain:
            ask([f"{code:g}"] * rows.sum(), int(code) if code % 1 == 0 else code, "be a real value")
        result[rows] = np.nan
    known, heading = result[~np.isnan(result)], table.words(column)
    price = bool(heading & column_words.QUOTED and not heading & column_words.NOT_A_LEVEL)
    if len(known) and not price and np.abs(known).min() <= np.ptp(known):  # 0 is within its reach
        unread = (cells[i] for i in np.flatnonzero(np.isnan(values) & ~settled))
        if marks := list(filter(_may_be_zero, unread)):
            first = marks if len(set(marks)) > 3 else [marks[0]] * marks.count(marks[0])
            ask(first, 0, "mean zero")
    if heading & column_words.CLOSE and len(numbers) and numbers.min() == 0:
        notes.append(f"Kept {tally(['0'] * (numbers == 0).sum())}, which may mean no value.")
    return result


def _as_number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return np.nan


def _may_be_zero(text: str) -> bool:
    """A dash often stands for nothing at all, and a word such as `T` or `nil` for next to none."""
    if text.startswith(("#", ":")) or text.lower() in ("missing", "no data", "no value"):
        return False
    if any(map(str.isalpha, text)):
        return text.lower() not in MISSING
    return any(unicodedata.category(letter) == "Pd" for letter in text)  # any kind of dash


def _suspects(numbers: np.ndarray) -> list[tuple[float, bool]]:
    """Usual codes outside the range of the other numbers, and if each is too far to be real."""
    suspect = np.isin(np.abs(numbers), _NINES)
    for small in (-9.9, -9.99):  # once, it is as likely a crash as a code
        suspect |= (numbers == small) & ((numbers == small).sum() > 1)
    others = numbers[~suspect]
    if len(others) < 2:
        return []
    low, high, spread, found = others.min(), others.max(), np.ptp(others), []
    for code in np.unique(numbers[suspect]).tolist():
        gap, impossible = max(low - code, code - high), code < 0 <= low
        if gap > spread / 2 or impossible:
            reach = 20 * max(spread, abs(high)) if code > 0 else spread * (1 if impossible else 10)
            found.append((code, abs(code) >= 99 and gap > reach))
    alone = low < 0 and (others < 0).sum() == (others == low).sum() > 1
    if alone and (-low > high > 0 or (low == -1 and high >= 50)):  # -1 may be a trace of rain
        found.append((float(low), False))
    return found
