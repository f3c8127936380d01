"""Every control of every explorer, at both ends: the numbers shown against other sources."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import nigar_teach as nt
from nigar_teach.core.em import expected_loglik
from nigar_teach.core.posterior import lower_bound
from tests.widgets.driving import NAMES, assert_healthy, assert_legible, curve, to_both_ends

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
GREEK = dict(zip("ραβμδ", ["rho", "alpha", "beta", "mu", "delta"], strict=True))


def sliders(e):
    return nt.NIG(*(e.controls[name].value for name in ("alpha", "beta", "mu", "delta")))


def loglik(model, y):
    return model.noise.to_scipy().logpdf(y[1:] - model.rho * y[:-1]).sum()


def check_nig_shape(e):
    assert e.model == sliders(e)
    law = e.model.to_scipy()
    mean, variance, skew, kurtosis = law.stats("mvsk")
    sd = variance**0.5
    far = e.model.cdf(mean - 4 * sd) + e.model.sf(mean + 4 * sd)
    assert list(e.numbers.values()) == approx([mean, sd, skew, kurtosis, far])
    x, density = curve(e, "NIG")
    assert density == approx(law.pdf(x))
    x, density = curve(e, "Gaussian")
    assert density == approx(stats.norm.pdf(x, mean, sd))


def check_mixture(e):
    noise, g = e.model, e.draws
    assert noise == sliders(e)
    assert e.numbers["draws"] == len(g) == e.controls["draws"].value
    assert e.numbers["E[G]"] == approx(noise.delta / noise.gamma)
    assert (e.numbers["newest G"], e.numbers["mean of the draws"]) == approx((g[-1], g.mean()))
    x, density = curve(e, "NIG")
    pile = stats.norm.pdf(x[:, None], noise.mu + noise.beta * g, np.sqrt(g)).mean(axis=1)
    assert e.numbers["largest gap / peak"] == approx(abs(pile - density).max() / density.max())


def check_simulation(e):
    rho, n = e.controls["rho"].value, e.controls["n"].value
    assert e.model == nt.NIGAR(rho, sliders(e)) and len(e.y) == n
    mean, variance = e.model.noise.to_scipy().stats("mv")
    powers = rho ** np.arange(n)
    assert e.numbers["E[last y]"] == approx(mean * powers.sum())
    assert e.numbers["sd of last y"] == approx(np.sqrt(variance * powers @ powers))
    assert e.numbers["lag-1 ACF"] == approx(nt.diagnostics.acf(e.y, 1)[1])


def check_posterior(e):
    noise, eps = sliders(e), e.controls["residual"].value
    g = np.geomspace(1e-6, 1e5, 4001)
    prior = stats.invgauss(1 / (noise.delta * noise.gamma), scale=noise.delta**2)
    joint = prior.pdf(g) * stats.norm.pdf(eps, noise.mu + noise.beta * g, np.sqrt(g))
    mass, s, w = (integrate.simpson(joint * g**power, x=g) for power in (0, 1, -1))
    assert list(e.numbers.values()) == approx([eps, prior.mean(), s / mass, w / mass], rel=1e-5)


def check_m_step(e):
    rho, mu, beta, gamma, delta = (c.value for c in list(e.controls.values())[:5])
    model = nt.NIGAR(rho, nt.NIG.from_gamma(gamma, beta, mu, delta))
    assert e.model.params.to_list() == approx(model.params.to_list())
    q, top = (expected_loglik(m, e.y, e.s, e.w) for m in (model, nt.m_step(e.y, e.s, e.w)))
    assert (e.numbers["Q"], e.numbers["still to gain"]) == approx((q, top - q), abs=1e-7)
    assert e.numbers["log-likelihood gained"] >= e.numbers["gained so far"] - 1e-9


def check_lower_bound(e):
    y, anchor = e.result.y, e._cut.at(e._bound.anchor)
    llf, bound = loglik(e.model, y), lower_bound(e.model, anchor, y)
    assert (e.numbers["log-likelihood"], e.numbers["bound"]) == approx((llf, bound))
    assert e.numbers["KL gap"] == approx(llf - bound, abs=1e-8)
    assert np.all(curve(e, "lower bound")[1] <= curve(e, "log-likelihood")[1] + 1e-8)


def check_em_stepper(e):
    result, k = e.result, e.controls["iteration"].value
    assert e.controls["iteration"].max == result.n_iter
    assert result.estimator == e.controls["estimator"].value
    assert e.model.params.to_list() == approx(result.history.iloc[k, :5].to_list())
    assert e.numbers["log-likelihood"] == approx(loglik(e.model, result.y))
    if e.controls["view"].value == "The fit":
        assert [e.numbers[letter] for letter in GREEK] == e.model.params.to_list()
    else:
        start = nt.NIGAR(result.history["rho"][0], nt.NIG(*result.history.iloc[0, 1:5]))
        newton = nt.fit(result.y, result.estimator, start=start)
        near = newton.history[newton.history["llf"] > newton.llf - 1e-3]
        assert e.numbers["Newton"] == near["passes"].iloc[0]


def check_monte_carlo(e):
    table, n, estimator = e.result, e.controls["n"].value, e.controls["estimator"].value
    core = nt.monte_carlo(e.model, n, min(len(table), 3), 0, progress=False, estimator=estimator)
    assert table["llf"][:3].to_list() == core["llf"].to_list()
    assert len(table) <= e.controls["replications"].value
    inside = table[table["boundary"].isna()]
    assert (e.numbers["fits"], e.numbers["boundary"]) == (len(table), len(table) - len(inside))
    for letter, name in GREEK.items():
        assert e.numbers[f"median {letter}"] == approx(inside[name].median(), nan_ok=True)


def check_forecast(e):
    level, horizon, percent = (control.value for control in e.controls.values())
    y = np.log(nt.datasets.sp500().to_numpy())
    train = len(y) * percent // 100
    result = nt.fit(y[:train])
    assert e.model == result.model
    for name, fitted in (("NIG", result), ("Gaussian", result.gaussian)):
        risk = fitted.forecast(horizon).value_at_risk(level)[horizon]
        assert e.numbers[f"{name} {horizon}-step VaR"] == approx(risk)
    eps = y[train:] - result.model.rho * y[train - 1 : -1]
    assert e.numbers["NIG breaches"] == np.sum(eps < result.model.noise.to_scipy().ppf(1 - level))
    assert e.numbers["expected"] == approx(len(eps) * (1 - level))
    assert e.numbers["Gaussian breaches"] == e.backtest.table["breaches"]["Gaussian"]


def check_data_lab(e):
    if e.result is None:  # only the series that needs a download may be missing
        assert e.controls["series"].value == "Google 2014–2021"
        return
    first, last = e.controls["window"].value
    assert last + 1 - first >= 30
    assert e.numbers["n"] == last + 1 - first - (e.controls["transform"].value == "returns")
    result = nt.fit(e.y, warn=False)
    assert [e.numbers[letter] for letter in GREEK] == result.params.to_list()
    assert e.numbers["NIG's AIC lead"] == approx(result.gaussian.aic - result.aic)


def check_two_gaussians(e):
    p, mu0, sd0, mu1, sd1 = (e.controls[key].value for key in ("p", "mu0", "sd0", "mu1", "sd1"))
    assert e.model == (p, mu0, sd0, mu1, sd1)
    calm, nervous = stats.norm.logpdf(e.y, [[mu0], [mu1]], [[sd0], [sd1]]) + np.log([[1 - p], [p]])
    both = np.logaddexp(calm, nervous)
    assert list(e.numbers.values()) == approx([both.sum(), p, np.exp(nervous - both).mean()])
    x, density = curve(e, "nervous")
    assert density == approx(p * stats.norm.pdf(x, mu1, sd1))


@pytest.mark.parametrize("name", NAMES)
def test_every_control_at_both_ends(name):
    nt.widgets.projector(True)  # the tighter fit for the labels
    explorer, check = getattr(nt.widgets, name)(), globals()[f"check_{name}"]
    if name == "monte_carlo":
        explorer.controls["replications"].value = 20
    check(explorer)
    moves = 0
    for move in to_both_ends(explorer):
        moves += 1
        check(explorer)
        assert_healthy(explorer, move)
        if explorer.model is not None:
            assert_legible(explorer, move)
    assert moves >= 6
