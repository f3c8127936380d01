"""Whose work it is when the evidence is thin, in conflict or only looks like a platform's."""

import pytest

from nigar_teach.teaching.grading.intake.collection import dismiss
from tests.teaching.grading.desk import BAD, Desk, fresh

ADA = "Ada Quill_71_assignsubmission_file/a.ipynb"


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)


def test_a_date_or_a_version_is_not_a_canvas_name(desk):
    for number, path in enumerate(
        [
            "hw_2026_10_03/tiny_s101.ipynb",
            "stats_101_2026_autumn/a.ipynb",
            "tiny_1001_2_final.ipynb",
            "tiny_1001_2345_final.ipynb",
            "sheet_3_1_final.ipynb",
            "copy_20261003_1430_a.ipynb",
        ]
    ):
        assert desk.take({path: desk.notebook("s101", why=str(number))}) == ({"s101": path}, {})


@pytest.mark.parametrize(
    ("path", "reason"),
    [
        ("Participant_72_assignsubmission_file/a.ipynb", "came from another sender"),
        ("anon_aB3dE_90004_a.ipynb", "came from another sender"),
        ("Cy Stranger_73_assignsubmission_file/a.ipynb", "not in the roster"),
        ("Adam Quillon_73_assignsubmission_file/a.ipynb", "not in the roster"),
        ("10003-5 - Cy Stranger - Oct 10, 2026 1022 AM/a.ipynb", "not in the roster"),
        ("HW_cy_attempt_2026-10-03-09-15-33_a.ipynb", "not in the roster"),
    ],
)
def test_a_copy_from_an_unknown_sender_replaces_nothing(desk, path, reason):
    desk.take({ADA: desk.notebook("s101")})
    theirs, strays = desk.take({path: desk.notebook("s101", double=BAD)})
    assert theirs == {"s101": ADA} and reason in strays[path]


def test_a_namesake_replaces_nothing(desk):
    other = ADA.replace("71", "99")
    desk.take({ADA: desk.notebook("s101")})
    members = {other: fresh(desk.notebook("s101", double=BAD)), "s102.ipynb": desk.notebook("s102")}
    theirs, strays = desk.take(members)
    assert theirs["s101"] == ADA and "another sender" in strays[other]


def test_a_hidden_sender_is_credited_by_the_notebook_once_and_the_instructor_is_told(desk):
    first, second = (f"Participant_{n}_assignsubmission_file/a.ipynb" for n in (71, 72))
    desk.take({first: desk.notebook("s101")})
    assert "known only by the id in the notebook" in desk.mark("s101", why=1)
    theirs, strays = desk.take({second: desk.notebook("s101", double=BAD)})
    assert theirs == {"s101": first} and list(strays) == [second]
    assert desk.take({second: desk.notebook("s101", double=BAD)}, f"{second}=s102")[1] == {}


def test_a_roster_without_names_cannot_read_a_senders_name(tmp_path):
    desk = Desk(tmp_path, "id\ns101\nbo.renner@example.org\n")
    with pytest.raises(ValueError, match="give --roster with the students' names"):
        desk.take({"Bo Renner_72_assignsubmission_file/a.ipynb": desk.notebook("s101")})
    members = {"rennerbo_72_9001_a.ipynb": desk.notebook("bo.renner@example.org")}
    assert list(desk.take(members)[0]) == ["bo.renner@example.org"]


@pytest.mark.parametrize(
    ("roster", "label", "path"),
    [
        ("id\n4101\n", "4101", "quillada_4101_9001_a.ipynb"),
        ("id\naquill\n", "aquill", "HW_2_aquill_attempt_2026-10-03-09-15-33_a.ipynb"),
    ],
)
def test_a_roster_of_ids_alone_is_enough_if_the_notebook_agrees(tmp_path, roster, label, path):
    desk = Desk(tmp_path, roster)
    assert desk.take({path: desk.notebook(label)}) == ({label: path}, {})


def test_a_dismissed_file_stays_away_until_it_changes(desk):
    members = {"s101.ipynb": desk.notebook("s101"), "a/notes.pdf": "%PDF", "a/Thumbs.db": ""}
    assert list(desk.take(members)[1]) == ["a/notes.pdf"]
    with pytest.raises(ValueError, match="fits 0"):
        dismiss(desk.assignment, ["s101.ipynb"])
    dismiss(desk.assignment, ["a\\notes.pdf"])
    assert desk.take(members)[1] == {}
    assert list(desk.take(members | {"a/notes.pdf": "%PDF 2"})[1]) == ["a/notes.pdf"]


def test_large_saved_outputs_are_no_obstacle_and_are_not_kept(desk):
    notebook = desk.notebook("s101")
    notebook["cells"][1]["outputs"] = [{"output_type": "stream", "text": "iteration\n" * 5_500_000}]
    assert desk.take({"a.ipynb": notebook}) == ({"s101": "a.ipynb"}, {})
    (kept,) = (desk.assignment.records / "submissions").iterdir()
    assert kept.stat().st_size < 10_000 and b"return SCALE * x" in kept.read_bytes()


@pytest.mark.parametrize(
    ("roster", "first"),
    [
        ("id,name\n41,Ada Quill\n", "quillada_41_14_a.ipynb"),
        ("Student,ID,SIS Login ID,Section\nAda Quill,41,aq,S\n", "a.ipynb"),
    ],
)
def test_a_short_canvas_name_among_others_is_a_senders(tmp_path, roster, first):
    desk, stranger = Desk(tmp_path, roster), "newed_45_15_a.ipynb"
    desk.take({first: desk.notebook("41")})
    theirs, strays = desk.take({stranger: desk.notebook("41", double=BAD)})
    assert theirs == {"41": first} and "not in the roster" in strays[stranger]


def test_a_folder_that_holds_a_classs_work_is_not_one_students(desk):
    members = {"s101/a.ipynb": desk.notebook("s101"), "s101/b.ipynb": desk.notebook("s102")}
    theirs, strays = desk.take(members)
    assert theirs == {"s101": "s101/a.ipynb"} and "several students" in strays["s101/b.ipynb"]


def test_a_zip_inside_a_students_zip_is_read(desk):
    inner = desk.download({"a.ipynb": desk.notebook("s101")}).read_bytes()
    outer = desk.download({"y.zip": inner}).read_bytes()
    assert desk.take({"x.zip": outer}) == ({"s101": "x.zip/y.zip/a.ipynb"}, {})
