"""Turn the right sheet of an Excel workbook into rows of cells."""

import io
import re
import zipfile
from typing import Any

from nigar_teach.common.wording import quote
from nigar_teach.data.reading import text
from nigar_teach.data.reading.cells import Kind, Row, Stored, kind
from nigar_teach.data.reading.errors import ReadError
from nigar_teach.data.reading.loading import DAMAGED, MAX_CELLS, ZIP, check_limit

_XLS = b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP, _XLS))


def read_sheet(
    content: bytes, sheet: str | None, decimal: str | None, notes: list[str]
) -> text.Grid:
    """The sheet that is named, or else the only one with more than a few rows of numbers."""
    sheets = _sheets(content)
    if sheet is None:
        sizes = {
            name: sum(any(kind(c) is Kind.NUMBER for c in row) for row in text.sample(rows))
            for name, rows in sheets.items()
        }
        enough = min(10, max(sizes.values()) / 2)
        names = [name for name, size in sizes.items() if size >= enough]
        if len(names) > 1:
            raise ReadError(f"The workbook has {len(names)} sheets of data.", "sheet", names)
        sheet = names[0]
    elif sheet not in sheets:
        raise ReadError(f"The workbook has no sheet {quote(str(sheet))} of data.", "sheet", sheets)
    if len(sheets) > 1:
        notes.append(f"Used the sheet {quote(sheet)}.")
    rows = sheets[sheet]
    if all(len(row) == 1 and not isinstance(row[0], Stored) for row in rows):
        return text.split("\n".join(row[0] for row in rows), decimal)  # CSV lines in column A
    return text.Grid(rows)


def _sheets(content: bytes) -> dict[str, list[Row]]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

    try:
        if content.startswith(ZIP):
            check_limit(_extent(content), MAX_CELLS, "cells, counting empty ones")
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets: dict[str, list[Row]] = {}
        # A chart's sheet may hold a copy of the numbers that it shows.
        for name in (s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet):
            if rows := book.get_sheet_by_name(name).to_python(skip_empty_area=False):
                sheets[name] = [tuple(map(_as_text, row)) for row in rows]
    except (CalamineError, *DAMAGED) as error:
        raise ReadError(
            "The workbook is damaged or locked with a password. Save it again as xlsx or CSV."
        ) from error
    if not sheets:
        raise ReadError("The workbook is empty.")
    return sheets


def _extent(content: bytes) -> int:
    """The cells that the sheets span: one stray cell far away costs memory for all between."""
    total = 0
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for member in archive.infolist():
            with archive.open(member) as file:
                xml = file.read(member.file_size)
            height, columns = 0, {b"A"}
            for match in re.finditer(rb"""\sr\s*=\s*["']([A-Za-z]{0,7})(\d{1,10})["']""", xml):
                columns.add(match[1].upper())
                height = max(height, int(match[2]))
            last = max(columns, key=lambda letters: (len(letters), letters))
            total += height * sum((c - 64) * 26**i for i, c in enumerate(reversed(last)))
    return total


def _as_text(value: Any) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(repr(value).removesuffix(".0"))
    return text.plain(str(value)).strip()
