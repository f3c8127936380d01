"""Gradescope, whose export lists the senders in one file."""

import pytest

from tests.teaching.grading.desk import Desk

ROSTER = """First Name,Last Name,SID,Email,Role
Ada,Quill,7001,ada@example.org,Student
Bo,Renner,,bo@example.org,Student
Cy,Tutor,,cy@example.org,TA
"""
BO = "  - :name: Bo Renner\n    :sid:\n    :email: bo@example.org\n"
LIST, WORK = "export/submission_metadata.yml", "export/submission_456/a.ipynb"


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path, ROSTER)


@pytest.mark.parametrize(
    ("listed", "owner"),
    [("---", "ada@example.org"), (f"submission_456:\n  :submitters:\n{BO}", "bo@example.org")],
)
def test_the_list_outranks_the_notebook(desk, listed, owner):
    assert "Wrote 2 notebooks" in desk.printed
    assert desk.take({WORK: desk.notebook("ada@example.org"), LIST: listed}) == ({owner: WORK}, {})


@pytest.mark.parametrize(
    ("listed", "reason"),
    [("a: [", "cannot be read"), (f"submission_456:\n  :submitters:\n{BO}{BO}", "by a group")],
)
def test_a_list_that_settles_nothing_credits_nobody(desk, listed, reason):
    with pytest.raises(ValueError, match=reason):
        desk.take({WORK: desk.notebook("ada@example.org"), LIST: listed})
