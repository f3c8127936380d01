"""Exercises of the kind 'predict or interpret': a choice, or a number."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from nigar_teach.exercises.base import Exercise, Fault, Symptom
from nigar_teach.exercises.values import only_item
from nigar_teach.exercises.verdicts import wrong
from nigar_teach.exercises.worked import worked

_LETTER = re.compile(
    r"\W*(?:(?:the )?(?:option|answer|choice)(?: is)?\W+)?(\w)(?:\W*$|(\W+)(.*))", re.S
)


@dataclass(frozen=True, kw_only=True)
class ChoiceExercise(Exercise):
    """One letter is `correct`; another option may be a mistake whose `like` is its letter.

    With `options`, the text of each by its letter, that text is an answer too. A lesson's are read
    from its notebook.
    """

    correct: str
    options: Mapping[str, str] | None = None

    def _fault(self, answer: Any) -> Fault | None:
        lesson = worked(self._number)
        options = self.options or (lesson.options if lesson else {})
        letters = sorted({self.correct, *options, *(mistake.like for mistake in self.mistakes)})
        answer = only_item(answer)
        text = answer.strip().lower() if isinstance(answer, str) else ""
        letter = self._letter(text, letters, options) if text else None
        if letter == self.correct:
            return None
        if letter in letters or (letter and len(letters) == 1):
            return self._listed(lambda like: like == letter) or wrong(f"It is not ({letter}).")
        offered = f": {', '.join(map(repr, letters))}" if len(letters) > 1 else ""
        return wrong(f"Answer with one letter in quotation marks{offered}.", "wrong type")

    def _letter(self, text: str, letters: list[str], options: Mapping[str, str]) -> str | None:
        """The option that the text names; None if it names none, or more than one."""
        if (bare := text.strip(" ().")) in letters:
            return bare
        words = {letter: _words(option) for letter, option in options.items()}

        def quoted(part: str) -> list[str]:
            exact = [letter for letter in words if words[letter] == _words(part)]
            long = len(_words(part)) > 9
            return exact or [k for k in words if long and words[k].startswith(_words(part))]

        if len(named := quoted(text)) == 1:
            return named[0]
        if not (found := _LETTER.fullmatch(text)):
            return None
        letter, gap, rest = found[1], found[2] or "", found[3] or ""
        hedges = re.match(r"(or|and)\b|\w\W*$|\w\W+\w\W*$", rest) or quoted(rest) not in (
            [],
            [letter],
        )
        article = rest and gap.isspace() and not quoted(rest) and not rest.startswith("because")
        return None if hedges or article else letter


def _words(text: str) -> str:
    return "".join(re.findall(r"[a-z0-9]", text.lower()))


@dataclass(frozen=True, kw_only=True)
class NumberExercise(Exercise):
    """The answer must be within `rtol` of `value`; a mistake's `like` is a number.

    `value` rounded to `digits` or more significant digits passes too. Unless `rtol` is below its
    default, so does any rounding that keeps two digits or two decimal places.
    """

    value: float
    rtol: float = 0.02
    digits: int | None = None

    def _fault(self, answer: Any) -> Fault | None:
        try:
            number = float(only_item(answer))
        except (TypeError, ValueError):
            return wrong("Answer with a single number.", "wrong type")
        if not math.isfinite(number):
            yours = "NaN" if math.isnan(number) else "infinite"
            return wrong(f"Your answer is {yours}. The right one is a finite number.", "not finite")

        def near(target: float, share: float = 1) -> bool:
            return abs(number - target) <= share * self.rtol * abs(target)

        if near(self.value):
            return None
        # A wide rtol says that answers are estimates. An exact one must fit a mistake closely.
        rough = self.rtol > 0.02 or number == float(f"{number:.3g}")
        nearest = min((m.like for m in self.mistakes), key=lambda x: abs(x - number), default=None)
        if known := self._listed(lambda x: x == nearest and near(x, 1 if rough else 0.05)):
            return known
        digits = next((n for n in range(1, 16) if number == float(f"{self.value:.{n}g}")), None)
        if digits and self._enough(digits, number):
            return None
        if digits and self.value % 1:
            return wrong("That is rounded too far. Give more digits.", "rounded too far")
        side = "large" if number > self.value else "small"
        return Symptom("number", wrong(f"{number:.4g} is too {side}."), results=[number])

    def _enough(self, digits: int, number: float) -> bool:
        if self.digits or self.rtol < 0.02:
            return digits >= (self.digits or 16)
        return digits > 1 or (abs(number) < 0.1 and abs(number / self.value - 1) < 0.15)
