"""What the code shows: a name from an earlier cell, an unused argument, an input changed."""

import ast
import traceback
from types import FrameType
from typing import Any

import numpy as np
import pandas as pd

from nigar_teach.common.wording import listing
from nigar_teach.core.results import FitResult
from nigar_teach.exercises.diagnosis.findings import Finding, Place
from nigar_teach.exercises.diagnosis.problem import Problem, varied
from nigar_teach.exercises.diagnosis.programs import TRIED, Program
from nigar_teach.exercises.source_code import instructions, is_own, names_in, own_function
from nigar_teach.exercises.values import Case, agree, changed, copies, fields_of


def is_model(value: Any) -> bool:
    return isinstance(value, FitResult) or (bool(fields_of(value)) and not isinstance(value, dict))


def changes_input(problem: Problem, program: Program | None, case: Case, name: str) -> Finding:
    """Follow the code line by line, to see which one writes into the argument."""
    arguments, last, places = copies(case), list[Any](), list[Place]()

    def follow(frame: FrameType, event: str) -> None:
        if last and not places and changed(case, arguments):
            places.extend(Place.of(n) for n in lines if (n.function, n.lineno) == tuple(last))
        if frame.f_code.co_filename == TRIED:
            last[:] = titles.get(frame.f_code.co_name), frame.f_lineno

    if program:
        lines: list[Any] = [n for n in ast.walk(program.tree) if isinstance(n, ast.stmt)]
        lines = [n for n in lines if hasattr(n, "lines")]
        titles = {n.name: n.function for n in lines if hasattr(n, "name")}
        function = program.build()
        problem.call(lambda: function(*arguments), {}, follow)
    text = (
        f"Your function changes the array `{name}` that it is given, and would spoil your data. "
        "`-=`, `a[i] = ` and the like write into an array, even under a second name. Work on "
        "a copy."
    )
    return Finding("changes its input", text, places[:1])


def outsider(problem: Problem, program: Program, only_models: bool = False) -> Finding | None:
    """A variable of the notebook that stands where the function needs one of its own."""
    own = set(problem.given[0][0])
    own |= set(names_in(problem.solution.tree, ast.Store)) if problem.solution else set()
    uses = [n for n in ast.walk(program.tree) if isinstance(n, ast.Name)]
    closed = len(program.closed) == 1 and not program.tree.body  # a wrapper's names are a test's
    for name, value in program.names.items():
        symbolic = type(value).__module__.startswith("sympy") and hasattr(value, "free_symbols")
        places = [Place.of(node) for node in uses if node.id == name][:1]
        suspect = name in own or not isinstance(value, int | float)
        given = problem.solution is not None and name in problem.solution.names
        data = isinstance(value, int | float | np.ndarray | pd.Series) and not only_models
        stale = symbolic or (suspect and data) or is_model(value)
        if (places or closed) and not given and stale:
            what = "a SymPy symbol left by" if symbolic else "a variable from"
            text = (
                f"`{name}` is not an argument, and your function does not compute it: it is {what} "
                "an earlier cell. Work it out inside the function, from the arguments."
            )
            return Finding("name from an earlier cell", text, places)
    return None


def unused(problem: Problem, answer: Any) -> list[str]:
    """The arguments that the function never reads, although the right result depends on them."""
    function = own_function(answer)
    if function is None:
        return []
    code, read = function.__code__, set[str]()
    for step in instructions(code):
        if "LOAD_FAST" in step.opname or "LOAD_DEREF" in step.opname:
            read |= set(step.argval) if isinstance(step.argval, tuple) else {step.argval}
    case, wanted = problem.given[0]
    found, rng = [], np.random.default_rng(0)
    for name, key in zip(code.co_varnames[: code.co_argcount], case, strict=False):
        if name not in read and not isinstance(case[key], np.random.Generator):
            others = (problem.trial(case | {key: varied(case[key], rng)}) for _ in range(4))
            found += [name] * any(t and not agree(t[1], wanted, 1e-12) for t in others)
    return found


def never_used(names: list[str]) -> Finding:
    them = "them" if len(names) > 1 else "it"
    words = listing([f"`{name}`" for name in names], "or")
    return Finding("unused argument", f"You never use {words}, but the result depends on {them}.")


def early_return(program: Program) -> Finding | None:
    for loop in ast.walk(program.tree):
        if not isinstance(loop, ast.For | ast.While) or not isinstance(loop.body[-1], ast.Return):
            continue
        if not any(isinstance(node, ast.Continue) for node in ast.walk(loop)):
            text = (
                "Your `return` is inside the loop, so the function ends on the first pass. Look at "
                "its indentation."
            )
            return Finding("return inside the loop", text, [Place.of(loop.body[-1])])
    return None


def stuck_loop(program: Program, error: BaseException) -> Finding | None:
    """A loop that was stopped, and the variables of its stopping rule that it never changes."""
    rows = {f.lineno for f in traceback.extract_tb(error.__traceback__) if is_own(f.filename)}
    for loop in ast.walk(program.tree):
        if isinstance(loop, ast.While) and rows & set(range(loop.lineno, loop.end_lineno + 1)):  # type: ignore[operator]
            tests = [n.test for n in ast.walk(loop) if isinstance(n, ast.If | ast.While)]
            rule = next((test for test in tests if names_in(test)), loop.test)
            words = [f"`{n}`" for n in names_in(rule) if n in names_in(program.tree, ast.Store)]
            text = (
                f"Your loop never ends, so it was stopped: {Place.of(rule).quoted} never lets "
                "it out."
            )
            still = [word for word in words if word[1:-1] not in names_in(loop, ast.Store)]
            text += f" Nothing in the loop assigns to {listing(still, 'or')}." * bool(still)
            return Finding("endless loop", text, [Place.of(rule)])
    return None


def shared_number(problem: Problem, program: Program) -> Finding | None:
    """A sampler that asks the generator for just one number in one call, and for all in another."""
    sizes = []

    class Counting(np.random.Generator):
        def __getattribute__(self, name: str) -> Any:
            method = super().__getattribute__(name)
            if name not in ("random", "uniform", "standard_normal", "normal"):
                return method

            def counted(*args: Any, **options: Any) -> Any:
                numbers = method(*args, **options)
                sizes.append(np.size(numbers))
                return numbers

            return counted

    function, (*parameters, _, _) = program.build(), copies(problem.given[0][0])
    problem.call(lambda: function(*parameters, 50, Counting(np.random.PCG64(0))), {})
    text = "Your draws share one random number. Give size to every call of rng."
    return Finding("shared number", text) if sizes.count(1) == 1 and 50 in sizes else None
