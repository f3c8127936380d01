"""Find the code behind an answer, and rebuild it where running it touches nothing of the student's.

IPython keeps each cell's text in `linecache`, in Jupyter, nbval and the grader alike, and so does
Python for a file. Code given to `exec` as a string has no source: it can be run, but not edited.
"""

import ast
import copy
import dis
import inspect
import io
import linecache
import random
import site
import sys
import sysconfig
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from nigar_teach.exercises import index

ENTRY = "_answer"
LABELS = ("lines", "function", "printed")  # what `labelled` adds to a node
# Code that reaches further than these may write a file or the like, and is never run again.
_COMPUTING = {"numpy", "scipy", "sympy", "pandas", "mpmath", "statsmodels", "nigar_teach", "math"}
_COMPUTING |= {"cmath", "statistics", "random", "itertools", "functools", "operator", "fractions"}
_COMPUTING |= {"decimal", "collections", "copy", "dataclasses", "typing", "warnings", "builtins"}
_COMPUTING |= {"_operator", "_functools", "_random"}
_SHOWING = {"matplotlib", "IPython", "tqdm", "logging"}
REACHING = {"open", "input", "exec", "eval", "globals", "__import__", "write", "to_csv", "tofile"}
REACHING |= {"save", "savez", "savetxt", "to_pickle", "plots", "widgets", "plot", "hist"}


def is_own(filename: str) -> bool:
    """Whether code is the student's, and not Python's, a library's or a course's checks."""
    return not filename.startswith(_libraries()) and not _is_a_check(filename)


@cache
def _is_a_check(filename: str) -> bool:
    return filename.endswith(".py") and Path(filename).with_name(index.FILE).is_file()


@cache
def _libraries() -> tuple[str, ...]:
    paths = [sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")]
    paths += [*site.getsitepackages(), site.getusersitepackages(), str(Path(__file__).parents[1])]
    return (*(str(Path(path, "_"))[:-1] for path in paths), "<frozen")


def own_function(value: Any) -> FunctionType | None:
    """The student's function behind a value, looking through decorators."""
    function = inspect.unwrap(value) if inspect.isroutine(value) else getattr(value, "pyfunc", None)
    own = isinstance(function, FunctionType) and is_own(function.__code__.co_filename)
    return function if own else None


def labelled(tree: Any, lines: Sequence[str], function: str = "", printed: bool = False) -> Any:
    """Let each node remember its source, so that it can be shown after trees are merged."""
    for node in ast.walk(tree):
        if hasattr(node, "lineno"):
            vars(node).update(lines=lines, function=function, printed=printed)
    return tree


def definition(function: FunctionType) -> ast.FunctionDef | ast.Lambda | None:
    code = function.__code__
    lines = linecache.getlines(code.co_filename, function.__globals__)
    try:
        tree = ast.parse("".join(lines))
    except (SyntaxError, ValueError):
        return None
    inside = [(row, col) for row, _, col, end in code.co_positions() if row and col and end]
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef) and node.name == code.co_name:
            if min([node.lineno, *(d.lineno for d in node.decorator_list)]) == code.co_firstlineno:
                return labelled(node, lines, node.name)
        elif isinstance(node, ast.Lambda) and node.lineno == code.co_firstlineno:
            start, end = (node.lineno, node.col_offset), (node.end_lineno, node.end_col_offset)
            if code.co_name == "<lambda>" and all(start <= at <= end for at in inside):
                return labelled(node, lines)
    return None


def instructions(code: CodeType) -> Iterator[dis.Instruction]:
    """Those of a function and of everything nested in it."""
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from instructions(constant)


def outside_names(function: FunctionType, node: ast.AST | None) -> dict[str, Any]:
    """What a function takes from outside itself, for its body, defaults and decorators."""
    code = function.__code__
    wanted = [step.argval for step in instructions(code) if step.opname == "LOAD_GLOBAL"]
    if isinstance(node, ast.FunctionDef | ast.Lambda):
        heading = [node.args, getattr(node, "returns", None), *getattr(node, "decorator_list", ())]
        wanted += [name for part in heading if part for name in names_in(part)]
    found = {name: function.__globals__[name] for name in wanted if name in function.__globals__}
    return {**found, **inspect.getclosurevars(function).nonlocals} if code.co_freevars else found


def names_in(tree: ast.AST, context: type = ast.Load) -> list[str]:
    nodes = (n for n in ast.walk(tree) if isinstance(n, ast.Name) and isinstance(n.ctx, context))
    return list(dict.fromkeys(node.id for node in nodes))


