"""Taking in a batch of submissions: the course keeps a copy of each, and who it belongs to."""

import unicodedata
from collections import defaultdict
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from nigar_teach.common.files import write
from nigar_teach.common.wording import listing
from nigar_teach.teaching.grading import files, lms
from nigar_teach.teaching.grading.assembly import assemble
from nigar_teach.teaching.grading.attempts import (
    Offer,
    account_of,
    entry,
    key_of,
    later_attempt,
    passed_over,
)
from nigar_teach.teaching.grading.course import Assignment
from nigar_teach.teaching.grading.inbox import Upload, read_notebook, take_in
from nigar_teach.teaching.grading.lms.base import Sender
from nigar_teach.teaching.grading.master import Master
from nigar_teach.teaching.grading.matching import (
    NAME,
    SURE,
    Claim,
    Unmatched,
    company_of,
    owner,
    sender_of,
    stamped_for,
)
from nigar_teach.teaching.grading.students import Roster, Student


def read_collected(assignment: Assignment) -> dict[str, Any]:
    """By student, the file to grade or the problem; unmatched files; the instructor's choices."""
    parts = ("students", "unmatched", "matches", "digests", "dismissed")
    return {part: {} for part in parts} | files.read_json(assignment.collected, {})


def collect(
    assignment: Assignment, source: Path, matches: list[str], roster: Roster | None = None
) -> list[str]:
    """Add a folder or zip to what has been collected; return a line per replaced or unused file.

    A student who is not in this batch keeps their earlier submission. Each of `matches`,
    "FILE=ID", says that this is the file to grade for that student, and is remembered.
    `roster` is a newer one than the assignment's, which is not stored until this has succeeded.
    """
    if assignment.folder.resolve().is_relative_to(source.resolve()):
        raise ValueError(f"{source} contains the course folder. Name a folder of submissions only.")
    roster, record = roster or assignment.read_roster(), read_collected(assignment)
    found = take_in(source, lambda digest, kept: write(assignment.submission(digest), kept))
    if not found:
        raise ValueError(f"{source} holds no files from students.")
    chosen = dict(_parse_match(match, found, roster) for match in matches)
    issued = set(files.read_json(assignment.ledger, []))
    if not chosen:
        _refuse_wrong_batch(assignment.name, source, found, issued)
    record["matches"] = {key: id_ for key, id_ in record["matches"].items() if key not in chosen}
    record["matches"] |= chosen  # in the order in which they were made
    offered, refused = _sorted_by_student(assignment.name, found, roster, record)
    stamped = filter(None, (stamped_for(upload, roster) for upload in found))
    if not offered and not any(student.id in record["students"] for student in stamped):
        reasons = [f"{path} ({reason})" for path, reason in refused.items()]
        raise ValueError(
            f"no file in {source} could be matched to a student: {listing(reasons, most=3)}. "
            'If these are the right files, say whose each is with --match "FILE=ID".'
        )
    for upload in found:
        record["unmatched"].pop(upload.path, None)
        if upload.path in refused and record["dismissed"].get(upload.path) != upload.digest:
            record["unmatched"][upload.path] = refused[upload.path]
            record["digests"][upload.path] = upload.digest
    notices, master = [], Master.stored(assignment)
    for student in roster.students:
        old = record["students"].get(student.id, {})
        if old and chosen.get(old["key"], student.id) != student.id:  # it was somebody else's
            del record["students"][student.id]
            old = {}
        if offer := offered.get(student.id):
            theirs = [upload for upload, _ in offer.values()]
            blank = issued | _unanswered(assignment, master, student, theirs, old)
            new = entry(assignment.name, roster, student, offer, chosen, old, blank)
            if old.get("digest") and new["digest"] != old["digest"]:
                notices.append(f"{student} has handed in again, which replaces {old['file']}.")
                if not offer.keys() & chosen.keys():
                    new["replaced"] = _standing(assignment, student, old)
            elif new is old and all(upload.digest != old["digest"] for upload in theirs):
                notices.append(passed_over(assignment.name, student, theirs, old, blank))
            record["students"][student.id] = new | later_attempt(offer, chosen, old, new)
    files.write_json(assignment.collected, record)
    return notices


def refuse_anothers_roster(assignment: Assignment, roster: Roster) -> None:
    """Stop at an export whose accounts are mostly not those that the work has come from."""
    record, platform = read_collected(assignment), lms.platform(roster.platform)
    agreeing, differing = 0, []
    for student in roster.students:
        old, account = record["students"].get(student.id, {}), platform.account(student)
        sender = old.get("sender") or {}
        vouched = (
            sender.get("reply") and not old["unproven"] and old["key"] not in record["matches"]
        )
        if account and vouched and sender["platform"] == roster.platform:
            agreeing += account == sender["account"]
            if account != sender["account"]:
                differing.append(
                    f"{student} is {account} there, but sent work as {sender['account']}"
                )
    if len(differing) > agreeing:
        raise ValueError(
            f"this roster seems to be another assignment's: {differing[0]}. Nothing was changed."
        )


