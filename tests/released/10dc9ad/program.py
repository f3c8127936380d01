"""A user's program, written against release 10dc9ad. Never edit it to make a test pass.

Each `use_` function takes a scratch folder, and uses a part of the manual that this release added.
"""

import json

import numpy as np
import pandas as pd
import pytest
import sympy
from scipy import stats

import nigar_teach as nt
from nigar_teach.data import read_series, transform
from nigar_teach.exercises import (
    ChoiceExercise,
    FormulaExercise,
    FunctionExercise,
    Mistake,
    NumberExercise,
    recall,
)
from nigar_teach.widgets.live import controls
from nigar_teach.widgets.live.explorer import Explorer
from nigar_teach.widgets.live.readout import Readout
from nigar_teach.widgets.live.tour import Tour
from nigar_teach.widgets.recording import player_css, player_script, record

NOISE = nt.NIG(alpha=1.0, beta=0.3, mu=0.5, delta=0.8)
PEER = stats.norminvgauss(a=0.8, b=0.24, loc=0.5, scale=0.8)
MODEL = nt.NIGAR(rho=0.5, noise=NOISE)
Y = MODEL.simulate(n=200, rng=1)
DAILY = pd.Series(Y, pd.date_range("2020-01-01", periods=len(Y)))


def close(ours, theirs, rtol=1e-6):
    np.testing.assert_allclose(ours, theirs, rtol=rtol)


def use_the_noise_as_in_scipy(folder):
    close([NOISE.logcdf(x=0.0), NOISE.logsf(x=2.0)], [PEER.logcdf(0.0), PEER.logsf(2.0)])
    close(PEER.cdf([NOISE.median(), *NOISE.interval(confidence=0.9)]), [0.5, 0.05, 0.95])
    close(NOISE.entropy(), PEER.entropy())
    sample = NOISE.rvs(size=200, random_state=np.random.RandomState(0))
    assert nt.NIG.fit(x=sample, warn=False).logpdf(sample).sum() > PEER.logpdf(sample).sum()
    close(MODEL.simulate(n=5, random_state=3), MODEL.simulate(5, rng=3))
    assert NOISE.mixing.rvs(size=3, random_state=0).shape == (3,)
    assert len(nt.monte_carlo(MODEL, 200, 2, random_state=0, progress=False)) == 2


def use_a_fit_as_in_statsmodels(folder):
    result = nt.fit(DAILY)
    rho, drift = result.model.rho, result.model.noise.to_scipy().mean()
    close(result.fittedvalues, rho * Y[:-1] + drift)
    close(np.diag(result.cov_params()), result.bse**2)
    close(result.tvalues, result.params / result.bse)
    close(result.pvalues["beta"], 2 * stats.norm.sf(abs(result.tvalues["beta"])))
    assert np.isnan(result.pvalues["alpha"])
    beyond = result.predict(start=200, end=201)
    close(beyond, [rho * Y[-1] + drift, rho * (rho * Y[-1] + drift) + drift])
    assert beyond.index[0] == pd.Timestamp("2020-07-19")
    within = result.predict(start="2020-01-03", end="2020-01-04", dynamic=True)
    close(within, [rho * Y[1] + drift, rho * (rho * Y[1] + drift) + drift])
    with pytest.warns(UserWarning):
        result.conf_int(alpha=0.95)


def use_a_series_that_is_out_of_order(folder):
    wanted = nt.fit(Y).params
    months = pd.period_range("2000-01", periods=len(Y), freq="M")
    years = pd.Index(range(1800, 2000), name="year")
    for index in (DAILY.index, DAILY.index.strftime("%Y-%m-%d"), months, years):
        with pytest.warns(UserWarning):
            close(nt.fit(pd.Series(Y, index).iloc[::-1]).params, wanted)
    with pytest.warns(UserWarning):
        close(transform(DAILY.iloc[::-1], "levels"), Y)
    with pytest.raises(ValueError):
        nt.fit(pd.concat([DAILY, DAILY]))


