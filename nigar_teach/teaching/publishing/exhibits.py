"""What a lesson shows, by name: a cell's figure or printed output, and its explorers.

They are made by running the lesson's own code, on the Google prices that may be passed on.
"""

import ast
import copy
import io
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from html import escape
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.text import Text

from nigar_teach import widgets
from nigar_teach.exercises import worked
from nigar_teach.exercises.source_code import needed
from nigar_teach.teaching.publishing.lessons import Lesson, shipped_lessons
from nigar_teach.widgets.live.explorer import Explorer
from nigar_teach.widgets.live.sizes import PROJECTOR, current_size
from nigar_teach.widgets.recording import record

WIDTH, HEIGHT = 1120, 480  # of a figure on a slide, in pixels
_TYPE = 11  # points, as in the lessons
_ZOOM = 24.2 / _TYPE  # pixels to a point
EXPLORER = re.compile(r"nt\.widgets\.(\w+)\(")


class Run:
    """A lesson's cells, run in order as far as they are wanted."""

    def __init__(self, lesson: Lesson) -> None:
        self.lesson, self._cells = lesson, iter(_code(lesson))
        self._names: dict[str, Any] = {"recall": worked.worked_function}
        self._shown: dict[str, tuple[Figure | None, str]] = {}

    def figure(self, name: str, panel: int | None = None) -> str:
        """SVG with no type under 24 pixels. `panel`, counted from 1, picks one of several."""
        figure = self._cell(name)[0]
        if figure is None:
            raise ValueError(f"the cell {name} draws no figure")
        if panel is not None and not 1 <= panel <= len(figure.axes):
            raise ValueError(f"the figure {name} has {len(figure.axes)} panels")
        return _svg(figure, panel)

    def output(self, name: str) -> str:
        if not (html := self._cell(name)[1]):
            raise ValueError(f"the cell {name} prints nothing")
        return html

    def _cell(self, name: str) -> tuple[Figure | None, str]:
        known = [cell.metadata.name for cell in self.lesson.cells if "name" in cell.metadata]
        if name not in known:
            raise ValueError(f"the lesson names no cell {name}. It has {', '.join(known)}")
        plt.switch_backend("agg")
        while name not in self._shown:
            cell, statements = next(self._cells)
            if not EXPLORER.search(cell.source):
                self._shown[cell.metadata.get("name")] = self._run(statements)
        return self._shown[name]

    def _run(self, statements: list[ast.stmt]) -> tuple[Figure | None, str]:
        if statements and isinstance(last := statements[-1], ast.Expr):
            statements = [*statements[:-1], *ast.parse(f"_value = {ast.unparse(last)}").body]
        with redirect_stdout(io.StringIO()) as printed:
            exec(ast.unparse(ast.Module(statements, [])), self._names)
        figure = plt.gcf() if plt.get_fignums() else None
        plt.close("all")
        if isinstance(value := self._names.pop("_value", None), pd.DataFrame):
            return figure, value.to_html(border=0)
        text = printed.getvalue().rstrip()
        return figure, text and f"<pre>{escape(text)}</pre>"


def explorer(lesson: Lesson, name: str, settings: Mapping[str, str]) -> Explorer:
    """As the lesson calls it. `settings` gives controls a number, or one of their choices."""
    statements: list[ast.stmt] = []
    for cell, code in _code(lesson):
        if name in EXPLORER.findall(cell.source):
            call = code[0].value  # type: ignore[attr-defined]
            made = eval(ast.unparse(call), worked.run(needed(statements, call)))
            for key, text in settings.items():
                _set(made, key, text)
            return made
        statements += code
    raise ValueError(f"the lesson has no explorer {name}")


def recording(lesson: Lesson, name: str, settings: Mapping[str, str], large: bool) -> Any:
    with _projector(large):
        return record(explorer(lesson, name, settings))


def live(number: str, name: str, settings: Mapping[str, str]) -> Explorer:
    """What present mode's kernel runs for a slide."""
    with _projector(True):
        return explorer(shipped_lessons()[number], name, settings)


def _code(lesson: Lesson) -> Iterator[tuple[Any, list[ast.stmt]]]:
    """The cells that are no exercise, since a lesson runs without those."""
    for cell in lesson.cells:
        if cell.cell_type == "code" and "exercise" not in cell.metadata:
            body = ast.parse(cell.source.replace("google_or_fallback", "google_2004")).body
            yield cell, [s for s in body if getattr(s, "module", "") != "nigar_teach.exercises"]


def _set(made: Explorer, key: str, text: str) -> None:
    settable = [k for k, control in made.controls.items() if hasattr(control, "value")]
    if key not in settable:
        raise ValueError(f"the explorer has no control {key}. It has {', '.join(settable)}")
    control = made.controls[key]
    if choices := getattr(control, "_options_labels", None):
        if text not in choices:
            raise ValueError(f"{key} must be one of {', '.join(choices)}")
        control.label = text
    elif re.fullmatch(r"-?(\d+\.?\d*|\.\d+)", text) and isinstance(control.value, int | float):
        control.value = type(control.value)(float(text))
    else:
        raise ValueError(f"{key} cannot be set to {text}")


@contextmanager
def _projector(on: bool) -> Iterator[None]:
    before = current_size() is PROJECTOR
    widgets.projector(on)
    try:
        yield
    finally:
        widgets.projector(before)


def _svg(figure: Figure, panel: int | None) -> str:
    figure = copy.deepcopy(figure)
    if panel is not None:
        kept = figure.axes[panel - 1]
        for other in set(figure.axes) - {kept}:
            other.remove()
        kept.set_subplotspec(figure.add_gridspec(1, 1)[0])
    height = min(HEIGHT / _ZOOM / 72, figure.get_figheight())
    figure.set_size_inches(WIDTH / _ZOOM / 72, height)
    for axes in figure.axes:
        axes.tick_params(which="both", labelsize=_TYPE)
    for text in figure.findobj(Text):
        text.set_fontsize(max(_TYPE, float(text.get_fontsize())))
    with plt.rc_context({"svg.hashsalt": "", "svg.fonttype": "path"}):
        figure.savefig(svg := io.StringIO(), format="svg", metadata={"Date": None})
    return svg.getvalue()
