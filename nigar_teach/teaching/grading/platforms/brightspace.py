"""Brightspace: the export and import of grades, and an assignment's downloaded submissions.

An import has the student's ids, a column "Title Points Grade" and an end-of-line indicator, and
no names. A download names its senders, but by a number that the export does not hold.
"""

import re
from contextlib import suppress
from datetime import datetime

from nigar_teach.teaching.grading.people.students import Column
from nigar_teach.teaching.grading.platforms.base import Platform, Row, Scores, Sender, Table, number

_END = "End-of-Line Indicator"
_COLUMN = re.compile(r"((.+) Points Grade)(?: *<(?:.*?MaxPoints:([\d.,]+))?.*>)?")
# 10001-500001 - Name - date, as a folder or followed by " - " and the file's own name.
_FOLDER = re.compile(r"(\d+)-\d+ ?- (.+?) ?- ([^-]*?\b20\d\d\b.*?)(?: - .*)?")
_TIMES = ("%b %d %Y %I%M %p", "%d %B %Y %I%M %p", "%d %b %Y %I%M %p", "%d %B %Y %H%M")


class Brightspace(Platform):
    key, name = "brightspace", "Brightspace"
    grades_go = "Grades > Enter Grades > Import"
    files_go = "the assignment's Add Feedback Files"

    def recognises(self, table: Table) -> bool:
        return bool(table.heading(_END, "OrgDefinedId") and self.wanted_back(table))

    def id_headings(self, table: Table) -> tuple[list[str], list[str]]:
        return self.wanted_back(table), []

    def plain_id(self, cell: str) -> str:
        return cell.removeprefix("#")

    def wanted_back(self, table: Table) -> list[str]:
        return [heading for heading in map(table.heading, ("OrgDefinedId", "Username")) if heading]

    def columns(self, table: Table) -> list[Column]:
        return [
            Column(found[1], found[2], number(found[3] or ""), any(table.values(heading)))
            for heading in table.headings
            if (found := _COLUMN.fullmatch(heading))
        ]

    def new_column(self, title: str, points: float) -> Column:
        return Column(f"{title} Points Grade", title, points)

    def sender(self, part: str, is_file: bool) -> Sender | None:
        if not (found := _FOLDER.fullmatch(part)):
            return None
        name = "" if re.fullmatch(r"Anonymous User \d+", found[2]) else found[2]
        return Sender(self.key, found[1], name, time=_time(found[3]), reply=part[: found.end(3)])

    def listed_senders(self, name: str, content: bytes) -> dict[str, list[Sender]] | None:
        folder, _, file = name.rpartition("/")
        return {} if file == "index.html" and not re.search(r"\d+-\d+ ?- ", folder) else None

    def sheet(self, column: Column, scores: Scores, like: Row) -> list[list[str]]:
        head, *rows = super().sheet(column, scores, like)
        return [[*head, _END], *([*row, "#"] for row in rows)]


def _time(text: str) -> str:
    """Empty for a date in another language: such attempts are then not put in order."""
    plain = re.sub(r"\b(\d{3})\b", r"0\1", re.sub(r"[,:_]", "", text))
    for form in _TIMES:
        with suppress(ValueError):
            return datetime.strptime(plain, form).isoformat()
    return ""
