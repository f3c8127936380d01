"""The checks of the lesson "The NIG as a mixture"."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special, stats

import nigar_teach as nt
from nigar_teach.exercises import FormulaExercise, Mistake, SamplerExercise

EXERCISES = {}


def from_roots(
    d: Callable = lambda rng, size: rng.standard_normal(size) ** 2,
    chance: Callable = lambda m, small: m / (m + small),
    other: Callable = lambda m, small: m**2 / small,
) -> Callable:
    """The lesson's sampler. The defaults are its three steps, and a mistake replaces one."""

    def draw_variances(gamma: float, delta: float, size: int, rng: Any) -> np.ndarray:
        m, gap = delta / gamma, d(rng, size)
        small = m + (gap - np.sqrt(gap**2 + 4 * delta * gamma * gap)) / (2 * gamma**2)
        return np.where(rng.random(size) <= chance(m, small), small, other(m, small))

    return draw_variances


EXERCISES["draw-variances"] = SamplerExercise(
    moral="One Gaussian and one uniform make one draw, and nothing is ever rejected.",
    hints=[
        "Work on whole arrays. `rng.standard_normal(size) ** 2` is step 1 for every draw.",
        "`np.where(condition, a, b)` takes from `a` where the condition holds, else from `b`.",
        "The condition is `rng.random(size) <= m / (m + g1)`, with `m = delta / gamma`.",
    ],
    cdf=lambda x, gamma, delta: stats.invgauss.cdf(x, 1 / (gamma * delta), scale=delta**2),
    cases=[{"gamma": 0.5, "delta": 2.0}, {"gamma": 3.0, "delta": 0.6}],
    forbidden=[nt.InverseGaussian.rvs],
    mistakes=[
        Mistake(
            "always the small root",
            from_roots(chance=lambda m, small: 1),
            "None of your draws is above the mean: you always take the smaller root.",
        ),
        Mistake(
            "always the large root",
            from_roots(chance=lambda m, small: 0),
            "None of your draws is below the mean: you always take the larger root.",
        ),
        Mistake(
            "roots reversed",
            from_roots(chance=lambda m, small: small / (m + small)),
            "Your roots are right, but their chances are the wrong way round.",
        ),
        Mistake(
            "even chances",
            from_roots(chance=lambda m, small: 0.5),
            "You take each root half of the time. Their chances depend on the root.",
        ),
        Mistake(
            "ratio for the chance",
            from_roots(chance=lambda m, small: small / m),
            "Your chance of the smaller root is its ratio to the mean. By (@eq:ig-root-choice), "
            "the two roots' chances add up to one, and the smaller is the likelier.",
        ),
        Mistake(
            "Gaussian for the choice",
            from_roots(chance=lambda m, small: stats.norm.cdf(m / (m + small))),
            "Your roots are right, but you seem to choose between them with a Gaussian number. "
            "Only a uniform one falls below p with chance p.",
        ),
        Mistake(
            "roots averaged",
            from_roots(
                chance=lambda m, small: 0, other=lambda m, small: (small + m**2 / small) / 2
            ),
            "You average the two roots. A draw is one or the other, chosen at random.",
        ),
        Mistake(
            "reciprocal root",
            from_roots(other=lambda m, small: 1 / small),
            "Your second root is one over the first. By (@eq:ig-roots) their product depends on "
            "the mean.",
        ),
        Mistake(
            "size for square",
            from_roots(d=lambda rng, size: abs(rng.standard_normal(size))),
            "Your d is the size of a Gaussian number. It should be distributed as the square of "
            "one.",
        ),
        Mistake(
            "uniform for Gaussian",
            from_roots(d=lambda rng, size: rng.random(size) ** 2),
            "Your d is the square of a uniform number, so it never exceeds 1. The uniform number "
            "is only for choosing the root.",
        ),
        Mistake(
            "uniform d",
            from_roots(d=lambda rng, size: rng.random(size)),
            "Your d is a uniform number, so it never exceeds 1. The uniform number is only for "
            "choosing the root.",
        ),
        Mistake(
            "parameters swapped",
            lambda gamma, delta, size, rng: rng.wald(gamma / delta, gamma**2, size),
            "gamma and delta have changed places. Check the mean against (@eq:ig-moments).",
        ),
        Mistake(
            "shape not squared",
            lambda gamma, delta, size, rng: rng.wald(delta / gamma, delta, size),
            "The mean is right but the spread is not. The usual 'shape' parameter of the inverse "
            "Gaussian is not delta itself: look at how delta enters (@eq:ig-density).",
        ),
        Mistake(
            "mean and shape",
            lambda gamma, delta, size, rng: rng.wald(gamma, delta, size),
            "You use gamma as the mean and delta as the shape, as other books do. Here the mean "
            "is that of (@eq:ig-moments).",
        ),
        Mistake(
            "variance for shape",
            lambda gamma, delta, size, rng: rng.wald(delta / gamma, delta / gamma**3, size),
            "The mean is right, but you give the variance where the 'shape' belongs. A larger "
            "shape makes the draws less spread out.",
        ),
        Mistake(
            "SciPy's mu",
            lambda gamma, delta, size, rng: rng.wald(delta**3 / gamma, delta**2, size),
            "Your mean is off by a factor of delta squared. SciPy's invgauss multiplies its first "
            "argument by the scale.",
        ),
        Mistake(
            "one over a Gaussian",
            lambda gamma, delta, size, rng: 1 / rng.normal(gamma, delta, size),
            "You draw one over a Gaussian number. In spite of its name, the inverse Gaussian is "
            "not that: follow the steps that lead to (@eq:ig-roots).",
        ),
        Mistake(
            "one over a matching Gaussian",
            lambda gamma, delta, size, rng: (
                1 / rng.normal(delta / gamma, np.sqrt(delta / gamma**3), size)
            ),
            "You draw one over a Gaussian number that has the mean and variance of G. In spite of "
            "its name, the inverse Gaussian is not that.",
        ),
        Mistake(
            "Gaussian",
            lambda gamma, delta, size, rng: rng.normal(
                delta / gamma, np.sqrt(delta / gamma**3), size
            ),
            "Your draws are Gaussian, with the right mean and variance. That is not enough: a "
            "variance is never negative, and its law is skewed.",
        ),
        Mistake(
            "folded Gaussian",
            lambda gamma, delta, size, rng: abs(
                rng.normal(delta / gamma, np.sqrt(delta / gamma**3), size)
            ),
            "Your draws are the sizes of Gaussian numbers. Making them positive does not give "
            "them the shape of (@eq:ig-density).",
        ),
        Mistake(
            "gamma distribution",
            lambda gamma, delta, size, rng: rng.gamma(delta * gamma, gamma**-2, size),
            "Your draws have the right mean and variance, but follow a gamma distribution. Two "
            "moments do not fix the shape.",
        ),
    ],
)


