"""`nigar-teach build`: the notebooks from their masters, then the slides and the site."""

from pathlib import Path
from typing import Annotated

import typer

from nigar_teach.cli.decks import DecksOption, own_decks
from nigar_teach.cli.extras import require
from nigar_teach.locations import shipped_notebooks

_PUBLISHING = ("furo", "mathjax", "myst_parser", "sphinx", "sphinx_revealjs")


def build(
    output: Annotated[Path, typer.Option(help="The folder for the site and slides.")] = Path(
        "site"
    ),
    notebooks_only: Annotated[
        bool, typer.Option("--notebooks-only", help="Regenerate the notebooks, and stop there.")
    ] = False,
    again: Annotated[
        list[str] | None, typer.Option(help="Rerun this lesson (05, or all) even if up to date.")
    ] = None,
    decks: DecksOption = None,
) -> None:
    """Make the slides and the course site. Both work with no network.

    In a source checkout, first regenerate the notebooks whose masters have changed.
    """
    require("instructor", "jupytext", "nbclient", *(() if notebooks_only else _PUBLISHING))
    from nigar_teach.teaching.publishing.destination import check_destination

    notebooks, output = shipped_notebooks(), output.expanduser().resolve()
    manual = notebooks.with_name("_manual")  # where a wheel keeps README.md and docs/
    installed = manual.is_dir()
    if installed and (again or notebooks_only):
        raise ValueError(
            "an installed kit's notebooks are not regenerated. To edit the lessons, install "
            'the project\'s folder with: pip install -e ".[instructor]"'
        )
    if not notebooks_only:
        check_destination(output)
    if not installed:
        _regenerate(notebooks, set(again or ()))
    if not notebooks_only:
        from nigar_teach.teaching.publishing.lessons import read_lessons
        from nigar_teach.teaching.publishing.site import publish
        from nigar_teach.teaching.publishing.slides.parsing import read_deck, sources

        files = sources(own_decks(decks))
        slides = [read_deck(name, files) for name in files]
        typer.echo("Drawing the figures and recording the explorers. This takes about a minute.")
        publish(read_lessons(notebooks), slides, manual if installed else notebooks.parent, output)
        typer.echo(f"Open {output / 'index.html'}. The slides are in {output / 'slides'}.")


def _regenerate(notebooks: Path, again: set[str]) -> None:
    from nigar_teach.teaching.publishing.notebooks import generate, is_stale, masters

    lessons = {master.stem[:2]: master for master in masters(notebooks)}
    if unknown := again - {*lessons, "all"}:
        raise ValueError(f"there is no lesson {min(unknown)}. Give {', '.join(lessons)} or all.")
    for number, master in lessons.items():
        if {number, "all"} & again or is_stale(master):
            for path in generate(master):
                typer.echo(f"Wrote {path}")
