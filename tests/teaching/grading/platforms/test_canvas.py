"""Canvas, with the rules of its lib/gradebook_importer.rb and of its re-upload of submissions."""

import csv
import io
import re

import nbformat
import pytest

from tests.teaching.grading.desk import BAD, Desk, fresh

ROSTER = """Student,ID,SIS User ID,SIS Login ID,Section,\
Quiz 1 (5500),Homework 2 (5501),Current Score
,,,,,,Manual Posting,
    Points Possible,,,,,15.00,15.00,(read only)
"Quill, Ada",4101,0077001,aquill,STAT 1,12,,
"Núñez-Øst, Zoë",4102,0077002,znunez,STAT 1,,,
"李, 明",4103,,mli,STAT 1,,,
"Student, Test",4999,,5f2c1e0b9a,STAT 1,,,
"""
SPLIT = """LastName,FirstName,ID,SIS User ID,SIS Login ID,Section,HW (5501)
    Points Possible,,,,,,"30,00"
Quill,Ada,4101,77001,aquill,STAT 1,
Student,Test,4999,,5f2c1e0b9a,STAT 1,
"""


def imported(desk):
    """What Canvas would make of the sheet: points possible and grades by id, for each column."""
    head, *rows = csv.reader(io.StringIO(desk.upload("canvas-grades.csv").read_text("utf-8")))
    assert len(head) > 3 and "Student" in head[0] and "ID" in head[1]
    own = 3 + ("SIS Login ID" in head[2]) + 2 * (head[2:4] == ["SIS User ID", "SIS Login ID"])
    assert head[own - 1] == "Section" and {len(row) for row in rows} == {len(head)}
    (points,) = [row for row in rows if "Points Possible" in row[0]]
    return {
        heading: (points[index], {row[1]: row[index] for row in rows if row is not points})
        for index, heading in enumerate(head[own:], own)
    }


def test_from_the_roster_to_the_sheet_and_the_feedback(tmp_path):
    desk, name = Desk(tmp_path, ROSTER), "quillada_LATE_4101_90001_tiny_4101-1.ipynb"
    assert "Wrote 3 notebooks" in desk.printed and "'Homework 2 (5501)'" in desk.printed
    printed = desk.run({name: desk.notebook("4101", double=BAD)})
    assert "Student, Test" not in printed and "1 late, with no penalty" in printed
    assert imported(desk) == {"Homework 2 (5501)": ("15", {"4101": "4"})}  # an empty cell erases
    assert desk.details()["4101"]["notes"] == "Late." and ">late<" in desk.page("summary")
    ((returned, content),) = desk.zipped("canvas-feedback.zip").items()
    assert [part for part in returned.split("_") if part.isdigit()][:2] == ["4101", "90001"]
    notebook = nbformat.reads(
        content.decode(), 4
    )  # Canvas shows it under the student's file's name
    nbformat.validate(notebook)
    assert returned == name and "**4** of 15" in notebook.cells[0].source
    assert BAD in [cell.source for cell in notebook.cells] and "max(abs" not in content.decode()


def test_names_in_two_columns_and_other_points(tmp_path):
    desk = Desk(tmp_path, SPLIT, "--column", "hw")
    assert "scaled from 15 to its 30 points" in desk.mark("aquill", auto=6, used=1, why=0.5)
    assert imported(desk) == {"HW (5501)": ("30", {"4101": "15"})}


def test_the_names_of_downloaded_files(tmp_path):
    desk = Desk(tmp_path, ROSTER)
    members = {
        "quillada_LATE_4101_90001_tiny_4101-1.ipynb": desk.notebook("4101"),
        "quillada_LATE_4101_90002_tiny.pdf": "%PDF",
        "núñezøstzoë_4102_90003_Untitled (2).ipynb": fresh(desk.notebook("4102")),
        "anon_aB3dE_90004_x.ipynb": desk.notebook("4103"),
    }
    assert desk.take(members) == (
        dict(zip(["4101", "4102", "4103"], [*members][:1] + [*members][2:], strict=True)),
        {},
    )


def test_a_column_is_never_guessed_at_a_grades_risk(tmp_path):
    desk = Desk(tmp_path, ROSTER.replace("12,,", "12,9,"))
    assert "--column ('Quiz 1'" in desk.mark("4101", all=0)
    assert not desk.upload("canvas-grades.csv").exists()
    with pytest.raises(ValueError, match=r"fits 0 .*'Homework 2'"):
        desk.release("--column", "Homework 3")
    desk.release("--column", "Homework 2")
    desk.release("--roster", desk.roster(ROSTER.replace("12,,", ",9,")))
    desk.mark("4101", all=0)
    assert list(imported(desk)) == ["Homework 2 (5501)"]


@pytest.mark.slow
def test_a_second_assignment_does_not_take_the_firsts_column(tmp_path):
    desk = Desk(tmp_path, ROSTER)
    desk.master = desk.master.rename(tmp_path / "second.md")
    for options in ([], ["--roster", tmp_path / "roster.csv"]):
        assert not re.search("Grades will go", desk.release(*options))
