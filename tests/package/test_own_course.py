"""A lecturer with only the docs and a wheel makes a course, which a student works through."""

import re
import sys
import zipfile

import nbformat
import pytest

from tests.browser.harness import ROOT, serve
from tests.package.installing import environment, run, wheel
from tests.teaching.publishing.lecturer import COUNTS, edit, settings

LESSONS = ["start_here", "nig_mixture", "idea_of_em", "poisson", "e_step", "m_step"]
EXECUTE = "from nbclient.cli import main; main()"
ANSWER = "b = pi * stats.poisson.pmf(x, high)\n    return b / (b + {} * stats.poisson.pmf(x, low))"
ANSWERS = {
    "ann": ANSWER.format("(1 - pi)"),
    "bob": ANSWER.format("pi"),
    "cy": "return ...",
}


def mend(course, faults):
    """Take each dangling reference out of the line that the build names."""
    for file, line, reference in re.findall(r"(\S+), line (\d+): (@\w+:[\w-]+)", faults):
        lines = (course / file).read_text(encoding="utf-8").split("\n")
        assert reference in lines[int(line) - 1]
        lines[int(line) - 1] = lines[int(line) - 1].replace(reference, "omitted")
        (course / file).write_text("\n".join(lines), encoding="utf-8")


@pytest.mark.slow
def test_from_a_new_course_to_the_class_tally(tmp_path, monkeypatch):
    lecturer = [environment(tmp_path / "lecturer", wheel(ROOT, tmp_path)), "-m", "nigar_teach"]
    monkeypatch.chdir(tmp_path)
    run(*lecturer, "new", "claims")
    course, manual = tmp_path / "claims", (ROOT / "docs/courses.md").read_text(encoding="utf-8")
    (master,) = re.findall(r"````markdown\n(.*?)````", manual, re.S)
    (checks,) = re.findall(r"```python\n(from scipy.*?)```", manual, re.S)
    (course / "source/poisson.md").write_text(master, encoding="utf-8")
    (course / "source/poisson.py").write_text(checks, encoding="utf-8")
    (course / "data/claims.csv").write_text(COUNTS)
    edit(course / "source/idea_of_em.md", r"\theta", r"\psi")
    settings(course, lessons=LESSONS, title="EM for actuaries", solutions=["start_here"])
    build = [*lecturer, "build", "--from", "claims"]
    mend(course, run(*build, "--notebooks-only", code=1))
    said = run(*build, "--draft")
    assert "Running 03 · Counting claims" in said and "Running 00" not in said

    site = tmp_path / "site"
    page = (site / "notebooks/03_poisson.html").read_text(encoding="utf-8")
    assert "Exercise 3a" in page and "careful" not in page and "04 · The E-step" in page
    assert "EM for actuaries" in page and (site / "data/claims.csv").read_text() == COUNTS
    assert "Google" not in (site / "decks.html").read_text(encoding="utf-8")

    zipfile.ZipFile("for-students.zip").extractall("home")
    home = tmp_path / "home/claims"
    python = environment(tmp_path / "student", next(home.glob("binder/*.whl")))
    assert [path.name for path in home.glob("solutions/*.ipynb")] == ["00_start_here.ipynb"]
    assert r"\psi" in (home / "02_idea_of_em.ipynb").read_text(encoding="utf-8")
    command = ("lab", "--from", str(tmp_path / "for-students.zip"))
    jupyter = {"JUPYTERLAB_DIR": f"{sys.prefix}/share/jupyter/lab"}
    with serve(tmp_path, python=str(python), command=command, env=jupyter) as lab:
        assert b"claims.csv" in lab.request("GET", "/api/contents/data")
    for student, answer in ANSWERS.items():
        notebook = nbformat.read(home / "03_poisson.ipynb", 4)
        notebook.cells[-2].source = notebook.cells[-2].source.replace("return ...", answer)
        nbformat.write(notebook, home / "mine.ipynb")
        run(python, "-c", EXECUTE, "--allow-errors", "--inplace", "mine.ipynb", cwd=home)
        (tmp_path / "class" / student).mkdir(parents=True)
        (home / "mine.ipynb").rename(tmp_path / "class" / student / "03_poisson.ipynb")
    solved = [course / "solutions" / name for name in ("04_e_step.ipynb", "05_m_step.ipynb")]
    copies = [home / f"mine {path.name}" for path in solved]
    for path, copy in zip(solved, copies, strict=True):
        copy.write_bytes(path.read_bytes())
    checked = run(python, "-m", "nigar_teach", "check", *copies)
    assert checked.endswith("12 right, 0 wrong, 0 not attempted")
    for options in ([], ["--run", "--from", "claims"]):
        table = run(*lecturer, "tally", "class", *options)
        assert re.search(r"3a +The E-step +1 +1 +1\n +1 × ", table)
