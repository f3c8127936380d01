"""A model's parameters one at a time: their symbols, and how to read, move or optimise one."""

import dataclasses

import numpy as np

from nigar_teach.core.distribution import NIG
from nigar_teach.core.model import NIGAR

SYMBOLS = {"rho": "ρ", "alpha": "α", "beta": "β", "mu": "μ", "gamma": "γ", "delta": "δ"}
FREE = ("rho", "mu", "beta", "gamma", "delta")  # each can move while the others stay put


def value_of(model: NIGAR, name: str) -> float:
    return model.rho if name == "rho" else getattr(model.noise, name)


def moved(model: NIGAR, name: str, value: float) -> NIGAR:
    """The model with one of the `FREE` parameters changed and the other four held."""
    if name == "rho":
        return dataclasses.replace(model, rho=value)
    values = {key: value_of(model, key) for key in FREE[1:]} | {name: value}
    return NIGAR(model.rho, NIG.from_gamma(**values))


def by_symbol(model: NIGAR) -> dict[str, float]:
    """ρ, α, β, μ and δ, for a readout."""
    return {SYMBOLS[name]: value_of(model, name) for name in SYMBOLS if name != "gamma"}


def best_along(model: NIGAR, name: str, y: np.ndarray, s: np.ndarray, w: np.ndarray) -> float:
    """The value of one `FREE` parameter that maximises Q while the other four are held."""
    noise, x = model.noise, y[:-1]
    r = model.residuals(y) - noise.mu
    if name == "rho":
        return model.rho + x @ (w * r - noise.beta) / (w @ x**2)
    if name == "mu":
        return noise.mu + np.sum(w * r - noise.beta) / w.sum()
    if name == "beta":
        return r.sum() / s.sum()
    if name == "gamma":
        return noise.delta / s.mean()
    return (noise.gamma + np.sqrt(noise.gamma**2 + 4 * w.mean())) / (2 * w.mean())
