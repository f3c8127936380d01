"""The class list as the grading folder keeps it, one for each assignment."""

from dataclasses import asdict, replace
from typing import Any

from nigar_teach.teaching.grading import platforms
from nigar_teach.teaching.grading.people.students import Column, Roster, Student
from nigar_teach.teaching.grading.platforms.base import Table
from nigar_teach.teaching.grading.platforms.roster_files import cells_under, platform_of
from nigar_teach.teaching.grading.storage.files import read_json, write_json
from nigar_teach.teaching.grading.storage.folder import AssignmentFolder, GradingFolder


def load_roster(assignment: AssignmentFolder) -> Roster:
    return from_json(read_json(assignment.roster))


def save_roster(assignment: AssignmentFolder, roster: Roster) -> None:
    write_json(assignment.roster, asdict(roster))


def latest_roster(folder: GradingFolder, assignment: AssignmentFolder) -> Roster:
    """The assignment's own or, for a new assignment, the one that was stored last."""
    if assignment.roster.exists():
        return load_roster(assignment)
    if not (released := folder.assignments()):
        raise ValueError("the first release needs a class list: give --roster.")
    latest = max(released, key=lambda other: other.roster.stat().st_mtime)
    return _for_another_assignment(load_roster(latest))


def from_json(stored: dict[str, Any]) -> Roster:
    students = [Student(**student) for student in stored["students"]]
    if "platform" in stored:
        offered = stored["offered"] and [Column(**column) for column in stored["offered"]]
        return Roster(students, stored["platform"], offered, stored["column"])
    # Format 1 kept only the identifying columns, which may still show where they came from.
    rows = [student.columns for student in students]
    table = Table(list(rows[0]), rows)
    platform = platform_of(table)
    back = platform.wanted_back(table)
    return Roster([replace(s, row=cells_under(s.columns, back)) for s in students], platform.key)


def _for_another_assignment(roster: Roster) -> Roster:
    """The same class, without what the platform said about one assignment."""
    if roster.platform == platforms.MoodleWorksheet.key:
        return Roster([replace(student, row={}) for student in roster.students], roster.platform)
    offered = [replace(c, used=True) for c in roster.offered or [] if c.heading != roster.column]
    return replace(roster, offered=offered or None, column="")
