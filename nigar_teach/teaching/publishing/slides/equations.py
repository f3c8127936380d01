"""A lesson's equations, whole or a line at a time, with terms picked out."""

import re

from nigar_teach.common.wording import count
from nigar_teach.teaching.publishing.lessons import Lesson
from nigar_teach.teaching.publishing.slides.parsing import Missing
from nigar_teach.teaching.publishing.slides.spans import SPAN, formula

_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|\S", re.S)
_ALIGNED = re.compile(r"\\begin\{(aligned|gathered|split)\}(.*)\\end\{\1\}", re.S)


def prose(lesson: Lesson) -> str:
    return "\n".join(cell.source for cell in lesson.cells if cell.cell_type == "markdown")


def find(lesson: Lesson, tag: str) -> str:
    """By today's number."""
    label = f"\\tag{{{tag}}}"
    for span in SPAN.finditer(prose(lesson)):
        if (found := formula(span)) and label in found[0]:
            return found[0].replace(label, "").strip()
    raise Missing(f"the equation ({tag}) must stand between $$ and $$ in its lesson")


def parts(latex: str) -> list[list[str]]:
    """The columns of each row without its remark, or else the formulas that stand side by side."""
    if aligned := _ALIGNED.fullmatch(latex.rstrip(".,")):
        rows = [re.sub(r"^\[[-\d.]+\w\w\]", "", row) for row in _split(aligned[2], "\\\\")]
        rows = [_split(row, "&&")[0] for row in rows]
    else:
        rows = _split(latex, "\\qquad")
    return [_split(unstopped(row), "&") for row in rows if row.strip()]


def part(latex: str, number: int, after_first: bool) -> str:
    """One part, from 1. A row that continues the first is set under it, or given its left side."""
    rows = parts(latex)
    if not 1 <= number <= len(rows):
        raise Missing(f"the equation has {count(len(rows), 'part')}")
    (left, *rest), first = rows[number - 1], rows[0][0]
    if not left:
        left = f"\\phantom{{{first}}}" if after_first else first
    return "".join([left, *rest])


def unstopped(latex: str) -> str:
    """Without the full stop or comma that it had as part of a sentence."""
    return re.sub(r"(?<!\\right)(?<!\\)[.,]$", "", latex.strip())


def _split(latex: str, mark: str) -> list[str]:
    """At each `mark` that is not inside braces, a matrix or the like."""
    pieces, start, depth = [], 0, 0
    for token in re.finditer(rf"&&|{_TOKEN.pattern}", latex, re.S):
        depth += token[0] in ("{", "\\begin", "\\left")
        depth -= token[0] in ("}", "\\end", "\\right")
        if token[0] == mark and not depth:
            pieces.append(latex[start : token.start()])
            start = token.end()
    return [*pieces, latex[start:]]


def spans(latex: str, term: str) -> list[tuple[int, int]]:
    """Where each occurrence of the term starts and ends, however it is spaced."""
    tokens, wanted = list(_TOKEN.finditer(latex)), _TOKEN.findall(term)
    starts = range(len(tokens) - len(wanted) + 1) if wanted else ()
    hits = [i for i in starts if [t[0] for t in tokens[i : i + len(wanted)]] == wanted]
    return [(tokens[i].start(), tokens[i + len(wanted) - 1].end()) for i in hits]


def picked_out(latex: str, colour: str, term: str) -> str:
    for start, end in reversed(spans(latex, term)):
        latex = f"{latex[:start]}\\class{{{colour}}}{{{latex[start:end]}}}{latex[end:]}"
    return latex
