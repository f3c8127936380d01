"""Name the columns, using only text that stands over them as a heading."""

import re
from collections import Counter
from collections.abc import Sequence

from nigar_teach.common.times import words
from nigar_teach.common.times.forms import NINES
from nigar_teach.common.wording import fold
from nigar_teach.data.reading import column_words
from nigar_teach.data.reading.cells import TEXT, Kind, Row, cell, has_number, kind
from nigar_teach.data.reading.errors import ReadError
from nigar_teach.data.reading.text import GAP, SPACE


def find_header(above: Sequence[Row], key: int, numeric: list[int]) -> list[Row]:
    """The rows that label the columns, the one with their names first."""

    def labels(row: Row) -> list[str]:
        return [row[j] for j in numeric if cell(row, j)]

    def names_dates(row: Row) -> bool:
        return len(cell(row, key)) < 30 and bool(words.words(cell(row, key)) & words.WHEN)

    def is_header(row: Row) -> bool:
        found = labels(row)
        if not found:
            return False
        if len(found) <= len(numeric) / 2 and not any(row[1:]):  # a title, or the index's name
            return row is above[-1] and fold(row[0]) in words.DATE
        if sum(kind(label) in TEXT for label in found) >= len(found) / 2:
            return True
        numbered = all(label.isdecimal() for label in found) and not row[0]
        dated = names_dates(row) and (row is above[-1] or Kind.DATE not in map(kind, row))
        return numbered or dated  # Date, Dec24, Mar25

    spots = [i for i, row in enumerate(above) if is_header(row)]
    if not spots:
        return []
    lowest = next((i for i in reversed(spots) if names_dates(above[i])), spots[-1])
    legend = _legend(above, lowest, numeric)
    sections = [i for i in range(1, lowest) if _is_title(above[i], above[i - 1])]
    if ends := [i for i in legend if i < lowest or lowest in legend] + sections:
        return find_header(above[max(ends) + 1 :], key, numeric)  # the header is below them
    spots = [i for i in spots if i not in legend]
    top = spots[-1]
    while top > 0 and any(above[top - 1][1:]):  # up to a blank line or a title
        top -= 1
    block = [above[i] for i in spots if i >= top]
    most = max(len(labels(row)) for row in block)
    block = [row for row in block if len(labels(row)) >= most - 1 and len(labels(row)) > most / 2]
    closes = [row for row in block if any(words.words(x) & column_words.CLOSE for x in labels(row))]
    dates = [row for row in reversed(block) if names_dates(row)]
    dates.sort(key=lambda row: len(set(labels(row))) < len(labels(row)))  # units repeat
    first = block[0]
    if len(block) > 1:  # a block of metadata, which may have blank lines in it
        first = next(above[i] for i in spots if sum(map(bool, above[i])) == sum(map(bool, first)))
    main = next(iter([row for row in dates if row in closes] or closes or dates), first)
    own = next(i for i in spots if above[i] is main)

    def belongs(i: int) -> bool:
        """A row above the names must join on to them, and label the columns as they do."""
        row = above[i]
        joined = all(len(between) > 1 and any(between) for between in above[i:own])
        joined |= bool(cell(main, key)) and not names_dates(main)  # metadata may have gaps
        whole = not cell(row, key) or len(labels(row)) >= len(labels(main))
        return not any(row[len(main) :]) and (i > own or (joined and whole))

    return [main, *(above[i] for i in spots if i != own and belongs(i))]


def _legend(above: Sequence[Row], heading: int, numeric: list[int]) -> set[int]:
    """The rows that describe one column each, so that their cells stand over no column."""
    uses = Counter(cell(above[heading], j) for j in numeric if j)
    names = {name for name in uses if name and uses[name] == 1}
    others = {i: row for i, row in enumerate(above) if any(row[1:])}
    shapes = {i: row[0].translate(NINES) for i, row in others.items()}
    numbered = Counter(shape for shape in shapes.values() if "9" in shape)  # Series 1, Series 2
    found = {i for i, shape in shapes.items() if numbered[shape] > 1}
    others.pop(heading, None)
    for i, row in others.items():
        if names & {row[0], re.split(r"[\s:=]", row[0].lstrip("# "))[0]}:
            found.add(i)
    for j in (1, 2):  # the names may run down a later column
        listed = {cell(row, j): i for i, row in others.items() if cell(row, j) in names}
        found |= set(listed.values()) if len(listed) > 1 else set()
    return found


def _is_title(row: Row, before: Row) -> bool:
    return len(row) == 1 and bool(row[0]) and not any(before)


def aligned(
    header: list[Row], data: list[Row], body: list[int], separator: str, notes: list[str]
) -> list[Row]:
    """Check that cells stand under their headings; return the header, moved if need be."""
    widths = Counter(map(len, data))
    usual = widths.most_common(1)[0][0]
    if header and len(header[0]) == usual - 1 and max(widths) == usual:  # R's row names
        counted = [row[0] for row in data[:3]] == ["1", "2", "3"]
        unnamed = separator != "," and not words.words(header[0][0]) & words.WHEN
        late = _misplaced(header[0], data[0]) and not _misplaced(("", *header[0]), data[0])
        if (counted or unnamed or late) and any(cell(row, usual - 1) for row in data):
            header = [("", *row) for row in header]
            notes.append(
                "There is one heading too few, so the first column was taken to have none."
            )
    spaced = separator in (GAP, SPACE)
    if header and separator != "," and (spaced or len(header[0]) < usual):
        if (spaced and len(header[0]) != usual) or _misplaced(header[0], data[0]):
            notes.append("The headings do not line up with the columns, and were not used.")
            header = []
        header = [row for row in header if not spaced or len(row) == usual]
    width = len(header[0]) if header else usual
    if separator != ",":  # a last column without a heading cannot be the rest of a number
        width = max(width, usual)
    for i, row in zip(body, data, strict=True):
        if len(row) > width and has_number(row[width:]):
            raise ReadError(
                f"Line {i + 1} has {len(row)} cells where the table has {width}. If its numbers "
                "hold commas, put them in quotation marks or separate the cells with semicolons."
            )
        if spaced and 1 < len(row) < width and any(kind(text) is Kind.NUMBER for text in row[1:]):
            raise ReadError(
                f"Line {i + 1} has {len(row)} cells where the table has {width}, and spaces do "
                "not show which is missing. Write NA in the gap, or save the file as CSV."
            )
    return header


def _misplaced(headings: Row, row: Row) -> bool:
    """Whether a date or a time of day stands under the heading of something else."""
    for j, (heading, text) in enumerate(zip(headings, row, strict=False)):
        named = words.words(heading)
        other = named & (column_words.CLOSE | column_words.RANGE) if j == 0 else named
        if other and not named & words.WHEN and kind(text) in (Kind.DATE, Kind.CLOCK):
            return True
    return False


def distinct_names(labels: dict[int, list[str]]) -> dict[int, str]:
    """A distinct name for each column, from further header rows or its position if need be."""
    names = {j: own[0].lstrip("# ") if own else "" for j, own in labels.items()}
    uses = Counter(names.values())
    names = {j: " ".join(labels[j][:2]) if uses[name] > 1 else name for j, name in names.items()}
    uses = Counter(names.values())
    return {
        j: f"column {j + 1}" if not name else f"{name} ({j + 1})" if uses[name] > 1 else name
        for j, name in names.items()
    }
