"""Try each way of understanding a wrong answer, the surest first, within one budget of time."""

import ast
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from nigar_teach.exercises.diagnosis import exceptions, inspection, repair, result_patterns
from nigar_teach.exercises.diagnosis.findings import Finding
from nigar_teach.exercises.diagnosis.problem import Failure, Problem
from nigar_teach.exercises.diagnosis.programs import Program
from nigar_teach.exercises.diagnosis.variables import Variables
from nigar_teach.exercises.limits import TooLong, clock
from nigar_teach.exercises.source_code import names_in
from nigar_teach.exercises.values import agree, parts

# Errors whose place may be only where an earlier slip comes to light.
_SYMPTOMS = {"raises", "lengths differ", "index out of range", "array for a number", "unpacking"}
_SYMPTOMS |= {"division by zero", "number for an array", "endless loop", "not a whole number"}
_SYMPTOMS |= {"helper misused"}


def of_error(problem: Problem, program: Program, error: BaseException, seen: Finding) -> Finding:
    seen = exceptions.misused(error, problem.trusted(program)) or seen
    if isinstance(error, TooLong):
        problem.started -= 1  # the student has already waited
        seen = inspection.stuck_loop(program, error) or seen
    if outsider := inspection.outsider(problem, program):
        return outsider if seen.name in {*_SYMPTOMS, "SymPy in numerical code"} else seen
    if seen.name not in _SYMPTOMS or not problem.fresh or not program.tree.body:
        return seen
    if not (repairs := repair.Search(problem, program, problem.trials).single(0.9)):
        return seen
    cause = repair.advice([repair.likeliest(repairs, program, Variables(problem))])
    name = cause.name if seen.name == "raises" else seen.name
    return Finding(name, f"{seen.text.rstrip('.')}. {cause.text}".replace("?.", "?"), cause.places)


def of_function(
    problem: Problem, program: Program | None, answer: Any, results: Sequence[Any]
) -> Finding | None:
    """Why a function gives these results on the exercise's own cases."""
    unused, near = inspection.unused(problem, answer), result_patterns.nearly(problem, results)
    if program and _reproduces(problem, program, results):
        outsider = inspection.outsider(problem, program) or (None if unused else near)
        return inspection.early_return(program) or _study(problem, program, unused, outsider)
    pattern = None if problem.matches else result_patterns.of_results(problem, results)
    return inspection.never_used(unused) if unused else near or pattern


def of_calculation(
    problem: Problem, programs: Iterable[Program | None], results: Sequence[Any]
) -> Finding | None:
    """Why a formula or a number is wrong, from the first program that gives the same results."""
    for program in programs:
        if program and _reproduces(problem, program, results):
            return _study(problem, program, [], None)
    return result_patterns.of_results(problem, results) if len(results) > 1 else None


def _study(
    problem: Problem, program: Program, unused: list[str], outsider: Finding | None
) -> Finding:
    """An unused argument, or `outsider`, is blamed unless one repair shows it to be harmless."""
    variables, editable = Variables(problem), problem.fresh and program.tree.body
    search = repair.Search(problem, program, problem.trials) if editable else None
    share = 0.15 if outsider else 0.8 if problem.matches else 0.6  # of the time
    if search and (repairs := search.single(share)):
        edit = repair.likeliest(repairs, program, variables)
        finding = repair.advice([edit])
        if outsider and set(outsider.places) & set(finding.places):
            return outsider
        with edit.made():
            unused = [name for name in unused if name in names_in(program.tree)]
        lead = f"{inspection.never_used(unused).text} " if unused else ""
        name = "unused argument" if unused else finding.name
        return Finding(name, lead + finding.text, finding.places)
    if search and search.uncovered and not outsider:
        return repair.second_slip(*search.uncovered)
    if outsider or unused:
        return outsider or inspection.never_used(unused)
    found = _beyond_one_slip(problem, program, search, variables) or Finding(None, "")
    return replace(found, clues=_clues(problem, program, variables))


def _beyond_one_slip(
    problem: Problem, program: Program, search: repair.Search | None, variables: Variables
) -> Finding | None:
    if problem.matches:
        pair = search.double(1.1) if search else []
        return repair.advice(pair) if pair else None
    function = program.build()
    results = [problem.call(function, case) for case, _ in problem.trials]
    sound = all(_finite(value) for value in results)
    pattern = result_patterns.of_results(problem, results) if sound else None
    exact = pattern if pattern and pattern.name != "partly right" else None
    if search and not exact and (pair := search.double(0.8)):
        return repair.advice(pair)
    located = variables.first_wrong(program) if search else None
    varies = sound and problem.fresh and len({repr(value) for value in results}) > 2
    cause = exact or (repair.imitation(problem, results, 1.1) if varies else None)
    cause = cause or result_patterns.special_case(problem, function)
    if cause and located:
        return Finding(cause.name, f"{cause.text} {located.text}", located.places)
    if located and pattern:
        return replace(located, text=f"{pattern.text} {located.text}")
    return cause or located or pattern


def _clues(problem: Problem, program: Program, variables: Variables) -> list[str]:
    """What the solution has and the answer lacks: its first such variable, then other words."""
    if problem.solution is None:
        return []
    ours, theirs = (
        set(re.findall(r"[^\W\d]\w*", ast.unparse(p.tree))) for p in (problem.solution, program)
    )
    named = set(names_in(problem.solution.tree, ast.Store))
    return [*variables.lacking(program)[:1], *sorted(ours - theirs - named)]


def _finite(value: Any) -> bool:
    arrays = None if isinstance(value, Failure) else parts(value, value)
    return bool(arrays) and all(np.isfinite(array).all() for array in arrays or [])


def _reproduces(problem: Problem, program: Program, results: Sequence[Any]) -> bool:
    """Whether the code that was found is the code that was run. A slow one gets more patience."""
    function, patient = program.build(), replace(problem, patience=problem.patience + 0.3)
    for (case, _), result in zip(problem.given, results, strict=False):
        start, value = clock(), patient.call(function, case)
        comparable = parts(result, result) is not None
        if isinstance(value, Failure) or (comparable and not agree(value, result, 1e-7)):
            return False
        problem.patience = max(problem.patience, 2 * (clock() - start))
    return True
