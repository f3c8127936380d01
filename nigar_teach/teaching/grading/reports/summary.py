"""The class summary, as a few lines for the terminal and as a page."""

import re
from collections import Counter
from dataclasses import dataclass
from statistics import fmean, median

from nigar_teach.teaching.grading.marks.gradebook import Gradebook
from nigar_teach.teaching.grading.marks.scores import AWAITING, GRADED, NOT_GRADED, Grade, Score
from nigar_teach.teaching.grading.masters.master import Question
from nigar_teach.teaching.grading.reports.rendering import render
from nigar_teach.teaching.grading.reports.to_look_at import UNMATCHED, page_of, to_look_at
from nigar_teach.teaching.grading.running.in_kernel import BLANK
from nigar_teach.teaching.grading.storage import DEFAULT_FOLDER

_PLAINER = {  # the checker's names that say too little without its message
    "arguments": "takes the wrong arguments",
    "constant": "draws are all the same",
    "dependent": "draws depend on each other",
    "no value": "uses a value that is None",
    "not finite": "gives NaN or infinity",
    "shared number": "draws share a random number",
    "unpacking": "unpacks the wrong number of values",
    "value called": "calls a value as a function",
}


@dataclass(frozen=True)
class QuestionRow:
    """How the class did on one question."""

    question: Question
    scored: int
    mean: float
    full: int
    blank: int


@dataclass(frozen=True)
class CommonMistake:
    """A mistake, the students who made it, and what the first of them was told."""

    name: str
    example: Score
    grades: list[Grade]


def standing(book: Gradebook, grades: list[Grade]) -> list[str]:
    """The state of the class in a few lines, with everything that needs the instructor."""
    counts, lists = Counter(grade.status for grade in grades), to_look_at(book, grades)
    lines = [", ".join(f"{counts[status]} {status}" for status in (GRADED, AWAITING, NOT_GRADED))]
    if late := sum(grade.late for grade in grades):
        lines[0] += f"; {late} late, with no penalty"
    for heading, items in lists.items():
        lines += [f"\n{heading}:", *(f"  {item.who}: {item.what}" for item in items)]
    folder = book.assignment.folder
    lines.append(f"\nIn {folder}: grades.csv, details.csv, summary.html and feedback/.")
    if UNMATCHED in lists or any(g.problem.startswith("repeated") for g in grades):
        lines.append('To say which file is whose, run again with --match "FILE=ID".')
    if UNMATCHED in lists:
        lines.append('To stop listing a stray file, run again with --dismiss "FILE".')
    if counts[AWAITING] or any(grade.doubts for grade in grades):
        lines.append(f"To enter marks: {_mark_command(book)}")
    return lines


def summary_page(book: Gradebook, grades: list[Grade], nonce: str = "") -> bytes:
    """The class summary. The marking server gives a `nonce`, which lets its script run."""
    tallies = []
    for index, question in enumerate(book.master.questions):
        scores = [grade.scores[index] for grade in grades]
        points = [score.points for score in scores if score.points is not None]
        full, blank = points.count(question.points), sum(s.message == BLANK for s in scores)
        tallies.append(QuestionRow(question, len(points), fmean(points or [0]), full, blank))
    totals = [grade.total for grade in grades if grade.total is not None]
    return render(
        "summary.html",
        book,
        grades=grades,
        counts=Counter(grade.status for grade in grades),
        median=median(totals) if totals else None,
        tallies=tallies,
        slips=_slips(grades)[:12],
        attention=to_look_at(book, grades),
        page_of=page_of,
        address="" if nonce else book.assignment.marking_address().url,
        command=_mark_command(book),
        nonce=nonce,
    )


def _mark_command(book: Gradebook) -> str:
    folder = book.assignment.folder
    option = "" if folder.parent == DEFAULT_FOLDER else f' --grading-folder "{folder.parent}"'
    return f"nigar-teach grade mark {folder.name}{option}"


def _slips(grades: list[Grade]) -> list[CommonMistake]:
    """The commonest first. A mistake that fails several tests of one exercise counts once."""
    slips: dict[tuple[str, str], CommonMistake] = {}
    for grade in grades:
        for score in grade.scores:
            if name := _plain_name(score):
                key = score.question.section or score.question.name, name
                slip = slips.setdefault(key, CommonMistake(name, score, []))
                if not slip.grades or slip.grades[-1] is not grade:
                    slip.grades.append(grade)
    return sorted(slips.values(), key=lambda slip: -len(slip.grades))


def _plain_name(score: Score) -> str:
    if score.mistake == "raises":  # as stored results name any error without a known cause
        kind = re.search(r"\b\w+(Error|Exception|Exit)\b", score.message)
        return f"stops with {kind[0] if kind else 'an error'}"
    return _PLAINER.get(score.mistake, score.mistake)
