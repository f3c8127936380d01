"""Read a lesson notebook as it was saved: its exercises, and the verdicts in its outputs.

Nothing is run. A student's own progress and a class's tally both come from here.
"""

import ast
import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from nigar_teach.exercises import index
from nigar_teach.exercises.catalogue import retired
from nigar_teach.exercises.verdicts import Verdict, read_verdict, wrong

FORMAT = 2  # of a lesson notebook's `nigar_teach` metadata. Format 1 has only released numbers
NOT_CHECKED = "not checked"  # an answer was typed, but no verdict on it was saved
_RANK = ("right", "wrong", NOT_CHECKED, "not attempted")
_CHECK = re.compile(r"""^[^#\n]*\bcheck\(\s*(?:["']([\w.-]+)["']|(\d+\.\d+))""", re.M)


class NoLesson(ValueError):
    """A sound notebook that holds no exercise of a course."""


@dataclass(frozen=True)
class Answer:
    """`number` is the one that this notebook shows. `code` is the cell that checks the answer."""

    number: str
    title: str
    code: str = ""
    verdict: Verdict | None = None
    file: str = ""

    @property
    def outcome(self) -> str:
        if self.verdict and self.verdict.outcome != "not attempted":
            return self.verdict.outcome
        return "not attempted" if _is_blank(self.code) else NOT_CHECKED


@dataclass(frozen=True)
class Work:
    """A copy of a lesson. `answers` goes by name, or by number for a retired exercise."""

    course: str
    lesson: str
    title: str
    answers: dict[str, Answer]
    code: list[str]
    is_solved_copy: bool

    @property
    def attempts(self) -> int:
        return sum(answer.outcome != "not attempted" for answer in self.answers.values())

    def name(self, key: str) -> str:
        """The name of the exercise for which `check` was given this key."""
        shown = (name for name, answer in self.answers.items() if answer.number == key.lower())
        return index.released()["ex"].get(key) or next(shown, key)

    def checked_in(self, code: str) -> list[str]:
        return [self.name(quoted or bare) for quoted, bare in _CHECK.findall(code)]


def best_answers(copies: Sequence[Work]) -> dict[str, Answer]:
    """Each exercise's best answer in one student's copies of a lesson, which may differ in age."""
    best: dict[str, Answer] = {}
    for work in [work for work in copies if work.attempts] or copies[:1]:
        for name, answer in work.answers.items():
            best[name] = min(best.get(name, answer), answer, key=lambda a: _RANK.index(a.outcome))
    return best


def read_work(content: bytes, file: str = "") -> Work:
    """An error's message can follow the file's name."""
    try:
        notebook = json.loads(content)
        about = notebook.get("metadata", {}).get("nigar_teach", {})
        if about.get("format", FORMAT) <= FORMAT:
            work = _work(about, [c for c in notebook["cells"] if c["cell_type"] == "code"])
            return replace(
                work, answers={k: replace(a, file=file) for k, a in work.answers.items()}
            )
    except NoLesson:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise ValueError("is not a readable Jupyter notebook") from None
    raise ValueError("comes from a newer nigar-teach")


def _work(about: dict[str, Any], cells: list[dict[str, Any]]) -> Work:
    code = ["".join(cell["source"]) for cell in cells]
    numbers, titles = about.get("numbers", {}), about.get("titles", {})
    issued = about.get("exercises", [])  # only this list is in reading order
    answers = {name: Answer(str(numbers[name]), str(titles[name])) for name in issued if numbers}
    keys = [*issued, *(a or b for c in code for a, b in _CHECK.findall(c))]
    home = None
    for key in () if numbers else keys:  # an older notebook, or one that lost its metadata
        course, name = index.locate(key)
        if lesson := course.lesson_of(name):
            number = key if "." in key else course.numbers[f"ex:{name}"]
            answers.setdefault(name, Answer(number, lesson.exercises[name].title))
        elif key in retired():
            answers.setdefault(key, Answer(key, retired()[key].title))
        else:
            continue
        if was := index.released()["lesson"].get(key.partition(".")[0].zfill(2)):
            lesson = next((x for x in course.lessons if x.name == was), None)
        home = home or (
            lesson and {"course": course.name, "lesson": lesson.name, "title": lesson.title}
        )
    about = (home or {}) | about
    if "lesson" not in about:
        raise NoLesson("holds none of the course's exercises")
    names = (str(about[key]) for key in ("course", "lesson", "title"))
    work = Work(next(names), next(names), next(names), answers, code, "run" in about)
    for cell in sorted(cells, key=lambda cell: cell.get("execution_count") or 0):
        source = "".join(cell["source"])
        for name, verdict in _verdicts(work, source, cell.get("outputs", [])):
            if verdict or not answers[name].verdict:  # the latest verdict counts
                answers[name] = replace(answers[name], code=source, verdict=verdict)
    return work


def _verdicts(work: Work, source: str, outputs: list[Any]) -> Iterator[tuple[str, Verdict | None]]:
    """Each exercise that a cell checks, with the verdict that the cell shows on it."""
    checked, shown, failure = work.checked_in(source), dict[str, Verdict](), None
    for output in outputs:
        text = (
            output.get("evalue") or output.get("text") or output.get("data", {}).get("text/plain")
        )
        if found := read_verdict("".join(text or "")):
            shown[checked[0] if len(checked) == 1 else work.name(found[0])] = found[1]
        elif "ename" in output and not _is_blank(source):
            error = re.sub(r"\W", "", output["ename"])
            failure = wrong(f"The cell stops with {error}.", f"the cell stops with {error}")
    for name in filter(work.answers.__contains__, checked):
        yield name, shown.get(name, failure)
        failure = (
            failure if name in shown else None
        )  # an error stops the first check that it reaches


def _is_blank(code: str) -> bool:
    """Whether a `...` still stands for a value. One in a comment, or below a return, does not."""
    with suppress(SyntaxError, ValueError, RecursionError, MemoryError):
        return not code or _has_dots(ast.parse(re.sub(r"(?m)^ *[%!].*", "", code)))
    return False


def _has_dots(node: ast.AST) -> bool:
    if isinstance(node, ast.Constant):
        return node.value is ...
    for child in () if isinstance(node, ast.Subscript) else ast.iter_child_nodes(node):
        if _has_dots(child):
            return True
        if isinstance(child, ast.Return) and isinstance(node, ast.FunctionDef):
            break
    return False
