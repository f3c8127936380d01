"""Get the bytes of a path, a buffer or an upload, within the size limits."""

import gzip
import io
import os
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from nigar_teach.data.reading.errors import ReadError

MAX_BYTES = 50_000_000  # of the file, and of its contents once unpacked
MAX_ROWS = 1_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 5_000_000
ZIP = b"PK\x03\x04"
DAMAGED = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError)


def load(source: Any) -> bytes:
    """The content of `source`, unpacked if it is gzipped or the only file of a zip archive."""
    content = _content(source)
    try:
        if content.startswith(b"\x1f\x8b"):
            return _content(gzip.GzipFile(fileobj=io.BytesIO(content)))
        return _unzipped(content) if content.startswith(ZIP) else content
    except DAMAGED as error:
        raise ReadError(
            "The file is damaged, incomplete or locked with a password. Download or save it again."
        ) from error


def check_limit(amount: int, limit: int, unit: str) -> None:
    if amount > limit:
        raise ReadError(
            f"The file is too large: the limit is {limit:,} {unit}. "
            "Save a copy with only the dates and the column that you need."
        )


def _content(source: Any) -> bytes:
    if isinstance(source, str | os.PathLike):
        if "://" in str(source):
            raise ReadError("That is a web address. Download the file first, then give its path.")
        path = Path(source).expanduser()
        check_limit(path.stat().st_size, MAX_BYTES, "bytes")
        with path.open("rb") as file:
            return _content(file)
    if isinstance(source, bytes | bytearray | memoryview):
        check_limit(len(source), MAX_BYTES, "bytes")
        return bytes(source)
    if hasattr(source, "read"):
        pieces, size = [], 0
        while size <= MAX_BYTES and (piece := source.read(1 << 20)):
            pieces.append(piece.encode(errors="replace") if isinstance(piece, str) else piece)
            size += len(pieces[-1])
        return _content(b"".join(pieces))
    return _content(_uploaded(source))


def _uploaded(source: Any) -> bytes | memoryview:
    """An upload's value maps names to items in ipywidgets 7, and is a tuple of items in 8."""
    value = getattr(source, "value", source)
    if isinstance(value, Mapping):
        if isinstance(value.get("content"), bytes | memoryview):
            return value["content"]
        value = list(value.values())
    if not isinstance(value, list | tuple) or not all(isinstance(v, Mapping) for v in value):
        raise ReadError(
            f"Expected a path, bytes, an open file or an upload, not a {type(source).__name__}."
        )
    if len(value) != 1:
        raise ReadError("Upload one file at a time." if value else "No file has been uploaded yet.")
    return _uploaded(value[0])


def _unzipped(content: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        check_limit(sum(m.file_size for m in members), MAX_BYTES, "bytes once unpacked")
        if "xl/workbook.xml" in archive.namelist():
            return content
        files = [m for m in members if not m.is_dir() and not m.filename.startswith("__MACOSX")]
        if len(files) != 1 or (inner := _content(archive.open(files[0]))).startswith(ZIP):
            raise ReadError(
                "The file is neither an xlsx workbook nor an archive of one text file. "
                "Unpack it, or save it as CSV or xlsx."
            )
        return inner
