"""Which of a student's files counts, among those of one batch and the one collected before."""

from dataclasses import asdict
from typing import Any

from nigar_teach.teaching.grading.intake.downloads import Upload
from nigar_teach.teaching.grading.intake.owners import BY_NOTEBOOK, Claim, stamped_for
from nigar_teach.teaching.grading.people.students import Roster, Student
from nigar_teach.teaching.grading.platforms.base import Sender

Offer = dict[str, tuple[Upload, Claim]]  # a student's files in one batch, by key


def key_of(upload: Upload) -> str:
    return f"{upload.digest} {upload.path}"


def account_of(sender: dict[str, Any] | None) -> tuple[str, str] | None:
    return (sender["platform"], sender["account"]) if sender else None


def entry(
    name: str,
    roster: Roster,
    student: Student,
    offer: Offer,
    chosen: dict[str, str],
    old: dict[str, Any],
    blank: set[str],
) -> dict[str, Any]:
    """What to grade for a student, from their files in this batch and their earlier entry."""

    def time(upload: Upload) -> str:
        sender = offer[key_of(upload)][1].sender
        return sender.time if sender else ""

    def when(upload: Upload) -> str:
        sender = offer[key_of(upload)][1].sender
        return sender.when if sender else ""

    theirs = [upload for upload, _ in offer.values()]
    picked = [upload for upload in theirs if key_of(upload) in chosen]
    notebooks = [upload for upload in theirs if upload.is_notebook]
    fitting = [upload for upload in notebooks if upload.stamp.get("assignment", name) == name]
    fitting = [upload for upload in fitting if upload.digest not in blank] or fitting
    accounts = {account_of(_sent(claim)["sender"]) for _, claim in offer.values()}
    if len(accounts) == 1:
        latest = max(map(time, fitting), default="")  # of one sender's attempts
        fitting = [upload for upload in fitting if time(upload) in (latest, "")]
    seen, newest = old.get("seen", []), ""
    if old.get("sender") and accounts == {account_of(old["sender"])}:  # else there is no order
        newest = old.get("newest") or Sender(**old["sender"]).when

    def is_fresh(upload: Upload) -> bool:
        """Neither a blank nor an old batch, run again, undoes later work."""
        known = newest and when(upload) and when(upload) != newest
        later = when(upload) > newest if known else upload.digest not in seen
        return later and upload.digest not in blank

    fresh = list(filter(is_fresh, fitting))
    if old.get("digest") and not picked and not fresh:
        again = [upload for upload in fitting if upload.digest == old["digest"]]
        return old | _sent(offer[key_of(again[0])][1]) if again and not old.get("sender") else old
    versions = list({upload.digest: upload for upload in picked or fitting}.values())
    upload = (versions or notebooks or theirs)[0]
    problem = ""
    if len(versions) > 1:
        problem = "repeated: " + " and ".join(version.path for version in versions)
    elif upload.problem:
        problem = f"unreadable: {upload.path} {upload.problem}"
    elif not versions:
        problem = f"wrong assignment: {upload.path} is {upload.stamp['assignment']}"
    stamped = stamped_for(upload, roster)
    released_to = stamped.id if stamped else upload.stamp.get("student", student.id)
    return {
        "file": upload.path,
        "key": key_of(upload),
        "digest": "" if problem else upload.digest,
        "problem": problem,
        "released_to": "" if released_to == student.id else str(released_to),
        "seen": sorted({*seen, *(upload.digest for upload in theirs)}),
        "newest": max(newest, *map(when, theirs)),
    } | _sent(offer[key_of(upload)][1])


def later_attempt(
    offer: Offer, chosen: dict[str, str], old: dict[str, Any], new: dict[str, Any]
) -> dict[str, str]:
    """A file sent after the one to grade, unless the instructor has chosen between them."""
    then = (new.get("sender") or {}).get("time")
    if not (then and new["digest"]) or offer.keys() & chosen.keys():
        return {}
    settled = old.get("seen", []) if new["digest"] == old.get("digest") else []
    for upload, claim in offer.values():
        is_later = claim.sender and claim.sender.time > then
        if is_later and upload.digest not in (*settled, new["digest"]):
            return {"later": upload.path}
    return {}


def _sent(claim: Claim) -> dict[str, Any]:
    return {"sender": claim.sender and asdict(claim.sender), "unproven": claim.basis == BY_NOTEBOOK}


def passed_over(
    name: str, student: Student, theirs: list[Upload], old: dict[str, Any], blank: set[str]
) -> str:
    """Why a student's earlier submission stands although this batch has another file of theirs."""
    upload = max(theirs, key=lambda upload: upload.is_notebook)
    if upload.problem:
        reason = upload.problem
    elif upload.digest in blank:
        reason = "is the blank that was released, or holds no answer"
    elif upload.stamp.get("assignment", name) != name:
        reason = f"is for {upload.stamp['assignment']}"
    else:
        option = f'--match "{upload.path}={student.id}"'
        reason = f"is older, or was set aside before; to grade it, add {option}"
    return f"{student} keeps {old['file']}: {upload.path} {reason}."
