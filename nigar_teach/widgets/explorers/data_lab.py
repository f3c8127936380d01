"""Does the model suit this series?"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc, ndtri

from nigar_teach.common.times.index import describe_label
from nigar_teach.core.arguments import Array
from nigar_teach.core.fitting import fit
from nigar_teach.core.model import NIGAR
from nigar_teach.core.results import FitResult
from nigar_teach.core.series import MIN_FIT_LENGTH, as_series, index_of
from nigar_teach.data import datasets, transform
from nigar_teach.plots import style
from nigar_teach.widgets import drawing, parameters
from nigar_teach.widgets.live import controls
from nigar_teach.widgets.live.explorer import Explorer
from nigar_teach.widgets.live.panel import Panel
from nigar_teach.widgets.live.readout import Progress, Readout
from nigar_teach.widgets.live.scales import log_ticks, padded, time_ticks
from nigar_teach.widgets.live.scene import Canvas
from nigar_teach.widgets.live.tour import Tour, sweep
from nigar_teach.widgets.uploads import Upload

_SERIES: dict[str, Callable[[], pd.Series]] = {
    "Google 2004–2008": datasets.google_2004,
    "Google 2014–2021": datasets.google,
    "VIX": datasets.vix,
    "WTI crude oil": datasets.wti,
    "S&P 500": datasets.sp500,
}
_AXES = {"levels": "value", "log": "log of the value", "returns": "log return"}
_UPLOADED = "Your file"
_SHORTEST = 30  # window
_FIRST_WINDOW = 20_000  # at most, so that a huge file opens promptly
_LAGS = 20


def data_lab(y: Any = None) -> "DataLab":
    """Pick or upload a series, choose a window and a transform, and check the fit.

    ``.y`` is the Series fitted, ``.result`` the fit and ``.model`` its model. All three are None
    while the choice cannot be fitted; the explorer then says why.

    Examples
    --------
    >>> explorer = data_lab()
    >>> explorer.controls["transform"].value = "returns"
    >>> explorer.result.nobs
    1045
    """
    if y is None:
        return DataLab(_SERIES)
    values = as_series(y, MIN_FIT_LENGTH).copy()
    series = pd.Series(values, index_of(y), name=getattr(y, "name", None))
    return DataLab({"Your series": series.copy} | _SERIES)


class DataLab(Explorer):
    _question = "Does the model suit this series?"
    _description = (
        "The series with the window fitted, the residuals' density on a log scale and their "
        "quantiles against both models, and the autocorrelations of their squares."
    )

    def __init__(self, sources: dict[str, Callable[[], pd.Series]]) -> None:
        self._upload = Upload()
        self._sources = dict(sources)
        row = {
            "series": controls.menu("Series", list(sources)),
            "transform": controls.menu("Fit the", list(_AXES)),
            "window": controls.span("Window"),
            "upload": self._upload.button,
        }
        self.controls = row
        self._series: pd.Series | None = None
        self._y: pd.Series | None = None
        self._result: FitResult | None = None
        self._load()
        self._refit()
        super().__init__(row, self._upload.menus)

    @property
    def y(self) -> pd.Series | None:
        self._settle()
        return self._y

    @property
    def result(self) -> FitResult | None:
        self._settle()
        return self._result

    @property
    def model(self) -> NIGAR | None:
        return self.result.model if self.result else None

    def _changed(self, name: str) -> None:
        if name == "upload" or name in self._upload.menus:
            self._upload.changed(name)
            menu = self.controls["series"]
            if _UPLOADED not in self._sources:
                self._sources[_UPLOADED] = self._upload.read
                menu.options = list(self._sources)
            menu.value = _UPLOADED
        if name == "window":
            self._widen()
        elif name == "transform":
            self._transform()
        else:
            self._load()
        self._work(self._refit_later())
        if name != "window":  # the old fit cannot be shown beside another series
            self._finish()

    def _refit_later(self) -> Iterator[Progress]:
        yield 0.5, "Fitting the window"
        self._refit()

    def _load(self) -> None:
        choice, window = self.controls["series"].value, self.controls["window"]
        self._origin = f"{self._upload.name}: " if choice == _UPLOADED else ""
        try:
            self._series, self._problem = self._sources[choice](), ""
        except (ValueError, OSError) as error:
            self._series, self._problem = None, str(error)
        else:
            last = len(self._series) - 1
            self._ticks = time_ticks(self._series.index, 0, last)
            window.max = max(last, 1)
            window.value = (max(0, last + 1 - _FIRST_WINDOW), last)
        window.disabled = self._series is None
        self._upload.show(choice == _UPLOADED)
        self._transform()

    def _transform(self) -> None:
        """Work out the line that shows the whole series, which no move of the window changes."""
        if self._series is None:
            return
        how = self.controls["transform"].value
        try:
            series = transform(self._series, how)
        except ValueError:  # the window may yet avoid the value that has no logarithm
            series = self._series.iloc[:0]
        if series.empty:
            series, how = self._series, "levels"
        t = np.arange(len(self._series) - len(series), len(self._series))
        self._line, self._ylabel = _outline(t, series.to_numpy()), _AXES[how]

    def _widen(self) -> None:
        """Push the slider's ends apart, if its range is too short to fit."""
        window = self.controls["window"]
        first, last = window.value
        first = max(0, min(first, window.max + 1 - _SHORTEST))
        window.value = first, min(max(last, first + _SHORTEST - 1), window.max)

    def _refit(self) -> None:
        self._y = self._result = None
        if self._series is not None:
            first, last = self.controls["window"].value
            try:
                y = transform(self._series.iloc[first : last + 1], self.controls["transform"].value)
                self._y, self._result, self._problem = y, fit(y, warn=False), ""
            except ValueError as error:
                self._problem = str(error)

    def _tour(self) -> Tour | None:
        """The window's end moves through the series."""
        if self._series is None:
            return None
        window = self.controls["window"]
        first, last = window.value
        ends = np.linspace(first, window.max, 21)[2:].round().astype(int).tolist()
        labels = self._series.index

        def put(end: float) -> None:
            self._set("window", (first, end))

        def name(end: float) -> str:
            return describe_label(labels[min(int(end), len(labels) - 1)])

        return sweep("Fit up to", last, ends, ends[3::5], put, name)

    def _draw(self, canvas: Canvas) -> Readout:
        if self.result is None or self.y is None:
            (panel,) = canvas.panels(1)
            self._history(panel)
            panel.note(self._problem)
            return Readout({}, self._origin + self._problem, warning=True)
        result, resid = self.result, self.result.model.residuals(self.result.y)
        history, density, quantiles, squares = canvas.panels(1.25, 1.05, 0.95, 0.9, spare=2)
        self._history(history)
        drawing.explain_boundary(history, result)
        _density(density, result, resid)
        _quantiles(quantiles, result, resid)
        clustered = _squares(squares, resid)

        lead = result.gaussian.aic - result.aic
        numbers = {"n": len(result.y), **parameters.by_symbol(result.model), "NIG's AIC lead": lead}
        first, last = (describe_label(label) for label in (self.y.index[0], self.y.index[-1]))
        verdict = f"The {'NIG' if lead > 0 else 'Gaussian'} has the better AIC."
        if clustered:
            verdict += " Large residuals come in clusters, which neither model allows for."
        name = "the series" if self.y.name is None else self.y.name
        message = (
            f"Fitted {name}, {first} to {last}. {verdict if result.converged else result.message}"
        )
        if self._origin:
            message += f" {self._origin}{self.y.attrs['report']}"
        return Readout(numbers, message, not result.converged, spare=("β", "μ"))

    def _history(self, panel: Panel) -> None:
        if self._series is None:
            panel.frame("No series to fit yet", "time t", "y", (0, 1), (0, 1), {}, {})
            return
        total, (first, last) = len(self._series), self.controls["window"].value
        x, y = padded([0, total - 1], 0.04), padded(self._line[1])
        xlabel = "date" if self._ticks else "time t"
        panel.frame("The series", xlabel, self._ylabel, x, y, self._ticks)
        panel.fill([first, last], *y, style.NIG, "window fitted", alpha=0.14)
        panel.line(*self._line, style.DATA, lw=1)

        def start_at(at: float, _: float) -> dict[str, Any]:
            return {"window": (max(min(round(at), last + 1 - _SHORTEST), 0), last)}

        def end_at(at: float, _: float) -> dict[str, Any]:
            return {"window": (first, max(min(round(at), total - 1), first))}

        low, high = (y[0] + share * (y[1] - y[0]) for share in (0.07, 0.93))
        panel.handle("the window's start", first, high, style.NIG, start_at, "x", ms=10, knob=True)
        panel.handle("its end", last, low, style.NIG, end_at, "x", ms=10, knob=True)


