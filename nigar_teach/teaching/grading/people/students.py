"""A class, and the ids and names by which its students are known."""

from dataclasses import dataclass, field
from functools import cached_property

from nigar_teach.teaching.grading.people.headings import ID, OTHER_ID
from nigar_teach.teaching.grading.people.spelling import as_alias, squash, words_of
from nigar_teach.teaching.grading.storage.files import file_name


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""
    columns: dict[str, str] = field(default_factory=dict)  # the roster's identifying columns
    row: dict[str, str] = field(default_factory=dict)  # the cells that the platform wants back

    @property
    def label(self) -> str:
        """The id as a file name on any system."""
        return file_name(self.id)

    @cached_property
    def aliases(self) -> set[str]:
        """Every id, user name and address of theirs, as `as_alias` writes it."""
        others = [
            value
            for heading, value in self.columns.items()
            if squash(heading) in ID + OTHER_ID or "@" in value
        ]
        return {as_alias(value) for value in (self.id, *others)} - {""}

    @cached_property
    def spellings(self) -> set[str]:
        """The name run together, with the family name first or last."""
        words = words_of(self.name)
        return {"".join(words[i:] + words[:i]) for i in range(len(words))}

    @cached_property
    def in_a_path(self) -> set[str]:
        """Their ids and name, as a path gives them when its words are run together."""
        return {*map(squash, self.aliases), *self.spellings}

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id


@dataclass(frozen=True)
class Column:
    """A column of a platform's gradebook that could take this assignment's grades."""

    heading: str
    title: str
    points: float | None = None
    used: bool = False  # it holds grades, or may belong to another assignment


@dataclass(frozen=True)
class Roster:
    students: list[Student]
    platform: str = ""  # where it was exported from
    offered: list[Column] | None = None  # None if the export's columns are not known
    column: str = ""  # the heading of the one that takes the grades

    def __post_init__(self) -> None:
        seen: dict[str, Student] = {}
        for student in self.students:
            if (other := seen.setdefault(student.label.casefold(), student)) is not student:
                raise ValueError(f"{other} and {student} need different ids in the roster.")

    def known_as(self, alias: str) -> Student | None:
        """The student with this id or, failing that, the only one with this other id."""
        alias = as_alias(alias)
        fitting = [student for student in self.students if as_alias(student.id) == alias]
        fitting = fitting or [student for student in self.students if alias in student.aliases]
        return fitting[0] if len(fitting) == 1 else None

    def find(self, student_id: str) -> Student:
        if student := self.known_as(student_id):
            return student
        raise ValueError(f"no student in the roster has the id {student_id!r}.")
