"""The checks of the lesson "The E-step"."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import k0, k0e, k1, k1e, kv, kve

import nigar_teach as nt
from nigar_teach.exercises import (
    ChoiceExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
)

from .samples import MODELS_AND_SERIES, SMALL_MODEL
from .steps import bessel_ratio, moments

EXERCISES = {}


def mode(q: float, alpha: float, power: float = -2) -> float:
    """Where g**power * exp(-q**2 / (2 g) - alpha**2 g / 2) is highest."""
    return (power + np.sqrt(power**2 + alpha**2 * q**2)) / alpha**2


EXERCISES["posterior-mode"] = FormulaExercise(
    moral="It grows with q: the larger the shock, the more nervous the day probably was.",
    hints=[
        "The logarithm is $-2\\log g - q^2/(2g) - \\alpha^2 g/2$.",
        "Multiply the derivative by $2g^2$ to get a quadratic. A variance is positive.",
    ],
    symbols=["q", "alpha"],
    reference=lambda at: mode(at.q, at.alpha),
    mistakes=[
        Mistake(
            "negative root",
            lambda at: (-2 - np.sqrt(4 + (at.alpha * at.q) ** 2)) / at.alpha**2,
            "That root of the quadratic is negative, so it is no variance.",
        ),
        Mistake(
            "power left out",
            lambda at: mode(at.q, at.alpha, power=0),
            "That is the top of the exponential alone. The power of g in front moves it.",
        ),
        Mistake(
            "prior's power",
            lambda at: mode(at.q, at.alpha, power=-3 / 2),
            "You use the prior's power of g, -3/2. Seeing the shock brings in the Gaussian's "
            "factor too: look at (@eq:posterior-kernel).",
        ),
        Mistake(
            "Gaussian's power",
            lambda at: mode(at.q, at.alpha, power=-1 / 2),
            "You use only the Gaussian's power of g, -1/2. The posterior has the prior's too: "
            "look at (@eq:posterior-kernel).",
        ),
        Mistake(
            "order for power",
            lambda at: mode(at.q, at.alpha, power=-1),
            "Yours is the top for a power of -1 in front. That is the Bessel order, which is not "
            "the power of g in (@eq:posterior-kernel).",
        ),
        Mistake(
            "power too low",
            lambda at: mode(at.q, at.alpha, power=-3),
            "Yours is the top for a power of -3 in front. Take the logarithm first, and the power "
            "becomes a plain factor.",
        ),
        Mistake(
            "positive power",
            lambda at: mode(at.q, at.alpha, power=2),
            "Yours is the top for a power of +2 in front. The power is negative, so it favours "
            "small variances.",
        ),
        Mistake(
            "alpha left out",
            lambda at: at.q**2 / 4,
            "You drop the term with alpha. It is what makes large variances unlikely, and it "
            "moves the top.",
        ),
        Mistake(
            "exponent only, no root",
            lambda at: (at.q / at.alpha) ** 2,
            "That is the square of the top of the exponential alone. Keep the power of g in "
            "front, and solve for g itself.",
        ),
        Mistake(
            "derivative of 1/g",
            lambda at: (-2 + np.emath.sqrt(4 - (at.alpha * at.q) ** 2)) / at.alpha**2,
            "Yours is never positive. The term with q has the wrong sign: the derivative of 1/g "
            "is negative.",
        ),
        Mistake(
            "mean for mode",
            lambda at: at.q / at.alpha * bessel_ratio(at.alpha * at.q),
            "That is the posterior's mean. The density is skewed, so its highest point is "
            "elsewhere, and needs no Bessel function.",
        ),
        Mistake(
            "one over the weight",
            lambda at: at.q / at.alpha * k1(at.alpha * at.q) / kv(2, at.alpha * at.q),
            "That is one over the mean of 1/G. The highest point needs a derivative, and no "
            "integral.",
        ),
        Mistake(
            "upside down",
            lambda at: at.alpha / at.q,
            "Yours falls as the shock grows. A large shock should point to a large variance, and "
            "the power of g in front counts too.",
        ),
    ],
)


def every_moment(letter: str) -> FormulaExercise:
    """The mean of a power of G. Older notebooks call the power by another letter."""

    def of_j(formula: Callable) -> Callable:
        """`formula` takes the power j, the ratio u = q / alpha, and z."""
        return lambda at: formula(getattr(at, letter), at.q / at.alpha, at.z)

    return FormulaExercise(
        moral=f"At {letter} = 0 it gives 1, as a density must. At {letter} = 2 the Bessel "
        "functions cancel.",
        hints=[
            f"The power of $g$ under the integral is now ${letter} - 2$. Which $\\nu$ does that "
            "make?",
            "Multiply the master integral for that $\\nu$ by the constant in front of "
            "(@eq:posterior).",
        ],
        symbols=["q", "alpha"],
        whole=[letter],
        derived={"z": lambda at: at.alpha * at.q},
        reference=of_j(lambda j, u, z: u**j * kv(j - 1, z) / k1(z)),
        mistakes=[
            Mistake(
                "order off by one",
                of_j(lambda j, u, z: u**j * kv(j, z) / k1(z)),
                f"The Bessel order is off by one. At {letter} = 0 your answer should be exactly 1.",
            ),
            Mistake(
                "order too low",
                of_j(lambda j, u, z: u**j * kv(j - 2, z) / k1(z)),
                "Your Bessel order is the power of g. In the master integral that power is nu - 1.",
            ),
            Mistake(
                "power for nu",
                of_j(lambda j, u, z: u ** (j - 1) * kv(j - 2, z) / k1(z)),
                "You take nu to be the power of g under the integral. In the master integral that "
                "power is nu - 1.",
            ),
            Mistake(
                "nu the wrong way",
                of_j(lambda j, u, z: u ** (j - 2) * kv(j - 3, z) / k1(z)),
                "You subtract 1 from the power of g to get nu. It is nu - 1 that must equal that "
                "power.",
            ),
            Mistake(
                "moment for nu",
                of_j(lambda j, u, z: u ** (j + 1) * kv(j, z) / k1(z)),
                "You take nu to be the moment's own power. The density has a power of g too, and "
                "the two together equal nu - 1.",
            ),
            Mistake(
                "density's power left out",
                of_j(lambda j, u, z: u ** (j + 2) * kv(j + 1, z) / k1(z)),
                "You integrate the new power of g against the exponential alone. The density has "
                "a power of g of its own.",
            ),
            Mistake(
                "positive order",
                of_j(lambda j, u, z: u**j * kv(j + 1, z) / k1(z)),
                "You start from the order +1. K is the same at +1 and -1, but the posterior's "
                "order is the negative one, and the moment is added to that.",
            ),
            Mistake(
                "prior's power",
                of_j(lambda j, u, z: u**j * kv(j - 0.5, z) / kv(0.5, z)),
                "Those are the moments for the prior's power of g, -3/2. The posterior has "
                "another power.",
            ),
            Mistake(
                "prior's power in the integral",
                of_j(lambda j, u, z: u ** (j + 0.5) * kv(j - 0.5, z) / k1(z)),
                "Under the integral you use the prior's power of g, -3/2. The posterior has "
                "another power.",
            ),
            Mistake(
                "power off by one",
                of_j(lambda j, u, z: u ** (j - 1) * kv(j - 1, z) / k1(z)),
                "One factor q / alpha is missing. The constant in front of (@eq:posterior) has "
                "one.",
            ),
            Mistake(
                "not normalised",
                of_j(lambda j, u, z: 2 * u ** (j - 1) * kv(j - 1, z)),
                "That is the bare integral. The density has a constant in front of it.",
            ),
            Mistake(
                "no Bessel function below",
                of_j(lambda j, u, z: u**j * kv(j - 1, z)),
                "The Bessel function in the constant of (@eq:posterior) is missing, so your "
                "density does not integrate to one.",
            ),
            Mistake(
                "constant changes too",
                of_j(lambda j, u, z: u**j * kv(j - 1, z) / kv(j, z)),
                "Your lower Bessel function changes with the moment. It comes from the density's "
                "constant, which is the same for every moment.",
            ),
            Mistake(
                "mean's orders shifted",
                of_j(lambda j, u, z: u**j * kv(j, z) / k0(z)),
                "Those are the moments for a posterior of order 0. The constant in "
                "(@eq:posterior) shows which order ours has.",
            ),
            Mistake(
                "power of the mean",
                of_j(lambda j, u, z: (u * k0(z) / k1(z)) ** j),
                "That is a power of the mean, which is not the mean of the power.",
            ),
            Mistake(
                "multiple of the mean",
                of_j(lambda j, u, z: j * u * k0(z) / k1(z)),
                "That is a multiple of the mean. A power of G changes the integral itself.",
            ),
            Mistake(
                "order unchanged",
                of_j(lambda j, u, z: u**j * k0(z) / k1(z)),
                "You raise q / alpha to the power, but keep the Bessel order of the mean. In the "
                "master integral, nu sets both.",
            ),
            Mistake(
                "ratio unchanged",
                of_j(lambda j, u, z: u * kv(j - 1, z) / k1(z)),
                "You change the Bessel order, but keep the mean's power of q / alpha. In the "
                "master integral, nu sets both.",
            ),
            Mistake(
                "Bessel functions cancelled",
                of_j(lambda j, u, z: u**j),
                "Your Bessel functions have cancelled. They do so only when their orders are "
                "equal or opposite.",
            ),
            Mistake(
                "ratio upside down",
                of_j(lambda j, u, z: u**-j * kv(j - 1, z) / k1(z)),
                "Yours falls as q grows. A larger shock should point to a larger variance: which "
                "of q and alpha is a?",
            ),
            Mistake(
                "a and b swapped",
                of_j(lambda j, u, z: u ** (2 - j) * kv(j - 1, z) / k1(z)),
                "a and b have changed places in the master integral. a goes with 1/g, and b with "
                "g.",
            ),
            Mistake(
                "moments of 1/G",
                of_j(lambda j, u, z: u**-j * kv(j + 1, z) / k1(z)),
                "Those are the moments of 1/G. Multiplying by a power of g raises nu.",
            ),
        ],
    )


EXERCISES["every-moment"] = every_moment("j")

S, W = (1 + 9) / 2, (1 / 1 + 1 / 9) / 2

EXERCISES["s-times-w"] = NumberExercise(
    moral="Here w is nearly three times 1/s. Small variances dominate the mean of 1/G.",
    hints=["$s$ is the average of 1 and 9. $w$ is the average of their reciprocals."],
    value=S * W,
    mistakes=[
        Mistake(
            "w = 1/s",
            1,
            "G times 1/G is always 1, but their two means are taken apart, and w is not 1/s. "
            "Invert each value first, then average.",
        ),
        Mistake("only w", W, "That is w alone. The question asks for the product."),
        Mistake("only s", S, "That is s alone. The question asks for the product."),
        Mistake(
            "one over s",
            1 / S,
            "That is 1/s, the shortcut in question. Find the true w, and then the product.",
        ),
        Mistake(
            "one over w",
            1 / W,
            "That is 1/w, the harmonic mean of the two values. w itself is the mean of their "
            "reciprocals.",
        ),
        Mistake(
            "s over w",
            S / W,
            "That is s divided by w. The mean of the reciprocals is w already, so do not invert "
            "it again.",
        ),
        Mistake("w = s", S * S, "That is s times itself. w is the mean of 1/G."),
        Mistake(
            "one sum",
            2 * S * W,
            "s and w are both averages, with a chance of one half for each value, and they are "
            "multiplied. Is one of yours a sum, or do you add them?",
        ),
        Mistake(
            "two sums",
            (1 + 9) * (1 + 1 / 9),
            "You add the values without their chances. s and w are averages.",
        ),
        Mistake(
            "weight by the sd",
            S * (1 / 1 + 1 / 3) / 2,
            "Your w averages one over the standard deviation. It should average one over the "
            "variance.",
        ),
        Mistake(
            "G as an sd",
            (1 + 81) / 2 * (1 + 1 / 81) / 2,
            "You square the two values. They are variances already.",
        ),
        Mistake(
            "weight by the square",
            S * (1 + 1 / 81) / 2,
            "Your w averages one over G squared. G is a variance already.",
        ),
    ],
)

EXERCISES["outlier-pull"] = NumberExercise(
    moral="The weight falls just as fast as the residual grows.",
    hints=[
        "For a large $z$, $K_0(z)$ and $K_1(z)$ are nearly equal. What do $R$ and $2/z$ approach?",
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
        Mistake(
            "ratio only",
            1,
            "The Bessel ratio approaches 1, and so does r / q. But w has a parameter in front of "
            "them, and it is not delta.",
        ),
        Mistake(
            "alpha squared",
            1.5**2,
            "That is alpha squared, as in the exponent of the posterior. How many factors of "
            "alpha does w have in (@eq:e-step)?",
        ),
        Mistake(
            "second term only",
            2,
            "The 2 belongs to the term 2 / z, which fades as r grows. What does the other term "
            "approach?",
        ),
        Mistake(
            "second term as 1",
            1.5 * (1 + 1),
            "That needs the bracket in (@eq:e-step) to approach 2. What happens to 2 / z as z "
            "grows?",
        ),
        Mistake(
            "second term as 2",
            1.5 * (1 + 2),
            "That needs the bracket in (@eq:e-step) to approach 3. z grows with r, so what "
            "happens to 2 / z?",
        ),
        Mistake(
            "second term kept",
            1.5 + 2,
            "You keep a 2 from the term 2 / z. That term is divided by q twice, and multiplied by "
            "r only once.",
        ),
        Mistake(
            "half",
            1.5 / 2,
            "That has a factor of one half in it. The one half in Q cancels when the square is "
            "differentiated, and the pull is w times r.",
        ),
    ],
)

EXERCISES["typing-error"] = ChoiceExercise(
    moral="An estimator can be robust for one parameter and fragile for another.",
    hints=["The pull on $\\mu$ is limited. But could the old tails ever produce a 5,000?"],
    correct="c",
    mistakes=[
        Mistake(
            "harmless", "a", "The limited pull protects mu. But is s limited, for that one day?"
        ),
        Mistake("constant weight", "b", "It would if the weight stayed the same. Does w?"),
        Mistake("direction", "d", "Lighter tails would make that value even less believable."),
    ],
)


def e_step(formulas: Callable) -> Callable:
    """An E-step with the right residuals, whose s and w are `formulas(noise, r, q)`."""

    def my_e_step(model: nt.NIGAR, y: np.ndarray) -> Any:
        r = model.residuals(y) - model.noise.mu
        return formulas(model.noise, r, np.sqrt(model.noise.delta**2 + r**2))

    return my_e_step


def at_shocks(model: nt.NIGAR, eps: np.ndarray) -> tuple:
    """The right formulas, at these shocks."""
    return moments(eps - model.noise.mu, model.noise.alpha, model.noise.delta)


def at_q(n: nt.NIG, q: np.ndarray) -> tuple:
    """The right formulas, at this q."""
    return moments(q, n.alpha, delta=0)


def at_z(n: nt.NIG, q: np.ndarray, z: np.ndarray) -> tuple:
    """The right formulas, at this q and z."""
    return q / n.alpha * bessel_ratio(z), n.alpha / q * (bessel_ratio(z) + 2 / z)


def with_inverse(s: np.ndarray) -> tuple:
    return s, 1 / s


# Below, n is the noise and r holds the residuals' distances from its mu.
EXERCISES["e-step"] = FunctionExercise(
    moral="That is half of EM, and all of its Bessel functions.",
    hints=[
        "Compute the residuals, subtract $\\mu$, then build the arrays `q` and `z`.",
        "The ratio $R$ is `special.k0e(z) / special.k1e(z)`.",
        "Return both formulas of (@eq:e-step), as `return s, w`.",
    ],
    reference=nt.e_step,
    cases=[*MODELS_AND_SERIES, {"model": SMALL_MODEL, "y": np.array([1.0, 2.0, 900.0])}],
    forbidden=[nt.e_step],
    mistakes=[
        # The wrong residuals.
        Mistake(
            "no mu",
            lambda model, y: moments(model.residuals(y), model.noise.alpha, model.noise.delta),
            "q is measured from zero. The residual's distance from mu is what counts.",
        ),
        Mistake(
            "mean for mu",
            lambda model, y: moments(
                model.residuals(y) - model.noise.mean(), model.noise.alpha, model.noise.delta
            ),
            "You measure the residuals from the noise's mean. That is the same as mu only when "
            "beta is 0.",
        ),
        Mistake(
            "average for mu",
            lambda model, y: moments(
                model.residuals(y) - model.residuals(y).mean(), model.noise.alpha, model.noise.delta
            ),
            "You measure the residuals from their own average. The E-step takes the centre from "
            "the model that it is given.",
        ),
        Mistake(
            "beta subtracted",
            lambda model, y: at_shocks(model, model.residuals(y) - model.noise.beta),
            "You subtract beta from the residuals too. It enters the posterior only through alpha.",
        ),
        Mistake(
            "lags swapped",
            lambda model, y: at_shocks(model, y[:-1] - model.rho * y[1:]),
            "Your residuals predict yesterday from today.",
        ),
        Mistake(
            "no rho",
            lambda model, y: at_shocks(model, y[1:]),
            "You use the values themselves. The E-step works on the residuals.",
        ),
        Mistake(
            "whole series",
            lambda model, y: at_shocks(model, y),
            "You treat every value of the series as a shock. The E-step works on the residuals, "
            "of which there is one fewer.",
        ),
        Mistake(
            "changes",
            lambda model, y: at_shocks(model, np.diff(y)),
            "You use the daily changes. They are the residuals only when rho is 1.",
        ),
        Mistake(
            "first value counted",
            lambda model, y: at_shocks(model, np.append(y[0], model.residuals(y))),
            "You count the first value as a shock. We take it as given, so it has no s or w.",
        ),
        # The wrong law for G.
        Mistake(
            "prior for posterior",
            e_step(
                lambda n, r, q: (n.delta / n.gamma + 0 * r, n.gamma / n.delta + n.delta**-2 + 0 * r)
            ),
            "Those are the prior's means, the same for every day. The E-step asks what each "
            "residual says about its own variance.",
        ),
        Mistake(
            "prior's mean, inverted",
            e_step(lambda n, r, q: with_inverse(n.delta / n.gamma + 0 * r)),
            "You give every day the prior's mean, and its inverse. The E-step asks what each "
            "residual says about its own variance.",
        ),
        Mistake(
            "gamma for alpha",
            e_step(lambda n, r, q: moments(r, n.gamma, n.delta)),
            "You use gamma, as the prior does. The posterior has alpha in its place.",
        ),
        Mistake(
            "delta for q",
            e_step(lambda n, r, q: at_q(n, n.delta + 0 * r)),
            "You use delta, as the prior does, so every day gets the same s and w. The posterior "
            "depends on the residual.",
        ),
        Mistake(
            "prior's power",
            e_step(lambda n, r, q: (q / n.alpha, n.alpha / q + 1 / q**2)),
            "You treat the posterior as another inverse Gaussian. Its power of g is different, "
            "which brings in the Bessel functions.",
        ),
        Mistake(
            "positive order",
            e_step(
                lambda n, r, q: (
                    q / n.alpha * kve(2, n.alpha * q) / k1e(n.alpha * q),
                    n.alpha / q * bessel_ratio(n.alpha * q),
                )
            ),
            "The Bessel ratios of s and w have changed places, as for a posterior of order +1. "
            "Ours has order -1.",
        ),
        # One value of G in place of an average.
        Mistake(
            "w = 1/s",
            e_step(lambda n, r, q: with_inverse(at_q(n, q)[0])),
            "Your w is 1/s. The mean of 1/G is not one over the mean of G.",
        ),
        Mistake(
            "s = 1/w",
            e_step(lambda n, r, q: with_inverse(at_q(n, q)[1])[::-1]),
            "Your s is 1/w. The mean of G is not one over the mean of 1/G.",
        ),
        Mistake(
            "w = 1/s, unscaled",
            e_step(lambda n, r, q: with_inverse(q / n.alpha * k0(n.alpha * q) / k1(n.alpha * q))),
            "Your w is 1/s, but the mean of 1/G is not one over the mean of G. And for a huge "
            "residual your Bessel functions underflow: use the scaled ones.",
        ),
        Mistake(
            "mode",
            e_step(lambda n, r, q: with_inverse(mode(q, n.alpha))),
            "You fill in the most probable variance. The E-step needs averages over the whole "
            "posterior.",
        ),
        Mistake(
            "squared residual",
            e_step(lambda n, r, q: with_inverse(r**2)),
            "You estimate each variance by the squared residual alone. The posterior combines "
            "that with the prior.",
        ),
        Mistake(
            "no Bessel functions",
            e_step(lambda n, r, q: with_inverse(q / n.alpha)),
            "You leave out the Bessel functions. Their ratios are near 1 only for a large shock.",
        ),
        Mistake(
            "large-shock forms",
            e_step(lambda n, r, q: with_inverse(abs(r) / n.alpha)),
            "Those are the approximations (@eq:large-shock), which hold only for a huge residual. "
            "Use the exact formulas.",
        ),
        Mistake(
            "averaged",
            e_step(lambda n, r, q: tuple(np.mean(at_q(n, q), axis=1))),
            "You average s and w over the days. Each day has a variance of its own, and keeps its "
            "own pair.",
        ),
        Mistake(
            "weights rescaled",
            e_step(lambda n, r, q: (at_q(n, q)[0], at_q(n, q)[1] / at_q(n, q)[1].sum())),
            "You rescale w to add up to one. It is the mean of 1/G for each day, not a "
            "probability.",
        ),
        Mistake(
            "weights rescaled to mean 1",
            e_step(lambda n, r, q: (at_q(n, q)[0], at_q(n, q)[1] / at_q(n, q)[1].mean())),
            "You rescale w to have an average of 1. It is the mean of 1/G, and its size matters "
            "to the M-step.",
        ),
        # The wrong q or z.
        Mistake(
            "q not rooted",
            e_step(lambda n, r, q: at_q(n, q**2)),
            "Your q is a sum of squares. It still needs its square root.",
        ),
        Mistake(
            "no delta",
            e_step(lambda n, r, q: at_q(n, abs(r))),
            "Your q is the size of r alone. delta is the prior's part, and keeps q away from zero.",
        ),
        Mistake(
            "root of each square",
            e_step(lambda n, r, q: at_q(n, n.delta + abs(r))),
            "Your q adds delta and the size of r. The root of a sum of squares is not the sum of "
            "the roots.",
        ),
        Mistake(
            "q in units of delta",
            e_step(lambda n, r, q: at_q(n, q / n.delta)),
            "Your q is divided by delta, as in some books. The formulas here need it in the "
            "data's unit.",
        ),
        Mistake(
            "gamma in z",
            e_step(lambda n, r, q: at_z(n, q, n.gamma * q)),
            "Your z has gamma in it, as the prior's would. The posterior has alpha in its place.",
        ),
        Mistake(
            "delta in z",
            e_step(lambda n, r, q: at_z(n, q, n.alpha * n.delta)),
            "Your z is the same for every day. It should grow with the residual.",
        ),
        # The wrong Bessel functions.
        Mistake(
            "Bessel orders swapped",
            e_step(lambda n, r, q: moments(r, n.alpha, n.delta, lambda z: k1e(z) / k0e(z))),
            "The ratio of Bessel functions is upside down. Which order is on top?",
        ),
        Mistake(
            "unscaled Bessel",
            e_step(lambda n, r, q: moments(r, n.alpha, n.delta, lambda z: k0(z) / k1(z))),
            "Right for ordinary residuals, but for a huge one both Bessel functions underflow to "
            "zero and you get 0/0. Use the scaled ones.",
        ),
        Mistake(
            "one Bessel scaled",
            e_step(lambda n, r, q: moments(r, n.alpha, n.delta, lambda z: k0e(z) / k1(z))),
            "Only one Bessel function is scaled, so exp(z) does not cancel.",
        ),
        Mistake(
            "ratio taken as 1",
            e_step(lambda n, r, q: moments(r, n.alpha, n.delta, lambda z: 1)),
            "You take the Bessel ratio to be 1. It is near 1 only when z is large.",
        ),
        Mistake(
            "same ratio for w",
            e_step(lambda n, r, q: (at_q(n, q)[0], n.alpha / q * bessel_ratio(n.alpha * q))),
            "Your w has the same Bessel ratio as s. The mean of 1/G has another order on top: see "
            "(@eq:w-formula).",
        ),
        Mistake(
            "order",
            lambda model, y: nt.e_step(model, y)[::-1],
            "The two arrays are right, but in the other order: s comes first.",
        ),
    ],
)
