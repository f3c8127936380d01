"""The checks of the lesson "The idea of EM"."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import nigar_teach as nt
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

from .steps import moments

EXERCISES = {}


def average(at: Any, weight1: float, weight2: float) -> float:
    return (weight1 * at.e1 + weight2 * at.e2) / (weight1 + weight2)


EXERCISES["easy-problem"] = FormulaExercise(
    moral="With the variances known, the Bessel functions are gone and one line is enough.",
    hints=[
        "The derivative of $-(e_1-\\mu)^2/(2g_1)$ in $\\mu$ is $(e_1-\\mu)/g_1$.",
        "Add the two derivatives, set the sum to zero, and move the terms in $\\mu$ across.",
    ],
    symbols=["e1", "e2", "g1", "g2"],
    signed=["e1", "e2"],
    reference=lambda at: average(at, 1 / at.g1, 1 / at.g2),
    mistakes=[
        Mistake(
            "plain average",
            lambda at: average(at, 1, 1),
            "That is right only if the two variances are equal.",
        ),
        Mistake(
            "weights inverted",
            lambda at: average(at, at.g1, at.g2),
            "You trust the noisier shock more. Should you?",
        ),
        Mistake(
            "sd for variance",
            lambda at: average(at, at.g1**-2, at.g2**-2),
            "g1 and g2 are variances already, so they are not squared.",
        ),
        Mistake(
            "weights by the sd",
            lambda at: average(at, at.g1**-0.5, at.g2**-0.5),
            "You weight by one over the standard deviation. What divides each square in "
            "(@eq:centre-complete)?",
        ),
        Mistake(
            "weights by the sd, inverted",
            lambda at: average(at, at.g1**0.5, at.g2**0.5),
            "You weight each shock by its standard deviation, so you trust the noisier one more. "
            "Should you?",
        ),
        Mistake(
            "not normalised",
            lambda at: (at.e1 / at.g1 + at.e2 / at.g2) / 2,
            "If both shocks were 5, the answer should be 5. Check your denominator.",
        ),
        Mistake(
            "weighted sum",
            lambda at: at.e1 / at.g1 + at.e2 / at.g2,
            "That is a weighted sum, not an average. If both shocks were 5, the answer should be "
            "5.",
        ),
        Mistake(
            "standardised shocks",
            lambda at: (at.e1 / np.sqrt(at.g1) + at.e2 / np.sqrt(at.g2)) / 2,
            "You average the shocks after dividing each by its standard deviation. If both shocks "
            "were 5, the answer should be 5.",
        ),
        Mistake(
            "divided by the variances",
            lambda at: (at.e1 / at.g1 + at.e2 / at.g2) / (at.g1 + at.g2),
            "You divide by the sum of the variances, which are not your weights. If both shocks "
            "were 5, the answer should be 5.",
        ),
        Mistake(
            "totals divided",
            lambda at: (at.e1 + at.e2) / (at.g1 + at.g2),
            "You divide the total shock by the total variance. Each shock is divided by its own "
            "variance, before you add.",
        ),
        Mistake(
            "weights only below",
            lambda at: (at.e1 + at.e2) / (1 / at.g1 + 1 / at.g2),
            "The weights are in your denominator, but the shocks above it have none.",
        ),
        Mistake(
            "multiplied by the variances",
            lambda at: (at.g1 * at.e1 + at.g2 * at.e2) / 2,
            "You multiply each shock by its variance, so the noisier one counts for more. And if "
            "both were 5, the answer should be 5.",
        ),
        Mistake(
            "calmer shock only",
            lambda at: at.e1 if at.g1 < at.g2 else at.e2,
            "You keep only the shock with the smaller variance. The other says less, but it still "
            "says something.",
        ),
    ],
)

EXERCISES["what-to-fill-in"] = ChoiceExercise(
    moral="EM does not fill in the missing value. It fills in each function of it that the "
    "complete-data log-likelihood contains.",
    hints=[
        "The term is a constant times $1/g_t$. What is the average of a constant times $X$?",
        "We average over what we believe after seeing the shock. What is $X$ here?",
    ],
    correct="d",
    mistakes=[
        Mistake(
            "w = 1/s",
            "a",
            "That averages first and inverts afterwards. For the values 1 and 9, does the order "
            "matter?",
        ),
        Mistake(
            "mode",
            "b",
            "That bets everything on one value. Q averages over all the values G might have.",
        ),
        Mistake(
            "prior",
            "c",
            "Every shock would then get the same weight, and we would be back at the plain "
            "average.",
        ),
    ],
)

SEVEN = np.array([0.2, 0.7, 0.9, 1.1, 1.4, 1.9, 9.0])
SPLIT = np.array([0.2, 0.7, 0.9, 1.1, 8.6, 9.0, 9.3])
VARIANCES = np.geomspace(0.01, 500, 200)
PRIOR = nt.InverseGaussian(gamma=0.5, delta=1).pdf(VARIANCES) * np.gradient(VARIANCES)


def joint(eps: np.ndarray, mu: float) -> np.ndarray:
    """A row for each shock, and a column for each of the lesson's candidate variances."""
    return PRIOR * np.exp(-((eps[:, None] - mu) ** 2) / (2 * VARIANCES)) / np.sqrt(VARIANCES)


