"""Match the notebooks in a student's folder with the lessons of the course."""

import re
from dataclasses import dataclass
from pathlib import Path

from nigar_teach.exercises.index import Lesson, current, locate
from nigar_teach.student.progress import checked_exercises, code_cells, read_lesson

DEFAULT_FOLDER = Path("nigar-lessons")
_BLANK = re.compile(r"(return|=) \.\.\.\s*$", re.M)


@dataclass(frozen=True)
class Copy:
    """A student's copy of a lesson. It may be older than the kit, and hold other exercises."""

    path: Path
    exercises: list[str]
    attempts: int


def own_folder() -> Path:
    """Here, unless the lessons are in the folder that `nigar-teach lab` makes here."""
    return DEFAULT_FOLDER if DEFAULT_FOLDER.is_dir() and not _copies(Path())[0] else Path()


def survey(folder: Path) -> tuple[list[tuple[Lesson, Copy | None]], list[str]]:
    """Each lesson with the copy that is furthest on, and why any lesson's file was unreadable."""
    copies, problems = _copies(folder)
    if not copies:
        raise ValueError(
            " ".join(problems)
            or f"There are no lessons in {folder.resolve()}. Name your folder, or run "
            "`nigar-teach lab`."
        )
    course = []
    for lesson in current().lessons:
        own = [c for c in copies if any(locate(key)[1] in lesson.exercises for key in c.exercises)]
        best = max(own, key=lambda c: (c.attempts, c.path.stat().st_mtime), default=None)
        course.append((lesson, best))
    return course, problems


def _copies(folder: Path) -> tuple[list[Copy], list[str]]:
    copies, problems = [], []
    for path in sorted(folder.glob("*.ipynb")):
        try:
            notebook, numbers = read_lesson(path)
        except ValueError as error:  # a student's other notebooks are none of our business
            problems += [str(error)] if re.match(r"\d\d_", path.name) else []
            continue
        cells = [source for source in code_cells(notebook) if checked_exercises(source)]
        copies.append(Copy(path, numbers, sum(not _BLANK.search(source) for source in cells)))
    return copies, problems
