"""Compare what a function returns with what it should, and put values into words."""

import copy
from dataclasses import fields, is_dataclass
from itertools import chain, islice, repeat
from typing import Any

import numpy as np

from nigar_teach.common.wording import listing
from nigar_teach.core.arguments import Array
from nigar_teach.core.model import NIGAR, PARAMETERS, parameter_values
from nigar_teach.exercises.verdicts import Verdict, wrong

Case = dict[str, Any]


def copies(case: Case) -> list[Any]:
    """A case's arguments, safe to hand to code that may change them."""
    return [
        value if isinstance(value, int | float | NIGAR) else copy.deepcopy(value)
        for value in case.values()
    ]


def changed(case: Case, arguments: list[Any]) -> list[str]:
    """The names of the arguments that are no longer as the case has them."""
    pairs = zip(case.items(), arguments, strict=True)
    return [
        name
        for (name, old), new in pairs
        if isinstance(old, np.ndarray | list) and not _equal(old, new)
    ]


def _equal(old: Any, new: Any) -> bool:
    if isinstance(old, list):
        return len(old) == len(new) and all(map(_equal, old, new))
    return not isinstance(old, np.ndarray | int | float) or (
        np.asarray(old).tobytes() == np.asarray(new).tobytes()
    )


def numbers(value: Any) -> Array | None:
    """The value as an array of real numbers; None if it is something else."""
    if value is None:
        return None
    try:
        array = np.asarray(value)
        if array.dtype.kind == "c":
            return None if array.imag.any() else np.atleast_1d(array.real)
        return np.atleast_1d(array.astype(float, copy=False))
    except (TypeError, ValueError, OverflowError):
        return None


def fields_of(value: Any) -> dict[Any, Any]:
    """What a record holds, by name: a dictionary, a named tuple or a dataclass."""
    if is_dataclass(value) and not isinstance(value, type):
        return {f.name: getattr(value, f.name) for f in fields(value) if f.init}
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        return value._asdict()
    return value if isinstance(value, dict) else {}


def _is_group(form: Any) -> bool:
    """A tuple, or a list of things that do not make one array."""
    return isinstance(form, tuple) or (isinstance(form, list) and numbers(form) is None)


def parts(value: Any, form: Any) -> list[Array] | None:
    """The value as arrays, split as `form` is; None if it is another kind of thing."""
    if isinstance(form, NIGAR):
        return (
            [np.array([p]) for p in parameter_values(value)] if isinstance(value, NIGAR) else None
        )
    if _is_group(form):
        try:
            pairs = list(zip(islice(value, 1000), chain(form, repeat(0.0)), strict=False))
        except TypeError:
            return None
    elif wanted := fields_of(form):
        if set(given := fields_of(value)) != set(wanted):
            return None
        pairs = [(given[name], wanted[name]) for name in wanted]
    else:
        return None if (array := numbers(value)) is None else [array]
    found = [parts(*pair) for pair in pairs]
    return None if None in found else [array for arrays in found for array in arrays or ()]


def part_names(form: Any) -> list[str]:
    """What to call each of the parts of a result."""
    if isinstance(form, NIGAR):
        return list(PARAMETERS)
    named = {f"`{name}`": item for name, item in fields_of(form).items()}
    if not named and _is_group(form):
        ordinals = ["first", "second", "third", "fourth", "fifth", "sixth"]
        named = {
            f"{ordinals[i]} result" if i < 6 else f"result {i + 1}": item
            for i, item in enumerate(form)
        }
    return [
        name if inner == "result" else f"{name}'s {inner}"
        for name, item in named.items()
        for inner in part_names(item)
    ] or ["result"]


def close(got: Array, wanted: Array, rtol: float) -> bool:
    if got.shape != wanted.shape:
        return False
    size = np.abs(wanted)
    if not np.isfinite(size).all():
        floor = rtol * 1e-6 * size[np.isfinite(size)].max(initial=0)
        return np.allclose(got, wanted, rtol, floor, equal_nan=True)
    return bool((np.abs(got - wanted) <= rtol * (size + 1e-6 * size.max(initial=0))).all())


