"""The student's working folder: a course's lessons, kept up to date without touching their work.

A copy is replaced only if it is exactly as some release shipped it. `released.json` knows the
notebooks of releases that kept no record; later ones note in the folder what they put there.
"""

import hashlib
import json
import re
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any

from nigar_teach.common.files import create, write
from nigar_teach.exercises import index

RECORD, FORMAT = ".nigar-teach.json", 1


@dataclass
class Copying:
    """What happened to each file. `offered` maps a student's copy to the new version beside it."""

    copied: list[Path] = field(default_factory=list)
    updated: list[Path] = field(default_factory=list)
    kept: list[Path] = field(default_factory=list)
    offered: dict[Path, Path] = field(default_factory=dict)


def kit_lessons() -> dict[str, bytes]:
    """The kit's own lessons and solutions, by path. Their checks stay in the kit."""
    course = index.kit()
    names = [f"{sub}{lesson.file}" for sub in ("", "solutions/") for lesson in course.lessons]
    return {name: (course.folder.parent / name).read_bytes() for name in names}


def read_copy(source: Path) -> dict[str, bytes]:
    """The lessons, data and checks in what `nigar-teach build` wrote for students, by path."""
    try:
        top: Any = source if source.is_dir() else zipfile.Path(source)
        for folder in (top, *filter(lambda entry: entry.is_dir(), top.iterdir())):
            if (folder / "checks" / index.FILE).is_file():
                return {name: file.read_bytes() for name, file in _course_files(folder, "")}
    except (zipfile.BadZipFile, FileNotFoundError):
        pass
    raise ValueError(
        f"{source} is not a course. Give --from the folder or zip from your teacher, or a folder "
        "that `nigar-teach new` made."
    )


def _course_files(folder: Any, above: str) -> Iterator[tuple[str, Any]]:
    for entry in folder.iterdir():
        name = above + entry.name
        if not re.search(r"^\.|^__pycache__$|^$|[\\:]", entry.name):  # which also keeps out ".."
            if entry.is_dir() and (above or name in ("checks", "data", "solutions")):
                yield from _course_files(entry, f"{name}/")
            elif entry.is_file() and (above or name.endswith(".ipynb")):
                yield name, entry


def course_of(files: Mapping[str, bytes]) -> index.Index:
    record = files.get(f"checks/{index.FILE}")
    return index.parse(record, Path("checks")) if record else index.kit()


def copy_lessons(folder: Path, files: Mapping[str, bytes]) -> Copying:
    """Give `folder` the newest version of each file, once, and remove untouched ones that went."""
    done, given = Copying(), _fingerprints(folder / RECORD)
    released = _fingerprints(Path(__file__).with_name("released.json"))
    before = json.dumps(given)
    holds = index.beside(folder) or (index.kit() if given else None)
    course = course_of(files)
    if holds and holds.name != course.name:
        raise ValueError(f"{folder} holds the course {holds.name!r}. Give --folder another folder.")
    if holds and holds.edition != course.edition and holds.folder.name == "checks":
        numbers = json.dumps({"format": index.FORMAT, "numbers": holds.numbers})
        create(holds.folder / index.numbers_file(holds.edition), numbers)
    for name, content in sorted(files.items(), key=lambda item: not item[0].startswith("checks/")):
        target, newest, known = folder / name, _fingerprint(content), given.setdefault(name, [])
        if create(target, content):
            done.copied.append(target)
        elif (present := _fingerprint(theirs := target.read_bytes())) == newest:
            done.kept.append(target)
        elif (
            present in (*known, *released.get(name, ()))
            or name.startswith("checks/")
            or (name.endswith(".ipynb") and content.startswith(theirs))  # cut short by a full disk
        ):
            write(target, content)
            done.updated.append(target)
        else:
            done.kept.append(target)
            if newest not in known and not _same_version(theirs, content):
                done.offered[target] = _offer(target, content)
        known += [newest] * (newest not in known)
    renumbered = {name[2:]: folder / name for name in files if re.match(r"\d\d_", name)}
    for name in sorted(given.keys() - files.keys()):
        target, known = folder / name, given.pop(name)
        if target.is_file() and target.resolve().is_relative_to(folder.resolve()):
            if _fingerprint(target.read_bytes()) in known:
                target.unlink()
            elif name[2:] in renumbered:
                done.offered[target] = renumbered[name[2:]]
    if json.dumps(given) != before:
        write(folder / RECORD, _record(given))
    return done


def with_record(files: dict[str, bytes]) -> dict[str, bytes]:
    """A copy in which a student works directly needs the record too, for its next version."""
    return files | {RECORD: _record({name: [_fingerprint(x)] for name, x in files.items()})}


def _record(fingerprints: dict[str, list[str]]) -> bytes:
    return json.dumps({"format": FORMAT, "fingerprints": fingerprints}).encode()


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


def _same_version(theirs: bytes, newest: bytes) -> bool:
    """Whether a worked notebook began as this very text, by the digest that the build gave it."""
    try:
        versions = [json.loads(x)["metadata"]["nigar_teach"]["text"] for x in (theirs, newest)]
    except (ValueError, LookupError, TypeError):
        return False
    return versions[0] == versions[1]


def _offer(target: Path, content: bytes) -> Path:
    names = (f"{target.stem} (new{f' {n}' * (n > 1)})" for n in count(1))
    return next(path for path in map(target.with_stem, names) if create(path, content))
