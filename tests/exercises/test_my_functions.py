"""A function that passes is there in later lessons."""

import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import nigar_teach as nt
from nigar_teach.exercises import WrongAnswer, check, my_functions, recall
from nigar_teach.exercises.catalogue import find
from nigar_teach.exercises.worked import worked
from nigar_teach.locations import shipped_notebooks
from tests.exercises.cells import NAMES, run_cell

STEP = "def step(r, y, e):\n    return r * y + e  # ρ, by Zoë\ncheck('0.1', step)"
FILE = Path("my_functions/exercise_0_1.py")


@pytest.fixture(autouse=True)
def in_a_notebook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shell = SimpleNamespace(starting_dir=str(tmp_path))
    monkeypatch.setattr("IPython.get_ipython", lambda: shell)
    monkeypatch.setattr("IPython.core.getipython.get_ipython", lambda: None)
    monkeypatch.setattr(my_functions, "recalled", [])
    monkeypatch.setattr(
        "nigar_teach.exercises.verdicts._display", lambda b, _: print(b["text/plain"])
    )
    return shell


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


def test_solved_and_shipped_notebooks_keep_nothing(tmp_path, in_a_notebook):
    (tmp_path / "solutions").mkdir()
    for folder in (tmp_path / "solutions", shipped_notebooks()):
        in_a_notebook.starting_dir = str(folder)
        lesson(STEP)
        assert not (folder / "my_functions").exists() and not FILE.parent.exists()


def test_the_folder_stays_beside_the_notebook(tmp_path, monkeypatch, capsys):
    (tmp_path / "data").mkdir()
    monkeypatch.chdir(tmp_path / "data")
    lesson(STEP)
    assert recall("0.1").__name__ == "step" and f"kept in {FILE}." in capsys.readouterr().out
    assert (tmp_path / FILE).exists() and not FILE.exists() and Path.cwd().name == "data"


DOUBLED = "def doubled(f):\n    def wrapper(*a):\n        return 2 * f(*a)\n    return wrapper\n"
WRAPS = "import functools\n" + DOUBLED.replace("    def", "    @functools.wraps(f)\n    def")
HALF = "def half(r, y):\n    return r * y / 2\n"
# Each defines `carry(r, y)`, which is r * y.
HELPERS = {
    "default changed since": "k = 1\ndef carry(r, y, k=k, *, j=k + 1): return r*y*k*j / 2\nk = 20",
    "default and global": "k = 4\ndef carry(r, y, j=k): return r * y * k / j * 2\nk = 2",
    "decorator": f"{DOUBLED}@doubled\n{HALF}carry = half",
    "decorator with wraps": f"{WRAPS}@doubled\n{HALF}carry = half",
    "decorated by hand": f"{WRAPS}{HALF}carry = doubled(half)",
    "cached": "from functools import cache\n@cache\ndef carry(r, y): return r * y",
    "redefined": f"{HALF}old = half\ndef half(r, y): return 0\n"
    "def carry(r, y): return half(r, y) + 2 * old(r, y)",
    "two closures": "def times(k): return lambda x: k * x\na, b = times(4), times(0.25)\n"
    "def carry(r, y): return a(r) * b(y)",
    "partial": "from functools import partial\ncarry = partial(lambda k, r, y: k * r * y, 1)",
    "vectorised": "def one(r, y): return r * y if y else 0.0\ncarry = np.vectorize(one)",
    "class": "ONE = 1\nclass Base:\n    k = ONE\nclass Lag(Base):\n"
    "    def __init__(self, r): self.r = r\n    def of(self, y): return self.r * y * self.k\n"
    "def carry(r, y): return Lag(r).of(y)",
    "instance": "class Scale:\n    def __init__(self, k): self.k = k / 2\n"
    "    def __call__(self, r, y): return self.k * r * y\ncarry = Scale(2)",
    "dataclass": "from dataclasses import dataclass\n@dataclass\nclass Pair:\n    r: float\n"
    "    y: float\nUNIT = Pair(1.0, np.inf)\ndef carry(r, y): return Pair(r, y).r * y * UNIT.r",
    "model": "law = nt.NIG(2, 0, 0, 1)\ndef carry(r, y): return r * y * law.delta",
    "submodule": "import xml.dom\ndef carry(r, y): return r * y * xml.dom.Node.ELEMENT_NODE",
}


@pytest.mark.parametrize("helpers", HELPERS.values(), ids=HELPERS)
def test_what_a_function_uses_is_kept_as_it_was(helpers, capsys):
    lesson(helpers, "def mine(r, y, e):\n    return carry(r, y) + e\ncheck('0.1', mine)")
    assert "Not kept" not in capsys.readouterr().out
    names = {"__name__": "kept"}
    exec(text := FILE.read_text(encoding="utf-8"), names)
    assert names["mine"](0.3, 7, 1) == pytest.approx(3.1)
    assert ("import xml.dom" in text) == ("xml" in helpers)


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("old = recall('0.1')\ndef f(r, y, e): return float(old(r, y, e))", "recall itself"),
        ("def f(r, y, e): return recall('0.1')(r, y, e)", "recall itself"),
        ("k = 1\ndef f(r, y, e): return r * y + e * globals()['k']", "does not pass"),
        ("k = pd.Series([1])\ndef f(r, y, e): return r * y + e * k[0]", "needs `k`"),
        ("import helpers\ndef f(r, y, e): return r * y + e * helpers.ONE", "needs `helpers`"),
    ],
)
def test_a_draft_that_would_fail_later_replaces_nothing(cell, words, capsys, tmp_path, monkeypatch):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "elsewhere/helpers.py").write_text("ONE = 1")
    monkeypatch.syspath_prepend(tmp_path / "elsewhere")
    lesson(STEP)
    before = FILE.read_bytes()
    lesson(cell, "check('0.1', f)")
    sys.modules.pop("helpers", None)
    said = capsys.readouterr().out.splitlines()[-1]
    assert "Not kept" in said and words in said and "earlier answer stays" in said
    assert FILE.read_bytes() == before and recall("0.1").__name__ == "step"


def test_two_kept_functions_never_recall_each_other(capsys):
    uses_step = "def left(y, r): return np.array([-step(r, a, -b) for a, b in zip(y, y[1:])])"
    lesson(STEP, f"step = recall('0.1')\n{uses_step}\ncheck('1.1', left)")
    lesson("left = recall('1.1')\ncheck('0.1', lambda r, y, e: left(np.array([y, e]), -r)[0])")
    assert "recall itself" in capsys.readouterr().out and recall("1.1").__name__ == "left"


def test_trying_the_draft_shows_nothing(capsys, monkeypatch):
    from matplotlib import pyplot

    monkeypatch.setattr(pyplot, "install_repl_displayhook", lambda: None)  # there is no real shell
    pyplot.close("all")
    draws = "def f(r, y, e):\n    print('here')\n    plt.figure()\n    return r * y + e"
    lesson("import matplotlib.pyplot as plt", draws, "check('0.1', f)")
    figures = len(pyplot.get_fignums())
    pyplot.close("all")
    assert FILE.exists() and figures == capsys.readouterr().out.count("here") == len(
        find("0.1").cases
    )
