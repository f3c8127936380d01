"""The course folder: its format version, its secret, and where each assignment's records lie."""

import hmac
import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from nigar_teach.common.files import write
from nigar_teach.teaching.grading.files import read_json, write_json
from nigar_teach.teaching.grading.lms import MoodleWorksheet
from nigar_teach.teaching.grading.roster import from_json, to_json
from nigar_teach.teaching.grading.students import Roster, Student

FORMAT = 2


@dataclass(frozen=True)
class Address:
    """Where an assignment's marking pages are served, on this computer only."""

    port: int
    token: str  # so that other users and web pages cannot guess it

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}/{self.token}/"


@dataclass(frozen=True)
class Assignment:
    """One assignment's part of the course folder. Only `records` cannot be made again."""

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

    def data(self, student: Student) -> Path:
        return self._own("data", student)

    def result(self, student: Student) -> Path:
        return self._own("results", student)

    def _own(self, kind: str, student: Student) -> Path:
        earlier = self.records / kind / f"{student.plain_label}.json"  # format 1 allowed con.json
        return earlier if earlier.is_file() else earlier.with_stem(student.label)

    def submission(self, digest: str) -> Path:
        return self.records / "submissions" / f"{digest}.ipynb"

    def companion(self, digest: str) -> Path:
        return self.records / "files" / digest

    def marking_address(self, port: int | None = None) -> Address:
        """The same each time, so that the summary can link to it. `port` moves it."""
        path = self.records / "address.json"
        stored = read_json(path) or {
            "port": 20_000 + secrets.randbelow(12_000),
            "token": secrets.token_urlsafe(16),
        }
        address = Address(port or stored["port"], stored["token"])
        if stored != (new := {"format": 1, **asdict(address)}):
            write_json(path, new)
        return address

    def read_roster(self) -> Roster:
        return from_json(read_json(self.roster))

    def write_roster(self, roster: Roster) -> None:
        write_json(self.roster, to_json(roster))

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
            settings = self.folder.parent / "course.json"
            if read_json(settings)["format"] < FORMAT:  # what follows may write the later format
                write_json(settings, {"format": FORMAT})
            yield


class Course:
    """An existing course folder, in a format that this release understands."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        settings = read_json(folder / "course.json")
        version = settings.get("format") if isinstance(settings, dict) else None
        if not isinstance(version, int):
            raise ValueError(
                f"nothing has been released in {folder.absolute()}: it is not a course folder. "
                "Name yours with --course, or start one with: nigar-teach grade release"
            )
        if version > FORMAT:
            raise ValueError(
                f"{folder} has format {version}, and this release reads up to {FORMAT}. "
                "Upgrade nigar-teach."
            )

    @classmethod
    def open_or_start(cls, folder: Path) -> "Course":
        if not (folder / "course.json").exists():
            if folder.exists() and any(not p.name.startswith(".") for p in folder.iterdir()):
                raise ValueError(f"{folder} holds other files. Give --course a new folder.")
            folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            write(folder / "secret.txt", secrets.token_hex(32).encode())
            os.chmod(folder / "secret.txt", 0o600)
            if not (folder / ".gitignore").exists():
                write(folder / ".gitignore", b"# Grades, solutions and a secret.\n*\n")
            write_json(folder / "course.json", {"format": FORMAT})
        return cls(folder)

    def seed(self, assignment: str, student: Student) -> int:
        """A student's seed, which nobody can work out without the course's secret."""
        return int.from_bytes(self.key(assignment, student.id))

    def key(self, *purpose: str) -> bytes:
        path = self.folder / "secret.txt"
        if not path.exists() or not (secret := path.read_bytes().strip()):
            raise ValueError(f"{path} is missing or empty. Restore it from a backup.")
        return hmac.digest(secret, "\n".join(purpose).encode(), "sha256")

    def assignment(self, name: str) -> Assignment:
        """The folder for an assignment, which may be new."""
        for other in self.assignments():
            if other.name != name and other.name.casefold() == name.casefold():
                raise ValueError(
                    f"the course has {other.name}, and on Windows and macOS {name} would share "
                    "its folder. Rename the master."
                )
        return Assignment(self.folder / name)

    def without_taken_columns(self, assignment: Assignment, roster: Roster) -> Roster:
        """The roster with other assignments' columns marked as used, so that none is guessed."""
        taken = {other.read_roster().column for other in self.assignments() if other != assignment}
        if not roster.offered or roster.platform == MoodleWorksheet.key:
            return roster
        offered = [replace(c, used=c.used or c.heading in taken) for c in roster.offered]
        return replace(roster, offered=offered)

    def assignments(self) -> list[Assignment]:
        found = [Assignment(folder) for folder in sorted(self.folder.iterdir()) if folder.is_dir()]
        return [assignment for assignment in found if assignment.roster.exists()]

    def released(self, name: str) -> Assignment:
        """The assignment of that name, which may also be the path of its master."""
        known = {assignment.name: assignment for assignment in self.assignments()}
        if Path(name).stem not in known:
            raise ValueError(
                f"{name!r} has not been released in {self.folder}. "
                f"Released so far: {', '.join(known) or 'nothing'}."
            )
        return known[Path(name).stem]
