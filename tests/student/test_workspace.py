"""`nigar-teach lab` keeps a folder up to date, and never at the cost of a student's work."""

import errno
import json
import os
import shutil
import zipfile

import nbformat
import pytest

from nigar_teach.locations import shipped_notebooks
from nigar_teach.student.workspace import RECORD, copy_lessons, kit_lessons, read_copy
from tests.browser.harness import ROOT

FIRST_LESSON = "00_start_here.ipynb"
NEW = "00_start_here (new).ipynb"
AS_RELEASED = ROOT / "tests/released/29cac7a/untouched/00_start_here.ipynb"


def release(text, name=FIRST_LESSON):
    """A course of one lesson with this text."""
    cells = [nbformat.v4.new_markdown_cell(text, id="a"), nbformat.v4.new_code_cell(id="b")]
    notebook = nbformat.v4.new_notebook(cells=cells)
    notebook.metadata["nigar_teach"] = {"text": text}
    return {name: nbformat.writes(notebook).encode()}


def run(path):
    notebook = nbformat.read(path, 4)
    next(cell for cell in notebook.cells if cell.cell_type == "code").execution_count = 99
    nbformat.write(notebook, path)
    return path.read_bytes()


def notebooks(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.ipynb")}


def test_only_missing_lessons_are_copied(tmp_path):
    done = copy_lessons(tmp_path, kit_lessons())
    assert (len(done.copied), done.kept) == (26, [])
    answered, deleted = done.copied[:2]
    original = deleted.read_bytes()
    answered.write_text("my answers")
    deleted.unlink()
    done = copy_lessons(tmp_path, kit_lessons())
    assert (done.copied, done.updated, done.offered) == ([deleted], [], {})
    assert (answered.read_text(), deleted.read_bytes()) == ("my answers", original)


@pytest.mark.parametrize("newline", [b"\n", b"\r\n"])
def test_an_untouched_lesson_of_the_first_release_is_brought_up_to_date(tmp_path, newline):
    copy = tmp_path / FIRST_LESSON
    copy.write_bytes(AS_RELEASED.read_bytes().replace(b"\n", newline))
    assert copy_lessons(tmp_path, kit_lessons()).updated == [copy]
    assert copy.read_bytes() == (shipped_notebooks() / FIRST_LESSON).read_bytes()


def test_beside_one_that_was_run_the_new_version_is_offered_once(tmp_path):
    copy = tmp_path / FIRST_LESSON
    shutil.copyfile(AS_RELEASED, copy)
    mine = run(copy)
    assert copy_lessons(tmp_path, kit_lessons()).offered == {copy: tmp_path / NEW}
    assert (tmp_path / NEW).read_bytes() == (shipped_notebooks() / FIRST_LESSON).read_bytes()
    (tmp_path / NEW).unlink()
    assert copy_lessons(tmp_path, kit_lessons()).offered == {}
    assert copy.read_bytes() == mine and not (tmp_path / NEW).exists()


def test_later_releases_update_what_is_untouched_and_replace_no_work(tmp_path):
    folder = tmp_path / "mine"
    copy_lessons(folder, release("first"))
    copy_lessons(folder, release("second"))
    assert notebooks(folder) == release("second")
    mine = run(folder / FIRST_LESSON)
    copy_lessons(folder, release("third"))
    also_mine, fourth = run(folder / NEW), release("fourth")[FIRST_LESSON]
    copy_lessons(folder, release("fourth"))
    wanted = {FIRST_LESSON: mine, NEW: also_mine, "00_start_here (new 2).ipynb": fourth}
    assert notebooks(folder) == wanted


@pytest.mark.parametrize("record", [None, "", "[]", '{"format": 1, "fingerprints": 3}'])
def test_work_on_the_newest_version_gets_no_offer_even_without_a_record(tmp_path, record):
    folder = tmp_path / "mine"
    copy_lessons(folder, release("first"))
    mine = run(folder / FIRST_LESSON)
    (folder / RECORD).unlink()
    if record is not None:
        (folder / RECORD).write_text(record)
    copy_lessons(folder, release("first"))
    assert notebooks(folder) == {FIRST_LESSON: mine}


def test_a_newer_kits_folder_is_not_taken_back_to_this_one(tmp_path):
    (tmp_path / RECORD).write_text(json.dumps({"format": 2}))
    with pytest.raises(OSError, match="newer kit"):
        copy_lessons(tmp_path, kit_lessons())
    assert notebooks(tmp_path) == {}


def test_a_lesson_that_has_left_the_course_goes_only_if_it_is_untouched(tmp_path):
    copy_lessons(tmp_path, release("a", "01_a.ipynb") | release("b", "02_b.ipynb"))
    mine = run(tmp_path / "02_b.ipynb")
    done = copy_lessons(tmp_path, release("b again", "01_b.ipynb"))
    assert done.offered == {tmp_path / "02_b.ipynb": tmp_path / "01_b.ipynb"}
    assert notebooks(tmp_path) == release("b again", "01_b.ipynb") | {"02_b.ipynb": mine}


def test_a_full_disk_leaves_no_half_lesson_to_be_taken_for_work(tmp_path, monkeypatch):
    room = iter(range(3))

    def fill(_):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(OSError, match="No space"):
        patch.setattr(os, "fsync", fill)
        copy_lessons(tmp_path, kit_lessons())
    assert len(list(tmp_path.iterdir())) == 3
    assert copy_lessons(tmp_path, kit_lessons()).offered == {}
    assert all((tmp_path / name).read_bytes() == x for name, x in kit_lessons().items())


@pytest.mark.parametrize("length", [0, 4096])
def test_half_a_lesson_from_an_earlier_release_is_replaced(tmp_path, length):
    whole = kit_lessons()[FIRST_LESSON]
    (tmp_path / FIRST_LESSON).write_bytes(whole[:length])
    assert copy_lessons(tmp_path, kit_lessons()).updated == [tmp_path / FIRST_LESSON]
    assert (tmp_path / FIRST_LESSON).read_bytes() == whole


def test_nothing_in_a_zip_lands_outside_the_folder(tmp_path):
    with zipfile.ZipFile(tmp_path / "course.zip", "w") as archive:
        for name in ("checks/checks.json", "data/a.csv", "data/../../b.csv", "../c.ipynb", "d.sh"):
            archive.writestr(f"course/{name}", "")
    assert set(read_copy(tmp_path / "course.zip")) == {"checks/checks.json", "data/a.csv"}
