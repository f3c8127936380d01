"""Every command finishes its work where the output cannot hold the text, as on Windows."""

import io
import sys

import nbformat
import numpy as np
import pytest

from nigar_teach.cli import app, lab, main
from nigar_teach.teaching.publishing import site
from nigar_teach.teaching.publishing.course import read_course
from tests.released.interface import flags
from tests.teaching.grading.classroom import QUIZ, answered, hand_in


@pytest.fixture
def run(monkeypatch, tmp_path):
    """Run a command on a strict console; return its exit code and what it printed."""

    def run(*arguments, encoding="cp1252"):
        console = io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as ending:
            for name in ("stdout", "stderr"):
                patch.setattr(sys, name, console)
            patch.setattr(sys, "argv", ["nigar-teach", *map(str, arguments)])
            main()
        return ending.value.code, console.buffer.getvalue().decode(encoding)

    monkeypatch.chdir(tmp_path)
    return run


def escaped(text):
    return text.encode("ascii", "backslashreplace").decode()


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "cp932", "utf-16"])
def test_every_help(run, encoding):
    for command in flags():
        code, printed = run(*command.split()[1:], "--help", encoding=encoding)
        assert code == 0 and "Usage: nigar-teach" in printed
    assert len(flags()) > len(app.registered_commands)


@pytest.mark.slow
def test_check(run, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    sources = ['raise ValueError("ρ is wrong")', "from nigar_teach.exercises import check"]
    cells = [nbformat.v4.new_code_cell(source) for source in [*sources, 'check("0.2", "c")']]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "урок.ipynb")
    code, printed = run("check", "урок.ipynb")
    assert code == 1 and "1 right, 0 wrong, 0 not attempted" in printed
    assert escaped("урок.ipynb") in printed and escaped("ValueError: ρ is wrong") in printed


def test_fit(run, tmp_path):
    values = np.random.default_rng(0).standard_t(3, 200)
    (tmp_path / "цены.csv").write_text("\n".join(["курс", *map(str, values)]), "utf-8")
    code, printed = run("fit", "цены.csv", "--report", "отчёт.html")
    assert code == 0 and escaped("курс") in printed and "log-likelihood" in printed
    assert "курс" in (tmp_path / "отчёт.html").read_text("utf-8")


def test_lab_and_build(run, tmp_path, monkeypatch):
    reached = []
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(lab, "_serve", lambda folder, *_: reached.append(folder.name))
    monkeypatch.setattr(site, "publish", lambda *given: reached.append(given[3].name))
    monkeypatch.setattr(
        "nigar_teach.cli.build.built_course", lambda folder, *_: read_course(folder)
    )
    assert run("build", "--output", "сайт")[0] == run("lab", "--folder", "уроки")[0] == 0
    assert reached == ["сайт", "уроки"]


@pytest.mark.slow
def test_grade(run, tmp_path):
    (tmp_path / "roster.csv").write_text("id,name\nira,Ирина\nli,李\n", "utf-8")
    course = ["--course", "курс"]
    assert run("grade", "release", QUIZ, "--roster", "roster.csv", *course)[0] == 0
    hand_in(tmp_path / "in", "работа.ipynb", answered(tmp_path / "курс", "ira"))
    assert run("grade", "run", "quiz", "in", *course)[0] == 0
    mark = ["--student", "ira", "--question", "why", "--points", "4"]
    code, printed = run("grade", "mark", "quiz", *mark, *course)
    assert code == 0 and "10 of 10 points" in printed
