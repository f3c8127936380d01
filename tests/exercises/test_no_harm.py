"""A check leaves the student's kernel and files as they were, whatever the answer does."""

import json
import random
import subprocess
import sys
import threading
import time
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from nigar_teach.exercises import FunctionExercise, limits
from nigar_teach.exercises.catalogue import find
from nigar_teach.exercises.diagnosis import problem
from nigar_teach.exercises.limits import TooLong, within
from tests.exercises.cells import function, judged

RUNS = len(find("0.1").cases)


def test_the_search_leaves_variables_random_states_and_output_alone(capsys):
    body = ["calls.append(random.random() + np.random.rand())", "print('here')"]
    code = "import random\ncalls = []\n" + function("r, y, e", *body, "return r * y - e")
    names = {}
    random.seed(1)
    np.random.seed(1)  # noqa: NPY002
    assert judged("0.1", code, names=names).mistake == "sign"
    assert len(names["calls"]) == RUNS and capsys.readouterr().out == "here\n" * RUNS
    peer = random.Random(1)
    assert random.random() == [peer.random() for _ in range(RUNS + 1)][-1]
    assert np.random.rand() == np.random.RandomState(1).rand(RUNS + 1)[-1]  # noqa: NPY002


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


# Before the function, and a line of it. Each run adds one file to the folder, or one to `seen`.
NEW = "str(random.random())"
EFFECTS = {
    "open": ("", f"open({NEW}, 'w').close()"),
    "path": ("from pathlib import Path\nhere = Path()", f"(here / {NEW}).touch()"),
    "path in a list": ("import pathlib\nat = [pathlib.Path()]", f"(at[0] / {NEW}).mkdir()"),
    "import inside": ("", f"import os; os.mkdir({NEW})"),
    "numpy": ("", f"np.savez_compressed({NEW}, r)"),
    "numpy by another name": ("from numpy import savetxt as out", f"out({NEW}, [r])"),
    "partial": ("import functools\nout = functools.partial(np.save, arr=1)", f"out({NEW})"),
    "pandas": ("", f"pd.Series([r]).to_json({NEW})"),
    "default": (f"def log(how=open): how({NEW}, 'w').close()", "log()"),
    "method": (f"class Log:\n    def add(self): open({NEW}, 'w').close()", "Log().add()"),
    "bound method": ("note = seen.append", "note(1)"),
    "class attribute": ("class Log:\n    all = seen", "Log.all.append(1)"),
    "global of a method": ("class Log:\n    def add(self): seen.append(1)", "Log().add()"),
    "instance": ("class Log: pass\nlog = Log()\nlog.all = seen", "log.all.append(1)"),
    "closure": ("def make(to): return lambda: to.append(1)\nnote = make(seen)", "note()"),
    "callback": (
        "import collections\nd = collections.defaultdict(lambda: seen.append(1))",
        "d[random.random()]",
    ),
}


