"""`check`, `hint`, `solution` and `recall`: what a student calls, by an exercise's name."""

import json
import os
from collections import Counter
from collections.abc import Callable
from dataclasses import astuple, dataclass, replace
from pathlib import Path
from typing import Any

from nigar_teach.core.arguments import count
from nigar_teach.exercises import index, my_functions
from nigar_teach.exercises.base import Exercise
from nigar_teach.exercises.catalogue import find
from nigar_teach.exercises.functions import FunctionExercise
from nigar_teach.exercises.samplers import SamplerExercise
from nigar_teach.exercises.verdicts import KIND, NO_CAUSE, report, show_markdown, show_note, wrong
from nigar_teach.exercises.worked import worked, worked_function
from nigar_teach.locations import notebook_folder

LOG_VARIABLE = "NIGAR_TEACH_CHECK_LOG"  # names a file to which `check` appends each verdict

_hints_given: Counter[str] = Counter()


@dataclass(frozen=True)
class _Asked:
    """An exercise, with the numbers that the student's notebook shows.

    `keys` are all that its function may be kept under, and a new one is kept under the first.
    """

    key: str
    exercise: Exercise
    number: str
    numbers: dict[str, str]
    withheld: bool
    keys: list[str]

    def text(self, text: str) -> str:
        return index.numbered(text, self.numbers)


def _asked(given: str) -> _Asked:
    key, released = str(given), index.released()
    if isinstance(given, float) and (longer := f"{key}0") in released["ex"]:
        advice = f'For exercise {longer}, write "{longer}" with its quotation marks.'
        show_note(f"○ Python reads {longer} as {key}, so this is exercise {key}.", advice)
    exercise, (course, name) = find(key), index.locate(key)
    old = [number for number, meant in released["ex"].items() if meant == name]
    if index.RELEASED_NUMBER.fullmatch(key):
        then = {f"{kind}:{n}": k for kind in released for k, n in reversed(released[kind].items())}
        return _Asked(key, exercise, key, course.numbers | then, False, [*old, name])
    withheld = any(lesson.withheld and name in lesson.exercises for lesson in course.lessons)
    number = course.numbers[f"ex:{name}"]
    return _Asked(name, exercise, number, course.numbers, withheld, [name, *old])


def use_course(name: str, edition: str = "") -> None:
    """Take the checks from the folder `checks` beside this notebook, and stop if it is missing.

    `nigar-teach build` puts this call at the top of each lesson that it writes for students.
    By its `edition`, messages keep this notebook's numbers after the course has been renumbered.
    """
    course = index.beside(notebook_folder()) or index.beside(Path())
    if course is None or course.name != name:
        raise ValueError(
            f"This lesson needs the folder `checks` of the course {name!r} beside it, in "
            f"{notebook_folder()}. Move the notebook back into the folder that it came in."
        )
    index.choose(index.as_of(course, edition))


def check(number: str, answer: Any) -> None:
    """Say whether an answer is right or not attempted; if it is wrong, raise `WrongAnswer`.

    `number` is the exercise's name, such as "e-step". Here and in `hint`, `solution` and `recall`,
    the number in its heading will do too. In a notebook, a function that passes is kept.

    Examples
    --------
    >>> check("next-value", ...)  # doctest: +ELLIPSIS
    ○ Exercise 0a: not attempted. ...
    """
    asked = _asked(number)
    verdict = asked.exercise.judge(answer)
    if getattr(answer, "stands_in_for", None) == asked.key:
        verdict = wrong("That is the stand-in that `recall` gave you. Write your own.", "library")
    verdict = replace(verdict, message=asked.text(verdict.message))
    if log := os.environ.get(LOG_VARIABLE):
        with open(log, "a", encoding="utf-8") as file:
            print(json.dumps([asked.key, *astuple(verdict)]), file=file)
    advice = f'Stuck? Run hint("{asked.key}") in a new cell.' * bool(asked.exercise.hints)
    if verdict.outcome == "wrong":
        advice = f"{advice}\n{KIND}{verdict.mistake or NO_CAUSE}".strip()
    report(verdict, f"Exercise {asked.number}", advice)
    if verdict.outcome == "right" and not log and my_functions.is_wanted(answer):
        try:
            my_functions.keep(asked.keys[0], answer, asked.exercise.judge)
        except my_functions.NotKept as reason:
            show_note("○ Not kept for later lessons.", asked.text(str(reason)))


def hint(number: str, which: int | None = None) -> None:
    """Show the next hint for an exercise, or the one numbered `which`."""
    asked = _asked(number)
    key, hints = asked.key, asked.exercise.hints
    last = "" if asked.withheld else f' `solution("{key}")` shows the worked solution.'
    if not hints:
        show_markdown(f"Exercise {asked.number} has no hints.{last}")
        return
    if which is None:
        which = _hints_given[key] = min(_hints_given[key] + 1, len(hints))
    which = count("which", which, most=len(hints))
    more = f'Run `hint("{key}")` again for another.'
    onward = more if which < len(hints) else f"That was the last hint.{last}"
    show_markdown(f"**Hint {which} of {len(hints)}.** {asked.text(hints[which - 1])}\n\n{onward}")


def solution(number: str) -> None:
    """Show the worked solution and what it teaches, unless the course withholds it."""
    asked = _asked(number)
    if asked.withheld or (solved := worked(asked.key)) is None:
        show_markdown(f"Your teacher has not published the solution to exercise {asked.number}.")
        return
    code, moral = f"```python\n{solved.shown}\n```", asked.text(asked.exercise.moral)
    show_markdown(f"**Solution to exercise {asked.number}.**\n\n{code}\n\n{moral}")


def recall(number: str) -> Callable[..., Any]:
    """Your function that passed this exercise, from `my_functions`; failing that, the library's.

    It says which of the two you get.

    Examples
    --------
    >>> my_e_step = recall("e-step")  # doctest: +ELLIPSIS
    ○ The library's function stands in for exercise 5f. ...
    """
    asked = _asked(number)
    exercise, shown = asked.exercise, asked.number
    if not isinstance(exercise, FunctionExercise | SamplerExercise):
        raise ValueError(f"Exercise {shown} asks for no function, so there is none to recall.")
    try:
        function, path = my_functions.load(asked.keys, exercise.judge)
    except my_functions.NotKept as reason:
        heading = f"○ The library's function stands in for exercise {shown}."
        show_note(heading, asked.text(str(reason)))
        function = getattr(exercise, "reference", None) or worked_function(asked.key)
        function = _unreadable(function, asked.key) if asked.withheld else function
    else:
        heading = f"✓ Your own function from exercise {shown}."
        show_note(heading, f"It is kept in {path}.", good=True)
    my_functions.recalled.append((function, asked.keys[0]))
    return function


def _unreadable(function: Callable[..., Any], key: str) -> Callable[..., Any]:
    """The function, without the code that `function??` would show."""

    def withheld(*args: Any, **keywords: Any) -> Any:
        return function(*args, **keywords)

    vars(withheld)["stands_in_for"] = key
    return withheld
