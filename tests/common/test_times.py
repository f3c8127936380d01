"""One table of time labels, which the reader, `fit`, `transform` and `predict` must all follow."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import nigar_teach as nt
from nigar_teach.data import ReadError, read_series, transform

pytestmark = pytest.mark.filterwarnings("error")
N = 40
VALUES = (20 + nt.NIGAR(0.5, nt.NIG(0.5, 0.2, 0, 0.5)).simulate(N, rng=4)).round(2)
FITTED = nt.fit(VALUES)
STYLES = {
    "D": "%Y-%m-%d|%d/%m/%Y|%m/%d/%Y|%d.%m.%y|%Y%m%d|%d%m%Y|%b %d, %Y|%d-%b-%y|%a %d %B %Y",
    "h": "%Y-%m-%d %H:%M|%m/%d/%Y %I:%M %p|%Y%m%d%H",
    "W-MON": "%G-W%V",
    "MS": "%Y-%m|%m/%Y|%YM%m|%Y.%m|%m.%Y|%Y%m|%b %Y|%b-%y|%Y %B|%d/%m/%Y",
    "YS": "%Y",
}
FORMS = {
    **{
        f"{freq} {style}": (freq, lambda t, style=style: t.strftime(style))
        for freq, styles in STYLES.items()
        for style in styles.split("|")
    },
    "2024年3月13日": ("D", lambda t: f"{t.year}年{t.month}月{t.day}日"),
    "Excel's days": ("D", lambda t: str((t - pd.Timestamp("1899-12-30")).days)),
    "Unix time": ("D", lambda t: str(int(t.timestamp()))),
    "2024.1 is October": ("MS", lambda t: str(float(f"{t:%Y.%m}"))),
    "2024Q1": ("QS", lambda t: f"{t.year}Q{t.quarter}"),
    "Q1 2024": ("QS", lambda t: f"Q{t.quarter} {t.year}"),
    "1Q24": ("QS", lambda t: f"{t.quarter}Q{t:%y}"),
    "2024-1": ("QS", lambda t: f"{t.year}-{t.quarter}"),
    "20244": ("QS", lambda t: f"{t.year}{t.quarter}"),
    "2024.4": ("QS", lambda t: f"{t.year}.{t.quarter}"),
    "2024.25": ("QS", lambda t: f"{t.year + (t.quarter - 1) / 4:.2f}"),
    "2024 H2": ("2QS", lambda t: f"{t.year} H{1 + t.month // 7}"),
}
QUICK = {"D %d/%m/%Y", "MS %m/%Y", "MS %YM%m", "MS %Y.%m", "YS %Y", "Q1 2024", "Unix time"}
both_orders = pytest.mark.parametrize("step", [1, -1], ids=["oldest first", "newest first"])


def calendar(freq):
    """The dates of the data, and three more."""
    return pd.date_range("1998-12-20", periods=N + 3, freq=freq)


def check_the_library(index, step, later, dates):
    """`later` is the label three steps after the data, and `dates` what the last four mean."""
    given = pd.Series(VALUES, index).iloc[::step]
    if step == 1:
        result, returns = nt.fit(given), transform(given, "returns")
    else:
        with pytest.warns(UserWarning, match="newest first") as caught:
            result, returns = nt.fit(given), transform(given, "returns")
        assert [warning.filename for warning in caught] == [__file__] * 2
    assert_array_equal(result.y, VALUES)
    assert_allclose(returns, np.diff(np.log(VALUES)))
    assert result.resid.index.equals(index[1:]) and returns.index.equals(index[1:])
    assert result.predict(index[5], index[9]).index.equals(index[5:10])
    ahead = result.predict(index[-1], later)
    assert_allclose(ahead, [FITTED.fittedvalues[-1], *FITTED.forecast(3).mean])
    assert list(ahead.index) == list(dates)


def check_the_reader(rows, dates):
    y = read_series("\n".join(";".join(map(str, row)) for row in rows).encode(), quiet=True)
    assert y.tolist() == VALUES.tolist() and list(y.index) == list(dates)


@both_orders
@pytest.mark.parametrize(
    ("freq", "spell"),
    [
        pytest.param(*form, id=name, marks=[] if name in QUICK else pytest.mark.slow)
        for name, form in FORMS.items()
    ],
)
def test_every_user_understands_every_form(freq, spell, step):
    dates = calendar(freq)
    labels = [spell(t) for t in dates]
    cells, values = labels[:N][::step], VALUES[::step]
    check_the_reader([("Date", "x"), *zip(cells, values, strict=True)], dates[:N])
    check_the_reader([("Code", "Country", *cells), ("XX", "Terra", *values)], dates[:N])
    check_the_library(pd.Index(labels[:N]), step, labels[-1], dates[-4:])


@both_orders
@pytest.mark.parametrize(
    ("form", "kind", "name"),
    [
        ("D %Y%m%d", int, None),
        ("D %d%m%Y", int, "Datum"),
        ("MS %Y%m", int, None),
        ("MS %Y.%m", float, None),
        ("2024.25", float, None),
        ("Unix time", int, None),
        ("Excel's days", int, "Date"),
        ("YS %Y", int, "Year"),
        ("YS %Y", int, "année"),
    ],
)
def test_labels_that_are_stored_as_numbers(form, kind, name, step):
    freq, spell = FORMS[form]
    labels = [kind(spell(t)) for t in calendar(freq)]
    even = kind is int and len(set(np.diff(labels))) == 1  # then the numbers simply carry on
    later = labels if even else calendar(freq)
    check_the_library(pd.Index(labels[:N], name=name), step, labels[-1], later[-4:])


@both_orders
@pytest.mark.parametrize(
    ("freq", "names", "parts"),
    [
        ("MS", ["year", "month"], lambda t: (t.year, t.month)),
        ("MS", ["Monat", "Jahr"], lambda t: (t.month, t.year)),
        ("MS", ["Year", "Month"], lambda t: (t.year, f"{t:%b}")),
        ("MS", ["ticker", "year", "month"], lambda t: ("AAA", t.year, t.month)),
        ("MS", [None, None], lambda t: (t.year, t.month)),
        ("QS", ["year", "quarter"], lambda t: (t.year, t.quarter)),
        ("QS", ["Year", "Qtr"], lambda t: (t.year, f"Q{t.quarter}")),
        ("QS", [None, None], lambda t: (t.year, t.quarter)),
        ("D", ["year", "month", "day"], lambda t: (t.year, t.month, t.day)),
        ("D", [None] * 3, lambda t: (t.year, t.month, t.day)),
    ],
)
def test_a_date_in_several_columns_or_levels(freq, names, parts, step):
    dates = calendar(freq)
    labels = [parts(t) for t in dates]
    rows = [(*label, value) for label, value in zip(labels, VALUES, strict=False)][::step]
    check_the_reader([(*names, "x"), *rows] if names[0] else rows, dates[:N])
    index = pd.MultiIndex.from_tuples(labels[:N], names=names)
    check_the_library(index, step, labels[-1], dates[-4:])


def test_the_levels_that_groupby_makes():
    dates = calendar("MS")[:N].rename("Date")
    for keys in ([dates.year, dates.month], [dates.month, dates.year]):
        grouped = pd.Series(VALUES, dates).groupby(keys).mean()[::-1]
        with pytest.warns(UserWarning, match="put in order"):
            assert_array_equal(nt.fit(grouped).y, VALUES)


PARTLY_UNDERSTOOD = {
    "an era": ("B", lambda t: f"R3.{t.month}.{t.day}"),
    "an era of two digits": ("B", lambda t: f"R12/{t:%m/%d}"),
    "an era without its letter": ("D", lambda t: f"{t.year - 1995}.{t.month}.{t.day}"),
    "an era in Japanese": ("B", lambda t: f"{t.year - 1975}年{t.month}月{t.day}日"),
    "a financial year": ("YS", lambda t: f"{t.year + 1}-{(t.year + 2) % 100:02}"),
    "a school year": ("YS", lambda t: f"{t.year + 1}/{(t.year + 2) % 100:02}"),
    "three months": ("YS", lambda t: f"Mar-May {t.year}"),
    "a stretch of hours": ("h", lambda t: f"{t:%d.%m.%Y %H}:00-{t.hour + 1:02}:00"),
    "a quarter 0": ("QS", lambda t: f"{t.year}Q{t.quarter - 1}"),
    "a week 0": ("W", lambda t: f"{t:%Y-W%W}"),
    "a week after a point": ("W", lambda t: f"{t.year}.{t.day_of_year // 7 + 1:02}"),
    "a day after a point": ("D", lambda t: f"{t:%Y.%j}"),
    "a week after the year": ("W", lambda t: f"{t.year + 12}{t.week:02}"),
    "a quarter or a month": ("QS", lambda t: f"{t.year}0{t.quarter}"),
    "a half or a month": ("2QS", lambda t: f"{t.year}-{1 + t.month // 7}"),
    "an ordinal with no unit": ("YS", lambda t: f"2nd {t.year}"),
    "a day with no year": ("MS", lambda t: f"15-{t:%b}"),
}


@pytest.mark.parametrize(("freq", "spell"), PARTLY_UNDERSTOOD.values(), ids=PARTLY_UNDERSTOOD)
def test_a_date_is_understood_whole_or_refused(freq, spell):
    dates = calendar(freq)[: 24 if freq == "h" else 12 if freq != "D" else 20]
    content = "Date;x\n" + "".join(f"{spell(t)};{i}.5\n" for i, t in enumerate(dates))
    with pytest.raises(ReadError, match="dates='none'"):
        read_series(content.encode())
    y = read_series(content.encode(), "x", dates="none", quiet=True)
    assert y.tolist() == [i + 0.5 for i in range(len(dates))]


@pytest.mark.parametrize(
    "labels",
    [
        range(1960, 2000),
        [100 * year + week for year in (2001, 2002) for week in range(21, 41)],
        [f"FY{year}" for year in range(1960, 2000)],
        [f"{year}/{(year + 1) % 100:02}" for year in range(1960, 2000)],
        [(year, week) for year in (2001, 2002) for week in range(21, 41)],
    ],
)
def test_unread_labels_whose_years_fall_are_pointed_out(labels):
    series = pd.Series(VALUES, pd.Index(labels))
    assert_array_equal(nt.fit(series).y, VALUES)
    for use in (lambda y: nt.fit(y).y, lambda y: transform(y, "levels")):
        with pytest.warns(UserWarning, match="were not read as dates"):
            assert_array_equal(use(series[::-1]), VALUES[::-1])
