"""What an answer has to do, in the one form that every method of diagnosis works on."""

import ast
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, is_dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from nigar_teach.exercises.base import Mistake
from nigar_teach.exercises.diagnosis.programs import Program, forgiven
from nigar_teach.exercises.limits import MB, TooLong, Watch, clock, within
from nigar_teach.exercises.source_code import ENTRY
from nigar_teach.exercises.values import Case, agree, copies, fields_of, parts

Function = Callable[..., Any]
Trial = tuple[Case, Any]  # arguments, and the result wanted

SECONDS = 2.2  # of processor time, for all the diagnosis of one answer
_FRESH = 6
_ROOM = 64 * MB  # for one run of edited code


@dataclass(frozen=True)
class Failure:
    """In place of a result, where the code raised an exception or had to be stopped."""


@dataclass
class Problem:
    """`given` are the exercise's own cases. `worked` makes the lesson's solution, if there is one.

    `matches(result, wanted)` replaces the comparison of values, where results are random. Each
    mistake's `like` is called as `reference` is.
    """

    reference: Function
    given: Sequence[Trial]
    rtol: float
    worked: Callable[[], Program | None] = lambda: None
    matches: Callable[[Any, Any], bool] | None = None
    vary: Callable[[Case, np.random.Generator], Case] | None = None
    mistakes: Sequence[Mistake] = ()
    started: float = field(default_factory=clock)
    patience: float = 0.04  # seconds for one call
    _known: dict[tuple[int, int], Trial | None] = field(default_factory=dict)

    def spent(self, share: float = 1) -> bool:
        return clock() - self.started > share * SECONDS

    def call(self, function: Function, case: Case, watch: Watch | None = None) -> Any:
        arguments = copies(case)
        try:
            return within(self.patience, function, *arguments, room=_ROOM, watch=watch)
        except (Exception, TooLong, SystemExit):
            return Failure()

    def right(self, value: Any, wanted: Any) -> bool:
        if isinstance(value, Failure):
            return False
        return (
            bool(self.matches(value, wanted)) if self.matches else agree(value, wanted, self.rtol)
        )

    def passes(self, function: Function, trials: Sequence[Trial]) -> bool:
        return all(self.right(self.call(function, case), wanted) for case, wanted in trials)

    def trial(self, case: Case, reference: Function | None = None) -> Trial | None:
        """The case with its right result; None if it has none."""
        wanted = self.call(reference or self.reference, case)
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

    def mistaken(self, function: Function, first_result: Any) -> Mistake | None:
        """The listed mistake that the function makes, on fresh cases too."""
        first = _total(first_result, self.given[0][1])  # a quick way to rule most of them out
        near = np.abs(self._totals - first) <= 10 * self.rtol * first
        suspects = np.flatnonzero(np.isfinite(self._totals) & (near | bool(self.matches))).tolist()
        for j, (case, _) in enumerate(self.trials):
            if suspects:
                value = self.call(function, case) if j else first_result
                made = ((i, self._made(i, j)) for i in suspects)
                suspects = [i for i, trial in made if not trial or self.right(value, trial[1])]
        for i in suspects:  # a result that never varies, such as 0, is reached by many edits
            results = [repr(t[1]) for j in range(len(self.trials)) if (t := self._made(i, j))]
            if len(results) == 1 or len(set(results)) > 1:
                return self.mistakes[i]
        return None

    def _made(self, i: int, j: int) -> Trial | None:
        """Case `j` with the result of mistake `i`."""
        if (i, j) not in self._known:
            self._known[i, j] = self.trial(self.trials[j][0], self.mistakes[i].like)
        return self._known[i, j]

    @cached_property
    def _totals(self) -> Any:
        made = (self._made(i, 0) for i in range(len(self.mistakes)))
        return np.array([_total(trial and trial[1], self.given[0][1]) for trial in made])

    @cached_property
    def solution(self) -> Program | None:
        with forgiven():  # the rest of the diagnosis can do without it
            return self.worked()
        return None

    def trusted(self, program: Program) -> set[str]:
        """The helpers that are just as the lesson has them, and so cannot hold the slip."""
        ours = {ast.dump(node) for node in self.solution.tree.body} if self.solution else set()
        helpers = (node for node in program.tree.body if isinstance(node, ast.FunctionDef))
        return {node.name for node in helpers if node.name != ENTRY and ast.dump(node) in ours}


def _total(value: Any, form: Any) -> float:
    arrays = parts(value, form)
    return float(sum(np.abs(array).sum() for array in arrays)) if arrays else np.nan


def rebuilt(record: Any, items: dict[Any, Any]) -> Any:
    """A dictionary, named tuple or dataclass like this one, with other contents."""
    if is_dataclass(record):
        return replace(record, **items)  # type: ignore[type-var]
    return items if isinstance(record, dict) else record._replace(**items)


def varied(value: Any, rng: np.random.Generator) -> Any:
    """A value like this one, which keeps its signs, its order and its sum if that is one."""
    if held := fields_of(value):
        with suppress(ValueError, TypeError):  # no valid model
            return rebuilt(value, {name: varied(item, rng) for name, item in held.items()})
    elif isinstance(value, list | tuple):
        alike = len({type(item) for item in value}) == 1 and type(value[0]) in (int, float)
        if alike and (isinstance(value, list) or np.isclose(sum(value), 1)):
            return type(value)(varied(np.array(value), rng).tolist())
        return type(value)(varied(item, rng) for item in value)
    elif isinstance(value, float):
        return value * rng.uniform(0.7, 1)  # shrinking keeps a probability below 1
    elif isinstance(value, int | np.integer) and not isinstance(value, bool) and value > 0:
        return value + int(rng.integers(0, min(value // 3, 20) + 1))
    elif isinstance(value, np.random.Generator):
        return np.random.default_rng(rng.integers(2**32))
    elif isinstance(value, pd.Series):
        return pd.Series(varied(value.to_numpy(), rng), value.index, name=value.name)
    elif isinstance(value, pd.DataFrame):
        return value.apply(varied, args=(rng,))
    elif isinstance(value, np.ndarray) and value.dtype.kind in "fiub" and value.ndim and value.size:
        return _varied_array(value, rng)
    return value


def _varied_array(value: Any, rng: np.random.Generator) -> Any:
    if value.dtype.kind != "f":  # counts or labels: only values that occur are sure to be valid
        return value[rng.integers(len(value), size=len(value))]
    shares = np.allclose(value.sum(-1), 1)
    if value.ndim > 1 and not shares and np.array_equal(value, value.swapaxes(-1, -2)):
        return value * rng.uniform(0.7, 1)  # a covariance stays positive definite
    new = value * rng.uniform(0.7, 1, value.shape)
    new = new / new.sum(-1, keepdims=True) if shares else new
    return np.sort(new) if value.ndim == 1 and (np.diff(value) > 0).all() else new
