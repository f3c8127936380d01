"""What runs, and in which order, when a student has rearranged the notebook."""

import copy
import functools

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from nigar_teach.teaching.grading.masters.master import Master
from nigar_teach.teaching.grading.masters.student_copy import DATA_HEADER, UNLOCK
from nigar_teach.teaching.grading.running.plan import make_plan
from nigar_teach.teaching.grading.storage.folder import GradingFolder
from tests.teaching.grading.classroom import ENDS, MEAN, QUIZ, answered, cell, insert, released

SETUP = "import numpy as np"
load = functools.cache(Master.load)
USUAL = [SETUP, "<data>", MEAN, "<mean-test>", ENDS, "<ends-test>"]


@pytest.fixture
def notebook(pristine):
    return answered(pristine, "right")


def plan(notebook):
    return make_plan(load(str(QUIZ)), notebook, {"y": [1.0]})


def code(notebook):
    return [
        {"test": f"<{step.name}>", "data": "<data>"}.get(step.role, step.runs)
        for step in plan(notebook).steps
        if step.cell_type == "code" and step.runs
    ]


def written(notebook):
    made = plan(notebook)
    return made.written["why"] and [made.steps[index].source for index in made.written["why"]]


def test_with_only_the_answers_left(notebook):
    notebook.cells = [cell(notebook, "mean"), cell(notebook, "ends")]
    assert code(notebook) == USUAL
    assert written(notebook) is None  # somebody must look: it is not a blank


def test_with_all_metadata_and_ids_lost(notebook):
    for each in notebook.cells:
        each.metadata, each.id = {}, "x"
    assert code(notebook) == USUAL


@pytest.mark.parametrize("lost", [{"id": "x"}, {"metadata": {}}])
def test_either_the_id_or_the_metadata_finds_a_written_answer(notebook, lost):
    for each in notebook.cells:
        each.update(lost)
    assert written(notebook) == ["It is an average."]


def test_a_pasted_given_cell_runs_where_the_student_has_it(notebook):
    notebook.cells = [new_code_cell(source) for source in ("import math", SETUP, MEAN, ENDS)]
    assert code(notebook)[:4] == ["import math", SETUP, "<data>", MEAN]


def test_a_hidden_test_waits_for_the_cells_added_below_its_answer(notebook):
    assert code(insert(notebook, "ends", new_code_cell("low += 0")))[-2:] == [
        "low += 0",
        "<ends-test>",
    ]


def test_data_pasted_among_a_students_code_does_not_run(notebook):
    source = f"import math\n{DATA_HEADER}\ny = np.zeros(3)"
    assert code(insert(notebook, "mean", new_code_cell(source)))[3] == "import math"


@pytest.mark.parametrize(
    "source", ["It lies between the two ends.", "print('It lies between them')"]
)
def test_prose_in_a_code_cell_reaches_the_marker(notebook, source):
    made = plan(insert(notebook, "mean", new_code_cell(source)))
    assert [made.steps[index].source for index in made.elsewhere] == [source]


def test_an_answer_in_a_new_cell_in_place_of_the_old(notebook):
    insert(notebook, "ends", new_code_cell(ENDS)).cells.remove(cell(notebook, "ends"))
    assert code(notebook) == USUAL


def test_a_test_moved_above_its_answer(notebook):
    test = cell(notebook, "mean-test")
    notebook.cells.remove(test)
    notebook.cells.insert(0, test)
    assert code(notebook) == USUAL


def test_a_spare_blank_does_not_undo_an_answer(notebook, pristine):
    assert code(insert(notebook, "mean", cell(released(pristine, "right"), "mean"))) == USUAL


def test_work_typed_into_given_cells_still_runs(notebook):
    next(c for c in notebook.cells if c.source == SETUP).source = "import math"
    spare = copy.deepcopy(cell(notebook, "mean-test"))
    spare.source = "helper = 1"
    insert(notebook, "mean-test", spare)
    assert code(notebook) == [SETUP, "import math", *USUAL[1:3], "helper = 1", *USUAL[3:]]


def test_the_data_is_the_graders(notebook):
    next(c for c in notebook.cells if "tags" in c.metadata).source = "y = np.zeros(3)"
    sources = "\n".join(step.source for step in plan(notebook).steps)
    assert "y = np.array([1.0])" in sources and "zeros" not in sources


def test_a_written_answer_includes_the_cells_beside_it(pristine):
    notebook = released(pristine, "right")
    assert written(notebook) == []
    assert written(insert(notebook, "why", new_markdown_cell("Below."))) == ["Below."]


def test_the_marker_sees_the_code_that_a_report_rests_on():
    master = Master.load("capstone")
    notebook = copy.deepcopy(master.notebook)
    notebook.cells = copy.deepcopy(list(master.stripped.values()))
    assert make_plan(master, notebook, {}).written["report"] == []
    cell(notebook, "analysis").source, cell(notebook, "report").source = "plot()", "See above."
    made = make_plan(master, notebook, {})
    assert [made.steps[i].source for i in made.written["report"]] == ["plot()", "See above."]


def test_a_pasted_data_cell_that_lost_its_heading_does_not_run(course):
    notebook = nbformat.read(course / "quiz" / "upload" / "quiz.ipynb", 4)
    pasted = [new_code_cell(c.source.replace(DATA_HEADER, "")) for c in notebook.cells]
    master = Master.stored(GradingFolder(course).released("quiz"))
    plan = make_plan(master, nbformat.v4.new_notebook(cells=pasted), {"y": [1.0]})
    assert any(UNLOCK in c.source for c in pasted)
    assert not any(UNLOCK in step.runs for step in plan.steps)
