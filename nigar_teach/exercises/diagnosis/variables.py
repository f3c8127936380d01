"""The first quantity that goes wrong: the student's variables against the solution's, by value.

A variable that the solution lacks need not be wrong. So one is blamed only when the answer becomes
right with one of the solution's values in its place.
"""

import ast
from collections import Counter
from collections.abc import Callable
from functools import cached_property
from types import FrameType
from typing import Any

import numpy as np

from nigar_teach.common.wording import listing
from nigar_teach.exercises.diagnosis.edits.expressions import TOOLS
from nigar_teach.exercises.diagnosis.findings import Finding, Place
from nigar_teach.exercises.diagnosis.problem import Problem
from nigar_teach.exercises.diagnosis.programs import Program
from nigar_teach.exercises.source_code import names_in
from nigar_teach.exercises.values import Case, close, numbers

Series = list[Any]  # the value of one quantity in each case


class Variables:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.trials = [problem.given[0], *problem.fresh[:2]]

    @cached_property
    def known(self) -> list[tuple[str, Series]]:
        """What the solution computes on the way, with a name where it has one."""
        if solution := self.problem.solution:
            return [(name, s) for (name, _), s in self._steps(solution, inner=True).items()]
        runs = [self._locals(case) for case, _ in self.trials]
        return [(n, [run[n] for run in runs]) for n in runs[0] if all(n in run for run in runs)]

    @cached_property
    def named(self) -> list[tuple[str, Series]]:
        return [] if self.problem.matches else [item for item in self.known if item[0]]

    def count(self, program: Program) -> int:
        """How many of a program's variables are among the solution's."""
        steps = self._steps(program, cases=1) if self.named else {}
        return sum(self._is_right(name, series) for (name, _), series in steps.items())

    def shared(self, program: Program) -> set[int]:
        """Which of the solution's quantities, named or not, the program computes on its way."""
        theirs = self._steps(program, inner=True).values()
        varying = (
            (i, ours) for i, (_, ours) in enumerate(self.known) if len({*map(repr, ours)}) > 1
        )
        return {i for i, ours in varying if any(_same(series, ours) for series in theirs)}

    def lacking(self, program: Program) -> list[str]:
        """The solution's variables, in its order, that the program has under no name."""
        theirs = self._steps(program).values() if self.named else ()
        return [name for name, ours in self.named if not any(_same(s, ours) for s in theirs)]

    def first_wrong(self, program: Program) -> Finding | None:
        steps, right, unknown = self._steps(program), list[str](), list[str]()
        for (name, node), series in steps.items():
            if self._is_right(name, series):
                right.append(f"`{name}`")
                continue
            for _, donor in self.known:
                if self.problem.spent():
                    return None
                if np.shape(donor[0]) == np.shape(series[0]) and self._cures(program, node, donor):
                    doubts = [f"`{n}`" for n in unknown if n in names_in(node) and n != name]
                    if not right and (doubts or _is_returned(program, name)):
                        return None  # that would point at nearly everything
                    text = f"`{name}` is the first that is not what the later lines need."
                    if doubts or not right:
                        text = (
                            f"The slip is in `{name}`: with the right value there, the rest works."
                        )
                    text += f" Check {listing(doubts)} too, which it is made from." * bool(doubts)
                    return Finding("wrong quantity", _credit(right) + text, [Place.of(node)])
            is_count = np.asarray(series[0]).dtype.kind == "i"
            if not is_count and not any(_same(series, donor) for _, donor in self.known):
                unknown.append(name)
        last = program.tree.body[-1] if program.tree.body else None
        if right and len(right) == len(steps) and isinstance(last, ast.FunctionDef):
            *before, returned = last.body
            plain = all(line in {node for _, node in steps} for line in before)  # each was seen
            helpers = len(program.tree.body) > 1 or "lambda" in ast.unparse(last)
            if isinstance(returned, ast.Return) and plain and not helpers:
                text = "The first thing that goes wrong is the line that returns the result."
                return Finding("wrong last step", _credit(right) + text, [Place.of(returned)])
        return None

    def _is_right(self, name: str, series: Series) -> bool:
        """Equal to a quantity of the solution, and not called what the solution calls another."""
        namesakes = [donor for other, donor in self.named if other == name]
        return any(_same(series, donor) for donor in namesakes or [d for _, d in self.named])

    def _cures(self, program: Program, node: ast.AST, donor: Series) -> bool:
        for trial, value in zip(self.trials, donor, strict=True):
            function = _watched(program, lambda key, own, v=value: v if key[1] is node else own)  # type: ignore[misc]
            if not self.problem.passes(function, [trial]):
                return False
        return True

    def _steps(self, program: Program, inner: bool = False, cases: int = 3) -> dict[Any, Series]:
        """The values assigned just once in a call, by (name, node); `inner` adds nameless ones."""
        seen: dict[Any, Series] = {}
        times = Counter[Any]()

        def note(key: Any, value: Any) -> Any:
            times[key] += 1
            if times[key] <= cases and not isinstance(value, list | tuple):
                seen.setdefault(key, []).append(np.copy(value)[()] if _numeric(value) else None)
            return value

        function = _watched(program, note, inner)
        for case, _ in (trials := self.trials[:cases]):
            self.problem.call(function, case)
        once = {key: series for key, series in seen.items() if times[key] == len(trials)}
        return {key: s for key, s in once.items() if all(value is not None for value in s)}

    def _locals(self, case: Case) -> dict[str, Any]:
        """The variables of the reference and its helpers, when there is no worked solution."""
        found: dict[str, Any] = {}

        def watch(frame: FrameType, event: str) -> None:
            if event == "return":
                found.update({k: v for k, v in frame.f_locals.items() if _numeric(v)})

        self.problem.call(self.problem.reference, case, watch)
        return found


