"""A made-up class, and ways to fill in its notebooks as students would."""

import csv
import io
from contextlib import redirect_stdout
from pathlib import Path

import nbformat

from nigar_teach.teaching.grading.storage.folder import GradingFolder

QUIZ = Path(__file__).with_name("quiz.md")
MEAN = "def average(values):\n    return values.mean()"
ENDS = "low, high = np.min(y), np.max(y)"
WAIT = "awaiting manual marks"
IDS = [
    "right",
    "blank",
    "half",
    "warning",
    "extra",
    "edited",
    "deleted",
    "duplicated",
    "copied",
    "loop",
    "hog",
    "dead",
    "corrupt",
    "renamed",
    "unicode",
    "absent",
    "twice",
    "formula",
]
NAMES = {"unicode": "Zoë Ñandú 试", "formula": '=HYPERLINK("x") <b>bold</b>'}


def grade(*arguments):
    """Run `nigar-teach grade ...` in this process, and return what it printed."""
    from nigar_teach.cli.grade import app

    with redirect_stdout(io.StringIO()) as printed:
        app(list(map(str, arguments)), standalone_mode=False)
    return printed.getvalue()


def released(course, student, assignment="quiz"):
    return nbformat.read(course / assignment / "release" / f"{assignment}_{student}.ipynb", 4)


def cell(notebook, name):
    return next(cell for cell in notebook.cells if cell.id == name)


def answered(course, student, **sources):
    """The student's quiz with right answers, except for the cells given."""
    notebook = released(course, student)
    for name, source in {"mean": MEAN, "ends": ENDS, "why": "It is an average.", **sources}.items():
        cell(notebook, name.replace("_", "-")).source = source
    return notebook


def insert(notebook, after, new):
    notebook.cells.insert(notebook.cells.index(cell(notebook, after)) + 1, new)
    return notebook


def hand_in(folder, name, notebook):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(nbformat.v4.writes(notebook), encoding="utf-8")
    return path


def sheet(course, name="details.csv"):
    with (course / "quiz" / name).open(encoding="utf-8-sig", newline="") as file:
        return {row["id"]: row for row in csv.DictReader(file)}


def scores(row):
    return row["mean-test (4)"], row["ends-test (2)"], row["why (4)"]


def mark(course, student, question, points, *more):
    options = ["--student", student, "--question", question, "--points", points]
    return grade("mark", "quiz", "--course", course, *options, *more)


def page(course, name):
    return (course / "quiz" / f"{name}.html").read_text(encoding="utf-8")


def tried_out(course, master):
    """Store a master as if it had passed its trial, so that releasing it starts no kernel."""
    assignment = GradingFolder.open_or_start(course).assignment(master.name)
    assignment.records.mkdir(parents=True)
    assignment.master.write_bytes(master.text.encode())
    return assignment
