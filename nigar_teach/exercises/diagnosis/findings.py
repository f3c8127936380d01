"""A cause that was found, and how it is shown: a sentence, then the student's line, marked."""

import ast
import linecache
from collections.abc import Sequence
from dataclasses import dataclass
from traceback import FrameSummary

from nigar_teach.exercises.verdicts import Verdict, wrong

_WIDTH = 84


@dataclass(frozen=True)
class Place:
    """Characters `start` to `end` of a line. A line numbered 0 is an answer as SymPy prints it."""

    line: str
    number: int
    start: int
    end: int
    function: str = ""

    @classmethod
    def of(cls, node: ast.AST) -> "Place":
        """Where a node is that `source_code.labelled` has seen."""
        at = vars(node)
        end = at["end_col_offset"] if at["end_lineno"] == at["lineno"] else None
        line, number = at["lines"][at["lineno"] - 1], at["lineno"] * (not at["printed"])
        return cls._in(line, number, at["col_offset"], end, at["function"])

    @classmethod
    def running(cls, frame: FrameSummary) -> "Place | None":
        """What a frame of a traceback was computing, if its source can be had."""
        line = linecache.getline(frame.filename, frame.lineno or 0)
        end = frame.end_colno if frame.end_lineno == frame.lineno else None
        name = "" if frame.name.startswith("<") else frame.name
        return cls._in(line, frame.lineno or 0, frame.colno or 0, end, name) if line else None

    @classmethod
    def _in(cls, line: str, number: int, start: int, end: int | None, function: str) -> "Place":
        raw = line.rstrip().encode()  # Python counts columns in bytes
        first, last = (len(raw[:n].decode(errors="ignore")) for n in (start, end))
        first = max(first, len(line) - len(line.lstrip()))
        return cls(line.rstrip(), number, first, last, function)

    @property
    def text(self) -> str:
        return self.line[self.start : self.end]

    @property
    def quoted(self) -> str:
        return f"`{self.text}`" if len(self.text) <= 70 else f"`{self.text[:60]} …`"

    def shown(self) -> list[str]:
        indent = len(self.line) - len(self.line.lstrip())
        left = max(indent, min(self.start - 20, len(self.line) - _WIDTH))
        lead = "… " * (left > indent)
        line = lead + self.line[left : left + _WIDTH] + " …" * (len(self.line) > left + _WIDTH)
        marks = " " * (len(lead) + self.start - left) + "^" * max(self.end - self.start, 1)
        where = f"in {self.function or 'your cell'}, line {self.number}:"
        return [where if self.number else "your answer:", f"  {line}", f"  {marks[: len(line)]}"]


@dataclass(frozen=True)
class Finding:
    """`name` is the kind of slip, for a class summary; None if `text` only says what was seen.

    Graded feedback shows `text` alone, so it must stand by itself and quote no test's values.
    """

    name: str | None
    text: str
    places: Sequence[Place] = ()
    clues: Sequence[str] = ()  # what the solution has and the answer lacks, for choosing a hint

    def verdict(self, evidence: Sequence[str] = ()) -> Verdict:
        marked = [line for place in dict.fromkeys(self.places) for line in place.shown()]
        return wrong("\n  ".join([self.text, *marked, *evidence]), self.name)
