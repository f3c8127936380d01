"""What a line such as `@figure e_step/pull` refers to, found without running anything.

A name is looked up in the lecturer's course. A number, which only a deck of format 1 may use,
is looked up in the kit's own course, through the table of released numbers.
"""

import re
import shlex
from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

from nigar_teach.common.wording import listing
from nigar_teach.exercises import index
from nigar_teach.exercises.index import Index
from nigar_teach.plots import style
from nigar_teach.teaching.publishing.exhibits import EXPLORER
from nigar_teach.teaching.publishing.lessons import Lesson, read_lessons
from nigar_teach.teaching.publishing.references import missing
from nigar_teach.teaching.publishing.slides import equations
from nigar_teach.teaching.publishing.slides.folders import course_of
from nigar_teach.teaching.publishing.slides.parsing import (
    KINDS,
    Deck,
    Item,
    Missing,
    Problem,
    Slide,
)

COLOURS = {"nig": style.NIG, "gaussian": style.GAUSSIAN, "hidden": style.LATENT}
COLOURS |= {"bound": style.BOUND, "alert": style.ALERT}
_MARK = re.compile(rf"\s*\b({'|'.join(COLOURS)}) `([^`]+)`")
_NOUNS = {"eq": "equation", "lesson": "lesson"}
_CITING = (*KINDS, "missing")


class Formula(NamedTuple):
    lesson: Lesson
    latex: str
    caption: str
    problems: list[Problem]


class Exhibit(NamedTuple):
    """A lesson's named cell or explorer. `number` is the lesson's in `course` today."""

    course: Index
    number: str
    name: str
    options: dict[str, str]
    problems: list[Problem]


class Citations:
    def __init__(self, read: Callable[[Index], dict[str, Lesson]] = read_lessons) -> None:
        self.lessons = cache(read)

    def errors(self, decks: Iterable[Deck]) -> list[str]:
        """Those that can be found before any lesson has run."""
        problems: list[Problem] = []
        for deck in decks:
            found = [*deck.problems, *(p for slide in deck.slides for p in slide.problems)]
            for slide, item in ((s, i) for s in deck.slides for i in s.items if i.kind in _CITING):
                try:
                    if item.kind in ("equation", "line"):
                        found += self.formula(item, slide).problems
                    else:
                        self.exhibit(item, slide)
                except ValueError as error:
                    found.append(Problem.of(item.where, error))
            problems += sorted(found)
        return [str(problem) for problem in problems if problem.level != "warning"]

    def formula(self, item: Item, slide: Slide) -> Formula:
        reference, _, rest = item.text.partition(" ")
        name, _, part = reference.partition("/")
        course, tag, problems = _number("eq", name.removeprefix("eq:"), item, slide)
        lesson = self.lessons(course)[tag.partition(".")[0].zfill(2)]
        latex = equations.find(lesson, tag)
        if part:
            earlier = slide.items[: slide.items.index(item)]
            follows = any(other.text.startswith(f"{name}/") for other in earlier)
            latex = equations.part(latex, int(part) if part.isdecimal() else 0, follows)
        latex, caption = equations.unstopped(latex), _MARK.sub("", rest).strip()
        if (mark := re.match(r"(\w+) `([^`]+)`", caption)) and equations.spans(latex, mark[2]):
            raise ValueError(f"there is no colour {mark[1]}. Write one of {', '.join(COLOURS)}")
        for colour, term in _MARK.findall(rest):
            if not equations.spans(latex, term):
                text = f"the term {term} is not in {' '.join(latex.split())}"
                problems.append(Problem(item.where, text, "missing"))
            latex = equations.picked_out(latex, colour, term)
        return Formula(lesson, latex, caption, problems)

    def exhibit(self, item: Item, slide: Slide) -> Exhibit:
        if item.kind == "missing":
            raise Missing(item.text)
        reference, options = _arguments(item.text)
        lesson, _, name = reference.partition("/")
        if not name:
            raise ValueError(f"write the lesson and then the name, as in @{item.kind} lesson/name")
        course, number, problems = _number("lesson", lesson, item, slide)
        cells = [c for c in self.lessons(course)[number].cells if c.cell_type == "code"]
        if item.kind == "explorer":
            noun, known = "explorer", [n for cell in cells for n in EXPLORER.findall(cell.source)]
        else:
            noun, known = "cell", [cell.metadata.name for cell in cells if "name" in cell.metadata]
        if name not in known:
            others = listing(list(dict.fromkeys(known)), most=None) or "none"
            raise Missing(f"the lesson has no {noun} {name}. It has {others}")
        return Exhibit(course, number, name, options, problems)


def _number(kind: str, name: str, item: Item, slide: Slide) -> tuple[Index, str, list[Problem]]:
    """The course that has this equation or lesson, today's number for it, and any doubt."""
    course, doubts = course_of(item.where.file), []
    if f"{kind}:{name}" not in course.numbers and re.fullmatch(r"[\d.]+", name):
        number = name.zfill(2)
        today = [key for key, n in course.numbers.items() if key.startswith(kind) and n == number]
        advice = f"Write {today[0].partition(':')[2] if today else 'a name'} in place of {name}"
        if slide.format == 2:
            raise ValueError(f"a deck of format 2 refers by name, since numbers change. {advice}")
        if number not in (table := index.released()[kind]):
            raise Missing(f"the kit was released with no {_NOUNS[kind]} {name}. {advice}")
        if slide.format is None and today and today != [f"{kind}:{table[number]}"]:
            text = f"{name} means the kit's {table[number]}, and not your course's {name}"
            doubts.append(Problem(item.where, f"{text}. {advice} to show yours", "warning"))
        course, name = index.kit(), table[number]
    if (key := f"{kind}:{name}") not in course.numbers:
        raise Missing(missing(course, name, key))
    return course, course.numbers[key], doubts


def _arguments(text: str) -> tuple[str, dict[str, str]]:
    """What a line refers to, and its options."""
    try:
        reference, *words = shlex.split(text)
    except ValueError:  # an apostrophe, which has no partner
        reference, *words = text.split()
    options = dict(word.partition("=")[::2] for word in words)
    if loose := [word for word in words if "=" not in word]:
        raise ValueError(f"{loose[0]} is not written name=value. A caption goes on the next line")
    if len(options) < len(words):
        raise ValueError("an option is given twice")
    return reference, options
