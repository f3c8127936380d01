"""The kernel's answers to the browser: drags, beats and slow work."""

import time

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import nigar_teach as nt
from tests.widgets.driving import NAMES, Browser, curve, panels, quick, words

WITH_HANDLES = [*(name for name in NAMES if name != "monte_carlo"), "race"]


def handles(browser):
    return [(panel, handle) for panel in browser.scene["panels"] for handle in panel["handles"]]


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", quick("m_step", "forecast", "data_lab", among=WITH_HANDLES))
def test_every_handle_follows_the_pointer_and_survives_the_corners(name):
    explorer = getattr(nt.widgets, name.replace("race", "em_stepper"))()
    if name == "race":
        explorer.controls["view"].value = "The race"
    browser = Browser(explorer)
    assert handles(browser)
    for panel, handle in handles(browser):
        limits = np.array([panel[axis]["limits"] for axis in "xy"])
        spans, free = limits[:, 1] - limits[:, 0], [axis in handle["along"] for axis in "xy"]
        handle = browser.handle(handle["name"])
        here = np.array([handle["x"], handle["y"]])
        inwards = np.sign(limits.mean(axis=1) - here) * (0.14 if name == "em_stepper" else 0.05)
        wanted = here + free * inwards * spans
        browser.drag(handle["name"], *wanted, held=True)
        moved = browser.handle(handle["name"])
        assert np.all((abs([moved["x"], moved["y"]] - wanted) < 0.01 * spans)[free])
    for panel, handle in handles(browser):
        for corner in zip(panel["x"]["limits"], panel["y"]["limits"][::-1], strict=True):
            browser.drag(handle["name"], *corner)
            browser.settle()
            assert "nan" not in str(browser.scene["numbers"]) and browser.scene["panels"]


def test_the_dot_in_the_triangle_keeps_the_mean_and_variance():
    explorer = nt.widgets.nig_shape()
    before = explorer.model.to_scipy().stats("mv")
    Browser(explorer).drag("the dot in the triangle", -0.2, 0.5)
    mean, variance, skew, kurtosis = explorer.model.to_scipy().stats("mvsk")
    assert (mean, variance) == approx(before)
    assert (skew, kurtosis) == approx((3 * -0.2 / 0.75**0.5, 3 * (0.25 + 4 * 0.04) / 0.75))


def test_a_bell_has_handles_on_its_top_and_one_sd_down_its_side():
    explorer = nt.widgets.two_gaussians()
    browser = Browser(explorer)
    browser.drag("the calm bell's top", 0.25, 0)
    browser.drag("the calm bell's side", -0.5, 0)
    assert explorer.model[1:3] == approx((0.25, 0.75))
    assert (explorer.controls["mu0"].value, explorer.controls["sd0"].value) == approx((0.25, 0.75))
    heights = [browser.handle(f"the calm bell's {part}")["y"] for part in ("top", "side")]
    assert heights == approx(0.5 * stats.norm.pdf([0.25, -0.5], 0.25, 0.75))


def test_axes_hold_still_under_a_drag():
    browser = Browser(nt.widgets.mixture())
    limits = browser.scene["panels"][0]["x"]["limits"]
    browser.drag("the mean of G", 5, 0, held=True)
    assert browser.scene["panels"][0]["x"]["limits"] == limits
    browser.drag("the mean of G", 5, 0)
    assert browser.scene["panels"][0]["x"]["limits"][1] > limits[1]


@pytest.mark.parametrize("calm", [False, True])
def test_m_climbs_as_a_movement_unless_motion_is_reduced(calm):
    explorer = nt.widgets.lower_bound()
    explorer.controls["reset"].click()
    browser = Browser(explorer, calm)
    explorer.controls["m_step"].click()
    bounds = [float(dict(s["numbers"])["bound"].replace("−", "-")) for s in browser.settle()]
    assert bounds == sorted(bounds) and (not bounds if calm else len(set(bounds)) > 10)
    assert explorer.numbers["γ"] == approx(explorer.model.noise.gamma)


def test_the_stepper_shows_nothing_ahead():
    explorer = nt.widgets.em_stepper()
    explorer.controls["iteration"].value = 2
    for panel in panels(explorer)[1:]:
        blue = [mark["x"] for mark in panel.marks if mark["color"].startswith("#0072b2")]
        assert np.nanmax(np.concatenate(blue)) == approx(np.log10(3))
    explorer.controls["view"].value = "The race"
    assert all(curve(explorer, name)[0].max() <= np.log10(3) for name in ("SQUAREM", "Newton"))
    assert "Criterion" not in words(explorer) and words(explorer).count("<b>?</b>") == 3


def test_a_new_split_is_fitted_between_requests_and_the_last_one_wins(slow_fits):
    explorer = nt.widgets.forecast()
    browser, first = Browser(explorer), explorer.result
    for percent in (40, 45, 50):
        browser.ask("slide", name="train", state={"value": percent})
        assert browser.scene["progress"]
    browser.ask("beat")
    browser.ask("slide", name="train", state={"value": 60})
    browser.settle()
    y = np.log(nt.datasets.sp500())
    assert explorer.model == nt.fit(y[: len(y) * 60 // 100]).model
    assert browser.scene["progress"] is None
    explorer.controls["train"].value = 30  # code that moves it may read the result at once
    assert explorer.model == first.model


def test_a_students_slow_steps_are_run_a_few_at_a_time():
    calls, pause = [], []

    def e_step(model, y):
        calls.append(time.sleep(sum(pause)))
        return nt.e_step(model, y)

    explorer = nt.widgets.em_stepper(e_step=e_step)
    browser = Browser(explorer)
    calls.clear()
    pause.append(0.03)
    browser.ask("slide", name="start", state={"index": 2})
    while not calls:
        browser.ask("beat")
    assert len(calls) == 1 and "Running EM" in browser.scene["progress"][1]


def test_an_error_reaches_the_figure_and_the_request_is_still_answered(monkeypatch):
    browser = Browser(nt.widgets.nig_shape())
    monkeypatch.setattr(nt.NIG, "kurtosis", lambda self: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        browser.ask("slide", name="mu", state={"value": 1})
    assert "ZeroDivisionError" in browser.scene["message"] and browser.reply["id"] == "1"
