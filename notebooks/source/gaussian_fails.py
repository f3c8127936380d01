"""The checks of the lesson "When the Gaussian AR(1) fails"."""

import numpy as np
from scipy import signal, stats

import nigar_teach as nt
from nigar_teach.exercises import (
    ConstructionExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
    Verdict,
    as_numbers,
    wrong,
)

from .samples import SMALL_Y, Y

EXERCISES = {}


def residuals(y: np.ndarray, rho: float) -> np.ndarray:
    return y[1:] - rho * y[:-1]


EXERCISES["residuals"] = FunctionExercise(
    moral="These two slices will be in almost every function you write here.",
    hints=[
        "`y[1:]` holds every today, and `y[:-1]` holds the yesterday of each.",
        "Subtract `rho` times the yesterdays from the todays. No loop is needed.",
    ],
    reference=residuals,
    cases=[{"y": SMALL_Y, "rho": 0.5}, {"y": Y, "rho": -0.3}],
    forbidden=[nt.NIGAR.residuals],
    mistakes=[
        Mistake(
            "lags swapped",
            lambda y, rho: y[:-1] - rho * y[1:],
            "Time runs backwards: you are predicting yesterday from today.",
        ),
        Mistake(
            "no lag",
            lambda y, rho: y - rho * y,
            "Each value is paired with itself. Pair it with the one before.",
        ),
        Mistake(
            "wraps around",
            lambda y, rho: y - rho * np.roll(y, 1),
            "Your first residual uses the last value as its yesterday (in Python, y[-1] is the "
            "end). The first value has no residual.",
        ),
        Mistake(
            "first value kept",
            lambda y, rho: np.append(y[0], residuals(y, rho)),
            "You count the first value as a residual. It has no yesterday, so it has no residual.",
        ),
        Mistake(
            "zero in front",
            lambda y, rho: np.append(0, residuals(y, rho)),
            "You put a zero in front for the first value. That value has no residual at all, so "
            "the result is shorter than y.",
        ),
        Mistake(
            "changes",
            lambda y, rho: np.diff(y),
            "Those are the daily changes. They are the residuals only when rho is 1.",
        ),
        Mistake(
            "predictions",
            lambda y, rho: rho * y[:-1],
            "Those are the predictions. A residual is what a prediction misses.",
        ),
        Mistake(
            "rho on today",
            lambda y, rho: rho * y[1:] - y[:-1],
            "You multiply today's value by rho. In the model, rho acts on the past.",
        ),
        Mistake(
            "rho on the change",
            lambda y, rho: rho * np.diff(y),
            "You multiply the whole change by rho. Only a part of yesterday's value carries over, "
            "but today's is observed in full.",
        ),
        Mistake(
            "residuals centred",
            lambda y, rho: residuals(y, rho) - residuals(y, rho).mean(),
            "You subtract the residuals' average. Here they keep it: the shocks need not have "
            "mean zero.",
        ),
        Mistake(
            "series centred",
            lambda y, rho: residuals(y - y.mean(), rho),
            "You subtract the series' average first. The model acts on the values as they are.",
        ),
        Mistake(
            "previous residual",
            lambda y, rho: signal.lfilter([1], [1, rho], y)[1:],
            "You take off a part of yesterday's residual. It is yesterday's value that carries "
            "over.",
        ),
        Mistake(
            "from the start",
            lambda y, rho: y[1:] - rho ** np.arange(1, len(y)) * y[0],
            "You predict every day from the first value. Each prediction starts from the value "
            "that was seen the day before.",
        ),
        Mistake(
            "from the average",
            lambda y, rho: y[1:] - rho * y.mean(),
            "You predict every day from the series' average. Each prediction starts from the "
            "value that was seen the day before.",
        ),
    ],
)


def slope(x: np.ndarray, y: np.ndarray) -> float:
    return np.polyfit(x, y, 1)[0]


def line(y: np.ndarray, rho: float) -> tuple[float, float]:
    """This slope, and the intercept that goes with it."""
    return rho, y[1:].mean() - rho * y[:-1].mean()


