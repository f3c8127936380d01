"""Run a student's notebook through nbval, and collect the verdict on each exercise."""

import json
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import nbformat
from nbformat import NotebookNode

from nigar_teach.exercises.course import LOG_VARIABLE
from nigar_teach.exercises.verdicts import Verdict, wrong

FORMAT = 2  # of a lesson notebook's `nigar_teach` metadata
_UTF8 = {"PYTHONIOENCODING": "utf-8"}  # whatever the terminal's encoding, pytest writes to us
_CHECK = re.compile(r"""^check\(\s*["']([\w.-]+)["']""", re.M)


@dataclass(frozen=True)
class Progress:
    """The verdict on each exercise, and the errors of cells that hold no exercise."""

    verdicts: dict[str, Verdict]
    errors: list[str]

    def next_step(self, file: str) -> str | None:
        """What the student should do next in this notebook; None if it is complete."""
        for number, verdict in self.verdicts.items():
            if verdict.outcome == "wrong":
                return f"mend exercise {number} in {file}. {verdict.message.splitlines()[0]}"
            if verdict.outcome == "not attempted":
                return f"try exercise {number} in {file}."
        return f"mend the cell that fails in {file}: {self.errors[0]}" if self.errors else None


def checked_exercises(source: str) -> list[str]:
    """The numbers of the exercises that a cell checks."""
    return _CHECK.findall(source)


def read_lesson(path: Path) -> tuple[NotebookNode, list[str]]:
    """The notebook, and the exercises it was issued with or has gained."""
    if not path.is_file():
        raise ValueError(f"There is no notebook at {path}.")
    try:
        notebook = nbformat.reads(path.read_text(encoding="utf-8-sig"), 4)
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError):
        raise ValueError(f"{path} is not a readable Jupyter notebook.") from None
    issued = notebook.metadata.get("nigar_teach", {}).get("exercises", [])
    present = [number for source in code_cells(notebook) for number in checked_exercises(source)]
    if not issued and not present:
        raise ValueError(f"{path} holds none of the course's exercises.")
    return notebook, list(dict.fromkeys([*issued, *present]))


def check_notebook(path: Path, timeout: float) -> Progress:
    """Run the notebook in a fresh kernel. The file is not changed."""
    notebook, numbers = read_lesson(path)
    logged, failures = _nbval(notebook, path.resolve().parent, timeout)
    errors = []
    for position, source in enumerate(code_cells(notebook)):
        if position not in failures:
            continue
        checked = checked_exercises(source)
        for number in checked:
            logged.setdefault(number, wrong(f"The cell fails: {failures[position]}"))
        if not checked:
            errors.append(f"{source.strip().partition(chr(10))[0]:.40} … {failures[position]}")
    absent = Verdict("not attempted", "Its check never ran. Was the line deleted?")
    return Progress({number: logged.get(number, absent) for number in numbers}, errors)


def code_cells(notebook: NotebookNode) -> list[str]:
    return [cell.source for cell in notebook.cells if cell.cell_type == "code"]


def _nbval(
    notebook: NotebookNode, folder: Path, timeout: float
) -> tuple[dict[str, Verdict], dict[int, str]]:
    """The verdicts that `check` logged, and the error of each failed code cell by position."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        copy, log, results = (Path(name, n) for n in ("lesson.ipynb", "log.jsonl", "results.xml"))
        # A copy under a plain name, since pytest reads meaning into brackets and colons. Its first
        # cell moves to the original's folder, where the student's own files are.
        sources = [f"import os; os.chdir({str(folder)!a})", *code_cells(notebook)]
        cells = [nbformat.v4.new_code_cell(source) for source in sources]
        # In ASCII, because nbval opens the file in the system's encoding.
        copy.write_text(json.dumps(nbformat.v4.new_notebook(cells=cells)), encoding="ascii")
        log.touch()
        options = ["--nbval-lax", "--nbval-current-env", f"--nbval-cell-timeout={timeout}"]
        run = subprocess.run(
            [sys.executable, "-m", "pytest", *options, f"--junitxml={results}", copy.name],
            cwd=name,
            env=os.environ | {LOG_VARIABLE: str(log), "PYTEST_ADDOPTS": ""} | _UTF8,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
        if run.returncode not in (0, 1):
            raise ValueError(f"nbval could not run: {(run.stderr or run.stdout)[-300:]}")
        entries = map(json.loads, log.read_text(encoding="utf-8").splitlines())
        verdicts = {number: Verdict(outcome, message) for number, outcome, message in entries}
        cases = list(ElementTree.parse(results).iter("testcase"))[1:]
        failures = {i: _last_line(case[0]) for i, case in enumerate(cases) if len(case)}
    return verdicts, failures


def _last_line(problem: ElementTree.Element) -> str:
    text = re.sub(r"(#x1B|\x1b)\[[0-9;]*m", "", problem.text or "")
    if problem.tag == "skipped":
        return "not run, because an earlier cell ran out of time"
    if "Timeout of" in text:
        return "it ran out of time"
    return text.strip().rpartition("\n")[2]
