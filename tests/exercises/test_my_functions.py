"""A function that passes is there in later lessons."""

from pathlib import Path

import numpy as np
import pytest

import nigar_teach as nt
from nigar_teach.exercises import WrongAnswer, check, my_functions, recall
from nigar_teach.exercises.worked import worked
from nigar_teach.locations import shipped_notebooks
from tests.exercises.cells import NAMES, run_cell

STEP = "def step(r, y, e):\n    return r * y + e  # ρ, by Zoë\ncheck('0.1', step)"
FILE = Path("my_functions/exercise_0_1.py")


@pytest.fixture(autouse=True)
def in_a_notebook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("IPython.get_ipython", object)
    monkeypatch.setattr(
        "nigar_teach.exercises.verdicts._display", lambda b, _: print(b["text/plain"])
    )


def lesson(*cells):
    names = NAMES | {"check": check, "recall": recall, "__name__": "__main__"}
    for cell in cells:
        run_cell(cell, names)


def test_the_students_whole_em_comes_back(paper, capsys):
    lesson(worked("5.5").cell)
    lesson(*(worked(number).cell for number in ("6.2", "6.3", "6.4")))
    lesson('my_e_step, my_m_step = recall("5.5"), recall("6.4")', worked("7.3").cell)
    capsys.readouterr()
    run_em, y = recall("7.3"), paper.simulate(300, rng=0)
    assert capsys.readouterr().out.count("Your own function") == 3
    assert run_em(paper, y, 1e-7).loglik(y) == pytest.approx(nt.fit(y).llf, abs=0.05)
    assert "def update_mixing" in my_functions.file("m-step").read_text(encoding="utf-8")


def test_the_library_stands_in_and_says_so(capsys):
    assert recall("5.5") is nt.e_step and recall("7.2") is nt.m_step
    assert recall("2.1")(1, 1, 4, np.random.default_rng(0)).shape == (4,)
    assert capsys.readouterr().out.count("library's function stands in") == 3
    with pytest.raises(ValueError, match="asks for no function"):
        recall("0.2")


def test_a_newer_answer_replaces_the_file_but_never_an_edited_one(capsys):
    lesson(STEP.replace("Zoë", "me"), STEP)
    text = FILE.read_text(encoding="utf-8")
    assert text.startswith("# nigar_teach format 1") and "# ρ, by Zoë" in text
    with pytest.raises(WrongAnswer):
        lesson(STEP.replace("+ e", "* 0"))
    assert FILE.read_text(encoding="utf-8") == text
    FILE.write_text(text + "# my note\n", encoding="utf-8")
    lesson(STEP)
    assert "my note" in FILE.read_text(encoding="utf-8")
    assert "has been edited" in capsys.readouterr().out and recall("0.1").__name__ == "step"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("+ e", "- e", "does not pass"),
        ("def", "de", "SyntaxError"),
        ("format 1", "format 2", "newer"),
    ],
)
def test_a_spoiled_file_is_explained_and_left(old, new, words, capsys):
    lesson(STEP)
    FILE.write_text(text := FILE.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    assert recall("0.1")(0.5, 10, 2) == 7 and words in capsys.readouterr().out
    assert FILE.read_text(encoding="utf-8") == text


def test_imports_and_constants_are_kept_too():
    lesson(
        "from numpy import add as plus\nONE = np.ones(1)\ncheck('0.1', lambda r, y, e: "
        "plus(r * y, e) * ONE)"
    )
    assert list(recall("0.1")(0.5, 10, 2)) == [7]


def test_solved_and_shipped_notebooks_keep_nothing(tmp_path, monkeypatch):
    (tmp_path / "solutions").mkdir()
    for folder in (tmp_path / "solutions", shipped_notebooks()):
        monkeypatch.chdir(folder)
        lesson(STEP)
        assert not FILE.parent.exists()
