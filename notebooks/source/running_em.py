"""The checks of the lesson "Running EM"."""

from functools import partial

import numpy as np

from nigar_teach.core.arguments import Array
from nigar_teach.core.em import e_step, m_step
from nigar_teach.core.fitting import fit
from nigar_teach.core.model import NIGAR
from nigar_teach.core.posterior import posterior_moments
from nigar_teach.exercises import (
    ChoiceExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
)

from .samples import MODEL, MODELS_AND_SERIES, SMALL_MODEL, SMALL_Y, Y
from .steps import slips


def _loop_with(slip: str, model: NIGAR, y: Array, tol: float) -> NIGAR:
    while True:
        new = m_step(y, *e_step(model, y))
        change = new.loglik(y) - model.loglik(y)
        size = 1 if slip == "absolute change" else abs(model.loglik(y))
        if change / size < (1e-5 if slip == "tol ignored" else tol) or slip == "one step":
            return model if slip == "previous model" else new
        model = new


def _round(model: NIGAR, y: Array) -> NIGAR:
    return m_step(y, *e_step(model, y))


def _colleagues_round(model: NIGAR, y: Array) -> NIGAR:
    noise = model.noise
    return m_step(y, *posterior_moments(noise, model.residuals(y) - noise.mean() + noise.mu))


def _factors(complete: Array, observed: Array) -> Array:
    return 1 - np.linalg.eigvals(np.linalg.solve(complete, observed)).real


def _leap(theta0: Array, theta1: Array, theta2: Array) -> Array:
    d, b = theta1 - theta0, theta2 - 2 * theta1 + theta0
    a = np.sqrt(d @ d / (b @ b))
    return (1 - a) ** 2 * theta0 + 2 * a * (1 - a) * theta1 + a**2 * theta2


