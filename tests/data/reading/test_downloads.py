"""Habits of exchanges, statistical offices and climate centres, with made-up numbers."""

import calendar

import pandas as pd
import pytest

from nigar_teach.data import ReadError, read_series


def read(content, **options):
    return read_series(content.encode(), quiet=True, **options)


def daily(header, *rows):
    return header + "".join(f"\n2024-03-{13 + i},{row}" for i, row in enumerate(rows))


def days(series):
    return list(series.index.strftime("%Y-%m-%d"))


@pytest.mark.parametrize(
    "header",
    [
        "Date,Spread Close-Open,Close Price",
        "Time,Open,Latest",
        "trade_date,pre_close,close",
        "Date,Clôt. préc.,Clôt.",
        "date,ouv,clot",
        "Date,Ouv.,Dern.",
        "TradDt,PrvsClsgPric,ClsPric",
        "Date,Adj Close adjusted for dividends,Close price adjusted for splits",
    ],
)
def test_the_close_among_lookalikes(header):
    assert read(daily(header, "1.5,7.5", "2.5,8.5")).tolist() == [7.5, 8.5]


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("日期,前收盘,收盘价", "gbk"),
        ("日期,開盤價,收盤價", "big5"),
        ("日付,始値,終値", "cp932"),
        ("날짜,시가,종가", "cp949"),
    ],
)
def test_east_asian_closes(header, encoding):
    y = read_series(daily(header, "1.5,7.5", "2.5,8.5").encode(encoding))
    assert (y.name, y.tolist()) == (header.split(",")[2], [7.5, 8.5])


def test_a_close_of_zero_is_pointed_out():
    assert "Kept '0' (1)" in read(daily("Date,Close", 7.5, 0, 8.5)).attrs["report"]
    assert "Kept" not in read(daily("Date,Rain", 7.5, 0, 8.5)).attrs["report"]


def test_footnote_marks():
    assert read(daily("Date,Sun", "1.5", "2.5#", "3.5*#", "4.5†")).tolist() == [1.5, 2.5, 3.5, 4.5]


@pytest.mark.parametrize("unit", [1, 1000])
@pytest.mark.parametrize("first", ["1955-06-01", "1971-02-05"])
def test_unix_time_before_and_near_1970(first, unit):
    dates = [first, "1972-01-03", "2020-01-02"]
    rows = [f"{int(pd.Timestamp(f'{d} 14:30').timestamp()) * unit},1.5" for d in dates]
    assert days(read("\n".join(["time,close", *rows]))) == dates


def test_a_column_for_each_month():
    rows = [["Year", *calendar.month_abbr[1:], "Mean"]]
    rows += [[2022, *range(1, 13), 6.5], [2023, *range(13, 23), "***", "***", "***"]]
    content = "Anomalies\n" + "\n".join(",".join(map(str, row)) for row in rows)
    y, march = read(content), read(content, column="Mar")
    assert y.tolist() == list(range(1, 23))
    assert list(y.index) == list(pd.date_range("2022-01", periods=22, freq="MS"))
    assert march.tolist() == [3, 15]
    assert y.attrs["columns"] == march.attrs["columns"] == ["Jan to Dec", *rows[0][1:]]
    assert read(content, column="Jan to Dec").equals(y)


def test_seasons_are_dated_by_their_middle_month():
    y = read("SEAS  YR  ANOM\nOND  2023  0.5\nNDJ  2023  0.7\nDJF  2024  0.9\n")
    assert days(y) == ["2023-11-01", "2023-12-01", "2024-01-01"]


def test_a_fractional_year_is_not_a_series():
    rows = [f"2023 {m} {2023 + (m - 0.5) / 12:.4f} {m}.5" for m in range(1, 9)]
    assert read("\n".join(rows)).tolist() == [m + 0.5 for m in range(1, 9)]


@pytest.mark.parametrize("remark", ["0.25 Dividend", "4:1 Split,4:1 Split,4:1 Split"])
def test_a_remark_in_place_of_a_row(remark):
    y = read(daily("Date,Open,High,Close", "1.5,9,2", remark, "2.5,9,3"), column="Open")
    assert y.tolist() == [1.5, 2.5]
    assert "only a remark" in y.attrs["report"]


