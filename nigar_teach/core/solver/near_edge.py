"""The log-likelihood near the edge of the parameter space, where Louis's identity cancels.

Nearly all the information is missing there, and α, β, μ and δ run to infinity. But write the
NIG by its mean m, standard deviation σ, p = skewness/3 and k = γ/(δα²). With t = (ε − m)/σ,
A = 1 + pt and D = √(A² + kt²),

    log f = −log σ − ½ log 2π − (3/2) log D − t²/(A + D) + H(k/D),

where H(1/z) = log(K₁(z) e^z √(2z/π)). This is smooth down to k = 0, which is the whole edge: the
Gaussian at p = 0, and a shifted inverse Gaussian otherwise. "No interior maximum" becomes a
plain active bound on k. These coordinates also straighten the likelihood's ridge, so that Newton
needs fewer steps in them even away from the edge, where Louis's derivatives can be converted.

For the derivatives, write log f = −log σ − ½ log 2π + ψ(D, k) − E. Then E = t²/(A + D) is a root
of kE² + 2AE = t², and D = A + kE, so both are differentiated implicitly.
"""

import math

import numpy as np
from numpy.polynomial.polynomial import polyder
from scipy.special import k0e, k1e

from nigar_teach.core.arguments import Array
from nigar_teach.core.distribution import NIG
from nigar_teach.core.model import NIGAR
from nigar_teach.core.solver import information
from nigar_teach.core.solver.start import from_shape

WIDTH = 0.06  # the k below which Louis's identity cancels too much
_H_SERIES = np.array([0, 3 / 8, -3 / 16, 21 / 128, -27 / 128, 1899 / 5120, -27 / 32])
_H_TABLE = np.array([np.pad(polyder(_H_SERIES, order), (0, order)) for order in range(3)])
_SERIES_HOLDS = 0.01


def distance(noise: NIG) -> float:
    """k: zero on the edge."""
    return noise.gamma / noise.alpha / (noise.delta * noise.alpha)


def closest_distance(noise: NIG) -> float:
    """The least k at which α and β, as floats, still fix γ to eight digits."""
    return 1e-8 * (1 + (noise.skew() / 3) ** 2)


def coordinates(model: NIGAR) -> Array:
    """(ρ, m, p, log σ, k)."""
    noise = model.noise
    shape = noise.skew() / 3, math.log(noise.std()), distance(noise)
    return np.array([model.rho, noise.mean(), *shape])


def natural(theta: Array) -> Array:
    """(ρ, γ, β, μ, δ) at these coordinates."""
    return np.array([theta[0], *from_shape(theta[1], np.exp(theta[3]), theta[2], theta[4])])


def derivatives(model: NIGAR, y: Array) -> tuple[float, Array, Array]:
    """Log-likelihood, gradient and minus the Hessian in `coordinates`."""
    return (_converted if distance(model.noise) >= WIDTH else _direct)(model, y)


def _converted(model: NIGAR, y: Array) -> tuple[float, Array, Array]:
    """By the chain rule: μ = m − σpζ, β = p/(σk), δ = σζ√k and γ = 1/(σ√k), with ζ = 1/(p² + k)."""
    llf, gradient, curvature = information.derivatives(model, y)
    noise = model.noise
    p, sd, k, beta = noise.skew() / 3, noise.std(), distance(noise), noise.beta
    zeta, beta_p = 1 / (p * p + k), 1 / (sd * k)
    u, share = p * zeta, p * p * zeta
    u_p, u_k = zeta * (1 - 2 * share), -u * zeta
    jacobian = np.array(
        [
            [1, 0, 0, 0, 0],
            [0, 1, -sd * u_p, -sd * u, -sd * u_k],
            [0, 0, beta_p, -beta, -beta / k],
            [0, 0, -2 * u, 1, 0.5 / k - zeta],
            [0, 0, 0, -1, -0.5 / k],
        ]
    )
    _, by_mu, by_beta, by_delta, by_gamma = gradient.tolist()
    by_u = -sd * by_mu
    pp = by_u * u_k * (6 - 8 * share) - 2 * by_delta * u_p
    pk = by_u * zeta * zeta * (4 * share - 1) - by_beta * beta_p / k - 2 * by_delta * u_k
    kk = (by_delta + 2 * by_u * u) * zeta * zeta
    kk += (2 * by_beta * beta + (by_gamma - by_delta) / 2) / (k * k)
    ps, ks = by_u * u_p - by_beta * beta_p, by_u * u_k + by_beta * beta / k
    curvature = jacobian.T.dot(curvature).dot(jacobian)
    curvature[2:, 2:] -= [[pp, ps, pk], [ps, by_u * u + by_beta * beta, ks], [pk, ks, kk]]
    return llf, gradient.dot(jacobian), curvature


