"""The checks of the lesson "The idea of EM"."""

from functools import partial
from typing import Any

import numpy as np
from scipy.stats import entropy

from nigar_teach.core.arguments import Array
from nigar_teach.core.distribution import NIG
from nigar_teach.core.posterior import posterior_moments
from nigar_teach.exercises import (
    ChoiceExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
)
from nigar_teach.exercises.constructions import ConstructionExercise, sample
from nigar_teach.exercises.verdicts import Verdict, wrong

from .steps import slips

_SEVEN = np.array([0.2, 0.7, 0.9, 1.1, 1.4, 1.9, 9.0])
_SPLIT = np.array([0.2, 0.7, 0.9, 1.1, 8.6, 9.0, 9.3])
_WEIGHT_SLIPS = {
    "w = 1/s": "You average the variances and then invert. Look again at Exercise "
    "@ex:what-to-fill-in.",
    "weights inverted": "A shock counts for more when its variance is large. Should it?",
}


def _weights(slip: str, mu: float, eps: Array) -> Array:
    s, w = posterior_moments(NIG(0.5, 0, mu, 1), eps)
    return {"w = 1/s": 1 / s, "weights inverted": s}.get(slip, w)


def _q_with(slip: str, mu: float, old_mu: float, eps: Array) -> float:
    w = _weights(slip, mu if slip == "beliefs not frozen" else old_mu, eps)
    return float(-w @ (eps - (old_mu if slip == "old centre" else mu)) ** 2 / 2)


def _turns_with(slip: str, mu: float, eps: Array, rounds: int) -> float:
    start = mu
    for _ in range(rounds):
        w = _weights(slip, start if slip == "beliefs never updated" else mu, eps)
        mu = float(w @ eps / (len(w) if slip == "divided by n" else w.sum()))
    return mu


def _not_lopsided(answer: Any) -> Verdict | None:
    pairs = sample(answer, (2, 2), "two pairs of probabilities, as in [0.2, 0.8], [0.6, 0.4]")
    if pairs.min() <= 0 or not np.allclose(pairs.sum(axis=1), 1):
        return wrong("Each pair must be positive, and add up to one.", "not probabilities")
    there, back = entropy(*pairs), entropy(*pairs[::-1])
    if there > 2 * back:
        return None
    seen = f"Your divergence is {there:.3g}, and {back:.3g} with the two swapped."
    if back > 2 * there:
        return wrong(f"{seen} That is lopsided the other way round.", "roles swapped")
    return wrong(f"{seen} What makes one term of the sum very large?", "not lopsided")


def _not_astray(answer: Any) -> Verdict | None:
    (start,) = sample(answer, (1,), "one number")
    if (end := _turns_with("", start, _SPLIT, 200)) > 5:
        return None
    advice = "Which shocks would look like the wild ones, seen from elsewhere?"
    if start > _SPLIT.max():
        advice = "From so far out all the shocks look alike, and the first step jumps the valley."
    return wrong(f"From {start:g}, EM ends at {end:.2f}, the same peak. {advice}", "same peak")


