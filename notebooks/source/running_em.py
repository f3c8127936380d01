"""The checks of the lesson "Running EM"."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.linalg import det, inv, norm
from scipy.special import k0e, k1e

import nigar_teach as nt
from nigar_teach.exercises import (
    ChoiceExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
)

from .samples import MODEL, MODELS_AND_SERIES, SMALL_MODEL, SMALL_Y, Y
from .steps import bessel_ratio, em_round, last_round, moments

EXERCISES = {}


def one_round(formulas: Callable) -> Callable:
    """A round of EM whose s and w are `formulas(noise, residuals)`."""
    return lambda model, y: nt.m_step(y, *formulas(model.noise, model.residuals(y)))


def about(n: nt.NIG, r: np.ndarray) -> tuple:
    """The right formulas, for residuals that lie r away from some centre."""
    return moments(r, n.alpha, n.delta)


def gamma_in_z(n: nt.NIG, r: np.ndarray) -> tuple:
    q = np.hypot(n.delta, r)
    z = n.gamma * q
    return q / n.alpha * bessel_ratio(z), n.alpha / q * (bessel_ratio(z) + 2 / z)


def gamma_in_front(n: nt.NIG, r: np.ndarray) -> tuple:
    s, w = about(n, r)
    return s * n.alpha / n.gamma, w * n.gamma / n.alpha


def old_rho(model: nt.NIGAR, y: np.ndarray) -> nt.NIGAR:
    return nt.m_step(y, *nt.e_step(model, y), rho=model.rho)


STILL_THERE = "The bug is still there, in another line. What else is special when beta is 0?"

# Below, n is the noise and eps holds the residuals.
EXERCISES["em-bug"] = FunctionExercise(
    moral="A test with a zero in it can hide a bug. Try values for which nothing is special.",
    hints=[
        "In `cold`, $\\beta = 0$. Which two different things are equal when $\\beta = 0$?",
        "Compare each of their lines with the definitions of $r$, $q$ and $z$ that you used for "
        "your own E-step.",
    ],
    reference=em_round,
    cases=MODELS_AND_SERIES,
    forbidden=[nt.e_step],
    mistakes=[
        Mistake(
            "bug still there",
            one_round(lambda n, eps: about(n, eps - n.mean())),
            "That still does what the colleague's does. It is right when beta is 0, and only then.",
        ),
        # The right line is changed, in a wrong way.
        Mistake(
            "no mu",
            one_round(lambda n, eps: about(n, eps)),
            "You have the right line, but now subtract nothing. The residuals are still measured "
            "from a centre.",
        ),
        Mistake(
            "average for mu",
            one_round(lambda n, eps: about(n, eps - eps.mean())),
            "You have the right line, but the residuals' average is just an estimate of the "
            "noise's mean. Is the mean the centre that r is measured from?",
        ),
        Mistake(
            "median for mu",
            one_round(lambda n, eps: about(n, eps - n.median())),
            "You have the right line, but the noise's median moves with beta, as its mean does. "
            "Look at the definition of r.",
        ),
        Mistake(
            "sample median for mu",
            one_round(lambda n, eps: about(n, eps - np.median(eps))),
            "You have the right line, but take the centre from the residuals. The E-step takes it "
            "from the model.",
        ),
        Mistake(
            "beta subtracted",
            one_round(lambda n, eps: about(n, eps - n.mu - n.beta)),
            "You have the right line, but still subtract a lean. beta enters the posterior only "
            "through alpha.",
        ),
        Mistake(
            "lean with alpha",
            one_round(lambda n, eps: about(n, eps - n.mu - n.beta * n.delta / n.alpha)),
            "You have the right line, but still subtract a lean. Their mean was computed "
            "correctly: is a mean wanted at all?",
        ),
        Mistake(
            "lean only",
            one_round(lambda n, eps: about(n, eps - (n.mean() - n.mu))),
            "You have the right line, but have kept the wrong one of the mean's two parts.",
        ),
        Mistake(
            "lean added",
            one_round(lambda n, eps: about(n, eps - n.mu + (n.mean() - n.mu))),
            "You have the right line, but have only reversed the lean. It enters the posterior "
            "through alpha, and not through r.",
        ),
        Mistake(
            "lean twice",
            one_round(lambda n, eps: about(n, eps - n.mean() - (n.mean() - n.mu))),
            "You have the right line, but subtract the average lean once more. The noise's mean "
            "already contains it.",
        ),
        Mistake(
            "mean and beta",
            one_round(lambda n, eps: about(n, eps - n.mean() - n.beta)),
            "You have the right line, but subtract beta on top of the mean. It enters the "
            "posterior only through alpha.",
        ),
        # A line that was right is changed.
        Mistake(
            "gamma for alpha, and the bug",
            one_round(lambda n, eps: moments(eps - n.mean(), n.gamma, n.delta)),
            "alpha and gamma are indeed equal when beta is 0, but the colleague's alpha was "
            f"right. {STILL_THERE}",
        ),
        Mistake(
            "gamma in z, and the bug",
            one_round(lambda n, eps: gamma_in_z(n, eps - n.mean())),
            f"Your z has gamma in it, but the colleague's alpha was right. {STILL_THERE}",
        ),
        Mistake(
            "gamma in front, and the bug",
            one_round(lambda n, eps: gamma_in_front(n, eps - n.mean())),
            "You put gamma in front of the Bessel ratios, but the colleague's alpha was right. "
            f"{STILL_THERE}",
        ),
        Mistake(
            "ratio upside down, and the bug",
            one_round(
                lambda n, eps: moments(eps - n.mean(), n.alpha, n.delta, lambda z: k1e(z) / k0e(z))
            ),
            f"You turn the Bessel ratio over, but it was right. {STILL_THERE}",
        ),
        Mistake(
            "w = 1/s, and the bug",
            one_round(
                lambda n, eps: (about(n, eps - n.mean())[0], 1 / about(n, eps - n.mean())[0])
            ),
            f"Your w is 1/s, but the colleague's w was right. {STILL_THERE}",
        ),
        Mistake(
            "s = 1/w, and the bug",
            one_round(
                lambda n, eps: (1 / about(n, eps - n.mean())[1], about(n, eps - n.mean())[1])
            ),
            f"Your s is 1/w, but the colleague's s was right. {STILL_THERE}",
        ),
        Mistake(
            "order, and the bug",
            one_round(lambda n, eps: about(n, eps - n.mean())[::-1]),
            f"You swap s and w, but their order was right. {STILL_THERE}",
        ),
        Mistake(
            "variance in q, and the bug",
            one_round(lambda n, eps: moments(eps - n.mean(), n.alpha, n.std())),
            f"You put the noise's variance into q, but delta was right. {STILL_THERE}",
        ),
        Mistake(
            "gamma for alpha",
            one_round(lambda n, eps: moments(eps - n.mu, n.gamma, n.delta)),
            "You have mended the bug, but also put gamma for alpha. The posterior has alpha.",
        ),
        Mistake(
            "gamma in z",
            one_round(lambda n, eps: gamma_in_z(n, eps - n.mu)),
            "You have mended the bug, but your z has gamma in it. The posterior has alpha.",
        ),
        Mistake(
            "w = 1/s",
            one_round(lambda n, eps: (about(n, eps - n.mu)[0], 1 / about(n, eps - n.mu)[0])),
            "You have mended the bug, but your w is 1/s. The mean of 1/G is not one over the mean "
            "of G.",
        ),
        Mistake(
            "rho held",
            old_rho,
            "Your E-step is right, but you keep the old rho. The M-step updates it too.",
        ),
    ],
)


def run_em(model: nt.NIGAR, y: np.ndarray, tol: float) -> nt.NIGAR:
    return last_round(model, y, lambda old, new: gain(old, new, y) < tol * abs(old.loglik(y)))[1]


def gain(old: nt.NIGAR, new: nt.NIGAR, y: np.ndarray) -> float:
    return new.loglik(y) - old.loglik(y)


def stopping_on(change: Callable) -> Callable:
    """A loop that stops when `change(old, new, y)` is below tol."""
    return lambda model, y, tol: last_round(model, y, lambda old, new: change(old, new, y) < tol)[1]


def one_before(model: nt.NIGAR, y: np.ndarray, tol: float) -> nt.NIGAR:
    return last_round(model, y, lambda old, new: gain(old, new, y) < tol * abs(old.loglik(y)))[0]


def after(rounds: int) -> Callable:
    """A loop that always takes this many rounds."""

    def run(model: nt.NIGAR, y: np.ndarray, tol: float) -> nt.NIGAR:
        for _ in range(rounds):
            model = em_round(model, y)
        return model

    return run


NEVER_STOPS = (
    "rounds, whatever tol is. Is criterion 1 tested in each round, against the log-likelihood of "
    "the round just before?"
)

EXERCISES["em-loop"] = FunctionExercise(
    moral="Your three functions are the whole of the paper's method.",
    hints=[
        "Before each round, remember the log-likelihood. After it, compute the new one.",
        "One round is `s, w = my_e_step(model, y)` and then `model = my_m_step(y, s, w)`.",
        "Stop when `abs((new - old) / old) < tol`. Otherwise `new` becomes `old`.",
    ],
    reference=run_em,
    cases=[
        {"model": SMALL_MODEL, "y": Y, "tol": 0.001},
        {"model": MODEL, "y": 0.3 * Y + 2, "tol": 0.003},
    ],
    forbidden=[nt.fit],
    mistakes=[
        Mistake(
            "one step",
            lambda model, y, tol: em_round(model, y),
            "Your loop ends after one round. A log-likelihood can be negative: is the absolute "
            "value there? And is the E-step inside the loop?",
        ),
        Mistake(
            "no step",
            lambda model, y, tol: model,
            "You return the model that you were given. Each round's result must become the next "
            "round's start, and the rule is tested only after a round.",
        ),
        Mistake(
            "previous model",
            one_before,
            "You stop at the right time, but return the model from before the last step.",
        ),
        Mistake(
            "one round late",
            lambda model, y, tol: em_round(run_em(model, y, tol), y),
            "You take one more round after the rule is met. Compare the newest log-likelihood "
            "with the one just before it.",
        ),
        Mistake(
            "absolute change",
            stopping_on(gain),
            "You compare the change itself with tol. Criterion 1 uses the change relative to the "
            "log-likelihood.",
        ),
        Mistake(
            "change per value",
            stopping_on(lambda old, new, y: gain(old, new, y) / len(y)),
            "You divide the change by the number of values. Criterion 1 measures it against the "
            "log-likelihood itself.",
        ),
        Mistake(
            "per cent",
            lambda model, y, tol: run_em(model, y, tol / 100),
            "You seem to compare a percentage with tol. It is a plain fraction.",
        ),
        Mistake(
            "tol ignored",
            lambda model, y, tol: run_em(model, y, 1e-5),
            "You run more rounds than tol asks for. Is 1e-5 written into the loop?",
        ),
        Mistake(
            "watches rho",
            stopping_on(lambda old, new, y: abs(new.rho - old.rho)),
            "You stop when rho stops moving. Criterion 1 watches the log-likelihood, which "
            "depends on all the parameters.",
        ),
        *(
            Mistake(f"always {n} rounds", after(n), f"Your loop runs for {n} {NEVER_STOPS}")
            for n in (10, 50, 100)
        ),
    ],
)

EXERCISES["missing-information"] = FormulaExercise(
    moral="A shock at mu hides nothing: whatever its variance was, it pulls in no direction.",
    hints=[
        "In the complete-data log-likelihood, $\\mu$ enters through $r$: in $\\beta r$, and in "
        "$q^2 = \\delta^2 + r^2$.",
        "$U$ is a constant plus $r$ times $1/G$. A variance is the mean square less the squared "
        "mean.",
    ],
    symbols=["r", "w", "w2"],
    signed=["r"],
    ranges={"w2": (1, 2)},  # a mean square is never below the squared mean, and w is below 1
    reference=lambda at: at.r**2 * (at.w2 - at.w**2),
    mistakes=[
        Mistake(
            "mean square",
            lambda at: at.r**2 * at.w2,
            "If G were known, nothing would be missing. Yours would still be positive.",
        ),
        Mistake(
            "r not squared",
            lambda at: at.r * (at.w2 - at.w**2),
            "Yours is negative for a negative r. A constant comes out of a variance squared.",
        ),
        Mistake(
            "no r",
            lambda at: at.w2 - at.w**2,
            "That is the variance of 1/G. In the score, 1/G is multiplied by something.",
        ),
        Mistake(
            "squared mean",
            lambda at: (at.r * at.w) ** 2,
            "That is the square of a mean. A variance measures the spread about the mean.",
        ),
        Mistake(
            "mean of the score",
            lambda at: at.r * at.w,
            "That comes from the mean of the score. The missing information is its variance.",
        ),
        Mistake(
            "mean not squared",
            lambda at: at.r**2 * (at.w2 - at.w),
            "You subtract the mean of 1/G. If G were known the answer should be 0: what would w2 "
            "be then?",
        ),
        Mistake(
            "w2 squared",
            lambda at: at.r**2 * (at.w2**2 - at.w**2),
            "You square w2. It is already the mean of a square.",
        ),
        Mistake(
            "terms reversed",
            lambda at: at.r**2 * (at.w**2 - at.w2),
            "Yours is negative, which no variance can be. A mean square is never less than the "
            "squared mean.",
        ),
        Mistake(
            "w for w2",
            lambda at: at.r**2 * at.w,
            "That has only the mean of 1/G. A variance needs the mean of its square too.",
        ),
        Mistake(
            "nothing missing",
            lambda at: 0,
            "That would hold if G were known, or if the mean of a square were the square of the "
            "mean. 1/G is still uncertain after the shock is seen.",
        ),
        Mistake(
            "complete information",
            lambda at: at.w,
            "That is the complete information, from the second derivative. The missing part is "
            "the variance of the first derivative.",
        ),
        Mistake(
            "observed information",
            lambda at: at.w - at.r**2 * (at.w2 - at.w**2),
            "That is the observed information: what is left when the missing part is taken away.",
        ),
        Mistake(
            "from the mean square",
            lambda at: at.w - at.r**2 * at.w2,
            "You subtract a mean square from the complete information. The missing information is "
            "the variance of the score alone.",
        ),
        Mistake(
            "missing fraction",
            lambda at: at.r**2 * (at.w2 - at.w**2) / at.w,
            "That is the missing share of the complete information. The question asks for the "
            "amount.",
        ),
        Mistake(
            "not differentiated",
            lambda at: at.r**4 / 4 * (at.w2 - at.w**2),
            "That is the variance of the log-likelihood's own term. Differentiate in mu first.",
        ),
        Mistake(
            "sd for variance",
            lambda at: abs(at.r) * np.sqrt(at.w2 - at.w**2),
            "That is the score's standard deviation. Information is a variance.",
        ),
    ],
)


def eigenvalues(matrix: np.ndarray) -> np.ndarray:
    return np.linalg.eigvals(matrix).real


def rate_matrix(complete: np.ndarray, observed: np.ndarray) -> np.ndarray:
    return inv(complete) @ (complete - observed)


def factors(complete: np.ndarray, observed: np.ndarray) -> np.ndarray:
    return eigenvalues(rate_matrix(complete, observed))


# Below, c is the complete information and o the observed, so c - o is the missing.
EXERCISES["predict-rate"] = FunctionExercise(
    moral="EM is as slow as the direction in which the largest share is missing.",
    hints=[
        "The matrix is the inverse of `complete`, times the missing information.",
        "After many steps, which of the five directions is still left in the error?",
    ],
    reference=lambda complete, observed: factors(complete, observed).max(),
    cases=[
        {"complete": np.array([[4, 1.5], [1.5, 3]]), "observed": np.array([[2.0, 1], [1, 1]])},
        {
            "complete": np.array([[9, 2, 0.7], [2, 5, -1], [0.7, -1, 4]]),
            "observed": np.array([[1.0, 0.5, 0], [0.5, 3, -1], [0, -1, 3]]),
        },
    ],
    mistakes=[
        # The right matrix, summed up in a wrong way.
        Mistake(
            "fastest direction",
            lambda c, o: factors(c, o).min(),
            "That direction dies out first. Which one is left in the long run?",
        ),
        Mistake(
            "average factor",
            lambda c, o: factors(c, o).mean(),
            "You average the factors. After many steps the error is no longer an even mixture of "
            "the directions.",
        ),
        Mistake(
            "factors added",
            lambda c, o: factors(c, o).sum(),
            "You add the factors. Each direction shrinks on its own, and in the long run only one "
            "matters.",
        ),
        Mistake(
            "factors multiplied",
            lambda c, o: factors(c, o).prod(),
            "That is the product of the factors, the determinant. It tells how a volume shrinks, "
            "not the error.",
        ),
        Mistake(
            "geometric mean",
            lambda c, o: factors(c, o).prod() ** (1 / len(c)),
            "You take the factors' geometric mean. After many steps the error is no longer an "
            "even mixture of the directions.",
        ),
        Mistake(
            "ratio of the factors",
            lambda c, o: factors(c, o).min() / factors(c, o).max(),
            "You compare the fastest direction with the slowest. That tells how soon one takes "
            "over, not how fast it then shrinks.",
        ),
        Mistake(
            "all the factors",
            factors,
            "Those are the factors of all the directions. Which one is left in the long run?",
        ),
        Mistake(
            "diagonal",
            lambda c, o: np.diag(rate_matrix(c, o)).max(),
            "You take the largest entry on the diagonal. A step mixes the parameters, so only the "
            "eigenvectors shrink by a fixed factor.",
        ),
        Mistake(
            "largest stretch",
            lambda c, o: norm(rate_matrix(c, o), 2),
            "That is the matrix's norm, the most that a single step can leave. The long run is "
            "decided by an eigenvalue.",
        ),
        Mistake(
            "size of the matrix",
            lambda c, o: norm(rate_matrix(c, o)),
            "That is the matrix's overall size, which counts every direction. In the long run "
            "only one is left.",
        ),
        Mistake(
            "treated as symmetric",
            lambda c, o: np.linalg.eigvalsh(rate_matrix(c, o)).max(),
            "You treat the matrix as symmetric, as eigvalsh does. A product of two symmetric "
            "matrices need not be.",
        ),
        # The wrong matrix.
        Mistake(
            "observed fraction",
            lambda c, o: (1 - factors(c, o)).max(),
            "That is a fraction of the information that is observed, not missing.",
        ),
        Mistake(
            "share removed",
            lambda c, o: 1 - factors(c, o).max(),
            "You have the right direction, but that is the share of its error that a step "
            "removes. The factor is the share that remains.",
        ),
        Mistake(
            "average observed fraction",
            lambda c, o: 1 - factors(c, o).mean(),
            "You average the observed shares. The factor is a share that is missing, and in the "
            "long run only one direction matters.",
        ),
        Mistake(
            "over the observed",
            lambda c, o: eigenvalues(inv(o) @ (c - o)).max(),
            "You measure the missing information against the observed. In (@eq:rate) it is a "
            "share of the whole.",
        ),
        Mistake(
            "complete over observed",
            lambda c, o: eigenvalues(inv(o) @ c).max(),
            "That is the complete information over the observed, which exceeds 1. The factor is a "
            "share that is missing.",
        ),
        Mistake(
            "upside down",
            lambda c, o: eigenvalues(inv(c - o) @ c).max(),
            "You invert the missing information. Your factor exceeds 1, so the error would grow.",
        ),
        Mistake(
            "not divided",
            lambda c, o: eigenvalues(c - o).max(),
            "That is an amount of missing information. The factor is a share of the complete "
            "information.",
        ),
        Mistake(
            "no inverse",
            lambda c, o: eigenvalues(c @ (c - o)).max(),
            "You multiply by the complete information. Dividing by a matrix means multiplying by "
            "its inverse.",
        ),
        Mistake(
            "entry by entry",
            lambda c, o: eigenvalues(1 - o / c).max(),
            "`/` divides entry by entry, which is not the same as a matrix's inverse.",
        ),
        Mistake(
            "identity less entry by entry",
            lambda c, o: eigenvalues(np.eye(len(c)) - o / c).max(),
            "You divide one matrix by the other with `/`. That works entry by entry, which is not "
            "the same as an inverse.",
        ),
        Mistake(
            "product entry by entry",
            lambda c, o: eigenvalues(inv(c) * (c - o)).max(),
            "`*` multiplies entry by entry, which is not the matrix product.",
        ),
        Mistake(
            "1 for the identity",
            lambda c, o: eigenvalues(1 - inv(c) @ o).max(),
            "You subtract a matrix from the number 1, which puts a 1 in every entry. For "
            "matrices, 1 becomes the identity.",
        ),
        # Each matrix is reduced to a number before dividing.
        Mistake(
            "eigenvalues apart",
            lambda c, o: eigenvalues(c - o).max() / eigenvalues(c).max(),
            "You take each matrix's largest eigenvalue, and then divide. The two belong to "
            "different directions: form one matrix first.",
        ),
        Mistake(
            "largest eigenvalues apart",
            lambda c, o: 1 - eigenvalues(o).max() / eigenvalues(c).max(),
            "You put the largest eigenvalue of each matrix into (@eq:rate). The two belong to "
            "different directions: form one matrix first.",
        ),
        Mistake(
            "smallest eigenvalues apart",
            lambda c, o: 1 - eigenvalues(o).min() / eigenvalues(c).min(),
            "You take the eigenvalues of each matrix, and put a pair of them into (@eq:rate). The "
            "two belong to different directions: form one matrix first.",
        ),
        Mistake(
            "extreme eigenvalues apart",
            lambda c, o: 1 - eigenvalues(o).min() / eigenvalues(c).max(),
            "You pair the least observed information with the most complete. The two belong to "
            "different directions: form one matrix first.",
        ),
        Mistake(
            "eigenvalues paired",
            lambda c, o: np.max(np.linalg.eigvalsh(c - o) / np.linalg.eigvalsh(c)),
            "You divide one matrix's eigenvalues by the other's. The two have different "
            "eigenvectors: form one matrix first.",
        ),
        Mistake(
            "each parameter alone",
            lambda c, o: np.max(1 - np.diag(o) / np.diag(c)),
            "You find each parameter's own missing share, as if the others were known. The "
            "slowest direction is a mixture of them.",
        ),
        Mistake(
            "traces",
            lambda c, o: 1 - np.trace(o) / np.trace(c),
            "You compare the two diagonals' sums, which blends all directions. In the long run "
            "only one is left.",
        ),
        Mistake(
            "largest share of an entry",
            lambda c, o: np.max(1 - o / c),
            "You divide entry by entry, and take the largest result. The slowest direction is an "
            "eigenvector, and needs a matrix's inverse.",
        ),
        Mistake(
            "determinants",
            lambda c, o: 1 - det(o) / det(c),
            "You compare the two determinants, which blends all directions. In the long run only "
            "one is left.",
        ),
        Mistake(
            "norms",
            lambda c, o: norm(c - o) / norm(c),
            "You compare the two matrices' overall sizes, which blends all directions. In the "
            "long run only one is left.",
        ),
    ],
)

EXERCISES["price-of-a-digit"] = NumberExercise(
    moral="And every further digit costs as many steps again.",
    hints=["After $k$ steps the error is multiplied by $\\lambda^k$.", "Take logarithms."],
    value=np.log(0.1) / np.log(0.986),
    rtol=0.03,
    mistakes=[
        Mistake(
            "linear",
            0.9 / 0.014,
            "Each step removes 1.4% of what is left, not 1.4% of the first error.",
        ),
        Mistake("factor e", 1 / 0.014, "That many steps divide the error by e, not by ten."),
        Mistake(
            "wrong fraction",
            np.log(0.1) / np.log(0.014),
            "0.986 is the share of the error that remains, not the share removed.",
        ),
        Mistake(
            "linear, tenfold",
            10 / 0.014,
            "You divide ten by the share removed. The steps multiply, so it is the logarithm of "
            "ten that counts.",
        ),
        Mistake(
            "a tenth removed",
            np.log(0.9) / np.log(0.986),
            "That many steps remove a tenth of the error. You want only a tenth to remain.",
        ),
        Mistake(
            "linear, a tenth removed",
            0.1 / 0.014,
            "That many steps remove about a tenth of the error. You want only a tenth to remain, "
            "and each step acts on what is left.",
        ),
        Mistake(
            "divided by the factor",
            10 / 0.986,
            "That is about ten steps, which remove only a seventh or so of the error. Each step "
            "multiplies the error, so k steps make a power.",
        ),
        Mistake(
            "a tenth over the factor",
            0.1 / 0.986,
            "You solve k times the factor = 0.1. Each step multiplies the error, so k steps make "
            "a power.",
        ),
        Mistake("halved", np.log(0.5) / np.log(0.986), "That many steps halve the error."),
        Mistake(
            "squared error",
            np.log(0.1) / np.log(0.986**2),
            "That many steps divide the squared error by ten. The error itself falls by the "
            "factor just once in a step.",
        ),
        Mistake(
            "two digits",
            np.log(0.01) / np.log(0.986),
            "That many steps divide the error by a hundred.",
        ),
        Mistake(
            "error grows",
            np.log(10) / np.log(0.986),
            "Yours is negative: you solve for an error ten times larger.",
        ),
        Mistake(
            "digits per step",
            np.log(0.986) / np.log(0.1),
            "That is the number of digits gained in one step. How many steps make a whole digit?",
        ),
        Mistake(
            "after ten steps",
            0.986**10,
            "That is the share of the error left after ten steps. The question asks how many "
            "steps leave a tenth.",
        ),
        Mistake(
            "factor for its logarithm",
            np.log(10) / 0.986,
            "You divide by the factor itself. Take the logarithm of both sides.",
        ),
    ],
)

EXERCISES["jump-to-limit"] = FormulaExercise(
    moral="This is Aitken's extrapolation. Two steps are enough to estimate both d and lambda.",
    hints=[
        "Add up all the steps.",
        "Call $1 + \\lambda + \\lambda^2 + \\dots$ by the name $S$. How does $\\lambda S$ differ "
        "from $S$?",
    ],
    symbols=["theta0", "d", "lam"],
    signed=["theta0"],
    reference=lambda at: at.theta0 + at.d / (1 - at.lam),
    mistakes=[
        Mistake(
            "first step missing",
            lambda at: at.theta0 + at.d * at.lam / (1 - at.lam),
            "The first step is missing. With lam = 0 you should still move by d.",
        ),
        Mistake(
            "first step twice",
            lambda at: at.theta0 + at.d + at.d / (1 - at.lam),
            "The first step is counted twice. With lam = 0 you should move by just d.",
        ),
        Mistake(
            "no start",
            lambda at: at.d / (1 - at.lam),
            "That is the distance travelled. From where?",
        ),
        Mistake(
            "sign",
            lambda at: at.theta0 - at.d / (1 - at.lam),
            "You end up behind the start. Check the sign of the denominator.",
        ),
        Mistake(
            "start in the series",
            lambda at: (at.theta0 + at.d) / (1 - at.lam),
            "You treat the start as part of the series. With d = 0 you should stay where you are.",
        ),
        Mistake(
            "one step",
            lambda at: at.theta0 + at.d,
            "That is where the first step ends. Infinitely many follow.",
        ),
        Mistake(
            "second step only",
            lambda at: at.theta0 + at.lam * at.d,
            "That adds only the second step. Add all of them.",
        ),
        Mistake(
            "two steps",
            lambda at: at.theta0 + at.d * (1 + at.lam),
            "That is where the second step ends. Infinitely many follow.",
        ),
        Mistake(
            "three steps",
            lambda at: at.theta0 + at.d * (1 + at.lam + at.lam**2),
            "That is where the third step ends. Infinitely many follow.",
        ),
        Mistake(
            "steps vanish",
            lambda at: at.theta0,
            "The steps shrink to nothing, but their sum does not.",
        ),
        Mistake(
            "error for position",
            lambda at: 0,
            "It is the steps and the error that go to zero. The question asks where the parameter "
            "ends up.",
        ),
        Mistake(
            "alternating",
            lambda at: at.theta0 + at.d / (1 + at.lam),
            "That is the sum of steps that go back and forth. Yours ends short of the first step, "
            "but all the steps go the same way.",
        ),
        Mistake(
            "divided by the factor",
            lambda at: at.theta0 + at.d / at.lam,
            "In yours a smaller lam carries you further. With lam near 0 there is hardly more "
            "than one step.",
        ),
        Mistake(
            "multiplied by the share",
            lambda at: at.theta0 + at.d * (1 - at.lam),
            "Yours ends short of the first step. The first step is only a share of the whole way.",
        ),
        Mistake(
            "factor squared",
            lambda at: at.theta0 + at.d / (1 - at.lam**2),
            "That is the sum for a ratio of lam squared, as in a variance. These are plain "
            "lengths.",
        ),
        Mistake(
            "integral for sum",
            lambda at: at.theta0 - at.d / np.log(at.lam),
            "That is an integral over the steps. They come one at a time, so they make a sum.",
        ),
    ],
)


def leap(formula: Callable) -> Callable:
    """An answer that returns `formula(theta0, d, b, a)`, with the right d, b and a."""

    def answer(theta0: np.ndarray, theta1: np.ndarray, theta2: np.ndarray) -> Any:
        d = theta1 - theta0
        b = theta2 - theta1 - d
        return formula(theta0, d, b, norm(d) / norm(b))

    return answer


def landing(start: np.ndarray, d: np.ndarray, b: np.ndarray, a: Any = None) -> np.ndarray:
    a = norm(d) / norm(b) if a is None else a
    return start + 2 * a * d + a**2 * b


EXERCISES["squarem-leap"] = FunctionExercise(
    moral="With one parameter, a is 1 / (1 − λ), and the leap is your geometric series.",
    hints=["Compute the arrays `d` and `b` first. `a` is one number, the ratio of their lengths."],
    reference=leap(landing),
    cases=[
        {"theta0": np.array([0.0, 1]), "theta1": np.array([3.0, 5]), "theta2": np.array([5.0, 8])},
        {"theta0": SMALL_Y, "theta1": Y[:5], "theta2": Y[5:10]},
        {"theta0": -SMALL_Y, "theta1": -Y[:5], "theta2": -Y[5:10]},
    ],
    mistakes=[
        Mistake(
            "second step for its change",
            leap(lambda start, d, b, a: landing(start, d, d + b)),
            "Your b is the second step. It should be the second step less the first.",
        ),
        Mistake(
            "both steps for the change",
            leap(lambda start, d, b, a: landing(start, d, 2 * d + b)),
            "Your b is the two steps together. It should tell how the second differs from the "
            "first.",
        ),
        Mistake(
            "change reversed",
            leap(lambda start, d, b, a: landing(start, d, -b)),
            "Your b is the first step less the second. When the steps shrink, b should point "
            "backwards.",
        ),
        Mistake(
            "second step for d",
            leap(lambda start, d, b, a: landing(start, d + b, b)),
            "Your d is the second step. The leap starts where the first step did.",
        ),
        Mistake(
            "from theta1",
            leap(lambda start, d, b, a: landing(start + d, d, b)),
            "You leap from theta1. The formula already contains the steps taken: at a = 1 it "
            "should give theta2.",
        ),
        Mistake(
            "from theta2",
            leap(lambda start, d, b, a: landing(start + 2 * d + b, d, b)),
            "You leap from theta2. The formula already contains the steps taken: at a = 1 it "
            "should give theta2.",
        ),
        Mistake(
            "an a for each parameter",
            leap(lambda start, d, b, a: landing(start, d, b, abs(d / b))),
            "You find an a for each parameter. It is one number, from the lengths of the whole "
            "arrays.",
        ),
        Mistake(
            "arrays divided",
            leap(lambda start, d, b, a: landing(start, d, b, d / b)),
            "Your a is one array divided by the other. It is one positive number, from their "
            "lengths.",
        ),
        Mistake(
            "each parameter alone",
            leap(lambda start, d, b, a: start - d**2 / b),
            "You extrapolate each parameter alone, with a rate of its own. The leap uses one a "
            "for all of them.",
        ),
        Mistake(
            "a upside down",
            leap(lambda start, d, b, a: landing(start, d, b, 1 / a)),
            "Your a is upside down. When the steps hardly shrink, b is short and the leap should "
            "be long.",
        ),
        Mistake(
            "squared lengths",
            leap(lambda start, d, b, a: landing(start, d, b, a**2)),
            "Your a compares sums of squares. A length is the root of one.",
        ),
        Mistake(
            "sizes added",
            leap(lambda start, d, b, a: landing(start, d, b, abs(d).sum() / abs(b).sum())),
            "You measure an array by adding its entries' sizes. The length here is the root of "
            "the sum of squares.",
        ),
        Mistake(
            "negative a",
            leap(lambda start, d, b, a: landing(start, d, b, -a)),
            "You leap backwards. Some books make a negative, but then the formula's sign changes "
            "too.",
        ),
        Mistake(
            "rate for a",
            leap(lambda start, d, b, a: landing(start, d, b, norm(d + b) / norm(d))),
            "Your a is the second step's length over the first's, which is the rate. a compares "
            "the step with its change.",
        ),
        Mistake(
            "steps compared",
            leap(lambda start, d, b, a: landing(start, d, b, norm(d) / norm(d + b))),
            "Your a compares the first step with the second. It should compare the step with its "
            "change.",
        ),
        Mistake(
            "a from the rate",
            leap(lambda start, d, b, a: landing(start, d, b, 1 / (1 - norm(d + b) / norm(d)))),
            "You get a from the ratio of the steps' lengths. That is the same only when the steps "
            "are parallel.",
        ),
        Mistake(
            "straight line",
            leap(lambda start, d, b, a: start + a * d),
            "You go straight along the first step. That is enough with one parameter. With more, "
            "the path bends, and b follows the bend.",
        ),
        Mistake(
            "no bend",
            leap(lambda start, d, b, a: start + 2 * a * d),
            "The term with b is missing, so you overshoot along the first step.",
        ),
        Mistake(
            "straight on from theta2",
            leap(lambda start, d, b, a: start + 2 * d + b + a * d),
            "You go on from theta2 along the first step. The formula starts from theta0, and uses "
            "b to follow the path's bend.",
        ),
        Mistake(
            "geometric series",
            leap(lambda start, d, b, a: start + d / (1 - norm(d + b) / norm(d))),
            "That is the geometric series along the first step. With several parameters the path "
            "bends: use (@eq:squarem).",
        ),
        Mistake(
            "one more step",
            leap(lambda start, d, b, a: start + 2 * d + b + (d + b) * norm(d + b) / norm(d)),
            "You predict just one more step of EM. The leap stands for all the steps that remain.",
        ),
        Mistake(
            "Taylor series",
            leap(lambda start, d, b, a: start + a * d + a**2 * b / 2),
            "You use the coefficients of a Taylor series. Those of (@eq:squarem) make a = 1 land "
            "on theta2.",
        ),
        Mistake(
            "lengths for arrays",
            leap(lambda start, d, b, a: landing(start, norm(d), norm(b))),
            "You add the lengths of d and b, so every parameter moves by the same amount. Only a "
            "is made from lengths.",
        ),
        Mistake(
            "no leap",
            leap(lambda start, d, b, a: landing(start, d, b, 1)),
            "That is theta2, where EM already stands. It is what a = 1 gives.",
        ),
    ],
)

EXERCISES["shortcut"] = ChoiceExercise(
    moral="Q acts as if the variances had been observed, so it is far too sure of itself.",
    hints=[
        "By (@eq:rate), $I_o = (1-\\lambda)\\,I_c$.",
        "A standard error is one over the square root of the information.",
    ],
    correct="c",
    mistakes=[
        Mistake("touching", "a", "Touching makes the slopes equal, but not the curvatures."),
        Mistake("wrong fraction", "b", "99% of the information is missing, not 1%."),
        Mistake("direction", "d", "The size is right. But does more information widen them?"),
    ],
)
