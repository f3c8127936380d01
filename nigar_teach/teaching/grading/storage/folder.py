"""The grading folder: its format version, its secret, and where each assignment's records lie.

It is private. A course folder is something else: it holds a lecturer's lessons, and is published.
"""

import hmac
import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from nigar_teach.common.files import write
from nigar_teach.teaching.grading.storage.files import file_name, plain_name, read_json, write_json

FORMAT = 2
MARKER = "course.json"  # every grading folder has this file, which gives its format
_COURSE_SETTINGS, _PUBLISHED = "course.toml", ("data", "source", "slides")  # of a course folder


@dataclass(frozen=True)
class MarkingAddress:
    """Where an assignment's marking pages are served, on this computer only."""

    port: int
    token: str  # so that other users and web pages cannot guess it

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}/{self.token}/"


@dataclass(frozen=True)
class AssignmentFolder:
    """One assignment's part of the grading folder. Only `records` cannot be made again."""

    folder: Path

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def records(self) -> Path:
        return self.folder / "records"

    @property
    def upload(self) -> Path:
        return self.folder / "upload"

    @property
    def master(self) -> Path:
        return self.records / "master.ipynb"

    @property
    def roster(self) -> Path:
        return self.records / "roster.json"

    @property
    def collected(self) -> Path:
        return self.records / "collected.json"

    @property
    def marks(self) -> Path:
        return self.records / "marks.json"

    @property
    def ledger(self) -> Path:
        return self.records / "written.json"

    def data(self, student_id: str) -> Path:
        return self._own("data", student_id)

    def result(self, student_id: str) -> Path:
        return self._own("results", student_id)

    def _own(self, kind: str, student_id: str) -> Path:
        """Format 1 allowed names that Windows reserves, such as con.json."""
        earlier = self.records / kind / f"{plain_name(student_id)}.json"
        return earlier if earlier.is_file() else earlier.with_stem(file_name(student_id))

    def submission(self, digest: str) -> Path:
        return self.records / "submissions" / f"{digest}.ipynb"

    def data_file(self, digest: str) -> Path:
        return self.records / "files" / digest

    def marking_address(self, port: int | None = None) -> MarkingAddress:
        """The same each time, so that the summary can link to it. `port` moves it."""
        path = self.records / "address.json"
        stored = read_json(path) or {
            "port": 20_000 + secrets.randbelow(12_000),
            "token": secrets.token_urlsafe(16),
        }
        address = MarkingAddress(port or stored["port"], stored["token"])
        if stored != (new := {"format": 1, **asdict(address)}):
            write_json(path, new)
        return address

    def read_collected(self) -> dict[str, Any]:
        """By student, the file to grade or the problem; unmatched files; the choices made."""
        parts = ("students", "unmatched", "matches", "digests", "dismissed")
        return {part: {} for part in parts} | read_json(self.collected, {})

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other commands out. SQLite's lock is portable, and ends with its process."""
        self.records.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(self.records / "lock", timeout=0)) as lock:
            try:
                lock.execute("BEGIN EXCLUSIVE")
            except sqlite3.OperationalError as error:
                raise ValueError(
                    f"another nigar-teach command is working on {self.name} ({error}). "
                    "Let it finish, or stop it with Ctrl-C."
                ) from error
            settings = self.folder.parent / MARKER
            if read_json(settings)["format"] < FORMAT:  # what follows may write the later format
                write_json(settings, {"format": FORMAT})
            yield


class GradingFolder:
    """An existing grading folder, in a format that this release understands."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        settings = read_json(folder / MARKER)
        version = settings.get("format") if isinstance(settings, dict) else None
        if not isinstance(version, int):
            raise ValueError(
                f"nothing has been released in {folder.absolute()}: it is not a grading folder. "
                "Name yours with --grading-folder, or start one with: nigar-teach grade release"
            )
        if version > FORMAT:
            raise ValueError(
                f"{folder} has format {version}, and this release reads up to {FORMAT}. "
                "Upgrade nigar-teach."
            )

    @classmethod
    def open_or_start(cls, folder: Path) -> "GradingFolder":
        if not (folder / MARKER).exists():
            _refuse_published(folder)
            if folder.exists() and any(not p.name.startswith(".") for p in folder.iterdir()):
                raise ValueError(f"{folder} holds other files. Give --grading-folder a new folder.")
            folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            write(folder / "secret.txt", secrets.token_hex(32).encode())
            os.chmod(folder / "secret.txt", 0o600)
            if not (folder / ".gitignore").exists():
                write(folder / ".gitignore", b"# Grades, solutions and a secret.\n*\n")
            write_json(folder / MARKER, {"format": FORMAT})
        return cls(folder)

    def seed(self, assignment: str, student_id: str) -> int:
        """A student's seed, which nobody can work out without the folder's secret."""
        return int.from_bytes(self.key(assignment, student_id))

    def key(self, *purpose: str) -> bytes:
        path = self.folder / "secret.txt"
        if not path.exists() or not (secret := path.read_bytes().strip()):
            raise ValueError(f"{path} is missing or empty. Restore it from a backup.")
        return hmac.digest(secret, "\n".join(purpose).encode(), "sha256")

    def assignment(self, name: str) -> AssignmentFolder:
        """The folder for an assignment, which may be new."""
        for other in self.assignments():
            if other.name != name and other.name.casefold() == name.casefold():
                raise ValueError(
                    f"{other.name} has been released here, and on Windows and macOS {name} would "
                    "share its folder. Rename the master."
                )
        return AssignmentFolder(self.folder / name)

    def assignments(self) -> list[AssignmentFolder]:
        found = [
            AssignmentFolder(folder) for folder in sorted(self.folder.iterdir()) if folder.is_dir()
        ]
        return [assignment for assignment in found if assignment.roster.exists()]

    def released(self, name: str) -> AssignmentFolder:
        """The assignment of that name, which may also be the path of its master."""
        known = {assignment.name: assignment for assignment in self.assignments()}
        if Path(name).stem not in known:
            raise ValueError(
                f"{name!r} has not been released in {self.folder}. "
                f"Released so far: {', '.join(known) or 'nothing'}."
            )
        return known[Path(name).stem]


def _refuse_published(folder: Path) -> None:
    """Keep solutions, grades and the secret out of what `nigar-teach build` publishes."""
    for path in (Path(os.path.abspath(folder)), folder.resolve()):  # either end of a link
        if (path / _COURSE_SETTINGS).is_file():
            raise ValueError(
                f"{folder} is a course folder, which holds lessons and is published. Grades need "
                "a private folder of their own: add, for example, --grading-folder grading."
            )
        for inner in (path, *path.parents):
            if inner.name.casefold() in _PUBLISHED and (inner.parent / _COURSE_SETTINGS).is_file():
                raise ValueError(
                    f"{folder} would be in {inner.name}/ of the course folder {inner.parent}, "
                    "which is published. Give --grading-folder a place outside it."
                )
