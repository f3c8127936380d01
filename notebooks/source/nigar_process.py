"""The checks of the lesson "The NIGAR(1) process"."""

import numpy as np
from scipy import stats

import nigar_teach as nt
from nigar_teach.exercises import (
    ChoiceExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
)

from .samples import MODELS_AND_SERIES

EXERCISES = {}


def faded(rho: float, *shocks: float) -> float:
    """The sum of the shocks, newest first, each with one more factor of rho."""
    return sum(rho**age * shock for age, shock in enumerate(shocks))


EXERCISES["unroll"] = FormulaExercise(
    moral="A shock never leaves the series. It only fades, by the factor rho each day.",
    hints=[
        "$Y_1 = \\rho\\,\\varepsilon_0 + \\varepsilon_1$. Put that into the rule for $Y_2$.",
        "How many times has each shock been multiplied by $\\rho$?",
    ],
    symbols=["rho", "e0", "e1", "e2", "e3"],
    reference=lambda at: faded(at.rho, at.e3, at.e2, at.e1, at.e0),
    mistakes=[
        Mistake(
            "powers reversed",
            lambda at: faded(at.rho, at.e0, at.e1, at.e2, at.e3),
            "In yours the newest shock has faded most. Which has had longest to fade?",
        ),
        Mistake(
            "starts at zero",
            lambda at: faded(at.rho, at.e3, at.e2, at.e1),
            "The first shock is missing. Look at the first half of (@eq:process).",
        ),
        Mistake(
            "no fading",
            lambda at: at.e3 + at.e2 + at.e1 + at.e0,
            "That is a random walk, in which no shock fades. It is right only when rho is 1.",
        ),
        Mistake(
            "fades once",
            lambda at: at.e3 + at.rho * (at.e2 + at.e1 + at.e0),
            "Each of your old shocks has faded just once. It is multiplied by rho again on every "
            "day that passes.",
        ),
        Mistake(
            "all fade once",
            lambda at: at.rho * (at.e3 + at.e2 + at.e1 + at.e0),
            "Every shock has the same weight in yours. The newest has not faded at all, and the "
            "oldest has faded most.",
        ),
        Mistake(
            "all fade alike",
            lambda at: at.rho**3 * (at.e3 + at.e2 + at.e1 + at.e0),
            "Every shock has faded for three days in yours. Only one of them is that old.",
        ),
        Mistake(
            "only the start fades",
            lambda at: at.e3 + at.e2 + at.e1 + at.rho**3 * at.e0,
            "Only your first shock fades. Each later one becomes part of the value, and fades "
            "with it.",
        ),
        Mistake(
            "previous shock",
            lambda at: faded(at.rho, at.e3, at.e2),
            "You carry over yesterday's shock. It is yesterday's whole value that carries over, "
            "with all the older shocks in it.",
        ),
        Mistake(
            "middle shocks missing",
            lambda at: at.e3 + at.rho**3 * at.e0,
            "The shocks of days 1 and 2 are missing. Each use of the rule brings in a shock.",
        ),
        Mistake(
            "start only",
            lambda at: at.rho**3 * at.e0,
            "That is what remains of the start. A new shock arrives on each later day.",
        ),
        Mistake(
            "newest shock faded",
            lambda at: at.rho * faded(at.rho, at.e3, at.e2, at.e1, at.e0),
            "Each shock has faded for one day too many. Today's arrives at full strength.",
        ),
        Mistake(
            "newest shock missing",
            lambda at: faded(at.rho, 0, at.e2, at.e1, at.e0),
            "That is only what carries over from day 2. Day 3 has a shock of its own.",
        ),
        Mistake(
            "one day short",
            lambda at: faded(at.rho, at.e2, at.e1, at.e0),
            "That is the value on day 2. Apply the rule once more.",
        ),
        Mistake(
            "fading adds up",
            lambda at: at.e3 + at.rho * (at.e2 + 2 * at.e1 + 3 * at.e0),
            "You multiply rho by a shock's age. Multiplying by rho again and again makes a power.",
        ),
    ],
)


def geometric(a: float, terms: int) -> float:
    """1 + a + a² + ..., with this many terms."""
    return (1 - a**terms) / (1 - a)


