"""The checks of the lesson "The simulation study"."""

from collections.abc import Callable

import numpy as np
from numpy.linalg import norm
from scipy import stats

import nigar_teach as nt
from nigar_teach.exercises import (
    ChoiceExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
)

from .samples import MODEL, SMALL_MODEL, Y
from .steps import em_round, last_round

EXERCISES = {}


def values(model: nt.NIGAR) -> np.ndarray:
    noise = model.noise
    return np.array([noise.alpha, noise.beta, noise.mu, noise.gamma, noise.delta])


def still(old: np.ndarray, new: np.ndarray, tol: float) -> np.ndarray:
    """For each value, whether it has changed by less than tol times its old size."""
    return abs(new - old) < tol * abs(old)


def until(rule: Callable, keep: int = 1) -> Callable:
    """A loop that stops when `rule(old values, new values, tol)` holds."""

    def run_until_still(model: nt.NIGAR, y: np.ndarray, tol: float) -> nt.NIGAR:
        return last_round(model, y, lambda old, new: rule(values(old), values(new), tol))[keep]

    return run_until_still


def criterion_1(model: nt.NIGAR, y: np.ndarray, tol: float) -> nt.NIGAR:
    return last_round(model, y, lambda old, new: still(old.loglik(y), new.loglik(y), tol))[1]


def rho_too(model: nt.NIGAR, y: np.ndarray, tol: float) -> nt.NIGAR:
    def stop(old: nt.NIGAR, new: nt.NIGAR) -> bool:
        return still(values(old), values(new), tol).all() and still(old.rho, new.rho, tol)

    return last_round(model, y, stop)[1]


def rho_for_gamma(model: nt.NIGAR, y: np.ndarray, tol: float) -> nt.NIGAR:
    def five(model: nt.NIGAR) -> np.ndarray:
        return np.append(model.rho, values(model)[[0, 1, 2, 4]])

    return last_round(model, y, lambda old, new: still(five(old), five(new), tol).all())[1]


