"""An assignment's master: an nbgrader notebook, or a jupytext file with short cell headers."""

import copy
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode
from nbgrader import preprocessors, utils
from nbgrader.nbgraderformat import MetadataValidator, SchemaTooOldError, ValidationError

from nigar_teach.teaching import assignments
from nigar_teach.teaching.grading import companions
from nigar_teach.teaching.grading.course import Assignment
from nigar_teach.teaching.grading.files import digest, is_reserved
from nigar_teach.teaching.solutions import blanked

ANSWER, WRITTEN, TEST = "answer", "written", "test"  # cells that students fill in, and their tests
DATA, HIDDEN, GIVEN = "data", "hidden", "given"  # a student's data, the tests' helpers, the rest
FILES = "nigar_teach_files"  # the master's metadata that lists the files that go with it
_NAME = r"[A-Za-z0-9][\w-]{0,63}"
_MARKER = r"(BEGIN|END)[\s_-]*(SOLUTION|HIDDEN[\s_-]*TEST|MARK[\s_-]*SCHEME)"


@dataclass(frozen=True)
class Question:
    """A cell that carries points."""

    name: str
    section: str  # the heading above it
    title: str
    points: float
    manual: bool


class Master:
    """A checked master. Each cell's id is its nbgrader id."""

    def __init__(self, name: str, notebook: NotebookNode) -> None:
        self.name, self.notebook = name, notebook
        self.cells = {cell.id: cell for cell in notebook.cells}
        self.versions = [self]  # then the earlier ones, whose copies students may still have
        self.files: dict[str, bytes] = {}  # what lies beside a notebook as it runs
        self.folder = Path()

    @classmethod
    def load(
        cls, name_or_path: str, more: Sequence[Path] = (), private: Sequence[Path] = ()
    ) -> "Master":
        """A shipped master by its name, or one's own by its path, with the files that it names.

        `more` are further files for students, and nothing in `private` goes with it.
        """
        shipped = {path.stem: path for path in Path(assignments.__file__).parent.glob("*.md")}
        path = shipped.get(name_or_path, Path(name_or_path))
        if not path.is_file():
            raise ValueError(
                f"{name_or_path!r} is neither a file nor one of {', '.join(sorted(shipped))}."
            )
        if not re.fullmatch(_NAME, path.stem, re.ASCII):
            raise ValueError(f"rename {path.name}: use only letters, digits, - and _.")
        if is_reserved(path.stem):
            raise ValueError(f"rename {path.name}: Windows allows no folder called {path.stem}.")
        try:
            text = path.read_text(encoding="utf-8-sig")
            read = jupytext.reads(text, {"extension": path.suffix})
            master = cls(path.stem, _in_nbgrader_format(read))
            master._check()
        except (ValueError, RuntimeError, ValidationError, SchemaTooOldError) as error:
            raise ValueError(f"{path}: {getattr(error, 'message', error)}") from error
        if name_or_path not in shipped or more:
            master._find_files(path, list(more), list(private))
        return master

    @classmethod
    def stored(cls, assignment: Assignment) -> "Master":
        paths = [assignment.master, *sorted(assignment.records.glob("master-*.ipynb"))]
        master, *earlier = (cls(assignment.name, nbformat.read(path, 4)) for path in paths)
        master.versions += earlier
        for name, entry in master.notebook.metadata.get(FILES, {}).items():
            master.files[name] = assignment.companion(entry["digest"]).read_bytes()
        return master

    @property
    def sent(self) -> list[str]:
        """Those of its files that students are given."""
        listed = self.notebook.metadata.get(FILES, {})
        return [name for name, entry in listed.items() if entry["sent"]]

    @cached_property
    def text(self) -> str:
        return nbformat.writes(self.notebook)

    @cached_property
    def stripped(self) -> dict[str, NotebookNode]:
        """The cells that students get, by id: no solutions, hidden tests or mark schemes."""
        notebook = copy.deepcopy(self.notebook)
        notebook.cells = [cell for cell in notebook.cells if role(cell) != HIDDEN]
        for cell in notebook.cells:
            if cell.cell_type == "code":
                cell.source = blanked(cell.source, _unfinished, markers=True)
        for step in (
            preprocessors.LockCells(),
            preprocessors.ClearSolutions(
                code_stub={"python": "# your code here"}, text_stub="*Your answer here.*"
            ),
            preprocessors.ClearHiddenTests(),
            preprocessors.ClearMarkScheme(enforce_metadata=False),
            preprocessors.ComputeChecksums(),
        ):
            notebook, _ = step.preprocess(notebook, {})
        for cell in notebook.cells:
            if role(cell) == WRITTEN:
                cell.pop("attachments", None)  # pictures in the model answer
        return {c.id: c for c in notebook.cells if c.source.strip() or role(c) != TEST}

    @cached_property
    def questions(self) -> list[Question]:
        found, section = [], ""
        for cell in self.notebook.cells:
            if role(cell) == GIVEN and cell.cell_type == "markdown":
                headings = re.findall(r"^##+ +(.+)", self.stripped[cell.id].source, re.MULTILINE)
                section = headings[-1] if headings else section
            if points := float(cell.metadata.nbgrader.get("points", 0)):
                title = str(cell.metadata.get("title", cell.id))
                found.append(Question(cell.id, section, title, points, role(cell) == WRITTEN))
        return found

    @property
    def points(self) -> float:
        return sum(question.points for question in self.questions)

    @property
    def title(self) -> str:
        heading = re.match(r"# +(.+)", self.notebook.cells[0].source)
        return heading[1] if heading and self.notebook.cells[0].cell_type != "code" else self.name

    def source_of(self, wanted: str) -> str:
        """The code of all cells with that role."""
        cells = (cell for cell in self.notebook.cells if cell.cell_type == "code")
        return "\n".join(cell.source for cell in cells if role(cell) == wanted)

    def _find_files(self, path: Path, more: list[Path], private: list[Path]) -> None:
        """Students get the files named in what they can read; the grader, those in any code."""
        visible = [cell.source for cell in self.stripped.values() if role(cell) != DATA]
        code = [c.source for c in self.cells.values() if c.cell_type == "code" and role(c) != DATA]
        sent = companions.named_in(visible, path, private) | companions.added(more, path)
        names = sorted(sent | companions.named_in(code, path, private))
        self.folder = path.parent.absolute()
        self.files = {name: (path.parent / name).read_bytes() for name in names}
        if self.files:
            self.notebook.metadata[FILES] = {
                name: {"digest": digest(content), "sent": name in sent}
                for name, content in self.files.items()
            }

    def _check(self) -> None:
        MetadataValidator().validate_nb(self.notebook)
        for cell in self.stripped.values():
            if marker := re.search(rf"^\W*{_MARKER}.*", cell.source, re.IGNORECASE | re.MULTILINE):
                raise ValueError(
                    f"students would see {marker[0].strip()!r} and what it was meant to hide. "
                    "Write the marker in capitals, with single spaces, and close each one."
                )
            if re.search(r"^\s*#+ *(HASHED )?AUTOTEST", cell.source, re.MULTILINE):
                raise ValueError("AUTOTEST lines are not supported: write the tests out.")
        if not self.questions:
            raise ValueError("no cell carries points.")
        if sum(role(cell) == DATA for cell in self.notebook.cells) > 1:
            raise ValueError("only one cell may be tagged 'data'.")


