"""How a wrong answer is understood when it is none of the listed mistakes."""

from nigar_teach.exercises.diagnosis.exceptions import meaning
from nigar_teach.exercises.verdicts import Verdict


def explain_exception(error: BaseException) -> Verdict | None:
    """For the grader. None if a test failed on what the student's code returned."""
    found = meaning(error)
    return found.verdict() if found.places or found.name == "raises" else None