def sampler(shock: Callable) -> Callable:
    """A sampler of `shock(noise, g, z)`, where g is the day's variance and z is a Gaussian."""

    def draw_shocks(
        alpha: float, beta: float, mu: float, delta: float, size: int, rng: Any
    ) -> np.ndarray:
        noise = nt.NIG(alpha, beta, mu, delta)
        return shock(noise, noise.mixing.rvs(size, rng), rng.standard_normal(size))

    return draw_shocks


def mixed_by(law: Callable) -> Callable:
    """The right mixture, with its variances drawn from `law(noise)`."""

    def draw_shocks(
        alpha: float, beta: float, mu: float, delta: float, size: int, rng: Any
    ) -> np.ndarray:
        g = law(nt.NIG(alpha, beta, mu, delta)).rvs(size, rng)
        return mu + beta * g + np.sqrt(g) * rng.standard_normal(size)

    return draw_shocks


# The right shock is n.mu + n.beta * g + np.sqrt(g) * z. g[::-1] is another day's variance.
EXERCISES["sampler-bug"] = SamplerExercise(
    moral="You drew G and then threw it away. EM is about getting it back.",
    hints=[
        "Skewness needs the days that lean furthest to be the wild days too.",
        "How many variances does (@eq:nig-mixture) draw for one day? How many does the colleague?",
    ],
    cdf=lambda x, *parameters: nt.NIG(*parameters).cdf(x),
    cases=[
        {"alpha": 1.0, "beta": 0.8, "mu": 1.0, "delta": 2.0},
        {"alpha": 2.0, "beta": -1.9, "mu": 0.0, "delta": 0.3},
    ],
    forbidden=[nt.NIG.rvs, nt.NIG.ppf, nt.NIG.to_scipy],
    mistakes=[
        Mistake(
            "variance for sd",
            sampler(lambda n, g, z: n.mu + n.beta * g + g * z),
            "G is a variance, but you use it as a standard deviation.",
        ),
        Mistake(
            "alpha for gamma",
            mixed_by(lambda n: nt.InverseGaussian(n.alpha, n.delta)),
            "You gave alpha to the inverse Gaussian. Its parameter is gamma.",
        ),
        Mistake(
            "parameters swapped",
            mixed_by(lambda n: nt.InverseGaussian(n.delta, n.gamma)),
            "gamma and delta have changed places in the law of the variance.",
        ),
        Mistake(
            "two variances",
            sampler(lambda n, g, z: n.mu + n.beta * g[::-1] + np.sqrt(g) * z),
            "A day's lean and its spread have nothing to do with each other. How many times do "
            "you draw G?",
        ),
        Mistake(
            "two variances, no root",
            sampler(lambda n, g, z: n.mu + n.beta * g[::-1] + g * z),
            "The colleague's square root was right, since G is a variance. The bug is still "
            "there: how many times do you draw G?",
        ),
        Mistake(
            "two variances, lean by the sd",
            sampler(lambda n, g, z: n.mu + n.beta * np.sqrt(g[::-1]) + np.sqrt(g) * z),
            "The colleague's lean was right to grow with the variance itself. The bug is still "
            "there: how many times do you draw G?",
        ),
        Mistake(
            "lean from the Gaussian",
            sampler(lambda n, g, z: n.mu + n.beta * z**2 + np.sqrt(g) * z),
            "You make the skew from the square of the Gaussian number. In (@eq:nig-mixture) it "
            "comes from G.",
        ),
        Mistake(
            "constant lean",
            sampler(lambda n, g, z: n.mu + n.beta + np.sqrt(g) * z),
            "beta shifts every draw by the same amount. The shift should depend on the day.",
        ),
        Mistake(
            "average lean",
            sampler(lambda n, g, z: n.mean() + np.sqrt(g) * z),
            "Every day leans by the average amount, so your draws are symmetric. Skewness needs "
            "the lean to vary with the day's own variance.",
        ),
        Mistake(
            "no lean",
            sampler(lambda n, g, z: n.mu + np.sqrt(g) * z),
            "Your draws are symmetric about mu. The term with beta, which makes the skewness, is "
            "gone.",
        ),
        Mistake(
            "average spread",
            sampler(lambda n, g, z: n.mu + n.beta * g + np.sqrt(n.mixing.mean()) * z),
            "Every day has the same spread, that of an average day. The days that lean furthest "
            "should be the wild ones too.",
        ),
        Mistake(
            "unit spread",
            sampler(lambda n, g, z: n.mu + n.beta * g + z),
            "Your Gaussian part has variance 1 on every day. G is meant to be its variance.",
        ),
        Mistake(
            "average variance",
            sampler(lambda n, g, z: n.mean() + np.sqrt(n.mixing.mean()) * z),
            "You put the mean of G in place of G, which leaves a plain Gaussian. Each day needs a "
            "variance of its own.",
        ),
        Mistake(
            "Gaussian",
            sampler(lambda n, g, z: n.mean() + n.std() * z),
            "Your draws have the right mean and spread, but are Gaussian. The skewness and the "
            "heavy tails both come from G.",
        ),
        Mistake(
            "lean by the sd",
            sampler(lambda n, g, z: n.mu + np.sqrt(g) * (n.beta + z)),
            "Your lean grows with the day's standard deviation. Look at what beta multiplies in "
            "(@eq:nig-mixture).",
        ),
        Mistake(
            "lean scaled",
            sampler(lambda n, g, z: n.mu + np.sqrt(g) * (n.beta * g + z)),
            "You multiply the lean by the spread as well. The spread belongs to the Gaussian part "
            "alone.",
        ),
        Mistake(
            "lean in the spread",
            sampler(lambda n, g, z: n.mu + (n.beta * g + np.sqrt(g)) * z),
            "Your lean is multiplied by the Gaussian number, so it goes left as often as right. "
            "It should shift the day's centre.",
        ),
        Mistake(
            "beta in the spread",
            sampler(lambda n, g, z: n.mu + n.beta * g + np.sqrt(abs(n.beta) * g) * z),
            "Your spread is the root of the lean, so it contains beta. The two should share G, "
            "and nothing else.",
        ),
        Mistake(
            "lean centred",
            sampler(lambda n, g, z: n.mu + n.beta * (g - n.mixing.mean()) + np.sqrt(g) * z),
            "The shape is right, but you shift the draws so that their mean is mu. It is the mean "
            "only when beta is 0.",
        ),
        Mistake(
            "mean for mu",
            sampler(lambda n, g, z: n.mean() + n.beta * g + np.sqrt(g) * z),
            "The shape is right, but you start from the mean, which already contains the average "
            "lean.",
        ),
        Mistake(
            "one-sided Gaussian",
            sampler(lambda n, g, z: n.mu + n.beta * g + np.sqrt(g) * abs(z)),
            "You force a skew by making the Gaussian part positive. That part is symmetric, and "
            "the skew comes from G.",
        ),
        Mistake(
            "scaled by delta",
            sampler(lambda n, g, z: n.mu + n.beta * g + n.delta * np.sqrt(g) * z),
            "You multiply the spread by delta. It is already in the law of G.",
        ),
        Mistake(
            "no Gaussian part",
            sampler(lambda n, g, z: n.mu + n.beta * g),
            "Your draws are the leans alone. Given its variance, a shock is still random.",
        ),
    ],
)


