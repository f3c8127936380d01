"""What is probably a mistake in a course, but need not be. The build warns, and goes on."""

import ast
from collections.abc import Iterator
from contextlib import suppress

from nigar_teach.exercises.catalogue import checks_module
from nigar_teach.exercises.source_code import bound_by, names_in
from nigar_teach.teaching.publishing.course import Course
from nigar_teach.teaching.publishing.masters import Master


def warnings(course: Course) -> list[str]:
    return [
        warning
        for master in course.masters
        for warning in (*_answers_in_use(master), *_renamed_arguments(course, master))
    ]


def _answers_in_use(master: Master) -> Iterator[str]:
    """The build runs the solved lesson, and so does not see a cell fail on a blank."""
    answers: dict[str, str] = {}  # the exercise that gives each variable its value
    for cell in master.code:
        with suppress(SyntaxError):  # a cell with IPython's magics
            statements = ast.parse(cell.solved).body
            bound = {name for statement in statements for name in bound_by(statement)}
            answers = {name: exercise for name, exercise in answers.items() if name not in bound}
            if exercise := cell.metadata.get("exercise"):
                answers |= dict.fromkeys(bound.intersection(names_in(statements[-1])), exercise)
                continue
            run_now = (s for s in statements if not isinstance(s, ast.FunctionDef))
            for name in sorted({n for s in run_now for n in names_in(s)} & answers.keys()):
                yield (
                    f"{master.place(cell)}: this cell uses `{name}`, and fails for a student who "
                    f'has skipped that exercise. For a function, begin with {name} = recall("'
                    f'{answers.pop(name)}").'
                )


def _renamed_arguments(course: Course, master: Master) -> Iterator[str]:
    try:
        defined = getattr(checks_module(course.index, master.name), "EXERCISES", {})
    except Exception:  # running the lesson says why, and where
        return
    for name, entry in master.exercises.items():
        cell, cases = master.code[entry.cell], getattr(defined.get(name), "cases", [{}])
        *statements, check = ast.parse(cell.solved).body
        for function in (s for s in statements if isinstance(s, ast.FunctionDef)):
            given = [argument.arg for argument in function.args.args]
            for ours, theirs in zip(given, cases[0], strict=False):
                if ours != theirs and function.name in names_in(check):
                    yield (
                        f"{master.place(cell)}: this argument is `{ours}`, but the hints and "
                        f"messages in source/{master.name}.py call it `{theirs}`."
                    )