def _is_returned(program: Program, name: str) -> bool:
    returns = (node for node in ast.walk(program.tree) if isinstance(node, ast.Return))
    return any(getattr(node.value, "id", None) == name for node in returns)


def _credit(right: list[str]) -> str:
    names = list(dict.fromkeys(right))
    return f"Your {listing(names)} {'are' if len(names) > 1 else 'is'} right. " * bool(names)


def _numeric(value: Any) -> bool:
    return isinstance(value, int | float | np.number | np.ndarray) and numbers(value) is not None


def _same(series: Series, other: Series) -> bool:
    pairs = zip(series, other, strict=False)
    return all(close(np.atleast_1d(a) * 1.0, np.atleast_1d(b) * 1.0, 1e-8) for a, b in pairs)


def _watched(program: Program, note: Callable[..., Any], inner: bool = False) -> Any:
    """The function, with each assigned value passed through ``note((name, node), value)``."""
    keys: list[tuple[str, ast.AST]] = []

    def noted(name: str, node: ast.AST, value: ast.expr) -> ast.Call:
        keys.append((name, node))
        return ast.Call(ast.Name("_note", ast.Load()), [ast.Constant(len(keys) - 1), value], [])

    def copied(node: Any) -> Any:
        if isinstance(node, list):
            return [new for item in node for new in (copied(item), *afterwards(item))]
        if not isinstance(node, ast.AST):
            return node
        new = type(node)(**{name: copied(value) for name, value in ast.iter_fields(node)})
        if inner and isinstance(node, ast.BinOp | ast.Call):
            return noted("", node, new)  # type: ignore[arg-type]
        return new

    def afterwards(node: Any) -> list[ast.stmt]:
        if not isinstance(node, ast.Assign | ast.AugAssign) or node in program.tree.body:
            return []
        return [
            ast.Assign([ast.Name(n, ast.Store())], noted(n, node, ast.Name(n, ast.Load())))
            for n in names_in(node, ast.Store)
            if n in names_in(getattr(node, "targets", [node])[0], ast.Store)
        ]

    tree = ast.fix_missing_locations(copied(program.tree))
    return program.build(tree, _note=lambda i, value: note(keys[i], value), **TOOLS)
