"""Tours, and their recordings."""

import json

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import nigar_teach as nt
from nigar_teach.widgets.live.explorer import Explorer
from nigar_teach.widgets.live.readout import Readout, written
from nigar_teach.widgets.recording import record
from tests.widgets.driving import Browser, assert_healthy, quick
from tests.widgets.test_awkward_input import KINDS, TAKE_DATA, series


def numbers(recording, position):
    return dict(recording["positions"][position]["frames"][-1][1])


@pytest.mark.parametrize("name", quick("lower_bound", "nig_shape", "forecast"))
def test_a_recording_is_small_and_a_live_tour_shows_the_same_in_both_directions(name):
    explorer = getattr(nt.widgets, name)()
    before, model = explorer.numbers, explorer.model
    recording = record(explorer)
    assert len(json.dumps(recording, allow_nan=False)) < 400_000 and recording["format"] == 1
    assert (explorer.numbers, explorer.model) == (before, model)
    stops = recording["stops"]
    assert 3 <= len(stops) <= 6
    assert numbers(recording, stops[0]) == {key: written(value) for key, value in before.items()}
    assert len({str(position["frames"][-1]) for position in recording["positions"]}) == len(
        recording["positions"]
    )

    browser = Browser(explorer)
    assert browser.tour == {"length": len(recording["positions"]), "stops": stops}
    for position in [*stops, *reversed(stops)]:
        browser.ask("step", position=position)
        browser.settle()
        assert dict(browser.scene["numbers"]) == numbers(recording, position)


def test_a_recorded_curve_is_the_density_to_a_fraction_of_a_pixel():
    recording = record(nt.widgets.nig_shape(nt.NIG(2, -1, 3, 1.5)))
    parts, last = recording["parts"], recording["positions"][-1]
    panel, *pieces = parts[last["frames"][-1][2]]
    look, *steps = (parts[piece] for piece in pieces[-3:])
    limits = [parts[panel][axis]["limits"] for axis in "xy"]
    x, y = (
        np.interp(np.cumsum(step), [0, recording["grain"]], ends)
        for step, ends in zip(steps, limits, strict=True)
    )
    law = stats.norminvgauss(1.5 * float(last["name"]), -1.5, 3, 1.5)
    assert look["label"] == "NIG" and y == approx(law.pdf(x), abs=0.002 * limits[1][1])


def test_the_steppers_tour_is_e_then_m_from_where_it_stands():
    explorer = nt.widgets.em_stepper()
    explorer.controls["iteration"].value = 4
    start, y, browser = explorer.model, explorer.result.y, Browser(explorer)
    browser.ask("step", position=1)
    assert explorer.model == start and "w, scaled" in str(browser.scene)
    browser.ask("step", position=2)
    assert explorer.model == nt.m_step(y, *nt.e_step(start, y))
    assert "w, scaled" not in str(browser.scene)


def test_the_bound_is_recorded_with_its_movements_and_without_its_prompts():
    explorer = nt.widgets.lower_bound()
    explorer.controls["e_step"].click()
    recording = record(explorer)
    climb = recording["positions"][1]
    assert climb["name"] == "M-step" and len(climb["frames"]) > 5
    assert "Press" in explorer._readout.words and "Press" not in json.dumps(recording)


def test_the_projector_size_is_recorded():
    explorer = nt.widgets.m_step()
    nt.widgets.projector(True)
    recording = record(explorer)
    assert recording["parts"][recording["positions"][0]["frames"][0][0]]["zoom"] == 1.4


def test_an_explorer_without_a_tour_has_no_recording():
    class Plain(Explorer):
        _question = _description = "?"

        def _changed(self, name):
            pass

        def _draw(self, canvas):
            canvas.panels(1)
            return Readout({}, "")

    assert record(Plain()) is None and Browser(Plain()).tour is None
    with pytest.raises(ValueError, match="needs an explorer"):
        record(nt.widgets.lower_bound)


@pytest.mark.slow
@pytest.mark.parametrize("name", TAKE_DATA)
@pytest.mark.parametrize("kind", KINDS)
def test_awkward_series_can_be_recorded(name, kind):
    explorer = getattr(nt.widgets, name)(series(kind))
    assert len(json.dumps(record(explorer), allow_nan=False, separators=(",", ":"))) < 400_000
    assert_healthy(explorer)
