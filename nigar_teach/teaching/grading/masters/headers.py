"""Turning a master's short cell headers, such as `test="a" points=2`, into nbgrader's metadata."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

import nbformat
from nbformat import NotebookNode
from nbgrader import utils

from nigar_teach.teaching.grading.masters.roles import (
    ANSWER,
    DATA,
    GIVEN,
    HIDDEN,
    TEST,
    WRITTEN,
    role,
)
from nigar_teach.teaching.grading.storage.files import digest

NAME_PATTERN = r"[A-Za-z0-9][\w-]{0,63}"


def in_nbgrader_format(read: NotebookNode) -> NotebookNode:
    """A fresh notebook without outputs, in which every cell has nbgrader metadata and an id."""
    notebook = nbformat.v4.new_notebook()
    notebook.metadata.kernelspec = nbformat.from_dict(
        {"name": "python3", "display_name": "Python 3", "language": "python"}
    )
    answers: list[str] = []
    for old in _without_tasks(read.cells):
        given = "given-" + digest(old.source)[:8]
        while any(cell.id == given for cell in notebook.cells):
            given += "-"
        grading = _grading(old, given)
        make = getattr(nbformat.v4, f"new_{old.cell_type}_cell")
        cell = make(old.source, id=grading["grade_id"])
        kept = {key: old.metadata[key] for key in ("tags", "title") if key in old.metadata}
        cell.metadata = nbformat.from_dict({**kept, "nbgrader": grading})
        if "builds_on" in old.metadata:
            cell.metadata.builds_on = _builds_on(old.metadata.builds_on, cell, answers)
        if role(cell) in (ANSWER, WRITTEN) and cell.cell_type == "code":
            answers.append(cell.id)
        if old.get("attachments"):
            cell.attachments = old.attachments
        if cell.cell_type != "code" and role(cell) in (DATA, HIDDEN):
            raise ValueError(f"only a code cell can be tagged {role(cell)!r}.")
        for tag in cell.metadata.get("tags", []):  # a misspelt `hidden` would release the cell
            meant = get_close_matches(tag.lower(), (DATA, HIDDEN), cutoff=0.8)
            if meant and tag not in meant:
                raise ValueError(
                    f"write the tag {tag!r} as {meant[0]!r}, or students see the cell."
                )
        notebook.cells.append(cell)
    return notebook


def _without_tasks(cells: list[NotebookNode]) -> Iterator[NotebookNode]:
    """An nbgrader task becomes its text, followed by a written answer with its points."""
    for cell in cells:
        if not utils.is_task(cell):
            yield cell
            continue
        grading = cell.metadata.pop("nbgrader")
        header = {WRITTEN: grading.get("grade_id"), "points": grading.get("points")}
        yield cell
        yield nbformat.v4.new_markdown_cell("As the task says.", metadata=header)


def _builds_on(declared: object, cell: NotebookNode, answers: list[str]) -> list[str]:
    if role(cell) != ANSWER or cell.cell_type != "code":
        raise ValueError(f"builds_on= belongs on an answer= cell, and {cell.id!r} is not one.")
    names = re.findall(r"[\w-]+", str(declared))
    if unknown := [name for name in names if name not in answers]:
        raise ValueError(
            f"{cell.id!r} builds on {unknown[0]!r}, which is not an earlier answer= cell. "
            f"Those are: {', '.join(answers) or 'none'}."
        )
    return names


def _grading(cell: NotebookNode, given: str) -> dict[str, object]:
    """The nbgrader metadata that a cell has, or that its short header stands for."""
    header = cell.metadata
    if utils.is_grade(cell) or utils.is_solution(cell):
        name, points = header.nbgrader.get("grade_id"), header.nbgrader.get("points")
        kind = role(cell)
    else:
        kind = next((key for key in (ANSWER, WRITTEN, TEST) if key in header), GIVEN)
        name, points = header.get(kind, given), header.get("points")
    if "incorrectly_encoded_metadata" in header:
        raise ValueError(f"cannot read the header {header.incorrectly_encoded_metadata!r}.")
    if not isinstance(name, str) or not re.fullmatch(NAME_PATTERN, name, re.ASCII):
        raise ValueError(f"the cell name {name!r} must be letters, digits, - and _, in quotes.")
    graded = kind in (WRITTEN, TEST)
    if graded and not (isinstance(points, int | float) and 0 <= points < 1e6):
        raise ValueError(f"the cell {name!r} needs points=, a number that is 0 or more.")
    if points and not graded:
        raise ValueError(f"only test= and written= cells carry points: {cell.source[:60]!r}")
    return {
        "grade": graded,
        "grade_id": name,
        "locked": kind in (TEST, GIVEN),
        "schema_version": 3,
        "solution": kind in (ANSWER, WRITTEN),
    } | ({"points": points} if graded else {})
