"""The score and observed information, from the E-step's Bessel pass.

Fisher's identity: the score is the posterior mean of the complete-data score. Louis's identity:
the observed information is the complete-data information less the posterior variance of that
score. The score is linear in G and 1/G, so their posterior moments are all that is needed.
"""

import math

import numpy as np

from nigar_teach.core.arguments import Array
from nigar_teach.core.distribution import NIG
from nigar_teach.core.model import NIGAR
from nigar_teach.core.solver.bessel import log_and_ratio


def information(model: NIGAR, y: Array) -> tuple[float, Array, Array, Array]:
    """Log-likelihood, score, complete and missing information in the order ρ, μ, β, δ, γ."""
    noise = model.noise
    alpha, beta, gamma, delta = noise.alpha, noise.beta, noise.gamma, noise.delta
    x, n = y[:-1], len(y) - 1
    r = y[1:] - model.rho * x - noise.mu
    q = np.sqrt(delta * delta + r * r)
    z = alpha * q
    log_bessel, ratio = log_and_ratio(z)
    unit, gap = q / alpha, 2 / z
    k = ratio + gap
    s, w = unit * ratio, k / unit
    var_inverse = (1 + k * (gap - ratio)) / (unit * unit)
    # The terms of δγ + βr − z cancel only where αδ is huge, where `near_edge` is used instead.
    llf = (log_bessel - np.log(q) + (delta * gamma + beta * r - z)).sum()
    llf += n * math.log(alpha * delta / math.pi)

    # The complete-data score is: a constant + (rx, r, 0, −δ, 0)/G − (0, 0, β, 0, γ) G.
    terms = np.empty((5, n))
    terms[0], terms[1], terms[2], terms[3], terms[4] = r * x, r, 1, x, s
    _, sum_r, _, sum_x, sum_s = terms.dot(terms[2]).tolist()
    sum_wrx, sum_wr, sum_w, sum_wx, _ = terms.dot(w).tolist()
    score = [
        sum_wrx - beta * sum_x,
        sum_wr - beta * n,
        sum_r - beta * sum_s,
        n * (gamma + 1 / delta) - delta * sum_w,
        n * delta - gamma * sum_s,
    ]
    complete = [
        [x.dot(w * x), sum_wx, sum_x, 0, 0],
        [sum_wx, sum_w, n, 0, 0],
        [sum_x, n, sum_s, 0, 0],
        [0, 0, 0, n / delta / delta + sum_w, -n],
        [0, 0, 0, -n, sum_s],
    ]

    spread, over_g = np.empty((4, 4)), terms[:3]  # the summed covariance of (rx/G, r/G, 1/G, G)
    spread[:3, :3] = over_g.dot((over_g * var_inverse).T)
    spread[3, :3] = spread[:3, 3] = over_g.dot(1 - s * w)
    spread[3, 3] = unit.dot(unit) - s.dot(s)
    factors = np.zeros((5, 4))
    factors[0, 0] = factors[1, 1] = 1
    factors[2, 3], factors[3, 2], factors[4, 3] = -beta, -delta, -gamma
    return (
        float(llf),
        np.array(score),
        np.array(complete, float),
        factors.dot(spread).dot(factors.T),
    )


def coordinates(model: NIGAR) -> Array:
    """(ρ, μ, β, log δ, log γ): any five numbers are a model."""
    noise = model.noise
    logs = math.log(noise.delta), math.log(noise.gamma)
    return np.array([model.rho, noise.mu, noise.beta, *logs])


def natural(theta: Array) -> Array:
    """(ρ, γ, β, μ, δ) at these coordinates."""
    return np.array([theta[0], np.exp(theta[4]), theta[2], theta[1], np.exp(theta[3])])


def derivatives(model: NIGAR, y: Array) -> tuple[float, Array, Array]:
    """Log-likelihood, gradient and minus the Hessian in `coordinates`."""
    llf, score, complete, missing = information(model, y)
    stretch = np.array([1, 1, 1, model.noise.delta, model.noise.gamma])
    gradient = score * stretch
    curvature = (complete - missing) * stretch * stretch[:, None]
    curvature[3, 3] -= gradient[3]
    curvature[4, 4] -= gradient[4]
    return llf, gradient, curvature


def as_model(values: Array) -> NIGAR:
    """The model with these (ρ, γ, β, μ, δ)."""
    rho, *noise = values.tolist()
    return NIGAR(rho, NIG.from_gamma(*noise))
