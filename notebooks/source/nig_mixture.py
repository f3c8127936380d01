"""The checks of the lesson "The NIG as a mixture"."""

from functools import partial
from typing import Any

import numpy as np
from scipy import special, stats

from nigar_teach.core.arguments import Array
from nigar_teach.core.distribution import NIG
from nigar_teach.core.inverse_gaussian import InverseGaussian
from nigar_teach.exercises import FormulaExercise, Mistake, SamplerExercise

Generator = np.random.Generator


def _roots(slip: str, gamma: float, delta: float, size: int, rng: Generator) -> Array:
    """The right pair of roots, chosen between in a wrong way."""
    m, g = delta / gamma, InverseGaussian(gamma, delta).rvs(size, rng)
    small = np.minimum(g, m**2 / g)
    chance = {"always small": 1, "even": 0.5, "reversed": small / (m + small)}[slip]
    return np.where(rng.random(size) <= chance, small, m**2 / small)


def _shocks(
    slip: str, alpha: float, beta: float, mu: float, delta: float, size: int, rng: Generator
) -> Array:
    mixing = InverseGaussian(alpha if slip == "alpha" else np.sqrt(alpha**2 - beta**2), delta)
    g = mixing.rvs(size, rng)
    lean = {"two draws": mixing.rvs(size, rng), "constant": np.ones(size)}.get(slip, g)
    return mu + beta * lean + (g if slip == "variance" else np.sqrt(g)) * rng.standard_normal(size)


def _density(v: Any) -> float:
    return float(NIG(v.alpha, v.beta, 0, v.delta).pdf(v.r))