def test_other_stacked_series_show_the_decimal_mark():
    rows = [f"2024-0{m};A;2.88{m}\n2024-0{m};B;3.{m}" for m in (1, 2, 3)]
    assert read("\n".join(["Date;D0;Value", *rows]), group="A").tolist() == [2.881, 2.882, 2.883]


@pytest.mark.parametrize(
    ("titles", "name"),
    [(("Aland,AAA", "Bland,BBB"), "Bland"), (('"PC,AA"', '"PC,BB"'), "BB")],
)
def test_part_of_a_row_title_names_the_series(titles, name):
    corner = "Country" if '"' in titles[0] else "Country,Code"
    content = f"{corner},2020,2021,2022,2023\n{titles[0]},1,2,3,4\n{titles[1]},5,6,7,8"
    assert read(content, column=name).tolist() == [5, 6, 7, 8]


def test_years_above_quarters_can_be_chosen():
    rows = [f"2023 Q{q},{q}.5" for q in range(1, 5)]
    content = "\n".join(["Title,Prices", "2022,7.5", "2023,8.5", *rows])
    assert read(content, group="yearly").tolist() == [7.5, 8.5]


def test_successive_contracts_are_joined_but_interleaved_ones_are_not():
    header = "Date,Symbol,Close"
    content = daily(header, "XH,1.5", "XH,2.5", "XM,3.5", "XM,4.5")
    assert read(content).tolist() == [1.5, 2.5, 3.5, 4.5]
    assert "Joined" in read(content).attrs["report"]
    assert read(content, group="XM").tolist() == [3.5, 4.5]
    with pytest.raises(ReadError, match="group="):
        read(daily(header, "XH,1.5", "XM,2.5", "XH,3.5", "XM,4.5"))


def test_years_and_month_names_without_headings():
    y = read(";;Index\n;;2020=100\n2023;November;1.5\n2023;Dezember;2.5\n2024;Januar;3.5\n")
    assert (y.name, days(y)) == ("Index", ["2023-11-01", "2023-12-01", "2024-01-01"])


def test_twelve_unnamed_columns_are_months_only_if_alike():
    def grid(scale):
        rows = [[2021 + i, *((3 * i + m % 2) * scale**m for m in range(12))] for i in (1, 2, 3)]
        return " 2022 2024\n" + "".join("  ".join(map(str, r)) + "\n" for r in rows) + " -999\n"

    y = read(grid(1))
    assert y.tolist() == [3, 4] * 6 + [6, 7] * 6 + [9, 10] * 6
    assert list(y.index) == list(pd.date_range("2022-01", periods=36, freq="MS"))
    with pytest.raises(ReadError, match="column="):
        read(grid(5))


def test_names_are_preferred_to_repeated_units():
    content = "Year,Month,Area,Gap\nYYYY,MM,km2,km2\n2023,11,1.5,0.5\n2023,12,2.5,0.5"
    assert read(content, column="Area").attrs["columns"] == ["Area", "Gap"]


@pytest.mark.parametrize("odd", ["{} {} {}", "{}   {}\t\t{}", "{}\t{} {}"])
@pytest.mark.parametrize("gap", ["\t", "   "])
def test_one_row_spaced_unlike_the_others(gap, odd):
    dates = pd.date_range("2020-01-01", periods=400).strftime("%Y%m%d")
    rows = [gap.join([date, "-0.5", f"{i}.5"]) for i, date in enumerate(dates)]
    rows[7] = odd.format(*rows[7].split())
    y = read("\n".join([gap.join(["Date", "Net change", "Adj Close"]), *rows]))
    assert (y.name, y.tolist()) == ("Adj Close", [i + 0.5 for i in range(400)])


def test_headings_are_dropped_if_spaces_cannot_place_them():
    rows = "".join(f"\n2024-03-{13 + i}\t1.5 {i}.5" for i in range(3))
    assert read("Date\tOpen Close" + rows).tolist() == read("\tOpen Close" + rows).tolist()
    assert read("Date\tOpen Close" + rows).tolist() == [0.5, 1.5, 2.5]
    with pytest.raises(ReadError, match="column='column 3'"):
        read("Date\tOpen Adj Close" + rows)


def test_wide_values_close_the_gaps_between_columns():
    table = [["Year", "Low", "Mid", "High"], [2001, 5, 7, 9], [2002, 101, 102, 103]]
    table += [[2003, -21, "***", 8], [2004, 3, -39, -10], [2005, 1, 2, 3]]
    content = "\n".join("{:4}  {:>3} {:>3} {:>4}".format(*row) for row in table)
    assert read(content, column="Mid").tolist() == [7, 102, -39, 2]


