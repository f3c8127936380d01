"""The check of a plain exercise: one that has only a solution and a few inputs, in its master."""

import ast
import inspect
import numbers
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from nigar_teach.core.arguments import Array
from nigar_teach.exercises import values
from nigar_teach.exercises.base import Exercise, Mistake
from nigar_teach.exercises.constructions import ConstructionExercise, as_numbers
from nigar_teach.exercises.formulas import FormulaExercise
from nigar_teach.exercises.functions import FunctionExercise
from nigar_teach.exercises.index import Entry
from nigar_teach.exercises.questions import ChoiceExercise, NumberExercise
from nigar_teach.exercises.running import undisturbed
from nigar_teach.exercises.verdicts import Verdict, wrong
from nigar_teach.exercises.worked import Worked


def plain_exercise(solution: Worked, entry: Entry, mistakes: Sequence[Mistake]) -> Exercise:
    """The kind of exercise follows from what the solution is."""
    with undisturbed():
        right = solution.value(ast.parse(entry.answer, mode="eval").body if entry.answer else None)
    if getattr(right, "free_symbols", None):
        symbols = sorted(right.free_symbols, key=str)
        return FormulaExercise(
            reference=lambda v: float(right.subs({s: getattr(v, s.name) for s in symbols})),
            symbols=[symbol.name for symbol in symbols if not symbol.is_integer],
            whole=[symbol.name for symbol in symbols if symbol.is_integer],
            mistakes=mistakes,
        )
    if isinstance(right, str) and right in solution.options:
        others = sorted(solution.options.keys() - {right, *(m.like for m in mistakes)})
        rest = [Mistake(f"chose ({k})", k, f"It is not ({k}).") for k in others]
        return ChoiceExercise(correct=right, mistakes=[*mistakes, *rest])
    if isinstance(right, bool | np.bool_):
        return ConstructionExercise(flaw=partial(_not_the_truth_value, bool(right)))
    if isinstance(right, numbers.Integral):
        return NumberExercise(value=int(right), rtol=entry.tolerance or 1e-9, mistakes=mistakes)
    if isinstance(right, numbers.Real) or getattr(right, "is_number", False):
        rtol = entry.tolerance or 0.001
        return NumberExercise(value=float(right), rtol=rtol, digits=3, mistakes=mistakes)
    if not isinstance(right, str) and (array := values.numbers(right)) is not None:
        return ConstructionExercise(flaw=partial(_not_the_array, array, entry.tolerance or 0.005))
    if not callable(right):
        raise ValueError(
            "its answer must be a function, numbers, a SymPy formula, or the letter of an option "
            f"written as '- **(a)** ...'. It is {type(right).__name__} {right!r:.40}"
        )
    if not entry.tries:
        call = f"{getattr(right, '__name__', 'function')}{inspect.signature(right)}"
        raise ValueError(f"it needs inputs. Add lines such as '### TRY {call}', with values")
    with undisturbed():
        cases = [_case(solution, right, call) for call in entry.tries]
    return FunctionExercise(
        reference=right, cases=cases, mistakes=mistakes, rtol=entry.tolerance or 1e-6
    )


def _not_the_truth_value(right: bool, answer: Any) -> Verdict | None:
    if not isinstance(answer, bool | np.bool_):
        return wrong("Answer with True or False.", "wrong type")
    return None if answer == right else wrong(f"It is not {answer}.", f"chose {answer}")


def _not_the_array(right: Array, rtol: float, answer: Any) -> Verdict | None:
    given = as_numbers(answer, right.shape, values.size_in_words(right.shape))
    off = np.flatnonzero(~np.isclose(given, right, rtol=rtol, atol=1e-12 * abs(right).max()))
    if not len(off):
        return None
    side = "large" if given.flat[off[0]] > right.flat[off[0]] else "small"
    return wrong(
        f"Of your {right.size} values, {right.size - len(off)} are right. The one at position "
        f"{off[0]}, {given.flat[off[0]]:.4g}, is too {side}."
    )


def _case(solution: Worked, function: Callable[..., Any], call: str) -> dict[str, Any]:
    """The arguments of a call such as `my_e_step(counts, p=0.4)`, by name."""
    tree = ast.parse(call, mode="eval").body
    if not isinstance(tree, ast.Call):
        raise ValueError(f"'### TRY {call}' must be a call of the function")
    tree.func = ast.parse("lambda *args, **keywords: (args, keywords)", mode="eval").body
    args, keywords = solution.value(tree)
    bound = inspect.signature(function).bind(*args, **keywords)
    bound.apply_defaults()
    return dict(bound.arguments)
