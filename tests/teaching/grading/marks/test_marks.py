"""Manual marks: when they count, and when they lapse."""

import pytest

from nigar_teach.teaching.grading.commands.marking_server import MarkingServer
from nigar_teach.teaching.grading.intake.collection import collect
from nigar_teach.teaching.grading.marks.gradebook import Gradebook
from nigar_teach.teaching.grading.storage.folder import GradingFolder
from tests.teaching.grading.classroom import (
    WAIT,
    answered,
    grade,
    hand_in,
    mark,
    scores,
    sheet,
)
from tests.teaching.grading.desk import Desk

ADA = "Ada Quill_71_assignsubmission_file/a.ipynb"


@pytest.mark.slow
def test_a_mark_completes_a_grade_and_can_be_withdrawn(graded):
    mark(graded, "right", "why", "2,5", "--comment", "Say *why*.")
    assert sheet(graded, "grades.csv")["right"]["quiz"] == "8.5"
    assert "Say <em>why</em>." in (graded / "quiz/feedback/right.html").read_text(encoding="utf-8")
    mark(graded, "right", "why", "")
    assert sheet(graded)["right"]["status"] == WAIT


@pytest.mark.slow
def test_any_score_can_be_set_by_hand(graded):
    mark(graded, "loop", "mean-test", 1)
    for question in ("mean-test", "ends-test", "why"):
        mark(graded, "absent", question, 0)
    assert scores(sheet(graded)["loop"]) == ("1", "2", WAIT)
    assert sheet(graded, "grades.csv")["absent"]["quiz"] == "0"


@pytest.mark.slow
def test_a_zero_for_nothing_lapses_when_the_work_arrives(graded, tmp_path):
    assert "(2 to go)" in mark(graded, "absent", "why", 0)
    with pytest.raises(ValueError, match="take 0"):
        mark(graded, "absent", "all", 1)
    assert "has 0 of 10 points." in mark(graded, "absent", "all", 0)
    assert sheet(graded, "grades.csv")["absent"]["quiz"] == "0"
    late = hand_in(tmp_path / "late", "a.ipynb", answered(graded, "absent"))
    grade("run", "quiz", late, "--course", graded, "--timeout", 5, "--memory", 600)
    assert scores(sheet(graded)["absent"]) == ("4", "2", WAIT)


@pytest.mark.parametrize("points", ["5", "-1", "nan", "four"])
@pytest.mark.slow
def test_an_impossible_mark_is_refused(graded, points):
    with pytest.raises(ValueError, match="from 0 to 4"):
        mark(graded, "right", "why", points)


@pytest.mark.slow
def test_a_resubmission_keeps_a_mark_unless_the_answer_changed(graded, tmp_path):
    for student, change in {"right": {"ends": ""}, "half": {"why": "Changed."}}.items():
        mark(graded, student, "why", 3)
        hand_in(tmp_path / "late", f"{student}.ipynb", answered(graded, student, **change))
    limits = ["--timeout", 5, "--memory", 600]
    assert "handed in again" in grade("run", "quiz", tmp_path / "late", "--course", graded, *limits)
    assert scores(sheet(graded)["right"]) == ("4", "0", "3")
    assert scores(sheet(graded)["half"]) == ("4", "2", WAIT)


@pytest.mark.slow
def test_an_old_result_is_never_shown_for_a_new_file(graded, tmp_path):
    hand_in(tmp_path / "late", "a.ipynb", answered(graded, "right", ends=""))
    assignment = GradingFolder(graded).released("quiz")
    collect(assignment, tmp_path / "late", [])
    book = Gradebook(assignment)
    assert book.grade(book.roster.find("right")).problem == "not run yet"


@pytest.mark.slow
def test_marks_outlast_a_resubmission_that_adds_only_space(graded, tmp_path):
    mark(graded, "right", "why", 3)
    mark(graded, "right", "mean-test", 1)
    again = answered(graded, "right", why="It is an average. \n\n")
    again = hand_in(tmp_path / "late", "a.ipynb", again)
    printed = grade("run", "quiz", again, "--course", graded, "--timeout", 5, "--memory", 600)
    assert "handed in again" in printed and scores(sheet(graded)["right"]) == ("1", "2", "3")


def mark_tiny(desk, question, *options):
    common = ["--course", desk.course, "--student", "s101", "--question", question]
    return grade("mark", "tiny", *common, *options)


def test_zeroing_a_student_who_had_points_warns(tmp_path):
    desk = Desk(tmp_path)
    assert "WARNING" not in desk.mark("s102", all=0)
    desk.mark("s101", why=4)
    assert "had 4 points" in (printed := desk.mark("s101", all=0)) and "again: why 4" in printed


@pytest.mark.slow
def test_changing_a_mark_loses_no_words_and_hides_no_score(tmp_path):
    desk = Desk(tmp_path)
    desk.run({ADA: desk.notebook("s101", use="twelve = 11", why="So.")})
    mark_tiny(desk, "why", "--points", 2, "--comment", "Say more.")
    mark_tiny(desk, "why", "--points", 3)
    mark_tiny(desk, "auto", "--points=", "--comment", "Neat code.")
    mark_tiny(desk, "used", "--points", 1)
    assert desk.details()["s101"]["total"] == "10"
    for words in ("Say more.", "Neat code.", "That is not it."):
        assert words in desk.page("feedback/s101")

    desk.run({ADA: desk.notebook("s101", why="So.")})
    with MarkingServer(Gradebook(desk.assignment)) as server:
        page = server.page({"question": "used"}).decode()
    assert 'Automatic score: <span class="full">4<' in page and "Your earlier mark: 1." in page
    assert "Neat code." not in desk.page("feedback/s101")

    desk.mark("s101", used=4)
    desk.master.write_text(desk.master.read_text().replace('"why" points=5', '"why" points=10'))
    desk.release()
    desk.run()
    assert desk.details()["s101"]["why"] == "awaiting manual marks"


def test_a_zero_for_nothing_lapses_even_if_what_arrives_cannot_be_run(tmp_path):
    desk = Desk(tmp_path)
    for student in ("s101", "s102"):
        desk.mark(student, all=0)
    members = {f"{name}.ipynb": desk.notebook("s102", why=name) for name in ("draft", "final")}
    desk.take(members | {"s101.pdf": "%PDF"})
    assert "Bo Renner (s102): repeated" in desk.mark("s101", all=0)  # this 0 is for the PDF
    assert [row["status"] for row in desk.details().values()] == ["graded", "not graded"]
    desk.take({"s101.pdf": "%PDF 2"})
    assert "(s101): unreadable: s101.pdf is not a notebook" in desk.mark("s102", all=0)