def use_files_in_other_layouts(folder):
    months = "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\n"
    rows = [[year, *range(first, first + 12)] for year, first in ((2021, 1), (2022, 13))]
    table = (months + "\n".join(",".join(map(str, row)) for row in rows)).encode()
    monthly = read_series(table, quiet=True)
    assert list(monthly) == list(range(1, 25)) and monthly.index[13] == pd.Timestamp("2022-02-01")
    assert list(read_series(table, column="Mar", quiet=True)) == [3, 15]
    undated = b"Date,Close\nfirst,1.5\nsecond,2.5\nthird,2\n"
    assert list(read_series(undated, dates="none", quiet=True)) == [1.5, 2.5, 2]


def use_exercises(folder):
    close(recall(number="0.1")(0.5, 4.0, 1.0), 3)
    with pytest.raises(ValueError):
        recall("0.2")
    choice = ChoiceExercise(
        correct="b",
        options={"a": "It falls", "b": "It rises"},
        mistakes=[Mistake("falls", "a", "Look again.")],
    )
    size = FormulaExercise(reference=lambda v: abs(v.a), symbols=["a"], signed=["a"])
    double = FunctionExercise(reference=lambda x: 2 * x, cases=[{"x": 3.0}], seconds=30)
    a = sympy.Symbol("a")
    for exercise, right, wrong in [
        (choice, "It rises", "It falls"),
        (size, sympy.Abs(a), a),
        (double, lambda x: x + x, lambda x: x),
        (NumberExercise(value=1.2345, rtol=1e-6, digits=3), 1.23, 1.2),
    ]:
        assert [exercise.judge(answer).outcome for answer in (right, wrong)] == ["right", "wrong"]


def use_two_gaussians(folder):
    explorer = nt.widgets.two_gaussians(y=Y)
    assert {"step_100", "reset", "mu0", "sd0", "mu1", "sd1"} <= set(explorer.controls)
    explorer.controls["p"].value = 0.3
    p, mu0, sd0, mu1, sd1 = explorer.model
    calm, nervous = (1 - p) * stats.norm.pdf(Y, mu0, sd0), p * stats.norm.pdf(Y, mu1, sd1)
    close(explorer.responsibilities, nervous / (calm + nervous))
    explorer.controls["step"].click()
    close(explorer.model[0], np.mean(nervous / (calm + nervous)))


class Slope(Explorer):
    """An explorer of one's own, with a handle, slow work and a tour."""

    _question = "How steep is a line?"
    _description = "A line through the origin."

    def __init__(self):
        self.slope, self.parts = 1.0, 0
        super().__init__({"slope": controls.slider("Slope", 1, 0, 4)})

    def _changed(self, name):
        self.slope = self.controls["slope"].value
        self._work(self._count())

    def _count(self):
        for part in range(3):
            yield part / 3, "Counting"
            self.parts += 1

    def _tour(self):
        return Tour(["1", "2"], lambda position: setattr(self, "slope", position + 1.0), [0, 1])

    def _draw(self, canvas):
        line, extra = canvas.panels(2, 1, spare=1)
        line.frame("Line", "x", "y", (0, 1), (0, 4))
        line.line([0, 1], [0, self.slope], "C0")
        line.handle("the end", 1, self.slope, "C0", lambda x, y: {"slope": y}, along="y")
        extra.frame("Extra", "x", "y", (0, 1), (0, 1))
        return Readout({"slope": self.slope, "parts": self.parts}, "It rises.", spare=("parts",))


def use_a_recorded_explorer_of_ones_own(folder):
    explorer = Slope()
    recording = json.loads(json.dumps(record(explorer)))
    assert recording["stops"] == [0, 1] and len(recording["positions"]) == 2
    assert "NigarPlayer" in player_script() and "nigar" in player_css()
    explorer.controls["slope"].value = 3
    assert explorer.numbers == {"slope": 3, "parts": 3}
