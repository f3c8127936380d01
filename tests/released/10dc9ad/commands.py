"""A user's shell commands, written against release 10dc9ad. Never edit them to make a test pass.

Each `use_` function takes a scratch folder and `run`, which runs `nigar-teach` there.
"""

import csv
import shutil
from pathlib import Path

import nbformat

HERE = Path(__file__).parent
WORKSHEET = """\
Identifier,Full name,Email address,Status,Grade,Maximum Grade,Last modified (grade)
Participant 71,Ann Ash,ann@example.org,Submitted,,20,-
Participant 72,Bob Birch,bob@example.org,No submission,,20,-
"""
EXPORT = """\
Student,ID,SIS User ID,SIS Login ID,Section,Homework 1 (54),Homework 2 (55)
Points Possible,,,,,10,10
"Ash, Ann",101,S101,ann,A,,
"""


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def use_grade_with_moodle(folder, run):
    shutil.copytree(HERE / "masters", folder, dirs_exist_ok=True)
    (folder / "worksheet.csv").write_text(WORKSHEET, "utf-8")
    (folder / "reading.txt").write_text("Read this first.", "utf-8")
    run("grade", "release", "spread.md", "--roster", "worksheet.csv", "--file", "reading.txt")
    upload, ann = folder / "course/spread/upload", folder / "in/Ann Ash_71_assignsubmission_file"
    for name in ("spread.ipynb", "moodle-handout.zip", "weights.txt", "reading.txt"):
        assert (upload / name).is_file()
    notebook = nbformat.read(upload / "spread.ipynb", 4)
    cells = {cell.id: cell for cell in notebook.cells}
    cells["centre"].source = "centre = np.average(y, weights=weights)"
    cells["why"].source = "Squares are never negative."
    ann.mkdir(parents=True)
    nbformat.write(notebook, ann / "mine.ipynb")
    (folder / "in/notes.pdf").write_text("A stray file.", "utf-8")
    run("grade", "run", "spread", "in", "--roster", "worksheet.csv", "--dismiss", "notes.pdf")
    mark = ["grade", "mark", "spread", "--student", "ann@example.org", "--question"]
    run(*mark, "why", "--points", "3")
    run(*mark, "centre-test", "--points", "1")
    run(*mark, "centre-test", "--points=")
    (row,) = rows(upload / "moodle-grades.csv")
    assert (row["Identifier"], float(row["Grade"])) == ("Participant 71", 10)
    assert (upload / "moodle-feedback.zip").is_file()


def use_grade_with_a_named_column(folder, run):
    shutil.copytree(HERE / "course", folder / "course")
    (folder / "export.csv").write_text(EXPORT, "utf-8")
    run("grade", "run", "spread", "--roster", "export.csv", "--column", "Homework 2")
    sheet = rows(folder / "course/spread/upload/canvas-grades.csv")
    assert [float(row["Homework 2 (55)"]) for row in sheet if row["ID"] == "101"] == [9]
