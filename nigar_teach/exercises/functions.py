"""Exercises of the kind 'write the function', judged by what it returns."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from nigar_teach.exercises.base import Exercise
from nigar_teach.exercises.diagnosis import inspection, result_patterns, strategies
from nigar_teach.exercises.diagnosis.findings import Finding
from nigar_teach.exercises.diagnosis.problem import Problem
from nigar_teach.exercises.running import LONG, SHORT, Crash, Function, call_student, quietly
from nigar_teach.exercises.source_code import program_of
from nigar_teach.exercises.values import Case, agree, copies, describe, describe_case
from nigar_teach.exercises.verdicts import Verdict
from nigar_teach.exercises.worked import worked_function


@dataclass(frozen=True, kw_only=True)
class FunctionExercise(Exercise):
    """The answer must agree with `reference` on every case; put the smallest case first.

    A case maps argument names to values, in the order they are passed. `reference` returns a
    number, an array, a tuple of those, or a model. A mistake's `like` is a function too, and is
    recognised when it agrees with the answer on every case. `forbidden` lists library functions
    that would do the student's work for them. A call is stopped after `seconds` of processor time.
    """

    reference: Function
    cases: Sequence[dict[str, Any]]
    forbidden: Sequence[Function] = ()
    rtol: float = 1e-6
    seconds: float | None = None

    def _fault(self, answer: Any) -> Verdict | None:
        seconds = self.seconds or (SHORT if self._number else LONG)
        try:
            calls = [call_student(answer, case, self.forbidden, seconds) for case in self.cases]
        except Crash as crash:
            cause = strategies.explain_error(self._problem(), answer, crash.error)
            return cause.verdict([f"called with {describe_case(crash.case)}"])
        values = [value for value, _ in calls]

        def resembles(function: Function) -> bool:
            theirs = (quietly(function, copies(case)) for case in self.cases)
            try:
                return all(agree(a, b, self.rtol) for a, b in zip(values, theirs, strict=True))
            except ValueError:  # this mistake gives no valid model, and the answer did
                return False

        spoiled = None
        for case, (value, after) in zip(self.cases, calls, strict=True):
            expected = quietly(self.reference, arguments := copies(case))
            if names := inspection.changed(case, after):
                allowed = inspection.changed(case, arguments)  # the task may be to work in place
                spoiled = spoiled or next(((case, n) for n in names if n not in allowed), None)
            if not agree(value, expected, self.rtol):
                if known := self._diagnosis(resembles):
                    stale = strategies.stale_model(self._problem, answer)
                    return stale.verdict() if stale else known
                finding = strategies.explain_function(self._problem(), answer, values)
                if spoiled and not (finding and finding.places):
                    finding = self._spoils(answer, *spoiled)
                lines = [f"with      {describe_case(case)}", f"expected  {describe(expected)}"]
                finding = finding or result_patterns.of_form(value, expected)
                return finding.verdict([*lines, f"got       {describe(value)}"])
        return self._spoils(answer, *spoiled).verdict() if spoiled else None

    def _spoils(self, answer: Any, case: Case, name: str) -> Finding:
        problem = self._problem()
        found = strategies.carefully(
            lambda: inspection.changes_input(problem, program_of(answer), case, name)
        )
        return found or inspection.changes_input(problem, None, case, name)

    def _problem(self) -> Problem:
        start = time.process_time()
        given = [(case, quietly(self.reference, copies(case))) for case in self.cases]
        patience = 0.02 + 3 * (time.process_time() - start)
        return Problem(
            self.reference,
            given,
            self.rtol,
            lambda: program_of(worked_function(self._number)),
            patience=patience,
        )
