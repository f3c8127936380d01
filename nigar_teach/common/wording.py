"""The small pieces of English that messages share."""

import sys
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

_PLAIN = str.maketrans({"ł": "l", "ø": "o", "ı": "i", "æ": "ae"})


def listing(items: Sequence[str], conjunction: str = "and", most: int | None = 6) -> str:
    """Join items as prose does, cutting a list of more than `most` short.

    >>> listing(["a", "b", "c"], "or")
    'a, b or c'
    """
    if most is not None and len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} others"]
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def quote(text: str) -> str:
    """A cell or a name as a message shows it: quoted, on one line and of modest length."""
    return repr(text if len(text) <= 60 else text[:59] + "…")


def count(number: int, noun: str) -> str:
    """A number with its noun.

    >>> count(1, "row"), count(1200, "row")
    ('1 row', '1,200 rows')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def tally(texts: Iterable[str]) -> str:
    """Each text with its count, the commonest first: `'null' (4) and blank (1)`."""
    counts = Counter(texts).most_common()
    return listing([f"{quote(text) if text else 'blank'} ({n:,})" for text, n in counts], most=30)


def fold(text: str) -> str:
    """Lower case without accents, so that `Último` and `ULTIMO` compare equal."""
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def say(line: str) -> None:
    """Tell the user. A notebook shows stderr in red, and a script's stdout is its own."""
    interactive = "ipykernel" in sys.modules or hasattr(sys, "ps1")
    print(line, file=sys.stdout if interactive else sys.stderr, flush=True)


class SourceErrors(ValueError):
    """All that is wrong in somebody's files: a line for each fault, which begins with its place."""

    def __init__(self, faults: Sequence[str], advice: str = "") -> None:
        self.faults = list(dict.fromkeys(faults))
        heading = f"{count(len(self.faults), 'thing')} to mend:"
        super().__init__("\n".join([heading, *(f"  {f}" for f in self.faults), advice]).strip())
