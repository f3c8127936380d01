"""The checks of the lesson "Google"."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from nigar_teach.core.distribution import NIG
from nigar_teach.core.em import e_step, m_step
from nigar_teach.core.fitting import fit
from nigar_teach.core.model import NIGAR
from nigar_teach.core.slopes import lag1_autocorrelation, least_squares_rho
from nigar_teach.exercises import (
    ChoiceExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
)
from nigar_teach.exercises.constructions import ConstructionExercise, sample
from nigar_teach.exercises.running import Crash, call_student
from nigar_teach.exercises.verdicts import Verdict, wrong

_PUBLISHED = NIG(alpha=0.0202, beta=0.0013, mu=0.226, delta=9.365)


_PRICES = 100 + NIGAR(1, NIG(0.6, 0.1, 0.1, 0.8)).simulate(300, rng=1)


def _not_fooled(answer: object) -> Verdict | None:
    y = sample(answer)
    if len(y) < 3 or np.ptp(y[:-1]) == 0:
        return wrong("A slope needs at least two different yesterdays.", "no slope")
    slope, rho = least_squares_rho(y), lag1_autocorrelation(y)
    if slope < 1.5 - 1e-9:
        advice = "Let each value be a multiple of the one before."
        return wrong(f"Its least-squares slope is only {slope:.3g}. {advice}", "not exploding")
    if rho >= 0.5:
        advice = "What if nearly all the action were in the very last value?"
        return wrong(f"It explodes, but (@eq:paper-rho) is still {rho:.3g}. {advice}", "not fooled")
    return None


@dataclass(frozen=True, kw_only=True)
class _AnyGoodFit(FunctionExercise):
    """Judged by the log-likelihood reached, since each start and tolerance ends a little apart."""

    def _fault(self, answer: Any) -> Verdict | None:
        for case in self.cases:
            try:
                model, _ = call_student(answer, case, self.forbidden, self.seconds or 0)
            except Crash:
                return super()._fault(answer)
            if not isinstance(model, NIGAR):
                return wrong("Return the model that run_em gives you.", "wrong type")
            y = case["y"]
            if (short := self.reference(y).loglik(y) - model.loglik(y)) > 0.01:
                seen = (
                    f"On prices near {y.mean():.0f}, with daily changes of about "
                    f"{np.diff(y).std():.2g}, your model is {short:,.2f} short of the highest "
                    "log-likelihood."
                )
                if m_step(y, *e_step(model, y)).loglik(y) - model.loglik(y) > 1:
                    return wrong(f"{seen} EM on these prices would not stop there.", "not a fit")
                return wrong(
                    f"{seen} Recall what criterion 1 did in lesson @lesson:running_em.",
                    "stops short",
                )
        return None


EXERCISES = {
    "fool-rho": ConstructionExercise(
        title="Fool it",
        moral="The last value is a today but never a yesterday. Below the line it is squared; "
        "above, it meets only a smaller neighbour.",
        hints=["Let each value be twice the one before. A handful of values is enough."],
        flaw=_not_fooled,
    ),
    "fit-google": _AnyGoodFit(
        title="Your fit of Google",
        moral="A start in the data's own unit saves steps. Here, with a tight tolerance, "
        "sensible starts all end at the same peak.",
        hints=[
            "A price is nearly a random walk. What is $\\rho$, and how large is a typical shock?",
            "With `size = np.diff(y).std()`, start from `nt.NIGAR(1, nt.NIG(1 / size, 0, 0, "
            "size))`.",
            "Tighten `tol` until `model.loglik(y)` stops changing in the third decimal.",
        ],
        reference=lambda y: fit(y).model,
        cases=[{"y": _PRICES}, {"y": 40 * _PRICES}],
        forbidden=[fit],
        seconds=10,
    ),
    "left-side": NumberExercise(
        title="The left side",
        moral="Under a dollar a day. (With so small a beta, gamma is nearly alpha.)",
        hints=["You need $\\gamma = \\sqrt{\\alpha^2-\\beta^2}$ first."],
        value=_PUBLISHED.mean(),
        rtol=5e-4,  # alpha in the place of gamma is off by only 0.15%
        digits=2,
        mistakes=[
            Mistake(
                "alpha for gamma",
                0.226 + 0.0013 * 9.365 / 0.0202,
                "Very nearly, but you divide by alpha. The mean has gamma there.",
            ),
            Mistake("mu for the mean", 0.226, "mu is the mean only when beta is zero."),
            Mistake("no mu", _PUBLISHED.mean() - 0.226, "That is only the part due to beta."),
        ],
    ),
    "right-side": FormulaExercise(
        title="The right side",
        moral="Whatever share of the level rho fails to carry over, the noise must put back.",
        hints=["Add and subtract $y_{t-1}$ in $y_t - \\rho\\,y_{t-1}$, then average."],
        symbols=["rho", "level", "drift"],
        signed=["rho", "level", "drift"],
        reference=lambda v: v.drift + (1 - v.rho) * v.level,
        mistakes=[
            Mistake(
                "no drift",
                lambda v: (1 - v.rho) * v.level,
                "At rho = 1 the residual is the daily change, but yours gives zero.",
            ),
            Mistake(
                "sign",
                lambda v: v.drift - (1 - v.rho) * v.level,
                "At rho = 0 the residual is today's value. Does yours give its average?",
            ),
            Mistake(
                "level missing",
                lambda v: v.drift - v.rho * v.level,
                "Today's value is the change plus the previous level. You have only the change.",
            ),
        ],
    ),
    "bootstrap-p": FormulaExercise(
        title="The bootstrap p-value",
        moral="It can never be zero: 199 simulations cannot show anything rarer than 1 in 200.",
        hints=[
            "With the real one, how many distances are there in all?",
            "Sort them from the largest. Which place does the real one take?",
        ],
        symbols=[],
        whole=["N", "M"],
        reference=lambda v: (v.N + 1) / (v.M + 1),
        mistakes=[
            Mistake(
                "real series not counted",
                lambda v: v.N / v.M,
                "With one simulation, the real series is the worse one half of the time. "
                "Yours gives 0.",
            ),
            Mistake(
                "own rank left out",
                lambda v: v.N / (v.M + 1),
                "That is the chance of a worse rank. The real one's own rank counts too.",
            ),
        ],
    ),
    "shuffle": ChoiceExercise(
        title="Shuffle them",
        moral="Every check so far has been blind to the order of the shocks.",
        hints=["Which of these begin by sorting the residuals, or just add over them?"],
        correct="d",
        mistakes=[
            Mistake("QQ plot", "a", "A QQ plot begins by sorting the residuals."),
            Mistake("KS", "b", "The share of residuals below a point is the same in any order."),
            Mistake("likelihood", "c", "A sum is the same in any order."),
        ],
    ),
}
