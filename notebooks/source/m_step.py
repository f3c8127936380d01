"""The checks of the lesson "The M-step"."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

import nigar_teach as nt
from nigar_teach.exercises import ChoiceExercise, FormulaExercise, FunctionExercise, Mistake

from .samples import WEIGHTED_SERIES

EXERCISES = {}

EXERCISES["beta-score"] = FormulaExercise(
    moral="It compares each residual with the lean that the day's variance would explain.",
    hints=[
        "Only the first group of (@eq:q-groups) contains $\\beta$, in two of its three terms.",
        "$r_t$ and $s_t$ are constants here.",
    ],
    symbols=["r", "s", "w", "beta"],
    signed=["r", "beta"],
    ranges={"s": (1.5, 3), "w": (1.1, 2)},  # s * w always exceeds 1
    reference=lambda at: at.r - at.beta * at.s,
    mistakes=[
        Mistake(
            "w for s",
            lambda at: at.r - at.beta * at.w,
            "beta squared multiplies the variance, not its inverse.",
        ),
        Mistake(
            "1/w for s",
            lambda at: at.r - at.beta / at.w,
            "You use 1/w for the mean of G. The E-step gives that mean a number of its own, since "
            "the two differ.",
        ),
        Mistake(
            "half",
            lambda at: at.r - at.beta * at.s / 2,
            "Differentiating a square brings down a 2.",
        ),
        Mistake(
            "half lost",
            lambda at: at.r - 2 * at.beta * at.s,
            "The square brings down a 2, but its term already has a half in front.",
        ),
        Mistake("sign", lambda at: at.r + at.beta * at.s, "Check the sign of the term with s."),
        Mistake(
            "minus the score",
            lambda at: at.beta * at.s - at.r,
            "The whole sign is reversed: that is the derivative of minus Q.",
        ),
        Mistake(
            "score for mu",
            lambda at: at.w * at.r - at.beta,
            "That is the score for mu. Here r stays fixed and beta moves.",
        ),
        Mistake(
            "alpha held fixed",
            lambda at: at.r,
            "You differentiate only beta * r. beta is in the term with s too, since alpha squared "
            "contains it.",
        ),
        Mistake(
            "square term only",
            lambda at: -at.beta * at.s,
            "You differentiate only the term with s. Another term has beta in it too.",
        ),
        Mistake(
            "variance left out",
            lambda at: at.r - at.beta,
            "Your lean is the same on every day. In the model it grows with the day's variance.",
        ),
        Mistake(
            "s put in for G",
            lambda at: (at.r - at.beta * at.s) / at.s,
            "That is the slope in the day's mean, with s put in for G. Differentiate "
            "(@eq:q-groups) in beta itself.",
        ),
        Mistake(
            "weighted",
            lambda at: at.w * (at.r - at.beta * at.s),
            "You weight the whole score by w. In (@eq:q-groups), w multiplies only a term that "
            "has no beta.",
        ),
        Mistake(
            "square not expanded",
            lambda at: at.w * at.s * (at.r - at.beta * at.s),
            "You put s for G and w for 1/G inside the unexpanded square. Expand first: G times "
            "1/G is 1, but s * w is not.",
        ),
        Mistake(
            "r weighted",
            lambda at: at.w * at.r - at.beta * at.s,
            "You weight r by w. In (@eq:q-groups), the term beta * r has no weight.",
        ),
        Mistake(
            "middle term kept",
            lambda at: at.r - at.w * at.r**2 / 2 - at.beta * at.s,
            "You keep the term with w. It has no beta in it, so its derivative is zero.",
        ),
        Mistake(
            "r differentiated",
            lambda at: at.r - at.w * at.r - at.beta * at.s,
            "You differentiate the term with w as well. r does not depend on beta.",
        ),
        Mistake(
            "not differentiated",
            lambda at: at.beta * at.r - at.w * at.r**2 / 2 - at.beta**2 * at.s / 2,
            "That is the day's term of Q itself. The score is its derivative.",
        ),
        Mistake(
            "beta's terms not differentiated",
            lambda at: at.beta * at.r - at.beta**2 * at.s / 2,
            "Those are the terms of Q that contain beta. The score is their derivative.",
        ),
        Mistake(
            "solved for beta",
            lambda at: at.r / at.s,
            "That is the beta at which this day's score is zero. The question asks for the score "
            "itself.",
        ),
    ],
)


def system(x: np.ndarray, today: np.ndarray, s: np.ndarray, w: np.ndarray, n: float) -> tuple:
    """The matrix and the right side of the three equations."""
    matrix = [
        [np.sum(w * x**2), np.sum(w * x), np.sum(x)],
        [np.sum(w * x), np.sum(w), n],
        [np.sum(x), n, np.sum(s)],
    ]
    return np.array(matrix), np.array([np.sum(w * x * today), np.sum(w * today), np.sum(today)])


def solved(matrix: np.ndarray, right: np.ndarray) -> tuple:
    return tuple(np.linalg.solve(matrix, right))


def update_line(y: np.ndarray, s: np.ndarray, w: np.ndarray) -> tuple:
    return solved(*system(y[:-1], y[1:], s, w, len(s)))


def solving(changed: Callable) -> Callable:
    """An answer that solves `changed(matrix, right, x, today, w)` in place of the right system."""
    return lambda y, s, w: solved(*changed(*system(y[:-1], y[1:], s, w, len(s)), y[:-1], y[1:], w))


def regression(y: np.ndarray, weights: np.ndarray, *further: np.ndarray) -> tuple:
    """Weighted least squares of today on yesterday, a constant and any further columns."""
    columns = np.array([y[:-1], np.ones(len(weights)), *further])
    return solved(columns * weights @ columns.T, columns * weights @ y[1:])


def beta_afterwards(y: np.ndarray, s: np.ndarray, rho: float, mu: float) -> tuple:
    return rho, mu, np.sum(y[1:] - rho * y[:-1] - mu) / np.sum(s)


def with_rho(y: np.ndarray, s: np.ndarray, w: np.ndarray, rho: float) -> tuple:
    noise = nt.m_step(y, s, w, rho=rho).noise
    return rho, noise.mu, noise.beta


def lean_weighted(y: np.ndarray, s: np.ndarray, w: np.ndarray) -> tuple:
    matrix, right = system(y[:-1], y[1:], s, w, len(s))
    matrix[:2, 2] = np.sum(w * s * y[:-1]), np.sum(w * s)
    return solved(matrix, right)


def reordered(values: tuple, *places: int) -> tuple:
    return tuple(values[place] for place in places)


LINE_MISTAKES = [
    Mistake(
        "lags swapped",
        lambda y, s, w: solved(*system(y[1:], y[:-1], s, w, len(s))),
        "Today and yesterday have changed places. x is the earlier value.",
    ),
    Mistake(
        "s for w",
        lambda y, s, w: update_line(y, w, s),
        "s and w have changed places. The weights of the regression are w.",
    ),
    Mistake(
        "s as the weight",
        lambda y, s, w: update_line(y, s, s),
        "You weight the days by s, so the wild ones count most. A day should count for less when "
        "its variance is large.",
    ),
    Mistake(
        "w for s",
        lambda y, s, w: update_line(y, w, w),
        "You use w in the equation for beta too. What beta multiplies is the variance, not its "
        "inverse.",
    ),
    Mistake(
        "w = 1/s",
        lambda y, s, w: update_line(y, s, 1 / s),
        "You rebuild w from s. The mean of 1/G is not one over the mean of G, so use each array "
        "as it is given.",
    ),
    Mistake(
        "s = 1/w",
        lambda y, s, w: update_line(y, 1 / w, w),
        "You rebuild s from w. The mean of G is not one over the mean of 1/G, so use each array "
        "as it is given.",
    ),
    Mistake(
        "no weights",
        lambda y, s, w: (*regression(y, np.ones(len(s))), 0),
        "That is ordinary least squares, which leaves nothing for beta. It comes from giving "
        "every day the same weight, but each day has a w of its own.",
    ),
    Mistake(
        "weights rescaled",
        lambda y, s, w: update_line(y, s, w / w.sum()),
        "You rescale w to add up to one. Here its size matters, since other entries have no w in "
        "them.",
    ),
    Mistake(
        "weights squared",
        lambda y, s, w: update_line(y, s, w**2),
        "Your sums have w squared. It multiplies the squared residual once.",
    ),
    Mistake(
        "n off by one",
        lambda y, s, w: solved(*system(y[:-1], y[1:], s, w, len(y))),
        "Your n counts the values. It should count the residuals.",
    ),
    Mistake(
        "1 for n",
        lambda y, s, w: solved(*system(y[:-1], y[1:], s, w, 1)),
        "Two entries of your matrix are 1. A constant inside a sum is counted once for every day.",
    ),
    Mistake(
        "0 for n",
        lambda y, s, w: solved(*system(y[:-1], y[1:], s, w, 0)),
        "Your matrix has no link between mu and beta. Each is in the other's equation, once for "
        "every day.",
    ),
    Mistake(
        "s * w for 1",
        lambda y, s, w: solved(*system(y[:-1], y[1:], s, w, np.sum(s * w))),
        "You link mu and beta by the sum of s * w. That entry comes from G times 1/G, which is "
        "exactly 1 before any mean is taken.",
    ),
    Mistake(
        "regression on s",
        lambda y, s, w: regression(y, w, s),
        "You put s in for G, and run a weighted regression on it. Q averages each function of G "
        "separately: G times 1/G is 1, but s * w is not. Start from the three scores.",
    ),
    Mistake(
        "plain regression on s",
        lambda y, s, w: regression(y, np.ones(len(s)), s),
        "You run an ordinary regression on s, as if it were the observed variance, and with no "
        "weights. Start from the three scores.",
    ),
    Mistake(
        "regression on s, weighted by s",
        lambda y, s, w: regression(y, s, s),
        "You run a regression on s, in which the wild days count most. Start from the three "
        "scores.",
    ),
    Mistake(
        "regression on s, weights squared",
        lambda y, s, w: regression(y, w**2, s),
        "You run a regression on s with each row multiplied by w, which squares the weights. Nor "
        "is s the observed variance: start from the three scores.",
    ),
    Mistake(
        "no beta",
        lambda y, s, w: (*regression(y, w), 0),
        "That is the weighted regression with beta held at 0. beta is a third unknown, and is in "
        "all three equations.",
    ),
    Mistake(
        "beta afterwards",
        lambda y, s, w: beta_afterwards(y, s, *regression(y, w)),
        "You find rho and mu as if beta were 0, and beta afterwards. All three equations must "
        "hold at once.",
    ),
    Mistake(
        "beta afterwards, as an average",
        lambda y, s, w: beta_afterwards(y, np.ones(len(s)), *regression(y, w)),
        "You find rho and mu as if beta were 0, and call the average that is left beta. All three "
        "equations must hold at once, and the last has s in it.",
    ),
    Mistake(
        "beta afterwards, weights squared",
        lambda y, s, w: beta_afterwards(y, s, *regression(y, w**2)),
        "You find rho and mu as if beta were 0, but all three equations must hold at once. Your "
        "weights are squared too, as np.polyfit does to them.",
    ),
    Mistake(
        "rho by least squares",
        lambda y, s, w: with_rho(y, s, w, regression(y, np.ones(len(s)))[0]),
        "Your rho is that of ordinary least squares. It should be found with mu and beta, from "
        "the weighted equations.",
    ),
    Mistake(
        "rho by autocorrelation",
        lambda y, s, w: with_rho(
            y, s, w, np.correlate(y[1:] - y.mean(), y[:-1] - y.mean())[0] / (len(y) * y.var())
        ),
        "Your rho is the autocorrelation. It should be found with mu and beta, from the weighted "
        "equations.",
    ),
    Mistake(
        "each alone",
        solving(lambda a, b, x, today, w: (np.diag(np.diag(a)), b)),
        "You solve each equation as if the other two unknowns were zero. All three are in every "
        "equation.",
    ),
    Mistake(
        "right side unweighted",
        solving(lambda a, b, x, today, w: (a, [x @ today, today.sum(), b[2]])),
        "Your matrix has the weights, but your right side has none. In a score, w multiplies the "
        "whole residual.",
    ),
    Mistake(
        "right side all weighted",
        solving(lambda a, b, x, today, w: (a, [b[0], b[1], w @ today])),
        "The last entry of your right side is weighted. The score for beta has no w in it.",
    ),
    Mistake(
        "beta weighted",
        solving(
            lambda a, b, x, today, w: (np.column_stack([a[:, :2], [w @ x, w.sum(), a[2, 2]]]), b)
        ),
        "In your first two equations, w multiplies beta too. In the scores it multiplies only r.",
    ),
    Mistake(
        "lean weighted",
        lean_weighted,
        "In your first two equations, you subtract beta * s and then weight by w. In Q, G times "
        "1/G is exactly 1, but s * w is not.",
    ),
    Mistake(
        "no beta for rho",
        solving(lambda a, b, x, today, w: (a * [[1, 1, 0], [1, 1, 1], [1, 1, 1]], b)),
        "Your equation for rho has no beta. Look at the bracket in its score.",
    ),
    Mistake(
        "sign of beta",
        solving(lambda a, b, x, today, w: (a * [1, 1, -1], b)),
        "Your beta has the wrong sign. Its terms cross to the other side of the equations, just "
        "as those of rho and mu do.",
    ),
    Mistake(
        "order",
        lambda y, s, w: reordered(update_line(y, s, w), 0, 2, 1),
        "The right numbers are in the wrong places: the system gives rho, then mu, then beta.",
    ),
]
THE_LIBRARYS = [nt.m_step, "nigar_teach.core.em.update_line", "nigar_teach.core.em.update_mixing"]

EXERCISES["solve-system"] = FunctionExercise(
    moral="Nine sums and one call to a solver replace a page of algebra.",
    hints=[
        "In each equation, collect the terms in $\\rho$, in $\\mu$ and in $\\beta$. Those are one "
        "row.",
        "Set `x = y[:-1]`, `today = y[1:]` and `n = len(s)`. Then $y_t$ means `today`.",
        "Each entry is one sum. The top left is `np.sum(w * x**2)`.",
        "Write the matrix as a list of three rows, and the right side as a list of three sums.",
    ],
    reference=update_line,
    cases=WEIGHTED_SERIES,
    forbidden=THE_LIBRARYS,
    mistakes=LINE_MISTAKES,
)


def best_delta(s_bar: float, w_bar: float) -> float:
    return np.sqrt(s_bar / (s_bar * w_bar - 1))


def with_gamma(s_bar: float, delta: float) -> tuple:
    """This delta, after the gamma that goes with it."""
    return delta / s_bar, delta


def update_mixing(s: np.ndarray, w: np.ndarray) -> tuple:
    return with_gamma(s.mean(), best_delta(s.mean(), w.mean()))


def gamma_from(formula: Callable) -> Callable:
    """An answer with the right delta, whose gamma is `formula(delta, s_bar, w_bar)`."""

    def answer(s: np.ndarray, w: np.ndarray) -> tuple:
        delta = best_delta(s.mean(), w.mean())
        return formula(delta, s.mean(), w.mean()), delta

    return answer


MIXING_MISTAKES = [
    Mistake(
        "mean of products",
        lambda s, w: with_gamma(s.mean(), np.sqrt(s.mean() / (np.mean(s * w) - 1))),
        "You average the products s * w. The formula multiplies the two averages.",
    ),
    Mistake(
        "no square root",
        lambda s, w: with_gamma(s.mean(), best_delta(s.mean(), w.mean()) ** 2),
        "That is delta squared.",
    ),
    Mistake(
        "sums for means",
        lambda s, w: with_gamma(s.sum(), best_delta(s.sum(), w.sum())),
        "The bars in (@eq:mixing-update) are averages, and you have used sums.",
    ),
    Mistake(
        "s as the variances",
        lambda s, w: update_mixing(s, 1 / s),
        "You fit the inverse Gaussian as if s were the observed variances, with 1/s for w. That "
        "ignores how uncertain each variance is.",
    ),
    Mistake(
        "1/w as the variances",
        lambda s, w: update_mixing(1 / w, w),
        "You fit the inverse Gaussian as if 1/w were the observed variances. The mean of G is s, "
        "which is larger.",
    ),
    Mistake(
        "averages swapped",
        lambda s, w: update_mixing(w, s),
        "s and w have changed places in gamma and delta. The mean variance, delta / gamma, should "
        "equal the average of s.",
    ),
    Mistake(
        "moments matched",
        lambda s, w: with_gamma(s.mean(), np.sqrt(s.mean() ** 3 / s.var())),
        "You match the mean and variance of s. The M-step maximises Q instead, and that needs w "
        "too.",
    ),
    Mistake(
        "day by day",
        lambda s, w: tuple(np.mean(with_gamma(s, best_delta(s, w)), axis=1)),
        "You solve the equations for each day, and average the answers. One gamma and one delta "
        "serve all days, so average s and w first.",
    ),
    Mistake(
        "delta day by day",
        lambda s, w: with_gamma(s.mean(), best_delta(s, w).mean()),
        "You find a delta for each day, and average them. One delta serves all days, so average s "
        "and w first.",
    ),
    Mistake(
        "reciprocals averaged",
        lambda s, w: with_gamma(s.mean(), 1 / np.sqrt(np.mean(w - 1 / s))),
        "You average 1/s over the days. The equations have one over the average of s, which is "
        "smaller.",
    ),
    Mistake(
        "delta as an sd",
        lambda s, w: with_gamma(s.mean(), np.sqrt(s.mean())),
        "Your delta is the root of the average variance, as for a Gaussian. It has a score of its "
        "own, with w in it.",
    ),
    Mistake(
        "no gamma in delta's score",
        lambda s, w: with_gamma(s.mean(), 1 / np.sqrt(w.mean())),
        "Your delta solves its score with the gamma left out. Put in the gamma that the other "
        "score gives.",
    ),
    Mistake(
        "gamma inverted",
        gamma_from(lambda delta, s_bar, w_bar: s_bar / delta),
        "gamma is upside down. The mean variance, delta / gamma, should equal s-bar.",
    ),
    Mistake(
        "gamma multiplied",
        gamma_from(lambda delta, s_bar, w_bar: delta * s_bar),
        "Your gamma grows with s. The mean variance is delta / gamma, so large variances need a "
        "small gamma.",
    ),
    Mistake(
        "gamma from w",
        gamma_from(lambda delta, s_bar, w_bar: delta * w_bar),
        "Your gamma uses the average of w for one over the average of s. They are not equal.",
    ),
    Mistake(
        "gamma without delta",
        gamma_from(lambda delta, s_bar, w_bar: 1 / s_bar),
        "Your gamma is right only when delta is 1. The mean variance, delta / gamma, should equal "
        "s-bar.",
    ),
    Mistake(
        "mean for gamma",
        gamma_from(lambda delta, s_bar, w_bar: s_bar),
        "Your gamma is the average variance. In this course gamma is not the mean of G: that is "
        "delta / gamma.",
    ),
]

EXERCISES["mixing-update"] = FunctionExercise(
    moral="This is the ordinary fit of an inverse Gaussian, with expectations for data.",
    hints=[
        "The first score of (@eq:mixing-scores) gives $\\gamma$ in terms of $\\delta$. Put that "
        "into the second.",
        "$\\bar{s}$ is `s.mean()`. Compute $\\delta$ first, since $\\gamma$ needs it.",
    ],
    reference=update_mixing,
    cases=[{"s": case["s"], "w": case["w"]} for case in WEIGHTED_SERIES],
    forbidden=THE_LIBRARYS,
    mistakes=[
        *MIXING_MISTAKES,
        Mistake(
            "mean and shape",
            lambda s, w: (s.mean(), best_delta(s.mean(), w.mean()) ** 2),
            "Those are the mean and the 'shape' by which other books describe the inverse "
            "Gaussian. Ours has gamma and delta.",
        ),
        Mistake(
            "the averages",
            lambda s, w: (s.mean(), w.mean()),
            "Those are the two averages. They are what goes into the equations, which you still "
            "have to solve.",
        ),
        Mistake(
            "a pair for each day",
            lambda s, w: with_gamma(s, best_delta(s, w)),
            "You return a gamma and a delta for each day. They are parameters, shared by all "
            "days: average s and w first.",
        ),
        Mistake(
            "order",
            lambda s, w: update_mixing(s, w)[::-1],
            "The two numbers are right, but gamma should come first.",
        ),
    ],
)


def m_step(
    y: np.ndarray,
    s: np.ndarray,
    w: np.ndarray,
    line: Callable = update_line,
    mixing: Callable = update_mixing,
    alpha: Callable = np.hypot,
) -> nt.NIGAR:
    (rho, mu, beta), (gamma, delta) = line(y, s, w), mixing(s, w)
    return nt.NIGAR(rho, nt.NIG(alpha(beta, gamma), beta, mu, delta))


def with_mu(y: np.ndarray, s: np.ndarray, w: np.ndarray, mu: Callable) -> nt.NIGAR:
    """The right model, but for its mu, which is `mu(residuals, noise)`."""
    model = m_step(y, s, w)
    noise = model.noise
    return nt.NIGAR(
        model.rho, nt.NIG(noise.alpha, noise.beta, mu(model.residuals(y), noise), noise.delta)
    )


EXERCISES["m-step"] = FunctionExercise(
    moral="A weighted regression and two averages: that is the other half of EM.",
    hints=[
        "Get $\\rho$, $\\mu$ and $\\beta$ from (@eq:normal-equations), then $\\gamma$ and "
        "$\\delta$ from (@eq:mixing-update).",
        "`nt.NIG` wants $\\alpha$ first, not $\\gamma$, and $\\beta$ before $\\mu$.",
    ],
    reference=nt.m_step,
    cases=WEIGHTED_SERIES,
    forbidden=THE_LIBRARYS,
    mistakes=[
        Mistake(
            "gamma for alpha",
            partial(m_step, alpha=lambda beta, gamma: gamma),
            "You pass gamma to nt.NIG, whose first parameter is alpha.",
        ),
        Mistake(
            "alpha not rooted",
            partial(m_step, alpha=lambda beta, gamma: beta**2 + gamma**2),
            "Your alpha is a sum of squares. It still needs its square root.",
        ),
        Mistake(
            "root of each square",
            partial(m_step, alpha=lambda beta, gamma: abs(beta) + gamma),
            "Your alpha adds gamma and the size of beta. The root of a sum of squares is not the "
            "sum of the roots.",
        ),
        Mistake(
            "beta and gamma added",
            partial(m_step, alpha=lambda beta, gamma: beta + gamma),
            "Your alpha is beta plus gamma. It is their squares that add.",
        ),
        Mistake(
            "gamma and delta swapped",
            partial(m_step, mixing=lambda s, w: update_mixing(s, w)[::-1]),
            "gamma and delta have changed places. update_mixing gives gamma first.",
        ),
        Mistake(
            "mean for mu",
            partial(with_mu, mu=lambda eps, noise: eps.mean()),
            "Your mu is the noise's mean, the average residual. mu is the mean only when beta is "
            "0.",
        ),
        # Any mistake in one of the two groups shows in the whole step too.
        *(replace(wrong, like=partial(m_step, line=wrong.like)) for wrong in LINE_MISTAKES),
        *(replace(wrong, like=partial(m_step, mixing=wrong.like)) for wrong in MIXING_MISTAKES),
        Mistake(
            "w = 1/s in both groups",
            lambda y, s, w: m_step(y, s, 1 / s),
            "You treat s as the observed variances, and use 1/s for w. The mean of 1/G is not one "
            "over the mean of G.",
        ),
        Mistake(
            "s = 1/w in both groups",
            lambda y, s, w: m_step(y, 1 / w, w),
            "You treat 1/w as the observed variances. The mean of G is not one over the mean of "
            "1/G.",
        ),
        Mistake(
            "s for w in both groups",
            lambda y, s, w: m_step(y, w, s),
            "s and w have changed places throughout. s is the mean of G, and w of 1/G.",
        ),
    ],
)

EXERCISES["one-good-step"] = ChoiceExercise(
    moral="The M-step never sees the old model. All that it knows of it comes through s and w.",
    hints=["What does `m_step` depend on? When would it return exactly the same model twice?"],
    correct="b",
    mistakes=[
        Mistake("lower peak", "a", "EM would creep up to that peak, and not land in one round."),
        Mistake("w = 1/s", "c", "That is a bug, but its rounds would differ from one another."),
        Mistake("slow", "d", "A slow EM still moves a little in every round."),
    ],
)

EXERCISES["karlis"] = FormulaExercise(
    moral="beta is positive when the plain average exceeds the weighted one: that is, when the "
    "outliers are on the right.",
    hints=[
        "Solve the second equation for $\\mu$, and put that into the first.",
        "Collect the two terms in $\\beta$. You will meet $\\bar{s}\\,\\bar{w} - 1$ again.",
    ],
    symbols=["s_bar", "w_bar", "eps_bar", "w_eps_bar"],
    signed=["eps_bar", "w_eps_bar"],
    ranges={"s_bar": (1.5, 3), "w_bar": (1.1, 2)},  # their product always exceeds 1
    reference=lambda at: (at.w_bar * at.eps_bar - at.w_eps_bar) / (at.s_bar * at.w_bar - 1),
    mistakes=[
        Mistake(
            "sign",
            lambda at: (at.w_eps_bar - at.w_bar * at.eps_bar) / (at.s_bar * at.w_bar - 1),
            "The sign is reversed. Outliers on the right should make beta positive.",
        ),
        Mistake(
            "mu for beta",
            lambda at: (at.s_bar * at.w_eps_bar - at.eps_bar) / (at.s_bar * at.w_bar - 1),
            "You have solved for mu.",
        ),
        Mistake(
            "product of averages",
            lambda at: 0,
            "Yours is zero. The average of w * eps is not the product of their averages.",
        ),
        Mistake(
            "plain average for mu",
            lambda at: at.w_eps_bar - at.w_bar * at.eps_bar,
            "You put the plain average in for mu, in the first equation. The second says that "
            "they are equal only when beta is 0.",
        ),
        Mistake(
            "weighted average for mu",
            lambda at: (at.eps_bar - at.w_eps_bar / at.w_bar) / at.s_bar,
            "You put the weighted average in for mu, in the second equation. The first says that "
            "they are equal only when beta is 0.",
        ),
        Mistake(
            "no mu in the first",
            lambda at: at.w_eps_bar,
            "That solves the first equation with mu = 0. mu is unknown too, so use one equation "
            "to remove it from the other.",
        ),
        Mistake(
            "no mu in the second",
            lambda at: at.eps_bar / at.s_bar,
            "That solves the second equation with mu = 0. mu is unknown too, so use one equation "
            "to remove it from the other.",
        ),
        Mistake(
            "no denominator",
            lambda at: at.w_bar * at.eps_bar - at.w_eps_bar,
            "That is a multiple of beta. Once mu is gone, beta is in two terms: collect them, and "
            "divide.",
        ),
        Mistake(
            "gap between the averages",
            lambda at: at.eps_bar - at.w_eps_bar / at.w_bar,
            "That is the gap between the plain and the weighted average. It has the sign of beta, "
            "but is a multiple of it.",
        ),
        Mistake(
            "weighted average",
            lambda at: at.w_eps_bar / at.w_bar,
            "That is the weighted average of the shocks, which is mu when beta is 0. Solve for "
            "beta.",
        ),
        Mistake(
            "equations subtracted",
            lambda at: (at.eps_bar - at.w_eps_bar) / (at.s_bar - 1),
            "You subtract the equations as they stand. mu does not cancel, since it has another "
            "factor in each.",
        ),
        Mistake(
            "weighted sum for mu",
            lambda at: (at.eps_bar - at.w_eps_bar) / at.s_bar,
            "You put w_eps_bar in for mu. In the first equation mu is multiplied by w_bar, and "
            "beta is there too.",
        ),
        Mistake(
            "w = 1/s",
            lambda at: (at.eps_bar / at.s_bar - at.w_eps_bar) / (at.s_bar * at.w_bar - 1),
            "You use one over s_bar for w_bar. If they were equal, your denominator would be zero.",
        ),
        Mistake(
            "no s",
            lambda at: (at.w_bar * at.eps_bar - at.w_eps_bar) / (at.w_bar - 1),
            "Yours has no s_bar. In the second equation, beta is multiplied by it.",
        ),
        Mistake(
            "w not multiplied through",
            lambda at: (at.w_bar * at.eps_bar - at.w_eps_bar) / (at.s_bar - 1),
            "When you put mu into the first equation, w_bar multiplies both of its terms. Yours "
            "multiplies only one.",
        ),
        Mistake(
            "already an average",
            lambda at: at.w_bar * (at.eps_bar - at.w_eps_bar) / (at.s_bar * at.w_bar - 1),
            "You treat w_eps_bar as a weighted average, already divided by the weights. It is the "
            "plain average of the products.",
        ),
    ],
)
