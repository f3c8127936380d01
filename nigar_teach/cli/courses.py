"""Bringing a course folder up to date, which `build` and `lab` share."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from nigar_teach.common.wording import SourceErrors, listing

if TYPE_CHECKING:
    from nigar_teach.teaching.publishing.course import Course


def built_course(
    folder: Path,
    again: Collection[str] = (),
    draft: bool = False,
    more: Callable[["Course"], list[str]] | None = None,
) -> "Course":
    """The course with its notebooks regenerated. A dangling reference stops all but a `draft`.

    `more` finds other faults, to be reported with those.
    """
    from nigar_teach.exercises.index import UNKNOWN, choose
    from nigar_teach.teaching.publishing.advice import warnings
    from nigar_teach.teaching.publishing.course import read_course
    from nigar_teach.teaching.publishing.notebooks import generate
    from nigar_teach.teaching.publishing.references import dangling

    course = read_course(folder)
    lessons = course.index.lessons
    if unknown := set(again) - {"all", *(key for x in lessons for key in (x.name, x.number))}:
        numbers = ", ".join(lesson.number for lesson in lessons)
        raise ValueError(f"there is no lesson {min(unknown)}. Give {numbers}, a name or all.")
    unused = sorted({p.stem for p in course.index.folder.glob("*.md")} - {x.name for x in lessons})
    if unused:
        typer.echo(f"Left out, since course.toml does not list them: {listing(unused, most=None)}.")
    choose(course.index)
    if faults := dangling(course) + (more(course) if more else []):
        if not draft:
            raise SourceErrors(faults, f"To build anyway, with {UNKNOWN} for these, add --draft.")
        typer.echo(SourceErrors(faults, f"Until then, they show as {UNKNOWN}."), err=True)
    for warning in warnings(course):
        typer.echo(f"Warning: {warning}", err=True)
    for line in generate(course, [x.name for x in lessons if {x.name, x.number, "all"} & {*again}]):
        typer.echo(line)
    return course
