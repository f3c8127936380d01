"""The checks of the lesson "The simulation study"."""

from functools import partial

import numpy as np
from scipy import stats

from nigar_teach.core.arguments import Array
from nigar_teach.core.distribution import NIG
from nigar_teach.core.em import e_step, m_step
from nigar_teach.core.fitting import fit
from nigar_teach.core.model import NIGAR
from nigar_teach.exercises import (
    ChoiceExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
)

from .samples import MODEL, SMALL_MODEL, Y
from .steps import slips


def _values(model: NIGAR) -> Array:
    noise = model.noise
    return np.array([noise.alpha, noise.beta, noise.mu, noise.gamma, noise.delta])


def _until_still_with(slip: str, model: NIGAR, y: Array, tol: float) -> NIGAR:
    while True:
        new = m_step(y, *e_step(model, y))
        size = 1 if slip == "absolute change" else abs(_values(model))
        still = abs(_values(new) - _values(model)) < tol * size
        if still.any() if slip == "any for all" else still.all():
            return model if slip == "previous model" else new
        model = new


EXERCISES = {
    "second-row": FunctionExercise(
        title="The second row",
        moral="It waits for the slowest parameter, so it goes much further than criterion 1.",
        hints=[
            "Put the five values in an array, once before the round and once after it.",
            "`abs(new - old) < tol * abs(old)` compares all five, and never divides by zero.",
        ],
        reference=partial(_until_still_with, ""),
        cases=[
            {"model": SMALL_MODEL, "y": Y, "tol": 0.03},
            {"model": NIGAR(0, NIG(1, 0, 0, 1)), "y": MODEL.simulate(200, rng=2), "tol": 0.01},
            {"model": NIGAR(0.5, NIG(2, 1, 9, 9)), "y": Y, "tol": 0.05},  # the slowest one falls
            {"model": SMALL_MODEL, "y": Y, "tol": 0.1},
        ],
        forbidden=[fit],
        mistakes=slips(
            {
                "any for all": "You stop as soon as one parameter is still. All five must be.",
                "absolute change": "You compare each change with tol itself. Criterion 2 measures "
                "it against the parameter's own size.",
                "previous model": "You stop at the right time, but return the model from before "
                "the last step.",
            },
            _until_still_with,
        ),
    ),
    "study-error": NumberExercise(
        title="The study is random too",
        moral="For one more digit of precision, a study needs a hundred times as many series.",
        hints=["Variances of independent things add. Standard deviations do not."],
        value=0.018,
        mistakes=[
            Mistake("no root", 0.0018, "It is the variance that falls in proportion to the count."),
            Mistake("variance for sd", 0.018**2, "That is the variance of the average."),
            Mistake("sum", 1.8, "That is the standard deviation of the sum."),
        ],
    ),
    "too-sure": NumberExercise(
        title="Too sure of itself",
        moral="One interval in three would miss, and nothing in the program's output would "
        "show it.",
        hints=["In true standard errors, how far does the interval reach on each side?"],
        value=2 * stats.norm.cdf(0.98) - 1,
        mistakes=[
            Mistake(
                "halved", 0.475, "Half the width holds more than half: the middle is likeliest."
            ),
            Mistake("one side", stats.norm.cdf(0.98), "An interval can miss on either side."),
        ],
    ),
    "impossible-shapes": FormulaExercise(
        title="Shapes that no NIG has",
        moral="It is 4/3 + 1/(3b²), which falls towards 5/3 as |b| approaches 1.",
        hints=["Square the whole of $S$, the 3 included.", "$\\delta\\gamma$ cancels."],
        symbols=["b"],
        signed=["b"],
        reference=lambda v: 4 / 3 + 1 / (3 * v.b**2),
        mistakes=[
            Mistake("three not squared", lambda v: 4 + 1 / v.b**2, "The 3 in S is squared too."),
            Mistake(
                "upside down",
                lambda v: 3 * v.b**2 / (1 + 4 * v.b**2),
                "That is the squared skewness over the kurtosis.",
            ),
            Mistake("the limit", lambda v: 5 / 3, "That is the limit. Give the ratio for any b."),
        ],
    ),
    "what-to-report": ChoiceExercise(
        title="What to report",
        moral="At this length, how often the method fails is the main finding.",
        hints=["Are the series that fail a random half? Look at where the crosses lie."],
        correct="c",
        mistakes=[
            Mistake(
                "silent drop",
                "a",
                "You would keep only samples with heavy tails, and hide that half of all users "
                "get no answer.",
            ),
            Mistake("more steps", "b", "There is no maximum for them to converge to."),
            Mistake(
                "average in",
                "d",
                "Their alpha is heading for infinity. The average would show only where the "
                "program chose to stop.",
            ),
        ],
    ),
}
