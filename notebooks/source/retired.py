"""Exercises that have left the lessons. Students' older notebooks still hold them.

Their worked solutions are in `retired.toml`. Never remove one, or use its number again.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import signal, special, stats
from scipy.stats import entropy

import nigar_teach as nt
from nigar_teach.exercises import ChoiceExercise, FunctionExercise, Mistake, NumberExercise

from . import forecasts_and_risk, nig_mixture
from .e_step import every_moment, mode
from .forecasts_and_risk import kupiec
from .gaussian_fails import autocorrelation, best_slope
from .samples import MODEL, SMALL_Y, Y
from .steps import moments

EXERCISES = {}

EXERCISES["2.2"] = replace(
    nig_mixture.EXERCISES["sampler-bug"],
    title="Draw NIG shocks",
    hints=[
        "The inverse Gaussian wants $\\gamma$, which you must compute from the arguments.",
        "Draw one array `g`, and use it in both places where (@eq:nig-mixture) has $G$.",
    ],
)

EXERCISES["10.2"] = replace(
    forecasts_and_risk.EXERCISES["risk-bug"],
    title="Tomorrow's value at risk",
    hints=["A level of 0.99 means $p = 0.01$.", "Find the floor, then the fall down to it."],
)

EXERCISES["5.2"] = replace(every_moment("k"), title="Every moment at once")

EXERCISES["1.4"] = FunctionExercise(
    title="Excess kurtosis",
    moral="Standardising makes it a measure of shape alone: the same in dollars and in cents.",
    hints=[
        "First subtract the mean and divide by the standard deviation.",
        "Then average the fourth powers, and take off the Gaussian's value.",
    ],
    reference=stats.kurtosis,
    cases=[{"eps": SMALL_Y}, {"eps": Y}],
    mistakes=[
        Mistake(
            "not excess",
            lambda eps: stats.kurtosis(eps) + 3,
            "That is the plain kurtosis. The excess is measured from the Gaussian's value.",
        ),
        Mistake(
            "variance for sd",
            lambda eps: stats.moment(eps, 4) / eps.var() ** 4 - 3,
            "You divided by the variance where the standard deviation belongs.",
        ),
        Mistake(
            "not centred",
            lambda eps: np.mean(eps**4) / eps.var() ** 2 - 3,
            "Residuals need not have mean zero. Subtract their mean first.",
        ),
        Mistake(
            "n - 1",
            lambda eps: stats.moment(eps, 4) / eps.var(ddof=1) ** 2 - 3,
            "Your standard deviation divides by n - 1. Here it divides by n.",
        ),
        Mistake(
            "not standardised",
            lambda eps: stats.moment(eps, 4) - 3,
            "Yours changes with the unit. Kurtosis measures shape alone, so standardise first.",
        ),
        Mistake(
            "variance not squared",
            lambda eps: stats.moment(eps, 4) / eps.var() - 3,
            "You divide by the variance only once. A fourth power needs more than that to lose "
            "its unit.",
        ),
        Mistake(
            "skewness",
            lambda eps: stats.skew(eps) - 3,
            "You average third powers, which measure lopsidedness. Both tails should count alike.",
        ),
    ],
)


def logpdf(
    eps: float,
    alpha: float,
    beta: float,
    mu: float,
    delta: float,
    bessel: Callable = lambda n, q: special.k1(n.alpha * q),
) -> float:
    noise, q = nt.NIG(alpha, beta, mu, delta), np.hypot(delta, eps - mu)
    return (
        np.log(alpha * delta / np.pi * bessel(noise, q) / q)
        + delta * noise.gamma
        + beta * (eps - mu)
    )


EXERCISES["2.4"] = FunctionExercise(
    title="The log-density",
    moral="Summed over the residuals, this is the function that we want to maximise.",
    hints=[
        "Compute `gamma`, `r` and `q` on three lines first.",
        "The logarithm of (@eq:nig-density) is a sum: $\\log(\\alpha\\delta/\\pi)$, the exponent, "
        "and the logarithm of the last fraction.",
    ],
    reference=lambda eps, *parameters: nt.NIG(*parameters).logpdf(eps),
    cases=[
        {"eps": 5.0, "alpha": 2.5, "beta": 1.5, "mu": 1.0, "delta": 3.0},
        {"eps": -2.2, "alpha": 0.7, "beta": -0.2, "mu": 0.4, "delta": 0.6},
    ],
    forbidden=[nt.NIG.logpdf, nt.NIG.to_scipy],
    mistakes=[
        Mistake(
            "no logarithm",
            lambda *case: np.exp(logpdf(*case)),
            "That is the density itself. Take its logarithm.",
        ),
        Mistake(
            "Bessel order",
            partial(logpdf, bessel=lambda n, q: special.k0(n.alpha * q)),
            "Check the Bessel function's order.",
        ),
        Mistake(
            "scaled Bessel",
            partial(logpdf, bessel=lambda n, q: special.k1e(n.alpha * q)),
            "k1e is K1 multiplied by exp(z), and you have not taken that factor back out.",
        ),
        Mistake(
            "gamma for alpha",
            partial(logpdf, bessel=lambda n, q: special.k1(n.gamma * q)),
            "gamma stands where alpha belongs, inside the Bessel function.",
        ),
        Mistake(
            "other Bessel function",
            partial(logpdf, bessel=lambda n, q: special.i1(n.alpha * q)),
            "You use the Bessel function I, which grows. The density needs K, which falls.",
        ),
        Mistake(
            "no mu",
            lambda eps, alpha, beta, mu, delta: logpdf(eps, alpha, beta, mu, delta) + beta * mu,
            "beta multiplies the distance from mu, not the shock itself.",
        ),
        Mistake(
            "SciPy's a and b",
            stats.norminvgauss.logpdf,
            "SciPy's a and b are not alpha and beta: it measures them in units of delta.",
        ),
    ],
)


def path(rho: float, eps: np.ndarray) -> np.ndarray:
    return signal.lfilter([1], [1, -rho], eps)


EXERCISES["3.1"] = FunctionExercise(
    title="From shocks to a series",
    moral="This undoes Exercise @ex:residuals: the residuals of your series are the shocks again.",
    hints=[
        "Each value needs the one before, so this time a loop is the natural tool.",
        "Start a list with `eps[0]`. For each later shock, append `rho * y[-1] + shock`.",
    ],
    reference=path,
    cases=[{"rho": 0.5, "eps": SMALL_Y}, {"rho": -0.9, "eps": Y}],
    forbidden=[nt.NIGAR.path],
    mistakes=[
        Mistake(
            "starts at zero",
            lambda rho, eps: path(rho, np.append(0, eps[1:])),
            "Your series starts at zero. Look at the first half of (@eq:process).",
        ),
        Mistake(
            "previous shock",
            lambda rho, eps: eps + rho * np.append(0, eps[:-1]),
            "You carry over yesterday's shock. It is yesterday's value that carries over.",
        ),
        Mistake(
            "lag off by one",
            lambda rho, eps: path(rho, np.append(eps[0], eps[:-1])),
            "The shocks are off by one: you add yesterday's shock to today's value.",
        ),
        Mistake(
            "random walk",
            lambda rho, eps: np.cumsum(eps),
            "You add up the shocks at full strength. That is right only when rho is 1.",
        ),
        Mistake(
            "shock scaled",
            lambda rho, eps: path(rho, np.append(eps[0], rho * eps[1:])),
            "You multiply the shock by rho too. Today's shock arrives at full strength.",
        ),
        Mistake(
            "fades from the start",
            lambda rho, eps: np.cumsum(rho ** np.arange(len(eps)) * eps),
            "In yours the newest shock has faded most. A shock fades with its age.",
        ),
    ],
)

EXERCISES["3.3"] = NumberExercise(
    title="How wide is the band?",
    moral="More than twice a single shock's, because the shocks pile up.",
    hints=[
        "Use the second half of (@eq:stationary-moments).",
        "That gives a variance. One step remains.",
    ],
    value=np.sqrt(1.25 / 0.19),
    mistakes=[
        Mistake("variance for sd", 1.25 / 0.19, "That is the variance."),
        Mistake("rho not squared", np.sqrt(12.5), "You used the denominator of the mean."),
        Mistake("sd for variance", 1.25 / np.sqrt(0.19), "1.25 is already a variance."),
        Mistake(
            "one shock",
            np.sqrt(1.25),
            "That is the spread of one shock. The series holds what is left of all the earlier "
            "ones too.",
        ),
    ],
)

EXERCISES["4.3"] = FunctionExercise(
    title="The divergence",
    moral="It is never negative. But it is not symmetric, so it is not quite a distance.",
    hints=["Replace the integral by `np.sum`.", "The weights and the top of the ratio are `old`."],
    reference=entropy,
    cases=[
        {"old": np.array([0.5, 0.5]), "new": np.array([0.9, 0.1])},
        {"old": np.array([0.1, 0.2, 0.7]), "new": np.array([0.5, 0.3, 0.2])},
    ],
    mistakes=[
        Mistake(
            "sign",
            lambda old, new: -entropy(old, new),
            "Yours is never positive: the ratio is upside down.",
        ),
        Mistake(
            "roles swapped",
            lambda old, new: entropy(new, old),
            "The roles are swapped. The average is taken under the old beliefs.",
        ),
        Mistake(
            "no weights",
            lambda old, new: np.log(old / new).sum(),
            "Each logarithm needs to be weighted by its probability.",
        ),
        Mistake(
            "cross-entropy",
            lambda old, new: -np.sum(old * np.log(new)),
            "Yours is not zero when the two are equal. The logarithm should compare them.",
        ),
        Mistake(
            "both directions",
            lambda old, new: entropy(old, new) + entropy(new, old),
            "You add the divergences in both directions. The average is under the old beliefs "
            "alone.",
        ),
    ],
)

EXERCISES["5.1"] = FunctionExercise(
    title="Compute s",
    moral="Neither beta nor gamma was needed. Given alpha, they drop out of the posterior.",
    hints=["Compute `q`, then `z = alpha * q`.", "Use the last form of (@eq:s-formula)."],
    reference=lambda eps, alpha, mu, delta: moments(eps - mu, alpha, delta)[0],
    cases=[
        {"eps": 5.0, "alpha": 2.0, "mu": 1.0, "delta": 3.0},
        {"eps": -0.3, "alpha": 0.6, "mu": 0.4, "delta": 0.5},
    ],
    forbidden=[nt.e_step],
    mistakes=[
        Mistake(
            "Bessel orders swapped",
            lambda eps, alpha, mu, delta: moments(
                eps - mu, alpha, delta, lambda z: special.k1(z) / special.k0(z)
            )[0],
            "The ratio of Bessel functions is upside down. Which order is on top?",
        ),
        Mistake(
            "no mu",
            lambda eps, alpha, mu, delta: moments(eps, alpha, delta)[0],
            "q is measured from zero. The residual's distance from mu is what counts.",
        ),
        Mistake(
            "q not rooted",
            lambda eps, alpha, mu, delta: moments(delta**2 + (eps - mu) ** 2, alpha, 0)[0],
            "Your q is a sum of squares. It still needs its square root.",
        ),
        Mistake(
            "prior for posterior",
            lambda eps, alpha, mu, delta: delta / alpha,
            "That is a prior's mean, the same for every shock. Use what the shock says about its "
            "own variance.",
        ),
        Mistake(
            "no Bessel functions",
            lambda eps, alpha, mu, delta: np.hypot(delta, eps - mu) / alpha,
            "You leave out the Bessel functions. Their ratio is near 1 only for a large shock.",
        ),
        Mistake(
            "mode",
            lambda eps, alpha, mu, delta: mode(np.hypot(delta, eps - mu), alpha),
            "That is the most probable variance. The posterior is skewed, so its mean is "
            "elsewhere.",
        ),
        Mistake(
            "w for s",
            lambda eps, alpha, mu, delta: moments(eps - mu, alpha, delta)[1],
            "That is w, the mean of 1/G.",
        ),
    ],
)

EXERCISES["5.4"] = ChoiceExercise(
    title="A typing error",
    moral="The pull levels off at alpha. A wild value keeps one vote, but cannot buy more.",
    hints=["Multiply the approximation for $w$ in (@eq:large-shock) by $r$."],
    correct="a",
    mistakes=[
        Mistake(
            "constant weight",
            "b",
            "It would under least squares, where the weight stays the same. Does w?",
        ),
        Mistake(
            "weight for pull",
            "c",
            "The weight does fall to almost nothing. But it multiplies a far larger residual.",
        ),
    ],
)

EXERCISES["8.1"] = FunctionExercise(
    title="Score an estimator",
    moral='Try it on the study: bias_and_rmse(study["alpha"], 5**0.5).',
    hints=[
        "Start from the errors: each estimate minus the true value.",
        "For the RMSE, read its name backwards: square, mean, root.",
    ],
    reference=lambda x, true: (x.mean() - true, np.hypot(x.std(), x.mean() - true)),
    cases=[{"estimates": SMALL_Y, "true_value": 3.0}, {"estimates": Y, "true_value": 2.5}],
    mistakes=[
        Mistake(
            "no root",
            lambda x, true: (x.mean() - true, np.mean((x - true) ** 2)),
            "Your second number is the mean squared error. It still needs its root.",
        ),
        Mistake(
            "sd for RMSE",
            lambda x, true: (x.mean() - true, x.std()),
            "Your second number is the spread around the average. The RMSE is measured from the "
            "truth, so it includes the bias.",
        ),
        Mistake(
            "sign",
            lambda x, true: (true - x.mean(), np.hypot(x.std(), x.mean() - true)),
            "An estimator that is too high on average has a positive bias.",
        ),
        Mistake(
            "absolute bias",
            lambda x, true: (np.mean(abs(x - true)), np.sqrt(np.mean((x - true) ** 2))),
            "Your bias averages the errors' sizes. Errors in opposite directions should cancel.",
        ),
        Mistake(
            "absolute error",
            lambda x, true: (x.mean() - true, np.mean(abs(x - true))),
            "Your second number averages the errors' sizes. The root comes after the mean.",
        ),
    ],
)

EXERCISES["8.3"] = FunctionExercise(
    title="Coverage",
    moral="The truth stays put. It is the interval that is random, and hits or misses.",
    hints=[
        "An interval holds the truth when the estimate is within 1.96 errors of it.",
        "The mean of an array of True and False is the share of True.",
    ],
    reference=lambda x, errors, true: np.mean(abs(x - true) <= 1.96 * errors),
    cases=[
        {"estimates": SMALL_Y, "errors": np.array([0.5, 1, 0.7, 1.5, 2]), "true_value": 3.0},
        {"estimates": Y, "errors": np.linspace(0.3, 2, len(Y)), "true_value": 0.5},
        # A share of a few estimates is so coarse that wrong intervals can give it too.
        {
            "estimates": MODEL.noise.rvs(2000, rng=1),
            "errors": np.linspace(0.3, 2, 2000),
            "true_value": 0.2,
        },
    ],
    mistakes=[
        Mistake(
            "one side",
            lambda x, errors, true: np.mean(x - true <= 1.96 * errors),
            "You catch only estimates that are too high. An interval can miss on either side.",
        ),
        Mistake(
            "one error",
            lambda x, errors, true: np.mean(abs(x - true) <= errors),
            "Your intervals reach only one standard error each way.",
        ),
        Mistake(
            "count",
            lambda x, errors, true: np.sum(abs(x - true) <= 1.96 * errors),
            "That is the number of hits. Return their share.",
        ),
        Mistake(
            "misses",
            lambda x, errors, true: np.mean(abs(x - true) > 1.96 * errors),
            "That is the share of intervals that miss.",
        ),
        Mistake(
            "one width for all",
            lambda x, errors, true: np.mean(abs(x - true) <= 1.96 * x.std()),
            "You use the estimates' own spread. Each interval is built from its own standard "
            "error.",
        ),
        Mistake(
            "average for truth",
            lambda x, errors, true: np.mean(abs(x - x.mean()) <= 1.96 * errors),
            "You ask whether each interval holds the average estimate. It should hold the truth.",
        ),
    ],
)


def short_sum(y: np.ndarray, left_out: int) -> float:
    d = y - y.mean()
    return d[1:] @ d[:-1] / (d @ d - d[left_out] ** 2)


EXERCISES["9.1"] = FunctionExercise(
    title="The paper's rho",
    moral="It differs from least squares only at the ends. On the paper's data, that matters.",
    hints=[
        "Let `d = y - y.mean()`.",
        "The top pairs `d[1:]` with `d[:-1]`. The bottom uses all of `d`.",
    ],
    reference=autocorrelation,
    cases=[{"y": SMALL_Y}, {"y": Y}],
    forbidden=[nt.diagnostics.acf, "nigar_teach.core.slopes.lag1_autocorrelation"],
    mistakes=[
        Mistake(
            "least squares",
            best_slope,
            "That is the least-squares slope of lesson @lesson:gaussian_fails. This formula has "
            "just one average.",
        ),
        Mistake(
            "short denominator",
            lambda y: short_sum(y, -1),
            "The sum at the bottom is off by one. It runs over every value.",
        ),
        Mistake(
            "first value left out",
            lambda y: short_sum(y, 0),
            "The sum at the bottom is off by one. It starts at t = 0.",
        ),
        Mistake(
            "Pearson",
            lambda y: np.corrcoef(y[1:], y[:-1])[0, 1],
            "The ordinary correlation centres and scales each slice on its own. This does not.",
        ),
        Mistake("not centred", lambda y: y[1:] @ y[:-1] / (y @ y), "Subtract the average first."),
        Mistake(
            "means for sums",
            lambda y: autocorrelation(y) * len(y) / (len(y) - 1),
            "You divide one average by another. The two sums have different lengths, so that is "
            "not their ratio.",
        ),
    ],
)

EXERCISES["9.4"] = FunctionExercise(
    title="The bootstrap p-value",
    moral="It can never be zero: 199 simulations cannot show anything rarer than 1 in 200.",
    hints=["`simulated >= observed` is an array of True and False, and `np.sum` counts it."],
    reference=lambda observed, x: (np.sum(x >= observed) + 1) / (len(x) + 1),
    cases=[{"observed": 4.0, "simulated": SMALL_Y}, {"observed": 1.5, "simulated": abs(Y)}],
    mistakes=[
        Mistake(
            "real series not counted",
            lambda observed, x: np.mean(x >= observed),
            "The real series counts as one of the cases, on the top and on the bottom.",
        ),
        Mistake(
            "wrong tail",
            lambda observed, x: (np.sum(x <= observed) + 1) / (len(x) + 1),
            "You count the series that fit better. A bad fit is a large distance.",
        ),
        Mistake(
            "ties",
            lambda observed, x: (np.sum(x > observed) + 1) / (len(x) + 1),
            "A tie counts as 'at least as large'.",
        ),
        Mistake(
            "own rank left out",
            lambda observed, x: np.sum(x >= observed) / (len(x) + 1),
            "You count the real series among all the cases, but not among those at least as large.",
        ),
        Mistake(
            "two-sided",
            lambda observed, x: 2 * (np.sum(x >= observed) + 1) / (len(x) + 1),
            "You double it, as for a two-sided test. Only a large distance counts against the "
            "model.",
        ),
    ],
)

EXERCISES["9.5"] = ChoiceExercise(
    title="The verdict",
    moral="A model can be a real advance and still be wrong in a way that matters.",
    hints=["For each sentence, ask which cell of this lesson would be the evidence."],
    correct="b",
    mistakes=[
        Mistake(
            "passing proves",
            "a",
            "That test looks only at the distribution. What did Ljung-Box find?",
        ),
        Mistake(
            "method blamed",
            "c",
            "We derived the same algorithm, and it passed lesson @lesson:simulation_study. A slip "
            "in one reported number does not touch the method.",
        ),
        Mistake(
            "stationary", "d", "By (@eq:rho-identity), that estimate is below 1 for every series."
        ),
    ],
)

EXERCISES["10.3"] = FunctionExercise(
    title="Kupiec's statistic",
    moral="It counts the breaches, and takes no notice of when they came.",
    hints=["Each logarithm in (@eq:kupiec) compares an observed count with an expected one."],
    reference=kupiec,
    cases=[{"breaches": 5, "days": 100, "p": 0.01}, {"breaches": 9, "days": 400, "p": 0.05}],
    mistakes=[
        Mistake("no two", lambda *case: kupiec(*case) / 2, "The factor in front is missing."),
        Mistake(
            "sign",
            lambda *case: -kupiec(*case),
            "Yours is negative. The best rate can never fit worse than the promised one.",
        ),
        Mistake(
            "calm days",
            lambda m, days, p: 2 * m * np.log(m / (days * p)),
            "The days without a breach are evidence too, and have a term of their own.",
        ),
        Mistake(
            "Pearson",
            lambda m, days, p: (m - days * p) ** 2 / (days * p * (1 - p)),
            "That is Pearson's statistic, which is close only when many breaches are expected. "
            "Kupiec's compares two log-likelihoods.",
        ),
        Mistake(
            "p-value",
            lambda *case: stats.chi2.sf(kupiec(*case), 1),
            "That is the test's p-value. Return the statistic.",
        ),
    ],
)


def garch(news: np.ndarray, omega: float, a: float, b: float, first: float) -> np.ndarray:
    return signal.lfilter([1], [1, -b], np.append(first, omega + a * news))


EXERCISES["10.5"] = FunctionExercise(
    title="Variance with memory",
    moral="Each variance is known the evening before, so GARCH needs no E-step.",
    hints=[
        "Write a loop that adds to a list, starting from `[first]`.",
        "Each new variance uses the *previous* shock, so the last shock is never used.",
    ],
    reference=lambda eps, *parameters: garch(eps[:-1] ** 2, *parameters),
    cases=[
        {"eps": SMALL_Y, "omega": 1.0, "a": 0.1, "b": 0.5, "first": 2},
        {"eps": Y, "omega": 0.05, "a": 0.08, "b": 0.9, "first": 1.3},
    ],
    mistakes=[
        Mistake(
            "lag off by one",
            lambda eps, *parameters: garch(eps[1:] ** 2, *parameters),
            "Today's variance uses today's shock, which is not yet known: the lag is off.",
        ),
        Mistake(
            "not squared",
            lambda eps, *parameters: garch(eps[:-1], *parameters),
            "In yours a fall lowers the variance. Only the size of the shock should count.",
        ),
        Mistake(
            "one too many",
            lambda eps, *parameters: garch(eps**2, *parameters),
            "The values are right, but there is one too many: the last is tomorrow's.",
        ),
        Mistake(
            "no memory",
            lambda eps, omega, a, b, first: garch(eps[:-1] ** 2, omega, a, 0, first),
            "Your variance forgets everything but the last shock. Yesterday's variance carries "
            "over too.",
        ),
        Mistake(
            "first variance throughout",
            lambda eps, omega, a, b, first: garch(eps[:-1] ** 2, omega + b * first, a, 0, first),
            "You carry over the first variance on every day. Each day builds on the one before.",
        ),
    ],
)
