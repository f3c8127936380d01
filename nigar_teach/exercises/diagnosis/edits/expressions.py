"""Small edits of an expression: a method for each kind of node."""

import ast
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from nigar_teach.exercises.diagnosis.edits import brackets, kinds
from nigar_teach.exercises.diagnosis.edits.editor import OPERATIONS, Edit, Editor, variable
from nigar_teach.exercises.diagnosis.edits.kinds import Kind

TOOLS = {f"_{name}": getattr(np, name) for name in ("sqrt", "log", "exp", "abs", "sum", "mean")}
TOOLS |= {"_max": np.max, "_min": np.min}
_WRAPS = {"_sqrt": kinds.NO_ROOT, "_log": kinds.NO_LOG, "_abs": kinds.NO_ABS}
_WRAPS |= {"_sum": kinds.NO_TOTAL, "_mean": kinds.NO_TOTAL}
_FAMILIES = [
    (kinds.TOTAL, "sum mean"),
    (kinds.SPREAD, "std var"),
    (kinds.LOG_BASE, "log log2 log10"),
    (kinds.TAIL, "cdf sf"),
    (kinds.TAIL, "logcdf logsf"),
    (kinds.TAIL, "ppf isf"),
    (kinds.DRAW, "random standard_normal standard_exponential"),
    (kinds.DRAW, "uniform normal"),
    (kinds.DRAW, "rand randn"),
    (kinds.FUNCTION, "sum mean median max min prod cumsum std"),
    (kinds.FUNCTION, "any all"),
    (kinds.FUNCTION, "log log1p exp sqrt square abs"),
    (kinds.FUNCTION, "k0 k1 k0e k1e i0 i1 i0e i1e j0 j1"),
    (kinds.FUNCTION, "kv kve iv ive jv besselk besseli besselj"),
    (kinds.FUNCTION, "pdf logpdf cdf sf ppf isf pmf logpmf"),
    (kinds.FUNCTION, "gamma gammaln digamma"),
    (kinds.FUNCTION, "maximum minimum"),
    (kinds.FUNCTION, "argmax argmin"),
    (kinds.FUNCTION, "zeros ones"),
    (kinds.FUNCTION, "kurtosis skew"),
    (kinds.FUNCTION, "solve dot"),
]
_SLICES = [(1, None), (None, -1), (1, -1), (2, None), (None, -2)]


