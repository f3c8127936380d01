"""Telling a student's work from the cells that they were given.

Given cells, data and tests are taken from the master, once each, however the student's copies were
edited or duplicated.
"""

from dataclasses import dataclass, field
from typing import Any

from nbformat import NotebookNode

from nigar_teach.teaching.grading.masters.master import Master
from nigar_teach.teaching.grading.masters.roles import ANSWER, DATA, GIVEN, TEST, WRITTEN, role
from nigar_teach.teaching.grading.masters.statements import Statement, joined, split
from nigar_teach.teaching.grading.masters.student_copy import (
    DATA_HEADER,
    ID_ENTRY,
    ID_NAME,
    UNLOCK,
    data_source,
)

EXTRA = "extra"  # the role of a cell that the student added


@dataclass
class Step:
    role: str
    name: str
    cell_type: str
    source: str
    attachments: dict[str, Any] = field(default_factory=dict)
    points: float = 0
    untouched: bool = False  # still as it was released
    code: str | None = None  # what runs, if that is not the source
    leaves: frozenset[str] = frozenset()  # the names from a test that later cells go on with

    @property
    def runs(self) -> str:
        """Code in an answer cell that was turned into text runs only if a test has failed."""
        return self.code if self.code is not None else self.source * (self.cell_type == "code")

    @property
    def is_students(self) -> bool:
        return self.role in (ANSWER, WRITTEN, EXTRA)

    @property
    def statements(self) -> tuple[Statement, ...]:
        return split(self.runs)


def recognise_cells(
    master: Master, submission: NotebookNode, data: dict[str, Any]
) -> tuple[list[Step], list[str]]:
    """The steps that the submission holds, in its order, and notes for the instructor."""
    names = [_name(cell, master) for cell in submission.cells]
    issued = {_plain(cell.source) for each in master.versions for cell in each.stripped.values()}
    steps: list[Step] = []
    notes = []
    for index, (cell, name) in enumerate(zip(submission.cells, names, strict=True)):
        kind = role(master.cells[name]) if name else EXTRA
        untouched = _plain(cell.source) in issued
        own = Step(kind, name, cell.cell_type, cell.source, dict(cell.get("attachments", {})))
        if kind in (ANSWER, WRITTEN):
            own.untouched = not cell.source.strip() or _is_blank(cell, name, master)
            steps.append(own)
            continue
        if name and cell.source == master.cells[name].source:
            untouched = True  # the master itself is being tried out
        if kind in (GIVEN, DATA) and name not in names[:index]:
            steps.append(from_master(master, name, data))
        gives_data = DATA_HEADER in cell.source or f"{UNLOCK}(" in cell.source
        if kind == DATA or gives_data or ID_ENTRY.search(cell.source):
            own.source = _without_data(cell.source, data) * (cell.cell_type == "code")
        if not untouched and own.source.strip():
            own.role, own.name = EXTRA, ""
            steps.append(own)
            if kind == TEST:
                notes.append(f"The check {name} was edited; it was graded with the original.")
        if kind == TEST and name not in names[index + 1 :]:
            steps.append(from_master(master, name, data))
    return steps, notes


def from_master(master: Master, name: str, data: dict[str, Any]) -> Step:
    kind = role(master.cells[name])
    cell = master.cells[name] if kind == TEST else master.stripped[name]
    source = data_source(data) if kind == DATA else cell.source
    points = float(cell.metadata.nbgrader.get("points", 0))
    return Step(kind, name, cell.cell_type, source, dict(cell.get("attachments", {})), points)


def _plain(source: str) -> str:
    return " ".join(source.split())


def _name(cell: NotebookNode, master: Master) -> str:
    """Which of the master's cells this is. Some editors drop metadata, and some change ids."""
    grading = cell.metadata.get("nbgrader")
    claimed = grading.get("grade_id") if isinstance(grading, dict) else None
    for name in (claimed, cell.id, cell.metadata.get("id")):
        if isinstance(name, str) and name in master.cells:
            return name
    for name, issued in master.stripped.items():
        if role(issued) in (GIVEN, TEST) and cell.source.strip() == issued.source.strip():
            return name
    return ""


def _is_blank(cell: NotebookNode, name: str, master: Master) -> bool:
    """Whether an answer cell is as released, now or by an earlier version of the master."""
    blanks = [each.stripped[name].source for each in master.versions if name in each.stripped]
    return cell.source.strip() in map(str.strip, blanks)


def _without_data(source: str, data: dict[str, Any]) -> str:
    """What a student has typed into a cell that gave them their data."""
    ours = {*data, ID_NAME, UNLOCK}
    return joined(
        statement
        for statement in split(source)
        if not (statement.binds & ours or UNLOCK in statement.reads)
        and statement.text != "import numpy as np"
    )
