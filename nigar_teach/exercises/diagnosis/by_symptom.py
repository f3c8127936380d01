"""Pose each kind of exercise as a `Problem`, and hand each symptom to the strategy for it."""

import cmath
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np

from nigar_teach.core.arguments import Array
from nigar_teach.exercises.base import Symptom
from nigar_teach.exercises.diagnosis import (
    cell_code,
    exceptions,
    inspection,
    result_patterns,
    strategies,
)
from nigar_teach.exercises.diagnosis.findings import Finding
from nigar_teach.exercises.diagnosis.problem import Function, Problem, varied
from nigar_teach.exercises.diagnosis.programs import Program, program_of
from nigar_teach.exercises.formulas import FormulaExercise
from nigar_teach.exercises.functions import FunctionExercise
from nigar_teach.exercises.limits import clock
from nigar_teach.exercises.questions import NumberExercise
from nigar_teach.exercises.samplers import DRAWS, SamplerExercise
from nigar_teach.exercises.values import Case, copies, numbers
from nigar_teach.exercises.worked import worked, worked_function


def cause(exercise: Any, answer: Any, symptom: Symptom, seen: Finding) -> Finding | None:
    match symptom.kind:
        case "":
            return None
        case "no return":
            return exceptions.no_return(answer)
        case "formula":
            return _of_formula(exercise, answer, symptom)
        case "number":
            return _of_number(exercise, answer, symptom.results[0])
    program, sampler = program_of(answer), isinstance(exercise, SamplerExercise)
    models = program and any(map(inspection.is_model, program.names.values()))
    if symptom.listed and not (sampler or models):
        return None
    problem = _sampler_problem(exercise) if sampler else _function_problem(exercise)
    if symptom.kind == "error":
        return strategies.of_error(problem, program, symptom.subject, seen) if program else None
    if sampler and program and (shared := inspection.shared_number(problem, program)):
        return shared
    if symptom.listed:  # a model from an earlier cell, with its μ = 0 or δ = 1, can mimic one
        return inspection.outsider(problem, program, only_models=True) if program else None
    found = None
    if symptom.kind != "changed input":
        found = strategies.of_function(problem, program, answer, symptom.results)
    if symptom.changed and not (found and found.places):
        return inspection.changes_input(problem, program, *symptom.changed)
    return found


def _solution(exercise: FunctionExercise | SamplerExercise) -> Program | None:
    """The lesson's solved cell, or else a reference that the exercise's author wrote."""
    if (solved := worked_function(exercise._number)) is not None:
        return program_of(solved)
    program = program_of(getattr(exercise, "reference", None))
    return program if program and program.tree.body else None


def _function_problem(exercise: FunctionExercise) -> Problem:
    start = clock()
    given = [(case, exercise.reference(*copies(case))) for case in exercise.cases]
    return Problem(
        exercise.reference,
        given,
        exercise.rtol,
        partial(_solution, exercise),
        mistakes=exercise.mistakes,
        patience=0.03 + 6 * (clock() - start),
    )


def _sampler_problem(exercise: SamplerExercise) -> Problem:
    """The result wanted is a table of the CDF."""
    levels = np.linspace(0.01, 0.99, 50)

    def table(*arguments: Any) -> tuple[Array, Array, Array]:
        *parameters, size, _ = arguments
        x = np.sinh(np.linspace(-20, 20, 201)) / 1e3
        x = np.interp(levels, np.maximum.accumulate(exercise.cdf(x, *parameters)), x)
        return x, exercise.cdf(x, *parameters), np.array([size])

    def drawn_table(sampler: Function, *arguments: Any) -> tuple[Array, Array, Array]:
        *parameters, size, rng = arguments
        return (
            np.quantile(sampler(*parameters, 3 * size + 5000, rng), levels),
            levels,
            np.array([size]),
        )

    def matches(value: Any, wanted: Any) -> bool:
        (x, p, (size,)), draws = wanted, numbers(value)
        if draws is None or draws.shape != (size,) or not np.isfinite(draws).all():
            return False
        return np.abs(np.searchsorted(np.sort(draws), x) / size - p).max() < 2 / np.sqrt(size)

    def vary(case: Case, rng: np.random.Generator) -> Case:
        return varied(case, rng) | {"size": DRAWS}

    sized = [(exercise.cases[0], 50), *((case, 1000) for case in exercise.cases)]  # cheapest first
    cases = [case | {"size": size, "rng": np.random.default_rng(0)} for case, size in sized]
    given = [(case, table(*copies(case))) for case in cases]
    mistakes = [replace(m, like=partial(drawn_table, m.like)) for m in exercise.mistakes]
    solution = partial(_solution, exercise)
    return Problem(table, given, 1e-6, solution, matches, vary, mistakes, patience=0.3)


def _of_formula(exercise: FormulaExercise, answer: Any, symptom: Symptom) -> Finding | None:
    points, lesson, expression = exercise._points(), worked(exercise._number), symptom.subject
    symbols = list(points[0])
    absent = set(exercise.symbols) - {str(symbol) for symbol in expression.free_symbols}
    if number := cell_code.number_for_symbol(answer, absent):
        return number

    def at(formula: Callable[[Any], float], *numbers: float) -> float:
        point = SimpleNamespace(**dict(zip(symbols, numbers, strict=True)))
        for name, derived in (exercise.derived or {}).items():
            if not cmath.isclose(vars(point)[name], derived(point)):
                raise ValueError(f"{name} does not fit the other symbols")
        return formula(point)

    reference = partial(at, exercise.reference)
    problem = Problem(
        reference,
        [(point, reference(*point.values())) for point in points],
        1e-8,
        lambda: cell_code.of_symbols(lesson.run(), symbols) if lesson else None,
        vary=lambda _, rng: exercise._point(rng, int(rng.integers(5))),
        mistakes=[replace(m, like=partial(at, m.like)) for m in exercise.mistakes],
        patience=0.3,
    )

    def programs() -> Iterator[Program | None]:
        for calculation in cell_code.written(answer):
            yield cell_code.of_symbols(calculation, symbols)
        yield cell_code.of_symbols(cell_code.printed(expression), symbols)

    return strategies.of_calculation(problem, programs(), symptom.results)


def _of_number(exercise: NumberExercise, answer: Any, number: float) -> Finding | None:
    """Study the student's calculation, with other figures in place of the question's."""
    found, lesson = None, worked(exercise._number)
    given = cell_code.figures(calculation := lesson.run()) if lesson else []
    if given and (solution := cell_code.of_figures(calculation, given)):
        case = {f"_{i}": float(x) for i, x in enumerate(given)}
        # A mistake is known for the question's figures only, so a round one would prove nothing.
        exact = [m for m in exercise.mistakes if m.like != float(f"{m.like:.4g}")]
        mistakes = [
            replace(m, like=lambda *figures, m=m: m.like if list(figures) == given else None)
            for m in exact
        ]
        problem = Problem(solution.build(), [], 1e-9, lambda: solution, mistakes=mistakes)
        if trial := problem.trial(case):
            problem.given = [trial]
            programs = (cell_code.of_figures(c, given) for c in cell_code.written(answer))
            found = strategies.of_calculation(problem, programs, [number])
    if found and found.name:
        return found
    return result_patterns.of_number(number, exercise.value, min(exercise.rtol, 0.005)) or found
