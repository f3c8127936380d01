"""Which names each answer of a master defines, which tests read them, and what builds on what."""

from functools import lru_cache

from nigar_teach.teaching.grading.masters.master import Master
from nigar_teach.teaching.grading.masters.roles import ANSWER, GIVEN, HIDDEN, TEST, WRITTEN, role
from nigar_teach.teaching.grading.masters.statements import (
    Statement,
    behind,
    bound,
    defining,
    free,
    joined,
    split,
)


class Dependencies:
    def __init__(self, master: Master) -> None:
        self.provides: dict[str, set[str]] = {}  # by answer cell
        self.subjects: dict[str, dict[str, str]] = {}  # by test: the answer behind each name read
        self.builds_on: dict[str, set[str]] = {}  # by answer, however indirectly
        self.names: dict[str, set[str]] = {}  # by test: all that the master has defined by then
        self._upto: dict[str, list[Statement]] = {}  # the solution, to the end of each answer
        self.visible: dict[str, tuple[Statement, ...]] = {}  # by test: what students can run
        self.hands_on: dict[str, set[str]] = {}  # by test: its names that the solution goes on with
        solution: list[Statement] = []  # `code`, and what the tests hand on
        hidden, code = bound(split(master.source_of(HIDDEN))), list[Statement]()
        given, latest = list[Statement](), dict[str, str]()
        for name, cell in master.cells.items():
            statements = split(cell.source) if cell.cell_type == "code" else ()
            if role(cell) == TEST:
                self.names[name] = bound(code)
                shown = master.stripped.get(name)
                self.visible[name] = split(shown.source) if shown and statements else ()
                own = bound(self.visible[name]) - bound(code)
                self.hands_on[name] = own & free(_after(master, name))
                solution += defining(self.hands_on[name], self.visible[name])
                read = free(statements) - hidden
                self.subjects[name] = {each: latest[each] for each in sorted(read & latest.keys())}
            elif role(cell) == GIVEN:
                code += statements
                given += statements
                solution += statements
            elif role(cell) in (ANSWER, WRITTEN) and cell.cell_type == "code":
                code += statements
                self.provides[name] = bound(s for s in statements if not s.imports)
                latest |= dict.fromkeys(self.provides[name], name)
                direct = cell.metadata.get("builds_on", [])
                self.builds_on[name] = set(direct).union(*(self.builds_on[d] for d in direct))
                solution += statements
                self._upto[name] = list(solution)
        self.given = given
        self.imports = joined(s for s in given if s.imports and not s.binds & latest.keys())
        stubs = [master.stripped[name].source for name in self.provides]
        self.stubs = {statement.key for stub in stubs for statement in split(stub)}
        self.asked = {  # the variables that are left blank for the student, with their answers
            each: name
            for name, stub in zip(self.provides, stubs, strict=True)
            for each in sorted(bound(s for s in split(stub) if s.empty and not s.defines))
        }
        solved = {statement.key for statement in code}
        self._blanks = self.stubs - solved

    def is_blank(self, statement: Statement) -> bool:
        return statement.empty or statement.key in self._blanks

    def reference(self, answer: str, names: set[str]) -> str:
        """As much of the solution as defines these names. It needs only the student's data."""
        code = self._upto[answer]
        needed = behind(names, code) - bound(s for s in code if s.imports)
        return joined(s for s in code if s.imports or (s.binds | s.changes) & needed)


dependencies_of = lru_cache(maxsize=4)(Dependencies)


def _after(master: Master, test: str) -> list[Statement]:
    """The given code and the solutions below a test."""
    cells = list(master.cells.values())[list(master.cells).index(test) :]
    code = [c for c in cells if c.cell_type == "code" and role(c) in (GIVEN, ANSWER, WRITTEN)]
    return [statement for cell in code for statement in split(cell.source)]