def mean_g(at: Any) -> float:
    return at.delta / at.gamma


def var_g(at: Any) -> float:
    return at.delta / at.gamma**3


EXERCISES["nig-variance"] = FormulaExercise(
    moral="It comes to δα²/γ³. As |β| nears α, γ goes to zero and the variance explodes.",
    hints=[
        "What is left is $\\beta(G - \\mathrm{E}[G]) + \\sqrt{G}\\,Z$. Square it, and average "
        "each term.",
        "The cross term averages to zero. For the other two, use (@eq:ig-moments).",
        "Over the common denominator $\\gamma^3$, the top has $\\beta^2+\\gamma^2$ in it.",
    ],
    symbols=["beta", "gamma", "delta"],
    signed=["beta"],
    derived={"alpha": lambda at: np.hypot(at.beta, at.gamma)},
    reference=lambda at: at.beta**2 * var_g(at) + mean_g(at),
    mistakes=[
        Mistake(
            "only the spread",
            mean_g,
            "That is right only for beta = 0. The term beta * G varies too.",
        ),
        Mistake(
            "only the lean",
            lambda at: at.beta**2 * var_g(at),
            "Yours is zero at beta = 0. You have left out the Gaussian part.",
        ),
        Mistake(
            "variance of G", var_g, "That is the variance of G itself. You need that of the shock."
        ),
        Mistake(
            "beta not squared",
            lambda at: at.beta * var_g(at) + mean_g(at),
            "A constant comes out of a variance squared.",
        ),
        Mistake(
            "no beta",
            lambda at: var_g(at) + mean_g(at),
            "You add the variance of G at full size. In the shock, G is multiplied by beta.",
        ),
        Mistake(
            "alpha for gamma",
            lambda at: at.delta * at.gamma**2 / at.alpha**3,
            "alpha and gamma have changed places.",
        ),
        Mistake(
            "variance in both terms",
            lambda at: at.beta**2 * var_g(at) + var_g(at),
            "Your Gaussian part contributes the variance of G. But it would still vary if G were "
            "constant. What is the mean of its square?",
        ),
        Mistake(
            "mean in both terms",
            lambda at: at.beta**2 * mean_g(at) + mean_g(at),
            "Your lean contributes the mean of G. It adds to the variance only as far as G varies.",
        ),
        Mistake(
            "moments swapped",
            lambda at: at.beta**2 * mean_g(at) + var_g(at),
            "The mean and the variance of G have changed places. Which term would vanish if G "
            "were constant?",
        ),
        Mistake(
            "lean not centred",
            lambda at: at.beta**2 * (var_g(at) + mean_g(at) ** 2) + mean_g(at),
            "That is the mean square distance from mu. A variance is measured from the mean, "
            "which includes the average lean.",
        ),
        Mistake(
            "square of the mean lean",
            lambda at: (at.beta * mean_g(at)) ** 2 + mean_g(at),
            "You square the average lean. A variance needs the lean's distance from its average.",
        ),
        Mistake(
            "mean square of the lean",
            lambda at: at.beta**2 * (var_g(at) + mean_g(at) ** 2),
            "That is the mean square of the lean. Subtract the mean before you square, and keep "
            "the Gaussian part.",
        ),
        Mistake(
            "variance of Z",
            lambda at: at.beta**2 * var_g(at) + 1,
            "Your Gaussian part has variance 1. That is Z alone, before it is scaled by the root "
            "of G.",
        ),
        Mistake(
            "G as an sd",
            lambda at: at.beta**2 * var_g(at) + var_g(at) + mean_g(at) ** 2,
            "Your Gaussian part contributes the mean of G squared. Z is multiplied by the root of "
            "G, not by G.",
        ),
        Mistake(
            "mean squared",
            lambda at: at.beta**2 * var_g(at) + mean_g(at) ** 2,
            "You square the mean of G. It is a variance already.",
        ),
        Mistake(
            "root kept",
            lambda at: at.beta**2 * var_g(at) + np.sqrt(mean_g(at)),
            "The square root is still in your Gaussian part. A factor comes out of a variance "
            "squared.",
        ),
        Mistake(
            "sds added",
            lambda at: (at.beta * np.sqrt(var_g(at)) + np.sqrt(mean_g(at))) ** 2,
            "You add standard deviations, which keeps a cross term. What does that term average "
            "to, when Z has mean zero?",
        ),
        Mistake(
            "cross term kept",
            lambda at: at.beta**2 * var_g(at) + mean_g(at) + 2 * at.beta * mean_g(at),
            "You keep a cross term. Both parts contain G, but one is multiplied by Z, which is "
            "independent of G and has mean zero.",
        ),
        Mistake(
            "sd of G",
            lambda at: at.beta**2 * var_g(at) + np.sqrt(var_g(at)),
            "You take the variance of the root of G to be the root of its variance. Square the "
            "Gaussian part first, and then average.",
        ),
        Mistake(
            "sd for variance",
            lambda at: np.sqrt(at.beta**2 * var_g(at) + mean_g(at)),
            "That is the standard deviation.",
        ),
        Mistake(
            "scale squared",
            lambda at: at.delta**2,
            "delta sets the scale, but it is not the standard deviation. Work from "
            "(@eq:nig-mixture).",
        ),
    ],
)


