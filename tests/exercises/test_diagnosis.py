"""Slips that no exercise lists are understood, and the search leaves no trace."""

import ast
import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import nigar_teach
from nigar_teach.exercises import (
    ChoiceExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
    SamplerExercise,
    Verdict,
    WrongAnswer,
    hint,
)
from nigar_teach.exercises.constructions import ConstructionExercise
from nigar_teach.exercises.course import find
from nigar_teach.exercises.diagnosis import hints, problem, repair
from nigar_teach.exercises.index import kit
from nigar_teach.exercises.worked import worked
from nigar_teach.teaching.assignments import check_example
from tests.exercises.cells import CASES, NAMES, function, judged, run_cell


@pytest.fixture(autouse=True)
def a_slow_machine_finds_as_much(monkeypatch):
    monkeypatch.setattr(problem, "SECONDS", 4)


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


def test_two_slips_are_both_shown():
    verdict = judged("4.3", function("p, q", "return np.mean(p * np.log10(p / q + 0 * p))"))
    assert set(verdict.mistake.split(" and ")) == {"sum or mean", "base of the logarithm"}


def plain(solution, *cases):
    """An exercise as a lecturer writes it: a solution and some inputs, with no mistakes."""
    names = NAMES | {"__name__": "__main__"}
    run_cell(solution, names)
    return FunctionExercise(reference=names["answer"], cases=[eval(c, names) for c in cases]), names


@pytest.mark.parametrize(
    ("right", "slip"),
    [
        ("np.sum(w * x**2)", "np.sum(w * x)**2"),
        ("(w * x**2).sum()", "(w * x).sum()**2"),
        ("np.sum(w * x**2)", "np.sum((w * x)**2)"),
        ("np.mean(w * x)**2", "np.mean(w * x**2)"),
        ("np.mean(x / w)", "np.mean(x) / np.mean(w)"),
        ("x.sum() / w.sum()", "(x / w).sum()"),
        ("np.mean(1 / w) + x[0]", "1 / np.mean(w) + x[0]"),
        ("np.sum(w * np.log(x))", "np.log(np.sum(w * x))"),
        ("np.sqrt(w**2 + x**3)", "np.sqrt(w**2) + np.sqrt(x**3)"),
    ],
)
def test_an_operation_on_the_wrong_side_of_a_sum_is_found(right, slip):
    case = "dict(w=np.array([0.5, 2, 1.5]), x=np.array([3.0, 1.2, 4]))"
    exercise, _ = plain(function("w, x", f"return 3 + ({right})"), case)
    verdict = judged(exercise, function("w, x", f"return 3 + ({slip})"))
    assert verdict.mistake in ("brackets", "whole sum for its terms")
    assert marked(verdict)[0] in slip


RECORD = """from dataclasses import dataclass
@dataclass(frozen=True)
class Coins:
    share: float
    first: float
    second: float
    def odds(self):
        return self.share / (1 - self.share)
"""
UNSEEN = [
    (  # whole numbers only
        function("counts", "return np.sum((counts - counts.mean())**2) / counts.sum()"),
        "dict(counts=np.array([3, 0, 7, 2, 1]))",
        ("/ counts.sum()", "/ counts.mean()", "sum or mean"),
    ),
    (  # the lecturer's own class, as an argument and as the result
        RECORD + function("c, k", "return Coins(c.odds() / k, c.first**k, c.second * c.first)"),
        "dict(c=Coins(0.3, 0.6, 0.8), k=3)",
        ("c.first**k", "c.second**k", "wrong variable"),
    ),
    (
        function("t, y", "return {'m': t['p'] * y.mean(), 'v': (t['q'] * y).var(), 'y': y - 1}"),
        "dict(t={'p': 0.4, 'q': 1.5}, y=pd.Series([1.0, 4, 2.5]))",
        ("t['q'] * y", "t['p'] * y", "wrong variable"),
    ),
    (
        function("p, A, n", "for _ in range(n):", "    p = p @ A", "return p, (p[0], n)"),
        "dict(p=np.array([0.2, 0.8]), A=np.array([[0.9, 0.1], [0.3, 0.7]]), n=3)",
        ("range(n)", "range(n - 1)", "range off by one"),
    ),
]


