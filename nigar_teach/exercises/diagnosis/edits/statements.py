"""Small edits of statements: their indentation, and what they assign."""

import ast
import copy
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import Any

from nigar_teach.exercises.diagnosis.edits import kinds
from nigar_teach.exercises.diagnosis.edits.editor import Edit, Editor, located
from nigar_teach.exercises.diagnosis.edits.kinds import Kind


class StatementEditor(Editor):
    def all(self) -> Iterator[Edit]:
        for node in self.slots:
            if isinstance(node, ast.stmt):
                yield from self._statement(node)

    def _statement(self, node: Any) -> Iterator[Edit]:
        block, i = self.slots[node]
        field_name = next(k for k, v in vars(self.parents[node]).items() if v is block)

        def rewritten(kind: Kind, at: Any, *middle: Any, start: int = i, stop: int = i + 1) -> Edit:
            new = [*block[:start], *middle, *block[stop:]] or [ast.Pass()]
            return Edit(kind, at, [((self.parents[node], field_name), new)], at)

        if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name | ast.Subscript):
            target: Any = node.targets[0]
            yield rewritten(kinds.OVERWRITES, node, ast.AugAssign(target, ast.Add(), node.value))
        if isinstance(node, ast.AugAssign):
            yield rewritten(kinds.OVERWRITES, node, ast.Assign([node.target], node.value))
        if isinstance(node, ast.Assign | ast.Return | ast.Expr | ast.AugAssign):
            yield from self._exchanged(node)
        if not isinstance(node, ast.For | ast.While):
            return

        def looping(*body: ast.stmt) -> Any:
            loop = copy.copy(node)
            loop.body = list(body) or [located(ast.Pass(), node)]
            return loop

        first, last = node.body[0], node.body[-1]
        yield rewritten(kinds.IN_LOOP, last, looping(*node.body[:-1]), last)
        yield rewritten(kinds.IN_LOOP, first, first, looping(*node.body[1:]))
        for j, other in enumerate(block[:i]):
            loop = looping(other, *node.body)
            yield rewritten(kinds.OUT_OF_LOOP, other, *block[j:i], loop, start=j)
        for after in block[i + 1 : i + 2]:
            yield rewritten(kinds.OUT_OF_LOOP, after, looping(*node.body, after), stop=i + 2)

    def _exchanged(self, statement: Any) -> Iterator[Edit]:
        """Two variables, or two slices of an array, exchanged in a line."""
        uses = defaultdict(list)
        for node in ast.walk(statement):
            if isinstance(getattr(node, "ctx", None), ast.Load) and node in self.slots:
                if isinstance(node, ast.Name) and node.id in self.variables:
                    uses["", node.id].append(node)
                elif isinstance(node, ast.Subscript):
                    uses[ast.unparse(node.value), ast.unparse(node)].append(node)  # type: ignore[arg-type]
        for a, b in combinations(uses, 2):
            if a[0] == b[0]:
                changes = [
                    (self.slots[n], uses[y][0]) for x, y in ((a, b), (b, a)) for n in uses[x]
                ]
                words = {"what": f"`{a[1]}` and `{b[1]}`"}
                at = statement.value
                yield Edit(kinds.EXCHANGED, at, changes, at, words, key=frozenset((a, b)))
