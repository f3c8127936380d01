"""Students who hand in again, and instructors who bring another roster."""

import json

import pytest

from tests.teaching.grading.desk import BAD, Desk, fresh, new

CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Tiny (55)\nPoints Possible,,,,,15\n"
    '"Quill, Ada",4101,20260001,aquill,A,\n"Renner, Bo",4102,20260002,brenner,A,\n'
)
ADA = "Ada Quill_71_assignsubmission_file/a.ipynb"


def worksheet(ada, bo, most):
    heading = "Identifier,Full name,Email address,Status,Grade,Maximum Grade,Last modified (grade)"
    people = {ada: "Ada Quill,ada@example.org", bo: "Bo Renner,bo@example.org"}
    rows = [f"Participant {n},{who},Submitted,,{most},-" for n, who in people.items()]
    return "\n".join([heading, *rows])


@pytest.mark.parametrize("path", ["tiny_20260002.ipynb", "brenner hw.ipynb", "brenner/a.ipynb"])
def test_any_of_a_classmates_ids_in_the_path_disputes_the_notebook(tmp_path, path):
    desk, own = Desk(tmp_path, CANVAS), "quillada_4101_900_a.ipynb"
    desk.take({own: desk.notebook("4101")})
    theirs, strays = desk.take({path: desk.notebook("4101", double=BAD)})
    assert theirs == {"4101": own} and "points to Renner, Bo" in strays[path]


@pytest.mark.parametrize(
    ("roster", "label", "pattern"),
    [
        (CANVAS, "4101", "quillada_4101_9{}0_a.ipynb"),
        ("id,name\naquill,Ada Quill\n", "aquill", "HW_aquill_attempt_2026-10-0{}-09-15-33_a.ipynb"),
    ],
)
def test_the_latest_attempt_counts_in_whatever_order_they_are_run(tmp_path, roster, label, pattern):
    desk = Desk(tmp_path, roster)
    versions = {1: "A", 2: "B", 3: "never run in its turn", 4: "A"}
    for number, counts in [(1, 1), (2, 2), (4, 4), (3, 4), (2, 4)]:
        members = {pattern.format(number): desk.notebook(label, why=versions[number])}
        assert desk.take(members)[0] == {label: pattern.format(counts)}


def test_a_choice_between_two_files_of_one_canvas_attempt_is_remembered(tmp_path):
    desk = Desk(tmp_path, CANVAS)
    members = {f"quillada_4101_90{n}_a.ipynb": desk.notebook("4101", why=n) for n in "12"}
    assert desk.take(members)[0]["4101"].startswith("repeated")
    first = next(iter(members))
    assert desk.take(members, f"{first}=4101")[0] == desk.take(members)[0] == {"4101": first}


def test_a_notebook_with_no_answer_replaces_nothing(tmp_path):
    desk = Desk(tmp_path)
    desk.take({ADA: desk.notebook("s101")})
    opened = json.loads(desk.upload("tiny.ipynb").read_bytes())
    opened["cells"].insert(1, new('# Enter your id between the quotes.\nMY_STUDENT_ID = "s101"'))
    for notebook in (opened, {"cells": [new("")], "metadata": {}}):
        assert desk.take({ADA.replace("a.ipynb", "b.ipynb"): notebook})[0] == {"s101": ADA}


def test_of_two_notebooks_the_answered_one_counts(tmp_path):
    desk, spare = Desk(tmp_path), {"cells": [new("")], "metadata": {}}
    members = {ADA: desk.notebook("s101"), ADA.replace("a.ipynb", "Untitled.ipynb"): spare}
    assert desk.take(members)[0] == {"s101": ADA}


def test_another_assignments_worksheet_changes_nothing(tmp_path):
    desk = Desk(tmp_path, worksheet(71, 72, 15))
    before, wrong = desk.assignment.roster.read_bytes(), desk.roster(worksheet(85, 86, 100))
    work = {ADA: desk.notebook("ada@example.org")}
    with pytest.raises(ValueError, match="from another assignment"):
        desk.run(work, "--roster", wrong)
    desk.take(work)
    for command in (lambda *options: desk.run(None, *options), desk.release):
        with pytest.raises(ValueError, match="is 85 there, but sent work as 71"):
            command("--roster", wrong)
    assert desk.assignment.roster.read_bytes() == before


def test_an_id_that_is_nobodys_is_not_called_another_students(tmp_path):
    desk = Desk(tmp_path)
    notebook = fresh(desk.notebook("s101"))
    notebook["cells"].append(new('MY_STUDENT_ID = "s1001"'))
    desk.take({ADA: notebook})
    assert desk.assignment.read_collected()["students"]["s101"]["released_to"] == "s1001"
    desk.mark("s101", why=1)
    assert desk.details()["s101"]["notes"].endswith("This notebook has an id that is nobody's.")


@pytest.mark.slow
def test_a_resubmission_that_loses_points_is_listed(tmp_path):
    desk = Desk(tmp_path)
    desk.run({ADA: desk.notebook("s101")})
    printed = desk.run({ADA.replace("a.ipynb", "b.ipynb"): desk.notebook("s101", double=BAD)})
    assert f"has 4 automatic points, and replaced {ADA}, which had 10" in printed
    assert "Worth a look" not in desk.run({ADA: desk.notebook("s101")}, "--match", f"{ADA}=s101")
