"""The smallest repair: one edit, then two, that make an answer right on fresh cases too."""

import ast
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from nigar_teach.common.wording import listing
from nigar_teach.core.distribution import NIG
from nigar_teach.exercises.base import Mistake
from nigar_teach.exercises.diagnosis.edits import edits, kinds
from nigar_teach.exercises.diagnosis.edits.editor import Edit, Stock
from nigar_teach.exercises.diagnosis.edits.expressions import TOOLS
from nigar_teach.exercises.diagnosis.findings import Finding, Place
from nigar_teach.exercises.diagnosis.problem import Failure, Function, Problem, Trial
from nigar_teach.exercises.diagnosis.programs import Program
from nigar_teach.exercises.diagnosis.variables import Variables
from nigar_teach.exercises.source_code import names_in
from nigar_teach.exercises.values import close, fields_of, parts

_COMMON = 1.6  # the rarity up to which every pair of edits is tried
_FEW = 120  # with no more edits than this, rarer pairs are tried too
# Slips of the hand, whose repair neither drops nor collapses any of the student's work.
_TYPING = [kinds.SIGN, kinds.BACKWARDS, kinds.ORDER, kinds.TAIL, kinds.TOTAL, kinds.NO_POWER]


class Search:
    """Edits of a program, towards the results of `trials`."""

    def __init__(self, problem: Problem, program: Program, trials: Sequence[Trial]) -> None:
        self.problem, self.program, self.trials = problem, program, trials
        solution = problem.solution.tree if problem.solution else ast.Module([], [])
        literals: Any = (n.value for n in ast.walk(solution) if isinstance(n, ast.Constant))
        constants = sorted({value for value in literals if type(value) in (int, float)})
        self.stock = Stock(constants, list(_field_groups(trials[0][0].values())))
        self.trusted = set() if program is problem.solution else problem.trusted(program)
        self.edits, self.variables = self._edits(), Variables(problem)
        self.progress: list[tuple[Edit, tuple[int, int]]] = []
        self.uncovered: tuple[Edit, Mistake] | None = None  # a slip, and a listed mistake under it

    def _edits(self) -> list[Edit]:
        body = [s for s in self.program.tree.body if getattr(s, "name", "") not in self.trusted]
        return edits(ast.Module(body, []), self.stock)

    def _try(self, *made: Edit) -> tuple[bool, Any, Function]:
        """Whether the edited program passes, its first result, and the program."""
        with ExitStack() as stack:
            for edit in made:
                stack.enter_context(edit.made())
            function = self.program.build(**TOOLS)
        (case, wanted), *rest = self.trials
        value = self.problem.call(function, case)
        passed = self.problem.right(value, wanted) and self.problem.passes(function, rest)
        return passed, value, function

    def single(self, until: float) -> list[Edit]:
        """The likeliest single repairs: after one is found, far rarer kinds are not tried."""
        found: list[Edit] = []
        for edit in self.edits:
            if self.problem.spent(until) or (found and edit.kind.rarity > found[0].kind.rarity + 1):
                break
            passed, value, function = self._try(edit)
            self.progress.append((edit, self._progress(value)))
            found += [edit] * passed
            if not (found or self.uncovered) and self.program is not self.problem.solution:
                likely = edit.kind.rarity <= 3 and not isinstance(value, Failure)
                mistake = likely and self.problem.mistaken(function, value)
                self.uncovered = (edit, mistake) if mistake and self._is_progress(edit) else None
        return found

    def _is_progress(self, edit: Edit) -> bool:
        """An edit may also reach a listed mistake by making the answer worse."""
        before = self.variables.shared(self.program)
        with edit.made():
            after = self.variables.shared(self.program)
        typing = any(edit.kind.advice == kind.advice for kind in _TYPING)
        return after > before or (typing and after == before)

    def double(self, until: float) -> list[Edit]:
        for pair in self._pairs():
            if self.problem.spent(until):
                break
            if self._try(*pair)[0]:
                return list(pair)
        return []

    def _pairs(self) -> Iterator[tuple[Edit, Edit]]:
        """First those whose first edit puts more of the work right, then all the common ones."""
        base, known = self._progress(self._try()[1]), self.variables.count(self.program)
        hopeful = [edit for edit, progress in self.progress if progress > base][:3]
        common = [edit for edit in self.edits if edit.kind.rarity <= _COMMON]
        for edit in (e for e in self.edits if e.kind.rarity <= 2.5 and self.variables.named):
            if self.problem.spent(0.68):
                break
            with edit.made():
                hopeful += [edit] * (self.variables.count(self.program) > known)
        for low, high in ((-1, _COMMON), (_COMMON, 3), (3, 5)):
            for first in hopeful[:6]:
                with first.made():
                    later = self._edits()
                yield from ((first, e) for e in later if low < e.kind.rarity <= high)
        few = [edit for edit in self.edits if edit.kind.rarity <= 3]
        pairs = combinations(few if len(few) <= _FEW else common, 2)
        yield from sorted(pairs, key=lambda pair: sum(edit.kind.rarity for edit in pair))

    def _progress(self, value: Any) -> tuple[int, int]:
        """How near a result is: its right parts, and those that at least have the right form."""
        wanted = self.trials[0][1]
        ours = parts(wanted, wanted) or []
        theirs = None if isinstance(value, Failure) else parts(value, wanted)
        pairs = list(zip(theirs or [], ours, strict=False))
        right = sum(close(a, b, self.problem.rtol) for a, b in pairs)
        return right, sum(a.shape == b.shape and bool(np.isfinite(a).all()) for a, b in pairs)


