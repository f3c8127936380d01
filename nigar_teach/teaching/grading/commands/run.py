"""Grading an assignment: take in the submissions, run them, and write the reports."""

from collections.abc import Callable
from pathlib import Path

from nigar_teach.teaching.grading.intake.accounts import refuse_anothers_roster
from nigar_teach.teaching.grading.intake.collection import collect
from nigar_teach.teaching.grading.marks.gradebook import Gradebook
from nigar_teach.teaching.grading.masters.master import Master
from nigar_teach.teaching.grading.people.roster_changes import updated
from nigar_teach.teaching.grading.people.students import Roster
from nigar_teach.teaching.grading.platforms.columns import with_column
from nigar_teach.teaching.grading.platforms.roster_files import read_roster
from nigar_teach.teaching.grading.platforms.stored_roster import load_roster, save_roster
from nigar_teach.teaching.grading.reports.writing import report_on_class
from nigar_teach.teaching.grading.running.kernel import Limits
from nigar_teach.teaching.grading.running.whole_class import run_class
from nigar_teach.teaching.grading.storage.folder import AssignmentFolder


def take_in_batch(
    assignment: AssignmentFolder,
    submissions: Path | None,
    matches: list[str],
    roster: Roster | None,
) -> list[str]:
    """Collect the submissions, if any. A newer roster is stored only if that succeeds."""
    notices = collect(assignment, submissions, matches, roster) if submissions else []
    if roster:
        save_roster(assignment, roster)
    return notices


def newer_roster(
    assignment: AssignmentFolder, path: Path | None, id_column: str | None, column: str | None
) -> tuple[Roster | None, list[str]]:
    """The roster as a new export or a named column changes it, if either is given; and how."""
    if not path and column is None:
        return None, []
    roster, notices = load_roster(assignment), list[str]()
    if path:
        roster, notices = updated(roster, read_roster(path, id_column), add=False)
        refuse_anothers_roster(assignment, roster)
    master = Master.stored(assignment)
    return with_column(roster, assignment, master.title, master.points, column), notices


def grade_class(
    assignment: AssignmentFolder,
    limits: Limits,
    jobs: int | None,
    force: bool,
    say: Callable[[list[str]], None],
) -> None:
    book = Gradebook(assignment)
    try:
        book.tie_marks_to_files()
        say(run_class(book, limits, jobs, force))
    except KeyboardInterrupt:
        say(["Interrupted. Give the same command again to carry on."])
        raise
    report_on_class(book, say)
