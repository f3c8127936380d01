"""Write a file so that a crash or a full disk leaves the old content or the new, never half."""

import os
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PAUSES = (0.02, 0.1, 0.3, 0)  # on Windows a virus scanner holds a new file for a moment


def write(path: Path, content: bytes | str, mode: int | None = None) -> None:
    """Replace the file, or make it and its folder. Text is stored as UTF-8."""
    with _draft(path, content) as draft:
        if mode is not None:
            draft.chmod(mode)
        for pause in _PAUSES:
            try:
                draft.replace(path)
                return
            except PermissionError as error:
                refusal = error
                time.sleep(pause)
    raise OSError(f"cannot replace {path}. If it is open in Excel, close it.") from refusal


def create(path: Path, content: bytes | str) -> bool:
    """Write the file only if there is none, and say whether it was written."""
    if os.path.lexists(path):
        return False
    with _draft(path, content) as draft:
        try:
            os.link(draft, path)  # unlike a rename, this refuses a file that has just appeared
        except (OSError, AttributeError):  # or this file system has no links
            if os.path.lexists(path):
                return False
            draft.replace(path)
    return True


def reason(error: OSError) -> str:
    """Why writing failed, as part of a sentence."""
    return (error.strerror or str(error)).rstrip(".")


@contextmanager
def _draft(path: Path, content: bytes | str) -> Iterator[Path]:
    """The whole content on the disk, in a hidden file beside `path` that is removed afterwards."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex[:12]}.partial")
    try:
        with draft.open("xb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()
