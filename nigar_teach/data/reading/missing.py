"""Find the numbers, such as -999, that a file writes where it has no value."""

import numpy as np
import pandas as pd

from nigar_teach.common.wording import count, listing
from nigar_teach.data.reading import column_words
from nigar_teach.data.reading.cells import Kind
from nigar_teach.data.reading.table import Table

_NINES = [99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 99999.9, 999999]


def without_codes(values: np.ndarray, table: Table, column: int, notes: list[str]) -> np.ndarray:
    """Blank out codes where the file shows them to be codes, and point out doubtful ones."""
    coded = _far_nines(values)
    rest = values[~coded & ~np.isnan(values)]
    if (rest == -1).sum() > 1 and set(rest[rest < 0]) == {-1} and rest.max() >= 50:
        if _shared(values == -1, table, column):
            coded |= values == -1
        else:
            notes.append(_doubt(-1, rest))
    elif (rest == 0).any() and rest.min() == 0 and table.words(column) & column_words.CLOSE:
        notes.append(_doubt(0, rest))
    if coded.any():
        codes = listing([f"{code:g}" for code in np.unique(values[coded])])
        notes.append(f"Took {codes} to mark a missing value.")
    return np.where(coded, np.nan, values)


def _doubt(code: int, values: np.ndarray) -> str:
    return f"Kept {count((values == code).sum(), 'value')} of {code}, which may mean no value."


def _far_nines(values: np.ndarray) -> np.ndarray:
    """Rows of nines that lie far outside the range of all other values."""
    suspect = np.isin(np.abs(values), _NINES) | (values == -99)
    for small in (-9.9, -9.99):  # once, it is as likely a crash as a code
        if (values == small).sum() > 2:
            suspect |= values == small
    others = values[~suspect & ~np.isnan(values)]
    if len(others) < 2:
        return np.zeros(len(values), bool)
    low, high = others.min(), others.max()
    far = (values < min(0, low - (high - low))) | (values > high + 5 * max(high - low, high))
    return np.asarray(suspect & far)


def _shared(rows: np.ndarray, table: Table, column: int) -> bool:
    """Whether another column, and not a copy of this one, is negative in just these rows."""
    own = table.column(column)
    for j, usual in table.kinds.items():
        if usual is Kind.NUMBER and (cells := table.column(j)) != own:
            numbers = pd.to_numeric(pd.Series(cells).str.replace(",", "."), errors="coerce")
            if ((numbers < 0) == rows).all() and numbers[rows].nunique() == 1:
                return True
    return False
