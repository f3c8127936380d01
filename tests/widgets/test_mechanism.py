"""What all the explorers share: display, isolation, memory, errors, sizes and animation."""

import asyncio
import base64
import gc
import io
import sys
from unittest.mock import Mock

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib import _pylab_helpers
from matplotlib.figure import Figure
from PIL import Image

import nigar_teach as nt
from nigar_teach.widgets.live import explorer as mechanism
from nigar_teach.widgets.live.scales import linear_ticks
from nigar_teach.widgets.live.view import WIDGET_VIEW
from tests.widgets.driving import Browser, assert_legible, pixels, quick, view, words


@pytest.mark.parametrize("name", quick("data_lab", "em_stepper"))
def test_it_displays_a_view_and_then_a_small_picture_with_alt_text(name, monkeypatch):
    explorer, outputs = getattr(nt.widgets, name)(), []
    monkeypatch.setattr(mechanism, "display", lambda data, **more: outputs.append(data | more))
    explorer._ipython_display_()
    live, still = outputs
    assert live[WIDGET_VIEW]["model_id"] == view(explorer).box.model_id
    picture, stated = base64.b64decode(still["image/png"]), still["metadata"]["image/png"]
    assert len(picture) < 80_000
    assert Image.open(io.BytesIO(picture)).width == 2 * stated["width"]
    assert stated["alt"] in still["text/plain"] and "bring it to life" in still["text/html"]
    assert all(key.replace("'", "&#x27;") in words(explorer) for key in explorer.numbers)
    assert_legible(explorer)


def test_the_picture_follows_the_controls_until_the_browser_says_hello():
    explorer = nt.widgets.posterior()
    explorer._repr_mimebundle_()
    image = view(explorer).image
    first = image.value
    explorer.controls["residual"].value = 0
    second, browser = image.value, Browser(explorer)
    explorer.controls["residual"].value = 2
    assert first != second == image.value and browser.scene["numbers"][0] == ["ε", "2"]
    assert browser.link in view(explorer).box.children


def test_pictures_can_be_forced(monkeypatch):
    monkeypatch.setenv("NIGAR_TEACH_PICTURES", "1")
    explorer = nt.widgets.posterior()
    explorer._repr_mimebundle_()
    assert view(explorer).link is None and view(explorer).image.value[:4] == b"\x89PNG"


def test_colab_is_shown_the_browsers_figure_beside_the_picture(monkeypatch):
    output = Mock()
    output._widgets._installed_url = "manager.js"
    monkeypatch.setitem(sys.modules, "google.colab.output", output)
    explorer = nt.widgets.posterior()
    _, metadata = explorer._repr_mimebundle_()
    assert metadata[WIDGET_VIEW]["colab"] == {"custom_widget_manager": {"url": "manager.js"}}
    assert {view(explorer).link, view(explorer).words} < set(view(explorer).box.children)


def test_two_copies_share_nothing():
    first, second = nt.widgets.simulation(), nt.widgets.simulation()
    before, path = pixels(second), second.y
    first.controls["new"].click()
    first.controls["alpha"].value = 3
    second.controls["n"].value = 190
    second.controls["n"].value = 200
    assert np.array_equal(second.y, path) and np.array_equal(pixels(second), before)
    assert not np.array_equal(pixels(first), before)


@pytest.mark.slow
def test_running_a_cell_again_and_again_keeps_no_figures_and_every_copy_alive():
    def figures():
        gc.collect()
        return sum(type(thing) is Figure for thing in gc.get_objects())

    oldest, *_ = (nt.widgets.posterior() for _ in range(3))
    count, managers = figures(), _pylab_helpers.Gcf.get_num_fig_managers()
    for _ in range(4):
        nt.widgets.posterior()
    assert (figures(), _pylab_helpers.Gcf.get_num_fig_managers()) == (count, managers)
    before = pixels(oldest)
    oldest.controls["residual"].value = 0
    assert not np.array_equal(pixels(oldest), before)


def test_a_callback_writes_none_of_matplotlibs_settings(monkeypatch):
    explorer, written = nt.widgets.simulation(), []
    explorer._repr_mimebundle_()
    before = view(explorer).image.value
    for method in ("__setitem__", "_set"):
        monkeypatch.setattr(mpl.RcParams, method, lambda _, key, value: written.append(key))
    explorer.controls["n"].value = 50
    assert view(explorer).image.value != before and written == []


def test_the_notebooks_own_style_is_neither_used_nor_changed():
    plain = pixels(nt.widgets.nig_shape())
    with mpl.rc_context({"axes.facecolor": "black", "font.size": 30, "axes.grid": True}):
        assert np.array_equal(pixels(nt.widgets.nig_shape()), plain)
        assert mpl.rcParams["font.size"] == 30


def test_an_error_in_a_callback_is_shown_and_raised_and_not_lasting(monkeypatch):
    explorer = nt.widgets.nig_shape()
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(nt.NIG, "kurtosis", lambda self: 1 / 0)
        explorer.controls["mu"].value = 1
    assert "ZeroDivisionError" in words(explorer)
    explorer.controls["mu"].value = 2
    assert "ZeroDivisionError" not in words(explorer)


def test_the_projector_switch_overrides_the_environment(monkeypatch):
    desk = pixels(nt.widgets.posterior()).shape
    monkeypatch.setenv("NIGAR_TEACH_PROJECTOR", "1")
    assert pixels(nt.widgets.posterior()).shape[1] > 1.2 * desk[1]
    nt.widgets.projector(False)
    assert pixels(nt.widgets.posterior()).shape == desk


def test_a_run_can_be_stopped_and_resumed():
    async def session():
        explorer = nt.widgets.monte_carlo()
        run = explorer.controls["run"]
        explorer.controls["replications"].value = 40
        run.click()
        while len(explorer.result) == 20:
            await asyncio.sleep(0)
        assert run.description == "Stop"
        run.click()
        stopped = len(explorer.result)
        await asyncio.sleep(0.3)
        assert 20 < len(explorer.result) == stopped < 40 and run.description == "Run"
        run.click()
        while run.description == "Stop":
            await asyncio.sleep(0.01)
        return explorer

    explorer = asyncio.run(asyncio.wait_for(session(), 60))
    core = nt.monte_carlo(explorer.model, 250, 40, rng=0, progress=False)
    assert explorer.result.equals(core)


@pytest.mark.parametrize("limits", [(0, 1), (-3e-9, 8e-9), (1e8, 1e8 + 5), (-6710, -6660)])
def test_tick_labels_read_back_as_their_values(limits):
    ticks = linear_ticks(limits, 5)
    read = [float(label.replace("−", "-").replace(",", "")) for label in ticks.values()]
    assert len(ticks) >= 2
    assert read == pytest.approx(list(ticks), abs=1e-6 * (limits[1] - limits[0]))
