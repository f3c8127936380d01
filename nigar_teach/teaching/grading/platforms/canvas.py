"""Canvas: the gradebook's export and import, and an assignment's downloaded submissions.

The importer wants the student's columns in their order, ending with Section, and takes any later
column for an assignment. A re-uploaded file goes by the first two numbers in its name.
"""

import re

from nigar_teach.teaching.grading.people.spelling import squash
from nigar_teach.teaching.grading.people.students import Column, Student
from nigar_teach.teaching.grading.platforms.base import Platform, Row, Scores, Sender, Table, number

_OWN = ("ID", "SIS User ID", "SIS Login ID", "Integration ID", "Root Account", "Section")
_NAMES = ("Student", "LastName", "FirstName")
_FILE = re.compile(r"([^_]*?)([_-]late)?_(\d+)_(\d+)_.", re.IGNORECASE)
_ANONYMOUS = re.compile(r"(late_)?anon_(late_)?([A-Za-z0-9]{5})_(\d+)_.", re.IGNORECASE)
_DATE = re.compile(r"20\d\d([01]\d[0-3]\d)?_\d+|[0-3]?\d_20\d\d|\d+_20\d\d[01]\d[0-3]\d")


class Canvas(Platform):
    key, name = "canvas", "Canvas"
    grades_go = "Grades > Import"
    files_go = "the assignment's Re-Upload Submissions"

    def recognises(self, table: Table) -> bool:
        named = table.heading("Student") or "LastName" in table.headings
        points = any("Points Possible" in row.values() for row in table.rows[:3])
        own = table.heading("SIS Login ID") or (points and table.heading("Section"))
        return bool(named and table.heading("ID") and own)

    def is_student(self, row: Row) -> bool:
        """Not the rows of points and posting policies, nor the student of Student View."""
        cells = {squash(heading): cell for heading, cell in row.items()}
        name = squash("".join(cells.get(squash(heading), "") for heading in _NAMES))
        made_up = re.fullmatch(r"[0-9a-f]{40}", cells.get("sisloginid", ""))
        test = (made_up or name in ("studenttest", "teststudent")) and not cells.get("sisuserid")
        return bool(cells.get("id")) and not test

    def wanted_back(self, table: Table) -> list[str]:
        return [heading for heading in map(table.heading, _NAMES + _OWN) if heading]

    def columns(self, table: Table) -> list[Column]:
        points = next((r for r in table.rows if "Points Possible" in r.values()), {})
        students = Table(table.headings, list(filter(self.is_student, table.rows)))
        return [
            Column(
                heading, found[1], number(points.get(heading, "")), any(students.values(heading))
            )
            for heading in table.headings
            if (found := re.fullmatch(r"(.+) \(\d+\)", heading))
            and "read only" not in points.get(heading, "")
        ]

    def new_column(self, title: str, points: float) -> Column:
        return Column(title, title, points)

    def account(self, student: Student) -> str:
        return next((cell for heading, cell in student.row.items() if squash(heading) == "id"), "")

    def sender(self, part: str, is_file: bool) -> Sender | None:
        if is_file and (hidden := _ANONYMOUS.match(part)):
            return Sender(self.key, hidden[3], late=any(hidden.group(1, 2)), serial=int(hidden[4]))
        if not (found := _FILE.match(part)):
            return None
        name, late, user, file = found.groups()
        unlike = not is_file or bool(_DATE.fullmatch(f"{user}_{file}"))
        return Sender(
            self.key,
            user,
            name,
            late=bool(late),
            serial=int(file),
            reply=part,
            doubtful=unlike,
            terse=len(file) < 3,
        )

    def sheet(self, column: Column, scores: Scores, like: Row) -> list[list[str]]:
        """With the name in one column, since not every site imports it in two."""
        own = [heading for heading in _OWN if heading in like or heading in ("ID", "Section")]
        points = "" if column.points is None else f"{column.points:g}"
        rows = [["Student", *own, column.heading], ["Points Possible", *[""] * len(own), points]]
        for student, score in scores:
            name = ", ".join(filter(None, map(student.row.get, _NAMES)))
            cells = student.row | {"ID": self.account(student)}
            rows.append([name, *(cells.get(heading, "") for heading in own), score])
        return rows

    def feedback_name(self, reply: str, name: str) -> str:
        """Canvas shows the file under the name of the student's own, whatever it is called."""
        return reply
