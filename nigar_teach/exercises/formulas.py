"""Exercises of the kind 'derive the expression', answered in SymPy."""

import cmath
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from numbers import Real
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy import special

from nigar_teach.exercises.base import Exercise, Fault, Rejected, Symptom
from nigar_teach.exercises.limits import TooLong, within
from nigar_teach.exercises.running import LONG, SHORT
from nigar_teach.exercises.values import only_item
from nigar_teach.exercises.verdicts import wrong

Formula = Callable[[Any], float]


@dataclass(frozen=True, kw_only=True)
class FormulaExercise(Exercise):
    """The answer must equal `reference` at several points, so every equal form passes.

    `reference` and each mistake's `like` read the symbols as attributes: ``lambda v: v.a / v.b``.
    Symbols are matched by name and drawn from (0.2, 0.95), and `whole` ones from 2 to 7, unless
    `ranges` gives a symbol another interval. Those named in `signed` are tried with both signs.
    `derived` gives further symbols that the answer may use, in terms of the others.
    """

    reference: Formula
    symbols: Sequence[str]
    whole: Sequence[str] = ()
    signed: Sequence[str] = ()
    derived: dict[str, Formula] | None = None
    ranges: dict[str, tuple[float, float]] | None = None

    def _fault(self, answer: Any) -> Fault | None:
        points = self._points()
        expression = _expression(answer, points[0])
        values = _evaluate(expression, points)
        tolerance = 3e-3 if _is_rounded(expression) else 1e-8

        def agrees(value: complex, expected: float) -> bool:
            return cmath.isclose(value, expected, rel_tol=tolerance, abs_tol=1e-11)

        def resembles(formula: Formula) -> bool:
            return all(map(agrees, values, (formula(SimpleNamespace(**p)) for p in points)))

        for point, value in zip(points, values, strict=True):
            expected = self.reference(SimpleNamespace(**point))
            if not agrees(value, expected):
                at = ", ".join(f"{name} = {number:.4g}" for name, number in point.items())
                got = value.real if value.imag == 0 else value
                if known := self._listed(resembles):
                    return known
                seen = wrong("Your expression is not equal to the right one.")
                lines = [f"at        {at}", f"expected  {expected:.6g}", f"got       {got:.6g}"]
                return Symptom("formula", seen, lines, results=values, subject=expression)
        return None

    def _points(self) -> list[dict[str, float]]:
        rng = np.random.default_rng(5)
        return [self._point(rng, turn) for turn in range(5)]

    def _point(self, rng: np.random.Generator, turn: int) -> dict[str, float]:
        point = {name: int(rng.integers(200, 950)) / 1000 for name in self.symbols}
        point |= {name: int(rng.integers(2, 8)) for name in self.whole}
        for name, (low, high) in (self.ranges or {}).items():
            drawn = low + (high - low) * int(rng.integers(1, 1000)) / 1000
            point[name] = round(drawn) if name in self.whole else drawn
        for i, name in enumerate(self.signed):  # all positive, all negative, then mixed
            point[name] *= -1 if turn == 1 or (turn > 1 and (turn + i) % 3 == 0) else 1
        for name, formula in (self.derived or {}).items():
            point[name] = formula(SimpleNamespace(**point))
        return point


def _expression(answer: Any, allowed: dict[str, float]) -> Any:
    """The expression in an answer, which may be what `sp.solve` returns, or `Eq(mu, ...)`."""
    import sympy

    answer = only_item(answer)
    if isinstance(answer, sympy.Eq) and answer.lhs.is_Symbol and str(answer.lhs) not in allowed:
        answer = answer.rhs
    if isinstance(answer, Real):
        answer = sympy.sympify(answer)
    if isinstance(answer, sympy.Xor):
        raise Rejected(wrong("In Python `^` is not a power. Write `**`.", "^ for a power"))
    if not isinstance(answer, sympy.Expr):
        message = (
            "Give one SymPy expression, built from the symbols in the cell: no quotation marks, "
            "list or equation."
        )
        raise Rejected(wrong(message, "wrong type"))
    try:
        answer = within(LONG, answer.doit)
    except (TooLong, MemoryError):
        message = "SymPy cannot work out the sum or integral in your answer. Give its value."
        raise Rejected(wrong(message, "wrong type")) from None
    if {str(s) for s in answer.free_symbols} - set(allowed):
        answer = sympy.cancel(answer)  # a symbol may be there only to drop out
    if unknown := sorted({str(s) for s in answer.free_symbols} - set(allowed)):
        message = f"The answer should not contain {', '.join(unknown)}."
        raise Rejected(wrong(f"{message} It may use {', '.join(allowed)}.", "extra symbol"))
    return answer


def _is_rounded(expression: Any) -> bool:
    """Whether it holds a decimal such as 1.333, typed for a fraction."""
    typed = (repr(float(atom)) for atom in expression.atoms() if atom.is_Float)
    return any(3 <= len(text.strip("-0.").replace(".", "")) <= 9 for text in typed)


def _evaluate(expression: Any, points: list[dict[str, float]]) -> list[complex]:
    import sympy

    # SymPy's own Bessel function takes a twentieth of a second at a whole order.
    bessel = sympy.Function("K")
    expression, symbols = expression.replace(sympy.besselk, bessel), expression.free_symbols

    def value(point: dict[str, float]) -> complex:
        number = expression.subs({s: point[str(s)] for s in symbols}).doit()
        number = number.replace(bessel, lambda nu, z: sympy.S(special.kv(float(nu), complex(z))))
        return complex(number.evalf())

    try:
        return [within(SHORT, value, point) for point in points]  # a tower of powers never ends
    except (TypeError, OverflowError, MemoryError, TooLong):
        message = "Your expression does not come to a number when its symbols are given values."
        raise Rejected(wrong(message, "wrong type")) from None
