"""The normal inverse Gaussian distribution."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import k1e

from nigar_teach.core.arguments import (
    Array,
    Seed,
    Size,
    State,
    finite,
    floats,
    generator,
    positive,
    probability,
)
from nigar_teach.core.inverse_gaussian import InverseGaussian
from nigar_teach.core.quadrature import LeftTail


@dataclass(frozen=True)
class NIG:
    """The distribution of μ + βG + √G Z, with G ~ IG(γ, δ), Z ~ N(0, 1) and α² = β² + γ².

    Parameters
    ----------
    alpha : how fast the tails fall; greater than ``abs(beta)``.
    beta : asymmetry; positive makes the right tail the heavier.
    mu : location.
    delta : scale; positive.

    Examples
    --------
    >>> noise = NIG(alpha=5, beta=3, mu=0, delta=2)
    >>> noise.gamma, noise.mean()
    (4.0, 1.5)
    """

    alpha: float
    beta: float
    mu: float
    delta: float

    def __post_init__(self) -> None:
        checks = {"alpha": positive, "beta": finite, "mu": finite, "delta": positive}
        for name, check in checks.items():
            object.__setattr__(self, name, check(name, getattr(self, name)))
        if abs(self.beta) >= self.alpha:
            raise ValueError(
                f"alpha must be greater than |beta|; got alpha={self.alpha:g}, beta={self.beta:g}."
            )

    @classmethod
    def from_gamma(cls, gamma: float, beta: float, mu: float, delta: float) -> Self:
        """The same family, with γ = √(α² − β²) in the place of α."""
        return cls(math.hypot(positive("gamma", gamma), finite("beta", beta)), beta, mu, delta)

    @staticmethod
    def fit(x: ArrayLike, *, warn: bool = True) -> "NIG":
        """The maximum likelihood NIG of an i.i.d. sample of 10 or more values, using them all.

        It warns, as `nt.fit` does, if the likelihood has no interior maximum.
        """
        # The one late import of our own in `core`: fitting is built on this class, so importing it
        # at the top would make a circle. The method is here because SciPy's users look for it here.
        from nigar_teach.core.fitting import fit_sample

        return fit_sample(x, warn)

    @property
    def gamma(self) -> float:
        """√(α² − β²)."""
        alpha, beta = self.alpha, self.beta
        return alpha * math.sqrt((alpha - beta) / alpha * ((alpha + beta) / alpha))

    @property
    def mixing(self) -> InverseGaussian:
        """The distribution of the hidden variance G."""
        return InverseGaussian(self.gamma, self.delta)

    def to_scipy(self) -> Any:
        """The same distribution as a frozen `scipy.stats.norminvgauss` (a = αδ, b = βδ)."""
        from scipy.stats import norminvgauss

        return norminvgauss(self.alpha * self.delta, self.beta * self.delta, self.mu, self.delta)

    def mean(self) -> float:
        """μ + δβ/γ."""
        return self.mu + self.delta * self.beta / self.gamma

    def median(self) -> float:
        """The value with half of the probability on each side."""
        return float(self.ppf(0.5))

    def var(self) -> float:
        """δα²/γ³."""
        return self.delta / self.gamma * (self.alpha / self.gamma) ** 2

    def std(self) -> float:
        """The standard deviation."""
        return self.delta * (self.alpha / self.gamma) / math.sqrt(self.delta * self.gamma)

    def skew(self) -> float:
        """3β/(α√(δγ))."""
        return 3 * self.beta / self.alpha / math.sqrt(self.delta * self.gamma)

    def kurtosis(self) -> float:
        """The excess kurtosis (0 for a Gaussian): 3(1 + 4β²/α²)/(δγ)."""
        return 3 * (1 + 4 * (self.beta / self.alpha) ** 2) / (self.delta * self.gamma)

    def entropy(self) -> float:
        """−E[log f(X)], in nats."""
        return self._tails[0].entropy() + math.log(self.delta)

    def rvs(self, size: Size = None, rng: Seed = None, *, random_state: State = None) -> Array:
        """Random draws: first the variance G, then a Gaussian with that variance."""
        rng = generator(rng, random_state)
        g = self.mixing.rvs(size, rng)
        return self.mu + self.beta * g + np.sqrt(g) * rng.standard_normal(size)

    def logpdf(self, x: ArrayLike) -> Array:
        """log(αδ/π) + δγ + βr + log K₁(αq) − log q, with r = x − μ and q = √(δ² + r²)."""
        x = floats(x)
        with np.errstate(divide="ignore", over="ignore"):
            q = np.hypot(self.delta, x - self.mu)
            # δγ + βr − αq, in a form that does not cancel when αδ is large
            exponent = -2 * self.delta * self.gamma * np.sinh(self._angle(x) / 2) ** 2
            scaled_bessel = k1e(self.alpha * q)
            return np.log(self.alpha * self.delta / np.pi * scaled_bessel) - np.log(q) + exponent

    def pdf(self, x: ArrayLike) -> Array:
        """The density."""
        return np.exp(self.logpdf(x))

    def cdf(self, x: ArrayLike) -> Array:
        """P(X ≤ x), accurate relative to its size however far into the tail."""
        return _probability(self._angle(floats(x)), *self._tails)

    def sf(self, x: ArrayLike) -> Array:
        """P(X > x), accurate relative to its size however far into the tail."""
        return _probability(-self._angle(floats(x)), *self._tails[::-1])

    def logcdf(self, x: ArrayLike) -> Array:
        """log P(X ≤ x), accurate even where the probability itself rounds to 0 or 1."""
        return _log_probability(self._angle(floats(x)), *self._tails)

    def logsf(self, x: ArrayLike) -> Array:
        """log P(X > x), accurate even where the probability itself rounds to 0 or 1."""
        return _log_probability(-self._angle(floats(x)), *self._tails[::-1])

    def ppf(self, p: ArrayLike) -> Array:
        """The x with P(X ≤ x) = p."""
        return self._value(_quantile(_probabilities(p), *self._tails))

    def isf(self, p: ArrayLike) -> Array:
        """The x with P(X > x) = p."""
        return self._value(-_quantile(_probabilities(p), *self._tails[::-1]))

    def interval(self, confidence: ArrayLike) -> tuple[Array, Array]:
        """The ends of the range that holds this probability, and leaves equal tails outside."""
        tail = (1 - _probabilities(confidence)) / 2
        return self.ppf(tail), self.isf(tail)

    def tail_mean(self, p: float) -> float:
        """The mean of the lowest fraction p of the distribution, E[X | X ≤ ppf(p)]."""
        v = _quantile(floats(probability("p", p)), *self._tails)
        return self.mu + self.delta * self._tails[0].partial_mean(float(v)) / p

    @property
    def _u0(self) -> float:
        return math.asinh(self.beta / self.gamma)

    def _angle(self, x: Array) -> Array:
        with np.errstate(over="ignore"):
            return np.arcsinh((x - self.mu) / self.delta) - self._u0

    def _value(self, angle: Array) -> Array:
        return self.mu + self.delta * np.sinh(self._u0 + angle)

    @cached_property
    def _tails(self) -> tuple[LeftTail, LeftTail]:
        zeta = self.delta * self.gamma
        return LeftTail(zeta, self._u0), LeftTail(zeta, -self._u0)


def _probability(v: Array, near: LeftTail, far: LeftTail) -> Array:
    p = near.probability(v.ravel())
    large = p > 0.5
    p[large] = np.maximum(1 - far.probability(-v.ravel()[large]), 0.5)
    return p.reshape(v.shape)[()]


def _log_probability(v: Array, near: LeftTail, far: LeftTail) -> Array:
    log = near.log_probability(v.ravel())
    large = log > math.log(0.5)
    log[large] = np.log1p(-far.probability(-v.ravel()[large]))
    return log.reshape(v.shape)[()]


def _probabilities(values: ArrayLike) -> Array:
    p = floats(values)
    outside = (p < 0) | (p > 1)
    if outside.any():
        raise ValueError(f"A probability must lie between 0 and 1, not {p[outside][0]:g}.")
    return p


def _quantile(p: Array, near: LeftTail, far: LeftTail) -> Array:
    v = np.select([p == 0, p == 1], [-np.inf, np.inf], np.nan)
    small, large = (p > 0) & (p <= 0.5), (p > 0.5) & (p < 1)
    if small.any():
        v[small] = near.quantile(p[small])
    if large.any():
        v[large] = -far.quantile(1 - p[large])
    return v[()]
