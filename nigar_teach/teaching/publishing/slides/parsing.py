"""Read a deck's source. docs/decks.md describes the format."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from nigar_teach.exercises.index import REFERENCE, UNKNOWN, numbered
from nigar_teach.teaching.publishing.references import missing
from nigar_teach.teaching.publishing.slides.folders import course_of, lenders
from nigar_teach.teaching.publishing.slides.spans import SPAN

FORMAT = 2
KINDS = ("figure", "output", "explorer", "equation", "line")
_STAMP = re.compile(r"\s*<!-- *nigar-teach deck, format (\d+) *-->")
_HEADING = re.compile(r"##?[ \t]+(.+)")
_TIME = r"\( *(\d*[.,]?\d+) *(?:m|mins?|minutes?)\.? *\)"
_NOTES = re.compile(rf" *[*_]*Notes[*_ ]*(?:{_TIME})?[*_ ]*:(?:[*_]+(?!\S))?\s*(.*)", re.I)
_LIKE_NOTES = re.compile(  # but not a sentence, such as "Notes are online", nor "Note: ..."
    r"[\s*_#>+-]*(?:speaker\S* )?(?:notes(?![a-z]| +[a-z][^:]*$)|note *\( *\d)", re.I
)
_LIKE_HEADING = re.compile(r"##(?!#)|\s+##? \S")
_ITEM = re.compile(r"(\+ )?(?:@(\w+)|([?!])) +(.*)")
_BLOCK = re.compile(r"[-*>] |\d+[.)] |#|\||!\[|```|~~~")


class Place(NamedTuple):
    file: Path
    line: int

    def __str__(self) -> str:
        return f"{self.file.name}, line {self.line}"

    def after(self, text: str) -> "Place":
        """Where `text` ends, if it begins here."""
        return Place(self.file, self.line + text.count("\n"))


class Missing(ValueError):
    """A reference leads nowhere."""


class Problem(NamedTuple):
    """An error stops the build, and so does something missing, except in a draft."""

    where: Place
    text: str
    level: Literal["error", "missing", "warning"] = "error"

    @classmethod
    def of(cls, where: Place, error: ValueError) -> "Problem":
        return cls(where, str(error), "missing" if isinstance(error, Missing) else "error")

    def __str__(self) -> str:
        return f"{self.where}: {self.text.rstrip('.')}."


@dataclass
class Item:
    """`kind` is one of KINDS, "?", "!", "text", "notes" or "missing".

    A `later` one waits for a click.
    """

    kind: str
    text: str
    where: Place
    later: bool = False


@dataclass
class Slide:
    title: str
    where: Place
    format: int | None  # of its file, which need not say
    items: list[Item] = field(default_factory=list)
    notes: list[Item] = field(default_factory=list)
    minutes: float = 0
    problems: list[Problem] = field(default_factory=list)


@dataclass(frozen=True)
class Deck:
    name: str
    slides: list[Slide]
    problems: list[Problem]  # those that belong to no slide

    @property
    def title(self) -> str:
        return self.slides[0].title if self.slides else self.name

    @property
    def minutes(self) -> float:
        return sum(slide.minutes for slide in self.slides)


def read_deck(name: str, paths: dict[str, Path]) -> Deck:
    """The deck with all its problems, which are reported together when its page is made."""
    return _read(Deck(name, [], []), paths[name], paths)


def _read(deck: Deck, path: Path, paths: dict[str, Path] | None) -> Deck:
    """Without `paths`, it has only its own slides."""
    top, course = Place(path, 1), course_of(path)
    try:
        text = re.sub(r"(?m)[ \t]+$", "", path.read_text(encoding="utf-8-sig"))
    except UnicodeError:
        return Deck(deck.name, [], [Problem(top, "the file must be saved as UTF-8")])
    version = int(stamp[1]) if (stamp := _STAMP.match(text)) else None
    if version and version > FORMAT:
        return Deck(deck.name, [], [Problem(top, f"format {version} needs a newer nigar-teach")])
    slide: Slide | None = None
    for where, source, inside in _lines(text, top, deck.problems):
        line = numbered(source, course.numbers)
        if heading := not inside and _HEADING.fullmatch(line):
            deck.slides.append(slide := Slide(heading[1], where, version))
        elif not inside and line.startswith("@reuse"):
            slide = None
            deck.slides.extend([_reused(line, where, paths, version)] if paths else [])
        elif slide is None:
            if line:
                fault = "this is on no slide. Begin one with ## and its title"
                deck.problems.append(Problem(where, fault))
                slide = Slide("", where, version)  # so that the next lines are not reported too
        elif inside and (slide.notes or slide.items):
            (slide.notes or slide.items)[-1].text += f"\n{line}"
        else:
            _read_line(slide, line, where)
        for found in REFERENCE.finditer(source):
            if slide and found[1] not in course.numbers:
                slide.problems.append(
                    Problem(where, missing(course, *found.group(0, 1)), "missing")
                )
    if not deck.slides and not deck.problems:
        deck.problems.append(Problem(top, "there are no slides. Begin with # and a title"))
    return deck


def _lines(text: str, top: Place, problems: list[Problem]) -> Iterator[tuple[Place, str, bool]]:
    """Each line without comments, and whether it begins inside code or mathematics."""
    inside = set[int]()

    def without_comment(span: re.Match[str]) -> str:
        where, lines = top.after(text[: span.start()]), span[0].split("\n")
        if span["comment"]:
            if "<!--" in span[0][4:]:
                hides = (
                    f"this comment has no -->, and hides all up to line {where.after(span[0]).line}"
                )
                problems.append(Problem(where, hides, "warning"))
            return "\n" * (len(lines) - 1)
        swallows = any(line.startswith("## ") or _NOTES.fullmatch(line) for line in lines)
        reopens = any(re.match(rf"{span['fence']}\w", line) for line in lines[1:])
        if span["fence"] and swallows and (reopens or not span["shut"]):
            problems.append(Problem(where, f"this code never ends. End it with {span['fence']}"))
        inside.update(range(where.line + 1, where.line + len(lines)))
        return span[0]

    for number, line in enumerate(SPAN.sub(without_comment, text).split("\n"), 1):
        yield Place(top.file, number), line.rstrip(), number in inside


def _read_line(slide: Slide, line: str, where: Place) -> None:
    def report(text: str, error: bool = True) -> None:
        slide.problems.append(Problem(where, text, "error" if error else "warning"))

    found = _ITEM.fullmatch(line)
    kind = found and (found[2] or found[3])
    if _LIKE_HEADING.match(line):
        report("this begins no slide. For that, start the line with ##, a space and a title", False)
    if notes := _NOTES.fullmatch(line):
        slide.minutes += float((notes[1] or "0").replace(",", "."))
        slide.notes.append(Item("notes", notes[2], where))
    elif slide.notes:
        if kind in (*KINDS, "?", "!") or line.startswith("![") or re.fullmatch("---+", line):
            report("this is in the notes, so the room will not see it. Notes come last", False)
        slide.notes[-1].text += f"\n{line}"
    elif _LIKE_NOTES.match(line):
        report("the room would see this. Begin notes with Notes (2 min):")
    elif re.match(r"(\+ )?@", line) and kind not in KINDS:
        report(f"write one of @{', @'.join(KINDS)} or @reuse, and what to show")
    elif found and kind:
        earlier = [item.kind for item in slide.items]
        if kind == "explorer" and kind in earlier:
            report("a slide has room for one explorer. Add a slide")
        follows = kind in ("line", "?") and kind in earlier
        slide.items.append(Item(kind, found[4], where, bool(found[1]) or kind == "!" or follows))
    elif line.startswith("+ "):
        slide.items.append(Item("text", line[2:], where, later=True))
    elif slide.items and _continues(slide.items[-1], line, where):
        slide.items[-1].text += f"\n{line}"
    elif line:
        slide.items.append(Item("text", line, where))


def _continues(item: Item, line: str, where: Place) -> bool:
    """Text runs on to the next mark, and a question or an answer to a blank line at most."""
    if item.kind == "text":
        return True
    if item.kind not in ("?", "!") or not line or item.where.after(item.text).line < where.line - 1:
        return False
    if line[0].isspace() or re.search(r"(?m):$", item.text):
        return True
    return not _BLOCK.match(line) and not (item.kind == "?" and item.text.endswith("?"))


def _reused(line: str, where: Place, paths: dict[str, Path], version: int | None) -> Slide:
    """If there is no such slide, one that says so."""
    _, name, title = (*line.split(maxsplit=2), "", "")[:3]
    decks = lenders(name, paths, released=version != FORMAT)
    for path in decks:
        for slide in _read(Deck(name, [], []), path, None).slides:
            if slide.title == title:
                return slide
    fault = f"no deck {name} has a slide called {title!r}"
    if not decks:
        fault = f"the course has no deck {name}. Write @reuse, a deck's name and a slide's title"
    return Slide(title or UNKNOWN, where, version, [Item("missing", fault, where)])
