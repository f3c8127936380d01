"""The checks of the lesson "Forecasts, risk and limits"."""

from collections.abc import Callable
from itertools import groupby

import numpy as np
from scipy import stats

import nigar_teach as nt
from nigar_teach.exercises import (
    ChoiceExercise,
    ConstructionExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    Verdict,
    as_numbers,
    wrong,
)

from .samples import MODEL, SMALL_MODEL

EXERCISES = {}


def geometric(a: float, terms: int) -> float:
    """1 + a + a² + ..., with this many terms."""
    return (1 - a**terms) / (1 - a)


EXERCISES["forecast-variance"] = FormulaExercise(
    moral="It starts at one shock's variance, and grows towards the stationary variance.",
    hints=[
        "Only the sum in (@eq:future-value) is random. How many terms has it?",
        "Each weight is squared, so you have a geometric sum with the ratio $\\rho^2$.",
    ],
    symbols=["rho", "v"],
    signed=["rho"],
    whole=["h"],
    reference=lambda at: at.v * geometric(at.rho**2, at.h),
    mistakes=[
        Mistake(
            "off by one",
            lambda at: at.v * geometric(at.rho**2, at.h + 1),
            "One shock too many. At h = 1 there is just one to come.",
        ),
        Mistake(
            "one too few",
            lambda at: at.v * geometric(at.rho**2, at.h - 1),
            "One shock is missing. At h = 1 yours is zero, but tomorrow is uncertain.",
        ),
        Mistake(
            "rho not squared",
            lambda at: at.v * geometric(at.rho, at.h),
            "Those are the weights of the mean. In a variance they are squared.",
        ),
        Mistake(
            "rho not squared, one too many",
            lambda at: at.v * geometric(at.rho, at.h + 1),
            "A variance squares the weights, and yours are not squared. You have one shock too "
            "many as well: try h = 1.",
        ),
        Mistake(
            "sum squared",
            lambda at: at.v * geometric(at.rho, at.h) ** 2,
            "You add the weights and then square, as if all the shocks were the same one. "
            "Independent shocks add their variances.",
        ),
        Mistake(
            "squared below only",
            lambda at: at.v * (1 - at.rho**at.h) / (1 - at.rho**2),
            "Your ratio is rho squared below the line, but rho above it. A geometric sum has the "
            "same ratio in both places.",
        ),
        Mistake(
            "squared above only",
            lambda at: at.v * (1 - at.rho ** (2 * at.h)) / (1 - at.rho),
            "Your ratio is rho squared above the line, but rho below it. A geometric sum has the "
            "same ratio in both places.",
        ),
        Mistake("random walk", lambda at: at.v * at.h, "That is right only when rho is 1."),
        Mistake(
            "root of time",
            lambda at: at.v * np.sqrt(at.h),
            "The root of h is the rule for a random walk's standard deviation. This is a "
            "variance, and here the shocks fade.",
        ),
        Mistake(
            "sds added",
            lambda at: at.v * at.h**2,
            "You add h standard deviations at full strength. It is variances that add, and the "
            "earlier shocks fade.",
        ),
        Mistake(
            "stationary",
            lambda at: at.v / (1 - at.rho**2),
            "That is the variance far ahead, or when nothing is known. Today's value is given, so "
            "only h shocks are uncertain.",
        ),
        Mistake(
            "stationary, h times",
            lambda at: at.h * at.v / (1 - at.rho**2),
            "You multiply the settled variance by h. A forecast is never more uncertain than that "
            "variance itself.",
        ),
        Mistake(
            "today's part",
            lambda at: at.v * at.rho ** (2 * at.h) / (1 - at.rho**2),
            "That is the variance of what remains of today's value, if it were unknown. It is "
            "known, and the new shocks are not.",
        ),
        Mistake(
            "one shock",
            lambda at: at.v,
            "That is the variance of the last shock alone. The shocks on the days between are "
            "unknown too.",
        ),
        Mistake(
            "fades like the mean",
            lambda at: at.v * at.rho ** (2 * at.h),
            "Yours shrinks as you look further ahead. Today's value fades, but each day adds a "
            "new shock.",
        ),
        Mistake(
            "fades by rho",
            lambda at: at.v * at.rho**at.h,
            "That is how today's value fades in the mean. Uncertainty grows, since each day adds "
            "a new shock.",
        ),
        Mistake(
            "first shock only",
            lambda at: at.v * at.rho ** (2 * at.h - 2),
            "That is the term of tomorrow's shock. Add up the terms of all h shocks.",
        ),
        Mistake(
            "two shocks",
            lambda at: at.v * (1 + at.rho**2),
            "That is the variance two steps ahead. Each further step adds a shock.",
        ),
        Mistake(
            "first and last only",
            lambda at: at.v * (1 + at.rho ** (2 * at.h)),
            "You count the last shock, and give today's value a variance. That value is known, "
            "and the shocks on the days between are not.",
        ),
        Mistake(
            "same weight for all",
            lambda at: at.v * at.h * at.rho**2,
            "You give every shock the same weight. Each has a different number of days in which "
            "to fade.",
        ),
        Mistake(
            "oldest weight for all",
            lambda at: at.v * at.h * at.rho ** (2 * at.h),
            "You let every shock fade for h days. Each has a different number of days in which to "
            "fade.",
        ),
        Mistake(
            "newest shock faded",
            lambda at: at.v * at.rho**2 * geometric(at.rho**2, at.h),
            "Each shock has faded for one day too many. At h = 1 the one shock arrives at full "
            "strength.",
        ),
        Mistake(
            "sd for variance",
            lambda at: at.v**2 * geometric(at.rho**2, at.h),
            "You square v. It is already a variance.",
        ),
        Mistake(
            "sd",
            lambda at: np.sqrt(at.v * geometric(at.rho**2, at.h)),
            "That is the standard deviation.",
        ),
    ],
)


