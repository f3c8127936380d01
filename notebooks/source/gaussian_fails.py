"""The checks of the lesson "When the Gaussian AR(1) fails"."""

import numpy as np
from scipy import stats

from nigar_teach.core.arguments import Array
from nigar_teach.core.fitting import fit
from nigar_teach.core.model import NIGAR
from nigar_teach.core.slopes import lag1_autocorrelation, least_squares_rho
from nigar_teach.exercises import FormulaExercise, FunctionExercise, Mistake, NumberExercise
from nigar_teach.exercises.constructions import ConstructionExercise, sample
from nigar_teach.exercises.verdicts import Verdict, wrong

from .samples import SERIES, SMALL_Y, Y

_FIVE_SIGMA = 2 * stats.norm.sf(5)


def _line(x: Array, y: Array) -> tuple[float, float]:
    slope, intercept = np.polyfit(x, y, 1)
    return slope, intercept


def _with_intercept(rho: float, y: Array) -> tuple[float, float]:
    return rho, y[1:].mean() - rho * y[:-1].mean()


def _with_one_average(y: Array) -> tuple[float, float]:
    d = y - y.mean()
    rho = d[1:] @ d[:-1] / (d[:-1] @ d[:-1])
    return rho, (1 - rho) * y.mean()


def _not_heavy_and_narrow(answer: object) -> Verdict | None:
    values = sample(answer)
    if np.ptp(values) == 0:
        return wrong("All your values are equal, so they have no shape to measure.", "constant")
    kurtosis = stats.kurtosis(values)
    if kurtosis <= 10:
        advice = "Shrinking or stretching will not change that. How rare must the large values be?"
        return wrong(f"Its excess kurtosis is {kurtosis:.3g}. {advice}", "not heavy")
    if values.std() >= 0.1:
        advice = "What can you do to a sample without changing its shape?"
        message = f"Heavy enough, but its standard deviation is {values.std():.3g}. {advice}"
        return wrong(message, "too wide")
    return None


EXERCISES = {
    "residuals": FunctionExercise(
        title="Residuals",
        moral="These two slices will be in almost every function you write here.",
        hints=[
            "`y[1:]` holds every today, and `y[:-1]` holds the yesterday of each.",
            "Subtract `rho` times the yesterdays from the todays. No loop is needed.",
        ],
        reference=lambda y, rho: y[1:] - rho * y[:-1],
        cases=[{"y": SMALL_Y, "rho": 0.5}, {"y": Y, "rho": -0.3}],
        forbidden=[NIGAR.residuals],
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
                "Your first residual uses the last value as its yesterday (in Python, y[-1] is "
                "the end). The first value has no residual.",
            ),
        ],
    ),
    "least-squares": FunctionExercise(
        title="Least squares",
        moral="The M-step of lesson @lesson:m_step is this same regression, with weights.",
        hints=[
            "The first equation gives $\\hat{c}$ in terms of $\\hat\\rho$. Put that into the "
            "second.",
            "Start with `x = y[:-1]` and `today = y[1:]`. In the equations, $y_t$ means `today`.",
            "Subtract from each of the two arrays its own mean. Then the slope is one `np.sum` "
            "divided by another.",
        ],
        reference=lambda y: _line(y[:-1], y[1:]),
        cases=SERIES,
        forbidden=[fit, least_squares_rho],
        mistakes=[
            Mistake(
                "lags swapped",
                lambda y: _line(y[1:], y[:-1]),
                "You have regressed yesterday on today. Which of the two is x?",
            ),
            Mistake(
                "not centred",
                lambda y: _with_intercept(y[1:] @ y[:-1] / (y[:-1] @ y[:-1]), y),
                "That is the slope of a line through the origin. Subtract the averages first.",
            ),
            Mistake(
                "autocorrelation",
                lambda y: _with_intercept(lag1_autocorrelation(y), y),
                "You centre on the whole series, which gives another estimator (see lesson "
                "@lesson:google). "
                "The todays and the yesterdays each have an average of their own.",
            ),
            Mistake(
                "shared average",
                _with_one_average,
                "You use one average for both. The todays and the yesterdays are different "
                "slices, and each has its own.",
            ),
            Mistake(
                "order",
                lambda y: _line(y[:-1], y[1:])[::-1],
                "The two numbers are right, but in the other order.",
            ),
        ],
    ),
    "five-sigma": NumberExercise(
        title="A five-sigma day",
        moral="About once in seven thousand years, says the Gaussian.",
        hints=[
            "The Gaussian is symmetric, so a fall of that size is as likely as a rise.",
            "An event with chance $p$ each day comes once in $1/p$ days, on average.",
        ],
        value=1 / (252 * _FIVE_SIGMA),
        mistakes=[
            Mistake("one tail", 2 / (252 * _FIVE_SIGMA), "You have counted one direction only."),
            Mistake("days", 1 / _FIVE_SIGMA, "That is the wait in days, not in years."),
            Mistake("calendar", 1 / (365 * _FIVE_SIGMA), "Markets open on only 252 days a year."),
        ],
    ),
    "heavy-not-wide": ConstructionExercise(
        title="Heavy is not wide",
        moral="Kurtosis is about shape: how rare the large values are, in any unit at all.",
        hints=[
            "Kurtosis is measured after standardising, so deal with it first and the size "
            "afterwards.",
            "Let nearly all the values be the same. With one odd value, how many others do "
            "you need?",
        ],
        flaw=_not_heavy_and_narrow,
    ),
    "two-kinds-of-day": FormulaExercise(
        title="Two kinds of day",
        moral="It is zero at v = 1 and never reaches 3. For more, the wild days must be rare.",
        hints=[
            "Find $\\mathrm{E}[G]$ and $\\mathrm{E}[G^2]$. Each is an average of two numbers.",
            "Put them into the first line of (@eq:mixture-kurtosis).",
        ],
        symbols=["v"],
        reference=lambda v: 3 * ((v.v - 1) / (v.v + 1)) ** 2,
        mistakes=[
            Mistake(
                "not excess",
                lambda v: 3 * ((v.v - 1) / (v.v + 1)) ** 2 + 3,
                "At v = 1 all days are alike and the answer should be 0. Yours gives 3.",
            ),
            Mistake(
                "kurtosis of G",
                lambda v: -2,
                "That is the excess kurtosis of G itself. You need that of the shock.",
            ),
            Mistake(
                "no three",
                lambda v: ((v.v - 1) / (v.v + 1)) ** 2,
                "The factor that comes from the fourth power of Z is missing.",
            ),
            Mistake(
                "sd for variance",
                lambda v: 3 * ((v.v**2 - 1) / (v.v**2 + 1)) ** 2,
                "You treat v as a standard deviation. It is already a variance.",
            ),
        ],
    ),
}
