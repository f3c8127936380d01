"""What a user should be told about a fit before relying on it. Each is a sentence or two, or ""."""

import numpy as np
from scipy.special import bdtrc

from nigar_teach.core.arguments import Array
from nigar_teach.core.model import NIGAR
from nigar_teach.core.solver.outliers import Outliers

SPIKE = (
    "Many residuals are tied (stale or coarsely rounded values?), so the fitted noise is a spike "
    "at the tied value. Drop the repeats or sample less often."
)
LOWER_PEAK = (
    "The fit is on a lower peak of the likelihood. To get the best fit, use "
    'method="newton" and give no start.'
)
_TAIL, _TOO_MANY, _BY_CHANCE = 0.01, 0.04, 1e-4


def too_narrow(model: NIGAR, y: Array) -> str:
    """Whether far more residuals lie in a 1% tail of the noise than it allows.

    With slightly too few ties for a spike, the likelihood has a maximum that is almost as narrow.
    """
    eps = model.residuals(y)
    low, high = model.noise.interval(1 - 2 * _TAIL)
    count, side = max((int(np.sum(eps < low)), "lower"), (int(np.sum(eps > high)), "upper"))
    if count < _TOO_MANY * len(eps) or bdtrc(count - 1, len(eps), _TAIL) > _BY_CHANCE:
        return ""
    return (
        f"The fitted noise is too narrow: {count / len(eps):.0%} of the residuals lie in its "
        f"{side} 1% tail, so it understates the risk. Many tied values (stale or coarsely "
        "rounded) can cause this."
    )


def pulled_by_outlier(rho: float, y: Array) -> str:
    """Whether one far value has decided the estimate of ρ, as it can at the highest maximum too."""
    outliers = Outliers.of(y)
    if outliers is None or (place := outliers.pulling(rho)) is None:
        return ""
    return (
        f"The value {y[place]:g} at position {place} is far from the rest, and pulls the estimate "
        "of rho. Without the far values, least squares gives rho = "
        f"{outliers.slope_without():z.2f}. Check that this value is not a mistake."
    )
