"""The explorers in JupyterLab, under a real mouse and keyboard."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import nigar_teach as nt
from tests.browser import explorers
from tests.browser.explorers import redrawn, says
from tests.widgets.driving import NAMES, slowest

pytestmark = [pytest.mark.browser, pytest.mark.slow]  # test_first_lesson.py is the quick one

# Checks the explorer against SciPy and the core, and prints what the readout should say.
CHECK = """from tests.widgets import test_controls
getattr(test_controls, f"check_{name}")(e)
print(*(word for pair in e._readout.data()["numbers"] for word in pair))"""
CELLS = {name: f"name = {name!r}; e = nt.widgets.{name}(); e" for name in NAMES} | {
    "projector": "w = nt.widgets; w.projector(); e = w.em_stepper(); w.projector(False); e",
    "check": CHECK,
    "shape": "print(e.model.noise.alpha, e.model.noise.delta)",
    "gain": "print(e.numbers['still to gain'])",
}
HTML = "nodes => nodes.map(node => node.innerHTML)"
ROOM = 640  # the height that JupyterLab leaves a notebook in a 1366×768 window


@pytest.fixture(scope="module")
def notebook(lab, browser):
    name = lab.write("explorers.ipynb", ["import nigar_teach as nt", *CELLS.values()])
    notebook = lab.open(browser, name)
    notebook.run(0)
    explorers.watch(notebook.page)
    yield notebook
    notebook.close()


@pytest.fixture
def run(notebook):
    def run(name):
        return notebook.run(1 + list(CELLS).index(name))

    yield run
    assert notebook.errors() == []


def assert_right(run, widget):
    """The kernel's state is right, and it is what the browser ends up showing."""
    for _ in range(20):  # until the last request has been answered
        widget.locator(".nigar-figure:not(.nigar-working)").wait_for()
        expected = run("check").locator(".jp-OutputArea-output").inner_text().split()
        shown = widget.locator(".nigar-numbers").text_content().split()
        if shown == expected:
            break
    assert shown == expected


def press(widget, label):
    widget.get_by_role("button", name=label).click()


def drag(widget, label):
    """Drag a slider's handle to most of the way along."""
    handle = explorers.handle(widget, label)
    track = handle.locator("xpath=ancestor::div[contains(@class, 'noUi-base')]").bounding_box()
    handle.hover()
    mouse = widget.page.mouse
    mouse.down()
    mouse.move(track["x"] + 0.72 * track["width"], track["y"], steps=3)
    mouse.up()


@pytest.mark.parametrize("name", NAMES)
def test_dragging_a_slider_and_then_a_handle_gives_the_cores_numbers(run, name):
    widget = explorers.shown(run(name))
    assert widget.bounding_box()["height"] < ROOM
    assert widget.evaluate("w => w.scrollWidth <= w.clientWidth + 1")
    with redrawn(widget):
        drag(widget, slowest(name))
    assert_right(run, widget)
    grip = widget.locator(".nigar-grip:visible").last
    if grip.count():
        sliders = widget.locator(".widget-slider")
        before = sliders.evaluate_all(HTML)
        explorers.shown(widget.locator(".."))
        with redrawn(widget):
            explorers.pull(grip, -40, 25)
        assert_right(run, widget)
        assert sliders.evaluate_all(HTML) != before
    assert "could not be updated" not in widget.inner_text()


def test_a_handle_ends_under_the_pointer_and_takes_the_arrow_keys(run):
    widget = explorers.shown(run("posterior"))
    grip = explorers.grip(widget, "the residual")
    across = explorers.place(widget, 0, -3, 0)[0] - explorers.centre(grip)[0]
    explorers.pull(grip, across, 0, steps=25)
    says(widget, re.compile(r"^ε −(3 |3\.0|2\.9)"))
    grip.press("Shift+ArrowRight")  # a tenth of the axis, which runs from −8.8 to 8.8
    says(widget, re.compile(r"^ε −1\.[23]"))


