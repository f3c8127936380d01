"""Tell numbers from dates from text by a cell's shape: its text with every digit made a 9.

A column of a million cells has a handful of shapes, so each is worked out once.
"""

import re
from collections.abc import Iterator, Sequence
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from nigar_teach.data.reading import words

Row = Sequence[str]
Span = tuple[int, int]
_NINES = str.maketrans("012345678", "9" * 9)
_LONGEST = 80  # no number or date is longer

_CURRENCY = (
    r"[A-Z]{0,2}\$|[€£¥₹₽₺₩₪¢]|zł|Kč|kr\.?|Ft|lei|Fr\.|Rs\.?|"
    r"(?:USD|EUR|GBP|GBX|CHF|JPY|CNY|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|RON|TRY|INR|BRL|MXN|ZAR)\b"
)
_NUMBER = re.compile(
    r"(?P<under><(?= ?[9.,]) ?)?"
    rf"(?P<bracket>\()?(?P<sign>[-+])? ?(?P<before>{_CURRENCY})? ?(?(sign)|(?P<inner>[-+])?)"
    r"(?(bracket)|(?P<late>\()?)(?P<digits>[9.,' ]*9[.,]?(?:[eE][-+]?9+)?)(?P<trailing>-)?"
    rf" ?(?P<scale>[kKMB])? ?(?P<after>%|{_CURRENCY})?(?(bracket)\))(?(late)\))"
    r"(?: [bdeprsu]{1,3}| ?\([a-z]\)|[*#†‡]+)?"  # a footnote, or a flag such as p: provisional
)
_DIGITS = {  # by decimal mark; 99,99,999 is the Indian grouping
    ".": re.compile(r"(9*|9{1,3}([,' ]999)+|99?(,99)+,999)(\.9*)?([eE][-+]?9+)?"),
    ",": re.compile(r"(9*|9{1,3}([.' ]999)+)(,9+)?([eE][-+]?9+)?"),
}
_CLOCK = re.compile(
    r"(?:^|(?<=[ T_]))(?P<hour>99?):(?P<minute>99)(?::(?P<second>99)(?:[.,](?P<fraction>9+))?)?"
    r" ?(?:(?P<half>[aApP])\.?[mM]\.?)? ?(?:Z|Uhr|UTC|[A-Z]{1,3}[TZ])?"
    r" ?(?:(?P<east>[-+])(?P<zone_hour>99):?(?P<zone_minute>99)?)?(?= |$)"
)
_PERIODS = {"m": 1, "q": 3, "t": 3, "k": 3, "h": 6, "s": 6}  # months in each


class Stored(str):
    """A number that a workbook stores as a number, so that its decimal mark is not in doubt."""

    __slots__ = ()


class Kind(Enum):
    BLANK = 0  # or a usual mark for a missing value
    NUMBER = 1
    DATE = 2
    CLOCK = 3
    WORD = 4  # text without a digit
    OTHER = 5  # text with one


TEXT = (Kind.WORD, Kind.OTHER)


class NumberForm(NamedTuple):
    digits: slice
    marks: str  # the decimal marks under which the digits are well formed
    factor: float
    unit: str


class DateForm(NamedTuple):
    """Where each field is. Fields `a`, `b` and `c` are those whose meaning the cell leaves open."""

    spans: dict[str, Span]
    month: int = 0  # if it is given by name
    period: int = 1  # months in the unit that the month field counts
    half: str = ""  # "a" or "p" on a twelve-hour clock
    east: int = 0  # the sign of the offset from UTC


