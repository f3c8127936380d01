"""The checks of the lesson "EM in general"."""

from collections.abc import Callable
from types import SimpleNamespace

import numpy as np

import nigar_teach as nt
from nigar_teach.exercises import (
    ChoiceExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
)

from .samples import WEIGHTED_SERIES

EXERCISES = {}

EXERCISES["best-beliefs"] = FormulaExercise(
    moral="Nobody told the bound about Bayes' rule. Maximising it found the posterior.",
    hints=[
        "The derivative of $p\\log(a/p)$ in $p$ is $\\log(a/p) - 1$.",
        "The two constants cancel, which leaves two logarithms that must be equal.",
    ],
    symbols=["a", "b"],
    reference=lambda at: at.a / (at.a + at.b),
    mistakes=[
        Mistake("other value", lambda at: at.b / (at.a + at.b), "That is the best 1 - p."),
        Mistake("odds", lambda at: at.a / at.b, "Those are the odds, p / (1 - p). Solve for p."),
        Mistake(
            "odds against",
            lambda at: at.b / at.a,
            "Those are the odds against the first value. Solve for its probability.",
        ),
        Mistake(
            "not normalised",
            lambda at: at.a,
            "That makes the first logarithm zero, but a and b need not add up to one. Both terms "
            "depend on p.",
        ),
        Mistake(
            "even beliefs",
            lambda at: 1 / 2,
            "That maximises the part of B that has no a or b in it. The beliefs should also "
            "favour the value with the larger density.",
        ),
        Mistake(
            "all on the likelier",
            lambda at: float(at.a > at.b),
            "You bet everything on the likelier value. The p inside each logarithm rewards "
            "spreading the beliefs.",
        ),
        Mistake(
            "all on the first",
            lambda at: 1,
            "You bet everything on the first value, whatever a and b are. The p inside each "
            "logarithm rewards spreading the beliefs.",
        ),
        Mistake(
            "first term only",
            lambda at: at.a / np.e,
            "That maximises the first term alone. The second depends on p too.",
        ),
        Mistake(
            "constants added",
            lambda at: at.a / (at.a + at.b * np.e**2),
            "The two constants in your derivative add, but they should cancel. The derivative of "
            "1 - p is -1.",
        ),
        Mistake(
            "one constant left",
            lambda at: at.a / (at.a + at.b * np.e),
            "One constant is left in your derivative. The product rule gives one for each term, "
            "and they cancel.",
        ),
        Mistake(
            "logarithms as weights",
            lambda at: np.log(at.a) / np.log(at.a * at.b),
            "Yours is a share of the logarithms. If two logarithms are equal, so are the things "
            "inside them.",
        ),
        Mistake(
            "densities as logarithms",
            lambda at: np.exp(at.a) / (np.exp(at.a) + np.exp(at.b)),
            "You treat a and b as log-densities. They are the densities themselves.",
        ),
        Mistake(
            "height for place",
            lambda at: np.log(at.a + at.b),
            "That is the highest value of B, the log-likelihood. The question asks at which p it "
            "is reached.",
        ),
        Mistake(
            "likelihood",
            lambda at: at.a + at.b,
            "That is the likelihood, the density with the hidden variable summed out. p is the "
            "probability of one value.",
        ),
        Mistake(
            "average density",
            lambda at: (at.a + at.b) / 2,
            "That is the average density, which treats both values alike. p should grow with a "
            "and fall with b.",
        ),
    ],
)

EXERCISES["another-law"] = ChoiceExercise(
    moral="You can read the E-step's shopping list off the model, before doing any integral.",
    hints=[
        "Add the logarithm of the gamma density to that of the Gaussian, and expand the square "
        "$(r - \\beta g)^2$.",
        "Which functions of $g$ now have a parameter next to them?",
    ],
    correct="d",
    mistakes=[
        Mistake("only the mean", "a", "That serves b. What multiplies a? And r²?"),
        Mistake("as before", "b", "Before, no parameter multiplied log g. Does one now?"),
        Mistake("Gaussian forgotten", "c", "Those serve the gamma. The Gaussian has terms too."),
    ],
)


