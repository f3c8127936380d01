"""Figures that set a sample beside a distribution."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy import stats

from nigar_teach.core.arguments import Array, Seed
from nigar_teach.core.distribution import NIG
from nigar_teach.core.model import NIGAR, PARAMETERS
from nigar_teach.core.results import FitResult
from nigar_teach.core.series import as_sample
from nigar_teach.plots import style
from nigar_teach.plots.axes import axes

_MOST_QQ_POINTS = 4000


def density(resid: Any, noise: NIG | None = None, ax: Axes | None = None) -> Axes:
    """The middle of the residuals' histogram, their Gaussian, and `noise` (the paper's Figure 5a).

    Here and in `log_density` and `qq`, a fit may be passed in place of `resid` and `noise`.
    """
    resid, noise = _sample(resid, noise)
    ax = axes(ax)
    low, high = np.quantile(resid, [0.005, 0.995])
    edges = np.linspace(low - (high - low) / 8, high + (high - low) / 8, _bins(resid) + 1)
    ax.stairs(_heights(resid, edges), edges, fill=True, color=style.DATA_FILL, label="data")
    _curves(ax, resid, noise, edges)
    ax.legend(loc="upper right", handlelength=1.4)
    return ax


def log_density(resid: Any, noise: NIG | None = None, ax: Axes | None = None) -> Axes:
    """The whole histogram on a logarithmic axis, where the tails can be seen."""
    resid, noise = _sample(resid, noise)
    ax = axes(ax)
    edges = np.linspace(resid.min(), resid.max(), _bins(resid) + 1)
    heights = _heights(resid, edges)
    seen = heights > 0
    middles = (edges[1:] + edges[:-1]) / 2
    ax.plot(middles[seen], heights[seen], "o", color=style.DATA, markersize=4, label="data")
    _curves(ax, resid, noise, edges)
    ax.set(yscale="log", ylim=(heights[seen].min() / 8, heights.max() * 12))
    ax.set_ylabel("density (log scale)")
    ax.legend(loc="upper center", ncols=3, handlelength=1.4, columnspacing=1, borderaxespad=0)
    return ax


def qq(resid: Any, noise: NIG | None = None, ax: Axes | None = None, *, rng: Seed = None) -> Axes:
    """The sorted residuals against the quantiles of their Gaussian and of `noise`.

    With `rng`, the NIG's quantiles are those of one simulated sample (the paper's Figure 5b).
    """
    resid, noise = _sample(resid, noise)
    ax, n = axes(ax), len(resid)
    ranks = np.arange(n)
    if n > _MOST_QQ_POINTS:  # thin the middle, keep the tails
        from_end = np.geomspace(1, n / 2, _MOST_QQ_POINTS // 2).astype(int) - 1
        ranks = np.union1d(from_end, n - 1 - from_end)
    p, observed = (ranks + 0.5) / n, np.sort(resid)[ranks]
    gaussian = stats.norm.ppf(p, resid.mean(), resid.std())
    ax.plot(gaussian, observed, "s", color=style.GAUSSIAN, markersize=3, label="Gaussian")
    if noise is not None:
        expected = noise.ppf(p) if rng is None else np.sort(noise.rvs(n, rng))[ranks]
        label = "NIG" if rng is None else "simulated NIG"
        ax.plot(expected, observed, "o", color=style.NIG, markersize=3, label=label)
    ax.axline((resid.mean(),) * 2, slope=1, color=style.TRUTH, linewidth=1, label="perfect fit")
    ax.set(xlabel="model's quantile", ylabel="observed quantile")
    ax.legend(loc="upper left", handlelength=1.2)
    return ax


def estimates(study: pd.DataFrame, truth: NIGAR | None = None, ax: Axes | None = None) -> Axes:
    """Box plots of a `monte_carlo` table (the paper's Figure 2).

    Boundary fits have no finite estimates to draw; the title counts them.
    """
    ax, interior = axes(ax), study[study["boundary"].isna()]
    ax.boxplot(
        [interior[name] for name in PARAMETERS],
        tick_labels=["ρ", "α", "β", "μ", "δ"],
        patch_artist=True,
        boxprops={"facecolor": (style.NIG, 0.25), "edgecolor": style.NIG},
        medianprops={"color": style.NIG, "linewidth": 2},
        flierprops={"markersize": 3, "markeredgecolor": style.NIG},
    )
    if truth is not None:
        ax.plot(np.arange(1, 6) + 0.34, truth.params, "<", color=style.TRUTH, label="true value")
        ax.legend(loc="upper left")
    title = f"{len(interior)} fits; {len(study) - len(interior)} more on the boundary"
    ax.set(xlabel="parameter", ylabel="estimate", title=title)
    return ax


def _sample(resid: Any, noise: NIG | None) -> tuple[Array, NIG | None]:
    if isinstance(resid, FitResult):
        resid, noise = resid.resid, noise or resid.model.noise
    values = as_sample(resid, name="resid")
    if np.ptp(values) == 0:
        raise ValueError("resid is constant, so it has no distribution to draw.")
    return values, noise


def _bins(resid: Array) -> int:
    return int(np.clip(1.5 * np.sqrt(len(resid)), 8, 70))


def _heights(resid: Array, edges: Array) -> Array:
    if edges[0] == edges[-1]:
        raise ValueError("Nearly all the residuals are equal, so there is no histogram to draw.")
    return np.histogram(resid, edges)[0] / (len(resid) * np.diff(edges))


def _curves(ax: Axes, resid: Array, noise: NIG | None, edges: Array) -> None:
    x = np.linspace(edges[0], edges[-1], 601)
    gaussian = stats.norm.pdf(x, resid.mean(), resid.std())
    ax.plot(x, gaussian, "--", color=style.GAUSSIAN, label="Gaussian")
    if noise is not None:
        ax.plot(x, noise.pdf(x), color=style.NIG, label="NIG")
    ax.set(xlabel="residual", ylabel="density")
