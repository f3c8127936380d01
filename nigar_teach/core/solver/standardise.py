"""Every fit runs on the series centred and scaled, which makes it free of the data's unit."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from nigar_teach.core.arguments import Array
from nigar_teach.core.distribution import NIG
from nigar_teach.core.model import NIGAR
from nigar_teach.core.slopes import least_squares_rho
from nigar_teach.core.solver.outliers import Outliers

_ROUNDING = 1e-14  # variation this small beside the values themselves is rounding error


@dataclass(frozen=True)
class Units:
    """y = centre + scale × (the standard series), whose least-squares residuals have sd 1.

    The centre is the mean, or the median if outliers have drawn the mean away from the rest.
    """

    centre: float
    scale: float

    @classmethod
    def of(cls, y: Array) -> Self:
        """Raises ValueError for a series with no noise to fit."""
        low, high, last = float(y[:-1].min()), float(y[:-1].max()), float(y[-1])
        size = max(-low, high, abs(last)) or 1.0
        if max(high, last) / size - min(low, last) / size <= _ROUNDING:
            raise ValueError(f"y is constant (every value is {y[0]:g}): there is no noise to fit.")
        unit = y / size
        outliers = Outliers.of(unit)
        if outliers and (place := outliers.out_of_reach()) is not None:
            raise ValueError(
                f"The value {y[place]:g} is too far from the others to be fitted with them: their "
                "differences would be lost to rounding. If it is a mistake, or a code for a "
                "missing value, correct or remove it."
            )
        if high / size - low / size <= _ROUNDING:
            raise ValueError("y is constant up to its last value: there is no noise to fit.")
        rho = least_squares_rho(unit)
        spread = float((unit[1:] - rho * unit[:-1]).std())
        if spread <= _ROUNDING:
            raise ValueError(
                f"y is exactly linear in its previous value (slope {rho:.6g}), to within "
                "rounding: there is no noise to fit."
            )
        return cls(size * (outliers.centre if outliers else float(unit.mean())), size * spread)

    def standard_series(self, y: Array) -> Array:
        return (y - self.centre) / self.scale

    def standard(self, model: NIGAR) -> NIGAR:
        return _transformed(model, -self.centre / self.scale, 1 / self.scale)

    def original(self, model: NIGAR) -> NIGAR:
        return _transformed(model, self.centre, self.scale)

    def original_llf(self, llf: float, n: int) -> float:
        return llf - n * math.log(self.scale)

    def jacobian(self) -> Array:
        """Of the original (ρ, α, β, μ, δ) with respect to the standard ones."""
        matrix = np.diag([1, 1 / self.scale, 1 / self.scale, self.scale, self.scale])
        matrix[3, 0] = -self.centre
        return matrix


def _transformed(model: NIGAR, shift: float, factor: float) -> NIGAR:
    """The model of shift + factor × Y."""
    old = model.noise
    mu = factor * old.mu + (1 - model.rho) * shift
    return NIGAR(model.rho, NIG(old.alpha / factor, old.beta / factor, mu, factor * old.delta))
