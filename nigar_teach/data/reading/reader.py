"""`read_series`: from a file as it was downloaded to one series, oldest first."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from nigar_teach.common.times import words
from nigar_teach.common.times.dates import in_order
from nigar_teach.common.times.index import describe_label
from nigar_teach.common.wording import count, fold, listing, quote, say, tally
from nigar_teach.data.reading import text, workbook
from nigar_teach.data.reading.cells import cell
from nigar_teach.data.reading.date_columns import check_own_dates, find_timeline, is_unreadable
from nigar_teach.data.reading.errors import ReadError, choose_group
from nigar_teach.data.reading.loading import load
from nigar_teach.data.reading.missing import as_codes
from nigar_teach.data.reading.month_columns import unfolded
from nigar_teach.data.reading.numbers import read_numbers
from nigar_teach.data.reading.series_choice import (
    choose_column,
    in_succession,
    stacked_series,
    value_columns,
)
from nigar_teach.data.reading.table import Table, find_table

_ALLOWED: dict[str, list[Any]] = {
    "dayfirst": [True, False],
    "decimal": [".", ","],
    "duplicates": ["first", "last", "mean"],
}


def read_series(
    source: Any,
    column: str | None = None,
    *,
    sheet: str | None = None,
    group: str | None = None,
    dates: str | None = None,
    dayfirst: bool | None = None,
    decimal: str | None = None,
    duplicates: str | None = None,
    codes: Mapping[Any, float | None] | None = None,
    quiet: bool = False,
) -> pd.Series:
    """Read one series from a CSV, text or Excel file, and say what was chosen and dropped.

    The layout, encoding and spelling of numbers and dates are worked out from the file. Where
    it can be read in two ways, the error names the argument that settles it.

    Parameters
    ----------
    source : path, bytes, open file or ipywidgets upload
        At most 50 MB, packed or unpacked, 1,000,000 rows, 20,000 columns and 5,000,000 cells.
    column : str, optional
        The column of values. By default the closing price, or the only column of numbers.
    sheet : str, optional
        The sheet, if a workbook has data on several.
    group : str, optional
        The series, such as a ticker, if several are stacked in the same columns; or the title
        of the table, if there are several. Words that only one title has will do.
    dates : str, optional
        The column of dates, or ``"none"`` to take the rows in the file's order.
    dayfirst : bool, optional
        Whether 01/02/2024 is in February.
    decimal : {".", ","}, optional
        The decimal mark.
    duplicates : {"first", "last", "mean"}, optional
        What to keep, in the file's order, where one date has different values.
    codes : dict, optional
        What marks or numbers in the column stand for, with None for no value:
        ``{"-": 0, "-999": None}``.
    quiet : bool
        Do not print the report.

    Returns
    -------
    pandas.Series
        Floats, oldest first, without missing values; indexed by date if the file has dates.
        ``attrs["report"]`` says what was done and ``attrs["columns"]`` lists the columns on offer.

    Raises
    ------
    ReadError
        A ValueError, whose ``argument`` and ``choices`` say what would settle it.

    Examples
    --------
    >>> read_series(b"Datum;Schluss\\n14.03.2024;1.010,5\\n13.03.2024;998,25", quiet=True).tolist()
    [998.25, 1010.5]
    """
    for argument, value in zip(_ALLOWED, (dayfirst, decimal, duplicates), strict=True):
        if value is not None and value not in _ALLOWED[argument]:
            raise ReadError(f"{argument} cannot be {value!r}.", argument, _ALLOWED[argument])
    column, group = (None if name is None else str(name) for name in (column, group))
    meanings = as_codes({} if codes is None else codes)
    notes: list[str] = []
    grid = _grid(load(source), sheet, decimal, notes)
    table = find_table(grid, group, notes)
    if title := table.title:  # what follows "title: " names a series within that table
        group = str(group).partition(f"{title}: ")[2] or None
    table, alternatives = _by_month(table, column, dates, notes)
    whole = table
    timeline = find_timeline(table, dates, notes)

    keys, groups = stacked_series(table, timeline)
    if group is None and column in groups and not table.find(str(column)):
        group, column = column, None
    if (
        keys
        and group is None
        and in_succession(groups, timeline)
        and in_order(timeline.read(table, dayfirst, []))
    ):
        joined = listing([quote(name) for name in groups])
        notes.append(f"Joined the rows of {joined}, which follow one another in time.")
    elif groups or group is not None:
        group = _choose_series(table, groups, keys, group, title)
        table, timeline = table.take(groups[group]), timeline.take(groups[group])
        notes.append(f"Used the rows of {quote(group)}, one of {len(groups):,} series.")

    times = timeline.read(table, dayfirst, notes)
    taken = timeline.columns + keys
    if dates == "none":
        taken += [j for j in table.kinds if is_unreadable(table, j)][:1]
    offered = value_columns(table, taken, times)
    chosen = choose_column(table, offered, taken, column, not times[0] > times[-1], notes)
    if dates is None:
        check_own_dates(table, timeline, chosen)
    european = "Dates are day first." in notes or "." in timeline.labels.cells[0][:6]
    plain_csv = grid.separator == "," and not grid.quoted and not european
    values = read_numbers(table, whole, chosen, decimal, plain_csv, meanings, notes)
    _note_dropped(table, chosen, values, times, notes)

    name = table.names[chosen]
    series = _in_time_order(values, times, duplicates, notes)
    if len(series) == 0:
        others = [table.names[j] for j in offered if j != chosen]
        raise ReadError(
            f"Column {quote(name)} has no values.", "column" if others else None, others
        )
    if not timeline.columns:
        series = series.reset_index(drop=True)
        notes.append("Without dates, the rows are taken to be oldest first.")
    elif times.dtype.kind != "M":
        order = quote(table.names[timeline.columns[0]])
        notes.append(f"Without dates, the rows are in the order of {order}.")
    series.name = name if group is None else f"{group} {name}"
    series.attrs["report"] = " ".join([_headline(series, name, len(offered)), *notes])
    series.attrs["columns"] = alternatives or [table.names[j] for j in sorted({*offered, chosen})]
    if not quiet:
        say(series.attrs["report"])
    return series


def _grid(content: bytes, sheet: str | None, decimal: str | None, notes: list[str]) -> text.Grid:
    if workbook.is_workbook(content):
        return workbook.read_sheet(content, sheet, decimal, notes)
    if sheet is not None:
        raise ReadError("A sheet was named, but the file is text and has no sheets.")
    return text.split(text.decode(content, notes), decimal)


def _by_month(
    table: Table, column: str | None, dates: str | None, notes: list[str]
) -> tuple[Table, list[str]]:
    """Unfold columns of months unless another is asked for, and list the columns then on offer."""
    monthly = unfolded(table) if dates is None else None
    if monthly is None:
        return table, []
    others = [name for j, name in table.names.items() if j and not table.words(j) & words.YEAR]
    if column is None or 1 in monthly.find(column):
        notes.append("Took the columns for the months of each year, and put them in order.")
        table = monthly
    return table, [monthly.names[1], *others]


def _choose_series(
    table: Table, groups: dict[str, list[int]], keys: list[int], group: str | None, title: str
) -> str:
    """Any one of the cells that name a series will do, such as its ticker without its number."""
    if not groups:
        raise ReadError("A group was named, but the file does not stack several series.")
    prefix = title and f"{title}: "

    def fits(wanted: str, name: str) -> bool:
        row = table.rows[groups[name.removeprefix(prefix)][0]]
        return any(wanted == fold(prefix + cell(row, j)) for j in keys)

    by = listing([quote(table.names[j]) for j in keys] or ["frequency"])
    question = f"The file stacks {len(groups):,} series, by {by}."
    names = [prefix + name for name in groups]
    return choose_group(group and prefix + group, names, fits, question).removeprefix(prefix)


def _note_dropped(
    table: Table, column: int, values: np.ndarray, times: np.ndarray, notes: list[str]
) -> None:
    empty, undated = np.isnan(values), np.isnan(times) & ~np.isnan(values)
    if blank := [cell(table.rows[i], column) for i in np.flatnonzero(empty).tolist()]:
        notes.append(f"Dropped {count(len(blank), 'row')} with no value: {tally(blank)}.")
    if lines := [str(table.lines[i]) for i in np.flatnonzero(undated).tolist()]:
        where = f"line{'s' * (len(lines) > 1)} {listing(lines)}"
        notes.append(f"Dropped {count(len(lines), 'row')} with no date, on {where}.")


def _in_time_order(
    values: np.ndarray, times: np.ndarray, duplicates: str | None, notes: list[str]
) -> pd.Series:
    """Drop rows without a value or a date, resolve repeated dates, and sort."""
    dated = times.dtype.kind == "M"
    kept = ~np.isnan(values) & ~np.isnan(times)
    values, times = values[kept], times[kept]
    if len(times) and not in_order(times):
        notes.append("The rows were out of order and have been sorted by date.")
    elif len(times) and times[0] > times[-1]:
        notes.append("The file is newest first and has been reversed.")
    series = pd.Series(values, pd.Index(times, name="Date" if dated else None))
    if not series.index.is_unique:
        grouped = series.groupby(level=0)
        low, high = grouped.min(), grouped.max()
        clashes = low.index[low != high]
        if len(clashes) and duplicates is None:
            raise ReadError(
                f"The file has different values for {count(len(clashes), 'date')}: "
                f"{describe_label(clashes[0])} has {low[clashes[0]]} and {high[clashes[0]]}.",
                "duplicates",
                _ALLOWED["duplicates"],
            )
        which = f", keeping the {duplicates} value" if len(clashes) else ""
        notes.append(f"Merged {count(len(series) - len(low), 'row')} with a repeated date{which}.")
        series = grouped.agg(duplicates or "first")
    series = series.sort_index()
    if isinstance(series.index, pd.DatetimeIndex) and (days := series.index.normalize()).is_unique:
        series.index = days  # one value a day: the time of the close is of no use
    return series


def _headline(series: pd.Series, name: str, offered: int) -> str:
    among = f" (one of {offered:,} columns)" if offered > 1 else ""
    span = ""
    if isinstance(series.index, pd.DatetimeIndex):
        span = f", {describe_label(series.index[0])} to {describe_label(series.index[-1])}"
    return f"Read {count(len(series), 'value')} of {quote(name)}{among}{span}."
