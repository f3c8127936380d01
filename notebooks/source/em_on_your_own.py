"""The checks of the lesson "EM on your own"."""

from typing import Any

import numpy as np
from scipy import stats

from nigar_teach.core.arguments import Array
from nigar_teach.core.two_gaussians import Theta, e_step, is_collapsed, log_joint, loglik, m_step
from nigar_teach.exercises import (
    ChoiceExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
)
from nigar_teach.exercises.base import Rejected
from nigar_teach.exercises.constructions import ConstructionExercise, sample
from nigar_teach.exercises.verdicts import Verdict, wrong

from .samples import SMALL_Y, Y
from .steps import slips

_SP500 = (0.27613, 0.0790, 0.6656, -0.1558, 2.0115)  # the lesson's `best`
_TAIL = (1 - _SP500[0]) * stats.norm.cdf(-9, *_SP500[1:3]) + _SP500[0] * stats.norm.cdf(
    -9, *_SP500[3:]
)


def _both(weight: float, v: Any) -> float:
    return weight * np.log(v.p * v.f1) + (1 - weight) * np.log((1 - v.p) * v.f0)


def _e_step_with(slip: str, theta: Theta, y: Array) -> Array:
    p, mu0, sd0, mu1, sd1 = theta
    if slip == "not normalised":
        return np.exp(log_joint(theta, y)[1])
    tau = e_step((0.5 if slip == "no prior" else p, mu0, sd0, mu1, sd1), y)
    return {"calm for nervous": 1 - tau, "hard choice": tau.round()}.get(slip, tau)


def _m_step_with(slip: str, y: Array, tau: Array) -> Theta:
    p, mu0, sd0, mu1, sd1 = m_step(y, tau)
    return {
        "variance for sd": (p, mu0, sd0**2, mu1, sd1**2),
        "divided by n": (p, mu0, sd0 * (1 - p) ** 0.5, mu1, sd1 * p**0.5),
        "kinds swapped": (p, mu1, sd1, mu0, sd0),
        "order": (p, mu0, mu1, sd0, sd1),
    }[slip]


def _theta_and_data(answer: Any) -> tuple[tuple[float, ...], Array]:
    if not isinstance(answer, tuple) or len(answer) != 2:
        raise Rejected(wrong("Give check the pair (theta, y), as the cell does.", "wrong type"))
    theta = sample(answer[0], (5,), "five numbers, (p, mu0, sd0, mu1, sd1)")
    if not (0 < theta[0] < 1 and theta[2] > 0 and theta[4] > 0):
        message = "p must lie between 0 and 1, and both standard deviations must be positive."
        raise Rejected(wrong(message, "not a model"))
    return tuple(theta), sample(answer[1])


def _not_a_twin(answer: Any) -> Verdict | None:
    theta, y = _theta_and_data(answer)
    if np.allclose(theta, _SP500, atol=0.05):
        return wrong("That is `best` itself, or next to it.", "same model")
    if abs(gap := loglik(theta, y) - loglik(_SP500, y)) > 0.1:
        advice = "Look for a change that leaves every term of (@eq:mixture-loglik) as it was."
        return wrong(f"Its log-likelihood differs by {gap:.4g}. {advice}", "other likelihood")
    return None


def _not_a_lower_peak(answer: Any) -> Verdict | None:
    start, y = _theta_and_data(answer)
    if np.array_equal(start[1:3], start[3:]):
        return wrong(
            "But for rounding error, two equal bells stay equal. That is a ledge and not a peak: "
            "make one a little wider, and EM climbs away.",
            "equal bells",
        )
    theta, top = start, loglik(_SP500, y)
    for _ in range(40):
        before = loglik(theta, y)
        for _ in range(10):
            theta = m_step(y, e_step(theta, y))
            if is_collapsed(theta, y):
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


def _not_higher(answer: Any) -> Verdict | None:
    theta, y = _theta_and_data(answer)
    if (gain := loglik(theta, y) - loglik(_SP500, y)) >= 100:
        return None
    seen = (
        f"Its log-likelihood is {abs(gain):.4g} {'above' if gain > 0 else 'below'} that of `best`."
    )
    if min(theta[2], theta[4]) < 1e-3:
        advice = (
            "Is the narrow bell exactly on observed values, and narrow enough? Does the "
            "other suit the rest?"
        )
        if (theta[0] if theta[4] < theta[2] else 1 - theta[0]) > 0.05:
            advice = "The narrow bell has a large share, and every other day pays for that."
        return wrong(f"{seen} {advice}", "not high enough")
    return wrong(f"{seen} How large can one day's density be?", "no spike")


