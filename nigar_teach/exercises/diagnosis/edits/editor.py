"""An edit of a syntax tree. It is made in place and undone, so trying one is cheap."""

import ast
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from nigar_teach.exercises.diagnosis.edits.kinds import Kind
from nigar_teach.exercises.source_code import LABELS, names_in

Slot = tuple[Any, Any]  # a node and the name of a field, or a list and a position

OPERATIONS: dict[Any, str] = {ast.Add: "addition", ast.Sub: "subtraction", ast.Div: "division"}
OPERATIONS |= {ast.Mult: "multiplication", ast.Pow: "power"}
_FRAGMENTS = ast.keyword | ast.UnaryOp | ast.Slice | ast.Attribute | ast.comprehension


@dataclass(frozen=True)
class Stock:
    """What an edit may put in: numbers, and for one field of a model, any other of its group."""

    constants: Sequence[float] = ()
    fields: Sequence[Sequence[str]] = ()


@dataclass(frozen=True)
class Edit:
    """`at` is the student's node to point at, and `whole` the one around it.

    Edits with the same `key` are the same slip made in several places.
    """

    kind: Kind
    at: Any
    changes: Sequence[tuple[Slot, Any]]
    whole: Any = None
    words: dict[str, str] = field(default_factory=dict)
    key: Any = None
    also: Sequence[Any] = ()
    rival: Any = None

    @contextmanager
    def made(self) -> Iterator[None]:
        before = [(slot, _put(slot, located(new, self.at))) for slot, new in self.changes]
        try:
            yield
        finally:
            for slot, old in reversed(before):
                _put(slot, old)


def _put(slot: Slot, new: Any) -> Any:
    holder, key = slot
    store: Any = holder if isinstance(holder, list) else vars(holder)
    old, store[key] = store[key], new
    return old


def located(new: Any, at: Any) -> Any:
    """Give new nodes the position of the node that they stand for."""
    if isinstance(new, list):
        for item in new:
            located(item, at)
    elif isinstance(new, ast.expr | ast.stmt | ast.keyword) and not hasattr(new, "lineno"):
        for child in ast.iter_child_nodes(new):
            located(child, at)
        vars(ast.copy_location(new, at)).update({k: vars(at)[k] for k in LABELS if k in vars(at)})
    return new


def variable(name: str) -> ast.Name:
    return ast.Name(name, ast.Load())


class Editor:
    """Knows where each node of one function stands."""

    def __init__(self, function: ast.FunctionDef | ast.Lambda, stock: Stock) -> None:
        self.function, self.stock = function, stock
        arguments = [argument.arg for argument in function.args.args]
        self.variables = list(dict.fromkeys([*arguments, *names_in(function, ast.Store)]))
        self.slots: dict[ast.AST, Slot] = {}
        self.parents: dict[ast.AST, Any] = {}
        self._visit(function)

    def _visit(self, parent: ast.AST) -> None:
        for name, value in ast.iter_fields(parent):
            if name in ("decorator_list", "returns", "annotation") or isinstance(
                value, ast.arguments
            ):
                continue
            for i, child in enumerate(value if isinstance(value, list) else [value]):
                if isinstance(child, ast.AST) and not isinstance(child, ast.JoinedStr | ast.Assert):
                    self.slots[child] = (value, i) if isinstance(value, list) else (parent, name)
                    self.parents[child] = parent
                    self._visit(child)

    def edit(self, kind: Kind, node: Any, new: Any, at: Any = None, /, **words: str) -> Edit:
        """Put `new` in the place of `node`."""
        at = whole = at or node
        while whole is at or isinstance(whole, _FRAGMENTS):
            if whole not in self.parents or (whole is not at and isinstance(whole, ast.stmt)):
                break
            whole = self.parents[whole]
        return Edit(kind, at, [(self.slots[node], new)], whole, words)
