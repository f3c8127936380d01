"""The shipped assignments: their solutions against SciPy, and their diagnoses."""

import copy
import functools
import re
import subprocess
import sys

import nbformat
import numpy as np
import pytest
from scipy import integrate, optimize, stats

from nigar_teach.exercises import WrongAnswer
from nigar_teach.teaching.assignments import check_example, check_range
from nigar_teach.teaching.grading.marks.gradebook import Gradebook
from nigar_teach.teaching.grading.masters.dependencies import Dependencies
from nigar_teach.teaching.grading.masters.master import Master
from nigar_teach.teaching.grading.masters.roles import ANSWER, GIVEN, HIDDEN, TEST, role
from nigar_teach.teaching.grading.masters.statements import free, split
from nigar_teach.teaching.grading.masters.student_copy import data_maker, data_source
from tests.lessons.course import TEXT
from tests.teaching.grading.classroom import grade, hand_in, released, tried_out

SHIPPED = ["mixture", "variants", "capstone"]
NOISE = (1.8, 0.6, -0.4, 1.3)
load = functools.cache(Master.load)


def scipy_nig(alpha, beta, mu, delta):
    return stats.norminvgauss(alpha * delta, beta * delta, mu, delta)


def solve(name, seed=1, edit=("", "")):
    """The variables of the model solution, after replacing one piece of its text."""
    master, scope = load(name), {}
    exec(data_source(data_maker(master)(seed)), scope)
    for cell in master.notebook.cells:
        if (
            cell.cell_type == "code"
            and role(cell) in (GIVEN, ANSWER)
            and "plt.sub" not in cell.source
        ):
            exec(cell.source.replace(*edit), scope)
    return scope


solution = functools.cache(solve)


def run_test(name, test, scope):
    scope = dict(scope)
    exec(load(name).source_of(HIDDEN) + "\n" + load(name).cells[test].source, scope)


def maximum(log_density, start):
    options = {"xatol": 1e-5, "fatol": 1e-6, "maxfev": 5000, "adaptive": True}
    found = optimize.minimize(
        lambda p: -log_density(*p).sum(), start, method="Nelder-Mead", options=options
    )
    return found.x, -found.fun


@pytest.mark.parametrize("name", SHIPPED)
def test_points_add_up_to_what_the_text_says(name):
    questions = load(name).questions
    assert load(name).points == 100 and any(question.manual for question in questions)
    for section in {question.section for question in questions}:
        points = sum(question.points for question in questions if question.section == section)
        assert section.endswith(f"({points:g} points)")


def test_the_cgf_and_cumulants_against_integration():
    s, law = solution("mixture"), scipy_nig(*NOISE)
    for t in (-1.5, 0.7):
        mgf = integrate.quad(lambda x, t=t: np.exp(t * x) * law.pdf(x), -60, 60, points=[0])[0]
        assert s["cgf"](t, *NOISE) == pytest.approx(np.log(mgf))
    mean, var, skew, kurtosis = law.stats("mvsk")
    assert s["cumulants"](*NOISE) == pytest.approx((mean, var, skew * var**1.5, kurtosis * var**2))


def test_the_stationary_shape_and_sampler_against_a_long_scipy_path():
    from scipy.signal import lfilter

    s = solution("mixture")
    path = lfilter([1], [1, -0.6], scipy_nig(*NOISE).rvs(2_000_000, random_state=0))[100:]
    measured = stats.skew(path), stats.kurtosis(path)
    assert s["stationary_shape"](0.6, *NOISE) == pytest.approx(measured, rel=0.05)
    draws = s["sample_stationary"](0.6, *NOISE, 20_000, np.random.default_rng(0))
    assert stats.ks_2samp(draws, path[::20]).pvalue > 1e-3


def test_importance_sampling_against_integration():
    exact = integrate.quad(scipy_nig(*NOISE).pdf, 20, 60, epsabs=0)[0]
    estimate = solution("mixture")["tail_probability"](20, *NOISE, 10**6, np.random.default_rng(0))
    assert exact < 1e-10 and estimate == pytest.approx(exact, rel=0.03, abs=0)


def test_the_symmetric_and_student_fits_against_a_maximiser():
    s = solution("variants")
    x, later = s["y"][:-1], s["y"][1:]

    def symmetric(rho, alpha, mu, delta):
        return stats.norminvgauss.logpdf(later - rho * x, abs(alpha * delta), 0, mu, abs(delta))

    def student(rho, mu, sigma, nu):
        return stats.t.logpdf(later - rho * x, abs(nu), mu, abs(sigma))

    best, llf = maximum(symmetric, [0.5, 1, 1, 1])
    assert s["fit_symmetric"](s["y"]).params.drop("beta").to_numpy() == pytest.approx(best, 1e-3)
    assert s["llf_symmetric"] == pytest.approx(llf, abs=1e-4)
    best, llf = maximum(student, [0.5, 1, 1, 4])
    assert s["fit_t"](s["y"]) == pytest.approx((*best, llf), rel=1e-3)


