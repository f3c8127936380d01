"""Slips that no exercise lists are understood, and the search leaves no trace."""

import ast
import json
import random
import re
import threading
import tracemalloc

import numpy as np
import pytest

from nigar_teach.exercises import (
    ChoiceExercise,
    FormulaExercise,
    FunctionExercise,
    NumberExercise,
    WrongAnswer,
    hint,
)
from nigar_teach.exercises.course import find
from nigar_teach.exercises.diagnosis import problem
from nigar_teach.exercises.worked import worked
from nigar_teach.teaching.assignments import check_example
from tests.exercises.cells import CASES, judged


@pytest.fixture(autouse=True)
def a_slow_machine_finds_as_much(monkeypatch):
    monkeypatch.setattr(problem, "SECONDS", 8)


def function(arguments, *lines):
    return "\n    ".join([f"def answer({arguments}):", *lines])


def marked(verdict):
    """The pieces of the student's code that the message underlines."""
    lines = verdict.message.splitlines()
    marks = [(i, re.fullmatch(r" +(\^+)", line)) for i, line in enumerate(lines)]
    return [lines[i - 1][slice(*mark.span(1))] for i, mark in marks if mark]


@pytest.mark.parametrize(
    ("step", "source"),
    [(4, True), *(pytest.param(1, s, marks=pytest.mark.slow) for s in (True, False))],
)
def test_the_model_labelled_cases(step, source):
    named = []
    for case in json.loads(CASES.read_text(encoding="utf-8"))[::step]:
        verdict = judged(case["exercise"], case["code"], source)
        assert verdict.outcome == case["kind"], case["label"]
        assert not re.search(r"\(\d+,\)", verdict.message)
        named += [verdict.mistake not in (None, "raises")] * (case["kind"] == "wrong")
    assert np.mean(named) >= (0.8 if source else 0.6)


SLIPS = [
    (
        "4.1",
        "a, b, c, d = sp.symbols('e1 e2 g1 g2')\nanswer = (a / c + b / d) / (1 / (c + d))",
        "whole sum for its terms",
        "1 / (c + d)",
    ),
    (
        "7.9",
        function("c, o", "return np.linalg.eigvals(np.linalg.solve(c, c - o))[0]"),
        "picks by position",
        "np.linalg.eigvals(np.linalg.solve(c, c - o))[0]",
    ),
    (
        "9.3",
        "rho = 0.99\nlevel, drift = sp.symbols('level drift')\nanswer = drift + (1 - rho) * level",
        "name from an earlier cell",
        "rho",
    ),
    ("1.1", function("y, rho", "return y[1:] - rho * y[1:-1]"), "lengths differ", "y[1:-1]"),
    (
        "4.3",
        function("p, q", "return sum(p * math.log(p / q))"),
        "math on an array",
        "math.log(p / q)",
    ),
    ("1.4", function("e", "return np.mean((e - e.mean())^4)"), "^ for a power", "(e - e.mean())^4"),
    ("1.4", function("e", "return e - e.mean"), "function not called", "e - e.mean"),
    ("3.5", function("m, y", "return m.alpha"), "no such attribute", "m.alpha"),
    ("0.1", function("ρ, y, e", "print(ρ * y + e)"), "no return", "print(ρ * y + e)"),
    ("0.1", function("ρ, y, e", "return ρ * y + shok"), "undefined name", "shok"),
    (
        "0.1",
        "rho = 0.3\n" + function("r, y, e", "return rho * y + e"),
        "name from an earlier cell",
        "rho",
    ),
    (
        "9.4",
        function("o, s", "s.sort()", "return (sum(s >= o) + 1) / (len(s) + 1)"),
        "changes its input",
        "s.sort()",
    ),
    (
        "9.4",
        function("o, s", "return sum(s >= o) + 1 / (len(s) + 1)"),
        "brackets",
        "sum(s >= o) + 1 / (len(s) + 1)",
    ),
    (
        "9.1",
        function(
            "y", "d = y - y.mean()", "return sum(d[t] * d[t - 1] for t in range(len(y))) / (d @ d)"
        ),
        "range off by one",
        "range(len(y))",
    ),
    (
        "6.3",
        function(
            "s, w", "d = np.sqrt(s.mean() / (s.mean() * w.mean() - 1))", "return d / w.mean(), d"
        ),
        "wrong variable",
        "w",
    ),
    (
        "10.5",
        function(
            "e, o, a, b, f",
            "v = np.full(len(e), f)",
            "for t in range(1, len(e)):",
            "    v[t] = o + a * e[t - 1]**2 + b * v[t - 1]",
            "return v",
        ),
        "array of whole numbers",
        "np.full(len(e), f)",
    ),
    (
        "5.1",
        function(
            "e, a, m, d",
            "q = np.hypot(d, e - m)",
            "z = np.exp(a) + np.sin(q)",
            "return q / a * special.k0(z) / special.k1(z)",
        ),
        "wrong quantity",
        "z = np.exp(a) + np.sin(q)",
    ),
    (
        "7.5",
        "theta0, d, lam = sp.symbols('theta0 d lam')\nanswer = theta0 + d / 1 - lam",
        "brackets",
        "theta0 + d / 1 - lam",
    ),
    ("3.3", "answer = np.sqrt(1.25 / (1 + 0.9**2))", "sign", "1 + 0.9**2"),
    (
        "2.2",
        function(
            "a, b, m, d, n, rng",
            "g = rng.wald(d / np.sqrt(a*a - b*b), d*d, n)",
            "return m + b * g + g**0.5 * rng.random(n)",
        ),
        "wrong random numbers",
        "rng.random(n)",
    ),
]


