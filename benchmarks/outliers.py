"""Does `fit` find the highest maximum when values are mistyped, or say that it has not?

python -m benchmarks.outliers [SERIES]

The answer to compare with is a profile over ρ that shares no code with `fit`.
"""

import sys
from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy import optimize, signal, special

import nigar_teach as nt
from benchmarks.reliability import NOISES

MARGIN = 0.05  # of log-likelihood


def mistyped(seed: int) -> np.ndarray:
    """An AR(1) series with one to five wrong values, of any sign, size and position."""
    rng = np.random.default_rng(seed)
    n = rng.choice([20, 40, 80, 150, 300, 1000])
    rho = rng.choice([-0.9, -0.5, 0, 0.3, 0.6, 0.8, 0.9, 0.9, 0.99, 1])
    noise = NOISES[rng.choice(["NIG", "NIG", "Gaussian", "t(3)"])](rng, n)
    y = signal.lfilter([1], [1, -rho], noise - noise.mean()) + rng.choice([0, 100])
    count = rng.choice([1, 1, 1, 2, 2, 3, 5])
    first = rng.choice([0, 0, 1, n - 2, n - 1, *rng.integers(n, size=3)])
    side_by_side = (first + np.arange(count)) % n
    places = side_by_side if rng.random() < 0.3 else [first, *rng.integers(n, size=count - 1)]
    powers = 0.5 + 8.5 * rng.random(rng.choice([1, count])) ** 2  # 3 to 1e9 times the noise
    y[places] += rng.choice([-1, 1], count) * 10**powers
    return y


def _cost(theta: np.ndarray, eps: np.ndarray) -> tuple[float, np.ndarray]:
    """Minus the log-likelihood and its gradient, in μ and the logs of δ, α − β and α + β."""
    mu, (delta, a, b) = theta[0], np.exp(theta[1:])
    alpha, zeta, r = (a + b) / 2, delta * np.sqrt(a * b), eps - mu
    q = np.hypot(delta, r)
    large = q + abs(r)
    plus, minus = np.where(r > 0, [large, delta**2 / large], [delta**2 / large, large])  # q ± r
    k1 = special.k1e(alpha * q)
    log = np.log(alpha * delta / np.pi * k1 / q) + zeta - (a * plus + b * minus) / 2
    rest = 1 - special.k0e(alpha * q) / k1
    by_q = (alpha * rest - 2 / q) / q
    slopes = [
        (a * plus - b * minus) / (2 * q) - by_q * r,
        1 + zeta + delta**2 * (by_q - alpha / q),
        (zeta + a * (q * rest - plus)) / 2,
        (zeta + b * (q * rest - minus)) / 2,
    ]
    return -log.sum(), -np.sum(slopes, axis=1)


def profile(y: np.ndarray, rho: float) -> float:
    """The highest log-likelihood that SciPy's optimiser finds with this ρ."""
    eps = y[1:] - rho * y[:-1]
    eps = eps - np.median(eps)
    unit = np.median(abs(eps))
    eps /= unit
    bounds = [(-30, 30), (-4, 4), (-30, 4), (-30, 4)]
    start = [0, 0, *np.log(2 / np.array([eps.max(), -eps.min()]))]
    found = optimize.minimize(_cost, start, (eps,), jac=True, bounds=bounds, tol=1e-7)
    return -found.fun - len(eps) * np.log(unit)


def highest(y: np.ndarray) -> float:
    """The top of the profile: on a grid and through each far point, then refined."""
    centred = y - np.median(y)
    far = np.argsort(-abs(centred[:-1]))[:5]
    grid = np.union1d(np.linspace(-1.05, 1.05, 15), centred[far + 1] / centred[far])
    heights = [profile(centred, rho) for rho in grid]
    top = int(np.argmax(heights))
    around = grid[max(top - 1, 0)], grid[min(top + 1, len(grid) - 1)]
    refined = optimize.minimize_scalar(
        lambda rho: -profile(centred, rho), bounds=around, options={"maxiter": 10}
    )
    return max(heights[top], -refined.fun)


def outcome(result: nt.FitResult, top: float) -> str:
    """'reached' the top, 'said so' if it did not, or 'false claim'."""
    if result.model.loglik(result.y) > top - MARGIN:
        return "reached"
    denies_a_maximum = result.boundary and nt.fit(result.y, warn=False).converged
    return "false claim" if result.converged or denies_a_maximum else "said so"


def outcomes(seeds: Iterable[int], **options: int) -> pd.DataFrame:
    """A row for each series, and a column for each method."""
    rows = {}
    for seed in seeds:
        y = mistyped(seed)
        top = highest(y)
        rows[seed] = {
            method: outcome(nt.fit(y, method=method, warn=False, **options), top)
            for method in ("newton", "squarem", "em")
        }
    return pd.DataFrame(rows).T


if __name__ == "__main__":
    table = outcomes(
        range(20_000, 20_000 + int(sys.argv[1] if sys.argv[1:] else 150)), max_iter=500
    )
    print(table.apply(pd.Series.value_counts).fillna(0).astype(int).T)
