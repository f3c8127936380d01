"""Write a known series in a random dialect, and read it back."""

import csv
import io

import numpy as np
import pandas as pd
import pytest

from nigar_teach.data import ReadError, read_series

DATE_FORMATS = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m/%d/%y", "%Y%m%d", "%b %d, %Y"]
DATE_FORMATS += ["%d-%b-%y", "%A, %d %B %Y", "%Y-%m-%dT16:00:00Z", "%m/%d/%Y 4:00 PM"]
HEADINGS = [
    ("Date", "Open", "Close", "Volume"),
    ("DATUM", "ERÖFFNUNG", "SCHLUSSKURS", "UMSATZ"),
    ("fecha", "apertura", "cierre", "volumen"),
    ("Date", "Ouverture", "Clôture", "Volume"),
]


def random_file(rng):
    def pick(*options):
        return options[rng.integers(len(options))]

    start = pd.Timestamp("1985-01-01") + pd.Timedelta(days=int(rng.integers(12000)))
    dates = pd.date_range(start, periods=pick(4, 8, 30, 45), freq=pick("B", "D", "W", "MS"))
    places, scale = pick(0, 2, 3, 4), pick(3, 900, 50_000)
    values = np.round(scale * (pick(0.1, 1, 1) + rng.normal(0, 0.1, len(dates))), places)
    decimal, thousands = pick((".", ""), (".", ","), (",", ""), (",", "."), (",", "\xa0"))
    money, date_format = pick("{}", "{}", "${}", "{} €"), pick(*DATE_FORMATS)
    marks = str.maketrans({".": decimal, ",": thousands})
    missing = np.arange(len(dates)) == rng.integers(2 * len(dates))
    blank, columns = pick("", "null", "N/A", ".", "-"), pick([0, 2], [0, 1, 2, 3], [2, 1, 0])

    def number(value):
        return money.format(f"{value:,.{places}f}".translate(marks))

    rows = [
        (date.strftime(date_format), number(value + 1), blank if gap else number(value), 70 + i)
        for i, (date, value, gap) in enumerate(zip(dates, values, missing, strict=True))
    ]
    out = io.StringIO()
    writer = csv.writer(
        out,
        delimiter=pick(",", ";", "\t", "|"),
        quoting=pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL),
        lineterminator=pick("\n", "\r\n"),
    )
    writer.writerows(pick([], [["Prices for 2024, made up"], []], [["Ticker", "X"]]))
    writer.writerows([row[j] for j in columns] for row in [pick(*HEADINGS), *rows[:: pick(1, -1)]])
    writer.writerows(pick([], [[], ["Source: none, 1 May 2024"]]))
    content = out.getvalue().encode(pick("utf-8", "utf-8-sig", "utf-16", "cp1252"))
    truth = {"decimal": decimal, "dayfirst": date_format.startswith("%d")}
    return content, dict(zip(dates[~missing], values[~missing], strict=True)), truth


@pytest.mark.parametrize("seed", [0, *(pytest.param(s, marks=pytest.mark.slow) for s in (1, 2, 3))])
def test_a_file_is_read_rightly_or_asks_for_the_truth(seed):
    rng = np.random.default_rng(seed)
    asked = 0
    for _ in range(100):
        content, expected, truth = random_file(rng)
        options = {}
        while True:
            try:
                y = read_series(content, quiet=True, **options)
                break
            except ReadError as error:
                assert error.argument in truth.keys() - options.keys(), (error, content)
                options[error.argument] = truth[error.argument]
        assert list(y.items()) == list(expected.items()), content
        asked += bool(options)
    assert asked < 25