def test_spaces_within_cells_do_not_fill_a_gap():
    rows = ["\t1\t5,5", "\t\t1 002,5", "\t2\t6,5", "\t3\t7,5"]
    content = "Date\tN\tClose" + "".join(f"\n2024-03-1{i}{row}" for i, row in enumerate(rows))
    assert read(content).tolist() == [5.5, 1002.5, 6.5, 7.5]


@pytest.mark.parametrize("names", ["dec1 dec2 dec5 dec9 dec10", "Dec24 Mar25 Jun25 Sep25 Dec25"])
@pytest.mark.parametrize("date", ["202403{}", "2024-03-{}"])
def test_headings_that_look_like_dates(names, date):
    rows = [f"{date.format(13 + i)},1.5,{i}.5,2.5,3.5,4.5" for i in range(3)]
    y = read("\n".join([",".join(["date", *names.split()]), *rows]), column=names.split()[1])
    assert (y.tolist(), days(y)[0]) == ([0.5, 1.5, 2.5], "2024-03-13")


@pytest.mark.parametrize(
    ("header", "order"),
    [("Päivä;Ava;Yli;Ali;Päät", "ohlc"), ("d;p;q;r;s", "cohl"), ("Dzień;O;Z;Mi;Ma", "oclh")],
)
def test_the_close_is_known_by_its_behaviour_under_any_heading(header, order):
    closes = [100 + (7 * i) % 11 + 0.5 for i in range(13)]
    bars = [{"o": closes[i - 1] + 0.25, "h": 120, "l": 90, "c": closes[i]} for i in range(1, 13)]
    rows = [[f"2024-03-{10 + i}", *(bar[key] for key in order)] for i, bar in enumerate(bars)]
    y = read("\n".join([header, *(";".join(map(str, row)) for row in rows)]).replace(".", ","))
    assert y.tolist() == closes[1:] and "behaves as one" in y.attrs["report"]


def test_a_value_below_a_limit_is_half_of_it():
    y = read(daily("Date,x", "<1", 7, "< 0.05", "<1"))
    assert y.tolist() == [0.5, 7, 0.025, 0.5]
    assert "Took 3 values below a limit for half of it: '<1' is 0.5" in y.attrs["report"]


@pytest.mark.parametrize("header", ["Date,x\n", "decimal year,x\n", ""])
@pytest.mark.parametrize(
    ("freq", "spell"),
    [
        ("MS", lambda t: f"{t:%Y.%m}"),
        ("MS", lambda t: float(f"{t:%Y.%m}")),
        ("MS", lambda t: f"{t.year + (t.month - 1) / 12:.2f}"),
        ("MS", lambda t: f"{t.year + (t.month - 1) / 12:.7g}"),
        ("MS", lambda t: f"{t.year + (t.day_of_year + 13.5) / 365:.4f}"),
        ("QS", lambda t: f"{t.year}.{t.quarter}"),
        ("QS", lambda t: f"{t.year + (t.quarter - 1) / 4:g}"),
        ("YS", lambda t: t.year + 0.5),
        ("7D", lambda t: f"{t.year + (t.day_of_year - 1) / 365:.4f}"),
        ("D", lambda t: f"{t.year + (t.day_of_year - 0.5) / 365:.4f}"),
    ],
)
def test_years_with_decimals(header, freq, spell):
    dates = pd.date_range("2001-01-01", periods=30, freq=freq)
    y = read(header + "".join(f"{spell(t)},{i}.5\n" for i, t in enumerate(dates)))
    assert list(y.index) == list(dates) and y.tolist() == [i + 0.5 for i in range(30)]


def test_stray_nul_bytes():
    content = daily("Date,x", "1.5", "22.5", "3.5") + "\n"
    y = read(content.replace("\n", "\0\n"))
    assert y.tolist() == [1.5, 22.5, 3.5] and "4 stray NUL bytes" in y.attrs["report"]
    assert read(content.replace("x\n", "x\n" + "\0" * 900)).tolist() == [1.5, 22.5, 3.5]
    with pytest.raises(ReadError, match="Line 3"):
        read(content.replace("22", "2\0\x002"))
    with pytest.raises(ReadError, match="neither text nor"):
        read_series(bytes(range(256)))