EXERCISES = {
    "em-bug": FunctionExercise(
        title="Find the bug",
        moral="A test with a zero in it can hide a bug. Try values for which nothing is special.",
        hints=[
            "In `cold`, $\\beta = 0$. Which two different things are equal when $\\beta = 0$?",
            "Compare each of their lines with the definitions of $r$, $q$ and $z$ in lesson "
            "@lesson:e_step.",
        ],
        reference=_round,
        cases=MODELS_AND_SERIES,
        forbidden=[e_step],
        mistakes=[
            Mistake(
                "bug still there",
                _colleagues_round,
                "That still does what the colleague's does. It is right when beta is 0, and "
                "only then.",
            ),
        ],
    ),
    "em-loop": FunctionExercise(
        title="The loop",
        moral="Your three functions are the whole of the paper's method.",
        hints=[
            "Before each round, remember the log-likelihood. After it, compute the new one.",
            "One round is `s, w = my_e_step(model, y)` and then `model = my_m_step(y, s, w)`.",
            "Stop when `abs((new - old) / old) < tol`. Otherwise `new` becomes `old`.",
        ],
        reference=partial(_loop_with, ""),
        cases=[
            {"model": SMALL_MODEL, "y": Y, "tol": 1e-3},
            {"model": MODEL, "y": 0.3 * Y + 2, "tol": 3e-3},
        ],
        forbidden=[fit],
        mistakes=slips(
            {
                "one step": "Your loop ends after one round. A log-likelihood can be negative: "
                "is the absolute value there? And is the E-step inside the loop?",
                "absolute change": "You compare the change itself with tol. Criterion 1 uses the "
                "change relative to the log-likelihood.",
                "tol ignored": "You run more rounds than tol asks for. Is 1e-5 written into the "
                "loop?",
                "previous model": "You stop at the right time, but return the model from before "
                "the last step.",
            },
            _loop_with,
        ),
    ),
    "missing-information": FormulaExercise(
        title="How much does one shock hide?",
        moral="A shock at mu hides nothing: whatever its variance was, it pulls in no direction.",
        hints=[
            "$\\mu$ enters (@eq:log-joint) through $r$, in $\\beta r$ and in $q^2 = \\delta^2 + "
            "r^2$.",
            "$U$ is a constant plus $r$ times $1/G$. A variance is the mean square less the "
            "squared mean.",
        ],
        symbols=["r", "w", "w2"],
        signed=["r"],
        reference=lambda v: v.r**2 * (v.w2 - v.w**2),
        mistakes=[
            Mistake(
                "mean square",
                lambda v: v.r**2 * v.w2,
                "If G were known, nothing would be missing. Yours would still be positive.",
            ),
            Mistake(
                "r not squared",
                lambda v: v.r * (v.w2 - v.w**2),
                "Yours is negative for a negative r. A constant comes out of a variance squared.",
            ),
        ],
    ),
    "predict-rate": FunctionExercise(
        title="Predict the rate",
        moral="EM is as slow as the direction in which the largest share is missing.",
        hints=[
            "The matrix is the inverse of `complete`, times the missing information.",
            "After many steps, which of the five directions is still left in the error?",
        ],
        reference=lambda complete, observed: _factors(complete, observed).max(),
        cases=[
            {"complete": np.array([[4, 1.5], [1.5, 3]]), "observed": np.array([[2.0, 1], [1, 1]])},
            {
                "complete": np.array([[9, 2, 0.7], [2, 5, -1], [0.7, -1, 4]]),
                "observed": np.array([[1.0, 0.5, 0], [0.5, 3, -1], [0, -1, 3]]),
            },
        ],
        mistakes=[
            Mistake(
                "fastest direction",
                lambda *case: _factors(*case).min(),
                "That direction dies out first. Which one is left in the long run?",
            ),
            Mistake(
                "observed fraction",
                lambda *case: (1 - _factors(*case)).max(),
                "That is a fraction of the information that is observed, not missing.",
            ),
            Mistake(
                "entry by entry",
                lambda complete, observed: np.linalg.eigvals(1 - observed / complete).real.max(),
                "`/` divides entry by entry, which is not the same as a matrix's inverse.",
            ),
        ],
    ),
    "price-of-a-digit": NumberExercise(
        title="The price of a digit",
        moral="And every further digit costs as many steps again.",
        hints=["After $k$ steps the error is multiplied by $\\lambda^k$.", "Take logarithms."],
        value=np.log(0.1) / np.log(0.986),
        rtol=0.03,
        mistakes=[
            Mistake(
                "linear",
                0.9 / 0.014,
                "Each step removes 1.4% of what is left, not 1.4% of the first error.",
            ),
            Mistake("factor e", 1 / 0.014, "That many steps divide the error by e, not by ten."),
            Mistake(
                "wrong fraction",
                np.log(0.1) / np.log(0.014),
                "0.986 is the share of the error that remains, not the share removed.",
            ),
        ],
    ),
    "jump-to-limit": FormulaExercise(
        title="Jump to the limit",
        moral="This is Aitken's extrapolation. Two steps are enough to estimate both d and lambda.",
        hints=[
            "Add up all the steps.",
            "Use (@eq:geometric-sum), and let the number of terms grow for ever.",
        ],
        symbols=["theta0", "d", "lam"],
        signed=["theta0"],
        reference=lambda v: v.theta0 + v.d / (1 - v.lam),
        mistakes=[
            Mistake(
                "first step missing",
                lambda v: v.theta0 + v.d * v.lam / (1 - v.lam),
                "The first step is missing. With lam = 0 you should still move by d.",
            ),
            Mistake(
                "no start",
                lambda v: v.d / (1 - v.lam),
                "That is the distance travelled. From where?",
            ),
            Mistake(
                "sign",
                lambda v: v.theta0 - v.d / (1 - v.lam),
                "You end up behind the start. Check the sign of the denominator.",
            ),
        ],
    ),
    "squarem-leap": FunctionExercise(
        title="One leap",
        moral="With one parameter, a is 1 / (1 − λ), and the leap is your geometric series.",
        hints=[
            "Compute the arrays `d` and `b` first. `a` is one number, the ratio of their lengths."
        ],
        reference=_leap,
        cases=[
            {
                "theta0": np.array([0.0, 1]),
                "theta1": np.array([3.0, 5]),
                "theta2": np.array([5.0, 8]),
            },
            {"theta0": SMALL_Y, "theta1": Y[:5], "theta2": Y[5:10]},
        ],
        mistakes=[
            Mistake(
                "second step for its change",
                lambda first, second, third: _leap(first, second, third + second - first),
                "Your b is the second step. It should be the second step less the first.",
            ),
        ],
    ),
    "shortcut": ChoiceExercise(
        title="A tempting shortcut",
        moral="Q acts as if the variances had been observed, so it is far too sure of itself.",
        hints=[
            "By (@eq:rate), $I_o = (1-\\lambda)\\,I_c$.",
            "A standard error is one over the square root of the information.",
        ],
        correct="c",
        mistakes=[
            Mistake("touching", "a", "Touching makes the slopes equal, but not the curvatures."),
            Mistake("wrong fraction", "b", "99% of the information is missing, not 1%."),
            Mistake("direction", "d", "The size is right. But does more information widen them?"),
        ],
    ),
}
