"""Find an exercise's check: in the Python file beside its lesson's master, or in the master."""

import sys
from dataclasses import replace
from difflib import get_close_matches
from functools import cache
from importlib import import_module, invalidate_caches
from itertools import count
from types import ModuleType

from nigar_teach.exercises.base import Exercise
from nigar_teach.exercises.index import RELEASED_NUMBER, Index, kit, locate
from nigar_teach.exercises.plain import plain_exercise
from nigar_teach.exercises.worked import worked_in

_packages = count()


def find(key: str) -> Exercise:
    """By its name, the number that its heading shows, or the number that a release gave it."""
    return _exercise(*locate(key), key if RELEASED_NUMBER.fullmatch(key) else "")


def checks_module(course: Index, name: str) -> ModuleType | None:
    """The course's Python file of that name, if it has one."""
    if not (course.folder / f"{name}.py").is_file():
        return None
    return import_module(f"{_package(course)}.{name}")


def retired() -> dict[str, Exercise]:
    """The exercises that only older notebooks hold, by number."""
    return getattr(checks_module(kit(), "retired"), "EXERCISES", {})


@cache
def _package(course: Index) -> str:
    """The files make a package, so that one can take from another with `from .other import x`."""
    package = ModuleType(f"nigar_teach_checks_{next(_packages)}")
    package.__path__ = [str(course.folder)]
    sys.modules[package.__name__] = package
    invalidate_caches()
    return package.__name__


@cache
def _exercise(course: Index, name: str, released: str) -> Exercise:
    lesson, solution = course.lesson_of(name), worked_in(course, name)
    if solution is None:
        raise ValueError(_unknown(course, released or name))
    if lesson is None:
        return replace(retired()[name], _number=name)
    module, entry = checks_module(course, lesson.name), lesson.exercises[name]
    exercise = getattr(module, "EXERCISES", {}).get(name) or plain_exercise(
        solution, entry, getattr(module, "MISTAKES", {}).get(name, ())
    )
    hints = [*entry.hints, *exercise.hints]
    return replace(exercise, title=entry.title, hints=hints, _number=released or name)


def _unknown(course: Index, key: str) -> str:
    names = [name for lesson in course.lessons for name in lesson.exercises]
    if close := get_close_matches(key, names, 1, 0.8):
        return f"There is no exercise {key!r}. Do you mean {close[0]!r}?"
    return (
        f"There is no exercise {key!r} in the course {course.title!r}. Give the name that the "
        "exercise's own cell gives to `check`. A lesson from your teacher's course needs "
        "their folder `checks` beside it."
    )
