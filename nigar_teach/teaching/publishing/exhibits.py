"""What a lesson shows, by name: a cell's figure or printed output, and its explorers.

They are made by running the lesson's own code, on the Google prices that may be passed on.
"""

import ast
import copy
import io
import math
import re
from collections.abc import Iterator, Mapping
from contextlib import chdir, contextmanager, redirect_stdout
from functools import cache
from html import escape
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.text import Text

from nigar_teach import widgets
from nigar_teach.common.wording import count
from nigar_teach.exercises import index, worked
from nigar_teach.exercises.source_code import needed
from nigar_teach.teaching.publishing.lessons import Lesson, read_lessons
from nigar_teach.widgets.live.explorer import Explorer
from nigar_teach.widgets.live.sizes import PROJECTOR, current_size
from nigar_teach.widgets.recording import record

WIDTH, HEIGHT = 1120, 480  # of a figure on a slide, in pixels
_ROW = 220  # the least for a row of panels, below which their labels run together
_TYPE = 11  # points, as in the lessons
_ZOOM = 24.2 / _TYPE  # pixels to a point
EXPLORER = re.compile(r"nt\.widgets\.(\w+)\(")
_lessons = cache(read_lessons)


class Run:
    """A lesson's cells, run in order as far as they are wanted."""

    def __init__(self, lesson: Lesson, course: index.Index | None = None) -> None:
        self._home = (course or index.current()).folder.parent  # where `data/...` is found
        self.lesson, self._cells = lesson, iter(_code(lesson))
        self._names: dict[str, Any] = worked.run([], course) | {"display": self._display}
        self._shown: dict[str, tuple[list[Figure], str]] = {}
        self._printed, self._outputs, self._failure = io.StringIO(), list[str](), ""

    def figures(self, name: str, panel: int | None = None) -> list[tuple[Figure, int | None]]:
        """What `svg` needs for each of the cell's figures. `panel`, from 1, picks one panel."""
        if not (figures := self._cell(name)[0]):
            raise ValueError(f"the cell {name} draws no figure")
        if panel is None:
            return [(figure, None) for figure in figures]
        panels = [(figure, n) for figure in figures for n in range(len(figure.axes))]
        if not 1 <= panel <= len(panels):
            raise ValueError(f"the figure {name} has {count(len(panels), 'panel')}")
        return [panels[panel - 1]]

    def output(self, name: str) -> str:
        if not (html := self._cell(name)[1]):
            raise ValueError(f"the cell {name} prints nothing")
        return html

    def _cell(self, name: str) -> tuple[list[Figure], str]:
        plt.switch_backend("agg")
        while name not in self._shown:
            if self._failure:
                raise ValueError(self._failure)
            cell, statements = next(self._cells, (None, []))
            if cell is None:
                raise ValueError(f"the cell {name} is an exercise or an explorer")
            try:
                if not EXPLORER.search(cell.source):
                    self._shown[cell.metadata.get("name")] = self._run(cell.source, statements)
            except Exception as error:  # the lesson's own code may raise anything
                self._failure = _failed(self.lesson, error)
            finally:
                plt.close("all")
        return self._shown[name]

    def _run(self, source: str, statements: list[ast.stmt]) -> tuple[list[Figure], str]:
        if statements and isinstance(last := statements[-1], ast.Expr):
            statements = [*statements[:-1], *ast.parse(f"_value = {ast.unparse(last)}").body]
        self._outputs = []
        with redirect_stdout(self._printed), chdir(self._home):
            exec(ast.unparse(ast.Module(statements, [])), self._names)
        figures, value = [*map(plt.figure, plt.get_fignums())], self._names.pop("_value", None)
        quiet = source.rstrip().endswith(";") or figures
        self._display(value if isinstance(value, pd.DataFrame) or not quiet else None)
        return figures, "".join(self._outputs)

    def _display(self, *values: Any) -> None:
        """Keep what has been printed so far, and then these."""
        shown = [self._printed.getvalue().rstrip()]
        shown += [v if isinstance(v, pd.DataFrame) else repr(v) for v in values if v is not None]
        self._printed.seek(0)
        self._printed.truncate()
        for value in shown:
            if isinstance(value, pd.DataFrame):
                self._outputs.append(value.to_html(border=0))
            elif value:
                self._outputs.append(f"<pre>{escape(value)}</pre>")


def explorer(
    lesson: Lesson, name: str, settings: Mapping[str, str], course: index.Index | None = None
) -> Explorer:
    """As the lesson calls it. `settings` gives controls a number, or one of their choices."""
    statements: list[ast.stmt] = []
    for cell, code in _code(lesson):
        if name in EXPLORER.findall(cell.source):
            calls = (node for node in ast.walk(ast.Module(code, [])) if isinstance(node, ast.Call))
            call = next(c for c in calls if ast.unparse(c.func) == f"nt.widgets.{name}")
            statements += [s for s in code if (s.end_lineno or 0) < call.lineno]
            try:
                last = ast.parse(f"_value = {ast.unparse(call)}").body
                made = worked.run([*needed(statements, call), *last], course)["_value"]
            except Exception as error:
                raise ValueError(_failed(lesson, error)) from error
            for key, text in settings.items():
                _set(made, key, text)
            _require_kept(made, settings)
            return made
        statements += code
    raise ValueError(f"the lesson has no explorer {name}")


