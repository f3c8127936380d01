"""What will run for a submission, and in which order.

Whatever the student wrote runs, in their order. Given cells and tests that they deleted or moved
are put back.
"""

from dataclasses import dataclass
from itertools import chain
from typing import Any

from nbformat import NotebookNode

from nigar_teach.teaching.grading.intake.notebooks import entered_id
from nigar_teach.teaching.grading.intake.student_cells import (
    EXTRA,
    Step,
    from_master,
    recognise_cells,
)
from nigar_teach.teaching.grading.masters.dependencies import Dependencies, dependencies_of
from nigar_teach.teaching.grading.masters.master import Master
from nigar_teach.teaching.grading.masters.roles import DATA, GIVEN, HIDDEN, TEST, role
from nigar_teach.teaching.grading.masters.statements import (
    Statement,
    bound,
    defining,
    free,
    joined,
    split,
)
from nigar_teach.teaching.grading.masters.student_copy import ID_NAME, data_source
from nigar_teach.teaching.grading.running.written_answers import is_added_text, written_answer


@dataclass
class Plan:
    steps: list[Step]
    dependencies: Dependencies
    data: str  # code that defines the student's data
    preamble: str  # what every test sees besides the student's variables
    written: dict[str, list[int] | None]  # the steps that answer each; None if the cell is gone
    elsewhere: list[int]  # the steps of text that the student added
    notes: list[str]

    def work(self, step: Step) -> list[Statement]:
        """What the student wrote in a step: no blank, and nothing that was there at first."""
        if not step.is_students:
            return []
        dependencies = self.dependencies
        given = dependencies.stubs | {statement.key for statement in dependencies.given}
        return [s for s in step.statements if not s.empty and s.key not in given]

    def left_by(self, step: Step) -> list[Statement]:
        """The visible lines of a test that define what it leaves."""
        return (
            defining(set(step.leaves), self.dependencies.visible[step.name]) if step.leaves else []
        )


def make_plan(master: Master, submission: NotebookNode, data: dict[str, Any]) -> Plan:
    if (entered := entered_id(submission)) is not None:
        data = data | {ID_NAME: entered}  # their code may use it, as a seed for one
    steps, notes = recognise_cells(master, submission, data)
    _restore(steps, master, data)
    written = {q.name: written_answer(steps, q.name) for q in master.questions if q.manual}
    elsewhere = [index for index, step in enumerate(steps) if is_added_text(step, master)]
    source = data_source(data)
    preamble = f"{source}\n{master.source_of(HIDDEN)}"
    plan = Plan(steps, dependencies_of(master), source, preamble, written, elsewhere, notes)
    _drop_leftovers(plan, master)
    _find_what_tests_leave(plan)
    return plan


def _find_what_tests_leave(plan: Plan) -> None:
    """A student who runs a test has its variables. Only those of the solution replace their own."""
    code = [() if step.role == TEST else step.statements for step in plan.steps]
    for index, step in enumerate(plan.steps):
        if step.role == TEST and (names := bound(plan.dependencies.visible[step.name])):
            taken = bound(chain(*code[:index])) | plan.dependencies.names[step.name]
            names -= taken - plan.dependencies.hands_on[step.name]
            step.leaves = frozenset(names & free(chain(*code[index:])))


def _restore(steps: list[Step], master: Master, data: dict[str, Any]) -> None:
    """Put in the given cells and tests that are missing, and move a test that comes too early."""
    order = [name for name, cell in master.cells.items() if role(cell) != HIDDEN]

    def places(names: list[str]) -> list[int]:
        return [index for index, step in enumerate(steps) if step.name in names]

    for position, name in enumerate(order):
        if role(master.cells[name]) in (GIVEN, DATA) and not places([name]):
            after = max(places(order[:position]), default=-1) + 1
            steps.insert(after, from_master(master, name, data))
    for position, name in enumerate(order):
        if role(master.cells[name]) != TEST:
            continue
        after = max(places(order[:position]), default=-1) + 1
        if here := places([name]):
            if here[0] >= after:
                continue
            del steps[here[0]]
            after -= 1
        if not (after and steps[after - 1].role == TEST):  # their own cells may hold the answer
            while after < len(steps) and steps[after].role == EXTRA:
                after += 1
        subjects = dependencies_of(master).subjects[name]
        for wanted in (each for each, answer in subjects.items() if not places([answer])):
            holders = [i for i, step in enumerate(steps) if wanted in bound(step.statements)]
            if holders and holders[0] >= after:
                after = holders[0] + 1
        steps.insert(after, from_master(master, name, data))


def _drop_leftovers(plan: Plan, master: Master) -> None:
    """Leave out a blank that would undo an answer, and given code that has been corrected since."""
    dependencies = plan.dependencies
    current = {statement.key for statement in dependencies.given}
    outdated = {
        statement.key
        for earlier in master.versions[1:]
        for statement in split(earlier.source_of(GIVEN))
        if statement.key not in current and statement.binds & bound(dependencies.given)
    }
    answered = [
        (step, bound(plan.work(step)), dependencies.provides.get(step.name, set()))
        for step in plan.steps
    ]
    for step in plan.steps:
        if not step.is_students:
            continue
        elsewhere = set[str]().union(
            *(names if each.name == step.name else names - own for each, names, own in answered)
        )
        kept = [
            statement
            for statement in step.statements
            if not (dependencies.is_blank(statement) and statement.binds & elsewhere)
            and not (statement.key in outdated and step.role == EXTRA)
        ]
        if len(kept) < len(step.statements):
            step.code = joined(kept)