def beliefs(eps: np.ndarray, mu: float) -> np.ndarray:
    trust = joint(eps, mu)
    return trust / trust.sum(axis=1, keepdims=True)


def weights(eps: np.ndarray, mu: float) -> np.ndarray:
    return beliefs(eps, mu) @ (1 / VARIANCES)


def with_wrong_weights(function: Callable) -> list[Mistake]:
    """The next two exercises need the same weights, and can get them wrong in the same ways."""
    return [
        Mistake(
            "w = 1/s",
            partial(function, weigh=lambda eps, mu: 1 / (beliefs(eps, mu) @ VARIANCES)),
            "You average the variances and then invert. Look again at Exercise "
            "@ex:what-to-fill-in.",
        ),
        Mistake(
            "weights inverted",
            partial(function, weigh=lambda eps, mu: beliefs(eps, mu) @ VARIANCES),
            "A shock counts for more when its variance is large. Should it?",
        ),
        Mistake(
            "likeliest variance",
            partial(function, weigh=lambda eps, mu: 1 / VARIANCES[beliefs(eps, mu).argmax(axis=1)]),
            "You bet everything on each shock's likeliest variance. EM averages over all the "
            "values that it might have.",
        ),
        Mistake(
            "sd for variance",
            partial(function, weigh=lambda eps, mu: beliefs(eps, mu) @ VARIANCES**-0.5),
            "You divide by the standard deviation. What divides the square in "
            "(@eq:centre-complete)?",
        ),
        Mistake(
            "variance squared",
            partial(function, weigh=lambda eps, mu: beliefs(eps, mu) @ VARIANCES**-2),
            "You square the candidates. They are variances already.",
        ),
        Mistake(
            "root of the mean variance",
            partial(function, weigh=lambda eps, mu: (beliefs(eps, mu) @ VARIANCES) ** -0.5),
            "You divide by one standard deviation, that of the average variance. Average the very "
            "function of the variance that (@eq:centre-complete) contains.",
        ),
        Mistake(
            "probability for weight",
            partial(function, weigh=lambda eps, mu: beliefs(eps, mu).max(axis=1)),
            "You use the highest of a shock's probabilities as its weight. The probabilities are "
            "for averaging a function of the variance.",
        ),
        Mistake(
            "beliefs not rescaled",
            partial(function, weigh=lambda eps, mu: joint(eps, mu) @ (1 / VARIANCES)),
            "You average with the prior times the likelihood. Those are probabilities only after "
            "they are rescaled to add up to one.",
        ),
        Mistake(
            "beliefs at zero",
            partial(function, weigh=lambda eps, mu: weights(eps, 0)),
            "Your beliefs are formed as if the centre were 0. They depend on each shock's "
            "distance from the present guess.",
        ),
        Mistake(
            "beliefs at the average",
            partial(function, weigh=lambda eps, mu: weights(eps, eps.mean())),
            "Your beliefs are formed at the plain average of the shocks. They should be formed at "
            "the present guess.",
        ),
    ]


