"""Right work gets its points, a slip is paid for once, and no doubtful 0 goes unremarked."""

import re

import pytest
from nbformat.v4 import new_code_cell

from nigar_teach.teaching.grading.commands.marking_server import MarkingServer
from nigar_teach.teaching.grading.marks.gradebook import Gradebook
from tests.teaching.grading.classroom import answered, grade, hand_in, scores, sheet
from tests.teaching.grading.desk import BAD, GOOD, USE, Desk, at, colab, fresh, new

BLANK = "def double(x):\n    # your code here\n    raise NotImplementedError"
UNSET = "# your code here\ntwelve = ..."
OTHER = BAD.replace("3", "5")
LOOP = "for k in (6, 12):\n    twelve = k\n    print(twelve)"
WAIT = "awaiting manual marks"
SVG = "%config InlineBackend.figure_format = 'svg'\nimport matplotlib.pyplot as plt\nplt.plot([1]);"
MARKDOWN = "from IPython.display import Markdown\nMarkdown(f'My result is **{6 * 7 * 101}** <u>')"


def only(*sources):
    return lambda notebook: notebook | {"cells": [new(source) for source in sources]}


def added(after, source, kind="code"):
    def edit(notebook):
        notebook["cells"].insert(at(notebook, after) + 1 if after else 0, new(source, kind))
        return notebook

    return edit


def as_text(notebook):
    notebook["cells"][at(notebook, "double")]["cell_type"] = "markdown"
    return notebook


def in_the_question(notebook):
    notebook["cells"][0]["source"] += "\n\nIt is so because two and two make four."
    return notebook


def same(notebook):
    return notebook


# The answers, what is then done to the notebook, the scores, and what the instructor is told.
QUICK = {
    "below": ({"double": BLANK}, added("why", GOOD), ("6", "4", WAIT), ""),
    "foreign": (
        {"double": f"from google.colab import drive\n%tensorflow_version 2\n{GOOD}\nmax = 7"},
        same,
        ("6", "4", "0"),
        "",
    ),
    "slip": ({"double": BAD, "why": "One.<br>Two.<b>"}, same, ("0", "4", WAIT), ""),
    "misnamed": (
        {"double": GOOD.replace("double", "Double"), "use": UNSET},
        in_the_question,
        ("0", "0", WAIT),
        "Check auto: The answer cell was changed, but defines no `double`.",
    ),
}
SLOW = {
    "pasted": ({}, only("SCALE = 2", GOOD, USE), ("6", "4", WAIT), ""),
    "text": ({"double": f"```python\n{GOOD}\n```"}, as_text, ("6", "4", "0"), ""),
    "above": ({"double": BLANK, "use": UNSET}, added("", f"{USE}\n{GOOD}"), ("6", "4", "0"), ""),
    "checked": ({"double": BLANK}, added("check", GOOD), ("6", "4", "0"), ""),
    "backwards": ({}, only(USE, GOOD), ("6", "4", WAIT), ""),
    "onecell": ({}, only(f"{GOOD}\nassert double(1) > 5\n{USE}"), ("6", "4", WAIT), ""),
    "copied": ({}, fresh, ("6", "4", WAIT), ""),
    "corrected": ({"double": BAD}, added("use", GOOD), ("6", "4", "0"), "the last earned"),
    "scratch": ({"use": "twelve = 6"}, added("why", LOOP), ("6", "4", WAIT), "the last earned"),
    "nextcell": ({"use": "twelve = 6"}, added("use", LOOP), ("6", "4", "0"), "the last earned"),
    "constant": ({}, added("double", "SCALE = 1.5"), ("0", "4", "0"), "changes `SCALE`"),
    "ownslip": ({"double": BLANK, "use": f"{OTHER}\n{USE}"}, same, ("0", "0", "0"), "its own"),
    "ownname": ({"double": BAD, "use": f"double = abs\n{USE}"}, same, ("0", "0", "0"), "its own"),
    "sameslip": ({"double": BAD, "use": f"{BAD}\n{USE}"}, same, ("0", "4", "0"), ""),
    "leftover": ({"use": f"{USE}\ntwelve = ..."}, same, ("6", "4", "0"), ""),
    "magic": ({"double": f"%%nosuchmagic\n{GOOD}"}, same, ("6", "4", "0"), ""),
    "prose": (
        {"double": f"here is my answer:\npip install x y\n{GOOD}"},
        same,
        ("6", "4", "0"),
        "",
    ),
    "shadows": (
        {"use": f"{USE}\nabs = range = 0"},
        added("", "from numpy import *"),
        ("6", "4", "0"),
        "",
    ),
    "starred": ({}, added("double", "from numpy import *"), ("0", "4", "0"), "may have replaced"),
    "hides": (
        {"double": "sum = 0\ndouble = lambda x: sum([x, x])"},
        same,
        ("0", "4", "0"),
        "hides Python's",
    ),
    "string": ({}, added("double", "reply = 'Two and two make four.'"), ("6", "4", WAIT), ""),
    "builds": ({"double": BLANK}, same, ("0", "4", "0"), ""),
    "twoslips": ({"double": BAD, "use": "twelve = double(3)"}, same, ("0", "0", "0"), ""),
    "typed": ({"double": BAD, "use": "twelve = 27"}, same, ("0", "0", "0"), ""),
    "blank": ({"double": BLANK, "use": UNSET}, same, ("0", "0", "0"), ""),
    "comment": ({"double": re.sub("(?m)^", "# ", GOOD)}, same, ("0", "4", "0"), "in a comment"),
    "quoted": ({"double": BLANK}, added("", GOOD, "markdown"), ("0", "4", WAIT), "in a text cell"),
    "undone": ({"double": BAD}, added("", GOOD), ("0", "4", "0"), "defined more than once"),
    "syntax": ({"double": GOOD.replace(":", "")}, same, ("0", "4", "0"), "did not run"),
    "lacking": (
        {"double": "def double(x):\n    import nosuch\n    return 2 * x"},
        same,
        ("0", "4", "0"),
        "did not run",
    ),
    "remark": (
        {},
        added("double", "# it is so because two and two make four"),
        ("6", "4", WAIT),
        "",
    ),
    "renamed": (
        {"double": BLANK},
        added("", GOOD.replace("double", "twice")),
        ("0", "4", "0"),
        "cells were added",
    ),
    "colab": ({}, added("use", "import google.colab\nprint(twelve * 101)"), ("6", "4", "0"), ""),
    "figures": (
        {"why": "See."},
        lambda n: added("why", SVG)(added("why", MARKDOWN)(n)),
        ("6", "4", WAIT),
        "",
    ),
}