def front(at: Any) -> float:
    """The factors of the joint density that have no g in them."""
    return at.delta / (2 * np.pi) * np.exp(at.delta * at.gamma + at.beta * at.r)


def master(nu: float, a: float, b: float) -> float:
    return 2 * (a / b) ** nu * special.kv(nu, a * b)


def density(at: Any) -> float:
    return front(at) * master(-1, at.q, at.alpha)


def joint(at: Any, g: float) -> float:
    return front(at) * g**-2 * np.exp(-(at.q**2) / (2 * g) - at.alpha**2 * g / 2)


EXERCISES["nig-density"] = FormulaExercise(
    moral="Summed over the residuals, its logarithm is the function that we want to maximise.",
    hints=[
        "The first factors of (@eq:joint-density) have no $g$ in them, and come out of the "
        "integral.",
        "In (@eq:master-integral) the power of $g$ is $\\nu - 1$. Which $\\nu$, $a$ and $b$ match "
        "(@eq:joint-density)?",
    ],
    symbols=["beta", "gamma", "delta", "r"],
    signed=["beta", "r"],
    derived={
        "alpha": lambda at: np.hypot(at.beta, at.gamma),
        "q": lambda at: np.hypot(at.delta, at.r),
    },
    reference=density,
    mistakes=[
        Mistake(
            "order off by one",
            lambda at: front(at) * master(-2, at.q, at.alpha),
            "You took nu to be the power of g. In the master integral that power is nu - 1.",
        ),
        Mistake(
            "order the wrong way",
            lambda at: front(at) * master(-3, at.q, at.alpha),
            "You subtract 1 from the power of g to get nu. It is nu - 1 that must equal that "
            "power.",
        ),
        Mistake(
            "order zero",
            lambda at: front(at) * master(0, at.q, at.alpha),
            "Your nu is 0, which fits one over g. Which power of g does (@eq:joint-density) have?",
        ),
        Mistake(
            "positive order",
            lambda at: front(at) * master(2, at.q, at.alpha),
            "Your nu is 2. The power of g is negative, and it equals nu - 1, not nu.",
        ),
        Mistake(
            "prior's power",
            lambda at: front(at) * master(-1 / 2, at.q, at.alpha),
            "Your nu fits the power of g in the inverse Gaussian alone. The Gaussian brings a "
            "power of g too.",
        ),
        Mistake(
            "prior's power as the order",
            lambda at: front(at) * master(-3 / 2, at.q, at.alpha),
            "Your nu is the power of g in the inverse Gaussian alone. Take the power in "
            "(@eq:joint-density), and set it equal to nu - 1.",
        ),
        Mistake(
            "no two",
            lambda at: density(at) / 2,
            "Yours integrates to one half. The master integral has a factor in front.",
        ),
        Mistake(
            "ratio upside down",
            lambda at: front(at) * master(-1, at.alpha, at.q),
            "The ratio of q and alpha is upside down. It is raised to the power nu.",
        ),
        Mistake(
            "no ratio",
            lambda at: front(at) * 2 * special.k1(at.alpha * at.q),
            "The master integral is more than a Bessel function. Its power of a / b is missing.",
        ),
        Mistake(
            "bare integral",
            lambda at: master(-1, at.q, at.alpha),
            "That is the integral alone. The factors with no g in them come out in front, and "
            "stay there.",
        ),
        Mistake(
            "no exponential",
            lambda at: at.delta / (2 * np.pi) * master(-1, at.q, at.alpha),
            "The exponential in front is gone. It has no g in it, so the integral leaves it as it "
            "is.",
        ),
        Mistake(
            "no lean",
            lambda at: density(at) / np.exp(at.beta * at.r),
            "Yours is symmetric in r. The factor with beta * r is constant in g, but it is part "
            "of the density.",
        ),
        Mistake(
            "constant dropped",
            lambda at: density(at) / np.exp(at.delta * at.gamma),
            "The factor with delta * gamma is gone. A density needs its constants, to integrate "
            "to one.",
        ),
        Mistake(
            "squares for a and b",
            lambda at: front(at) * master(-1, at.q**2, at.alpha**2),
            "Your a and b are squares. In (@eq:master-integral) they are squared already.",
        ),
        Mistake(
            "halves in a and b",
            lambda at: front(at) * master(-1, at.q**2 / 2, at.alpha**2 / 2),
            "You take the whole coefficients of 1/g and g as a and b. (@eq:master-integral) has "
            "the squares and the halves already.",
        ),
        Mistake(
            "prior's a and b",
            lambda at: front(at) * master(-1, at.delta, at.gamma),
            "Your a and b are those of the inverse Gaussian alone. The Gaussian adds a term to "
            "each.",
        ),
        Mistake(
            "gamma for alpha",
            lambda at: front(at) * master(-1, at.q, at.gamma),
            "Your b is gamma, as in the inverse Gaussian alone. What multiplies g in "
            "(@eq:joint-density)?",
        ),
        Mistake(
            "delta for q",
            lambda at: front(at) * master(-1, at.delta, at.alpha),
            "Your a is delta, so the shock's size never enters the Bessel function. What "
            "multiplies 1/g in (@eq:joint-density)?",
        ),
        Mistake(
            "negative density",
            lambda at: -density(at),
            "Yours is negative. Changing the sign of the order does not change the sign of K: see "
            "(@eq:bessel-facts).",
        ),
        Mistake(
            "one over K",
            lambda at: density(at) / special.k1(at.alpha * at.q) ** 2,
            "You divide by the Bessel function. A negative order is not a negative power: see "
            "(@eq:bessel-facts).",
        ),
        Mistake(
            "mean put in",
            lambda at: joint(at, mean_g(at)),
            "You put the mean of G into the joint density. To remove g, you must integrate over "
            "all its values.",
        ),
        Mistake(
            "Gaussian at the mean",
            lambda at: stats.norm.pdf(at.r, at.beta * mean_g(at), np.sqrt(mean_g(at))),
            "That is the Gaussian of an average day. The average of the densities is not the "
            "density at the average variance.",
        ),
    ],
)