def line_through_mean(y: np.ndarray, rho: float) -> tuple[float, float]:
    """This slope, and an intercept from the average of the whole series."""
    return rho, (1 - rho) * y.mean()


def origin_slope(y: np.ndarray) -> float:
    return y[1:] @ y[:-1] / (y[:-1] @ y[:-1])


def best_slope(y: np.ndarray) -> float:
    return slope(y[:-1], y[1:])


def autocorrelation(y: np.ndarray) -> float:
    d = y - y.mean()
    return d[1:] @ d[:-1] / (d @ d)


EXERCISES["least-squares"] = FunctionExercise(
    moral="EM's M-step will be this same regression, with weights.",
    hints=[
        "The first equation gives $\\hat{c}$ in terms of $\\hat\\rho$. Put that into the second.",
        "Start with `x = y[:-1]` and `today = y[1:]`. In the equations, $y_t$ means `today`.",
        "Subtract from each of the two arrays its own mean. Then the slope is one `np.sum` "
        "divided by another.",
    ],
    reference=lambda y: line(y, best_slope(y)),
    cases=[{"y": SMALL_Y}, {"y": Y}],
    forbidden=[nt.fit, "nigar_teach.core.slopes.least_squares_rho"],
    mistakes=[
        Mistake(
            "lags swapped",
            lambda y: tuple(np.polyfit(y[1:], y[:-1], 1)),
            "You have regressed yesterday on today. Which of the two is x?",
        ),
        Mistake(
            "not centred",
            lambda y: line(y, origin_slope(y)),
            "That is the slope of a line through the origin. Subtract the averages first.",
        ),
        Mistake(
            "no intercept",
            lambda y: (origin_slope(y), 0),
            "That is the best line through the origin. This model has an intercept, and the slope "
            "must allow for it.",
        ),
        Mistake(
            "each fitted alone",
            lambda y: (origin_slope(y), y[1:].mean()),
            "You solve each equation as if the other unknown were zero. Both must hold at once.",
        ),
        Mistake(
            "intercept first",
            lambda y: ((y[1:] - y[1:].mean()) @ y[:-1] / (y[:-1] @ y[:-1]), y[1:].mean()),
            "You fix the intercept at the todays' average, and then fit the slope. Each depends "
            "on the other, so both equations must hold at once.",
        ),
        Mistake(
            "autocorrelation",
            lambda y: line(y, autocorrelation(y)),
            "You centre on the whole series, which gives another estimator, the autocorrelation. "
            "The todays and the yesterdays each have an average of their own.",
        ),
        Mistake(
            "autocorrelation and one average",
            lambda y: line_through_mean(y, autocorrelation(y)),
            "That is the autocorrelation, with the average of the whole series. Least squares "
            "gives the todays and the yesterdays an average each.",
        ),
        Mistake(
            "shared average",
            lambda y: line_through_mean(y, origin_slope(y - y.mean())),
            "You use one average for both. The todays and the yesterdays are different slices, "
            "and each has its own.",
        ),
        Mistake(
            "shared average in the slope",
            lambda y: line(y, origin_slope(y - y.mean())),
            "Your slope centres both slices on the average of the whole series. Each slice has "
            "its own.",
        ),
        Mistake(
            "shared average in the intercept",
            lambda y: line_through_mean(y, best_slope(y)),
            "Your slope is right, but your intercept uses the average of the whole series. The "
            "todays and the yesterdays each have their own.",
        ),
        Mistake(
            "correlation",
            lambda y: line(y, np.corrcoef(y[:-1], y[1:])[0, 1]),
            "Your slope is the correlation, which divides by the spreads of both slices. Which "
            "spread does the second equation contain?",
        ),
        Mistake(
            "correlation and one average",
            lambda y: line_through_mean(y, np.corrcoef(y[:-1], y[1:])[0, 1]),
            "Your slope is the correlation, which divides by the spreads of both slices. And your "
            "intercept uses one average for both, though each has its own.",
        ),
        Mistake(
            "not centred, one average",
            lambda y: line_through_mean(y, origin_slope(y)),
            "Your slope is that of a line through the origin. And your intercept uses one average "
            "for both slices, though each has its own.",
        ),
        Mistake(
            "spread of the todays",
            lambda y: line(y, slope(y[1:], y[:-1])),
            "Your slope divides by the spread of the todays. A regression divides by the spread "
            "of what it predicts from.",
        ),
        Mistake(
            "ratio of spreads",
            lambda y: line(y, y[1:].std() / y[:-1].std()),
            "Your slope is one spread over the other, which is right only if every point lies on "
            "the line. How the two move together must come in.",
        ),
        Mistake(
            "n and n - 1",
            lambda y: line(y, np.cov(y[:-1], y[1:])[0, 1] / np.var(y[:-1])),
            "Your slope is too large by n / (n - 1). np.cov divides by n - 1 and np.var by n, so "
            "they do not cancel.",
        ),
        Mistake(
            "only the top centred",
            lambda y: line(y, best_slope(y) * np.var(y[:-1]) / np.mean(y[:-1] ** 2)),
            "The top of your slope is centred, but the bottom is not. Both measure distances from "
            "an average.",
        ),
        Mistake(
            "average of ratios",
            lambda y: line(y, np.mean(y[1:] / y[:-1])),
            "You average each day's own ratio. That does not make the sum of squares smallest: "
            "solve the two equations.",
        ),
        Mistake(
            "ratio of averages",
            lambda y: line(y, y[1:].mean() / y[:-1].mean()),
            "Your slope is one average over the other. That uses only the first equation, with no "
            "intercept.",
        ),
        Mistake(
            "trend",
            lambda y: tuple(np.polyfit(np.arange(len(y)), y, 1)),
            "You fit a line against time. An autoregression predicts each value from the one "
            "before.",
        ),
        Mistake(
            "changes",
            lambda y: tuple(np.polyfit(y[:-1], np.diff(y), 1)),
            "You predict the daily change. The model predicts today's value itself.",
        ),
        Mistake(
            "mean for intercept",
            lambda y: (best_slope(y), y[1:].mean()),
            "Your slope is right, but your intercept is the average of the todays. The slope "
            "already explains a part of that average.",
        ),
        Mistake(
            "series' mean for intercept",
            lambda y: (best_slope(y), y.mean()),
            "Your slope is right, but your intercept is the average of the series. The slope "
            "already explains a part of that average.",
        ),
        Mistake(
            "intercept lost",
            lambda y: (best_slope(y), 0),
            "Your slope is right, but an intercept of zero belongs to the centred values. Find "
            "the one for the values as they are.",
        ),
        Mistake(
            "long-run mean",
            lambda y: (best_slope(y), line(y, best_slope(y))[1] / (1 - best_slope(y))),
            "Your second number is the level at which the series settles. The intercept is what "
            "is added each day.",
        ),
        Mistake(
            "order",
            lambda y: line(y, best_slope(y))[::-1],
            "The two numbers are right, but in the other order.",
        ),
    ],
)

