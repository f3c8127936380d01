"""Pickles, answered lessons and a student's folder that were stored with a release open whole."""

import pickle
import re
import shutil
from pathlib import Path

import matplotlib as mpl
import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pandas as pd
import pytest
import sympy as sp
from scipy import special, stats

import nigar_teach as nt
from nigar_teach.student import workspace
from tests.released.releases import each, recorded

RIGHT = re.compile(r"Exercise .*: right\.")


@each("pickles/model.pickle")
def test_a_pickled_model(path):
    model, peer = pickle.loads(path.read_bytes()), stats.norminvgauss(0.8, 0.24, 0.5, 0.8)
    assert model == nt.NIGAR(0.5, nt.NIG(1.0, 0.3, 0.5, 0.8))
    assert model.noise.cdf(1.0) == pytest.approx(peer.cdf(1.0))
    assert peer.cdf(model.noise.ppf(0.01)) == pytest.approx(0.01)


@each("pickles/[!m]*.pickle")
def test_a_pickled_fit(path):
    """`fresh` was pickled at once, `used` with dates and full caches, `edge` at a boundary."""
    if path.stem == "used" and int(pd.__version__.split(".")[0]) < 3:
        pytest.skip("pandas 3 pickled its dates, and an older pandas cannot read them")
    result = pickle.loads(path.read_bytes())
    saved = recorded(path.with_name("values.json"))[path.stem]
    assert list(result.params) == saved["params"] and len(result.history) == saved["n_iter"] + 1
    for field in ("llf", "converged", "boundary", "message"):
        assert getattr(result, field) == saved[field]
    assert list(result.bse) == pytest.approx([error or np.inf for error in saved["bse"]])
    assert result.gaussian.rho == pytest.approx(np.polyfit(result.y[:-1], result.y[1:], 1)[0])
    assert "rho" in result.summary().as_text() and len(result.forecast(2).quantile(0.1)) == 2
    for attribute in dir(result):  # those added since must work on an old result too
        if not attribute.startswith("_"):
            getattr(result, attribute)
    if path.stem == "used":
        assert str(result.resid.index[0].date()) == "2020-01-02"
        assert str(result.predict(len(result.y), len(result.y)).index[0].date()) > "2020-01-02"


@pytest.mark.parametrize("cells", ["needed", pytest.param("all", marks=pytest.mark.slow)])
@each("lessons/*.ipynb")
def test_the_answers_in_a_lesson_are_still_right(path, cells, tmp_path, monkeypatch, capsys):
    """A cell is tagged `needed` if an exercise uses it."""
    monkeypatch.chdir(tmp_path)
    notebook, checked = nbformat.read(path, 4), []
    names = {"np": np, "sp": sp, "nt": nt, "special": special, "stats": stats}
    names["check"] = nt.exercises.check
    with mpl.rc_context():
        for cell in notebook.cells:
            number = cell.metadata.get("exercise")
            if number or cells == "all" or "needed" in cell.metadata.get("tags", ()):
                capsys.readouterr()
                exec(cell.source, names)
                plt.close("all")
            if number:
                assert RIGHT.search(capsys.readouterr().out), number
                nt.exercises.hint(number, 1)
                nt.exercises.solution(number)
                assert "```python" in capsys.readouterr().out
                checked.append(number)
    assert checked == notebook.metadata.nigar_teach.exercises


@pytest.mark.slow
@each("lessons/0[057]_*.ipynb")
def test_the_check_command_finds_an_answered_lesson_all_right(path, tmp_path, run):
    count = len(nbformat.read(path, 4).metadata.nigar_teach.exercises)
    assert f"{count} right, 0 wrong, 0 not attempted" in run("check", shutil.copy(path, tmp_path))


def contents(folder):
    files = [path for path in folder.rglob("*") if path.suffix in (".ipynb", ".py")]
    return {path.relative_to(folder): path.read_bytes() for path in files}


@pytest.mark.slow
@each("student")
def test_a_students_progress_is_as_it_was(path, tmp_path, run):
    """Three lessons have right, wrong and untried answers, and their saved outputs."""
    folder = shutil.copytree(path, tmp_path / "nigar-lessons")
    verdicts = recorded(path.with_name("verdicts.json"))
    outcomes = [outcome for lesson in verdicts.values() for outcome in lesson.values()]
    printed = run("check", code=1)
    assert f"{outcomes.count('right')} right, {outcomes.count('wrong')} wrong" in printed
    for lesson in verdicts.values():
        assert f"{list(lesson.values()).count('right')} of {len(lesson)} right" in printed
    assert contents(folder) == contents(path)


@each("student/my_functions/*.py")
def test_a_kept_function_is_recalled(path, tmp_path, monkeypatch):
    """The student has edited 0.1. 6.4 has helpers, and 7.3 recalls 6.4."""
    folder = shutil.copytree(path.parent, tmp_path / "my_functions")
    monkeypatch.chdir(tmp_path)
    function = nt.exercises.recall(".".join(path.stem.split("_")[1:]))
    assert Path(function.__code__.co_filename).resolve() == (folder / path.name).resolve()
    assert contents(folder) == contents(path.parent)


@pytest.mark.parametrize("record", ["kept", "lost"])
@each("student")
def test_an_upgrade_replaces_only_the_untouched_lesson(path, record, tmp_path):
    folder, untouched = shutil.copytree(path, tmp_path / "mine"), Path("12_em_in_general.ipynb")
    if record == "lost":
        (folder / ".nigar-teach.json").unlink()
    kit = workspace.kit_lessons()
    newer = kit[untouched.name]
    assert newer != (path / untouched).read_bytes()
    workspace.copy_lessons(folder, kit)
    assert (contents(path) | {untouched: newer}).items() <= contents(folder).items()


@each("student/.nigar-teach.json")
def test_the_kit_knows_every_lesson_that_a_release_gave_out(path):
    known = recorded(Path(workspace.__file__).with_name("released.json"))["fingerprints"]
    given = recorded(path)["fingerprints"]
    assert given and [name for name in given if given[name][0] not in known.get(name, ())] == []
