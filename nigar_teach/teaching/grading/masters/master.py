"""An assignment's master: an nbgrader notebook, or a jupytext file with short cell headers."""

import copy
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode
from nbgrader import preprocessors
from nbgrader.nbgraderformat import MetadataValidator, SchemaTooOldError, ValidationError

from nigar_teach.teaching import assignments
from nigar_teach.teaching.grading.masters import data_files
from nigar_teach.teaching.grading.masters.headers import NAME_PATTERN, in_nbgrader_format
from nigar_teach.teaching.grading.masters.roles import DATA, GIVEN, HIDDEN, TEST, WRITTEN, role
from nigar_teach.teaching.grading.storage.files import digest, is_reserved
from nigar_teach.teaching.grading.storage.folder import AssignmentFolder
from nigar_teach.teaching.solutions import blanked

FILES = "nigar_teach_files"  # the master's metadata that lists the files that go with it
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
        if not re.fullmatch(NAME_PATTERN, path.stem, re.ASCII):
            raise ValueError(f"rename {path.name}: use only letters, digits, - and _.")
        if is_reserved(path.stem):
            raise ValueError(f"rename {path.name}: Windows allows no folder called {path.stem}.")
        try:
            text = path.read_text(encoding="utf-8-sig")
            read = jupytext.reads(text, {"extension": path.suffix})
            master = cls(path.stem, in_nbgrader_format(read))
            master._check()
        except (ValueError, RuntimeError, ValidationError, SchemaTooOldError) as error:
            raise ValueError(f"{path}: {getattr(error, 'message', error)}") from error
        if name_or_path not in shipped or more:
            master._find_files(path, list(more), list(private))
        return master

    @classmethod
    def stored(cls, assignment: AssignmentFolder) -> "Master":
        paths = [assignment.master, *sorted(assignment.records.glob("master-*.ipynb"))]
        master, *earlier = (cls(assignment.name, nbformat.read(path, 4)) for path in paths)
        master.versions += earlier
        for name, entry in master.notebook.metadata.get(FILES, {}).items():
            master.files[name] = assignment.data_file(entry["digest"]).read_bytes()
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
        sent = data_files.named_in(visible, path, private) | data_files.added(more, path)
        names = sorted(sent | data_files.named_in(code, path, private))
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


def _unfinished(solution: str) -> list[str]:
    """What stands for a solution that names no variables: inside a function, an error."""
    return ["raise NotImplementedError"] * solution.lstrip("\n").startswith(" ")