def hidden_count(theta: float) -> float:
    """The E-step: how many of the 125 are expected in the part with probability theta / 4."""
    return 125 * theta / (2 + theta)


def best_theta(n: float) -> float:
    """The M-step, for a hidden count of n."""
    return (n + 34) / (n + 34 + 38)


PEAK = (15 + np.sqrt(15**2 + 8 * 197 * 34)) / (2 * 197)  # the root of the score's quadratic

EXERCISES["linkage-round"] = FunctionExercise(
    moral="Nothing was really missing. A hidden variable is a tool, and you may make one up.",
    hints=[
        "With $N$ known, which animals have a probability proportional to $\\theta$, which to $1 "
        "- \\theta$, and which say nothing?",
        "An animal is in class 1. What is the chance that it is in the $\\theta/4$ part?",
        "Put the mean of $N$ into the complete-data log-likelihood, and maximise.",
    ],
    reference=lambda theta: best_theta(hidden_count(theta)),
    cases=[{"theta": 0.5}, {"theta": 0.9}, {"theta": 0.13}],
    mistakes=[
        # The wrong E-step.
        Mistake(
            "not conditional",
            lambda theta: best_theta(125 * theta / 4),
            "theta / 4 is the chance among all animals. These 125 are known to be in class 1.",
        ),
        Mistake(
            "prior count",
            lambda theta: best_theta(197 * theta / 4),
            "That is the count that you would expect before seeing the data. The E-step uses the "
            "125 that were seen in class 1.",
        ),
        Mistake(
            "all the animals split",
            lambda theta: best_theta(197 * theta / (2 + theta)),
            "You split all 197 animals. Only those in class 1 have a hidden part.",
        ),
        Mistake(
            "other part",
            lambda theta: best_theta(125 - hidden_count(theta)),
            "You count the part with probability 1/2, which has no theta in it.",
        ),
        Mistake(
            "odds",
            lambda theta: best_theta(125 * theta / 2),
            "You divide one part's probability by the other's, which gives odds. A chance within "
            "class 1 is a share of both parts.",
        ),
        Mistake(
            "theta for the chance",
            lambda theta: best_theta(125 * theta),
            "You take theta itself as the chance of the hidden part. Compare the probabilities of "
            "the two parts of class 1.",
        ),
        Mistake(
            "chance of the class",
            lambda theta: best_theta(125 * (2 + theta) / 4),
            "You multiply by the chance of being in class 1. These animals are known to be there: "
            "which share is in the hidden part?",
        ),
        Mistake(
            "parts of equal size",
            lambda theta: best_theta(125 * theta / (1 + theta)),
            "You weigh theta against 1. The two parts have the probabilities theta / 4 and 1/2.",
        ),
        Mistake(
            "chance for count",
            lambda theta: best_theta(theta / (2 + theta)),
            "You use one animal's chance as the hidden count. How many animals have that chance?",
        ),
        Mistake(
            "count rounded",
            lambda theta: best_theta(round(hidden_count(theta))),
            "You round the hidden count to whole animals. It is a mean, and need not be whole.",
        ),
        Mistake(
            "count rounded down",
            lambda theta: best_theta(int(hidden_count(theta))),
            "You cut the hidden count down to whole animals. It is a mean, and need not be whole.",
        ),
        Mistake(
            "even split",
            lambda theta: best_theta(125 / 2),
            "You split class 1 in half, whatever theta is. The E-step uses the present theta.",
        ),
        Mistake(
            "whole class",
            lambda theta: best_theta(125),
            "You count all of class 1 as evidence for theta. Some of those animals are in the "
            "part that has no theta.",
        ),
        Mistake(
            "class 1 dropped",
            lambda theta: best_theta(0),
            "You leave out class 1. Some of its animals are evidence for theta, and the E-step "
            "says how many.",
        ),
        # The wrong M-step, or none.
        Mistake(
            "E-step only",
            hidden_count,
            "That is the expected hidden count. The M-step turns it into a new theta.",
        ),
        Mistake(
            "chance only",
            lambda theta: theta / (2 + theta),
            "That is one animal's chance of being in the hidden part. The counts and the M-step "
            "are still to come.",
        ),
        Mistake(
            "all the animals",
            lambda theta: (hidden_count(theta) + 34) / 197,
            "You divide by all 197. The animals in the part with probability 1/2 say nothing "
            "about theta.",
        ),
        Mistake(
            "class 4 dropped",
            lambda theta: hidden_count(theta) / (hidden_count(theta) + 38),
            "You leave out the 34. Their probability is proportional to theta too.",
        ),
        Mistake(
            "share of all the animals",
            lambda theta: hidden_count(theta) / 197,
            "That is the hidden part's share of all the animals. The M-step weighs all the "
            "evidence for theta against that for 1 - theta.",
        ),
        Mistake(
            "classes 2 and 3 dropped",
            lambda theta: (hidden_count(theta) + 34) / (125 + 34),
            "You weigh theta against the part with probability 1/2, which says nothing about it. "
            "Which animals have 1 - theta in their probability?",
        ),
        Mistake(
            "class 4 only below",
            lambda theta: hidden_count(theta) / (hidden_count(theta) + 72),
            "You count the 34 against theta. Their probability grows with it.",
        ),
        Mistake(
            "classes swapped",
            lambda theta: (hidden_count(theta) + 38) / (hidden_count(theta) + 72),
            "The 34 and the 38 have changed places. Which have a probability proportional to "
            "theta?",
        ),
        Mistake(
            "one class dropped",
            lambda theta: (hidden_count(theta) + 34) / (hidden_count(theta) + 34 + 18),
            "Only one class counts against theta in yours. Two have a probability proportional to "
            "1 - theta.",
        ),
        Mistake(
            "other class dropped",
            lambda theta: (hidden_count(theta) + 34) / (hidden_count(theta) + 34 + 20),
            "Only one class counts against theta in yours. Two have a probability proportional to "
            "1 - theta.",
        ),
        Mistake(
            "one minus theta",
            lambda theta: 1 - best_theta(hidden_count(theta)),
            "That is the new 1 - theta.",
        ),
        Mistake(
            "odds for theta",
            lambda theta: (hidden_count(theta) + 34) / 38,
            "Those are the odds, theta / (1 - theta). Solve for theta.",
        ),
        Mistake(
            "frequencies matched",
            lambda theta: 2 * (hidden_count(theta) + 34) / 197,
            "You match the share of two cells to their probability. The M-step maximises the "
            "complete-data log-likelihood, in which the 38 count too.",
        ),
        Mistake(
            "one frequency matched",
            lambda theta: 4 * hidden_count(theta) / 197,
            "You match the hidden part's share to its probability. The M-step maximises the "
            "complete-data log-likelihood, in which the other classes count too.",
        ),
        Mistake(
            "the peak",
            lambda theta: PEAK,
            "That is the maximum, where many rounds end. One round goes only a part of the way, "
            "and depends on its start.",
        ),
        Mistake(
            "Newton's step",
            lambda t: (
                t
                + (125 / (2 + t) - 38 / (1 - t) + 34 / t)
                / (125 / (2 + t) ** 2 + 38 / (1 - t) ** 2 + 34 / t**2)
            ),
            "That is a step of Newton's method, on the observed log-likelihood. EM works on the "
            "complete-data one.",
        ),
    ],
)


