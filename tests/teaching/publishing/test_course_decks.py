"""The decks of a lecturer's own course: they follow it, and released numbers do not."""

import re
import shutil
from functools import partial
from html import unescape

import pytest

from nigar_teach.common.wording import SourceErrors
from nigar_teach.exercises import index
from nigar_teach.teaching.publishing.course import read_course
from nigar_teach.teaching.publishing.new_course import start_course
from nigar_teach.teaching.publishing.notebooks import generate
from nigar_teach.teaching.publishing.presenter import explorers
from nigar_teach.teaching.publishing.slides.folders import sources
from nigar_teach.teaching.publishing.slides.parsing import read_deck
from nigar_teach.teaching.publishing.slides.rendering import Renderer
from tests.browser import harness
from tests.teaching.publishing.lecturer import command, edit, settings

LESSON = r"""# Counting claims

We write $\newcommand{\rate}{\lambda}\rate$ for the rate.

$$
\hat\rate = \bar x \label{rate}
$$

```python name="size"
import numpy as np

import nigar_teach as nt

print(len(np.loadtxt("data/claims.csv")), "drivers")
```

```python
nt.widgets.nig_shape(nt.NIG(np.loadtxt("data/claims.csv").max(), 0, 0, 1))
```
"""
DECK = """<!-- nigar-teach deck, format 2 -->
# @lesson:claims · Claims
## The rate
@equation rate hidden `\\bar x`
@eq:rate is in lesson @lesson:claims.
@output claims/size
## Its shape
@explorer claims/nig_shape
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A course of one lesson, whose number is 05."""
    folder = tmp_path_factory.mktemp("claims")
    files = {"source/claims.md": LESSON, "slides/claims.md": DECK, "data/claims.csv": "1\n3\n2\n"}
    files["course.toml"] = (
        'format = 1\nname = "c"\ntitle = "C"\nfirst_number = 5\nlessons = ["claims"]'
    )
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    list(generate(read_course(folder)))
    return folder


@pytest.fixture(autouse=True)
def _the_kit_afterwards():
    yield
    index.choose(None)


@pytest.fixture
def course(built, tmp_path):
    folder = shutil.copytree(built, tmp_path / "course")
    index.choose(index.beside(folder))
    return folder


def page_of(course, text, **options):
    (course / "slides/talk.md").write_text(text, encoding="utf-8")
    return unescape(Renderer(**options).page(read_deck("talk", sources())))


def test_names_give_the_courses_numbers_equations_macros_and_data(course):
    page = page_of(course, DECK)
    assert "05 · Claims" in page and "5.1 is in lesson 05." in page
    assert r"\hat\rate = \class{hidden}{\bar x}" in page and "3 drivers" in page
    assert str(course) not in page


@pytest.mark.parametrize("stamp", ["<!-- nigar-teach deck, format 1 -->", ""])
def test_a_released_number_keeps_its_meaning_in_a_course_that_has_reused_it(course, stamp):
    text = f"{stamp}\n# Old\n## A\n@equation 5.1\n@output 05/underflow\n@reuse 05 05 · The E-step"
    text += "\n@reuse 06 So they are one small linear system"
    warnings = []
    in_course = page_of(course, text, warn=warnings.append)
    assert ["line 4" in w and "Write rate" in w for w in warnings][:1] == [True] * (not stamp)
    index.choose(None)
    in_kit = Renderer().page(read_deck("talk", sources(course / "slides")))
    assert in_course == unescape(in_kit) or not stamp  # the warnings are in the notes
    formulas = partial(re.findall, r'aria-label="(.*?)"', flags=re.S)
    assert formulas(in_course) == formulas(unescape(in_kit)) and "\\rate" not in in_course


def test_format_2_refuses_a_number_and_gives_the_name(course):
    with pytest.raises(SourceErrors, match=r"(?s)line 3.*Write rate in.*line 4.*Write claims in"):
        page_of(course, DECK.partition("##")[0] + "@equation 5.1\n@output 5/size")


def test_a_draft_says_on_the_slide_what_is_missing(course):
    text = "# Talk\nSee @eq:gone\n@figure claims/gone\n@equation rate nig `y`\n@reuse gone Title"
    warnings = []
    page = page_of(course, text, draft=True, warn=warnings.append)
    assert [re.search(r"line (\d)", warning)[1] for warning in warnings] == list("2345")
    assert "See ??" in page and "?? talk.md, line 3: the lesson has no cell gone" in page
    assert r'aria-label="\hat\rate = \bar x"' in page and page.count("<section") == 2
    with pytest.raises(SourceErrors, match="cannot be typeset"):
        page_of(course, "# Talk\n$x^$", draft=True)


def test_a_figure_of_several_rows_is_not_squashed_in_silence(course):
    lesson = next(course.glob("solutions/*.ipynb"))
    drawing = "import matplotlib.pyplot as plt; plt.subplots(2, 2); print("
    edit(lesson, "print(", drawing)
    warnings = []
    page_of(course, "# Talk\n## Alone\n@figure claims/size", warn=warnings.append)
    assert warnings == []
    page_of(course, "# Talk\n## Full\n@figure claims/size" + "\n- a" * 5, warn=warnings.append)
    assert len(warnings) == 1 and "line 2: a figure needs more room" in warnings[0]


def test_the_menu_and_the_explorers_follow_the_course(tmp_path):
    start_course(folder := tmp_path / "mine")
    settings(folder, lessons=["m_step", "nig_mixture", "e_step"], first_number=1)
    (folder / "source/google.md").unlink()
    (own := tmp_path / "decks").mkdir()
    for name in ("05_e_step", "07_running_em", "aside"):  # as the release named them
        (own / f"{name}.md").write_text("# Mine")
    index.choose(read_course(folder).index)
    decks = sources(own)
    assert list(decks) == ["01_m_step", "02_nig_mixture", "03_e_step", "aside", "one_lecture"]
    assert decks["03_e_step"] == own / "05_e_step.md"
    assert read_deck("01_m_step", decks).title == "01 · The M-step"
    assert list(explorers(index.current())) == ["m_step", "mixture", "nig_shape", "posterior"]


def test_the_build_lists_what_dangles_before_it_runs_a_lesson(course, monkeypatch, capsys):
    lesson = LESSON.replace("{rate}", "{mean}").replace('"size"', '"count"') + "\n@eq:lost\n"
    (course / "source/claims.md").write_text(lesson, encoding="utf-8")
    (course / "slides/more.md").write_text("# More\n@reuse claims Lost")
    monkeypatch.chdir(course.parent)
    printed, error = command(monkeypatch, capsys, "build --from course")
    assert "Running" not in printed
    assert re.findall(r"(\S+), line (\d+)", error) == [
        ("source/claims.md", "21"),
        *(("claims.md", line) for line in "456"),
        ("more.md", "2"),
    ]


@pytest.mark.slow
@pytest.mark.browser
def test_present_mode_shows_the_course_that_it_is_given(page, course, tmp_path):
    with harness.serve(tmp_path, command=("lab", "--present", "--from", str(course))) as lab:
        page.goto(lab.url("/"))
        assert page.locator("#menu a").all_inner_texts() == ["05 · Claims"]
        assert page.locator("nav [data-name]").all_inner_texts() == ["2 Shape"]
        page.get_by_role("link").click()
        page.locator("body.slides:not(.waiting)").wait_for(state="attached")
        for _ in range(2):
            page.keyboard.press("PageDown")
        page.locator(".slides .live").wait_for()
        alpha = page.frame_locator("#lab").locator(".nigar:visible .widget-readout").first
        assert float(alpha.inner_text()) == 3  # the largest value in the data file
