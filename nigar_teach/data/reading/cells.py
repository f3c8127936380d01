"""Tell numbers from dates from text by a cell's shape: its text with every digit made a 9."""

import re
from collections.abc import Sequence
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from nigar_teach.common.times.forms import LONGEST, NINES, date_form, is_date

Row = Sequence[str]
_MARKS = "na n/a n.a. nan null none nd n.d. <na> #n/a inf -inf - -- --- — . .. ... : ? *"
MISSING = frozenset(_MARKS.split())

_CURRENCY = (
    r"[A-Z]{0,2}\$|[€£¥₹₽₺₩₪¢]|zł|Kč|kr\.?|Ft|lei|Fr\.|Rs\.?|"
    r"(?:USD|EUR|GBP|GBX|CHF|JPY|CNY|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|RON|TRY|INR|BRL|MXN|ZAR)\b"
)
_NUMBER = re.compile(
    r"(?P<under><(?= ?[9.,]) ?)?"
    rf"(?P<bracket>\()?(?P<sign>[-+])? ?(?P<before>{_CURRENCY})? ?(?(sign)|(?P<inner>[-+])?)"
    r"(?(bracket)|(?P<late>\()?)(?P<digits>[9.,' ]*9[.,]?(?:[eE][-+]?9+)?)(?P<trailing>-)?"
    rf" ?(?P<scale>[kKMB])? ?(?P<after>%|{_CURRENCY})?(?(bracket)\))(?(late)\))"
    r"(?P<flag> [bdeprsu]{1,3}| ?\([a-z]\)|[*#†‡]+)?"  # a footnote, or p for provisional
)
_DIGITS = {  # by decimal mark; 99,99,999 is the Indian grouping
    ".": re.compile(r"(9*|9{1,3}([,' ]999)+|99?(,99)+,999)(\.9*)?([eE][-+]?9+)?"),
    ",": re.compile(r"(9*|9{1,3}([.' ]999)+)(,9+)?([eE][-+]?9+)?"),
}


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
    flag: str


def cell(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""


def has_number(row: Row) -> bool:
    return any(kind(text) is Kind.NUMBER for text in row)


def kind(text: str) -> Kind:
    return _kind(text[: LONGEST + 1].translate(NINES))


@lru_cache(maxsize=4096)
def _kind(shape: str) -> Kind:
    if shape.startswith("#") and shape.endswith(("!", "?")):  # a spreadsheet's error: #DIV/0!
        return Kind.BLANK
    if "9" not in shape:
        return Kind.BLANK if not shape or shape.lower() in MISSING else Kind.WORD
    if number_form(shape):
        return Kind.NUMBER
    return Kind.DATE if is_date(shape) else Kind.CLOCK if date_form(shape) else Kind.OTHER


def number_form(shape: str) -> NumberForm | None:
    match = _NUMBER.fullmatch(shape) if len(shape) <= LONGEST else None
    if not match:
        return None
    marks = "".join(mark for mark in _DIGITS if _DIGITS[mark].fullmatch(match["digits"]))
    negative = {"-", "("} & set(match.group("sign", "inner", "trailing", "bracket", "late"))
    scale = {"k": 1e3, "K": 1e3, "M": 1e6, "B": 1e9}.get(match["scale"], 1.0)
    scale /= 2 if match["under"] else 1
    unit = match["before"] or match["after"] or ""
    digits, flag = slice(*match.span("digits")), (match["flag"] or "").strip()
    form = NumberForm(digits, marks, -scale if negative else scale, unit, flag)
    return form if marks else None
