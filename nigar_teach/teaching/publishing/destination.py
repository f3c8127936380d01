"""Put a build into a folder, replacing the last build's files and nobody else's."""

from pathlib import Path

from nigar_teach.common.files import write
from nigar_teach.student.workspace import read_copy
from nigar_teach.teaching.publishing.student_copy import ZIP_COMMENT, zipped

RECORD = ".nigar-teach-build"  # lists the files that the last build wrote
_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini", ".git"}  # of Finder, Explorer, a new clone


def read_files(folder: Path) -> dict[str, bytes]:
    return {name: (folder / name).read_bytes() for name in _names(folder)}


def _names(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def check_destinations(folders: dict[str, Path], course: Path) -> None:
    """Each, by its option, must be a new or empty folder, or one that an earlier build made."""
    inputs = [course.resolve() / name for name in ("data", "source", "slides", "solutions")]
    if len(set(folders.values())) < len(folders):
        raise ValueError(f"give {' and '.join(folders)} different folders.")
    for option, folder in folders.items():
        if any(map(folder.is_relative_to, inputs)):
            raise ValueError(f"{folder} is part of the course. Give {option} another folder.")
        if folder.exists() and not folder.is_dir():
            raise ValueError(f"{folder} is a file. Give {option} a folder.")
        if {path.name for path in folder.glob("*")} - _LITTER and not (folder / RECORD).is_file():
            raise ValueError(
                f"{folder} holds files that nigar-teach build did not make. "
                f"Give {option} a new or empty folder."
            )


def deliver(files: dict[str, bytes], folder: Path) -> None:
    """Write the files. Those added to the folder since the last build, such as CNAME, stay."""
    folder.mkdir(parents=True, exist_ok=True)
    record, present = folder / RECORD, _names(folder)
    old = present & set(record.read_text("utf-8").splitlines()) if record.exists() else set()
    taken = {name.casefold() for name in files}  # on Windows and macOS, A.html is a.html
    if clashes := sorted(name for name in present - old if name.casefold() in taken):
        raise ValueError(f"The build would replace your file {folder / clashes[0]}. Move it first.")
    for name in old - files.keys():
        (folder / name).unlink()
    write(record, "".join(f"{name}\n" for name in sorted(files)))
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def deliver_to_students(files: dict[str, bytes], folder: Path, name: str) -> Path:
    """Write the folder, and a zip of it beside it, which is returned.

    The last zip shows what the last build wrote, and so which notebooks somebody has worked in.
    """
    archive = folder.with_name(f"{folder.name}.zip")
    if archive.exists():
        if not archive.read_bytes().endswith(ZIP_COMMENT):
            raise ValueError(f"The build would replace your file {archive}. Move it first.")
        for path, content in read_copy(archive).items():
            there = folder / path
            if path.endswith(".ipynb") and there.is_file() and there.read_bytes() != content:
                raise ValueError(
                    f"Somebody has worked in {there}, and the build would replace it. Move it out "
                    "of that folder, or delete it. To try the course, use `nigar-teach lab --from`."
                )
    deliver(files, folder)
    write(archive, zipped(files, name))
    return archive
