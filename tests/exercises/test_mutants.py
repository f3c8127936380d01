"""Every exercise refuses every small change to its worked solution that really changes it.

Nothing here names an exercise, so a new one is covered as soon as its lesson is built. A mutant is
compared with the solution itself, not the exercise's reference, on inputs that it does not use.
About `most` mutants are tried, evenly spread from the likeliest to the rarest.
"""

import ast

import numpy as np
import pytest
import sympy as sp
from scipy import stats

import nigar_teach as nt
from nigar_teach.exercises import FormulaExercise, FunctionExercise, NumberExercise, SamplerExercise
from nigar_teach.exercises.catalogue import retired
from nigar_teach.exercises.course import find
from nigar_teach.exercises.diagnosis import problem
from nigar_teach.exercises.diagnosis.edits import edits
from nigar_teach.exercises.diagnosis.edits.editor import Stock
from nigar_teach.exercises.diagnosis.edits.expressions import TOOLS
from nigar_teach.exercises.diagnosis.programs import Program, program_of
from nigar_teach.exercises.index import kit
from nigar_teach.exercises.limits import TooLong, within
from nigar_teach.exercises.running import undisturbed
from nigar_teach.exercises.source_code import labelled
from nigar_teach.exercises.values import agree, copies, numbers
from nigar_teach.exercises.worked import worked, worked_function

KINDS = FormulaExercise | FunctionExercise | NumberExercise | SamplerExercise
EVERY = [*(n for lesson in kit().lessons for n in lesson.exercises), *retired()]
NUMBERS = [n for n in EVERY if isinstance(find(n), KINDS)]
WHOLE_FITS = ("em-loop", "second-row", "fit-google")  # each mutant runs EM several times
SYMBOLIC = {"_sqrt": sp.sqrt, "_log": sp.log, "_exp": sp.exp, "_abs": sp.Abs}


def attempt(function, *arguments, seconds=0.05):
    try:
        return within(seconds, function, *arguments)
    except (Exception, TooLong):
        return None


def calculation(number):
    """The solved cell as a function of no arguments."""
    statements, answer, names = worked(number).run()
    body = statements[1 - len(ast.parse(worked(number).cell).body) :]
    body = [s for s in body if not isinstance(s, ast.Import | ast.ImportFrom)]
    lines = [line for s in body for line in ast.unparse(s).splitlines()]
    text = "\n    ".join(["def _answer():", *lines, f"return {ast.unparse(answer)}"])
    return Program(labelled(ast.parse(text), text.splitlines()), names)


def function_oracle(number, exercise):
    program, rng = program_of(worked_function(number)), np.random.default_rng(99)
    solution = program.build()
    cases = [problem.varied(case, rng) for case in exercise.cases for _ in range(4)]
    trials = [(case, attempt(solution, *copies(case))) for case in cases]

    def differs(mutant):
        """On a third of the cases: on fewer, it only moves a threshold by a hair."""
        misses = 0
        for case, wanted in (trial for trial in trials if trial[1] is not None):
            misses += not agree(attempt(mutant, *copies(case)), wanted, 100 * exercise.rtol)
            if misses > len(trials) / 3:
                return mutant
        return None

    return program, differs


def fit_oracle(number, exercise):
    """Any start and tolerance will do, so a mutant differs only if it ends lower."""
    program, y = program_of(worked_function(number)), exercise.cases[0]["y"][::-1] / 3

    def differs(mutant):
        llf = attempt(lambda: mutant(y).loglik(y), seconds=0.3)
        return mutant if llf is not None and llf < nt.fit(y).llf - 0.5 else None

    return program, differs


def sampler_oracle(number, exercise):
    program, rng = program_of(worked_function(number)), np.random.default_rng(99)
    cases = [problem.varied(case, rng) for case in exercise.cases]
    wanted = [program.build()(*copies(case), 8000, rng) for case in cases]

    def differs(mutant):
        for case, right in zip(cases, wanted, strict=True):
            draws = numbers(attempt(mutant, *copies(case), 8000, rng))
            if np.shape(draws) == (8000,) and stats.ks_2samp(draws, right).statistic > 0.07:
                return mutant
        return None

    return program, differs


def formula_oracle(number, exercise):
    program, rng = calculation(number), np.random.default_rng(99)
    points = [exercise._point(rng, turn % 5) for turn in range(10)]
    names = list(points[0])

    def values(formula):
        function = sp.lambdify(
            names, formula.xreplace({s: sp.Symbol(str(s)) for s in formula.free_symbols}), "scipy"
        )
        return np.array([function(*point.values()) for point in points], complex)

    wanted = values(sp.sympify(program.build()()))

    def differs(mutant):
        formula = attempt(lambda: sp.sympify(mutant()))
        got = attempt(values, formula)
        known = got is not None and np.isfinite(got)
        return formula if np.any(known) and not np.allclose(got[known], wanted[known]) else None

    return program, differs


def number_oracle(number, exercise):
    def differs(mutant):
        """By more than the exercise allows, and not by landing on a rounding of the value."""
        got = attempt(lambda: float(mutant()))
        if got is None or got in [float(f"{exercise.value:.{n}g}") for n in (1, 2, 3, 4)]:
            return None
        return got if abs(got / exercise.value - 1) > exercise.rtol else None

    return calculation(number), differs


ORACLES = {
    FunctionExercise: function_oracle,
    SamplerExercise: sampler_oracle,
    FormulaExercise: formula_oracle,
    NumberExercise: number_oracle,
}


@pytest.mark.parametrize(
    ("number", "most"),
    [(n, 6) for n in NUMBERS if n not in WHOLE_FITS]
    + [pytest.param(n, 30 if n in WHOLE_FITS else 150, marks=pytest.mark.slow) for n in NUMBERS],
)
def test_each_mutant_that_differs_is_refused(number, most, monkeypatch):
    monkeypatch.setattr("nigar_teach.exercises.diagnosis.explain", lambda _, answer, s: s.seen)
    monkeypatch.setattr("nigar_teach.exercises.functions.SHORT", 0.05)
    exercise = find(number)
    monkeypatch.setattr(type(exercise), "_listed", lambda *_: None)  # only the verdict matters
    oracle = fit_oracle if number == "fit-google" else ORACLES[type(exercise)]
    program, differs = oracle(number, exercise)
    tools = SYMBOLIC if isinstance(exercise, FormulaExercise) else TOOLS
    every = edits(program.tree, Stock(fields=[("alpha", "beta", "gamma", "delta", "mu")]))
    accepted, refused = [], 0
    for edit in every[:: max(1, len(every) // most)]:
        with undisturbed():
            with edit.made():
                mutant, text = attempt(lambda: program.build(**tools)), ast.unparse(program.tree)
            if mutant and (answer := differs(mutant)) is not None:
                right = exercise.judge(answer).outcome == "right"
                accepted += [text] * right
                refused += not right
    assert not accepted, "\n\n".join(accepted)
    assert refused
