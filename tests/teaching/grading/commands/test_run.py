"""A whole class, from release to the sheet."""

import os
import shutil
import subprocess
import sys
import time

import pytest
from nbformat.v4 import new_code_cell

from tests.teaching.grading.classroom import (
    QUIZ,
    WAIT,
    answered,
    grade,
    hand_in,
    insert,
    page,
    scores,
    sheet,
)

NOT = "not graded"
EXPECTED = {
    "right": ("4", "2", WAIT),
    "blank": ("0", "0", "0"),
    "half": ("0", "1", WAIT),  # its test ends in np.float64(1.0)
    "warning": ("4", "2", WAIT),
    "extra": ("4", "2", WAIT),
    "edited": ("0", "2", WAIT),
    "deleted": ("4", "2", WAIT),
    "duplicated": ("4", "2", WAIT),
    "copied": ("4", "0", WAIT),
    "loop": ("0", "2", WAIT),
    "hog": ("0", "2", WAIT),
    "dead": ("4", "2", WAIT),
    "corrupt": (NOT, NOT, NOT),
    "renamed": ("4", "2", WAIT),
    "unicode": ("4", "2", WAIT),
    "absent": (NOT, NOT, NOT),
    "twice": (NOT, NOT, NOT),
}


@pytest.mark.parametrize("student", EXPECTED)
@pytest.mark.slow
def test_score(class_run, student):
    assert scores(sheet(class_run.course)[student]) == EXPECTED[student]


@pytest.mark.parametrize(
    ("student", "note"),
    [
        ("loop", "more than 5 seconds"),
        ("hog", "more than 600 MB"),
        ("dead", "crashed the kernel"),
        ("edited", "was edited"),
        ("corrupt", "unreadable: quiz_corrupt.ipynb"),
        ("absent", "no submission"),
        ("twice", "repeated: quiz_twice (1).ipynb and quiz_twice.ipynb"),
    ],
)
@pytest.mark.slow
def test_the_instructor_is_told(class_run, student, note):
    assert note in sheet(class_run.course)[student]["notes"]
    assert note in class_run.printed
    assert note in page(class_run.course, "summary")


@pytest.mark.slow
def test_a_stray_file_is_listed(class_run):
    assert "Unmatched files:\n  stray.pdf" in class_run.printed


@pytest.mark.slow
def test_originals_are_unchanged(class_run):
    assert {path: path.read_bytes() for path in class_run.inbox.iterdir()} == class_run.before


@pytest.mark.slow
def test_a_second_run_has_nothing_to_do(class_run, graded):
    printed = grade("run", "quiz", class_run.inbox, "--course", graded, *class_run.limits)
    assert "Ran 0 of 15" in printed
    assert sheet(graded) == sheet(class_run.course)


@pytest.mark.slow
def test_a_killed_run_resumes_to_the_same_sheet(class_run, course, tmp_path):
    students, inbox = ["right", "blank", "half"], tmp_path / "inbox"
    inbox.mkdir()
    for student in students:
        shutil.copy(class_run.inbox / f"quiz_{student}.ipynb", inbox)
    arguments = ["run", "quiz", str(inbox), "--course", str(course)]
    command = [sys.executable, "-m", "nigar_teach", "grade", *arguments, "--jobs", "1"]
    with subprocess.Popen(command, cwd=QUIZ.parents[3]) as process:
        while process.poll() is None and not list(course.glob("quiz/records/results/*.json")):
            time.sleep(0.02)
        process.kill()
    assert not (course / "quiz" / "grades.csv").exists()
    assert "Ran 2 of 3" in grade(*arguments)
    for student in students:
        assert sheet(course)[student] == sheet(class_run.course)[student]


