"""The files that define the lessons' exercises, which lecturers copy and edit."""

import ast
import pkgutil
import re
from functools import cache
from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest

import nigar_teach as nt
from nigar_teach.exercises import FormulaExercise, FunctionExercise, NumberExercise, SamplerExercise
from nigar_teach.exercises.catalogue import checks_module, find, retired
from nigar_teach.exercises.index import REFERENCE, kit
from nigar_teach.exercises.running import quietly
from nigar_teach.exercises.values import agree, copies, parts

FILES = sorted(kit().folder.glob("*.py"))
LESSONS = {lesson.name: lesson for lesson in kit().lessons}
EVERY = [*(name for lesson in LESSONS.values() for name in lesson.exercises), *retired()]


def of_kind(kind):
    return [name for name in EVERY if isinstance(find(name), kind) and find(name).mistakes]


def points(name):
    return [SimpleNamespace(**point) for point in find(name)._points()]


def confused(name, right, result_of, same):
    """Each pair, among the right answer and the mistakes, that the check cannot tell apart."""
    results = [("RIGHT", right), *((m.name, result_of(m.like)) for m in find(name).mistakes)]
    return [(a, b) for (a, x), (b, y) in combinations(results, 2) if same(x, y)]


@pytest.mark.parametrize("name", of_kind(FunctionExercise))
def test_a_functions_cases_tell_its_mistakes_apart(name):
    exercise = find(name)

    @cache
    def results(function):
        return [quietly(function, copies(case)) for case in exercise.cases]

    def same(ours, theirs):
        return all(agree(a, b, 2 * exercise.rtol) for a, b in zip(ours, theirs, strict=True))

    assert not confused(name, results(exercise.reference), results, same)
    for mistake in exercise.mistakes:  # one that gave only NaN would be blamed for any NaN
        arrays = [array for value in results(mistake.like) for array in parts(value, value)]
        assert any(np.isfinite(array).all() for array in arrays), mistake.name


@pytest.mark.parametrize("name", of_kind(FormulaExercise))
def test_a_formulas_points_tell_its_mistakes_apart(name):
    def values(formula):
        found = np.array([formula(point) for point in points(name)])
        assert np.isfinite(found).all()
        return found

    def same(ours, theirs):  # more loosely than an answer with a rounded decimal is judged
        return np.allclose(ours, theirs, rtol=0.01, atol=0)

    assert not confused(name, values(find(name).reference), values, same)


@pytest.mark.parametrize("name", of_kind(NumberExercise))
def test_each_wrong_number_gets_its_own_message(name):
    exercise = find(name)
    verdicts = [exercise.judge(mistake.like) for mistake in exercise.mistakes]
    assert [v.mistake for v in verdicts] == [mistake.name for mistake in exercise.mistakes]


@pytest.mark.parametrize("name", [n for n in of_kind(SamplerExercise) if n not in retired()])
def test_a_samplers_cases_tell_its_mistakes_apart(name):
    """By their quantiles' largest gap in probability. The check tells apart gaps of 0.0375."""
    exercise, rng, levels = find(name), np.random.default_rng(3), np.linspace(0.01, 0.99, 99)

    def draws(sampler):
        return [np.sort(sampler(*case.values(), 20_000, rng)) for case in exercise.cases]

    def same(ours, theirs):
        pairs = zip(ours, theirs, strict=True)
        shares = [np.searchsorted(a, b[(levels * len(b)).astype(int)]) / len(a) for a, b in pairs]
        return np.abs(shares - levels).max() < 0.05

    x = np.sinh(np.linspace(-12, 12, 801)) / 100
    tables = [np.maximum.accumulate(exercise.cdf(x, *case.values())) for case in exercise.cases]
    right = [np.interp(np.linspace(0, 1, 20_000), p, x) for p in tables]
    assert not confused(name, right, draws, same)


def test_an_exercises_mistakes_have_names_and_messages_of_their_own():
    for name in EVERY:
        names = [mistake.name for mistake in find(name).mistakes]
        assert len(set(names)) == len(names), name
        assert all(re.search(r"[.?]$", mistake.message) for mistake in find(name).mistakes), name


POSSIBLE = {
    "beta-score": lambda at: at.s * at.w > 1,
    "karlis": lambda at: at.s_bar * at.w_bar > 1,
    "missing-information": lambda at: at.w2 > at.w**2,
    "impossible-shapes": lambda at: abs(at.b) < 1,
    "bootstrap-p": lambda at: at.N <= at.M,
    "garch-variance": lambda at: at.a + at.b < 1,
}
POSITIVE = ["nig-variance", "process-variance", "forecast-variance", "posterior-mode"]


def test_a_student_is_shown_only_values_that_can_occur():
    for name, possible in POSSIBLE.items():
        assert all(map(possible, points(name))), name
    for name in POSITIVE:
        assert all(find(name).reference(point) > 0 for point in points(name)), name
    for name in of_kind(FunctionExercise):
        for case in find(name).cases:
            if "w" in case:
                assert np.all(case["s"] * case["w"] > 1), name
    for case in find("predict-rate").cases:
        for information in (case["observed"], case["complete"] - case["observed"]):
            assert np.linalg.eigvalsh(information).min() > 0


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_only_public_names_are_used(path):
    """A lecturer's copy of the file must keep working with later releases."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            ours = [(a.name, a.asname) for a in node.names if a.name.startswith("nigar_teach")]
            assert ours in ([], [("nigar_teach", "nt")])
        elif isinstance(node, ast.ImportFrom) and (node.module or "").startswith("nigar_teach"):
            assert node.module == "nigar_teach.exercises"
            assert {alias.name for alias in node.names} <= set(nt.exercises.__all__)
        elif isinstance(node, ast.Attribute):
            assert not node.attr.startswith("_")
            assert getattr(node.value, "id", "") != "nt" or node.attr in nt.__all__


def test_each_forbidden_name_exists():
    """One that does not is skipped, so that a rename would quietly allow the function."""
    named = [f for n in EVERY for f in getattr(find(n), "forbidden", ()) if isinstance(f, str)]
    assert named and all(callable(pkgutil.resolve_name(name)) for name in named)


@pytest.mark.parametrize("name", LESSONS)
def test_a_lessons_checks_need_no_other_lesson(name):
    """Lecturers drop and reorder lessons, and the masters give the titles."""
    text = (kit().folder / f"{name}.py").read_text(encoding="utf-8")
    chapter = str(int(LESSONS[name].number))
    elsewhere = [
        key
        for key in REFERENCE.findall(text)
        if not re.fullmatch(rf"{chapter}(\.\d+|[a-z])", kit().numbers[key])
    ]
    assert not elsewhere
    assert not re.findall(r"(?:[Ee]xercise|[Ll]esson|answer to) \d", text)
    assert not set(re.findall(r"from \.(\w*) import", text)) & {"", *LESSONS}
    assert not any(exercise.title for exercise in checks_module(kit(), name).EXERCISES.values())
