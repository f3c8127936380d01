"""Releasing an assignment: try the master out, then write what students are sent."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat

from nigar_teach.common.files import write
from nigar_teach.common.wording import count, listing, quote
from nigar_teach.teaching.grading import platforms
from nigar_teach.teaching.grading.intake.accounts import refuse_anothers_roster
from nigar_teach.teaching.grading.marks.gradebook import Gradebook
from nigar_teach.teaching.grading.masters.class_copy import class_copy
from nigar_teach.teaching.grading.masters.master import Master
from nigar_teach.teaching.grading.masters.roles import DATA
from nigar_teach.teaching.grading.masters.student_copy import data_maker, student_copy
from nigar_teach.teaching.grading.people.roster_changes import updated
from nigar_teach.teaching.grading.people.students import Roster
from nigar_teach.teaching.grading.platforms.columns import with_column
from nigar_teach.teaching.grading.platforms.stored_roster import (
    latest_roster,
    load_roster,
    save_roster,
)
from nigar_teach.teaching.grading.platforms.uploads import write_handout
from nigar_teach.teaching.grading.running.kernel import Limits
from nigar_teach.teaching.grading.running.plan import make_plan
from nigar_teach.teaching.grading.running.scoring import score_notebook
from nigar_teach.teaching.grading.storage import files
from nigar_teach.teaching.grading.storage.folder import AssignmentFolder, GradingFolder


def release_assignment(
    folder: GradingFolder,
    master: Master,
    roster: Roster | None,
    limits: Limits,
    column: str | None = None,
) -> list[str]:
    """Write a notebook for each student, and return what the instructor should be told.

    Releasing again updates the master and adds students. Nobody's data changes, and nobody who
    has been given the assignment is dropped. Without a roster, a first release takes the
    grading folder's latest.
    """
    assignment = folder.assignment(master.name)
    roster = roster or latest_roster(folder, assignment)
    with assignment.locked():
        notices: list[str] = []
        if assignment.roster.exists():
            roster, notices = updated(load_roster(assignment), roster)
            refuse_anothers_roster(assignment, roster)
        roster = with_column(roster, assignment, master.title, master.points, column)
        make, data = data_maker(master), {}
        for student in roster.students:
            stored = files.read_json(assignment.data(student.id))
            data[student.id] = (
                make(folder.seed(master.name, student.id)) if stored is None else stored
            )
        old = assignment.master.read_bytes() if assignment.master.exists() else None
        if old != master.text.encode():
            first = roster.students[0]
            try:
                _try_out(master, data[first.id], limits)
            except ValueError as error:
                if new := make(folder.seed(master.name, first.id)).keys() - data[first.id].keys():
                    raise ValueError(
                        f"{error} Students keep the data that they were first given, which lacks "
                        f"{listing(sorted(new))}. Use a given cell, or a new name for the master."
                    ) from error
                raise
        for student in roster.students:
            files.write_json(assignment.data(student.id), data[student.id])
        for content in master.files.values():
            write(assignment.data_file(files.digest(content)), content)
        if old not in (None, master.text.encode()):
            if assignment.marks.exists():
                Gradebook(assignment).tie_marks_to_files()
            write(assignment.master.with_stem(f"master-{files.digest(old)}"), old)
            notices.append("The master has changed; the next run regrades. Data is unchanged.")
        write(assignment.master, master.text.encode())
        save_roster(assignment, roster)
        return notices + _hand_out(folder, assignment, master, roster, data)


def _hand_out(
    folder: GradingFolder,
    assignment: AssignmentFolder,
    master: Master,
    roster: Roster,
    data: dict[str, Any],
) -> list[str]:
    own, shared = assignment.folder / "release", assignment.upload / f"{master.name}.ipynb"
    paths = {s.id: own / f"{master.name}_{s.label}.ipynb" for s in roster.students}
    notebooks = {paths[s.id]: student_copy(master, s, data[s.id]) for s in roster.students}
    notebooks[shared] = class_copy(folder, master, roster, data)
    contents = {path: nbformat.writes(notebook).encode() for path, notebook in notebooks.items()}
    beside = {name: master.files[name] for name in master.sent}
    for place in (own, assignment.upload):
        contents |= {Path(place, name): content for name, content in beside.items()}
    lines = [
        *files.publish(contents, assignment.ledger),
        f"Wrote {count(len(paths), 'notebook')} ({master.points:g} points) to {own}. "
        "Send each student their own.",
        f"Or post {shared} for the whole class"
        + (": a student's id unlocks their data." if master.source_of(DATA) else "."),
        *write_handout(assignment, roster, paths, beside),
    ]
    if beside:
        lines.append(f"Students need these beside the notebook: {', '.join(beside)}.")
    if kept := [name for name in master.files if name not in beside]:
        lines.append(f"For the grader only (--file sends one to students): {listing(kept)}.")
    if roster.column and roster.platform != platforms.MoodleWorksheet.key:
        lines.append(f"Grades will go to the column {roster.column!r}; --column changes that.")
    return lines


def _try_out(master: Master, data: dict[str, Any], limits: Limits) -> None:
    """Refuse a master whose own solutions lose points, or whose blanks earn some."""
    blank = nbformat.v4.new_notebook(cells=list(master.stripped.values()))
    plans = [make_plan(master, notebook, data) for notebook in (master.notebook, blank)]
    with ThreadPoolExecutor() as pool:
        result, unanswered = pool.map(
            lambda p: score_notebook(p, limits, master.files, strict=True), plans
        )
    errors = [
        f" (Earlier, the cell {quote(cell['source'])} stopped with {cell['error']})"
        for cell in result["cells"]
        if cell and cell["error"]
    ]
    for name, test in result["tests"].items():
        if unanswered["tests"][name]["score"]:
            raise ValueError(f"nothing was released: a blank notebook passes the test {name!r}.")
        if test["score"] < master.cells[name].metadata.nbgrader.points or test["message"]:
            raise ValueError(
                f"nothing was released: the master's own solution fails the test {name!r}. "
                + " ".join([test["message"], *result["notes"]])
                + "".join(errors[:1])
            )
