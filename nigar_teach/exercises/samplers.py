"""Exercises of the kind 'write the sampler', judged by the distribution of the draws."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

from nigar_teach.core.arguments import Array
from nigar_teach.exercises.base import Exercise, Fault, Rejected, Symptom
from nigar_teach.exercises.running import LONG, SHORT, Crash, Function, call_student, quietly
from nigar_teach.exercises.values import Case, copies, describe_case, size_in_words
from nigar_teach.exercises.verdicts import wrong

DRAWS = 20_000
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
    forbidden: Sequence[Function | str] = ()

    def _fault(self, answer: Any) -> Fault | None:
        try:
            for case in self.cases:
                self._draw(answer, case, 5, self.forbidden, SHORT if self._number else LONG)
            samples = [self._draw(answer, case, DRAWS, (), 3 * LONG) for case in self.cases]
        except Crash as crash:
            return crash.symptom()

        def resembles(sampler: Function) -> bool:
            theirs = (
                quietly(sampler, [*copies(case), DRAWS, np.random.default_rng(1)])
                for case in self.cases
            )
            distances = (
                stats.ks_2samp(a, b).statistic for a, b in zip(samples, theirs, strict=True)
            )
            return max(distances) < 1.5 * _FURTHEST

        for case, draws in zip(self.cases, samples, strict=True):
            ordered = np.sort(draws)
            wanted = self.cdf(ordered, *case.values())
            gaps = np.abs(np.arange(1, DRAWS + 1) / DRAWS - wanted)
            worst = int(gaps.argmax())
            if gaps[worst] > _FURTHEST:
                if known := self._listed(resembles):
                    return Symptom("draws", known, listed=True)
                seen = (
                    f"with {describe_case(case)}, {np.mean(draws <= ordered[worst]):.0%} of yours "
                    f"are at or below {ordered[worst]:.4g}; {wanted[worst]:.0%} should be"
                )
                return Symptom("draws", wrong("The draws follow another distribution."), [seen])
            if abs(stats.spearmanr(draws[1:], draws[:-1]).statistic) > 7 / np.sqrt(DRAWS):
                return wrong("Each draw depends on the one before. Are they sorted?", "dependent")
        return None

    def _draw(
        self,
        answer: Any,
        case: Case,
        size: int,
        forbidden: Sequence[Function | str],
        seconds: float,
    ) -> Array:
        arguments = case | {"size": size, "rng": np.random.default_rng(0)}
        value, _ = call_student(answer, arguments, forbidden, seconds, LONG)
        try:
            draws = np.asarray(value, dtype=float)
        except (TypeError, ValueError):
            raise Rejected(wrong("Return an array of numbers.", "wrong type")) from None
        if draws.shape != (size,):
            message = (
                f"With size = {size}, you return {size_in_words(draws.shape)}, not {size} draws."
            )
            raise Rejected(Symptom("draws", wrong(message, "wrong shape")))
        if not np.isfinite(draws).all():
            message = f"With {describe_case(case)}, your draws hold NaN or infinity."
            raise Rejected(Symptom("draws", wrong(message, "not finite")))
        if np.ptp(draws) == 0:
            message = "All your draws are equal. Each needs random numbers of its own."
            raise Rejected(wrong(message, "constant"))
        return draws
