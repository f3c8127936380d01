"""The checks of the lesson "The M-step"."""

from functools import partial

from nigar_teach.core.em import m_step
from nigar_teach.exercises import ChoiceExercise, FormulaExercise, FunctionExercise, Mistake

from .samples import WEIGHTED_SERIES
from .steps import (
    LINE_SLIPS,
    M_STEP,
    MIXING_SLIPS,
    line_with,
    mixing_with,
    slips,
)

EXERCISES = {
    "beta-score": FormulaExercise(
        title="The score for beta",
        moral="It compares each residual with the lean that the day's variance would explain.",
        hints=[
            "Only the first group of (@eq:q-groups) contains $\\beta$, in two of its three terms.",
            "$r_t$ and $s_t$ are constants here.",
        ],
        symbols=["r", "s", "w", "beta"],
        signed=["r", "beta"],
        reference=lambda v: v.r - v.beta * v.s,
        mistakes=[
            Mistake(
                "w for s",
                lambda v: v.r - v.beta * v.w,
                "beta squared multiplies the variance, not its inverse.",
            ),
            Mistake(
                "half",
                lambda v: v.r - v.beta * v.s / 2,
                "Differentiating a square brings down a 2.",
            ),
            Mistake("sign", lambda v: v.r + v.beta * v.s, "Check the sign of the term with s."),
            Mistake(
                "minus the score",
                lambda v: v.beta * v.s - v.r,
                "The whole sign is reversed: that is the derivative of minus Q.",
            ),
            Mistake(
                "score for mu",
                lambda v: v.w * v.r - v.beta,
                "That is the score for mu. Here r stays fixed and beta moves.",
            ),
        ],
    ),
    "solve-system": FunctionExercise(
        title="Solve the system",
        moral="Nine sums and one call to a solver replace a page of algebra.",
        hints=[
            "In each equation, collect the terms in $\\rho$, in $\\mu$ and in $\\beta$. "
            "Those are one row.",
            "Set `x = y[:-1]`, `today = y[1:]` and `n = len(s)`. Then $y_t$ means `today`.",
            "Each entry is one sum. The top left is `np.sum(w * x**2)`.",
            "Write the matrix as a list of three rows, and the right side as a list of three sums.",
        ],
        reference=partial(line_with, ""),
        cases=WEIGHTED_SERIES,
        forbidden=[m_step],
        mistakes=slips(LINE_SLIPS, line_with),
    ),
    "mixing-update": FunctionExercise(
        title="The law of the variance",
        moral="This is the ordinary fit of an inverse Gaussian, with expectations for data.",
        hints=[
            "The first score of (@eq:mixing-scores) gives $\\gamma$ in terms of $\\delta$. Put "
            "that into "
            "the second.",
            "$\\bar{s}$ is `s.mean()`. Compute $\\delta$ first, since $\\gamma$ needs it.",
        ],
        reference=partial(mixing_with, ""),
        cases=[{"s": case["s"], "w": case["w"]} for case in WEIGHTED_SERIES],
        forbidden=[m_step],
        mistakes=[
            *slips(MIXING_SLIPS, mixing_with),
            Mistake(
                "order",
                lambda s, w: mixing_with("", s, w)[::-1],
                "The two numbers are right, but gamma should come first.",
            ),
        ],
    ),
    "m-step": M_STEP,
    "one-good-step": ChoiceExercise(
        title="One good step",
        moral="The M-step never sees the old model. All that it knows of it comes through s and w.",
        hints=["What does `m_step` depend on? When would it return exactly the same model twice?"],
        correct="b",
        mistakes=[
            Mistake(
                "lower peak", "a", "EM would creep up to that peak, and not land in one round."
            ),
            Mistake("w = 1/s", "c", "That is a bug, but its rounds would differ from one another."),
            Mistake("slow", "d", "A slow EM still moves a little in every round."),
        ],
    ),
    "karlis": FormulaExercise(
        title="Karlis's update",
        moral="beta is positive when the plain average exceeds the weighted one: that is, when "
        "the outliers are on the right.",
        hints=[
            "Solve the second equation for $\\mu$, and put that into the first.",
            "Collect the two terms in $\\beta$. You will meet $\\bar{s}\\,\\bar{w} - 1$ again.",
        ],
        symbols=["s_bar", "w_bar", "eps_bar", "w_eps_bar"],
        signed=["eps_bar", "w_eps_bar"],
        reference=lambda v: (v.w_bar * v.eps_bar - v.w_eps_bar) / (v.s_bar * v.w_bar - 1),
        mistakes=[
            Mistake(
                "sign",
                lambda v: (v.w_eps_bar - v.w_bar * v.eps_bar) / (v.s_bar * v.w_bar - 1),
                "The sign is reversed. Outliers on the right should make beta positive.",
            ),
            Mistake(
                "mu for beta",
                lambda v: (v.s_bar * v.w_eps_bar - v.eps_bar) / (v.s_bar * v.w_bar - 1),
                "You have solved for mu.",
            ),
            Mistake(
                "product of averages",
                lambda v: 0,
                "Yours is zero. The average of w * eps is not the product of their averages.",
            ),
        ],
    ),
}