def bound_by(statement: ast.stmt) -> set[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return {(alias.asname or alias.name).partition(".")[0] for alias in statement.names}
    return set(names_in(statement, ast.Store))


def needed(statements: Sequence[ast.stmt], answer: ast.AST) -> list[ast.stmt]:
    """Those of the statements on which an expression after them depends."""
    wanted, kept = set(names_in(answer)), list[ast.stmt]()
    for statement in reversed(statements):
        if wanted & (bound := bound_by(statement)):
            kept.insert(0, statement)
            reads = set(names_in(statement))
            if isinstance(statement, ast.FunctionDef):
                reads -= {*names_in(statement, ast.Store), *(a.arg for a in statement.args.args)}
            if not isinstance(statement, ast.AugAssign | ast.For | ast.While | ast.If):
                wanted -= bound
            wanted |= reads
    return kept


@dataclass
class Program:
    """Code that can be edited and run apart from where it was written.

    Running `tree` among `names` defines `entry`. `closed` holds functions that have no source.
    """

    tree: ast.Module
    names: dict[str, Any]
    entry: str = ENTRY
    closed: dict[str, FunctionType] = field(default_factory=dict)

    def build(self, tree: ast.Module | None = None, **extra: Any) -> Callable[..., Any]:
        """The function, among its own copies of the variables that it uses."""
        scope = {name: _private(value) for name, value in self.names.items()} | extra
        for name, f in self.closed.items():
            cells = tuple(type(c)(_private(c.cell_contents)) for c in f.__closure__ or ())
            scope[name] = FunctionType(f.__code__, scope, name, _private(f.__defaults__), cells)
            scope[name].__kwdefaults__ = _private(f.__kwdefaults__)
        exec(compile(tree or self.tree, "<tried>", "exec"), scope)
        return scope[self.entry]


def program_of(answer: Any) -> Program | None:
    """A student's function with the helpers that it calls; None if it is unsafe to run again."""
    program = Program(ast.Module([], []), {})
    waiting, seen = [(ENTRY, answer)], {ENTRY}
    for name, value in waiting:
        if (function := own_function(value)) is None:
            shows = package(value) in _SHOWING
            if name == ENTRY or not (shows or only_computes(value)):
                return None
            program.names[name] = _Inert() if shows else value
            continue
        steps = [step for step in instructions(function.__code__) if isinstance(step.argval, str)]
        imports = {s.argval.partition(".")[0] for s in steps if s.opname == "IMPORT_NAME"}
        used = {s.argval for s in steps if s.opname in ("LOAD_GLOBAL", "LOAD_ATTR", "LOAD_METHOD")}
        if imports - _COMPUTING or (used - {"plot", "hist"} if "plt" in used else used) & REACHING:
            return None
        node = definition(function)
        if node is None:
            program.closed[name] = function
        elif isinstance(node, ast.Lambda):
            bound = ast.copy_location(ast.Assign([ast.Name(name, ast.Store())], node), node)
            program.tree.body.append(ast.fix_missing_locations(bound))
        else:
            node.name = name
            program.tree.body.append(node)
        waiting += [item for item in outside_names(function, node).items() if item[0] not in seen]
        seen |= {name for name, _ in waiting}
    program.tree.body.reverse()  # helpers first: they run first, and may be decorators
    program.names |= {"print": _Inert(), "display": _Inert()}
    return program


def only_computes(value: Any) -> bool:
    if getattr(value, "__module__", None) == "nigar_teach.exercises.course":  # shows a message
        return False
    return package(value) in _COMPUTING or not (isinstance(value, ModuleType) or callable(value))


def package(value: Any) -> str:
    if isinstance(value, np.ufunc):
        return "numpy"
    module = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", None)
    return (module if isinstance(module, str) else type(value).__module__).partition(".")[0]


def _private(value: Any) -> Any:
    shared = callable(value) or isinstance(value, ModuleType | int | float | str)
    return value if shared else copy.deepcopy(value)


class _Inert:
    """Stands in for whatever prints or draws."""

    def __call__(self, *arguments: Any, **_: Any) -> Any:
        return arguments[0] if arguments and isinstance(arguments[0], range) else self

    def __getattr__(self, name: str) -> "_Inert":
        return self


@contextmanager
def undisturbed() -> Iterator[None]:
    """Hide output and warnings, and put the global random states back afterwards."""
    states = random.getstate(), np.random.get_state()  # noqa: NPY002
    tracing = sys.gettrace(), sys.getprofile()
    sink = io.StringIO()
    try:
        with warnings.catch_warnings(), redirect_stdout(sink), redirect_stderr(sink):
            warnings.simplefilter("ignore")
            with np.errstate(all="ignore"):
                yield
    finally:
        random.setstate(states[0])
        np.random.set_state(states[1])  # noqa: NPY002
        sys.settrace(tracing[0])
        sys.setprofile(tracing[1])