def cell(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""


def by_shape(cells: Sequence[str]) -> Iterator[tuple[str, np.ndarray]]:
    """Each shape among `cells`, with the positions that have it."""
    codes, shapes = pd.factorize(np.array([c.translate(_NINES) for c in cells], dtype=object))
    ends = np.cumsum(np.bincount(codes))
    return zip(shapes, np.split(np.argsort(codes, kind="stable"), ends[:-1]), strict=False)


def kind(text: str) -> Kind:
    return _kind(text[: _LONGEST + 1].translate(_NINES))


@lru_cache(maxsize=4096)
def _kind(shape: str) -> Kind:
    if shape.startswith("#") and shape.endswith(("!", "?")):  # a spreadsheet's error: #DIV/0!
        return Kind.BLANK
    if "9" not in shape:
        return Kind.BLANK if not shape or shape.lower() in words.MISSING else Kind.WORD
    if number_form(shape):
        return Kind.NUMBER
    if form := date_form(shape):
        return Kind.DATE if {"year", "a"} & form.spans.keys() else Kind.CLOCK
    return Kind.OTHER


def number_form(shape: str) -> NumberForm | None:
    match = _NUMBER.fullmatch(shape) if len(shape) <= _LONGEST else None
    if not match:
        return None
    marks = "".join(mark for mark in _DIGITS if _DIGITS[mark].fullmatch(match["digits"]))
    negative = {"-", "("} & set(match.group("sign", "inner", "trailing", "bracket", "late"))
    scale = {"k": 1e3, "K": 1e3, "M": 1e6, "B": 1e9}.get(match["scale"], 1.0)
    scale /= 2 if match["under"] else 1
    unit = match["before"] or match["after"] or ""
    form = NumberForm(slice(*match.span("digits")), marks, -scale if negative else scale, unit)
    return form if marks else None


def date_form(shape: str) -> DateForm | None:
    """The layout of a date, a time of day, or both."""
    if len(shape) > _LONGEST:
        return None
    if re.fullmatch("9{8}[ T]9{4}(99)?Z?", shape):
        fields = {"hour": (9, 11), "minute": (11, 13), "second": (13, len(shape.rstrip("Z")))}
        return DateForm({"year": (0, 4), "month": (4, 6), "day": (6, 8), **fields})
    clock = _CLOCK.search(shape)
    if not clock:
        return _calendar_form(shape)
    rest = shape[: clock.start()].rstrip("T_").ljust(clock.end()) + shape[clock.end() :]
    form = _calendar_form(rest) if rest.strip() else DateForm({})
    spans = {name: clock.span(name) for name, text in clock.groupdict("").items() if "9" in text}
    return form and form._replace(
        spans=form.spans | spans,
        half=(clock["half"] or "").lower(),
        east={"+": 1, "-": -1}.get(clock["east"], 0),
    )


def _calendar_form(shape: str) -> DateForm | None:
    if re.search(r"[^\w ,./'-]|^[^\W\d]+9$", shape):  # the second is a name, such as dec1
        return None
    spans = [match.span() for match in re.finditer("9+", shape)]
    sizes = "".join("n" if end - start <= 2 else str(end - start) for start, end in spans)
    names = [words.fold(word) for word in re.findall(r"[^\W\d_]+", shape)]
    months = [name for name in names if words.month_number(name)]
    if months:
        names.remove(months[-1])  # an earlier "mar" is Tuesday
    names = [name for name in names if not words.is_date_padding(name)]
    month = period = 0
    if months and not names:
        month = words.month_number(months[-1]) or 0
        layouts = {"n4": "day year", "4n": "year day", "nn": "day year", "4": "year", "n": "year"}
    elif months or len(names) > 1:
        return None
    elif names == ["w"]:
        layouts = {"4n": "year week"}
    elif names:
        period = _PERIODS.get(names[0], 0)
        layouts = {"4n": "year month", "n4": "month year"} if period else {}
        if period == 3 and [end - start for start, end in spans] == [1, 2]:
            layouts = {"nn": "month year"}
    elif sizes in ("8", "6", "4") and shape.startswith("9"):
        fields = list({"year": (0, 4), "month": (4, 6), "day": (6, 8)}.items())
        return DateForm(dict(fields[: int(sizes) // 2 - 1]))
    elif re.search("9,9", shape) or shape.startswith("-") or shape == "9999.9":
        return None
    else:
        layouts = {"4nn": "year month day", "nn4": "a b year", "nnn": "a b c"}
        layouts |= {"4n": "year month", "n4": "month year"}
    if sizes not in layouts:
        return None
    return DateForm(dict(zip(layouts[sizes].split(), spans, strict=True)), month, period or 1)
