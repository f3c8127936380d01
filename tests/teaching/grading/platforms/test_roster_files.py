"""Class lists as Excel and the LMSs save them."""

import pytest

from nigar_teach.teaching.grading.platforms.roster_files import read_roster

CLASS = [("007", "Zoë Müller"), ("008", "Example, Ann")]


def read(tmp_path, content, **options):
    (tmp_path / "roster").write_bytes(content)
    return read_roster(tmp_path / "roster", **options)


def pairs(roster):
    return [(student.id, student.name) for student in roster.students]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ('id,name\r\n007,Zoë Müller\r\n008,"Example, Ann"\r\n,\r\n', "utf-8-sig"),
        ("Student ID;Name\r\n007;Zoë Müller\r\n008;Example, Ann\r\n", "cp1252"),
        ("ID\tFull name\r\n007\tZoë Müller\r\n008\tExample, Ann\r\n", "utf-16"),
        ("sep=;\nName;ID\nZoë Müller; 007 \nExample, Ann;008", "utf-8"),
        ("Statistics, spring;\r;\rid;name\r007;Zoë Müller\r008;Example, Ann\r", "utf-8"),
    ],
)
def test_text_dialects(tmp_path, text, encoding):
    assert pairs(read(tmp_path, text.encode(encoding))) == CLASS


def test_a_workbook(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in [("Surname", "First name", "ID number"), ("Müller", "Zoë", 123456789012)]:
        book.active.append(row)
    book.save(tmp_path / "class.xlsx")
    assert pairs(read_roster(tmp_path / "class.xlsx")) == [("123456789012", "Zoë Müller")]


def test_a_canvas_gradebook_keeps_its_identifying_columns_only(tmp_path):
    roster = read(
        tmp_path,
        b"Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1 (9)\n"
        b'    Points Possible,,,,,10\n"Example, Ann",41,X1,ann,A,7\n',
    )
    assert roster.platform == "canvas" and pairs(roster) == [("41", "Example, Ann")]
    assert list(roster.students[0].columns.values()) == ["Example, Ann", "41", "X1", "ann", "A"]


def test_an_empty_id_column_gives_way_and_one_can_be_named(tmp_path):
    content = b"First name,Last name,ID number,Email address,Seat\nAnn,Example,,a@example.org,B4\n"
    assert pairs(read(tmp_path, content)) == [("a@example.org", "Ann Example")]
    assert pairs(read(tmp_path, content, id_column="seat")) == [("B4", "Ann Example")]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"", "no column headed 'id'"),
        (b"007,Ann\n", "--id-column"),
        (b"id,name\n", "no students"),
        (b"id,name\n1,Ann\n,Bo\n", "row 3"),
        (b"id\nann\nANN\n", "different ids"),
        (b"id\n1.23457E+11\n", "Excel has rounded"),
        (b"PK\x03\x04broken", "cannot be read"),
    ],
)
def test_a_bad_roster_names_the_cause(tmp_path, content, complaint):
    with pytest.raises(ValueError, match=complaint):
        read(tmp_path, content)
