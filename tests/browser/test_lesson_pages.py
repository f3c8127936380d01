"""The lessons as JupyterLab shows them."""

import re

import pytest

from tests.lessons.course import LESSONS, TEXT

pytestmark = pytest.mark.browser


@pytest.mark.slow
@pytest.mark.parametrize("lesson", LESSONS)
def test_all_mathematics_renders(browser, lab, lesson):
    displays = TEXT[lesson].count("$$") // 2
    notebook = lab.open(browser, LESSONS[lesson].file)
    page = notebook.page
    page.wait_for_function(
        f"() => document.querySelectorAll('mjx-container[display=true]').length === {displays}"
    )
    page.wait_for_function(
        """() => [...document.querySelectorAll('.jp-MarkdownOutput')]
            .every(cell => !cell.textContent.includes('$'))"""
    )
    assert page.locator("mjx-merror").count() == 0
    notebook.close()


@pytest.mark.slow
def test_a_wrong_answer_shows_its_diagnosis_and_no_traceback(browser, lab):
    source = 'from nigar_teach.exercises import check\ncheck("0.1", lambda r, y, e: y + e)'
    notebook = lab.open(browser, lab.write("wrong.ipynb", [source]))
    notebook.run(0).get_by_text("not right yet").wait_for()
    (shown,) = notebook.errors()
    assert "Where does rho come in?" in shown and not re.search("Traceback|nigar_teach", shown)
    notebook.close()