def q_function(mu: float, old_mu: float, eps: np.ndarray, weigh: Callable = weights) -> float:
    return -np.sum(weigh(eps, old_mu) * (eps - mu) ** 2) / 2


def q_plus(term: np.ndarray, mu: float, old_mu: float, eps: np.ndarray) -> float:
    """Q, with the average of a further function of the variance added for each shock."""
    return q_function(mu, old_mu, eps) + np.sum(beliefs(eps, old_mu) @ term)


def first_term(mu: float, eps: np.ndarray) -> np.ndarray:
    """For each shock and each candidate variance."""
    return -((eps[:, None] - mu) ** 2) / (2 * VARIANCES)


EXERCISES["write-q"] = FunctionExercise(
    moral="The beliefs stay frozen while mu moves, and so Q is a parabola.",
    hints=[
        "For one shock, the term is `-(shock - mu) ** 2 / (2 * variances)`: 200 values.",
        "Average them with `p = beliefs(shock, old_mu)`, and add that up over the shocks.",
    ],
    reference=q_function,
    cases=[
        {"mu": 2.0, "old_mu": 1.0, "eps": np.array([0.0, 4.0])},
        {"mu": 0.7, "old_mu": 2.2, "eps": SEVEN},
    ],
    rtol=1e-4,
    mistakes=[
        Mistake(
            "beliefs not frozen",
            lambda mu, old_mu, eps: q_function(mu, mu, eps),
            "Your beliefs move with mu. They were formed at old_mu.",
        ),
        Mistake(
            "old centre",
            lambda mu, old_mu, eps: q_function(old_mu, old_mu, eps),
            "Yours does not depend on mu. Only the beliefs use old_mu.",
        ),
        Mistake(
            "centres swapped",
            lambda mu, old_mu, eps: q_function(old_mu, mu, eps),
            "The two centres have changed places. The beliefs come from the old one, and the new "
            "one is being tried.",
        ),
        *with_wrong_weights(q_function),
        Mistake(
            "prior for posterior",
            lambda mu, old_mu, eps: np.sum(first_term(mu, eps) @ PRIOR),
            "You average with the prior, so every shock gets the same weight. Use what you "
            "believe after seeing each shock.",
        ),
        Mistake(
            "rescaled prior",
            lambda mu, old_mu, eps: np.sum(first_term(mu, eps) @ PRIOR) / PRIOR.sum(),
            "You average with the prior, so old_mu plays no part. Use what you believe after "
            "seeing each shock.",
        ),
        Mistake(
            "prior's mean variance",
            lambda mu, old_mu, eps: -np.sum((eps - mu) ** 2) / (2 * PRIOR @ VARIANCES),
            "You give every shock the prior's mean variance. Average the term itself, over what "
            "you believe after seeing that shock.",
        ),
        Mistake(
            "one belief for all",
            lambda mu, old_mu, eps: np.sum(
                first_term(mu, eps) * beliefs(np.array([eps.mean()]), old_mu)
            ),
            "You form one set of beliefs, from the average shock. Each shock has a variance of "
            "its own, and so beliefs of its own.",
        ),
        Mistake(
            "candidates added",
            lambda mu, old_mu, eps: np.sum(first_term(mu, eps)),
            "You add the term over all 200 candidates. To average it, weight each candidate by "
            "your belief in it.",
        ),
        Mistake(
            "candidates equally likely",
            lambda mu, old_mu, eps: np.sum(first_term(mu, eps).mean(axis=1)),
            "You take a plain average over the 200 candidates. They are not equally likely: "
            "weight them by your beliefs.",
        ),
        Mistake(
            "averaged twice",
            lambda mu, old_mu, eps: q_function(mu, old_mu, eps) / len(VARIANCES),
            "Yours is 200 times too small. The beliefs add up to one, so a sum weighted by them "
            "is already an average.",
        ),
        Mistake(
            "no variance",
            lambda mu, old_mu, eps: -np.sum((eps - mu) ** 2) / 2,
            "That is plain least squares, as if every variance were 1. Each square is divided by "
            "its own variance before you average.",
        ),
        Mistake(
            "mean over the shocks",
            lambda mu, old_mu, eps: q_function(mu, old_mu, eps) / len(eps),
            "You average over the shocks too. The average is over the variance, and the shocks' "
            "terms are added.",
        ),
        Mistake(
            "weights rescaled",
            lambda mu, old_mu, eps: q_function(mu, old_mu, eps) / weights(eps, old_mu).sum(),
            "You divide by the total weight. It is each shock's beliefs that add up to one, not "
            "the shocks' weights.",
        ),
        Mistake(
            "second term kept",
            partial(q_plus, -np.log(2 * np.pi * VARIANCES) / 2),
            "You average the whole Gaussian log-density. Its other term has no mu in it, and the "
            "question leaves it out.",
        ),
        Mistake(
            "log of the variance kept",
            partial(q_plus, -np.log(VARIANCES) / 2),
            "You keep the term with the logarithm of the variance. It has no mu in it, and the "
            "question leaves it out.",
        ),
        Mistake(
            "all three terms",
            partial(
                q_plus,
                np.log(nt.InverseGaussian(0.5, 1).pdf(VARIANCES) / np.sqrt(2 * np.pi * VARIANCES)),
            ),
            "You average all three terms. The last two have no mu in them, and the question "
            "leaves them out.",
        ),
        Mistake(
            "all three terms, with the grid's prior",
            partial(q_plus, np.log(PRIOR / np.sqrt(2 * np.pi * VARIANCES))),
            "You average all three terms. The last two have no mu in them, and the question "
            "leaves them out.",
        ),
        Mistake(
            "log of the average",
            lambda mu, old_mu, eps: np.log(
                np.sum(beliefs(eps, old_mu) * np.exp(first_term(mu, eps)), axis=1)
            ).sum(),
            "You average first and take the logarithm afterwards. Q is the average of the "
            "logarithm.",
        ),
        Mistake(
            "no logarithm",
            lambda mu, old_mu, eps: np.sum(beliefs(eps, old_mu) * np.exp(first_term(mu, eps))),
            "You average the exponential of the term. Q averages the log-likelihood, not the "
            "likelihood.",
        ),
        Mistake(
            "observed likelihood",
            lambda mu, old_mu, eps: nt.NIG(0.5, 0, mu, 1).logpdf(eps).sum(),
            "That is the log-likelihood itself, which has no old_mu in it. Q averages the "
            "complete-data one over frozen beliefs.",
        ),
    ],
)


