"""Why an answer is wrong. Judging calls `explain`, the grader calls `explain_exception`.

`by_symptom` turns each kind of exercise into one form, a `problem`. Then `strategies` tries, in
turn: what an error means (`exceptions`), what the code shows (`inspection`), the smallest `repair`
among the `edits`, the first of the `variables` that goes wrong, and how the result is off
(`result_patterns`). If none finds a cause, `hints` chooses a hint. None of them knows any exercise.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from nigar_teach.exercises.base import Exercise, Symptom
from nigar_teach.exercises.diagnosis import by_symptom, exceptions, hints
from nigar_teach.exercises.diagnosis.findings import Finding
from nigar_teach.exercises.diagnosis.programs import forgiven
from nigar_teach.exercises.running import undisturbed
from nigar_teach.exercises.verdicts import Verdict

# These say what was seen, or where, but not why.
_NO_CAUSE = {None, "raises", "partly right", "wrong quantity", "wrong last step", "not finite"}
_NO_CAUSE |= {"right in a special case", "wrong shape", "nearly right"}

T = TypeVar("T")


def explain(exercise: Exercise, answer: Any, symptom: Symptom) -> Verdict:
    """The verdict on a wrong answer: its cause, or else what was seen and the most apt hint."""
    seen = Finding(symptom.seen.mistake, symptom.seen.message)
    if symptom.kind == "error":
        seen = _carefully(lambda: exceptions.meaning(symptom.subject)) or seen
    cause = _carefully(lambda: by_symptom.cause(exercise, answer, symptom, seen)) or seen
    cause = replace(cause, text=cause.text or seen.text, name=cause.name or seen.name)
    told = symptom.kind == "draws" and seen.name and not symptom.listed and cause.text != seen.text
    verdict = cause.verdict([seen.text] if told else symptom.evidence)
    unexplained = cause.name in _NO_CAUSE and exercise.hints and not symptom.listed
    hint = unexplained and _carefully(lambda: hints.most_apt(exercise.hints, cause))
    return replace(verdict, message=f"{verdict.message}\n{hint}") if hint else verdict


def explain_exception(error: BaseException) -> Verdict | None:
    """What an exception means. None if a test failed on what the student's code returned."""
    found = _carefully(lambda: exceptions.meaning(error))
    return found.verdict() if found and (found.places or found.name == "raises") else None


def _carefully(step: Callable[[], T]) -> T | None:
    with undisturbed(), forgiven():
        return step()
    return None
