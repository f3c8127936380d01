"""`fit` on published and reference fits, under changes of unit, and with each stopping rule."""

import doctest
import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import nigar_teach as nt
from benchmarks.reliability import against_peer, coverage

pytestmark = pytest.mark.filterwarnings("error")
FITS = json.loads((Path(__file__).parent / "fits.json").read_text())
METHODS = ["newton", "squarem", "em"]


def load(name, request):
    if name.startswith("matplotlib"):
        return nt.datasets.google_2004()
    folder = request.getfixturevalue("vendor_data")
    if name.startswith("GOOG"):
        return nt.datasets.google()
    values = pd.read_csv(folder / name.split()[0])["Value"]
    return np.log(values) if name.endswith("(log)") else values


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("estimator", ["joint", "two-stage"])
@pytest.mark.parametrize("name", FITS)
def test_reference_fits(name, estimator, method, request):
    result = nt.fit(load(name, request), estimator, method)
    want, errors = FITS[name][estimator.replace("-", "_")], pd.Series(FITS[name]["joint"]["bse"])
    assert result.converged and result.nobs == FITS[name]["nobs"]
    assert result.llf == pytest.approx(want["llf"], abs=1e-5)
    assert ((result.params - pd.Series(want["params"])).abs() < 1e-3 * errors).all()
    if estimator == "joint":
        assert_allclose(result.bse, errors, rtol=1e-3)


def test_the_papers_google_recipe(vendor_data):
    start = nt.NIGAR(0, nt.NIG.from_gamma(0.01, 0.01, 0.01, 0.01))
    result = nt.fit(nt.datasets.google(), "two-stage", "em", "loglik", 1e-4, start)
    assert round(result.model.rho, 6) == 0.994099
    assert_allclose(result.params[1:], [0.0205, 0.0026, 6.30, 8.94], rtol=5e-3)
    assert round(result.llf, 1) == -6708.6 and "below the maximum" in result.message
    assert round(result.gaussian.llf, 2) == -7023.57 and round(result.gaussian.rho, 5) == 1.00195


def test_the_fbasics_example(vendor_data):
    values = pd.read_csv(vendor_data / "series/fbasics_nigfit_example.csv")["Value"]
    result = nt.fit([0.0, *values], rho=0)
    assert_allclose(result.params, [0, 1.6959724, 0.3597793, -1.0446402, 0.5601027], rtol=1e-4)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("factor", "shift"), [(1e-9, 0), (1e9, 0), (1, 1e8), (-1e-150, 0)])
def test_equivariance(y, method, factor, shift):
    base, moved = nt.fit(y), nt.fit(factor * y + shift, method=method)
    rho, alpha, beta, mu, delta = moved.params
    back = [rho, alpha * abs(factor), beta * factor, (mu - (1 - rho) * shift) / factor]
    assert moved.converged
    assert_allclose([*back, delta / abs(factor)], base.params, rtol=1e-4)
    assert moved.llf + base.nobs * np.log(abs(factor)) == pytest.approx(base.llf, abs=1e-4)
    assert moved.bse["delta"] / abs(factor) == pytest.approx(base.bse["delta"], rel=1e-3)


def test_em_history_is_the_two_steps_repeated(y):
    model = nt.NIGAR(0.1, nt.NIG(1, 0, 0, 1))
    history = nt.fit(y, method="em", start=model, max_iter=5, warn=False).history
    assert len(history) == 6
    for _, row in history.iterrows():
        assert_allclose(row[:6], [*model.params, model.loglik(y)], rtol=1e-9)
        model = nt.m_step(y, *nt.e_step(model, y))


@pytest.mark.parametrize("stop", ["loglik", "params"])
def test_each_criterion_stops_at_its_first_small_change(y, stop):
    history = nt.fit(y, method="em", stop=stop, start=nt.NIGAR(0, nt.NIG(1, 0.1, 0.1, 1))).history
    history["gamma"] = np.sqrt(history["alpha"] ** 2 - history["beta"] ** 2)
    watched = ["llf"] if stop == "loglik" else ["alpha", "beta", "mu", "gamma", "delta"]
    change = history[watched].pct_change().abs().max(axis=1).iloc[1:]
    assert change.iloc[-1] < 1e-5 <= change.iloc[:-1].min()


def test_acceleration_saves_passes(y):
    newton, squarem, em = (nt.fit(y, method=m).history["passes"].iloc[-1] for m in METHODS)
    assert newton <= 10 and squarem < em / 2


def test_lists_series_and_frames_go_in(y):
    series = pd.Series(y, pd.date_range("2020-01-01", periods=len(y)))
    for form in (list(y), series, series.to_frame(), series.astype("Float64"), y[:, None]):
        assert nt.fit(form).model == nt.fit(y).model
    resid = nt.fit(series).resid
    pd.testing.assert_index_equal(resid.index, series.index[1:])
    assert_allclose(resid, y[1:] - nt.fit(y).model.rho * y[:-1])


@pytest.mark.parametrize("seeds", [range(6), pytest.param(range(6, 300), marks=pytest.mark.slow)])
def test_never_below_scipy(seeds):
    table = against_peer(seeds)
    assert table["explained"].all() and table["lead"].min() > -0.05


@pytest.mark.slow
@pytest.mark.parametrize("estimator", ["joint", "two-stage"])
def test_intervals_cover(estimator):
    assert coverage(estimator, 1000).between(0.92, 0.98).all()


@pytest.mark.parametrize("page", ["api.md", "paper.md"])
def test_the_examples_in_the_manual(page):
    text = (Path(__file__).parents[2] / "docs" / page).read_text(encoding="utf-8")
    sessions = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.S))
    test = doctest.DocTestParser().get_doctest(sessions, {}, page, page, 0)
    results = doctest.DocTestRunner(verbose=False).run(test)
    assert results.attempted and not results.failed


def test_importing_the_package_loads_nothing_heavy():
    heavy = "{'matplotlib', 'ipywidgets', 'statsmodels', 'sympy'}"
    code = f"import sys, nigar_teach; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
