"""Whose file is this? Evidence that is missing or in conflict gives no answer."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

from nigar_teach.teaching.grading import platforms
from nigar_teach.teaching.grading.intake.downloads import Upload
from nigar_teach.teaching.grading.people.spelling import squash, words_of
from nigar_teach.teaching.grading.people.students import Roster, Student
from nigar_teach.teaching.grading.platforms.base import Sender

# What ties a platform's sender to the student: an id, or a name and the notebook; or one of those.
SURE, BY_NAME, BY_NOTEBOOK = "sure", "name", "notebook"


class Unmatched(ValueError):
    """Why a file cannot be given to any one student."""


@dataclass(frozen=True)
class Claim:
    student: Student
    sender: Sender | None = None
    basis: str = SURE


@dataclass(frozen=True)
class OtherFiles:
    """What the other files say about how to read a file's path."""

    senders: list[Sender] = field(default_factory=list)
    shared: frozenset[str] = frozenset()  # the folders that hold several students' notebooks


ALONE = OtherFiles()


def other_files_of(
    found: list[Upload], roster: Roster, name: str, earlier: list[Sender]
) -> OtherFiles:
    held = defaultdict[str, set[str]](set)
    for upload in found:
        if student := upload.stamp.get("student"):
            for folder in _folders(upload):
                held[folder].add(str(student))
    senders = filter(None, (sender_of(upload, roster, name) for upload in found))
    return OtherFiles([*earlier, *senders], frozenset(f for f in held if len(held[f]) > 1))


def owner(
    upload: Upload, roster: Roster, assignment: str = "", other_files: OtherFiles = ALONE
) -> Claim:
    """The student who handed the file in.

    A platform knows who uploaded a file, which settles it. So does a folder named with an id,
    unless the name may be chance. Otherwise the file's name and the id inside must not disagree.
    """
    stamped = stamped_for(upload, roster)
    if len(upload.senders) > 1:
        group = " and ".join(map(str, upload.senders))
        raise Unmatched(f"it was handed in by a group, {group}")
    if sender := sender_of(upload, roster, assignment, other_files):
        return _claim(sender, stamped, roster)
    folders, named = _folders(upload), _named_in(upload.path, roster)
    filed = [student for student in roster.students if student.label.casefold() in folders]
    if len(filed) == 1 and len(filed[0].label) > 2:
        student, folder = filed[0], filed[0].label.casefold()
        rest = "/".join(part for part in upload.path.split("/") if part.casefold() != folder)
        others = _named_in(rest, roster)
        if student != stamped and student not in others:
            if others:
                raise Unmatched(f"its folder points to {student}, but its name to {others[0]}")
            if folder in other_files.shared:
                raise Unmatched(f"its folder points to {student}, but holds several students' work")
        return Claim(student)
    if stamped and (stamped in named or not named):
        return Claim(stamped)
    if stamped:
        raise Unmatched(f"its name points to {named[0]}, but it was released to {stamped}")
    if len(named) > 1:
        raise Unmatched(f"its name fits both {named[0]} and {named[1]}")
    if not named:
        raise Unmatched("nothing in it or in its name points to a student in the roster")
    return Claim(named[0])


def stamped_for(upload: Upload, roster: Roster) -> Student | None:
    """The student whose id is inside the notebook."""
    return roster.known_as(str(upload.stamp.get("student", "")))


def _folders(upload: Upload) -> set[str]:
    return {part.casefold() for part in upload.path.split("/")[:-1]}


def sender_of(
    upload: Upload, roster: Roster, assignment: str, other_files: OtherFiles = ALONE
) -> Sender | None:
    """The platform's record. The outermost counts: a student can name only what is inside it."""
    if upload.senders:
        return upload.senders[0]
    parts = upload.path.split("/")
    for depth, part in enumerate(parts, 1):
        is_file = depth == len(parts) or part.lower().endswith(".zip")
        for platform in platforms.PLATFORMS.values():
            sender = platform.sender(part, is_file)
            if sender and not _is_chance(sender, roster, assignment, other_files):
                return _narrowed(sender, upload, roster, other_files)
    return None


