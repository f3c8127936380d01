"""Releasing: which masters are refused, and what students are sent."""

import gc
import re

import nbformat
import pytest
from nbgrader.nbgraderformat import MetadataValidator

from nigar_teach.cli import main
from nigar_teach.teaching.grading.masters.master import Master
from nigar_teach.teaching.grading.platforms.stored_roster import load_roster
from nigar_teach.teaching.grading.storage.folder import GradingFolder
from tests.teaching.grading.classroom import (
    IDS,
    QUIZ,
    cell,
    grade,
    released,
)
from tests.teaching.grading.desk import Desk


def data_cell(course, student):
    return next(c.source for c in released(course, student).cells if "tags" in c.metadata)


def changed_quiz(folder, old, new):
    assert old in QUIZ.read_text()
    (folder / "quiz.md").write_text(QUIZ.read_text().replace(old, new))
    return folder / "quiz.md"


def test_released_files_hold_nothing_private(pristine):
    files = list((pristine / "quiz" / "release").iterdir())
    assert len(files) == len(IDS)
    secret = (pristine / "secret.txt").read_text()
    for path in files:
        for private in (secret, "np.sum", "y.min", "SECRET_CASE", "convex", "student_data"):
            assert private not in path.read_text(encoding="utf-8")


def test_a_release_is_a_valid_nbgrader_notebook_with_blanks(pristine):
    notebook = released(pristine, "right")
    nbformat.validate(notebook)
    MetadataValidator().validate_nb(notebook)
    assert cell(notebook, "ends").source == "# your code here\nlow = ...\nhigh = ..."
    assert cell(notebook, "mean").source.endswith("    raise NotImplementedError")


def test_data_depends_on_the_student_the_assignment_and_the_secret(pristine, tmp_path):
    assert len({data_cell(pristine, student) for student in IDS}) == len(IDS)
    ours, other, ann = (
        GradingFolder(pristine),
        GradingFolder.open_or_start(tmp_path / "other"),
        "ann",
    )
    assert len({ours.seed("a", ann), ours.seed("b", ann), other.seed("a", ann)}) == 3
    assert GradingFolder(pristine).seed("a", ann) == ours.seed("a", ann)


def test_releasing_again_adds_students_and_loses_nothing(pristine, course, tmp_path):
    worked_on = course / "quiz" / "release" / "quiz_right.ipynb"
    worked_on.write_text("somebody's work")
    (tmp_path / "new.csv").write_text("id\nright\nlate\n")
    printed = grade("release", QUIZ, "--roster", tmp_path / "new.csv", "--course", course)
    assert "Added: late." in printed and "but kept" in printed
    assert data_cell(course, "right") == data_cell(pristine, "right") != data_cell(course, "late")
    assert worked_on.with_stem("quiz_right.edited-1").read_text() == "somebody's work"
    assert len(load_roster(GradingFolder(course).released("quiz")).students) == len(IDS) + 1


def test_a_notebook_made_with_nbgrader_is_a_master(pristine, tmp_path):
    notebook = nbformat.read(pristine / "quiz" / "records" / "master.ipynb", 4)
    nbformat.write(notebook, tmp_path / "native.ipynb")
    questions = Master.load(str(tmp_path / "native.ipynb")).questions
    assert [(q.name, q.points, q.manual) for q in questions] == [
        ("mean-test", 4, False),
        ("ends-test", 2, False),
        ("why", 4, True),
    ]


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('test="ends-test"', 'test="mean-test"', "Duplicate grade id"),
        ("points=2 ", "", "needs points="),
        ("points=2 ", "points=-2 ", "needs points="),
        (' answer="ends"', "", "non-solution cell"),
        ('test="ends-test"', 'tset="ends-test"', "only test= and written="),
        ("    ### END SOLUTION\n", "", "no end solution"),
        ("HIDDEN TESTS", "Hidden tests", "students would see"),
        ('answer="mean"', 'answer="mean" builds_on="ends"', "not an earlier answer= cell"),
        ('test="ends-test"', 'test="ends-test" builds_on="mean"', "belongs on an answer= cell"),
        ("def student_data", "def data", "must define student_data"),
        ('{"y":', '{"my y":', "not a variable name"),
        ("/ len(values)", "", "own solution fails the test 'mean-test'. That is the sum."),
        ('"hidden"]', '"hiden"]', "write the tag 'hiden' as 'hidden'"),
        pytest.param(
            "y.min(), y.max()",
            "y.mini(), y.max()",
            "stopped with AttributeError",
            marks=pytest.mark.slow,
        ),
        pytest.param(
            "np.sum([low == min(y), high == max(y)], dtype=float)",
            "np.array([low == min(y), high == 0])",
            "own solution fails the test 'ends-test'",
            marks=pytest.mark.slow,
        ),
    ],
)
def test_a_faulty_master_is_refused(tmp_path, old, new, complaint):
    (tmp_path / "roster.csv").write_text("id\nann\n")
    options = ["--roster", tmp_path / "roster.csv", "--course", tmp_path / "course"]
    with pytest.raises(ValueError, match=re.escape(complaint)):
        grade("release", changed_quiz(tmp_path, old, new), *options)
    assert not list(tmp_path.rglob("*.ipynb"))


def test_a_test_that_a_blank_passes_is_refused_and_the_trial_leaves_nothing_open(tmp_path, recwarn):
    desk = Desk(tmp_path)
    desk.master.write_text(
        desk.master.read_text().replace("assert twelve", "assert True or twelve")
    )
    stored = desk.assignment.master.read_bytes()
    gc.collect()
    recwarn.clear()
    with pytest.raises(ValueError, match="blank notebook passes the test 'used'"):
        desk.release()
    gc.collect()
    assert [str(w.message) for w in recwarn if w.category is ResourceWarning] == []
    assert desk.assignment.master.read_bytes() == stored


def test_a_mistyped_roster_is_named_in_plain_words(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    arguments = ["nigar-teach", "grade", "release", str(QUIZ), "--roster", "clas.xlsx"]
    monkeypatch.setattr("sys.argv", arguments)
    with pytest.raises(SystemExit, match=r"^nigar-teach: clas\.xlsx: No such file or directory\.$"):
        main()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
def test_the_example_in_the_manual_can_be_released(tmp_path):
    manual = (QUIZ.parents[3] / "docs" / "assignments.md").read_text(encoding="utf-8")
    (tmp_path / "ar.md").write_text(manual.split("````")[1].partition("\n")[2], encoding="utf-8")
    (tmp_path / "roster.csv").write_text("id\nann\n")
    options = ["--roster", tmp_path / "roster.csv", "--course", tmp_path / "course"]
    assert "1 notebook (10 points)" in grade("release", tmp_path / "ar.md", *options)


@pytest.mark.slow
def test_a_variable_added_to_released_data_is_named_as_the_cause(course, tmp_path):
    text = QUIZ.read_text().replace("return {", 'return {"extra": 0, ').replace("y.min()", "extra")
    (tmp_path / "quiz.md").write_text(text)
    with pytest.raises(ValueError, match="first given, which lacks extra"):
        grade("release", tmp_path / "quiz.md", "--course", course)
