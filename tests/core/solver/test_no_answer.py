"""Fits with no interior maximum, and input that cannot be fitted."""

import re
from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import nigar_teach as nt

pytestmark = pytest.mark.filterwarnings("error")


def awkward(kind):
    rng = np.random.default_rng(4)
    if kind == "spike":
        return 100 + np.cumsum(rng.normal(size=400) * (rng.random(400) > 0.7))
    symmetric = rng.permutation(stats.beta(3, 3).ppf(np.linspace(0.001, 0.999, 400)))
    noise = symmetric if kind == "gaussian" else rng.exponential(size=400)
    return nt.NIGAR(0.5, nt.NIG(1, 0, 0, 1)).path(noise)


@pytest.mark.parametrize("stop", [None, "loglik"])
@pytest.mark.parametrize("method", ["newton", "squarem", "em"])
@pytest.mark.parametrize(
    ("kind", "words"), [("gaussian", "Gaussian limit"), ("skew", "|beta|"), ("spike", "tied")]
)
def test_a_boundary_gives_one_warning_and_a_finite_model(kind, words, method, stop):
    with pytest.warns(nt.ConvergenceWarning, match=re.escape(words)) as caught:
        result = nt.fit(awkward(kind), method=method, stop=stop)
    assert len(caught) == 1
    assert (result.converged, result.boundary) == (False, kind)
    assert result.n_iter <= 200
    assert ("usable" in result.message) == (kind != "spike")
    with pytest.warns(nt.ConvergenceWarning) if kind == "spike" else nullcontext():
        assert np.isfinite([*result.params, result.llf, *result.forecast(3).quantile(0.01)]).all()
    assert np.isinf(result.bse).all()
    assert "no standard errors" in str(result.summary()) and "nan" not in str(result.summary())


def test_a_strongly_skewed_fit_is_not_called_gaussian(paper):
    result = nt.fit(paper.simulate(25, rng=8), warn=False)
    assert result.boundary == "skew"
    assert "skewness 2.44. A Gaussian AR(1) does worse (AIC 64.6 against 61.5)" in result.message


@pytest.mark.parametrize("options", [{}, {"rho": 0.5}, {"estimator": "two-stage"}])
def test_what_is_said_of_a_boundary_is_true_of_the_fit(paper, options):
    seen = set()
    for seed in range(40):
        y = paper.simulate(15 + seed, seed)
        result = nt.fit(y, warn=False, **options)
        if result.boundary:
            rho = options.get("rho", np.polyfit(y[:-1], y[1:], 1)[0])
            resid = y[1:] - rho * y[:-1]
            aic = (
                6 - 2 * result.rho_held - 2 * stats.norm.logpdf(resid, *stats.norm.fit(resid)).sum()
            )
            skew = float(result.model.noise.to_scipy().stats("s"))
            assert (
                f"skewness {skew:z.2f}." in result.message and f"AIC {aic:.1f} " in result.message
            )
            assert ("does worse" in result.message) == (result.aic < aic)
            assert result.boundary == "skew" or (abs(skew) < 0.5 and aic <= result.aic)
            seen.add(result.boundary)
    assert seen == {"gaussian", "skew"}


def test_the_gaussian_limit_is_reached():
    half = np.random.default_rng(0).random(200)
    result = nt.fit([0, *half, *-half], rho=0, warn=False)
    gaussian = stats.norm.logpdf(result.resid, *stats.norm.fit(result.resid)).sum()
    assert result.llf == pytest.approx(gaussian, abs=1e-4)


@pytest.mark.parametrize("method", ["newton", "squarem", "em"])
def test_max_iter_warns_once(y, method):
    with pytest.warns(nt.ConvergenceWarning, match="max_iter") as caught:
        result = nt.fit(y, method=method, max_iter=1)
    assert (len(caught), result.converged, result.n_iter) == (1, False, 1)


@pytest.mark.parametrize("size", [1e3, 1e6, 1e9])
@pytest.mark.parametrize("method", ["newton", "em"])
def test_one_wild_value_is_not_mistaken_for_ties(paper, size, method):
    noise = paper.noise.rvs(300, rng=0)
    noise[100] = size
    result = nt.fit(paper.path(noise), method=method, max_iter=300, warn=False)
    assert result.boundary != "spike" and result.model.rho == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize("start", [(1e-3, 0, 50, 1e-4), (1e6, -999_999, 0, 1e3), (1, 0.99, 0, 1e3)])
def test_newton_recovers_from_a_wild_start(y, start):
    result = nt.fit(y, start=nt.NIGAR(-2, nt.NIG(*start)))
    assert result.llf == pytest.approx(nt.fit(y, method="squarem").llf, abs=1e-6)


GOOD = np.sin(np.arange(20.0) ** 2).tolist()


@pytest.mark.parametrize(
    ("series", "cause"),
    [
        ([*GOOD, np.nan], r"NaN\) at position 20"),
        ([1.0, None, *GOOD], r"NaN\) at position 1"),
        (np.ma.masked_greater(GOOD, 0.8), r"NaN\) at position 1"),
        ([np.inf, *GOOD], "infinite value at position 0"),
        (pd.Series([*GOOD, np.nan], pd.date_range("2020-01-01", periods=21)), "2020-01-21"),
        ([*GOOD, "1.5"], "text, '1.5', at position 20"),
        ("prices.csv", "read_series"),
        ([3.0] * 20, "constant"),
        ([0.0] * 20 + [1], "constant up to"),
        (np.arange(50) * 0.1 + 7, "exactly linear"),
        (0.9 ** np.arange(50), "exactly linear"),
        (GOOD[:9], "too short"),
        ([], "too short"),
        (pd.DataFrame({"a": GOOD, "b": GOOD}), r"2-D table.*\['a', 'b'\]"),
        ([[1, 2], [3]], "one-dimensional"),
        (np.array(GOOD) * 1j, "real numbers"),
        (pd.date_range("2020", periods=20), "real numbers"),
        (3.0, "sequence"),
        (range(10**12), "limit is 10,000,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_series_is_named(series, cause):
    with pytest.raises(ValueError, match=cause):
        nt.fit(series)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "bfgs"},
        {"estimator": "mle"},
        {"stop": 1},
        {"tol": -1},
        {"max_iter": 2.5},
        {"rho": np.nan},
        {"start": (1, 2)},
        {"rho": 0.5, "estimator": "two-stage"},
    ],
)
def test_a_bad_option_is_named(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        nt.fit(GOOD, **options)
