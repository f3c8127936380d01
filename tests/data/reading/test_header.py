"""A name gives the column that it belongs to, or a refusal: never another column."""

import pytest

from nigar_teach.data import ReadError, read_series


def read(content, column=None):
    return read_series(content.encode(), column, quiet=True)


def table(size, separator=",", lead=""):
    """Column k holds k.1, k.2 and so on."""
    rows = ([f"2024-03-1{i}", *(f"{k}.{i}" for k in range(1, size + 1))] for i in range(1, 6))
    return "".join(lead + separator.join(row) + "\n" for row in rows)


@pytest.mark.parametrize("gap", ["", "\n", "\nDATA\n"])
@pytest.mark.parametrize("size", [2, 3, 4])
@pytest.mark.parametrize(
    "entry", ["{id},{label},Close of {id}", "{k},{id},{label}", "{id},{label}"]
)
def test_a_legend_names_no_column(entry, size, gap):
    metals = ["Gold", "Tin", "Zinc", "Lead"][:size]
    ids = [f"M{metal[0]}X" for metal in metals]
    legend = [entry.format(k="abcd"[k], id=ids[k], label=metals[k]) for k in range(size)]
    content = "\n".join(["id,label,text", *legend, gap + ",".join(["date", *ids]), table(size)])
    for k, metal in enumerate(metals):
        assert read(content, ids[k]).iloc[0] == k + 1.1
        with pytest.raises(ReadError, match="no column of values") as caught:
            read(content, metal)
        assert caught.value.choices == ids


@pytest.mark.parametrize(
    "header",
    [
        "Unit,Tin\nDate,A,B\n",
        "Metals,Tin,Gold\n\nDate,A,B\n",
        "Metals,Tin,Gold,Lead\nDate,A,B\n",
        "Metals,Tin,Gold\nDATA\nDate,A,B\n",
        "Date,A,B\nA,Gold,Close\nB,Tin,Close\n",
        "# A: price,Gold,oz\n# B: price,Tin,t\nDate,A,B\n",
        "Series 1,Gold,oz\nSeries 2,Tin,t\nDate,A,B\n",
        "Column,name,unit\n2,Gold,oz\n3,Tin,t\n\n",
    ],
)
def test_other_text_near_the_headings_names_no_column(header):
    with pytest.raises(ReadError, match="no column of values"):
        read(header + table(2), "Tin")


def test_a_heading_over_several_columns_is_asked_about():
    content = ",Gold,,Tin,\nDate,Bid,Ask,Bid,Ask\n" + table(4)
    with pytest.raises(ReadError, match="may head several"):
        read(content, "Tin")
    assert read(content, "Bid Tin").iloc[0] == 3.1


@pytest.mark.parametrize(
    "header",
    ["Metal,Gold,Tin\nDate,A,B\n", "Date,A,B\nMetal,Gold,Tin\n", "Metal,Gold,Tin\n,,\nCode,A,B\n"],
)
def test_a_further_row_of_headings_does_and_the_report_says_so(header):
    y = read(header + table(2), "tin")
    assert y.iloc[0] == 2.1 and "Took 'tin' for 'B'" in y.attrs["report"]


def test_a_unit_that_is_another_columns_name():
    assert read("Title,USD,GBP\nUnit,EUR,USD\n" + table(2), "USD").iloc[0] == 1.1


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_row_numbers_without_a_heading_do_not_shift_the_names(separator):
    content = separator.join(["Date", "Open", "Close\n"]) + table(2, separator, f"77{separator}")
    assert read(content).iloc[0] == 2.1 and "one heading too few" in read(content).attrs["report"]


def test_a_time_of_day_without_a_heading_does_not_shift_the_names():
    assert read("Date;Open;Close\n" + table(2, ";").replace(";1.", ";16:00;1.")).iloc[0] == 2.1


def test_headings_that_stand_over_the_wrong_cells_are_not_used():
    with pytest.raises(ReadError, match="column='column 3'"):
        read("Open Adj Close\n" + table(2, " "))


def test_a_second_table_across_the_page_does_not_get_the_dates_of_the_first():
    content = "Name,2001,2002,2003,2004\nGold,1,2,3,4\n\nName,2011,2012,2013,2014\nTin,5,6,7,8\n"
    y = read(content)
    assert y.tolist() == [1, 2, 3, 4] and "last 2 rows, which have other" in y.attrs["report"]
    with pytest.raises(ReadError, match="no column of values"):
        read(content, "Tin")