def _outline(t: np.ndarray, values: Array) -> tuple[Array, Array]:
    """A long series as the least and greatest of each stretch, which looks the same."""
    if len(t) <= 1200:
        return t, values
    starts = np.linspace(0, len(t), 400, endpoint=False).astype(int)
    extremes = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
    return np.repeat(t[starts], 2), np.column_stack(extremes).ravel()


def _density(panel: Panel, result: FitResult, resid: Array) -> None:
    x = panel.steady("x", resid.min(), resid.max())
    edges, heights = drawing.histogram(resid, x)
    rarest = 1 / (len(resid) * (edges[1] - edges[0]))
    y = (np.floor(np.log10(rarest) - 0.3), np.ceil(2 * np.log10(heights.max()) + 0.5) / 2)
    panel.frame("Density, log scale", "residual ε", "density", x, y, None, log_ticks(y))
    panel.bars(edges, drawing.log10(heights), style.DATA_FILL)
    drawing.densities(panel, result.model.noise, resid.mean(), resid.std(), log=True)


def _quantiles(panel: Panel, result: FitResult, resid: Array) -> None:
    """Every residual in the tails, and a selection of those between."""
    n = len(resid)
    ranks = np.unique(np.geomspace(1, n / 2 + 1, 80).astype(int) - 1)
    ranks = np.union1d(ranks, n - 1 - ranks)
    p, seen = (ranks + 0.5) / n, np.sort(resid)[ranks]
    own, rival = result.model.noise.ppf(p), resid.mean() + resid.std() * ndtri(p)
    limits = panel.steady("x", min(seen[0], own[0], rival[0]), max(seen[-1], own[-1], rival[-1]))
    panel.frame("Q–Q plot", "model's quantile", "residual ε", limits, limits)
    panel.line(limits, limits, style.TRUTH, "perfect fit", lw=1.2, ls="--")
    panel.dots(rival, seen, style.GAUSSIAN, marker="s", ms=4.5)
    panel.dots(own, seen, style.NIG, ms=5)


def _squares(panel: Panel, resid: Array) -> bool:
    """Draw the ACF of the squared residuals; say whether it is plainly not noise."""
    lags = np.arange(1, min(_LAGS, len(resid) // 2) + 1)
    acf = drawing.acf(((resid - resid.mean()) / resid.std()) ** 2, lags)
    band = 1.96 / np.sqrt(len(resid))
    y = panel.steady("y", min(acf.min(), -band), max(acf.max(), 2 * band))
    panel.frame("Clustering", "lag", "ACF of ε²", (0, _LAGS + 1), y)
    panel.fill(panel.x, -band, band, style.DATA, "if independent")
    panel.lines(lags[:, None], acf[:, None] * [0, 1], style.DATA, lw=3, solid_capstyle="butt")
    return bool(chdtrc(len(lags), len(resid) * acf @ acf) < 0.001)  # Box–Pierce
