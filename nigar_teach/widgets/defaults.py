"""What an explorer shows when it is given nothing, and the checks on what it is given."""

from typing import Any

from nigar_teach.core.distribution import NIG
from nigar_teach.core.fitting import fit
from nigar_teach.core.model import NIGAR, require_model
from nigar_teach.core.results import FitResult

NOISE = NIG(alpha=1.0, beta=0.5, mu=0.0, delta=1.0)  # plainly skewed and heavy-tailed
PAPER = NIGAR(0.5, NIG(alpha=5**0.5, beta=1.0, mu=1.0, delta=2.0))


def noise_or_default(noise: NIG | None) -> NIG:
    if noise is None:
        return NOISE
    if not isinstance(noise, NIG):
        hint = "pass its .noise" if isinstance(noise, NIGAR) else "make one with nt.NIG(1, 0, 0, 1)"
        raise ValueError(f"noise must be an nt.NIG, not {type(noise).__name__}: {hint}.")
    return noise


def model_or(default: NIGAR, model: NIGAR | None) -> NIGAR:
    if model is None:
        return default
    require_model("model", model)
    return model


def fitted(y: Any, n: int, noise: NIG = NOISE) -> FitResult:
    """The maximum likelihood fit of y, or else of n simulated values."""
    return fit(NIGAR(0.5, noise).simulate(n, rng=4) if y is None else y, warn=False)


def rough_guess(result: FitResult) -> NIGAR:
    """A start that is visibly wrong in any unit: ρ too low, the noise off-centre and too wide."""
    y, rival = result.y, result.gaussian
    rho = rival.rho - 0.3 * rival.sigma / y[:-1].std()
    eps = y[1:] - rho * y[:-1]
    sd = 2 * eps.std()
    return NIGAR(rho, NIG(0.5 / sd, 0.0, eps.mean() + 0.3 * sd, 0.5 * sd))
