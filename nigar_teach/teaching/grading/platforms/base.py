"""The questions that the grader asks of a platform, with the answers for a plain class list."""

import re
from dataclasses import dataclass

from nigar_teach.teaching.grading.people.spelling import squash
from nigar_teach.teaching.grading.people.students import Column, Student

Row = dict[str, str]  # by heading
Scores = list[tuple[Student, str]]


@dataclass(frozen=True)
class Table:
    """A roster as it was exported."""

    headings: list[str]
    rows: list[Row]

    def heading(self, *names: str) -> str:
        """The first of these headings that the table has, as the table spells it."""
        spelled = {squash(heading): heading for heading in reversed(self.headings)}
        return next((spelled[key] for key in map(squash, names) if key and key in spelled), "")

    def values(self, heading: str) -> list[str]:
        return [row[heading] for row in self.rows if row.get(heading, "-") not in ("", "-")]


@dataclass(frozen=True)
class Sender:
    """A platform's record of who handed a file in."""

    platform: str
    account: str  # the platform's id for them
    name: str = ""  # empty if the platform hides it
    aliases: tuple[str, ...] = ()  # user names, numbers or addresses that a roster may hold
    late: bool = False
    time: str = ""  # sorts attempts
    serial: int = 0  # rises with each upload, where there is no time; one attempt may have several
    reply: str = ""  # the part of the path by which the platform takes feedback
    doubtful: bool = False  # an ordinary name could look like this one
    terse: bool = False  # so could this, but not among the platform's other files

    @property
    def anonymous(self) -> bool:
        return not self.name and not self.aliases

    @property
    def when(self) -> str:
        """Sorts one sender's uploads; empty if the platform does not say."""
        return self.time or (f"{self.serial:020}" if self.serial else "")

    def __str__(self) -> str:
        return self.name or next(iter(self.aliases), self.account)


class Platform:
    key = ""  # stored in the grading folder
    name = ""
    encoding, delimiter, suffix = "utf-8", ",", ".csv"  # of the sheet
    grades_go = ""  # where the sheet is uploaded; empty if it takes none
    files_go = ""  # where a zip of files for students is uploaded

    def recognises(self, table: Table) -> bool:
        return False

    def is_student(self, row: Row) -> bool:
        return True

    def id_headings(self, table: Table) -> tuple[list[str], list[str]]:
        """Its own columns of ids: those to prefer to the usual ones, and those of last resort."""
        return [], []

    def name_headings(self, table: Table) -> list[str]:
        """Where the name is, if the headings are in a language that is not known."""
        return []

    def plain_id(self, cell: str) -> str:
        return cell

    def wanted_back(self, table: Table) -> list[str]:
        """The headings of the cells to keep for each student."""
        return []

    def columns(self, table: Table) -> list[Column]:
        return []

    def new_column(self, title: str, points: float) -> Column | None:
        """The column that an import would create, if it can create one."""
        return None

    def account(self, student: Student) -> str:
        """What its downloads call the student, if its roster says."""
        return ""

    def is_late(self, student: Student) -> bool:
        """Whether its roster says so."""
        return False

    def sender(self, part: str, is_file: bool) -> Sender | None:
        """What one folder's or file's name in a download says."""
        return None

    def narrowed(self, sender: Sender, others: list[Sender], titles: list[str]) -> Sender | None:
        """The sender without the aliases that its other files or its columns' titles rule out.

        None if the name can be read in several ways, and these do not help.
        """
        return sender

    def listed_senders(self, name: str, content: bytes) -> dict[str, list[Sender]] | None:
        """If this file is the platform's own, and not work: who sent the paths with each start."""
        return None

    def sheet(self, column: Column, scores: Scores, like: Row) -> list[list[str]]:
        """The rows to import. `like` is any student's `row`, for its headings."""
        rows = [[*(student.row.get(h, "") for h in like), score] for student, score in scores]
        return [[*like, column.heading], *rows]

    def handout_folder(self, student: Student) -> str:
        """Where a student's files go in a zip, before they have handed anything in."""
        return ""

    def feedback_name(self, reply: str, name: str) -> str:
        """Where feedback goes in a zip. `name` is what the file would be called otherwise."""
        return f"{reply}/{name}"


def number(text: str) -> float | None:
    """A number with a decimal point or comma, as in 1,000.00 or 15,00."""
    found = re.fullmatch(r"([\d.,' ]*?\d)(?:[.,](\d{1,2}|\d{4,}))?", text.strip())
    return float(f"{re.sub('[^0-9]', '', found[1])}.{found[2] or 0}") if found else None