def answer(formula: Callable) -> Callable:
    """An answer that returns `formula(rho, today, low)`, where low is the right quantile."""
    return lambda model, today, level: formula(model.rho, today, model.noise.ppf(1 - level))


def with_shock(shock: Callable) -> Callable:
    """The right fall, if tomorrow's shock were `shock(noise, level)`."""

    def value_at_risk(model: nt.NIGAR, today: float, level: float) -> float:
        return today - (model.rho * today + shock(model.noise, level))

    return value_at_risk


EXERCISES["risk-bug"] = FunctionExercise(
    moral="One step ahead it is exact, and needs just one quantile of the noise.",
    hints=[
        "Compare the two values of $\\rho$. Where is $\\rho$ in their code?",
        "Find the floor of (@eq:value-at-risk), then the fall down to it.",
    ],
    reference=with_shock(lambda noise, level: noise.ppf(1 - level)),
    cases=[
        {"model": SMALL_MODEL, "today": 10.0, "level": 0.99},
        {"model": MODEL, "today": 2.0, "level": 0.9},
    ],
    mistakes=[
        # The wrong quantile.
        Mistake(
            "wrong tail",
            with_shock(lambda noise, level: noise.ppf(level)),
            "You took the quantile of the good days. The floor is in the lower tail.",
        ),
        Mistake(
            "mirrored tail",
            with_shock(lambda noise, level: -noise.ppf(level)),
            "You mirror the upper quantile to get the lower. That works only for noise that is "
            "symmetric about zero.",
        ),
        Mistake(
            "quantile's sign",
            with_shock(lambda noise, level: -noise.ppf(1 - level)),
            "You subtract the quantile to reach the floor. It is a shock, with a sign of its own, "
            "and is added like any other.",
        ),
        Mistake(
            "two tails",
            with_shock(lambda noise, level: noise.ppf((1 - level) / 2)),
            "You share the risk between two tails, as for an interval. Only falls count here.",
        ),
        Mistake(
            "Gaussian",
            with_shock(lambda noise, level: stats.norm.ppf(1 - level, noise.mean(), noise.std())),
            "You use a Gaussian's quantile. The NIG has other tails, and that is the reason for "
            "using it.",
        ),
        Mistake(
            "Gaussian about zero",
            with_shock(lambda noise, level: stats.norm.ppf(1 - level, 0, noise.std())),
            "You use the quantile of a Gaussian with mean zero. The noise has a mean and tails of "
            "its own.",
        ),
        Mistake(
            "mean twice",
            with_shock(lambda noise, level: noise.ppf(1 - level) + noise.mean()),
            "You add the noise's mean to its quantile, which already contains it.",
        ),
        Mistake(
            "mu twice",
            with_shock(lambda noise, level: noise.ppf(1 - level) + noise.mu),
            "You add mu to the noise's quantile, which already contains it.",
        ),
        Mistake(
            "mean removed",
            with_shock(lambda noise, level: noise.ppf(1 - level) - noise.mean()),
            "You take the noise's mean out of its quantile. Tomorrow's shock comes with that mean.",
        ),
        Mistake(
            "shortfall",
            with_shock(lambda noise, level: noise.tail_mean(1 - level)),
            "That is the expected shortfall, the average fall beyond the floor. The value at risk "
            "is the fall to the floor itself.",
        ),
        # The wrong use of it.
        Mistake(
            "floor",
            answer(lambda rho, today, low: rho * today + low),
            "That is the floor. The value at risk is the fall from today down to it.",
        ),
        Mistake(
            "floor negated",
            answer(lambda rho, today, low: -(rho * today + low)),
            "That is the floor's distance below zero. The fall is measured from today's value.",
        ),
        Mistake(
            "no rho",
            answer(lambda rho, today, low: -low),
            "That holds for a random walk. Here today's value does not carry over in full.",
        ),
        Mistake(
            "sign",
            answer(lambda rho, today, low: rho * today + low - today),
            "By convention a fall is reported as a positive value at risk.",
        ),
        Mistake(
            "nothing carries over",
            answer(lambda rho, today, low: today - low),
            "Your floor is the noise's quantile alone, as if rho were 0. A part of today's value "
            "carries over.",
        ),
        Mistake(
            "share kept",
            answer(lambda rho, today, low: rho * today - low),
            "You count the part of today's value that carries over as lost. The fall contains the "
            "part that does not.",
        ),
        Mistake(
            "pull reversed",
            answer(lambda rho, today, low: (rho - 1) * today - low),
            "In yours a high value today lowers the risk. With rho below 1, a high value tends to "
            "fall.",
        ),
        Mistake(
            "quantile scaled",
            answer(lambda rho, today, low: -rho * low),
            "You multiply the shock by rho. It is today's value that fades, and yours does not "
            "depend on it.",
        ),
        Mistake(
            "shock fades too",
            answer(lambda rho, today, low: today - rho * (today + low)),
            "You multiply tomorrow's shock by rho too. It arrives at full strength.",
        ),
        Mistake(
            "long-run quantile",
            answer(lambda rho, today, low: -low / (1 - rho)),
            "You scale the shock up as for the long run. This is one step ahead, from a known "
            "value.",
        ),
        Mistake(
            "back to the mean at once",
            lambda model, today, level: (
                today - model.noise.mean() / (1 - model.rho) - model.noise.ppf(1 - level)
            ),
            "You start tomorrow from the series' long-run mean. In one step, a part of today's "
            "value carries over.",
        ),
        Mistake(
            "long-run spread",
            answer(lambda rho, today, low: -low / np.sqrt(1 - rho**2)),
            "You widen the shock to the spread of the settled series. This is one step ahead, "
            "from a known value.",
        ),
        Mistake(
            "share of today",
            answer(lambda rho, today, low: (today - rho * today - low) / today),
            "You give the fall as a share of today's value. Here it is in the series' own unit.",
        ),
        Mistake(
            "quantile times today",
            answer(lambda rho, today, low: -low * today),
            "You treat the shock as a return on today's value. It is added, and only a part of "
            "that value carries over.",
        ),
        Mistake(
            "only the tail changed",
            lambda model, today, level: model.noise.ppf(level),
            "You have moved to the upper tail, but their tail was right. Where are rho and "
            "today's value?",
        ),
        Mistake(
            "from the forecast",
            lambda model, today, level: model.noise.mean() - model.noise.ppf(1 - level),
            "You measure the fall from tomorrow's expected value. It is measured from today's.",
        ),
        Mistake(
            "floor in the wrong tail",
            lambda model, today, level: model.rho * today + model.noise.ppf(level),
            "That is a ceiling for tomorrow's value. You need the floor, and then the fall down "
            "to it.",
        ),
    ],
)


