"""A time index decides the order of a series. Forms of label are in common/test_times.py."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal

import nigar_teach as nt
from nigar_teach.data import transform

pytestmark = pytest.mark.filterwarnings("error")
DAYS = pd.date_range("2023-12-10", periods=60)
VALUES = 20 + nt.NIGAR(0.5, nt.NIG(0.5, 0.2, 0, 0.5)).simulate(60, rng=1)
SHUFFLE = np.random.default_rng(0).permutation(60)
INDEXES = {
    "dates": DAYS,
    "zoned": DAYS.tz_localize("Asia/Tokyo"),
    "periods": pd.period_range("2001Q1", periods=60, freq="Q"),
    "elapsed": DAYS - DAYS[0],
    "date objects": pd.Index(DAYS.date),
    "years": pd.Index(range(1950, 2010), name="Year"),
    "one ticker": pd.MultiIndex.from_product([["AAA"], DAYS]),
    "beside its year and month": pd.MultiIndex.from_arrays([DAYS.year, DAYS.month, DAYS]),
    "text with offsets": pd.Index(
        [f"2024-03-{1 + i // 2:02} {('09:00+01', '08:30Z')[i % 2]}" for i in range(60)]
    ),
    "text": DAYS.strftime("%d-%b-%y"),
    "categories": pd.CategoricalIndex(DAYS.strftime("%d.%m.%Y")),
}


@pytest.mark.parametrize("index", INDEXES.values(), ids=INDEXES)
@pytest.mark.parametrize(("rows", "fault"), [(np.s_[::-1], "newest first"), (SHUFFLE, "not in")])
def test_every_kind_of_time_is_put_in_order(index, rows, fault):
    series = pd.Series(VALUES, index)
    with pytest.warns(UserWarning, match=fault) as caught:
        result, returns = nt.fit(series.iloc[rows]), transform(series.iloc[rows], "returns")
    assert [warning.filename for warning in caught] == [__file__] * 2
    assert_array_equal(result.y, VALUES)
    assert_allclose(returns, np.diff(np.log(VALUES)))
    assert result.resid.index.equals(index[1:]) and returns.index.equals(index[1:])
    assert transform(series, "levels").equals(series)


@pytest.mark.parametrize(
    "use",
    [
        lambda y: nt.backtest(y).forecasts,
        lambda y: nt.diagnostics.acf(y),
        lambda y: nt.diagnostics.pacf(y),
        lambda y: nt.diagnostics.adf(y),
        lambda y: nt.diagnostics.ljung_box(y),
        lambda y: nt.e_step(nt.NIGAR(0.5, nt.NIG(1, 0, 10, 1)), y),
        lambda y: nt.plots.series(y, Figure().subplots()).lines[0].get_xydata(),
    ],
)
def test_whatever_depends_on_the_order_respects_it(use):
    series = pd.Series(VALUES, DAYS)
    with pytest.warns(UserWarning, match="put in order") as caught:
        shuffled = use(series.iloc[SHUFFLE])
    assert len(caught) == 1 and pd.DataFrame(shuffled).equals(pd.DataFrame(use(series)))


@pytest.mark.parametrize("use", [nt.fit, nt.backtest, lambda y: transform(y, "returns")])
@pytest.mark.parametrize(
    ("index", "cause"),
    [
        (DAYS[:30].append(DAYS[:30]), "repeated dates.*first 2023-12-10"),
        (DAYS[:30].repeat(2).strftime("%Y-%m-%d"), "repeated dates.*first 2023-12-10"),
        (pd.MultiIndex.from_product([["A", "B"], DAYS[:30]]), "repeated dates"),
        (DAYS.where(DAYS[7] != DAYS), "no date at position 7"),
        ([f"{1 + i % 12:02}/{1 + i // 12:02}/2020" for i in SHUFFLE], "day first"),
    ],
)
def test_dates_that_give_no_one_order_are_refused(use, index, cause):
    with pytest.raises(ValueError, match=cause):
        use(pd.Series(VALUES, index))


@pytest.mark.parametrize("index", [range(59, -1, -1), SHUFFLE, [f"row {i}" for i in SHUFFLE]])
def test_other_labels_leave_the_rows_as_they_stand(index):
    series = pd.Series(VALUES, index)
    assert_array_equal(nt.fit(series).y, VALUES)
    assert_allclose(transform(series, "log"), np.log(VALUES))


def test_a_resample_needs_no_order():
    draws = pd.Series(VALUES, DAYS).sample(60, replace=True, random_state=0)
    assert nt.diagnostics.normality(draws).equals(nt.diagnostics.normality(draws.to_numpy()))
    assert_array_equal(nt.NIGAR(0, nt.NIG(1, 0, 0, 1)).path(draws), draws)


def test_the_sp500_newest_first():
    logs = np.log(nt.datasets.sp500())
    with pytest.warns(UserWarning, match="newest first"):
        assert round(nt.fit(logs[::-1]).params["beta"], 2) == -6.39
