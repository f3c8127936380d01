"""Unfold a table that has a row for each year and a column for each month."""

import re

import numpy as np
import pandas as pd

from nigar_teach.common.times import words
from nigar_teach.common.wording import fold
from nigar_teach.data.reading.cells import Kind, cell
from nigar_teach.data.reading.table import Table


def unfolded(table: Table) -> Table | None:
    """The months one after another, in a column called "Jan to Dec"; None for any other table."""
    start = _january(table)
    if start == 0:
        return None
    year, *columns = list(table.names)[start - 1 : start + 12]
    years = table.column(year)
    if len(set(years)) < len(years) or not all(re.fullmatch(words.YEARS, y) for y in years):
        return None
    headed = bool(table.labels[columns[0]])
    if not (headed or _alike(table, columns)):
        return None
    rows = [
        (f"{row[year]}-{month:02}", cell(row, j))
        for row in table.rows
        for month, j in enumerate(columns, 1)
    ]
    name = f"{table.names[columns[0]]} to {table.names[columns[-1]]}" if headed else "Jan to Dec"
    lines = [line for line in table.lines for _ in columns]
    kinds = {0: Kind.DATE, 1: Kind.NUMBER}
    return Table(rows, lines, {0: "Month", 1: name}, {0: ["Month"], 1: [name]}, kinds, 0)


def _january(table: Table) -> int:
    """The place of the first of twelve columns that may be the months, or else 0."""
    if not any(table.labels.values()):
        return int(len(table.names) == 13)
    months = [
        words.SEASONS.get(name) or words.month_number(fold(name).rstrip("."))
        for name in table.names.values()
    ]
    start = months.index(1) if 1 in months else 0
    return start if months[start : start + 12] == list(range(1, 13)) else 0


def _alike(table: Table, columns: list[int]) -> bool:
    """Whether the columns share a range of values, as months of one series would."""
    cells = pd.DataFrame({j: table.column(j) for j in columns})
    numbers = cells.apply(pd.to_numeric, errors="coerce")
    low, high = numbers.min().to_numpy(), numbers.max().to_numpy()
    return len(cells) > 2 and bool(
        (np.maximum(low[1:], low[:-1]) < np.minimum(high[1:], high[:-1])).all()
    )
