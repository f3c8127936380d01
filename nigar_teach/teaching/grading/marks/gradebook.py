"""Where each student stands: automatic scores and manual marks, put together."""

import json
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from nigar_teach.teaching.grading import platforms
from nigar_teach.teaching.grading.marks.scores import NO_SUBMISSION, Grade, Score, automatic_score
from nigar_teach.teaching.grading.masters.master import Question
from nigar_teach.teaching.grading.masters.roles import GIVEN
from nigar_teach.teaching.grading.people.students import Student
from nigar_teach.teaching.grading.running.results import Results, answer_cells
from nigar_teach.teaching.grading.storage import files
from nigar_teach.teaching.grading.storage.folder import AssignmentFolder


class Gradebook(Results):
    """An assignment's results together with its manual marks."""

    def __init__(self, assignment: AssignmentFolder) -> None:
        super().__init__(assignment)
        self.marks: list[dict[str, Any]] = files.read_json(assignment.marks, [])

    def mark_all(self, student: Student, points: str, comment: str | None) -> None:
        """Give 0 for every question, or with empty `points` withdraw every mark."""
        if points.strip() not in ("0", ""):
            raise ValueError(f'all questions at once take 0, or "" to withdraw; not {points!r}.')
        for question in self.master.questions:
            self.mark(student, question, points, comment or "")

    def question(self, name: str) -> Question:
        known = {question.name: question for question in self.master.questions}
        if name not in known:
            raise ValueError(f"there is no question {name!r}. Choose from {', '.join(known)}.")
        return known[name]

    def latest_mark(self, student: Student, question: Question) -> dict[str, Any] | None:
        for mark in reversed(self.marks):
            if (mark["student"], mark["question"]) == (student.id, question.name):
                return mark
        return None

    def mark(self, student: Student, question: Question, points: str, comment: str | None) -> None:
        """Record a manual mark; empty `points` withdraws one. Earlier marks stay in the file.

        With no `comment`, new points keep the comment of the mark that stands.
        """
        try:
            value = float(points.replace(",", ".")) if points.strip() else None
        except ValueError:
            value = -1.0
        if value is not None and not 0 <= value <= question.points:
            raise ValueError(f"the mark must be from 0 to {question.points:g}, not {points!r}.")
        if comment is None:
            stands = (
                value is not None and self._score(student, question, self.result(student)).marked
            )
            comment = (self.latest_mark(student, question) or {})["comment"] if stands else ""
        mark = {
            "student": student.id,
            "question": question.name,
            "points": value,
            "out_of": question.points,
            "comment": comment.strip(),
            "work": self._work(student, question, self.result(student))[0],
            "seen": self.entry(student).get("seen", []),
            "file": self.entry(student).get("digest", "") if self.result(student) else "",
            "time": datetime.now(UTC).isoformat(timespec="seconds"),
        }
        files.write_json(self.assignment.marks, [*self.marks, mark])
        self.marks.append(mark)

    def tie_marks_to_files(self) -> None:
        """Note the file behind each mark of format 1 that stands, so that a regrade keeps it."""
        untied = [mark for mark in self.marks if "file" not in mark]
        students = {student.id: student for student in self.roster.students}
        questions = {question.name: question for question in self.master.questions}
        for mark in untied:
            student, question = students.get(mark["student"]), questions.get(mark["question"])
            if student and question and (result := self.result(student)):
                stands = mark["work"] in self._work(student, question, result)
                mark["file"] = self.entry(student)["digest"] if stands else ""
        if any("file" in mark for mark in untied):
            files.write_json(self.assignment.marks, self.marks)

    def grade(self, student: Student) -> Grade:
        entry, result = self.entry(student), self.result(student)
        problem = entry.get("problem", NO_SUBMISSION) or ("" if result else "not run yet")
        notes = list(result["notes"]) if result else []
        if other := entry.get("released_to"):
            known = self.roster.known_as(other)
            fault = "was released to another student" if known else "has an id that is nobody's"
            notes.insert(0, f"This notebook {fault}.")
        if result and (earlier := entry.get("replaced")):
            points = sum(test["score"] for test in result["tests"].values())
            if points < earlier["points"]:
                notes.append(
                    f"This file has {points:g} automatic points, and replaced {earlier['file']}, "
                    f"which had {earlier['points']:g}."
                )
        if entry.get("later"):
            notes.append(f"A later attempt, {entry['later']}, holds no work that can be run.")
        scores = [self._score(student, question, result) for question in self.master.questions]
        late = (entry.get("sender") or {}).get("late", False)
        late = late or (bool(entry) and platforms.platform(self.roster.platform).is_late(student))
        return Grade(student, scores, problem, notes, late)

    def _work(
        self, student: Student, question: Question, result: dict[str, Any] | None
    ) -> list[str]:
        """Digests of what a mark is for: the written answer, or else all that the student wrote.

        The first ignores trailing space. A stored mark may hold the second, which is exact.
        """
        file = self.entry(student).get("digest", "")
        if result is None:
            return [file]
        if question.manual and (cells := answer_cells(result, question)):
            return [_digest(cells, _trimmed), _digest(cells, str)]
        return [_digest([c for c in result["cells"] if c and c["role"] != GIVEN], _trimmed), file]

    def _score(self, student: Student, question: Question, result: dict[str, Any] | None) -> Score:
        mark = self.latest_mark(student, question)
        entry, doubt = self.entry(student), ""
        if mark and not mark["work"]:  # it was given when there was nothing to run
            arrived = set(entry.get("seen", [])) - set(mark.get("seen", []))
            if result and mark["points"] == 0:
                mark = None  # a 0 for handing in nothing lapses when the work arrives
            elif arrived and not result and "seen" in mark:  # even if that cannot be run
                return Score(question, None)
            elif arrived and mark["points"] == 0:
                doubt = f"The 0 may be older than the work ({entry['problem']})."
        automatic = automatic_score(question, result)
        if not mark:
            return automatic
        same_file = result and mark.get("file") == entry["digest"]
        same_work = same_file or mark["work"] in self._work(student, question, result)
        points, comment = mark["points"], mark["comment"]
        if points is None:  # a comment alone goes with the automatic score
            remark = f"{automatic.remark} {comment}".strip()
            return replace(automatic, remark=remark) if same_work else automatic
        if not same_work:
            return Score(question, None, "The work has changed since it was marked.")
        if points > question.points or (
            points and mark.get("out_of", question.points) != question.points
        ):
            return Score(question, None, "The points have changed since it was marked.")
        score = Score(question, points, comment, marked=True, doubt=doubt)
        if not comment and automatic.mistake and 0 < points < question.points:  # partial credit
            return replace(score, message=automatic.message, place=automatic.place)
        return score


def _trimmed(source: str) -> str:
    return "\n".join(line.rstrip() for line in source.split("\n")).strip("\n")


def _digest(cells: list[dict[str, Any]], tidy: Callable[[str], str]) -> str:
    return files.digest(json.dumps([[tidy(c["source"]), c["attachments"]] for c in cells]))
