"""`data_lab` with a file of the student's own. All the numbers are made up."""

import numpy as np
import pandas as pd
from pytest import approx

import nigar_teach as nt
from tests.widgets.driving import assert_healthy, notes, upload, words

DATES = pd.bdate_range("2020-01-01", periods=120, name="Date")
A, B = (100 + nt.NIGAR(0.6, nt.NIG(1, 0, 0, 1)).simulate(120, seed).round(3) for seed in (1, 2))


def csv(index=DATES, **columns):
    return pd.DataFrame(columns, index).to_csv().encode()


def lab(content, name="prices.csv"):
    explorer = nt.widgets.data_lab()
    upload(explorer, name, content)
    assert_healthy(explorer)
    return explorer


def visible(explorer, key):
    return explorer.controls[key].layout.display != "none"


def test_the_close_is_fitted_and_another_column_can_be_picked():
    e = lab(csv(Open=A, Close=B))
    assert e.controls["column"].value == "Close" and e.model == nt.fit(B).model
    assert "prices.csv: Read 120 values" in words(e)
    e.controls["column"].value = "Open"
    e.controls["transform"].value = "returns"
    e.controls["window"].value = (10, 99)
    assert e.y.to_numpy() == approx(np.diff(np.log(A[10:100])))
    e.controls["series"].value = "VIX"
    assert not visible(e, "column") and "prices.csv" not in words(e)
    e.controls["series"].value = "Your file"
    assert visible(e, "column") and e.y.name == "log return of Open"


def test_the_readers_questions_become_menus_and_a_new_file_forgets_the_answers():
    twice = DATES[:-1].append(DATES[-2:-1])
    e = lab(csv(twice, north=A, south=B))
    assert e.model is None and "Choose under “Column”" in notes(e)
    e.controls["column"].value = "south"
    assert e.model is None and visible(e, "duplicates")
    e.controls["duplicates"].value = "first"
    assert e.y.to_list() == approx(B[:-1])
    upload(e, "next.csv", csv(Close=A))
    assert e.y.to_list() == approx(A) and not visible(e, "duplicates")


def test_stacked_series_are_offered_as_groups():
    e = lab(csv(DATES.append(DATES), Ticker=["AAA"] * 120 + ["BBB"] * 120, Close=np.r_[A, B]))
    e.controls["group"].value = "BBB"
    assert e.y.to_list() == approx(B) and e.controls["column"].value == "Close"


def test_files_that_cannot_be_fitted_are_explained_in_the_widget():
    e = nt.widgets.data_lab()
    for content in (
        b"",
        b"\x89PNG\r\n\x1a\n\0\0",
        csv(DATES[:1], Close=A[:1]),
        csv(Close=[5.0] * 120),
    ):
        upload(e, "odd.csv", content)
        assert e.result is None and "nigar-warning" in words(e) and "odd.csv" in words(e)
        assert_healthy(e)


def test_the_log_of_a_negative_price_is_refused_until_the_window_avoids_it():
    e = lab(csv(Close=np.r_[A[:100], -36.0, A[101:]]))
    e.controls["transform"].value = "log"
    assert e.result is None and str(DATES[100].date()) in words(e)
    e.controls["window"].value = (0, 99)
    assert e.y.to_numpy() == approx(np.log(A[:100]))


def test_names_stay_text():
    e = lab(csv(**{r"<i>$\bad{$": A}), name="<img src=x>.csv")
    assert e.y.name == r"<i>$\bad{$"
    assert "<img" not in words(e) and "<i>" not in words(e) and "&lt;img src=x&gt;" in words(e)


def test_a_name_in_another_script_draws_without_warnings(recwarn):
    assert lab(csv(終値=A)).y.name == "終値"
    assert not [w for w in recwarn if "Glyph" in str(w.message)]


def test_a_menu_asks_what_each_unclear_value_means():
    cells = [*np.round(A - A.min() + 0.1, 3)]
    cells[5] = cells[50] = "-"
    cells[70] = "T"
    e = lab(csv(Rain=cells))
    menu = e.controls["codes"]
    for code in ("-", "T"):
        assert e.y is None and "Unclear values" in notes(e)
        menu.label = next(label for label, _ in menu.options if label.endswith(f"{code} is 0"))
    assert len(e.y) == 120 and e.y.iloc[[5, 50, 70]].to_list() == [0, 0, 0]
