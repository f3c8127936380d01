"""A lesson as the slides and the site read it: its solved notebook, with the saved outputs."""

import re
from dataclasses import dataclass
from html import escape
from pathlib import Path

import nbformat
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode

from nigar_teach.exercises import NumberExercise, index
from nigar_teach.exercises.course import find


def _formula(latex: str, options: dict[str, bool]) -> str:
    return (r"\[%s\]" if options["display_mode"] else r"\(%s\)") % escape(latex.strip())


def markdown(html: bool) -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"typographer": True, "html": html})
    parser.enable(["table", "smartquotes"])
    return parser.use(dollarmath_plugin, allow_labels=False, allow_space=False, renderer=_formula)


@dataclass(frozen=True)
class Lesson:
    name: str
    title: str
    cells: list[NotebookNode]
    blanks: list[NotebookNode]  # the same cells as the student gets them
    withheld: bool


def read_lessons(course: index.Index) -> dict[str, Lesson]:
    """By their two digits of today."""
    root = course.folder.parent
    return {
        lesson.number: Lesson(
            Path(lesson.file).stem,
            lesson.title,
            nbformat.read(root / "solutions" / lesson.file, 4).cells,
            nbformat.read(root / lesson.file, 4).cells,
            lesson.withheld,
        )
        for lesson in course.lessons
    }


def solution(cell: NotebookNode) -> str:
    """An exercise's worked solution and what it teaches, as Markdown."""
    code = cell.source.rpartition("check(")[0].strip()
    exercise = find(cell.metadata.exercise)
    moral = index.numbered(exercise.moral, index.current().numbers)
    if choice := re.fullmatch(r'answer = "(\w)"', code):
        return f"**({choice[1]})** {moral}"
    if isinstance(exercise, NumberExercise):
        number = format(exercise.value, ".3g" if abs(exercise.value) < 999 else ",.0f")
        moral = f"**The answer is {number.replace('-', '−')}.** {moral}"
    return f"```python\n{code}\n```\n\n{moral}"


def output_html(output: NotebookNode) -> str:
    """The richest form of an output that needs no kernel."""
    data = output.get("data", {})
    if "image/png" in data:
        alt = output.metadata.get("image/png", {}).get("alt", "The figure that the code draws")
        picture = "".join(data["image/png"].split())
        return f'<img class="output" alt="{escape(alt)}" src="data:image/png;base64,{picture}">'
    if "text/html" in data:
        html = re.sub(r"<style.*?</style>", "", data["text/html"], flags=re.S)
        return f'<div class="output">{html}</div>'
    if "text/markdown" in data:
        return f'<div class="output">{markdown(html=True).render(data["text/markdown"])}</div>'
    text = output.get("text") or data.get("text/plain", "")
    return f'<pre class="output">{escape(text.rstrip())}</pre>'