def test_dragging_ems_start_gives_a_run_from_there(run):
    widget = explorers.shown(run("em_stepper"))
    with redrawn(widget):
        widget.get_by_label("View", exact=True).select_option(label="The race")
    grip = explorers.grip(widget, "EM's start")
    grip.hover()
    explorers.pull(
        grip, *np.subtract(explorers.place(widget, 0, 0.3, -0.3), explorers.centre(grip))
    )
    widget.get_by_label("Start", exact=True).filter(has_text="Dragged").wait_for()
    assert_right(run, widget)
    assert widget.get_by_label("Start", exact=True).input_value() == "Dragged"
    shape = run("shape").locator(".jp-OutputArea-output").inner_text().split()
    assert np.log10(np.array(shape, float)) == approx([0.3, -0.3], abs=0.02)


def test_hovering_gives_the_value_of_a_curve(run):
    widget = explorers.shown(run("nig_shape"))
    law = stats.norminvgauss(1, 0.5)
    widget.page.mouse.move(*explorers.place(widget, 1, 7, np.log10(law.pdf(7))))
    name, *lines = widget.locator(".nigar-tip:visible").inner_text().splitlines()
    x, density = (float(line.split(": ")[1]) for line in lines)
    assert name == "NIG" and x == approx(7, abs=0.2) and density == approx(law.pdf(x), rel=0.02)


def test_a_clicker_steps_it_both_ways_on_a_slide(run):
    widget = explorers.shown(run("projector"))
    page, figure = widget.page, widget.locator(".nigar-figure")
    assert json.loads(figure.get_attribute("data-tour"))["stops"][:5] == [0, 1, 2, 3, 4]
    with redrawn(widget):
        page.evaluate("document.body.classList.add('nigar-slide')")
    try:
        for position, said in ((1, "The E-step gives"), (4, "iteration 2 "), (0, "iteration 0 ")):
            step = "(node, detail) => node.dispatchEvent(new CustomEvent('nigar-step', {detail}))"
            figure.evaluate(step, position)
            says(widget, said)
        assert min(size for _, size in explorers.texts(widget)) == approx(24, abs=0.1)
        assert widget.evaluate("w => [w.offsetHeight, w.scrollHeight]") == [640, 640]
    finally:
        page.evaluate("document.body.classList.remove('nigar-slide')")


def test_the_figure_follows_the_theme(notebook, run):
    widget, page = explorers.shown(run("lower_bound")), notebook.page
    for theme, paper in (("Dark", 17), ("Light", 255)):
        with redrawn(widget):
            change = "theme => jupyterapp.commands.execute('apputils:change-theme', {theme})"
            page.evaluate(change, f"JupyterLab {theme}")
        page.locator("#jupyterlab-splash").wait_for(state="detached")
        picture = explorers.pixels(widget.locator("canvas")).mean(axis=2)
        assert np.median(picture) == paper
        assert abs(picture[:20] - paper).max() > 170  # the titles stand out


def test_a_narrow_touch_screen_stacks_the_panels_and_takes_a_finger(lab, browser):
    name = lab.write("touch.ipynb", ["import nigar_teach as nt; nt.widgets.posterior()"])
    window = {"viewport": {"width": 600, "height": 1100}, "has_touch": True}
    notebook = lab.open(browser, name, scale=2, reduced_motion="reduce", **window)
    notebook.command("application:toggle-left-area")
    explorers.watch(notebook.page)
    widget = explorers.shown(notebook.run(0))
    canvas = widget.locator("canvas")
    assert canvas.evaluate("c => c.width / c.offsetWidth") == approx(2, abs=0.01)
    assert widget.evaluate("w => w.scrollWidth <= w.clientWidth + 1")
    assert min(size for _, size in explorers.texts(widget)) >= 10.99
    assert explorers.place(widget, 2, 0, 2)[1] > explorers.place(widget, 0, 0, 0)[1]
    (x, y), (end, _) = (
        explorers.centre(explorers.grip(widget, "its weight")),
        explorers.place(widget, 2, -6, 0),
    )
    finger = notebook.page.context.new_cdp_session(notebook.page)
    for kind, at in (("Start", [x]), ("Move", [(x + end) / 2]), ("Move", [end]), ("End", [])):
        points = [{"x": across, "y": y} for across in at]
        finger.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    says(widget, re.compile(r"^ε −(6 |6\.0|5\.9)"))
    notebook.close()