def _call(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(variable(name), list(arguments), [])


def _with(left: Any, operator: type[ast.operator], right: Any) -> ast.BinOp:
    left, right = (x if isinstance(x, ast.AST) else ast.Constant(x) for x in (left, right))
    return ast.BinOp(left, operator(), right)


def _slice(lower: int | None, upper: int | None) -> ast.Slice:
    start, stop = (None if end is None else ast.Constant(end) for end in (lower, upper))
    return ast.Slice(start, stop, None)


def _is_number(node: ast.AST) -> bool:
    return isinstance(node, ast.Constant) and type(node.value) in (int, float)


def called(node: ast.AST) -> str:
    """The last word of the function that a node calls."""
    function = getattr(node, "func", None)
    return getattr(function, "attr", None) or getattr(function, "id", "")


def _operand(node: Any) -> Any:
    """What one operation is done to: the x of `f(x)`, `x.f()`, `x**k` or `c / x`."""
    if isinstance(node, ast.BinOp):
        return {ast.Pow: node.left, ast.Div: node.right}.get(type(node.op))  # type: ignore[arg-type]
    if not isinstance(node, ast.Call):
        return None
    if len(node.args) == 1 and not isinstance(node.args[0], ast.Starred):
        return node.args[0]
    return None if node.args else getattr(node.func, "value", None)


def _applied(node: Any, x: ast.expr) -> ast.expr:
    """The same operation, done to another operand."""
    if isinstance(node, ast.BinOp):
        power = isinstance(node.op, ast.Pow)
        return _with(x, ast.Pow, node.right) if power else _with(node.left, ast.Div, x)
    if node.args:
        return ast.Call(node.func, [x], node.keywords)
    return ast.Call(ast.Attribute(x, node.func.attr, ast.Load()), [], node.keywords)


class ExpressionEditor(Editor):
    def all(self) -> Iterator[Edit]:
        for node in self.slots:
            if isinstance(node, ast.expr):
                special = getattr(self, f"_{type(node).__name__.lower()}", None)
                yield from special(node) if special else ()
                if self._is_quantity(node):
                    yield from self._quantity(node)

    def _is_quantity(self, node: ast.expr) -> bool:
        parent = self.parents[node]
        if isinstance(getattr(node, "ctx", None), ast.Store) or node is getattr(parent, "func", 0):
            return False
        if isinstance(node, ast.Name) and isinstance(parent, ast.Attribute):
            return node.id in self.variables and parent.attr in ("sum", "mean", "std", "var")
        kept = ast.Name | ast.BinOp | ast.Call | ast.Subscript | ast.Attribute | ast.UnaryOp
        if isinstance(parent, ast.Attribute):
            return isinstance(node, ast.BinOp | ast.Call | ast.Subscript)
        return isinstance(node, kept) and not isinstance(parent, ast.Expr)

    def _quantity(self, node: Any) -> Iterator[Edit]:
        """Do one more thing to a value."""
        parent, text = self.parents[node], ast.unparse(node)

        def everywhere(kind: Kind, new: ast.expr, how: Any) -> Edit:
            return replace(self.edit(kind, node, new), key=(text, how))

        for tool, kind in _WRAPS.items():
            yield everywhere(kind, _call(tool, node), tool)
        yield everywhere(kinds.NO_POWER, _with(node, ast.Pow, 2), 2)
        for power in (3, 4):
            yield self.edit(replace(kinds.NO_POWER, rarity=3), node, _with(node, ast.Pow, power))
        yield self.edit(kinds.NEGATED, node, ast.UnaryOp(ast.USub(), node))
        yield everywhere(kinds.COMPLEMENT, _with(1, ast.Sub, node), 0)
        for operator in (ast.Add, ast.Sub):
            new = _with(node, operator, 1)
            if isinstance(parent, ast.Subscript) and node is parent.slice:
                yield self.edit(kinds.INDEX, node, new, parent)
            elif called(parent) in ("range", "arange"):
                yield self.edit(kinds.RANGE, node, new, parent)
            elif called(node) == "len" or isinstance(node, ast.Name):
                yield everywhere(kinds.BY_ONE, new, operator)
        for scaling in (ast.Mult, ast.Div):
            yield self.edit(kinds.FACTOR, node, _with(node, scaling, 2))
        if isinstance(node, ast.Name | ast.Subscript):
            yield everywhere(kinds.NOT_CENTRED, _with(node, ast.Sub, _call("_mean", node)), 0)
        others = [*map(variable, self._known(node)), *map(ast.Constant, {1, *self.stock.constants})]
        for operation in (ast.Add, ast.Sub, ast.Mult, ast.Div):
            if (
                brackets.in_row(node, parent)
                and node is parent.left
                and (brackets.binding(parent.op) == brackets.binding(operation()))
            ):  # the same as doing it to the whole sum or product
                continue
            what = "term" if operation in (ast.Add, ast.Sub) else "factor"
            for other in others:
                yield self.edit(kinds.MISSING, node, _with(node, operation, other), what=what)

    def _known(self, node: Any) -> list[str]:
        """The variables that can have a value where a node stands."""
        later = {n.id for n in self.slots if isinstance(n, ast.Name)} - {
            n.id for n in self.slots if isinstance(n, ast.Name) and n.lineno <= node.end_lineno
        }
        arguments = {argument.arg for argument in self.function.args.args}
        return [name for name in self.variables if name in arguments or name not in later]

    def _name(self, node: ast.Name) -> Iterator[Edit]:
        parent = self.parents[node]
        if isinstance(node.ctx, ast.Store) or node is getattr(parent, "func", None):
            return
        if isinstance(parent, ast.Attribute) and node.id in ("np", "sp", "nt", "math", "special"):
            return
        for other in self._known(node):
            if other != node.id:
                edit = self.edit(kinds.NAME, node, variable(other))
                yield replace(edit, key=(node.id, other))
        if self._is_quantity(node) and not isinstance(parent, ast.Subscript):
            for ends in _SLICES[:2]:
                new = ast.Subscript(node, _slice(*ends), ast.Load())
                yield replace(self.edit(kinds.NO_SLICE, node, new), key=(node.id, ends))

    def _attribute(self, node: ast.Attribute) -> Iterator[Edit]:
        if node is getattr(self.parents[node], "func", None) or isinstance(node.ctx, ast.Store):
            return
        for other in next((group for group in self.stock.fields if node.attr in group), ()):
            if other != node.attr:
                new = ast.Attribute(node.value, other, ast.Load())
                yield replace(self.edit(kinds.NAME, node, new), key=(node.attr, other))

    def _constant(self, node: Any) -> Iterator[Edit]:
        parent = self.parents[node]
        for other in next((group for group in self.stock.fields if node.value in group), ()):
            if other != node.value:  # the key of a dictionary
                yield self.edit(kinds.NAME, node, ast.Constant(other))
        if not _is_number(node) or isinstance(parent, ast.Slice):
            return
        outer = self.parents[parent] if isinstance(parent, ast.UnaryOp) else parent
        near = [node.value + 1, node.value - 1]
        if isinstance(outer, ast.Subscript | ast.Slice) or called(outer) in ("range", "arange"):
            if not isinstance(outer, ast.Slice):
                kind = kinds.INDEX if isinstance(outer, ast.Subscript) else kinds.RANGE
                yield from (self.edit(kind, node, ast.Constant(value), outer) for value in near)
            return
        power = isinstance(getattr(parent, "op", None), ast.Pow) and node is parent.right
        kind, at = (kinds.POWER, parent) if power else (kinds.CONSTANT, node)
        for value in {
            *near,
            node.value * 2,
            node.value / 2,
            0.5,
            1,
            2,
            3,
            4,
            *self.stock.constants,
        }:
            if value != node.value and not (power and abs(value) > 8):
                edit = self.edit(kind, node, ast.Constant(value), at)
                yield replace(edit, key=(node.value, value))
        yield self.edit(kinds.NEGATED, node, ast.Constant(-node.value))
        for name in self._known(node):
            figure = name.startswith("_")  # one that the question gives
            yield self.edit(kinds.CONSTANT if figure else kinds.FIXED, node, variable(name))

    def _unaryop(self, node: ast.UnaryOp) -> Iterator[Edit]:
        yield self.edit(
            kinds.SIGN if isinstance(node.op, ast.USub) else kinds.COMPARISON, node, node.operand
        )

    def _binop(self, node: ast.BinOp) -> Iterator[Edit]:
        left, right, operator = node.left, node.right, type(node.op)

        def changed(kind: Kind, new: type[ast.operator]) -> Edit:
            edit = self.edit(kind, node, _with(left, new, right), what=OPERATIONS.get(operator, ""))
            return replace(edit, key=(ast.unparse(node), new))

        special: dict[type, tuple[Kind, type[ast.operator]]] = {
            ast.Add: (kinds.SIGN, ast.Sub),
            ast.Sub: (kinds.SIGN, ast.Add),
            ast.BitXor: (kinds.CARET, ast.Pow),
            ast.FloorDiv: (kinds.FLOORED, ast.Div),
            ast.BitOr: (kinds.LOGIC, ast.BitAnd),
            ast.BitAnd: (kinds.LOGIC, ast.BitOr),
            ast.Mult: (kinds.ELEMENTWISE, ast.MatMult),
            ast.MatMult: (kinds.ELEMENTWISE, ast.Mult),
        }
        if operator in special:
            yield changed(*special[operator])
        if operator in OPERATIONS:
            for new in OPERATIONS:
                if new is not operator and {new, operator} != {ast.Add, ast.Sub}:
                    yield changed(kinds.OPERATOR, new)
        if operator in (ast.Sub, ast.Div, ast.Pow):
            kind = {ast.Sub: kinds.BACKWARDS, ast.Div: kinds.INVERTED}.get(operator, kinds.ORDER)
            edit = self.edit(kind, node, _with(right, operator, left), what="base and power")
            yield replace(edit, key=ast.unparse(node))
        if operator is ast.Pow:
            yield replace(self.edit(kinds.POWER, node, left), key=ast.unparse(node))
        elif operator in OPERATIONS:
            what = "term" if operator in (ast.Add, ast.Sub) else "factor"
            yield replace(
                self.edit(kinds.EXTRA, node, left, right, what=what), key=ast.unparse(node)
            )
            complement = operator is ast.Sub and getattr(left, "value", None) == 1
            kind = kinds.COMPLEMENT if complement else kinds.EXTRA
            if operator is ast.Div and _is_number(left):
                kind = kinds.INVERTED
            yield self.edit(kind, node, right, left if kind is kinds.EXTRA else node, what=what)
        yield from self._moved(node)
        inner = _operand(left), _operand(right)
        if all(inner) and ast.dump(_applied(left, inner[1])) == ast.dump(right):
            yield self.edit(
                kinds.TERM_BY_TERM, node, _applied(left, _with(inner[0], operator, inner[1]))
            )
        if not brackets.in_row(node, self.parents[node]):
            yield from self._regrouped(node)

    def _regrouped(self, node: ast.BinOp) -> Iterator[Edit]:
        def around(operator: ast.AST, new: ast.expr, kind: Kind = kinds.BRACKETS) -> Edit:
            edit = self.edit(kind, node, new, what=OPERATIONS.get(type(operator), "operation"))
            return replace(edit, whole=node, at=vars(operator).get("owner", node))

        items = brackets.row(node)
        for new, operator in brackets.bracketed(items):
            yield replace(around(operator, new), at=node)
        for opened, held in brackets.unbracketed(items):
            yield self.edit(kinds.OPENED, node, brackets.joined(opened), held)
            for new, _ in brackets.bracketed(opened):
                yield self.edit(replace(kinds.OPENED, rarity=2.2), node, new, held)
        for i in range(1, len(items) if len(items) > 3 else 0, 2):
            for other in OPERATIONS:  # typed in the same place, it binds differently
                if brackets.binding(other()) != brackets.binding(items[i]):
                    new = brackets.joined([*items[:i], other(), *items[i + 1 :]])
                    yield around(items[i], new, kinds.OPERATOR)
        for i, item in enumerate(items):
            for j in range(i + 3, len(items) + 1, 2) if isinstance(item, ast.Call) else ():
                if inner := _operand(item):
                    longer = _applied(item, brackets.joined([inner, *items[i + 1 : j]]))
                    new = brackets.joined([*items[:i], longer, *items[j:]])
                    yield self.edit(kinds.REACH, node, new, what=f"`{called(item)}`")

    def _call(self, node: ast.Call) -> Iterator[Edit]:
        what, inner = called(node), _operand(node)
        if what == "print":
            return
        tried = {what}
        for kind, family in _FAMILIES:
            for other in family.split() if what in family.split() else ():
                if other not in tried:
                    tried.add(other)
                    function: ast.expr = variable(f"_{other}" if f"_{other}" in TOOLS else other)
                    if isinstance(node.func, ast.Attribute):
                        function = ast.Attribute(node.func.value, other, ast.Load())
                    edit = self.edit(kind, node.func, function, node, what=what, new=other)
                    yield replace(edit, key=(what, other))
        if inner:
            yield replace(self.edit(kinds.EXTRA_CALL, node, inner, what=what), key=what)
            yield from self._moved(node)
        elif what in ("round", "around", "clip", "max", "min", "maximum", "minimum", "roll"):
            yield from (self.edit(kinds.EXTRA_CALL, node, kept, what=what) for kept in node.args)
        if what in ("full", "array", "arange", "repeat") or what.endswith("_like"):
            yield self.edit(kinds.TRUNCATED, node, _with(node, ast.Mult, 1.0))
        if what == "len":
            yield self.edit(kinds.COUNT, node.func, variable("_sum"), node, what=what)
        if what == "range" and len(node.args) == 1:
            yield self.edit(kinds.RANGE, node, _call(what, ast.Constant(1), *node.args))
        for keyword in node.keywords:
            kind = kinds.DIVISOR if keyword.arg == "ddof" else kinds.OPTION
            new = ast.Call(node.func, node.args, [k for k in node.keywords if k is not keyword])
            yield replace(self.edit(kind, node, new, what=str(keyword.arg)), key=keyword.arg)
        for ddof in (0, 1) if what in ("std", "var", "cov") else ():
            new = ast.Call(node.func, node.args, [ast.keyword("ddof", ast.Constant(ddof))])
            yield replace(self.edit(kinds.DIVISOR, node, new), key=ddof)
        yield from self._reordered(node, node.args, "arguments")

    def _moved(self, node: ast.Call | ast.BinOp) -> Iterator[Edit]:
        """Apply a function, power or division to less than it does, to more, or to each part."""
        if (inner := _operand(node)) is None:
            return
        what = f"`{called(node)}`" if called(node) else f"the {OPERATIONS[type(node.op)]}"  # type: ignore[union-attr]
        if isinstance(inner, ast.BinOp):
            left, right = _applied(node, inner.left), _applied(node, inner.right)
            yield self.edit(kinds.TERM_BY_TERM, node, _with(left, type(inner.op), right))
        if isinstance(getattr(node, "op", None), ast.Div) and not _is_number(node.left):  # type: ignore[union-attr]
            return
        inward, outward = (kinds.REACH,) * 2 if called(node) else (kinds.INWARD, kinds.OUTWARD)
        for part in ast.walk(inner):
            within = part is not inner and part in self.slots
            if within and isinstance(part, ast.expr) and self._is_quantity(part):
                edit = self.edit(inward, node, inner, what=what)
                moved = (self.slots[part], _applied(node, part))
                yield replace(edit, changes=[*edit.changes, moved])
        outer = self.parents[node]
        while isinstance(outer, ast.BinOp | ast.UnaryOp | ast.Call | ast.Attribute):
            if not isinstance(outer, ast.Attribute):  # that is the `.sum` of a call around it
                edit = self.edit(outward, outer, _applied(node, outer), what=what)
                changes = [*edit.changes, (self.slots[node], inner)]
                yield replace(edit, changes=changes, key=ast.unparse(outer))
            outer = self.parents[outer]

    def _reordered(self, node: ast.expr, items: list[Any], what: str) -> Iterator[Edit]:
        for i, j in combinations(range(len(items) if len(items) < 7 else 0), 2):
            changes = [((items, i), items[j]), ((items, j), items[i])]
            yield Edit(kinds.ORDER, node, changes, node, {"what": what}, (called(node), i, j))

    def _tuple(self, node: ast.Tuple | ast.List) -> Iterator[Edit]:
        what = "names" if isinstance(node.ctx, ast.Store) else "values"
        for edit in self._reordered(node, node.elts, what):
            yield replace(edit, key=None)

    _list = _tuple

    def _subscript(self, node: ast.Subscript) -> Iterator[Edit]:
        text = ast.unparse(node)
        if isinstance(node.ctx, ast.Load):
            yield replace(self.edit(kinds.SLICE, node, node.value), key=text)
        for ends in _SLICES:
            yield replace(self.edit(kinds.SLICE, node.slice, _slice(*ends), node), key=(text, ends))
        if ast.unparse(node.slice) in ("0", "-1") and isinstance(node.ctx, ast.Load):
            for tool in ("_max", "_min"):
                yield self.edit(kinds.POSITION, node, _call(tool, node.value))
        for end in (0, -1):
            yield self.edit(kinds.SLICE, node.slice, ast.Constant(end), node)

    def _compare(self, node: ast.Compare) -> Iterator[Edit]:
        for i, old in enumerate(node.ops):
            for new in (ast.Lt, ast.LtE, ast.Gt, ast.GtE):
                if not isinstance(old, new):
                    yield Edit(
                        kinds.COMPARISON, node, [((node.ops, i), new())], node, key=(type(old), new)
                    )

    def _boolop(self, node: ast.BoolOp) -> Iterator[Edit]:
        new = ast.And() if isinstance(node.op, ast.Or) else ast.Or()
        yield self.edit(kinds.LOGIC, node, ast.BoolOp(new, node.values))
