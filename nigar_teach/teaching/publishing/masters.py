"""Read a lesson's master: its cells, where each stands in the file, and its exercises."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import jupytext

from nigar_teach.exercises.index import Entry
from nigar_teach.exercises.worked import OPTION
from nigar_teach.teaching.solutions import blanked, dots, shown

TITLE = re.compile(r"\A# +(?:\d+ · )?(.+)")
HEADING = re.compile(r"^(#+) +Exercise\b(?: +\d[\w.]*)? *[·:.–-]? *(.*)", re.M)
ABOUT = re.compile(r"\n*<!-- *(part|question): *(.*?) *-->")
_CHECK = re.compile(r"""^[^#\n]*\bcheck\(\s*["']([^"'\n]*)["']""", re.M)
_PRIVATE = re.compile(r"^ *### (TRY|HINT|ANSWER|TOLERANCE)\b:? *(.*(?:\n *###  .*)*)\n?", re.M)
_MARKER = re.compile(
    r"#+ *(?:(?:begin|end)[ _-]*sol\w*|TRY\b|HINT\b|ANSWER\b|TOLERANCE\b)|(?-i:(BEGIN|END) SOL)",
    re.I,
)
_MARKDOWN = {"extension": ".md", "split_at_heading": True}


@dataclass
class Cell:
    """`source` is as it was written. Code has a `solved` and a `blank` form too."""

    is_code: bool
    source: str
    line: int
    metadata: dict[str, Any]
    solved: str = ""
    blank: str = ""


@dataclass
class Master:
    """`faults` lists what is wrong with it, each with its place."""

    path: Path
    cells: list[Cell] = field(default_factory=list)
    title: str = ""
    about: dict[str, str] = field(default_factory=dict)
    exercises: dict[str, Entry] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def code(self) -> list[Cell]:
        return [cell for cell in self.cells if cell.is_code]

    def place(self, cell: Cell, offset: int = 0) -> str:
        """The file and line of a character in a cell."""
        line = cell.line + cell.source.count("\n", 0, offset)
        return f"source/{self.path.name}, line {line}"

    def search(
        self, pattern: str | re.Pattern[str], code: bool
    ) -> Iterator[tuple[str, re.Match[str]]]:
        """Each match in the text, and with `code` in the code too, after its place."""
        for cell in self.cells:
            for found in re.finditer(pattern, cell.source) if code or not cell.is_code else ():
                yield self.place(cell, found.start()), found


def read_master(path: Path) -> Master:
    try:
        text = path.read_text(encoding="utf-8-sig")
    except UnicodeError:
        raise ValueError(f"{path} must be saved as UTF-8.") from None
    master, position = Master(path), 0
    for read in jupytext.reads(text, _MARKDOWN).cells:
        position = max(position, text.find(read.source, position))
        metadata = {key: read.metadata[key] for key in ("name", "tags") if key in read.metadata}
        line = text.count("\n", 0, position) + 1
        master.cells.append(Cell(read.cell_type == "code", read.source, line, metadata))
        position += len(read.source) * text.startswith(read.source, position)
    if not (title := master.cells and TITLE.match(master.cells[0].source)):
        raise ValueError(f"{path} must begin with a title, such as '# The E-step'.")
    master.title = title[1].strip()
    master.about = {found[1]: found[2] for _, found in master.search(ABOUT, code=False)}
    _read_code(master)
    return master


def _read_code(master: Master) -> None:
    heading: Cell | None = None
    question = ""
    for cell in master.cells:
        if not cell.is_code:
            heading = cell if HEADING.match(cell.source) else heading
            question = cell.source if cell.source.startswith("#") else f"{question}\n{cell.source}"
            if found := re.search(r"(?im)^ *#+ *begin[ _-]*solution", cell.source):
                fault = "students would see this solution. Put it in a ```python cell."
                master.faults.append(f"{master.place(cell, found.start())}: {fault}")
            continue
        try:
            if name := _split(cell):
                if name in master.exercises:
                    raise ValueError(f"another exercise of this lesson is called {name!r}")
                master.exercises[name] = _entry(master, cell, heading, question)
                cell.metadata["exercise"] = name
                if heading:
                    heading.metadata["exercise"], heading = name, None
        except SyntaxError as error:
            fault = f"this exercise is not valid Python ({error.msg}: {(error.text or '').strip()})"
            master.faults.append(f"{master.place(cell)}: {fault}.")
        except ValueError as error:
            master.faults.append(f"{master.place(cell)}: {str(error).rstrip('.')}.")


def _split(cell: Cell) -> str | None:
    """Give a code cell its two forms, and return the name of the exercise that it checks."""
    public = _PRIVATE.sub("", cell.source).rstrip()
    cell.solved, cell.blank = shown(public), blanked(public, dots)
    if marker := _MARKER.search(
        re.sub(r"(?m)^ *# ((?i:try|hint|answer|tolerance))\b.*|\S +#.*", "", cell.blank)
    ):
        raise ValueError(
            f"students would see {marker[0]!r}. Write ### BEGIN SOLUTION and ### END SOLUTION as a "
            "pair, and ### TRY and ### HINT, in capitals"
        )
    if not (names := _CHECK.findall(cell.solved)):
        return None
    last = ast.parse(cell.solved).body[-1]
    call = last.value if isinstance(last, ast.Expr) else None
    if len(names) > 1 or not (isinstance(call, ast.Call) and ast.unparse(call.func) == "check"):
        raise ValueError('an exercise has one check("name", answer), as the last line of its cell')
    if len(call.args) != 2 or not _CHECK.search(cell.blank):
        raise ValueError('write check("name", answer), below ### END SOLUTION')
    if not re.fullmatch(r"[a-z][a-z0-9_-]*", names[0]):
        raise ValueError(
            f'give the exercise a name in small letters, such as "e-step", in place of '
            f'"{names[0]}". The build numbers it'
        )
    compile(cell.blank, "the student's cell", "exec")
    return str(names[0])


def _entry(master: Master, cell: Cell, heading: Cell | None, question: str) -> Entry:
    if not (title := heading and HEADING.match(heading.source)):
        raise ValueError("put a heading above this exercise, such as '### Exercise · The E-step'")
    private = [(k, re.sub(r"\n *### +", " ", text)) for k, text in _PRIVATE.findall(cell.source)]
    tolerance = dict(private).get("TOLERANCE", "0")
    if not re.fullmatch(r"\d*\.?\d+(e-\d+)? *", tolerance) or float(tolerance) >= 1:
        raise ValueError("write the relative tolerance as in ### TOLERANCE 0.001")
    return Entry(
        title=re.sub(r"[$\\`]", "", title[2]).strip(),
        cell=next(i for i, other in enumerate(master.code) if other is cell),
        options="\n".join(found[0] for found in OPTION.finditer(question)),
        tries=[text for kind, text in private if kind == "TRY"],
        hints=[text for kind, text in private if kind == "HINT"],
        answer=dict(private).get("ANSWER", ""),
        tolerance=float(tolerance),
    )
