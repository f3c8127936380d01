"""From one jupytext master to the sources of the student's notebook and the solved one."""

from pathlib import Path

import jupytext
from nbformat import NotebookNode, v4

from nigar_teach.student.progress import FORMAT, checked_exercises
from nigar_teach.teaching.solutions import blanked, dots, shown

_MARKDOWN = {"extension": ".md", "split_at_heading": True}


def read_master(path: Path, solved: bool) -> NotebookNode:
    """The notebook that a master stands for, without outputs."""
    cells, exercises = [], []
    for position, cell in enumerate(jupytext.read(path, fmt=_MARKDOWN).cells):
        identity = f"{path.stem[:2]}-{position:03}"
        if cell.cell_type == "markdown":
            cells.append(v4.new_markdown_cell(cell.source, id=identity))
            continue
        source = shown(cell.source) if solved else blanked(cell.source, dots)
        if "SOLUTION" in source:
            raise ValueError(f"{path.name}: a BEGIN SOLUTION or END SOLUTION has no partner.")
        numbers = checked_exercises(source)
        metadata = {"exercise": numbers[0]} if numbers else {}
        metadata |= {key: cell.metadata[key] for key in ("name", "tags") if key in cell.metadata}
        cells.append(v4.new_code_cell(source, id=identity, metadata=metadata))
        exercises += numbers
    about = {
        "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
        "language_info": {"name": "python"},
        "nigar_teach": {"format": FORMAT, "exercises": exercises},
    }
    return v4.new_notebook(cells=cells, metadata=about)