def _narrowed(sender: Sender, upload: Upload, roster: Roster, other_files: OtherFiles) -> Sender:
    """Where nothing says how to read the name, only the notebook can vouch for a part of it."""
    others = [other for other in other_files.senders if other.platform == sender.platform]
    titles = [column.title for column in roster.offered or []]
    if narrowed := platforms.platform(sender.platform).narrowed(sender, others, titles):
        return narrowed
    stamped = stamped_for(upload, roster)
    vouched = stamped and _is_theirs(sender, stamped)
    return sender if vouched else replace(sender, aliases=sender.aliases[:1])


def _is_chance(sender: Sender, roster: Roster, assignment: str, other_files: OtherFiles) -> bool:
    """Whether a name such as hw_2026_10_03 only looks like a platform's."""
    if _with_name(sender, roster):
        return False
    in_use = {roster.platform, *(other.platform for other in other_files.senders)}
    if sender.terse and sender.platform not in in_use:
        return True
    return sender.doubtful or (bool(assignment) and squash(sender.name) == squash(assignment))


def _claim(sender: Sender, stamped: Student | None, roster: Roster) -> Claim:
    platform, named = platforms.platform(sender.platform), _with_name(sender, roster)
    listed = roster.students if roster.platform == sender.platform else []
    accounts = {platform.account(student): student for student in listed}
    accounts.pop("", None)
    held = [accounts.get(key) for key in (*sender.aliases, sender.account)]
    if student := next(filter(None, held + list(map(roster.known_as, sender.aliases))), None):
        if named and student not in named:
            raise Unmatched(f"its sender has the name of {named[0]}, but the id of {student}")
        return Claim(student, sender)
    if accounts:  # the roster gives every student's account, and this is none of them
        if stamped and sender.anonymous and not sender.reply:
            return Claim(stamped, sender, BY_NOTEBOOK)
    else:
        likely = named or [student for student in roster.students if _could_be(sender, student)]
        if stamped and stamped in likely:
            return Claim(stamped, sender, SURE if len(likely) == 1 else BY_NOTEBOOK)
        if len(named) == 1:
            return Claim(named[0], sender, BY_NAME)
        if stamped and not likely and (sender.anonymous or _is_theirs(sender, stamped)):
            return Claim(stamped, sender, BY_NOTEBOOK)
    raise Unmatched(_why_not(sender, named, roster, bool(accounts)))


def _why_not(sender: Sender, named: list[Student], roster: Roster, by_account: bool) -> str:
    who, platform = f"its sender, {str(sender)!r},", platforms.platform(sender.platform).name
    if sender.anonymous and not by_account:
        return f"{platform} hides its sender, and the notebook does not say whose it is"
    if named and by_account:
        return (
            f"{who} has another number in {platform} than {named[0]} has in the roster. "
            "Is the roster out of date, or from another assignment?"
        )
    if named:
        return f"{who} fits several students"
    if sender.name and not any(student.name for student in roster.students):
        return f"{who} cannot be looked up: give --roster with the students' names"
    return f"{who} is not in the roster"


def _is_theirs(sender: Sender, student: Student) -> bool:
    """Whether an id or the start of an address is the sender's account, user name or name."""
    starts = [Student("", alias.partition("@")[0]) for alias in student.aliases]
    known = {spelling for start in starts for spelling in start.spellings}
    theirs = set(map(squash, (sender.name, *sender.aliases)))
    return bool(known & theirs) or (len(sender.account) > 2 and sender.account in student.aliases)


def _with_name(sender: Sender, roster: Roster) -> list[Student]:
    name = squash(sender.name)
    return [student for student in roster.students if name in student.spellings]


def _could_be(sender: Sender, student: Student) -> bool:
    """Whether the platform's name leaves room for the student: it may drop or add parts of one."""
    words = words_of(student.name)
    if " " in sender.name:  # its words can be told apart, so Ann is not Joanna
        shared = len(set(words) & set(words_of(sender.name)))
    else:
        shared = sum(word in squash(sender.name) for word in words if len(word) > 1)
    return bool(words) and shared >= min(2, len(words))


def _named_in(path: str, roster: Roster) -> list[Student]:
    """The students with an id or their whole name in the path. An id such as 2 could be chance."""
    words = words_of(path)
    runs = {"".join(words[i:j]) for i in range(len(words)) for j in range(i + 1, len(words) + 1)}
    telling = {run for run in runs if len(run) > 2}
    return [student for student in roster.students if telling & student.in_a_path]
