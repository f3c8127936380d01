"""Arithmetic as it is typed, a row of operands and operators, so that brackets can be moved."""

import ast
from collections.abc import Iterator
from typing import Any

Row = list[Any]  # operand, operator, operand, ...

_BINDING: dict[type, int] = {ast.Add: 1, ast.Sub: 1, ast.Mult: 2, ast.Div: 2, ast.FloorDiv: 2}
_BINDING |= {ast.MatMult: 2, ast.Mod: 2, ast.Pow: 3}
_LONGEST = 19


def binding(operator: ast.AST) -> int:
    return _BINDING.get(type(operator), 0)


def in_row(child: ast.AST, parent: ast.AST) -> bool:
    """Whether an operation stands inside another with no brackets of its own."""
    if not isinstance(child, ast.BinOp) or not isinstance(parent, ast.BinOp):
        return False
    inner, outer = binding(child.op), binding(parent.op)
    unbracketed = parent.right if isinstance(parent.op, ast.Pow) else parent.left
    return inner > outer > 0 or (inner == outer > 0 and child is unbracketed)


def row(node: ast.BinOp) -> Row:
    left, right = (row(c) if in_row(c, node) else [c] for c in (node.left, node.right))  # type: ignore[arg-type]
    return [*left, node.op, *right]


def joined(items: Row) -> ast.expr:
    """The row as Python reads it."""
    if len(items) == 1:
        return items[0]
    weakest = min(map(binding, items[1::2]))
    places = [i for i in range(1, len(items), 2) if binding(items[i]) == weakest]
    i = places[0] if weakest == _BINDING[ast.Pow] else places[-1]
    return ast.BinOp(joined(items[:i]), items[i], joined(items[i + 1 :]))


def bracketed(items: Row) -> Iterator[tuple[ast.expr, ast.AST]]:
    """Each way to add a pair of brackets that matters, with the operator that it affects."""
    for i in range(3, len(items) - 3, 2):  # a fraction typed with none at all
        if isinstance(items[i], ast.Div) and min(map(binding, items[1:i:2])) == 1:
            yield ast.BinOp(joined(items[:i]), items[i], joined(items[i + 1 :])), items[i]
    for i in range(0, len(items) if len(items) <= _LONGEST else 0, 2):
        for j in range(i + 3, len(items) + 1, 2):
            weakest = min(map(binding, items[i + 1 : j : 2]))
            before, after = items[i - 1] if i else None, items[j] if j < len(items) else None
            pulls = [after] if after and binding(after) > weakest else []
            if before and binding(before) >= weakest + isinstance(before, ast.Add | ast.Mult):
                pulls.append(before)
            if pulls:
                yield joined([*items[:i], joined(items[i:j]), *items[j:]]), max(pulls, key=binding)


def unbracketed(items: Row) -> Iterator[tuple[Row, ast.expr]]:
    """The row without each pair of its brackets, and what they held."""
    for i in range(0, len(items), 2):
        if isinstance(items[i], ast.BinOp):
            yield [*items[:i], *row(items[i]), *items[i + 1 :]], items[i]
