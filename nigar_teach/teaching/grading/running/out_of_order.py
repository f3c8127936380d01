"""A second chance for right work that did not run from top to bottom.

A cell may be out of place, turned into text, or begin with a line that fails only here.
"""

import re

from nigar_teach.teaching.grading.masters.roles import DATA, TEST
from nigar_teach.teaching.grading.masters.statements import Statement, behind, bound
from nigar_teach.teaching.grading.running.notebook_run import NotebookRun
from nigar_teach.teaching.grading.running.plan import Plan
from nigar_teach.teaching.grading.running.retries import recompute, retry, runnable_work

_ROUNDS = 4  # cells in the wrong order may need each other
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
    waiting = {}
    for index, (step, outcome) in enumerate(zip(plan.steps, outcomes, strict=True)):
        if step.cell_type != "code" and runnable_work(plan, step):
            waiting[index] = runnable_work(plan, step)
        elif outcome.error and not outcome.stop and step.role not in (TEST, DATA):
            statements = [s for s in step.statements if not plan.dependencies.is_blank(s)]
            if bound(statements) if step.is_students else outcome.error.startswith("NameError"):
                waiting[index] = statements
    errors: dict[int, list[str]] = {}
    for _ in range(_ROUNDS):
        before = dict(errors)
        for index, statements in list(waiting.items()):
            step = plan.steps[index]
            others = plan.steps[index + 1 :] if step.cell_type == "code" else plan.steps
            theirs = [statement for other in others for statement in plan.work(other)]
            pinned = bound(statement for statement in theirs if statement.defines)
            again = run.run_again(statements, pinned, bound(theirs))
            errors[index] = again.verdict["errors"] if again.verdict else []
            mended |= _newly_defined(statements, errors[index], outcomes[index].error)
            if step.cell_type == "code" and not again.stop:
                again.error = outcomes[index].error
                outcomes[index] = again
            if not any(error.startswith("NameError") for error in errors[index]):
                del waiting[index]
        if errors == before or not waiting:
            break
    return mended


def _newly_defined(statements: list[Statement], errors: list[str], first: str) -> set[str]:
    """The names from the statements that ran, apart from those before the cell's `first` error."""
    stopped = errors.index(first) if first and first in errors else 0
    pairs = list(zip(statements, errors, strict=False))[stopped:]
    return {name for s, error in pairs if not error for name in s.binds | s.changes}