def complete(n: float) -> float:
    """The complete information at the peak, for a hidden count of n."""
    return (n + 34) / PEAK**2 + 38 / (1 - PEAK) ** 2


def missing(chance: float, tries: int = 125) -> float:
    """The variance of the score, if the hidden count is binomial."""
    return tries * chance * (1 - chance) / PEAK**2


CHANCE = PEAK / (2 + PEAK)
COMPLETE, MISSING = complete(125 * CHANCE), missing(CHANCE)

EXERCISES["linkage-rate"] = NumberExercise(
    moral="Little is missing, so each round gains nearly a digit.",
    hints=[
        "$I_c$ is minus the second derivative of the complete-data log-likelihood, with the mean "
        "of $N$ put in.",
        "The score is $N/\\theta$ plus terms that are not random. What is its variance?",
        "The factor is the missing information over the complete.",
    ],
    value=MISSING / COMPLETE,
    mistakes=[
        Mistake("observed fraction", 1 - MISSING / COMPLETE, "That fraction is not missing."),
        Mistake(
            "over the observed",
            MISSING / (COMPLETE - MISSING),
            "You divide by the observed information. The factor is a share of the complete "
            "information.",
        ),
        Mistake(
            "missing counted twice",
            MISSING / (COMPLETE + MISSING),
            "You add the missing information to the complete, which already contains it.",
        ),
        Mistake(
            "upside down",
            COMPLETE / MISSING,
            "A factor above 1 would make the error grow. Which information is a part of which?",
        ),
        Mistake(
            "complete over observed",
            COMPLETE / (COMPLETE - MISSING),
            "That is the complete information over the observed. The factor is the share that is "
            "missing.",
        ),
        Mistake(
            "missing information",
            MISSING,
            "That is the missing information itself. The factor is a share.",
        ),
        Mistake(
            "complete information",
            COMPLETE,
            "That is the complete information. The factor is the share of it that is missing.",
        ),
        Mistake(
            "observed information",
            COMPLETE - MISSING,
            "That is the observed information. The factor is the share that is missing.",
        ),
        Mistake(
            "variance of the count",
            MISSING * PEAK**2 / COMPLETE,
            "You use the variance of N. The score is N divided by something.",
        ),
        Mistake(
            "theta not squared",
            MISSING * PEAK / COMPLETE,
            "You divide the variance of N by theta only once. A constant comes out of a variance "
            "squared.",
        ),
        Mistake(
            "mean for variance",
            125 * CHANCE / PEAK**2 / COMPLETE,
            "You count all the information in N as missing. What is missing comes from the "
            "variance of N, not its mean.",
        ),
        Mistake(
            "theta for the chance",
            missing(PEAK) / COMPLETE,
            "In the variance of N, you take theta as the chance. It is the chance of the hidden "
            "part, within class 1.",
        ),
        Mistake(
            "not conditional",
            missing(PEAK / 4) / complete(125 * PEAK / 4),
            "You take theta / 4 as the chance of the hidden part. These 125 are known to be in "
            "class 1.",
        ),
        Mistake(
            "variance not conditional",
            missing(PEAK / 4) / COMPLETE,
            "In the variance of N, you take theta / 4 as the chance. These 125 are known to be in "
            "class 1.",
        ),
        Mistake(
            "all the animals",
            missing(CHANCE, 197) / COMPLETE,
            "Your binomial count has 197 tries. Only the animals in class 1 have a hidden part.",
        ),
        Mistake(
            "whole class",
            MISSING / complete(125),
            "Your complete information counts all 125 animals of class 1. Put in the mean of N.",
        ),
        Mistake(
            "no hidden count",
            MISSING / complete(0),
            "Your complete information leaves out N. The complete data include it.",
        ),
        Mistake(
            "one term",
            MISSING / ((125 * CHANCE + 34) / PEAK**2),
            "Your complete information leaves out the 38 animals. Their term bends the "
            "log-likelihood too.",
        ),
        Mistake(
            "first derivative",
            MISSING / ((125 * CHANCE + 34) / PEAK + 38 / (1 - PEAK)),
            "Your complete information has the denominators of a first derivative. It comes from "
            "the second.",
        ),
        Mistake(
            "share of the animals",
            125 / 197,
            "That is about the share of the animals in class 1, or theta itself. The factor is a "
            "share of information.",
        ),
        Mistake(
            "share of the class",
            CHANCE,
            "That is the hidden part's share of class 1. The factor is a share of information, "
            "not of animals.",
        ),
        Mistake(
            "share of the count",
            125 * CHANCE / (125 * CHANCE + 72),
            "That is the hidden animals' share of those that tell about theta. The factor is a "
            "share of information, not of animals.",
        ),
    ],
)

