"""An answer rebuilt so that it can be edited and run again, touching nothing of the student's."""

import ast
import copy
import operator
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from types import CellType, FunctionType, ModuleType
from typing import Any

import numpy as np

from nigar_teach.exercises.diagnosis.side_effects import is_harmless, only_computes, package
from nigar_teach.exercises.source_code import ENTRY, enclosed, instructions, used_by

TRIED = "<tried>"  # the file name of rebuilt code
_SHOWING = {"matplotlib", "IPython", "tqdm", "logging"}
_LARGEST_COUNT = 2e6
_BOUNDED = {op: ast.parse(f"_{op.__name__}", mode="eval").body for op in (ast.Mult, ast.Pow)}
_BRANCHES = {*ast.stmt.__subclasses__(), *ast.expr.__subclasses__(), ast.keyword, ast.comprehension}
_BRANCHES -= {ast.Name, ast.Constant}


@contextmanager
def forgiven() -> Iterator[None]:
    """A fault in the diagnosis must not cost a student the verdict, but a test must see it."""
    try:
        yield
    except Exception:
        if os.environ.get("NIGAR_TEACH_STRICT"):
            raise


@dataclass
class Program:
    """Running `tree` among `names` defines the answer. `closed` holds functions with no source."""

    tree: ast.Module
    names: dict[str, Any]
    closed: dict[str, FunctionType] = field(default_factory=dict)
    fears_nan: bool = False  # given one, LAPACK's least squares prints past Python's streams

    def build(self, tree: ast.Module | None = None, **extra: Any) -> Callable[..., Any]:
        """The function, among its own copies of the variables that it uses.

        None of the student's code runs, and no fault in it is raised, until the function is called.
        """
        code: Any = None
        with forgiven(), suppress(SyntaxError):  # an edit may move a `break` out of its loop
            code = compile(_bounded(tree or self.tree), TRIED, "exec", dont_inherit=True)

        @cache
        def function() -> Any:
            scope = {name: _private(value) for name, value in self.names.items()} | extra
            scope |= {"_Mult": _product, "_Pow": _power}
            for name, f in self.closed.items():
                cells = tuple(CellType(scope.get(free)) for free in f.__code__.co_freevars)
                scope[name] = FunctionType(f.__code__, scope, name, _private(f.__defaults__), cells)
                scope[name].__kwdefaults__ = _private(f.__kwdefaults__)
            exec(code, scope)
            return scope[ENTRY]

        def run(*arguments: Any) -> Any:
            with np.errstate(invalid="raise", divide="raise", over="raise"):
                return function()(*arguments)

        return run if self.fears_nan else lambda *arguments: function()(*arguments)


def program_of(answer: Any) -> Program | None:
    """A student's function with the helpers that it calls; None if it is unsafe to run again."""
    program = Program(ast.Module([], []), {})
    for name, value, function, node in used_by(answer):
        if function is None and name == ENTRY:
            return None
        if function is None or (name != ENTRY and not node and enclosed(function)):
            program.names[name] = value
        elif node is None:
            program.closed[name] = function
        elif isinstance(node, ast.Lambda):
            bound = ast.copy_location(ast.Assign([ast.Name(name, ast.Store())], node), node)
            program.tree.body.append(ast.fix_missing_locations(bound))
        else:
            node.name = name
            program.tree.body.append(node)
    program.tree.body.reverse()  # helpers first: they run first, and may be decorators
    return harmless(program)


def harmless(program: Program) -> Program | None:
    """The program with stand-ins for what prints or draws; None if it may do anything else."""
    showing = [name for name, value in program.names.items() if package(value) in _SHOWING]
    stand_ins = dict.fromkeys([*showing, "print", "display"], _StandIn())
    functions = program.closed.values()
    values = [value for name, value in program.names.items() if name not in stand_ins]
    values += [[f.__defaults__, f.__kwdefaults__] for f in functions]
    program.names |= stand_ins
    defined = {
        *program.names,
        *program.closed,
        *(getattr(n, "name", "") for n in program.tree.body),
    }
    try:
        whole = compile(program.tree, TRIED, "exec", dont_inherit=True)
        safe = all(map(is_harmless, values))
    except (SyntaxError, RecursionError):  # `nonlocal` out of its place, or a list inside itself
        return None
    program.fears_nan = any(s.argval in ("polyfit", "lstsq") for s in instructions(whole))
    codes = [whole, *(f.__code__ for f in functions)]
    return program if safe and all(only_computes(c, defined, stand_ins) for c in codes) else None


def _private(value: Any) -> Any:
    library = callable(value) and package(value) in ("numpy", "scipy", "sympy")
    shared = isinstance(value, ModuleType | _StandIn) or (
        library and not hasattr(value, "__self__")
    )
    return value if shared else copy.deepcopy(value)


class _StandIn:
    """Takes the place of whatever prints or draws."""

    def __call__(self, *arguments: Any, **_: Any) -> Any:
        return arguments[0] if arguments and isinstance(arguments[0], range) else self

    def __getattr__(self, name: str) -> "_StandIn":
        return self


def _bounded(node: Any) -> Any:
    """A copy of the tree in which `*` and `**` cannot make a huge whole number.

    An edit may square the size of an array, or build a tower of powers. Neither could be stopped
    once it had begun. Such a result becomes a float, which is no size and overflows at once.
    """
    kind: Any = type(node)
    changes: dict[str, Any] = {}
    for name in node._fields:
        child = getattr(node, name, None)
        if type(child) is list:
            new = [_bounded(item) if type(item) in _BRANCHES else item for item in child]
            changes |= {name: new} if new != child else {}
        elif type(child) in _BRANCHES and (bounded := _bounded(child)) is not child:
            changes[name] = bounded
    if kind is ast.BinOp and type(node.op) in _BOUNDED:
        operands = [changes.get("left", node.left), changes.get("right", node.right)]
        kind, changes = (
            ast.Call,
            {"func": _BOUNDED[type(node.op)], "args": operands, "keywords": []},
        )
    if not changes:
        return node
    copied = kind.__new__(kind)
    copied.__dict__ = node.__dict__ | changes
    return copied


def _kept_small(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    whole = (int, np.integer)

    def apply(a: Any, b: Any) -> Any:
        rough = isinstance(a, whole) and isinstance(b, whole) and operation(float(a), float(b))
        return rough if abs(rough) > _LARGEST_COUNT else operation(a, b)

    return apply


_product, _power = _kept_small(operator.mul), _kept_small(operator.pow)
