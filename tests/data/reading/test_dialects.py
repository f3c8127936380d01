"""Small made-up files, one for each kind of difficulty. All hold the same three observations."""

import pandas as pd
import pytest

from nigar_teach.data import read_series

VALUES = [998.5, 1002.25, 1010.75]
DAYS = ["2024-03-13", "2024-03-14", "2024-03-15"]
MONTHS = ["2023-11-01", "2023-12-01", "2024-01-01"]
QUARTERS = ["2023-07-01", "2023-10-01", "2024-01-01"]
YEARS = ["2022-01-01", "2023-01-01", "2024-01-01"]
HOURS = ["2024-03-13 09:00", "2024-03-13 12:00", "2024-03-13 15:00"]


def lines(template, *columns):
    """The template once for each observation: {v} is its value, {c} the same with a comma."""
    rows = []
    for i, value in enumerate(VALUES):
        comma = str(value).replace(".", ",")
        rows.append(template.format(*(c[i] for c in columns), v=value, c=comma, d=13 + i, i=i))
    return "\n".join(rows) + "\n"


def check(content, dates, **options):
    y = read_series(content.encode() if isinstance(content, str) else content, **options)
    assert y.tolist() == VALUES
    assert list(y.index) == (list(map(pd.Timestamp, dates)) if dates else [0, 1, 2])
    return y


