"""Checks of scalar arguments, with messages that name the argument."""

import inspect
import math
import warnings
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.floating[Any]]
Seed = int | np.random.Generator | np.random.SeedSequence | None
Size = int | tuple[int, ...] | None
State = Seed | np.random.RandomState


class ConvergenceWarning(UserWarning):
    """A fit did not reach the highest interior maximum, or a forecast comes from such a fit."""


def finite(name: str, value: object) -> float:
    if type(value) is float and math.isfinite(value):
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, Real) or not math.isfinite(value):
        raise ValueError(f"{name} must be a finite number, not {value!r}.")
    return float(value)


def positive(name: str, value: object) -> float:
    number = finite(name, value)
    if number <= 0:
        raise ValueError(f"{name} must be positive, not {number:g}.")
    return number


def probability(name: str, value: object) -> float:
    number = finite(name, value)
    if not 0 < number < 1:
        raise ValueError(f"{name} must lie strictly between 0 and 1, not {number:g}.")
    return number


def confidence(level: object) -> float:
    """A level such as 0.99. One below a half is kept, but was probably meant as the tail."""
    number = probability("level", level)
    if number < 0.5:
        caution(
            f"level={number:g} asks for a loss that is exceeded {100 * (1 - number):g}% of the "
            f"time. For the worst {100 * number:g}%, you probably meant level={1 - number:g}."
        )
    return number


def count(name: str, value: object, least: int = 1, most: float = math.inf) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise ValueError(f"{name} must be a whole number, not {value!r}.")
    if int(value) < least:
        raise ValueError(f"{name} must be at least {least:,}, not {int(value):,}.")
    if int(value) > most:
        raise ValueError(f"{name} must be at most {most:,}, not {int(value):,}.")
    return int(value)


def one_of(name: str, value: object, choices: tuple[str | None, ...]) -> None:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}; got {value!r}.")


def generator(rng: Seed, random_state: State) -> np.random.Generator:
    """`random_state` is SciPy's name for `rng`."""
    if rng is not None and random_state is not None:
        raise ValueError("rng and random_state are two names for the seed. Give one, not both.")
    if isinstance(random_state, np.random.RandomState):
        return np.random.default_rng(random_state.randint(2**31 - 1, size=4))
    return np.random.default_rng(random_state if rng is None else rng)


def floats(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float)


def caution(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the user's own line, however deep in the package the cause was found."""
    frame, depth = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("nigar_teach."):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, category, stacklevel=depth)
