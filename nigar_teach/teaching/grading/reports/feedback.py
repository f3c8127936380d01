"""A student's feedback, as a page or a notebook, and the zip of it that a platform takes."""

import base64
from pathlib import PurePosixPath
from typing import Any

import nbformat
from nbformat import NotebookNode, v4

from nigar_teach.common.files import write
from nigar_teach.common.wording import count
from nigar_teach.teaching.grading import platforms
from nigar_teach.teaching.grading.marks.gradebook import Gradebook
from nigar_teach.teaching.grading.marks.scores import Grade
from nigar_teach.teaching.grading.platforms.uploads import upload_path, withdraw_feedback, zipped
from nigar_teach.teaching.grading.reports.rendering import picture_address, render


def cells_of(book: Gradebook, grade: Grade) -> list[dict[str, Any]]:
    result = book.result(grade.student)
    return [cell for cell in result["cells"] if cell] if result else []


def feedback_page(book: Gradebook, grade: Grade) -> bytes:
    return render("feedback.html", book, grade=grade, cells=cells_of(book, grade))


def feedback_notebook(book: Gradebook, grade: Grade) -> bytes:
    """The same for a platform that shows feedback under the name of the student's notebook."""
    scores = v4.new_markdown_cell(render("feedback.md", book, grade=grade).decode())
    notebook = v4.new_notebook(cells=[scores, *map(_cell, cells_of(book, grade))])
    notebook.metadata.kernelspec = book.master.notebook.metadata.kernelspec
    return nbformat.v4.writes(notebook).encode(errors="replace")


def _cell(shown: dict[str, Any]) -> NotebookNode:
    if shown["cell_type"] != "code":
        cell = v4.new_markdown_cell(shown["source"])
        sound = {
            name: item for name, item in shown["attachments"].items() if isinstance(item, dict)
        }
        cell.attachments = nbformat.from_dict(sound)
        return cell
    streams = {"stdout": shown["text"], "stderr": shown["error"]}
    outputs = [v4.new_output("stream", name=k, text=text) for k, text in streams.items() if text]
    bundles = [{"text/markdown": text} for text in shown.get("markdown", [])]
    for picture in map(picture_address, shown["pictures"]):
        kind, _, content = picture.removeprefix("data:").partition(";base64,")
        bundles.append({kind: base64.b64decode(content).decode() if "svg" in kind else content})
    outputs += [v4.new_output("display_data", bundle) for bundle in bundles]
    return v4.new_code_cell(shown["source"], outputs=outputs)


def write_feedback_zips(book: Gradebook, grades: list[Grade]) -> list[str]:
    """Write a zip of the final feedback, for each platform that work came through and takes one."""
    withdraw_feedback(book.assignment)
    members: dict[str, dict[str, Grade]] = {}
    for grade in grades:
        sender = book.entry(grade.student).get("sender") or {}
        platform = platforms.platform(sender.get("platform") or book.roster.platform)
        reply = sender.get("reply") or platform.handout_folder(grade.student)
        if reply and grade.total is not None and book.result(grade.student):
            name = platform.feedback_name(reply, f"{book.master.name}_feedback.html")
            members.setdefault(platform.key, {})[name] = grade
    lines = []
    for key, named in members.items():
        platform = platforms.platform(key)
        path = upload_path(book.assignment, platform, "feedback")
        write(path, zipped((name, _as_named(book, g, name)) for name, g in named.items()))
        lines.append(
            f"Upload {path} in {platform.name}, at {platform.files_go}: "
            f"feedback for {count(len(named), 'student')}."
        )
    return lines


def _as_named(book: Gradebook, grade: Grade, name: str) -> bytes:
    """The feedback as the kind of file that its name promises."""
    suffix = PurePosixPath(name).suffix.lower()
    if suffix == ".html":
        return feedback_page(book, grade)
    if suffix == ".zip":
        return zipped([("feedback.html", feedback_page(book, grade))])
    return feedback_notebook(book, grade)