EXERCISES["second-row"] = FunctionExercise(
    moral="It waits for the slowest parameter, so it goes much further than criterion 1.",
    hints=[
        "Put the five values in an array, once before the round and once after it.",
        "`abs(new - old) < tol * abs(old)` compares all five, and never divides by zero.",
    ],
    reference=until(lambda old, new, tol: still(old, new, tol).all()),
    cases=[
        {"model": SMALL_MODEL, "y": Y, "tol": 0.03},
        {"model": nt.NIGAR(0, nt.NIG(1, 0, 0, 1)), "y": MODEL.simulate(200, rng=2), "tol": 0.01},
        {"model": nt.NIGAR(0.5, nt.NIG(2, 1, 9, 9)), "y": Y, "tol": 0.05},  # the slowest one falls
        {"model": SMALL_MODEL, "y": Y, "tol": 0.1},
        # In these two, the last to settle are beta (a negative one), gamma, delta and rho.
        {"model": nt.NIGAR(0.5, nt.NIG(1, -0.99, 3, 1)), "y": Y, "tol": 0.05},
        {
            "model": nt.NIGAR(0.5, nt.NIG(2, -1.9, -1, 1)),
            "y": MODEL.noise.rvs(80, rng=1),
            "tol": 0.05,
        },
    ],
    forbidden=[nt.fit],
    mistakes=[
        Mistake(
            "any for all",
            until(lambda old, new, tol: still(old, new, tol).any()),
            "You stop as soon as one parameter is still. All five must be.",
        ),
        Mistake(
            "absolute change",
            until(lambda old, new, tol: max(abs(new - old)) < tol),
            "You compare each change with tol itself. Criterion 2 measures it against the "
            "parameter's own size.",
        ),
        Mistake(
            "previous model",
            until(lambda old, new, tol: still(old, new, tol).all(), keep=0),
            "You stop at the right time, but return the model from before the last step.",
        ),
        Mistake(
            "one step",
            lambda model, y, tol: em_round(model, y),
            "Your loop ends after one round. Are the old values taken before the round, and is "
            "the E-step inside the loop?",
        ),
        Mistake(
            "criterion 1",
            criterion_1,
            "You stop when the log-likelihood is still, which is criterion 1. Criterion 2 watches "
            "the parameters.",
        ),
        Mistake(
            "only alpha",
            until(lambda old, new, tol: still(old, new, tol)[0]),
            "You stop when alpha is still. Another parameter may be slower, and all five must be "
            "still.",
        ),
        Mistake(
            "gamma left out",
            until(lambda old, new, tol: still(old, new, tol)[[0, 1, 2, 4]].all()),
            "You do not wait for gamma. It follows from alpha and beta, but can change by a far "
            "larger share than they do.",
        ),
        Mistake(
            "rho included",
            rho_too,
            "You wait for rho as well. Criterion 2 watches only the noise's five values.",
        ),
        Mistake(
            "rho for gamma",
            rho_for_gamma,
            "You watch the model's own five parameters. Criterion 2 has gamma among its five, and "
            "not rho.",
        ),
        Mistake(
            "new size",
            until(lambda old, new, tol: still(new, old, tol).all()),
            "You measure each change against the parameter's new size. The rule uses the old one.",
        ),
        Mistake(
            "average change",
            until(lambda old, new, tol: np.mean(abs(new / old - 1)) < tol),
            "You average the five relative changes, so quick parameters can hide a slow one. Each "
            "must be small.",
        ),
        Mistake(
            "changes added",
            until(lambda old, new, tol: np.sum(abs(new / old - 1)) < tol),
            "You add the five relative changes, which is stricter than the rule. Each is compared "
            "with tol on its own.",
        ),
        Mistake(
            "one length",
            until(lambda old, new, tol: norm(new - old) < tol * norm(old)),
            "You compare the whole change with the size of all five together, so a large "
            "parameter can hide a small one. Each is measured against its own size.",
        ),
        Mistake(
            "length of the change",
            until(lambda old, new, tol: norm(new - old) < tol),
            "You compare the length of the whole change with tol. Each parameter is measured "
            "against its own size.",
        ),
        Mistake(
            "largest size for all",
            until(lambda old, new, tol: max(abs(new - old)) < tol * max(abs(old))),
            "You measure every change against the largest parameter. Each has a size of its own.",
        ),
        Mistake(
            "falls not counted",
            until(lambda old, new, tol: np.all(new - old < tol * abs(old))),
            "In yours a parameter that falls counts as still, however fast it falls. It is the "
            "size of a change that matters.",
        ),
        Mistake(
            "signed ratio",
            until(lambda old, new, tol: np.all((new - old) / old < tol)),
            "In yours a parameter that shrinks counts as still, however fast it shrinks. It is "
            "the size of a change that matters.",
        ),
        Mistake(
            "negative size",
            until(lambda old, new, tol: np.all(abs(new - old) / old < tol)),
            "You divide by the old value with its sign, so a negative parameter always counts as "
            "still. Use its size.",
        ),
        Mistake(
            "size of at least one",
            until(lambda old, new, tol: np.all(abs(new - old) < tol * np.maximum(abs(old), 1))),
            "You measure a small parameter against 1, not against its own size. To avoid dividing "
            "by zero, multiply instead.",
        ),
        Mistake(
            "one added to the size",
            until(lambda old, new, tol: np.all(abs(new - old) < tol * (1 + abs(old)))),
            "You add 1 to each size, which loosens the rule. To avoid dividing by zero, multiply "
            "instead.",
        ),
    ],
)

