"""Each exercise's worked solution, as code that can be shown and run."""

import ast
import linecache
import re
import tomllib
from contextlib import chdir, nullcontext, suppress
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

from nigar_teach.exercises.index import RELEASED_NUMBER, Index, current, locate
from nigar_teach.exercises.source_code import needed

OPTION = re.compile(r"^- \*\*\((\w)\)\*\* (.*(?:\n  .*)*)", re.M)  # of a choice, in a lesson's text


@dataclass(frozen=True)
class Worked:
    """An exercise's solved cell, the options above it, and the lesson's code before it."""

    cell: str
    question: str
    earlier: list[str]
    course: Index

    @property
    def options(self) -> dict[str, str]:
        return dict(OPTION.findall(self.question))

    @property
    def shown(self) -> str:
        """The cell without its check."""
        return "\n".join(self.cell.splitlines()[: ast.parse(self.cell).body[-1].lineno - 1]).strip()

    def run(self) -> tuple[list[ast.stmt], ast.expr, dict[str, Any]]:
        """The statements that the answer needs, what is passed to `check`, and their variables."""
        answer, statements = self._needs(None)
        return statements, answer, run(statements, self.course)

    def value(self, wanted: ast.expr | None = None) -> Any:
        """What the cell passes to `check`, or the value there of another expression."""
        wanted, statements = self._needs(wanted)
        statements += ast.parse(f"_value = {ast.unparse(wanted)}").body
        return run(statements, self.course)["_value"]

    def _needs(self, wanted: ast.expr | None) -> tuple[ast.expr, list[ast.stmt]]:
        *own, check = ast.parse(self.cell).body
        wanted = wanted or check.value.args[1]  # type: ignore[attr-defined]
        return wanted, needed([*self.before(), *own], wanted)

    def before(self) -> list[ast.stmt]:
        """The lesson's statements above the cell, but for its import of the checker."""
        statements: list[ast.stmt] = []
        for source in self.earlier:
            with suppress(SyntaxError):  # a cell that is not Python
                statements += ast.parse(re.sub(r"(?m)^[%!].*", "", source)).body
        return [s for s in statements if getattr(s, "module", "") != "nigar_teach.exercises"]


def run(statements: list[ast.stmt], course: Index | None = None) -> dict[str, Any]:
    """The variables that they leave. `recall` gives the worked solution, never a student's."""
    course = course or current()
    names: dict[str, Any] = {"recall": partial(_recalled, course)}
    text = ast.unparse(ast.Module(statements, [])) + "\n"
    file = f"<solution {hash(text):x}>"
    linecache.cache[file] = (len(text), 0.0, text.splitlines(True), file)
    home = course.folder.parent
    with chdir(home) if (home / "data").is_dir() else nullcontext():
        exec(compile(text, file, "exec"), names)
    return names


def worked(key: str) -> Worked | None:
    """By an exercise's name or released number. None for an exercise that is in no lesson."""
    return worked_in(*locate(key)) if key else None


def worked_in(course: Index, name: str) -> Worked | None:
    if lesson := course.lesson_of(name):
        entry = lesson.exercises[name]
        return Worked(lesson.code[entry.cell], entry.options, lesson.code[: entry.cell], course)
    if RELEASED_NUMBER.fullmatch(name):
        retired = _retired(course.folder)
        if old := retired["exercises"].get(name):
            return Worked(old["cell"], old.get("question", ""), [retired["imports"]], course)
    return None


def worked_function(key: str) -> Any:
    """The function that the solved cell passes to `check`; None if there is no such cell."""
    solution = worked(key)
    return solution and solution.value()


def _recalled(course: Index, name: str) -> Any:
    solution = worked_in(course, name)
    return solution.value() if solution else worked_function(name)


@cache
def _retired(folder: Path) -> dict[str, Any]:
    return tomllib.loads((folder / "retired.toml").read_text(encoding="utf-8"))
