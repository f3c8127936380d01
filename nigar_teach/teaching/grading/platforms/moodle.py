"""Moodle: an assignment's grading worksheet and downloaded submissions, and the gradebook.

Headings follow the site's language, so a worksheet is known by its shape, and is sent back under
its own headings. A participant's number is theirs for one assignment only.
"""

import re

from nigar_teach.teaching.grading.people.headings import headings
from nigar_teach.teaching.grading.people.spelling import squash, words_of
from nigar_teach.teaching.grading.people.students import Column, Student
from nigar_teach.teaching.grading.platforms.base import Platform, Row, Scores, Sender, Table, number

_PARTICIPANT = headings(
    "participant, Teilnehmer/in, Teilnehmer, Teilnehmende, participante, partecipante, deelnemer,"
    "uczestnik, deltagare, deltager, deltaker, osallistuja, účastník"
)
_GRADE = headings(
    "grade, Bewertung, note, calificación, qualificació, valutazione, voto, nota, avaliação,"
    "cijfer, beoordeling, ocena, betyg, karakter, arvosana, známka"
)
_STATUS = headings("status, statut, estado, estat, stato, stan, tila, stav")
_LATE = headings(
    "late, spät, später, verspätet, retard, después, tarde, retraso, tard, ritardo, atrasado,"
    "atraso, laat, sent, försenad, myöhässä, pozdě, opóźnienie"
)
_FOLDER = re.compile(r"(.+?)_(\d+)_assignsubmission_[a-z]+(_$)?")
_ITEM = re.compile(r"[^:]+?: ?(.+?)(?: \(([^()]+)\))?")  # Assignment: Homework 2 (Real)
_NOT_POINTS = headings(
    "percentage, letter, feedback, Prozent, Prozentwert, pourcentage, lettre, porcentaje, letra,"
    "percentuale, lettera, retroalimentación"
)


class MoodleWorksheet(Platform):
    key, name = "moodle", "Moodle"
    grades_go = "the assignment's Upload grading worksheet, allowing updates of newer records"
    files_go = "the assignment's Upload multiple feedback files in a zip"

    def recognises(self, table: Table) -> bool:
        found = [re.fullmatch(r"(\D+)\d+", cell) for cell in table.values(table.headings[0])]
        words = {squash(match[1]) if match else "" for match in found}
        if len(words) != 1 or "" in words:
            return False
        in_brackets = _modified(table).rpartition("(")[2]  # "Last modified (grade)" names "Grade"
        return words <= set(_PARTICIPANT) or bool(table.heading(in_brackets))

    def id_headings(self, table: Table) -> tuple[list[str], list[str]]:
        return [], table.headings[:1]

    def name_headings(self, table: Table) -> list[str]:
        """The second column, unless marking is blind. Then no address is given either."""
        shown = any("@" in cell for row in table.rows for cell in row.values())
        return table.headings[1:2] if shown else []

    def wanted_back(self, table: Table) -> list[str]:
        wanted = (table.headings[0], table.heading(*_STATUS), _modified(table))
        return [heading for heading in wanted if heading]

    def columns(self, table: Table) -> list[Column]:
        if not (grade := _grade(table)):
            return []
        after = table.headings[table.headings.index(grade) + 1 :][:1]
        most = [number(cell) for heading in after for cell in table.values(heading)]
        return [Column(grade, grade, most[0] if most else None)]

    def account(self, student: Student) -> str:
        found = re.fullmatch(r"\D+(\d+)", next(iter(student.row.values()), ""))
        return found[1] if found else ""

    def is_late(self, student: Student) -> bool:
        """The status reads "Submitted for grading - 2 days late"."""
        status = next((cell for h, cell in student.row.items() if squash(h) in _STATUS), "")
        return bool(set(words_of(status.partition(" - ")[2])) & set(_LATE))

    def sender(self, part: str, is_file: bool) -> Sender | None:
        if not (found := _FOLDER.match(part)):
            return None
        name = "" if squash(found[1]) in _PARTICIPANT else found[1]
        reply = f"{_in_a_folder_name(found[1])}_{found[2]}_assignsubmission_file"
        older = found[3] or (is_file and part != found[0])  # before 4.1 it ended in _
        return Sender(self.key, found[2], name, reply=reply + "_" * bool(older))

    def sheet(self, column: Column, scores: Scores, like: Row) -> list[list[str]]:
        """Without the column of comments, whose empty cells would erase those in Moodle."""
        identifier, *rest = (heading for heading in like if squash(heading) not in _STATUS)
        rows = [
            [student.row[identifier], score, *(student.row.get(heading, "-") for heading in rest)]
            for student, score in scores
        ]
        return [[identifier, column.heading, *rest], *rows]

    def handout_folder(self, student: Student) -> str:
        name, account = _in_a_folder_name(student.name), self.account(student)
        return f"{name}_{account}_assignsubmission_file" if account else ""


class MoodleGradebook(Platform):
    key, name = "moodle gradebook", "Moodle"
    grades_go = "Grades > Import > CSV file"

    def recognises(self, table: Table) -> bool:
        """It ends with the time of the download, in seconds."""
        times = table.values(table.headings[-1])
        timed = len(set(times)) == 1 and re.fullmatch(r"1\d{9}", times[0])
        items = any(_ITEM.fullmatch(heading) and "(" in heading for heading in table.headings)
        named = table.heading("Last downloaded from this course")
        return bool(_address(table) and (named or items or (timed and len(table.headings) > 5)))

    def name_headings(self, table: Table) -> list[str]:
        return table.headings[:2]

    def wanted_back(self, table: Table) -> list[str]:
        return [_address(table)]

    def columns(self, table: Table) -> list[Column]:
        return [
            Column(heading, found[1], used=any(table.values(heading)))
            for heading in table.headings
            if (found := _ITEM.fullmatch(heading)) and squash(found[2] or "") not in _NOT_POINTS
        ]

    def new_column(self, title: str, points: float) -> Column:
        return Column(title, title)


def _in_a_folder_name(name: str) -> str:
    """The importer splits at underscores, and expects the number second."""
    return re.sub(r'[_/\\:*?"<>|]+', " ", name).strip(" .~") or "Participant"


def _address(table: Table) -> str:
    return next((h for h in table.headings if any("@" in cell for cell in table.values(h))), "")


def _modified(table: Table) -> str:
    """Last modified (grade), which follows Last modified (submission)."""
    bracketed = [h for h in table.headings if re.fullmatch(r".+\(.+\)", h)]
    graded = [h for h in bracketed if squash(h.rpartition("(")[2]) in _GRADE]
    return (graded or bracketed or [""])[-1]


def _grade(table: Table) -> str:
    return table.heading(*_GRADE, _modified(table).rpartition("(")[2])