def test_the_ar2_fit_against_a_maximiser():
    s = solution("capstone")
    y = s["practice"]

    def log_density(phi1, phi2, gamma, beta, mu, delta):
        eps, delta = y[2:] - phi1 * y[1:-1] - phi2 * y[:-2], abs(delta)
        return stats.norminvgauss.logpdf(
            eps, np.hypot(gamma, beta) * delta, beta * delta, mu, delta
        )

    best, llf = maximum(log_density, [0.4, -0.2, 1, 0.2, 1, 1])
    phi, noise, reached = s["fit_p"](y, 2)
    assert (*phi, noise.gamma, noise.beta, noise.mu, noise.delta) == pytest.approx(best, 2e-3)
    assert reached == pytest.approx(llf, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "test", "old", "new", "mistake"),
    [
        ("mixture", "cgf-values", "return mu * t + ", "return ", "drops the location"),
        ("mixture", "shape-kurtosis", "rho**4", "rho**2", "one geometric sum for every cumulant"),
        ("mixture", "sampler-usual", "rho * level + ", "", "samples the innovations"),
        (
            "mixture",
            "tail-far",
            "cgf(theta, alpha, beta, mu, delta)",
            "",
            "drops K(θ) from the weights",
        ),
        ("mixture", "river-flood", "wall - rho * y[-1]", "wall", "ignores today's level"),
        ("mixture", "river-gaussian", "wall - rho * y[-1]", "wall", "ignores today's level"),
        ("mixture", "river-gaussian", "np.sqrt(variance)", "variance", "gives SciPy the variance"),
        ("capstone", "order-values", "y[max_p - p :]", "y", "compares different samples"),
        ("variants", "lr-function", "df=1", "df=4", "degrees of freedom"),
        ("variants", "t-own-aic", "2 * 4", "2 * 3", "miscounts the parameters"),
        ("capstone", "order-ranking", "y[max_p - p :]", "y", "compares different samples"),
        pytest.param(
            "capstone",
            "own-limit",
            "y[::-1][:order]",
            "y[-order:]",
            "oldest lag first",
            marks=pytest.mark.slow,
        ),
    ],
)
def test_a_likely_mistake_is_diagnosed(name, test, old, new, mistake):
    with pytest.raises(WrongAnswer) as raised:
        run_test(name, test, solution(name, edit=(old, new)))
    assert raised.value.verdict.mistake == mistake


@pytest.mark.slow
@pytest.mark.parametrize("name", SHIPPED)
def test_for_many_students_own_numbers_pass_and_a_neighbours_fail(name):
    master = load(name)
    own = ("river-", "lr-likelihood", "lr-result", "t-own-", "own-")
    tests = [id_ for id_, cell in master.cells.items() if role(cell) == TEST]
    tests = [id_ for id_ in tests if id_.startswith(own) or id_ in ("lr-check", "t-fit-check")]
    neighbour, earned = solve(name, 0), []
    for seed in range(1, 13):
        scope, data = solve(name, seed), {}
        exec(data_source(data_maker(master)(seed)), data)
        for test in tests:
            run_test(name, test, scope)
            if not test.endswith("check"):
                try:
                    run_test(name, test, neighbour | data)
                    earned.append(True)
                except AssertionError:
                    earned.append(False)
    assert np.mean(earned) < 0.05


def test_no_river_forgives_ignoring_todays_level():
    for data in map(data_maker(load("mixture")), range(40)):
        density = scipy_nig(*(data[name] for name in ("alpha", "beta", "mu", "delta"))).pdf
        right, slip = (
            integrate.quad(density, x, x + 50, epsabs=0)[0]
            for x in (data["wall"] - data["rho"] * data["y"][-1], data["wall"])
        )
        assert len(data["y"]) == 2000 and abs(slip / right - 1) > 0.15


def test_students_need_nothing_from_the_instructor_extra():
    code = "import sys, nigar_teach.teaching.assignments; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"nbgrader", "jupytext", "latex2mathml"} & set(loaded)


def test_visible_checks_tell_blank_from_wrong_from_right():
    check_range("x", np.float64(0.5), 0, 1)
    check_example(lambda a: 2 * a, a=2, gives=4)
    for value, words in [(..., "not attempted"), (2, "from 0 to 1"), ([0.1, 0.2], "one number")]:
        with pytest.raises(WrongAnswer, match=words):
            check_range("x", value, 0, 1)
    for function, words in [(lambda a: ..., "not attempted"), (lambda a: a, "expected  4")]:
        with pytest.raises(WrongAnswer, match=words):
            check_example(function, a=2, gives=4)


