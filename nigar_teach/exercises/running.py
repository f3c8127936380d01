"""Call a student's function: on copies, quietly, for a limited time, and watching what it calls."""

import ast
import io
import random
import traceback
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from inspect import Signature, signature
from pkgutil import resolve_name
from types import FrameType
from typing import Any

import numpy as np

from nigar_teach.exercises.base import Rejected, Symptom, is_blank
from nigar_teach.exercises.limits import WHOLE_KERNEL, TooLong, within
from nigar_teach.exercises.source_code import ENTRY, instructions, used_by
from nigar_teach.exercises.values import Case, copies, describe_case
from nigar_teach.exercises.verdicts import NOT_ATTEMPTED, Verdict, wrong

Function = Callable[..., Any]

LONG = 30.0  # seconds of processor time for one call
SHORT = 2.5  # for a loop that waits on a condition, in the lessons, whose cases are all small


class Crash(Exception):
    """The student's function raised `error` on this case, or had to be stopped."""

    def __init__(self, error: BaseException, case: Case) -> None:
        self.error, self.case = error, case

    def symptom(self) -> Symptom:
        seen = wrong(f"Your code raised {type(self.error).__name__}.", "raises")
        evidence = [f"called with {describe_case(self.case)}"]
        return Symptom("error", seen, evidence, subject=self.error)


def quietly(function: Function, arguments: Sequence[Any]) -> Any:
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        return function(*arguments)


@contextmanager
def undisturbed() -> Iterator[None]:
    """Hide output and warnings, and put the global random states back afterwards."""
    states, sink = (random.getstate(), np.random.get_state()), io.StringIO()  # noqa: NPY002
    try:
        with warnings.catch_warnings(), redirect_stdout(sink), redirect_stderr(sink):
            warnings.simplefilter("ignore")
            with np.errstate(all="ignore"):
                yield
    finally:
        random.setstate(states[0])
        np.random.set_state(states[1])  # noqa: NPY002


def call_student(
    answer: Any,
    case: Case,
    forbidden: Sequence[Function | str] = (),
    seconds: float = LONG,
    if_it_ends: float = 0,
    room: int | None = WHOLE_KERNEL,
) -> tuple[Any, list[Any]]:
    """What the function returns, and its arguments afterwards. Raises `Rejected` or `Crash`.

    Code that is slow, but has no loop that might never end, gets `if_it_ends` more seconds.
    """
    banned = {id(function.__code__): function.__qualname__ for function in _resolved(forbidden)}
    used, arguments = [], copies(case)

    def watch(frame: FrameType, event: str) -> None:
        if event == "call" and id(frame.f_code) in banned:
            used.append(banned[id(frame.f_code)])

    def extra() -> float:
        return 0 if _waits(answer) else if_it_ends

    def call() -> Any:
        return within(
            seconds, answer, *arguments, room=room, extra=extra, watch=watch if banned else None
        )

    try:
        value = quietly(call, [])
    except (Exception, SystemExit, TooLong) as error:
        traceback.clear_frames(error.__traceback__)  # their variables may be huge
        _check_signature(answer, case)
        if isinstance(error, NotImplementedError) or "ellipsis" in str(error).lower():
            raise Rejected(_unfinished(answer)) from None
        raise Crash(error, case) from None
    if is_blank(value):
        raise Rejected(_unfinished(answer))
    if used:
        message = f"Your answer calls the library's own {used[0]}. Write the computation yourself."
        raise Rejected(wrong(message, "calls the library"))
    if value is None:
        message = "Your function returns nothing. Is `return` missing?"
        raise Rejected(Symptom("no return", wrong(message, "no return")))
    return value, arguments


def _resolved(functions: Sequence[Function | str]) -> Iterator[Function]:
    """A course may name a function that this version of the library does not have."""
    for function in functions:
        with suppress(ImportError, AttributeError):
            yield resolve_name(function) if isinstance(function, str) else function


def _unfinished(answer: Any) -> Verdict:
    """The blank may be in an earlier exercise's function, which this answer calls."""
    names = [n for n, _, _, node in used_by(answer) if node and "return ..." in ast.unparse(node)]
    if not names or ENTRY in names:
        return NOT_ATTEMPTED
    return Verdict("not attempted", f"It calls `{names[0]}`, which still ends in `return ...`.")


def _waits(answer: Any) -> bool:
    """Whether the code has a loop that runs until something happens, or that feeds itself."""
    for _, _, function, tree in used_by(answer):
        steps = instructions(function.__code__) if function and not tree else ()
        if any("BACKWARD" in step.opname for step in steps):  # with no source, any loop may
            return True
        for node in ast.walk(tree) if tree else ():
            if isinstance(node, ast.While):
                return True
            if isinstance(node, ast.For) and (
                any(isinstance(inner, ast.Break | ast.Return) for inner in ast.walk(node))
                or any(f"{name}.append(" in ast.unparse(node) for name in _run_over(node))
            ):
                return True
    return False


def _run_over(loop: ast.For) -> list[str]:
    over = loop.iter
    listed = over.args if isinstance(over, ast.Call) else [over]  # as in enumerate(y)
    return [item.id for item in listed if isinstance(item, ast.Name)]


def _check_signature(answer: Any, case: Case) -> None:
    if not callable(answer):
        message = "Pass the function itself to check: its name, with no brackets after it."
        raise Rejected(wrong(message, "not a function"))
    try:
        accepted: Signature = signature(answer)
    except ValueError:  # a built-in function does not tell
        return
    try:
        accepted.bind(*case.values())
    except TypeError:
        message = f"The function must take these arguments, in this order: {', '.join(case)}."
        raise Rejected(wrong(message, "arguments")) from None
