"""The checks of the lesson "The NIGAR(1) process"."""

import numpy as np
from scipy import stats

from nigar_teach.core.arguments import Array
from nigar_teach.core.model import NIGAR
from nigar_teach.exercises import (
    ChoiceExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
)

from .samples import MODELS_AND_SERIES


def _scipy_unconverted(model: NIGAR, y: Array) -> float:
    return stats.norminvgauss.logpdf(model.residuals(y), *model.params.iloc[1:]).sum()


EXERCISES = {
    "unroll": FormulaExercise(
        title="Unroll it",
        moral="A shock never leaves the series. It only fades, by the factor rho each day.",
        hints=[
            "$Y_1 = \\rho\\,\\varepsilon_0 + \\varepsilon_1$. Put that into the rule for $Y_2$.",
            "How many times has each shock been multiplied by $\\rho$?",
        ],
        symbols=["rho", "e0", "e1", "e2", "e3"],
        reference=lambda v: float(np.polyval([v.e0, v.e1, v.e2, v.e3], v.rho)),
        mistakes=[
            Mistake(
                "powers reversed",
                lambda v: np.polyval([v.e3, v.e2, v.e1, v.e0], v.rho),
                "In yours the newest shock has faded most. Which has had longest to fade?",
            ),
            Mistake(
                "starts at zero",
                lambda v: np.polyval([v.e1, v.e2, v.e3], v.rho),
                "The first shock is missing. Look at the first half of (@eq:process).",
            ),
        ],
    ),
    "process-variance": FormulaExercise(
        title="The variance at time t",
        moral="At t = 0 it gives v, as it must, since the first value is a single shock.",
        hints=[
            "What is the variance of the one term $\\rho^j\\varepsilon_{t-j}$?",
            "Use (@eq:geometric-sum) with $a = \\rho^2$.",
        ],
        symbols=["rho", "v"],
        signed=["rho"],
        whole=["t"],
        reference=lambda v: v.v * sum(v.rho ** (2 * j) for j in range(v.t + 1)),
        mistakes=[
            Mistake(
                "off by one",
                lambda v: v.v * (1 - v.rho ** (2 * v.t)) / (1 - v.rho**2),
                "One term is missing. Try t = 0: the first value already has a variance.",
            ),
            Mistake(
                "rho not squared",
                lambda v: v.v * (1 - v.rho ** (v.t + 1)) / (1 - v.rho),
                "That is the sum for the mean. A constant comes out of a variance squared.",
            ),
            Mistake(
                "stationary",
                lambda v: v.v / (1 - v.rho**2),
                "That is the limit after infinitely many shocks. By time t there are fewer.",
            ),
            Mistake(
                "the paper's misprint",
                lambda v: v.v * (1 - v.rho ** (2 * v.t - 2)) / (1 - v.rho**2),
                "That is the formula as misprinted in the paper. Try it at t = 1.",
            ),
        ],
    ),
    "before-it-settles": NumberExercise(
        title="Before it settles",
        moral="The variance is still growing, so the correlation is well short of rho.",
        hints=[
            "Call the shocks' variance $v$. What are the variances of $Y_0$ and $Y_1$?",
            "(@eq:autocovariance) gives the covariance. Divide it by both standard deviations, and "
            "$v$ cancels.",
        ],
        value=0.9 / np.sqrt(1.81),
        mistakes=[
            Mistake("settled", 0.9, "That needs the two variances to be equal. Are they, so soon?"),
            Mistake("variance for sd", 0.9 / 1.81, "Divide by standard deviations, not variances."),
        ],
    ),
    "twins": ChoiceExercise(
        title="Telling the twins apart",
        moral="Means, variances and correlations see only the first two moments of the shocks.",
        hints=[
            "Which of the formulas (@eq:process-mean) to (@eq:autocovariance) uses more than the "
            "shocks' mean and variance?"
        ],
        correct="b",
        mistakes=[
            Mistake(
                "ACF",
                "a",
                "By (@eq:autocovariance) the ACF depends on rho alone, which the twins share.",
            ),
            Mistake(
                "variance",
                "c",
                "The twins' shocks have equal variance. Now look at (@eq:stationary-moments).",
            ),
            Mistake("slope", "d", "That slope estimates rho, which is the same for both."),
        ],
    ),
    "loglik": FunctionExercise(
        title="The log-likelihood",
        moral="Adding logarithms also avoids a product so small that it would round to zero.",
        hints=[
            "Compute the residuals, as in Exercise @ex:residuals.",
            "Add up their log-densities.",
        ],
        reference=NIGAR.loglik,
        cases=MODELS_AND_SERIES,
        forbidden=[NIGAR.loglik],
        mistakes=[
            Mistake(
                "values for residuals",
                lambda model, y: model.noise.logpdf(y).sum(),
                "You evaluate the density at the values. It is the shocks that are NIG.",
            ),
            Mistake(
                "first value counted",
                lambda model, y: model.loglik(y) + model.noise.logpdf(y[0]),
                "You have a term for the first value. We take that value as given.",
            ),
            Mistake(
                "lags swapped",
                lambda model, y: model.loglik(y[::-1]),
                "Your residuals predict yesterday from today.",
            ),
            Mistake(
                "mean for sum",
                lambda model, y: model.loglik(y) / (len(y) - 1),
                "That is the average log-density. The log-likelihood is the total.",
            ),
            Mistake(
                "mu twice",
                lambda model, y: model.noise.logpdf(model.residuals(y) - model.noise.mu).sum(),
                "mu is subtracted twice: logpdf already does it.",
            ),
            Mistake(
                "SciPy's a and b",
                _scipy_unconverted,
                "SciPy's a and b are not alpha and beta. Use model.noise.logpdf.",
            ),
        ],
    ),
}
