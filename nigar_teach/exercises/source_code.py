"""Find the code behind an answer, and what it uses.

IPython keeps each cell's text in `linecache`, in Jupyter, nbval and the grader alike, and so does
Python for a file. Code given to `exec` as a string has no source: it can be run, but not edited.
"""

import ast
import dis
import inspect
import linecache
import site
import sysconfig
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

from nigar_teach.exercises import index

ENTRY = "_answer"
LABELS = ("lines", "function", "printed")  # what `labelled` adds to a node


@cache
def is_own(filename: str) -> bool:
    """Whether code is the student's, and not Python's, a library's or a course's checks."""
    return not filename.startswith(_libraries()) and not is_a_check(filename)


def is_a_check(filename: str) -> bool:
    return filename.endswith(".py") and Path(filename).with_name(index.FILE).is_file()


@cache
def _libraries() -> tuple[str, ...]:
    paths: list[Any] = [sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")]
    paths += [*site.getsitepackages(), site.getusersitepackages()]  # a browser has no user's
    paths += [Path(ast.__file__).parent, Path(__file__).parents[1]]
    return (*(str(Path(path, "_"))[:-1] for path in paths if path), "<frozen")


def own_function(value: Any) -> FunctionType | None:
    """The student's function behind a value, looking through decorators."""
    function = inspect.unwrap(value) if inspect.isroutine(value) else getattr(value, "pyfunc", None)
    if not isinstance(function, FunctionType) or not is_own(function.__code__.co_filename):
        return None
    for inner in enclosed(function).values():  # a decorator that does not use functools.wraps
        named = isinstance(inner, FunctionType) and inner.__globals__.get(inner.__name__) is value
        if named and getattr(definition(inner), "decorator_list", None):
            return inner
    return function


def enclosed(function: FunctionType) -> dict[str, Any]:
    """The variables that it takes from the function in which it was defined."""
    found = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # never given a value
            found[name] = cell.cell_contents
    return found


def cells() -> list[str]:
    """The file names under which the notebook's latest cells are kept, the newest first."""
    return [n for n, entry in list(linecache.cache.items()) if entry[1:2] == (None,)][:-201:-1]


def parsed(lines: Sequence[str]) -> ast.Module:
    try:
        return ast.parse("".join(lines))
    except (SyntaxError, ValueError):
        return ast.Module([], [])


def labelled(tree: Any, lines: Sequence[str], function: str = "", printed: bool = False) -> Any:
    """Let each node remember its source, so that it can be shown after trees are merged."""
    for node in ast.walk(tree):
        if hasattr(node, "lineno"):
            vars(node).update(lines=lines, function=function, printed=printed)
    return tree


def definition(function: FunctionType) -> ast.FunctionDef | ast.Lambda | None:
    code = function.__code__
    lines = linecache.getlines(code.co_filename, function.__globals__)
    inside = [(row, col) for row, _, col, end in code.co_positions() if row and col and end]
    for node in ast.walk(parsed(lines)):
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
    return found | enclosed(function)


def used_by(answer: Any) -> Iterator[tuple[str, Any, FunctionType | None, Any]]:
    """The answer and all that it uses: name, value, and an own function with its definition."""
    waiting, seen = [(ENTRY, answer)], {ENTRY}
    for name, value in waiting:
        function = own_function(value)
        node = function and definition(function)
        if function:
            waiting += [
                item for item in outside_names(function, node).items() if item[0] not in seen
            ]
            seen |= {name for name, _ in waiting}
        yield name, value, function, node


def names_in(tree: ast.AST, context: type = ast.Load) -> list[str]:
    nodes = (n for n in ast.walk(tree) if isinstance(n, ast.Name) and isinstance(n.ctx, context))
    return list(dict.fromkeys(node.id for node in nodes))


def bound_by(statement: ast.stmt) -> set[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return {(alias.asname or alias.name).partition(".")[0] for alias in statement.names}
    return set(names_in(statement, ast.Store))


def _filled_by(statement: ast.stmt) -> set[str]:
    """The `x` of `x[i] = ...`, which changes a value without binding its name."""
    inside = () if isinstance(statement, ast.FunctionDef | ast.ClassDef) else ast.walk(statement)
    parts = (n for n in inside if isinstance(n, ast.Subscript) and isinstance(n.ctx, ast.Store))
    return {part.value.id for part in parts if isinstance(part.value, ast.Name)}


def needed(statements: Sequence[ast.stmt], answer: ast.AST) -> list[ast.stmt]:
    """Those of the statements on which an expression after them depends."""
    wanted, kept = set(names_in(answer)), list[ast.stmt]()
    for statement in reversed(statements):
        bound = bound_by(statement)
        if wanted & (bound | _filled_by(statement)):
            kept.insert(0, statement)
            reads = set(names_in(statement))
            if isinstance(statement, ast.FunctionDef):
                reads -= {*names_in(statement, ast.Store), *(a.arg for a in statement.args.args)}
            if not isinstance(statement, ast.AugAssign | ast.For | ast.While | ast.If):
                wanted -= bound
            wanted |= reads
    return kept
