"""The checks of the lesson "Google"."""

import numpy as np

import nigar_teach as nt
from nigar_teach.exercises import (
    ChoiceExercise,
    ConstructionExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
    Verdict,
    as_numbers,
    wrong,
)

from .steps import em_round

EXERCISES = {}


def not_fooled(answer: object) -> Verdict | None:
    y = as_numbers(answer)
    if len(y) < 3 or np.ptp(y[:-1]) == 0:
        return wrong("A slope needs at least two different yesterdays.", "no slope")
    y = y / abs(y).max()  # which changes neither estimate, and keeps the squares finite
    x, d = y[:-1] - y[:-1].mean(), y - y.mean()
    unit = x / abs(x).max()
    slope, rho = unit @ (y[1:] - y[1:].mean()) / (unit @ x), d[1:] @ d[:-1] / (d @ d)
    if slope < 1.5 - 1e-9:
        advice = "Let each value be a multiple of the one before."
        if np.allclose(np.diff(y), y[1] - y[0]):
            advice = (
                "That is the slope of today on yesterday, not against time: a straight line has "
                "1, however steep."
            )
        return wrong(f"Its least-squares slope is only {slope:.3g}. {advice}", "not exploding")
    if rho >= 0.5:
        advice = "What if nearly all the action were in the very last value?"
        return wrong(f"It explodes, but (@eq:paper-rho) is still {rho:.3g}. {advice}", "not fooled")
    return None


EXERCISES["fool-rho"] = ConstructionExercise(
    moral="The last value is a today but never a yesterday. Below the line it is squared; above, "
    "it meets only a smaller neighbour.",
    hints=["Let each value be twice the one before. A handful of values is enough."],
    flaw=not_fooled,
)

PRICES = 100 + nt.NIGAR(1, nt.NIG(0.6, 0.1, 0.1, 0.8)).simulate(300, rng=1)


def not_at_the_peak(model: object, y: np.ndarray) -> Verdict | None:
    """Judged by the log-likelihood reached, since each start and tolerance ends a little apart."""
    if not isinstance(model, nt.NIGAR):
        return wrong("Return the model that run_em gives you.", "wrong type")
    best, size = nt.fit(y), np.diff(y).std()
    if (short := best.llf - model.loglik(y)) <= 0.01:
        return None
    seen = (
        f"On prices near {y.mean():.0f}, with daily changes of about {size:.2g}, your model is "
        f"{short:,.2f} short of the highest log-likelihood."
    )
    if em_round(model, y).loglik(y) - model.loglik(y) <= 1:
        advice = (
            "Criterion 1 holds as soon as EM is slow, which can be far from the peak. A start in "
            "the wrong unit, or a loose tolerance, makes that happen."
        )
        return wrong(f"{seen} {advice}", "stops short")
    advice = ""
    if abs(model.rho) < 0.5:
        advice = (
            f"Your rho is {model.rho:.2f}. Did you fit the changes? The model is for the prices "
            "themselves."
        )
    elif not 0.5 < model.noise.std() / size < 2:
        advice = (
            f"Your shocks have a standard deviation of {model.noise.std():.2g}. If you rescaled "
            "the prices or took logarithms, the model is in another unit."
        )
    return wrong(f"{seen} EM on these prices would not stop there. {advice}".strip(), "not a fit")


EXERCISES["fit-google"] = FunctionExercise(
    moral="A start in the data's own unit saves steps. Here, with a tight tolerance, sensible "
    "starts all end at the same peak.",
    hints=[
        "A price is nearly a random walk. What is $\\rho$, and how large is a typical shock?",
        "With `size = np.diff(y).std()`, start from `nt.NIGAR(1, nt.NIG(1 / size, 0, 0, size))`.",
        "Tighten `tol` until `model.loglik(y)` stops changing in the third decimal.",
    ],
    reference=lambda y: nt.fit(y).model,
    cases=[{"y": PRICES}, {"y": 40 * PRICES}],
    flaw=not_at_the_peak,
    forbidden=[nt.fit],
    seconds=10,
)

ALPHA, BETA, MU, DELTA = 0.0202, 0.0013, 0.226, 9.365
GAMMA = np.sqrt(ALPHA**2 - BETA**2)

