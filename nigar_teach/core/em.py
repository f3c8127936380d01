"""The two steps of the EM algorithm, written as the lessons derive them."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import k0e, k1e

from nigar_teach.core.arguments import Array
from nigar_teach.core.distribution import NIG
from nigar_teach.core.model import NIGAR, require_model
from nigar_teach.core.safeguards import accurate_far_from_zero, checked, solve


def e_step(model: NIGAR, y: ArrayLike) -> tuple[Array, Array]:
    """The E-step: s = E[G | ε] and w = E[1/G | ε] for each of the ``len(y) - 1`` residuals.

    Examples
    --------
    >>> s, w = e_step(NIGAR(0.5, NIG(2, 0, 0, 1)), [0.0, 0.1, 6.0])
    >>> w.round(1)  # the outlier gets the small weight
    array([3.6, 0.4])
    """
    require_model("model", model)
    alpha, mu, delta = model.noise.alpha, model.noise.mu, model.noise.delta
    q = np.hypot(delta, model.residuals(y) - mu)
    z = alpha * q
    ratio = k0e(z) / k1e(z)  # K₀/K₁: the factor exp(z) that keeps each from underflowing cancels
    s = q / alpha * ratio
    w = alpha / q * (ratio + 2 / z)
    return s, w


def m_step(y: ArrayLike, s: ArrayLike, w: ArrayLike, rho: float | None = None) -> NIGAR:
    """The M-step: the model that maximises Q, given the E-step's s and w.

    Q is the sum of two groups that share no parameter (6.2), so each is maximised alone. To read
    both parts, run ``nt.core.em??``. If `rho` is given, ρ is held there.

    Examples
    --------
    >>> model = NIGAR(0.5, NIG(2, 0, 0, 1))
    >>> y = model.simulate(200, rng=0)
    >>> m_step(y, *e_step(model, y)).loglik(y) > model.loglik(y)
    True
    """
    y, s, w = checked(y, s, w)
    rho, mu, beta = update_line(y, s, w, rho)
    gamma, delta = update_mixing(s, w)
    alpha = math.hypot(beta, gamma)  # √(β² + γ²)
    return NIGAR(rho, NIG(alpha, beta, mu, delta))


@accurate_far_from_zero
def update_line(y: Array, s: Array, w: Array, rho: float | None) -> tuple[float, float, float]:
    """The first group: ρ, μ and β solve the linear system (6.5), a weighted regression."""
    x, today, n = y[:-1], y[1:], len(s)
    matrix = [
        [np.sum(w * x**2), np.sum(w * x), np.sum(x)],
        [np.sum(w * x), np.sum(w), n],
        [np.sum(x), n, np.sum(s)],
    ]
    right = [np.sum(w * x * today), np.sum(w * today), np.sum(today)]
    rho, mu, beta = solve(matrix, right, rho)
    return rho, mu, beta


def update_mixing(s: Array, w: Array) -> tuple[float, float]:
    """The second group: γ and δ come from the averages of s and w alone, by (6.9)."""
    s_bar, w_bar = s.mean(), w.mean()
    delta = np.sqrt(s_bar / (s_bar * w_bar - 1))
    gamma = delta / s_bar
    return gamma, delta


def expected_loglik(model: NIGAR, y: ArrayLike, s: ArrayLike, w: ArrayLike) -> float:
    """Q at `model`, less the terms −log 2π − 2 E[log G] that no parameter touches."""
    y, s, w = checked(y, s, w)
    noise = model.noise
    r = model.residuals(y) - noise.mu
    linear = np.log(noise.delta) + noise.delta * noise.gamma + noise.beta * r
    return float(np.sum(linear - (noise.delta**2 + r**2) * w / 2 - noise.alpha**2 * s / 2))
