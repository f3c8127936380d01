"""Bringing a class list up to date from a newer one."""

from dataclasses import replace

from nigar_teach.common.wording import listing
from nigar_teach.teaching.grading.people.spelling import as_alias, squash
from nigar_teach.teaching.grading.people.students import Roster, Student


def updated(earlier: Roster, new: Roster, add: bool = True) -> tuple[Roster, list[str]]:
    """The new roster, in which everybody keeps their id and nobody is dropped; and what changed."""
    unseen = {student.id: student for student in earlier.students}
    same = {student.id: unseen.pop(student.id) for student in new.students if student.id in unseen}
    students, added = [], []
    for student in new.students:
        fitting = [old for old in unseen.values() if _same_person(old, student)]
        old = same.get(student.id) or (unseen.pop(fitting[0].id) if len(fitting) == 1 else None)
        if old:
            columns = old.columns | student.columns
            students.append(Student(old.id, student.name or old.name, columns, student.row))
        else:
            added.append(student)
            students += [student] * add
    if not students:
        raise ValueError("nobody in this roster has been given the assignment.")
    kept = [
        student if new.platform == earlier.platform else replace(student, row={})
        for student in unseen.values()
    ]
    arrived = "Added" if add else "Not added until you release with this roster"
    notices = [
        f"{what}: {listing(list(map(str, who)))}."
        for what, who in ((arrived, added), ("Not in this roster, but kept", kept))
        if who
    ]
    return replace(new, students=students + kept, column=earlier.column), notices


def _same_person(old: Student, new: Student) -> bool:
    """They share an address, or an id under the same heading."""
    if any("@" in alias for alias in old.aliases & new.aliases):
        return True
    return any(
        as_alias(cell) and cell == new.columns.get(heading)
        for heading, cell in old.columns.items()
        if as_alias(cell) in old.aliases or squash(heading) == "identifier"
    )
