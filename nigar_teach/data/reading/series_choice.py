"""Pick one series from a table: its rows, if several series are stacked, and its column."""

import re
from itertools import permutations

import numpy as np

from nigar_teach.common.times import words
from nigar_teach.common.times.forms import months_in
from nigar_teach.common.wording import count, fold, quote
from nigar_teach.data.reading import column_words
from nigar_teach.data.reading.cells import Kind, cell
from nigar_teach.data.reading.date_columns import Timeline, is_counter, is_unreadable
from nigar_teach.data.reading.errors import ReadError
from nigar_teach.data.reading.table import Table
from nigar_teach.data.reading.text import sample

_FREQUENCIES = {1: "monthly", 3: "quarterly", 6: "half-yearly", 12: "yearly"}


def stacked_series(table: Table, timeline: Timeline) -> tuple[list[int], dict[str, list[int]]]:
    """The columns that tell stacked series apart, and each series' rows. Empty if there is one."""
    size = len(table.rows)
    keys: list[int] = []
    identities: list[object] = list(timeline.labels.cells)
    distinct = len(set(identities))
    repeated = bool(timeline.columns) and distinct <= 0.8 * size

    def is_identifier(j: int) -> bool:
        return bool(table.words(j) & column_words.IDENTIFIER)

    def rank(j: int) -> tuple[bool, bool]:
        return not is_identifier(j), table.kinds[j] is Kind.NUMBER

    for j in sorted(table.kinds.keys() - set(timeline.columns), key=rank):
        if not (is_identifier(j) or (repeated and distinct < size)) or len(keys) == 6:
            break
        glimpse = table.glimpse(j)
        if len(set(glimpse)) < 2 or table.words(j) & (
            words.WHEN | column_words.CLOSE | column_words.PRICE
        ):
            continue
        if table.kinds[j] is Kind.NUMBER and not (distinct < 0.8 * size or is_identifier(j)):
            continue
        cells = table.column(j)
        if len(set(cells)) > size / 2:
            continue
        refined: list[object] = list(zip(identities, cells, strict=True))
        finer = len(set(refined))
        if finer > distinct or (is_identifier(j) and not keys and table.kinds[j] != Kind.NUMBER):
            keys, identities, distinct = [*keys, j], refined, finer
    groups: dict[str, list[int]] = {}
    if keys:
        for i, row in enumerate(table.rows):
            groups.setdefault(" ".join(cell(row, j) for j in keys).strip(), []).append(i)
    return keys, groups or _frequencies(timeline)


def in_succession(groups: dict[str, list[int]], timeline: Timeline) -> bool:
    """Whether each series has a block of rows and dates to itself, as futures contracts do."""
    blocks = all(rows[-1] - rows[0] == len(rows) - 1 for rows in groups.values())
    return blocks and len(set(timeline.labels.cells)) == len(timeline.labels.cells)


def _frequencies(timeline: Timeline) -> dict[str, list[int]]:
    """The rows at each frequency, if a column runs through years, quarters and months in turn."""
    cells = timeline.labels.cells
    if timeline.labels.values is not None or not all(map(months_in, sample(cells))):
        return {}
    rows: dict[str, list[int]] = {}
    for i, text in enumerate(cells):
        rows.setdefault(_FREQUENCIES.get(months_in(text), ""), []).append(i)
    return rows if len(rows) > 1 and "" not in rows else {}


def value_columns(table: Table, taken: list[int], times: np.ndarray) -> list[int]:
    """The columns of numbers, less those that count the rows or tell the time."""
    numeric = [j for j, usual in table.kinds.items() if usual is Kind.NUMBER and j not in taken]
    values = [j for j in numeric if not (j == 0 and is_counter(table, j))]
    return [j for j in values if not _is_fractional_year(table, j, times)] or numeric


def _is_fractional_year(table: Table, column: int, times: np.ndarray) -> bool:
    """Whether a column repeats the dates, as 2024.5 does the middle of 2024."""
    if times.dtype.kind != "M" or len(times) < 6:
        return False
    spots = np.array(sample(range(len(times))))
    cells = [cell(table.rows[i], column) for i in spots.tolist()]
    if not all(re.fullmatch(r"\d{4}\.\d+", text) for text in cells):
        return False
    elapsed = (times[spots] - np.datetime64("1970")) / np.timedelta64(1, "D") / 365.2425
    return bool((np.abs(np.array(cells, float) - 1970 - elapsed) < 0.1).all())