ONE_TAIL = stats.norm.sf(5)
CHANCE = 2 * ONE_TAIL

EXERCISES["five-sigma"] = NumberExercise(
    moral="About once in seven thousand years, says the Gaussian.",
    hints=[
        "The Gaussian is symmetric, so a fall of that size is as likely as a rise.",
        "An event with chance $p$ each day comes once in $1/p$ days, on average.",
    ],
    value=1 / (252 * CHANCE),
    mistakes=[
        Mistake("one tail", 1 / (252 * ONE_TAIL), "You have counted one direction only."),
        Mistake("days", 1 / CHANCE, "That is the wait in days, not in years."),
        Mistake("calendar", 1 / (365 * CHANCE), "Markets open on only 252 days a year."),
        Mistake(
            "one tail, in days",
            1 / ONE_TAIL,
            "That is the wait in days, and for one direction only.",
        ),
        Mistake(
            "one tail, by the calendar",
            1 / (365 * ONE_TAIL),
            "You count one direction only, and 365 days in a year. Markets open on 252.",
        ),
        Mistake(
            "tail halved",
            1 / (252 * ONE_TAIL / 2),
            "You halve the tail, but sf gives one side only. Two directions make such a day more "
            "likely, not less.",
        ),
        Mistake(
            "tails multiplied",
            1 / (252 * ONE_TAIL**2),
            "You multiply the chances of the two directions. That is for 'and', and the question "
            "says 'either'.",
        ),
        Mistake(
            "chance",
            CHANCE,
            "That is the chance on one day. How long do you wait for something so rare?",
        ),
        Mistake(
            "days a year",
            252 * CHANCE,
            "That is the number of such days in a year. The question asks for the years between "
            "them.",
        ),
        Mistake(
            "days a year, one tail",
            252 * ONE_TAIL,
            "That is the number of such days in a year, in one direction. The question asks for "
            "the years between them, in either.",
        ),
        Mistake(
            "multiplied by the year",
            252 / CHANCE,
            "You multiply the wait in days by 252. A wait is fewer years than it is days.",
        ),
        Mistake(
            "density",
            1 / (252 * 2 * stats.norm.pdf(5)),
            "You use the height of the bell at 5. A chance is the area under it, beyond 5.",
        ),
        Mistake(
            "density, one tail",
            1 / (252 * stats.norm.pdf(5)),
            "You use the height of the bell at 5. A chance is an area under it, and there are two "
            "directions.",
        ),
        Mistake(
            "ordinary days",
            1 / 252,
            "That is one day: you use the chance of staying below five standard deviations, not "
            "of going beyond.",
        ),
        Mistake(
            "ordinary days, doubled",
            1 / (252 * 2),
            "That needs a chance of 2. You double the area below 5, but the tail is the area "
            "beyond it.",
        ),
        Mistake(
            "Chebyshev",
            25 / 252,
            "A chance of 1 in 25 is Chebyshev's limit, for any distribution. A Gaussian's tails "
            "are far lighter.",
        ),
        Mistake(
            "three sigma",
            1 / (252 * 2 * stats.norm.sf(3)),
            "That is the wait for three standard deviations. The tail falls very fast beyond that.",
        ),
    ],
)


