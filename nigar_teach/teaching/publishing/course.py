"""A course folder, read whole: its settings and masters, with a number for everything named."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from string import ascii_lowercase

from nigar_teach.common.wording import SourceErrors
from nigar_teach.exercises.index import FILE, Index, Lesson, numbered
from nigar_teach.teaching.publishing.masters import Master, read_master
from nigar_teach.teaching.publishing.settings import Settings, read_settings

LABEL = re.compile(r"\\label\{(?:eq:)?(.*?)\}")
_GRADING_FOLDER = "course.json"  # the file by which a grading folder is known


@dataclass(frozen=True)
class Course:
    settings: Settings
    masters: list[Master]
    index: Index

    @property
    def folder(self) -> Path:
        return self.settings.folder

    def lessons(self) -> Iterator[tuple[Master, Lesson]]:
        return zip(self.masters, self.index.lessons, strict=True)

    @cached_property
    def data(self) -> dict[str, bytes]:
        """The files under `data/`, by their paths. Hidden ones are left out."""
        return dict(_public_files(self.folder / "data", "data"))

    def beside_lessons(self) -> dict[str, bytes]:
        """The files that a lesson needs beside it, by their paths: the data and the checks."""
        checks = {FILE: self.index.text().encode()}
        for master in self.masters:
            self.checks(master.name, checks)
        return self.data | {f"checks/{name}": content for name, content in checks.items()}

    def checks(self, lesson: str, found: dict[str, bytes] | None = None) -> dict[str, bytes]:
        """The lesson's Python file, if it has one, and those that it imports, by file name."""
        found, path = {} if found is None else found, self.folder / "source" / f"{lesson}.py"
        if path.name not in found and path.is_file():
            found[path.name] = path.read_bytes().replace(b"\r\n", b"\n")
            try:
                tree = ast.parse(found[path.name])
            except SyntaxError as error:
                raise ValueError(f"source/{path.name}, line {error.lineno}: {error.msg}.") from None
            for node in ast.walk(tree):
                if isinstance(node, ast.ImportFrom) and node.level == 1:
                    for name in [node.module] if node.module else [a.name for a in node.names]:
                        self.checks(name, found)
        return found


def read_course(folder: Path) -> Course:
    settings = read_settings(folder.resolve())
    source = settings.folder / "source"
    masters = [read_master(source / f"{name}.md") for name in settings.lessons]
    numbers, faults = _numbers(masters, settings.first_number)
    if faults := [*(fault for master in masters for fault in master.faults), *faults]:
        raise SourceErrors(faults)
    lessons = [
        Lesson(
            master.name,
            number := numbers[f"lesson:{master.name}"],
            f"{number}_{master.name}.ipynb",
            f"{number} · {master.title}",
            master.exercises,
            [numbered(cell.solved, numbers) for cell in master.code],
            settings.withholds(master.name),
        )
        for master in masters
    ]
    return Course(settings, masters, Index(source, settings.name, settings.title, lessons, numbers))


def _numbers(masters: list[Master], first: int) -> tuple[dict[str, str], list[str]]:
    """Lessons are 05, their equations 5.1, 5.2 and their exercises 5a, 5b, in reading order."""
    numbers, faults, places = dict[str, str](), list[str](), dict[str, str]()

    def name(kind: str, name: str, number: str, place: str) -> None:
        alike = f"{kind}:{name.replace('_', '-')}"  # these would share a file in my_functions
        if not re.fullmatch(r"\w(?:[\w-]*\w)?", name):
            faults.append(f"{place}: write the name {name!r} with letters, digits and hyphens.")
        elif alike in places:
            faults.append(f"{place}: the name {name!r} is already used in {places[alike]}.")
        places[alike], numbers[f"{kind}:{name}"] = place, number

    for n, master in enumerate(masters, first):
        numbers[f"lesson:{master.name}"] = f"{n:02}"
        for k, (place, label) in enumerate(master.search(LABEL, code=False), 1):
            name("eq", label[1], f"{n}.{k}", place)
        for k, (exercise, entry) in enumerate(master.exercises.items()):
            letters = ascii_lowercase[k % 26] * (1 + k // 26)
            name("ex", exercise, f"{n}{letters}", master.place(master.code[entry.cell]))
        for place, tag in master.search(r"\\tag\{\d+\.\d+\}", code=False):
            faults.append(f"{place}: write \\label{{a-name}} for {tag[0]}. The build numbers it.")
    return numbers, faults


def _public_files(path: Path, name: str) -> Iterator[tuple[str, bytes]]:
    """Links are followed, but never into a grading folder."""
    real = path.resolve()
    for folder in (real, *real.parents) if path.is_symlink() else (real,):
        if (folder / _GRADING_FOLDER).is_file() and (folder / "secret.txt").is_file():
            raise ValueError(
                f"{name} is in a grading folder, and all of data/ is given to students. "
                "Move it out of data/."
            )
    if path.is_file():
        yield name, path.read_bytes()
    for child in sorted(path.glob("[!.]*")):
        if child.name not in ("Thumbs.db", "desktop.ini", "__pycache__"):
            yield from _public_files(child, f"{name}/{child.name}")
