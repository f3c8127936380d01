"""The student's working folder: the shipped lessons, kept up to date without touching their work.

A copy is replaced only if it is exactly as some release shipped it. `released.json` knows the
notebooks of releases that kept no record; later ones note in the folder what they put there.
"""

import hashlib
import json
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from nigar_teach.common.files import create, write
from nigar_teach.locations import shipped_notebooks

FIRST_LESSON = "00_start_here.ipynb"
RECORD, FORMAT = ".nigar-teach.json", 1


@dataclass
class Copying:
    """What happened to each file. `offered` maps a student's copy to the new version beside it."""

    copied: list[Path] = field(default_factory=list)
    updated: list[Path] = field(default_factory=list)
    kept: list[Path] = field(default_factory=list)
    offered: dict[Path, Path] = field(default_factory=dict)


def copy_lessons(folder: Path) -> Copying:
    """Give `folder` the newest version of each lesson and solution, once."""
    source, done = shipped_notebooks(), Copying()
    released = _fingerprints(Path(__file__).with_name("released.json"))
    given = _fingerprints(folder / RECORD)
    before = json.dumps(given)
    for notebook in sorted([*source.glob("*.ipynb"), *source.glob("solutions/*.ipynb")]):
        name, content = notebook.relative_to(source).as_posix(), notebook.read_bytes()
        target, newest, known = folder / name, _fingerprint(content), given.setdefault(name, [])
        if create(target, content):
            done.copied.append(target)
        elif (present := _fingerprint(theirs := target.read_bytes())) == newest:
            done.kept.append(target)
        elif present in (*known, *released.get(name, ())):
            write(target, content)
            done.updated.append(target)
        else:
            done.kept.append(target)
            if newest not in known and not _has_the_text(theirs, content):
                done.offered[target] = _offer(target, content)
        known += [newest] * (newest not in known)
    if json.dumps(given) != before:
        write(folder / RECORD, json.dumps({"format": FORMAT, "fingerprints": given}).encode())
    return done


def _fingerprint(content: bytes) -> str:
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:20]  # as git left it


def _fingerprints(path: Path) -> dict[str, list[str]]:
    """A lost or damaged record costs at most a second offer of a new version."""
    with suppress(FileNotFoundError, ValueError, LookupError, TypeError, AttributeError):
        record = json.loads(path.read_bytes())
        if record["format"] <= FORMAT:
            return {name: list(known) for name, known in record["fingerprints"].items()}
        raise OSError(f"{path} is from a newer kit. Upgrade this one, or use another --folder.")
    return {}


def _has_the_text(theirs: bytes, shipped: bytes) -> bool:
    """Whether a worked copy already has all of this version's prose."""

    def prose(content: bytes) -> set[str]:
        cells = json.loads(content)["cells"]
        return {"".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown"}

    try:
        return prose(shipped) <= prose(theirs)
    except (ValueError, LookupError, TypeError):
        return False


def _offer(target: Path, content: bytes) -> Path:
    names = (f"{target.stem} (new{f' {n}' * (n > 1)})" for n in count(1))
    return next(path for path in map(target.with_stem, names) if create(path, content))
