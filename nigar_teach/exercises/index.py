"""What the build recorded about a course: its lessons, today's numbers and the worked solutions.

The record is `checks.json`. It lies beside the Python files that define the checks: in `source/`
of a course folder, and in `checks/` of a student's copy.
"""

import base64
import json
import re
import tomllib
import zlib
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cache
from pathlib import Path

from nigar_teach.locations import notebook_folder, shipped_notebooks

FILE, FORMAT = "checks.json", 1
REFERENCE = re.compile(r"@((?:eq|ex|lesson):\w(?:[\w-]*\w)?)")
RELEASED_NUMBER = re.compile(r"\d+\.\d+")
UNKNOWN = "??"  # stands for a reference to something that the course does not have
_PACKED = ("code", "exercises")


@dataclass(frozen=True)
class Entry:
    """An exercise. `cell` is its place in its lesson's `code`; `options` are those of a choice.

    A plain exercise is defined in its master alone, with the calls in `tries` as its cases.
    Its right `answer` is given only where the solution cannot be run apart from its lesson.
    """

    title: str
    cell: int
    options: str = ""
    tries: list[str] = field(default_factory=list)
    hints: list[str] = field(default_factory=list)
    answer: str = ""
    tolerance: float = 0  # relative; 0 stands for the usual one


@dataclass(frozen=True)
class Lesson:
    """`code` holds the solved code cells, and `exercises` is in reading order, by name."""

    name: str
    number: str
    file: str
    title: str
    exercises: dict[str, Entry]
    code: list[str]
    withheld: bool = False


@dataclass(frozen=True, eq=False)
class Index:
    """`numbers` says what each reference shows today: `{"eq:posterior": "5.7", ...}`."""

    folder: Path
    name: str
    title: str
    lessons: list[Lesson]
    numbers: dict[str, str]

    def lesson_of(self, exercise: str) -> Lesson | None:
        return next((lesson for lesson in self.lessons if exercise in lesson.exercises), None)

    @property
    def edition(self) -> str:
        """Changes whenever a number does."""
        return f"{zlib.crc32(json.dumps(self.numbers).encode()):08x}"

    def text(self) -> str:
        """The content of `checks.json`. Withheld code is packed, so nobody sees it by chance."""
        lessons = [asdict(lesson) for lesson in self.lessons]
        for lesson in lessons:
            if lesson["withheld"]:
                packed = zlib.compress(json.dumps([lesson.pop(k) for k in _PACKED]).encode())
                lesson["packed"] = base64.b64encode(packed).decode()
        record = {"format": FORMAT, "name": self.name, "title": self.title}
        record |= {"numbers": self.numbers, "lessons": lessons}
        return json.dumps(record, indent=1, ensure_ascii=False) + "\n"


def numbered(text: str, numbers: Mapping[str, str]) -> str:
    """The text with a number in place of each reference.

    >>> numbered("Use (@eq:posterior).", {"eq:posterior": "5.7"})
    'Use (5.7).'
    """
    return REFERENCE.sub(lambda found: numbers.get(found[1], UNKNOWN), text)


def parse(content: bytes, folder: Path) -> Index:
    try:
        record = json.loads(content)
        if record.pop("format") <= FORMAT:
            for lesson in record["lessons"]:
                if lesson["withheld"]:
                    packed = zlib.decompress(base64.b64decode(lesson.pop("packed")))
                    lesson |= zip(_PACKED, json.loads(packed), strict=True)
                lesson["exercises"] = {k: Entry(**e) for k, e in lesson["exercises"].items()}
            lessons = [Lesson(**lesson) for lesson in record.pop("lessons")]
            return Index(folder, lessons=lessons, **record)
    except (ValueError, LookupError, TypeError, AttributeError, zlib.error):
        raise ValueError(f"{folder / FILE} is damaged. Get a fresh copy of the course.") from None
    raise ValueError(f"{folder / FILE} was made by a newer nigar-teach. Upgrade the kit.")


@cache
def _read(path: Path, _stamp: tuple[int, int]) -> Index:
    return parse(path.read_bytes(), path.parent)


def beside(folder: Path) -> Index | None:
    """That of the course whose notebooks are in this folder; None if no checks lie there."""
    folder = folder.resolve()
    root = folder.parent if folder.name.lower() == "solutions" else folder
    for path in (root / "checks" / FILE, root / "source" / FILE):
        if path.is_file():
            return _read(path, (path.stat().st_mtime_ns, path.stat().st_size))
    return None


def numbers_file(edition: str) -> str:
    """Where a student's folder keeps the numbers of an earlier edition, beside `FILE`."""
    return f"numbers-{edition}.json"


def as_of(course: Index, edition: str) -> Index:
    """The course with the numbers that an earlier edition showed, if those were kept."""
    if not (path := course.folder / numbers_file(edition)).is_file():
        return course
    then = json.loads(path.read_bytes())["numbers"]
    newer = {name: number for name, number in course.numbers.items() if name not in then}
    return replace(course, numbers=newer | then)  # in this order, a shown number means the old one


def kit() -> Index:
    """That of the kit's own course."""
    if (index := beside(shipped_notebooks())) is None:
        raise ValueError(
            "This copy of nigar-teach came with a course, and lacks the kit's lessons."
        )
    return index


_chosen: list[Index] = []


def choose(index: Index | None) -> None:
    """Make a course the current one, wherever the process runs. None undoes that."""
    _chosen[:] = [index] if index else []


def current() -> Index:
    """The chosen course, or else the one beside the notebook, or else the kit's own."""
    return _chosen[0] if _chosen else beside(notebook_folder()) or beside(Path()) or kit()


@cache
def released() -> dict[str, dict[str, str]]:
    """The name behind each number of the first two releases: `released()["eq"]["6.5"]`."""
    path = shipped_notebooks() / "source/released.toml"
    tables = tomllib.loads(path.read_text(encoding="utf-8")) if path.is_file() else {}
    return {kind: tables.get(kind, {}) for kind in ("lesson", "ex", "eq")}


def locate(key: str) -> tuple[Index, str]:
    """The course and name of an exercise, from its name, a "5f" or a released "5.5"."""
    if RELEASED_NUMBER.fullmatch(key):
        return kit(), released()["ex"].get(key, key)
    index = current()
    shown = {number: name[3:] for name, number in index.numbers.items() if name.startswith("ex:")}
    return index, shown.get(key.lower(), key)
