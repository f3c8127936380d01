"""One account on a platform is one student's: files and rosters that say otherwise are refused."""

from collections import defaultdict
from dataclasses import asdict
from typing import Any

from nigar_teach.teaching.grading import platforms
from nigar_teach.teaching.grading.intake.attempts import Offer, account_of, key_of
from nigar_teach.teaching.grading.intake.downloads import Upload
from nigar_teach.teaching.grading.intake.owners import (
    BY_NAME,
    SURE,
    Claim,
    Unmatched,
    other_files_of,
    owner,
    sender_of,
)
from nigar_teach.teaching.grading.people.students import Roster
from nigar_teach.teaching.grading.platforms.base import Sender
from nigar_teach.teaching.grading.storage.folder import AssignmentFolder


def sorted_by_student(
    name: str, found: list[Upload], roster: Roster, record: dict[str, Any]
) -> tuple[dict[str, Offer], dict[str, str]]:
    """Each student's files, and by path why the others are nobody's."""
    claims, refused = [], {}
    earlier_senders = [
        Sender(**e["sender"]) for e in record["students"].values() if e.get("sender")
    ]
    other_files = other_files_of(found, roster, name, earlier_senders)
    for upload in found:
        try:
            if matched := record["matches"].get(key_of(upload)):
                claim = Claim(roster.find(matched), sender_of(upload, roster, name, other_files))
            else:
                claim = owner(upload, roster, name, other_files)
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
    if claim.basis == BY_NAME:  # a namesake may have joined the course
        clash = before and before[0] == claim.sender.platform and not unproven
        return "whose work came from another sender" if clash else ""
    if other := next((id_ for id_, (theirs, _) in known.items() if theirs == account), None):
        return f"but its sender is {other}"
    if before:
        return "whose work came from another sender"
    return "who has handed in before, and this sender cannot be checked" if replaces else ""


def refuse_anothers_roster(assignment: AssignmentFolder, roster: Roster) -> None:
    """Stop at an export whose accounts are mostly not those that the work has come from."""
    record, platform = assignment.read_collected(), platforms.platform(roster.platform)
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
