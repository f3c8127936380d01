"""Write a function as the text of a module, with everything that it takes from the notebook."""

import ast
import dataclasses
import linecache
import re
import sys
import textwrap
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from nigar_teach.exercises.source_code import (
    bound_by,
    cells,
    definition,
    instructions,
    is_own,
    labelled,
    names_in,
    outside_names,
    own_function,
    parsed,
)
from nigar_teach.exercises.values import fields_of
from nigar_teach.locations import notebook_folder

_MOST_VALUES = 100_000


class Unwritable(Exception):
    """Holds the name of a variable whose value cannot be written as code."""


class Writer:
    """`recalled` gives the exercise from which a function was recalled, or None."""

    def __init__(self, recalled: Callable[[Any], str | None]) -> None:
        self.recalled = recalled
        self.imports: set[str] = set()
        self.blocks: list[str] = []
        self.values: dict[str, Any] = {}

    def text(self) -> str:
        return "\n\n\n".join(filter(None, ["\n".join(sorted(self.imports)), *self.blocks]))

    def bind(self, wish: str, value: Any, scope: dict[str, Any] | None = None) -> str:
        """Write the code that gives a name this value. It is `wish`, unless that is taken."""
        name = wish = wish if wish.isidentifier() else "answer"
        while name in self.values and self.values[name] is not value:
            name += "_"
        if name not in self.values:
            self.values[name] = value
            try:
                self._define(name, value, scope or {})
            except (ValueError, RecursionError):
                raise Unwritable(wish) from None
        return name

    def _define(self, name: str, value: Any, scope: dict[str, Any]) -> None:
        function = own_function(value)
        node = function and definition(function)
        decorated = getattr(node, "decorator_list", None)
        if function and not decorated and isinstance(value, FunctionType):
            own = is_own(value.__code__.co_filename)  # a wrapper that was put on by hand
            function, node = (value, definition(value)) if own else (function, node)
        if key := self.recalled(value):
            self.imports.add("from nigar_teach.exercises import recall")
            self.blocks.append(f'{name} = recall("{key}")')
        elif function and node and (decorated or not isinstance(value, np.vectorize)):
            self._function(name, function, node)
        elif line := _import(value):
            self.imports.add(line + f" as {name}" * (not line.endswith(f" {name}")))
        elif isinstance(value, type):
            self._class(name, value, scope)
        elif isinstance(value, FunctionType | ModuleType):
            raise ValueError("it has no source, or no new kernel would find it")
        else:
            self.blocks.append(f"{name} = {self._expression(value, scope)}")

    def _function(self, name: str, function: FunctionType, node: Any) -> None:
        """Its defaults were worked out when it was defined, so their values are written."""
        scope, changes = function.__globals__, {}
        defaults = list(zip(node.args.defaults, function.__defaults__ or (), strict=False))
        for argument, default in zip(node.args.kwonlyargs, node.args.kw_defaults, strict=True):
            defaults += [(default, function.__kwdefaults__[argument.arg])] if default else []  # type: ignore[index]
        for default, value in defaults:
            if isinstance(default, ast.Name) and callable(value):
                changes[default] = self.bind(default.id, value, scope)
            elif names_in(default):
                with suppress(ValueError):  # for a generator, say, the expression will have to do
                    changes[default] = self._expression(value, scope)
        self._source(name, node, outside_names(function, node), scope, changes)

    def _class(self, name: str, kind: type, scope: dict[str, Any]) -> None:
        """Its cell is that of its methods. With none, it is the newest that defines the name."""
        members = (
            getattr(m, "fget", None) or getattr(m, "__func__", m) for m in vars(kind).values()
        )
        methods = [f for m in members if (f := own_function(m)) and definition(f)]
        for file in [method.__code__.co_filename for method in methods[:1]] or cells():
            lines = linecache.getlines(file)
            for node in reversed(list(ast.walk(parsed(lines)))):
                if isinstance(node, ast.ClassDef) and node.name == kind.__name__:
                    scope = methods[0].__globals__ if methods else scope
                    code = compile(ast.Module([node], []), file, "exec", dont_inherit=True)
                    steps = instructions(code)
                    read = [s.argval for s in steps if s.opname in ("LOAD_GLOBAL", "LOAD_NAME")]
                    own = {"__name__", *(n for s in node.body for n in bound_by(s))}
                    inside = {n for method in methods for n in outside_names(method, None)}
                    used = {n: scope[n] for n in read if n in scope and n not in own - inside}
                    return self._source(name, labelled(node, lines), used, scope, {})
        raise ValueError("its cell cannot be found")

    def _source(
        self,
        name: str,
        node: Any,
        used: dict[str, Any],
        scope: dict[str, Any],
        changes: dict[Any, str],
    ) -> None:
        """The student's own text, but for `changes` and for names that had to be altered."""
        gone = {inner for changed in changes for inner in ast.walk(changed)}
        uses = [n for n in ast.walk(node) if isinstance(n, ast.Name) and n not in gone]
        for wish, value in used.items():
            if mentions := [use for use in uses if use.id == wish]:
                changes |= dict.fromkeys(mentions, self.bind(wish, value, scope))
        for part in ast.walk(node):  # `import xml` alone would not bring in `xml.dom`
            if isinstance(part, ast.Attribute) and isinstance(part.value, ast.Name):
                module, inner = used.get(part.value.id), part.attr
                whole = f"{part.value.id}.{inner}"
                if module is sys.modules.get(part.value.id, ...) and whole in sys.modules:
                    self.imports.add(f"import {whole}")
        text = _replaced(node, changes)
        if isinstance(node, ast.Lambda):
            self.blocks.append(f"{name} = ({text})" if "\n" in text else f"{name} = {text}")
        else:
            self.blocks.append(
                re.sub(rf"\b(def|class)\s+{node.name}\b", rf"\1 {name}", text, count=1)
            )

    def _expression(self, value: Any, scope: dict[str, Any]) -> str:
        """Code that makes the value. Raises `ValueError` if there is none."""

        def call(maker: Any, arguments: Iterable[Any] = (), **keywords: Any) -> str:
            pieces = [*map(made, arguments), *(f"{k}={made(v)}" for k, v in keywords.items())]
            return f"{made(maker)}({', '.join(pieces)})"

        def made(item: Any) -> str:
            return self._expression(item, scope)

        kind: Any = type(value)
        if isinstance(value, np.generic):
            return made(value.item())
        if kind in (int, str, bytes, bool, complex, range, slice, type(None)):
            return repr(value)
        if kind is float:
            return repr(value) if np.isfinite(value) else f'float("{value}")'
        size = len(value) if kind in (list, tuple, set, dict) else 0
        if (value.size if kind is np.ndarray else size) > _MOST_VALUES:
            raise ValueError("it is too large")
        if kind is dict:
            return "{" + ", ".join(f"{made(k)}: {made(v)}" for k, v in value.items()) + "}"
        if kind in (list, tuple, set):
            inside = ", ".join(map(made, value))
            return {list: f"[{inside}]", tuple: f"({inside},)" if value else "()"}.get(
                kind, f"set([{inside}])"
            )
        if kind is np.ndarray:
            return f"{self.bind('numpy', np)}.array({made(value.tolist())})"
        if kind is partial:
            return call(partial, [value.func, *value.args], **value.keywords)
        if kind is np.vectorize:
            return call(np.vectorize, [value.pyfunc])
        if kind is MethodType and not _import(value):
            return f"{made(value.__self__)}.{value.__name__}"
        if isinstance(value, type | FunctionType | ModuleType) or _import(value):
            return self.bind(getattr(value, "__name__", "").rpartition(".")[2], value, scope)
        if dataclasses.is_dataclass(value) or (isinstance(value, tuple) and fields_of(value)):
            return call(kind, **fields_of(value))
        if _import(kind) or not hasattr(value, "__dict__"):
            raise ValueError("it is a library's object")
        if _INSTANCE not in self.blocks:
            self.blocks.append(_INSTANCE)
        return f"_instance({made(kind)}, {made(vars(value))})"


