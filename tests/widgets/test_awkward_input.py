"""Data in odd units, fits on the boundary, and arguments that are plainly wrong."""

import itertools

import numpy as np
import pandas as pd
import pytest

import nigar_teach as nt
from tests.widgets.driving import assert_healthy, notes, quick, taking, to_both_ends, words

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
TAKE_DATA, TAKE_NOISE = taking("y"), taking("noise")
KINDS = ["gaussian", "skew", "spike", "tiny", "far", "prices"]


def series(kind):
    rng = np.random.default_rng(0)
    usual = nt.NIGAR(0.5, nt.NIG(1, 0.3, 0, 1)).simulate(200, rng)
    return {
        "gaussian": rng.uniform(size=120),
        "skew": rng.exponential(size=120),
        "spike": np.cumsum(rng.standard_normal(200) * (rng.random(200) < 0.3)),
        "tiny": 1e-9 * usual,
        "far": 1e8 + usual,
        "prices": nt.datasets.google_2004(),
    }[kind]


@pytest.mark.parametrize("name", TAKE_DATA)
@pytest.mark.parametrize("kind", quick("gaussian", "spike", "far", among=KINDS))
def test_awkward_series_open(name, kind):
    explorer = getattr(nt.widgets, name)(series(kind))
    assert_healthy(explorer)
    if kind in ("gaussian", "skew", "spike") and name not in ("m_step", "two_gaussians"):
        assert "No interior maximum" in notes(explorer)


def test_the_risk_from_a_spike_comes_with_its_warning():
    explorer = nt.widgets.forecast(series("spike"))
    for key, value in (("level", 0.95), ("horizon", 30), ("train", 60)):
        explorer.controls[key].value = value
        assert "Do not rely on this forecast" in words(explorer)
        assert "nigar-warning" in words(explorer)
    with pytest.warns(nt.ConvergenceWarning, match="Do not rely"):
        explorer.result.forecast()


@pytest.mark.slow
@pytest.mark.parametrize("name", TAKE_DATA)
@pytest.mark.parametrize("kind", KINDS)
def test_awkward_series_survive_every_control(name, kind):
    explorer = getattr(nt.widgets, name)(series(kind))
    if name == "em_stepper":
        explorer.controls["view"].value = "The race"
    for move in to_both_ends(explorer):
        assert_healthy(explorer, move)


@pytest.mark.slow
@pytest.mark.parametrize("name", [*TAKE_NOISE, "simulation"])
def test_every_corner_of_the_noise_sliders(name):
    explorer = getattr(nt.widgets, name)()
    for corner in itertools.product([-3, 0, 3], [0.1, 10], [-5, 5], [0.1, 10]):
        for key, value in zip(("beta", "alpha", "mu", "delta"), corner, strict=True):
            explorer.controls[key].value = value
        assert_healthy(explorer, corner)


@pytest.mark.parametrize("name", TAKE_NOISE)
@pytest.mark.parametrize(
    "noise",
    [nt.NIG(0.0226, -0.0015, -1.135, 9.19), nt.NIG(60, -4, 1e-3, 0.008), nt.NIG(900, 899, -40, 2)],
)
def test_the_sliders_open_at_any_noise_exactly(name, noise):
    explorer = getattr(nt.widgets, name)(noise)
    assert_healthy(explorer)
    explorer.controls["mu"].value = explorer.controls["mu"].max
    assert (explorer.model.alpha, explorer.model.beta) == (noise.alpha, noise.beta)
    assert explorer.model.delta == noise.delta


@pytest.mark.parametrize("name", TAKE_DATA)
@pytest.mark.parametrize(
    ("y", "cause"),
    [([1.0, 2.0], "too short"), ([1.0, np.nan] * 40, "missing value"), ("a.csv", "read_series")],
)
def test_a_bad_series_is_refused_in_the_cell(name, y, cause):
    with pytest.raises(ValueError, match=cause):
        getattr(nt.widgets, name)(y)


def test_other_bad_arguments_name_their_cause():
    model = nt.NIGAR(2, nt.NIG(1, 0, 0, 1))
    with pytest.raises(ValueError, match=r"pass its \.noise"):
        nt.widgets.nig_shape(model)
    with pytest.raises(ValueError, match="must be a model"):
        nt.widgets.simulation(model.noise)
    for name in ("simulation", "monte_carlo"):
        with pytest.raises(ValueError, match="explodes"):
            getattr(nt.widgets, name)(model)
    with pytest.raises(ValueError, match="without calling it"):
        nt.widgets.em_stepper(e_step=(1, 2))
    with pytest.raises(ValueError, match="start must be a model"):
        nt.widgets.em_stepper(start=0.5)


def test_forecast_keeps_its_fit_when_the_new_part_is_constant():
    y = np.r_[np.zeros(42), np.random.default_rng(0).standard_t(4, 158)]
    explorer = nt.widgets.forecast(pd.Series(y))
    explorer.controls["train"].value = 20
    assert len(explorer.result.y) == 60
    assert "still the fit to the first 30%" in words(explorer)


@pytest.mark.parametrize("name", [name for name in TAKE_DATA if name != "two_gaussians"])
def test_a_series_is_taken_in_the_order_of_its_dates(name):
    y, make = nt.datasets.google_2004()[:200], getattr(nt.widgets, name)
    with pytest.warns(UserWarning, match="newest first") as heard:
        explorer = make(y[::-1])
        result = getattr(explorer, "result", None)
    assert len(heard) == 1 and explorer.numbers == make(y).numbers
    assert result is None or result.resid.index.equals(y.index[1 : len(result.y)])
    with pytest.raises(ValueError, match="repeated"):
        make(pd.concat([y, y[-1:]]))


def test_a_mixture_has_no_use_for_dates():
    y = nt.datasets.google_2004()[:200].diff().dropna()
    twice = pd.concat([y, y])
    assert nt.widgets.two_gaussians(twice).numbers == nt.widgets.two_gaussians(twice.values).numbers
