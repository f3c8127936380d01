"""An instructor's folder with the tiny assignment, and notebooks as students leave them."""

import csv
import json
import shutil
import uuid
import zipfile
from pathlib import Path

from nigar_teach.teaching.grading.intake.collection import collect
from nigar_teach.teaching.grading.masters.master import Master
from tests.teaching.grading.classroom import grade, tried_out

TINY = Path(__file__).with_name("tiny.md")
GOOD, BAD = "def double(x):\n    return SCALE * x", "def double(x):\n    return 3 * x"
USE = "twelve = double(double(3))"
PLAIN = "Student ID,Name\ns101,Ada Quill\ns102,Bo Renner\n"


class Desk:
    def __init__(self, folder, roster=PLAIN, *options, encoding="utf-8"):
        """Release the assignment, as one that has been tried out before."""
        self.folder, self.course = folder, folder / "course"
        self.assignment = tried_out(self.course, Master.load(str(TINY)))
        self.master = Path(shutil.copy(TINY, folder))
        self.printed = self.release("--roster", self.roster(roster, encoding), *options)

    def roster(self, text, encoding="utf-8"):
        (self.folder / "roster.csv").write_bytes(text.encode(encoding))
        return self.folder / "roster.csv"

    def release(self, *options):
        return grade("release", self.master, "--course", self.course, *options)

    def notebook(self, label, **answers):
        path = self.assignment.folder / "release" / f"tiny_{label}.ipynb"
        notebook = json.loads(path.read_bytes())
        for cell in notebook["cells"]:
            sources = {"double": GOOD, "use": USE} | answers
            cell["source"] = sources.get(cell["id"], "".join(cell["source"]))
        return notebook

    def download(self, members):
        path = self.folder / f"{uuid.uuid4().hex}.zip"
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, value in members.items():
                archive.writestr(name, json.dumps(value) if isinstance(value, dict) else value)
        return path

    def take(self, members, *matches):
        """Collect without running. Return whose file is which, and the unmatched with reasons."""
        collect(self.assignment, self.download(members), list(matches))
        record = self.assignment.read_collected()
        theirs = {id_: e["problem"] or e["file"] for id_, e in record["students"].items()}
        return theirs, record["unmatched"]

    def run(self, members=None, *options):
        batch = [self.download(members)] if members else []
        return grade("run", "tiny", *batch, "--course", self.course, *options)

    def mark(self, student, **points):
        for question, value in points.items():
            options = ["--student", student, "--question", question, "--points", value]
            printed = grade("mark", "tiny", "--course", self.course, *options)
        return printed

    def details(self):
        path = self.assignment.folder / "details.csv"
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = [{h.split()[0]: v for h, v in row.items()} for row in csv.DictReader(file)]
        return {row["id"]: row for row in rows}

    def page(self, name):
        return (self.assignment.folder / f"{name}.html").read_text(encoding="utf-8")

    def upload(self, name):
        return self.assignment.upload / name

    def zipped(self, name):
        with zipfile.ZipFile(self.upload(name)) as archive:
            return {member: archive.read(member) for member in archive.namelist()}


def new(source, kind="code"):
    return {"cell_type": kind, "id": uuid.uuid4().hex[:8], "metadata": {}, "source": source}


def at(notebook, name):
    return next(index for index, cell in enumerate(notebook["cells"]) if cell["id"] == name)


def fresh(notebook):
    """The same cells, pasted into a new notebook."""
    cells = [new(cell["source"], cell["cell_type"]) for cell in notebook["cells"]]
    return notebook | {"metadata": {}, "cells": cells}


def colab(notebook):
    for cell in notebook["cells"]:
        cell["metadata"] = {"id": cell.pop("id")}
    return notebook | {"nbformat_minor": 0}
