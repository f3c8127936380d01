"""Work out which columns say when each row was observed, however they put it."""

import re
from typing import NamedTuple

import numpy as np

from nigar_teach.common.times import words
from nigar_teach.common.times.dates import DateError, DayFirstError, in_order
from nigar_teach.common.times.numbers import Labels, behave_as_times, from_numbers
from nigar_teach.common.times.parts import from_parts
from nigar_teach.common.wording import quote
from nigar_teach.data.reading import column_words
from nigar_teach.data.reading.cells import MISSING, Kind, kind
from nigar_teach.data.reading.errors import ReadError
from nigar_teach.data.reading.table import Table

_REMEDY = "Write them like 2024-01-31, or do without dates if the rows are oldest first."


class Timeline(NamedTuple):
    columns: list[int]  # those that tell the time; none if the rows are simply in file order
    labels: Labels  # what they say in each row

    def take(self, positions: list[int]) -> "Timeline":
        return Timeline(self.columns, self.labels.take(positions))

    def read(self, table: Table, dayfirst: bool | None, notes: list[str]) -> np.ndarray:
        """Dates, or else numbers that put the rows in order."""
        try:
            return self.labels.read(dayfirst, notes)
        except DayFirstError as error:
            raise ReadError(str(error), "dayfirst", [True, False]) from None
        except DateError as error:
            line = "" if error.position is None else f"Line {table.lines[error.position]} has "
            remedy = "Correct or remove the row, or do without dates." if line else _REMEDY
            raise ReadError(f"{line}{error} {remedy}", "dates", ["none"]) from None


def find_timeline(table: Table, dates: str | None, notes: list[str]) -> Timeline:
    unordered = Timeline([], Labels([""] * len(table.rows), np.arange(len(table.rows))))
    if dates == "none":
        return unordered
    if dates is not None:
        if len(found := table.find(str(dates))) != 1:
            choices = [*table.names.values(), "none"]
            raise ReadError(f"There is no one column {quote(str(dates))}.", "dates", choices)
        return _from_column(table, found[0], notes) or _refuse(table, found[0])
    spelled = table.date_column
    if spelled is not None and _varies(table, spelled):
        return _spelled(table, [spelled], table.column(spelled))
    filled = [j for j, usual in table.kinds.items() if usual is not Kind.BLANK]
    if len(filled) == 1:
        return unordered
    named = [
        j for j in filled if any(words.names_time(words.words(x)) for x in table.labels[j][:3])
    ]
    named.sort(key=lambda j: table.words(j) <= words.TIME)  # a date before a time of day
    headings = {j: table.words(j) for j in filled if table.kinds[j] is not Kind.DATE}
    if parts := from_parts(headings, table.column, table.glimpse):
        return _spelled(table, *parts)
    if spelled in named:  # one day's rows, and not just the day of the download in every row
        named = [j for j in named if not table.words(j) <= words.TIME]
    for j in named:
        if j != spelled and (timeline := _from_column(table, j, notes)):
            return timeline
    if spelled is not None:
        return _spelled(table, [spelled], table.column(spelled))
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


def _refuse(table: Table, column: int) -> Timeline:
    cells = table.glimpse(column)
    odd = [text for text in cells if kind(text) is not table.kinds[column]]
    raise ReadError(
        f"Column {quote(table.names[column])} holds entries such as "
        f"{quote(next(iter(odd or cells), ''))}, which cannot be read as dates. {_REMEDY}",
        "dates",
        ["none"],
    )


def _looks_like_time(table: Table, column: int) -> bool:
    """Whether the first column of numbers, which is not named as a time, behaves like one."""
    heading = table.words(column)
    if heading & (column_words.CLOSE | column_words.PRICE | column_words.VOLUME):
        return False
    return behave_as_times(table.column(column), table.glimpse(column), bool(heading))


def _from_column(table: Table, column: int, notes: list[str]) -> Timeline | None:
    cells = table.column(column)
    if table.kinds[column] is Kind.DATE:
        return _spelled(table, [column], cells)
    if table.kinds[column] is not Kind.NUMBER:
        return None
    cells = ["" if text.lower() in MISSING else text for text in cells]
    name = quote(table.names[column])
    labels = from_numbers(cells, table.glimpse(column), table.words(column), name, notes)
    if labels and labels.values is None:
        return _spelled(table, [column], labels.cells)
    return labels and Timeline([column], labels)


def _spelled(table: Table, columns: list[int], cells: list[str]) -> Timeline:
    """Dates, with the time of day if it stands in a column of its own and is needed."""
    if len(set(cells)) < len(cells):
        for j, usual in table.kinds.items():
            heading = table.words(j)
            if usual is Kind.CLOCK:
                times = table.column(j)
            elif usual is Kind.NUMBER and j not in columns and heading and heading <= words.TIME:
                size = 6 if max(map(len, table.glimpse(j))) > 4 else 4
                times = [":".join(re.findall("..", text.zfill(size))) for text in table.column(j)]
            elif usual is Kind.NUMBER and heading and heading <= words.HOUR:
                times = [f"{text}:00" for text in table.column(j)]
            else:
                continue
            joined = [day and f"{day} {time}" for day, time in zip(cells, times, strict=True)]
            return Timeline([*columns, j], Labels(joined))
    return Timeline(columns, Labels(cells))
