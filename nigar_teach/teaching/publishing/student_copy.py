"""What students get of a course: a folder that is also a repository for Binder, and a zip of it."""

import base64
import hashlib
import io
import zipfile
from importlib.metadata import distribution
from pathlib import Path

import nbformat
from jinja2 import Template

import nigar_teach
from nigar_teach.locations import shipped
from nigar_teach.student.workspace import with_record
from nigar_teach.teaching.publishing.course import Course
from nigar_teach.teaching.publishing.references import course_map

ZIP_COMMENT = b"Made by nigar-teach build, format 1"
_TEMPLATES = Path(__file__).with_name("files")
_LEFT_OUT = {"__pycache__", "_shipped"}
_SET_UP = """from nigar_teach.exercises import use_course

use_course("{0.name}", edition="{0.edition}")  # finds this lesson's checks"""


def lesson_files(course: Course) -> dict[str, bytes]:
    """The built lessons, the solutions that are published, the data and the checks, by path."""
    files = course.beside_lessons()
    for lesson in course.index.lessons:
        for name in [lesson.file] + [f"solutions/{lesson.file}"] * (not lesson.withheld):
            notebook = nbformat.read(course.folder / name, 4)
            set_up = nbformat.v4.new_code_cell(_SET_UP.format(course.index), id="use-course")
            notebook.cells.insert(1, set_up)  # below the title
            files[name] = (nbformat.writes(notebook) + "\n").encode()
        if not lesson.withheld:
            files |= {f"solutions/{name}": content for name, content in course.data.items()}
    return files


def student_files(course: Course) -> dict[str, bytes]:
    """The lessons' files, with a README and all that Binder needs. The kit is one of them."""
    wheel, first = _wheel(), course.index.lessons[0].file
    about = {"title": course.index.title, "map": course_map(course), "wheel": wheel[0]}
    about |= {"binder": course.settings.binder_link(first) or "", "first": first}
    own = course.folder / "requirements.txt"
    extra = b"\n" + own.read_bytes() if own.is_file() else b""

    def filled(name: str) -> bytes:
        text = (_TEMPLATES / name).read_text(encoding="utf-8")
        return Template(text, keep_trailing_newline=True).render(about, extra=extra).encode()

    return with_record(lesson_files(course)) | {
        "README.md": filled("students.md"),
        "binder/postBuild": filled("postBuild"),
        "binder/runtime.txt": shipped("binder/runtime.txt").read_bytes(),
        "binder/requirements.txt": shipped("binder/requirements.txt").read_bytes() + extra,
        f"binder/{wheel[0]}": wheel[1],
        **({"requirements.txt": extra.lstrip()} if extra else {}),
    }


def zipped(files: dict[str, bytes], folder: str = "") -> bytes:
    """The same files give the same bytes, so that git sees no change."""
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(f"{folder}/{name}".lstrip("/"))
            member.external_attr = 0o100644 << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
        archive.comment = ZIP_COMMENT * bool(folder)
    return content.getvalue()


def _wheel() -> tuple[str, bytes]:
    """This very kit, without its own lessons and assignments, which hold solutions."""
    package, kit = Path(nigar_teach.__file__).parent, distribution("nigar-teach")
    files = {
        f"nigar_teach/{path.relative_to(package).as_posix()}": path.read_bytes()
        for path in sorted(package.rglob("*"))
        if path.is_file()
        and not _LEFT_OUT & {*path.relative_to(package).parts}
        and not path.match("assignments/*.md")
    }
    info = f"nigar_teach-{kit.version}.dist-info"
    about = ("METADATA", "entry_points.txt", "licenses/LICENSE")
    for name, text in zip(about, map(kit.read_text, about), strict=True):
        files[f"{info}/{name}"] = (text or "").encode()
    files[f"{info}/WHEEL"] = b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    record = [f"{name},sha256={_hash(data)},{len(data)}\n" for name, data in files.items()]
    files[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()
    return f"nigar_teach-{kit.version}-py3-none-any.whl", zipped(files)


def _hash(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
