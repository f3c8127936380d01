"""Running one submission, from top to bottom, and making its result."""

import ast
import threading
import time
from dataclasses import asdict
from typing import Any

from nigar_teach.teaching.grading.intake.student_cells import EXTRA, Step
from nigar_teach.teaching.grading.masters.roles import DATA, TEST
from nigar_teach.teaching.grading.running import in_kernel
from nigar_teach.teaching.grading.running.follow_through import follow_through
from nigar_teach.teaching.grading.running.kernel import Limits, Outcome
from nigar_teach.teaching.grading.running.notebook_run import NotebookRun
from nigar_teach.teaching.grading.running.out_of_order import retry_out_of_order
from nigar_teach.teaching.grading.running.plan import Plan
from nigar_teach.teaching.grading.running.results import RESULT_FORMAT
from nigar_teach.teaching.grading.running.suspect_scores import flag_suspect_scores

_EXTRA_BUDGET = 10  # cell limits; past this, the cells a student added are skipped


def score_notebook(
    plan: Plan,
    limits: Limits,
    files: dict[str, bytes],
    cancel: threading.Event | None = None,
    strict: bool = False,
) -> dict[str, Any]:
    """The scores and diagnoses by test, the cells with their outputs, and what went wrong.

    `strict` is for trying a master out: every check runs, and nothing gets a second chance.
    """
    run, numbers = NotebookRun(plan, limits, cancel or threading.Event(), files), []
    try:
        notes = [*plan.notes, *_from_top_to_bottom(run, strict)]
        if not strict:
            retry_out_of_order(run)
            numbers = _numbers(run)
            follow_through(run)
            flag_suspect_scores(run)
    finally:
        run.kernel.close()
    return {
        "format": RESULT_FORMAT,
        "tests": run.tests,
        "written": plan.written,
        "elsewhere": plan.elsewhere,
        "numbers": numbers,
        "cells": list(map(_shown, plan.steps, run.outcomes)),
        "notes": list(dict.fromkeys(notes)),
        "limits": asdict(limits) if run.limited else None,
    }


def _from_top_to_bottom(run: NotebookRun, strict: bool) -> list[str]:
    limits, notes = run.limits, []
    deadline = time.monotonic() + _EXTRA_BUDGET * limits.seconds
    for step in run.plan.steps:
        outcome = Outcome()
        if step.role == TEST:
            if strict or step.points or not _only_checks(step):
                run.tests[step.name] = verdict = run.judge(step)
                if "stop" in verdict:
                    notes.append(f"The code tested by {step.name} {verdict['stop']}.")
            if step.leaves and "stop" not in run.tests.get(step.name, {}):
                run.leave(step)
        elif step.role == EXTRA and step.runs and time.monotonic() > deadline:
            notes.append("Time ran out, so the remaining added cells were skipped.")
            run.limited = True
        elif step.runs.strip():
            outcome = run.execute(step.runs)
            if outcome.stop:
                start = step.source.strip().split("\n")[0][:40]
                notes.append(f"The cell that begins “{start}” {limits.explain(outcome.stop)}.")
        run.outcomes.append(outcome)
    return notes


def _only_checks(step: Step) -> bool:
    """Whether a test leaves nothing that a later one could need."""
    return all(s.kind in (ast.Expr, ast.Assert) and not s.changes for s in step.statements)


def _numbers(run: NotebookRun) -> list[dict[str, str]]:
    """The student's numbers for the marker, and the right ones unless tests accepted theirs."""
    plan, dependencies = run.plan, run.plan.dependencies
    if not (plan.elsewhere or any(cells != [] for cells in plan.written.values())):
        return []
    failed = {test.name for _, test in run.failed()}
    answers, theirs, refused = dict(dependencies.asked), dict[str, str](), set[str]()
    for step in plan.steps:
        if step.role == TEST and step.points:
            answers |= dependencies.subjects[step.name]
            theirs |= run.tests[step.name].get("values", {})
            refused.update(dependencies.subjects[step.name].values() if step.name in failed else ())
    tested = {
        name for s in plan.steps if s.points for name in dependencies.subjects.get(s.name, ())
    }
    if untested := dependencies.asked.keys() - tested:
        theirs |= _values(run, in_kernel.call("report", [*untested]))
    theirs |= {
        name: "–" for name in dependencies.asked if name not in theirs and answers[name] in refused
    }
    right: dict[str, str] = {}
    doubted = {name for name in theirs if answers[name] in refused or name in untested}
    for answer in dict.fromkeys(answers[name] for name in sorted(doubted)):
        names = {name for name in doubted if answers[name] == answer}
        source = f"{plan.data}\n{dependencies.reference(answer, names)}"
        right |= _values(run, in_kernel.call("solve", source, [*names], False))
    return [
        {"name": name, "theirs": value, "right": right.get(name, "?") if name in doubted else ""}
        for name, value in theirs.items()
        if value != "–" or name in right
    ]


def _values(run: NotebookRun, code: str) -> dict[str, str]:
    return (run.execute(code, replay=False).verdict or {}).get("values", {})


def _shown(step: Step, outcome: Outcome) -> dict[str, Any] | None:
    """The cell as feedback shows it. Tests and their outputs are left out, and the long data."""
    if step.role in (TEST, DATA):
        return None
    return {
        **{key: getattr(step, key) for key in ("role", "name", "cell_type", "source")},
        "attachments": step.attachments,
        **{key: getattr(outcome, key) for key in ("text", "markdown", "pictures", "error")},
    }
