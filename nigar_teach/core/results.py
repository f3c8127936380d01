"""What a fit returns."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from nigar_teach.core import cautions
from nigar_teach.core.arguments import Array, ConvergenceWarning, Seed, caution, probability
from nigar_teach.core.forecast import Forecast, NIGForecast
from nigar_teach.core.gaussian import GaussianAR, information_criteria
from nigar_teach.core.model import NIGAR, PARAMETERS
from nigar_teach.core.prediction import predict
from nigar_teach.core.solver.boundary import SPIKE_MESSAGE
from nigar_teach.core.solver.covariance import covariance_root
from nigar_teach.core.summary import Summary

_NEAR_UNIT_ROOT = 30  # of n(1 − |ρ|); the 1% point of the Dickey–Fuller statistic is near 21


@dataclass(frozen=True, eq=False)
class FitResult:
    """A fitted NIGAR(1) model, as returned by `fit`.

    Attributes
    ----------
    model : the fitted `NIGAR`.
    llf : its log-likelihood, given the first value.
    converged : whether the stopping rule was met at an interior maximum, with none known higher.
    message : how the fit ended, in words.
    boundary : None, or the limit the fit runs to: "gaussian", "skew" or "spike".
    estimator, method : as passed to `fit`.
    rho_held : whether ρ was given and not estimated.
    y : the values fitted.
    """

    model: NIGAR
    llf: float
    converged: bool
    message: str = field(repr=False)
    boundary: str | None = field(repr=False)
    estimator: str = field(repr=False)
    method: str = field(repr=False)
    rho_held: bool = field(repr=False)
    y: Array = field(repr=False)
    _index: pd.Index | None = field(repr=False)
    _iterates: Array = field(repr=False)
    _lower_peak: bool = field(default=False, repr=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if self.boundary == "spike":  # a pickle may hold a message that calls the model usable
            vars(self)["message"] = SPIKE_MESSAGE

    @property
    def params(self) -> pd.Series:
        """The estimates of ρ, α, β, μ and δ."""
        return self.model.params

    @property
    def nobs(self) -> int:
        """The number of residuals: one fewer than the values."""
        return len(self.y) - 1

    @property
    def n_iter(self) -> int:
        """The number of iterations."""
        return len(self._iterates) - 1

    @property
    def aic(self) -> float:
        """Akaike's information criterion; lower is better."""
        return information_criteria(self.llf, 5 - self.rho_held, self.nobs)[0]

    @property
    def bic(self) -> float:
        """The Bayesian information criterion; lower is better."""
        return information_criteria(self.llf, 5 - self.rho_held, self.nobs)[1]

    @property
    def resid(self) -> Array | pd.Series:
        """y_t − ρ y_{t−1}; a Series with the data's labels if the data had any."""
        return self._labelled(self.model.residuals(self.y), "resid")

    @property
    def fittedvalues(self) -> Array | pd.Series:
        """E[Y_t | y_{t−1}] = ρ y_{t−1} + E(ε), for every value but the first.

        `resid` keeps the noise's mean, so y less these is `resid` less that mean.
        """
        return self._labelled(self.model.rho * self.y[:-1] + self.model.noise.mean(), "fitted")

    def predict(self, start: Any = None, end: Any = None, dynamic: Any = False) -> Any:
        """Expected values from `start` to `end` inclusive, as statsmodels' `AutoReg` gives them.

        Each is a position or a label. By default they span the data, whose first value has no
        prediction (NaN). On monthly data, `predict("2015", "2016")` gives 24 values. On an index
        of years, `predict(2000, 2002)` gives those three years.

        Within the data each prediction uses the value before it. Beyond the data, and from
        `dynamic` steps after `start` (or that label; True is 0), it uses the prediction before it.
        """
        if self._forecast_warning:
            caution(self._forecast_warning, ConvergenceWarning)
        return predict(self.model, self.y, self._index, start, end, dynamic)

    def _labelled(self, values: Array, name: str) -> Array | pd.Series:
        return values if self._index is None else pd.Series(values, self._index[1:], name=name)

    @property
    def history(self) -> pd.DataFrame:
        """A row per iterate, the start first: the parameters, `llf`, and Bessel `passes` so far."""
        table = pd.DataFrame(self._iterates, columns=[*PARAMETERS, "llf", "passes"])
        return table.astype({"passes": int}).rename_axis("iteration")

    @cached_property
    def gaussian(self) -> GaussianAR:
        """The Gaussian AR(1) fitted to the same values, with the same ρ if that was held."""
        return GaussianAR.fit(self.y, self.model.rho if self.rho_held else None)

    @cached_property
    def _root(self) -> Array | None:
        if self.boundary or self._lower_peak:
            return None
        return covariance_root(self.model, self.y, self.estimator, self.rho_held)

    @cached_property
    def _errors(self) -> Array:
        errors = np.full(5, np.inf) if self._root is None else np.hypot.reduce(self._root, axis=1)
        errors[0] = 0.0 if self.rho_held else errors[0]
        return errors

    @property
    def bse(self) -> pd.Series:
        """Standard errors: 0 for a held ρ, infinite away from an interior maximum. See `notes`."""
        return pd.Series(self._errors, index=PARAMETERS, copy=True)

    def cov_params(self) -> pd.DataFrame:
        """The covariance of the estimates, with `bse` squared on its diagonal; else NaN."""
        matrix = np.full((5, 5), np.nan) if self._root is None else self._root @ self._root.T
        if self.rho_held:
            matrix[0, :] = matrix[:, 0] = 0.0
        np.fill_diagonal(matrix, self._errors**2)
        return pd.DataFrame(matrix, PARAMETERS, PARAMETERS)

    @property
    def tvalues(self) -> pd.Series:
        """Each estimate over its standard error; NaN where it has none."""
        errors = self.bse
        return self.params / errors.where((errors > 0) & (errors < np.inf))

    @property
    def pvalues(self) -> pd.Series:
        """Two-sided Gaussian p-values of `tvalues`, for the null that the parameter is 0.

        They are NaN where that test does not hold: for α and δ, which cannot be 0; for ρ and μ
        near a unit root; for a held ρ; and for every parameter unless the fit converged.
        """
        holds = pd.Series(self.converged, PARAMETERS)
        holds[["alpha", "delta", *["rho", "mu"] * self._near_unit_root]] = False
        return (2 * ndtr(-self.tvalues.abs())).where(holds)

    @property
    def _near_unit_root(self) -> bool:
        margin = min(_NEAR_UNIT_ROOT / self.nobs, 0.2)
        return not self.rho_held and abs(self.model.rho) > 1 - margin

    def conf_int(self, alpha: float = 0.05) -> pd.DataFrame:
        """Wald intervals of level 1 − alpha, in columns `lower` and `upper`."""
        half = -ndtri(probability("alpha", alpha) / 2) * self.bse
        if alpha > 0.5:
            caution(
                f"alpha={alpha:g} asks for a {100 * (1 - alpha):g}% interval. For "
                f"{100 * alpha:g}%, you probably meant conf_int(alpha={1 - alpha:g})."
            )
        return pd.DataFrame({"lower": self.params - half, "upper": self.params + half})

    @property
    def notes(self) -> list[str]:
        """What to check before relying on this fit, and where its standard errors do not hold."""
        pulled = "" if self.rho_held else cautions.pulled_by_outlier(self.model.rho, self.y)
        narrow = "" if self.boundary == "spike" else cautions.too_narrow(self.model, self.y)
        notes = [note for note in (pulled, narrow) if note]
        if np.isinf(self._errors).any():
            what = "the highest" if self._lower_peak else "an interior"
            return [*notes, f"There are no standard errors: this is not {what} maximum."]
        if not self.converged:
            notes.append("The fit did not converge, so the standard errors may be far out.")
        if self.rho_held:
            notes.append("rho was held fixed; the standard errors treat it as known.")
        elif self._near_unit_root:
            size = abs(self.model.rho)
            notes.append(
                f"|rho| is {'above' if size > 1 else 'near'} 1, where the usual theory fails: "
                "the standard errors and intervals of rho and mu do not hold."
            )
        if self.estimator == "two-stage":
            notes.append("The standard errors allow for the first-stage estimate of rho.")
        if (self._errors[[1, 4]] > self.params.to_numpy()[[1, 4]] / 2).any():
            notes.append(
                "The data say little about alpha and delta: the likelihood is far from "
                "quadratic, and the symmetric intervals are only a rough guide."
            )
        return notes

    def summary(self) -> Summary:
        """The estimates, beside the Gaussian AR(1): HTML in a notebook, text when printed."""
        estimates = pd.concat([self.params, self.bse, self.conf_int()], axis=1)
        rival = self.gaussian
        noise = self.model.noise
        comparison = {
            "rho": (self.model.rho, rival.rho),
            "noise mean": (noise.mean(), rival.intercept),
            "noise sd": (noise.std(), rival.sigma),
            "skewness": (noise.skew(), 0.0),
            "excess kurtosis": (noise.kurtosis(), 0.0),
        }
        scores = {
            "log-likelihood": (self.llf, rival.llf),
            "AIC": (self.aic, rival.aic),
            "BIC": (self.bic, rival.bic),
        }
        title = f"NIGAR(1): {self.estimator} fit by {self.method}, {self.nobs:,} residuals"
        return Summary(title, estimates, comparison, scores, [self.message, *self.notes])

    def forecast(self, steps: int = 1, paths: int = 20_000, rng: Seed = 0) -> Forecast:
        """The next `steps` values: exact at one step, from simulated `paths` beyond."""
        last = float(self.y[-1])
        return NIGForecast(self.model, last, steps, paths, rng, self._forecast_warning)

    @cached_property
    def _doubt(self) -> str:
        """Why no forecast should rest on this fit, or ""."""
        if self.boundary == "spike":
            return cautions.SPIKE
        return cautions.LOWER_PEAK if self._lower_peak else cautions.too_narrow(self.model, self.y)

    @property
    def _forecast_warning(self) -> str:
        return self._doubt and f"Do not rely on this forecast. {self._doubt}"
