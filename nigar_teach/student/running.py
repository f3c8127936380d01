"""Run a student's notebook through nbval, and collect a fresh verdict on each exercise."""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import nbformat

from nigar_teach.exercises.course import LOG_VARIABLE
from nigar_teach.exercises.verdicts import Verdict, wrong
from nigar_teach.student import nbval_watch
from nigar_teach.student.saved import Work

NEVER_RAN = Verdict("not attempted", "Its check never ran. Was the line deleted?")
_RUNS = 4  # a cell that hangs or kills the kernel is left out of the next run
_UTF8 = {"PYTHONIOENCODING": "utf-8"}  # whatever the terminal's encoding, pytest writes to us


def run_work(work: Work, folder: Path, timeout: float) -> tuple[Work, list[str]]:
    """The work with fresh verdicts, and the errors of those cells that hold no exercise."""
    code, fatal = list(work.code), dict[int, str]()
    for _ in range(_RUNS):
        logged, failed = _nbval(code, folder.resolve(), timeout)
        if not (stopped := {cell: why for cell, why, is_fatal in failed if is_fatal}):
            break
        fatal |= stopped
        code = ["pass" if cell in fatal else source for cell, source in enumerate(code)]
    verdicts, errors = {work.name(key): Verdict(*verdict) for key, *verdict in logged}, []
    for cell, why in sorted(({cell: why for cell, why, _ in failed} | fatal).items()):
        source = work.code[cell]
        for name in (checked := work.checked_in(source)):
            kind = why.partition(":")[0].partition(".")[0]
            verdicts.setdefault(name, wrong(f"The cell fails: {why}", f"the cell fails: {kind}"))
        if not checked:
            errors.append(f"{source.strip().partition(chr(10))[0]:.40} … {why}")
    unreached = None if stopped else NEVER_RAN
    answers = {}
    for name, answer in work.answers.items():
        verdict = verdicts.get(name, unreached)
        blank = verdict and verdict.outcome == "not attempted"
        answers[name] = replace(answer, verdict=verdict, code="" if blank else answer.code)
    return replace(work, answers=answers), errors


def _nbval(code: list[str], folder: Path, timeout: float) -> tuple[list[Any], list[Any]]:
    """The verdicts that `check` logged, and each failure with the position of its cell."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        copy, *logs = (Path(name, n) for n in ("lesson.ipynb", "verdicts", "failures"))
        # A copy under a plain name, since pytest reads meaning into brackets and colons. Its first
        # cell moves to the original's folder, where the student's own files are.
        move = f"import os; os.chdir({str(folder)!a}); get_ipython().starting_dir = os.getcwd()"
        cells = [nbformat.v4.new_code_cell(source) for source in (move, *code)]
        # In ASCII, because nbval opens the file in the system's encoding.
        copy.write_text(json.dumps(nbformat.v4.new_notebook(cells=cells)), encoding="ascii")
        for log in logs:
            log.touch()
        options = ["--nbval-lax", "--nbval-current-env", f"--nbval-cell-timeout={timeout}"]
        env = {LOG_VARIABLE: str(logs[0]), nbval_watch.LOG_VARIABLE: str(logs[1])}
        run = subprocess.run(
            [sys.executable, "-m", "pytest", "-p", nbval_watch.__name__, *options, copy.name],
            cwd=name,
            env=os.environ | env | {"PYTEST_ADDOPTS": ""} | _UTF8,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
        verdicts, failures = (
            [json.loads(line) for line in log.read_text(encoding="utf-8").splitlines()]
            for log in logs
        )
    if (run.returncode and not failures) or any(cell == 0 for cell, _, _ in failures):
        raise ValueError(f"nbval could not run: {(run.stderr or run.stdout)[-300:]}")
    return verdicts, [(cell - 1, why, fatal) for cell, why, fatal in failures]