EXERCISES["left-side"] = NumberExercise(
    moral="Under a dollar a day. (With so small a beta, gamma is nearly alpha.)",
    hints=["You need $\\gamma = \\sqrt{\\alpha^2-\\beta^2}$ first."],
    value=MU + BETA * DELTA / GAMMA,
    rtol=5e-4,  # alpha in the place of gamma is off by only 0.15%
    digits=2,
    mistakes=[
        Mistake(
            "alpha for gamma",
            MU + BETA * DELTA / ALPHA,
            "Very nearly, but you divide by alpha. The mean has gamma there.",
        ),
        Mistake(
            "squares added",
            MU + BETA * DELTA / np.hypot(ALPHA, BETA),
            "Very nearly, but your gamma is larger than alpha. It is alpha that is the root of "
            "the sum of the two squares.",
        ),
        Mistake(
            "root of each square",
            MU + BETA * DELTA / (ALPHA - BETA),
            "Your gamma is alpha less beta. The root of a difference of squares is not the "
            "difference of the roots.",
        ),
        Mistake(
            "gamma not rooted",
            MU + BETA * DELTA / GAMMA**2,
            "You divide by gamma squared. The difference of the squares still needs its root.",
        ),
        Mistake("mu for the mean", MU, "mu is the mean only when beta is zero."),
        Mistake("no mu", BETA * DELTA / GAMMA, "That is only the part due to beta."),
        Mistake(
            "zero mean",
            0,
            "These shocks need not have mean zero. The model has no intercept, so the noise's "
            "mean plays that part.",
        ),
        Mistake(
            "lean subtracted",
            MU - BETA * DELTA / GAMMA,
            "You subtract the average lean. A positive beta pulls the mean above mu.",
        ),
        Mistake(
            "constant lean",
            MU + BETA,
            "You add beta itself. The lean is beta times the day's variance, and that is far from "
            "1 here.",
        ),
        Mistake(
            "delta for the mean of G",
            MU + BETA * DELTA,
            "You take delta to be the mean of G. That mean depends on gamma too.",
        ),
        Mistake(
            "no delta",
            MU + BETA / GAMMA,
            "Your mean of G has no delta in it, so it would be right only for delta = 1.",
        ),
        Mistake(
            "mean of G upside down",
            MU + BETA * GAMMA / DELTA,
            "Your mean of G is upside down. delta has the unit of the data, and a variance must "
            "grow with it.",
        ),
        Mistake(
            "beta over alpha",
            MU + BETA / ALPHA,
            "beta / alpha measures the skew, and has no unit. The lean is beta times the mean of "
            "G.",
        ),
        Mistake(
            "no beta",
            MU + DELTA / GAMMA,
            "You add the whole mean of G. In the shock, G is multiplied by beta.",
        ),
        Mistake(
            "mean of G",
            DELTA / GAMMA,
            "That is the mean of the hidden variance. You need that of the shock.",
        ),
        Mistake(
            "variance of G",
            MU + BETA * DELTA / GAMMA**3,
            "You multiply beta by the variance of G. The mean of the lean needs the mean of G.",
        ),
        Mistake(
            "lean by the sd",
            MU + BETA * np.sqrt(DELTA / GAMMA),
            "You multiply beta by a standard deviation. The lean grows with the variance itself.",
        ),
        Mistake("variance for mean", DELTA * ALPHA**2 / GAMMA**3, "That is the noise's variance."),
        Mistake(
            "mean of the series",
            (MU + BETA * DELTA / GAMMA) / (1 - 0.9941),
            "That is the level at which the price would settle. The question asks for the mean of "
            "one shock.",
        ),
    ],
)

EXERCISES["right-side"] = FormulaExercise(
    moral="Whatever share of the level rho fails to carry over, the noise must put back.",
    hints=["Add and subtract $y_{t-1}$ in $y_t - \\rho\\,y_{t-1}$, then average."],
    symbols=["rho", "level", "drift"],
    signed=["rho", "level", "drift"],
    reference=lambda at: at.drift + (1 - at.rho) * at.level,
    mistakes=[
        Mistake(
            "no drift",
            lambda at: (1 - at.rho) * at.level,
            "At rho = 1 the residual is the daily change, but yours gives zero.",
        ),
        Mistake(
            "sign",
            lambda at: at.drift - (1 - at.rho) * at.level,
            "At rho = 0 the residual is today's value. Does yours give its average?",
        ),
        Mistake(
            "level missing",
            lambda at: at.drift - at.rho * at.level,
            "Today's value is the change plus the previous level. You have only the change.",
        ),
        Mistake(
            "drift only",
            lambda at: at.drift,
            "The residual is the daily change only when rho is 1. Otherwise a part of the level "
            "is not carried over.",
        ),
        Mistake(
            "zero mean",
            lambda at: 0,
            "Residuals average to zero when a model has an intercept. This one has none, so they "
            "carry it.",
        ),
        Mistake(
            "today's average",
            lambda at: at.level + at.drift,
            "That is the average of today's values. Take off the part that the model predicts.",
        ),
        Mistake(
            "today's level",
            lambda at: at.level - at.rho * (at.level - at.drift),
            "You take level to be the average of today's values. It is that of the previous ones.",
        ),
        Mistake(
            "one average for both",
            lambda at: (1 - at.rho) * (at.level + at.drift),
            "You use today's average for yesterday too. The two differ by the drift.",
        ),
        Mistake(
            "lags swapped",
            lambda at: at.level - at.rho * (at.level + at.drift),
            "You multiply today's average by rho. It is yesterday's value that carries over.",
        ),
        Mistake(
            "drift reversed",
            lambda at: (1 - at.rho) * at.level - at.drift,
            "You subtract the drift. In a rising series, today is above yesterday.",
        ),
        Mistake(
            "share kept",
            lambda at: at.drift + at.rho * at.level,
            "You add the share of the level that carries over. The residual holds the share that "
            "does not.",
        ),
        Mistake(
            "share of the drift",
            lambda at: (1 - at.rho) * at.drift,
            "You apply rho to the daily change. It multiplies the previous value, whose average "
            "is the level.",
        ),
        Mistake(
            "drift for yesterday",
            lambda at: at.level - at.rho * at.drift,
            "You multiply the drift by rho. It is the previous value that carries over, and "
            "today's is that value plus the change.",
        ),
        Mistake(
            "prediction",
            lambda at: at.rho * at.level,
            "That is the average prediction. The residual is what it misses.",
        ),
    ],
)

