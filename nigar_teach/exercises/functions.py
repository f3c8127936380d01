"""Exercises of the kind 'write the function', judged by what it returns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from nigar_teach.exercises.base import Exercise, Fault, Symptom
from nigar_teach.exercises.limits import WHOLE_KERNEL, TooLarge, TooLong, clock, within
from nigar_teach.exercises.running import LONG, SHORT, Crash, Function, call_student, quietly
from nigar_teach.exercises.values import (
    Case,
    agree,
    changed,
    copies,
    describe,
    describe_case,
    difference,
)
from nigar_teach.exercises.verdicts import Verdict, wrong


@dataclass(frozen=True, kw_only=True)
class FunctionExercise(Exercise):
    """The answer must agree with `reference` on every case; put the smallest case first.

    A case maps argument names to values, in the order they are passed. `reference` returns a
    number, an array, a model, or a tuple, dictionary or dataclass of those. Where many results are
    right, ``flaw(result, *arguments)`` judges each in place of the comparison: it gives a wrong
    `Verdict`, or None.

    A mistake's `like` is a function too, and is recognised when it agrees with the answer on every
    case. `forbidden` lists library functions that would do the student's work for them, or their
    dotted names. A call is stopped after `seconds` of processor time.
    """

    reference: Function
    cases: Sequence[dict[str, Any]]
    forbidden: Sequence[Function | str] = ()
    rtol: float = 1e-6
    seconds: float | None = None
    flaw: Callable[..., Verdict | None] | None = None

    def _fault(self, answer: Any) -> Fault | None:
        values, expected, spoiled = [], [], None
        for case in self.cases:
            start = clock()
            expected.append(quietly(self.reference, allowed := copies(case)))
            try:
                value, after = self._call(answer, case, clock() - start)
            except Crash as crash:
                return crash.symptom()
            values.append(value)
            for name in changed(case, after):
                if name not in changed(case, allowed):  # the task may be to work in place
                    spoiled = spoiled or (case, name)

        def resembles(function: Function) -> bool:
            theirs = (quietly(function, copies(case)) for case in self.cases)
            try:
                return all(agree(a, b, self.rtol) for a, b in zip(values, theirs, strict=True))
            except ValueError:  # this mistake gives no valid model, and the answer did
                return False

        for case, value, wanted in zip(self.cases, values, expected, strict=True):
            if self.flaw:
                if found := quietly(self.flaw, [value, *copies(case)]):
                    return self._listed(resembles) or found
            elif not agree(value, wanted, self.rtol):
                if known := self._listed(resembles):
                    return Symptom("values", known, listed=True)
                lines = [f"with      {describe_case(case)}", f"expected  {describe(wanted)}"]
                lines.append(f"got       {describe(value)}")
                seen = difference(value, wanted)
                return Symptom("values", seen, lines, results=values, changed=spoiled)
        seen = wrong("Your function changes an array that it is given.", "changes its input")
        return spoiled and Symptom("changed input", seen, changed=spoiled)

    def _call(self, answer: Any, case: Case, reference_took: float) -> tuple[Any, list[Any]]:
        """An answer always gets several times the time, and all the memory, of the reference."""
        seconds = self.seconds or (SHORT if self._number else LONG) + 20 * reference_took
        more = LONG if self._number and not self.seconds else 0
        call = partial(call_student, answer, case, self.forbidden, seconds, more)
        try:
            return call()
        except Crash as crash:
            if not isinstance(crash.error, MemoryError | TooLarge) or self._is_small(case):
                raise
        return call(room=None)

    def _is_small(self, case: Case) -> bool:
        try:
            quietly(partial(within, room=WHOLE_KERNEL // 4), [LONG, self.reference, *copies(case)])
        except (MemoryError, TooLong):
            return False
        return True
