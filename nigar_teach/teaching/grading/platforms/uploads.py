"""The files in `upload/` that a platform takes: their names, and the zip of notebooks."""

import io
import zipfile
from collections.abc import Iterable
from pathlib import Path

from nigar_teach.common.files import write
from nigar_teach.teaching.grading import platforms
from nigar_teach.teaching.grading.people.spelling import squash
from nigar_teach.teaching.grading.people.students import Roster
from nigar_teach.teaching.grading.storage.folder import AssignmentFolder


def upload_path(assignment: AssignmentFolder, platform: platforms.Platform, what: str) -> Path:
    suffix = platform.suffix if what == "grades" else ".zip"
    return assignment.upload / f"{squash(platform.name)}-{what}{suffix}"


def sheet_paths(assignment: AssignmentFolder) -> set[Path]:
    return {
        upload_path(assignment, platform, "grades") for platform in platforms.PLATFORMS.values()
    }


def withdraw_feedback(assignment: AssignmentFolder) -> None:
    """Remove the zips, so that nobody uploads one that is out of date."""
    for platform in platforms.PLATFORMS.values():
        upload_path(assignment, platform, "feedback").unlink(missing_ok=True)


def write_handout(
    assignment: AssignmentFolder, roster: Roster, copies: dict[str, Path], beside: dict[str, bytes]
) -> list[str]:
    """Write a zip that gives each student their notebook, if the platform takes one."""
    platform = platforms.platform(roster.platform)
    folders = {s.id: folder for s in roster.students if (folder := platform.handout_folder(s))}
    if not folders:
        return []
    members = []
    for student_id, folder in folders.items():
        members.append((f"{folder}/{copies[student_id].name}", copies[student_id].read_bytes()))
        members += [(f"{folder}/{name}", content) for name, content in beside.items()]
    path = upload_path(assignment, platform, "handout")
    write(path, zipped(members))
    return [f"Or upload {path} in {platform.name}, at {platform.files_go}."]


def zipped(members: Iterable[tuple[str, bytes]]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members:
            archive.writestr(name, content)
    return buffer.getvalue()
