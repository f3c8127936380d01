"""Tell a file's tables apart, where titles or headings interrupt its rows of data."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from nigar_teach.common.times import words
from nigar_teach.data.reading.cells import TEXT, Kind, Row, cell, kind


class Section(NamedTuple):
    above: list[int]  # the positions of its titles and headings
    body: list[int]  # and of its rows of data


def is_heading(row: Row, key: int, numeric: list[int]) -> bool:
    """Whether text stands over every column of values; the dates may go without."""
    columns = [j for j in numeric if j != key] or numeric
    return all(kind(cell(row, j)) in TEXT for j in columns) and not row[0].startswith("# ")


def tables(
    rows: Sequence[Row], sections: list[Section], key: int, numeric: list[int]
) -> list[Section]:
    """The sections as one table, if they only carry on after a remark or a new page's heading.

    A new heading shows that they do not. So does a new title, if the dates then start again.
    """
    known = {rows[i] for i in sections[0].above}
    runs = [Section(sections[0].above, [])]
    for above, body in sections:
        if any(rows[i] not in known for i in above):
            runs.append(Section(above, []))
        runs[-1].body.extend(body)
    if len(runs) == 1:
        return runs

    span = 1  # the cells that tell the time: a year may have its month and day beside it
    first = [rows[i] for i in runs[0].body]
    while span < 3 and len({tuple(row[key : key + span]) for row in first}) < len(first):
        if not all(cell(row, key + span).isdecimal() for row in first):
            break
        span += 1

    def moment(row: Row) -> tuple[str, ...]:  # a ticker makes it another series, not another table
        names = (text for text in row if kind(text) is Kind.WORD and text.isalnum())
        return *row[key : key + span], *names

    def has_times(body: list[int]) -> bool:
        keys = (cell(rows[i], key) for i in body)
        numbered = re.compile(rf"{words.YEARS}(\.\d+)?|\d{{5,}}")
        return all(kind(text) is Kind.DATE or numbered.fullmatch(text) for text in keys)

    seen: set[tuple[str, ...]] = set()
    merged: list[Section] = []
    again = False
    for above, body in runs:
        moments = {moment(rows[i]) for i in body}
        headings = [rows[i] for i in above if is_heading(rows[i], key, numeric)]
        if has_times(body):
            again |= len(moments & seen) > 1
        elif merged:
            again |= bool(headings) or len(moments & seen) > max(1, len(moments) / 2)
        seen |= moments
        if not merged or not known.issuperset(headings):
            merged.append(Section(above, []))
        merged[-1].body.extend(body)
    found = runs if again else merged
    largest = max(len(body) for _, body in found)
    sizeable = [table for table in found if len(table.body) > min(3, largest / 3)]
    return sizeable if len(sizeable) == 1 else [table for table in found if table.body]


def titles(rows: Sequence[Row], found: list[Section], key: int, numeric: list[int]) -> list[str]:
    """For each table, the nearest line above its heading that the others do not all have."""
    lines = [[" ".join(" ".join(rows[i]).strip("#% ").split()) for i in t.above] for t in found]
    shared = {""}.union(set.intersection(*map(set, lines)))
    names = []
    for own, (above, _) in zip(lines, found, strict=True):
        headed = bool(above) and is_heading(rows[above[-1]], key, numeric)
        nearest_first = [*own[-2::-1], own[-1]] if headed else own[::-1]
        names.append(next((line[:100].strip() for line in nearest_first if line not in shared), ""))
    uses = Counter(names)
    return [
        name if name and uses[name] == 1 else f"{name} table {number}".strip()
        for number, name in enumerate(names, 1)
    ]
