"""Python's side of the rule that a control, its figure and Python agree."""

import ast
import math
from pathlib import Path
from unittest.mock import Mock

import ipywidgets as ipw
import numpy as np
import pytest
from ipykernel.kernelbase import Kernel
from pytest import approx

import nigar_teach as nt
from tests.widgets.driving import Browser, words


def connected(control):
    """ipywidgets 7 sends nothing unless it has a kernel."""
    control.comm.kernel = Mock(Kernel, session=Mock(), iopub_socket=Mock())
    return control


@pytest.mark.parametrize(
    ("name", "key", "cases"),
    [
        ("nig_shape", "alpha", {"2": 2, " 2,5 ": 2.5, "1e9": 10, "-1": 0.1}),
        ("nig_shape", "mu", {"−0.123": -0.123, "1,000": 1, "two": 1, "nan": 1, "": 1}),
        ("mixture", "draws", {"1,000": 1000, "7.6": 8, "0": 1, "inf": 1}),
        ("forecast", "level", {"95": 0.95, "97,5 %": 0.975, "100": 0.999, "high": 0.999}),
    ],
)
def test_a_typed_number_is_taken_exactly_or_as_near_as_the_slider_goes(name, key, cases):
    explorer = getattr(nt.widgets, name)()
    browser, control = Browser(explorer), explorer.controls[key]
    for text, value in cases.items():
        shown = browser.ask("slide", name=key, text=text)["controls"][key]
        assert control.value == approx(value, rel=1e-14), text
        assert all(getattr(control, trait) == said for trait, said in shown.items())


def test_a_frame_carries_the_control_that_was_pushed():
    reply = Browser(nt.widgets.nig_shape()).ask("slide", name="alpha", state={"value": 0.2})
    assert reply["controls"]["beta"]["value"] == approx(0.19)


def test_alpha_and_beta_never_read_alike():
    alpha, beta, *_ = nt.widgets.nig_shape(nt.NIG(3, 2.99999, 0, 1)).controls.values()
    assert (
        len({float(format(c.value, c.readout_format.replace("~", ""))) for c in (alpha, beta)}) == 2
    )


def test_a_choice_that_is_no_longer_offered_changes_nothing():
    reply = Browser(nt.widgets.lower_bound()).ask("slide", name="slice", state={"index": 9})
    assert reply["controls"]["slice"] == {"index": 0}


def test_reading_the_numbers_skips_to_the_end_of_a_movement():
    explorer = nt.widgets.lower_bound()
    browser = Browser(explorer)
    explorer.controls["e_step"].click()
    assert browser.beat and explorer.numbers["KL gap"] == 0
    assert dict(browser.scene["numbers"])["KL gap"] == "0" and not browser.beat


def test_reading_a_result_finishes_the_fit_that_a_drag_began(slow_fits):
    explorer = nt.widgets.forecast()
    browser = Browser(explorer)
    browser.ask("slide", name="train", state={"value": 50})
    assert browser.scene["progress"]
    assert len(explorer.result.y) == len(nt.datasets.sp500()) // 2
    assert not browser.scene["progress"]


def test_a_count_typed_during_a_new_run_is_not_cut_to_the_old_one(slow_fits):
    explorer = nt.widgets.em_stepper()
    explorer.controls["start"].value = "Moments"
    browser, old = Browser(explorer), explorer.controls["iteration"].max
    browser.ask("slide", name="start", state={"index": 1})
    browser.ask("slide", name="iteration", text=str(old + 1))
    assert explorer.numbers["iteration"] == old + 1


def test_a_split_that_cannot_be_fitted_says_so_until_it_is_moved():
    y = np.r_[np.zeros(25), np.random.default_rng(0).standard_t(4, 75)]
    explorer = nt.widgets.forecast(y)
    explorer.controls["train"].value = 20
    explorer.controls["level"].value = 0.9
    assert "still the fit to the first 30%" in words(explorer)
    explorer.controls["train"].value = 80
    assert "still the fit" not in words(explorer)


def test_sliders_follow_em_beyond_their_ends():
    y = np.r_[np.random.default_rng(0).normal(size=400), 40, 41, 42]
    explorer = nt.widgets.two_gaussians(y)
    explorer.controls["step_100"].click()
    shown = [explorer.controls[key].value for key in ("p", "mu1", "sd1")]
    assert shown == approx([3 / 403, 41, math.sqrt(2 / 3)])


def test_fewer_replications_take_the_last_fits_away():
    explorer = nt.widgets.monte_carlo()
    explorer.controls["replications"].value = 30
    explorer.controls["run"].click()
    explorer.controls["replications"].value = 20
    assert explorer.numbers["fits"] == len(explorer.result) == 20


def test_an_echo_from_the_browser_is_not_taken_for_a_move():
    """ipywidgets 8 is given no step, so its echo has only a rounding error; 7's is a whole step."""
    explorer = nt.widgets.nig_shape()
    beta = connected(explorer.controls["beta"])

    def echo(value):
        return value + 1e-15 if beta.get_state("step")["step"] is None else round(value * 20) / 20

    beta.value = 0.313
    beta.set_state({"value": echo(0.313)})
    assert explorer.model.beta == 0.313
    beta.value = 0.613
    beta.set_state({"value": -0.5000000000000001})  # typed before the echo below set out
    beta.set_state({"value": echo(0.613)})
    assert explorer.model.beta == -0.5
    beta.set_state({"value": 0.6})
    assert explorer.model.beta == 0.6


@pytest.mark.parametrize("gone", [False, True])
def test_lock_property_saves_a_message_and_we_can_do_without_it(gone, monkeypatch):
    explorer, sent = nt.widgets.posterior(), []
    browser, slider = Browser(explorer), connected(explorer.controls["residual"])
    monkeypatch.setattr(slider, "send_state", lambda key: sent.append(key))
    if gone:
        monkeypatch.delattr(ipw.Widget, "_lock_property")
    browser.ask("slide", name="residual", state={"value": -7})
    assert browser.scene["numbers"][0] == ["ε", "−7"] and sent == ["value"] * gone


def test_no_other_private_name_of_ipywidgets_is_used():
    """Such as `_property_lock`. What the browser borrows is in tests/browser/test_borrowed.py."""
    used = set()
    for file in Path(nt.widgets.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            used.add(getattr(node, "attr", None) or getattr(node, "value", None))
    controls = ipw.FloatSlider(), ipw.Dropdown(), ipw.Button(), ipw.FileUpload()
    private = {name for control in controls for name in dir(control) if name.startswith("_")}
    protocols = {*dir(object), "_repr_mimebundle_", "_ipython_display_"}
    assert used & private - protocols == {"_lock_property"}