def top_of_q(w: np.ndarray, eps: np.ndarray, mu: float) -> float:
    return np.sum(w * eps) / np.sum(w)


def take_turns(
    mu: float, eps: np.ndarray, rounds: int, weigh: Callable = weights, move: Callable = top_of_q
) -> float:
    for _ in range(rounds):
        mu = move(weigh(eps, mu), eps, mu)
    return mu


EXERCISES["take-turns"] = FunctionExercise(
    moral="Expect, maximise, repeat. Every EM algorithm is this loop.",
    hints=[
        "In each round, give every shock a weight: the mean of `1 / variances` under its beliefs.",
        "The top of $Q$ is the average of the shocks with those weights. That is the next `mu`.",
    ],
    reference=take_turns,
    cases=[
        {"mu": 3.0, "eps": np.array([0.0, 1.0, 5.0]), "rounds": 1},
        {"mu": 2.2, "eps": SEVEN, "rounds": 3},
        {"mu": 4.0, "eps": SPLIT, "rounds": 0},
    ],
    rtol=1e-4,
    mistakes=[
        Mistake(
            "beliefs never updated",
            lambda mu, eps, rounds: take_turns(mu, eps, min(rounds, 1)),
            "Only your first round moves. The beliefs must be formed afresh in each round, at the "
            "newest centre.",
        ),
        Mistake(
            "always one round",
            lambda mu, eps, rounds: take_turns(mu, eps, 1),
            "You take one round, whatever `rounds` is. The new centre changes the beliefs, so the "
            "two steps must be repeated.",
        ),
        Mistake(
            "rounds ignored",
            lambda mu, eps, rounds: take_turns(mu, eps, 60),
            "You go on until the centre stops moving. Return where it is after `rounds` rounds.",
        ),
        *with_wrong_weights(take_turns),
        Mistake(
            "equal weights",
            partial(take_turns, move=lambda w, eps, mu: eps.mean()),
            "You end at the plain average, so all your shocks have the same weight. Each weight "
            "should come from the beliefs about that shock.",
        ),
        Mistake(
            "median",
            partial(take_turns, move=lambda w, eps, mu: np.median(eps)),
            "You move to the median. It resists outliers too, but it is not the top of Q.",
        ),
        Mistake(
            "divided by n",
            partial(take_turns, move=lambda w, eps, mu: np.mean(w * eps)),
            "You divide by the number of shocks. If they were all 5, their weighted average "
            "should be 5: what must you divide by?",
        ),
        Mistake(
            "weighted sum",
            partial(take_turns, move=lambda w, eps, mu: np.sum(w * eps)),
            "You move to a weighted sum, but the weights do not add up to one. If the shocks were "
            "all 5, the centre should go to 5.",
        ),
        Mistake(
            "step for centre",
            partial(take_turns, move=lambda w, eps, mu: np.average(eps - mu, weights=w)),
            "You average the distances from the centre. That gives the step to take, not the new "
            "centre.",
        ),
        Mistake(
            "centre for step",
            partial(take_turns, move=lambda w, eps, mu: mu + np.average(eps, weights=w)),
            "You add the weighted average to the old centre. It is the new centre itself, not a "
            "step.",
        ),
        Mistake(
            "gradient step",
            partial(take_turns, move=lambda w, eps, mu: mu + np.sum(w * (eps - mu))),
            "You step by the slope of Q. EM goes to the top of Q, where that slope is zero.",
        ),
        Mistake(
            "average gradient step",
            partial(take_turns, move=lambda w, eps, mu: mu + np.mean(w * (eps - mu))),
            "You step by the average pull. EM goes to the top of Q, where the pulls balance.",
        ),
        Mistake(
            "half a step",
            partial(take_turns, move=lambda w, eps, mu: (mu + np.average(eps, weights=w)) / 2),
            "You move only halfway to the top of Q. It is safe to go all the way.",
        ),
        Mistake(
            "heaviest shock",
            partial(take_turns, move=lambda w, eps, mu: eps[w.argmax()]),
            "You move to the shock with the largest weight. At the top of Q, every shock has a "
            "say.",
        ),
    ],
)


