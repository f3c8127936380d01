"""With mistyped values, a fit reaches the highest maximum or says that it has not."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal, stats

import nigar_teach as nt
from benchmarks.outliers import highest, outcomes, profile
from nigar_teach.core.solver.start import moment_start

pytestmark = pytest.mark.filterwarnings("error")


def with_typo(value, place=0):
    y = nt.NIGAR(0.85, nt.NIG(1.5, 0.3, 0, 1)).simulate(250, rng=11)
    y[place] = value
    return y


def test_the_profile_is_scipys_fit_of_the_residuals(y):
    eps = y[1:300] - 0.4 * y[:299]
    peer = stats.norminvgauss.logpdf(eps, *stats.norminvgauss.fit(eps)).sum()
    assert profile(y[:300], 0.4) == pytest.approx(peer, abs=1e-3)


@pytest.mark.slow
def test_no_method_claims_a_lower_peak():
    table = outcomes(range(100), max_iter=300)
    assert set(table["newton"]) == {"reached"}
    assert set(table["em"]) == set(table["squarem"]) == {"reached", "said so"}


@pytest.mark.parametrize(
    ("value", "place"), [(300, 0), (-1e7, 0), (1e9, 100), (-5e4, -2), ([900, 900], [50, 51])]
)
def test_newton_finds_the_slope_of_the_other_values(value, place):
    result = nt.fit(with_typo(value, place))
    assert result.converged and result.llf > highest(result.y) - 0.01
    assert result.model.rho == pytest.approx(0.85, abs=0.07)
    assert "mistake" not in str(result.notes)


@pytest.mark.parametrize("method", ["newton", "squarem", "em"])
def test_a_single_climb_to_a_lower_peak_says_so(method):
    y = with_typo(300)
    start = moment_start(y) if method == "newton" else None
    with pytest.warns(nt.ConvergenceWarning, match="not the best fit") as caught:
        result = nt.fit(y, method=method, start=start)
    assert (len(caught), result.converged, result.boundary) == (1, False, None)
    gap = float(result.message.split("log-likelihood is ")[1].split()[0])
    assert gap == pytest.approx(highest(y) - result.llf, abs=0.05)
    assert np.isinf(result.bse).all() and "300 at position 0" in result.notes[0]
    with pytest.warns(nt.ConvergenceWarning, match="lower peak"):
        result.forecast()


def test_em_keeps_its_iterates():
    y = with_typo(300)
    model = moment_start(y)
    for row in nt.fit(y, method="em", max_iter=20, warn=False).history.to_numpy():
        assert_allclose(row[:5], model.params, rtol=1e-7)
        model = nt.m_step(y, *nt.e_step(model, y))


def test_stopping_early_on_the_right_peak_is_not_called_a_lower_one():
    y = with_typo(40, -1)
    for options in ({"method": "em", "stop": "loglik"}, {"start": moment_start(y), "tol": 1.0}):
        result = nt.fit(y, **options)
        assert result.converged and result.llf < highest(y) - 0.01


@pytest.mark.parametrize(("estimator", "rho"), [("joint", 0.4), ("two-stage", 0.85)])
def test_a_value_that_decides_the_best_fit_is_named(estimator, rho):
    y = signal.lfilter([1], [1, -rho], np.random.default_rng(1).uniform(-1, 1, 100))
    y[30] = 5000
    result = nt.fit(y, estimator)
    slope = stats.linregress(*(np.delete(v, [29, 30]) for v in (y[:-1], y[1:]))).slope
    assert result.converged and abs(result.model.rho) < 0.02
    assert "5000 at position 30" in result.notes[0] and f"rho = {slope:.2f}." in result.notes[0]


@pytest.mark.parametrize("place", [0, 100, -1])
@pytest.mark.parametrize("value", [1e20, -1e300])
def test_a_value_beyond_the_reach_of_arithmetic_is_named(value, place):
    with pytest.raises(ValueError, match=r"e\+\d+ is too far from the others"):
        nt.fit(with_typo(value, place))


def test_a_large_value_does_not_make_the_others_look_tied():
    y = np.cumsum(np.random.default_rng(0).normal(size=300))
    y[150] = 1e12
    result = nt.fit(y, max_iter=40, warn=False)
    assert result.boundary != "spike" and result.model.rho == pytest.approx(1, abs=0.03)
