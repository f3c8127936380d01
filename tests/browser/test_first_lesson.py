"""What a new student does first: start the lab, run the tour and press Step."""

import pytest

from tests.browser import explorers
from tests.browser.user import User

pytestmark = pytest.mark.browser
FIRST_LESSON = "00_start_here.ipynb"


@pytest.fixture(scope="module")
def notebook(lab, browser):
    assert (lab.folder / FIRST_LESSON).is_file()
    notebook = lab.open(browser, FIRST_LESSON)
    yield notebook
    notebook.close()


def test_the_tour_runs_and_step_changes_the_picture(notebook):
    page = notebook.page
    stepper = page.locator(".jp-CodeCell", has_text="em_stepper(").first
    stepper.locator(".jp-RenderedImage img").wait_for(state="attached")  # before any cell is run
    success = page.locator(".jp-OutputArea", has_text="The kit works")
    assert success.count() == 0
    notebook.run_all()
    success.wait_for()
    assert notebook.errors() == []

    widget = explorers.shown(stepper)
    before = widget.locator("canvas").screenshot()
    with explorers.redrawn(widget):
        widget.get_by_role("button", name="Step").click()
    assert widget.locator("canvas").screenshot() != before
    widget.get_by_role("status").filter(has_text="iteration 1 log-likelihood").wait_for()


def test_the_controls_the_figure_and_python_agree_after_a_random_walk(notebook, tmp_path):
    User(notebook, "m_step", tmp_path).wander(seed=0, rounds=2)
