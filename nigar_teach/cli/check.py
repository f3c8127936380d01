"""`nigar-teach check`: how a student stands, in some notebooks or in the whole course."""

import os
import textwrap
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from nigar_teach.cli.extras import require

if TYPE_CHECKING:
    from nigar_teach.student.progress import Progress
    from nigar_teach.student.saved import Work


def check(
    notebooks: Annotated[
        list[Path] | None,
        typer.Argument(help="Lesson notebooks with your answers, or their folder (default: here)."),
    ] = None,
    timeout: Annotated[float, typer.Option(min=1, help="Seconds allowed for each cell.")] = 120,
) -> None:
    """Run notebooks through nbval and list how each exercise stands.

    For a folder, show the whole course and what to do next. Exits 0 only if every exercise is
    right and every cell runs. The files are not changed.
    """
    require("lab", "nbval", "pytest")
    from nigar_teach.exercises.course import LOG_VARIABLE
    from nigar_teach.student.progress import own_folder

    if LOG_VARIABLE in os.environ:  # called by a cell of the very notebook being checked
        return
    paths = notebooks or [own_folder(Path())]
    works = [None if path.is_dir() else _read(path) for path in paths]  # before any time is spent
    totals: Counter[str] = Counter()
    advice, complete = [], True
    for path, work in zip(paths, works, strict=True):
        if work:
            complete &= _notebook(path, work, timeout, totals)
        else:
            course = _course(path, timeout, totals)
            complete &= not any(standing.next_step for standing in course.lessons)
            advice.append(course.advice)
    outcomes = dict.fromkeys(["right", "wrong", "not attempted", *totals])
    typer.echo("\n".join([", ".join(f"{totals[name]} {name}" for name in outcomes), *advice]))
    raise typer.Exit(0 if complete else 1)


def _read(path: Path) -> "Work":
    from nigar_teach.student.saved import read_work

    if not path.is_file():
        raise ValueError(f"There is no notebook at {path}.")
    try:
        return read_work(path.read_bytes())
    except ValueError as error:
        raise ValueError(f"{path} {error}.") from None


def _notebook(path: Path, work: "Work", timeout: float, totals: Counter[str]) -> bool:
    """List one notebook's exercises, and say whether it is complete."""
    from nigar_teach.student.running import NEVER_RAN, run_work

    typer.echo(path)
    work, errors = run_work(work, path.parent, timeout)
    for answer in work.answers.values():
        totals[answer.outcome] += 1
        typer.echo(f"  {answer.number:<6}{answer.outcome:<15}{answer.title}")
        if answer.verdict and (answer.outcome == "wrong" or answer.verdict is NEVER_RAN):
            typer.echo(textwrap.indent(answer.verdict.message, " " * 23))
    for error in errors:
        typer.echo(f"  A cell fails: {error}")
    return not errors and all(answer.outcome == "right" for answer in work.answers.values())


def _course(folder: Path, timeout: float, totals: Counter[str]) -> "Progress":
    """Give each lesson a line. An untouched lesson is not run."""
    from nigar_teach.student.progress import progress
    from nigar_teach.student.running import run_work

    course = progress(folder)
    if not course.lessons:
        raise ValueError(repr(course))
    for standing in course.lessons:
        for file in standing.worked:
            work = standing.copies[file]
            standing.copies[file], standing.errors[file] = run_work(work, folder, timeout)
        totals.update(standing.outcomes)
        typer.echo(course.line(standing))
    for line in course.unreadable:
        typer.echo(line)
    return course
