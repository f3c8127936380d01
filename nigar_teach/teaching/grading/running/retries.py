"""Computing values again, and judging a failed test again. That never lowers a score."""

import re
from collections.abc import Sequence

from nigar_teach.teaching.grading.intake.student_cells import Step
from nigar_teach.teaching.grading.masters.roles import ANSWER, TEST
from nigar_teach.teaching.grading.masters.statements import Statement, behind, bound, split
from nigar_teach.teaching.grading.running.notebook_run import NotebookRun
from nigar_teach.teaching.grading.running.plan import Plan


def retry(run: NotebookRun, test: Step, remark: str, explain: bool) -> bool:
    """Judge again, and say whether that earned all the points.

    On an equal score the new diagnosis is taken if the first was of something else: `explain`
    says so, and so does a first verdict that found no answer.
    """
    old, new = run.tests[test.name], run.judge(test)
    gained = new["score"] > old["score"]
    if gained or (new["score"] == old["score"] and (explain or old.get("unreached"))):
        run.tests[test.name] = new | {"remark": remark * (gained or explain)}
        if explain:  # the marker sees the numbers that the student saw
            run.tests[test.name]["values"] = old.get("values", {})
    return new["score"] >= test.points


def runnable_work(plan: Plan, step: Step) -> list[Statement]:
    """What the student wrote, with the code in an answer cell that was turned into text.

    For a test, the lines that their code goes on with.
    """
    if step.role == TEST:
        return plan.left_by(step)
    if (
        step.role != ANSWER
        or step.cell_type == "code"
        or step.name not in plan.dependencies.provides
    ):
        return plan.work(step)
    statements = split(re.sub(r"(?m)^ *(```|~~~).*", "", step.source))
    return [s for s in statements if s.key and not plan.dependencies.is_blank(s)]


def recompute(
    run: NotebookRun,
    index: int,
    pinned: set[str],
    done: set[tuple[int, ...]] | None = None,
    anew: Sequence[Statement] = (),
) -> bool:
    """Run again the cells that compute the values read by the test at `index`, if there are any.

    Only the statements in `anew` can change a name in `pinned`.
    """
    plan = run.plan
    subjects = set(plan.dependencies.subjects[plan.steps[index].name])
    work = [runnable_work(plan, step) for step in plan.steps]
    if subjects <= bound(statement for cell in work[:index] for statement in cell):
        del work[index:]  # later cells may use the same names for something else
    computing = [[s for s in cell if s in anew or not (s.defines or s.imports)] for cell in work]
    fixed = pinned - bound(anew)
    needed = behind(subjects, [statement for cell in work for statement in cell], fixed)
    needed -= fixed | bound(
        s for cell in [*work, plan.dependencies.given] for s in cell if s.imports
    )
    places = tuple(
        place
        for place, cell in enumerate(computing)
        if not run.outcomes[place].stop and any((s.binds | s.changes) & needed for s in cell)
    )
    if places and places not in (done or ()):
        for place in places:
            step = plan.steps[place]
            if step.role == TEST:
                run.leave(step)
                continue
            whole = step.statements if step.cell_type == "code" else computing[place]
            computed = [
                s for s in whole if s in anew or not (s.defines or plan.dependencies.is_blank(s))
            ]
            run.run_again(computed, pinned, set(), anew)
    if done is not None:
        done.add(places)
    return bool(places)
