"""A grading folder that a release wrote keeps its students, scores, marks and comments."""

import csv
import shutil
from html import unescape

import nbformat
import numpy as np
import pytest

from tests.released.releases import HERE, recorded

FORMAT_1, FORMAT_2 = HERE / "29cac7a/course", HERE / "10dc9ad/course"
SHEETS = ("grades.csv", "details.csv", "upload/canvas-grades.csv")
COMMENTS = {
    "101": ["Say why the weights matter."],
    "102": ["Clear & short.", "Half, for the plain mean."],
    "103": ["Use the weights here too."],
}


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def details(assignment):
    return {row["id"]: row for row in rows(assignment / "details.csv")}


@pytest.mark.parametrize("force", [[], pytest.param(["--force"], marks=pytest.mark.slow)])
def test_format_1_opens_and_regrades(force, tmp_path, run):
    quiz = shutil.copytree(FORMAT_1, tmp_path / "course") / "quiz"
    assert ("Ran 0 of 1" in run("grade", "run", "quiz", *force)) == (not force)
    ann, bob = details(quiz)["ann"], details(quiz)["bob"]
    assert (ann["mean-test (4)"], ann["ends-test (2)"], ann["why (4)"]) == ("4", "1", "3")
    assert bob["notes"] == "no submission"


@pytest.fixture
def spread(tmp_path):
    return shutil.copytree(FORMAT_2, tmp_path / "course") / "spread"


@pytest.mark.parametrize("force", [[], pytest.param(["--force"], marks=pytest.mark.slow)])
def test_format_2_opens_and_regrades(force, spread, run):
    """Ann's mark was changed, and Bob has an override. Zoë awaits a mark, and Dan was given 0."""
    for name in SHEETS:
        (spread / name).unlink()
    assert ("Ran 0 of 3" in run("grade", "run", "spread", *force)) == (not force)
    for name in SHEETS:
        for before, now in zip(rows(FORMAT_2 / "spread" / name), rows(spread / name), strict=True):
            assert before.items() <= now.items(), name
    for student, comments in COMMENTS.items():
        page = unescape((spread / f"feedback/{student}.html").read_text(encoding="utf-8"))
        assert [comment for comment in comments if comment not in page] == []


def test_marking_goes_on(spread, run):
    run("grade", "mark", "spread", "--student", "103", "--question", "why", "--points", "4")
    totals = {student: row["total (10)"] for student, row in details(spread).items()}
    assert totals == {"101": "9", "102": "9", "103": "6", "104": "0"}
    assert list(spread.rglob("*.edited-*")) == []  # the release's sheets are known as its own


@pytest.mark.slow
def test_late_work_in_the_releases_notebook_counts_after_releasing_again(spread, tmp_path, run):
    notebook = nbformat.read(spread / "release/spread_104.ipynb", 4)
    y = recorded(spread / "records/data/104.json")["y"]
    answer = f"centre = {np.average(y, weights=[1, 2, 3, 4, 5])}"  # right only for the same data
    next(cell for cell in notebook.cells if cell.id == "centre").source = answer
    (tmp_path / "late").mkdir()
    nbformat.write(notebook, tmp_path / "late/daledan_LATE_104_9004_spread.ipynb")
    run("grade", "release", HERE / "10dc9ad/masters/spread.md")
    run("grade", "run", "spread", "late")
    totals = {student: row["total (10)"] for student, row in details(spread).items()}
    assert totals == {"101": "9", "102": "9", "103": "", "104": "2"}
