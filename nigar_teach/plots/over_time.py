"""Figures with time or lag along the horizontal axis."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

from nigar_teach.core import diagnostics
from nigar_teach.core.arguments import Seed
from nigar_teach.core.backtesting import Backtest
from nigar_teach.core.model import NIGAR
from nigar_teach.core.results import FitResult
from nigar_teach.core.series import as_series, index_of
from nigar_teach.plots import style
from nigar_teach.plots.axes import axes, literal


def series(y: Any, ax: Axes | None = None) -> Axes:
    """A series against its dates or positions (the paper's Figure 3)."""
    values, ax = as_series(y), axes(ax)
    ax.plot(_time_axis(ax, index_of(y), len(values)), values, color=style.DATA, linewidth=0.9)
    ax.set_ylabel(literal(getattr(y, "name", None) or "value"))
    return ax


def simulation(model: NIGAR, n: int = 1000, rng: Seed = 0, ax: Axes | None = None) -> Axes:
    """A simulated path with its theoretical mean and band (the paper's Figure 1)."""
    ax, t = series(model.simulate(n, rng), ax), np.arange(n)
    mean, reach = model.mean(t), 2 * np.sqrt(model.var(t))
    ax.plot(t, mean, color=style.NIG, label="mean")
    ax.fill_between(t, mean - reach, mean + reach, color=style.NIG, alpha=0.15, label="± 2 sd")
    ax.set(ylabel="$Y_t$", title=f"ρ = {model.rho:g}")
    ax.legend(ncols=2, loc="lower right")
    return ax


def acf(y: Any, lags: int | None = None, ax: Axes | None = None) -> Axes:
    """Autocorrelations, with the 95% band of white noise (the paper's Figure 4a)."""
    return _correlogram(diagnostics.acf(y, lags), len(y), "autocorrelation", axes(ax))


def pacf(y: Any, lags: int | None = None, ax: Axes | None = None) -> Axes:
    """Partial autocorrelations, with the same band (the paper's Figure 4b)."""
    return _correlogram(diagnostics.pacf(y, lags), len(y), "partial autocorrelation", axes(ax))


def forecast(result: FitResult, steps: int = 30, ax: Axes | None = None) -> Axes:
    """The end of the series and a fan of NIG forecasts, with the Gaussian 99% band."""
    ahead, ax = result.forecast(steps), axes(ax)
    past = result.y[-max(2 * steps, 20) :]
    ax.plot(np.arange(1 - len(past), 1), past, color=style.DATA, linewidth=1.2)
    t = np.arange(steps + 1)

    def anchored(values: Any) -> Any:
        return np.append(ahead.last, values)

    for level, opacity in ((0.99, 0.15), (0.8, 0.3)):
        low, high = map(anchored, ahead.interval(level).to_numpy().T)
        label = f"NIG {level:.0%}"
        ax.fill_between(t, low, high, color=style.NIG, alpha=opacity, linewidth=0, label=label)
    ax.plot(t, anchored(ahead.mean), color=style.NIG, label="NIG mean")
    low, high = map(anchored, result.gaussian.forecast(steps).interval(0.99).to_numpy().T)
    ax.plot(t, low, "--", color=style.GAUSSIAN, label="Gaussian 99%")
    ax.plot(t, high, "--", color=style.GAUSSIAN)
    ax.set(xlabel="steps after the last observation", ylabel="value")
    ax.margins(y=0.2)
    ax.legend(loc="upper left", ncols=4, borderaxespad=0, columnspacing=1, handlelength=1.4)
    _flag(ax, ahead.warning)
    return ax


def backtest(test: Backtest, ax: Axes | None = None) -> Axes:
    """Each step's change, the floor that each model set for it, and the NIG's breaches."""
    ax, table = axes(ax), test.forecasts
    changes = table.sub(table["observed"].shift(), axis=0).iloc[1:]
    t = _time_axis(ax, changes.index, len(changes))
    hit = test.breaches["NIG"].to_numpy()[1:]
    ax.plot(t, changes["observed"], color=style.DATA, linewidth=0.6)
    ax.plot(t, changes["Gaussian"], "--", color=style.GAUSSIAN, label="Gaussian floor")
    ax.plot(t, changes["NIG"], color=style.NIG, label="NIG floor")
    ax.plot(t[hit], changes["observed"][hit], "v", color=style.ALERT, label="NIG breach")
    ax.set(ylabel="one-step change", title=f"{100 * test.level:g}% value at risk, out of sample")
    ax.legend(ncols=3, loc="upper left", borderaxespad=0)
    ax.margins(y=0.2)
    _flag(ax, test.warning)
    return ax


def _flag(ax: Axes, warning: str) -> None:
    """Write a warning's first sentence on the figure, which may be saved without the rest."""
    if warning:
        box = {"facecolor": "white", "edgecolor": style.ALERT, "boxstyle": "round"}
        first = warning.partition(". ")[0] + "."
        ax.text(0.02, 0.04, first, color=style.ALERT, bbox=box, transform=ax.transAxes)


def _time_axis(ax: Axes, index: pd.Index | None, length: int) -> Any:
    if isinstance(index, pd.DatetimeIndex):
        locator = AutoDateLocator(minticks=3, maxticks=8)
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(ConciseDateFormatter(locator))
        ax.set_xlabel("date")
        return index.tz_localize(None).to_numpy()
    ax.set_xlabel("time $t$")
    return index.to_numpy() if index is not None and index.dtype.kind in "if" else np.arange(length)


def _correlogram(values: pd.Series, n: int, name: str, ax: Axes) -> Axes:
    band = 1.96 / np.sqrt(n)
    ax.axhspan(-band, band, color=style.DATA_FILL, label="white noise, 95%")
    ax.vlines(values.index, 0, values, color=style.DATA, linewidth=1.5)
    ax.plot(values.index, values, "o", color=style.DATA, markersize=4)
    ax.set(xlabel="lag", ylabel=name, ylim=(min(values.min(), -band) - 0.05, 1.25))
    ax.legend(loc="upper right", borderaxespad=0)
    return ax
