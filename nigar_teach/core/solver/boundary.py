"""The three ways in which the likelihood can have no interior maximum, in plain words."""

import numpy as np

from nigar_teach.core.arguments import Array
from nigar_teach.core.gaussian import GaussianAR
from nigar_teach.core.model import NIGAR

_SLIGHT_SKEW = 0.5
SPIKE_MESSAGE = (
    "The likelihood has no interior maximum: many residuals are tied (stale or coarsely rounded "
    "values?), so delta shrinks to 0 and the likelihood grows without bound. Do not use this "
    "model: its noise is a spike at the tied value, so its forecasts and risk figures are wrong. "
    "Drop the repeats or sample less often."
)


def edge_kind(model: NIGAR, llf: float, y: Array, rho: float | None) -> str:
    """'gaussian' if the model at the edge has little skew, and gains nothing by it on AIC."""
    slight = abs(model.noise.skew()) < _SLIGHT_SKEW
    return "gaussian" if slight and llf - GaussianAR.fit(y, rho).llf <= 2 else "skew"


def explanation(boundary: str, skew: float, aic: float, gaussian_aic: float) -> str:
    """`skew` is that of the limit; `aic` is that of the model returned."""
    if boundary == "spike":
        return SPIKE_MESSAGE
    scores = f"(AIC {gaussian_aic:,.1f} against {aic:,.1f})"
    if boundary == "gaussian":
        cause = (
            "it rises as alpha * delta grows without end, towards a noise near the Gaussian "
            f"limit, of skewness {skew:z.2f}. A Gaussian AR(1) does as well {scores}"
        )
    else:
        verdict = "does worse" if aic < gaussian_aic else "still scores as well as this fit"
        cause = (
            "it rises as |beta| runs up to alpha, towards a one-sided noise (a shifted inverse "
            f"Gaussian) of skewness {skew:z.2f}. A Gaussian AR(1) {verdict} {scores}"
        )
    return (
        f"The likelihood has no interior maximum: {cause}. "
        "The model returned is usable, but its separate parameters mean little."
    )


def is_spike(old: NIGAR, new: NIGAR, y: Array) -> bool:
    """Whether the density is closing in on tied residuals of the standardised series y.

    A tie of a third of them is the least that can make the likelihood unbounded.
    """
    width = _peak_width(new)
    if width > 1e-2 or width >= _peak_width(old):
        return False
    eps = new.residuals(y)
    order, third = np.argsort(eps), len(eps) // 3
    first = int((eps[order[third:]] - eps[order[:-third]]).argmin())
    cluster = order[first : first + third + 1]
    # The iterate's own ρ is slightly off, which blurs a tie: take the line through the cluster.
    lags = np.column_stack([np.ones_like(eps), y[:-1]])
    gaps = np.abs(eps - lags @ np.linalg.lstsq(lags[cluster], eps[cluster])[0])
    tied = gaps <= max(1e-8 * width, 1e-12 * np.abs(y[np.append(cluster, cluster + 1)]).max())
    return bool(tied[cluster].all() and not tied.all() and width < 1e-3 * np.median(gaps[~tied]))


def _peak_width(model: NIGAR) -> float:
    noise = model.noise
    return min(noise.delta * (1 + noise.alpha * noise.delta), noise.std())