def dismiss(assignment: Assignment, names: list[str]) -> None:
    """Stop listing these unmatched files, unless one comes again with other content."""
    record = read_collected(assignment)
    for name in names:
        fitting = _fitting(name, [*record["unmatched"], *record["dismissed"]])
        if len(fitting) != 1:
            raise ValueError(
                f"--dismiss takes an unmatched file as it was listed; {name!r} fits {len(fitting)}."
            )
        record["unmatched"].pop(fitting[0], None)
        record["dismissed"][fitting[0]] = record["digests"].get(fitting[0], "")
    files.write_json(assignment.collected, record)


def _sorted_by_student(
    name: str, found: list[Upload], roster: Roster, record: dict[str, Any]
) -> tuple[dict[str, Offer], dict[str, str]]:
    """Each student's files, and by path why the others are nobody's."""
    claims, refused = [], {}
    earlier_senders = [
        Sender(**e["sender"]) for e in record["students"].values() if e.get("sender")
    ]
    company = company_of(found, roster, name, earlier_senders)
    for upload in found:
        try:
            if matched := record["matches"].get(key_of(upload)):
                claim = Claim(roster.find(matched), sender_of(upload, roster, name, company))
            else:
                claim = owner(upload, roster, name, company)
            claims.append((upload, claim, bool(matched)))
        except Unmatched as error:
            refused[upload.path] = "; ".join(filter(None, [upload.problem, str(error)]))
    known = {
        id_: (account_of(entry["sender"]), entry["unproven"])
        for id_, entry in record["students"].items()
        if entry.get("sender")
    }
    for _, claim, _ in claims:
        if claim.sender and claim.basis == SURE:
            known[claim.student.id] = account_of(asdict(claim.sender)), False
    offered = defaultdict[str, Offer](dict)
    for upload, claim, matched in claims:
        earlier = record["students"].get(claim.student.id, {}).get("digest") or upload.digest
        if not matched and (reason := _conflict(claim, known, earlier != upload.digest)):
            refused[upload.path] = f"it points to {claim.student}, {reason}"
        else:
            offered[claim.student.id][key_of(upload)] = upload, claim
    return offered, refused


def _conflict(claim: Claim, known: dict[str, tuple[Any, bool]], replaces: bool) -> str:
    """One account is one student's. `known` has each student's, and whether it is unproven."""
    if not claim.sender or claim.basis == SURE:
        return ""
    account = account_of(asdict(claim.sender))
    before, unproven = known.get(claim.student.id, (None, False))
    if before == account:
        return ""
    if claim.basis == NAME:  # a namesake may have joined the course
        clash = before and before[0] == claim.sender.platform and not unproven
        return "whose work came from another sender" if clash else ""
    if other := next((id_ for id_, (theirs, _) in known.items() if theirs == account), None):
        return f"but its sender is {other}"
    if before:
        return "whose work came from another sender"
    return "who has handed in before, and this sender cannot be checked" if replaces else ""


def _unanswered(
    assignment: Assignment,
    master: Master,
    student: Student,
    theirs: list[Upload],
    old: dict[str, Any],
) -> set[str]:
    """Where there is a choice of notebooks, the digests of those in which nothing is answered."""
    digests = {upload.digest for upload in theirs if not upload.problem}
    if len(digests.union(filter(None, [old.get("digest")]))) < 2:
        return set()
    data = files.read_json(assignment.data(student), {})

    def is_answered(digest: str) -> bool:
        notebook = read_notebook(assignment.submission(digest).read_bytes())
        steps = assemble(master, notebook, data).steps
        return any(s.is_students and s.source.strip() and not s.untouched for s in steps)

    return {digest for digest in digests if not is_answered(digest)}


def _standing(assignment: Assignment, student: Student, old: dict[str, Any]) -> dict[str, Any]:
    """The file that is being replaced, and its automatic points."""
    tests = {}
    with suppress(ValueError):  # a damaged result is about to be made again
        tests = files.read_json(assignment.result(student), {}).get("tests", {})
    return {"file": old["file"], "points": sum(test["score"] for test in tests.values())}


def _refuse_wrong_batch(name: str, source: Path, found: list[Upload], issued: set[str]) -> None:
    """Stop at another assignment's download, or at the blank notebooks that were sent out."""
    notebooks = [upload for upload in found if not upload.problem]
    names = {str(upload.stamp.get("assignment", "")) for upload in notebooks} - {""}
    if names and name not in names:
        raise ValueError(
            f"{source} holds work for {listing(sorted(names))}, not for {name}. Nothing was graded."
        )
    if len(notebooks) > 1 and all(upload.digest in issued for upload in notebooks):
        raise ValueError(
            f"{source} holds the blank notebooks that were released, not the students' answers. "
            "Nothing was graded."
        )


def _fitting(name: str, paths: list[str]) -> list[str]:
    name = unicodedata.normalize("NFC", name.replace("\\", "/"))
    return [name] if name in paths else [p for p in set(paths) if p.endswith(f"/{name}")]


def _parse_match(match: str, found: list[Upload], roster: Roster) -> tuple[str, str]:
    name, _, student_id = match.rpartition("=")
    paths = _fitting(name, [upload.path for upload in found])
    fitting = [upload for upload in found if upload.path in paths]
    if len(fitting) != 1:
        raise ValueError(
            f"--match takes FILE=ID, with FILE as it was listed; {match!r} fits "
            f"{len(fitting)} of the files."
        )
    return key_of(fitting[0]), roster.find(student_id).id
