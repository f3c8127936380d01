"""Tail probabilities and quantiles of the NIG, to full relative accuracy in both tails.

With x = μ + δ sinh(u₀ + v), u₀ = asinh(β/γ) and ζ = δγ, the density of v is

    (αδ/π) k1e(αδ cosh(u₀ + v)) exp(−2ζ sinh²(v/2)),

which is smooth and dies doubly exponentially. The v axis is cut into panels short enough for
Gauss–Legendre to be exact to rounding. Each tail is summed from its own far end, so a small
probability is never the difference of two large ones.
"""

import numpy as np
from scipy.special import k1e, xlogy

from nigar_teach.core.arguments import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2
# Square roots of the exponent at which panels end; beyond the last, exp underflows.
_DEPTHS = np.concatenate([np.arange(0, 4, 0.5), np.sqrt(np.arange(16, 772, 4))])
_WIDEST_PANEL = 0.5
_FEW = 2000  # integrals, whose nodes are then all taken at once; more would fill the memory
_NEWTON_STEPS = 6
_FAR_NODES, _FAR_WEIGHTS = np.polynomial.laguerre.laggauss(6)
_FAR = 1e-250  # a probability that is soon to underflow


class LeftTail:
    """P(V ≤ v) and its inverse. The right tail is the left tail of the mirror image, −u₀."""

    def __init__(self, zeta: float, u0: float) -> None:
        self.zeta, self.u0, self.a = zeta, u0, zeta * np.cosh(u0)
        by_depth = 2 * np.arcsinh(_DEPTHS / np.sqrt(2 * zeta))
        right = np.union1d(by_depth, np.arange(0, by_depth[-1], _WIDEST_PANEL))
        self.knots = np.concatenate([-right[:0:-1], right])
        masses = self._integral(self.knots[:-1], self.knots[1:])
        self.below = np.concatenate([[0.0], np.cumsum(masses)])

    def density(self, v: Array) -> Array:
        bessel = self.a / np.pi * k1e(self.a * np.cosh(self.u0 + v))
        return bessel * np.exp(-2 * self.zeta * np.sinh(v / 2) ** 2)

    def _integral(self, low: Array, high: Array, of_x: bool = False) -> Array:
        total = np.zeros_like(low)
        together = len(_NODES) if low.size < _FEW else 1
        for i in range(0, len(_NODES), together):
            v = low + (high - low) * _NODES[i : i + together, None]
            heights = self.density(v) * (np.sinh(self.u0 + v) if of_x else 1.0)
            for term in _WEIGHTS[i : i + together, None] * heights:
                total += term
        return total * (high - low)

    def probability(self, v: Array) -> Array:
        v = np.clip(v, self.knots[0], self.knots[-1])
        panel = np.searchsorted(self.knots[1:-1], v, side="right")
        return self.below[panel] + self._integral(self.knots[panel], v)

    def log_probability(self, v: Array) -> Array:
        """Far out, integrate over the exponent e = 2ζ sinh²(v/2), with exp(−e) taken outside."""
        p = self.probability(v)
        with np.errstate(all="ignore"):
            log, far = np.log(p), p < _FAR
            least = 2 * self.zeta * np.sinh(v[far] / 2) ** 2
            w = 2 * np.arcsinh(np.sqrt((least + _FAR_NODES[:, None]) / (2 * self.zeta)))
            rest = k1e(self.a * np.cosh(self.u0 - w)) * (np.sinh(w[0]) / np.sinh(w))
            front = np.log(self.a / (np.pi * self.zeta)) - np.log(np.sinh(w[0])) - least
            log[far] = np.where(np.isinf(least), -np.inf, front + np.log(_FAR_WEIGHTS @ rest))
        return log

    def quantile(self, p: Array) -> Array:
        """For 0 < p ≤ 1/2: Newton's method on log P, inside the panel that holds the answer."""
        panel = np.searchsorted(self.below, p) - 1
        low, high, base = self.knots[panel], self.knots[panel + 1], self.below[panel]
        tiny = np.finfo(float).smallest_subnormal
        log_base = np.log(np.maximum(base, tiny))
        rise = np.maximum(np.log(self.below[panel + 1]) - log_base, 1e-300)
        v = low + (high - low) * (np.log(p) - log_base) / rise
        for _ in range(_NEWTON_STEPS):
            reached = np.maximum(base + self._integral(low, v), tiny)
            error = np.log(reached / p)
            v = np.clip(v - error * (reached / np.maximum(self.density(v), tiny)), low, high)
            if np.all(np.abs(error) < 1e-8):  # the step just taken squared it
                break
        return v

    def partial_mean(self, v: float) -> float:
        """E[(X − μ)/δ; V ≤ v]."""
        edges = np.append(self.knots[self.knots < v], v)
        return float(self._integral(edges[:-1], edges[1:], of_x=True).sum())

    def entropy(self) -> float:
        """Of (X − μ)/δ, whose density is that of v over cosh(u₀ + v)."""
        widths = np.diff(self.knots)
        v = self.knots[:-1] + widths * _NODES[:, None]
        f = self.density(v)
        return float(_WEIGHTS @ (f * np.log(np.cosh(self.u0 + v)) - xlogy(f, f)) @ widths)
