"""One submission in its kernel: what has run so far, and how each test stands."""

import threading
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from nigar_teach.teaching.grading.intake.student_cells import Step
from nigar_teach.teaching.grading.masters.roles import TEST
from nigar_teach.teaching.grading.masters.statements import Statement, bound
from nigar_teach.teaching.grading.running import in_kernel
from nigar_teach.teaching.grading.running.kernel import DIED, GraderFault, Kernel, Limits, Outcome
from nigar_teach.teaching.grading.running.plan import Plan

Verdict = dict[str, Any]


@dataclass
class NotebookRun:
    """A cell that hangs or crashes costs only what depends on that cell."""

    plan: Plan
    limits: Limits
    cancel: threading.Event
    files: dict[str, bytes]
    outcomes: list[Outcome] = field(default_factory=list)  # a step each
    tests: dict[str, Verdict] = field(default_factory=dict)
    limited: bool = False  # whether a higher limit might change the result

    def __post_init__(self) -> None:
        self.kernel = Kernel(self.limits, self.cancel, self.plan.preamble, self.files)
        self._survived: list[str] = []

    def execute(self, code: str, replay: bool = True) -> Outcome:
        """Run code. With `replay`, a kernel that replaces this one runs it too."""
        while not self.kernel.running:
            self.kernel.start()
            for source in self._survived:
                if self.kernel.run(source).stop and not self.kernel.running:
                    self._survived.remove(source)
                    break
        outcome = self.kernel.run(code)
        if outcome.stop:
            outcome.error = f"Stopped: it {self.limits.explain(outcome.stop)}."
            self.limited |= outcome.stop != DIED
        elif replay:
            self._survived.append(code)
        return outcome

    def run_again(
        self,
        statements: list[Statement],
        pinned: set[str],
        kept: set[str],
        exempt: Iterable[Statement] = (),
    ) -> Outcome:
        texts, free = [s.text for s in statements], [s.text for s in exempt]
        return self.execute(
            in_kernel.call("run_again", self.plan.data, texts, [*pinned], [*kept], free)
        )

    def leave(self, test: Step) -> None:
        """Give the student's code the variables that it takes from a test's visible lines."""
        statements = self.plan.left_by(test)
        texts, others = [s.text for s in statements], bound(statements) - test.leaves
        self.execute(in_kernel.call("leave", texts, [*test.leaves], [*others]))

    def judge(self, step: Step) -> Verdict:
        dependencies = self.plan.dependencies
        context = (
            dependencies.imports,
            [*dependencies.names[step.name]],
            [*dependencies.subjects[step.name]],
        )
        code = in_kernel.call("run_test", step.source, self.plan.preamble, step.points, *context)
        outcome = self.execute(code, replay=False)
        if outcome.stop or outcome.verdict is None:
            cause = self.limits.explain(outcome.stop) if outcome.stop else "broke off the test"
            return {"score": 0.0, "message": f"Your code {cause}.", "mistake": cause, "stop": cause}
        if "fault" in outcome.verdict:
            fault = outcome.verdict["fault"]
            raise GraderFault(f"the test {step.name} could not be set up: {fault}")
        return outcome.verdict

    def failed(self) -> list[tuple[int, Step]]:
        """The tests that have not earned all their points, with their places."""
        return [
            (index, step)
            for index, step in enumerate(self.plan.steps)
            if step.role == TEST and step.points and self.tests[step.name]["score"] < step.points
        ]
