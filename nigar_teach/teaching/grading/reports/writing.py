"""Bringing an assignment's sheets and pages on the disk up to date."""

from collections.abc import Callable

from nigar_teach.common.files import write
from nigar_teach.teaching.grading.marks.gradebook import Gradebook
from nigar_teach.teaching.grading.marks.scores import Grade
from nigar_teach.teaching.grading.platforms.uploads import sheet_paths, withdraw_feedback
from nigar_teach.teaching.grading.reports.feedback import feedback_page, write_feedback_zips
from nigar_teach.teaching.grading.reports.sheets import details, platform_sheet, totals
from nigar_teach.teaching.grading.reports.summary import standing, summary_page
from nigar_teach.teaching.grading.storage import files


def report_on_class(book: Gradebook, say: Callable[[list[str]], None]) -> None:
    """Write everything, and say how the class stands and what to upload."""
    grades = [book.grade(student) for student in book.roster.students]
    say(write_reports(book, grades, grades))
    say(standing(book, grades))
    say(platform_sheet(book, grades)[1] + write_feedback_zips(book, grades))


def write_reports(book: Gradebook, grades: list[Grade], changed: list[Grade]) -> list[str]:
    """Write the sheets, the summary, and the feedback for the grades that have changed."""
    assignment, folder = book.assignment, book.assignment.folder
    for grade in changed:
        page = feedback_page(book, grade)
        write(folder / "feedback" / f"{grade.student.label}.html", page)
    write(folder / "summary.html", summary_page(book, grades))
    sheets = {
        folder / "grades.csv": totals(book.master, grades),
        folder / "details.csv": details(book.master, grades),
    } | platform_sheet(book, grades)[0]
    try:
        withdraw_feedback(assignment)
        notices = files.publish(sheets, assignment.ledger)
        files.withdraw(sheet_paths(assignment) - set(sheets), assignment.ledger)
    except OSError as error:
        raise OSError(
            f"{error} Scores and marks are saved, and the next run or mark updates the sheets."
        ) from error
    return [f"{notice} Marks typed into it do not count: use `grade mark`." for notice in notices]
