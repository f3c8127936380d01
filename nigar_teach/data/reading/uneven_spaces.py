"""Mend rows in which a single space does the work of the file's tab or wider gap."""

import re
from collections.abc import Sequence
from statistics import mode

from nigar_teach.common.times import words
from nigar_teach.common.wording import fold
from nigar_teach.data.reading.cells import Kind, Row, kind


def mend(rows: list[Row], probe: Sequence[Row], aligned: bool) -> bool:
    """Split a row at every space, if it does not fit the table otherwise and then does.

    `probe` is a sample of the rows. Its usual number of words is taken for the table's width, if
    the rows bear that out; with `13 Mar 2024` or `1 250` in each they do not.
    Returns whether most rows needed it, so that only spaces show where the columns are.
    """
    data = [row for row in probe if any(map(_is_value, _words(row)))]
    if not data:
        return False
    width = mode(len(_words(row)) for row in data)
    agreeing = sum(_length(row) == width or any(map(_is_run_together, row)) for row in data)
    if agreeing <= (0 if aligned else len(data) / 2):
        return False
    for i, row in enumerate(rows):
        if len(row) == width and " " not in "".join(row):
            continue
        split, fits = _words(row), _length(row) == width
        if len(split) == width - 1 > 0 and not row[0] and not any(map(_is_value, split)):
            split = ("", *split)  # the first column has no heading
        if len(split) != width:
            continue
        if any(map(_is_value, split)):
            joined = [text for text in row if " " in text]
            if aligned:  # 101 102 would pass for one number
                joined = [text for text in joined if not re.fullmatch(r"[-\d. *]+", text)]
            if all(map(_is_run_together, joined)) and (joined or not fits):
                rows[i] = split
        elif not fits and (len(row) > 1 or fold(split[0]) in words.WHEN):  # not a title
            rows[i] = split
    return sum(_length(row) != width for row in data) > len(data) / 2


def _is_value(text: str) -> bool:
    return kind(text) in (Kind.NUMBER, Kind.DATE)


def _words(row: Row) -> Row:
    return tuple(" ".join(row).split())


def _length(row: Row) -> int:
    return max((j + 1 for j, text in enumerate(row) if text), default=0)


def _is_run_together(text: str) -> bool:
    """Whether a cell is no value itself, but is made of several values or marks for them."""
    parts = text.split()
    return (
        len(parts) > 1
        and kind(text) is Kind.OTHER
        and all(_is_value(part) or kind(part) is Kind.BLANK or set(part) == {"*"} for part in parts)
    )