def not_lopsided(answer: object) -> Verdict | None:
    old, new = pairs = as_numbers(
        answer, (2, 2), "two pairs of probabilities, as in [0.2, 0.8], [0.6, 0.4]"
    )
    if pairs.min() <= 0 or not np.allclose(pairs.sum(axis=1), 1):
        return wrong("Each pair must be positive, and add up to one.", "not probabilities")
    there, back = stats.entropy(old, new), stats.entropy(new, old)
    if there > 2 * back:
        return None
    seen = f"Your divergence is {there:.3g}, and {back:.3g} with the two swapped."
    if back > 2 * there:
        return wrong(f"{seen} That is lopsided the other way round.", "roles swapped")
    advice = "What makes one term of the sum very large?"
    if np.allclose(old, new):
        advice = "Equal beliefs have no divergence in either direction."
    elif np.allclose(old, new[::-1]):
        advice = "Each pair is the other's mirror image, so each surprises the other equally."
    return wrong(f"{seen} {advice}", "not lopsided")


EXERCISES["not-a-distance"] = ConstructionExercise(
    moral="The order matters. In our proof, the average is always under the old beliefs.",
    hints=[
        "A term is large when `old` thinks a value likely and `new` thinks it very unlikely.",
        "Swapped, nothing should be a surprise. Which pair is surprised by nothing?",
    ],
    flaw=not_lopsided,
)