EXERCISES["process-variance"] = FormulaExercise(
    moral="At t = 0 it gives v, as it must, since the first value is a single shock.",
    hints=[
        "What is the variance of the one term $\\rho^j\\varepsilon_{t-j}$?",
        "Use (@eq:geometric-sum) with $a = \\rho^2$.",
    ],
    symbols=["rho", "v"],
    signed=["rho"],
    whole=["t"],
    reference=lambda at: at.v * geometric(at.rho**2, at.t + 1),
    mistakes=[
        Mistake(
            "off by one",
            lambda at: at.v * geometric(at.rho**2, at.t),
            "One term is missing. Try t = 0: the first value already has a variance.",
        ),
        Mistake(
            "one too many",
            lambda at: at.v * geometric(at.rho**2, at.t + 2),
            "You have one term too many. At t = 0 there has been just one shock.",
        ),
        Mistake(
            "the paper's misprint",
            lambda at: at.v * geometric(at.rho**2, at.t - 1),
            "That is the formula as misprinted in the paper. Try it at t = 1.",
        ),
        Mistake(
            "rho not squared",
            lambda at: at.v * geometric(at.rho, at.t + 1),
            "That is the sum for the mean. A constant comes out of a variance squared.",
        ),
        Mistake(
            "rho not squared, one short",
            lambda at: at.v * geometric(at.rho, at.t),
            "A constant comes out of a variance squared, and yours are not. One term is missing "
            "too: try t = 0.",
        ),
        Mistake(
            "sum squared",
            lambda at: at.v * geometric(at.rho, at.t + 1) ** 2,
            "You add the weights and then square, as if all the shocks were the same one. "
            "Independent shocks add their variances.",
        ),
        Mistake(
            "squared below only",
            lambda at: at.v * (1 - at.rho ** (at.t + 1)) / (1 - at.rho**2),
            "Your ratio is rho squared below the line, but rho above it. (@eq:geometric-sum) has "
            "the same ratio in both places.",
        ),
        Mistake(
            "squared below only, one short",
            lambda at: at.v * (1 - at.rho**at.t) / (1 - at.rho**2),
            "Your ratio is rho squared below the line, but rho above it. One term is missing too: "
            "try t = 0.",
        ),
        Mistake(
            "fades once",
            lambda at: at.v + at.v * at.rho**2 * at.t,
            "Each of your old shocks has faded just once. It is multiplied by rho again on every "
            "day that passes.",
        ),
        Mistake(
            "squared above only",
            lambda at: at.v * (1 - at.rho ** (2 * at.t + 2)) / (1 - at.rho),
            "Your ratio is rho squared above the line, but rho below it. (@eq:geometric-sum) has "
            "the same ratio in both places.",
        ),
        Mistake(
            "odd power",
            lambda at: at.v * (1 - at.rho ** (2 * at.t + 1)) / (1 - at.rho**2),
            "You double t and then add one. In (@eq:geometric-sum), the whole ratio is raised to "
            "the number of terms. Try t = 0.",
        ),
        Mistake(
            "stationary",
            lambda at: at.v / (1 - at.rho**2),
            "That is the limit after infinitely many shocks. By time t there are fewer.",
        ),
        Mistake(
            "limit of the mean",
            lambda at: at.v / (1 - at.rho),
            "That adds infinitely many shocks, with the weights of the mean. By time t there are "
            "fewer, and a variance squares the weights.",
        ),
        Mistake(
            "random walk",
            lambda at: at.v * (at.t + 1),
            "You count every shock at full strength, which is right only when rho is 1.",
        ),
        Mistake(
            "random walk, one short",
            lambda at: at.v * at.t,
            "That is a random walk from zero. Here old shocks fade, and the first value is a "
            "shock too.",
        ),
        Mistake(
            "one shock",
            lambda at: at.v,
            "That is the variance of today's shock alone. The value holds what is left of all the "
            "earlier ones too.",
        ),
        Mistake(
            "two shocks",
            lambda at: at.v * (1 + at.rho**2),
            "You give yesterday's value the variance of a single shock. That is true only on day "
            "1.",
        ),
        Mistake(
            "oldest shock only",
            lambda at: at.v * at.rho ** (2 * at.t),
            "That is the term of the oldest shock. Add up the terms of all of them.",
        ),
        Mistake(
            "same weight for all",
            lambda at: at.v * at.rho**2 * (at.t + 1),
            "You give every shock the same weight. Each has faded for a different number of days.",
        ),
        Mistake(
            "oldest weight for all",
            lambda at: at.v * at.rho ** (2 * at.t) * (at.t + 1),
            "You give every shock the weight of the oldest. Each has faded for a different number "
            "of days.",
        ),
        Mistake(
            "newest shock missing",
            lambda at: at.v * at.rho**2 * geometric(at.rho**2, at.t),
            "Your sum leaves out today's shock, whose weight is 1. Try t = 0.",
        ),
        Mistake(
            "sd for variance",
            lambda at: at.v**2 * geometric(at.rho**2, at.t + 1),
            "You square v. It is already a variance.",
        ),
    ],
)

