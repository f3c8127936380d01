"""A score for one question, and a student's grade from all of them."""

from dataclasses import dataclass
from typing import Any

from nigar_teach.teaching.grading.masters.master import Question
from nigar_teach.teaching.grading.people.students import Student
from nigar_teach.teaching.grading.running.in_kernel import BLANK
from nigar_teach.teaching.grading.running.results import answer_cells, cells_elsewhere

GRADED, AWAITING, NOT_GRADED = "graded", "awaiting manual marks", "not graded"
NO_SUBMISSION = "no submission"


@dataclass(frozen=True)
class Score:
    question: Question
    points: float | None  # None is not 0: nobody has scored it
    message: str = ""  # the diagnosis, or the marker's comment
    mistake: str = ""
    marked: bool = False  # by the instructor
    place: str = ""  # the student's line that the diagnosis points to
    remark: str = ""  # how it was judged, if not as it stood
    doubt: str = ""  # why a person should look at this score


@dataclass(frozen=True)
class Grade:
    student: Student
    scores: list[Score]
    problem: str  # why nothing was run
    notes: list[str]
    late: bool = False

    @property
    def doubts(self) -> list[str]:
        """For the instructor: each reason for doubt, with the questions that it bears on."""
        reasons: dict[str, list[str]] = {}
        for score in self.scores:
            if score.doubt:
                reasons.setdefault(score.doubt, []).append(score.question.name)
        return [f"Check {', '.join(names)}: {reason}" for reason, names in reasons.items()]

    @property
    def status(self) -> str:
        if all(score.points is not None for score in self.scores):
            return GRADED
        return NOT_GRADED if self.problem else AWAITING

    @property
    def so_far(self) -> float:
        return sum(score.points or 0 for score in self.scores)

    @property
    def total(self) -> float | None:
        return self.so_far if self.status == GRADED else None


def automatic_score(question: Question, result: dict[str, Any] | None) -> Score:
    if result is None:
        return Score(question, None)
    if question.manual:
        blank = answer_cells(result, question) == [] and not cells_elsewhere(result, question)
        return Score(question, 0.0, BLANK) if blank else Score(question, None)
    test = result["tests"][question.name]
    more = {key: test.get(key, "") for key in ("place", "remark", "doubt")}
    return Score(question, test["score"], test["message"], test["mistake"], **more)
