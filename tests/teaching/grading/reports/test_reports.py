"""The sheets, the feedback and the class summary."""

import json
import re
from pathlib import Path

import pytest

from nigar_teach.teaching.grading.reports.markup import markdown
from tests.teaching.grading.classroom import (
    IDS,
    WAIT,
    grade,
    mark,
    page,
    sheet,
)


def test_only_attached_pictures_are_shown():
    text = "![a](attachment:my%20proof.png) ![b](proof.png)"
    html = markdown(text, {"my proof.png": {"image/png": ["AA", "BB"]}})
    assert html.count("<img") == 1 and "data:image/png;base64,AABB" in html


@pytest.mark.slow
def test_a_sheet_edited_by_hand_is_kept(graded):
    (graded / "quiz" / "grades.csv").write_text("my own marks")
    assert "had been edited" in mark(graded, "right", "why", 1)
    assert (graded / "quiz" / "grades.edited-1.csv").read_text() == "my own marks"


@pytest.mark.slow
def test_a_sheet_open_in_excel_loses_no_mark_and_is_kept_once(graded, monkeypatch):
    def replace(self, target, replace=Path.replace):
        if target.name == "grades.csv":
            raise PermissionError
        return replace(self, target)

    (graded / "quiz" / "grades.csv").write_text("my own marks")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", replace)
        with pytest.raises(OSError, match=r"open in Excel.*marks are saved"):
            mark(graded, "right", "why", 1)
    mark(graded, "half", "why", 1)
    assert sheet(graded, "grades.csv")["right"]["quiz"] == "7"
    assert len(list(graded.glob("quiz/grades.edited-*"))) == 1


@pytest.mark.slow
def test_the_lms_sheet_has_a_number_only_when_it_is_final(class_run):
    rows = sheet(class_run.course, "grades.csv")
    found = [(rows[id_]["quiz"], rows[id_]["status"]) for id_ in ("blank", "right", "absent")]
    assert found == [("0", "graded"), ("", WAIT), ("", "not graded")]


@pytest.mark.slow
def test_students_text_stays_text(class_run):
    for name in ("grades.csv", "details.csv"):
        assert sheet(class_run.course, name)["formula"]["name"].startswith("'=HYPERLINK")
        assert sheet(class_run.course, name)["unicode"]["name"] == "Zoë Ñandú 试"
    feedback = page(class_run.course, "feedback/formula")
    assert "&lt;script&gt;" in feedback and "<msup>" in feedback
    for markup in ("<script", "<img src=x", "<b>bold"):
        assert markup not in feedback + page(class_run.course, "summary")


@pytest.mark.slow
def test_feedback_diagnoses_without_showing_what_is_hidden(class_run):
    assert "That is the sum." in page(class_run.course, "feedback/half")
    for student in IDS:
        feedback = page(class_run.course, f"feedback/{student}")
        for hidden in ("8128", "SECRET_CASE", "HIDDEN", "convex", "min(y), high"):
            assert hidden not in feedback


@pytest.mark.slow
def test_the_summary_counts_mistakes(class_run):
    row = r">2</td><td><b>forgets to divide</b>.*That is the sum\..*>The mean</a>"
    assert re.search(row, page(class_run.course, "summary"))


@pytest.mark.slow
def test_no_mistake_is_listed_as_raises(graded):
    path = graded / "quiz" / "records" / "results" / "half.json"
    result = json.loads(path.read_bytes())
    result["tests"]["mean-test"] |= {"mistake": "raises", "message": "Your code raised KeyError: 1"}
    path.write_text(json.dumps(result))
    grade(
        "mark", "quiz", "--course", graded, "--student", "half", "--question", "why", "--points", 1
    )
    summary = page(graded, "summary")
    assert "<b>stops with KeyError</b>" in summary and "raises" not in summary