def recording(
    lesson: Lesson,
    name: str,
    settings: Mapping[str, str],
    large: bool,
    course: index.Index | None = None,
) -> Any:
    with _projector(large):
        return record(explorer(lesson, name, settings, course))


def live(
    folder: str, of_kit: bool, number: str, name: str, settings: Mapping[str, str]
) -> Explorer:
    """What present mode's kernel runs for a slide. `folder` is the course that is being shown."""
    index.choose(index.beside(Path(folder)))
    course = index.kit() if of_kit else index.current()
    with _projector(True):
        return explorer(_lessons(course)[number], name, settings, course)


def _code(lesson: Lesson) -> Iterator[tuple[Any, list[ast.stmt]]]:
    """The cells that are no exercise, since a lesson runs without those."""
    for cell in lesson.cells:
        if cell.cell_type == "code" and "exercise" not in cell.metadata:
            source = re.sub(r"(?m)^(%[a-z]|!\w).*", "", cell.source)  # IPython's own commands
            body = ast.parse(source.replace("google_or_fallback", "google_2004")).body
            yield cell, [s for s in body if getattr(s, "module", "") != "nigar_teach.exercises"]


def _set(made: Explorer, key: str, text: str) -> None:
    settable = [k for k, control in made.controls.items() if hasattr(control, "value")]
    if key not in settable:
        raise ValueError(f"the explorer has no control {key}. It has {', '.join(settable)}")
    control = made.controls[key]
    if options := getattr(control, "options", ()):
        choices = [str(option[0] if isinstance(option, tuple) else option) for option in options]
        if text not in choices:
            raise ValueError(f"{key} must be one of {', '.join(choices)}")
        control.label = text
        return
    number = _number(text)
    if math.isnan(number) or not isinstance(control.value, int | float):
        raise ValueError(f"{key} cannot be set to {text}")
    if isinstance(control.value, int) and not number.is_integer():
        raise ValueError(f"{key} must be a whole number")
    low, high = getattr(control, "min", 0), getattr(control, "max", 1)
    if base := getattr(control, "base", None):
        low, high = base**low, base**high
    if not low - 1e-9 * abs(low) <= number <= high + 1e-9 * abs(high):
        raise ValueError(
            f"{key}={text} is out of range. Its slider runs from {low:.4g} to {high:.4g}"
        )
    control.value = type(control.value)(number)


def _require_kept(made: Explorer, settings: Mapping[str, str]) -> None:
    """One control may move another, as β moves α, and the slide would not be what was asked."""
    for key, text in settings.items():
        control = made.controls[key]
        if hasattr(control, "options"):
            kept, now = control.label == text, control.label
        else:
            kept, now = math.isclose(control.value, _number(text)), f"{control.value:.4g}"
        if not kept:
            raise ValueError(
                f"{key}={text} does not hold with the other settings: it becomes {now}"
            )


def _number(text: str) -> float:
    try:
        return float(text.replace("−", "-"))
    except ValueError:
        return math.nan


def _failed(lesson: Lesson, error: Exception) -> str:
    return f"the lesson {lesson.name} does not run. {type(error).__name__}: {error}"


@contextmanager
def _projector(on: bool) -> Iterator[None]:
    before = current_size() is PROJECTOR
    widgets.projector(on)
    try:
        yield
    finally:
        widgets.projector(before)


def svg(figure: Figure, panel: int | None, height: float) -> tuple[str, int, int]:
    """The figure or one of its axes, with no type under 24 pixels; and its size in pixels."""
    figure = copy.deepcopy(figure)
    if panel is not None:
        kept = figure.axes[panel]
        for other in set(figure.axes) - {kept}:
            other.remove()
        kept.set_subplotspec(figure.add_gridspec(1, 1)[0])
    grids = filter(None, (axes.get_gridspec() for axes in figure.axes))
    rows = max((grid.nrows for grid in grids), default=1)
    inches = min(min(max(height, _ROW * rows), HEIGHT) / _ZOOM / 72, figure.get_figheight())
    figure.set_size_inches(WIDTH / _ZOOM / 72, inches)
    for axes in figure.axes:
        axes.tick_params(which="both", labelsize=_TYPE)
    for text in figure.findobj(Text):
        text.set_fontsize(max(_TYPE, float(text.get_fontsize())))
    whole: dict[str, Any] = {"bbox_inches": "tight", "pad_inches": 0.02}  # no label is cut off
    with plt.rc_context({"svg.hashsalt": "", "svg.fonttype": "path"}):
        figure.savefig(drawn := io.StringIO(), format="svg", metadata={"Date": None}, **whole)
    across, down = re.findall(r'(?:width|height)="([\d.]+)pt"', drawn.getvalue())[:2]
    return drawn.getvalue(), math.ceil(_ZOOM * float(across)), math.ceil(_ZOOM * float(down))
