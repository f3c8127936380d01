"""How far a student is: the notebooks in their folder, matched with the lessons of the course."""

import re
from collections import Counter
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

from nigar_teach.common.wording import listing
from nigar_teach.exercises import index
from nigar_teach.exercises.verdicts import COLOURS, PERSONAL
from nigar_teach.locations import notebook_folder
from nigar_teach.student.saved import NOT_CHECKED, Answer, NoLesson, Work, best_answers, read_work

_SIGNS = {"right": "✓", "wrong": "✗", "not attempted": "○", NOT_CHECKED: "?"}


@dataclass
class Standing:
    """A lesson and the student's copies of it, by file. They may be older than the lesson."""

    lesson: index.Lesson
    copies: dict[str, Work]
    errors: dict[str, list[str]] = field(default_factory=dict)  # of cells without an exercise

    @property
    def answers(self) -> dict[str, Answer]:
        return best_answers(list(self.copies.values()))

    @property
    def worked(self) -> list[str]:
        return [file for file, work in self.copies.items() if work.attempts]

    @property
    def outcomes(self) -> Counter[str]:
        if not self.copies:
            return Counter({"not attempted": len(self.lesson.exercises)})
        return Counter(answer.outcome for answer in self.answers.values())

    @property
    def summary(self) -> str:
        answers = self.answers
        if not self.copies:
            return "not in this folder"
        if not self.worked:
            return "not started" if answers else "no exercises"
        notes = [f"{self.outcomes['right']} of {len(answers)} right"]
        for outcome in filter(self.outcomes.get, ("wrong", NOT_CHECKED)):
            numbers = [answer.number for answer in answers.values() if answer.outcome == outcome]
            notes.append(f"{outcome}: {', '.join(numbers)}")
        notes += ["a cell fails"] * any(self.errors.values())
        notes += [f"in {listing(self.worked)}"] * (self.worked != [self.lesson.file])
        if newer := len(self.lesson.exercises.keys() - answers.keys()):
            notes.append(f"a fresh copy has {newer} more")
        return "; ".join(notes)

    @property
    def next_step(self) -> str | None:
        if not self.copies:
            return f"`nigar-teach lab` copies in {self.lesson.file}, if no file has that name."
        if self.answers and not self.worked:
            return f"start {next(iter(self.copies))}."
        for answer in self.answers.values():
            where = f"exercise {answer.number} in {answer.file}"
            if answer.outcome == "wrong" and answer.verdict:
                return f"mend {where}. {answer.verdict.message.partition(chr(10))[0]}"
            if answer.outcome == NOT_CHECKED:
                return f"run the cell of {where}, and save."
            if answer.outcome != "right":
                return f"try {where}."
        failing = (f"{file}: {error}" for file, errors in self.errors.items() for error in errors)
        return next((f"mend the cell that fails in {where}" for where in failing), None)


@dataclass(repr=False)
class Progress:
    """`unreadable` says what is wrong with each lesson's file that could not be read."""

    lessons: list[Standing]
    unreadable: list[str]

    @property
    def advice(self) -> str:
        if not self.lessons:
            return "Name the folder that holds your lessons, or run `nigar-teach lab`."
        step = next(filter(None, (standing.next_step for standing in self.lessons)), None)
        return f"Next: {step}" if step else "You have finished the course."

    def line(self, standing: Standing) -> str:
        width = max(len(each.lesson.title) for each in self.lessons) + 2
        return f"{standing.lesson.title:<{width}}{standing.summary}"

    def __repr__(self) -> str:
        return "\n".join([*map(self.line, self.lessons), *self.unreadable, self.advice])

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, str], dict[str, bool]]:
        return {"text/html": self.html()}, {PERSONAL: True}

    def html(self) -> str:
        rows = []
        for standing in self.lessons:
            answers = standing.answers.values()
            cells = (escape(standing.lesson.title), " ".join(map(_badge, answers)))
            row = (
                f'<td style="text-align:left">{c}</td>' for c in (*cells, escape(standing.summary))
            )
            rows.append(f"<tr>{''.join(row)}</tr>")
        saved = "This shows what your notebooks held when you last saved them."
        notes = "".join(f"<p>{escape(note)}</p>" for note in (*self.unreadable, saved))
        return f"<table>{''.join(rows)}</table><p><strong>{escape(self.advice)}</strong></p>{notes}"


def _badge(answer: Answer) -> str:
    colour = COLOURS.get(answer.outcome, COLOURS["not attempted"])
    style = (
        f"white-space:nowrap;padding:0 0.3em;border-bottom:3px solid {colour};background:{colour}22"
    )
    about = escape(f"{answer.title}: {answer.outcome}")
    sign = _SIGNS[answer.outcome]
    return f'<span style="{style}" title="{about}">{sign} {escape(answer.number)}</span>'


def progress(folder: str | Path | None = None) -> Progress:
    """Where you stand in each lesson, and what to do next.

    It reads the verdicts that are saved in the notebooks of `folder`, by default the one that
    holds this notebook, and runs nothing. So save first.
    """
    folder = Path(folder) if folder is not None else own_folder(notebook_folder())
    copies, unreadable = _copies(folder)
    if not copies:
        return Progress([], unreadable or [f"There are no saved lessons in {folder.resolve()}."])
    course, standings = index.beside(folder) or index.kit(), []
    for lesson in course.lessons:
        files = sorted(copies, key=lambda file: (-copies[file].attempts, len(file)))
        own = {file: copies[file] for file in files if copies[file].lesson == lesson.name}
        standings.append(Standing(lesson, own))
    return Progress(standings, unreadable)


def own_folder(here: Path) -> Path:
    """Here, unless the lessons are in a folder that `nigar-teach lab` has made here."""
    made = [] if _copies(here)[0] else [path for path in here.glob("*-lessons") if path.is_dir()]
    if len(made) > 1:
        raise ValueError(
            f"Name the folder that you mean: {' or '.join(sorted(p.name for p in made))}."
        )
    return made[0] if made else here


def _copies(folder: Path) -> tuple[dict[str, Work], list[str]]:
    copies, unreadable = {}, []
    for path in sorted(filter(Path.is_file, folder.glob("*.ipynb"))):
        try:
            copies[path.name] = read_work(path.read_bytes(), path.name)
        except NoLesson:  # a student's other notebooks are none of our business
            continue
        except ValueError as error:
            unreadable += [f"{path.name} {error}."] * bool(re.match(r"\d\d_", path.name))
    return copies, unreadable
