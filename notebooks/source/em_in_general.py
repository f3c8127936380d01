"""The checks of the lesson "EM in general"."""

from functools import partial

import numpy as np

from nigar_teach.core.arguments import Array
from nigar_teach.exercises import (
    ChoiceExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
)

from .samples import WEIGHTED_SERIES
from .steps import slips


def _linkage_with(slip: str, theta: float) -> float:
    chance = {"not conditional": theta / 4, "other part": 2 / (2 + theta)}
    heads = 125 * chance.get(slip, theta / (2 + theta)) + 34
    return heads / (197 if slip == "all the animals" else heads + 38)


def _in_turn_with(
    slip: str, rho: float, mu: float, beta: float, y: Array, s: Array, w: Array
) -> tuple[float, ...]:
    x, today, n = y[:-1], y[1:], len(s)
    matrix = np.array([[w @ x**2, w @ x, x.sum()], [w @ x, w.sum(), n], [x.sum(), n, s.sum()]])
    right = np.array([w @ (x * today), w @ today, today.sum()])
    old, new = np.array([rho, mu, beta], float), np.array([rho, mu, beta], float)
    for i in range(3):
        new[i] += (right[i] - matrix[i] @ (old if slip == "old values" else new)) / matrix[i, i]
    return tuple(np.linalg.solve(matrix, right) if slip == "all at once" else new)


_THETA = (15 + np.sqrt(15**2 + 8 * 197 * 34)) / (2 * 197)  # the root of the score's quadratic
_OBSERVED = 125 / (2 + _THETA) ** 2 + 38 / (1 - _THETA) ** 2 + 34 / _THETA**2
_COMPLETE = (125 * _THETA / (2 + _THETA) + 34) / _THETA**2 + 38 / (1 - _THETA) ** 2

EXERCISES = {
    "best-beliefs": FormulaExercise(
        title="The best beliefs",
        moral="Nobody told the bound about Bayes' rule. Maximising it found the posterior.",
        hints=[
            "The derivative of $p\\log(a/p)$ in $p$ is $\\log(a/p) - 1$.",
            "The two constants cancel, which leaves two logarithms that must be equal.",
        ],
        symbols=["a", "b"],
        reference=lambda v: v.a / (v.a + v.b),
        mistakes=[
            Mistake("other value", lambda v: v.b / (v.a + v.b), "That is the best 1 - p."),
            Mistake("odds", lambda v: v.a / v.b, "Those are the odds, p / (1 - p). Solve for p."),
        ],
    ),
    "another-law": ChoiceExercise(
        title="Another law for the variance",
        moral="You can read the E-step's shopping list off the model, before doing any integral.",
        hints=[
            "Add the logarithm of the gamma density to that of the Gaussian, (@eq:square-expanded) "
            "included.",
            "Which functions of $g$ now have a parameter next to them?",
        ],
        correct="d",
        mistakes=[
            Mistake("only the mean", "a", "That serves b. What multiplies a? And r²?"),
            Mistake("as before", "b", "Before, no parameter multiplied log g. Does one now?"),
            Mistake(
                "Gaussian forgotten", "c", "Those serve the gamma. The Gaussian has terms too."
            ),
        ],
    ),
    "linkage-round": FunctionExercise(
        title="One round",
        moral="Nothing was really missing. A hidden variable is a tool, and you may make one up.",
        hints=[
            "With $N$ known, which animals have a probability proportional to $\\theta$, which to "
            "$1 - \\theta$, and which say nothing?",
            "An animal is in class 1. What is the chance that it is in the $\\theta/4$ part?",
            "Put the mean of $N$ into the complete-data log-likelihood, and maximise.",
        ],
        reference=partial(_linkage_with, ""),
        cases=[{"theta": 0.5}, {"theta": 0.9}, {"theta": 0.13}],
        mistakes=slips(
            {
                "not conditional": "theta / 4 is the chance among all animals. These 125 are known "
                "to be in class 1.",
                "other part": "You count the part with probability 1/2, which has no theta in it.",
                "all the animals": "You divide by all 197. The animals in the part with "
                "probability "
                "1/2 say nothing about theta.",
            },
            _linkage_with,
        ),
    ),
    "linkage-rate": NumberExercise(
        title="Its speed",
        moral="Little is missing, so each round gains nearly a digit.",
        hints=[
            "$I_c$ is minus the second derivative of the complete-data log-likelihood, with "
            "the mean "
            "of $N$ put in.",
            "The score is $N/\\theta$ plus terms that are not random. What is its variance?",
            "By (@eq:rate), the factor is the missing information over the complete.",
        ],
        value=1 - _OBSERVED / _COMPLETE,
        mistakes=[
            Mistake("observed fraction", _OBSERVED / _COMPLETE, "That fraction is not missing."),
            Mistake(
                "over the observed",
                _COMPLETE / _OBSERVED - 1,
                "You divide by the observed information. Look at (@eq:rate).",
            ),
        ],
    ),
    "one-at-a-time": FunctionExercise(
        title="One at a time",
        moral="You did this with the sliders in lesson @lesson:m_step. Each move raises Q.",
        hints=[
            "Set the score for $\\rho$ in (@eq:line-scores) to zero, with $r_t = y_t - \\rho x_t - "
            "\\mu$, and solve "
            "for $\\rho$ alone.",
            "Do the same with the other two lines of (@eq:line-equations), each time using the "
            "newest values.",
        ],
        reference=partial(_in_turn_with, ""),
        cases=[
            {"rho": 0.5, "mu": 1.0, "beta": 0.3, **WEIGHTED_SERIES[0]},
            {"rho": 0.2, "mu": -0.4, "beta": -0.7, **WEIGHTED_SERIES[1]},
        ],
        mistakes=slips(
            {
                "old values": "Each of your updates uses the old values of the others. Then Q can "
                "fall: use each new value as soon as you have it.",
                "all at once": "That is the full M-step. Here each parameter moves alone, once.",
            },
            _in_turn_with,
        ),
    ),
    "which-can-fall": ChoiceExercise(
        title="Which can fall?",
        moral="A lazy M-step keeps the guarantee. An approximate E-step gives it up.",
        hints=[
            "Go through (@eq:ascent). Which step needs the top of $Q$, and which needs the exact "
            "$Q$?"
        ],
        correct="b",
        mistakes=[
            Mistake(
                "theorem", "a", "The theorem needs the true Q to rise. Do all three work on it?"
            ),
            Mistake("needs the top", "c", "Did the proof need the top of Q, or only a rise?"),
            Mistake("all", "d", "Two of them still raise the true Q. What follows from that?"),
        ],
    ),
    "careless-clerks": ChoiceExercise(
        title="Three careless clerks",
        moral="Missing at random does not mean haphazard. The gaps may depend on what you did see.",
        hints=["For each clerk, fix yesterday's value. Are the todays that remain a fair sample?"],
        correct="c",
        mistakes=[
            Mistake("coin", "a", "That leaves you less data, but a fair sample of it."),
            Mistake(
                "recorded cause", "b", "You lose some yesterdays. At the others, is today fair?"
            ),
            Mistake("both", "d", "One of those two rules uses only what was recorded."),
        ],
    ),
}
