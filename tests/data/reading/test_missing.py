"""Nothing is dropped on a guess, and whatever is dropped is named and counted."""

import re

import pandas as pd
import pytest

from nigar_teach.data import ReadError, read_series

RAIN = [12, 0, 87, 3, 0, 140, 25]
RETURNS = [1.5, -22.5, 8.25, 31.5, -4.75]
PRICES = [101.5, 99.25, 103.5, 102.75]


def read(cells, heading="x", **options):
    days = pd.date_range("2024-03-01", periods=len(cells))
    rows = [f"{day:%Y-%m-%d};{text}" for day, text in zip(days, cells, strict=True)]
    return read_series("\n".join([f"Date;{heading}", *rows]).encode(), quiet=True, **options)


@pytest.mark.parametrize(
    ("values", "mark", "meaning"),
    [
        *((RAIN, mark, 0) for mark in ("-", "--", "—", "$ -", "-,-", "T", "tr", "nil", "Spur")),
        (RETURNS, "-", 0),
        (RAIN, "-1", -1),
        (RAIN, "-99", -99),
        (RAIN, "999", 999),
        (RAIN, "-7777", -7777),
        ([0, 8, 3], "-9", -9),
        ([2.5, 7.5, 0.5], "99", 99),
        (RETURNS, "-99.99", -99.99),
        (PRICES, "999.99", 999.99),
        ([0.5, -0.5, 0.25], "-9.99", -9.99),
    ],
)
def test_a_mark_that_could_be_a_value_is_asked_about(values, mark, meaning):
    cells = [values[0], mark, *values[1:], mark]
    with pytest.raises(ReadError, match=re.escape(f"'{mark}' in 2 rows")) as caught:
        read(cells)
    assert caught.value.argument == "codes"
    dropped, kept = (read(cells, codes=choice) for choice in caught.value.choices)
    assert dropped.tolist() == values
    assert f"Dropped 2 rows with no value: '{mark}' (2)." in dropped.attrs["report"]
    assert kept.tolist() == [values[0], meaning, *values[1:], meaning]


@pytest.mark.parametrize(
    ("values", "mark", "heading"),
    [
        *(
            (RAIN, mark, "x")
            for mark in ("NA", "null", ".", "***", ": c", "#N/A", "-999", "9999.9")
        ),
        (RETURNS, "-9999", "x"),
        ([0.5, -0.5, 0.25], "-99.99", "x"),
        (PRICES, "-", "x"),
        (PRICES, "holiday", "x"),
        (PRICES, "-99", "x"),
        ([1.5, 40.5, 210.5], "-", "Close"),
    ],
)
def test_a_mark_that_cannot_be_a_value_is_dropped_and_named(values, mark, heading):
    y = read([values[0], mark, "", mark, *values[1:]], heading)
    assert y.tolist() == values
    assert f"Dropped 3 rows with no value: '{mark}' (2) and blank (1)." in y.attrs["report"]


@pytest.mark.parametrize(
    "values",
    [[-1, 8, -1, 0], [-1, 80, -1, -2], [0.5, -0.5, -9.99], [1012.5, 999.9, 987.5], [80, 99.9, 95]],
)
def test_a_number_that_fits_in_is_kept(values):
    assert read(values).tolist() == values


def test_each_question_keeps_the_earlier_answers():
    cells, codes = [*RAIN, "T", "M", "-1", "-1.0"], None
    for answer in (1, 1, 0):
        with pytest.raises(ReadError) as caught:
            read(cells, codes=codes)
        codes = caught.value.choices[answer]
    assert codes == {"-1": -1, "T": 0, "M": None}
    assert read(cells, codes=codes).tolist() == [*RAIN, 0, -1, -1]


@pytest.mark.parametrize("content", ["x,y\n1.5,2\n-,-\n0.5,3\n4.5,1", "x\n1.5\n-\n0.5\n4.5"])
def test_a_dash_in_a_table_without_dates(content):
    with pytest.raises(ReadError, match="codes="):
        read_series(content.encode(), "x")
    assert read_series(content.encode(), "x", codes={"-": 0}).tolist() == [1.5, 0, 0.5, 4.5]


def test_codes_overrule_the_reader():
    cells = [*RAIN, "-999", "<1", "0.0T", "-7777.0"]
    y = read(cells, codes={-999: -999, "<1": 0, "0.0T": 0.05, -7777: None, "absent": 1})
    assert y.tolist() == [*RAIN, -999, 0, 0.05]
    assert "Took '0.0T' (1) for 0.05." in y.attrs["report"] and "absent" not in y.attrs["report"]


@pytest.mark.parametrize("codes", ["-", ["-"], {"-": "zero"}, {"-": float("inf")}])
def test_bad_codes(codes):
    with pytest.raises(ReadError, match="codes must map"):
        read(RAIN, codes=codes)


def test_flags_and_rows_without_a_date_are_named():
    y = read(["1.5 p", "2.5*", "3.5 p"])
    assert "marks after numbers: 'p' (2) and '*' (1)." in y.attrs["report"]
    y = read_series(b"Date,x\n2024-03-13,1.5\n,2.5\n2024-03-15,3.5", quiet=True)
    assert "Dropped 1 row with no date, on line 3." in y.attrs["report"]
