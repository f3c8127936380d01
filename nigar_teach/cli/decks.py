"""The option `--decks`, which `build` and `lab` share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from nigar_teach.teaching.publishing.slides.folders import start_folder

if TYPE_CHECKING:
    from nigar_teach.teaching.publishing.course import Course

DecksOption = Annotated[
    Path | None,
    typer.Option(help="A folder of your own decks. A new one is given copies of the course's."),
]


def own_decks(folder: Path | None) -> Path | None:
    if folder is None:
        return None
    folder = folder.expanduser().resolve()
    if start_folder(folder):
        typer.echo(f"Copied the decks' sources to {folder}. Edit them there.")
    return folder


def deck_errors(course: "Course", own: Path | None) -> list[str]:
    """What is wrong with the decks, judged from the masters, before any lesson is run."""
    from nigar_teach.teaching.publishing.lessons import Lesson, read_lessons
    from nigar_teach.teaching.publishing.notebooks import notebook
    from nigar_teach.teaching.publishing.slides.citations import Citations
    from nigar_teach.teaching.publishing.slides.folders import sources
    from nigar_teach.teaching.publishing.slides.parsing import read_deck

    unrun = {
        x.number: Lesson(x.name, x.title, notebook(course, master, x, True).cells, [], x.withheld)
        for master, x in course.lessons()
    }
    files = sources(own and own.expanduser().resolve())
    citations = Citations(lambda index: unrun if index is course.index else read_lessons(index))
    return citations.errors(read_deck(name, files) for name in files)
