"""JupyterLab and the slides typeset with MathJax. VS Code uses KaTeX, which is stricter."""

import re
from importlib.metadata import distribution

import pytest

from nigar_teach.exercises.catalogue import find
from tests.lessons.course import LESSONS, TEXT

pytestmark = pytest.mark.browser

COMPLAINTS = """formulas => formulas.flatMap(([tex, displayMode]) => {
    try { katex.renderToString(tex, {displayMode, strict: "error"}); return []; }
    catch (error) { return [`${tex}: ${error.message}`]; }
})"""


def formulas(markdown):
    prose = re.sub(r"```.*?```|`[^`]*`|\\\$", "", markdown, flags=re.S)
    formula = re.compile(r"(\$\$?)((?:(?!\n\n)[^$])+)\1")
    assert "$" not in formula.sub("", prose), f"a $ has no partner in: {markdown[:60]}"
    return [(tex, fence == "$$") for fence, tex in formula.findall(prose)]


def test_every_formula_of_every_master_and_hint_parses(page):
    katex = distribution("sphinxcontrib-katex").locate_file("sphinxcontrib/katex.min.js")
    page.set_content("<!doctype html>")
    page.add_script_tag(path=katex)
    assert len(page.evaluate(COMPLAINTS, formulas(r"$\mbox{no}$ and $x \tag{1}$ but $y$"))) == 2

    in_masters, in_hints = [], []
    for number, lesson in LESSONS.items():
        in_masters += formulas(TEXT[number])
        for exercise in map(find, lesson.exercises):
            in_hints += [formula for hint in exercise.hints for formula in formulas(hint)]
    assert len(in_masters) > 500 and len(in_hints) > 20
    assert page.evaluate(COMPLAINTS, in_masters + in_hints) == []