EXERCISES["before-it-settles"] = NumberExercise(
    moral="The variance is still growing, so the correlation is well short of rho.",
    hints=[
        "Call the shocks' variance $v$. What are the variances of $Y_0$ and $Y_1$?",
        "(@eq:autocovariance) gives the covariance. Divide it by both standard deviations, and "
        "$v$ cancels.",
    ],
    value=0.9 / np.sqrt(1 + 0.9**2),
    mistakes=[
        Mistake("settled", 0.9, "That needs the two variances to be equal. Are they, so soon?"),
        Mistake(
            "variance for sd", 0.9 / (1 + 0.9**2), "Divide by standard deviations, not variances."
        ),
        Mistake(
            "independent",
            0,
            "The shocks are independent, but the values are not: the second contains a part of "
            "the first.",
        ),
        Mistake(
            "no new shock",
            1,
            "That would need the second value to follow from the first. It has a new shock in it "
            "too.",
        ),
        Mistake(
            "rho squared",
            0.9**2,
            "That is rho squared, the correlation at two days' distance in a settled series. "
            "These are neighbours, with unequal variances.",
        ),
        Mistake(
            "no fading",
            0.9 / np.sqrt(2),
            "Your second value has the variance of two whole shocks. The first has faded by then.",
        ),
        Mistake(
            "rho not squared",
            0.9 / np.sqrt(1 + 0.9),
            "In your variance of the second value, rho is not squared. A constant comes out of a "
            "variance squared.",
        ),
        Mistake(
            "correlation squared",
            0.9**2 / (1 + 0.9**2),
            "That is the share of the second value's variance that the first explains, which is "
            "the correlation squared.",
        ),
        Mistake(
            "sds added",
            0.9 / (1 + 0.9),
            "You add the standard deviations of the second value's two parts, or leave rho "
            "unsquared. Independent parts add their variances.",
        ),
        Mistake(
            "covariance squared",
            0.9**2 / np.sqrt(1 + 0.9**2),
            "You square rho in the covariance. Only one of the two values contains it.",
        ),
        Mistake(
            "no rho in the covariance",
            1 / np.sqrt(1 + 0.9**2),
            "Your covariance is the whole variance of the first shock. Only a part of that shock "
            "reaches the second value.",
        ),
        Mistake(
            "one settled variance",
            0.9 * np.sqrt(1 - 0.9**2),
            "You give one of the two values the variance of a settled series. So far there have "
            "been only two shocks.",
        ),
        Mistake(
            "two settled variances",
            0.9 * (1 - 0.9**2),
            "You divide by the variance of a settled series. So far there have been only two "
            "shocks.",
        ),
        Mistake(
            "later variance",
            0.9 * np.sqrt(1 + 0.9**2),
            "No correlation exceeds 1. The covariance comes from the variance of the earlier "
            "value, not of the later.",
        ),
    ],
)

EXERCISES["twins"] = ChoiceExercise(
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
)


def total(model: nt.NIGAR, values: np.ndarray) -> float:
    """The sum of the noise's log-density at these values."""
    return np.sum(model.noise.logpdf(values))


def gaussian_total(eps: np.ndarray, mean: float, sd: float) -> float:
    return np.sum(stats.norm.logpdf(eps, mean, sd))


