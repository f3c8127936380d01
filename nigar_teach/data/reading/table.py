"""Find the table among titles, notes and footers."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import takewhile, zip_longest

from nigar_teach.common.times import words
from nigar_teach.common.times.forms import months_in
from nigar_teach.common.times.numbers import behave_as_times, from_numbers
from nigar_teach.common.wording import count, fold, quote, tally
from nigar_teach.data.reading import column_words
from nigar_teach.data.reading.cells import TEXT, Kind, Row, cell, has_number, kind
from nigar_teach.data.reading.errors import ReadError, choose_group
from nigar_teach.data.reading.header import aligned, distinct_names, find_header
from nigar_teach.data.reading.loading import MAX_CELLS, MAX_COLUMNS, check_limit
from nigar_teach.data.reading.several_tables import Section, is_heading, tables, titles
from nigar_teach.data.reading.text import Grid, plain, sample

_HEADROOM = 60  # rows above the data in which to look for headings


@dataclass(frozen=True)
class Table:
    rows: Sequence[Row]
    lines: Sequence[int]  # each row's line in the file
    names: dict[int, str]  # by column, for those that have a heading or any content
    labels: dict[int, list[str]]  # all that stands above each column; empty without a header
    kinds: dict[int, Kind]  # what each column mostly holds
    date_column: int | None  # where dates are spelled out; those that are numbers are found later
    title: str = ""  # if it is one of several in its file

    def column(self, index: int) -> list[str]:
        return [row[index] if index < len(row) else "" for row in self.rows]

    def glimpse(self, index: int) -> list[str]:
        """Cells from all over a column, without the blank ones."""
        cells = (cell(row, index) for row in sample(self.rows))
        return [text for text in cells if kind(text) is not Kind.BLANK]

    def words(self, index: int) -> set[str]:
        return words.words(self.names[index]) if self.labels.get(index) else set()

    def take(self, positions: Sequence[int]) -> "Table":
        rows, lines = [self.rows[i] for i in positions], [self.lines[i] for i in positions]
        return replace(self, rows=rows, lines=lines)

    def find(self, name: str) -> list[int]:
        """The columns called `name`: exactly, or but for case and accents, or in any header row."""
        name = " ".join(plain(name).split())
        wanted = fold(name)
        return (
            [i for i, own in self.names.items() if own == name]
            or [i for i, own in self.names.items() if fold(own) == wanted]
            or [i for i, labels in self.labels.items() if wanted in map(fold, labels)]
        )


def find_table(grid: Grid, group: str | None, notes: list[str]) -> Table:
    rows = grid.rows
    check_limit(max(map(len, rows)), MAX_COLUMNS, "columns")
    aliases: list[list[str]] = []
    if turned := _turned(rows, notes):
        rows, aliases = turned
        grid = Grid(rows)
        notes.append("The series runs across the file, so rows were read as columns.")
    key, dated, numeric = _key_column(rows)
    sections = _sections(rows, key, dated, numeric)
    found = tables(rows, sections, key, numeric)
    if len(found) > 1:
        return _one_of(grid, found, key, numeric, group, notes)
    body, known = found[0].body, {rows[i] for i in sections[0].above}
    inside = (rows[i] for section in sections for i in section.above if body[0] < i < body[-1])
    if remarks := [" ".join(filter(None, row)) for row in inside if row not in known]:
        notes.append(f"Read on past {count(len(remarks), 'line')} of text ({quote(remarks[0])}).")
    header = find_header(rows[max(0, body[0] - _HEADROOM) : body[0]], key, numeric)
    events = {i for i in body if _is_event(rows[i], numeric)} if dated else set()
    if 0 < len(events) < len(body) / 2:
        remarks = [rows[i][numeric[0]] for i in sorted(events)]
        notes.append(f"Left out {count(len(events), 'row')} with only a remark: {tally(remarks)}.")
        body = [i for i in body if i not in events]
    data = [rows[i] for i in body]
    header = aligned(header, data, body, grid.separator, notes)
    for side, outside in (("above", rows[: body[0]]), ("below", rows[body[-1] + 1 :])):
        strays = [
            row
            for row in outside
            if row not in header and all(kind(cell(row, j)) is Kind.NUMBER for j in numeric)
        ]
        if strays:
            example = quote(" ".join(filter(None, strays[0])))
            notes.append(f"Left out {count(len(strays), 'row')} {side} the table ({example}).")
    if len(data) > 2 and 1 < len(data[-1]) < min(map(len, data[:-1])) and body[-1] == len(rows) - 1:
        notes.append(f"Left out line {body.pop() + 1}, where the file is cut short.")
        data.pop()
    kinds = {j: _usual(counts) for j, counts in _census(sample(data)).items()}
    headed = {j for row in header[:1] for j, label in enumerate(row) if label}
    kinds = {j: kinds.get(j, Kind.BLANK) for j in sorted(kinds.keys() | headed)}
    labels = {j: [" ".join(row[j].split()) for row in header if cell(row, j)] for j in headed}
    labels = {j: labels.get(j, []) for j in kinds}
    lines = [i + 1 for i in body]
    names = distinct_names(labels)
    for j, others in enumerate(aliases, 1):
        labels.get(j, []).extend(others)
    return Table(data, lines, names, labels, kinds, key if dated else None)


def _one_of(
    grid: Grid,
    found: list[Section],
    key: int,
    numeric: list[int],
    group: str | None,
    notes: list[str],
) -> Table:
    """The table that `group` names, read as if the file had no other."""
    names = dict(zip(titles(grid.rows, found, key, numeric), found, strict=True))

    def fits(wanted: str, name: str) -> bool:
        return f" {wanted} " in f" {fold(name)} " or wanted.startswith(f"{fold(name)}: ")

    title = choose_group(group, names, fits, f"The file holds several tables ({len(names):,}).")
    notes.append(f"Used the table {quote(title)}, one of {len(names):,}.")
    above, body = names[title]
    if not any(is_heading(grid.rows[i], key, numeric) for i in above):
        above = found[0].above  # one heading serves them all
    kept = {*above, *body}
    rows = [row if i in kept else () for i, row in enumerate(grid.rows)]
    return replace(find_table(grid._replace(rows=rows), None, notes), title=title)


def _is_event(row: Row, numeric: list[int]) -> bool:
    """Whether one remark, such as `0.25 Dividend`, stands in place of three or more numbers."""
    if len(numeric) < 3 or kind(remark := cell(row, numeric[0])) is not Kind.OTHER:
        return False
    return all(cell(row, j) in (remark, "") for j in numeric)


def _census(rows: Sequence[Row]) -> dict[int, Counter[Kind]]:
    census: dict[int, Counter[Kind]] = defaultdict(Counter)
    for row in rows:
        for j, text in enumerate(row):
            if (found := kind(text)) is not Kind.BLANK:
                census[j][found] += 1
    return dict(sorted(census.items()))


def _usual(counts: Counter[Kind]) -> Kind:
    """Words among numbers mark missing values, however many they are."""
    if counts[Kind.NUMBER] > max(counts[Kind.OTHER], counts[Kind.DATE], counts[Kind.WORD] / 10):
        return Kind.NUMBER
    return counts.most_common(1)[0][0]


def _turned(rows: Sequence[Row], notes: list[str]) -> tuple[list[Row], list[list[str]]] | None:
    """The table transposed, if its dates run along a row or it is a single row of numbers.

    With it come the parts of each series' name, such as a country and its code.
    """
    filled = [row for row in rows if any(row)]
    if len(filled) == 1 and sum(kind(text) is Kind.NUMBER for text in filled[0]) > 9:
        return [(text,) for text in filled[0]], []
    for i, row in enumerate(filled[:_HEADROOM]):
        if not (spots := _dates_along(row)):
            continue
        own = list(takewhile(partial(_has_no_other_dates, row, spots[0]), filled[i + 1 :]))
        series = [below for below in own if below != row and has_number(below[spots[0] :])]
        if series and not _has_own_date(row[: spots[0] + 1], series[-1]):
            if rest := len(filled) - i - 1 - len(own):
                notes.append(f"Left out the last {count(rest, 'row')}, which have other dates.")
            check_limit(len(series) * len(row), MAX_CELLS, "cells")
            titles = [list(filter(None, below[: spots[0]][:2])) for below in series]
            parts = [[*title, *",".join(title).split(",")] for title in titles]
            columns = zip_longest(*(r[spots[0] : len(row)] for r in [row, *series]), fillvalue="")
            return [("Date", *map(" ".join, titles)), *columns], parts
    return None


def _dates_along(row: Row) -> list[int]:
    """The places of four or more different dates that fill a row, as they might a column."""
    spots = [j for j, text in enumerate(row) if kind(text) is Kind.DATE]
    numeric = len(spots) < 4
    if numeric:
        spots = [j for j, text in enumerate(row) if kind(text) is Kind.NUMBER]
    cells = [row[j] for j in spots]
    if len(cells) < 4 or len(set(cells)) < 0.8 * sum(map(bool, row[spots[0] :])):
        return []
    if numeric:
        corner = words.words(row[spots[0] - 1]) if spots[0] else set()
        timed = words.names_time(corner) or behave_as_times(cells, cells, False)
        labels = from_numbers(cells, cells, corner, "", []) if timed else None
        if not labels or (labels.values is not None and labels.values.dtype.kind != "M"):
            return []
    return spots


def _has_no_other_dates(dates: Row, start: int, row: Row) -> bool:
    """Whether a row is anything but the heading of a second table, which starts as `dates` does."""
    return row == dates or row[:start] != dates[:start] or not _dates_along(row)


def _has_own_date(headings: Row, row: Row) -> bool:
    return any(
        kind(text) is Kind.DATE or (kind(text) is Kind.NUMBER and fold(heading) in words.WHEN)
        for heading, text in zip(headings, row, strict=False)
    )


def _key_column(rows: Sequence[Row]) -> tuple[int, bool, list[int]]:
    """The column that tells data rows from others, whether it is dates, and the numeric ones."""
    probe = sample([row for row in rows if any(row)])
    if not probe:
        raise ReadError("The file is empty.")
    probe = [row for row in probe if has_number(row)]
    if not probe:
        raise ReadError("The file has no column of numbers.")
    census = _census(probe)
    dated = [j for j, counts in census.items() if counts[Kind.DATE] >= len(probe) / 3]
    if dated:
        variety = {j: len({r[j] for r in probe if kind(cell(r, j)) is Kind.DATE}) for j in dated}
        key = next(j for j in dated if variety[j] >= 0.9 * max(variety.values()))
        census = _census([row for row in probe if kind(cell(row, key)) is Kind.DATE])
    most = max(counts[Kind.NUMBER] for counts in census.values())
    numeric = [j for j, counts in census.items() if counts[Kind.NUMBER] > most / 2]
    return (key if dated else numeric[0]), bool(dated), numeric


def _sections(rows: Sequence[Row], key: int, dated: bool, numeric: list[int]) -> list[Section]:
    """The runs of data rows between lines of text. A row with a bad value or date is data."""
    wanted = Kind.DATE if dated else Kind.NUMBER
    keyed = [key < len(row) and kind(row[key]) is wanted for row in rows]
    first = start = next(i for i, row in enumerate(rows) if keyed[i] and has_number(row))
    last = len(rows) - 1 - keyed[::-1].index(True)
    while not dated and last > first and words.words(rows[last][0]) & column_words.TOTAL:
        last -= 1

    def continues(i: int) -> bool:
        if dated:
            beside = i > last and not cell(rows[i], key)  # a longer series with its own dates
            year = re.fullmatch(words.YEARS, cell(rows[i], key))  # above the quarters or months
            if i < first and year and months_in(rows[start][key]):
                return has_number(rows[i][key + 1 :])
            return keyed[i] or (beside and {Kind.DATE, Kind.NUMBER} <= set(map(kind, rows[i])))
        numbered = rows[i][:2] in (("", "0"), ("", "1")) and i == 0  # pandas' default headings
        only_values = all(kind(text) in (Kind.BLANK, Kind.NUMBER) for text in rows[i])
        return any(rows[i]) and only_values and not numbered

    while first > 0 and continues(first - 1):
        first -= 1
    while last + 1 < len(rows) and continues(last + 1):
        last += 1
    if not dated and len(numeric) > 5:  # a wide table may have its span above and a code below
        span = len(rows[first]) == 2 and all(re.fullmatch(words.YEARS, x) for x in rows[first])
        first += span and first < last
        last -= len(rows[last]) == 1 and first < last
    sections = [Section([i for i in range(max(0, first - _HEADROOM), first) if any(rows[i])], [])]
    above = {rows[i] for i in sections[0].above}

    def is_text(i: int) -> bool:
        row = rows[i]
        if (row in above and len(row) > 1) or row[0].startswith("# "):
            return True
        set_off = not any(rows[i - 1]) or (i < last and rows[i + 1] in above)
        if set_off and kind(row[0]) is Kind.WORD and kind(cell(row, key)) is not Kind.BLANK:
            return True  # a title, though it may hold a number
        wordy = len(numeric) > 1 and (i < start or any(kind(text) in TEXT for text in row))
        return (dated or wordy) and not has_number(row)

    for i in range(first, last + 1):
        if not keyed[i] and not any(rows[i]):
            continue
        if keyed[i] or not is_text(i):
            sections[-1].body.append(i)
        elif sections[-1].body:
            sections.append(Section([i], []))
        else:
            sections[-1].above.append(i)
    return sections