def kupiec(breaches: int, days: int, p: float) -> float:
    best, promised = stats.binom.logpmf(breaches, days, [breaches / days, p])
    return 2 * (best - promised)


def not_ruinous(answer: object) -> Verdict | None:
    record = as_numbers(answer, (1000,), "a record of 1,000 days")
    if not np.isin(record, (0, 1)).all():
        return wrong("Each day is a 1 for a breach, or a 0 for none.", "wrong type")
    longest = max((len(list(run)) for breached, run in groupby(record) if breached), default=0)
    if longest < 12:
        advice = "You need twelve in a row. Does the test care when the breaches come?"
        return wrong(f"Your longest run of breaches is {longest}. {advice}", "no run")
    if (statistic := kupiec(int(record.sum()), 1000, 0.01)) > 3.84:
        seen = f"With {record.sum():.0f} breaches LR is {statistic:.3g}, which fails."
        advice = "How many does the test expect? Those in the run count too."
        if record.sum() > 900:
            advice = "A 1 is a breach, and a 0 is a day without one."
        return wrong(f"{seen} {advice}", "fails the test")
    return None


EXERCISES["ruin-the-bank"] = ConstructionExercise(
    moral="The test counts the breaches, and takes no notice of when they came.",
    hints=[
        "Which facts about the record does (@eq:kupiec) use? `[0] * 5` is a list of five zeros."
    ],
    flaw=not_ruinous,
)