ISO = lines("2024-03-{d},{v}")
LAYOUTS = {
    "no header": ISO,
    "title and footer": f"Prices, daily\nMade on 1 May 2024\n\nDate,Rate\n{ISO}\nSource: us, 2024",
    "total": f"Date,Rate\n{ISO}Total,3011.5\n",
    "separator line": "sep=;\nDatum;Kurs\n" + lines("{d}.03.2024;{c}"),
    "bars": "Date|Close\n" + lines("2024-03-{d}|{v}"),
    "spaces": "# made up\n# date level\n" + lines("  2024-03-{d}   {v}"),
    "aligned": "Date          Open   Adj Close\n" + lines("Mar {d}, 2024  1.{i}    {v}"),
    "old Mac line ends": f"Date,Close\n{ISO}".replace("\n", "\r"),
    "lines taken for cells": '"Date,Close"\n' + lines('"2024-03-{d},""{v}"""'),
    "lines taken for cells, unquoted": '"Date;Open;Close"\n' + lines('"{d}.03.2024;1,{i};{c}"'),
    "formula text": "Date,Close\n" + lines('="2024-03-{d}",="{v}"'),
    "padded": ",,,\n,Date,Close,\n" + lines(",2024-03-{d},{v},") + ",,,\n",
    "repeated header": "Date,Close\n" + ISO.replace("\n", "\nDate,Close\n"),
    "header rows": "Price,Open,Close\nTicker,X,X\nDate,,\n" + lines("2024-03-{d},1.{i},{v}"),
    "metadata under the header": '"";X.1;X.1_FLAGS\nDigits;2;\nUnit;USD;\n'
    + lines("2024-03-{d};{c};")
    + "2024-03-16;.;No value\n",
    "sections": '"TERMS"\n"text"\n\n"SERIES"\n"id","label"\n"FX1","a, b"\n\n"OBSERVATIONS"\n'
    + '"date","FX1"\n'
    + lines('"2024-03-{d}","{v}"'),
    "rdb": "# Notes 2024\n#\nagency_cd\tsite_no\tdatetime\t1_00060\t1_00060_cd\n"
    + "5s\t15s\t20d\t14n\t10s\n"
    + lines("ORG\t01230000\t2024-03-{d}\t{v}\tA")
    + "ORG\t01230000\t2024-03-16\tIce\tP\n",
    "station": "STATION,NAME,DATE,TMAX\n" + lines('XX001,"TOWN, XX",2024-03-{d},{v}'),
    "angle brackets": "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>\n"
    + lines("X,D,202403{d},000000,1.{i},{v}"),
    "decoy closes": "Date,Prev. Close,Adj Close,Last,Close,Close % change\n"
    + lines("2024-03-{d},1.{i},2.{i},3.{i},{v},4.{i}"),
    "last price": "Date;Ouverture;Dernier;Volume\n" + lines("{d}/03/2024;1,{i};{c};5{i}"),
    "one series and its volume": "Date,ACME,Volume\n" + lines("2024-03-{d},{v},5{i}"),
    "download date first": "realtime_start,date,value\n" + lines("2024-05-01,2024-03-{d},{v}"),
    "date last": "Close,Date\n" + lines("{v},2024-03-{d}"),
    "numeric heading": f"Date,7203\n{ISO}",
    "pandas series": f",0\n{ISO}",
    "row numbers": ",Date,x\n" + lines("{i},2024-03-{d},{v}"),
    "row names without a heading": '"Open" "Close"\n' + lines('"2024-03-{d}" 1.{i} {v}'),
    "date in parts": "Year,Month,Day,Flow\n" + lines("2024,3,{d},{v}"),
    "note on two lines": "Date,Close,Note\n" + lines('2024-03-{d},{v},"a,\nb"'),
    "missing marks": f"Date,x\n2024-03-11,null\n2024-03-12,#DIV/0!\n{ISO}2024-03-16\n2024-03-17,-",
    "missing code": f"Date,x\n{ISO}2024-03-16,-9999\n",
    "same row twice": f"Date,x\n{ISO}2024-03-15,1010.75\n",
    "cut short": "Date,Close,Volume\n" + lines("2024-03-{d},{v},7") + "2024-03-16,10",
    "serial dates under header rows": "Price,Close\nTicker,X\nDate,\n"
    + lines("4536{0},{v}", "456"),
    "error in the first row": f"Date,x\n2024-03-12,#DIV/0!\n{ISO}",
    "column without a heading": "Date;Close\n" + lines("{d}/03/2024;'{v};7.{i}"),
    "unnamed date in parts": "# no header\n" + lines("2024 3 {d} {v}"),
    "time for a date": f"date,close\n16:00,1011.5\n{ISO}",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(name):
    check(LAYOUTS[name], DAYS)


@pytest.mark.parametrize(
    "content",
    [
        lines("{v}"),
        "Kurs\n" + lines("{c}"),
        "My 3 values\nValue\nNA\n" + lines("{v}"),
        ",0\n" + lines("{i},{v}"),
        "t,y\n" + lines("{i},{v}"),
        lines("{i},{v}"),
        '"","x.Open","x.Close"\n' + lines('"{0}",1.5,{v}', "123"),
        '"x"\n' + lines('"{0}" {v}', "123"),
        '"998.50"\n"1,002.25"\n"1,010.75"\n',
        "998,50\n1 002,25\n1 010,75\n",
    ],
)
def test_no_dates(content):
    assert "Without dates" in check(content, None).attrs["report"]


@pytest.mark.parametrize(
    "spelling",
    [
        *("{d}/03/2024", "3/{d}/2024", "{d}.03.24", "03-{d}-24", "2024.03.{d}", "202403{d}.0"),
        *("202403{d}", "{d} Mar 24", "{d}-MAR-2024", "{d}MAR2024", "March {d}th, 2024"),
        *("Wed, {d} Mar 2024 16:00:00 GMT", "{d}. März 2024", "{d} de marzo de 2024"),
        *("{d} marca 2024", "{d} мар. 2024 г.", "2024年3月{d}日", "3/{d}/2024 4:00:00 PM"),
        *("2024-03-{d}T23:59:59.999Z", "2024-03-{d} 00:00:00+09:00", "202403{d} 160000"),
    ],
)
def test_date_spellings(spelling):
    check("Date;Close\n" + lines(spelling + ";{v}"), DAYS)


@pytest.mark.parametrize("header", ["Date,x\n", ""])
@pytest.mark.parametrize(
    ("cells", "dates"),
    [
        ([45364, 45365, 45366], DAYS),
        ([1710288000, 1710374400, 1710460800], DAYS),
        ([1710288000000, 1710374400000, 1710460800000000], DAYS),
        ([20240313, 20240314, 20240315], DAYS),
        ([13032024, 14032024, 15032024], DAYS),
        ([2024031309, 2024031312, 2024031315], HOURS),
        (["3Q23", "4Q23", "1Q24"], QUARTERS),
        (["2023-11", "2023-12", "2024-01"], MONTHS),
        (["2023M11", "2023M12", "2024M01"], MONTHS),
        ([202311, 202312, 202401], MONTHS),
        (["Nov-23", "Dec-23", "Jan-24"], MONTHS),
        (["2023 NOV", "2023 DEC", "2024 JAN"], MONTHS),
        (["01/11/2023", "01/12/2023", "01/01/2024"], MONTHS),
        (["11/01/2023", "12/01/2023", "01/01/2024"], MONTHS),
        (["2023-Q3", "2023-Q4", "2024-Q1"], QUARTERS),
        (["Q3 2023", "Q4 2023", "Q1 2024"], QUARTERS),
        ([2022, 2023, 2024], YEARS),
        (["2020-W53", "2021-W01", "2021-W02"], ["2020-12-28", "2021-01-04", "2021-01-11"]),
        (["31 Dec 99", "03 Jan 00", "04 Jan 00"], ["1999-12-31", "2000-01-03", "2000-01-04"]),
        (["3/13/2024 9:00 AM", "3/13/2024 12:00 PM", "3/13/2024 3:00 PM"], HOURS),
    ],
)
def test_periods_and_numbers_as_dates(header, cells, dates):
    check(header + lines("{0},{v}", cells), dates)


@pytest.mark.parametrize(
    ("content", "values"),
    [
        ("1 250\n2 310\n3 275\n", [250, 310, 275]),
        (",".join(f"{i}.5" for i in range(12)), [i + 0.5 for i in range(12)]),
        ("Date,x\n" + "".join(f"2024-03-1{i},{x}\n" for i, x in enumerate("7MM8M")), [7, 8]),
    ],
    ids=["a counter is not the thousands", "one row of numbers", "more marks than numbers"],
)
def test_files_with_few_clues(content, values):
    assert read_series(content.encode()).tolist() == values


def test_a_heading_in_another_script_that_has_no_word_we_know():
    heading = "Среднесуточная температура воздуха на станции"
    assert check(f"День наблюдения,{heading}\n{ISO}".encode("cp1251"), DAYS).name == heading


def test_two_digit_year_first():
    check(lines("24/03/{d},{v}"), DAYS, dayfirst=False)


def test_time_in_its_own_column():
    check("<DATE>\t<TIME>\t<CLOSE>\n" + lines("2024.03.13\t{0}:00\t{v}", [9, 12, 15]), HOURS)
    check("DATE,TIME,CLOSE\n" + lines("20240313,{0}0000,{v}", [9, 12, 15]), HOURS)


def test_day_of_the_download_is_not_the_date():
    check(
        "LAST UPDATE,TIME_PERIOD,OBS_VALUE\n" + lines("15/03/24 23:00,{0},{v}", [2022, 2023, 2024]),
        YEARS,
    )


def test_metadata_rows_name_columns_too():
    head = "RATES,,\nTitle,First,Second\nUnits,A,B\n,,\nSource,Us,Them\nID,X1,X2\n"
    assert check(head + lines("{d}-Mar-2024,1.{i},{v}"), DAYS, column="x2").name == "Second"


def test_clocks_going_back():
    stamps = ["02:00+02:00", "02:00+01:00", "03:00+01:00"]
    utc = [f"2024-10-27 0{hour}:00" for hour in range(3)]
    check("Date,x\n" + lines("2024-10-27 {0},{v}", stamps), utc)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["$1,002.25", "-$3.50", "($4.00)", "$(5.00)"], [1002.25, -3.5, -4, -5]),
        (["1.002,25 €", "−3,5 €", "4,00- €", "+5 €"], [1002.25, -3.5, -4, 5]),
        (["1\u202f002,25 zł", "12\xa0000"], [1002.25, 12000]),
        (["CHF 1’002.25", "CHF 1'000"], [1002.25, 1000]),
        (["12,34,567.5", "1.5e3", ".5", "2.5K"], [1234567.5, 1500, 0.5, 2500]),
        (["1.5 p", "2.5 e", ": c", "3.5*"], [1.5, 2.5, 3.5]),
        (["1,5%", "-0,25 %"], [1.5, -0.25]),
        (["－１．５", "２"], [-1.5, 2]),
        (["0,984", "1,002"], [0.984, 1.002]),
        (["999.999", "1.000.001"], [999999, 1000001]),
        (["998", "999", "1000"], [998, 999, 1000]),
    ],
)
def test_number_spellings(cells, values):
    rows = "".join(f"2024-03-{13 + i};{text}\n" for i, text in enumerate(cells))
    assert read_series(f"Date;x\n{rows}".encode()).tolist() == values