def role(cell: NotebookNode) -> str:
    """What a cell of a master is for."""
    if utils.is_solution(cell):
        return WRITTEN if utils.is_grade(cell) else ANSWER
    if utils.is_grade(cell):
        return TEST
    return next((tag for tag in (DATA, HIDDEN) if tag in cell.metadata.get("tags", [])), GIVEN)


def _unfinished(solution: str) -> list[str]:
    """What stands for a solution that names no variables: inside a function, an error."""
    return ["raise NotImplementedError"] * solution.lstrip("\n").startswith(" ")


def _in_nbgrader_format(read: NotebookNode) -> NotebookNode:
    """A fresh notebook without outputs, in which every cell has nbgrader metadata and an id."""
    notebook = nbformat.v4.new_notebook()
    notebook.metadata.kernelspec = nbformat.from_dict(
        {"name": "python3", "display_name": "Python 3", "language": "python"}
    )
    answers: list[str] = []
    for old in _without_tasks(read.cells):
        given = "given-" + digest(old.source)[:8]
        while any(cell.id == given for cell in notebook.cells):
            given += "-"
        grading = _grading(old, given)
        make = getattr(nbformat.v4, f"new_{old.cell_type}_cell")
        cell = make(old.source, id=grading["grade_id"])
        kept = {key: old.metadata[key] for key in ("tags", "title") if key in old.metadata}
        cell.metadata = nbformat.from_dict({**kept, "nbgrader": grading})
        if "builds_on" in old.metadata:
            cell.metadata.builds_on = _builds_on(old.metadata.builds_on, cell, answers)
        if role(cell) in (ANSWER, WRITTEN) and cell.cell_type == "code":
            answers.append(cell.id)
        if old.get("attachments"):
            cell.attachments = old.attachments
        if cell.cell_type != "code" and role(cell) in (DATA, HIDDEN):
            raise ValueError(f"only a code cell can be tagged {role(cell)!r}.")
        for tag in cell.metadata.get("tags", []):  # a misspelt `hidden` would release the cell
            meant = get_close_matches(tag.lower(), (DATA, HIDDEN), cutoff=0.8)
            if meant and tag not in meant:
                raise ValueError(
                    f"write the tag {tag!r} as {meant[0]!r}, or students see the cell."
                )
        notebook.cells.append(cell)
    return notebook


