"""Turn the bytes of a text file into rows of cells: its encoding, then its separator."""

import codecs
import csv
import re
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from nigar_teach.common.times import words
from nigar_teach.common.wording import count
from nigar_teach.data.reading.cells import TEXT, Kind, Row, kind
from nigar_teach.data.reading.errors import ReadError
from nigar_teach.data.reading.loading import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_limit
from nigar_teach.data.reading.uneven_spaces import mend

T = TypeVar("T")
GAP, SPACE, UNSPLIT = "  ", " ", "\0"  # separators: two or more spaces, any spaces, none
_MARKS = {  # UTF-32's little-endian mark begins with UTF-16's
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8-sig": (codecs.BOM_UTF8,),
}
_CODE_PAGES: tuple[str, ...] = (
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "mac_roman",
    "cp850",
)
_CODE_PAGES += ("gb18030", "cp932", "cp949", "cp950")
_LOOKALIKES = {" ": "\xa0\u202f\u2009", "-": "−–‑", "'": "’", "": "\ufeff\u200b\u200e\u200f\x1a"}
_LOOKALIKES |= {c: _LOOKALIKES.get(c, "") + chr(ord(c) + 0xFEE0) for c in "0123456789.,-+"}  # wide


class Grid(NamedTuple):
    rows: Sequence[Row]  # row i is line i + 1 of the file
    separator: str = ""
    quoted: bool = False  # whether numbers stand in quotation marks


def sample(items: Sequence[T], size: int = 300) -> list[T]:
    """Items from all over the sequence, in order, at steps that follow no period."""
    if len(items) <= size:
        return list(items)
    spots = np.arange(size) * 0.6180339887 % 1 * len(items)
    return [items[i] for i in np.unique([*spots.astype(int), len(items) - 1])]


def plain(text: str) -> str:
    """Replace typographic spaces, minus signs and apostrophes, and drop invisible marks."""
    if not text.isascii() or "\x1a" in text:
        for ordinary, characters in _LOOKALIKES.items():
            for character in characters:
                text = text.replace(character, ordinary)
    return text


def decode(content: bytes, notes: list[str] | None = None) -> str:
    text = plain(content.decode(_encoding(content), errors="replace")).rstrip("\0")
    if text.startswith("%PDF") or ("\0" in text and re.search("[\x01-\x08\x0e-\x19]", text)):
        raise ReadError("The file is neither text nor an Excel workbook. Save it as CSV or xlsx.")
    if strays := text.count("\0"):
        if notes is not None:
            notes.append(f"Left out {count(strays, 'stray NUL byte')}.")
        # Between digits they may have replaced some, so the cell is left for its line to be named.
        text = re.sub(r"(?<=\d)\0+(?=\d)", "\ufffd", text).replace("\0", "")
    if re.match(r'\s*(<[!?]|<(html|table|head|body|div|meta)\b|\{\s*"|\[\s*[\[{\d])', text, re.I):
        raise ReadError("The file is a web page, XML or JSON. Download the data as CSV instead.")
    return text


def _encoding(content: bytes) -> str:
    for encoding, marks in _MARKS.items():
        if content.startswith(marks):
            return encoding
    head = content[:2000]
    surplus = head[1::2].count(0) - head[::2].count(0)  # the high byte of a digit is zero
    if abs(surplus) > len(head) / 4:
        return "utf-16-le" if surplus > 0 else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError:
        return _code_page(content[:50_000])
    return "utf-8"


def _code_page(head: bytes) -> str:
    """Detectors have little to go on in a file of digits, so words we know are asked first."""
    foreign = b"\n".join(line for line in head.splitlines() if not line.isascii())

    def known_words(encoding: str) -> int:
        found = set(re.findall(r"[^\W\d_]+", foreign.decode(encoding, errors="replace")))
        return sum(word.lower() in words.SPELLED for word in found if not word.isascii())

    best = max(_CODE_PAGES, key=known_words)
    if not known_words(best) and re.search(rb"[\x80-\xff]{4}", foreign):  # not a Latin script
        from charset_normalizer import from_bytes

        unlikely = ["utf_16_be", "utf_16_le", "mac_cyrillic"]  # the last is mistaken for Windows'
        if guess := from_bytes(foreign, cp_exclusion=unlikely).best():
            return guess.encoding
    return best


