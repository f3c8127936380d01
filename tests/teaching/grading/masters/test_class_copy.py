"""The one notebook for a whole class."""

import base64
import zlib

import nbformat
import numpy as np
import pytest

from nigar_teach.teaching.grading.intake.collection import collect
from nigar_teach.teaching.grading.masters.master import Master
from nigar_teach.teaching.grading.running.plan import make_plan
from nigar_teach.teaching.grading.storage.folder import GradingFolder
from tests.teaching.grading.classroom import ENDS, IDS, MEAN, QUIZ, cell, hand_in, released


def shared(course, entered):
    notebook = nbformat.read(course / "quiz" / "upload" / "quiz.ipynb", 4)
    entry = cell(notebook, "enter-your-id")
    entry.source = entry.source.replace('""', repr(entered))
    cell(notebook, "mean").source, cell(notebook, "ends").source = MEAN, ENDS
    return notebook


def data_of(notebook):
    scope = {}
    for each in notebook.cells:
        if each.id == "enter-your-id" or "tags" in each.metadata:
            exec(each.source, scope)
    return scope["y"]


def test_an_id_unlocks_that_students_own_data(pristine):
    nbformat.validate(shared(pristine, ""))
    for student, entered in {"right": " Right ", "half": "half"}.items():
        assert np.array_equal(
            data_of(shared(pristine, entered)), data_of(released(pristine, student))
        )
    for entered in ("", "rihgt"):
        with pytest.raises(ValueError, match="no data for the id"):
            data_of(shared(pristine, entered))


def test_it_holds_nothing_private_even_when_unpacked(pristine):
    notebook = nbformat.read(pristine / "quiz" / "upload" / "quiz.ipynb", 4)
    packed = next(c.source for c in notebook.cells if "tags" in c.metadata).split('"""')[1]
    text = nbformat.writes(notebook) + zlib.decompress(base64.b64decode(packed)).decode()
    secret, value = (pristine / "secret.txt").read_text(), data_of(released(pristine, "right"))[0]
    people = [id_ for id_ in IDS if len(id_) > 6 and id_ != "unicode"]
    for private in (secret, repr(float(value)), "Student0", "SECRET", "convex", "rng.", *people):
        assert private not in text


def test_the_grader_uses_the_senders_data_whatever_id_was_entered(course, tmp_path):
    notebook, assignment = shared(course, "right"), GradingFolder(course).released("quiz")
    hand_in(tmp_path / "in", "Test Student2_5_assignsubmission_file/a.ipynb", notebook)
    hand_in(tmp_path / "in", "a.ipynb", shared(course, "EXTRA"))
    collect(assignment, tmp_path / "in", [])
    entries = assignment.read_collected()["students"]
    assert {id_: e["released_to"] for id_, e in entries.items()} == {"half": "right", "extra": ""}
    plan = make_plan(Master.load(str(QUIZ)), notebook, {"y": [1.0]})
    code = "\n".join(step.runs for step in plan.steps)
    assert "y = np.array([1.0])" in code and "_own_data" not in code and not plan.elsewhere