def _field_groups(values: Iterable[Any]) -> Iterator[list[str]]:
    """The names of the fields of each model among the values."""
    for value in values:
        if held := fields_of(value):
            names = [name for name, item in held.items() if not fields_of(item)]
            yield [*names, "gamma"] if isinstance(value, NIG) else names
            yield from _field_groups(held.values())


def likeliest(repairs: list[Edit], program: Program, variables: Variables) -> Edit:
    """Of several repairs, the one that leaves most of the student's own variables right.

    If another, elsewhere, is as likely, there is no telling them apart, and it is named too.
    """

    def rank(edit: Edit) -> tuple[int, float]:
        with edit.made():
            return -variables.count(program), edit.kind.rarity

    ranked = sorted(((rank(edit), edit) for edit in repairs[:12]), key=lambda pair: pair[0])
    (score, rarity), best = ranked[0]
    rivals = [edit for (s, r), edit in ranked if s == score and r <= rarity + 0.5]
    apart = [e for e in rivals if not set(ast.walk(e.at)) & set(ast.walk(best.at)) and not e.also]
    return replace(best, rival=apart[0].whole) if apart and not best.also else best


def advice(repair: Sequence[Edit]) -> Finding:
    sentences = []
    for edit in repair:
        code, whole = Place.of(edit.at).quoted, Place.of(edit.whole).quoted
        template = (
            edit.kind.advice.replace(" in {whole}", "") if code == whole else edit.kind.advice
        )
        sentence = template.format(code=code, whole=whole, **edit.words)
        if edit.rival and Place.of(edit.rival).quoted not in (code, whole):
            sentence += f" The slip could equally be in {Place.of(edit.rival).quoted}."
        sentences.append(sentence + " The same slip occurs more than once." * bool(edit.also))
    lead = "Two things are off. " * (len(repair) > 1)
    names = dict.fromkeys(edit.kind.name for edit in repair)
    places = {
        (p := Place.of(at)).line + str(i): p
        for i, e in enumerate(repair)
        for at in (e.at, *e.also[:1])[::-1]
    }
    shown = sorted(places.values(), key=lambda place: (place.function, place.number))
    return Finding(" and ".join(names), lead + " ".join(sentences), shown)


def second_slip(edit: Edit, mistake: Mistake) -> Finding:
    slip = advice([edit])
    text = f"Two things seem to be off. {slip.text} With that changed, one mistake is left."
    return Finding(mistake.name, f"{text} {mistake.message}", slip.places)


def imitation(problem: Problem, results: Sequence[Any], until: float) -> Finding | None:
    """The one slip in the worked solution that gives the student's results. It needs no source."""
    if problem.solution is None:
        return None
    trials = [(case, value) for (case, _), value in zip(problem.trials, results, strict=True)]
    search = Search(problem, problem.solution, trials)
    search.edits = [edit for edit in search.edits if edit.kind.slip]
    for edit in search.single(until)[:1]:
        about = [name for name in names_in(edit.at) if name in problem.given[0][0]]
        about = [f"`{name}`" for name in about if not name.startswith("_")]
        where = f", in the part with {listing(about)}" if 0 < len(about) < 4 else ""
        slip = edit.kind.slip.format(**edit.words)
        if "`_" not in slip:
            text = f"Your results are just what the right formula gives when {slip}{where}."
            return Finding(edit.kind.slip_name or edit.kind.name, text)
    return None