def agree(value: Any, expected: Any, rtol: float) -> bool:
    ours, theirs = parts(expected, expected), parts(value, expected)
    if ours is None or theirs is None or len(ours) != len(theirs):
        return False
    if isinstance(expected, NIGAR):  # one scale for all, since a parameter may be zero
        return close(np.concatenate(theirs), np.concatenate(ours), rtol)
    # A part that is zero in theory holds only the rounding error of the others.
    largest = max(np.abs(b[np.isfinite(b)]).max(initial=0) for b in ours) if ours[1:] else 0
    return all(
        close(a, b, rtol) or (a.shape == b.shape and np.abs([a, b]).max() < 1e-14 * largest)
        for a, b in zip(theirs, ours, strict=True)
    )


def only_item(answer: Any) -> Any:
    """What a container of one item holds, as `sp.solve` returns; anything else as it is."""
    while True:
        if isinstance(answer, dict):
            items = list(answer.values())
        elif isinstance(answer, np.ndarray) or getattr(answer, "is_Matrix", False):
            items = list(np.asarray(answer).flat)
        elif isinstance(answer, list | tuple | set) or getattr(answer, "is_FiniteSet", False):
            items = list(answer)
        else:
            return answer
        if len(items) != 1:
            return answer
        answer = items[0]


def size_in_words(shape: tuple[int, ...]) -> str:
    if len(shape) > 1:
        return f"a table of {' by '.join(map(str, shape))}"
    return "one number" if shape in ((), (1,)) else f"{shape[0]} values"


def describe(value: Any) -> str:
    """A value on one short line."""
    if (named := fields_of(value)) and not isinstance(value, NIGAR):
        inside = ", ".join(f"{name}={describe(item)}" for name, item in named.items())
        return f"{type(value).__name__}({inside})"
    if isinstance(value, tuple):
        return "(" + ", ".join(map(describe, value)) + ")"
    if isinstance(value, list) and all(isinstance(item, float) for item in value):
        value = np.array(value)
    if isinstance(value, np.ndarray) and value.ndim:
        options: dict[str, Any] = {"threshold": 9, "edgeitems": 2, "separator": ", "}
        text = np.array2string(value, formatter={"float_kind": describe}, **options)
        return " ".join(text.split())
    if isinstance(value, np.generic | np.ndarray):
        value = value.item()
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, NIGAR):
        pairs = zip(PARAMETERS, parameter_values(value), strict=True)
        return "NIGAR(" + ", ".join(f"{k}={v:.6g}" for k, v in pairs) + ")"
    return " ".join(f"{value!r:.200}".split())


def describe_case(case: Case) -> str:
    shown = {k: v for k, v in case.items() if not isinstance(v, np.random.Generator)}
    return ", ".join(f"{name} = {describe(value)}" for name, value in shown.items())


def difference(value: Any, expected: Any) -> Verdict:
    """What can be seen in one wrong result."""
    ours, theirs = parts(expected, expected) or [], parts(value, expected)
    if theirs is None and type(value).__module__.startswith("sympy"):
        text = "Your function returns a SymPy expression. Here only numbers belong, not symbols."
        return wrong(text, "SymPy in numerical code")
    if theirs is None or len(theirs) != len(ours):
        wanted = size_in_words(ours[0].shape) if ours else "something else"
        wanted = (
            f"{len(ours)} results, with commas between them"
            if isinstance(expected, tuple | list) and len(ours) > 1
            else wanted
        )
        if names := list(fields_of(expected)):
            wanted = f"a {type(expected).__name__} with {listing(list(map(str, names)))}"
        wanted = "a model, nt.NIGAR(rho, nt.NIG(...))" if isinstance(expected, NIGAR) else wanted
        kind = (
            "a function that has not been called"
            if callable(value)
            else f"a {type(value).__name__}"
        )
        kind = f"{len(value)} results" if isinstance(value, tuple) else kind
        kind = "one number" if isinstance(value, float) else kind
        return wrong(f"Your function returns {kind}. It should return {wanted}.", "wrong type")
    for name, a, b in zip(part_names(expected), theirs, ours, strict=True):
        if a.shape != b.shape:
            text = (
                f"Your {name} holds {size_in_words(a.shape)}; it should hold "
                f"{size_in_words(b.shape)}."
            )
            return wrong(text, "wrong shape")
    if not all(np.isfinite(part).all() for part in theirs):
        text = (
            "Your result holds NaN or infinity: look for a division by zero, or the root or "
            "logarithm of a negative number."
        )
        return wrong(text, "not finite")
    return wrong("Your function gives the wrong values.")
