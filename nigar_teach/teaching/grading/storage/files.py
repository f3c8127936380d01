"""The grader's records and the files that it publishes, which people may have edited."""

import hashlib
import json
import re
from itertools import count
from pathlib import Path
from typing import Any

from nigar_teach.common.files import write


def digest(content: str | bytes) -> str:
    data = content.encode(errors="replace") if isinstance(content, str) else content
    return hashlib.sha256(data).hexdigest()[:24]


def is_reserved(name: str) -> bool:
    """Whether Windows takes the name for a device, whatever its extension."""
    return bool(re.fullmatch(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", name, re.IGNORECASE))


def plain_name(text: str) -> str:
    return re.sub(r"[^\w@.-]", "_", text).strip(".")[:80] or "_"


def file_name(text: str) -> str:
    """The text as a name that a file can have on any system."""
    return "_" * is_reserved(plain_name(text)) + plain_name(text)


def write_json(path: Path, value: Any) -> None:
    write(path, json.dumps(value, indent=1).encode())


def read_json(path: Path, default: Any = None) -> Any:
    """The file's content, or `default` if there is no such file."""
    try:
        return json.loads(path.read_bytes())
    except FileNotFoundError:
        return default
    except ValueError as error:
        raise ValueError(f"{path} is damaged ({error}). Restore it from a backup.") from error


def withdraw(paths: set[Path], ledger: Path) -> None:
    """Remove published files that are out of date, unless somebody has changed them."""
    for path in paths:
        if path.exists() and digest(path.read_bytes()) in read_json(ledger, []):
            path.unlink()


def publish(contents: dict[Path, bytes], ledger: Path) -> list[str]:
    """Write files that people open, first setting aside any that somebody has changed.

    The ledger lists the digest of everything written so far. Returns a line per file set aside.
    """
    ours = set(read_json(ledger, []))
    write_json(ledger, sorted(ours | set(map(digest, contents.values()))))
    notices = []
    for path, content in contents.items():
        old = path.read_bytes() if path.exists() else None
        if old == content:
            continue
        if old is not None and digest(old) not in ours:
            names = (path.with_stem(f"{path.stem}.edited-{number}") for number in count(1))
            aside = next(name for name in names if not name.exists() or name.read_bytes() == old)
            write(aside, old)
            notices.append(f"{path.name} had been edited; that version is kept as {aside}.")
        write(path, content)
    return notices
