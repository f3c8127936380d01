"""The NIG against 40-digit reference values, mpmath and SciPy."""

import dataclasses
import json
from pathlib import Path

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import integrate, stats

import nigar_teach as nt
from nigar_teach.core.posterior import posterior_moments, posterior_pdf

pytestmark = pytest.mark.filterwarnings("error")
REFERENCE = json.loads((Path(__file__).parent / "nig_values.json").read_text())
CORNERS = [  # the slow ones lie between the others
    pytest.param(a, b, marks=[] if a in (1e-6, 1e8) or (a, b) == (3, -0.7) else pytest.mark.slow)
    for a in (1e-6, 0.05, 3, 1e3, 1e8)
    for b in (0, -0.7, 0.999999)
]


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: case["name"])
def test_reference_values(case):
    noise = nt.NIG(case["alpha"], case["beta"], case["mu"], case["delta"])
    want = {key: np.array([p[key] for p in case["points"]]) for key in case["points"][0]}
    x = want["x"]
    for name in ("logpdf", "cdf", "sf"):
        assert_allclose(getattr(noise, name)(x), want[name], rtol=1e-9)
    assert_allclose(posterior_moments(noise, x), [want["s"], want["w"]], rtol=1e-9)
    left = want["cdf"] < 0.5
    assert_allclose(noise.ppf(want["cdf"][left]), x[left], rtol=1e-9)
    assert_allclose(noise.isf(want["sf"][~left]), x[~left], rtol=1e-9)


def mixture_tail(noise, x, side):
    """P(side × X ≤ side × x) as an average of Gaussian tails over log G: no Bessel function."""
    with mp.workdps(30):
        alpha, beta, mu, delta = map(mp.mpf, dataclasses.astuple(noise))
        gamma, r = mp.sqrt(alpha**2 - beta**2), mp.mpf(float(x)) - mu

        def log_integrand(h):
            g = mp.exp(h)
            z = side * (r - beta * g) / mp.sqrt(g)
            return mp.log(mp.ncdf(z)) - h / 2 - (delta - gamma * g) ** 2 / (2 * g)

        # Panels around each place where the integrand turns: the prior, the posterior, the step.
        q = mp.hypot(delta, r)
        turns = [(mp.log(delta / gamma), delta * gamma), (mp.log(q / alpha), alpha * q)]
        turns += [(mp.log(r / beta), r * beta)] if r * beta > 0 else []
        offsets = [sign * step for sign in (-1, 1) for step in (0, 1, 2.5, 5, 9, 16, 40)]
        edges = {h + step / mp.sqrt(1 + sharp) for h, sharp in turns for step in offsets}
        edges = sorted(edges | set(map(mp.mpf, range(-10, 50, 3))))
        heights = [log_integrand(h) for h in edges]
        top = max(heights)
        live = [i for i, height in enumerate(heights) if height > top - 45]
        edges = edges[max(live[0] - 1, 0) : live[-1] + 2]
        area = mp.quad(
            lambda h: mp.exp(log_integrand(h) - top), edges, method="gauss-legendre", maxdegree=4
        )
        return float(delta / mp.sqrt(2 * mp.pi) * mp.exp(top) * area)


@pytest.mark.parametrize(("alpha", "ratio"), CORNERS)
def test_tails_and_quantiles_in_every_corner(alpha, ratio):
    noise = nt.NIG(alpha, ratio * alpha, 0, 1)
    for p in (0.2, 1e-40):
        for side, invert, tail in ((1, noise.ppf, noise.cdf), (-1, noise.isf, noise.sf)):
            x = invert(p)
            exact = mixture_tail(noise, x, side)
            assert_allclose([tail(x), p], exact, rtol=1e-8)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.floats(-8, 9), st.floats(-0.999999, 0.999999))
def test_monotone_from_end_to_end(log_alpha, ratio):
    noise = nt.NIG(10**log_alpha, ratio * 10**log_alpha, 0, 1)
    p = np.geomspace(1e-300, 0.49, 300)
    x = np.concatenate([noise.ppf(p), noise.isf(p[::-1])])
    assert np.all(np.diff(x) > 0)
    x = np.concatenate([[-np.inf, -1e300], x, [1e300, np.inf]])
    cdf, sf = noise.cdf(x), noise.sf(x)
    assert np.all(np.diff(cdf) >= 0) and np.all(np.diff(sf) <= 0)
    assert (cdf[0], cdf[-1], sf[0], sf[-1]) == (0, 1, 1, 0)
    assert_allclose(cdf + sf, 1, atol=1e-12)
    assert_allclose([cdf[2:302], sf[302:-2]], [p, p[::-1]], rtol=1e-7)


