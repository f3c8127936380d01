"""What the shipped notebooks say: the lessons, and each exercise's question and worked solution."""

import ast
import json
import linecache
import re
import tomllib
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from nigar_teach.exercises.source_code import needed
from nigar_teach.locations import shipped_notebooks

_RETIRED = Path(__file__).parent / "lessons" / "retired.toml"


@dataclass(frozen=True)
class Lesson:
    file: str
    title: str
    exercises: list[str]


@dataclass(frozen=True)
class Worked:
    """An exercise's solved cell, the text above it, and the lesson's code before it."""

    cell: str
    question: str
    earlier: list[str]

    @property
    def options(self) -> dict[str, str]:
        return dict(re.findall(r"^- \*\*\((\w)\)\*\* (.*(?:\n  .*)*)", self.question, re.M))

    def run(self) -> tuple[list[ast.stmt], ast.expr, dict[str, Any]]:
        """The statements that the answer needs, what is passed to `check`, and their variables."""
        *own, check = ast.parse(self.cell).body
        answer: ast.expr = check.value.args[1]  # type: ignore[attr-defined]
        statements = needed([*self.before(), *own], answer)
        return statements, answer, run(statements)

    def before(self) -> list[ast.stmt]:
        """The lesson's statements above the cell, but for its import of the checker."""
        statements: list[ast.stmt] = []
        for source in self.earlier:
            with suppress(SyntaxError):  # a cell with IPython's magics
                statements += ast.parse(source).body
        return [s for s in statements if getattr(s, "module", "") != "nigar_teach.exercises"]


def run(statements: list[ast.stmt]) -> dict[str, Any]:
    """The variables that they leave. `recall` gives the worked solution, never a student's."""
    names: dict[str, Any] = {"recall": worked_function}
    text = ast.unparse(ast.Module(statements, [])) + "\n"
    file = f"<solution {hash(text):x}>"
    linecache.cache[file] = (len(text), 0.0, text.splitlines(True), file)
    exec(compile(text, file, "exec"), names)
    return names


def lessons() -> list[Lesson]:
    """The course, in order."""
    found = []
    for path in sorted(shipped_notebooks().glob("[0-9][0-9]_*.ipynb")):
        notebook = _read(path)
        title = "".join(notebook["cells"][0]["source"]).partition("\n")[0].lstrip("# ")
        found.append(Lesson(path.name, title, notebook["metadata"]["nigar_teach"]["exercises"]))
    return found


@cache
def worked(number: str) -> Worked | None:
    """From the solved lesson, or the list of retired exercises. None for an instructor's own."""
    lesson = number.partition(".")[0]
    for path in (shipped_notebooks() / "solutions").glob(f"{lesson:0>2}_*.ipynb") if number else ():
        question, earlier = "", list[str]()
        for cell in _read(path)["cells"]:
            source = "".join(cell["source"])
            if cell["metadata"].get("exercise") == number:
                return Worked(source, question, earlier)
            if cell["cell_type"] == "code":
                earlier.append(source)
            else:
                question = source if source.startswith("#") else f"{question}\n\n{source}"
    retired = tomllib.loads(_RETIRED.read_text(encoding="utf-8"))
    entry = retired["exercises"].get(number)
    return entry and Worked(entry["cell"], entry.get("question", ""), [retired["imports"]])


def worked_function(number: str) -> Any:
    """The function that the solved cell passes to `check`; None if there is no such cell."""
    if (lesson := worked(number)) is None:
        return None
    _, answer, names = lesson.run()
    return eval(ast.unparse(answer), names)


def _read(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))