@pytest.mark.slow
@pytest.mark.parametrize("name", SHIPPED)
def test_from_release_through_nbval_to_full_marks(name, tmp_path):
    """Releasing tries the solutions and the blanks against every hidden test."""
    (tmp_path / "roster.csv").write_text("id\nann\n")
    course, master = tmp_path / "course", load(name)
    grade("release", name, "--roster", tmp_path / "roster.csv", "--course", course)
    blank = released(course, "ann", name)
    for hidden in ("ref_", "SOLUTION", "HIDDEN", "Mistake", "student_data"):
        assert hidden not in nbformat.writes(blank)
    done = copy.deepcopy(blank)
    for cell in done.cells:
        if cell.metadata.nbgrader.solution:
            cell.source = master.cells[cell.id].source
    for folder, notebook, exit_code in (("blank", blank, 1), ("done", done, 0)):
        path = hand_in(tmp_path / folder, "work.ipynb", notebook)
        options = ["--nbval-lax", "--nbval-current-env", "-x", "-p", "no:cacheprovider"]
        nbval = subprocess.run([sys.executable, "-m", "pytest", *options, path], cwd=tmp_path)
        assert nbval.returncode == exit_code
    grade("run", name, tmp_path / "done", "--course", course)
    automatic = sum(question.points for question in master.questions if not question.manual)
    feedback = (course / name / "feedback" / "ann.html").read_text(encoding="utf-8")
    assert f"<b>{automatic:g}</b> points so far" in feedback


SLIPS = {  # one wrong line, and the only tests that it may cost
    "variants": ("[w @ x, w.sum()]]", "[w @ x, len(w)]]", "symmetric-step", {"symmetric-line"}),
    "mixture": ("gamma**7", "gamma**5", "cumulants", {"cumulants-higher"}),
    "capstone": ("in range(1, p + 1)", "in range(p, 0, -1)", "lags", {"lags-values"}),
}


def result_of(name, folder, edit):
    (folder / "roster.csv").write_text("id\nann\n")
    course, master = folder / "course", load(name)
    assignment = tried_out(course, master)
    grade("release", name, "--roster", folder / "roster.csv", "--course", course)
    notebook = released(course, "ann", name)
    for cell in notebook.cells:
        if cell.metadata.nbgrader.solution:
            cell.source = master.cells[cell.id].source
    edit(notebook)
    grade("run", name, hand_in(folder, "ann.ipynb", notebook), "--course", course)
    book = Gradebook(assignment)
    scores = book.grade(book.roster.find("ann")).scores
    lost = {s.question.name: s for s in scores if s.points not in (None, s.question.points)}
    return lost, (course / name / "feedback" / "ann.html").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("name", SHIPPED)
def test_one_slip_is_paid_for_once(name, tmp_path):
    old, new, answer, costs = SLIPS[name]

    def edit(notebook):
        (cell,) = (cell for cell in notebook.cells if cell.id == answer and old in cell.source)
        cell.source = cell.source.replace(old, new)

    lost, feedback = result_of(name, tmp_path, edit)
    assert set(lost) == costs and all(score.mistake for score in lost.values())
    assert "with the reference in place of" in feedback and "check the stopping" not in feedback


@pytest.mark.slow
@pytest.mark.parametrize("roles", [{ANSWER}, {ANSWER, GIVEN, TEST}])
def test_code_pasted_into_a_fresh_notebook_earns_every_point(roles, tmp_path):
    def edit(notebook):
        kept = [c for c in notebook.cells if c.cell_type == "code" and role(c) in roles]
        notebook.cells = [nbformat.v4.new_code_cell(cell.source) for cell in kept]

    lost, feedback = result_of("variants", tmp_path, edit)
    assert not lost and "NameError" not in feedback


@pytest.mark.parametrize("name", SHIPPED)
def test_an_answer_that_calls_an_earlier_one_says_that_it_builds_on_it(name):
    master = load(name)
    dependencies = Dependencies(master)
    tested = {
        n: answer for subjects in dependencies.subjects.values() for n, answer in subjects.items()
    }
    for answer in set(tested.values()):
        called = {tested[n] for n in free(split(master.cells[answer].source)) if n in tested}
        assert called - {answer} <= dependencies.builds_on[answer]


@pytest.mark.parametrize("name", SHIPPED)
def test_it_cites_equations_that_are_in_the_lessons_and_no_exercise_by_number(name):
    text = "".join(TEXT.values())
    prose = "".join(c.source for c in load(name).stripped.values() if c.cell_type == "markdown")
    cited = re.findall(r" \((\d+\.\d+)\)", prose)
    assert cited and all(rf"\tag{{{number}}}" in text for number in cited)
    assert not re.search(r"(?i)exercises? +\d", load(name).text)