EXERCISES["other-tail"] = FormulaExercise(
    moral="The two rates are α − β and α + β. Both must be positive, which is why |β| < α.",
    hints=[
        "The exponent comes from two places: $\\beta r$, and $-\\alpha q$ from the Bessel "
        "function.",
        "On the left $r = -|r|$. But $q$ is a square root, so it is still positive.",
    ],
    symbols=["beta", "gamma"],
    signed=["beta"],
    derived={"alpha": lambda at: np.hypot(at.beta, at.gamma)},
    reference=lambda at: at.alpha + at.beta,
    mistakes=[
        Mistake(
            "right tail",
            lambda at: at.alpha - at.beta,
            "That is the right tail's rate. What does beta * r do when r is negative?",
        ),
        Mistake(
            "sign",
            lambda at: -at.alpha - at.beta,
            "The minus sign is already in the exponent, so the rate is positive.",
        ),
        Mistake(
            "negative q",
            lambda at: at.beta - at.alpha,
            "You let q turn negative along with r. It is a square root, and stays positive.",
        ),
        Mistake(
            "Bessel part only",
            lambda at: at.alpha,
            "That is the Bessel function's part alone. The factor with beta * r acts on the left "
            "too.",
        ),
        Mistake(
            "lean only",
            lambda at: at.beta,
            "That is the part from beta * r alone. The Bessel function falls on both sides.",
        ),
        Mistake(
            "lean only, reversed",
            lambda at: -at.beta,
            "Yours is zero when beta is, and yet a symmetric density falls too. What does the "
            "Bessel function add?",
        ),
        Mistake(
            "gamma",
            lambda at: at.gamma,
            "gamma belongs to the law of the variance. The tail's rate comes from the exponent in "
            "(@eq:nig-density).",
        ),
        Mistake(
            "always lighter",
            lambda at: at.alpha + abs(at.beta),
            "In yours the left tail is always the lighter one. What if beta is negative?",
        ),
        Mistake(
            "length for rate",
            lambda at: 1 / (at.alpha + at.beta),
            "That is the distance over which the density falls by a factor of e. A rate "
            "multiplies the distance in the exponent.",
        ),
        Mistake(
            "reciprocal of the right",
            lambda at: 1 / (at.alpha - at.beta),
            "That is one over the right tail's rate. When beta is 0, the two rates should be "
            "equal.",
        ),
    ],
)
