"""A student's own data, and the copy of the assignment that carries it."""

import copy
import json
import keyword
import re
from collections.abc import Callable
from contextlib import chdir
from typing import Any

import nbformat
import numpy as np
from nbformat import NotebookNode

from nigar_teach.teaching.grading.masters.master import FILES, Master
from nigar_teach.teaching.grading.masters.roles import DATA, role
from nigar_teach.teaching.grading.people.students import Student

DATA_HEADER = "# Your own data. Run this cell as it is: the grader uses its own copy."
STAMP = "nigar_teach"  # the notebook metadata that says whose copy of what this is
ID_NAME = "MY_STUDENT_ID"  # where a student enters their id in the whole class's notebook
ID_ENTRY = re.compile(rf"""^{ID_NAME} *= *(["']?)([^"'\n]*?)["']? *(?:#.*)?$""", re.MULTILINE)
UNLOCK = "_own_data"  # the function that finds their data there


def data_maker(master: Master) -> Callable[[int], dict[str, Any]]:
    """A function from a seed to the plain values that the master's `student_data` returns."""
    source = master.source_of(DATA)

    def make(seed: int) -> dict[str, Any]:
        if not source:
            return {}
        try:
            scope: dict[str, Any] = {}
            with chdir(master.folder):  # it may read the files beside the master
                exec(source, scope)
                values = scope["student_data"](np.random.default_rng(seed))
            plain = {name: np.asarray(value).tolist() for name, value in values.items()}
            json.dumps(plain, allow_nan=False)
            if bad := [
                name for name in plain if not name.isidentifier() or keyword.iskeyword(name)
            ]:
                raise ValueError(f"{bad[0]!r} is not a variable name")
        except Exception as error:
            raise ValueError(
                "the data cell must define student_data(rng), which returns a dict of finite "
                f"numbers, strings and arrays. It gave {type(error).__name__}: {error}"
            ) from error
        return plain

    return make


def data_source(data: dict[str, Any]) -> str:
    """Code that defines the values exactly. Lists become arrays."""
    lines = [
        f"{name} = np.array({value!r})" if isinstance(value, list) else f"{name} = {value!r}"
        for name, value in data.items()
    ]
    return "\n".join([DATA_HEADER, "import numpy as np", "", *lines])


def blank_copy(master: Master) -> NotebookNode:
    """The assignment with nobody's data, and without the code that makes it."""
    cells = copy.deepcopy(list(master.stripped.values()))
    for cell in cells:
        cell.metadata.pop("builds_on", None)
        if role(cell) == DATA:
            cell.source = ""
            cell.metadata.jupyter = {"source_hidden": True}
            del cell.metadata.nbgrader["checksum"]
    metadata = {key: value for key, value in master.notebook.metadata.items() if key != FILES}
    stamp = {STAMP: {"assignment": master.name}}
    return nbformat.v4.new_notebook(cells=cells, metadata=metadata | stamp)


def student_copy(master: Master, student: Student, data: dict[str, Any]) -> NotebookNode:
    """The one file that a student is sent."""
    notebook = blank_copy(master)
    notebook.metadata[STAMP]["student"] = student.id
    for cell in notebook.cells:
        if role(cell) == DATA:
            cell.source = data_source(data)
    return notebook
