"""An assignment's stored results, and whether each is still up to date."""

import json
from typing import Any

from nigar_teach.teaching.grading.masters.master import Master, Question
from nigar_teach.teaching.grading.people.students import Student
from nigar_teach.teaching.grading.platforms.stored_roster import load_roster
from nigar_teach.teaching.grading.storage import files
from nigar_teach.teaching.grading.storage.folder import AssignmentFolder

RESULT_FORMAT = 2


class Results:
    """The results, and all that they depend on. Hold the assignment's lock while using one."""

    def __init__(self, assignment: AssignmentFolder) -> None:
        self.assignment = assignment
        self.master = Master.stored(assignment)
        self.roster = load_roster(assignment)
        self.collected = assignment.read_collected()
        self.data = {s.id: files.read_json(assignment.data(s.id)) for s in self.roster.students}
        if lost := [s for s in self.roster.students if self.data[s.id] is None]:
            raise ValueError(
                f"{assignment.data(lost[0].id)} is missing. Release again to remake it."
            )
        self._master_digest = files.digest(assignment.master.read_bytes())

    def entry(self, student: Student) -> dict[str, Any]:
        """What was collected from the student."""
        return self.collected["students"].get(student.id, {})

    def basis(self, student: Student) -> str:
        """A digest of all that a result depends on."""
        parts = [self._master_digest, self.entry(student).get("digest"), self.data[student.id]]
        return files.digest(json.dumps(parts))

    def result(self, student: Student) -> dict[str, Any] | None:
        """The result of running the student's present submission against the present master."""
        try:
            result = files.read_json(self.assignment.result(student.id), {})
        except ValueError:  # it can be made again
            return None
        return result if result.get("basis") == self.basis(student) else None


def answer_cells(result: dict[str, Any], question: Question) -> list[dict[str, Any]] | None:
    """The cells of a written answer; None if its cell was deleted, so that it may be anywhere."""
    places = result["written"][question.name]
    return None if places is None else [result["cells"][place] for place in places]


def cells_elsewhere(result: dict[str, Any], question: Question) -> list[dict[str, Any]]:
    """The text that the student added away from this written answer, which may belong to it."""
    own = result["written"][question.name] or []
    return [result["cells"][place] for place in result.get("elsewhere", []) if place not in own]
