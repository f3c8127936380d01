"""Blackboard: the Grade Center's download and upload, and an assignment's downloaded files.

An upload finds a student by user name, and a column by the number that ends its heading.
"""

import re
from dataclasses import replace

from nigar_teach.teaching.grading.people.spelling import squash
from nigar_teach.teaching.grading.people.students import Column, Student
from nigar_teach.teaching.grading.platforms.base import Platform, Sender, Table, number

_COLUMN = re.compile(r"(.+?) *(?:\[[^\]:]*:(\D*)([\d.,]+)[^\]]*\])? *\|\d+")
# Title_username_attempt_date_name, and the same ending in .txt for the receipt.
_ATTEMPT = r"(.+)_[^\W\d_]+_(\d{4}(?:-\d\d){5})"
_CALCULATED = ("Total", "Weighted Total", "Overall Grade")


class Blackboard(Platform):
    key, name = "blackboard", "Blackboard"
    encoding, delimiter, suffix = "utf-16", "\t", ".txt"
    grades_go = "Grade Center > Work Offline > Upload"

    def recognises(self, table: Table) -> bool:
        usual = all(map(table.heading, ("Username", "Last Access", "Availability")))
        return usual or (len(table.headings) > 2 and any(map(_COLUMN.fullmatch, table.headings)))

    def id_headings(self, table: Table) -> tuple[list[str], list[str]]:
        return [], [_username(table)]

    def name_headings(self, table: Table) -> list[str]:
        return table.headings[1::-1]

    def wanted_back(self, table: Table) -> list[str]:
        """The user name comes last here, for `account`."""
        username = _username(table)
        return [*table.headings[: min(2, table.headings.index(username))], username]

    def columns(self, table: Table) -> list[Column]:
        def used(heading: str) -> bool:  # not by "Needs Grading"
            return any(number(cell) is not None for cell in table.values(heading))

        return [
            Column(heading, found[1], number(found[3] or ""), used(heading))
            for heading in table.headings
            if (found := _COLUMN.fullmatch(heading))
            and found[1] not in _CALCULATED
            and not (found[2] or "").strip()  # "up to 100" is a running total
        ]

    def account(self, student: Student) -> str:
        return next(reversed(student.row.values()), "").casefold()

    def sender(self, part: str, is_file: bool) -> Sender | None:
        """Titles and user names may both hold underscores, so each split is a candidate."""
        if not (found := re.match(_ATTEMPT.replace(".+", ".+?") + "_.", part)):
            return None
        words = found[1].casefold().split("_")
        names = tuple("_".join(words[start:]) for start in range(1, len(words)))
        if not names:
            return None
        return Sender(self.key, found[1].casefold(), aliases=names, time=found[2])

    def narrowed(self, sender: Sender, others: list[Sender], titles: list[str]) -> Sender | None:
        """The title is a column's, or else no longer than what all the senders' files share."""
        heads = {name: sender.account.removesuffix(name) for name in sender.aliases}
        known = set(map(squash, titles))
        if titled := [name for name, head in heads.items() if squash(head) in known]:
            return replace(sender, aliases=(titled[-1],))
        start = heads[sender.aliases[0]]
        accounts = {o.account for o in others if o.account.startswith(start)} - {sender.account}
        if not accounts:
            return None
        shared = [n for n, head in heads.items() if all(a.startswith(head) for a in accounts)]
        return replace(sender, aliases=tuple(shared))

    def listed_senders(self, name: str, content: bytes) -> dict[str, list[Sender]] | None:
        """A receipt begins "Name: Ada Quill (aquill)"."""
        if not (found := re.fullmatch(_ATTEMPT + r"\.txt", name.rpartition("/")[2])):
            return None
        text = content[:1000].decode("utf-8-sig", "replace")
        person = re.match(r"[^:\n]+: *(.+) \(([^()\s]+)\)", text)
        if not person or not found[1].endswith(f"_{person[2]}"):
            return {}
        sender = Sender(self.key, found[1].casefold(), person[1], (person[2],), time=found[2])
        return {name.removesuffix(".txt") + "_": [sender]}


def _username(table: Table) -> str:
    return table.heading("Username") or table.headings[2]
