"""Exercises of the kind 'write the sampler', judged by the distribution of the draws."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

from nigar_teach.core.arguments import Array
from nigar_teach.exercises.base import Exercise, Rejected
from nigar_teach.exercises.diagnosis import strategies
from nigar_teach.exercises.diagnosis.findings import Finding
from nigar_teach.exercises.diagnosis.problem import Problem, varied
from nigar_teach.exercises.running import LONG, SHORT, Crash, Function, call_student, quietly
from nigar_teach.exercises.source_code import program_of, undisturbed
from nigar_teach.exercises.values import Case, copies, describe_case, numbers, size_in_words
from nigar_teach.exercises.verdicts import Verdict, wrong
from nigar_teach.exercises.worked import worked_function

_DRAWS = 20_000
# By the Dvoretzky–Kiefer–Wolfowitz inequality a right sampler's KS distance exceeds this with
# probability below 1e-10, so it passes every time even if it ignores the generator it is given.
_FURTHEST = 0.025


@dataclass(frozen=True, kw_only=True)
class SamplerExercise(Exercise):
    """The answer is called as ``answer(*case.values(), size, rng)``; any valid method passes.

    ``cdf(x, *case.values())`` is the distribution wanted. A mistake's `like` is a sampler.
    """

    cdf: Function
    cases: Sequence[dict[str, Any]]
    forbidden: Sequence[Function] = ()

    def _fault(self, answer: Any) -> Verdict | None:
        try:
            for case in self.cases:
                self._draw(answer, case, 5, self.forbidden, SHORT if self._number else LONG)
            samples = [self._draw(answer, case, _DRAWS, (), 6 * LONG) for case in self.cases]
        except Crash as crash:
            finding = strategies.explain_error(self._problem(), answer, crash.error)
            return finding.verdict([f"called with {describe_case(crash.case)}"])
        except Rejected as rejection:
            unclear = rejection.verdict.mistake in ("not finite", "wrong shape")
            cause = strategies.explain_function(self._problem(), answer, []) if unclear else None
            return cause.verdict([rejection.verdict.message]) if cause else rejection.verdict

        def resembles(sampler: Function) -> bool:
            theirs = (
                quietly(sampler, [*copies(case), _DRAWS, np.random.default_rng(1)])
                for case in self.cases
            )
            distances = (
                stats.ks_2samp(a, b).statistic for a, b in zip(samples, theirs, strict=True)
            )
            return max(distances) < 1.5 * _FURTHEST

        for case, draws in zip(self.cases, samples, strict=True):
            ordered = np.sort(draws)
            wanted = self.cdf(ordered, *case.values())
            gaps = np.abs(np.arange(1, _DRAWS + 1) / _DRAWS - wanted)
            worst = int(gaps.argmax())
            if gaps[worst] > _FURTHEST:
                if _shares_a_number(answer, case):
                    message = "Your draws share one random number. Give size to every call of rng."
                    return wrong(message, "shared number")
                if known := self._diagnosis(resembles):
                    return known
                seen = (
                    f"with {describe_case(case)}, {np.mean(draws <= ordered[worst]):.0%} of yours "
                    f"are at or below {ordered[worst]:.4g}; {wanted[worst]:.0%} should be"
                )
                cause = strategies.explain_function(self._problem(), answer, [])
                cause = cause or Finding(None, "The draws follow another distribution.")
                return cause.verdict([seen])
            if abs(stats.spearmanr(draws[1:], draws[:-1]).statistic) > 7 / np.sqrt(_DRAWS):
                return wrong("Each draw depends on the one before. Are they sorted?", "dependent")
        return None

    def _problem(self) -> Problem:
        """The result wanted is a table of the CDF.

        A repair is tried on four draws first, since an edit may raise `size` to a power.
        """

        def table(*arguments: Any) -> tuple[Array, Array, Array]:
            *parameters, size, _ = arguments
            x = np.sinh(np.linspace(-20, 20, 201)) / 1e3
            p = self.cdf(x, *parameters)
            x = np.interp(np.linspace(0.01, 0.99, 50), np.maximum.accumulate(p), x)
            return x, self.cdf(x, *parameters), np.array([size])

        def matches(value: Any, wanted: Any) -> bool:
            (x, p, (size,)), draws = wanted, numbers(value)
            if draws is None or draws.shape != (size,) or not np.isfinite(draws).all():
                return False
            return np.abs(np.searchsorted(np.sort(draws), x) / size - p).max() < 2 / np.sqrt(size)

        def vary(case: Case, rng: np.random.Generator) -> Case:
            return varied(case, rng) | {"size": _DRAWS}

        sized = [(self.cases[0], 4), *((case, 1000) for case in self.cases)]
        cases = [case | {"size": n, "rng": np.random.default_rng(0)} for case, n in sized]
        given = [(case, quietly(table, copies(case))) for case in cases]

        def solution() -> Any:
            return program_of(worked_function(self._number))

        return Problem(table, given, 1e-6, solution, matches, vary, patience=0.3)

    def _draw(
        self, answer: Any, case: Case, size: int, forbidden: Sequence[Function], seconds: float
    ) -> Array:
        arguments = case | {"size": size, "rng": np.random.default_rng(0)}
        value, _ = call_student(answer, arguments, forbidden, seconds)
        try:
            draws = np.asarray(value, dtype=float)
        except (TypeError, ValueError):
            raise Rejected(wrong("Return an array of numbers.", "wrong type")) from None
        if draws.shape != (size,):
            message = (
                f"With size = {size}, you return {size_in_words(draws.shape)}, not {size} draws."
            )
            raise Rejected(wrong(message, "wrong shape"))
        if not np.isfinite(draws).all():
            message = f"With {describe_case(case)}, your draws hold NaN or infinity."
            raise Rejected(wrong(message, "not finite"))
        if np.ptp(draws) == 0:
            message = "All your draws are equal. Each needs random numbers of its own."
            raise Rejected(wrong(message, "constant"))
        return draws


def _shares_a_number(answer: Function, case: dict[str, Any]) -> bool:
    """Whether it asks the generator for just one number in one call, and for all in another."""
    sizes = []

    class Counting(np.random.Generator):
        def __getattribute__(self, name: str) -> Any:
            method = super().__getattribute__(name)
            if name not in ("random", "uniform", "standard_normal", "normal"):
                return method

            def counted(*args: Any, **options: Any) -> Any:
                numbers = method(*args, **options)
                sizes.append(np.size(numbers))
                return numbers

            return counted

    if program := program_of(answer):
        with undisturbed(), suppress(Exception):
            program.build()(*copies(case), 50, Counting(np.random.PCG64(0)))
    return sizes.count(1) == 1 and 50 in sizes
