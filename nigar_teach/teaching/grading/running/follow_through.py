"""A second chance for work that builds on a wrong answer, so that one slip costs once."""

from nigar_teach.teaching.grading.intake.student_cells import EXTRA, Step
from nigar_teach.teaching.grading.masters.roles import TEST
from nigar_teach.teaching.grading.masters.statements import Statement, behind, bound, listed
from nigar_teach.teaching.grading.running import in_kernel
from nigar_teach.teaching.grading.running.notebook_run import NotebookRun
from nigar_teach.teaching.grading.running.plan import Plan
from nigar_teach.teaching.grading.running.retries import recompute, retry, runnable_work


def follow_through(run: NotebookRun) -> None:
    """Judge what builds on a wrong answer with the reference in that answer's place."""
    plan, dependencies = run.plan, run.plan.dependencies
    work = [statement for step in plan.steps for statement in runnable_work(plan, step)]
    wrong: dict[str, set[str]] = {}  # by answer, the names whose tests fail on their own account
    replaced: set[str] = set()
    for answer in dependencies.provides:
        redone: set[tuple[int, ...]] = set()
        for index, test in run.failed():
            subjects = set(dependencies.subjects[test.name])
            if not _is_about(plan, test, answer) or subjects & set[str]().union(*wrong.values()):
                continue
            used = behind(subjects, work)
            faults = {
                each: wrong.get(each, set()) & used for each in dependencies.builds_on[answer]
            }
            for each, own in sorted(faults.items()):
                if own - replaced:
                    source = f"{plan.data}\n{dependencies.reference(each, own)}"
                    if not run.execute(in_kernel.call("solve", source, [*own], True)).error:
                        replaced |= own
                        redone.clear()
            if (names := set[str]().union(*faults.values())) and names <= replaced:
                anew = _set_anew(plan, index, wrong)
                recompute(run, index, replaced, redone, anew)
                theirs = listed(names)
                remark = f"Judged with the reference in place of your {theirs}: a slip costs once."
                retry(run, test, remark, explain=True)
                replaced -= bound(anew)
                if (again := sorted(names & bound(anew))) and not run.tests[test.name]["score"]:
                    doubt = f"It uses its own `{again[0]}`, not the earlier answer's."
                    run.tests[test.name]["doubt"] = doubt
        still = [test for _, test in run.failed() if _is_about(plan, test, answer)]
        read = {name for test in still for name in dependencies.subjects[test.name]}
        if own := read & dependencies.provides[answer]:
            wrong[answer] = own


def _set_anew(plan: Plan, index: int, wrong: dict[str, set[str]]) -> list[Statement]:
    """The statements before a test that define a wrong answer's name again, and differently.

    They are no part of that answer, so the reference does not stand in for them.
    """
    found = []
    for answer, names in wrong.items():
        tests = [
            i for i, s in enumerate(plan.steps) if s.role == TEST and _is_about(plan, s, answer)
        ]
        for name in sorted(names):
            theirs: set[str] = set()  # the keys of the answer's own statements
            for place, step in enumerate(plan.steps[:index]):
                setting = [s for s in runnable_work(plan, step) if name in s.binds]
                added = step.role == EXTRA and (not theirs or place < max(tests))
                if step.name == answer or added:
                    theirs |= {s.key for s in setting}
                elif place > min(tests) or answer in plan.dependencies.builds_on.get(step.name, ()):
                    found += [s for s in setting if s.key not in theirs]
    return found


def _is_about(plan: Plan, test: Step, answer: str) -> bool:
    return answer in plan.dependencies.subjects[test.name].values()