EXERCISES = {
    "easy-problem": FormulaExercise(
        title="The easy problem",
        moral="With the variances known, the Bessel functions are gone and one line is enough.",
        hints=[
            "The derivative of $-(e_1-\\mu)^2/(2g_1)$ in $\\mu$ is $(e_1-\\mu)/g_1$.",
            "Add the two derivatives, set the sum to zero, and move the terms in $\\mu$ across.",
        ],
        symbols=["e1", "e2", "g1", "g2"],
        signed=["e1", "e2"],
        reference=lambda v: np.average([v.e1, v.e2], weights=[1 / v.g1, 1 / v.g2]),
        mistakes=[
            Mistake(
                "plain average",
                lambda v: (v.e1 + v.e2) / 2,
                "That is right only if the two variances are equal.",
            ),
            Mistake(
                "weights inverted",
                lambda v: np.average([v.e1, v.e2], weights=[v.g1, v.g2]),
                "You trust the noisier shock more. Should you?",
            ),
            Mistake(
                "sd for variance",
                lambda v: np.average([v.e1, v.e2], weights=[v.g1**-2, v.g2**-2]),
                "g1 and g2 are variances already, so they are not squared.",
            ),
            Mistake(
                "not normalised",
                lambda v: (v.e1 / v.g1 + v.e2 / v.g2) / 2,
                "If both shocks were 5, the answer should be 5. Check your denominator.",
            ),
        ],
    ),
    "what-to-fill-in": ChoiceExercise(
        title="What to fill in",
        moral="EM does not fill in the missing value. It fills in each function of it that the "
        "complete-data log-likelihood contains.",
        hints=[
            "The term is a constant times $1/g_t$. What is the average of a constant times $X$?",
            "We average over what we believe after seeing the shock. What is $X$ here?",
        ],
        correct="d",
        mistakes=[
            Mistake(
                "w = 1/s",
                "a",
                "That averages first and inverts afterwards. For the values 1 and 9, does the "
                "order matter?",
            ),
            Mistake(
                "mode",
                "b",
                "That bets everything on one value. Q averages over all the values G might have.",
            ),
            Mistake(
                "prior",
                "c",
                "Every shock would then get the same weight, and we would be back at the plain "
                "average.",
            ),
        ],
    ),
    "write-q": FunctionExercise(
        title="Write Q",
        moral="The beliefs stay frozen while mu moves, and so Q is a parabola.",
        hints=[
            "For one shock, the term is `-(shock - mu) ** 2 / (2 * variances)`: 200 values.",
            "Average them with `p = beliefs(shock, old_mu)`, and add that up over the shocks.",
        ],
        reference=partial(_q_with, ""),
        cases=[
            {"mu": 2.0, "old_mu": 1.0, "eps": np.array([0.0, 4.0])},
            {"mu": 0.7, "old_mu": 2.2, "eps": _SEVEN},
        ],
        rtol=1e-4,
        mistakes=slips(
            {
                "beliefs not frozen": "Your beliefs move with mu. They were formed at old_mu.",
                "old centre": "Yours does not depend on mu. Only the beliefs use old_mu.",
                **_WEIGHT_SLIPS,
            },
            _q_with,
        ),
    ),
    "take-turns": FunctionExercise(
        title="Take turns",
        moral="Expect, maximise, repeat. Every EM algorithm is this loop.",
        hints=[
            "In each round, give every shock a weight: the mean of `1 / variances` under its "
            "beliefs.",
            "The top of $Q$ is the average of the shocks with those weights. That is the "
            "next `mu`.",
        ],
        reference=partial(_turns_with, ""),
        cases=[
            {"mu": 3.0, "eps": np.array([0.0, 1.0, 5.0]), "rounds": 1},
            {"mu": 2.2, "eps": _SEVEN, "rounds": 3},
            {"mu": 4.0, "eps": _SPLIT, "rounds": 0},
        ],
        rtol=1e-4,
        mistakes=slips(
            {
                "beliefs never updated": "Only your first round moves. The beliefs must be formed "
                "afresh in each round, at the newest centre.",
                "divided by n": "You divide by the number of shocks. If they were all 5, their "
                "weighted average should be 5: what must you divide by?",
                **_WEIGHT_SLIPS,
            },
            _turns_with,
        ),
    ),
    "not-a-distance": ConstructionExercise(
        title="Not a distance",
        moral="The order matters. In our proof, the average is always under the old beliefs.",
        hints=[
            "A term is large when `old` thinks a value likely and `new` thinks it very unlikely.",
            "Swapped, nothing should be a surprise. Which pair is surprised by nothing?",
        ],
        flaw=_not_lopsided,
    ),
    "accounts": NumberExercise(
        title="Keep the accounts",
        moral="The likelihood always gains at least as much as Q does.",
        hints=[
            "Where is the bound $B$ before the M-step? Use fact 2.",
            "By fact 3 it rises as much as $Q$. Then use the last line of (@eq:lower-bound).",
        ],
        value=-115,
        rtol=1e-4,
        mistakes=[
            Mistake("only the bound", -117, "That is the bound. The likelihood is above it."),
            Mistake("KL subtracted", -119, "That would put the likelihood below its lower bound."),
            Mistake("only the gain", 5, "That is the gain. Where does it leave the likelihood?"),
        ],
    ),
    "lead-astray": ConstructionExercise(
        title="Lead it astray",
        moral="Every step went uphill, and yet the answer is wrong.",
        hints=["A shock near the present centre gets a large weight, and holds the centre there."],
        flaw=_not_astray,
    ),
    "small-print": ChoiceExercise(
        title="The small print",
        moral="The middle step of (@eq:ascent) needs only an improvement. That variant is called "
        "generalised EM, and helps when the M-step has no closed form.",
        hints=["Go through the three steps of (@eq:ascent). What does each one really need?"],
        correct="b",
        mistakes=[
            Mistake("global", "a", "EM only goes uphill. What if it starts on a lesser hill?"),
            Mistake(
                "truth",
                "c",
                "The true values appear nowhere in the proof. EM knows only the data.",
            ),
            Mistake(
                "small steps",
                "d",
                "Think of the δ slice. A narrow bound gives small steps even far from the peak.",
            ),
        ],
    ),
}
