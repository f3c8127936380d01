"""The short list of what a person should look at."""

from dataclasses import dataclass
from urllib.parse import quote

from nigar_teach.common.wording import count, listing
from nigar_teach.teaching.grading.marks.gradebook import Gradebook
from nigar_teach.teaching.grading.marks.scores import AWAITING, NO_SUBMISSION, NOT_GRADED, Grade

UNMATCHED = "Unmatched files"


@dataclass(frozen=True)
class Item:
    who: str
    what: str
    link: str = ""  # a marking page, from the marking address
    stray: bool = False  # `who` is a file, which can be dismissed


def page_of(grade: Grade, question: str = "") -> str:
    return f"?student={quote(grade.student.id, safe='')}" + f"#{question}" * bool(question)


def to_look_at(book: Gradebook, grades: list[Grade]) -> dict[str, list[Item]]:
    """By heading, the gravest first. A student has one line in each, and the absent share one."""
    strays = book.collected["unmatched"].items()
    ungraded = [grade for grade in grades if grade.status == NOT_GRADED]
    absent = [grade for grade in ungraded if grade.problem == NO_SUBMISSION]
    faulty = [grade for grade in ungraded if grade.problem != NO_SUBMISSION]
    unproven = [grade for grade in grades if book.entry(grade.student).get("unproven")]
    lists = {
        UNMATCHED: [Item(path, reason, stray=True) for path, reason in strays],
        "Not graded": [
            *(Item(str(g.student), g.problem, page_of(g)) for g in faulty),
            *_together(absent, NO_SUBMISSION),
        ],
        "Worth a look": [
            *filter(None, map(_doubted, grades)),
            *_together(unproven, "known only by the id in the notebook"),
        ],
        "To mark": _unmarked(book, grades),
    }
    return {heading: items for heading, items in lists.items() if items}


def _together(grades: list[Grade], what: str) -> list[Item]:
    if len(grades) <= 3:
        return [Item(str(grade.student), what, page_of(grade)) for grade in grades]
    names = listing([str(grade.student) for grade in grades], most=8)
    return [Item(count(len(grades), "student"), f"{what}: {names}", "?summary=all#students")]


def _doubted(grade: Grade) -> Item | None:
    doubted = [score.question.name for score in grade.scores if score.doubt]
    if not (remarks := grade.notes + grade.doubts):
        return None
    return Item(str(grade.student), " ".join(remarks), page_of(grade, *doubted[:1]))


def _unmarked(book: Gradebook, grades: list[Grade]) -> list[Item]:
    items = []
    for index, question in enumerate(book.master.questions):
        waiting = sum(g.status == AWAITING and g.scores[index].points is None for g in grades)
        if waiting:
            link = f"?question={question.name}"
            items.append(Item(question.title, count(waiting, "answer"), link))
    return items
