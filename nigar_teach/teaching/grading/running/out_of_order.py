"""A second chance for right work that did not run from top to bottom.

A cell may be out of place, turned into text, or begin with a line that fails only here.
"""

import re

from nigar_teach.teaching.grading.intake.student_cells import Step
from nigar_teach.teaching.grading.masters.roles import DATA, TEST
from nigar_teach.teaching.grading.masters.statements import Statement, behind, bound
from nigar_teach.teaching.grading.running.kernel import Outcome
from nigar_teach.teaching.grading.running.notebook_run import NotebookRun
from nigar_teach.teaching.grading.running.plan import Plan
from nigar_teach.teaching.grading.running.retries import recompute, retry, runnable_work

_FOREIGN = re.compile(r"(ModuleNotFound|Import|Usage)Error")
_OUT_OF_ORDER = "Your answer counts, although it did not run from top to bottom in its own cell."


def retry_out_of_order(run: NotebookRun) -> None:
    """Judge the notebook as its author last saw it: every cell run, and every line that can be."""
    plan, mended = run.plan, _mend(run)
    work = [statement for step in plan.steps for statement in plan.work(step)]
    functions = bound(statement for statement in work if statement.defines)
    work += [statement for step in plan.steps for statement in plan.left_by(step)]
    for index, test in run.failed():
        used = behind(plan.dependencies.subjects[test.name], work + plan.dependencies.given)
        if _is_asked_again(plan, index) or not used & (mended | _defined_late(plan, index)):
            continue
        first = run.tests[test.name]
        earned = retry(run, test, _OUT_OF_ORDER, explain=False)
        if not earned and recompute(run, index, functions):
            retry(run, test, _OUT_OF_ORDER, explain=False)
        if run.tests[test.name]["score"] > first["score"] and not first.get("unreached"):
            run.tests[test.name]["overturned"] = True


def _is_asked_again(plan: Plan, index: int) -> bool:
    """Whether a later question has had the same name defined anew, as another answer."""
    subjects = plan.dependencies.subjects[plan.steps[index].name]
    return any(
        bound(plan.work(step)) & plan.dependencies.provides.get(step.name, set()) & subjects.keys()
        for step in plan.steps[index:]
        if step.name not in subjects.values()
    )


def _defined_late(plan: Plan, index: int) -> set[str]:
    """What the student defines out of place, after the test or after the answer that it reads."""
    subjects = plan.dependencies.subjects[plan.steps[index].name].keys()
    defined = [bound(plan.work(step)) for step in plan.steps]
    answered = max((i for i in range(index) if defined[i] & subjects), default=index)
    asked = [plan.dependencies.provides.get(step.name, set()) for step in plan.steps]
    return {name for i in range(answered + 1, len(defined)) for name in defined[i] - asked[i]}


def _mend(run: NotebookRun) -> set[str]:
    """Run the cells that failed, past their errors. Return the names that this defines."""
    plan, outcomes, mended = run.plan, run.outcomes, set[str]()
    foreign = any(_FOREIGN.match(outcome.error) for outcome in outcomes)
    if not (foreign or run.failed()):
        return mended
    for index, step in enumerate(plan.steps):
        if not (statements := _left_to_run(plan, step, outcomes[index])):
            continue
        others = plan.steps[index + 1 :] if step.cell_type == "code" else plan.steps
        theirs = [statement for other in others for statement in plan.work(other)]
        pinned = bound(statement for statement in theirs if statement.defines)
        again = run.run_again(statements, pinned, bound(theirs))
        errors = again.verdict["errors"] if again.verdict else []
        mended |= _newly_defined(statements, errors, outcomes[index].error)
        if step.cell_type == "code" and not again.stop:
            again.error = outcomes[index].error
            outcomes[index] = again
    return mended


def _left_to_run(plan: Plan, step: Step, outcome: Outcome) -> list[Statement]:
    """The code of a text cell, a student's cell that failed, or a given cell that lacked a name."""
    if step.cell_type != "code":
        return runnable_work(plan, step)
    if not outcome.error or outcome.stop or step.role in (TEST, DATA):
        return []
    statements = [s for s in step.statements if not plan.dependencies.is_blank(s)]
    needed = bound(statements) if step.is_students else outcome.error.startswith("NameError")
    return statements if needed else []


def _newly_defined(statements: list[Statement], errors: list[str], first: str) -> set[str]:
    """The names from the statements that ran, apart from those before the cell's `first` error."""
    stopped = errors.index(first) if first and first in errors else 0
    pairs = list(zip(statements, errors, strict=False))[stopped:]
    return {name for s, error in pairs if not error for name in s.binds | s.changes}
