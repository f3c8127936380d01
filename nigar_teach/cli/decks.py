"""The option `--decks`, which `build` and `lab` share."""

from pathlib import Path
from typing import Annotated

import typer

from nigar_teach.teaching.publishing.slides.parsing import start_folder

DecksOption = Annotated[
    Path | None,
    typer.Option(help="A folder of your own decks. A new one is given copies of the kit's."),
]


def own_decks(folder: Path | None) -> Path | None:
    if folder is None:
        return None
    folder = folder.expanduser().resolve()
    if start_folder(folder):
        typer.echo(f"Copied the decks' sources to {folder}. Edit them there.")
    return folder
