"""Dates whose year, month or quarter, and day stand in separate columns or levels."""

from collections.abc import Callable, Mapping

from nigar_teach.common.times import words
from nigar_teach.common.wording import fold

Cells = Callable[[int], list[str]]  # those of the column with this number


def from_parts(
    headings: Mapping[int, set[str]], column: Cells, sample: Cells
) -> tuple[list[int], list[str]] | None:
    """The columns that together tell the date, and the written date that they make in each row."""

    def named(names: frozenset[str]) -> list[int]:
        return [j for j, heading in headings.items() if heading and heading <= names][:1]

    year, day, quarter = named(words.YEAR), named(words.DAY), named(words.QUARTER)
    month = named(words.MONTH) or quarter or named(frozenset({"period"}))
    if not year:
        year, month, day = _unnamed(headings, column, sample)
    seasons = [j for j in headings if year and _are_seasons(set(sample(j)))]
    month = month or seasons[:1]
    if not (year and month):
        return None
    parts = [column(j) for j in year + month + day]
    if month[0] in seasons:
        parts[1] = [
            f"{words.SEASONS[text]:02}" if text in words.SEASONS else text for text in parts[1]
        ]
    elif month == quarter:
        parts[1] = [f"Q{text}" if text.isdecimal() else text for text in parts[1]]
    elif month == named(words.MONTH):  # so that 1 to 4 are not taken for quarters
        parts[1] = [text.zfill(2) for text in parts[1]]
    return year + month + day, ["-".join(part) for part in zip(*parts, strict=True)]


def _are_seasons(cells: set[str]) -> bool:
    return len(cells) > 2 and cells <= words.SEASONS.keys()  # fewer could be names of states


def _unnamed(headings: Mapping[int, set[str]], column: Cells, sample: Cells) -> list[list[int]]:
    """Those of the first three columns, if unnamed, that run through years, months and days."""
    found: list[int] = []
    for j, (low, high) in zip(headings, [(1500, 2199), (1, 12), (1, 31)], strict=False):
        cells = set(sample(j))
        if high == 12:
            cells = {str(words.month_number(fold(c)) or c.removeprefix("Q")) for c in cells}
        fit = [len(c) < 5 and c.isdecimal() and low <= int(c) <= high for c in cells]
        if headings[j] or not fit or not all(fit):
            break
        found.append(j)
    years = column(found[0]) if found else []
    if len(set(years)) == len(years):
        return [[], [], []]
    daily = len(found) == 3 and len(set(zip(years, column(found[1]), strict=True))) < len(years)
    return [found[:1], found[1:2], found[2:] if daily else []]