@pytest.mark.slow
def test_a_corrected_master_regrades_and_keeps_marks(course, tmp_path):
    hand_in(tmp_path / "inbox", "a.ipynb", answered(course, "half", ends="low, high = y.min(), 0"))
    grade("run", "quiz", tmp_path / "inbox", "--course", course)
    mark = ["--student", "half", "--question", "why", "--points", 3]
    grade("mark", "quiz", "--course", course, *mark)
    assert sheet(course, "grades.csv")["half"]["quiz"] == "8"
    corrected = QUIZ.read_text().replace("high == max(y)", "high in (0, max(y))")
    (tmp_path / "quiz.md").write_text(corrected.replace("Give the two", "State the two"))
    assert "master has changed" in grade("release", tmp_path / "quiz.md", "--course", course)
    grade("run", "quiz", "--course", course)
    assert scores(sheet(course)["half"]) == ("4", "2", "3")
    assert "Give the two" not in page(course, "feedback/half")


@pytest.mark.slow
def test_a_notebook_that_misbehaves_by_accident(course, tmp_path, monkeypatch):
    monkeypatch.setenv("MADE_UP_TOKEN", "made-up-value")
    marks = course / "quiz" / "records" / "marks.json"
    notebook = answered(course, "right")
    for source in (
        f"open({str(marks)!r}, 'w').write('[]')",
        "import os; print(dict(os.environ), os.getcwd()); open('litter.txt', 'w').close()",
        "input()",
        "exit()",
        "for _ in range(20_000): print('chatter' * 10)",
    ):
        insert(notebook, "mean", new_code_cell(source))
    hand_in(tmp_path / "inbox", "a.ipynb", notebook)
    monkeypatch.chdir(tmp_path)
    printed = grade("run", "quiz", "inbox", "--course", course)
    assert scores(sheet(course)["right"]) == ("4", "2", WAIT)
    assert "marks.json changed while submissions ran" in printed and not marks.exists()
    assert "“exit()” crashed" in printed
    assert not list(tmp_path.rglob("litter.txt"))
    feedback = page(course, "feedback/right")
    assert "PYTHONHASHSEED" in feedback and "made-up-value" not in feedback
    assert len(feedback) < 50_000


def test_a_failure_of_the_grader_is_not_a_zero(course, tmp_path):
    hand_in(tmp_path / "inbox", "a.ipynb", answered(course, "right"))
    printed = grade("run", "quiz", tmp_path / "inbox", "--course", course, "--memory", 10)
    assert "The grader failed on" in printed
    assert scores(sheet(course)["right"]) == (NOT, NOT, NOT)


@pytest.mark.slow
def test_the_graders_own_imports_are_not_on_the_students_clock(course, tmp_path, monkeypatch):
    (tmp_path / "sluggish.py").write_text("import time\ntime.sleep(4)\n")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    master = QUIZ.read_text().replace("SECRET_CASE =", "import sluggish\nSECRET_CASE =")
    (tmp_path / "quiz.md").write_text(master)
    grade("release", tmp_path / "quiz.md", "--course", course)
    hand_in(tmp_path / "inbox", "a.ipynb", answered(course, "right"))
    grade("run", "quiz", tmp_path / "inbox", "--course", course, "--timeout", 3)
    assert scores(sheet(course)["right"]) == ("4", "2", WAIT)


@pytest.mark.slow
def test_a_loop_that_ignores_interrupts_and_a_raised_limit(course, tmp_path):
    stubborn = "import time\nend = time.time() + 8\nwhile time.time() < end:\n"
    stubborn += "    try: time.sleep(1)\n    except KeyboardInterrupt: pass\naverage = np.mean"
    hand_in(tmp_path / "inbox", "a.ipynb", answered(course, "right", mean=stubborn))
    grade("run", "quiz", tmp_path / "inbox", "--course", course, "--timeout", 2)
    assert scores(sheet(course)["right"]) == ("0", "2", WAIT)
    grade("run", "quiz", "--course", course, "--timeout", 30)
    assert scores(sheet(course)["right"]) == ("4", "2", WAIT)
