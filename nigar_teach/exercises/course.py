"""`check`, `hint`, `solution` and `recall`: what a student calls, by an exercise's number."""

import json
import os
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from nigar_teach.core.arguments import count
from nigar_teach.exercises import lessons, my_functions
from nigar_teach.exercises.base import Exercise
from nigar_teach.exercises.functions import FunctionExercise
from nigar_teach.exercises.samplers import SamplerExercise
from nigar_teach.exercises.verdicts import report, show_markdown, show_note
from nigar_teach.exercises.worked import worked, worked_function

LOG_VARIABLE = "NIGAR_TEACH_CHECK_LOG"  # names a file to which `check` appends each verdict

_hints_given: Counter[str] = Counter()


@cache
def _lesson(lesson: str) -> Any:
    name = f"lesson{lesson:0>2}"
    known = any(module.name == name for module in iter_modules(lessons.__path__))
    return import_module(f"{lessons.__name__}.{name}") if known else None


@cache
def lesson_exercises(lesson: str) -> dict[str, Exercise]:
    """The exercises of a lesson ("5" or "05"), by number; none if there is no such lesson."""
    exercises = getattr(_lesson(lesson), "EXERCISES", {})
    return {number: replace(exercise, _number=number) for number, exercise in exercises.items()}


def current(number: str) -> str:
    """The number itself, or that of the same exercise in today's lessons."""
    return (
        str(number) if _is_taught(str(number)) else _retired().SAME_AS.get(str(number), str(number))
    )


def find(number: str) -> Exercise:
    name = current(number)
    if isinstance(number, float) and _is_taught(longer := f"{number}0"):
        advice = f'For exercise {longer}, write "{longer}" with its quotation marks.'
        show_note(f"○ Python reads {longer} as {number}, so this is exercise {number}.", advice)
    exercises = lesson_exercises(name.partition(".")[0])
    if name in exercises:
        return exercises[name]
    if name in _retired().EXERCISES:
        return replace(_retired().EXERCISES[name], _number=name)
    known = f"This lesson has {', '.join(exercises)}." if exercises else 'Write it as "5.5".'
    raise ValueError(f"There is no exercise {number!r}. {known}")


def _is_taught(number: str) -> bool:
    return number in lesson_exercises(number.partition(".")[0])


def _retired() -> Any:
    return import_module(f"{lessons.__name__}.retired")


def check(number: str, answer: Any) -> None:
    """Say whether an answer is right or not attempted; if it is wrong, raise `WrongAnswer`.

    In a notebook, a function that passes is kept for `recall`.

    Examples
    --------
    >>> check("0.1", ...)  # doctest: +ELLIPSIS
    ○ Exercise 0.1: not attempted. ...
    """
    exercise = find(number)
    verdict = exercise.judge(answer)
    if log := os.environ.get(LOG_VARIABLE):
        with open(log, "a", encoding="utf-8") as file:
            print(json.dumps([str(number), verdict.outcome, verdict.message]), file=file)
    about = {"exercise": str(number), "number": str(number), "title": exercise.title}
    report(verdict, f"Exercise {number}", f'Stuck? Run hint("{number}") in a new cell.', about)
    if verdict.outcome == "right" and not log and my_functions.is_wanted(answer):
        try:
            my_functions.keep(current(number), answer, exercise.judge)
        except my_functions.NotKept as reason:
            show_note("○ Not kept for later lessons.", str(reason))


def hint(number: str, which: int | None = None) -> None:
    """Show the next hint for an exercise, or the one numbered `which`."""
    hints = find(number).hints
    if which is None:
        which = _hints_given[number] = min(_hints_given[number] + 1, len(hints))
    which = count("which", which, most=len(hints))
    onward = (
        f'Run `hint("{number}")` again for another.'
        if which < len(hints)
        else f'That was the last hint; `solution("{number}")` shows the worked solution.'
    )
    show_markdown(f"**Hint {which} of {len(hints)}.** {hints[which - 1]}\n\n{onward}")


def solution(number: str) -> None:
    """Show the worked solution: the cell from the solved notebook, and what it teaches."""
    moral, lesson = find(number).moral, worked(current(number))
    if lesson is None:
        raise ValueError(f"The solved notebook that holds exercise {number} is missing.")
    code = lesson.cell.rpartition("check(")[0].strip()
    show_markdown(f"**Solution to exercise {number}.**\n\n```python\n{code}\n```\n\n{moral}")


def recall(number: str) -> Callable[..., Any]:
    """Your function that passed this exercise, from `my_functions`; failing that, the library's.

    It says which of the two you get.

    Examples
    --------
    >>> my_e_step = recall("5.5")  # doctest: +ELLIPSIS
    ○ The library's function stands in for exercise 5.5. ...
    """
    exercise, number = find(number), current(number)
    if not isinstance(exercise, FunctionExercise | SamplerExercise):
        raise ValueError(f"Exercise {number} asks for no function, so there is none to recall.")
    try:
        function, path = my_functions.load([number], exercise.judge)
    except my_functions.NotKept as reason:
        show_note(f"○ The library's function stands in for exercise {number}.", str(reason))
        function = getattr(exercise, "reference", None) or worked_function(number)
    else:
        heading = f"✓ Your own function from exercise {number}."
        show_note(heading, f"It is kept in {path}.", good=True)
    my_functions.recalled.append((function, number))
    return function
