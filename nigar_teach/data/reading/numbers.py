"""Read a column of numbers, settling its decimal mark on the evidence of the whole table."""

import re
from collections.abc import Sequence

import numpy as np

from nigar_teach.common.times.forms import by_shape
from nigar_teach.common.wording import count, listing, quote, tally
from nigar_teach.data.reading.cells import Kind, Stored, number_form
from nigar_teach.data.reading.errors import ReadError
from nigar_teach.data.reading.missing import Codes, apply_codes
from nigar_teach.data.reading.table import Table

_NAMES = {".": "point", ",": "comma"}
_TO_PYTHON = {".": str.maketrans("", "", ",' "), ",": str.maketrans(",", ".", ".' ")}


def read_numbers(
    table: Table,
    whole: Table,
    column: int,
    decimal: str | None,
    plain_csv: bool,
    codes: Codes,
    notes: list[str],
) -> np.ndarray:
    """The column's values, NaN where one is missing.

    `whole` is the table with the rows of any other stacked series, which are evidence too.
    `plain_csv` says that the file is unquoted, comma-separated and shows no European habit,
    which is evidence for a decimal point when the numbers offer none.
    """
    cells = table.column(column)
    stored = np.array([isinstance(text, Stored) for text in cells])
    values = np.full(len(cells), np.nan)
    values[stored] = [float(text) for text in cells if isinstance(text, Stored)]
    written = [""] * len(cells) if stored.all() else _without_stored(cells)
    written = ["" if text in codes else text for text in written] if codes else written
    groups = list(by_shape(written))
    mark = decimal or _decimal_mark(table, whole, column, written, groups, plain_csv, notes)
    units, flags = set(), []
    for shape, spots in groups:
        if "9" not in shape or shape.startswith("#"):  # a missing mark, or an error such as #DIV/0!
            continue
        form = number_form(shape)
        if form is None or mark not in form.marks:
            raise ReadError(
                f"Line {table.lines[spots[0]]} has {quote(cells[spots[0]])} in column "
                f"{quote(table.names[column])}, which is not a number"
                f"{f' with a decimal {_NAMES[mark]}' if form else ''}. "
                "Correct it or leave it blank."
            )
        digits = [cells[i][form.digits] for i in spots.tolist()]
        if shape[form.digits].strip("9") != "." or mark == ",":
            digits = [text.translate(_TO_PYTHON[mark]) for text in digits]
        values[spots] = form.factor * np.array([float(text) for text in digits])
        units.add(form.unit)
        flags += [form.flag] * len(spots) if form.flag else []
    _check(table, column, values, stored, units)
    if under := [spots for shape, spots in groups if shape.startswith("<") and "9" in shape]:
        first = under[0][0]
        notes.append(
            f"Took {count(sum(map(len, under)), 'value')} below a limit for half of it: "
            f"{quote(cells[first])} is {values[first]:g}."
        )
    if flags:
        notes.append(f"Ignored the marks after numbers: {tally(flags)}.")
    if "%" in units:
        notes.append("Percentages are kept as written: 1.5% is 1.5.")
    return apply_codes(values, table, column, codes, notes)


def _without_stored(cells: Sequence[str]) -> list[str]:
    return ["" if isinstance(text, Stored) else text for text in cells]


def _evidence(
    cells: Sequence[str], groups: Sequence[tuple[str, np.ndarray]]
) -> tuple[dict[str, int], list[int]]:
    """A cell that proves each decimal mark, and the cells that read differently under the two."""
    proofs: dict[str, int] = {}
    doubt: list[int] = []
    for shape, spots in groups:
        if not (form := number_form(shape)):
            continue
        if len(form.marks) == 1:
            proofs.setdefault(form.marks, spots[0])
        elif found := re.search("[.,]", shape[form.digits]):
            doubt += spots.tolist()
            for i in spots:
                if cells[i][form.digits.start] == "0":  # no thousands begin 0.123
                    proofs.setdefault(found[0], i)
                    break
    return proofs, doubt


def _decimal_mark(
    table: Table,
    whole: Table,
    column: int,
    cells: Sequence[str],
    groups: Sequence[tuple[str, np.ndarray]],
    plain_csv: bool,
    notes: list[str],
) -> str:
    proofs, doubt = _evidence(cells, groups)
    if len(proofs) == 2:
        point, comma = (f"{quote(cells[proofs[m]])} on line {table.lines[proofs[m]]}" for m in ".,")
        raise ReadError(f"The file mixes decimal marks: {point} and {comma}. Use one throughout.")
    if not doubt or (proofs and len(doubt) < len(cells) / 2):
        return next(iter(proofs), ".")
    marks: set[str] = set(proofs)
    for other, usual in table.kinds.items():
        if usual is Kind.NUMBER and other != table.date_column:
            others = _without_stored(whole.column(other))
            marks |= _evidence(others, list(by_shape(others)))[0].keys()
    example = cells[doubt[0]]
    readings = {m: float(re.sub(r"[^\d.]", "", example.translate(_TO_PYTHON[m]))) for m in ".,"}
    if not marks and plain_csv and all("." in shape for shape, _ in groups if "9" in shape):
        marks = {"."}
    if len(marks) != 1:
        raise ReadError(
            f"{quote(example)} is {readings['.']:g} with a decimal point but {readings[',']:g} "
            "with a decimal comma, and the file does not show which it uses.",
            "decimal",
            ".,",
        )
    mark = marks.pop()
    if not proofs:
        notes.append(f"Took {quote(example)} for {readings[mark]:g}, as the file's style implies.")
    return mark


def _check(
    table: Table, column: int, values: np.ndarray, stored: np.ndarray, units: set[str]
) -> None:
    name = f"Column {quote(table.names[column])}"
    if len(units - {""}) > 1:
        raise ReadError(
            f"{name} mixes units: {listing(sorted(units - {''}))}. Convert them to one."
        )
    if np.isinf(values).any():
        line = table.lines[np.isinf(values).argmax()]
        raise ReadError(f"{name} has a number too large to hold on line {line}.")
    typed = ~stored & ~np.isnan(values)
    if stored.any() and typed.any():
        small, large = sorted(np.median(np.abs(values[part])) for part in (stored, typed))
        if large > 50 * small > 0:
            raise ReadError(
                f"{name} is part text and part numbers of quite another size, as when a "
                "spreadsheet mistakes the decimal mark. Use the file as it was downloaded."
            )
