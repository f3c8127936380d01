"""The grading folder: what it accepts, and where it may be made."""

import html
import json
import shutil

import pytest

from nigar_teach.teaching.grading.storage.folder import GradingFolder
from tests.teaching.grading.classroom import (
    QUIZ,
    grade,
)
from tests.teaching.grading.desk import Desk


def test_the_grading_folder_is_checked(course, tmp_path):
    with pytest.raises(ValueError, match="Released so far: quiz"):
        grade("run", "mixture", tmp_path, "--course", course)
    with pytest.raises(ValueError, match="not a grading folder"):
        grade("run", "quiz", tmp_path, "--course", tmp_path)
    with pytest.raises(ValueError, match="holds other files"):
        grade("release", QUIZ, "--course", tmp_path)
    with (
        GradingFolder(course).released("quiz").locked(),
        pytest.raises(ValueError, match="another"),
    ):
        grade("release", QUIZ, "--course", course)
    assert json.loads((course / "course.json").read_text()) == {"format": 2}
    (course / "course.json").write_text('{"format": 3}')
    with pytest.raises(ValueError, match="Upgrade nigar-teach"):
        grade("run", "quiz", tmp_path, "--course", course)


def test_an_id_that_windows_reserves_names_no_file(tmp_path):
    desk = Desk(tmp_path, "id\ncon\nAux.b\n")
    desk.mark("con", all=0)
    assert {path.name for path in desk.course.rglob("*con.*")} == {
        "_con.json",
        "_con.html",
        "tiny__con.ipynb",
    }
    assert not list(desk.course.rglob("Aux.*"))


@pytest.fixture
def lessons(tmp_path):
    (tmp_path / "course" / "data").mkdir(parents=True)
    (tmp_path / "course" / "course.toml").touch()
    return tmp_path / "course"


@pytest.mark.parametrize(
    "place", ["", "data", "data/a/b", "source/marks", "Slides/x", "x/../data/y"]
)
def test_no_grading_folder_is_made_where_it_would_be_published(lessons, place):
    before = set(lessons.rglob("*"))
    with pytest.raises(ValueError, match=r"course folder.*is published.*--grading-folder"):
        GradingFolder.open_or_start(lessons / place)
    assert set(lessons.rglob("*")) == before


def test_nor_through_a_link_into_or_out_of_such_a_place(lessons, tmp_path):
    (tmp_path / "shared").mkdir()
    (tmp_path / "in").symlink_to(lessons / "data")
    (lessons / "slides").symlink_to(tmp_path / "shared")
    for place in (tmp_path / "in" / "marks", lessons / "slides" / "marks"):
        with pytest.raises(ValueError, match="is published"):
            GradingFolder.open_or_start(place)


def test_one_may_be_made_elsewhere_and_an_existing_one_opens_anywhere(lessons, pristine):
    for place in (lessons / "grading" / "data", lessons.parent / "data" / "marks"):
        assert GradingFolder.open_or_start(place).assignments() == []
    earlier = shutil.copytree(pristine, lessons / "data" / "marks")
    assert GradingFolder.open_or_start(earlier).released("quiz").name == "quiz"


def test_both_flags_and_the_default_name_the_same_folder(tmp_path, monkeypatch):
    desk = Desk(tmp_path)
    monkeypatch.chdir(tmp_path)
    for points, option in enumerate(
        [[], ["--course", "course"], ["--grading-folder", desk.course]]
    ):
        grade("mark", "tiny", *option, "--student", "s101", "--question", "why", "--points", points)
        assert desk.details()["s101"]["why"] == str(points)
    assert f'mark tiny --grading-folder "{desk.course}"' in html.unescape(desk.page("summary"))
