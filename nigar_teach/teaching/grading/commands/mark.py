"""Entering marks: on the marking pages, or one from the command line."""

import webbrowser
from collections.abc import Callable
from contextlib import suppress

from nigar_teach.teaching.grading.commands.marking_server import MarkingServer
from nigar_teach.teaching.grading.marks.gradebook import Gradebook


def mark_in_browser(
    book: Gradebook, port: int, open_browser: bool, say: Callable[[list[str]], None]
) -> None:
    """Serve the marking pages until Ctrl-C."""
    with MarkingServer(book, port) as server, suppress(KeyboardInterrupt):
        ending = "Marks are saved as you go. Ctrl-C ends, and updates the uploads."
        say([f"Mark at {server.url}", ending])
        if open_browser:
            webbrowser.open(f"{server.url}?summary=all")
        server.serve_forever()
    server.busy.acquire()  # let a mark that is being saved finish


def set_mark(
    book: Gradebook, student_id: str, name: str, points: str, comment: str | None
) -> list[str]:
    """Set the mark for one question, or for `all`, and say how the student now stands."""
    student, lines = book.roster.find(student_id), []
    if name == "all" and name not in book.master.cells:
        before = book.grade(student)
        book.mark_all(student, points, comment)
        if points.strip() and before.so_far:
            marks = [f"{s.question.name} {s.points:g}" for s in before.scores if s.marked]
            warning = (
                f"WARNING: {student} had {before.so_far:g} points. To undo this, give --points="
            )
            lines = [warning + f" and enter these marks again: {', '.join(marks)}" * bool(marks)]
    else:
        book.mark(student, book.question(name), points, comment)
    grade = book.grade(student)
    standing = f"{grade.so_far:g} of {book.master.points:g} points"
    if unscored := sum(score.points is None for score in grade.scores):
        standing += f", and no total until every question has a score ({unscored} to go)"
    return [*lines, f"Saved. {student} has {standing}."]
