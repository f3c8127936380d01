"""Taking in a batch of submissions: a copy of each is kept, with who it belongs to."""

import unicodedata
from contextlib import suppress
from pathlib import Path
from typing import Any

from nigar_teach.common.files import write
from nigar_teach.common.wording import listing
from nigar_teach.teaching.grading.intake.accounts import sorted_by_student
from nigar_teach.teaching.grading.intake.attempts import entry, key_of, later_attempt, passed_over
from nigar_teach.teaching.grading.intake.downloads import Upload, take_in
from nigar_teach.teaching.grading.intake.notebooks import read_notebook
from nigar_teach.teaching.grading.intake.owners import stamped_for
from nigar_teach.teaching.grading.intake.student_cells import recognise_cells
from nigar_teach.teaching.grading.masters.master import Master
from nigar_teach.teaching.grading.people.students import Roster, Student
from nigar_teach.teaching.grading.platforms.stored_roster import load_roster
from nigar_teach.teaching.grading.storage import files
from nigar_teach.teaching.grading.storage.folder import AssignmentFolder


def collect(
    assignment: AssignmentFolder, source: Path, matches: list[str], roster: Roster | None = None
) -> list[str]:
    """Add a folder or zip to what has been collected; return a line per replaced or unused file.

    A student who is not in this batch keeps their earlier submission. Each of `matches`,
    "FILE=ID", says that this is the file to grade for that student, and is remembered.
    `roster` is a newer one than the assignment's, which is not stored until this has succeeded.
    """
    if assignment.folder.resolve().is_relative_to(source.resolve()):
        raise ValueError(f"{source} contains the grading folder. Name one of submissions only.")
    roster, record = roster or load_roster(assignment), assignment.read_collected()
    found = take_in(source, lambda digest, kept: write(assignment.submission(digest), kept))
    if not found:
        raise ValueError(f"{source} holds no files from students.")
    chosen = dict(_parse_match(match, found, roster) for match in matches)
    issued = set(files.read_json(assignment.ledger, []))
    if not chosen:
        _refuse_wrong_batch(assignment.name, source, found, issued)
    record["matches"] = {key: id_ for key, id_ in record["matches"].items() if key not in chosen}
    record["matches"] |= chosen  # in the order in which they were made
    offered, refused = sorted_by_student(assignment.name, found, roster, record)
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


def dismiss(assignment: AssignmentFolder, names: list[str]) -> None:
    """Stop listing these unmatched files, unless one comes again with other content."""
    record = assignment.read_collected()
    for name in names:
        fitting = _fitting(name, [*record["unmatched"], *record["dismissed"]])
        if len(fitting) != 1:
            raise ValueError(
                f"--dismiss takes an unmatched file as it was listed; {name!r} fits {len(fitting)}."
            )
        record["unmatched"].pop(fitting[0], None)
        record["dismissed"][fitting[0]] = record["digests"].get(fitting[0], "")
    files.write_json(assignment.collected, record)


def _unanswered(
    assignment: AssignmentFolder,
    master: Master,
    student: Student,
    theirs: list[Upload],
    old: dict[str, Any],
) -> set[str]:
    """Where there is a choice of notebooks, the digests of those in which nothing is answered."""
    digests = {upload.digest for upload in theirs if not upload.problem}
    if len(digests.union(filter(None, [old.get("digest")]))) < 2:
        return set()
    data = files.read_json(assignment.data(student.id), {})

    def is_answered(digest: str) -> bool:
        notebook = read_notebook(assignment.submission(digest).read_bytes())
        steps = recognise_cells(master, notebook, data)[0]
        return any(s.is_students and s.source.strip() and not s.untouched for s in steps)

    return {digest for digest in digests if not is_answered(digest)}


def _standing(
    assignment: AssignmentFolder, student: Student, old: dict[str, Any]
) -> dict[str, Any]:
    """The file that is being replaced, and its automatic points."""
    tests = {}
    with suppress(ValueError):  # a damaged result is about to be made again
        tests = files.read_json(assignment.result(student.id), {}).get("tests", {})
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