def test_other_columns_settle_the_decimal_mark():
    template = "Date;Close;Var\n2024-03-13;114.984;1{0}96%\n2024-03-14;115.001;0{0}02%"
    assert read_series(template.format(",").encode()).tolist() == [114984, 115001]
    assert read_series(template.format(".").encode()).tolist() == [114.984, 115.001]


@pytest.mark.parametrize(
    ("encoding", "heading"),
    [
        *[(name, "Último") for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")],
        ("mac_roman", "Clôture"),
        ("cp1250", "Zamknięcie"),
        ("cp1251", "Закрытие"),
        ("cp1253", "Κλείσιμο"),
    ],
)
def test_encodings(encoding, heading):
    content = f"Data;Max;{heading}\n" + lines("{d}.03.2024;1,{i};{c}")
    assert check(content.encode(encoding), DAYS).name == heading


def test_dates_across_the_top():
    content = (
        "freq,geo\\TIME\t2023-10 \t2023-11 \t2023-12 \t2024-01 \n"
        "M,AA\t1.5 \t2.5 \t3.5 \t4.5 \nM,BB\t: \t998.5 \t1002.25 e\t1010.75 p\n"
    )
    assert check(content, MONTHS, column="M,BB").attrs["columns"] == ["M,AA", "M,BB"]
    check("Country,Code,2021,2022,2023,2024\nNowhere,NOW,,998.5,1002.25,1010.75\n", YEARS)


def test_close_of_headerless_candles():
    closes = [100 + (7 * i) % 11 + 0.5 for i in range(13)]
    rows = [
        f"{1710288000 + 60 * i},{closes[i - 1]},120.5,90.5,{closes[i]},{i}" for i in range(1, 13)
    ]
    assert read_series("\n".join(rows).encode()).tolist() == closes[1:]


def test_two_digit_years_over_more_than_a_century():
    years = range(1910, 2021)
    y = read_series("".join(f"31-Dec-{year % 100:02},{year}.5\n" for year in years).encode())
    assert y.index.year.tolist() == list(years)