def not_heavy_and_narrow(answer: object) -> Verdict | None:
    values = as_numbers(answer)
    if np.ptp(values) == 0:
        return wrong("All your values are equal, so they have no shape to measure.", "constant")
    kurtosis = stats.kurtosis(values)
    if kurtosis <= 10:
        advice = "Shrinking or stretching will not change that. How rare must the large values be?"
        if len(values) < 15:
            advice = (
                f"No sample of only {len(values)} values can pass 10, however far out one lies. "
                "The large values must be rare."
            )
        elif kurtosis > 7:
            advice = "The excess is the kurtosis less 3. Can you make the large values rarer still?"
        return wrong(f"Its excess kurtosis is {kurtosis:.3g}. {advice}", "not heavy")
    if values.std() >= 0.1:
        advice = "What can you do to a sample without changing its shape?"
        message = f"Heavy enough, but its standard deviation is {values.std():.3g}. {advice}"
        return wrong(message, "too wide")
    return None


EXERCISES["heavy-not-wide"] = ConstructionExercise(
    moral="Kurtosis is about shape: how rare the large values are, in any unit at all.",
    hints=[
        "Kurtosis is measured after standardising, so deal with it first and the size afterwards.",
        "Let nearly all the values be the same. With one odd value, how many others do you need?",
    ],
    flaw=not_heavy_and_narrow,
)


def mean_g(v: float, power: float = 1) -> float:
    """The mean of a power of G, when G is 1 or v."""
    return (1 + v**power) / 2


def var_g(v: float) -> float:
    return mean_g(v, 2) - mean_g(v) ** 2


def excess_kurtosis(v: float) -> float:
    return 3 * var_g(v) / mean_g(v) ** 2