@pytest.mark.parametrize(("number", "code", "kind", "place"), SLIPS, ids=[s[2] for s in SLIPS])
def test_the_kind_of_slip_is_named_and_its_place_marked(number, code, kind, place):
    verdict = judged(number, code)
    assert (verdict.mistake, marked(verdict)) == (kind, [place]), verdict.message


def test_a_lessons_own_helper_and_variables_are_never_blamed():
    given = ast.unparse(ast.Module(worked("4.6").run()[0], []))
    code = function("mu, old, eps", "return -np.sum(beliefs(eps, old) / variances * (eps - mu)**2)")
    verdict = judged("4.6", f"{given}\n{code}")
    assert (verdict.mistake, marked(verdict)) == ("helper misused", ["beliefs(eps, old)"])


def test_a_blank_in_an_earlier_function_is_named():
    code = "def earlier(y):\n    return ...\n" + function("r, y, e", "return r * earlier(y) + e")
    verdict = judged("0.1", code)
    assert verdict.outcome == "not attempted" and "`earlier`" in verdict.message


def test_no_repair_of_a_sampler_asks_for_a_huge_sample():
    code = function("a, b, m, d, n, rng", "return np.sqrt(rng.standard_normal(n))")
    tracemalloc.start()
    verdict, peak = judged("2.6", code), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert verdict.outcome == "wrong" and peak < 100e6


def test_two_slips_are_both_shown():
    verdict = judged("4.3", function("p, q", "return np.mean(p * np.log10(p / q + 0 * p))"))
    assert set(verdict.mistake.split(" and ")) == {"sum or mean", "base of the logarithm"}


def reference(x, k):
    scaled = x * k
    return np.cumsum(scaled), scaled.sum()


OWN = FunctionExercise(reference=reference, cases=[{"x": np.array([1.5, 2, 7, 3]), "k": 0.4}])


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (
            "np.cumsum(x * k), 3 * k * x.sum()",
            "first result is right. Your second result is always 3 times",
        ),
        ("-np.cumsum(x * k), k * x.sum()", "wrong sign"),
        ("np.cumsum(x * k) ** 2, k * x.sum()", "the square of"),
        ("np.cumsum(x * k), 1 / (k * x.sum())", "one over"),
        ("np.roll(np.cumsum(x * k), 1), k * x.sum()", "one place too late"),
        ("k * x.sum(), np.cumsum(x * k)", "changed places"),
        ("np.cumsum(x * k**3), k**2.5 * x.sum()", "right when `k` is 1"),
        ("np.cumsum(x), x.sum()", "never use `k`"),
    ],
)
def test_an_instructors_exercise_is_served_even_without_source(result, words):
    assert words in judged(OWN, f"answer = lambda x, k: ({result})", source=False).message


E_STEP = function(
    "model, y",
    "q = np.hypot(model.noise.delta, y[1:] - model.rho * y[:-1] - model.noise.mu)",
    "z = model.noise.alpha * q",
    "ratio = special.k0e(z) / special.k1e(z)",
    "return q**2 / z * ratio, z / q**2 * (ratio + 2 / z)",
)


@pytest.mark.parametrize(
    ("earlier", "right", "slip"),
    [
        ("noise = nt.NIG(1, 0, 0, 1)", "model.noise.", "noise."),
        ("noise = nt.NIG(1, 0, 0, 1)", "model.noise.mu", "noise.mu"),  # as if mu were left out
        ("result = nt.fit(nt.datasets.vix())", "model.rho", "result.model.rho"),
    ],
)
def test_a_model_from_an_earlier_cell_is_named(earlier, right, slip):
    assert judged("5.5", f"{earlier}\n{E_STEP}").outcome == "right"
    verdict = judged("5.5", f"{earlier}\n{E_STEP.replace(right, slip)}")
    assert verdict.mistake == "name from an earlier cell"
    assert marked(verdict) == [earlier.split()[0]]


def test_a_number_that_lost_its_last_zero_is_pointed_out(capsys):
    hint(11.10)
    assert 'write "11.10"' in capsys.readouterr().out
    hint("11.1"), hint(5.5)
    assert "Python reads" not in capsys.readouterr().out


