"""`nigar-teach tally`, on classes whose answers are known."""

import re
import shutil
import zipfile
from functools import partial

import pytest

from nigar_teach.locations import shipped_notebooks
from tests.browser.harness import ROOT
from tests.student.handed_in import FILE, lesson
from tests.teaching.publishing.lecturer import command

CLASS = {
    "Ada Brook": "right",
    "Zoë Quill": "no rho",
    "Omar Vance": "scaled",
    "Ines Tarn": "scaled",
    "Kofi Lund": "blank",
}
LAYOUTS = {
    "folders": "week 1/{name}/nigar-lessons/{file}",
    "canvas": "{joined}_{i}_90{i}_{file}",
    "moodle": "{name}_{i}_assignsubmission_file/{file}",
    "brightspace": "{i}-500001 - {name} - Mar 3, 2026 1012 AM/{file}",
    "blackboard": "Week 1_{joined}_attempt_2026-03-03-10-12-00_{file}",
}
NAMES = re.compile("|".join(word for name in CLASS for word in name.split() if word != "Ada"), re.I)


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    return partial(command, monkeypatch, capsys)


def hand_in(layout, more=()):
    with zipfile.ZipFile("class.zip", "w") as archive:
        for i, (name, answer) in enumerate(CLASS.items(), 10001):
            joined = "".join(reversed(name.lower().replace("ë", "e").split()))
            path = partial(layout.format, name=name, joined=joined, i=i)
            archive.writestr(path(file=FILE), lesson(answer))
            for file, content in more if answer == "no rho" else ():
                archive.writestr(path(file=file), content)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_student_counts_once_and_nobody_is_named(run, tmp_path, layout):
    more = [("00_start_here (new).ipynb", lesson("blank")), ("05_quill.ipynb", b'{"cells": [')]
    hand_in(LAYOUTS[layout], [*more, ("photo.png", b"")])
    said, error = run("tally class.zip")
    page = (tmp_path / "tally.html").read_text(encoding="utf-8")
    assert error == "" and "00 · Start here (5 students)" in said
    assert re.search(
        r"0a +One step of the model +1 +3 +1\n +2 × shock scaled\n +1 × no rho\n", said
    )
    assert re.search(r"0b +What never happens +0 +0 +5\n", said)
    assert re.findall("Not counted.*", said) == [
        "Not counted: A file for lesson 05 is not a readable Jupyter notebook."
    ]
    assert not NAMES.search(said + page) and "<b>" not in page and "http" not in page
    assert "return rho * (yesterday + shock)" in page and "Where does rho come in?" in page
    named = run("tally class.zip --names")[0]
    assert "05_quill.ipynb" in named and re.search("(?i)Wrong: .*quill", named)


def test_what_is_not_a_students_work_is_not_counted(run):
    solved = (shipped_notebooks() / "solutions" / FILE).read_bytes()
    hand_in(LAYOUTS["folders"], [(f"solutions/{FILE}", solved), ("mine.ipynb", solved)])
    with zipfile.ZipFile("class.zip", "a") as archive:
        archive.writestr("week 1/Uma Reed/answers.pdf", b"%PDF")
        archive.writestr(f"week 1/Eli Shaw/solutions/{FILE}", lesson("right", ran=False))
    said = run("tally class.zip")[0]
    assert re.search(r"right +wrong +not run +untried\n +0a .* 1 +3 +1 +1\n", said)
    assert "A file is the solved notebook" in said and "A file is not a notebook" in said


def test_it_asks_where_a_folder_may_not_be_one_students(run):
    hand_in("monday/{name}.ipynb")
    with zipfile.ZipFile("class.zip", "a") as archive:
        archive.writestr("tuesday/Uma Reed.ipynb", lesson("right"))
    assert "--level 2" in run("tally class.zip")[1]
    assert "(6 students)" in run("tally class.zip --level 2")[0]
    assert "(2 students)" in run("tally class.zip --level 1")[0]


def test_sections_of_two_are_not_taken_for_students(run, tmp_path):
    for path in ("mon/bob", "mon/cat", "tue/ann", "tue/dan"):
        (tmp_path / "class" / path).mkdir(parents=True)
        (tmp_path / "class" / path / FILE).write_bytes(lesson("right"))
    assert "--level 2" in run("tally class")[1]
    assert "(4 students)" in run("tally class --level 2")[0]


def test_released_notebooks_are_counted_with_todays(run, tmp_path):
    shutil.copytree(ROOT / "tests/released/10dc9ad/student", tmp_path / "class/old")
    for name in "ab":
        (tmp_path / "class" / name).mkdir()
        (tmp_path / "class" / name / FILE).write_bytes(lesson("blank"))
    assert re.search(
        r"\(3 students\)\n.*\n +0a +One step of the model +1 +0 +2\n", run("tally class")[0]
    )


def test_no_code_is_run_and_no_file_of_the_users_is_replaced(run, tmp_path):
    trap = lesson("right", ran=False).replace(b"# return ...", b"open('ran', 'w')")
    (tmp_path / "class").mkdir()
    assert "no lesson notebook" in run("tally class")[1]
    (tmp_path / "class/a.ipynb").write_bytes(trap)
    assert run("tally class")[1] == run("tally class")[1] == ""
    assert {path.name for path in tmp_path.rglob("*")} == {"class", "a.ipynb", "tally.html"}
    assert "is not a tally" in run("tally class --output class/a.ipynb")[1]
    assert (tmp_path / "class/a.ipynb").read_bytes() == trap


@pytest.mark.slow
def test_run_gives_fresh_verdicts(run, tmp_path):
    (tmp_path / "class").mkdir()
    stale = lesson("right").replace(b"return rho * yesterday + shock", b"return yesterday + shock")
    (tmp_path / "class/a.ipynb").write_bytes(stale)
    assert re.search(r"0a .* 1 +0 +0\n", run("tally class")[0])
    assert re.search(r"0a .* 0 +1 +0\n +1 × no rho", run("tally class --run")[0])
