"""Turn what a user passes as a series into an array of floats, or say what is wrong with it."""

from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from nigar_teach.common.times.index import describe_label, time_order
from nigar_teach.core.arguments import Array, caution

MAX_LENGTH = 10_000_000
MIN_FIT_LENGTH = 10


def as_series(y: Any, least: int = 2, name: str = "y") -> Array:
    """The values of `as_sample`, oldest first. It warns if their dates had another order."""
    values = as_sample(y, least, name)
    order = time_order(y.index, name, caution) if isinstance(y, pd.Series | pd.DataFrame) else None
    return values if order is None else values[order]


def as_sample(y: Any, least: int = 2, name: str = "y") -> Array:
    """The values of a list, array, Series or one-column table, all finite and at least `least`."""
    if isinstance(y, str | bytes):
        raise ValueError(f"{name} is text, not numbers. To read a file, use nt.read_series(path).")
    try:
        length = len(y)
    except TypeError:
        raise ValueError(f"{name} must be a sequence of numbers, not {type(y).__name__}.") from None
    if length > MAX_LENGTH:
        raise ValueError(f"{name} has {length:,} values; the limit is {MAX_LENGTH:,}.")
    values = _numbers(y, name)
    if len(values) < least:
        raise ValueError(f"{name} is too short: {len(values)} values, and at least {least} needed.")
    good = np.isfinite(values)
    if not good.all():
        first = int(good.argmin())
        kind = "a missing value (NaN)" if np.isnan(values[first]) else "an infinite value"
        raise ValueError(
            f"{name} has {kind} at {_place(y, first)}; {np.sum(~good):,} of its "
            f"{len(values):,} values are not finite. Drop or fill them first."
        )
    return values


def index_of(y: Any) -> pd.Index | None:
    """The labels of a pandas object, in the order of `as_series`; None for anything else."""
    if not isinstance(y, pd.Series | pd.DataFrame):
        return None
    order = time_order(y.index, "y")
    return y.index if order is None else y.index[order]


def _numbers(y: Any, name: str) -> Array:
    if type(y) is np.ndarray and y.ndim == 1 and y.dtype == float:
        return y
    try:
        values = np.asarray(y)
    except ValueError:
        raise ValueError(f"{name} must be one-dimensional, but it holds nested rows.") from None
    if values.ndim == 0:
        raise ValueError(f"{name} must be a sequence of numbers, not {type(y).__name__}.")
    if values.ndim > 1 and values.shape[1:] != (1,):
        columns = f" (columns {list(y.columns[:8])})" if isinstance(y, pd.DataFrame) else ""
        raise ValueError(
            f"{name} must be one-dimensional, but it is a {values.ndim}-D table of shape "
            f"{values.shape}{columns}. Pass one column."
        )
    if values.dtype.kind in "OUS":
        items = np.asarray(y, dtype=object).ravel()
        return np.array([_number(item, y, i, name) for i, item in enumerate(items)], dtype=float)
    if values.dtype.kind not in "fiu":
        raise ValueError(f"{name} must hold real numbers, not values of type {values.dtype}.")
    if isinstance(y, np.ma.MaskedArray):
        values = np.ma.filled(y.astype(float), np.nan)
    return values.astype(float, copy=False).ravel()


def _number(item: object, y: Any, position: int, name: str) -> float:
    if item is None or item is pd.NA:
        return np.nan
    if isinstance(item, Real | Decimal):
        return float(item)
    kind = "text" if isinstance(item, str | bytes) else f"a {type(item).__name__}"
    raise ValueError(
        f"{name} holds {kind}, {item!r:.40}, at {_place(y, position)}. It must be numbers only."
    )


def _place(y: Any, position: int) -> str:
    if not isinstance(y, pd.Series | pd.DataFrame) or y.index.equals(pd.RangeIndex(len(y))):
        return f"position {position}"
    return f"position {position} ({describe_label(y.index[position])})"
