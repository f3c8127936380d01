"""`nigar-teach new`: a course folder of one's own."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from nigar_teach.teaching.publishing.new_course import start_course


def new(folder: Annotated[Path, typer.Argument(help="The folder to make.")]) -> None:
    """Make an editable copy of the course: its lessons, checks, decks and settings."""
    start_course(folder.expanduser().resolve())
    name = shlex.quote(str(folder))
    typer.echo(
        f"Made {folder}. Choose and order the lessons in course.toml, edit them in source/, and "
        "put your files in data/. Then:\n"
        f"  nigar-teach lab --from {name}      opens it as a student sees it\n"
        f"  nigar-teach build --from {name}    writes the students' copy, the slides and the site"
    )
