"""One release and one graded class for the whole folder; tests that change them take copies."""

import copy
import csv
import shutil
from types import SimpleNamespace

import pytest

pytest.importorskip("nbgrader", reason="grading needs the instructor extra")

from nbformat.v4 import new_code_cell, new_markdown_cell

from nigar_teach.teaching.grading.masters.master import Master
from tests.teaching.grading.classroom import (
    ENDS,
    IDS,
    MEAN,
    NAMES,
    QUIZ,
    answered,
    cell,
    grade,
    hand_in,
    insert,
    released,
    tried_out,
)

SOUND = set()


@pytest.fixture(autouse=True)
def check_each_master_once(monkeypatch):
    """nbgrader's validation is slow, and most tests load the same master."""

    def check(master, real=Master._check):
        if (content := repr(master.notebook)) not in SOUND:
            real(master)
            SOUND.add(content)

    monkeypatch.setattr(Master, "_check", check)


@pytest.fixture(scope="session")
def pristine(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    with (folder / "roster.csv").open("w", encoding="utf-8-sig", newline="") as file:
        rows = [(id_, NAMES.get(id_, f"Test Student{n}")) for n, id_ in enumerate(IDS)]
        csv.writer(file).writerows([("id", "name"), *rows])
    tried_out(folder / "course", Master.load(str(QUIZ)))
    grade("release", QUIZ, "--roster", folder / "roster.csv", "--course", folder / "course")
    return folder / "course"


@pytest.fixture
def course(pristine, tmp_path):
    """A grading folder in which the quiz has been released."""
    return shutil.copytree(pristine, tmp_path / "course")


def write_submissions(course, folder):
    def quiz(student, **sources):
        return answered(course, student, **sources)

    scope = {}
    exec(next(c.source for c in quiz("right").cells if "tags" in c.metadata), scope)
    warn = "import warnings\ndef average(v):\n    warnings.warn('hm')\n    return v.mean()"
    hog = "hoard = []\nfor _ in range(150):\n    hoard.append(np.ones(2**20))"
    work = {
        "right": quiz("right"),
        "blank": released(course, "blank"),
        "half": quiz("half", mean="average = lambda v: v.sum()", ends="low, high = y.min(), 0"),
        "warning": quiz("warning", mean=warn + "\nimport sys; print('x', file=sys.stderr)"),
        "extra": quiz("extra", ends="low, high = ends\ny[:] = 0", why="*Your answer here.*"),
        "edited": quiz("edited", mean="average = lambda v: v.sum()", mean_test="pass"),
        "deleted": quiz("deleted"),
        "duplicated": quiz("duplicated"),
        "copied": quiz("copied", ends=f"low, high = {scope['y'].min()}, {scope['y'].max()}"),
        "loop": quiz("loop", mean="def average(v):\n    while True:\n        pass"),
        "hog": quiz("hog", mean=f"{hog}\n{MEAN}"),
        "dead": quiz("dead", ends=ENDS),
        "formula": quiz("formula", why="<script>alert(1)</script> $\\text{<img src=x>}$ $x^2$"),
    }
    insert(work["extra"], "mean", new_code_cell("1 / 0"))
    insert(work["extra"], "mean-test", new_code_cell("ends = y.min(), y.max()"))
    insert(work["extra"], "why", new_markdown_cell("My answer is in a cell of its own."))
    work["deleted"].cells.remove(cell(work["deleted"], "mean-test"))
    insert(work["duplicated"], "mean-test", copy.deepcopy(cell(work["duplicated"], "mean-test")))
    insert(work["dead"], "mean", new_code_cell("import os; os._exit(1)"))
    for student, notebook in work.items():
        hand_in(folder, f"quiz_{student}.ipynb", notebook)
    damaged = hand_in(folder, "quiz_corrupt.ipynb", quiz("corrupt"))
    damaged.write_bytes(damaged.read_bytes()[:900])
    hand_in(folder, "final version (3).ipynb.txt", quiz("renamed"))
    hand_in(folder, "Zoë Ñandú 试.ipynb", quiz("unicode"))
    hand_in(folder, "quiz_twice.ipynb", quiz("twice"))
    hand_in(folder, "quiz_twice (1).ipynb", quiz("twice", mean=""))
    (folder / "stray.pdf").write_bytes(b"%PDF")


@pytest.fixture(scope="session")
def class_run(pristine, tmp_path_factory):
    folder = tmp_path_factory.mktemp("graded")
    course, inbox = shutil.copytree(pristine, folder / "course"), folder / "inbox"
    write_submissions(course, inbox)
    before = {path: path.read_bytes() for path in inbox.iterdir()}
    limits = ["--timeout", 5, "--memory", 600]
    printed = grade("run", "quiz", inbox, "--course", course, *limits)
    return SimpleNamespace(
        course=course, inbox=inbox, before=before, printed=printed, limits=limits
    )


@pytest.fixture
def graded(class_run, tmp_path):
    """A grading folder in which the class has been graded, and nothing marked."""
    return shutil.copytree(class_run.course, tmp_path / "course")