EXERCISES["loglik"] = FunctionExercise(
    moral="Adding logarithms also avoids a product so small that it would round to zero.",
    hints=[
        "Compute the residuals: each value, less `model.rho` times the one before.",
        "Add up their log-densities.",
    ],
    reference=nt.NIGAR.loglik,
    cases=MODELS_AND_SERIES,
    forbidden=[nt.NIGAR.loglik],
    mistakes=[
        Mistake(
            "values for residuals",
            lambda model, y: total(model, y),
            "You evaluate the density at the values. It is the shocks that are NIG.",
        ),
        Mistake(
            "later values for residuals",
            lambda model, y: total(model, y[1:]),
            "You leave out the first value, but evaluate the density at the other values. It is "
            "the shocks that are NIG.",
        ),
        Mistake(
            "changes for residuals",
            lambda model, y: total(model, np.diff(y)),
            "You use the daily changes. They are the shocks only when rho is 1.",
        ),
        Mistake(
            "predictions for residuals",
            lambda model, y: total(model, model.rho * y[:-1]),
            "You evaluate the density at the predictions. The shocks are what the predictions "
            "miss.",
        ),
        Mistake(
            "rho on the log-densities",
            lambda model, y: total(model, y[1:]) - model.rho * total(model, y[:-1]),
            "You apply the model's rule to the log-densities. Apply it to the values, to get the "
            "shocks, and evaluate the density at those.",
        ),
        Mistake(
            "first value counted",
            lambda model, y: model.loglik(y) + total(model, y[0]),
            "You have a term for the first value. We take that value as given.",
        ),
        Mistake(
            "wraps around",
            lambda model, y: total(model, y - model.rho * np.roll(y, 1)),
            "You give the first value a residual, with the last value as its yesterday. We take "
            "the first value as given.",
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
            "likelihood",
            lambda model, y: np.exp(model.loglik(y)),
            "That is the likelihood itself, which soon rounds to zero. Work with logarithms.",
        ),
        Mistake(
            "densities added",
            lambda model, y: np.sum(model.noise.pdf(model.residuals(y))),
            "You add the densities. Independent shocks multiply their densities, and it is the "
            "logarithms that add.",
        ),
        Mistake(
            "log of the sum",
            lambda model, y: np.log(np.sum(model.noise.pdf(model.residuals(y)))),
            "You add the densities and then take the logarithm. The likelihood is their product, "
            "and the log of a sum is not the sum of the logs.",
        ),
        Mistake(
            "log of the mean",
            lambda model, y: np.log(np.mean(model.noise.pdf(model.residuals(y)))),
            "You take the logarithm of the average density. The likelihood is the product of the "
            "densities.",
        ),
        Mistake(
            "logarithms multiplied",
            lambda model, y: np.prod(model.noise.logpdf(model.residuals(y))),
            "You multiply the log-densities. What does a logarithm do to a product?",
        ),
        Mistake(
            "density of the sum",
            lambda model, y: total(model, model.residuals(y).sum()),
            "You add the residuals and evaluate one density. Each shock has a density of its own.",
        ),
        Mistake(
            "density of the mean",
            lambda model, y: total(model, model.residuals(y).mean()),
            "You evaluate one density, at the average residual. Each shock has a density of its "
            "own.",
        ),
        Mistake(
            "cdf for density",
            lambda model, y: np.sum(model.noise.logcdf(model.residuals(y))),
            "You use the chance of a smaller shock. A likelihood uses the density at the shock.",
        ),
        Mistake(
            "mu twice",
            lambda model, y: total(model, model.residuals(y) - model.noise.mu),
            "mu is subtracted twice: logpdf already does it.",
        ),
        Mistake(
            "mean subtracted",
            lambda model, y: total(model, model.residuals(y) - model.noise.mean()),
            "You subtract the noise's mean from the residuals. The density is already centred "
            "where the shocks are.",
        ),
        Mistake(
            "residuals centred",
            lambda model, y: total(model, model.residuals(y) - model.residuals(y).mean()),
            "You subtract the residuals' average. These shocks need not have mean zero, and the "
            "density allows for that.",
        ),
        Mistake(
            "series centred",
            lambda model, y: model.loglik(y - y.mean()),
            "You subtract the series' average first. The model is for the values as they are.",
        ),
        Mistake(
            "standardised",
            lambda model, y: total(
                model, (model.residuals(y) - model.noise.mu) / model.noise.delta
            ),
            "You shift and scale the residuals. logpdf already uses mu and delta.",
        ),
        Mistake(
            "Gaussian",
            lambda model, y: gaussian_total(
                model.residuals(y), model.noise.mean(), model.noise.std()
            ),
            "You use a Gaussian with the noise's mean and variance. The likelihood needs the "
            "NIG's own shape.",
        ),
        Mistake(
            "Gaussian with mu and delta",
            lambda model, y: gaussian_total(model.residuals(y), model.noise.mu, model.noise.delta),
            "You use a Gaussian density, with mu and delta. These shocks are NIG.",
        ),
        Mistake(
            "fitted Gaussian",
            lambda model, y: gaussian_total(
                model.residuals(y), *stats.norm.fit(model.residuals(y))
            ),
            "You fit a Gaussian to the residuals. The likelihood is that of the noise that the "
            "model is given.",
        ),
        Mistake(
            "SciPy's a and b",
            lambda model, y: stats.norminvgauss.logpdf(
                model.residuals(y), *model.params.iloc[1:]
            ).sum(),
            "SciPy's a and b are not alpha and beta. Use model.noise.logpdf.",
        ),
    ],
)