_INSTANCE = """\
def _instance(kind, attributes):
    made = object.__new__(kind)
    vars(made).update(attributes)
    return made"""


def _import(value: Any) -> str | None:
    """The statement that gives a new kernel this module, or this member of a library."""
    if isinstance(value, ModuleType):
        file = getattr(value, "__file__", None) or "<frozen>"
        beside = Path(file).resolve().is_relative_to(notebook_folder().resolve())
        top = notebook_folder() / value.__name__.partition(".")[0]
        found = not is_own(file) or value.__name__.startswith("nigar_teach")
        found = found or (beside and (top.is_dir() or top.with_suffix(".py").is_file()))
        return f"import {value.__name__}" if found and value.__name__ != "__main__" else None
    name = getattr(value, "__name__", None) or getattr(value, "name", None)
    homes = ["nigar_teach", "numpy", "scipy.special", "scipy.stats", "numpy.random"]
    for home in [*homes, getattr(value, "__module__", None)] if isinstance(name, str) else ():
        module = sys.modules.get(home or "")
        if callable(value) and module and vars(module).get(name) is value and _import(module):  # type: ignore[arg-type]
            return f"from {home} import {name}"
    return None


def _replaced(node: Any, changes: dict[Any, str]) -> str:
    """The text of a definition, with that of some nodes in it replaced."""
    lines = [line.encode() for line in node.lines]  # Python counts columns in bytes

    def offset(row: Any, column: Any) -> int:
        return sum(map(len, lines[: row - 1])) + column

    first = min(part.lineno for part in (node, *getattr(node, "decorator_list", ())))
    at = offset(first, node.col_offset if isinstance(node, ast.Lambda) else 0)
    text, pieces = b"".join(lines), []
    for part in sorted(changes, key=lambda part: (part.lineno, part.col_offset)):
        if changes[part] != getattr(part, "id", None):
            pieces += [text[at : offset(part.lineno, part.col_offset)], changes[part].encode()]
            at = offset(part.end_lineno, part.end_col_offset)
    end = node.end_col_offset if isinstance(node, ast.Lambda) else len(lines[node.end_lineno - 1])
    pieces.append(text[at : offset(node.end_lineno, end)])
    return textwrap.dedent(b"".join(pieces).decode()).rstrip()
