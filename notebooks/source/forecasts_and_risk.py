"""The checks of the lesson "Forecasts, risk and limits"."""

from itertools import groupby

import numpy as np
from scipy import stats

from nigar_teach.exercises import ChoiceExercise, FormulaExercise, FunctionExercise, Mistake
from nigar_teach.exercises.constructions import ConstructionExercise, sample
from nigar_teach.exercises.verdicts import Verdict, wrong

from .samples import MODEL, SMALL_MODEL


def kupiec(breaches: int, days: int, p: float) -> float:
    best, promised = stats.binom.logpmf(breaches, days, [breaches / days, p])
    return 2 * (best - promised)


def _not_ruinous(answer: object) -> Verdict | None:
    record = sample(answer, (1000,), "a record of 1,000 days")
    if not np.isin(record, (0, 1)).all():
        return wrong("Each day is a 1 for a breach, or a 0 for none.", "wrong type")
    longest = max((len(list(run)) for breached, run in groupby(record) if breached), default=0)
    if longest < 12:
        return wrong(f"Your longest run of breaches is {longest}.", "no run")
    if (statistic := kupiec(int(record.sum()), 1000, 0.01)) > 3.84:
        seen = f"With {record.sum():.0f} breaches LR is {statistic:.3g}, which fails."
        return wrong(f"{seen} How many does the test expect?", "fails the test")
    return None


EXERCISES = {
    "forecast-variance": FormulaExercise(
        title="How uncertain is it?",
        moral="It starts at one shock's variance, and grows towards the stationary variance.",
        hints=[
            "Only the sum in (@eq:future-value) is random. How many terms has it?",
            "Each weight is squared, so use (@eq:geometric-sum) with $a = \\rho^2$.",
        ],
        symbols=["rho", "v"],
        signed=["rho"],
        whole=["h"],
        reference=lambda v: v.v * sum(v.rho ** (2 * j) for j in range(v.h)),
        mistakes=[
            Mistake(
                "off by one",
                lambda v: v.v * (1 - v.rho ** (2 * v.h + 2)) / (1 - v.rho**2),
                "One shock too many. At h = 1 there is just one to come.",
            ),
            Mistake(
                "rho not squared",
                lambda v: v.v * (1 - v.rho**v.h) / (1 - v.rho),
                "Those are the weights of the mean. In a variance they are squared.",
            ),
            Mistake("random walk", lambda v: v.v * v.h, "That is right only when rho is 1."),
        ],
    ),
    "risk-bug": FunctionExercise(
        title="Find the bug",
        moral="One step ahead it is exact, and needs just one quantile of the noise.",
        hints=[
            "Compare the two values of $\\rho$. Where is $\\rho$ in their code?",
            "Find the floor of (@eq:value-at-risk), then the fall down to it.",
        ],
        reference=lambda m, today, level: (1 - m.rho) * today - m.noise.ppf(1 - level),
        cases=[
            {"model": SMALL_MODEL, "today": 10.0, "level": 0.99},
            {"model": MODEL, "today": 2.0, "level": 0.9},
        ],
        mistakes=[
            Mistake(
                "wrong tail",
                lambda m, today, level: (1 - m.rho) * today - m.noise.ppf(level),
                "You took the quantile of the good days. The floor is in the lower tail.",
            ),
            Mistake(
                "floor",
                lambda m, today, level: m.rho * today + m.noise.ppf(1 - level),
                "That is the floor. The value at risk is the fall from today down to it.",
            ),
            Mistake(
                "no rho",
                lambda m, today, level: -m.noise.ppf(1 - level),
                "That holds for a random walk. Here today's value does not carry over in full.",
            ),
            Mistake(
                "sign",
                lambda m, today, level: m.noise.ppf(1 - level) - (1 - m.rho) * today,
                "By convention a fall is reported as a positive value at risk.",
            ),
        ],
    ),
    "ruin-the-bank": ConstructionExercise(
        title="Pass the test, ruin the bank",
        moral="The test counts the breaches, and takes no notice of when they came.",
        hints=[
            "Which facts about the record does (@eq:kupiec) use? `[0] * 5` is a list of five zeros."
        ],
        flaw=_not_ruinous,
    ),
    "morning-after": ChoiceExercise(
        title="The morning after",
        moral="Independence is what made the E-step easy, and it is the model's main weakness.",
        hints=["In the model, what does $G_{t+1}$ have to do with $G_t$?"],
        correct="d",
        mistakes=[
            Mistake(
                "posterior", "a", "That s is about yesterday's variance. Today gets a new one."
            ),
            Mistake("rho", "b", "rho carries over the level of the series, not its variance."),
            Mistake("gambler", "c", "Independent draws have no memory, and are never used up."),
        ],
    ),
    "garch-variance": FormulaExercise(
        title="Where it settles",
        moral="It is an AR(1) for the variance, with a + b in the role of rho.",
        hints=[
            "What is the mean of $\\varepsilon_{t-1}^2$? Call the constant $v$, and solve for it."
        ],
        symbols=["omega", "a", "b"],
        reference=lambda v: v.omega / (1 - v.a - v.b),
        mistakes=[
            Mistake(
                "square averaged to zero",
                lambda v: v.omega / (1 - v.b),
                "The shock averages to zero, but its square does not.",
            ),
            Mistake(
                "unit variance",
                lambda v: (v.omega + v.a) / (1 - v.b),
                "The shock's variance is not 1. It is the very thing that you are solving for.",
            ),
        ],
    ),
}
