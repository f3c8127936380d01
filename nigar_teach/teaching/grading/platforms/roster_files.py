"""Reading a class list from a workbook or a text file, and finding which platform made it."""

import csv
import io
import re
from pathlib import Path
from typing import Any

from nigar_teach.data.reading.text import decode
from nigar_teach.data.reading.workbook import is_workbook
from nigar_teach.teaching.grading import platforms
from nigar_teach.teaching.grading.people.headings import FIRST, ID, LAST, NAME, OTHER_ID
from nigar_teach.teaching.grading.people.spelling import squash, tidy
from nigar_teach.teaching.grading.people.students import Roster, Student
from nigar_teach.teaching.grading.platforms.base import Platform, Row, Table

_KEPT = {*ID, *OTHER_ID, *NAME, *FIRST, *LAST, "integrationid", "section", "identifier"}


def read_roster(path: Path, id_column: str | None = None) -> Roster:
    """Read a class list. It needs a column of ids; names are used if it has them."""
    rows = [[tidy(cell) for cell in row] for row in _rows(path)]
    wanted = {squash(id_column)} if id_column else set(ID)
    first = next((i for i, row in enumerate(rows) if any(row)), 0)
    top = next((i for i, row in enumerate(rows) if set(map(squash, row)) & wanted), first)
    headings = rows[top] if rows else []
    records = {
        line: dict(zip(headings, row, strict=False))
        for line, row in enumerate(rows[top + 1 :], top + 2)
        if any(row)
    }
    table = Table(headings, list(records.values()))
    platform = platform_of(table)
    keys = [table.heading(id_column)] if id_column else _id_headings(table, platform)
    if not any(keys):
        raise ValueError(
            f"{path} has no column headed {id_column or 'id'!r}; its first row is {headings}. "
            "Add a row of headings, or name the column with --id-column."
        )
    records = {line: row for line, row in records.items() if platform.is_student(row)}
    if not records:
        raise ValueError(f"{path} lists no students.")
    names, back = _name_headings(table, platform), platform.wanted_back(table)
    kept = [h for h in headings if h and (squash(h) in _KEPT or h in keys or h in names)]
    students = []
    for line, row in records.items():
        id_ = next(filter(None, (platform.plain_id(row.get(key, "")) for key in keys)), "")
        if not id_:
            raise ValueError(f"row {line} of {path} has nothing under {keys[0]!r}.")
        if re.fullmatch(r"\d[.,]\d+E\+\d+", id_):
            raise ValueError(
                f"Excel has rounded the id in row {line} of {path} to {id_}. "
                "Format that column as text, enter the ids again and save."
            )
        name = " ".join(filter(None, map(row.get, names)))
        students.append(Student(id_, name, cells_under(row, kept), cells_under(row, back)))
    return Roster(students, platform.key, platform.columns(table))


def cells_under(row: Row, headings: list[str]) -> Row:
    return {heading: row.get(heading, "") for heading in headings}


def platform_of(table: Table) -> Platform:
    known = platforms.PLATFORMS.values() if table.headings else ()
    found = [platform for platform in known if platform.recognises(table)]
    return min(found, key=lambda p: isinstance(p, platforms.MoodleGradebook), default=Platform())


def _id_headings(table: Table, platform: Platform) -> list[str]:
    """Where to look for a student's id. An empty cell gives way to the next column."""
    preferred, last = platform.id_headings(table)
    usual = [heading for heading in map(table.heading, ID) if heading]
    addresses = [h for h in table.headings if any("@" in cell for cell in table.values(h))]
    return list(dict.fromkeys(preferred + usual + addresses * bool(platform.key) + last))


def _name_headings(table: Table, platform: Platform) -> list[str]:
    def filled(names: tuple[str, ...]) -> str:
        return next((h for h in map(table.heading, names) if h and table.values(h)), "")

    first, last = filled(FIRST), filled((*LAST, "name"))
    if first and last:
        return [first, last]
    if whole := filled(NAME):
        return [whole]
    return platform.name_headings(table) or [heading for heading in (first, last) if heading]


def _rows(path: Path) -> list[list[Any]]:
    from python_calamine import CalamineError, CalamineWorkbook

    content = path.read_bytes()
    try:
        if is_workbook(content):
            sheet = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0)
            return sheet.to_python(skip_empty_area=False)
        text = re.sub(r"\Asep=.(?=\s)", "", decode(content))
        readings = [list(csv.reader(io.StringIO(text, None), delimiter=mark)) for mark in ",;\t"]
    except (CalamineError, csv.Error) as error:
        raise ValueError(f"{path} cannot be read ({error}). Save it as xlsx or CSV.") from error

    def fit(rows: list[list[str]]) -> tuple[int, int]:
        known = (sum(squash(cell) in _KEPT for cell in row) for row in rows)
        return max(known, default=0), len(next(filter(any, rows), []))

    return max(readings, key=fit)
