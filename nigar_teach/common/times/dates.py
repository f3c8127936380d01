"""Read a column of dates, settling the order of day and month on the evidence of all of them."""

import datetime
import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from nigar_teach.common.times.forms import by_shape, date_form
from nigar_teach.common.wording import quote

Fields = dict[str, np.ndarray]  # a value for each row, or -1 where its cell lacks the field
_ORDERS = {
    "day first": ("day", "month", "year"),
    "month first": ("month", "day", "year"),
    "year first": ("year", "month", "day"),
}
_MICROSECONDS = {"hour": 3_600_000_000, "minute": 60_000_000, "second": 1_000_000, "micro": 1}
_LARGEST = {"hour": 24, "minute": 59, "second": 60, "zone_hour": 14}  # 15:00-16:00 has no offset
_DAY_AND_MONTH = re.compile(r"\d+\D+|\D+ \d+")  # 15-Jan or Jan 15, but not Jan-15
_NAT = np.datetime64("NaT", "us")


class DateError(ValueError):
    """Labels that cannot be read. `position` is that of the one at fault, if it is only one."""

    def __init__(self, cause: str, position: int | None = None):
        super().__init__(cause)
        self.position = position


class DayFirstError(DateError):
    """Labels that can be read with the day first or not."""


def read_dates(cells: Sequence[str], dayfirst: bool | None, notes: list[str]) -> np.ndarray:
    """The moment at which each label starts; NaT for a blank one."""
    cells = _with_quarters(cells, notes)
    fields = _fields(cells)
    filled = np.array([bool(text) for text in cells])
    undecided = fields["a"] >= 0
    orders = list(_ORDERS) if undecided.any() else ["day first"]
    if dayfirst is not None and undecided.any():
        orders = orders[:1] if dayfirst else orders[1:]
    readings = {order: _moments(fields, order) for order in orders}
    failures = {order: np.isnat(moments) & filled for order, moments in readings.items()}
    if not (fields["c"] >= 0).any() or not in_order(readings.get("year first", np.array([_NAT]))):
        failures.pop("year first", None)
    valid = {order: readings[order] for order, failed in failures.items() if not failed.any()}
    _refuse_split_years(cells)
    if not valid:
        order = min(failures, key=lambda order: failures[order].sum())
        bad = int(failures[order].argmax())
        how = f" {order} like the others" if undecided[bad] and not failures[order].all() else ""
        raise DateError(f"{quote(cells[bad])} for a date, which cannot be read{how}.", bad)
    order = _settle(valid, cells)
    moments = valid[order]
    if undecided.any():
        notes.append(f"Dates are {order}.")
    if undecided.any() and (filled & ~undecided).any() and not in_order(moments):
        one, other = int(undecided.argmax()), int((filled & ~undecided).argmax())
        raise DateError(
            f"The dates are out of order and in two styles, {quote(cells[one])} and "
            f"{quote(cells[other])}, as when a spreadsheet swaps days and months."
        )
    bare = (fields["day"] < 0) & (fields["year"] >= 0) & (fields["year"] < 100) & ~undecided
    if bare.any():  # Mar-24 is a month if such labels run on in order, and else perhaps a day
        example, numbers = cells[int(bare.argmax())], set(fields["year"][bare])
        one_day = len(numbers) == 1 and min(numbers) <= 31 and _DAY_AND_MONTH.fullmatch(example)
        if one_day or not in_order(moments) or _gaps(moments).min(initial=999) >= 200:
            raise DateError(f"Dates such as {quote(example)} seem to lack the year.")
    return moments


def _with_quarters(cells: Sequence[str], notes: list[str]) -> Sequence[str]:
    """Spell out labels that run from 2023-1 to 2023-4 and start again, and refuse their like."""
    if not all(re.fullmatch(r"\d{4}[-/ 0][1-4]", text) for text in cells if text):
        return cells
    periods, example = {text[-1] for text in cells if text}, max(cells, default="")
    if len(set(cells)) < 5 or periods not in (set("12"), set("1234")):
        return cells
    if len(periods) == 2 or example.isdecimal():
        raise DateError(f"Dates such as {quote(example)} may count months, quarters or halves.")
    notes.append(f"Took dates such as {quote(example)} for quarters.")
    return [text and f"{text[:4]}Q{text[-1]}" for text in cells]


def _refuse_split_years(cells: Sequence[str]) -> None:
    """2010-11 and 2011-12 are financial or school years, not a November and a December."""
    pairs = (re.fullmatch(r"(\d{4})[-/](\d\d)", text) for text in cells if text)
    if all(p and (int(p[1]) + 1) % 100 == int(p[2]) for p in pairs) and len({*cells} - {""}) > 1:
        raise DateError(f"Dates such as {quote(max(cells))} seem to span two years.")


def in_order(moments: np.ndarray) -> bool:
    """Whether the known values only rise or only fall."""
    known = moments[~np.isnan(moments)]
    return len(known) > 0 and bool(
        (known[1:] >= known[:-1]).all() or (known[1:] <= known[:-1]).all()
    )


