"""Scores that a person should check: a 0 that may hide an answer, or points for the wrong work."""

import builtins
import re

from nigar_teach.teaching.grading.intake.student_cells import EXTRA, Step
from nigar_teach.teaching.grading.masters.statements import behind, bound, free, listed, split
from nigar_teach.teaching.grading.running.in_kernel import BLANK
from nigar_teach.teaching.grading.running.notebook_run import NotebookRun


def flag_suspect_scores(run: NotebookRun) -> None:
    """Give each such verdict a `doubt`. One with no sign of an answer becomes a plain blank."""
    for index, test in run.failed():
        verdict = run.tests[test.name]
        if verdict["score"] or "stop" in verdict:  # a broken limit has its own note
            continue
        names = set(run.plan.dependencies.subjects[test.name])
        doubt = _as_text(run, names)
        if verdict.get("unreached"):
            doubt = doubt or _not_run(run, names) or _loose_work(run, index, names)
            if not doubt and names:
                verdict |= {"message": BLANK, "mistake": "", "place": ""}
        else:
            doubt = doubt or _twice(run, names) or _overwritten(run, index, names)
        if doubt:
            verdict["doubt"] = doubt
    for index, step in enumerate(run.plan.steps):
        verdict = run.tests.get(step.name, {})
        if verdict.get("score") and (name := _superseded(run, index)):
            verdict["doubt"] = (
                f"`{name}` is defined more than once, and the last earned the points."
            )


def _superseded(run: NotebookRun, index: int) -> str:
    """A name that another cell, perhaps a scratch one, took over from the answer."""
    plan, test = run.plan, run.plan.steps[index]
    subjects, overturned = (
        plan.dependencies.subjects[test.name],
        "overturned" in run.tests[test.name],
    )
    steps = plan.steps if overturned else plan.steps[:index]
    work = [(step, s) for step in steps for s in plan.work(step) if not s.imports]
    for name in sorted(behind(subjects, [s for _, s in work]) if overturned else subjects):
        own = [(step, s) for step, s in work if name in s.binds]
        if overturned:  # it was wrong where the test stands
            earlier = [s for step, s in own if step is not own[-1][0]] + plan.dependencies.given
        else:
            earlier = [s for step, s in own if step.name == subjects[name]]
        keys = [s.key for s in earlier if name in s.binds]
        if own and keys and own[-1][1].key != keys[-1]:
            return name
    return ""


def _as_text(run: NotebookRun, names: set[str]) -> str:
    defined = bound(s for step in run.plan.steps for s in run.plan.work(step))
    for step in run.plan.steps:
        if step.is_students and not step.untouched:
            code = step.cell_type == "code"
            text = "\n".join(re.findall(r"(?m)^ *#.*", step.source)) if code else step.source
            for name in sorted(names - defined if code else names):
                if re.search(rf"\bdef {name}\(|(?m:^[#` ]*{name} *= *[^.\s])", text):
                    return f"`{name}` is written in a {'comment' if code else 'text cell'}."
    return ""


def _not_run(run: NotebookRun, names: set[str]) -> str:
    for step, outcome in zip(run.plan.steps, run.outcomes, strict=True):
        if found := names & bound(run.plan.work(step)):
            cause = f" ({outcome.error.splitlines()[0][:100]})" if outcome.error else ""
            if outcome.error or names <= bound(run.plan.work(step)) or len(names) == 1:
                return f"{listed(found)} is written, but did not run to the end{cause}."
            return f"{listed(found)} is written, but the test needs {listed(names - found)} too."
    return ""


def _loose_work(run: NotebookRun, index: int, names: set[str]) -> str:
    """Code that answers no question by name: in the answer's own cell, or in an added one."""
    plan, dependencies = run.plan, run.plan.dependencies
    answers = set(dependencies.subjects[plan.steps[index].name].values())
    answers = answers or {s.name for s in plan.steps[:index] if s.name in dependencies.provides}
    tested = {name for subjects in dependencies.subjects.values() for name in subjects}
    for step in plan.steps:
        if step.name in answers and not step.untouched:
            work = plan.work(step)
            if not bound(work) & tested or any(s.defines and not s.binds & tested for s in work):
                return f"The answer cell was changed, but defines no {listed(names) or 'answer'}."
    for step in plan.steps:
        if step.role == EXTRA and _is_loose(run, step, tested):
            return f"No cell defines {listed(names) or 'the answer'}, but cells were added."
    return ""


def _is_loose(run: NotebookRun, step: Step, tested: set[str]) -> bool:
    work = [statement for statement in run.plan.work(step) if not statement.imports]
    misnamed = any(statement.defines and not statement.binds & tested for statement in work)
    return misnamed or (bool(work) and not bound(work) & tested)


def _twice(run: NotebookRun, names: set[str]) -> str:
    plan = run.plan
    work = [(step, statement) for step in plan.steps for statement in plan.work(step)]
    for name in sorted(names):
        if sum(name in provided for provided in plan.dependencies.provides.values()) > 1:
            continue
        own = [(step, s) for step, s in work if name in s.binds]
        places = {id(s) if s.defines else id(step) for step, s in own}
        if len(places) > 1 and len({s.key for _, s in own}) > 1:
            return f"`{name}` is defined more than once."
        if own and any("*" in s.binds for _, s in work[work.index(own[0]) :]):
            return f"An `import *` after `{name}` may have replaced it."
    return ""


def _overwritten(run: NotebookRun, index: int, names: set[str]) -> str:
    plan = run.plan
    work = [statement for step in plan.steps[:index] for statement in plan.work(step)]
    data = bound(statement for statement in split(plan.data) if not statement.imports)
    used = behind(names | free(plan.steps[index].statements), work + plan.dependencies.given)
    theirs = [statement for statement in work if not statement.imports]
    values = bound(s for s in plan.dependencies.given if not s.imports)
    altered = bound(theirs) | {name for s in theirs for name in s.changes & values}
    given = (bound(plan.dependencies.given) | data) - set[str]().union(
        *plan.dependencies.provides.values()
    )
    if changed := given & altered & used:
        return f"The notebook changes {listed(changed)}, which it was given."
    variables = bound(s for s in work if not (s.defines or s.imports))
    if hidden := variables & vars(builtins).keys() & behind(names, work):
        return f"A variable hides Python's {listed(hidden)}, which the answer uses."
    return ""
