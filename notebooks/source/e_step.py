"""The checks of the lesson "The E-step"."""

from typing import Any

import numpy as np
from scipy.special import kv

from nigar_teach.exercises import (
    ChoiceExercise,
    FormulaExercise,
    Mistake,
    NumberExercise,
)

from .steps import E_STEP


def every_moment(order: str) -> FormulaExercise:
    """E[G^order] under the posterior. Older notebooks ask for it with another letter."""

    def moment(v: Any, power: int = 0, bessel: int = -1) -> float:
        j = getattr(v, order)
        return (v.q / v.alpha) ** (j + power) * kv(j + bessel, v.z) / kv(1, v.z)

    return FormulaExercise(
        title="Every moment at once",
        moral=f"At {order} = 0 it gives 1, as a density must. "
        f"At {order} = 2 the Bessel functions cancel.",
        hints=[
            f"The power of $g$ under the integral is now ${order} - 2$. "
            "Which $\\nu$ does that make?",
            "Multiply the master integral for that $\\nu$ by the constant in front of "
            "(@eq:posterior).",
        ],
        symbols=["q", "alpha"],
        whole=[order],
        derived={"z": lambda v: v.alpha * v.q},
        reference=moment,
        mistakes=[
            Mistake(
                "order off by one",
                lambda v: moment(v, bessel=0),
                f"The Bessel order is off by one. At {order} = 0 your answer should be exactly 1.",
            ),
            Mistake(
                "power off by one",
                lambda v: moment(v, power=-1),
                "One factor q / alpha is missing. The constant in front of (@eq:posterior) has "
                "one.",
            ),
            Mistake(
                "not normalised",
                lambda v: 2 * kv(1, v.z) * moment(v, power=-1),
                "That is the bare integral. The density has a constant in front of it.",
            ),
            Mistake(
                "power of the mean",
                lambda v: (v.q / v.alpha * kv(0, v.z) / kv(1, v.z)) ** getattr(v, order),
                "That is a power of the mean, which is not the mean of the power.",
            ),
        ],
    )


EXERCISES = {
    "posterior-mode": FormulaExercise(
        title="The best single guess",
        moral="It grows with q: the larger the shock, the more nervous the day probably was.",
        hints=[
            "The logarithm is $-2\\log g - q^2/(2g) - \\alpha^2 g/2$.",
            "Multiply the derivative by $2g^2$ to get a quadratic. A variance is positive.",
        ],
        symbols=["q", "alpha"],
        reference=lambda v: np.roots([v.alpha**2, 4, -(v.q**2)]).max(),
        mistakes=[
            Mistake(
                "negative root",
                lambda v: np.roots([v.alpha**2, 4, -(v.q**2)]).min(),
                "That root of the quadratic is negative, so it is no variance.",
            ),
            Mistake(
                "power left out",
                lambda v: v.q / v.alpha,
                "That is the top of the exponential alone. The power of g in front moves it.",
            ),
        ],
    ),
    "every-moment": every_moment("j"),
    "s-times-w": NumberExercise(
        title="Is w just 1/s?",
        moral="Here w is nearly three times 1/s. Small variances dominate the mean of 1/G.",
        hints=["$s$ is the average of 1 and 9. $w$ is the average of their reciprocals."],
        value=25 / 9,
        mistakes=[
            Mistake("w = 1/s", 1, "That assumes w = 1/s. Invert each value first, then average."),
            Mistake("only w", 5 / 9, "That is w alone. The question asks for the product."),
        ],
    ),
    "outlier-pull": NumberExercise(
        title="The pull of a wild value",
        moral="The weight falls just as fast as the residual grows.",
        hints=[
            "By (@eq:bessel-facts), what does $K_0(z)/K_1(z)$ approach? And $2/z$?",
            "For a huge $r$, $q = \\sqrt{\\delta^2 + r^2}$ is nearly $r$.",
        ],
        value=1.5,
        mistakes=[
            Mistake(
                "weight for pull",
                0,
                "The weight does fall to nothing. But it multiplies a residual that grows.",
            ),
            Mistake("upside down", 1 / 1.5, "Look at which of alpha and q is on top in w."),
        ],
    ),
    "typing-error": ChoiceExercise(
        title="A typing error",
        moral="An estimator can be robust for one parameter and fragile for another.",
        hints=["The pull on $\\mu$ is limited. But could the old tails ever produce a 5,000?"],
        correct="c",
        mistakes=[
            Mistake(
                "harmless",
                "a",
                "The limited pull protects mu. But is s limited, for that one day?",
            ),
            Mistake("constant weight", "b", "It would if the weight stayed the same. Does w?"),
            Mistake("direction", "d", "Lighter tails would make that value even less believable."),
        ],
    ),
    "e-step": E_STEP,
}
