"""Lesson 00 as students save it, with the outputs that a real kernel gave."""

import json
from functools import cache

import nbformat
from nbclient import NotebookClient

from nigar_teach.locations import shipped_notebooks

FILE = "00_start_here.ipynb"
CELL = 'def next_value(rho, yesterday, shock):\n{}\n\n\ncheck("next-value", next_value)'
BODIES = {
    "right": "    # return ...\n    return rho * yesterday + shock",
    "no rho": '    # by Zoë Quill\n    print("<b>Zoë</b>")\n'
    "    quill = yesterday\n    return quill + shock",
    "scaled": "    return rho * (yesterday + shock)",
    "syntax": "    return rho * (yesterday",
    "blank": "    return ...",
}


@cache
def _outputs():
    sources = ["from nigar_teach.exercises import check", *map(CELL.format, BODIES.values())]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    NotebookClient(notebook, allow_errors=True).execute(cwd=shipped_notebooks())
    return dict(zip(BODIES, (cell.outputs for cell in notebook.cells[1:]), strict=True))


def lesson(answer, ran=True):
    notebook = json.loads((shipped_notebooks() / FILE).read_bytes())
    cell = next(c for c in notebook["cells"] if c["metadata"].get("exercise") == "next-value")
    cell |= {"source": CELL.format(BODIES[answer]), "outputs": _outputs()[answer] if ran else []}
    return json.dumps(notebook).encode()
