"""What is uploaded to the class's platform: the notebooks, the grades and the feedback."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path, PurePosixPath

from nigar_teach.common.files import write
from nigar_teach.common.wording import count, listing
from nigar_teach.teaching.grading import lms, pages, sheet
from nigar_teach.teaching.grading.course import Assignment
from nigar_teach.teaching.grading.gradebook import Grade, Gradebook
from nigar_teach.teaching.grading.master import Master
from nigar_teach.teaching.grading.students import Column, Roster, squash, words_of


def with_column(roster: Roster, master: Master, wanted: str | None) -> Roster:
    """The roster with the gradebook's column for this assignment: named, kept or found."""
    offered = roster.offered or []
    if wanted is None:
        if not offered or roster.column in [column.heading for column in offered]:
            return roster
        one_only = roster.platform == lms.MoodleWorksheet.key
        found = offered if one_only else _likely(offered, master)
        return replace(roster, column=found[0].heading if len(found) == 1 else "")
    if not (platform := lms.platform(roster.platform)).grades_go:
        raise ValueError("--column needs a roster from Canvas, Moodle, Blackboard or Brightspace.")
    found = [column for column in offered if column.heading == wanted]
    found = found or [column for column in offered if squash(column.title) == squash(wanted)]
    if len(found) == 1:
        return replace(roster, column=found[0].heading)
    if not offered and (new := platform.new_column(wanted, master.points)):
        new = new if roster.offered == [] else replace(new, points=None)  # it may exist already
        return replace(roster, offered=[new], column=new.heading)
    raise ValueError(
        f"--column {wanted!r} fits {len(found)} of the roster's columns{_choices(offered)}. "
        f"If the assignment is newer than the roster, export that from {platform.name} again."
    )


def _likely(offered: list[Column], master: Master) -> list[Column]:
    """Those with the assignment's name. Failing that, only an empty column is ever guessed."""
    exact = [c for c in offered if squash(c.title) in (squash(master.title), squash(master.name))]
    empty, name = [c for c in offered if not c.used], " ".join(words_of(master.name))
    named = [c for c in empty if re.search(rf"\b{name}\b", " ".join(words_of(c.title)))]
    return exact or named or [c for c in empty if c.points in (None, master.points)]


def _choices(offered: list[Column]) -> str:
    return f" ({listing([repr(column.title) for column in offered])})" if offered else ""


def grade_sheet(book: Gradebook, grades: list[Grade]) -> tuple[dict[Path, bytes], list[str]]:
    """The sheet that the roster's platform imports, and what to say about it.

    It has a row only for a final grade: an empty cell would erase a grade on some platforms.
    """
    roster, master, platform = book.roster, book.master, lms.platform(book.roster.platform)
    if not platform.grades_go:
        return {}, []
    column = next((c for c in roster.offered or [] if c.heading == roster.column), None)
    if roster.offered == []:
        column = platform.new_column(master.name, master.points)
    like = next((student.row for student in roster.students if student.row), None)
    if not column or not like:
        fresh = f"run again with --roster and a new export from {platform.name}"
        named = f"name the assignment's column with --column{_choices(roster.offered or [])}"
        return {}, [f"For a sheet to upload, {named if roster.offered and like else fresh}."]
    most = column.points or master.points
    factor = most / master.points
    final = [(grade.student, grade.total) for grade in grades if grade.total is not None]
    scores = [(s, sheet.cell(total * factor)) for s, total in final if s.row]
    head, *rows = platform.sheet(column, scores, like)
    text = io.StringIO()
    writer = csv.writer(text, delimiter=platform.delimiter)
    writer.writerows([head, *([c if c == "-" else sheet.cell(c) for c in row] for row in rows)])
    path = _path(book.assignment, platform, "grades")
    scaled = f", scaled from {master.points:g} to its {most:g} points" if factor != 1 else ""
    lines = [
        f"Upload {path} in {platform.name}, at {platform.grades_go}: "
        f"{count(len(scores), 'final grade')} for {column.title!r}{scaled}."
    ]
    if not scores:
        lines = [f"No grade is final yet, so {path} has none."]
    if lost := [str(student) for student, _ in final if not student.row]:
        lines.append(f"Not in it, since {platform.name}'s roster lacks them: {listing(lost)}.")
    return {path: text.getvalue().encode(platform.encoding)}, lines


def sheet_paths(assignment: Assignment) -> set[Path]:
    return {_path(assignment, platform, "grades") for platform in lms.PLATFORMS.values()}


def _path(assignment: Assignment, platform: lms.Platform, what: str) -> Path:
    suffix = platform.suffix if what == "grades" else ".zip"
    return assignment.upload / f"{squash(platform.name)}-{what}{suffix}"


def withdraw_feedback(assignment: Assignment) -> None:
    """Remove the zips, so that nobody uploads one that is out of date."""
    for platform in lms.PLATFORMS.values():
        _path(assignment, platform, "feedback").unlink(missing_ok=True)


def write_feedback(book: Gradebook, grades: list[Grade]) -> list[str]:
    """Write a zip of the final feedback, for each platform that work came through and takes one."""
    withdraw_feedback(book.assignment)
    members: dict[str, dict[str, Grade]] = {}
    for grade in grades:
        sender = book.entry(grade.student).get("sender") or {}
        platform = lms.platform(sender.get("platform") or book.roster.platform)
        reply = sender.get("reply") or platform.handout_folder(grade.student)
        if reply and grade.total is not None and book.result(grade.student):
            name = platform.feedback_name(reply, f"{book.master.name}_feedback.html")
            members.setdefault(platform.key, {})[name] = grade
    lines = []
    for key, named in members.items():
        platform = lms.platform(key)
        path = _path(book.assignment, platform, "feedback")
        write(path, _zip((name, _feedback(book, g, name)) for name, g in named.items()))
        lines.append(
            f"Upload {path} in {platform.name}, at {platform.files_go}: "
            f"feedback for {count(len(named), 'student')}."
        )
    return lines


def _feedback(book: Gradebook, grade: Grade, name: str) -> bytes:
    """The feedback as the kind of file that its name promises."""
    suffix = PurePosixPath(name).suffix.lower()
    if suffix == ".html":
        return pages.feedback(book, grade)
    if suffix == ".zip":
        return _zip([("feedback.html", pages.feedback(book, grade))])
    return pages.feedback_notebook(book, grade)


def write_handout(
    assignment: Assignment, roster: Roster, copies: dict[str, Path], beside: dict[str, bytes]
) -> list[str]:
    """Write a zip that gives each student their notebook, if the platform takes one."""
    platform = lms.platform(roster.platform)
    folders = {s.id: folder for s in roster.students if (folder := platform.handout_folder(s))}
    if not folders:
        return []
    members = []
    for student_id, folder in folders.items():
        members.append((f"{folder}/{copies[student_id].name}", copies[student_id].read_bytes()))
        members += [(f"{folder}/{name}", content) for name, content in beside.items()]
    path = _path(assignment, platform, "handout")
    write(path, _zip(members))
    return [f"Or upload {path} in {platform.name}, at {platform.files_go}."]


def _zip(members: Iterable[tuple[str, bytes]]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members:
            archive.writestr(name, content)
    return buffer.getvalue()