def test_the_projector_size_is_larger_and_fits_the_window(notebook, run):
    notebook.command("application:toggle-left-area")
    widget = explorers.shown(run("projector"))
    box = widget.bounding_box()
    size = widget.get_by_text("Estimator").evaluate("label => getComputedStyle(label).fontSize")
    notebook.command("application:toggle-left-area")
    assert box["width"] > 1100 and box["height"] < ROOM and size == "19px"


def test_a_screen_reader_is_told_what_the_figure_shows(run):
    widget = explorers.shown(run("lower_bound"))
    assert "log-likelihood" in widget.get_by_role("img").aria_snapshot()


def test_the_keyboard_alone_is_enough(run):
    widget = explorers.shown(run("em_stepper"))
    keyboard = widget.page.keyboard
    widget.get_by_role("button", name="Step").focus()
    keyboard.press("Space")
    says(widget, "iteration 1 log-likelihood")
    for key in ("Tab", "Tab", "Tab", "ArrowRight"):
        keyboard.press(key)
    says(widget, "iteration 2 log-likelihood")


def test_play_runs_to_the_end(run):
    widget = explorers.shown(run("em_stepper"))
    press(widget, "Play")
    widget.get_by_role("button", name="Pause").wait_for()
    says(widget, "Now under 0.001 below")
    widget.get_by_role("button", name="Play").wait_for()


def test_a_study_stops_when_told(run):
    widget = explorers.shown(run("monte_carlo"))
    drag(widget, "Replications")
    with redrawn(widget):
        press(widget, "Run")
    press(widget, "Stop")
    widget.get_by_role("button", name="Run").wait_for()
    widget.page.wait_for_timeout(700)
    stopped = widget.get_by_role("status").inner_text()
    widget.page.wait_for_timeout(700)
    assert widget.get_by_role("status").inner_text() == stopped
    assert int(stopped.split()[1]) < 350


def test_the_revealed_maximum_survives_the_sliders_and_reaches_the_next_cell(run):
    widget = explorers.shown(run("m_step"))
    press(widget, "Reveal")
    says(widget, "By hand you were")
    widget.page.wait_for_timeout(500)  # for the browser to send back its rounded values
    assert run("gain").locator(".jp-OutputArea-output").inner_text().strip() == "0.0"


def test_an_uploaded_file_is_fitted(run):
    widget = explorers.shown(run("data_lab"))
    a, b = (nt.NIGAR(rho, nt.NIG(1, 0, 5, 1)).simulate(300, rng=1).round(3) for rho in (0.3, 0.8))
    table = pd.DataFrame({"<b>$a$</b>": a, "Close": b}, pd.bdate_range("2020-01-01", periods=300))
    content = table.rename_axis("Date").to_csv().encode()
    with widget.page.expect_file_chooser() as chooser:
        press(widget, "Upload a file")
    with redrawn(widget):
        chooser.value.set_files({"name": "mine.csv", "mimeType": "text/csv", "buffer": content})
    says(widget, f"n 300 ρ {np.round(nt.fit(b).model.rho, 4)}")
    widget.get_by_label("Column", exact=True).select_option(label="<b>$a$</b>")
    says(widget, f"n 300 ρ {np.round(nt.fit(a).model.rho, 4)}")
    widget.page.wait_for_timeout(500)  # for MathJax, were it to touch the name
    assert "Fitted <b>$a$</b>," in widget.get_by_role("status").inner_text()


def test_the_window_follows_the_length_of_the_series(run):
    widget = explorers.shown(run("data_lab"))
    for label, series in (("S&P 500", nt.datasets.sp500()), ("VIX", nt.datasets.vix())):
        widget.get_by_label("Series", exact=True).select_option(label=label)
        says(widget, f"Fitted {series.name}")
        widget.page.wait_for_timeout(500)  # for the slider to send back anything it would
        assert widget.get_by_role("status").inner_text().split()[1] == f"{len(series):,}"
