"""A code cell as its top-level statements, with the names that each defines and reads."""

import ast
import re
import threading
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from IPython.core.inputtransformer2 import TransformerManager

from nigar_teach.common.wording import listing

_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
_DEFINITIONS = (*_FUNCTIONS, ast.ClassDef)
_SCOPES = (*_DEFINITIONS, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_CONTINUES = re.compile(r"$|[\s#)\]}]|(else|elif|except|finally)\b")
_LONGEST = 60  # unindented lines in one statement of a cell that does not parse
_parsing = threading.Lock()  # neither the parser nor the warning filters may be shared by threads


@dataclass(frozen=True)
class Statement:
    text: str  # as Python, with magics translated
    key: str = ""  # the same however it is laid out; empty if it does not parse
    binds: frozenset[str] = frozenset()
    changes: frozenset[str] = frozenset()  # as `x[0] = 1` and `x.append(1)` change x
    reads: frozenset[str] = frozenset()
    kind: type = ast.stmt
    empty: bool = False  # `x = ...`, or a function that does nothing

    @property
    def defines(self) -> bool:
        return issubclass(self.kind, _DEFINITIONS)

    @property
    def imports(self) -> bool:
        return self.kind in (ast.Import, ast.ImportFrom)


@lru_cache(maxsize=2048)
def split(source: str) -> tuple[Statement, ...]:
    """A line that does not parse spoils only its own statement. A cell magic is left out."""
    source = re.sub(r"(?m)^%%\w.*", "", source)
    if (whole := _parsed(source)) is not None:
        return whole
    lines = source.split("\n")
    starts = [0, *(n for n, line in enumerate(lines) if n and not _CONTINUES.match(line))]
    pieces = ["\n".join(lines[i:j]) for i, j in zip(starts, [*starts[1:], None], strict=True)]
    found: list[Statement] = []
    while pieces:
        most = min(len(pieces), _LONGEST) if _is_unfinished(pieces[0]) else 1
        tries = (_parsed("\n".join(pieces[:n])) for n in range(1, most + 1))
        fits = ((n, parsed) for n, parsed in enumerate(tries, 1) if parsed is not None)
        name = re.match(r"def +(\w+)|(\w+) *=", pieces[0])
        broken = Statement(pieces[0], binds=frozenset(filter(None, name.groups() if name else ())))
        used, statements = next(fits, (1, (broken,)))
        found += statements
        del pieces[:used]
    return tuple(found)


def joined(statements: Iterable[Statement]) -> str:
    return "\n".join(statement.text for statement in statements)


def listed(names: set[str]) -> str:
    """The names as a message gives them."""
    return listing([f"`{name}`" for name in sorted(names)])


def bound(statements: Iterable[Statement]) -> set[str]:
    return {name for statement in statements for name in statement.binds}


def free(statements: Iterable[Statement]) -> set[str]:
    """The names that are read before they are defined."""
    wanted, defined = set[str](), set[str]()
    for statement in statements:
        wanted |= statement.reads - defined
        defined |= statement.binds
    return wanted


def behind(names: Iterable[str], statements: list[Statement], stop: Iterable[str] = ()) -> set[str]:
    """The names, and all that they are computed from, without looking behind those in `stop`."""
    found, size, stop = set(names), -1, set(stop)
    while len(found) > size:
        size = len(found)
        for statement in statements:
            if (statement.binds | statement.changes) & (found - stop):
                found |= statement.reads
    return found


def defining(names: set[str], statements: Iterable[Statement]) -> list[Statement]:
    """Those of the statements that it takes to define the names."""
    statements = list(statements)
    needed = behind(names, statements) & bound(statements)
    return [s for s in statements if (s.binds | s.changes) & needed]


def _is_unfinished(piece: str) -> bool:
    open_brackets = sum(map(piece.count, "([{")) > sum(map(piece.count, ")]}"))
    open_string = any(piece.count(quotes * 3) % 2 for quotes in "'\"")
    return open_brackets or open_string or piece.startswith("@") or piece.endswith("\\")


def _parsed(source: str) -> tuple[Statement, ...] | None:
    with _parsing, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for translate in (str, TransformerManager().transform_cell):
            try:
                text = translate(source)
                lines = text.encode().splitlines(keepends=True)
                return tuple(_statement(node, lines) for node in ast.parse(text).body)
            except Exception:  # IPython has no common class for its errors
                continue
    return None


def _statement(node: ast.stmt, lines: list[bytes]) -> Statement:
    first = min(part.lineno for part in [node, *getattr(node, "decorator_list", ())])
    own = lines[first - 1 : node.end_lineno]
    own[-1] = own[-1][: node.end_col_offset]
    text = b"".join(own)[node.col_offset :].decode()
    binds, reads = _names([node])
    changes = {name for part in _in_scope([node]) if (name := _changed(part))}
    names = frozenset(binds), frozenset(changes), frozenset(reads)
    return Statement(text, ast.dump(node), *names, type(node), _is_empty(node))


def _in_scope(nodes: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """These nodes and their descendants, without the insides of functions and comprehensions."""
    waiting = list(nodes)
    while waiting:
        yield (node := waiting.pop())
        if not isinstance(node, _SCOPES):
            waiting += ast.iter_child_nodes(node)


def _names(nodes: Iterable[ast.AST]) -> tuple[set[str], set[str]]:
    """What the code binds in its own scope, and what it reads there or from within."""
    binds, reads = set[str](), set[str]()
    for node in _in_scope(nodes):
        if isinstance(node, ast.Name):
            (binds if isinstance(node.ctx, ast.Store) else reads).add(node.id)
        elif isinstance(node, ast.AugAssign) and isinstance(node.target, ast.Name):
            reads.add(node.target.id)
        elif isinstance(node, ast.arg):
            binds.add(node.arg)
        elif isinstance(node, ast.alias):
            binds.add((node.asname or node.name).partition(".")[0])
        elif isinstance(node, _SCOPES):
            local, used = _names(ast.iter_child_nodes(node))
            reads |= used - local
            if isinstance(node, _DEFINITIONS):
                binds.add(node.name)
    return binds - {"_"}, reads


def _changed(node: ast.AST) -> str:
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        node = node.value.func
    elif not isinstance(getattr(node, "ctx", None), ast.Store):
        return ""
    inner = getattr(node, "value", None)
    return inner.id if isinstance(inner, ast.Name) else ""


def _is_empty(node: ast.stmt) -> bool:
    if isinstance(node, _FUNCTIONS):
        docstring = ast.get_docstring(node) is not None
        return all(isinstance(part, ast.Pass) or _is_empty(part) for part in node.body[docstring:])
    if isinstance(node, ast.Raise):
        return "NotImplementedError" in ast.dump(node)
    value = node.value if isinstance(node, ast.Assign | ast.Expr | ast.Return) else None
    return isinstance(value, ast.Constant) and value.value is ...
