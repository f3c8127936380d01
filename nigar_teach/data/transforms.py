"""Levels, logarithms or log returns of a series."""

import warnings
from functools import partial

import numpy as np
import pandas as pd

from nigar_teach.common.times.index import describe_label, time_order


def transform(series: pd.Series, how: str) -> pd.Series:
    """The series as it is (``"levels"``), its ``"log"``, or its log ``"returns"``.

    A return is ``log(y[t]) - log(y[t-1])`` and is dated ``t``, so there is one value fewer.
    A series whose dates are out of order is first put in order, with a warning.

    Raises
    ------
    ValueError
        If a logarithm is asked of a value that is not positive, or a date is repeated or
        missing. The message says where.

    Examples
    --------
    >>> transform(pd.Series([100.0, 110.0]), "returns").round(4).tolist()
    [0.0953]
    """
    if how not in ("levels", "log", "returns"):
        raise ValueError(f"The transform must be 'levels', 'log' or 'returns', not {how!r}.")
    series = pd.Series(series, dtype=float) if not isinstance(series, pd.Series) else series
    order = time_order(series.index, "series", partial(warnings.warn, stacklevel=3))
    series = series if order is None else series.iloc[order]
    if how == "levels":
        return series.copy()
    bad = series[series <= 0]
    if len(bad):
        place = "on" if isinstance(bad.index, pd.DatetimeIndex) else "at index"
        more = f" (the first of {len(bad):,} such values)" if len(bad) > 1 else ""
        raise ValueError(
            f"Cannot take the log: the value {place} {describe_label(bad.index[0])} is "
            f"{bad.iloc[0]:g}, which is not positive{more}. Fit the levels instead."
        )
    result = pd.Series(np.log(series.to_numpy(float)), series.index)
    if how == "returns":
        result = result.diff().iloc[1:]
    prefix = "log" if how == "log" else "log return"
    result.name = prefix if series.name is None else f"{prefix} of {series.name}"
    result.attrs = dict(series.attrs)
    return result
