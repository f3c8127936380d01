"""The E-step and M-step as exercises, and how they go wrong. Several lessons share them."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from nigar_teach.core.arguments import Array
from nigar_teach.core.distribution import NIG
from nigar_teach.core.em import e_step, m_step
from nigar_teach.core.model import NIGAR
from nigar_teach.exercises import FunctionExercise, Mistake

from .samples import MODELS_AND_SERIES, SMALL_MODEL, WEIGHTED_SERIES

E_SLIPS = {
    "w = 1/s": "Your w is 1/s. The mean of 1/G is not one over the mean of G.",
    "Bessel orders swapped": "The ratio of Bessel functions is upside down. Which order is on top?",
    "unscaled Bessel": "Right for ordinary residuals, but for a huge one both Bessel functions "
    "underflow to zero and you get 0/0. Use the scaled ones.",
    "one Bessel scaled": "Only one Bessel function is scaled, so exp(z) does not cancel.",
    "gamma for alpha": "You use gamma, as the prior does. The posterior has alpha in its place.",
    "no mu": "q is measured from zero. The residual's distance from mu is what counts.",
    "q not rooted": "Your q is a sum of squares. It still needs its square root.",
    "lags swapped": "Your residuals predict yesterday from today.",
    "no rho": "You use the values themselves. The E-step works on the residuals.",
    "order": "The two arrays are right, but in the other order: s comes first.",
}
LINE_SLIPS = {
    "lags swapped": "Today and yesterday have changed places. x is the earlier value.",
    "s for w": "s and w have changed places. The weights of the regression are w.",
    "n off by one": "Your n counts the values. It should count the residuals.",
    "w = 1/s": "You rebuild s from w, or w from s. Use each array as it is given.",
    "order": "The right numbers are in the wrong places: the system gives rho, then mu, then beta.",
}
MIXING_SLIPS = {
    "mean of products": "You average the products s * w. The formula multiplies the two averages.",
    "no square root": "That is delta squared.",
    "sums for means": "The bars in (@eq:mixing-update) are averages, and you have used sums.",
    "gamma inverted": "gamma is upside down. The mean variance, delta / gamma, should equal s-bar.",
}


def moments_with(slip: str, r: Array, alpha: float, delta: float) -> tuple[Array, Array]:
    """s and w as computed by someone who makes this slip."""
    q = delta**2 + r**2 if slip == "q not rooted" else np.hypot(delta, r)
    z = alpha * q
    ratio = {
        "Bessel orders swapped": special.k1e(z) / special.k0e(z),
        "unscaled Bessel": special.k0(z) / special.k1(z),
        "one Bessel scaled": special.k0e(z) / special.k1(z),
    }.get(slip, special.k0e(z) / special.k1e(z))
    s, w = q / alpha * ratio, alpha / q * (ratio + 2 / z)
    return {"w = 1/s": (s, 1 / s), "order": (w, s)}.get(slip, (s, w))


def _e_step_with(slip: str, model: NIGAR, y: Array) -> tuple[Array, Array]:
    noise = model.noise
    eps = {"lags swapped": y[:-1] - model.rho * y[1:], "no rho": y[1:]}.get(
        slip, model.residuals(y)
    )
    r = eps if slip == "no mu" else eps - noise.mu
    alpha = noise.gamma if slip == "gamma for alpha" else noise.alpha
    return moments_with(slip, r, alpha, noise.delta)


def line_with(slip: str, y: Array, s: Array, w: Array) -> tuple[float, float, float]:
    """(ρ, μ, β) as computed by someone who makes this slip."""
    x, today = (y[1:], y[:-1]) if slip == "lags swapped" else (y[:-1], y[1:])
    s, w = {"s for w": (w, s), "w = 1/s": (s, 1 / s)}.get(slip, (s, w))
    n = len(y) if slip == "n off by one" else len(s)
    matrix = np.array([[w @ x**2, w @ x, x.sum()], [w @ x, w.sum(), n], [x.sum(), n, s.sum()]])
    rho, mu, beta = np.linalg.solve(matrix, np.array([w @ (x * today), w @ today, today.sum()]))
    return (rho, beta, mu) if slip == "order" else (rho, mu, beta)


def mixing_with(slip: str, s: Array, w: Array) -> tuple[float, float]:
    """(γ, δ) as computed by someone who makes this slip."""
    s_bar, w_bar = (s.sum(), w.sum()) if slip == "sums for means" else (s.mean(), w.mean())
    square = s_bar / ((np.mean(s * w) if slip == "mean of products" else s_bar * w_bar) - 1)
    delta = square if slip == "no square root" else np.sqrt(square)
    return s_bar / delta if slip == "gamma inverted" else delta / s_bar, delta


def _m_step_with(slip: str, y: Array, s: Array, w: Array) -> NIGAR:
    (rho, mu, beta), (gamma, delta) = line_with(slip, y, s, w), mixing_with(slip, s, w)
    alpha = {"gamma for alpha": gamma, "alpha not rooted": beta**2 + gamma**2}
    return NIGAR(rho, NIG(alpha.get(slip, float(np.hypot(beta, gamma))), beta, mu, delta))


def slips(messages: dict[str, str], imitation: Callable[..., Any]) -> list[Mistake]:
    return [Mistake(name, partial(imitation, name), text) for name, text in messages.items()]


E_STEP = FunctionExercise(
    title="Your E-step",
    moral="That is half of EM, and all of its Bessel functions.",
    hints=[
        "Compute the residuals, subtract $\\mu$, then build the arrays `q` and `z`.",
        "The ratio $R$ is `special.k0e(z) / special.k1e(z)`.",
        "Return both formulas of (@eq:e-step), as `return s, w`.",
    ],
    reference=e_step,
    cases=[*MODELS_AND_SERIES, {"model": SMALL_MODEL, "y": np.array([1.0, 2.0, 900.0])}],
    forbidden=[e_step],
    mistakes=slips(E_SLIPS, _e_step_with),
)

M_STEP = FunctionExercise(
    title="Your M-step",
    moral="A weighted regression and two averages: that is the other half of EM.",
    hints=[
        "Get $\\rho$, $\\mu$ and $\\beta$ from (@eq:normal-equations), then $\\gamma$ and "
        "$\\delta$ from (@eq:mixing-update).",
        "`nt.NIG` wants $\\alpha$ first, not $\\gamma$, and $\\beta$ before $\\mu$.",
    ],
    reference=m_step,
    cases=WEIGHTED_SERIES,
    forbidden=[m_step],
    mistakes=slips(
        {
            "gamma for alpha": "You pass gamma to nt.NIG, whose first parameter is alpha.",
            "alpha not rooted": "Your alpha is a sum of squares. It still needs its square root.",
            **LINE_SLIPS,
            **MIXING_SLIPS,
        },
        _m_step_with,
    ),
)
