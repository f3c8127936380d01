"""Every file in a folder or a zip, and in the zips inside it. Nothing is written."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

LARGEST = 1000 * 2**20  # bytes, with the saved outputs
_DEPTH = 2  # a student's zip, and one inside it
_CLUTTER = ("__MACOSX", "Thumbs.db", "desktop.ini")
_BAD_ZIP = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError)


def files_in(source: Path) -> Iterator[tuple[str, bytes, str]]:
    """Every file under a folder or in a zip, and in the zips that students made themselves."""
    found: Iterator[tuple[str, bytes, str]]
    if source.is_dir():
        paths = (path for path in sorted(source.rglob("*")) if not path.is_dir())
        found = (item for path in paths for item in _file(path, path.relative_to(source)))
    elif not source.exists():
        raise ValueError(f"there is no folder or zip called {source}.")
    elif source.suffix.lower() != ".zip":
        found = _file(source, Path(source.name))
    elif zipfile.is_zipfile(source):
        found = _members(source, "")
    else:
        raise ValueError(f"{source} is damaged, or is not a zip. Download it again.")
    yield from _unzipped(found, _DEPTH)


def _unzipped(
    found: Iterator[tuple[str, bytes, str]], depth: int
) -> Iterator[tuple[str, bytes, str]]:
    for name, content, problem in found:
        if not (name.lower().endswith(".zip") and zipfile.is_zipfile(io.BytesIO(content))):
            yield name, content, problem
        elif depth:
            yield from _unzipped(_members(io.BytesIO(content), name), depth - 1)
        else:
            yield name, content, "is a zip inside too many others"


def _is_clutter(name: str) -> bool:
    parts = PurePosixPath(name).parts
    return any((part.startswith(".") and part != "..") or part in _CLUTTER for part in parts)


def _too_large(size: int) -> str:
    return f"is larger than {LARGEST >> 20} MB" if size > LARGEST else ""


def _file(path: Path, relative: Path) -> Iterator[tuple[str, bytes, str]]:
    name = relative.as_posix()
    if _is_clutter(name):
        return
    try:
        problem = _too_large(path.stat().st_size) if path.is_file() else "is not an ordinary file"
        yield name, b"" if problem else path.read_bytes(), problem
    except OSError as error:
        yield name, b"", f"cannot be read ({error.strerror})"


def _members(file: Path | io.BytesIO, prefix: str) -> Iterator[tuple[str, bytes, str]]:
    try:
        archive = zipfile.ZipFile(file)
    except _BAD_ZIP:
        yield prefix or str(file), b"", "is a damaged zip"
        return
    with archive:
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            name = member.filename.replace("\\", "/")
            if not member.flag_bits & 0x800:  # many zips hold UTF-8 names without saying so
                with suppress(UnicodeError):
                    name = name.encode("cp437").decode()
            if name.endswith("/") or _is_clutter(name):
                continue
            content, problem = b"", _too_large(member.file_size)
            try:
                if not problem:
                    with archive.open(member) as opened:
                        content = opened.read(LARGEST)
            except _BAD_ZIP:
                problem = "is damaged or locked inside its zip"
            yield f"{prefix}/{name}" if prefix else name, content, problem
