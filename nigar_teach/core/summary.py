"""The table that `FitResult.summary` shows, and warnings under tables, as text and as HTML."""

import math
import textwrap
from html import escape

import pandas as pd

Pairs = dict[str, tuple[float, float]]


class Summary:
    """HTML in a notebook, plain text when printed."""

    def __init__(
        self, title: str, estimates: pd.DataFrame, shapes: Pairs, scores: Pairs, notes: list[str]
    ) -> None:
        self._title, self._notes = title, notes
        first = estimates.map(_number).set_axis(["estimate", "std err", "2.5%", "97.5%"], axis=1)
        rows = {name: [_number(v) for v in pair] for name, pair in shapes.items()}
        rows |= {name: [f"{v:.2f}" for v in pair] for name, pair in scores.items()}
        second = pd.DataFrame(rows, index=["NIG", "Gaussian"]).T
        self._tables = first, second

    def as_text(self) -> str:
        """The summary as plain text."""
        tables = [table.to_string(col_space=12) for table in self._tables]
        notes = "\n".join(textwrap.fill(note, 72) for note in self._notes)
        return "\n\n".join([self._title, *tables, notes])

    def as_html(self) -> str:
        """The summary as a fragment of HTML."""
        tables = "".join(f"<div>{table.to_html(border=0)}</div>" for table in self._tables)
        notes = "".join(f"<p>{escape(note)}</p>" for note in self._notes)
        return (
            f"<p><strong>{escape(self._title)}</strong></p>"
            f'<div style="display:flex;flex-wrap:wrap;gap:0 3em">{tables}</div>{notes}'
        )

    __repr__ = as_text
    _repr_html_ = as_html


def with_warning(table: str, warning: str) -> str:
    return f"{table}\n\n{textwrap.fill(warning, 72)}" if warning else table


def html_with_warning(table: str, warning: str) -> str:
    return f"{table}<p><strong>{escape(warning)}</strong></p>" if warning else table


def _number(value: float) -> str:
    return f"{value:.6g}" if math.isfinite(value) else "n/a"
