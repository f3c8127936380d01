"""Find each student's copy of each lesson, in a folder or a platform's download."""

import re
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from os import cpu_count
from os.path import commonprefix
from pathlib import Path

from nigar_teach.common.files import write
from nigar_teach.exercises import index
from nigar_teach.student.saved import Work, read_work
from nigar_teach.teaching.grading.intake.unpacking import files_in
from nigar_teach.teaching.grading.platforms import PLATFORMS

_COPY = r"([ -](\(.*\)|Copy\d*))*\.ipynb"  # as the kit, a browser and Jupyter name one
_SOLVED, _NO_NOTEBOOK = "is the solved notebook", "is not a notebook"
_BESIDE_LESSONS = {"my_functions", "checks", "data", "binder"}


@dataclass(frozen=True)
class Student:
    """`known_by` is "platform", "folder", or "file" where nothing says whose a file is."""

    key: str
    name: str
    known_by: str


@dataclass(frozen=True)
class HandIn:
    student: Student
    path: str
    work: Work | None
    problem: str = ""  # why there is no work


def gather(source: Path, level: int | None = None) -> list[HandIn]:
    """Each copy of a lesson, and each file that should have been one.

    Unless a platform names the sender, a student is a folder, `level` folders down.
    """
    files = [(path, *_read(path, content, problem)) for path, content, problem in files_in(source)]
    paths = {entry[0] for entry in files}
    read = [entry for entry in files if not _came_with_the_course(entry[0], entry[2], paths)]
    shared = len(commonprefix([path.split("/")[:-1] for path, _, _ in read]))  # noqa: RUF071
    found = [HandIn(_student(entry[0], shared, level or 1), *entry) for entry in read]
    counted = [hand_in for hand_in in found if hand_in.work]
    if not level:
        _require_one_student_a_folder(counted)
    present = {hand_in.student for hand_in in counted}
    return counted + [  # beside a lesson, a picture or a README is no fault
        h
        for h in found
        if not h.work
        and (
            h.problem != _NO_NOTEBOOK or (h.student not in present and h.student.known_by != "file")
        )
    ]


def _came_with_the_course(path: str, problem: str, paths: set[str]) -> bool:
    """Older solved notebooks have no mark, and are known by the lesson in the folder above."""
    *above, folder, file = ["", *path.split("/")]
    if folder == "solutions":
        return problem == _SOLVED or "/".join([*above[1:], file]) in paths
    return folder in _BESIDE_LESSONS and problem == _NO_NOTEBOOK


def _require_one_student_a_folder(hand_ins: list[HandIn]) -> None:
    """One student's copies of a lesson lie side by side under its name, in most folders."""
    copies = defaultdict(set)
    for hand_in in hand_ins:
        if (work := hand_in.work) and hand_in.student.known_by == "folder":
            folder, _, file = hand_in.path.rpartition("/")
            named = re.fullmatch(rf"\d\d_{re.escape(work.lesson)}{_COPY}", file)
            copies[hand_in.student, work.lesson].add(folder if named else hand_in.path)
    sizes = sorted(map(len, copies.values()))
    if sizes and (sizes[len(sizes) // 2] > 1 or sizes[-1] > 3):
        raise ValueError(
            "a folder holds several copies of one lesson. If each folder is one student's, add "
            "--level 1. If the students are the folders or files inside it, add --level 2."
        )


def _read(path: str, content: bytes, problem: str) -> tuple[Work | None, str]:
    try:
        work = None if problem else read_work(content)
    except ValueError as error:
        return None, str(error) if ".ipynb" in path.rpartition("/")[2].lower() else _NO_NOTEBOOK
    return (None, _SOLVED) if work and work.is_solved_copy else (work, problem)


def _student(path: str, shared: int, level: int) -> Student:
    parts = path.split("/")
    for depth, part in enumerate(parts, 1):
        is_file = depth == len(parts) or part.lower().endswith(".zip")
        for platform in PLATFORMS.values():
            if (sender := platform.sender(part, is_file)) and not sender.doubtful:
                name = sender.name or [sender.account, *sender.aliases][-1]
                return Student(f"{sender.platform} {sender.account}", name, "platform")
    own = parts[shared : shared + level]
    is_file = shared + level >= len(parts)
    name = own[-1].removesuffix(".ipynb").removesuffix(".zip")
    return Student("/".join(own), name, "file" if is_file else "folder")


def run_all(hand_ins: list[HandIn], beside: dict[str, bytes], timeout: float) -> list[HandIn]:
    """With fresh verdicts. Each notebook runs in a new folder, among the files `beside` lessons."""
    from nigar_teach.student.running import run_work

    record = beside.get(f"checks/{index.FILE}")
    known = (index.parse(record, Path()) if record else index.kit()).name
    for other in {h.work.course for h in hand_ins if h.work} - {known}:
        raise ValueError(f"to run lessons of the course {other!r}, give --from its folder.")

    def run(hand_in: HandIn) -> HandIn:
        if hand_in.work is None or not hand_in.work.attempts:
            return hand_in
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            for name, content in beside.items():
                write(Path(folder, name), content)
            try:
                return replace(hand_in, work=run_work(hand_in.work, Path(folder), timeout)[0])
            except ValueError:
                return replace(hand_in, work=None, problem="could not be run")

    with ThreadPoolExecutor(cpu_count()) as pool:
        return list(pool.map(run, hand_ins))