@pytest.mark.parametrize(("solution", "case", "slip"), UNSEEN, ids=range(len(UNSEEN)))
def test_a_plain_exercise_on_another_model_gets_the_search(solution, case, slip):
    exercise, names = plain(solution, case)
    assert judged(exercise, solution, names=names).outcome == "right"
    verdict = judged(exercise, solution.replace(*slip[:2]), names=names)
    assert verdict.mistake == slip[2] and marked(verdict), verdict.message


SPREAD = FunctionExercise(
    reference=lambda w, x: (w @ x / w.sum(), w @ (x - w @ x / w.sum()) ** 2 / w.sum()),
    cases=[{"w": np.array([0.5, 2, 1.5]), "x": np.array([3.0, 1.2, 4])}],
    mistakes=[Mistake("unweighted", lambda w, x: (w @ x / w.sum(), x.var()), "Weigh the days.")],
)


@pytest.mark.parametrize(
    ("exercise", "code", "name", "words"),
    [
        (SPREAD, function("w, x", "return w @ x / w.mean(), x.var()"), "unweighted", "`mean`"),
        (SPREAD, function("w, x", "return np.sin(w @ x) % 3, x.var()"), "unweighted", "first"),
        (
            FormulaExercise(
                reference=lambda v: (v.a + v.b * v.c) / (1 - v.c**2),
                symbols="abc",
                mistakes=[Mistake("settled", lambda v: v.a / (1 + v.c), "It has not settled.")],
            ),
            "a, b, c = sp.symbols('a b c')\nanswer = a / (1 - c)",
            "settled",
            "signs",
        ),
    ],
)
def test_a_listed_mistake_is_recognised_beside_a_second_slip(exercise, code, name, words):
    verdict = judged(exercise, code)
    assert verdict.mistake == name and words in verdict.message
    assert exercise.mistakes[0].message in verdict.message


def test_deleting_a_wrong_term_does_not_convict_of_leaving_it_out():
    exercise = FormulaExercise(
        reference=lambda v: v.a + np.sin(v.b),
        symbols="ab",
        mistakes=[Mistake("left out", lambda v: v.a, "You have left a term out.")],
    )
    assert judged(exercise, "a, b = sp.symbols('a b')\nanswer = a + b**3").mistake != "left out"


def test_no_edit_is_advised_that_leads_to_a_worse_mistake():
    exercise, _ = plain(function("x, k", "return np.sin(k * x) / (x + 3)"), "dict(x=0.7, k=2.5)")
    worse = Mistake("worse", lambda x, k: np.cos(x) / (x + 4), "That ignores k.")
    code = function("x, k", "return np.cos(x + 0 * k) / (x + 3)")
    assert judged(replace(exercise, mistakes=[worse]), code).mistake != "worse"


def test_a_lost_minus_sign_is_not_called_a_wrong_operator():
    solution = function("lam, y", "return lam**y * np.exp(-lam) / special.factorial(y)")
    exercise, _ = plain(solution, "dict(lam=1.7, y=np.array([0, 2, 5]))")
    assert judged(exercise, solution.replace("-lam", "lam")).mistake == "sign"


def test_a_result_that_is_very_close_gets_no_guessed_cause():
    loop = ("t = 1.0", "while abs(t - a * np.cos(t)) > 1e-10: t = a * np.cos(t)", "return t")
    exercise, _ = plain(function("a", *loop), "dict(a=0.9)", "dict(a=0.7)")
    code = function("a", "t = 1.0", "for _ in range(21): t = a * np.cos(t)", "return t")
    assert judged(exercise, code).mistake == "nearly right"


def test_a_part_that_is_zero_in_theory_may_hold_rounding_error():
    exercise = FunctionExercise(reference=lambda x: (x, 0.0), cases=[{"x": 0.3}])
    assert exercise.judge(lambda x: (x, 0.1 + 0.2 - x)).outcome == "right"
    assert exercise.judge(lambda x: (x, 1e-9)).outcome == "wrong"


def test_a_rounded_number_is_taken_for_the_nearest_mistake():
    mistakes = [Mistake("far", 0.836, ""), Mistake("near", 0.831, "")]
    assert NumberExercise(value=0.5, mistakes=mistakes).judge(0.83).mistake == "near"


HINTS = ["Begin with the centre.", r"The scale is $\sigma = \sqrt{v}$.", "Use `np.tanh` last."]
SQUASH = ("centre = x - np.median(x)", "sigma = np.sqrt(x.var())", "return np.tanh(centre / sigma)")