EXERCISES["morning-after"] = ChoiceExercise(
    moral="Independence is what made the E-step easy, and it is the model's main weakness.",
    hints=["In the model, what does $G_{t+1}$ have to do with $G_t$?"],
    correct="d",
    mistakes=[
        Mistake("posterior", "a", "That s is about yesterday's variance. Today gets a new one."),
        Mistake("rho", "b", "rho carries over the level of the series, not its variance."),
        Mistake("gambler", "c", "Independent draws have no memory, and are never used up."),
    ],
)

EXERCISES["garch-variance"] = FormulaExercise(
    moral="It is an AR(1) for the variance, with a + b in the role of rho.",
    hints=["What is the mean of $\\varepsilon_{t-1}^2$? Call the constant $v$, and solve for it."],
    symbols=["omega", "a", "b"],
    ranges={"a": (0.05, 0.25), "b": (0.3, 0.7)},  # it settles only if a + b < 1
    reference=lambda at: at.omega / (1 - at.a - at.b),
    mistakes=[
        Mistake(
            "square averaged to zero",
            lambda at: at.omega / (1 - at.b),
            "The shock averages to zero, but its square does not.",
        ),
        Mistake(
            "unit variance",
            lambda at: (at.omega + at.a) / (1 - at.b),
            "The shock's variance is not 1. It is the very thing that you are solving for.",
        ),
        Mistake(
            "no memory",
            lambda at: at.omega / (1 - at.a),
            "The term with yesterday's variance is gone. On average it is the same constant as "
            "today's.",
        ),
        Mistake(
            "constant only",
            lambda at: at.omega,
            "That is the variance if nothing carried over. The other two terms are positive on "
            "average.",
        ),
        Mistake(
            "unit variances",
            lambda at: at.omega + at.a + at.b,
            "You put 1 for yesterday's variance and squared shock. Both average to the very "
            "constant that you are solving for.",
        ),
        Mistake(
            "one step",
            lambda at: at.omega * (1 + at.a + at.b),
            "That is one step on from a variance of omega. A settled value is the same on both "
            "sides of the equation.",
        ),
        Mistake(
            "share kept",
            lambda at: at.omega / (at.a + at.b),
            "You divide by the share that carries over. In yours, a longer memory gives a smaller "
            "variance.",
        ),
        Mistake(
            "multiplied",
            lambda at: at.omega * (1 - at.a - at.b),
            "Yours is below omega, but every day's variance is at least omega.",
        ),
        Mistake(
            "coefficients squared",
            lambda at: at.omega / (1 - at.a**2 - at.b**2),
            "You square a and b, as when taking a variance. Here you take the mean of both sides.",
        ),
        Mistake(
            "sum squared",
            lambda at: at.omega / (1 - (at.a + at.b) ** 2),
            "You square a + b, as for the variance of an AR(1). What you need is its mean.",
        ),
        Mistake(
            "a squared",
            lambda at: at.omega / (1 - at.a**2 - at.b),
            "You square a. It is the shock that is squared, and a constant comes out of a mean as "
            "it is.",
        ),
        Mistake(
            "b squared",
            lambda at: at.omega / (1 - at.a - at.b**2),
            "You square b. A constant comes out of a mean as it is.",
        ),
        Mistake(
            "one after the other",
            lambda at: at.omega / ((1 - at.a) * (1 - at.b)),
            "You deal with the two terms one after the other. They are added in one equation, so "
            "collect them together.",
        ),
        Mistake(
            "sd",
            lambda at: np.sqrt(at.omega / (1 - at.a - at.b)),
            "That is the standard deviation. v is a variance, so the mean of a squared shock is "
            "v, not v squared.",
        ),
    ],
)