def test_shapes_and_special_values():
    noise = nt.NIG(2, 1, 0, 1)
    for method in (noise.pdf, noise.logpdf, noise.cdf, noise.sf, noise.ppf, noise.isf):
        assert isinstance(method(0.3), float)
        assert method(np.full((2, 3), 0.3)).shape == (2, 3)
        assert method([]).shape == (0,)
        assert np.isnan(method(np.nan))
    assert noise.ppf([0, 1]).tolist() == noise.isf([1, 0]).tolist() == [-np.inf, np.inf]
    assert noise.pdf([-np.inf, 1e308, np.inf]).tolist() == [0, 0, 0]
    with pytest.raises(ValueError, match="between 0 and 1, not 95"):
        noise.ppf(95)


def test_moments_and_conversion_agree_with_scipy():
    noise = nt.NIG(2, -1.2, 0.4, 3)
    frozen = stats.norminvgauss(6, -3.6, 0.4, 3)
    ours = noise.mean(), noise.var(), noise.skew(), noise.kurtosis()
    assert_allclose(ours, frozen.stats("mvsk"))
    assert_allclose([noise.std(), noise.to_scipy().pdf(1)], [frozen.std(), frozen.pdf(1)])
    below = integrate.quad(lambda x: x * frozen.pdf(x), -np.inf, frozen.ppf(0.02))[0]
    assert noise.tail_mean(0.02) == pytest.approx(below / 0.02)


@pytest.mark.parametrize(("gamma", "delta"), [(2, 2), (0.02, 9), (1e-9, 1), (500, 300)])
def test_inverse_gaussian_agrees_with_scipy(gamma, delta):
    ours, theirs = (
        nt.InverseGaussian(gamma, delta),
        stats.invgauss(1 / gamma / delta, scale=delta**2),
    )
    draws = ours.rvs(20_000, rng=1)
    assert stats.kstest(draws, theirs.cdf).pvalue > 0.001
    assert_allclose(ours.pdf(draws[:9]), theirs.pdf(draws[:9]))
    assert_allclose([ours.mean(), ours.var()], theirs.stats("mv"))


@pytest.mark.parametrize("params", [(2, 1, 1, 2), (0.1, -0.09, 0, 1), (50, 10, -1, 3)])
def test_draws_follow_the_distribution(params):
    noise = nt.NIG(*params)
    draws = noise.rvs(100_000, rng=2)
    edges = np.quantile(draws, np.linspace(0.02, 0.98, 25))
    expected = np.diff([0, *noise.to_scipy().cdf(edges), 1]) * len(draws)
    counts = np.bincount(np.searchsorted(edges, draws))
    assert stats.chisquare(counts, expected).pvalue > 0.001


def test_posterior_is_scipys_generalised_inverse_gaussian():
    q, g = np.hypot(2, 4 - 1), np.array([0.2, 1.0, 7.0])
    want = stats.geninvgauss(-1, 3 * q, scale=q / 3).pdf(g)
    assert_allclose(posterior_pdf(nt.NIG(3, 1, 1, 2), 4, g), want)


@pytest.mark.parametrize(
    ("params", "cause"),
    [
        ((1, 1, 0, 1), "greater than |beta|"),
        ((-1, 0, 0, 1), "alpha must be positive"),
        ((1, 0, np.nan, 1), "mu must be a finite"),
        ((1, 0, 0, 0), "delta must be positive"),
        (("2", 0, 0, 1), "alpha must be a finite"),
    ],
)
def test_bad_parameters_are_named(params, cause):
    with pytest.raises(ValueError) as error:
        nt.NIG(*params)
    assert cause in str(error.value)


def test_immutable():
    with pytest.raises(dataclasses.FrozenInstanceError):
        nt.NIG(1, 0, 0, 1).alpha = 2
