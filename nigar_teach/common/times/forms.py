"""Find the fields of a written date from its shape, which is its text with every digit made a 9.

A column of a million labels has a handful of shapes, so each is worked out once. Every letter of
a label must have a known meaning: `R3.1.4`, in a Japanese era, has no form.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from nigar_teach.common.times import words
from nigar_teach.common.wording import fold

Span = tuple[int, int]
NINES = str.maketrans("012345678", "9" * 9)
LONGEST = 80  # no number or date is longer
_CLOCK = re.compile(
    r"(?:^|(?<=[ T_]))(?P<hour>99?):(?P<minute>99)(?::(?P<second>99)(?:[.,](?P<fraction>9+))?)?"
    r" ?(?:(?P<half>[aApP])\.?[mM]\.?)? ?(?:Z|Uhr|UTC|[A-Z]{1,3}[TZ])?"
    r" ?(?:(?P<east>[-+])(?P<zone_hour>99):?(?P<zone_minute>99)?)?(?= |$)"
)
_PERIODS = {"m": 1, "q": 3, "t": 3, "k": 3, "h": 6, "s": 6}  # months in each


class DateForm(NamedTuple):
    """Where each field is. Fields `a`, `b` and `c` are those whose meaning the cell leaves open."""

    spans: dict[str, Span]
    month: int = 0  # if it is given by name
    period: int = 1  # months in the unit that the month field counts
    half: str = ""  # "a" or "p" on a twelve-hour clock
    east: int = 0  # the sign of the offset from UTC


def by_shape(cells: Sequence[str]) -> Iterator[tuple[str, np.ndarray]]:
    """Each shape among `cells`, with the positions that have it."""
    each = "\0".join(cells).translate(NINES).split("\0")  # far quicker than cell by cell
    if len(each) != len(cells):
        each = [text.translate(NINES) for text in cells]
    codes, shapes = pd.factorize(np.array(each, dtype=object))
    ends = np.cumsum(np.bincount(codes))
    return zip(shapes, np.split(np.argsort(codes, kind="stable"), ends[:-1]), strict=False)


def is_date(shape: str) -> bool:
    """Whether this is the shape of a date, and not only of a time of day."""
    form = date_form(shape)
    return form is not None and bool({"year", "a"} & form.spans.keys())


def months_in(label: str) -> int:
    """The length of a label that names a month, quarter, half or year; 0 for any other."""
    form = date_form(label.translate(NINES))
    if form is None or "year" not in form.spans or {"a", "day", "week"} & form.spans.keys():
        return 0
    return form.period if form.month or "month" in form.spans else 12


def date_form(shape: str) -> DateForm | None:
    """The layout of a date, a time of day, or both."""
    if len(shape) > LONGEST:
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
    month, names = _names(shape, sizes)
    period = 1
    if month and not names:
        layouts = {"n4": "day year", "4n": "year day", "4": "year", "n": "year"}
        if sizes == "nn" and spans[1][1] - spans[1][0] == 2:
            layouts = {"nn": "day year"}
    elif month or len(names) > 1:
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
    return DateForm(dict(zip(layouts[sizes].split(), spans, strict=True)), month, period)


def _names(shape: str, sizes: str) -> tuple[int, list[str]]:
    """The month that is named, or 0, and the other words that are more than padding.

    A word is padding only in its own place: `r` is Polish for year after a date, but not before.
    """
    tokens = [fold(token) for token in re.findall(r"9+|[^\W\d_]+", shape)]
    named = {i: token for i, token in enumerate(tokens) if not token.startswith("9")}
    months = [i for i, word in named.items() if words.month_number(word)]
    month = words.month_number(named.pop(months[-1])) if months else 0  # an earlier mar is Tuesday
    padding = {"of", "de", "del"} if month else set()
    padding |= set("年月日") if sizes.startswith("4") else set()
    ordinal = {"st", "nd", "rd", "th", "er"} if month or len(named) > 1 else set()
    has_day = sizes == "8" or len(sizes) + bool(month) == 3
    return month or 0, [
        word
        for i, word in named.items()
        if word not in padding
        and not (word in ordinal and i and tokens[i - 1] in ("9", "99"))
        and not (word in ("r", "г", "at") and i == len(tokens) - 1)
        and not (has_day and words.is_weekday(word))
    ]