def _gaps(moments: np.ndarray) -> np.ndarray:
    """Days between successive distinct dates."""
    return np.diff(np.unique(moments[~np.isnat(moments)].astype("M8[D]"))).astype(int)


def _unevenness(moments: np.ndarray) -> float:
    gaps = np.sort(_gaps(moments))
    return gaps[-1] / gaps[(len(gaps) - 1) // 2] if len(gaps) and in_order(moments) else np.inf


def _settle(readings: dict[str, np.ndarray], cells: Sequence[str]) -> str:
    """Of readings that all give real dates, the one that alone gives an even calendar."""
    if len(readings) == 1:
        return next(iter(readings))
    uneven = {order: _unevenness(moments) for order, moments in readings.items()}
    best, second = sorted(uneven, key=lambda order: uneven[order])[:2]
    if uneven[best] <= 5 and uneven[second] > 20:
        return best
    usual = {order: moments for order, moments in readings.items() if order != "year first"}
    if len(usual) < len(readings):
        if not any(map(in_order, usual.values())):
            return "year first"
        if "day first" not in usual or _gaps(usual["day first"]).min(initial=365) < 365:
            return _settle(usual, cells)
        best, second = "day first", "year first"  # yearly, or the days of one month
    differ = (readings[best] != readings[second]) & ~np.isnat(readings[best])
    if not differ.any():
        return best
    example = quote(cells[differ.argmax()])
    raise DayFirstError(f"Dates such as {example} may or may not have the day first.")


def _fields(cells: Sequence[str]) -> Fields:
    fields: Fields = defaultdict(lambda: np.full(len(cells), -1))
    for shape, spots in by_shape(cells):
        if not (form := date_form(shape)):
            continue
        texts = np.array([cells[i] for i in spots.tolist()], dtype=f"U{len(shape)}")
        characters = texts.view(np.int32).reshape(len(spots), -1)
        for name, (start, end) in form.spans.items():
            digits = characters[:, start:end][:, :6] - ord("0")
            size = 6 if name == "fraction" else end - start
            powers = 10 ** np.arange(size - 1, -1, -1)[: digits.shape[1]]
            fields["micro" if name == "fraction" else name][spots] = digits @ powers
            if size == 1 and name in ("a", "c"):
                fields[f"one digit in {name}"][spots] = 1
        if form.month:
            fields["month"][spots] = form.month
        elif form.period > 1:
            fields["month"][spots] = ((fields["month"][spots] - 1) * form.period + 1).clip(0)
        if form.half:
            hour, late = fields["hour"][spots], 12 * (form.half == "p")
            fields["hour"][spots] = np.where(hour <= 12 + late, hour % 12 + late, 99)
        if form.east:
            minutes = 60 * fields["zone_hour"][spots] + fields["zone_minute"][spots].clip(0)
            fields["offset"][spots] = form.east * minutes
    return fields


def _moments(fields: Fields, order: str) -> np.ndarray:
    parts = {
        name: np.where(fields[letter] >= 0, fields[letter], fields[name])
        for letter, name in zip("abc", _ORDERS[order], strict=True)
    }
    year = _full_years(parts["year"])
    month, day = (np.where(parts[name] < 0, 1, parts[name]) for name in ("month", "day"))
    months = ((year - 1970) * 12 + month - 1).astype("M8[M]")
    days = months.astype("M8[D]") + (day - 1)
    real = (year >= 1000) & (year < 2262) & (month >= 1) & (month <= 12)
    real &= days.astype("M8[M]") == months
    year_is = "a" if order == "year first" else "c"  # a year of one digit is that of an era
    for name, most in (_LARGEST | {f"one digit in {year_is}": 0}).items():
        if name in fields:
            real &= fields[name] <= most
    if (weekly := fields["week"] >= 0).any():  # ISO weeks: the first holds the 4th of January
        monday = np.busday_offset(days + 3, 0, roll="backward", weekmask="Mon")
        days = np.where(weekly, monday + 7 * (fields["week"] - 1), days)
        real &= ~weekly | ((days + 3).astype("M8[Y]") == months.astype("M8[Y]"))
    moments = days.astype("M8[us]")
    for name, size in _MICROSECONDS.items():
        if name in fields:
            moments = moments + fields[name].clip(0) * size
    if "offset" in fields and len(set(fields["offset"])) > 1:  # the clocks changed: go by UTC
        distinct = len(set(days))
        if distinct < len(days) / 2 or distinct < len(
            set(zip(days, fields["offset"], strict=True))
        ):
            minutes = np.where(fields["zone_hour"] >= 0, fields["offset"], 0)
            moments = moments - minutes * _MICROSECONDS["minute"]
    return np.where(real, moments, _NAT)


def _full_years(year: np.ndarray) -> np.ndarray:
    """Give two-digit years the latest century that keeps them in sequence and not in the future."""
    short = (year >= 0) & (year < 100)
    if not short.any():
        return year
    latest = datetime.date.today().year + 1
    running = np.unwrap(year[short], period=100)
    top = running.max() if in_order(running) else running
    full = year.copy()
    full[short] = running + (latest - top) // 100 * 100
    return full
