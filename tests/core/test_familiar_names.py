"""The names that SciPy and statsmodels users type, against those libraries and mpmath."""

import dataclasses

import mpmath as mp
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from statsmodels.tools.numdiff import approx_hess3

import nigar_teach as nt

pytestmark = pytest.mark.filterwarnings("error")
NOISE = nt.NIG(2, -1.2, 0.4, 3)


def test_a_sample_is_fitted_whole_and_in_any_order():
    x = nt.NIG(1, 0.4, 2, 0.7).rvs(200, rng=0)
    x[0] = 15
    ours, (a, b, loc, scale) = nt.NIG.fit(x), stats.norminvgauss.fit(x)
    assert_allclose(dataclasses.astuple(ours), [a / scale, b / scale, loc, scale], rtol=2e-3)
    assert ours.to_scipy().logpdf(x).sum() >= stats.norminvgauss.logpdf(x, a, b, loc, scale).sum()
    same_day = pd.Series(np.sort(x), pd.to_datetime(["2020-01-01"] * 200))
    assert_allclose(dataclasses.astuple(nt.NIG.fit(same_day)), dataclasses.astuple(ours), 1e-4)
    with pytest.warns(nt.ConvergenceWarning, match="A Gaussian does as well"):
        assert nt.NIG.fit(np.arange(50)).std() == pytest.approx(np.arange(50).std(), rel=1e-3)
    with pytest.raises(ValueError, match="x is constant"):
        nt.NIG.fit([2] * 20)


def log_tail(noise, x, side):
    """The density in x, integrated outwards in units of its own rate of decay."""
    with mp.workdps(20 + int(np.log10(1 + noise.alpha * (abs(x) + noise.delta)))):
        alpha, beta, mu, delta = map(mp.mpf, dataclasses.astuple(noise))

        def logpdf(at):
            q = mp.hypot(delta, at - mu)
            exponent = delta * mp.sqrt(alpha**2 - beta**2) + beta * (at - mu)
            return mp.log(alpha * delta / mp.pi * mp.besselk(1, alpha * q) / q) + exponent

        x = mp.mpf(x)
        top, rate = logpdf(x), abs(alpha * (x - mu) / mp.hypot(delta, x - mu) - beta)
        area = mp.quad(
            lambda u: mp.exp(logpdf(x + side * u / rate) - top),
            [0, 4, 14, 40],
            method="gauss-legendre",
            maxdegree=3,
        )
        return float(top + mp.log(area / rate))


@pytest.mark.parametrize(
    ("noise", "distances"),
    [
        (NOISE, [170, 240, 1e4, 1e12]),
        (nt.NIG(1e4, 0, 0, 1e4), [33, 35, 300]),
        (nt.NIG(1e-3, 0.999e-3, 0, 1e-3), [1e9]),
    ],
)
def test_log_tails_where_the_probability_underflows(noise, distances):
    for x in distances:
        assert noise.logcdf(-x) == pytest.approx(log_tail(noise, -x, -1), rel=1e-11)
        assert noise.logsf(x) == pytest.approx(log_tail(noise, x, 1), rel=1e-11)


def test_log_tails_elsewhere():
    x, frozen = np.array([[-9.0, -2], [0, 1]]), NOISE.to_scipy()
    assert_allclose([NOISE.logcdf(x), NOISE.logsf(x)], [frozen.logcdf(x), frozen.logsf(x)], 1e-6)
    assert_allclose(NOISE.logcdf(60), -np.exp(log_tail(NOISE, 60, 1)), rtol=1e-8)
    assert_array_equal(NOISE.logcdf([-np.inf, np.inf, np.nan]), [-np.inf, 0, np.nan])
    assert NOISE.logsf(1e300) == pytest.approx(-3.2e300)


def test_interval_median_and_entropy():
    frozen = NOISE.to_scipy()
    assert_allclose(NOISE.interval([0.5, 0.99]), frozen.interval([0.5, 0.99]), rtol=1e-6)
    assert_allclose([NOISE.median(), NOISE.entropy()], [frozen.median(), frozen.entropy()], 1e-6)
    assert nt.NIG(1e6, 0, 0, 4e6).entropy() == pytest.approx(stats.norm(0, 2).entropy())
    assert nt.NIG(1e-12, 0, 0, 3).entropy() == pytest.approx(stats.cauchy(0, 3).entropy())
    with pytest.raises(ValueError, match="not 95"):
        NOISE.interval(95)


def test_random_state_is_another_name_for_rng(paper):
    for draw in (NOISE.rvs, NOISE.mixing.rvs, paper.simulate):
        assert_array_equal(draw(5, random_state=3), draw(5, rng=3))
        old, same = np.random.RandomState(0), np.random.RandomState(0)
        assert_array_equal(draw(5, random_state=old), draw(5, random_state=same))
        assert draw(5, random_state=old)[0] != draw(5, random_state=old)[0]
        with pytest.raises(ValueError, match="not both"):
            draw(5, rng=0, random_state=0)
    seeds = ({"rng": 1}, {"random_state": 1})
    pd.testing.assert_frame_equal(
        *(nt.monte_carlo(paper, 300, 2, progress=False, **s) for s in seeds)
    )


def test_covariance_and_tests_of_zero():
    y = nt.NIGAR(0.02, nt.NIG(1, 0.05, 0, 1)).simulate(3000, rng=1)
    result = nt.fit(y)

    def loglik(p):
        return stats.norminvgauss.logpdf(y[1:] - p[0] * y[:-1], *p[1:3] * p[4], *p[3:]).sum()

    covariance = np.linalg.inv(-approx_hess3(result.params.to_numpy(), loglik, 1e-3))
    assert_allclose(result.cov_params(), covariance, rtol=2e-3, atol=1e-8)
    z = result.params / np.sqrt(np.diag(covariance))
    assert_allclose(result.tvalues, z, rtol=1e-3)
    assert_allclose(result.pvalues, 2 * stats.norm.sf(abs(z)) * [1, np.nan, 1, 1, np.nan], 5e-3)


def test_no_p_value_where_the_test_does_not_hold(y):
    def tested(series, **options):
        return nt.fit(series, warn=False, **options).pvalues.dropna().index.tolist()

    assert tested(np.cumsum(y - y.mean())) == ["beta"]
    assert tested(y, rho=0.5) == ["beta", "mu"]
    flat = np.random.default_rng(0).random(300)
    assert tested(flat) == tested(y, max_iter=1) == []
    assert nt.fit(flat, warn=False).tvalues.isna().all()
    assert not nt.fit(y, rho=0.5).cov_params()["rho"].any()


def test_a_level_given_the_wrong_way_round_is_kept_with_a_warning(y):
    result = nt.fit(y)
    with pytest.warns(UserWarning, match=r"a 5% interval.*conf_int\(alpha=0.05\)") as caught:
        assert_allclose(
            result.conf_int(0.95).T, stats.norm.interval(0.05, result.params, result.bse)
        )
    assert caught[0].filename == __file__
    ahead, floor = result.forecast(), result.model.noise.to_scipy().ppf(0.99)
    with pytest.warns(UserWarning, match="meant level=0.99"):
        assert_allclose(ahead.value_at_risk(0.01), y[-1] * (1 - result.model.rho) - floor)
    for use in (ahead.expected_shortfall, ahead.interval, lambda p: nt.backtest(y[:40], p)):
        with pytest.warns(UserWarning, match="meant level=0.95"):
            use(0.05)