EXERCISES["bootstrap-p"] = FormulaExercise(
    moral="It can never be zero: 199 simulations cannot show anything rarer than 1 in 200.",
    hints=[
        "With the real one, how many distances are there in all?",
        "Sort them from the largest. Which place does the real one take?",
    ],
    symbols=[],
    whole=["N", "M"],
    ranges={"M": (9, 99)},  # N of the M are larger, so M is never below N
    reference=lambda at: (at.N + 1) / (at.M + 1),
    mistakes=[
        Mistake(
            "real series not counted",
            lambda at: at.N / at.M,
            "With one simulation, the real series is the worse one half of the time. Yours gives "
            "0.",
        ),
        Mistake(
            "own rank left out",
            lambda at: at.N / (at.M + 1),
            "That is the chance of a worse rank. The real one's own rank counts too.",
        ),
        Mistake(
            "counted only on top",
            lambda at: (at.N + 1) / at.M,
            "You count the real series among the bad ranks, but not among all the ranks. Yours "
            "can exceed 1.",
        ),
        Mistake(
            "half a rank",
            lambda at: (at.N + 0.5) / (at.M + 1),
            "You count half of the real series' own rank. 'As bad or worse' includes all of it.",
        ),
        Mistake(
            "two added",
            lambda at: (at.N + 1) / (at.M + 2),
            "You add two cases below the line. Only one series joins the simulated ones.",
        ),
        Mistake(
            "wrong tail",
            lambda at: (at.M - at.N + 1) / (at.M + 1),
            "That is the chance of a rank as good or better. A bad fit is a large distance.",
        ),
        Mistake(
            "better ranks",
            lambda at: (at.M - at.N) / (at.M + 1),
            "That is the chance of a better rank. A bad fit is a large distance.",
        ),
        Mistake(
            "share that fit better",
            lambda at: 1 - at.N / at.M,
            "That is the share of simulations that fit better. Count those that fit as badly or "
            "worse, and the real series too.",
        ),
        Mistake(
            "one rank",
            lambda at: 1 / (at.M + 1),
            "That is the chance of exactly this rank. The worse ranks count too.",
        ),
        Mistake(
            "one rank of M",
            lambda at: 1 / at.M,
            "That is the chance of one rank among the simulations. The worse ranks count too, and "
            "so does the real series.",
        ),
        Mistake(
            "two-sided",
            lambda at: 2 * (at.N + 1) / (at.M + 1),
            "You double it, as for a two-sided test. Only a large distance counts against the "
            "model.",
        ),
        Mistake(
            "N added to M",
            lambda at: at.N / (at.N + at.M),
            "You add N to M, but the N are among the M. It is the real series that is still to be "
            "counted.",
        ),
        Mistake(
            "N added to all the ranks",
            lambda at: (at.N + 1) / (at.N + at.M + 1),
            "You add N to the number of ranks, but the N are among the M.",
        ),
        Mistake(
            "odds",
            lambda at: at.N / (at.M - at.N),
            "Those are odds, the worse against the better. A chance is a share of all the ranks.",
        ),
        Mistake(
            "rank",
            lambda at: at.N + 1,
            "That is the real series' rank. A chance is a share of all the ranks.",
        ),
    ],
)

EXERCISES["shuffle"] = ChoiceExercise(
    moral="Every check so far has been blind to the order of the shocks.",
    hints=["Which of these begin by sorting the residuals, or just add over them?"],
    correct="d",
    mistakes=[
        Mistake("QQ plot", "a", "A QQ plot begins by sorting the residuals."),
        Mistake("KS", "b", "The share of residuals below a point is the same in any order."),
        Mistake("likelihood", "c", "A sum is the same in any order."),
    ],
)