# Each of these takes `at`, which holds the data and the newest values of the three parameters.


def best_rho(at: SimpleNamespace) -> float:
    return np.sum(at.x * (at.w * (at.today - at.mu) - at.beta)) / np.sum(at.w * at.x**2)


def best_mu(at: SimpleNamespace) -> float:
    return np.sum(at.w * (at.today - at.rho * at.x) - at.beta) / np.sum(at.w)


def best_beta(at: SimpleNamespace) -> float:
    return np.sum(at.today - at.rho * at.x - at.mu) / np.sum(at.s)


def in_turn(order: str = "rho mu beta", **wrong: Callable) -> Callable:
    """An answer that updates the parameters in this order. A keyword replaces one update."""
    updates = {"rho": best_rho, "mu": best_mu, "beta": best_beta} | wrong

    def one_at_a_time(
        rho: float, mu: float, beta: float, y: np.ndarray, s: np.ndarray, w: np.ndarray
    ) -> tuple:
        at = SimpleNamespace(rho=rho, mu=mu, beta=beta, x=y[:-1], today=y[1:], s=s, w=w)
        at.old = SimpleNamespace(**vars(at))
        for name in order.split():
            setattr(at, name, updates[name](at))
        return at.rho, at.mu, at.beta

    return one_at_a_time


