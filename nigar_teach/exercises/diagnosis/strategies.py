"""Try each way of understanding a wrong answer, the surest first, within one budget of time."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from nigar_teach.exercises.diagnosis import exceptions, inspection, result_patterns
from nigar_teach.exercises.diagnosis.findings import Finding
from nigar_teach.exercises.diagnosis.problem import Failure, Function, Problem
from nigar_teach.exercises.diagnosis.repair import Search, advice, imitation, likeliest
from nigar_teach.exercises.diagnosis.variables import Quantities
from nigar_teach.exercises.limits import TooLong
from nigar_teach.exercises.source_code import Program, names_in, program_of, undisturbed
from nigar_teach.exercises.values import agree, parts

# Errors whose place may be only where an earlier slip comes to light.
_SYMPTOMS = {"raises", "lengths differ", "index out of range", "array for a number", "unpacking"}
_SYMPTOMS |= {"division by zero", "number for an array", "endless loop", "not a whole number"}
_SYMPTOMS |= {"helper misused"}


def carefully(method: Callable[[], Finding | None]) -> Finding | None:
    """Diagnosis runs strange code. Whatever goes wrong in it, the verdict must still be given."""
    with undisturbed():
        try:
            return method()
        except (Exception, TooLong):
            return None


def explain_error(problem: Problem, answer: Any, error: BaseException) -> Finding:
    finding = exceptions.meaning(error)

    def deeper() -> Finding | None:
        if (program := program_of(answer)) is None:
            return None
        seen = exceptions.misused(error, problem.trusted(program)) or finding
        if isinstance(error, TooLong):
            problem.started -= 1  # the student has already waited
            seen = inspection.stuck_loop(program, error) or seen
        if outsider := inspection.outsider(problem, program):
            return outsider if seen.name in {*_SYMPTOMS, "SymPy in numerical code"} else seen
        if seen.name not in _SYMPTOMS or not problem.fresh or not program.tree.body:
            return seen
        repairs = Search(problem, program, problem.trials).single(0.9)
        if not repairs:
            return seen
        cause = advice([likeliest(repairs, program, Quantities(problem))])
        name = cause.name if seen.name == "raises" else seen.name
        return Finding(
            name, f"{seen.text.rstrip('.')}. {cause.text}".replace("?.", "?"), cause.places
        )

    return carefully(deeper) or finding


def stale_model(problem: Callable[[], Problem], answer: Any) -> Finding | None:
    """A model from an earlier cell. With its μ = 0 or δ = 1, the results mimic a listed mistake."""

    def method() -> Finding | None:
        program = program_of(answer)
        if program and any(isinstance(v, inspection.MODELS) for v in program.names.values()):
            return inspection.outsider(problem(), program, inspection.MODELS)
        return None

    return carefully(method)


def explain_function(problem: Problem, answer: Any, results: Sequence[Any]) -> Finding | None:
    """Why a function gives these results on the exercise's own cases."""

    def method() -> Finding | None:
        program = program_of(answer)
        if program is None or not _reproduces(problem, program, results):
            return None if problem.matches else result_patterns.of_results(problem, results)
        unused, outsider = inspection.unused(problem, answer), inspection.outsider(problem, program)
        return inspection.early_return(program) or explain(problem, program, unused, outsider)

    return carefully(method)


def explain_calculation(
    problem: Problem, programs: Iterable[Program | None], results: Sequence[Any]
) -> Finding | None:
    """Why a formula or a number is wrong, from the first program that gives the same results."""

    def method() -> Finding | None:
        for program in programs:
            if program and _reproduces(problem, program, results):
                return explain(problem, program, [], None)
        return result_patterns.of_results(problem, results) if len(results) > 1 else None

    return carefully(method)


def explain(
    problem: Problem, program: Program, unused: list[str], outsider: Finding | None
) -> Finding | None:
    """An unused argument or an outside name is blamed unless a repair shows it to be harmless."""
    function, quantities = program.build(), Quantities(problem)
    results = [problem.call(function, case) for case, _ in problem.trials]
    sound = all(_finite(value) for value in results)
    search = (
        Search(problem, program, problem.trials) if problem.fresh and program.tree.body else None
    )
    if search and (repairs := search.single(0.5)):
        edit = likeliest(repairs, program, quantities)
        finding = advice([edit])
        if outsider and set(outsider.places) & set(finding.places):
            return outsider
        with edit.made():
            unused = [name for name in unused if name in names_in(program.tree)]
        if unused:
            missing = inspection.never_used(unused)
            return replace(missing, text=f"{missing.text} {finding.text}", places=finding.places)
        return finding
    if outsider or unused:
        return outsider or inspection.never_used(unused)
    if problem.matches:
        pair = search.double(quantities, 0.9) if search else []
        return advice(pair) if pair else None
    pattern = result_patterns.of_results(problem, results) if sound else None
    exact = pattern if pattern and pattern.name != "partly right" else None
    if search and not exact and (pair := search.double(quantities, 0.75)):
        return advice(pair)
    located = quantities.first_wrong(program) if search else None
    varies = sound and len({repr(value) for value in results}) > 2
    cause = exact or (imitation(problem, results, 0.95) if problem.fresh and varies else None)
    cause = cause or result_patterns.special_case(problem, function)
    if cause and located:
        return Finding(cause.name, f"{cause.text} {located.text}", located.places)
    if located and pattern:
        return replace(located, text=f"{pattern.text} {located.text}")
    return cause or located or pattern


def _finite(value: Any) -> bool:
    arrays = None if isinstance(value, Failure) else parts(value, value)
    return bool(arrays) and all(np.isfinite(array).all() for array in arrays or [])


def _reproduces(problem: Problem, program: Program, results: Sequence[Any]) -> bool:
    """Whether the code that was found is the code that was run."""
    function: Function = program.build()
    for (case, _), result in zip(problem.given, results, strict=False):
        value = problem.call(function, case)
        comparable = parts(result, result) is not None
        if isinstance(value, Failure) or (comparable and not agree(value, result, 1e-7)):
            return False
    return True
