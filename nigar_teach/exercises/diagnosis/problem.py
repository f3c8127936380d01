"""What an answer has to do, in the one form that every method of diagnosis works on."""

import ast
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields, is_dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from nigar_teach.exercises.limits import TooLong, within
from nigar_teach.exercises.source_code import ENTRY, Program
from nigar_teach.exercises.values import Case, agree, copies, parts

Function = Callable[..., Any]
Trial = tuple[Case, Any]  # arguments, and the result wanted

SECONDS = 2.2  # of processor time, for all the diagnosis of one answer
_FRESH = 6


@dataclass(frozen=True)
class Failure:
    """In place of a result: what was raised."""

    error: BaseException


@dataclass
class Problem:
    """`given` are the exercise's own cases. `worked` makes the lesson's solution, if there is one.

    `matches(result, wanted)` replaces the comparison of values, where results are random.
    """

    reference: Function
    given: Sequence[Trial]
    rtol: float
    worked: Callable[[], Program | None] = lambda: None
    matches: Callable[[Any, Any], bool] | None = None
    vary: Callable[[Case, np.random.Generator], Case] | None = None
    started: float = field(default_factory=time.process_time)
    patience: float = 0.03  # seconds for one call

    def spent(self, share: float = 1) -> bool:
        return time.process_time() - self.started > share * SECONDS

    def call(self, function: Function, case: Case) -> Any:
        try:
            return within(self.patience, function, *copies(case))
        except (Exception, TooLong, SystemExit) as error:
            return Failure(error)

    def right(self, value: Any, wanted: Any) -> bool:
        if isinstance(value, Failure):
            return False
        return (
            bool(self.matches(value, wanted)) if self.matches else agree(value, wanted, self.rtol)
        )

    def passes(self, function: Function, trials: Sequence[Trial]) -> bool:
        return all(self.right(self.call(function, case), wanted) for case, wanted in trials)

    def trial(self, case: Case) -> Trial | None:
        """The case with its right result; None if it has none."""
        wanted = self.call(self.reference, case)
        arrays = None if isinstance(wanted, Failure) else parts(wanted, wanted)
        return (case, wanted) if arrays and all(np.isfinite(a).all() for a in arrays) else None

    @cached_property
    def fresh(self) -> list[Trial]:
        """Random cases near the given ones. None where they could not expose a coincidence."""
        rng, found = np.random.default_rng(13), list[Trial]()
        for attempt in range(4 * _FRESH):
            if len(found) == _FRESH or self.spent(0.3):
                break
            case, before = self.given[attempt % len(self.given)]
            trial = self.trial((self.vary or varied)(case, rng))
            if trial and not agree(trial[1], before, 1e-12):
                found.append(trial)
        return found if len(found) >= 3 else []

    @property
    def trials(self) -> list[Trial]:
        return [*self.given, *self.fresh]

    @cached_property
    def solution(self) -> Program | None:
        return self.worked()

    def trusted(self, program: Program) -> set[str]:
        """The helpers that are just as the lesson has them, and so cannot hold the slip."""
        ours = {ast.dump(node) for node in self.solution.tree.body} if self.solution else set()
        helpers = (node for node in program.tree.body if isinstance(node, ast.FunctionDef))
        return {node.name for node in helpers if node.name != ENTRY and ast.dump(node) in ours}


def varied(value: Any, rng: np.random.Generator) -> Any:
    """A value like this one, which keeps its signs, its order and its sum if that is one."""
    if isinstance(value, dict):
        return {name: varied(item, rng) for name, item in value.items()}
    if isinstance(value, list | tuple):
        items = [varied(item, rng) for item in value]
        return items if isinstance(value, list) else tuple(items)
    if isinstance(value, float):
        return value * rng.uniform(0.7, 1)  # shrinking keeps a probability below 1
    if type(value) is int:
        return value + int(rng.integers(0, min(value // 3, 20) + 1)) if value > 0 else value
    if isinstance(value, np.random.Generator):
        return np.random.default_rng(rng.integers(2**32))
    if isinstance(value, np.ndarray) and value.dtype.kind == "f" and value.size:
        if value.ndim > 1 and np.array_equal(value, value.T):
            return value * rng.uniform(0.7, 1)
        new = value * rng.uniform(0.7, 1, value.shape)
        if np.allclose(value.sum(-1), 1):
            new = new / new.sum(-1, keepdims=True)
        return np.sort(new) if value.ndim == 1 and (np.diff(value) > 0).all() else new
    if is_dataclass(value) and not isinstance(value, type):
        try:
            return replace(
                value, **{f.name: varied(vars(value)[f.name], rng) for f in fields(value)}
            )
        except (ValueError, TypeError):  # no valid model
            return value
    return value