def but(at: SimpleNamespace, **changes: object) -> SimpleNamespace:
    return SimpleNamespace(**vars(at) | changes)


def all_at_once(
    rho: float, mu: float, beta: float, y: np.ndarray, s: np.ndarray, w: np.ndarray
) -> tuple:
    model = nt.m_step(y, s, w)
    return model.rho, model.noise.mu, model.noise.beta


def r(at: SimpleNamespace) -> np.ndarray:
    return at.today - at.rho * at.x - at.mu


one_at_a_time = in_turn()

EXERCISES["one-at-a-time"] = FunctionExercise(
    moral="Each move raises Q, and a rise is all that EM's guarantee needs.",
    hints=[
        "The score for $\\rho$ is $\\sum_t x_t\\,(w_t r_t - \\beta)$, with $r_t = y_t - \\rho x_t "
        "- \\mu$. Set it to zero, and solve for $\\rho$ alone.",
        "Do the same with the scores for $\\mu$ and $\\beta$, each time using the newest values.",
    ],
    reference=one_at_a_time,
    cases=[
        {"rho": 0.5, "mu": 1.0, "beta": 0.3, **WEIGHTED_SERIES[0]},
        {"rho": 0.2, "mu": -0.4, "beta": -0.7, **WEIGHTED_SERIES[1]},
    ],
    mistakes=[
        # The wrong values, or the wrong order.
        Mistake(
            "old values",
            in_turn(mu=lambda at: best_mu(at.old), beta=lambda at: best_beta(at.old)),
            "Each of your updates uses the old values of the others. Then Q can fall: use each "
            "new value as soon as you have it.",
        ),
        Mistake(
            "old rho for mu",
            in_turn(mu=lambda at: best_mu(at.old)),
            "Your mu is found with the old rho. Use each new value as soon as you have it.",
        ),
        Mistake(
            "old values for beta",
            in_turn(beta=lambda at: best_beta(at.old)),
            "Your beta is found with the old rho and mu. Use each new value as soon as you have "
            "it.",
        ),
        Mistake(
            "old mu for beta",
            in_turn(beta=lambda at: best_beta(but(at, mu=at.old.mu))),
            "Your beta is found with the old mu. Use each new value as soon as you have it.",
        ),
        Mistake(
            "old rho for beta",
            in_turn(beta=lambda at: best_beta(but(at, rho=at.old.rho))),
            "Your beta is found with the old rho. Use each new value as soon as you have it.",
        ),
        Mistake(
            "old residuals",
            in_turn(
                mu=lambda at: best_mu(at.old), beta=lambda at: best_beta(but(at, rho=at.old.rho))
            ),
            "Your mu and beta use residuals from the old rho. Compute them again once rho has "
            "moved.",
        ),
        Mistake(
            "all at once",
            all_at_once,
            "That is the full M-step. Here each parameter moves alone, once.",
        ),
        Mistake(
            "reverse order",
            in_turn("beta mu rho"),
            "You update beta first and rho last. That raises Q too, but the question asks for the "
            "other order.",
        ),
        Mistake(
            "mu first",
            in_turn("mu rho beta"),
            "You update mu before rho. That raises Q too, but the question starts with rho.",
        ),
        Mistake(
            "beta before mu",
            in_turn("rho beta mu"),
            "You update beta before mu. That raises Q too, but the question asks for beta last.",
        ),
        Mistake("only rho", in_turn("rho"), "Only rho moves. mu and beta each get a turn too."),
        # The wrong scores.
        Mistake(
            "no beta",
            in_turn(
                rho=lambda at: best_rho(but(at, beta=0)), mu=lambda at: best_mu(but(at, beta=0))
            ),
            "You find rho and mu as if beta were 0. It is held at its old value, and is in both "
            "scores.",
        ),
        Mistake(
            "no beta for rho",
            in_turn(rho=lambda at: best_rho(but(at, beta=0))),
            "You find rho as if beta were 0. It is held at its old value, and is in rho's score.",
        ),
        Mistake(
            "no beta for mu",
            in_turn(mu=lambda at: best_mu(but(at, beta=0))),
            "You find mu as if beta were 0. It is held at its old value, and is in mu's score.",
        ),
        Mistake(
            "no mu for rho",
            in_turn(rho=lambda at: best_rho(but(at, mu=0))),
            "You find rho as if mu were 0. It is held at its old value.",
        ),
        Mistake(
            "others zero for rho",
            in_turn(rho=lambda at: best_rho(but(at, mu=0, beta=0))),
            "You find rho as if mu and beta were 0. They are held at their old values.",
        ),
        Mistake(
            "others zero",
            in_turn(
                rho=lambda at: best_rho(but(at, mu=0, beta=0)),
                mu=lambda at: best_mu(but(at, beta=0)),
            ),
            "You take each parameter to be 0 until its turn comes. It is held at its old value.",
        ),
        Mistake(
            "beta counted once",
            in_turn(mu=lambda at: best_mu(but(at, beta=at.beta / len(at.s)))),
            "In your mu, beta is subtracted once. It is inside the sum, so every day counts it.",
        ),
        Mistake(
            "s put in for G",
            in_turn(
                rho=lambda at: best_rho(but(at, beta=at.beta * at.s * at.w)),
                mu=lambda at: best_mu(but(at, beta=at.beta * at.s * at.w)),
            ),
            "You subtract beta * s from each residual, and then weight it. In Q, G times 1/G is "
            "exactly 1, but s * w is not.",
        ),
        Mistake(
            "regression on s",
            in_turn(
                rho=lambda at: best_rho(but(at, beta=at.beta * at.s * at.w)),
                mu=lambda at: best_mu(but(at, beta=at.beta * at.s * at.w)),
                beta=lambda at: np.sum(at.w * at.s * r(at)) / np.sum(at.w * at.s**2),
            ),
            "You put s in for G, and run weighted regressions. Q averages each function of G "
            "separately: start from its scores.",
        ),
        Mistake(
            "beta weighted in the scores",
            in_turn(
                rho=lambda at: best_rho(but(at, beta=at.beta * at.w)),
                mu=lambda at: best_mu(but(at, beta=at.beta * at.w)),
            ),
            "You weight beta along with the residual. In the scores, w multiplies only r.",
        ),
        Mistake(
            "lean weighted throughout",
            in_turn(
                rho=lambda at: best_rho(but(at, beta=at.beta * at.s * at.w)),
                mu=lambda at: best_mu(but(at, beta=at.beta * at.s * at.w)),
                beta=lambda at: np.sum(at.w * r(at)) / np.sum(at.w * at.s),
            ),
            "You subtract beta * s from each residual, and weight all three equations by w. In Q, "
            "G times 1/G is exactly 1, but s * w is not.",
        ),
        Mistake(
            "no weights",
            in_turn(
                rho=lambda at: best_rho(but(at, w=np.ones(len(at.w)))),
                mu=lambda at: best_mu(but(at, w=np.ones(len(at.w)))),
            ),
            "Your rho and mu use no weights, so a wild day counts as much as a calm one.",
        ),
        Mistake(
            "plain least squares",
            in_turn(
                rho=lambda at: at.x @ (at.today - at.mu - at.beta * at.s) / (at.x @ at.x),
                mu=lambda at: np.mean(at.today - at.rho * at.x - at.beta * at.s),
            ),
            "You subtract beta * s and use plain least squares. The scores weight each residual "
            "by w.",
        ),
        Mistake(
            "beta over n",
            in_turn(beta=lambda at: np.mean(r(at))),
            "Your beta is the average of r. A day's lean is beta times its variance, so s comes "
            "in.",
        ),
        Mistake(
            "beta over w",
            in_turn(beta=lambda at: np.sum(r(at)) / np.sum(at.w)),
            "Your beta is divided by the sum of w. What beta multiplies is the variance, not its "
            "inverse.",
        ),
        Mistake(
            "beta weighted",
            in_turn(beta=lambda at: np.sum(at.w * r(at)) / np.sum(at.s)),
            "You weight r in your beta. The score for beta has no w in it.",
        ),
        Mistake(
            "beta day by day",
            in_turn(beta=lambda at: np.mean(r(at) / at.s)),
            "You find a beta for each day, and average them. Add the days' scores first, and then "
            "solve.",
        ),
        Mistake(
            "mu's score for beta",
            in_turn(beta=lambda at: np.mean(at.w * r(at))),
            "Your beta never moves: you solve the score for mu again, and that is zero already. "
            "beta has a score of its own.",
        ),
        Mistake(
            "gradient steps",
            in_turn(
                rho=lambda at: at.rho + at.x @ (at.w * r(at) - at.beta),
                mu=lambda at: at.mu + np.sum(at.w * r(at) - at.beta),
                beta=lambda at: at.beta + np.sum(r(at) - at.beta * at.s),
            ),
            "You add each score to its parameter. To maximise, find the value at which the score "
            "is zero.",
        ),
        Mistake(
            "w = 1/s",
            lambda rho, mu, beta, y, s, w: one_at_a_time(rho, mu, beta, y, s, 1 / s),
            "You use 1/s for w. The mean of 1/G is not one over the mean of G.",
        ),
        Mistake(
            "s = 1/w",
            lambda rho, mu, beta, y, s, w: one_at_a_time(rho, mu, beta, y, 1 / w, w),
            "You use 1/w for s. The mean of G is not one over the mean of 1/G.",
        ),
        Mistake(
            "s for w",
            lambda rho, mu, beta, y, s, w: one_at_a_time(rho, mu, beta, y, w, s),
            "s and w have changed places. The weights of the regression are w.",
        ),
    ],
)

EXERCISES["which-can-fall"] = ChoiceExercise(
    moral="A lazy M-step keeps the guarantee. An approximate E-step gives it up.",
    hints=[
        "Recall why EM never goes down. Does that need the top of $Q$? Does it need the exact $Q$?"
    ],
    correct="b",
    mistakes=[
        Mistake("theorem", "a", "The theorem needs the true Q to rise. Do all three work on it?"),
        Mistake("needs the top", "c", "Did the proof need the top of Q, or only a rise?"),
        Mistake("all", "d", "Two of them still raise the true Q. What follows from that?"),
    ],
)

EXERCISES["careless-clerks"] = ChoiceExercise(
    moral="Missing at random does not mean haphazard. The gaps may depend on what you did see.",
    hints=["For each clerk, fix yesterday's value. Are the todays that remain a fair sample?"],
    correct="c",
    mistakes=[
        Mistake("coin", "a", "That leaves you less data, but a fair sample of it."),
        Mistake("recorded cause", "b", "You lose some yesterdays. At the others, is today fair?"),
        Mistake("both", "d", "One of those two rules uses only what was recorded."),
    ],
)