def split(text: str, decimal: str | None) -> Grid:
    """Split text at the separator that leaves the most digits inside numbers and dates."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    check_limit(text.count("\n") - 1, MAX_ROWS, "rows")
    lines = text.split("\n")
    declared = re.fullmatch(r'"?sep=([^\w"])"?[,;\s]*', lines[0], re.I)
    if declared:
        lines[0] = ""
    probe = [line[:2000] for line in sample(lines, 100) if re.search(r"\d", line)]
    if probe and all(_is_wrapped(line) for line in probe):  # a spreadsheet took lines for cells
        lines = [line[1:-1].replace('""', '"') if _is_wrapped(line) else line for line in lines]
        probe = [line[1:-1].replace('""', '"') for line in probe]
    separator = declared[1] if declared else _separator(probe)
    if not declared and separator in (",", SPACE) and _one_column(lines, separator, decimal):
        separator = UNSPLIT
    if separator not in (GAP, SPACE):
        check_limit(text.count(separator), MAX_CELLS, "cells")
    quoted = any(re.search(r'"[-+]?\d+\.\d+"', line) for line in probe)
    rows = _rows(lines, separator)
    if separator in ("\t", GAP):
        cells = [_cells(line, separator) for line in probe]
        separator = GAP if mend(rows, cells, aligned=separator == GAP) else separator
    return Grid(rows, separator, quoted)


def _is_wrapped(line: str) -> bool:
    inside = re.fullmatch(r'"((?:[^"]|"")*[,;\t](?:[^"]|"")*)"', line[:2000])
    return inside is not None and kind(inside[1]) in TEXT


def _cells(line: str, separator: str) -> list[str]:
    if separator in (GAP, SPACE):
        pattern = r'"[^"]*"|\S+' if separator == SPACE else r"\S+(?: \S+)*"
        return [found.strip('"') for found in re.findall(pattern, line.removeprefix("#"))]
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _tidy(text: str) -> str:
    """Strip spaces, and the `="…"` or apostrophes that keep a spreadsheet from converting text."""
    text = text.strip()
    return text.lstrip("=").strip("\"'") if text.startswith(('="', "'")) else text


def _separator(probe: list[str]) -> str:
    def score(separator: str) -> int:
        rows = [_cells(line, separator) for line in probe]
        if separator in (GAP, SPACE):  # not if they cut across comma-separated cells
            rows = [r for r in rows if not any("," in c and kind(c) is Kind.OTHER for c in r)]
        cells = (_tidy(c) for row in rows if len(row) > 1 or separator == UNSPLIT for c in row)
        clean = (c for c in cells if kind(c) in (Kind.NUMBER, Kind.DATE, Kind.CLOCK))
        return sum(map(str.isdigit, "".join(clean)))

    scores = {separator: score(separator) for separator in ("\t", ";", "|", ",", GAP, SPACE)}
    if any(scores[s] and sum(s in line for line in probe) > len(probe) / 2 for s in "\t;|"):
        scores[GAP] = scores[SPACE] = 0
    scores[UNSPLIT] = score(UNSPLIT)
    best = max(scores.values())  # numbers in a title must not tip the balance towards spaces
    return next(separator for separator, value in scores.items() if value >= 0.9 * best)


def _one_column(lines: list[str], separator: str, decimal: str | None) -> bool:
    """Whether lines such as `12,5` or `1 250` are one number each, and not two."""
    filled = [line.strip() for line in lines[:300] if line.strip()]
    numbers = [line for line in filled if kind(line) is Kind.NUMBER and line[0] != ","]
    known = [line for line in filled if kind(line) not in (Kind.BLANK, Kind.WORD)]
    if len(numbers) <= max(len(known) / 2, 0.9 * (len(known) - 5)):
        return False
    start = filled.index(numbers[0])
    if start and separator == ",":
        return len(_cells(filled[start - 1][:2000], ",")) == 1 or decimal == ","
    heads = [line.partition(separator)[0] for line in numbers]
    counted = len(heads) > 2 and all(head.isdecimal() and len(head) < 18 for head in heads)
    if counted and set(np.diff([int(head) for head in heads])) in ({1}, {-1}):
        return decimal == "," == separator  # a counter comes first
    if not all(re.fullmatch(r"-?\d+,(0|[1-9]\d*)", line) for line in numbers):
        return True
    if decimal is None:
        raise ReadError(
            f"A line such as {numbers[0]!r} could be one number with a decimal comma, or not.",
            "decimal",
            ",.",
        )
    return decimal == "," or all(re.fullmatch(r"-?\d{1,3},\d{3}", line) for line in numbers)


def _rows(lines: list[str], separator: str) -> list[Row]:
    rows: list[Row] = []
    if separator in (GAP, SPACE):
        cells = 0
        for line in lines:
            check_limit(len(line.split(maxsplit=MAX_COLUMNS)), MAX_COLUMNS, "columns")
            rows.append(tuple(_cells(line, separator)))
            cells += len(rows[-1])
            check_limit(cells, MAX_CELLS, "cells")
        return rows
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True)
    tidy = _tidy if any('="' in line or "'" in line for line in lines) else str.strip
    try:
        for row in reader:
            extra_lines = reader.line_num - len(rows) - 1
            if extra_lines and _swallows_data(row, separator):
                raise csv.Error
            rows.append(tuple(map(tidy, row)))
            if extra_lines:
                rows.extend([()] * extra_lines)
    except csv.Error:
        raise ReadError(
            f"Line {len(rows) + 1} has a quotation mark that is not closed, or an endless cell."
        ) from None
    return rows


def _swallows_data(row: Row, separator: str) -> bool:
    later_lines = (line for text in row for line in text.split("\n")[1:])
    return any(kind(line.split(separator)[0]) in (Kind.DATE, Kind.NUMBER) for line in later_lines)