def graded_class(folder, cases):
    desk = Desk(folder, "\n".join(["id", *cases]))
    work = {f"{id_}.ipynb": case[1](desk.notebook(id_, **case[0])) for id_, case in cases.items()}
    desk.printed = desk.run(work)
    return desk


@pytest.fixture(scope="module")
def quick(tmp_path_factory):
    return graded_class(tmp_path_factory.mktemp("quick"), QUICK)


@pytest.fixture(scope="module")
def slow(tmp_path_factory):
    return graded_class(tmp_path_factory.mktemp("slow"), SLOW)


@pytest.mark.parametrize(
    "student", [*QUICK, *(pytest.param(each, marks=pytest.mark.slow) for each in SLOW)]
)
def test_the_scores_and_what_the_instructor_is_told(request, student):
    desk = request.getfixturevalue("quick" if student in QUICK else "slow")
    row, (*_, scores, told) = desk.details()[student], (QUICK | SLOW)[student]
    assert (row["auto"], row["used"], row["why"]) == scores
    assert told in row["notes"] and told in desk.printed and bool(told) == bool(row["notes"])


def test_the_feedback_says_how_a_question_was_judged(quick):
    assert "reference in place of your <code>double</code>" in quick.page("feedback/slip")
    assert "SCALE * x" not in quick.page("feedback/slip")
    assert "Your answer counts, although" in quick.page("feedback/below")


def test_the_summary_opens_with_links_to_marking_pages_that_are_served(quick):
    summary = quick.page("summary")
    assert summary.index("To look at") < summary.index("Check auto") < summary.index("Scores by")
    with MarkingServer(Gradebook(quick.assignment)) as server:
        assert f'href="{server.url}?student=misnamed#auto"' in quick.page("summary")
        page = server.page({"student": "misnamed"}).decode()
    assert '<form id="auto" class=""' in page and "two and two make four" in page


def test_the_marker_sees_their_numbers_and_the_right_ones(quick):
    with MarkingServer(Gradebook(quick.assignment)) as server:
        page = server.page({"question": "why"}).decode()
    assert re.search(r"twelve</code></td><td>27</td><td [^>]*>12<", page)
    assert "One.<br />\nTwo.&lt;b&gt;" in page and ">12<" not in quick.page("feedback/slip")


