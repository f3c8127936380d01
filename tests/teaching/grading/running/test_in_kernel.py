"""What a master's tests can see, change and leave behind."""

import json
from pathlib import Path

import nbgrader
import pytest

from tests.teaching.grading.classroom import cell, grade, hand_in, released
from tests.teaching.grading.desk import BAD, GOOD, Desk


@pytest.mark.slow
def test_nbgraders_own_example_releases_and_grades(tmp_path):
    """It has a test that deletes a helper, a task, and code that is marked by hand."""
    path = Path(nbgrader.__file__).parent / "docs/source/user_guide/source/ps1/problem1.ipynb"
    (tmp_path / "roster.csv").write_text("id\nuses\nignores\n")
    course = tmp_path / "course"
    grade("release", path, "--roster", tmp_path / "roster.csv", "--course", course)
    squares = "def squares(n):\n    if n < 1:\n        raise ValueError\n"
    squares += "    return [i * i for i in range(1, n + 1)]"
    for student, total in {
        "uses": "sum(squares(n))",
        "ignores": "n * (n + 1) * (2 * n + 1) // 6",
    }.items():
        notebook = released(course, student, "problem1")
        cell(notebook, "squares").source = squares
        cell(notebook, "sum_of_squares").source = f"def sum_of_squares(n):\n    return {total}"
        hand_in(tmp_path / "in", f"{student}.ipynb", notebook)
    grade("run", "problem1", tmp_path / "in", "--course", course)
    for student, score in {"uses": 0.5, "ignores": 0}.items():
        tests = json.loads((course / f"problem1/records/results/{student}.json").read_bytes())[
            "tests"
        ]
        assert tests["correct_sum_of_squares"]["score"] == 0.5
        assert tests["sum_of_squares_uses_squares"]["score"] == score


@pytest.mark.slow
def test_what_a_test_may_change_and_what_it_may_end_in(tmp_path):
    """It can replace the master's names for a moment. Its own reach nobody, and 0 is a score."""
    desk = Desk(tmp_path)
    test = "def swap():\n    global SCALE\n    SCALE = 5\nswap()\nt = 9\n6 * (double(1) == 5)"
    old = "assert max(abs(double(x) - 2 * x) for x in range(5)) == 0"
    desk.master.write_text(desk.master.read_text().replace(old, test))
    desk.release()
    own = "t = 1\ndef double(x):\n    return SCALE * x * t\nn = input('n?')"
    desk.run(
        {"a.ipynb": desk.notebook("s101", double=own), "b.ipynb": desk.notebook("s102", double=BAD)}
    )
    assert [(row["auto"], row["used"]) for row in desk.details().values()] == [
        ("6", "4"),
        ("0", "4"),
    ]
    assert "swap" not in desk.page("feedback/s102") and GOOD not in desk.page("feedback/s102")


@pytest.mark.slow
def test_an_answer_can_go_on_with_a_visible_tests_variable(tmp_path):
    """It gets the value that the student saw, not the hidden one, and a slip still costs once."""
    desk = Desk(tmp_path)
    text = desk.master.read_text().replace("double(double(3))", "double(six)")
    text = text.replace("assert double(1) > 1", "n = 3\nsix = double(n)\nassert six > 1")
    desk.master.write_text(text.replace("assert max(", "six = 0\nassert max("))
    desk.release()
    right = desk.notebook("s101", double=f"{GOOD}\nn = 2", use="twelve = n * six")
    slip = desk.notebook("s102", double=BAD, use="twelve = 2 * six")
    desk.run({"a.ipynb": right, "b.ipynb": slip})
    scores = [(row["auto"], row["used"], row["notes"]) for row in desk.details().values()]
    assert scores == [("6", "4", ""), ("0", "4", "")]
