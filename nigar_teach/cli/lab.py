"""`nigar-teach lab`: copy the lessons to a working folder and open JupyterLab there."""

import os
import sysconfig
from pathlib import Path
from typing import Annotated

import typer

from nigar_teach.cli.courses import built_course
from nigar_teach.cli.decks import DecksOption, own_decks
from nigar_teach.cli.extras import require
from nigar_teach.exercises import index
from nigar_teach.locations import shipped_notebooks
from nigar_teach.student.workspace import copy_lessons, course_of, kit_lessons, read_copy


def lab(
    context: typer.Context,
    folder: Annotated[
        Path | None,
        typer.Option(help="Where your copies of the lessons live (default: nigar-lessons)."),
    ] = None,
    present: Annotated[
        bool, typer.Option("--present", help="Show the slides and explorers, for a projector.")
    ] = False,
    decks: DecksOption = None,
    source: Annotated[
        Path | None,
        typer.Option("--from", help="A course folder of your own, or the zip from your teacher."),
    ] = None,
) -> None:
    """Open the lessons in JupyterLab. A lesson that you have edited or run is never replaced.

    Other options, such as --no-browser or --port=8890, go to JupyterLab.
    """
    require("lab", "jupyterlab")
    if decks and not present:
        raise ValueError("--decks goes with --present.")
    source, here = source and source.expanduser(), (folder or Path()).expanduser().resolve()
    if source is None and (here / "checks").is_dir() and (course := index.beside(here)):
        folder = here  # a teacher's course, which is opened as it is
    else:
        files = _lessons(source, present)
        course = course_of(files)
        folder = here if folder else here / f"{course.name}-lessons"
        _copy(files, folder)
    if present and source is None:
        index.choose(index.kit())  # a student's copy has no decks
    decks = own_decks(decks)
    os.chdir(folder)
    # So that JupyterLab's terminal finds `nigar-teach` without the environment being activated.
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    _serve(folder, course.lessons[0].file, present, decks, context.args)


def _lessons(source: Path | None, present: bool) -> dict[str, bytes]:
    if source is None:
        return kit_lessons()
    if not (source / "course.toml").is_file():
        if present:
            raise ValueError(f"--present needs a course folder, and {source} has no course.toml.")
        return read_copy(source)
    require("instructor", "jupytext", "nbclient")
    from nigar_teach.teaching.publishing.student_copy import lesson_files

    return lesson_files(built_course(source, draft=True))


def _copy(files: dict[str, bytes], folder: Path) -> None:
    for path in (folder, *folder.parents):
        if path.is_file():
            raise ValueError(f"{path} is a file. Give --folder a folder.")
    if (folder / "course.toml").is_file() and folder != shipped_notebooks():
        raise ValueError(f"{folder} is a course folder. To open it, write --from {folder}.")
    done = copy_lessons(folder, files)
    copied, updated, kept = (
        sum(path.suffix == ".ipynb" for path in paths)
        for paths in (done.copied, done.updated, done.kept)
    )
    counts = f"{copied} copied, {updated} brought up to date, {kept} left as they were"
    typer.echo(f"Lessons are in {folder}: {counts}.")
    for yours, new in done.offered.items():
        typer.echo(
            f"You have worked in {yours.relative_to(folder)}. Its new version is {new.name}."
        )


def _serve(folder: Path, first: str, present: bool, decks: Path | None, options: list[str]) -> None:
    from jupyterlab.labapp import LabApp

    opening = "/present" if present else f"/lab/tree/{first}"
    # An upload is one message, and the default limit is below the file reader's.
    limit = 64 * 2**20
    os.environ["NIGAR_TEACH_MESSAGE_LIMIT"] = str(limit)  # for the explorers, in the kernels
    server = LabApp.initialize_server(
        [
            f"--ServerApp.root_dir={folder}",
            f"--LabApp.default_url={opening}",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            "--LabApp.news_url=None",
            "--LabApp.extension_manager=readonly",
            f"--ServerApp.tornado_settings={ {'websocket_max_message_size': limit} }",
            *(["--expose-app-in-browser"] if present else []),  # the presenter drives it
            *options,
        ]
    )
    if hasattr(os, "geteuid") and os.geteuid() == 0 and not server.allow_root:
        raise ValueError(
            "JupyterLab runs as root only if you add --allow-root. In a container, add "
            "--ip=0.0.0.0 --no-browser too, and publish port 8888."
        )
    terminals = server.web_app.settings.get("terminal_manager")
    if terminals and "shell_command" not in server.terminado_settings:
        del terminals.shell_command[1:]  # under nohup it asks for a login shell, which resets PATH
    if present:
        from nigar_teach.teaching.publishing.presenter import add_presenter

        add_presenter(server, opening, decks)
    server.start()
