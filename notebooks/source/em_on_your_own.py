"""The checks of the lesson "EM on your own". `theta` is always (p, mu0, sd0, mu1, sd1)."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy import log
from scipy.stats import norm

from nigar_teach.exercises import (
    ChoiceExercise,
    ConstructionExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
    Verdict,
    as_numbers,
    wrong,
)

from .samples import SMALL_Y, Y

EXERCISES = {}

EXERCISES["hidden-variable"] = ChoiceExercise(
    moral="With the days sorted into two piles, you would fit one Gaussian to each.",
    hints=["A hidden variable is missing *data*, one value for each day. A parameter is not."],
    correct="c",
    mistakes=[
        Mistake("a parameter", "a", "That is a parameter. Knowing it leaves the sum in the log."),
        Mistake("two parameters", "b", "Those are parameters. Which day would use which?"),
        Mistake("observed", "d", "That is not hidden, and in this model days are independent."),
    ],
)


def blend(weight: float, nervous: float, calm: float) -> float:
    return weight * nervous + (1 - weight) * calm


def blend_logs(weight: float, at: Any) -> float:
    """The two logarithms of the joint density, with this weight on the nervous one."""
    return blend(weight, log(at.p * at.f1), log((1 - at.p) * at.f0))


def density(at: Any) -> float:
    return blend(at.p, at.f1, at.f0)


EXERCISES["mixture-complete"] = FormulaExercise(
    moral="Written with J and 1 − J as factors in front of the logarithms, it is easy to average.",
    hints=[
        "If $J = 1$, the joint density is the chance of a nervous day times a nervous density.",
        "Write the logarithm for each case. Multiplying by $J$ or $1 - J$ switches it on or off.",
    ],
    symbols=["p", "f0", "f1"],
    derived={"J": lambda at: round(1000 * at.p) % 2},  # any form that is right at 0 and 1 passes
    reference=lambda at: blend_logs(at.J, at),
    mistakes=[
        Mistake(
            "no prior",
            lambda at: blend(at.J, log(at.f1), log(at.f0)),
            "That is the density given J. The joint density includes the chance of J too.",
        ),
        Mistake(
            "prior only",
            lambda at: blend(at.J, log(at.p), log(1 - at.p)),
            "That is the chance of J alone. The joint density includes the day's change too.",
        ),
        Mistake(
            "observed likelihood",
            lambda at: log(density(at)),
            "That is the likelihood when J is unknown. Here you know it.",
        ),
        Mistake(
            "observed density",
            density,
            "That is the density when J is unknown, and it has no logarithm. Here you know J.",
        ),
        Mistake("labels swapped", lambda at: blend_logs(1 - at.J, at), "J = 1 is the nervous day."),
        Mistake(
            "shares swapped",
            lambda at: blend(at.J, log((1 - at.p) * at.f1), log(at.p * at.f0)),
            "The two shares have changed places. p is the chance of a nervous day, J = 1.",
        ),
        Mistake(
            "densities swapped",
            lambda at: blend(at.J, log(at.p * at.f0), log((1 - at.p) * at.f1)),
            "The two densities have changed places. f1 belongs to J = 1.",
        ),
        Mistake(
            "same share for both",
            lambda at: log(at.p) + blend(at.J, log(at.f1), log(at.f0)),
            "You give both kinds of day the chance p. The two chances add up to one.",
        ),
        Mistake(
            "calm share missing",
            lambda at: blend(at.J, log(at.p * at.f1), log(at.f0)),
            "Your calm day has no chance in front of its density. Being calm has a probability "
            "too.",
        ),
        Mistake(
            "both shares",
            lambda at: log(at.p * (1 - at.p)) + blend(at.J, log(at.f1), log(at.f0)),
            "You count both shares on every day. J should switch the shares, as it does the "
            "densities.",
        ),
        Mistake(
            "no logarithm",
            lambda at: blend(at.J, at.p * at.f1, (1 - at.p) * at.f0),
            "That is the joint density itself. Take its logarithm.",
        ),
        Mistake(
            "no prior and no logarithm",
            lambda at: blend(at.J, at.f1, at.f0),
            "That is the density given J. Include the chance of J, and take the logarithm.",
        ),
        Mistake(
            "nervous term only",
            lambda at: at.J * log(at.p * at.f1),
            "Yours is zero on a calm day. That day has a density too.",
        ),
        Mistake(
            "always nervous",
            lambda at: log(at.p * at.f1),
            "That is right when J = 1. Make it right for J = 0 too.",
        ),
        Mistake(
            "both kinds at once",
            lambda at: log(at.p * at.f1) + log((1 - at.p) * at.f0),
            "You count the day as both kinds at once. J should switch one term off.",
        ),
        Mistake(
            "p for J",
            lambda at: blend_logs(at.p, at),
            "You average over J with its prior chance. In the complete data, J is known.",
        ),
        Mistake(
            "p for J, no prior",
            lambda at: blend(at.p, log(at.f1), log(at.f0)),
            "You average the two log-densities with p. In the complete data J is known, and its "
            "chance goes inside the logarithm.",
        ),
        Mistake(
            "shares outside the logarithm",
            lambda at: blend(at.J, at.p * log(at.f1), (1 - at.p) * log(at.f0)),
            "Your shares multiply the logarithms. They multiply the densities, and the log of a "
            "product is a sum.",
        ),
        Mistake(
            "logarithms multiplied",
            lambda at: blend(at.J, log(at.p) * log(at.f1), log(1 - at.p) * log(at.f0)),
            "You multiply two logarithms. The log of a product is a sum.",
        ),
        Mistake(
            "posterior",
            lambda at: blend_logs(at.J, at) - log(density(at)),
            "That is the log of the chance of J given the change. The joint density is not "
            "rescaled.",
        ),
        Mistake(
            "mixture for the day's density",
            lambda at: blend(at.J, log(at.p), log(1 - at.p)) + log(density(at)),
            "You multiply the chance of J by the mixture's density, as if the change did not "
            "depend on J. Once J is known, only one bell applies.",
        ),
        Mistake(
            "mixture switched by J",
            lambda at: at.J * log(density(at)),
            "The mixture's sum is still inside your logarithm. Knowing J picks one of its two "
            "terms.",
        ),
    ],
)

EXERCISES["responsibility"] = FormulaExercise(
    moral="With only two possibilities, the whole posterior is this one number.",
    hints=["By Bayes' rule, the posterior is the joint density, rescaled to add up to one."],
    symbols=["p", "f0", "f1"],
    reference=lambda at: at.p * at.f1 / density(at),
    mistakes=[
        Mistake(
            "no prior",
            lambda at: at.f1 / (at.f0 + at.f1),
            "That is right only if the two kinds of day are equally common.",
        ),
        Mistake(
            "not normalised",
            lambda at: at.p * at.f1,
            "That is the joint density. The two probabilities must add up to one.",
        ),
        Mistake("prior", lambda at: at.p, "That was your belief before you saw the change."),
        Mistake(
            "likelihood",
            lambda at: at.f1,
            "That is the density of the change, given a nervous day. You need the chance of a "
            "nervous day, given the change.",
        ),
        Mistake(
            "density of the change",
            density,
            "That is the density of the change, over both kinds of day. Which share of it comes "
            "from nervous days?",
        ),
        Mistake(
            "calm for nervous",
            lambda at: (1 - at.p) * at.f0 / density(at),
            "That is the calm kind's responsibility.",
        ),
        Mistake(
            "shares swapped",
            lambda at: (1 - at.p) * at.f1 / blend(at.p, at.f0, at.f1),
            "The two shares have changed places. p is the chance of a nervous day.",
        ),
        Mistake(
            "densities swapped",
            lambda at: at.p * at.f0 / blend(at.p, at.f0, at.f1),
            "The two densities have changed places. f1 belongs to the nervous days.",
        ),
        Mistake(
            "odds",
            lambda at: at.p * at.f1 / ((1 - at.p) * at.f0),
            "Those are the odds of nervous against calm. A probability is a share of both "
            "together.",
        ),
        Mistake(
            "likelihood ratio",
            lambda at: at.f1 / at.f0,
            "That compares the two densities, and can exceed 1. It leaves out how common each "
            "kind is.",
        ),
        Mistake(
            "prior times the ratio",
            lambda at: at.p * at.f1 / at.f0,
            "You divide by the calm density alone, so yours can exceed 1. Divide by every way of "
            "getting this change.",
        ),
        Mistake(
            "prior only on top",
            lambda at: at.p * at.f1 / (at.f0 + at.f1),
            "Your denominator has no shares in it. The two kinds' probabilities would not add up "
            "to one.",
        ),
        Mistake(
            "prior only below",
            lambda at: at.f1 / density(at),
            "The top has no share in it, so yours can exceed 1. It should be one of the terms "
            "below.",
        ),
        Mistake(
            "calm share missing",
            lambda at: at.p * at.f1 / (at.p * at.f1 + at.f0),
            "Your calm density has no share in front of it. Being calm has a probability too.",
        ),
        Mistake(
            "logarithms",
            lambda at: log(at.p * at.f1) / (log(at.p * at.f1) + log((1 - at.p) * at.f0)),
            "You take a share of the logarithms. Bayes' rule works on the densities themselves.",
        ),
        Mistake(
            "hard choice",
            lambda at: float(at.p * at.f1 > (1 - at.p) * at.f0),
            "You give the day wholly to the likelier kind. Keep the probability.",
        ),
    ],
)

EXERCISES["mixture-q"] = FormulaExercise(
    moral="Each day is shared out between the two piles, in the proportions tau and 1 − tau.",
    hints=[
        "Your answer to Exercise @ex:mixture-complete has one value if $J = 1$ and another if $J "
        "= 0$.",
        "Average those two values, with their posterior probabilities.",
    ],
    symbols=["p", "f0", "f1", "tau"],
    reference=lambda at: blend_logs(at.tau, at),
    mistakes=[
        Mistake(
            "log of the average",
            lambda at: log(blend(at.tau, at.p * at.f1, (1 - at.p) * at.f0)),
            "You average inside the logarithm. Q is the average of the logarithm.",
        ),
        Mistake(
            "prior for posterior",
            lambda at: blend_logs(at.p, at),
            "You average with p, the belief before seeing the day. Use the posterior.",
        ),
        Mistake(
            "no prior",
            lambda at: blend(at.tau, log(at.f1), log(at.f0)),
            "Those are the densities given J. The complete data include J, and its chance.",
        ),
        Mistake(
            "prior only",
            lambda at: blend(at.tau, log(at.p), log(1 - at.p)),
            "Those are the terms with p. Q has the densities in it too, or their parameters could "
            "not be updated.",
        ),
        Mistake(
            "observed likelihood",
            lambda at: log(density(at)),
            "That is the log-likelihood itself, with the sum inside the logarithm. Q averages the "
            "complete-data one.",
        ),
        Mistake(
            "tau as the share",
            lambda at: log(blend(at.tau, at.f1, at.f0)),
            "You mix the densities with tau, inside the logarithm. tau weights two logarithms, "
            "and each has its own share in it.",
        ),
        Mistake(
            "tau inside the logarithms",
            lambda at: log(at.tau * at.p * at.f1) + log((1 - at.tau) * (1 - at.p) * at.f0),
            "Your weights are inside the logarithms, where they only add a constant. An average "
            "multiplies each logarithm by its weight.",
        ),
        Mistake(
            "likelihood weighted",
            lambda at: at.tau * log(density(at)),
            "The mixture's sum is still inside your logarithm. Q averages the two complete-data "
            "logarithms.",
        ),
        Mistake(
            "tau inside too",
            lambda at: blend(at.tau, log(at.tau * at.f1), log((1 - at.tau) * at.f0)),
            "You put tau for p inside the logarithms. p is a parameter, which the M-step must "
            "still find there.",
        ),
        Mistake(
            "tau and p swapped",
            lambda at: blend(at.p, log(at.tau * at.f1), log((1 - at.tau) * at.f0)),
            "tau and p have changed places. The frozen beliefs do the averaging, and the new "
            "parameters go inside.",
        ),
        Mistake(
            "tau not frozen",
            lambda at: blend_logs(at.p * at.f1 / density(at), at),
            "You compute the responsibility from the new parameters. In Q it is frozen at the old "
            "ones.",
        ),
        Mistake(
            "labels swapped",
            lambda at: blend_logs(1 - at.tau, at),
            "tau is the nervous kind's probability, and you give it to the calm.",
        ),
        Mistake(
            "shares swapped",
            lambda at: blend(at.tau, log((1 - at.p) * at.f1), log(at.p * at.f0)),
            "The two shares have changed places. p goes with f1.",
        ),
        Mistake(
            "calm share missing",
            lambda at: blend(at.tau, log(at.p * at.f1), log(at.f0)),
            "Your calm term has no share in it. Being calm has a probability too.",
        ),
        Mistake(
            "nervous term only",
            lambda at: at.tau * log(at.p * at.f1),
            "That is the nervous kind's term. The rest of the day belongs to the calm kind.",
        ),
        Mistake(
            "same share for both",
            lambda at: log(at.p) + blend(at.tau, log(at.f1), log(at.f0)),
            "You give both kinds of day the chance p. The two chances add up to one.",
        ),
        Mistake(
            "no weights",
            lambda at: 2 * blend_logs(0.5, at),
            "You add the two logarithms at full weight. Weight each by how probable its kind is, "
            "given the day.",
        ),
        Mistake(
            "equal weights",
            lambda at: blend_logs(0.5, at),
            "You take the plain average of the two logarithms. Weight each by how probable its "
            "kind is, given the day.",
        ),
        Mistake(
            "hard choice",
            lambda at: blend_logs(round(at.tau), at),
            "You give the day wholly to the likelier kind. Q keeps both, with their probabilities.",
        ),
        Mistake(
            "no logarithm",
            lambda at: blend(at.tau, at.p * at.f1, (1 - at.p) * at.f0),
            "You average the joint density. Q averages its logarithm.",
        ),
        Mistake(
            "shares outside the logarithm",
            lambda at: blend(at.tau, at.p * log(at.f1), (1 - at.p) * log(at.f0)),
            "Your shares multiply the logarithms. They belong inside, with the densities.",
        ),
        Mistake(
            "p for tau, no prior",
            lambda at: blend(at.p, log(at.f1), log(at.f0)),
            "You average the log-densities with p. The beliefs do the averaging, and p goes "
            "inside the logarithm.",
        ),
        Mistake(
            "the bound",
            lambda at: blend_logs(at.tau, at) - blend(at.tau, log(at.tau), log(1 - at.tau)),
            "That is the lower bound. It differs from Q by terms in tau alone, which the M-step "
            "does not need.",
        ),
    ],
)


def share(nervous: np.ndarray, calm: np.ndarray) -> np.ndarray:
    return nervous / (nervous + calm)


def e_step(
    formula: Callable = lambda p, f0, f1: share(p * f1, (1 - p) * f0), bell: Callable = norm.pdf
) -> Callable:
    """An E-step. The defaults are right, and a mistake replaces one of them."""

    def mixture_e_step(theta: Sequence[float], y: np.ndarray) -> np.ndarray:
        p, mu0, sd0, mu1, sd1 = theta
        return formula(p, bell(y, mu0, sd0), bell(y, mu1, sd1))

    return mixture_e_step


EXERCISES["mixture-e-step"] = FunctionExercise(
    moral="Where the NIG needed Bessel functions, two kinds of day need one division.",
    hints=["`log_likelihood` shows how to unpack `theta` and get the two densities."],
    reference=e_step(),
    cases=[
        {"theta": (0.3, 2.0, 1.5, 5.0, 2.5), "y": SMALL_Y},
        {"theta": (0.8, -1.0, 3.0, 0.5, 1.2), "y": Y},
    ],
    forbidden=["nigar_teach.core.two_gaussians.e_step"],
    mistakes=[
        # Bayes' rule goes wrong.
        Mistake(
            "calm for nervous",
            e_step(lambda p, f0, f1: share((1 - p) * f0, p * f1)),
            "Those are the calm kind's responsibilities.",
        ),
        Mistake(
            "no prior",
            e_step(lambda p, f0, f1: share(f1, f0)),
            "p is missing. Common kinds of day deserve more of the blame.",
        ),
        Mistake(
            "not normalised",
            e_step(lambda p, f0, f1: p * f1),
            "Those are joint densities. Rescale each day's two to add to one.",
        ),
        Mistake(
            "hard choice",
            e_step(lambda p, f0, f1: 1.0 * (p * f1 > (1 - p) * f0)),
            "You give each day wholly to one kind. Keep the probability.",
        ),
        Mistake(
            "hard choice, no prior",
            e_step(lambda p, f0, f1: 1.0 * (f1 > f0)),
            "You give each day wholly to the kind with the higher density. Keep a probability, "
            "and let p count too.",
        ),
        Mistake(
            "nearer kind",
            e_step(lambda p, f0, f1: 1.0 * (f1 > f0), lambda y, mu, sd: -abs(y - mu) / sd),
            "You give each day wholly to the kind that is fewer standard deviations away. Keep a "
            "probability, from Bayes' rule.",
        ),
        Mistake(
            "nearer mean",
            e_step(lambda p, f0, f1: 1.0 * (f1 > f0), lambda y, mu, sd: -abs(y - mu)),
            "You give each day wholly to the nearer mean. Keep a probability, in which the "
            "spreads and the shares count too.",
        ),
        Mistake(
            "prior",
            e_step(lambda p, f0, f1: np.full(len(f1), p)),
            "Every day gets p, your belief before seeing it. Let each day's change have its say.",
        ),
        Mistake(
            "likelihood",
            e_step(lambda p, f0, f1: f1),
            "Those are the densities of the changes, given a nervous day. You need the chance of "
            "a nervous day, given the change.",
        ),
        Mistake(
            "shares swapped",
            e_step(lambda p, f0, f1: share((1 - p) * f1, p * f0)),
            "The two shares have changed places. p is the chance of a nervous day.",
        ),
        Mistake(
            "densities swapped",
            e_step(lambda p, f0, f1: share(p * f0, (1 - p) * f1)),
            "The two densities have changed places. p goes with mu1 and sd1.",
        ),
        Mistake(
            "calm share missing",
            e_step(lambda p, f0, f1: share(p * f1, f0)),
            "Your calm density has no share in front of it. Being calm has a probability too.",
        ),
        Mistake(
            "odds",
            e_step(lambda p, f0, f1: p * f1 / ((1 - p) * f0)),
            "Those are the odds of nervous against calm. A probability is a share of both "
            "together.",
        ),
        Mistake(
            "likelihood ratio",
            e_step(lambda p, f0, f1: f1 / f0),
            "You compare the two densities, which can give more than 1. That leaves out how "
            "common each kind is.",
        ),
        Mistake(
            "prior only on top",
            e_step(lambda p, f0, f1: p * f1 / (f0 + f1)),
            "Your denominator has no shares in it. A day's two probabilities would not add up to "
            "one.",
        ),
        Mistake(
            "prior only below",
            e_step(lambda p, f0, f1: f1 / blend(p, f1, f0)),
            "The top has no share in it, so yours can exceed 1. It should be one of the terms "
            "below.",
        ),
        Mistake(
            "rescaled over the days",
            e_step(lambda p, f0, f1: f1 / f1.sum()),
            "Yours add up to one over the days. It is the two kinds that add up to one, within "
            "each day.",
        ),
        Mistake(
            "one total for all days",
            e_step(lambda p, f0, f1: p * f1 / blend(p, f1, f0).sum()),
            "You divide by the total over all days. Each day is rescaled on its own.",
        ),
        Mistake(
            "rescaled twice",
            e_step(
                lambda p, f0, f1: share(p * f1, (1 - p) * f0) / share(p * f1, (1 - p) * f0).sum()
            ),
            "You rescale the responsibilities again, over the days. Each is a probability for its "
            "own day.",
        ),
        Mistake(
            "averaged",
            e_step(lambda p, f0, f1: share(p * f1, (1 - p) * f0).mean()),
            "You average over the days, which belongs to the M-step. Return one responsibility "
            "for each day.",
        ),
        Mistake(
            "one kind for all days",
            e_step(lambda p, f0, f1: share(p * f1.prod(), (1 - p) * f0.prod())),
            "That is the chance that the whole series is nervous. Each day has a kind of its own.",
        ),
        Mistake(
            "share of the logarithms",
            e_step(lambda p, f0, f1: share(log(p * f1), log((1 - p) * f0))),
            "You take a share of the logarithms. Bayes' rule works on the densities themselves.",
        ),
        # The densities go wrong.
        Mistake(
            "bells not normalised",
            e_step(bell=lambda y, mu, sd: np.exp(-(((y - mu) / sd) ** 2) / 2)),
            "Your bells lack the factor in front, which depends on the standard deviation. It "
            "does not cancel, since the two kinds have different spreads.",
        ),
        Mistake(
            "variance in front",
            e_step(bell=lambda y, mu, sd: norm.pdf(y, mu, sd) / sd),
            "The factor in front of your bells divides by the variance. They would not have area "
            "one.",
        ),
        Mistake(
            "variance for sd",
            e_step(bell=lambda y, mu, sd: norm.pdf(y, mu, sd**2)),
            "You give the density a variance where it wants a standard deviation.",
        ),
        Mistake(
            "sd for variance",
            e_step(bell=lambda y, mu, sd: norm.pdf(y, mu, np.sqrt(sd))),
            "You treat sd0 and sd1 as variances. They are standard deviations.",
        ),
        Mistake(
            "same spread",
            e_step(bell=lambda y, mu, sd: norm.pdf(y, mu)),
            "Both of your bells have a standard deviation of 1. The spreads are what tells the "
            "kinds apart.",
        ),
        Mistake(
            "same centre",
            e_step(bell=lambda y, mu, sd: norm.pdf(y, 0, sd)),
            "Both of your bells are centred on zero. Each kind has a mean of its own.",
        ),
        Mistake(
            "log-densities",
            e_step(bell=norm.logpdf),
            "You put log-densities into Bayes' rule. It works on the densities themselves.",
        ),
        Mistake(
            "cdf for density",
            e_step(bell=norm.cdf),
            "You use the chance of a smaller change. Bayes' rule needs the density at the change "
            "that was seen.",
        ),
    ],
)


def taus(at: Any) -> np.ndarray:
    return np.array([at.tau1, at.tau2, at.tau3])


EXERCISES["mixture-share"] = FormulaExercise(
    moral="It is the expected number of nervous days, over the number of days.",
    hints=[
        "$\\log(p\\,f_1) = \\log p + \\log f_1$, and only the first part has $p$ in it.",
        "With $T$ for the sum of the three, maximise $T\\log p + (3 - T)\\log(1-p)$.",
    ],
    symbols=["tau1", "tau2", "tau3"],
    reference=lambda at: taus(at).mean(),
    mistakes=[
        Mistake(
            "sum for mean",
            lambda at: taus(at).sum(),
            "Yours can exceed one. It is the expected number of nervous days.",
        ),
        Mistake("calm share", lambda at: 1 - taus(at).mean(), "That is the share of calm days."),
        Mistake(
            "odds",
            lambda at: taus(at).sum() / (3 - taus(at).sum()),
            "Those are the odds, p / (1 - p). Solve for p.",
        ),
        Mistake(
            "calm terms dropped",
            lambda at: 1,
            "That maximises the nervous terms alone. The calm terms have p in them too.",
        ),
        Mistake(
            "even shares",
            lambda at: 1 / 2,
            "That would need the two kinds to have equal responsibility in all. The answer "
            "depends on the three days.",
        ),
        Mistake(
            "one day in three",
            lambda at: 1 / 3,
            "The responsibilities need not add up to one over the days. It is the two kinds that "
            "do, within each day.",
        ),
        Mistake(
            "divided by the kinds",
            lambda at: taus(at).sum() / 2,
            "You divide by 2, the number of kinds. If all three days were surely nervous, p "
            "should be 1.",
        ),
        Mistake(
            "days counted twice",
            lambda at: taus(at).sum() / (taus(at).sum() + 3),
            "You give every day a full calm weight as well. If all three were surely nervous, p "
            "should be 1.",
        ),
        Mistake(
            "product",
            lambda at: taus(at).prod(),
            "That is the chance that all three days are nervous. The days' terms of Q are added.",
        ),
        Mistake(
            "geometric mean",
            lambda at: taus(at).prod() ** (1 / 3),
            "That is the geometric mean. In Q the responsibilities stand in front of the "
            "logarithms, not inside them.",
        ),
        Mistake(
            "one kind for all days",
            lambda at: share(taus(at).prod(), (1 - taus(at)).prod()),
            "You combine the days as evidence about one shared kind. Each day has a kind of its "
            "own.",
        ),
        Mistake(
            "at least one",
            lambda at: 1 - (1 - taus(at)).prod(),
            "That is the chance of at least one nervous day. p is the share of such days.",
        ),
        Mistake(
            "weighted by themselves",
            lambda at: np.average(taus(at), weights=taus(at)),
            "You weight each responsibility by itself. For the share, every day counts equally.",
        ),
        Mistake(
            "hard choice",
            lambda at: taus(at).round().mean(),
            "You count the days that are more likely nervous than not. Q keeps each day's "
            "probability.",
        ),
        Mistake(
            "largest",
            lambda at: taus(at).max(),
            "That suits only the most nervous day. One p must serve all three.",
        ),
    ],
)


def mean(y: np.ndarray, weights: np.ndarray) -> float:
    return np.sum(weights * y) / np.sum(weights)


def spread(y: np.ndarray, weights: np.ndarray, centre: float) -> float:
    return np.sqrt(mean((y - centre) ** 2, weights))


def m_step(
    y: np.ndarray,
    tau: np.ndarray,
    p: Callable = np.mean,
    mu: Callable = mean,
    sd: Callable = spread,
) -> tuple:
    """The defaults are right, and a mistake replaces one of them."""
    mu0, mu1 = mu(y, 1 - tau), mu(y, tau)
    return p(tau), mu0, sd(y, 1 - tau, mu0), mu1, sd(y, tau, mu1)


def pooled(y: np.ndarray, tau: np.ndarray) -> tuple:
    p, mu0, sd0, mu1, sd1 = m_step(y, tau)
    sd = np.sqrt(blend(p, sd1**2, sd0**2))
    return p, mu0, sd, mu1, sd


def reordered(theta: Sequence[float], *places: int) -> tuple:
    return tuple(theta[place] for place in places)


# Below, w holds one kind's weights, and m is its mean.
EXERCISES["mixture-m-step"] = FunctionExercise(
    moral="Two ordinary Gaussian fits, with weights. You have derived a second EM algorithm.",
    hints=[
        "The terms with $\\mu_1$ and $\\sigma_1$ are $\\sum_t \\tau_t\\,(-\\log\\sigma_1 - "
        "(y_t-\\mu_1)^2/(2\\sigma_1^2))$.",
        "Solve for $\\mu_1$ first: it is a weighted average. Then differentiate in $\\sigma_1$.",
        "For the calm days, $1 - \\tau_t$ takes the place of $\\tau_t$.",
    ],
    reference=m_step,
    cases=[
        {"y": SMALL_Y, "tau": np.array([0.1, 0.3, 0.2, 0.9, 0.5])},
        {"y": Y, "tau": np.linspace(0.05, 0.7, len(Y))},
    ],
    forbidden=["nigar_teach.core.two_gaussians.m_step"],
    mistakes=[
        # The spreads.
        Mistake(
            "variance for sd",
            partial(m_step, sd=lambda y, w, m: spread(y, w, m) ** 2),
            "You return variances. theta holds standard deviations.",
        ),
        Mistake(
            "divided by n",
            partial(m_step, sd=lambda y, w, m: np.sqrt(np.mean(w * (y - m) ** 2))),
            "Your spreads are too small. Each kind has only its share of the days, so what should "
            "its sum of squares be divided by?",
        ),
        Mistake(
            "n - 1",
            partial(m_step, sd=lambda y, w, m: np.sqrt(w @ (y - m) ** 2 / (w.sum() - 1))),
            "You subtract 1 from the total weight, as for an unbiased variance. The M-step "
            "maximises Q, and that gives no such correction.",
        ),
        Mistake(
            "unbiased variance",
            partial(m_step, sd=lambda y, w, m: np.sqrt(np.cov(y, aweights=w))),
            "Your variances have a correction for bias, as np.cov gives. The M-step maximises Q, "
            "and that gives no such correction.",
        ),
        Mistake(
            "spreads unweighted",
            partial(m_step, sd=lambda y, w, m: np.sqrt(np.mean((y - m) ** 2))),
            "Your means are weighted, but your spreads count every day in full for both kinds.",
        ),
        Mistake(
            "squares unweighted",
            partial(m_step, sd=lambda y, w, m: np.sqrt(np.sum((y - m) ** 2) / w.sum())),
            "You divide by the total weight, but the squares above it have no weights.",
        ),
        Mistake(
            "one spread for all",
            partial(m_step, sd=lambda y, w, m: y.std()),
            "Both kinds get the spread of the whole series. Each has its own, from the days for "
            "which it is responsible.",
        ),
        Mistake(
            "pooled spread",
            pooled,
            "You pool the two spreads into one. In this model each kind has its own.",
        ),
        Mistake(
            "about the overall mean",
            partial(m_step, sd=lambda y, w, m: spread(y, w, y.mean())),
            "You measure both spreads from the average of all days. Each is measured from its own "
            "kind's mean.",
        ),
        Mistake(
            "about zero",
            partial(m_step, sd=lambda y, w, m: spread(y, w, 0)),
            "You measure both spreads from zero. Each is measured from its own kind's mean.",
        ),
        Mistake(
            "weights squared",
            partial(m_step, sd=lambda y, w, m: np.sqrt(np.sum((w * (y - m)) ** 2) / w.sum())),
            "You square the weights along with the distances. In Q a weight multiplies the square.",
        ),
        Mistake(
            "spread of the products",
            partial(m_step, sd=lambda y, w, m: np.std(w * y)),
            "You take the spread of weight times value. A weight says how much a day counts, and "
            "does not shrink its value.",
        ),
        Mistake(
            "values shrunk",
            partial(m_step, sd=lambda y, w, m: np.sqrt(np.sum((w * y - m) ** 2) / w.sum())),
            "You multiply each value by its weight before measuring its distance. The weight "
            "multiplies the squared distance.",
        ),
        Mistake(
            "spread of the weighted distances",
            partial(m_step, sd=lambda y, w, m: np.std(w * (y - m))),
            "You take the spread of weight times distance. A weight says how much a day counts, "
            "and does not shrink its distance.",
        ),
        Mistake(
            "absolute distances",
            partial(m_step, sd=lambda y, w, m: mean(abs(y - m), w)),
            "You average the distances' sizes. A Gaussian's spread comes from their squares.",
        ),
        # The means.
        Mistake(
            "means divided by n",
            partial(m_step, mu=lambda y, w: np.mean(w * y)),
            "Your means are divided by the number of days. If every value were 5, each kind's "
            "mean should be 5.",
        ),
        Mistake(
            "all divided by n",
            partial(
                m_step,
                mu=lambda y, w: np.mean(w * y),
                sd=lambda y, w, m: np.sqrt(np.mean(w * (y - m) ** 2)),
            ),
            "You divide every weighted sum by the number of days. Each kind has only its share of "
            "them.",
        ),
        Mistake(
            "divided by n, about the overall mean",
            partial(
                m_step,
                mu=lambda y, w: np.mean(w * y),
                sd=lambda y, w, m: np.sqrt(np.mean(w * (y - y.mean()) ** 2)),
            ),
            "You divide every weighted sum by the number of days, though each kind has only its "
            "share. And each spread is measured from its own kind's mean.",
        ),
        Mistake(
            "moments of the products",
            partial(m_step, mu=lambda y, w: np.mean(w * y), sd=lambda y, w, m: np.std(w * y)),
            "You take the mean and spread of weight times value. A weight says how much a day "
            "counts, and does not shrink its value.",
        ),
        Mistake(
            "not divided",
            partial(m_step, mu=lambda y, w: w @ y, sd=lambda y, w, m: np.sqrt(w @ (y - m) ** 2)),
            "You use weighted sums as averages, but a kind's weights do not add up to one over "
            "the days.",
        ),
        Mistake(
            "means unweighted",
            partial(m_step, mu=lambda y, w: y.mean()),
            "Both kinds get the average of all days. The means are weighted too.",
        ),
        Mistake(
            "no weights",
            partial(m_step, mu=lambda y, w: y.mean(), sd=lambda y, w, m: y.std()),
            "Both kinds get the same Gaussian, fitted to all days. The responsibilities are what "
            "tells them apart.",
        ),
        # The share, and the weights themselves.
        Mistake(
            "count for share",
            partial(m_step, p=np.sum),
            "Your p is the expected number of nervous days. It should be their share.",
        ),
        Mistake(
            "calm share",
            partial(m_step, p=lambda tau: 1 - tau.mean()),
            "Your p is the share of calm days.",
        ),
        Mistake(
            "share fixed",
            partial(m_step, p=lambda tau: 0.5),
            "Your p stays at one half. It is a parameter, and the M-step updates it too.",
        ),
        Mistake(
            "share counted",
            partial(m_step, p=lambda tau: np.mean(tau > 0.5)),
            "Your p counts the days that are more likely nervous than not. Q keeps each day's "
            "probability.",
        ),
        Mistake(
            "hard choice",
            lambda y, tau: m_step(y, 1.0 * (tau > 0.5)),
            "You sort the days into two piles, and fit each. In EM every day belongs partly to "
            "both.",
        ),
        Mistake(
            "hard choice, from a half",
            lambda y, tau: m_step(y, 1.0 * (tau >= 0.5)),
            "You sort the days into two piles, and fit each. In EM every day belongs partly to "
            "both.",
        ),
        Mistake(
            "hard choice but for the share",
            lambda y, tau: (tau.mean(), *m_step(y, 1.0 * (tau > 0.5))[1:]),
            "Your share is right, but you sort the days into two piles for the rest. In EM every "
            "day belongs partly to both.",
        ),
        Mistake(
            "same weights for both",
            lambda y, tau: reordered(m_step(y, tau), 0, 3, 4, 3, 4),
            "Both kinds are weighted by tau. The calm kind gets the rest of each day.",
        ),
        Mistake(
            "kinds swapped",
            lambda y, tau: reordered(m_step(y, tau), 0, 3, 4, 1, 2),
            "tau is the nervous kind's weight, and you give it to the calm.",
        ),
        Mistake(
            "labels swapped",
            lambda y, tau: m_step(y, 1 - tau),
            "You treat tau as the calm kind's responsibility throughout. It is that of the "
            "nervous kind, J = 1.",
        ),
        Mistake(
            "order",
            lambda y, tau: reordered(m_step(y, tau), 0, 1, 3, 2, 4),
            "The numbers are right, but theta is (p, mu0, sd0, mu1, sd1).",
        ),
    ],
)

BEST = P, MU0, SD0, MU1, SD1 = 0.27613, 0.0790, 0.6656, -0.1558, 2.0115  # the lesson's `best`


def log_joint(theta: Sequence[float], y: np.ndarray) -> tuple:
    """For the calm and the nervous kind. Logarithms let a bell be absurdly narrow."""
    p, mu0, sd0, mu1, sd1 = theta
    return tuple(
        log(chance) - log(sd * np.sqrt(2 * np.pi)) - ((y - mu) / sd) ** 2 / 2
        for chance, mu, sd in [(1 - p, mu0, sd0), (p, mu1, sd1)]
    )


def loglik(theta: Sequence[float], y: np.ndarray) -> float:
    return np.logaddexp(*log_joint(theta, y)).sum()


def of_a_model(flaw: Callable) -> Callable:
    """The next three answers are a pair, (theta, y). `flaw` gets it once theta is a valid model."""

    def checked(answer: object) -> Verdict | None:
        if not isinstance(answer, tuple) or len(answer) != 2:
            return wrong("Give check the pair (theta, y), as the cell does.", "wrong type")
        theta = as_numbers(answer[0], (5,), "five numbers, (p, mu0, sd0, mu1, sd1)")
        if not (0 < theta[0] < 1 and theta[2] > 0 and theta[4] > 0):
            message = "p must lie between 0 and 1, and both standard deviations must be positive."
            return wrong(message, "not a model")
        return flaw(theta, as_numbers(answer[1]))

    return checked


HALF_TWINS = {
    (
        P,
        MU1,
        SD1,
        MU0,
        SD0,
    ): "You swap the bells but not their shares, so the wide one is now the common one.",
    (
        1 - P,
        MU0,
        SD0,
        MU1,
        SD1,
    ): "You swap the shares but not the bells, so the wide one is now the common one.",
    (
        P,
        MU1,
        SD0,
        MU0,
        SD1,
    ): "You swap only the means. A kind of day is a share, a mean and a spread together.",
    (
        P,
        MU0,
        SD1,
        MU1,
        SD0,
    ): "You swap only the spreads. A kind of day is a share, a mean and a spread together.",
    (1 - P, MU0, SD1, MU1, SD0): "Each mean has stayed behind, and now belongs to the other bell.",
    (
        1 - P,
        MU1,
        SD0,
        MU0,
        SD1,
    ): "Each spread has stayed behind, and now belongs to the other bell.",
    (P, -MU0, SD0, -MU1, SD1): "You mirror the model, but the data are not symmetric.",
}


def not_a_twin(theta: np.ndarray, y: np.ndarray) -> Verdict | None:
    if np.allclose(theta, BEST, atol=0.05):
        return wrong("That is `best` itself, or next to it.", "same model")
    if abs(gap := loglik(theta, y) - loglik(BEST, y)) > 0.1:
        said = [text for near, text in HALF_TWINS.items() if np.allclose(theta, near, atol=0.01)]
        advice = "Look for a change that leaves every term of (@eq:mixture-loglik) as it was."
        return wrong(
            " ".join([f"Its log-likelihood differs by {gap:.4g}.", *said, advice]),
            "other likelihood",
        )
    return None


EXERCISES["label-swap"] = ConstructionExercise(
    moral="The data can tell the two kinds apart, but cannot tell you their names.",
    hints=[
        "Does (@eq:mixture-loglik) care which of the two bells is called 0? What happens to $p$?"
    ],
    flaw=of_a_model(not_a_twin),
)


def not_a_lower_peak(start: np.ndarray, y: np.ndarray) -> Verdict | None:
    if np.array_equal(start[1:3], start[3:]):
        return wrong(
            "But for rounding error, two equal bells stay equal. That is a ledge and not a peak: "
            "make one a little wider, and EM climbs away.",
            "equal bells",
        )
    theta, top, narrowest = start, loglik(BEST, y), 1e-9 * y.std()
    for _ in range(40):
        before = loglik(theta, y)
        for _ in range(10):
            calm, nervous = log_joint(theta, y)
            p, _, sd0, _, sd1 = theta = m_step(y, np.exp(nervous - np.logaddexp(calm, nervous)))
            if not (0 < p < 1 and sd0 > narrowest and sd1 > narrowest):
                return wrong(
                    "One bell shrinks onto a single day, or is left with none. That is another "
                    "trap, and no peak. Give it more than one day to hold on to.",
                    "collapse",
                )
        if (reached := loglik(theta, y)) > top - 50:
            advice = "Could one bell be responsible for just a few days, and never see the others?"
            if max(abs(start[1]), abs(start[3])) > 6:
                advice = (
                    "A bell far out is the right idea, but yours drifts inwards. Make it "
                    "narrower, or try the other tail."
                )
            return wrong(f"From there EM climbs the same hill, or its twin. {advice}", "same peak")
        if reached - before < 1e-9:
            break
    return None


EXERCISES["lower-peak"] = ConstructionExercise(
    moral="EM converged, the likelihood never fell, and the answer is useless.",
    hints=[
        "Let one bell be broad, for nearly all the days, and the other rare and narrow.",
        "Put the narrow one on a few days that are close together and far from all the rest.",
    ],
    flaw=of_a_model(not_a_lower_peak),
)


def not_higher(theta: np.ndarray, y: np.ndarray) -> Verdict | None:
    if (gain := loglik(theta, y) - loglik(BEST, y)) >= 100:
        return None
    side = "above" if gain > 0 else "below"
    seen = f"Its log-likelihood is {abs(gain):.4g} {side} that of `best`."
    p, mu0, sd0, mu1, sd1 = theta
    (sd, mu, chance), other = sorted([(sd0, mu0, 1 - p), (sd1, mu1, p)])
    if sd >= 1e-3:
        return wrong(f"{seen} How large can one day's density be?", "no spike")
    if other[0] < 1e-3:
        advice = "Both bells are narrow, so nothing explains the other days."
    elif abs(y - mu).min() > 5 * sd:
        advice = "The narrow bell is not on an observed value, so no day gains from it."
    elif chance > 0.05:
        advice = "The narrow bell has a large share, and every other day pays for that."
    else:
        advice = (
            "The narrow bell gains only the logarithm of its height, for each day that it sits "
            "on. Is it narrow enough? Does the other bell suit the rest?"
        )
    return wrong(f"{seen} {advice}", "not high enough")


EXERCISES["no-top"] = ConstructionExercise(
    moral="The highest likelihood is not always the best model.",
    hints=[
        "What is a Gaussian's density at its own mean, as its standard deviation shrinks?",
        "Let one bell suit all the days. Put the other exactly on 0, and make it rare and "
        "absurdly narrow.",
    ],
    flaw=of_a_model(not_higher),
)


def years(chance: float) -> float:
    return 1 / (252 * chance)


CALM, NERVOUS = norm.cdf(-9, MU0, SD0), norm.cdf(-9, MU1, SD1)
CHANCE = blend(P, NERVOUS, CALM)
MEAN, VARIANCE = blend(P, MU1, MU0), blend(P, SD1**2, SD0**2)

EXERCISES["worst-days"] = NumberExercise(
    moral="Far better than one Gaussian, and still no match for three such days in twenty years.",
    hints=[
        "A day can be such a fall in two ways: as a calm day, or as a nervous one.",
        "An event with chance $p$ each day comes once in $1/p$ days, on average.",
    ],
    value=years(CHANCE),
    rtol=0.05,
    mistakes=[
        Mistake("days", 1 / CHANCE, "That is the wait in days, not in years."),
        Mistake("always nervous", years(NERVOUS), "Only some days are nervous."),
        Mistake(
            "always nervous, in days",
            1 / NERVOUS,
            "That is the wait in days, if every day were nervous. Only some are, and the question "
            "asks for years.",
        ),
        Mistake(
            "always calm",
            years(CALM),
            "That is the wait if every day were calm. Nearly all such falls come on nervous days.",
        ),
        Mistake(
            "calm days only",
            years((1 - P) * CALM),
            "You count only the falls on calm days. Nearly all such falls come on nervous ones.",
        ),
        Mistake(
            "waits averaged",
            blend(P, years(NERVOUS), years(CALM)),
            "You average the two kinds' waiting times. Average their chances, and then find the "
            "wait.",
        ),
        Mistake(
            "shares swapped",
            years(blend(P, CALM, NERVOUS)),
            "The two shares have changed places. The first number of `best` is the share of "
            "nervous days.",
        ),
        Mistake(
            "even shares",
            years(blend(0.5, NERVOUS, CALM)),
            "You count the two kinds as equally common. Each has its share.",
        ),
        Mistake(
            "tail doubled",
            years(2 * CHANCE),
            "You double the chance, as if rises counted too. The question is about falls.",
        ),
        Mistake(
            "too many days",
            years(CHANCE) * 252 / 365,
            "Your wait is about two thirds of the right one. Do you count rises above 9 as well "
            "as falls, or 365 days in a year?",
        ),
        Mistake(
            "one Gaussian",
            years(norm.cdf(-9, MEAN, np.sqrt(VARIANCE + P * (1 - P) * (MU1 - MU0) ** 2))),
            "You use one Gaussian, with the mixture's mean and variance. A mixture's tail is far "
            "heavier: average the two kinds' chances.",
        ),
        Mistake(
            "variances averaged",
            years(norm.cdf(-9, MEAN, np.sqrt(VARIANCE))),
            "You average the two variances into one Gaussian. A mixture's tail is far heavier: "
            "average the two kinds' chances.",
        ),
        Mistake(
            "parameters averaged",
            years(norm.cdf(-9, MEAN, blend(P, SD1, SD0))),
            "You average the parameters into one Gaussian. A mixture's tail is far heavier: "
            "average the two kinds' chances.",
        ),
        Mistake(
            "variance for sd",
            years(blend(P, norm.cdf(-9, MU1, SD1**2), norm.cdf(-9, MU0, SD0**2))),
            "You give cdf the variances. It wants standard deviations, as `best` holds them.",
        ),
        Mistake(
            "sd for variance",
            years(P * norm.cdf(-9, MU1, np.sqrt(SD1))),
            "You take the roots of the spreads. They are standard deviations already.",
        ),
        Mistake(
            "density",
            years(P * norm.pdf(-9, MU1, SD1)),
            "You use the density at -9. A chance is the area under it, beyond -9.",
        ),
        Mistake(
            "rises",
            years(P * norm.sf(9, MU1, SD1)),
            "That is the wait for a rise above 9. The nervous bell is not centred on zero, so the "
            "two tails differ.",
        ),
        Mistake(
            "mean left out",
            years(P * norm.cdf(-9, 0, SD1)),
            "You centre the nervous bell on zero. So far out, even its small mean changes the "
            "tail a good deal.",
        ),
        Mistake(
            "ordinary days", 1 / 252, "That is one day: you use the chance of a change above -9."
        ),
        Mistake(
            "chance",
            CHANCE,
            "That is the chance on one day. How long do you wait for something so rare?",
        ),
        Mistake(
            "falls a year",
            252 * CHANCE,
            "That is the number of such falls in a year. The question asks for the years between "
            "them.",
        ),
        Mistake(
            "multiplied by the year",
            252 / CHANCE,
            "You multiply the wait in days by 252. A wait is fewer years than it is days.",
        ),
    ],
)
