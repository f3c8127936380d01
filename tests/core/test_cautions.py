"""No forecast or risk figure comes silently from a fit whose noise is a spike, or nearly one."""

import json
import pickle
import re

import numpy as np
import pytest
from matplotlib.figure import Figure
from typer.testing import CliRunner

import nigar_teach as nt
from nigar_teach.cli import app

# The matplotlib on Colab calls deprecated names of pyparsing.
pytestmark = pytest.mark.filterwarnings("error", "ignore::DeprecationWarning")


def stale(moving):
    """A price that moves on exactly this many of 400 days."""
    rng = np.random.default_rng(2)
    return 100 + np.cumsum([0, *rng.normal(size=400) * (rng.permutation(400) < moving)])


@pytest.fixture(scope="module")
def spike():
    return nt.fit(stale(150), warn=False)


def warns(words="Do not rely on .* tied"):
    return pytest.warns(nt.ConvergenceWarning, match=words)


def test_every_figure_of_a_forecast_warns(spike):
    with warns() as caught:
        ahead = spike.forecast(3)
    assert [warning.filename for warning in caught] == [__file__]
    ahead = pickle.loads(pickle.dumps(ahead))
    for figure in (ahead.quantile, ahead.interval, ahead.value_at_risk, ahead.expected_shortfall):
        with warns() as caught:
            figure(0.99)
        assert len(caught) == 1
    assert "Do not rely" in repr(ahead) and "Do not rely" in ahead._repr_html_()
    with warns():
        spike.predict()
    assert spike.gaussian.forecast().warning == ""


def test_a_stored_spike_is_no_longer_called_usable():
    stored = nt.fit(stale(150), warn=False)
    vars(stored)["message"] = "The model returned is usable."
    del vars(stored)["_lower_peak"]
    result = pickle.loads(pickle.dumps(stored))
    assert "Do not use this model" in result.message and "usable" not in str(result.summary())
    with warns():
        result.forecast()


def test_a_backtest_and_the_figures_warn(spike):
    with warns("4 of 4 fits") as caught:
        test = nt.backtest(spike.y, train=201)
    assert len(caught) == 1 and "Do not rely" in repr(test) and "Do not rely" in test._repr_html_()
    left, right = Figure().subplots(2)
    with warns():
        assert test.table.loc["NIG", "rate"] > 0.1
    with warns():
        nt.plots.forecast(spike, ax=left)
    for ax in (left, nt.plots.backtest(test, right)):
        assert ax.texts[0].get_text().startswith("Do not rely on")


def test_the_command_and_its_report_warn(spike, tmp_path):
    file, page = tmp_path / "stale.csv", tmp_path / "report.html"
    np.savetxt(file, spike.y, header="close", comments="")
    said = (
        CliRunner()
        .invoke(app, ["fit", str(file), "--json", "--report", str(page)], catch_exceptions=False)
        .stdout
    )
    assert "Do not use this model" in json.loads(said)["message"]
    html = page.read_text(encoding="utf-8")
    assert re.search(r'Forecast</h2>\s*<p class="verdict alert">Do not rely', html)
    assert "usable" not in re.sub(r"base64,\S+", "", html)


def test_a_maximum_that_is_nearly_a_spike_warns_too():
    result = nt.fit(stale(202))
    noise = result.model.noise.to_scipy()
    breached = max(np.mean(result.resid < noise.ppf(0.01)), np.mean(result.resid > noise.isf(0.01)))
    assert result.converged and breached > 0.05
    assert f"too narrow: {breached:.0%}" in result.notes[0]
    with warns("too narrow"):
        result.forecast()


def test_a_sound_fit_does_not_warn(paper):
    for seed in range(30):
        result = nt.fit(paper.simulate(10 + 5 * seed, seed), warn=False)
        assert result.forecast().warning == "" and "too narrow" not in str(result.notes)
