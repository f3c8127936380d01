"""Generate the notebooks that students open, with their pictures, from the masters.

A generated notebook records a digest of its text, by which an edit to it is noticed. A solved one
also records a digest of all that its outputs depend on, and runs again only when that changes.
"""

import base64
import hashlib
import io
import json
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

import nbformat
from nbformat import NotebookNode, v4
from PIL import Image

from nigar_teach.common.files import write
from nigar_teach.exercises import index
from nigar_teach.exercises.index import Lesson
from nigar_teach.exercises.verdicts import PERSONAL
from nigar_teach.student.saved import FORMAT
from nigar_teach.teaching.publishing.course import Course
from nigar_teach.teaching.publishing.masters import Master
from nigar_teach.teaching.publishing.references import onward, prose
from nigar_teach.teaching.publishing.rehearsal import rehearse
from nigar_teach.widgets.live import saved_picture
from nigar_teach.widgets.live.view import WIDGET_VIEW

_SAVED = {"text/markdown": f"**{saved_picture.SAVED}** {saved_picture.REVIVE}."}


def notebook(course: Course, master: Master, lesson: Lesson, solved: bool) -> NotebookNode:
    """The notebook that a master stands for, without outputs."""
    numbers, cells = course.index.numbers, []
    for cell in master.cells:
        if cell.is_code:
            source = index.numbered(cell.solved if solved else cell.blank, numbers)
            cells.append(v4.new_code_cell(source, metadata=dict(cell.metadata)))
        else:
            cells.append(v4.new_markdown_cell(prose(course, cell, lesson)))
    if link := onward(course, lesson):
        cells.append(v4.new_markdown_cell(link))
    for position, made in enumerate(cells):
        made.id = f"{lesson.name[:50]}-{position:03}"
    about = {
        "format": FORMAT,
        "course": course.index.name,
        "lesson": lesson.name,
        "title": lesson.title,
        "exercises": list(lesson.exercises),
        "numbers": {name: numbers[f"ex:{name}"] for name in lesson.exercises},
        "titles": {name: entry.title for name, entry in lesson.exercises.items()},
        "text": _digest([cell.source for cell in cells]),
    } | ({"run": _run_digest(course, master, lesson)} if solved else {})
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    metadata = {"kernelspec": kernel, "language_info": {"name": "python"}, "nigar_teach": about}
    return v4.new_notebook(cells=cells, metadata=nbformat.from_dict(metadata))


def out_of_date(course: Course) -> list[str]:
    """The generated files that a build would write or remove."""
    wanted = {
        _path(course, lesson, solved): _content(notebook(course, master, lesson, solved))
        for master, lesson in course.lessons()
        for solved in (False, True)
    }
    present = {path: _content(made) for path, made in _generated(course).items()}
    stale = [path for path in wanted | present if wanted.get(path) != present.get(path)]
    record = course.index.folder / index.FILE
    stale += [record] * (not record.is_file() or record.read_text("utf-8") != course.index.text())
    return [path.relative_to(course.folder).as_posix() for path in stale]


def generate(course: Course, again: Collection[str] = ()) -> Iterator[str]:
    """Bring the generated files up to date, and run the lessons named in `again` in any case.

    Yields a line for each thing that it does.
    """
    before = _generated(course)
    wanted = {_path(course, x, solved) for x in course.index.lessons for solved in (False, True)}
    for path in wanted | before.keys():
        made = before.get(path)
        text = made and _digest([cell.source for cell in made.cells])
        if path.exists() and (made is None or made.metadata.nigar_teach.text != text):
            raise ValueError(
                f"{path} has been edited, and the build would replace it. Make your change in "
                "the master, in source/. Then delete this notebook, or move it away."
            )
    runs = {made.metadata.nigar_teach.get("run"): made for made in before.values()}
    for master, lesson in course.lessons():
        student, solved = (notebook(course, master, lesson, form) for form in (False, True))
        if (ran := runs.get(solved.metadata.nigar_teach.run)) is None or lesson.name in again:
            yield f"Running {lesson.title}"
            ran = rehearse(course, master, solved, student)
            _make_portable(ran)
        _copy_outputs(ran, solved, student)
        for made, path in (
            (student, _path(course, lesson, False)),
            (solved, _path(course, lesson, True)),
        ):
            if before.get(path) != made:
                write(path, nbformat.writes(made) + "\n")
                yield f"Wrote {path}"
    for path in sorted(before.keys() - wanted):
        path.unlink()
        yield f"Removed {path}"
    record = course.index.folder / index.FILE
    if not record.is_file() or record.read_text("utf-8") != course.index.text():
        write(record, course.index.text())


