"""`nigar-teach check`, on notebooks and on a whole folder."""

import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from nigar_teach.cli import main
from nigar_teach.exercises.index import kit
from nigar_teach.locations import shipped_notebooks
from nigar_teach.student.running import run_work
from nigar_teach.student.saved import read_work

CHECKS_ITSELF = 'import sys\n!"{sys.executable}" -m nigar_teach check a.ipynb'


def run_check(path, *options):
    command = [sys.executable, "-m", "nigar_teach", "check", *options, str(path)]
    return subprocess.run(command, capture_output=True, text=True, encoding="utf-8")


def answered(path, exercises, *sources):
    cells = [
        nbformat.v4.new_code_cell(s) for s in ("from nigar_teach.exercises import *", *sources)
    ]
    metadata = {"nigar_teach": {"format": 1, "exercises": exercises}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), path)
    return path


def test_check_prints_every_outcome_and_leaves_the_file_alone(tmp_path):
    (tmp_path / "mine.txt").write_text("c")
    path = answered(
        tmp_path / "Zoë's [1] copy.ipynb",
        ["0.1", "0.2", "3.4", "4.2", "4.5"],
        'check("0.2", open("mine.txt").read())',
        'check("3.4", "a")',
        'check("4.2", ...)',
        'def f(:\ncheck("0.1", f)',
        "1 / 0",
    )
    before, run = path.read_bytes(), run_check(path)
    assert run.returncode == 1 and path.read_bytes() == before
    for row in (r"0.2 +right", r"3.4 +wrong.*\n.*ACF", r"0.1 +wrong.*\n.*SyntaxError"):
        assert re.search(row, run.stdout)
    assert "never ran" in run.stdout and "ZeroDivisionError" in run.stdout
    assert run.stdout.endswith("1 right, 2 wrong, 2 not attempted\n")


@pytest.mark.slow
@pytest.mark.parametrize(("answer", "code"), [('"c"', 0), ("...", 1)])
def test_check_exits_zero_only_when_all_are_right(tmp_path, answer, code):
    path = answered(tmp_path / "a.ipynb", ["0.2"], f'check("0.2", {answer})', CHECKS_ITSELF)
    assert run_check(path).returncode == code


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "cause", "seconds"),
    [("while True: pass", "ran out of time", 20), ("import os; os._exit(9)", "kernel died", 9999)],
)
def test_a_lost_kernel_costs_only_the_cell_that_lost_it(tmp_path, code, cause, seconds):
    cells = f'{code}\ncheck("0.1", f)', 'check("0.2", "c")'
    run = run_check(answered(tmp_path / "a.ipynb", ["0.1", "0.2"], *cells), f"--timeout={seconds}")
    assert run.returncode == 1 and re.search(rf"0.1 +wrong.*\n.*{cause}", run.stdout)
    assert run.stdout.endswith("1 right, 1 wrong, 0 not attempted\n")


@pytest.mark.parametrize("content", [None, b"", b"[]", b"\xff\xfe", b'{"nbformat": 4}'])
def test_check_refuses_what_is_no_notebook_in_one_line(tmp_path, content, monkeypatch):
    path = tmp_path / "a.ipynb"
    if content is not None:
        path.write_bytes(content)
    monkeypatch.setattr(sys, "argv", ["nigar-teach", "check", str(path)])
    with pytest.raises(SystemExit) as ending:  # Python prints the text to stderr, and exits 1
        main()
    assert "\n" not in ending.value.code and "a.ipynb" in ending.value.code


@pytest.mark.slow
def test_with_no_argument_the_whole_course_is_shown(tmp_path, monkeypatch, capsys):
    folder = tmp_path / "nigar-lessons"
    folder.mkdir()
    first, second, *_ = course = kit().lessons
    shutil.copy(shipped_notebooks() / first.file, folder)
    (folder / second.file).write_text("damaged")
    slip = "def my(m, y):\n    s, w = nt.e_step(m, y)\n    return s, w.mean\ncheck('7.1', my)"
    bracket = "import sympy\nt, d, l = sympy.symbols('theta0 d lam')\ncheck('7.5', t + d / 1 - l)"
    right = "check('0.1', lambda r, y, e: r * y + e)"
    answered(folder / "old.ipynb", ["7.1", "7.5"], slip, bracket, right)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["nigar-teach", "check"])
    with pytest.raises(SystemExit, match="1"):
        main()
    shown = capsys.readouterr().out
    assert all(lesson.title in shown for lesson in course) and "not a readable" in shown
    for row in (
        "00 .* not started",
        "01 .* not in this",
        "07 .* 1 of 3 right; wrong: 7.1, 7.5; in old",
    ):
        assert re.search(row, shown)
    assert shown.endswith(f"Next: start {first.file}.\n") and not (folder / "my_functions").exists()


@pytest.mark.slow
def test_nbval_finds_the_source_in_any_encoding(tmp_path, monkeypatch):
    folder = tmp_path / "уроки"
    folder.mkdir()
    slip = "def f(ρ, y, e):\n    return ρ * y - e\ncheck('0.1', f)"
    path = answered(folder / "урок.ipynb", ["0.1"], slip, "raise ValueError('ρ < 0')")
    monkeypatch.setitem(os.environ, "PYTHONIOENCODING", "cp1252")
    work, errors = run_work(read_work(path.read_bytes()), folder, 120)
    assert "return ρ * y - e" in work.answers["next-value"].verdict.message
    assert errors[0].endswith("ValueError: ρ < 0")