@pytest.mark.slow
def test_svg_figures_and_markdown_output_reach_the_marker(slow):
    with MarkingServer(Gradebook(slow.assignment)) as server:
        marking = server.page({"question": "why"}).decode()
    for page in (marking, slow.page("feedback/figures")):
        assert '<img src="data:image/svg+xml;base64,' in page
        assert "<strong>4242</strong> &lt;u&gt;" in page


@pytest.mark.slow
def test_output_after_a_line_that_fails_only_here_is_shown(slow):
    assert "1212" in slow.page("feedback/colab")


@pytest.mark.slow
def test_a_given_cell_between_answers_and_a_name_that_is_asked_for_twice(tmp_path):
    desk = Desk(tmp_path, "id\nlate\nreused\n")
    text = desk.master.read_text().replace("SCALE = 2", "import math\nSCALE = 2")
    text = text.replace("twelve == 12", "math.isclose(twelve, 12)").replace("double(3))", "SIX)")
    again = (
        '```python answer="again"\n### BEGIN SOLUTION: twelve\ntwelve = -12\n### END SOLUTION\n```'
    )
    text = text.replace("## 2. Use it", "```python\nSIX = double(3)\n```")
    desk.master.write_text(text.replace("## 4. The end", again))
    desk.release()
    late = desk.notebook("late", double=BLANK, use="math = 'easy'\ntwelve = double(SIX)")
    reused = desk.notebook("reused", use="1 / 0\ntwelve = 11", again="twelve = 12")
    desk.run({"a.ipynb": added("why", GOOD)(late), "b.ipynb": reused})
    assert [(row["auto"], row["used"]) for row in desk.details().values()] == [
        ("6", "4"),
        ("6", "0"),
    ]


@pytest.mark.slow
def test_a_mark_settles_a_doubt(slow):
    assert "undone: Check auto" in slow.printed and "undone:" not in slow.mark("undone", auto=6)


@pytest.mark.slow
def test_a_corrected_given_cell_outranks_the_students_old_copy(tmp_path):
    desk = Desk(tmp_path, "id\ns101\ns102\ns103\n")
    right = desk.master.read_text()
    desk.master.write_text(
        right.replace("E = 2", "E = 3").replace("2 *", "3 *").replace("12", "27")
    )
    desk.release()
    edited = desk.notebook("s103")
    edited["cells"][1]["source"] += "\nimport math"
    work = [colab(desk.notebook("s101")), fresh(desk.notebook("s102")), colab(edited)]
    desk.take({f"s10{number}.ipynb": notebook for number, notebook in enumerate(work, 1)})
    desk.master.write_text(right)
    desk.release()
    desk.run()
    assert [(row["auto"], row["used"]) for row in desk.details().values()] == [("6", "4")] * 3


@pytest.mark.slow
def test_a_short_written_answer_in_another_place_awaits_its_mark(tmp_path):
    desk, text = (
        Desk(tmp_path),
        "Doubling twice multiplies by four, and four times three is twelve.",
    )
    commented, added = desk.notebook("s101", use=f"{USE}\n# {text}"), desk.notebook("s102")
    added["cells"].insert(at(added, "use"), new(f"For MY_STUDENT_ID: {text}", "markdown"))
    desk.run({"a.ipynb": commented, "b.ipynb": added})
    assert [row["status"] for row in desk.details().values()] == ["awaiting manual marks"] * 2


@pytest.mark.slow
@pytest.mark.parametrize(("entered", "used"), [('"right"', "len({})"), ("20260001", "{} % 7")])
def test_an_answer_may_use_the_id_that_was_entered(course, tmp_path, entered, used):
    ends = f"_ = {used.format('MY_STUDENT_ID')}; low, high = y.min() + 0 * _, y.max()"
    notebook = answered(course, "right", ends=ends)
    notebook.cells.insert(0, new_code_cell(f"MY_STUDENT_ID = {entered}"))
    grade("run", "quiz", hand_in(tmp_path / "in", "right.ipynb", notebook), "--course", course)
    assert scores(sheet(course)["right"])[:2] == ("4", "2")


@pytest.mark.slow
def test_a_zero_after_overwriting_the_data_is_listed(course, tmp_path):
    notebook = answered(course, "right", ends="y = y / 2\nlow, high = y.min(), y.max()")
    grade("run", "quiz", hand_in(tmp_path / "in", "right.ipynb", notebook), "--course", course)
    assert "changes `y`, which it was given" in sheet(course)["right"]["notes"]
