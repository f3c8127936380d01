"""Every small edit of a program, likeliest first."""

import ast
from collections import defaultdict
from dataclasses import replace

from nigar_teach.exercises.diagnosis.edits.editor import Edit, Stock
from nigar_teach.exercises.diagnosis.edits.expressions import ExpressionEditor
from nigar_teach.exercises.diagnosis.edits.statements import StatementEditor


def edits(tree: ast.Module, stock: Stock) -> list[Edit]:
    """The edits of each function in the tree, likeliest first."""
    found: list[Edit] = []
    for node in ast.walk(tree):
        if isinstance(node, ast.BinOp):
            node.op = _owned(node)
    for statement in tree.body:
        function = statement.value if isinstance(statement, ast.Assign) else statement
        if isinstance(function, ast.FunctionDef | ast.Lambda):
            found += StatementEditor(function, stock).all()
            found += ExpressionEditor(function, stock).all()
    alike = defaultdict(list)
    for edit in found:
        if edit.key:
            alike[edit.kind, edit.key].append(edit)
    for first, *rest in alike.values():
        if rest:
            changes = [change for edit in (first, *rest) for change in edit.changes]
            kind = replace(first.kind, rarity=first.kind.rarity + min(0.3 * len(rest), 1.5))
            found.append(replace(first, kind=kind, changes=changes, also=[e.at for e in rest]))
    return sorted(found, key=lambda edit: edit.kind.rarity)


def _owned(node: ast.BinOp) -> ast.operator:
    """Python shares one object among all its plus signs; this one knows where it stands."""
    operator = type(node.op)()
    vars(operator)["owner"] = node
    return operator
