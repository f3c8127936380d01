"""What every kind of exercise has in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from nigar_teach.exercises.values import Case
from nigar_teach.exercises.verdicts import NOT_ATTEMPTED, Verdict, wrong


@dataclass(frozen=True)
class Mistake:
    """A likely error. `like` is the answer that a student who makes it would give.

    `message` says what went wrong without giving the right answer away.
    """

    name: str
    like: Any
    message: str


@dataclass(frozen=True)
class Symptom:
    """What judging saw of a wrong answer. The diagnosis looks for its cause.

    `seen` is said if no cause is found, and `evidence` follows in either case. `listed` means that
    `seen` is one of the exercise's own mistakes.
    """

    kind: Literal["error", "no return", "changed input", "values", "draws", "formula", "number", ""]
    seen: Verdict
    evidence: Sequence[str] = ()
    listed: bool = False
    results: Sequence[Any] = ()  # what the answer gave on each case
    subject: Any = None  # the exception, or the SymPy expression
    changed: tuple[Case, str] | None = None  # an argument that the answer wrote into


Fault = Verdict | Symptom


@dataclass(frozen=True, kw_only=True)
class Exercise(ABC):
    """`moral` is shown with a right answer and with the worked solution."""

    title: str = ""
    moral: str = ""
    hints: Sequence[str] = ()
    mistakes: Sequence[Mistake] = ()
    _number: str = field(default="", repr=False)  # set by the course, to find the worked solution

    def judge(self, answer: Any) -> Verdict:
        """Judge an answer, without showing or raising anything."""
        if is_blank(answer):
            return NOT_ATTEMPTED
        try:
            fault = self._fault(answer) or Verdict("right", self.moral)
        except Rejected as rejection:
            fault = rejection.fault
        if isinstance(fault, Verdict):
            if fault.outcome != "wrong" or fault.mistake:
                return fault
            fault = Symptom("", fault)
        from nigar_teach.exercises.diagnosis import explain  # late: it imports the exercises

        return explain(self, answer, fault)

    @abstractmethod
    def _fault(self, answer: Any) -> Fault | None:
        """What is wrong with an answer that is not blank; None if nothing is."""

    def _listed(self, resembles: Callable[[Any], bool]) -> Verdict | None:
        """The first known mistake that the answer resembles."""
        for mistake in self.mistakes:
            if resembles(mistake.like):
                return wrong(mistake.message, mistake.name)
        return None


class Rejected(Exception):
    """Ends the judging of an answer early."""

    def __init__(self, fault: Fault) -> None:
        self.fault = fault


def is_blank(value: Any) -> bool:
    """`...`, or a tuple or list that still holds one."""
    return value is ... or (isinstance(value, tuple | list) and any(v is ... for v in value))
