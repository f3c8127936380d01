"""The generated notebooks are current, show their pictures, and pass nbval."""

import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from nigar_teach.student.running import run_work
from nigar_teach.student.saved import read_work
from nigar_teach.teaching.publishing.advice import warnings
from nigar_teach.teaching.publishing.notebooks import out_of_date
from nigar_teach.teaching.publishing.references import dangling
from tests.lessons.course import COURSE, LESSONS

each_lesson = pytest.mark.parametrize("lesson", LESSONS)


def generated_path(lesson, solved):
    return COURSE.folder / ("solutions" * solved) / LESSONS[lesson].file


def test_the_notebooks_are_not_stale():
    assert out_of_date(COURSE) == [], "run: nigar-teach build --notebooks-only"


def test_every_reference_goes_by_name_and_leads_somewhere():
    assert dangling(COURSE) == warnings(COURSE) == []
    numbered = r"[Ll]essons?\s\d|[Ee]xercises?\s\d|(?<![\w\]])\(\d+\.\d+\)"
    for master in COURSE.masters:
        assert [place for place, _ in master.search(numbered, code=True)] == []
        for name, content in COURSE.checks(master.name).items():
            assert re.findall(numbered, content.decode()) == [], name


@each_lesson
@pytest.mark.parametrize("solved", [False, True])
def test_a_saved_notebook_reads_well_before_it_is_run(lesson, solved):
    path = generated_path(lesson, solved)
    text = path.read_text(encoding="utf-8")
    assert "widget-view" not in text and "widget-state" not in text
    for cell in nbformat.reads(text, 4).cells:
        if cell.cell_type == "markdown":
            for link in re.findall(r"\]\((.*?)\)", cell.source):
                assert (path.parent / link).is_file()
            continue
        assert len(cell.source.splitlines()) <= 16
        if "nt.widgets." in cell.source:
            assert any("image/png" in output.get("data", ()) for output in cell.outputs)
            assert "saved picture" in cell.outputs[-1].data["text/markdown"]
        if "exercise" in cell.metadata:
            assert bool(cell.outputs) == solved == (" ...\n" not in cell.source)


@pytest.mark.slow
@each_lesson
def test_the_untouched_notebook_passes_nbval_offline(lesson, tmp_path, monkeypatch):
    for variable in ("NIGAR_TEACH_DATA", "NIGAR_TEACH_CACHE"):
        monkeypatch.setenv(variable, str(tmp_path))
    copy = shutil.copy(generated_path(lesson, solved=False), tmp_path)
    options = ["--nbval-lax", "--nbval-current-env", "--nbval-cell-timeout=120"]
    command = [sys.executable, "-m", "pytest", *options, copy]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout


@each_lesson
def test_the_solved_notebook_passes_nbval(lesson):
    path = generated_path(lesson, solved=True)
    work, errors = run_work(read_work(path.read_bytes()), path.parent, timeout=120)
    assert errors == []
    assert {answer.outcome for answer in work.answers.values()} == {"right"}
