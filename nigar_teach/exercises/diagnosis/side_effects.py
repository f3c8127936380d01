"""Whether code is known to do nothing but compute, so that it may be run again and again.

Every value that the code reaches must be plain data or come from a listed library, and every
built-in function that it calls must be listed. Anything else, such as a `Path`, an open file or an
unknown library, means no. The few parts of the listed libraries that write or draw are named here.
"""

import builtins
import inspect
import re
import sys
from collections import deque
from collections.abc import Collection, Iterator
from dataclasses import is_dataclass
from enum import Enum
from functools import partial
from types import BuiltinFunctionType, CodeType, FunctionType, MethodType, ModuleType
from types import SimpleNamespace as Namespace
from typing import Any

import numpy as np

from nigar_teach.exercises.source_code import instructions, is_a_check, is_own, outside_names

_LIBRARIES = re.compile(
    r"numpy|scipy|sympy|pandas|mpmath|statsmodels|nigar_teach|c?math|statistics|_?random|time"
    r"|itertools|_?functools|_?operator|fractions|decimal|_?collections|copy|dataclasses|typing"
    r"|_?warnings|abc|numbers|enum|_?bisect|_?heapq"
)
# Modules, functions, methods and classes of those libraries that do more than compute.
_REACHING = re.compile(
    r"(?i).*(plot|save|write|dump|memmap|printing|printopt|_option|file|store$|ctypes|npyio).*"
    r"|to_(?!numpy|list|frame|dict|series|numeric|datetime|period|timestamp).*|read_.*|(reset|open).*"
    r"|set(err.*|bufsize|context)|hist|show|preview|graphics|dendrogram|options|style|eval|sleep"
    r"|io|os|sys|builtins|f2py|test|testing|utilities|attrgetter|methodcaller|__(?!name|init).*__"
    r"|datasets|widgets|teaching|student|common|cli|check|hint|solution|recall|monte_carlo"
)
_BUILT_IN = re.compile(
    r"abs|all|any|bool|callable|complex|dict|divmod|enumerate|filter|float|format|frozenset|hasattr"
    r"|int|isinstance|iter|len|list|map|max|min|next|object|pow|print|range|repr|reversed|round|set"
    r"|slice|sorted|str|sum|super|tuple|type|zip|__name__|\w*(Error|Warning|Exception)"
)
_UNCHANGING = int | float | complex | str | bytes | range | slice | Enum | np.generic | None
_MOST_ITEMS = 100_000  # more would be slow to look through, and to copy for each run


def package(value: Any) -> str:
    return _home(value).partition(".")[0]


def _home(value: Any) -> str:
    if isinstance(value, np.ufunc):
        return "numpy"
    module = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", None)
    return module if isinstance(module, str) else type(value).__module__


def _is_listed(path: str) -> bool:
    first, *rest = path.split(".")
    if first == "builtins":
        return bool(_BUILT_IN.fullmatch("".join(rest)))
    return bool(_LIBRARIES.fullmatch(first)) and not any(map(_REACHING.fullmatch, rest))


def only_computes(
    code: CodeType, names: Collection[str], stand_ins: Collection[str] = (), copied: bool = True
) -> bool:
    """`names` hide built-in ones. `copied` code runs among copies of the notebook's variables."""
    root = None  # the instruction that began the present chain of attributes
    for step in instructions(code):
        action, name = step.opname, str(step.argval)
        if action in ("LOAD_ATTR", "LOAD_METHOD", "IMPORT_FROM"):
            harmless = root and root.opname == "LOAD_GLOBAL" and root.argval in stand_ins
            if _REACHING.fullmatch(name) and not harmless:
                return False
            continue
        if action in ("LOAD_GLOBAL", "LOAD_NAME"):
            allowed = name in names or _is_listed(f"builtins.{name}") or not hasattr(builtins, name)
        elif action in ("STORE_ATTR", "DELETE_ATTR"):  # of a local variable, not a module or class
            allowed = bool(root and "LOAD_FAST" in root.opname and "cls" not in str(root.argval))
        elif action == "IMPORT_NAME":
            allowed = _is_listed(name)
        else:
            outside = action == "STORE_DEREF" and name in code.co_freevars
            allowed = copied or not (outside or action in ("STORE_GLOBAL", "DELETE_GLOBAL"))
        if not allowed:
            return False
        root = root if action == "EXTENDED_ARG" else step
    return True


