"""The sheets of grades: two for the instructor, and one that the platform imports."""

import csv
import io
from pathlib import Path

from nigar_teach.common.wording import count, listing
from nigar_teach.teaching.grading import platforms
from nigar_teach.teaching.grading.marks.gradebook import Gradebook
from nigar_teach.teaching.grading.marks.scores import AWAITING, NOT_GRADED, Grade
from nigar_teach.teaching.grading.masters.master import Master
from nigar_teach.teaching.grading.platforms.columns import choices
from nigar_teach.teaching.grading.platforms.uploads import upload_path


def totals(master: Master, grades: list[Grade]) -> bytes:
    """The roster's own identifying columns, then the total, which is empty until it is final."""
    headings = list(dict.fromkeys(key for grade in grades for key in grade.student.columns))
    rows = [
        [*(grade.student.columns.get(key, "") for key in headings), grade.total, grade.status]
        for grade in grades
    ]
    return _csv([[*headings, master.name, "status"], *rows])


def details(master: Master, grades: list[Grade]) -> bytes:
    questions = [f"{question.name} ({question.points:g})" for question in master.questions]
    rows: list[list] = [["id", "name", "status", f"total ({master.points:g})", *questions, "notes"]]
    for grade in grades:
        unscored = NOT_GRADED if grade.problem else AWAITING
        scores = [unscored if score.points is None else score.points for score in grade.scores]
        notes = " ".join(
            filter(None, [grade.problem, "Late." * grade.late, *grade.notes, *grade.doubts])
        )
        student = grade.student
        rows.append([student.id, student.name, grade.status, grade.total, *scores, notes])
    return _csv(rows)


def platform_sheet(book: Gradebook, grades: list[Grade]) -> tuple[dict[Path, bytes], list[str]]:
    """The sheet that the roster's platform imports, and what to say about it.

    It has a row only for a final grade: an empty cell would erase a grade on some platforms.
    """
    roster, master, platform = book.roster, book.master, platforms.platform(book.roster.platform)
    if not platform.grades_go:
        return {}, []
    column = next((c for c in roster.offered or [] if c.heading == roster.column), None)
    if roster.offered == []:
        column = platform.new_column(master.name, master.points)
    like = next((student.row for student in roster.students if student.row), None)
    if not column or not like:
        fresh = f"run again with --roster and a new export from {platform.name}"
        named = f"name the assignment's column with --column{choices(roster.offered or [])}"
        return {}, [f"For a sheet to upload, {named if roster.offered and like else fresh}."]
    most = column.points or master.points
    factor = most / master.points
    final = [(grade.student, grade.total) for grade in grades if grade.total is not None]
    scores = [(s, cell(total * factor)) for s, total in final if s.row]
    head, *rows = platform.sheet(column, scores, like)
    text = io.StringIO()
    writer = csv.writer(text, delimiter=platform.delimiter)
    writer.writerows([head, *([c if c == "-" else cell(c) for c in row] for row in rows)])
    path = upload_path(book.assignment, platform, "grades")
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


def _csv(rows: list[list]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(cell, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles accents


def number(value: float) -> str:
    return f"{round(value, 2):g}"


def cell(value: str | float | None) -> str:
    if isinstance(value, str):  # an apostrophe keeps a spreadsheet from seeing a formula
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return "" if value is None else number(value)