def _without_tasks(cells: list[NotebookNode]) -> Iterator[NotebookNode]:
    """An nbgrader task becomes its text, followed by a written answer with its points."""
    for cell in cells:
        if not utils.is_task(cell):
            yield cell
            continue
        grading = cell.metadata.pop("nbgrader")
        header = {WRITTEN: grading.get("grade_id"), "points": grading.get("points")}
        yield cell
        yield nbformat.v4.new_markdown_cell("As the task says.", metadata=header)


def _builds_on(declared: object, cell: NotebookNode, answers: list[str]) -> list[str]:
    if role(cell) != ANSWER or cell.cell_type != "code":
        raise ValueError(f"builds_on= belongs on an answer= cell, and {cell.id!r} is not one.")
    names = re.findall(r"[\w-]+", str(declared))
    if unknown := [name for name in names if name not in answers]:
        raise ValueError(
            f"{cell.id!r} builds on {unknown[0]!r}, which is not an earlier answer= cell. "
            f"Those are: {', '.join(answers) or 'none'}."
        )
    return names


def _grading(cell: NotebookNode, given: str) -> dict[str, object]:
    """The nbgrader metadata that a cell has, or that its short header stands for."""
    header = cell.metadata
    if utils.is_grade(cell) or utils.is_solution(cell):
        name, points = header.nbgrader.get("grade_id"), header.nbgrader.get("points")
        kind = role(cell)
    else:
        kind = next((key for key in (ANSWER, WRITTEN, TEST) if key in header), GIVEN)
        name, points = header.get(kind, given), header.get("points")
    if "incorrectly_encoded_metadata" in header:
        raise ValueError(f"cannot read the header {header.incorrectly_encoded_metadata!r}.")
    if not isinstance(name, str) or not re.fullmatch(_NAME, name, re.ASCII):
        raise ValueError(f"the cell name {name!r} must be letters, digits, - and _, in quotes.")
    graded = kind in (WRITTEN, TEST)
    if graded and not (isinstance(points, int | float) and 0 <= points < 1e6):
        raise ValueError(f"the cell {name!r} needs points=, a number that is 0 or more.")
    if points and not graded:
        raise ValueError(f"only test= and written= cells carry points: {cell.source[:60]!r}")
    return {
        "grade": graded,
        "grade_id": name,
        "locked": kind in (TEST, GIVEN),
        "schema_version": 3,
        "solution": kind in (ANSWER, WRITTEN),
    } | ({"points": points} if graded else {})