def test_something_left_out_is_named_as_missing_when_the_source_cannot_be_had():
    code = "answer = lambda model, y: float(np.sum(model.noise.logpdf(y[1:] - y[:-1])))"
    verdict = judged("3.5", code, source=False)
    assert "left out" in verdict.message and verdict.mistake.startswith("missing")


def test_a_repair_that_fits_only_the_given_case_is_not_offered():
    exercise = FunctionExercise(reference=lambda x: np.sin(x) / np.sin(2) * 4, cases=[{"x": 2.0}])
    assert judged(exercise, "answer = lambda x: x + 1").mistake is None  # x + 2 and 2 * x give 4
    assert judged("3.3", "answer = 11.18").mistake is None
    with pytest.raises(WrongAnswer) as raised:
        check_example(lambda x: x * 3, x=2.0, gives=4)
    assert raised.value.verdict.mistake is None


def test_the_search_leaves_variables_random_states_and_output_alone(capsys, tmp_path):
    body = ["calls.append(random.random() + np.random.rand())", "print('here')"]
    code = "import random\ncalls = []\n" + function("r, y, e", *body, "return r * y - e")
    names = {}
    random.seed(1)
    np.random.seed(1)  # noqa: NPY002
    assert judged("0.1", code, names=names).mistake == "sign"
    runs = len(find("0.1").cases)
    assert len(names["calls"]) == runs and capsys.readouterr().out == "here\n" * runs
    peer = random.Random(1)
    assert random.random() == [peer.random() for _ in range(runs + 1)][-1]
    assert np.random.rand() == np.random.RandomState(1).rand(runs + 1)[-1]  # noqa: NPY002

    write = f"with open({str(tmp_path / 'log')!r}, 'a') as f: f.write('x')"
    assert judged("0.1", function("r, y, e", write, "return r * y - e")).outcome == "wrong"
    assert (tmp_path / "log").read_text() == "x" * runs


def test_an_endless_loop_is_stopped_outside_the_main_thread_too(monkeypatch):
    monkeypatch.setattr(problem, "SECONDS", 1.2)
    exercise = FunctionExercise(reference=lambda n: 1.0 * n, cases=[{"n": 3}], seconds=0.1)
    code = function("n", "t = 0", "while t < n:", "    try: n + 1", "    except Exception: pass")
    verdicts = []
    thread = threading.Thread(target=lambda: verdicts.append(judged(exercise, code)), daemon=True)
    thread.start()
    thread.join(120)
    assert verdicts[0].mistake == "endless loop" and "`t < n`" in verdicts[0].message


def test_a_slow_right_answer_is_not_taken_for_an_endless_one(monkeypatch):
    monkeypatch.setattr("nigar_teach.exercises.functions.SHORT", 0.01)
    code = function("r, y, e", "for _ in range(3 * 10**5): pass", "return r * y + e")
    assert judged("0.1", code).outcome == "right"


def test_working_in_place_passes_where_the_reference_does():
    exercise = FunctionExercise(reference=lambda x: np.negative(x, x), cases=[{"x": np.ones(2)}])
    assert judged(exercise, function("x", "x *= -1", "return x")).outcome == "right"


CHOICE = ChoiceExercise(correct="a", options={"a": "It rises."})
TIGHT = NumberExercise(value=1234.56, rtol=1e-6)
EVEN = FormulaExercise(reference=lambda v: v.x, symbols=["x"], signed=["x"])


@pytest.mark.parametrize(
    ("exercise", "right", "wrong"),
    [
        (
            "0.2",
            ['["c"]', '"(c) It never falls"', '"it never falls"', '"Option C"'],
            ['"c or a"', '"c) It rises by a fixed amount."', '["c", "a"]', '"It rises"'],
        ),
        ("5.4", ['"a"', '"a, it levels off"'], ['"a hundredfold"', '"a, b"']),
        (CHOICE, ['"it rises"'], ['"it falls"']),
        ("8.2", ["0.02", "[0.018]", "sp.Rational(9, 500)"], ["0.01", "0.019"]),
        ("9.2", ["0.83", "0.8300"], ["0.8287", "0.8"]),
        ("4.4", ["-115.0"], ["-120", "-100"]),
        (TIGHT, ["1234.56"], ["1200"]),
        ("8.4", ["1.333 + 0.3333 / sp.Symbol('b')**2"], ["1.3 + 0.3 / sp.Symbol('b')**2"]),
        (EVEN, ["{'m': sp.Symbol('x')}", "sp.Eq(*sp.symbols('m x'))"], ["abs(sp.Symbol('x'))"]),
    ],
)
def test_the_form_of_an_answer_does_not_matter(exercise, right, wrong):
    outcomes = [judged(exercise, f"answer = {text}").outcome for text in right + wrong]
    assert outcomes == ["right"] * len(right) + ["wrong"] * len(wrong)
