"""Call a student's function: on copies, quietly, for a limited time, and watching what it calls."""

import ast
import sys
import warnings
from collections.abc import Callable, Sequence
from inspect import Signature, signature
from types import FrameType
from typing import Any

import numpy as np

from nigar_teach.exercises.base import Rejected, is_blank
from nigar_teach.exercises.diagnosis.exceptions import no_return
from nigar_teach.exercises.limits import TooLong, within
from nigar_teach.exercises.source_code import ENTRY, instructions, program_of
from nigar_teach.exercises.values import Case, copies
from nigar_teach.exercises.verdicts import NOT_ATTEMPTED, Verdict, wrong

Function = Callable[..., Any]

LONG = 20.0  # seconds of processor time for one call
SHORT = 1.2  # for a loop that waits on a condition, in the lessons, whose cases are all small


class Crash(Exception):
    """The student's function raised `error` on this case, or had to be stopped."""

    def __init__(self, error: BaseException, case: Case) -> None:
        self.error, self.case = error, case


def quietly(function: Function, arguments: Sequence[Any]) -> Any:
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        return function(*arguments)


def call_student(
    answer: Any, case: Case, forbidden: Sequence[Function] = (), seconds: float = LONG
) -> tuple[Any, list[Any]]:
    """What the function returns, and its arguments afterwards. Raises `Rejected` or `Crash`."""
    banned = {function.__code__: function.__qualname__ for function in forbidden}
    used, arguments = [], copies(case)

    def watch(frame: FrameType, event: str, _: Any) -> None:
        if event == "call" and frame.f_code in banned:
            used.append(banned[frame.f_code])

    def watched(*arguments: Any) -> Any:
        sys.setprofile(watch)
        try:
            return answer(*arguments)
        finally:
            sys.setprofile(previous)

    previous = sys.getprofile()
    try:
        value = quietly(within, [seconds, watched if banned else answer, *arguments])
    except (Exception, SystemExit, TooLong) as error:
        _check_signature(answer, case)
        if isinstance(error, NotImplementedError) or "ellipsis" in str(error).lower():
            raise Rejected(_unfinished(answer)) from None
        if isinstance(error, TooLong) and seconds == SHORT and not _waits(answer):
            return call_student(answer, case, forbidden)  # slow, but it will end
        raise Crash(error, case) from None
    if is_blank(value):
        raise Rejected(_unfinished(answer))
    if used:
        message = f"Your answer calls the library's own {used[0]}. Write the computation yourself."
        raise Rejected(wrong(message, "calls the library"))
    if value is None:
        raise Rejected(no_return(answer).verdict())
    return value, arguments


def _unfinished(answer: Any) -> Verdict:
    """The blank may be in an earlier exercise's function, which this answer calls."""
    program = program_of(answer)
    helpers = (
        [node for node in program.tree.body if "return ..." in ast.unparse(node)] if program else []
    )
    names = [getattr(node, "name", ENTRY) for node in helpers]
    if not names or ENTRY in names:
        return NOT_ATTEMPTED
    return Verdict("not attempted", f"It calls `{names[0]}`, which still ends in `return ...`.")


def _waits(answer: Any) -> bool:
    """Whether the code has a loop that runs until something happens."""
    if (program := program_of(answer)) is None:
        return False
    for node in ast.walk(program.tree):
        leaves = isinstance(node, ast.For) and any(
            isinstance(inner, ast.Break | ast.Return) for inner in ast.walk(node)
        )
        if leaves or isinstance(node, ast.While):
            return True
    steps = {s.opname for f in program.closed.values() for s in instructions(f.__code__)}
    return any("BACKWARD" in name for name in steps)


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