EXERCISES = {
    "hidden-variable": ChoiceExercise(
        title="The hidden variable",
        moral="With the days sorted into two piles, you would fit one Gaussian to each.",
        hints=["A hidden variable is missing *data*, one value for each day. A parameter is not."],
        correct="c",
        mistakes=[
            Mistake(
                "a parameter", "a", "That is a parameter. Knowing it leaves the sum in the log."
            ),
            Mistake("two parameters", "b", "Those are parameters. Which day would use which?"),
            Mistake("observed", "d", "That is not hidden, and in this model days are independent."),
        ],
    ),
    "mixture-complete": FormulaExercise(
        title="The complete data",
        moral="Written with J and 1 − J as factors in front of the logarithms, it is easy to "
        "average.",
        hints=[
            "If $J = 1$, the joint density is the chance of a nervous day times a nervous density.",
            "Write the logarithm for each case. Multiplying by $J$ or $1 - J$ switches it on "
            "or off.",
        ],
        symbols=["p", "f0", "f1"],
        derived={"J": lambda v: round(1000 * v.p) % 2},  # any form that is right at 0 and 1 passes
        reference=lambda v: _both(v.J, v),
        mistakes=[
            Mistake(
                "no prior",
                lambda v: np.log(v.f1 if v.J else v.f0),
                "That is the density given J. The joint density includes the chance of J too.",
            ),
            Mistake(
                "observed likelihood",
                lambda v: np.log((1 - v.p) * v.f0 + v.p * v.f1),
                "That is the likelihood when J is unknown. Here you know it.",
            ),
            Mistake("labels swapped", lambda v: _both(1 - v.J, v), "J = 1 is the nervous day."),
        ],
    ),
    "responsibility": FormulaExercise(
        title="What to believe",
        moral="With only two possibilities, the whole posterior is this one number.",
        hints=[
            "As in (@eq:bayes-rule), the posterior is the joint density, rescaled to add up to one."
        ],
        symbols=["p", "f0", "f1"],
        reference=lambda v: 1 / (1 + (1 - v.p) * v.f0 / (v.p * v.f1)),
        mistakes=[
            Mistake(
                "no prior",
                lambda v: v.f1 / (v.f0 + v.f1),
                "That is right only if the two kinds of day are equally common.",
            ),
            Mistake(
                "not normalised",
                lambda v: v.p * v.f1,
                "That is the joint density. The two probabilities must add up to one.",
            ),
            Mistake("prior", lambda v: v.p, "That was your belief before you saw the change."),
        ],
    ),
    "mixture-q": FormulaExercise(
        title="Q",
        moral="Each day is shared out between the two piles, in the proportions tau and 1 − tau.",
        hints=[
            "Your answer to 11.2 has one value if $J = 1$ and another if $J = 0$.",
            "Average those two values, with their posterior probabilities.",
        ],
        symbols=["p", "f0", "f1", "tau"],
        reference=lambda v: _both(v.tau, v),
        mistakes=[
            Mistake(
                "log of the average",
                lambda v: np.log(v.tau * v.p * v.f1 + (1 - v.tau) * (1 - v.p) * v.f0),
                "You average inside the logarithm. Q is the average of the logarithm.",
            ),
            Mistake(
                "prior for posterior",
                lambda v: _both(v.p, v),
                "You average with p, the belief before seeing the day. Use the posterior.",
            ),
            Mistake(
                "no prior",
                lambda v: v.tau * np.log(v.f1) + (1 - v.tau) * np.log(v.f0),
                "Those are the densities given J. The complete data include J, and its chance.",
            ),
        ],
    ),
    "mixture-e-step": FunctionExercise(
        title="Your E-step",
        moral="Where the NIG needed Bessel functions, two kinds of day need one division.",
        hints=["`log_likelihood` shows how to unpack `theta` and get the two densities."],
        reference=e_step,
        cases=[
            {"theta": (0.3, 2.0, 1.5, 5.0, 2.5), "y": SMALL_Y},
            {"theta": (0.8, -1.0, 3.0, 0.5, 1.2), "y": Y},
        ],
        forbidden=[e_step],
        mistakes=slips(
            {
                "calm for nervous": "Those are the calm kind's responsibilities.",
                "no prior": "p is missing. Common kinds of day deserve more of the blame.",
                "not normalised": "Those are joint densities. Rescale each day's two to add "
                "to one.",
                "hard choice": "You give each day wholly to one kind. Keep the probability.",
            },
            _e_step_with,
        ),
    ),
    "mixture-share": FormulaExercise(
        title="The share",
        moral="It is the expected number of nervous days, over the number of days.",
        hints=[
            "$\\log(p\\,f_1) = \\log p + \\log f_1$, and only the first part has $p$ in it.",
            "With $T$ for the sum of the three, maximise $T\\log p + (3 - T)\\log(1-p)$.",
        ],
        symbols=["tau1", "tau2", "tau3"],
        reference=lambda v: np.mean([v.tau1, v.tau2, v.tau3]),
        mistakes=[
            Mistake(
                "sum for mean",
                lambda v: v.tau1 + v.tau2 + v.tau3,
                "Yours can exceed one. It is the expected number of nervous days.",
            ),
            Mistake(
                "calm share",
                lambda v: 1 - np.mean([v.tau1, v.tau2, v.tau3]),
                "That is the share of calm days.",
            ),
        ],
    ),
    "mixture-m-step": FunctionExercise(
        title="Your M-step",
        moral="Two ordinary Gaussian fits, with weights. You have derived a second EM algorithm.",
        hints=[
            "The terms with $\\mu_1$ and $\\sigma_1$ are $\\sum_t \\tau_t\\,(-\\log\\sigma_1 - "
            "(y_t-\\mu_1)^2/(2\\sigma_1^2))$.",
            "Solve for $\\mu_1$ first, as in Exercise @ex:easy-problem. Then differentiate in "
            "$\\sigma_1$.",
            "For the calm days, $1 - \\tau_t$ takes the place of $\\tau_t$.",
        ],
        reference=m_step,
        cases=[
            {"y": SMALL_Y, "tau": np.array([0.1, 0.3, 0.2, 0.9, 0.5])},
            {"y": Y, "tau": np.linspace(0.05, 0.7, len(Y))},
        ],
        forbidden=[m_step],
        mistakes=slips(
            {
                "variance for sd": "You return variances. theta holds standard deviations.",
                "divided by n": "Your spreads are too small. Each kind has only its share of the "
                "days, so what should its sum of squares be divided by?",
                "kinds swapped": "tau is the nervous kind's weight, and you give it to the calm.",
                "order": "The numbers are right, but theta is (p, mu0, sd0, mu1, sd1).",
            },
            _m_step_with,
        ),
    ),
    "label-swap": ConstructionExercise(
        title="A twin",
        moral="The data can tell the two kinds apart, but cannot tell you their names.",
        hints=[
            "Does (@eq:mixture-loglik) care which of the two bells is called 0? What happens to "
            "$p$?"
        ],
        flaw=_not_a_twin,
    ),
    "lower-peak": ConstructionExercise(
        title="A lower peak",
        moral="EM converged, the likelihood never fell, and the answer is useless.",
        hints=[
            "Let one bell be broad, for nearly all the days, and the other rare and narrow.",
            "Put the narrow one on a few days that are close together and far from all the rest.",
        ],
        flaw=_not_a_lower_peak,
    ),
    "no-top": ConstructionExercise(
        title="No top at all",
        moral="The highest likelihood is not always the best model.",
        hints=[
            "What is a Gaussian's density at its own mean, as its standard deviation shrinks?",
            "Let one bell suit all the days. Put the other exactly on 0, and make it rare and "
            "absurdly narrow.",
        ],
        flaw=_not_higher,
    ),
    "worst-days": NumberExercise(
        title="The worst days",
        moral="Far better than one Gaussian, and still no match for three such days in "
        "twenty years.",
        hints=[
            "A day can be such a fall in two ways: as a calm day, or as a nervous one.",
            "An event with chance $p$ each day comes once in $1/p$ days, on average.",
        ],
        value=1 / (252 * _TAIL),
        rtol=0.05,
        mistakes=[
            Mistake("days", 1 / _TAIL, "That is the wait in days, not in years."),
            Mistake("always nervous", _SP500[0] / (252 * _TAIL), "Only some days are nervous."),
        ],
    ),
}