def _direct(model: NIGAR, y: Array) -> tuple[float, Array, Array]:
    rho, mean, p, log_sd, k = coordinates(model).tolist()
    x, n, sd = y[:-1], len(y) - 1, math.exp(log_sd)
    t = (y[1:] - rho * x - mean) / sd
    a, square = 1 + p * t, t * t
    d = np.sqrt(a * a + k * square)
    e = square / (a + d) if a.min() > 0 else np.where(a > 0, square / (a + d), (d - a) / k)
    eta = k / d
    h, dh, ddh = _bessel_term(eta)
    llf = (h - 1.5 * np.log(d) - e).sum() - n * (log_sd + math.log(2 * math.pi) / 2)

    # The partial derivatives of ψ.
    dd_inverse, slope = 1 / (d * d), eta * dh + 1.5
    bend = eta * ddh + dh
    by_d, by_dd, by_dk = -slope / d, (slope + eta * bend) * dd_inverse, -bend * dd_inverse

    # A row for each coordinate. ρ, m and log σ act through t alone.
    dt = np.zeros((5, n))
    dt[0], dt[1], dt[3] = x / -sd, -1 / sd, -t
    direct = p * dt  # the change in D = A + kE, were E held
    direct[2], direct[4] = t, e
    e_over_d = e / d
    de = t / d * dt - e_over_d * direct
    de[4] /= 2
    dd = direct + k * de

    pull = (1 - k * by_d) / d
    gradient = dd @ by_d - de.sum(axis=1)
    hessian = (by_dd * dd + pull * de) @ dd.T + (pull * direct) @ de.T - (pull * dt) @ dt.T
    for i, mixed in ((2, dt @ (pull * e + by_d)), (4, dd @ by_dk + de @ by_d)):
        hessian[i] += mixed
        hessian[:, i] += mixed
    hessian[4, 4] += ddh @ dd_inverse
    hessian[3, :2] -= gradient[:2]  # log σ rescales every entry of dt
    hessian[:2, 3] -= gradient[:2]
    hessian[3, 3] -= gradient[3]
    gradient[3] -= n
    gradient[4] += (dh / d).sum()
    return float(llf), gradient, -hessian


def _bessel_term(eta: Array) -> Array:
    """H and two derivatives; by its asymptotic series where the Bessel ratio would cancel."""
    exact = eta > _SERIES_HOLDS
    if exact.all():
        return _from_bessel(1 / eta)
    powers = np.ones((len(_H_SERIES), len(eta)))
    for i in range(1, len(powers)):
        np.multiply(powers[i - 1], eta, out=powers[i])
    terms = _H_TABLE @ powers
    if exact.any():
        terms[:, exact] = _from_bessel(1 / eta[exact])
    return terms


def _from_bessel(z: Array) -> Array:
    scaled, half, square = k1e(z), 0.5 / z, z * z
    ratio = k0e(z) / scaled
    first, second = 1 - ratio - half, 1 - ratio * (ratio + 2 * half) + half / z
    h = np.log(scaled * np.sqrt(2 / np.pi * z))
    return np.array([h, -square * first, square * z * (2 * first + z * second)])
