"""`nigar-teach grade`: from a class list to a grade sheet."""

from pathlib import Path
from typing import Annotated

import typer

from nigar_teach.cli.extras import require
from nigar_teach.teaching.grading.storage import DEFAULT_FOLDER

app = typer.Typer(
    help="Release assignments to a class, grade them and enter marks.",
    no_args_is_help=True,
    rich_markup_mode=None,
)

Name = Annotated[str, typer.Argument(help="An assignment that has been released.")]
Folder = Annotated[
    Path,
    typer.Option(
        "--grading-folder",
        "--course",
        help="The private folder for solutions and grades, not your lessons' course folder.",
    ),
]
Seconds = Annotated[float, typer.Option(help="Seconds that one cell may run.")]
Megabytes = Annotated[int, typer.Option(help="Megabytes that one notebook may use.")]
Column = Annotated[
    str | None, typer.Option(help="The gradebook's column for the grades, if it is not found.")
]
IdColumn = Annotated[str | None, typer.Option(help="The roster's column of ids.")]


@app.callback()
def _needs_extra() -> None:
    require("instructor", "nbgrader", "jupytext", "psutil", "latex2mathml")


@app.command()
def release(
    assignment: Annotated[
        str, typer.Argument(help="mixture, variants, capstone, or the path of your own master.")
    ],
    roster: Annotated[
        Path | None, typer.Option(help="The class list, CSV or Excel. Needed the first time.")
    ] = None,
    folder: Folder = DEFAULT_FOLDER,
    id_column: IdColumn = None,
    timeout: Seconds = 60,
    memory: Megabytes = 2000,
    column: Column = None,
    file: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="PATH", help="A file for students that the master does not name. Repeatable."
        ),
    ] = None,
) -> None:
    """Write each student's notebook, with their own data and no solutions."""
    from nigar_teach.teaching.grading.commands.release import release_assignment
    from nigar_teach.teaching.grading.masters.master import Master
    from nigar_teach.teaching.grading.platforms.roster_files import read_roster
    from nigar_teach.teaching.grading.running.kernel import Limits
    from nigar_teach.teaching.grading.storage.folder import GradingFolder

    master = Master.load(assignment, file or [], private=[folder, *filter(None, [roster])])
    limits = Limits(timeout, memory)
    students = read_roster(roster, id_column) if roster else None
    _say(release_assignment(GradingFolder.open_or_start(folder), master, students, limits, column))


@app.command()
def run(
    assignment: Name,
    submissions: Annotated[
        Path | None,
        typer.Argument(help="A folder, or the zip from your platform. Omit it to regrade."),
    ] = None,
    folder: Folder = DEFAULT_FOLDER,
    match: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE=ID", help="Grade this file for this student. Repeatable."),
    ] = None,
    timeout: Seconds = 60,
    memory: Megabytes = 2000,
    jobs: Annotated[
        int | None, typer.Option(min=1, help="Notebooks to run at once; by default, one a core.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Run even those already run.")] = False,
    dismiss: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE", help="Stop listing this unmatched file. Repeatable."),
    ] = None,
    roster: Annotated[
        Path | None,
        typer.Option(help="A newer export of the roster, for its columns and who was late."),
    ] = None,
    id_column: IdColumn = None,
    column: Column = None,
) -> None:
    """Grade the submissions. This runs students' code, and is no security sandbox."""
    from nigar_teach.teaching.grading.commands.run import grade_class, newer_roster, take_in_batch
    from nigar_teach.teaching.grading.intake import collection
    from nigar_teach.teaching.grading.running.kernel import Limits
    from nigar_teach.teaching.grading.storage.folder import GradingFolder

    released, limits = GradingFolder(folder).released(assignment), Limits(timeout, memory)
    if submissions is None and (match or not released.collected.exists()):
        raise ValueError("name the folder or zip that holds the submissions.")
    with released.locked():
        newer, notices = newer_roster(released, roster, id_column, column)
        _say(notices + take_in_batch(released, submissions, match or [], newer))
        if dismiss:
            collection.dismiss(released, dismiss)
        grade_class(released, limits, jobs, force, _say)


@app.command()
def mark(
    assignment: Name,
    folder: Folder = DEFAULT_FOLDER,
    student: Annotated[str | None, typer.Option(help="Set one mark: the student's id,")] = None,
    question: Annotated[str | None, typer.Option(help="the question's name, or all,")] = None,
    points: Annotated[str | None, typer.Option(help='the points ("" withdraws a mark),')] = None,
    comment: Annotated[str | None, typer.Option(help="and a new comment for the student.")] = None,
    browser: Annotated[bool, typer.Option(help="Open the marking page in a browser.")] = True,
    port: Annotated[int, typer.Option(min=0, max=65535, help="Its port; 0 chooses one.")] = 0,
) -> None:
    """Mark written answers, or override scores, on a page in your browser."""
    from nigar_teach.teaching.grading.commands.mark import mark_in_browser, set_mark
    from nigar_teach.teaching.grading.marks.gradebook import Gradebook
    from nigar_teach.teaching.grading.reports.writing import report_on_class
    from nigar_teach.teaching.grading.storage.folder import GradingFolder

    released = GradingFolder(folder).released(assignment)
    with released.locked():
        book = Gradebook(released)
        if student is not None and question is not None and points is not None:
            _say(set_mark(book, student, question, points, comment))
        elif student or question or points or comment:
            raise ValueError("to set one mark, give all of --student, --question and --points.")
        else:
            mark_in_browser(book, port, browser, _say)
        report_on_class(book, _say)


def _say(lines: list[str]) -> None:
    """Print lines that may hold students' text, without control codes."""
    for line in lines:
        typer.echo("".join(c if c.isprintable() or c == "\n" else "?" for c in line))
