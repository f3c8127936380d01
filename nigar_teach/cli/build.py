"""`nigar-teach build`: the notebooks from their masters, then the slides and the site."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from nigar_teach.cli.courses import built_course
from nigar_teach.cli.decks import DecksOption, deck_errors, own_decks
from nigar_teach.cli.extras import require
from nigar_teach.exercises import index
from nigar_teach.locations import is_installed, shipped_notebooks

_PUBLISHING = ("furo", "mathjax", "myst_parser", "py_mini_racer", "sphinx", "sphinx_revealjs")


def build(
    output: Annotated[Path, typer.Option(help="The folder for the site and slides.")] = Path(
        "site"
    ),
    notebooks_only: Annotated[
        bool, typer.Option("--notebooks-only", help="Make no site and no slides.")
    ] = False,
    again: Annotated[
        list[str] | None, typer.Option(help="Rerun this lesson (05, or all) even if up to date.")
    ] = None,
    decks: DecksOption = None,
    source: Annotated[
        Path | None, typer.Option("--from", help="Your course folder, from `nigar-teach new`.")
    ] = None,
    students: Annotated[
        Path | None,
        typer.Option(help="The folder for the students' copy. With --from: for-students."),
    ] = None,
    draft: Annotated[
        bool, typer.Option("--draft", help="Go on although some references lead nowhere.")
    ] = False,
) -> None:
    """Make the notebooks, the students' copy, the slides and the site. All work with no network.

    Only the lessons whose code, checks or data have changed are run again.
    """
    require("instructor", "jupytext", "nbclient", *(() if notebooks_only else _PUBLISHING))
    from nigar_teach.teaching.publishing import destination
    from nigar_teach.teaching.publishing.course import read_course
    from nigar_teach.teaching.publishing.student_copy import student_files

    students = students or (source and Path("for-students"))
    students, output = students and students.expanduser().resolve(), output.expanduser().resolve()
    folder, fixed = (source or shipped_notebooks()).expanduser(), is_installed() and not source
    if fixed and (again or (notebooks_only and not students)):
        raise ValueError(
            "an installed kit's notebooks are not regenerated. To edit the lessons, make a copy "
            "with `nigar-teach new my-course`, and add --from my-course."
        )
    wanted = {"--output": None if notebooks_only else output, "--students": students}
    destination.check_destinations({k: path for k, path in wanted.items() if path}, folder)
    early = None if notebooks_only or draft else partial(deck_errors, own=decks)
    course = read_course(folder) if fixed else built_course(folder, again or (), draft, early)
    index.choose(course.index)
    if students:
        archive = destination.deliver_to_students(
            student_files(course), students, course.index.name
        )
        typer.echo(f"Give students {archive}, or publish the folder {students} for Binder.")
    if not notebooks_only:
        from nigar_teach.teaching.publishing.lessons import read_lessons
        from nigar_teach.teaching.publishing.site import publish
        from nigar_teach.teaching.publishing.slides.folders import sources
        from nigar_teach.teaching.publishing.slides.parsing import read_deck

        files = sources(own_decks(decks))
        slides = [read_deck(name, files) for name in files]
        typer.echo("Drawing the figures and recording the explorers. This takes about a minute.")
        publish(course, read_lessons(course.index), slides, output, draft)
        typer.echo(f"Open {output / 'index.html'}. The slides are in {output / 'slides'}.")
