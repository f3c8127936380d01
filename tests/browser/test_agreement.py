"""A control, its figure and Python agree, and the last thing that the user did wins.

test_first_lesson.py has the one short walk that is among the quick tests.
"""

import math

import pytest
from pytest import approx

from tests.browser.user import User
from tests.widgets.driving import NAMES

pytestmark = [pytest.mark.browser, pytest.mark.slow]

KEEP_TEXTS = """node => {
    window.texts = [];
    new MutationObserver(() => texts.push(node.textContent)).observe(node, {childList: true});
}"""


@pytest.fixture(scope="module")
def notebook(lab, browser):
    notebook = lab.open(browser, lab.write("agreement.ipynb", ["1"]))
    yield notebook
    notebook.close()


@pytest.fixture
def user(notebook, tmp_path):
    faults = []
    notebook.page.on("pageerror", lambda error: faults.append(error))
    yield lambda name, **options: User(notebook, name, tmp_path, **options)
    assert notebook.errors() == [] and faults == []


@pytest.mark.parametrize("name", NAMES)
def test_a_random_walk(user, name):
    user(name).wander(seed=1, rounds=4)


def test_a_drag_beats_the_answer_to_an_earlier_press(user):
    me = user("em_stepper")
    with me.busy():
        me.press("step")
        me.drag("iteration", 0.4)
        me.node("iteration").locator(".widget-readout").evaluate(KEEP_TEXTS)
    me.assert_agreed()
    assert int(me.text("iteration")) > 20
    assert set(me.page.evaluate("texts")) <= {me.text("iteration")}  # not even for a moment


def test_a_press_beats_an_earlier_drag(user):
    me = user("m_step")
    with me.busy():
        me.drag("rho", 0.9)
        me.press("reset")
    me.assert_agreed()
    assert me.run("print(e.numbers['gained so far'])").strip() == "0.0"


def test_typing_is_exact_and_so_is_a_pushed_slider(user):
    me = user("nig_shape")
    with me.busy():
        me.drag("alpha", 0.9)
        me.type("alpha", "2", math.log10(2))
    me.assert_agreed()
    assert me.run("print(e.model.alpha)").strip() == "2.0" and me.text("alpha") == "2"
    me.type("beta", "−1,5", -1.5)
    me.type("alpha", "0.871", math.log10(0.871))
    me.assert_agreed()
    assert float(me.text("beta").replace("−", "-")) == approx(-0.95 * 0.871, abs=1e-4)


def test_typing_outlasts_a_frame_and_can_be_taken_back(user):
    me = user("posterior")
    number, keyboard = me.node("residual").locator(".widget-readout"), me.page.keyboard
    number.focus()
    keyboard.press("ControlOrMeta+a")
    keyboard.type("-")
    me.run("e.controls['residual'].value = 1")
    keyboard.type("7")
    me.widget.locator("canvas").click(position={"x": 5, "y": 5})
    assert me.run("print(e.numbers['ε'])").strip() == "-7.0"
    for text, end in (("3", "Escape"), ("three", "Enter")):
        number.focus()
        keyboard.press("ControlOrMeta+a")
        keyboard.type(text)
        keyboard.press(end)
        number.filter(has_text="7").wait_for()
        assert me.run("print(e.numbers['ε'])").strip() == "-7.0"


def test_the_revealed_sliders_show_the_closed_form_and_enter_does_not_round_it(user):
    me = user("m_step")
    me.press("reveal")
    me.node("rho").locator(".widget-readout").press("Enter")
    me.assert_agreed()
    assert me.run("print(e.numbers['still to gain'])").strip() == "0.0"


def test_keys_on_a_control_are_not_jupyters_commands(notebook, user):
    me, cells = user("em_stepper"), notebook.page.locator(".jp-Notebook .jp-CodeCell")
    before = cells.count()
    for control in (
        me.node("view").locator("select"),
        me.node("iteration").locator(".noUi-handle"),
    ):
        for key in ("ArrowUp", "d", "d", "m", "b"):
            control.press(key)
            assert control.evaluate("node => node === document.activeElement")
    assert cells.count() == before


def test_without_the_browsers_figure_the_controls_still_agree(notebook, user):
    user("posterior").run("%env NIGAR_TEACH_PICTURES=1")
    me = user("nig_shape", direct=False)
    me.run("%env NIGAR_TEACH_PICTURES=0")
    me.type("alpha", "2", math.log10(2))
    me.assert_agreed()
    assert me.run("print(e.model.alpha)").strip() == "2.0"
    me.wander(seed=1, rounds=6)