@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        ("np.median(x)", "np.sin(x[0] + 9)", "Hint 1 of 3: Begin with the centre."),
        ("np.sqrt(x.var())", "np.ptp(np.cos(x))", "Hint 2 of 3: The scale is σ = √v."),
        (
            "np.tanh(centre / sigma)",
            "np.arctan(centre) % sigma",
            "Hint 3 of 3: Use `np.tanh` last.",
        ),
    ],
)
def test_with_no_cause_the_most_apt_hint_follows_the_numbers(old, new, shown, monkeypatch):
    monkeypatch.setattr(repair.Search, "_edits", lambda _: [])  # they would find nothing, slowly
    exercise, _ = plain(function("x", *SQUASH), "dict(x=np.array([3.0, 1.2, 4, 9]))")
    verdict = judged(replace(exercise, hints=HINTS), function("x", *SQUASH).replace(old, new))
    *_, got, hint = verdict.message.splitlines()
    assert got.startswith("  got") and hint == shown


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        (NumberExercise(value=2.0), 7.3),
        (ChoiceExercise(correct="a", options={"a": "Up", "b": "Down"}), "b"),
        (ChoiceExercise(correct="a"), "b"),
        (FormulaExercise(reference=lambda v: np.sin(v.x), symbols="x"), NAMES["sp"].Symbol("x")),
        (
            SamplerExercise(cdf=NAMES["stats"].t.cdf, cases=[{"df": 1}]),
            lambda _, size, rng: rng.random(size),
        ),
        (ConstructionExercise(flaw=lambda _: Verdict("wrong", "It does not rise.")), [1]),
    ],
)
def test_every_kind_of_exercise_falls_back_on_a_hint(exercise, answer):
    verdict = replace(exercise, hints=["Think again."]).judge(answer)
    assert verdict.outcome == "wrong" and verdict.message.endswith("\nHint 1 of 1: Think again.")
    assert "Hint" not in exercise.judge(answer).message and "'a'" not in verdict.message


def test_every_hint_of_the_course_can_be_read_as_plain_text():
    exercises = [find(name) for lesson in kit().lessons for name in lesson.exercises]
    texts = [hints.plain(hint) for exercise in exercises for hint in exercise.hints]
    prose = [re.sub("`.*?`", "", text) for text in texts]
    assert len(texts) > 100 and not [t for t in prose if re.search(r"[${}\\]|frac|mathrm", t)]


def test_judging_calls_the_diagnosis_at_one_point():
    package = Path(nigar_teach.__file__).parent
    found = [
        (path.name if "exercises" in path.parts else "elsewhere", ast.unparse(node))
        for path in sorted(package.rglob("*.py"))
        if "diagnosis" not in path.parts and "diagnosis" in (text := path.read_text("utf-8"))
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Import | ast.ImportFrom) and "exercises" in ast.unparse(node)
        if "diagnosis" in ast.unparse(node)
    ]
    door = "from nigar_teach.exercises.diagnosis import explain"
    assert found == [("base.py", door), ("elsewhere", f"{door}_exception")]


def test_a_fault_in_the_diagnosis_is_raised_under_test_and_hidden_from_students(monkeypatch):
    monkeypatch.setattr(repair, "edits", None)
    code = function("r, y, e", "return r * y - e * e")
    with pytest.raises(TypeError, match="NoneType"):
        judged("0.1", code)
    monkeypatch.delenv("NIGAR_TEACH_STRICT")
    assert "expected  7" in judged("0.1", code).message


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
    verdict = judged(replace(find("3.5"), mistakes=()), code, source=False)
    assert "left out" in verdict.message and verdict.mistake.startswith("missing")


def test_a_repair_that_fits_only_the_given_case_is_not_offered():
    exercise = FunctionExercise(reference=lambda x: np.sin(x) / np.sin(2) * 4, cases=[{"x": 2.0}])
    assert judged(exercise, "answer = lambda x: x + 1").mistake is None  # x + 2 and 2 * x give 4
    assert judged("3.3", "answer = 11.18").mistake is None
    with pytest.raises(WrongAnswer) as raised:
        check_example(lambda x: x * 3, x=2.0, gives=4)
    assert raised.value.verdict.mistake is None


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
