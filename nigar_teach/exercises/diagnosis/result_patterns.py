"""How a result is off. This needs only values, so it serves numbers and code with no source."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np

from nigar_teach.common.wording import listing
from nigar_teach.core.arguments import Array
from nigar_teach.exercises.diagnosis.findings import Finding
from nigar_teach.exercises.diagnosis.problem import Function, Problem, rebuilt
from nigar_teach.exercises.values import agree, close, fields_of, part_names, parts

# The slip's name, what it makes of the right values, and how that is said of "Your result".
_RELATIONS: list[tuple[str, Callable[[Array], Array], str]] = [
    ("sign", np.negative, "has the right size but the wrong sign"),
    ("missing root", np.square, "is the square of the right one"),
    ("extra root", np.sqrt, "is the square root of the right one"),
    ("upside down", np.reciprocal, "is one over the right one: a fraction is upside down"),
    ("complement", lambda x: 1 - x, "is one minus the right one"),
    ("missing log", np.exp, "is the exponential of the right one: a logarithm is missing"),
    ("extra log", np.log, "is the logarithm of the right one"),
    ("percent", lambda x: 100 * x, "is 100 times the right one: is it a percentage?"),
    ("base of the logarithm", lambda x: x / np.log(10), "is off by log(10): which base is it in?"),
    ("base of the logarithm", lambda x: x / np.log(2), "is off by log(2): which base is it in?"),
]
_OF_ARRAYS: list[tuple[str, Callable[[Array, Array], tuple[Array, Array]], str]] = [
    ("shifted", lambda a, b: (a[1:], b[:-1]), "has the right values, each one place too late"),
    ("shifted", lambda a, b: (a[:-1], b[1:]), "has the right values, each one place too early"),
    ("one too many", lambda a, b: (a[1:], b), "is right but for an extra value at the start"),
    ("one too many", lambda a, b: (a[:-1], b), "is right but for an extra value at the end"),
    ("one too few", lambda a, b: (a, b[1:]), "is right, but its first value is missing"),
    ("one too few", lambda a, b: (a, b[:-1]), "is right, but its last value is missing"),
    ("first value", lambda a, b: (a[1:], b[1:]), "is right except for its first value"),
    ("last value", lambda a, b: (a[:-1], b[:-1]), "is right except for its last value"),
    ("missing sum or mean", lambda a, b: (a.sum()[None], b), "holds the terms, not yet added up"),
    ("missing sum or mean", lambda a, b: (a.mean()[None], b), "holds the terms, not yet averaged"),
]


def of_number(number: float, right: float, rtol: float) -> Finding | None:
    """One number is little evidence, so only the plainest relations are reported."""
    factors = [(2, "twice"), (0.5, "half"), (10, "ten times"), (0.1, "a tenth of")]
    if found := _relation([np.array([number])], [np.array([float(right)])], rtol):
        return Finding(found[0], f"Your number {found[1]}.")
    for factor, words in factors:
        if abs(number - factor * right) <= rtol * abs(factor * right):
            return Finding("constant factor", f"Your number is {words} the right one.")
    return None


def nearly(problem: Problem, results: Sequence[Any]) -> Finding | None:
    """So small an error looks like no error in many special cases, so no cause is guessed."""
    pairs = list(zip(results, problem.given, strict=False))
    text = (
        "Your results are very close, but not close enough. If you iterate, compare your stopping "
        "rule with the question's. Otherwise look for a rounded number."
    )
    near = pairs and all(agree(value, wanted, 1e-3) for value, (_, wanted) in pairs)
    return Finding("nearly right", text) if near else None


def of_results(problem: Problem, results: Sequence[Any]) -> Finding | None:
    """A relation that holds on every case, or else which parts of the result are right."""
    trials, rtol = problem.trials[: len(results)], problem.rtol
    form = trials[0][1]
    theirs = [parts(value, form) or [] for value in results]
    ours = [parts(wanted, form) or [] for _, wanted in trials]
    if any(len(a) != len(b) for a, b in zip(theirs, ours, strict=True)):
        return None
    got, wanted, names = (
        list(zip(*theirs, strict=True)),
        list(zip(*ours, strict=True)),
        part_names(form),
    )
    bad = [i for i in range(len(names)) if not _all_close(got[i], wanted[i], rtol)]
    if len(bad) > 1 and all(any(_all_close(got[i], wanted[j], rtol) for j in bad) for i in bad):
        return Finding(
            "wrong order",
            f"The values are right, but your {listing([names[i] for i in bad])} have changed "
            "places.",
        )
    for mistake in problem.mistakes if len(bad) > 1 else ():
        made = [parts(problem.call(mistake.like, case), form) or [] for case, _ in trials]
        if all(len(arrays) == len(names) for arrays in made):
            like = list(zip(*made, strict=True))
            its = [i for i in range(len(names)) if not _all_close(like[i], wanted[i], rtol)]
            rest = [names[i] for i in bad if i not in its]
            if its and rest and all(_all_close(got[i], like[i], rtol) for i in its):
                text = f"{mistake.message} There is a second slip, in your {_together(rest)}."
                return Finding(mistake.name, text)
    good = [name for i, name in enumerate(names) if i not in bad]
    credit = f"Your {_together(good)} {'are' if len(good) > 1 else 'is'} right. " * bool(good)
    said = {i: _relation(got[i], wanted[i], rtol) or _steady(got[i], wanted[i], rtol) for i in bad}
    if found := [(f[0], f"Your {names[i]} {f[1]}.") for i, f in said.items() if f]:
        return Finding(found[0][0], credit + " ".join(text for _, text in found).replace("?.", "?"))
    if good and bad:
        return Finding(
            "partly right", f"{credit}The slip is in your {_together([names[i] for i in bad])}."
        )
    return None


def _together(names: list[str]) -> str:
    """'first and third results', not 'first result and third result'."""
    short = [name.removesuffix(" result") for name in names]
    return listing(names) if len(names) == 1 or short == names else f"{listing(short)} results"


def _all_close(got: Sequence[Array], wanted: Sequence[Array], rtol: float) -> bool:
    pairs = zip(got, wanted, strict=True)
    return all(a.size and np.isfinite(a).all() and close(a, b, rtol) for a, b in pairs)


def _relation(got: Sequence[Array], wanted: Sequence[Array], rtol: float) -> tuple[str, str] | None:
    with np.errstate(all="ignore"):
        for name, change, words in _RELATIONS:
            if _all_close(got, [change(b) for b in wanted], rtol):
                return name, words
    for name, align, words in _OF_ARRAYS if max(a.size for a in (*got, *wanted)) > 2 else ():
        if _all_close(*zip(*map(align, got, wanted), strict=True), rtol):  # type: ignore[call-arg, arg-type]
            return name, words
    return None


def _steady(got: Sequence[Array], wanted: Sequence[Array], rtol: float) -> Any:
    """A factor or a difference that is the same throughout."""
    if len(got) < 3 or any(a.shape != b.shape for a, b in zip(got, wanted, strict=True)):
        return None
    if all(not a.any() for a in got):
        return "always zero", "is always zero: something cancels, or is rounded away"
    ratio, gap = got[0].flat[-1] / wanted[0].flat[-1], got[0].flat[-1] - wanted[0].flat[-1]
    if _all_close(got, [ratio * b for b in wanted], rtol):
        simple = Fraction(float(ratio)).limit_denominator(12)
        factor = simple if abs(float(simple) - ratio) < 1e-6 * abs(ratio) else f"{ratio:.4g}"
        return (
            "constant factor",
            f"is always {factor} times the right one: a constant factor is off",
        )
    if _all_close(got, [gap + b for b in wanted], rtol):
        side = "large" if gap > 0 else "small"
        return "constant term", f"is always too {side} by {abs(gap):.4g}: a constant term is off"
    return None


def _settings(value: Any, name: str, number: float) -> Iterator[tuple[str, Any]]:
    """Copies of an argument or a model, each with one number in it set to `number`."""
    if isinstance(value, float) and not name.startswith("_"):
        yield name, number
    for field, item in (held := fields_of(value)).items():
        for inner, new in _settings(item, str(field), number):
            with suppress(ValueError):  # no valid model
                yield inner, rebuilt(value, held | {field: new})


def special_case(problem: Problem, function: Function) -> Finding | None:
    """An argument or parameter at whose neutral value the answer is right."""
    for neutral in (0.0, 1.0):
        settings = [dict(_settings(case, "", neutral)) for case, _ in problem.trials[:4]]
        for name in settings[0]:
            if problem.spent(1.25):
                return None
            tried = [problem.trial(cases[name]) for cases in settings if name in cases]
            trials = [trial for trial in tried if trial]
            varies = len({repr(wanted) for _, wanted in trials}) > 2  # or the formula collapses
            if varies and problem.passes(function, trials):
                text = f"Your answer is right when `{name}` is {neutral:g}, but not in general."
                return Finding("right in a special case", f"{text} Look at how `{name}` enters it.")
    return None
