"""Derivatives, standard errors and the summary, against finite differences and statsmodels."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.tools.numdiff import approx_fprime, approx_hess3
from statsmodels.tsa.ar_model import AutoReg

import nigar_teach as nt
from nigar_teach.core.solver import information, near_edge


def scipy_loglik(y, rho, alpha, beta, mu, delta):
    return stats.norminvgauss.logpdf(
        y[1:] - rho * y[:-1], alpha * delta, beta * delta, mu, delta
    ).sum()


@pytest.mark.parametrize(
    ("chart", "alpha"),
    [
        (information, 2),
        (near_edge, 0.8),
        (near_edge, 2),
        (near_edge, 5),
        (near_edge, 12),
        (near_edge, 40),
    ],
)
def test_analytic_derivatives(y, chart, alpha):
    model = nt.NIGAR(0.4, nt.NIG(alpha, 0.5, 1.5, alpha))
    theta = chart.coordinates(model)

    def loglik(at):
        return scipy_loglik(y[:200], *information.as_model(chart.natural(at)).params)

    llf, gradient, curvature = chart.derivatives(model, y[:200])
    assert llf == pytest.approx(loglik(theta), rel=1e-10)
    assert_allclose(gradient, approx_fprime(theta, loglik, 1e-5, centered=True), rtol=1e-4)
    assert_allclose(-curvature, approx_hess3(theta, loglik, 1e-4), rtol=2e-3, atol=0.05)


@pytest.mark.parametrize("alpha", [1, 5])
def test_standard_errors_invert_scipys_hessian(alpha):
    y = nt.NIGAR(0.5, nt.NIG(alpha, 0.3, 0, alpha)).simulate(20_000, rng=1)
    result = nt.fit(y)
    hessian = approx_hess3(result.params.to_numpy(), lambda p: scipy_loglik(y, *p), 1e-3)
    errors = np.sqrt(np.diag(np.linalg.inv(-hessian)))
    assert_allclose(result.bse, errors, rtol=2e-3)
    assert_allclose(result.conf_int(0.1).T, stats.norm.interval(0.9, result.params, result.bse))


def test_two_stage_errors_allow_for_rho():
    model = nt.NIGAR(0.8, nt.NIG(1, 0, 5, 0.3))  # a large mean ties μ closely to ρ
    results = [nt.fit(model.simulate(2200, seed)[200:], "two-stage") for seed in range(150)]
    spread = pd.DataFrame(r.params for r in results).std()
    assert_allclose(pd.DataFrame(r.bse for r in results).median(), spread, rtol=0.2)


def test_the_gaussian_rival_is_statsmodels_autoreg(y):
    ours, theirs = nt.fit(y).gaussian, AutoReg(y, 1).fit()
    assert_allclose(
        [ours.intercept, ours.rho, ours.sigma**2, ours.llf, ours.aic, ours.bic],
        [*theirs.params, theirs.sigma2, theirs.llf, theirs.aic, theirs.bic],
    )


def test_a_held_rho_is_not_counted(y):
    free, held = nt.fit(y), nt.fit(y, rho=0)
    assert (held.model.rho, held.bse["rho"], held.nobs) == (0, 0, 1999)
    assert_allclose([free.aic, held.aic], [10 - 2 * free.llf, 8 - 2 * held.llf])
    assert free.bic == pytest.approx(5 * np.log(1999) - 2 * free.llf)


def test_the_summary_shows_both_models_and_warns_near_a_unit_root(y):
    result = nt.fit(y)
    for shown in (str(result.summary()), result.summary()._repr_html_()):
        assert f"{result.llf:.2f}" in shown and f"{result.gaussian.aic:.2f}" in shown
        assert "do not hold" not in shown
    assert "do not hold" in nt.fit(np.cumsum(y - y.mean())).summary().as_html()
