"""The three outcomes of checking an answer, how each is shown, and read back."""

import re
import sys
import textwrap
from dataclasses import dataclass
from html import escape
from typing import Literal

Outcome = Literal["right", "wrong", "not attempted"]
PERSONAL = "nigar_teach_personal"  # in an output's metadata
KIND = "Kind of mistake: "  # begins a line that a notebook saves but does not show
NO_CAUSE = "no cause found"  # the kind of a mistake that has none
COLOURS = {"right": "#009E73", "wrong": "#D55E00", "not attempted": "#8A8A8A"}
_SHOWN = re.compile(r"[✓✗○] Exercise (\S+): (right|not right yet|not attempted)\.\s*(.*)", re.S)


@dataclass(frozen=True)
class Verdict:
    """`mistake` is a short name for the diagnosis, where the error was recognised."""

    outcome: Outcome
    message: str
    mistake: str | None = None


NOT_ATTEMPTED = Verdict("not attempted", "Replace each ... with your answer, then run the cell.")


def wrong(message: str, mistake: str | None = None) -> Verdict:
    """The verdict on a wrong answer. `mistake` is the short name under which it is tallied."""
    return Verdict("wrong", message, mistake)


class WrongAnswer(AssertionError):
    """Raised by `check`, so that nbval fails. Jupyter shows its message and no traceback."""

    def _render_traceback_(self) -> list[str]:
        return [
            line if line.startswith(" ") else textwrap.fill(line, 88)
            for line in str(self).splitlines()
            if not line.startswith(KIND)
        ]


def report(verdict: Verdict, title: str = "", advice: str = "") -> None:
    """Show a verdict; a wrong one raises. `advice` follows any but a right one."""
    prefix = f"{title}: " if title else ""
    if verdict.outcome == "wrong":
        raise WrongAnswer(f"✗ {prefix}not right yet.\n{verdict.message}\n{advice}".strip())
    if verdict.outcome == "right":
        _show(f"✓ {prefix}right.", verdict.message, COLOURS["right"])
    else:
        _show(
            f"○ {prefix}not attempted.",
            f"{verdict.message} {advice}".strip(),
            COLOURS["not attempted"],
        )


def read_verdict(text: str) -> tuple[str, Verdict] | None:
    """The exercise's number and its verdict, from what `check` showed or raised.

    The first two releases saved no kind of mistake. There, the message's first sentence stands in.
    """
    if not (found := _SHOWN.match(text)):
        return None
    if found[2] != "not right yet":
        return found[1], Verdict("right" if found[2] == "right" else "not attempted", found[3])
    message, said, kind = found[3].partition(f"\n{KIND}")
    first = re.split(r"(?<=[.?])\s", re.sub(r"`[^`]*`", "…", message), maxsplit=1)[0]
    return found[1], wrong(message.partition("\nStuck? ")[0].strip(), kind if said else first)


def show_note(heading: str, message: str, good: bool = False) -> None:
    """Something true only of this student's folder, and so left out of the shipped notebooks."""
    _show(heading, message, COLOURS["right" if good else "not attempted"], {PERSONAL: True})


def show_markdown(text: str) -> None:
    _display({"text/markdown": text, "text/plain": text})


def _show(heading: str, message: str, colour: str, metadata: dict[str, bool] | None = None) -> None:
    box = f"border-left:4px solid {colour};background:{colour}18;padding:0.4em 0.8em"
    html = f'<div style="{box}"><strong>{escape(heading)}</strong> {escape(message)}</div>'
    _display({"text/html": html, "text/plain": f"{heading} {message}"}, metadata)


def _display(bundle: dict[str, str], metadata: dict[str, bool] | None = None) -> None:
    ipython = sys.modules.get("IPython")
    if ipython and ipython.get_ipython():
        ipython.display.display(bundle, raw=True, metadata=metadata)
    else:
        print(bundle["text/plain"])