EXERCISES["study-error"] = NumberExercise(
    moral="For one more digit of precision, a study needs a hundred times as many series.",
    hints=["Variances of independent things add. Standard deviations do not."],
    value=0.18 / np.sqrt(100),
    mistakes=[
        Mistake("no root", 0.18 / 100, "It is the variance that falls in proportion to the count."),
        Mistake("variance for sd", 0.18**2 / 100, "That is the variance of the average."),
        Mistake("sum", 0.18 * np.sqrt(100), "That is the standard deviation of the sum."),
        Mistake(
            "single estimate",
            0.18,
            "That is the spread of one estimate. In an average, independent errors partly cancel.",
        ),
        Mistake(
            "sds added",
            0.18 * 100,
            "You add a hundred standard deviations. It is variances that add, and an average "
            "divides the sum.",
        ),
        Mistake(
            "sd taken as a variance",
            np.sqrt(0.18 / 100),
            "You take the root of 0.18 too. It is already a standard deviation.",
        ),
        Mistake(
            "variance over the root",
            0.18**2 / np.sqrt(100),
            "You divide the variance by the root of the count. That rule is for the standard "
            "deviation.",
        ),
        Mistake(
            "single variance",
            0.18**2,
            "That is the variance of one estimate. What is that of the average, and its root?",
        ),
        Mistake(
            "variance of the sum",
            100 * 0.18**2,
            "That is the variance of the sum. The average is a hundredth of the sum, and you need "
            "its standard deviation.",
        ),
        Mistake(
            "count squared",
            0.18 / 100**2,
            "You divide by the count squared. That factor belongs to the variance of the sum, "
            "which has a hundred terms.",
        ),
        Mistake(
            "halved", 0.18 / 2, "That is the spread of an average of four. There are a hundred."
        ),
        Mistake(
            "margin",
            2 * 0.018,
            "That is about two standard deviations of the average, the margin for a bias. The "
            "question asks for one.",
        ),
        Mistake(
            "95% margin",
            1.96 * 0.018,
            "That is the 95% margin of the average. The question asks for one standard deviation.",
        ),
    ],
)


def within(reach: float) -> float:
    """The chance that a standard Gaussian is no further than this from zero."""
    return 2 * stats.norm.cdf(reach) - 1


EXERCISES["too-sure"] = NumberExercise(
    moral="One interval in three would miss, and nothing in the program's output would show it.",
    hints=["In true standard errors, how far does the interval reach on each side?"],
    value=within(1.96 / 2),
    mistakes=[
        Mistake(
            "halved", 0.95 / 2, "Half the width holds more than half: the middle is likeliest."
        ),
        Mistake("one side", stats.norm.cdf(0.98), "An interval can miss on either side."),
        Mistake(
            "variance halved",
            within(1.96 / np.sqrt(2)),
            "You halve the variance. It is the standard error itself that is half what it should "
            "be.",
        ),
        Mistake(
            "as promised",
            0.95,
            "That is what the program promises. Its intervals are only half as wide as they "
            "should be.",
        ),
        Mistake(
            "misses doubled",
            1 - 2 * 0.05,
            "That is about twice the promised share of misses. A Gaussian's tails grow far faster "
            "than that as the interval narrows.",
        ),
        Mistake(
            "coverage squared",
            0.95**2,
            "You square the coverage. It comes from the area under the bell, over the shorter "
            "interval.",
        ),
        Mistake(
            "wider intervals",
            within(2 * 1.96),
            "That is the coverage of intervals twice as wide. Standard errors that are too small "
            "make them narrower.",
        ),
        Mistake(
            "misses halved",
            1 - 0.05 / 2,
            "That is more than the promised 95%. Narrower intervals miss more often.",
        ),
        Mistake(
            "misses",
            1 - within(0.98),
            "That is the share of intervals that miss. Coverage is the share that hit.",
        ),
        Mistake(
            "misses on one side",
            stats.norm.sf(0.98),
            "That is the share that miss on one side. Coverage is the share that miss on neither.",
        ),
        Mistake(
            "half the interval",
            within(0.98) / 2,
            "That is the chance between the centre and one end. The interval reaches both ways.",
        ),
        Mistake(
            "one side, halved",
            stats.norm.cdf(1.96) / 2,
            "You halve a chance. It is the interval's reach that is halved, and it can miss on "
            "either side.",
        ),
        Mistake(
            "half a standard error",
            within(0.5),
            "Your interval reaches half a true standard error each way. It is 1.96 of the "
            "program's own.",
        ),
        Mistake(
            "halved twice",
            within(1.96 / 4),
            "You halve the reach twice. 1.96 is already the distance to one end.",
        ),
        Mistake(
            "density",
            stats.norm.pdf(0.98),
            "That is the height of the bell at the interval's end. A chance is an area under it.",
        ),
        Mistake(
            "per cent",
            100 * within(0.98),
            "That is right as a percentage. Give it as a share from 0 to 1.",
        ),
    ],
)

