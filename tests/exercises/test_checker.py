"""What a student sees from `check` and `hint`."""

import statistics

import numpy as np
import pytest
import sympy as sp

from nigar_teach.exercises import (
    FormulaExercise,
    FunctionExercise,
    Verdict,
    WrongAnswer,
    check,
    hint,
)


def complaint(number, answer):
    with pytest.raises(WrongAnswer) as error:
        check(number, answer)
    return "\n".join(error.value._render_traceback_())


def test_right_and_not_attempted_do_not_raise(capsys):
    check("0.2", ...)
    check("0.1", lambda rho, yesterday, shock: rho * ... + shock)
    check("0.2", "c")
    assert [line[0] for line in capsys.readouterr().out.splitlines()] == ["○", "○", "✓"]


def test_an_unknown_mistake_shows_a_small_failing_input():
    text = complaint("0.1", lambda rho, yesterday, shock: 99)
    assert "rho = 0.5, yesterday = 10, shock = 2" in text
    assert "expected  7\n  got       99" in text and len(text.splitlines()) <= 6


def test_a_crash_shows_the_students_own_line():
    def residuals(y, rho):
        return np.add(y[1:], rho * y)

    text = complaint("1.1", residuals)
    assert "different lengths, 4 and 5" in text and "return np.add(y[1:], rho * y)" in text
    assert "nigar_teach" not in text


def test_an_answer_cannot_spoil_the_inputs_of_the_next_try(capsys):
    def destructive(y, rho):
        y[:] = 0
        return y[1:]

    assert "expected  [2.5, 0.5, 6, 0.5]" in complaint("1.1", destructive)
    assert "y = [1, 3, 2, 7, 4]" in complaint("1.1", destructive)


@pytest.mark.parametrize(
    ("number", "answer", "words"),
    [
        ("0.1", 7.0, "no brackets"),
        ("0.1", lambda rho: rho, "rho, yesterday, shock"),
        ("0.1", lambda rho, yesterday, shock: None, "return"),
        ("2.5", "alpha + beta", "no quotation marks"),
        ("2.5", sp.Symbol("kappa"), "should not contain kappa"),
        ("0.2", 3, "one letter"),
    ],
)
def test_a_slip_of_form_is_explained(number, answer, words):
    assert words in complaint(number, answer)


def test_hints_come_one_at_a_time(capsys):
    for expected in ("Hint 1 of 3", "Hint 2 of 3", "Hint 3 of 3", 'solution("7.3")'):
        hint("7.3")
        shown = capsys.readouterr().out
        assert expected in shown and shown.count("**Hint") == 1


def test_an_unknown_exercise_is_named():
    with pytest.raises(ValueError, match=r"no exercise '0.9' in the course"):
        check("0.9", 1)


def test_symbols_are_drawn_from_their_ranges():
    x, n = sp.symbols("x n")
    ranges = {"x": (-3, -2), "n": (20, 30)}
    exercise = FormulaExercise(reference=lambda v: v.n - v.x, symbols="x", whole="n", ranges=ranges)
    assert exercise.judge(abs(x) + sp.Max(sp.floor(n), 20)).outcome == "right"
    assert exercise.judge(sp.Min(n, 19) - x).outcome == "wrong"


def test_a_flaw_judges_results_of_which_many_are_right():
    def flaw(root, x):
        return None if np.isclose(root**2, x) else Verdict("wrong", "Square it.", "no root")

    exercise = FunctionExercise(reference=np.sqrt, cases=[{"x": 4.0}, {"x": 9.0}], flaw=flaw)
    assert exercise.judge(lambda x: -(x**0.5)).outcome == "right"
    assert exercise.judge(lambda x: x / 2).mistake == "no root"


def test_a_function_is_forbidden_by_its_name_if_it_exists():
    names = ["statistics.median", "statistics.long_gone", "no_such_module.f"]
    exercise = FunctionExercise(reference=np.median, cases=[{"x": [1.0, 5, 2]}], forbidden=names)
    assert exercise.judge(lambda x: sorted(x)[1]).outcome == "right"
    assert exercise.judge(lambda x: statistics.median(x)).mistake == "calls the library"
