"""`predict` takes positions and labels as statsmodels' `AutoReg` does."""

import dataclasses
import datetime
import itertools
import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.tsa.ar_model import AutoReg

import nigar_teach as nt

pytestmark = pytest.mark.filterwarnings("error")
N = 60
VALUES = nt.NIGAR(0.8, nt.NIG(1, 0.3, 0, 1)).simulate(N, rng=1)
FITTED = nt.fit(VALUES)
PARAMS = [FITTED.model.noise.to_scipy().mean(), FITTED.model.rho]


def fitted(index):
    return dataclasses.replace(FITTED, _index=index)


def autoreg(index):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return AutoReg(pd.Series(VALUES, index), 1)


def dates(freq, **options):
    return pd.date_range("2011-11-20", periods=N, freq=freq, **options)


INDEXES = {
    **{freq: dates(freq) for freq in ("D", "B", "W", "MS", "ME", "QS", "QE", "YS", "YE", "6h")},
    **{f"{f} periods": pd.period_range("2011-11-20", periods=N, freq=f) for f in "DWMQY"},
    "financial quarters": pd.period_range("2011-11-20", periods=N, freq="Q-MAR"),
    "zoned": dates("D", tz="Europe/Rome"),
    "frequency not stated": pd.DatetimeIndex(list(dates("ME"))),
    "date objects": pd.Index(dates("ME").date),
    "text": dates("MS").strftime("%Y-%m-%d"),
}


def keys(index):
    """Ways to name a time early in the data, late in them, and beyond them."""
    times = index.to_timestamp() if isinstance(index, pd.PeriodIndex) else pd.to_datetime(index)
    for t in (times[7], times[50], times[-1] + (times[-1] - times[-5])):
        yield from (f"{t:{style}}" for style in ("%Y", "%Y-%m", "%Y-%m-%d", "%b %Y", "%m/%d/%Y"))
        yield from (t, t.to_pydatetime(), t.date(), t.tz_localize(None).to_datetime64())
    yield from (index[9], str(index[9]), 5, N - 1, N + 3, -4)


QUICK = {"ME", "M periods", "date objects"}


@pytest.mark.parametrize(
    "index",
    [
        pytest.param(i, id=k, marks=[] if k in QUICK else pytest.mark.slow)
        for k, i in INDEXES.items()
    ],
)
def test_wherever_autoreg_answers_the_answer_is_the_same(index):
    result, peer, compared = fitted(index), autoreg(index), 0
    for key, argument in itertools.product(keys(index), ("start", "end")):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                theirs = peer.predict(PARAMS, **{argument: key})
        except (KeyError, TypeError, ValueError):
            continue
        ours = result.predict(**{argument: key})
        assert_allclose(ours, theirs, err_msg=f"{argument}={key!r}")
        labels = (
            pd.to_datetime(ours.index)
            if isinstance(index[0], str) or type(index[0]) is datetime.date
            else ours.index
        )
        assert list(labels) == list(theirs.index)
        compared += 1
    assert compared >= 20


@pytest.mark.parametrize("dynamic", [True, 4, "2012-01-10", pd.Timestamp("2012-01-12")], ids=str)
@pytest.mark.parametrize("kind", ["D", "D periods"])
def test_dynamic_is_that_of_autoreg(kind, dynamic):
    result, peer = fitted(INDEXES[kind]), autoreg(INDEXES[kind])
    ours, theirs = result.predict(45, 66, dynamic), peer.predict(PARAMS, 45, 66, dynamic)
    pd.testing.assert_series_equal(ours, theirs, check_names=False, check_freq=False)
    pd.testing.assert_series_equal(result.fittedvalues, peer.predict(PARAMS)[1:], check_names=False)


@pytest.mark.parametrize(
    ("index", "start", "end", "first", "last"),
    [
        (dates("MS"), "2013", "2014", 13, 36),
        (dates("ME"), "Q1 2012", "2012-Q2", 2, 7),
        (dates("ME"), "2012M03", "04/2012", 4, 5),
        (dates("ME"), "2012.03", "2012 H1", 4, 7),
        (dates("D"), "2011-W48", "2011-W48", 8, 14),
        (dates("D"), datetime.date(2011, 11, 22), "25.11.2011", 2, 5),
        (dates("6h"), datetime.date(2011, 11, 21), "2011-11-22 06:00", 4, 9),
        (dates("6h", tz="UTC"), "2011-11-21 08:00+02:00", "2011-11-21", 5, 7),
        (dates("D").strftime("%d/%m/%Y"), "01/12/2011", "01/02/2012", 11, 73),
        (pd.bdate_range("2011-11-21", periods=N + 1).delete(3), "2011-12", "2011-12", 7, 28),
        (pd.MultiIndex.from_product([range(2011, 2016), range(1, 13)]), 13, "2012", 13, 23),
        (pd.Index([f"day {i}" for i in range(N)]), "day 3", "day 8", 3, 8),
        (dates("h") - dates("h")[0], "2h", pd.Timedelta(hours=5), 2, 5),
    ],
)
def test_a_label_names_all_the_rows_within_it(index, start, end, first, last):
    assert_array_equal(fitted(index).predict(start, end), FITTED.predict(first, last))


@pytest.mark.parametrize("name", ["year", "Jahr", None])
@pytest.mark.parametrize("make", [pd.Index, lambda years: pd.Index(list(years))])
def test_years_are_labels_and_small_numbers_are_positions(make, name):
    result = fitted(make(range(1941, 2001)).rename(name))
    predicted = result.predict(2000, 2002)
    assert predicted.index.tolist() == [2000, 2001, 2002]
    assert_allclose(predicted, autoreg(pd.RangeIndex(N)).predict(PARAMS, 59, 61))
    assert result.predict(59, 61).equals(predicted)
    assert result.predict(1990, 2002, dynamic=1995).equals(result.predict(49, 61, dynamic=5))


def test_other_integer_labels_leave_integers_as_positions():
    index = pd.RangeIndex(N, 2 * N)
    ours = fitted(index).predict(N, N + 2)
    assert_allclose(ours, autoreg(index).predict(PARAMS, N, N + 2))
    assert ours.index.tolist() == [120, 121, 122]


def test_without_regular_dates_later_values_go_by_position():
    assert_allclose(FITTED.predict(N, N + 2), FITTED.forecast(3).mean)
    assert_array_equal(FITTED.predict(-2), FITTED.fittedvalues[-2:])
    traded = fitted(pd.bdate_range("2011-11-21", periods=N + 1).delete(3))
    assert traded.predict(N - 1, N).index.tolist() == [59, 60]


@pytest.mark.parametrize(
    ("index", "span", "cause"),
    [
        (dates("B").delete(3).append(pd.DatetimeIndex(["2013"])), ("2030-01-01",), "data is 60"),
        (dates("MS"), (9, 5), "before start"),
        (dates("MS"), (1.5,), "not a label"),
        (dates("MS"), ("2012-03-15",), "not a label"),
        (dates("MS"), ("2001",), "not a label"),
        (dates("MS"), ("soon",), "not a label"),
        (dates("s"), (0, "2200"), "not a label"),
        (pd.Index(np.arange(1700, 2000, 5)), (2001,), "not a label"),
        (None, ("2012",), "Give a position"),
        (None, (-61,), "must lie between"),
    ],
)
def test_what_names_no_row_is_refused(index, span, cause):
    with pytest.raises(ValueError, match=cause):
        fitted(index).predict(*span)