EXERCISES["impossible-shapes"] = FormulaExercise(
    moral="It is 4/3 + 1/(3b²), which falls towards 5/3 as |b| approaches 1.",
    hints=["Square the whole of $S$, the 3 included.", "$\\delta\\gamma$ cancels."],
    symbols=["b"],
    signed=["b"],
    reference=lambda at: 3 * (1 + 4 * at.b**2) / (3 * at.b) ** 2,
    mistakes=[
        Mistake(
            "three not squared",
            lambda at: 3 * (1 + 4 * at.b**2) / (3 * at.b**2),
            "The 3 in S is squared too.",
        ),
        Mistake(
            "b not squared",
            lambda at: 3 * (1 + 4 * at.b**2) / (9 * at.b),
            "Yours changes sign with b. The whole of S is squared.",
        ),
        Mistake(
            "skewness not squared",
            lambda at: 3 * (1 + 4 * at.b**2) / (3 * at.b),
            "You divide by S, not by its square. Then delta * gamma would not cancel.",
        ),
        Mistake(
            "upside down",
            lambda at: (3 * at.b) ** 2 / (3 * (1 + 4 * at.b**2)),
            "That is the squared skewness over the kurtosis.",
        ),
        Mistake("the limit", lambda at: 5 / 3, "That is the limit. Give the ratio for any b."),
        Mistake(
            "limit for large b",
            lambda at: 4 / 3,
            "That is the limit for a huge b, which no NIG has. Keep both terms of the kurtosis, "
            "and give the ratio for any b.",
        ),
        Mistake(
            "symmetric kurtosis",
            lambda at: 3 / (3 * at.b) ** 2,
            "You use the kurtosis of a symmetric NIG. Skewness adds to it.",
        ),
        Mistake(
            "kurtosis only",
            lambda at: 3 * (1 + 4 * at.b**2),
            "That is the top of the ratio. The squared skewness has more in it than delta * gamma.",
        ),
        Mistake(
            "not excess",
            lambda at: (3 * (1 + 4 * at.b**2) + 3) / (3 * at.b) ** 2,
            "You add 3 to the kurtosis. Here it is the excess, and with the 3 added delta * gamma "
            "would not cancel.",
        ),
        Mistake(
            "b upside down",
            lambda at: (at.b**2 + 4) / 3,
            "You use alpha over beta for b. As b goes to zero the skewness vanishes, so the ratio "
            "should grow.",
        ),
    ],
)

EXERCISES["what-to-report"] = ChoiceExercise(
    moral="At this length, how often the method fails is the main finding.",
    hints=["Are the series that fail a random half? Look at where the crosses lie."],
    correct="c",
    mistakes=[
        Mistake(
            "silent drop",
            "a",
            "You would keep only samples with heavy tails, and hide that half of all users get no "
            "answer.",
        ),
        Mistake("more steps", "b", "There is no maximum for them to converge to."),
        Mistake(
            "average in",
            "d",
            "Their alpha is heading for infinity. The average would show only where the program "
            "chose to stop.",
        ),
    ],
)
