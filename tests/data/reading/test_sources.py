"""Paths, buffers, uploads, archives and workbooks; the limits on their size; the report."""

import datetime
import gzip
import io
import re
import sys
import zipfile
from types import SimpleNamespace

import ipywidgets
import openpyxl
import pytest

from nigar_teach.data import ReadError, read_series

CSV = b"Date,Open,Close\n2024-03-15,1,3.5\n2024-03-14,2,\n2024-03-13,3,1.5\n"
DAYS = [datetime.date(2024, 3, day) for day in range(1, 13)]
ROWS = [["Date", "Close"], *([day, 114.984 + i] for i, day in enumerate(DAYS))]


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(stray=None, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if stray:
        sheet[stray] = 1
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def test_every_kind_of_source(tmp_path):
    path = tmp_path / "prices.csv"
    path.write_bytes(CSV)
    item_7 = {"metadata": {"name": "content"}, "content": CSV}
    item_8 = {"name": "prices.csv", "content": memoryview(CSV)}
    sources = [path, str(path), CSV, io.BytesIO(CSV), io.StringIO(CSV.decode())]
    sources += [item_7, {"content": item_7}, SimpleNamespace(value={"prices.csv": item_7})]
    sources += [item_8, (item_8,), SimpleNamespace(value=(item_8,))]
    for source in [*sources, gzip.compress(CSV), zipped(prices=CSV)]:
        assert read_series(source).tolist() == [1.5, 3.5]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (ipywidgets.FileUpload(), "No file has been uploaded"),
        (({"content": CSV}, {"content": CSV}), "one file at a time"),
        ([1.0, 2.0], "not a list"),
        ("http://127.0.0.1/prices.csv", "Download the file first"),
        (zipped(one=CSV, two=CSV), "Unpack it"),
        (gzip.compress(CSV)[:-9], "damaged"),
        (zipped(**{"xl/workbook.xml": "nonsense"}), "damaged|empty"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
    ],
    ids=range(8),
)
def test_unusable_sources(source, cause):
    with pytest.raises(ReadError, match=cause):
        read_series(source)


def test_report_is_kept_and_shown(capsys, monkeypatch):
    y = read_series(CSV, quiet=True)
    assert y.attrs == {
        "columns": ["Open", "Close"],
        "report": "Read 2 values of 'Close' (one of 2 columns), 2024-03-13 to 2024-03-15. "
        "Dropped 1 row with no value: blank (1). The file is newest first and has been reversed.",
    }
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(sys, "ps1", ">>> ", raising=False)
    read_series(CSV)
    assert capsys.readouterr() == (y.attrs["report"] + "\n", "")


def test_data_on_a_later_sheet():
    y = read_series(workbook(Notes=[["Made up"], ["Rows", 12]], Daily=ROWS))
    assert y.tolist() == pytest.approx([value for _, value in ROWS[1:]])
    assert list(y.index.date) == DAYS
    assert "'Daily'" in y.attrs["report"]


def test_two_sheets_of_data_need_a_choice():
    content = workbook(A=ROWS, B=ROWS[:-1])
    for sheet in (None, "C"):
        with pytest.raises(ReadError) as caught:
            read_series(content, sheet=sheet)
        assert (caught.value.argument, caught.value.choices) == ("sheet", ["A", "B"])
    assert len(read_series(content, sheet="B")) == 11


def test_a_charts_copy_of_the_numbers_is_not_data():
    """An xls file keeps that copy as cells. Here a sheet with cells is declared to be a chart."""
    with zipfile.ZipFile(io.BytesIO(workbook(Plot=ROWS[:-1], Daily=ROWS))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    links = parts["xl/_rels/workbook.xml.rels"]
    links = re.sub(rb'worksheet("[^>]*)worksheets(/sheet2)', rb"chartsheet\1chartsheets\2", links)
    parts["xl/_rels/workbook.xml.rels"] = links
    parts["xl/chartsheets/sheet2.xml"] = parts.pop("xl/worksheets/sheet2.xml")
    assert len(read_series(zipped(**parts))) == 12
    with pytest.raises(ReadError) as caught:
        read_series(zipped(**parts), sheet="Plot")
    assert caught.value.choices == ["Daily"]


def test_csv_lines_in_the_first_column():
    assert read_series(workbook(A=[[line] for line in CSV.decode().split()])).tolist() == [1.5, 3.5]


def test_workbook_that_mistook_the_decimal_mark():
    rows = [[DAYS[0], 1234], [DAYS[1], "1.24"], [DAYS[2], 1251]]
    with pytest.raises(ReadError, match="mistakes the decimal mark"):
        read_series(workbook(A=rows))


def test_limits(tmp_path):
    with open(tmp_path / "large.csv", "wb") as file:
        file.truncate(50_000_001)
    for source, limit in [
        (tmp_path / "large.csv", "50,000,000 bytes"),
        (gzip.compress(bytes(50_000_001), 1), "50,000,000 bytes"),
        (zipped(**{"xl/workbook.xml": bytes(50_000_001)}), "bytes once unpacked"),
        (b"1\n" * 1_000_002, "1,000,000 rows"),
        (b"1.5,2.5,,,,,,,,,,\n" * 500_000, "5,000,000 cells"),
        (b"1.5;" * 20_001, "20,000 columns"),
        (workbook(A=ROWS, stray="XFD1048576"), "counting empty ones"),
    ]:
        with pytest.raises(ReadError, match=limit):
            read_series(source)