def _path(course: Course, lesson: Lesson, solved: bool) -> Path:
    return (course.folder / "solutions" if solved else course.folder) / lesson.file


def _generated(course: Course) -> dict[Path, NotebookNode]:
    """What earlier builds wrote. A notebook that somebody has renamed is theirs."""
    found = {}
    for path in [*course.folder.glob("*.ipynb"), *course.folder.glob("solutions/*.ipynb")]:
        with suppress(ValueError, AttributeError):
            made = nbformat.read(path, 4)
            if re.fullmatch(rf"\d\d_{re.escape(made.metadata.nigar_teach.lesson)}", path.stem):
                found[path] = made
    return found


def _content(made: NotebookNode) -> list[object]:
    return [made.metadata, *((cell.cell_type, cell.source, cell.metadata) for cell in made.cells)]


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]


def _run_digest(course: Course, master: Master, lesson: Lesson) -> str:
    """Of the lesson's code and checks, and of the numbers, data and solutions that they use."""
    code = [form for cell in master.code for form in (cell.solved, cell.blank)]
    prints_help = any(re.search(r"\b(hint|solution)\(", source) for source in code)
    for entry in lesson.exercises.values():
        code += [entry.options + entry.answer, *entry.tries, *(entry.hints * prints_help)]
        code += [str(entry.tolerance)] * bool(entry.tolerance)
    checks = [content.decode(errors="replace") for content in course.checks(lesson.name).values()]
    text, numbers = "\n".join(code + checks), course.index.numbers
    cited = [f"ex:{name}" for name in lesson.exercises] + index.REFERENCE.findall(text)
    recalled = [
        other.code[entry.cell]
        for other in course.index.lessons
        for name, entry in other.exercises.items()
        if re.search(rf"""recall\(\s*["']{name}["']""", text)
    ]
    data = [
        (name, hashlib.sha256(content).hexdigest())
        for name, content in course.data.items()
        if re.search(r"\bdata\b", text)  # however the path is written
    ]
    shown = [numbers.get(key) for key in cited]
    return _digest([text, shown, recalled, data, prints_help and lesson.withheld])


def _code(made: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in made.cells if cell.cell_type == "code"]


def _make_portable(ran: NotebookNode) -> None:
    for cell in _code(ran):
        explores = any(map(_is_still, cell.outputs))
        cell.outputs = [out for out in map(_portable, cell.outputs) if out is not None]
        if explores:
            cell.outputs.append(v4.new_output("display_data", data=_SAVED))


def _copy_outputs(ran: NotebookNode, solved: NotebookNode, student: NotebookNode) -> None:
    """Students get none from a cell that they fill in, that measures an answer or is `unrun`."""
    for source, done, blank in zip(_code(ran), _code(solved), _code(student), strict=True):
        done.outputs, done.execution_count = source.outputs, source.execution_count
        telling = done.source != blank.source or done.source.startswith("# Measure")
        if not (telling or "unrun" in done.metadata.get("tags", ())):
            blank.outputs, blank.execution_count = done.outputs, done.execution_count


def _is_still(output: NotebookNode) -> bool:
    """Whether this is the picture that an explorer leaves."""
    return "nigar-still" in output.get("data", {}).get("text/html", "")


def _portable(output: NotebookNode) -> NotebookNode | None:
    """The output without what needs a live kernel; None if nothing else is in it."""
    if output.output_type == "stream":
        return output if output.name == "stdout" else None
    if output.metadata.get(PERSONAL):
        return None
    if output.data.pop(WIDGET_VIEW, None) and "image/png" not in output.data:
        return None
    if _is_still(output):  # which holds the picture a second time
        del output.data["text/html"]
    if "image/png" in output.data:
        output.data["image/png"] = _smaller(output.data["image/png"])
    return nbformat.v4.new_output("display_data", data=output.data, metadata=output.metadata)


def _smaller(png: str) -> str:
    picture = Image.open(io.BytesIO(base64.b64decode(png)))
    if picture.mode != "P":
        picture = picture.convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE)  # type: ignore[assignment]
    buffer = io.BytesIO()
    picture.save(buffer, "png", optimize=True)
    return base64.b64encode(buffer.getvalue()).decode()