EXERCISES["accounts"] = NumberExercise(
    moral="The likelihood always gains at least as much as Q does.",
    hints=[
        "Where is the bound $B$ before the M-step? Use fact 2.",
        "By fact 3 it rises as much as $Q$. Then use the last line of (@eq:lower-bound).",
    ],
    value=-120 + 3 + 2,
    rtol=1e-4,
    mistakes=[
        Mistake("only the bound", -120 + 3, "That is the bound. The likelihood is above it."),
        Mistake(
            "KL subtracted", -120 + 3 - 2, "That would put the likelihood below its lower bound."
        ),
        Mistake("only the gain", 3 + 2, "That is the gain. Where does it leave the likelihood?"),
        Mistake(
            "only the divergence",
            -120 + 2,
            "That counts the gap above the bound, but leaves the bound where it was. It rose with "
            "Q.",
        ),
        Mistake(
            "no change",
            -120,
            "That is where the likelihood was before. The M-step moved the parameters, and raised "
            "the bound.",
        ),
        Mistake(
            "Q subtracted",
            -120 - 3 + 2,
            "That is below the start, and EM never goes down. Raising a negative number brings it "
            "nearer to zero.",
        ),
        Mistake(
            "both subtracted",
            -120 - 3 - 2,
            "That is far below the start, and EM never goes down. Raising a negative number "
            "brings it nearer to zero.",
        ),
        Mistake(
            "bound lowered",
            -120 - 3,
            "That is below the start, and EM never goes down. The bound rises, and the likelihood "
            "lies above it.",
        ),
        Mistake(
            "divergence lost",
            -120 - 2,
            "That is below the start, and EM never goes down. The divergence is the gap by which "
            "the likelihood exceeds the bound.",
        ),
        Mistake(
            "multiplied",
            -120 + 3 * 2,
            "That needs a gain of 6, the product of the two numbers. How are the likelihood, the "
            "bound and the divergence related in (@eq:lower-bound)?",
        ),
        Mistake(
            "gain less the divergence",
            3 - 2,
            "That is a change, not a log-likelihood. And the divergence is a gap above the bound, "
            "not a cost.",
        ),
    ],
)


def not_astray(answer: object) -> Verdict | None:
    (start,) = (mu,) = as_numbers(answer, (1,), "one number")
    for _ in range(200):
        _, w = moments(SPLIT - mu, alpha=0.5, delta=1)  # exact, since a start may be far off
        mu = np.average(SPLIT, weights=w)
    if mu > 5:
        return None
    advice = "Which shocks would look like the wild ones, seen from elsewhere?"
    if start > SPLIT.max():
        advice = "From so far out all the shocks look alike, and the first step jumps the valley."
    elif start < SPLIT.min():
        advice = "A start is not bad just because it is far away. It must lie on another hill."
    return wrong(f"From {start:g}, EM ends at {mu:.2f}, the same peak. {advice}", "same peak")


EXERCISES["lead-astray"] = ConstructionExercise(
    moral="Every step went uphill, and yet the answer is wrong.",
    hints=["A shock near the present centre gets a large weight, and holds the centre there."],
    flaw=not_astray,
)

EXERCISES["small-print"] = ChoiceExercise(
    moral="The middle step of (@eq:ascent) needs only an improvement. That variant is called "
    "generalised EM, and helps when the M-step has no closed form.",
    hints=["Go through the three steps of (@eq:ascent). What does each one really need?"],
    correct="b",
    mistakes=[
        Mistake("global", "a", "EM only goes uphill. What if it starts on a lesser hill?"),
        Mistake(
            "truth", "c", "The true values appear nowhere in the proof. EM knows only the data."
        ),
        Mistake(
            "small steps",
            "d",
            "Think of the δ slice. A narrow bound gives small steps even far from the peak.",
        ),
    ],
)