def choose_column(
    table: Table,
    offered: list[int],
    taken: list[int],
    name: str | None,
    rising: bool,
    notes: list[str],
) -> int:
    """The column that is named, or the closing price, or the only one that could be the series."""
    choices = [table.names[j] for j in offered]
    if name is not None:
        found = table.find(name) or table.find(f"column {name}")
        found = [j for j in found if j in offered] or found
        if len(found) > 1:
            found = _closes(table, found) or found
        if len(found) > 1:
            choices = [table.names[j] for j in found]
            raise ReadError(f"Several columns are called {quote(name)}.", "column", choices)
        if not found or found[0] in taken:
            raise ReadError(f"There is no column of values {quote(name)}.", "column", choices)
        own, after = table.names[found[0]], table.labels.get(found[0] + 1, [])
        merged = found[0] + 1 in offered and len(after) == 1 and len(table.labels[found[0]]) == 2
        if merged and fold(name) in map(fold, table.labels[found[0]][1:]):
            raise ReadError(f"{quote(name)} may head several columns.", "column", choices)
        if fold(name) not in fold(own):
            notes.append(f"Took {quote(name)} for {quote(own)}, which it labels in the file.")
        return found[0]
    unusable = [j for j, usual in table.kinds.items() if usual in (Kind.BLANK, Kind.OTHER)]
    closes = _closes(table, offered) or _closes(table, [j for j in unusable if j not in taken])
    if len(closes) == 1:
        return closes[0]
    doubtful = [j for j in table.kinds if j not in taken and is_unreadable(table, j)]
    if not offered:
        if doubtful:
            return doubtful[0]  # reading it will say what is wrong with it
        raise ReadError("The file has dates, but no column of numbers beside them.")
    varied = [j for j in offered if _could_be_series(table, j)]
    priced = [j for j in varied if table.words(j) & column_words.PRICE]
    bare = [j for j in priced if table.words(j) <= column_words.PRICE]
    rest = [j for j in varied if not table.words(j) & column_words.RANGE]
    if not closes:
        for found in (offered, varied, bare, rest if rest == priced else []):
            if len(found) == 1 and (found[0] in priced or not doubtful):
                return found[0]
        if (close := _acts_as_close(table, offered, rising)) is not None:
            notes.append("No heading names the close, but that column behaves as one.")
            return close
    cause = f"The file has {count(len(offered + doubtful), 'column')} of values"
    raise ReadError(
        f"{cause}, and {'several are' if closes else 'none is named as'} "
        f"{'closing prices' if closes else 'the closing price'}.",
        "column",
        [table.names[j] for j in dict.fromkeys(closes + offered + doubtful)],
    )


def _closes(table: Table, columns: list[int]) -> list[int]:
    """Closing prices; failing that, adjusted ones; failing that, last prices."""
    levels = [
        j for j in columns if not table.words(j) & (column_words.NOT_A_LEVEL | column_words.VOLUME)
    ]
    closes = [j for j in levels if table.words(j) & column_words.CLOSE]
    unadjusted = [j for j in closes if not table.words(j) & column_words.ADJUSTED]
    unadjusted = unadjusted or [  # "Close, adjusted for splits" beside "Adjusted close"
        j for j in closes if words.words(table.names[j].split()[0]) & column_words.CLOSE
    ]
    lasts = [j for j in levels if table.words(j) & column_words.LAST]
    known = (
        column_words.LAST | column_words.PRICE | {"px", "traded"}
    )  # not "last year" or "last updated"
    return unadjusted or closes or [j for j in lasts if table.words(j) <= known]


def _could_be_series(table: Table, column: int) -> bool:
    """Not a volume, nor a code that is the same in every row."""
    heading, cells = table.words(column), table.glimpse(column)
    code = len(cells) > 2 and len(set(cells)) == 1 and cells[0].isdecimal()
    return not (heading & column_words.VOLUME or code)


def _acts_as_close(table: Table, offered: list[int], rising: bool) -> int | None:
    """Of four columns that behave as open, high, low and close do, in any order, the close."""
    rows, columns = table.rows[:200][:: 1 if rising else -1], offered[:4]
    try:
        prices = np.array([[float(cell(r, j).replace(",", ".")) for r in rows] for j in columns])
    except ValueError:
        return None
    if len(rows) < 10 or len(columns) < 4:
        return None
    for o, h, low, c in permutations(range(4)):
        if ((prices <= prices[h]) & (prices >= prices[low])).all():
            overnight = np.abs(prices[o, 1:] - prices[c, :-1]).sum()
            backwards = np.abs(prices[c, 1:] - prices[o, :-1]).sum()
            if overnight < backwards / 2:
                return columns[c]
    return None
