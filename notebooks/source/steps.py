"""The parts of EM from which several lessons build their right and wrong answers."""

from collections.abc import Callable

import numpy as np
from scipy import special

import nigar_teach as nt


def bessel_ratio(z: np.ndarray) -> np.ndarray:
    return special.k0e(z) / special.k1e(z)


def moments(r: np.ndarray, alpha: float, delta: float, ratio: Callable = bessel_ratio) -> tuple:
    """s and w, for residuals that lie r away from the centre."""
    q = np.sqrt(delta**2 + r**2)
    z = alpha * q
    return q / alpha * ratio(z), alpha / q * (ratio(z) + 2 / z)


def em_round(model: nt.NIGAR, y: np.ndarray) -> nt.NIGAR:
    return nt.m_step(y, *nt.e_step(model, y))


def last_round(model: nt.NIGAR, y: np.ndarray, stop: Callable) -> tuple[nt.NIGAR, nt.NIGAR]:
    """Run EM until `stop(old, new)` holds, and return those two models."""
    for _ in range(10_000):
        old, model = model, em_round(model, y)
        if stop(old, model):
            break
    return old, model