def is_harmless(value: Any, copied: bool = True, seen: set[Any] | None = None) -> bool:
    """Whether using a value can leave no trace. One that is not `copied` must be unchangeable."""
    seen = set() if seen is None else seen
    if isinstance(value, _UNCHANGING):
        return True
    if isinstance(value, type | FunctionType):  # these may refer to themselves
        if value in seen:
            return True
        seen.add(value)

    def each(items: Any, copied: bool = copied) -> bool:
        items = list(items)
        return len(items) <= _MOST_ITEMS and all(is_harmless(v, copied, seen) for v in items)

    if isinstance(value, tuple | frozenset | list | set | deque | dict):
        items = [*value, *value.values()] if isinstance(value, dict) else value
        hidden = [getattr(value, "default_factory", None)]
        hidden += [type(value)] if _is_own_class(type(value)) else []
        return (copied or isinstance(value, tuple | frozenset)) and each(items) and each(hidden)
    if isinstance(value, partial):
        return each([value.func, *value.args, *value.keywords.values()])
    if isinstance(value, MethodType):
        return each([value.__self__, value.__func__])
    if isinstance(value, BuiltinFunctionType) and not isinstance(value.__self__, ModuleType | None):
        return isinstance(value.__self__, np.ufunc)  # a method, which copying leaves bound
    if isinstance(value, property | staticmethod | classmethod):
        return each([getattr(value, "fget", None) or value.__func__])  # type: ignore[union-attr]
    if _is_readable(value):
        names = outside_names(value, None)
        defaults = [*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values()]
        pure = only_computes(value.__code__, names, copied=False)
        return pure and each([*names.values(), *defaults], copied=False)
    named = isinstance(value, ModuleType) or (callable(value) and hasattr(value, "__name__"))
    name = "" if isinstance(value, ModuleType) else (value if named else type(value)).__name__
    if _is_listed(f"{_home(value)}.{name}"):
        held = {} if isinstance(value, ModuleType | type) else getattr(value, "__dict__", {})
        inner = filter(_is_readable, held.values())  # as np.vectorize and functools.cache hold one
        plain = not isinstance(value, np.ndarray) or value.dtype != object
        return (copied or named) and plain and each(inner)
    if isinstance(value, type):
        return _is_own_class(value) and each([*value.__bases__, *_members(value)], copied=False)
    if isinstance(value, Namespace) or _is_own_class(type(value)):
        kind = [] if isinstance(value, Namespace) else [type(value)]
        slots = (getattr(value, slot, None) for slot in getattr(value, "__slots__", ()))
        return copied and each([*kind, *getattr(value, "__dict__", {}).values(), *slots])
    return False


def _is_readable(value: Any) -> bool:
    """A function of the student's or the course's, which is judged by its code."""
    file = value.__code__.co_filename if isinstance(value, FunctionType) else "<frozen>"
    return is_own(file) or is_a_check(file)


def _is_own_class(kind: type) -> bool:
    """One from a cell, or from a file that was run as a cell is."""
    module = sys.modules.get(kind.__module__)
    notebook = kind.__module__ == "__main__" or (module is None and kind.__module__ != "builtins")
    return notebook or is_own(getattr(module, "__file__", None) or "<frozen>")


def _members(kind: type) -> Iterator[Any]:
    """What the author wrote in a class, without what Python and `dataclass` add."""
    for name, member in vars(kind).items():
        if isinstance(member, FunctionType):
            file = member.__code__.co_filename
            added = "annotate" in name or (name[:2] == "__" and not is_own(file))
            added = added or (file == "<string>" and name[:2] == "__" and is_dataclass(kind))
        else:
            added = name.startswith(("__", "_abc", "_field", "_make"))
        if not (added or inspect.isdatadescriptor(member)) or isinstance(member, property):
            yield member
