"""Each exercise, answered as students answer it: by editing its cell in the notebook."""

import ast
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import sympy as sp
from scipy import special, stats

import nigar_teach as nt
from nigar_teach.exercises.catalogue import find, retired
from nigar_teach.exercises.source_code import needed
from nigar_teach.exercises.worked import run, worked
from tests.exercises.answers import ALSO_RIGHT, WRONG
from tests.lessons.course import BLANK, SOLVED


@cache
def cells(solved):
    return {
        cell.metadata.exercise: cell.source
        for lesson in (SOLVED if solved else BLANK).values()
        for cell in lesson
        if "exercise" in cell.metadata
    }


NUMBERS = list(cells(solved=True))
EVERY = [*NUMBERS, *retired()]


def verdict(number, source):
    """Run the cell after those lines of the solved lesson that it needs."""
    verdicts = []
    uses = ast.parse(f"{source}\nnp, sp, nt")
    names = {"np": np, "sp": sp, "nt": nt, "special": special, "stats": stats}
    names |= run(needed(worked(number).before(), uses))
    exec(source, names | {"check": lambda n, answer: verdicts.append(find(n).judge(answer))})
    return verdicts[0]


def edited(number, old, new):
    source = cells(True).get(number) or worked(number).cell
    assert old in source
    return source.replace(old, new)


@pytest.mark.parametrize("number", NUMBERS)
def test_the_solution_passes_and_the_blank_does_not(number):
    assert verdict(number, cells(True)[number]).outcome == "right"
    assert verdict(number, cells(False)[number]).outcome == "not attempted"
    assert len(WRONG[number]) >= 2 and find(number).hints and find(number).moral


@pytest.mark.parametrize(
    ("number", "mistake"), [(number, mistake) for number in WRONG for mistake in WRONG[number]]
)
def test_a_wrong_answer_is_diagnosed(number, mistake):
    result = verdict(number, edited(number, *WRONG[number][mistake]))
    assert (result.outcome, result.mistake) == ("wrong", mistake)


@pytest.mark.parametrize(("number", "old", "new"), ALSO_RIGHT)
def test_another_right_answer_passes(number, old, new):
    assert verdict(number, edited(number, old, new)).outcome == "right"


@pytest.mark.parametrize("answer", [np.nan, lambda *_: 1.0, lambda *_: np.nan, None, [1, 2], "?"])
def test_junk_never_passes(answer, monkeypatch):
    monkeypatch.setattr("nigar_teach.exercises.diagnosis.problem.SECONDS", 0)  # no search
    unlisted = [replace(find(number), mistakes=()) for number in EVERY]  # which only explain
    assert {exercise.judge(answer).outcome for exercise in unlisted} == {"wrong"}


@pytest.mark.parametrize("number", NUMBERS)
def test_the_worked_solution_is_the_solved_cell(number, capsys):
    nt.exercises.solution(number)
    code = capsys.readouterr().out.split("```")[1].removeprefix("python\n").strip()
    assert cells(True)[number].startswith(code) and len(code) > 10


@pytest.mark.parametrize("number", retired())
def test_a_retired_exercise_keeps_its_check_hints_and_solution(number, capsys):
    assert number not in NUMBERS and len(WRONG[number]) >= 2
    nt.exercises.hint(number, 1)
    nt.exercises.solution(number)
    hint, code, _ = capsys.readouterr().out.split("```")
    assert find(number).hints[0].partition("@")[0] in hint and "@" not in hint and "??" not in hint
    check = worked(number).cell.splitlines()[-1]
    assert verdict(number, code.removeprefix("python") + check).outcome == "right"