EXERCISES = {
    "draw-variances": SamplerExercise(
        title="Draw the variances",
        moral="One Gaussian and one uniform make one draw, and nothing is ever rejected.",
        hints=[
            "Work on whole arrays. `rng.standard_normal(size) ** 2` is step 1 for every draw.",
            "`np.where(condition, a, b)` takes from `a` where the condition holds, else from `b`.",
            "The condition is `rng.random(size) <= m / (m + g1)`, with `m = delta / gamma`.",
        ],
        cdf=lambda x, gamma, delta: stats.invgauss.cdf(x, 1 / (gamma * delta), scale=delta**2),
        cases=[{"gamma": 0.5, "delta": 2.0}, {"gamma": 3.0, "delta": 0.6}],
        forbidden=[InverseGaussian.rvs],
        mistakes=[
            Mistake(
                "always the small root",
                partial(_roots, "always small"),
                "None of your draws is above the mean: you always take the smaller root.",
            ),
            Mistake(
                "roots reversed",
                partial(_roots, "reversed"),
                "Your roots are right, but their chances are the wrong way round.",
            ),
            Mistake(
                "even chances",
                partial(_roots, "even"),
                "You take each root half of the time. Their chances depend on the root.",
            ),
            Mistake(
                "parameters swapped",
                lambda gamma, delta, size, rng: InverseGaussian(delta, gamma).rvs(size, rng),
                "gamma and delta have changed places. Check the mean against (@eq:ig-moments).",
            ),
            Mistake(
                "shape not squared",
                lambda gamma, delta, size, rng: rng.wald(delta / gamma, delta, size),
                "The mean is right but the spread is not. The usual 'shape' parameter of the "
                "inverse Gaussian is not delta itself: look at how delta enters (@eq:ig-density).",
            ),
        ],
    ),
    "sampler-bug": SamplerExercise(
        title="Find the bug",
        moral="You drew G and then threw it away. EM is about getting it back.",
        hints=[
            "Skewness needs the days that lean furthest to be the wild days too.",
            "How many variances does (@eq:nig-mixture) draw for one day? How many does the "
            "colleague?",
        ],
        cdf=lambda x, *parameters: NIG(*parameters).cdf(x),
        cases=[
            {"alpha": 1.0, "beta": 0.8, "mu": 1.0, "delta": 2.0},
            {"alpha": 2.0, "beta": -1.9, "mu": 0.0, "delta": 0.3},
        ],
        forbidden=[NIG.rvs, NIG.ppf, NIG.to_scipy],
        mistakes=[
            Mistake(
                "variance for sd",
                partial(_shocks, "variance"),
                "G is a variance, but you use it as a standard deviation.",
            ),
            Mistake(
                "alpha for gamma",
                partial(_shocks, "alpha"),
                "You gave alpha to the inverse Gaussian. Its parameter is gamma.",
            ),
            Mistake(
                "two variances",
                partial(_shocks, "two draws"),
                "A day's lean and its spread have nothing to do with each other. How many "
                "times do you draw G?",
            ),
            Mistake(
                "constant lean",
                partial(_shocks, "constant"),
                "beta shifts every draw by the same amount. The shift should depend on the day.",
            ),
        ],
    ),
    "nig-variance": FormulaExercise(
        title="The variance",
        moral="It comes to δα²/γ³. As |β| nears α, γ goes to zero and the variance explodes.",
        hints=[
            "What is left is $\\beta(G - \\mathrm{E}[G]) + \\sqrt{G}\\,Z$. Square it, and "
            "average each term.",
            "The cross term averages to zero. For the other two, use (@eq:ig-moments).",
            "Over the common denominator $\\gamma^3$, the top has $\\beta^2+\\gamma^2$ in it.",
        ],
        symbols=["beta", "gamma", "delta"],
        signed=["beta"],
        derived={"alpha": lambda v: np.hypot(v.beta, v.gamma)},
        reference=lambda v: v.delta * v.alpha**2 / v.gamma**3,
        mistakes=[
            Mistake(
                "only the spread",
                lambda v: v.delta / v.gamma,
                "That is right only for beta = 0. The term beta * G varies too.",
            ),
            Mistake(
                "only the lean",
                lambda v: v.beta**2 * v.delta / v.gamma**3,
                "Yours is zero at beta = 0. You have left out the Gaussian part.",
            ),
            Mistake(
                "beta not squared",
                lambda v: v.beta * v.delta / v.gamma**3 + v.delta / v.gamma,
                "A constant comes out of a variance squared.",
            ),
            Mistake(
                "alpha for gamma",
                lambda v: v.delta * v.gamma**2 / v.alpha**3,
                "alpha and gamma have changed places.",
            ),
        ],
    ),
    "nig-density": FormulaExercise(
        title="Average the variance away",
        moral="Summed over the residuals, its logarithm is the function that we want to maximise.",
        hints=[
            "The first factors of (@eq:joint-density) have no $g$ in them, and come out of the "
            "integral.",
            "In (@eq:master-integral) the power of $g$ is $\\nu - 1$. Which $\\nu$, $a$ and $b$ "
            "match (@eq:joint-density)?",
        ],
        symbols=["beta", "gamma", "delta", "r"],
        signed=["beta", "r"],
        derived={
            "alpha": lambda v: np.hypot(v.beta, v.gamma),
            "q": lambda v: np.hypot(v.delta, v.r),
        },
        reference=_density,
        mistakes=[
            Mistake(
                "order off by one",
                lambda v: (
                    _density(v)
                    * v.alpha
                    / v.q
                    * special.kv(2, v.alpha * v.q)
                    / special.k1(v.alpha * v.q)
                ),
                "You took nu to be the power of g. In the master integral that power is nu - 1.",
            ),
            Mistake(
                "no two",
                lambda v: _density(v) / 2,
                "Yours integrates to one half. The master integral has a factor in front.",
            ),
            Mistake(
                "ratio upside down",
                lambda v: _density(v) * (v.q / v.alpha) ** 2,
                "The ratio of q and alpha is upside down. It is raised to the power nu.",
            ),
        ],
    ),
    "other-tail": FormulaExercise(
        title="The other tail",
        moral="The two rates are α − β and α + β. Both must be positive, which is why |β| < α.",
        hints=[
            "The exponent comes from two places: $\\beta r$, and $-\\alpha q$ from the Bessel "
            "function.",
            "On the left $r = -|r|$. But $q$ is a square root, so it is still positive.",
        ],
        symbols=["beta", "gamma"],
        signed=["beta"],
        derived={"alpha": lambda v: np.hypot(v.beta, v.gamma)},
        reference=lambda v: v.alpha + v.beta,
        mistakes=[
            Mistake(
                "right tail",
                lambda v: v.alpha - v.beta,
                "That is the right tail's rate. What does beta * r do when r is negative?",
            ),
            Mistake(
                "sign",
                lambda v: -v.alpha - v.beta,
                "The minus sign is already in the exponent, so the rate is positive.",
            ),
            Mistake(
                "negative q",
                lambda v: v.beta - v.alpha,
                "You let q turn negative along with r. It is a square root, and stays positive.",
            ),
        ],
    ),
}
