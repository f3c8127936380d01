"""The E- and M-steps, against the paper's closed forms, a numerical maximiser and quadrature."""

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import integrate, optimize, stats

import nigar_teach as nt
from nigar_teach.core.posterior import lower_bound, posterior_pdf


@pytest.fixture
def weights(y):
    return nt.e_step(nt.NIGAR(0.2, nt.NIG(1, 0.3, 0.5, 1)), y)


def test_m_step_equals_the_papers_case_1(y, weights):
    (s, w), x, v, n = weights, y[:-1], y[1:], len(y) - 1
    a = n * (w @ (v * x)) - (w @ v) * x.sum()
    b = n * (w @ x) - w.sum() * x.sum()
    c = n * (w @ x**2) - (w @ x) * x.sum()
    d = s.sum() * w.sum() - n**2
    rho = (a * d + b * (n * v.sum() - (w @ v) * s.sum())) / (
        b * (n * x.sum() - (w @ x) * s.sum()) + c * d
    )
    mu = (a - rho * c) / b
    beta = (w @ v - rho * (w @ x) - mu * w.sum()) / n
    delta = np.sqrt(s.mean() / (s.mean() * w.mean() - 1))
    want = [rho, np.hypot(delta / s.mean(), beta), beta, mu, delta]
    assert_allclose(nt.m_step(y, s, w).params, want, rtol=1e-8)


def test_m_step_equals_the_papers_case_2(y, weights):
    (s, w), x, v, n, rho = weights, y[:-1], y[1:], len(y) - 1, 0.4
    top = rho * (w @ x) - w @ v + v.mean() * w.sum() - rho * w.mean() * x.sum()
    beta = top / (s.mean() * w.sum() - n)
    model = nt.m_step(y, s, w, rho=rho)
    assert model.rho == rho
    want = [beta, v.mean() - rho * x.mean() - beta * s.mean()]
    assert_allclose([model.noise.beta, model.noise.mu], want)


def test_m_step_maximises_q(y, weights):
    s, w = weights

    def minus_q(theta):
        rho, mu, beta, delta, gamma = theta
        r = y[1:] - rho * y[:-1] - mu
        quadratic = (delta**2 + r**2) * w + (gamma**2 + beta**2) * s
        return -np.mean(np.log(delta) + delta * gamma + beta * r - quadratic / 2)

    bounds = [(None, None)] * 3 + [(1e-3, None)] * 2
    options = {"ftol": 1e-15, "gtol": 1e-10}
    best = optimize.minimize(
        minus_q, [0, 0, 0, 1, 1], bounds=bounds, jac="3-point", options=options
    )
    model = nt.m_step(y, s, w)
    ours = [model.rho, model.noise.mu, model.noise.beta, model.noise.delta, model.noise.gamma]
    assert_allclose(ours, best.x, atol=1e-5)


@pytest.mark.parametrize(
    ("factor", "shift", "first"), [(1, 1e8, 0), (1e-100, 0, 0), (1e100, 0, 0), (1, 0, 1e9)]
)
def test_m_step_loses_no_digits_to_a_shift_a_unit_or_an_outlier(y, factor, shift, first):
    y = factor * np.append(first, y[:100]) + shift
    noise = nt.NIG(1 / factor, 0.3 / factor, factor + shift / 2, factor)
    s, w = nt.e_step(nt.NIGAR(0.5, noise), y)
    with mpmath.workdps(500):
        v, s_, w_ = (np.array([mpmath.mpf(value) for value in array]) for array in (y, s, w))
        x, n = v[:-1], len(s)
        rows = [[w_ @ x**2, w_ @ x, sum(x)], [w_ @ x, sum(w_), n], [sum(x), n, sum(s_)]]
        exact = mpmath.lu_solve(rows, [w_ @ (x * v[1:]), w_ @ v[1:], sum(v[1:])])
    ours = nt.m_step(y, s, w).params[["rho", "mu", "beta"]]
    assert_allclose(ours, [float(value) for value in exact], rtol=1e-7 if first else 1e-11)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(
    st.integers(0, 10**6),
    st.floats(-1, 1.02),
    st.floats(0.05, 20),
    st.floats(-0.95, 0.95),
    st.sampled_from(["joint", "two-stage"]),
    st.sampled_from(["em", "squarem", "newton"]),
)
def test_no_method_ever_lowers_the_likelihood(seed, rho, alpha, ratio, estimator, method):
    y = nt.NIGAR(rho, nt.NIG(alpha, ratio * alpha, 0.3, 1)).simulate(150, seed)
    start = nt.NIGAR(0, nt.NIG(1, 0, 0, 1))
    history = nt.fit(y, estimator, method, start=start, max_iter=15, warn=False).history
    scipys = [
        stats.norminvgauss.logpdf(y[1:] - r * y[:-1], a * d, b * d, m, d).sum()
        for r, a, b, m, d in history.iloc[:, :5].to_numpy()
    ]
    assert np.all(np.diff(history["llf"]) > -1e-9)
    assert_allclose(history["llf"], scipys, rtol=1e-6, atol=1e-3)


def test_the_bound_falls_short_by_the_kl_divergence(paper):
    y, other = [0.3, 4.0], nt.NIGAR(0.1, nt.NIG(1.5, 0.2, 0, 1))

    def integrand(g):
        old, new = (posterior_pdf(m.noise, m.residuals(y)[0], g) for m in (paper, other))
        return old * np.log(old / new)

    gap = other.loglik(y) - lower_bound(other, paper, y)
    assert gap == pytest.approx(integrate.quad(integrand, 0.02, 60)[0])


@pytest.mark.parametrize(
    ("s", "w", "cause"),
    [
        ([1, 2], [2, 2], "one value per"),
        ([1, -1, 1], [2] * 3, "positive"),
        ([1] * 3, [1] * 3, "exceed 1"),
    ],
)
def test_bad_weights_are_named(s, w, cause):
    with pytest.raises(ValueError, match=cause):
        nt.m_step([1, 3, 2, 5], s, w)
