"""A student's progress, read from their saved notebooks."""

import json
import shutil

import pytest

import nigar_teach as nt
from nigar_teach.student.saved import Answer, read_work
from tests.browser.harness import ROOT
from tests.student.handed_in import FILE, lesson


@pytest.mark.parametrize(
    ("answer", "ran", "summary", "step"),
    [
        ("right", True, "1 of 2 right", "try exercise 0b"),
        ("right", False, "0 of 2 right; not checked: 0a", "run the cell of exercise 0a"),
        ("no rho", True, "0 of 2 right; wrong: 0a", "Where does rho come in?"),
        ("syntax", True, "0 of 2 right; wrong: 0a", "SyntaxError"),
        ("blank", True, "not started", f"start {FILE}"),
    ],
)
def test_progress_from_a_cell(tmp_path, monkeypatch, answer, ran, summary, step):
    (tmp_path / FILE).write_bytes(lesson(answer, ran))
    monkeypatch.chdir(tmp_path)
    first, second, *_, advice = repr(nt.progress()).splitlines()
    assert first.endswith(f"  {summary}") and second.endswith("not in this folder")
    assert step in advice and summary in nt.progress().html()


@pytest.mark.parametrize(
    ("code", "blank"),
    [
        ("def f():\n    return ...  # here", True),
        ("a, b = 1, ...", True),
        ("%time 1\nanswer = (...)", True),
        ("def f():\n    # return ...\n    return 1", False),
        ('def f():\n    """\n    return ...\n    """\n    return 1', False),
        ("def f():\n    return 1\n    return ...", False),
        ("answer = y[..., 0]", False),
    ],
)
def test_only_dots_that_stand_for_a_value_are_a_blank(code, blank):
    assert (Answer("0a", "", code).outcome == "not attempted") == blank


def test_exercises_come_in_reading_order():
    work = read_work((ROOT / "notebooks/05_e_step.ipynb").read_bytes())
    assert [answer.number for answer in work.answers.values()] == ["5" + k for k in "abcdef"]


def test_the_latest_of_two_tries_counts():
    notebook, other = json.loads(lesson("right")), json.loads(lesson("scaled"))
    position = next(i for i, c in enumerate(other["cells"]) if "exercise" in c["metadata"])
    notebook["cells"][position]["execution_count"] = 50
    for count, outcome in ((49, "right"), (51, "wrong")):
        cells = [*notebook["cells"], other["cells"][position] | {"execution_count": count}]
        work = read_work(json.dumps(notebook | {"cells": cells}).encode())
        assert work.answers["next-value"].outcome == outcome


def test_work_in_an_older_and_a_newer_copy_adds_up(tmp_path):
    (tmp_path / FILE).write_bytes(lesson("right"))
    newer = lesson("scaled").replace(b"next-value", b"added")
    (tmp_path / "00_start_here (new).ipynb").write_bytes(newer)
    answers = nt.progress(tmp_path).lessons[0].answers
    assert (answers["next-value"].outcome, answers["added"].outcome) == ("right", "wrong")
    assert answers["added"].file == "00_start_here (new).ipynb"


def test_a_released_folder_reads_as_that_release_judged_it(tmp_path):
    release = ROOT / "tests/released/10dc9ad"
    folder = shutil.copytree(release / "student", tmp_path / "mine")
    found = {
        standing.lesson.file: {a.number: a.outcome for a in standing.answers.values()}
        for standing in nt.progress(folder).lessons
        if standing.worked
    }
    assert found == json.loads((release / "verdicts.json").read_bytes())
