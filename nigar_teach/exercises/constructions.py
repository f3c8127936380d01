"""Exercises of the kind 'construct an example', for which many answers are right."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from nigar_teach.core.arguments import Array
from nigar_teach.exercises.base import Exercise, Rejected
from nigar_teach.exercises.values import numbers
from nigar_teach.exercises.verdicts import Verdict, wrong


@dataclass(frozen=True, kw_only=True)
class ConstructionExercise(Exercise):
    """`flaw` says which of the properties asked for an answer lacks; None if it has them all."""

    flaw: Callable[[Any], Verdict | None]

    def _fault(self, answer: Any) -> Verdict | None:
        with np.errstate(all="ignore"):
            return self.flaw(answer)


def as_numbers(
    answer: Any, shape: tuple[int, ...] | None = None, wanted: str = "a list or array of numbers"
) -> Array:
    """The answer as finite numbers of this shape, or by default as a row of any length.

    It is for a `flaw` function. Any other answer ends the check, and the student is asked to
    "answer with" what is `wanted`.
    """
    values = numbers(answer)
    if values is None or values.shape != (shape or (max(values.size, 1),)):
        raise Rejected(wrong(f"Answer with {wanted}.", "wrong type"))
    if not np.isfinite(values).all():
        raise Rejected(wrong("Your answer holds NaN or infinity.", "not finite"))
    return values
