"""Generate the notebooks that students open, with their pictures, from the masters."""

import base64
import io
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from PIL import Image

from nigar_teach.exercises.verdicts import PERSONAL
from nigar_teach.teaching.publishing.masters import read_master
from nigar_teach.widgets.live import saved_picture
from nigar_teach.widgets.live.view import WIDGET_VIEW

_SAVED = {"text/markdown": f"**{saved_picture.SAVED}** {saved_picture.REVIVE}."}


def masters(root: Path) -> list[Path]:
    """The lesson masters under `root`, in order."""
    found = sorted((root / "source").glob("[0-9][0-9]_*.md"))
    if not found:
        raise ValueError(f"There are no lesson masters in {root / 'source'}.")
    return found


def generated_path(master: Path, solved: bool) -> Path:
    root = master.parents[1]
    return (root / "solutions" if solved else root) / f"{master.stem}.ipynb"


def is_stale(master: Path) -> bool:
    """Whether either generated notebook is missing or differs from the master in text or code."""
    for solved in (False, True):
        path = generated_path(master, solved)
        if not path.exists() or _text(nbformat.read(path, 4)) != _text(read_master(master, solved)):
            return True
    return False


def generate(master: Path) -> Iterator[Path]:
    """Run the solved lesson and write both notebooks.

    The student's omits the output of an exercise, of a cell that measures its answer, and of
    one that is tagged `unrun`.
    """
    student, solved = read_master(master, solved=False), read_master(master, solved=True)
    _run(solved, master.name)
    for blank, done in zip(student.cells, solved.cells, strict=True):
        if done.cell_type == "code":
            explores = any(map(_is_still, done.outputs))
            done.outputs = [out for out in map(_portable, done.outputs) if out is not None]
            if explores:
                done.outputs.append(nbformat.v4.new_output("display_data", data=_SAVED))
            telling = "exercise" in done.metadata or done.source.startswith("# Measure")
            telling |= "unrun" in done.metadata.get("tags", ())
            if not telling:  # nbval refuses outputs that have no count
                blank.outputs, blank.execution_count = done.outputs, done.execution_count
    for notebook, is_solved in ((student, False), (solved, True)):
        notebook.metadata = student.metadata  # running added widget state and this Python's version
        path = generated_path(master, is_solved)
        path.parent.mkdir(exist_ok=True)
        nbformat.write(notebook, path)
        yield path


def _text(notebook: NotebookNode) -> list[object]:
    cells = [(cell.cell_type, cell.source, cell.metadata) for cell in notebook.cells]
    return [notebook.metadata, *cells]


def _run(notebook: NotebookNode, name: str) -> None:
    """Offline and without the vendor's prices, so that no saved picture redistributes them."""
    with tempfile.TemporaryDirectory() as empty:
        hidden = {"NIGAR_TEACH_OFFLINE": "1", "NIGAR_TEACH_DATA": empty, "NIGAR_TEACH_CACHE": empty}
        client = NotebookClient(notebook, timeout=300, record_timing=False, coalesce_streams=True)
        try:
            client.execute(cwd=empty, env=os.environ | hidden)
        except CellExecutionError as error:
            raise ValueError(f"{name} does not run: {error.ename}: {error.evalue}") from error


def _is_still(output: NotebookNode) -> bool:
    """Whether this is the picture that an explorer leaves."""
    return "nigar-still" in output.get("data", {}).get("text/html", "")


def _portable(output: NotebookNode) -> NotebookNode | None:
    """The output without what needs a live kernel; None if nothing else is in it."""
    if output.output_type == "stream":
        return output if output.name == "stdout" else None
    if output.metadata.get(PERSONAL):
        return None
    if output.data.pop(WIDGET_VIEW, None) and "image/png" not in output.data:
        return None
    if _is_still(output):  # which holds the picture a second time
        del output.data["text/html"]
    if "image/png" in output.data:
        output.data["image/png"] = _smaller(output.data["image/png"])
    return nbformat.v4.new_output("display_data", data=output.data, metadata=output.metadata)


def _smaller(png: str) -> str:
    picture = Image.open(io.BytesIO(base64.b64decode(png)))
    if picture.mode != "P":
        picture = picture.convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE)  # type: ignore[assignment]
    buffer = io.BytesIO()
    picture.save(buffer, "png", optimize=True)
    return base64.b64encode(buffer.getvalue()).decode()
