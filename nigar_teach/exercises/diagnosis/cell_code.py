"""A formula or a number as a function, made from the lines of the cell that computed it.

A formula becomes a function of its symbols. A number becomes a function of the figures that the
question gives, so that a repair is tested on other figures and never rests on one number.
"""

import ast
import linecache
import operator
import sys
import traceback
from collections.abc import Iterator, Sequence
from types import ModuleType, SimpleNamespace
from typing import Any

import numpy as np
from scipy import special

from nigar_teach.exercises import source_code
from nigar_teach.exercises.diagnosis.findings import Finding, Place
from nigar_teach.exercises.diagnosis.programs import Program, harmless
from nigar_teach.exercises.diagnosis.side_effects import package
from nigar_teach.exercises.source_code import ENTRY, labelled, names_in

Calculation = tuple[list[ast.stmt], ast.expr, dict[str, Any]]  # statements, answer, variables


def _ratio(top: float, bottom: float = 1) -> float:
    return top / bottom


# What SymPy's names mean for plain numbers.
_NUMERIC: dict[str, Any] = {
    name: getattr(np, name) for name in ("sqrt", "log", "exp", "pi", "sign")
}
_NUMERIC |= {"besselk": special.kv, "besseli": special.iv, "besselj": special.jv, "Abs": abs}
_NUMERIC |= {"gamma": special.gamma, "Rational": _ratio, "E": np.e, "ln": np.log}
_NUMERIC |= dict.fromkeys(
    ("S", "Integer", "simplify", "factor", "expand", "together"), operator.pos
)


def written(answer: Any) -> Iterator[Calculation]:
    """Lines that may have computed the answer: in the calling cell, then in earlier ones."""
    frames = [f for f, _ in traceback.walk_stack(sys._getframe()) if f.f_locals is f.f_globals]
    for frame in [f for f in frames if source_code.is_own(f.f_code.co_filename)][:1]:
        names, file = frame.f_globals, frame.f_code.co_filename
        for name in dict.fromkeys([file, *source_code.cells()]):
            lines = linecache.getlines(name)
            body = labelled(source_code.parsed(lines), lines).body
            body = [s for s in body if name != file or s.lineno <= frame.f_lineno]
            for i, statement in reversed(list(enumerate(body))):
                value: Any = getattr(statement, "value", None)
                if isinstance(statement, ast.Assign):
                    if any(names.get(n) is answer for n in source_code.bound_by(statement)):
                        yield source_code.needed(body[:i], value), value, names
                elif name == file and i == len(body) - 1 and getattr(value, "args", None):
                    last = value.args[-1]  # perhaps written inside the call of check
                    if not isinstance(last, ast.Name):
                        yield source_code.needed(body[:i], last), last, names


def number_for_symbol(answer: Any, symbols: set[str]) -> Finding | None:
    """A variable with a symbol's name that holds a number, left by another cell."""
    for statements, last, names in written(answer):
        for node in (node for part in (*statements, last) for node in ast.walk(part)):
            read = isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)
            if read and (name := ast.unparse(node)) in symbols and np.isscalar(names.get(name)):
                text = f"`{name}` holds a number here, not the symbol. Look at `sp.symbols`."
                return Finding("name from an earlier cell", text, [Place.of(node)])
    return None


def printed(expression: Any) -> Calculation:
    """A SymPy expression as it prints, for when its cell cannot be had."""
    text = str(expression)
    tree = labelled(ast.parse(text, mode="eval"), [text], printed=True)
    return [], tree.body, _NUMERIC | {str(symbol): symbol for symbol in expression.free_symbols}


def of_symbols(calculation: Calculation, symbols: Sequence[str]) -> Program | None:
    statements, answer, names = calculation
    held = {name: str(v) for name, v in names.items() if getattr(v, "is_Symbol", None) is True}
    used = {held[n]: n for s in (*statements, answer) for n in names_in(s) if n in held}
    kept = [s for s in statements if not source_code.bound_by(s) <= set(held)]
    return _program((kept, answer, names), [used.get(symbol, symbol) for symbol in symbols])


def figures(calculation: Calculation) -> list[float]:
    """The numbers in a worked solution that come from its question, not from the formula."""
    nodes = (n for part in (*calculation[0], calculation[1]) for n in ast.walk(part))
    values = (n.value for n in nodes if isinstance(n, ast.Constant))
    return sorted({v for v in values if isinstance(v, int | float) and v not in (0, 0.5, 1, 2)})


def of_figures(calculation: Calculation, given: Sequence[float]) -> Program | None:
    class Freed(ast.NodeTransformer):
        def visit_Constant(self, node: ast.Constant) -> ast.expr:
            if node.value not in given:
                return node
            name = ast.Name(f"_{given.index(node.value)}", ast.Load())
            vars(name).update({k: v for k, v in vars(node).items() if k not in node._fields})
            return name

    statements, answer, names = calculation
    freed = [Freed().visit(statement) for statement in statements], Freed().visit(answer), names
    return _program(freed, [f"_{i}" for i in range(len(given))])


def _program(calculation: Calculation, arguments: list[str]) -> Program | None:
    """None if the lines call anything but mathematics, since they are going to be run again."""
    statements, answer, names = calculation
    body = [s for s in statements if not isinstance(s, ast.Import | ast.ImportFrom)]
    tree: Any = ast.parse(f"def {ENTRY}({', '.join(arguments)}): pass")
    tree.body[0].body = [*body, ast.copy_location(ast.Return(answer), answer)]
    vars(tree.body[0].body[-1]).update(
        {k: v for k, v in vars(answer).items() if k in source_code.LABELS}
    )
    scope: dict[str, Any] = {}
    for name in (set(names_in(tree)) & set(names)) - {*names_in(tree, ast.Store), *arguments}:
        value = scope[name] = names[name]
        if package(value) == "sympy":
            module = isinstance(value, ModuleType)
            scope[name] = SimpleNamespace(**_NUMERIC) if module else _NUMERIC.get(name)
    return harmless(Program(tree, scope))