@pytest.mark.parametrize("source", [True, pytest.param(False, marks=pytest.mark.slow)])
@pytest.mark.parametrize(("before", "line"), EFFECTS.values(), ids=EFFECTS)
def test_the_search_repeats_no_side_effect(before, line, source, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code, names = function("r, y, e", line, "return r * y - e"), {}
    verdict = judged("0.1", f"import random\nseen = []\n{before}\n{code}", source, names)
    assert verdict.outcome == "wrong"
    assert len(list(tmp_path.iterdir())) + len(names["seen"]) == RUNS


@pytest.mark.parametrize(
    ("line", "searched"),
    [
        ("plt.figure(); plt.plot([r, y])", True),
        ("pd.Series([r, y]).plot(ax=plt.figure().gca())", False),
        ("import matplotlib.pyplot as p; p.figure()", False),
    ],
)
def test_the_search_draws_no_figure(line, searched):
    from matplotlib import pyplot

    pyplot.close("all")
    verdict = judged("0.1", function("r, y, e", line, "return r * y - e"), names={"plt": pyplot})
    figures = len(pyplot.get_fignums())
    pyplot.close("all")
    assert figures == RUNS and ("^" in verdict.message) == searched


@pytest.mark.slow
@pytest.mark.parametrize(
    ("number", "code"),
    [
        ("2.6", function("a, b, m, d, n, rng", "return np.sqrt(rng.standard_normal(n))")),
        ("0.1", function("r, y, e", "n = 10**4", "return np.sin(np.linspace(r, y, n)).sum() % e")),
    ],
)
def test_no_edit_asks_for_a_huge_array_even_where_memory_has_no_ceiling(number, code, monkeypatch):
    monkeypatch.setattr(limits, "_memory", lambda: (0, 0))  # as in a browser
    monkeypatch.setattr(problem, "SECONDS", 1.5)
    tracemalloc.start()
    verdict, peak = judged(number, code), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert verdict.outcome == "wrong" and peak < 100e6


GREEDY = [
    ("0.1", function("r, y, e", "return np.ones((20_000, 20_000)).sum()")),
    ("0.1", function("r, y, e", "x = np.ones(9)", "while True: x = np.append(x, x)")),
    ("0.1", function("r, y, e", "x = [y]", "for last in x: x.append(np.ones(999))")),
    ("2.6", function("a, b, m, d, n, rng", "return np.diag(rng.random(n)).sum(0)")),
]
MEASURED = """
import json, resource, sys
from tests.exercises.cells import judged
before = resource.getrlimit(resource.RLIMIT_DATA)
causes = [judged(*case).mistake for case in json.loads(sys.argv[1])]
assert resource.getrlimit(resource.RLIMIT_DATA) == before
print(json.dumps([causes, open("/proc/self/status").read().split("VmHWM:")[1].split()[0]]))
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux refuses one huge allocation")
def test_a_check_stays_under_700_megabytes():
    command = [sys.executable, "-c", MEASURED, json.dumps(GREEDY)]
    output = subprocess.check_output(command, cwd=Path(__file__).parents[2])
    causes, kilobytes = json.loads(output)
    assert causes == ["too much memory"] * len(GREEDY) and int(kilobytes) < 700_000


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux refuses one huge allocation")
def test_a_huge_allocation_is_refused_only_during_the_check():
    assert judged("0.1", function("r, y, e", "return np.empty(10**8)")).mistake == "too much memory"
    assert np.empty(10**8).size == 10**8


def test_an_answer_may_use_the_memory_that_the_reference_needs():
    exercise = FunctionExercise(reference=lambda n: np.empty(n).size, cases=[{"n": 10**8}])
    assert exercise.judge(lambda n: len(np.zeros(n))).outcome == "right"


def stubborn():
    while True:
        try:
            sum(range(1000))
        except:  # noqa: E722
            continue


@pytest.mark.parametrize(
    "endless",
    [
        stubborn,
        lambda: all(1 for _ in iter(int, 1)),
        partial(max, iter(partial(random.uniform, 0, 1), 2)),
    ],
)
def test_the_limit_needs_no_thread_and_leaves_no_trace(endless):
    threads, trace = threading.active_count(), sys.gettrace()
    with pytest.raises(TooLong):
        within(0.02, endless)
    assert (threading.active_count(), sys.gettrace()) == (threads, trace)


def test_another_threads_work_is_not_counted():
    def work():
        while time.thread_time() < 0.2:
            pass

    def wait():
        thread = threading.Thread(target=work)
        thread.start()
        while thread.is_alive():
            thread.join(0.02)
        return "finished"

    assert within(0.05, wait) == "finished"


def test_an_import_is_never_cut_short(tmp_path, monkeypatch):
    spin = "import time\nend = time.thread_time() + 0.1\nwhile time.thread_time() < end: pass\n"
    (tmp_path / "slow_to_load.py").write_text(spin + "whole = True")
    monkeypatch.syspath_prepend(tmp_path)
    assert within(0.02, lambda: __import__("slow_to_load").whole)


def test_an_integral_that_sympy_cannot_do_in_time_is_stopped(monkeypatch):
    monkeypatch.setattr("nigar_teach.exercises.formulas.LONG", 0.02)
    code = "x, a = sp.symbols('x a')\nanswer = sp.Integral(sp.exp(sp.sin(a * x)) / sp.log(x), x)"
    assert "cannot work out" in judged("2.5", code).message
