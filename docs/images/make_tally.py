"""Make tally.png, from an invented class that has worked lesson 05.

python -m docs.images.make_tally
"""

import copy
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from tests.browser.harness import ROOT, chromium

LESSON = "05_e_step.ipynb"
SLIPS = {  # edits of the solved cells
    "posterior-mode": [("- 2) /", "+ 2) /")],
    "every-moment": [("besselk(j - 1", "besselk(j"), ("** (j - 1)", "** j")],
    "s-times-w": [("(1 / 1 + 1 / 9) / 2", "1 / s")],
    "outlier-pull": [("= 1.5", "= 0")],
    "typing-error": [('"c"', '"a"'), ('"c"', '"a"'), ('"c"', '"b"')],
    "e-step": [("k0e(z) / special.k1e", "k0(z) / special.k1"), (" - mu\n", "\n")],
}


def answered_cells(solved: nbformat.NotebookNode) -> dict[str, list[nbformat.NotebookNode]]:
    """Each exercise's wrong cells, with what the checker says of them."""
    cells = {cell.metadata.exercise: cell for cell in solved.cells if "exercise" in cell.metadata}
    wrong = {
        name: [nbformat.v4.new_code_cell(cells[name].source.replace(*edit)) for edit in edits]
        for name, edits in SLIPS.items()
    }
    imports = next(cell for cell in solved.cells if cell.cell_type == "code")
    notebook = nbformat.v4.new_notebook()
    notebook.cells = [copy.deepcopy(imports), *(cell for each in wrong.values() for cell in each)]
    NotebookClient(notebook, allow_errors=True).execute(cwd=ROOT / "notebooks")
    return wrong


def main() -> None:
    blank, solved = (
        nbformat.read(ROOT / "notebooks" / sub / LESSON, 4) for sub in ("", "solutions")
    )
    wrong, rng = answered_cells(solved), random.Random(1)
    with tempfile.TemporaryDirectory() as name, chromium() as browser:
        for student in range(40):
            notebook, reached = copy.deepcopy(blank), rng.uniform(0.6, 1.6) * len(blank.cells)
            for i, cell in enumerate(solved.cells[: int(reached)]):
                if slips := wrong.get(cell.metadata.get("exercise")):
                    notebook.cells[i] = rng.choice(slips) if rng.random() < len(slips) / 6 else cell
                    notebook.cells[i].id = cell.id
            Path(name, str(student)).mkdir()
            nbformat.write(notebook, Path(name, str(student), LESSON))
        page = Path(name, ".tally.html")
        subprocess.run(
            [sys.executable, "-m", "nigar_teach", "tally", name, "--output", page], check=True
        )
        window = browser.new_page(viewport={"width": 1100, "height": 600})
        window.goto(page.as_uri())
        window.locator("summary").nth(5).click()
        window.mouse.move(0, 0)
        window.screenshot(path=Path(__file__).with_name("tally.png"), full_page=True)


if __name__ == "__main__":
    main()