# A formula is a function of `at`, a point with a value for each symbol.
EXERCISES["two-kinds-of-day"] = FormulaExercise(
    moral="It is zero at v = 1 and never reaches 3. For more, the wild days must be rare.",
    hints=[
        "Find $\\mathrm{E}[G]$ and $\\mathrm{E}[G^2]$. Each is an average of two numbers.",
        "Put them into the first line of (@eq:mixture-kurtosis).",
    ],
    symbols=["v"],
    reference=lambda at: excess_kurtosis(at.v),
    mistakes=[
        Mistake(
            "not excess",
            lambda at: excess_kurtosis(at.v) + 3,
            "At v = 1 all days are alike and the answer should be 0. Yours gives 3.",
        ),
        Mistake(
            "excess twice",
            lambda at: excess_kurtosis(at.v) - 3,
            "At v = 1 the answer should be 0, and yours gives -3. The last line of "
            "(@eq:mixture-kurtosis) has already taken off the Gaussian's 3.",
        ),
        Mistake(
            "kurtosis of G",
            lambda at: -2,
            "That is the excess kurtosis of G itself. You need that of the shock.",
        ),
        Mistake(
            "still Gaussian",
            lambda at: 0,
            "Yours is zero for every v, as for each kind of day alone. A mixture of two Gaussians "
            "is not Gaussian, since the mean of G squared is not the square of its mean.",
        ),
        Mistake(
            "Gaussian's kurtosis",
            lambda at: 3,
            "That is the plain kurtosis of one Gaussian. Mixing two variances changes the shape, "
            "so the answer depends on v.",
        ),
        Mistake(
            "no three",
            lambda at: excess_kurtosis(at.v) / 3,
            "The factor that comes from the fourth power of Z is missing.",
        ),
        Mistake(
            "fourth power of Z",
            lambda at: mean_g(at.v, 2) / mean_g(at.v) ** 2 - 3,
            "You take the mean of Z to the fourth power to be 1. That is the mean of its square. "
            "At v = 1 the answer should be 0.",
        ),
        Mistake(
            "moments of G only",
            lambda at: mean_g(at.v, 2) / mean_g(at.v) ** 2,
            "That is a ratio of G's moments alone. The shock contains Z too, and an excess is "
            "measured from the Gaussian's value.",
        ),
        Mistake(
            "sd for variance",
            lambda at: excess_kurtosis(at.v**2),
            "You treat v as a standard deviation. It is already a variance.",
        ),
        Mistake(
            "root of G",
            lambda at: excess_kurtosis(np.sqrt(at.v)),
            "You use the moments of the square root of G. In (@eq:mixture-kurtosis) the powers of "
            "the shock have already removed that root.",
        ),
        Mistake(
            "not standardised",
            lambda at: 3 * var_g(at.v),
            "Yours grows with the size of the shocks. Kurtosis measures shape alone, so it must "
            "be divided by a measure of that size.",
        ),
        Mistake(
            "fourth moment",
            lambda at: 3 * mean_g(at.v, 2) - 3,
            "That is the fourth moment less 3, which would do if the shock's variance were 1. It "
            "is not.",
        ),
        Mistake(
            "mean not squared",
            lambda at: 3 * var_g(at.v) / mean_g(at.v),
            "You divide by the shock's variance only once. A fourth power needs more than that to "
            "lose its unit.",
        ),
        Mistake(
            "variance not squared",
            lambda at: 3 * mean_g(at.v, 2) / mean_g(at.v) - 3,
            "You divide the fourth moment by the variance only once. A fourth power needs more "
            "than that to lose its unit.",
        ),
        Mistake(
            "G not squared",
            lambda at: 3 / mean_g(at.v) - 3,
            "Your fourth moment has G to the first power. What is the fourth power of a square "
            "root?",
        ),
        Mistake(
            "mean square below",
            lambda at: 3 * var_g(at.v) / mean_g(at.v, 2),
            "You divide by the mean of G squared. That is not the square of its mean.",
        ),
        Mistake(
            "no probabilities",
            lambda at: 3 * (1 + at.v**2) / (1 + at.v) ** 2 - 3,
            "You add the two kinds of day without their probabilities. At v = 1 the answer should "
            "be 0.",
        ),
        Mistake(
            "sample variance",
            lambda at: 2 * excess_kurtosis(at.v),
            "Yours is twice too large, as if 1 and v were a sample of two with n - 1 below. They "
            "are the whole distribution, each with probability one half.",
        ),
        Mistake(
            "gap for sd",
            lambda at: 4 * excess_kurtosis(at.v),
            "Yours is four times too large, as if the variance of G were the squared gap between "
            "its values. Each value is only half that gap from the mean.",
        ),
    ],
)
