"""Brightspace, whose import takes ids, "Title Points Grade" and an end of line, and no names."""

import pytest

from tests.teaching.grading.desk import BAD, Desk, fresh

ROSTER = """OrgDefinedId,Username,Last Name,First Name,Email,\
HW2 Points Grade <Numeric MaxPoints:15 Weight:5>,\
Calculated Final Grade Numerator,End-of-Line Indicator
#7001,#aquill,Quill,Ada,ada@example.org,,,#
#,#brenner,Renner-Roe,Bo,bo@example.org,,,#
"""
HEAD = "OrgDefinedId,Username,HW2 Points Grade,End-of-Line Indicator"
ADA = "10001-500001 - Ada Quill - Oct 10, 2026 1022 AM"


def test_the_index_the_latest_attempt_and_the_sheet(tmp_path):
    desk, bo = (
        Desk(tmp_path, ROSTER),
        "10002-500001 - Bo Renner-Roe- 9 okt. 2026 1015 - a - b.ipynb",
    )
    members = {
        "index.html": "<html>",
        "10001-500001 - Ada Quill - Oct 9, 2026 915 PM/a.ipynb": desk.notebook("7001", double=BAD),
        f"{ADA}/a.ipynb": fresh(desk.notebook("7001")),
        bo: desk.notebook("7001"),
    }
    assert desk.take(members) == ({"7001": f"{ADA}/a.ipynb", "brenner": bo}, {})
    desk.mark("brenner", all=0)
    sheet = desk.upload("brightspace-grades.csv").read_text("utf-8")
    assert sheet.splitlines() == [HEAD, "#,#brenner,0,#"]


@pytest.mark.slow
def test_from_the_roster_to_the_sheet_and_the_feedback(tmp_path):
    desk = Desk(tmp_path, ROSTER)
    desk.run({f"{ADA}/a.ipynb": desk.notebook("7001"), "index.html": "<html>"})
    sheet = desk.upload("brightspace-grades.csv").read_text("utf-8")
    assert sheet.splitlines() == [HEAD, "#7001,#aquill,10,#"]
    assert list(desk.zipped("brightspace-feedback.zip")) == [f"{ADA}/tiny_feedback.html"]
