"""Compare what a function returns with what it should, and put values into words."""

import copy
from typing import Any

import numpy as np

from nigar_teach.core.arguments import Array
from nigar_teach.core.model import NIGAR, PARAMETERS, parameter_values

Case = dict[str, Any]


def copies(case: Case) -> list[Any]:
    """A case's arguments, safe to hand to code that may change them."""
    return [
        value if isinstance(value, int | float | NIGAR) else copy.deepcopy(value)
        for value in case.values()
    ]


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


def parts(value: Any, form: Any) -> list[Array] | None:
    """The value as arrays, split as `form` is; None if it is another kind of thing."""
    if isinstance(form, NIGAR):
        return (
            [np.array([p]) for p in parameter_values(value)] if isinstance(value, NIGAR) else None
        )
    try:
        arrays = [numbers(part) for part in (value if isinstance(form, tuple) else [value])]
    except TypeError:
        return None
    found = [array for array in arrays if array is not None]
    return found if len(found) == len(arrays) else None


def part_names(form: Any) -> list[str]:
    """What to call each of the parts of a result."""
    if isinstance(form, NIGAR):
        return list(PARAMETERS)
    if not isinstance(form, tuple):
        return ["result"]
    ordinals = ["first", "second", "third", "fourth", "fifth", "sixth"]
    return [f"{ordinals[i]} result" if i < 6 else f"result {i + 1}" for i in range(len(form))]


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
    return all(close(a, b, rtol) for a, b in zip(theirs, ours, strict=True))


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
