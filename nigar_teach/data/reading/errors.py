"""The one way the reader refuses."""

from collections.abc import Callable, Collection, Iterable
from typing import Any

from nigar_teach.common.wording import fold, listing, quote


class ReadError(ValueError):
    """A file that cannot be read, or can be read in more than one way.

    Attributes
    ----------
    cause : str
        What is wrong, without the advice on what to pass.
    argument : str or None
        The keyword of `read_series` that settles it, if one does.
    choices : list
        The values that keyword could take.
    """

    def __init__(self, cause: str, argument: str | None = None, choices: Iterable[Any] = ()):
        self.cause, self.argument, self.choices = cause, argument, list(choices)
        super().__init__(self._advice("Pass", "{}={!r}".format))

    def _advice(self, verb: str, spell: Callable[[Any, Any], str]) -> str:
        """The cause and the ways to settle it, each spelled from the argument and a choice."""
        options = [spell(self.argument, choice) for choice in self.choices]
        return f"{self.cause} {verb} {listing(options, 'or')}." if options else self.cause


def choose_group(
    group: str | None, names: Collection[str], fits: Callable[[str, str], bool], question: str
) -> str:
    """The name that is `group`, or else the only one that its folded text `fits`; or else ask."""
    if group is None:
        raise ReadError(question, "group", names)
    if group in names:
        return group
    wanted = fold(" ".join(group.split()))
    found = [n for n in names if fold(n) == wanted] or [n for n in names if fits(wanted, n)]
    if len(found) != 1:
        verdict = f"{len(found):,} of them match" if found else "None is called"
        raise ReadError(f"{question} {verdict} {quote(group)}.", "group", found or names)
    return found[0]
