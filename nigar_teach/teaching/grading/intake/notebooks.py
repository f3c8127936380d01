"""Reading a student's notebook, and whose copy of which assignment it says it is."""

import json
import re
from typing import Any

import nbformat
from nbformat import NotebookNode

from nigar_teach.teaching.grading.masters.student_copy import ID_ENTRY, STAMP


def read_notebook(content: bytes) -> NotebookNode:
    """A notebook's cells and metadata, however far the rest strays from the schema."""
    try:
        raw = json.loads(content, object_hook=_without_outputs)
        cells = [
            {
                "cell_type": str(cell["cell_type"]),
                "source": "".join(cell.get("source") or "").replace("\r\n", "\n"),
                "id": str(cell.get("id", "")),
                "metadata": dict(cell.get("metadata") or {}),
                "attachments": dict(cell.get("attachments") or {}),
            }
            for cell in raw["cells"]
        ]
        json.dumps(cells, ensure_ascii=False).encode()  # half a surrogate pair is not text
        return nbformat.from_dict({"cells": cells, "metadata": dict(raw.get("metadata") or {})})
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
        raise ValueError("is damaged, or is not a notebook") from error


def stamp_of(notebook: NotebookNode) -> dict[str, Any]:
    """Whose copy of which assignment a notebook says it is."""
    stored = notebook.metadata.get(STAMP)
    stamp = dict(stored) if isinstance(stored, dict) else {}
    if (entered := entered_id(notebook)) is not None:
        stamp["student"] = str(entered).strip()
    return stamp


def entered_id(notebook: NotebookNode) -> str | int | None:
    """The last id that the student typed in, as their own code would see it."""
    found = (ID_ENTRY.search(cell.source) for cell in reversed(notebook.cells))
    if not (entry := next((each for each in found if each and each[2].strip()), None)):
        return None
    return (
        int(entry[2]) if not entry[1] and re.fullmatch(r"[1-9][0-9]{0,30}", entry[2]) else entry[2]
    )


def as_file(notebook: NotebookNode) -> bytes:
    cells: list[dict[str, Any]] = [
        dict(cell) | ({"outputs": [], "execution_count": None} if cell.cell_type == "code" else {})
        for cell in notebook.cells
    ]
    return json.dumps({**notebook, "cells": cells, "nbformat": 4, "nbformat_minor": 5}).encode()


def _without_outputs(entries: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if key not in ("outputs", "widgets")}
