"""Blackboard, whose upload finds a student by user name and a column by its number."""

import csv
import io

import pytest

from tests.teaching.grading.desk import BAD, PLAIN, Desk, fresh

COLUMN = "HW2 [Total Pts: 15 Score] |664617"
ROSTER = (
    '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Last Access"\t"Availability"\t'
    f'"Total [Total Pts: up to 15 Score] |664600"\t"{COLUMN}"\n'
    '"Quill"\t"Ada"\t"aquill"\t"7001"\t""\t"Yes"\t""\t"Needs Grading"\n'
    '"Rénner"\t"Bo"\t"bo_renner"\t""\t""\t"Yes"\t""\t""\n'
)
ADA, BO = "HW_2_aquill_attempt_2026-10-03-09-15-33", "HW_2_bo_renner_attempt_2026-10-03-09-16-40"


def imported(desk):
    content = desk.upload("blackboard-grades.txt").read_bytes()
    rows = csv.DictReader(io.StringIO(content.decode("utf-16")), delimiter="\t")
    assert rows.fieldnames == ["Last Name", "First Name", "Username", COLUMN]
    return {row["Username"]: row[COLUMN] for row in rows}


def test_receipts_user_names_and_attempts(tmp_path):
    desk = Desk(tmp_path, ROSTER, encoding="utf-16")
    again = f"{ADA.replace('10-03', '10-04')}_b.ipynb"
    members = {
        f"{ADA}.txt": "Name: Ada Quill (aquill)",
        f"{ADA}_a.ipynb": desk.notebook("7001", double=BAD),
        again: desk.notebook("7001"),
        f"{BO}.txt": "unreadable",
        f"{BO}_tiny_7001.ipynb": desk.notebook("7001"),
    }
    assert desk.take(members) == ({"7001": again, "bo_renner": f"{BO}_tiny_7001.ipynb"}, {})
    assert desk.take({f"{ADA}_c.ipynb": desk.notebook("7001", use="")})[0]["7001"] == again
    desk.mark("bo_renner", all=0)
    assert imported(desk) == {"bo_renner": "0"}


def test_the_receipt_names_the_sender_for_a_plain_roster(tmp_path):
    desk = Desk(tmp_path, PLAIN)
    members = {
        f"{BO}.txt": "Name: Bo Renner (bo_renner)\r\n",
        f"{BO}_a.ipynb": desk.notebook("s101"),
    }
    assert desk.take(members) == ({"s102": f"{BO}_a.ipynb"}, {})


@pytest.mark.slow
def test_from_the_roster_to_the_sheet(tmp_path):
    desk = Desk(tmp_path, ROSTER, encoding="utf-16")
    printed = desk.run({f"{ADA}.txt": "", f"{ADA}_Untitled.ipynb": fresh(desk.notebook("7001"))})
    assert "Unmatched" not in printed and desk.details()["7001"]["auto"] == "6"
    desk.mark("aquill", why=1)
    assert imported(desk) == {"aquill": "11"}


@pytest.mark.parametrize("title", ["HW 2", "HW_2", "Not_a_column"])
def test_a_user_name_that_only_ends_like_a_students_is_not_theirs(tmp_path, title):
    desk = Desk(tmp_path, ROSTER, encoding="utf-16")
    bo, stranger = BO.replace("HW_2", title), ADA.replace("HW_2", f"{title}_k")
    members = {
        f"{bo}_a.ipynb": fresh(desk.notebook("7001")),
        f"{stranger}_a.ipynb": desk.notebook("7001"),
    }
    theirs, strays = desk.take(members)
    assert list(theirs) == ["bo_renner"] and "not in the roster" in strays[f"{stranger}_a.ipynb"]


@pytest.mark.parametrize("together", [True, False])
def test_a_later_attempt_without_a_notebook_is_listed_until_one_is_chosen(tmp_path, together):
    desk = Desk(tmp_path, ROSTER, encoding="utf-16")
    first = {f"{ADA}_a.ipynb": desk.notebook("7001"), f"{ADA}_a.pdf": "%PDF 1"}
    later = f"{ADA.replace('10-03', '10-04')}_report.pdf"
    if not together:
        desk.take(first)
        assert "later attempt" not in desk.mark("bo_renner", all=0)
    both = first | {later: "%PDF 2"}
    assert desk.take(both)[0] == {"7001": f"{ADA}_a.ipynb"}
    assert f"A later attempt, {later}," in desk.mark("bo_renner", all=0)
    desk.take(both, f"{ADA}_a.ipynb=7001")
    desk.take(both)
    assert "later attempt" not in desk.mark("bo_renner", all=0)
