"""Which column of the platform's gradebook takes an assignment's grades."""

import re
from dataclasses import replace

from nigar_teach.common.wording import listing
from nigar_teach.teaching.grading import platforms
from nigar_teach.teaching.grading.people.spelling import squash, words_of
from nigar_teach.teaching.grading.people.students import Column, Roster
from nigar_teach.teaching.grading.platforms.stored_roster import load_roster
from nigar_teach.teaching.grading.storage.folder import AssignmentFolder, GradingFolder


def with_column(
    roster: Roster, assignment: AssignmentFolder, title: str, points: float, wanted: str | None
) -> Roster:
    """The roster with the gradebook's column for this assignment: named, kept or found."""
    roster = _without_taken_columns(assignment, roster)
    offered = roster.offered or []
    if wanted is None:
        if not offered or roster.column in [column.heading for column in offered]:
            return roster
        one_only = roster.platform == platforms.MoodleWorksheet.key
        found = offered if one_only else _likely(offered, assignment.name, title, points)
        return replace(roster, column=found[0].heading if len(found) == 1 else "")
    if not (platform := platforms.platform(roster.platform)).grades_go:
        raise ValueError("--column needs a roster from Canvas, Moodle, Blackboard or Brightspace.")
    found = [column for column in offered if column.heading == wanted]
    found = found or [column for column in offered if squash(column.title) == squash(wanted)]
    if len(found) == 1:
        return replace(roster, column=found[0].heading)
    if not offered and (new := platform.new_column(wanted, points)):
        new = new if roster.offered == [] else replace(new, points=None)  # it may exist already
        return replace(roster, offered=[new], column=new.heading)
    raise ValueError(
        f"--column {wanted!r} fits {len(found)} of the roster's columns{choices(offered)}. "
        f"If the assignment is newer than the roster, export that from {platform.name} again."
    )


def _without_taken_columns(assignment: AssignmentFolder, roster: Roster) -> Roster:
    """The roster with other assignments' columns marked as used, so that none is guessed."""
    released = GradingFolder(assignment.folder.parent).assignments()
    taken = {load_roster(other).column for other in released if other != assignment}
    if not roster.offered or roster.platform == platforms.MoodleWorksheet.key:
        return roster
    offered = [replace(c, used=c.used or c.heading in taken) for c in roster.offered]
    return replace(roster, offered=offered)


def _likely(offered: list[Column], name: str, title: str, points: float) -> list[Column]:
    """Those with the assignment's name. Failing that, only an empty column is ever guessed."""
    exact = [c for c in offered if squash(c.title) in (squash(title), squash(name))]
    empty, words = [c for c in offered if not c.used], " ".join(words_of(name))
    named = [c for c in empty if re.search(rf"\b{words}\b", " ".join(words_of(c.title)))]
    return exact or named or [c for c in empty if c.points in (None, points)]


def choices(offered: list[Column]) -> str:
    return f" ({listing([repr(column.title) for column in offered])})" if offered else ""
