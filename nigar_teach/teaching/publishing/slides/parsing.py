"""Read a deck's source. docs/decks.md describes the format."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from nigar_teach.locations import shipped_notebooks

FORMAT = 1
_STAMP = re.compile(r"<!-- nigar-teach deck, format (\d+) -->")
_TIME = r"\( *(\d*[.,]?\d+) *(?:m|mins?|minutes?)\.? *\)"
_NOTES = re.compile(rf" *[*_]*Notes[*_ ]*(?:{_TIME})?[*_ ]*:(?:[*_]+(?!\S))?\s*(.*)", re.I)
_LIKE_NOTES = re.compile(  # but not a sentence, such as "Notes are online", nor "Note: ..."
    r"[\s*_#>+-]*(?:speaker\S* )?(?:notes(?![a-z]| +[a-z][^:]*$)|note *\( *\d)", re.I
)
_ITEM = re.compile(r"(\+ )?(?:@(\w+)|([?!])) +(.*)")
KINDS = ("figure", "output", "explorer", "equation", "line")


@dataclass
class Item:
    """`kind` is one of KINDS, "?", "!" or "text". A `later` one waits for a click."""

    kind: str
    text: str
    where: str
    later: bool = False


@dataclass
class Slide:
    title: str
    folder: Path  # in which its own pictures are
    items: list[Item] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    minutes: float = 0


@dataclass(frozen=True)
class Deck:
    name: str
    slides: list[Slide]

    @property
    def title(self) -> str:
        return self.slides[0].title

    @property
    def minutes(self) -> float:
        return sum(slide.minutes for slide in self.slides)


def sources(own: Path | None = None) -> dict[str, Path]:
    """Each deck's file, by name. One in the folder `own` takes the place of the kit's."""
    folders = [shipped_notebooks() / "slides", *([own] if own else [])]
    return dict(sorted({p.stem: p for folder in folders for p in folder.glob("[!.]*.md")}.items()))


def start_folder(own: Path) -> bool:
    """Give a folder with no decks copies of the kit's. Returns whether it did."""
    if own.exists() and not own.is_dir():
        raise ValueError(f"{own} is a file. Give --decks a folder.")
    if any(own.glob("*.md")):
        return False
    own.mkdir(parents=True, exist_ok=True)
    for path in sources().values():
        (own / path.name).write_bytes(path.read_bytes())
    return True


def read_deck(name: str, files: dict[str, Path], borrowed: bool = False) -> Deck:
    path, slides, in_notes, in_code = files[name], list[Slide](), False, False
    open_slide: Slide | None = None
    for number, line in enumerate(_lines(path), 1):
        where = f"{path.name}, line {number}"
        in_code ^= line.startswith("```")
        plain = in_code or line.startswith("```")
        if heading := not plain and re.fullmatch(r"##? +(.+)", line):
            slides.append(open_slide := Slide(heading[1], path.parent))
            in_notes = False
        elif not plain and line.startswith("@reuse"):
            slides += [] if borrowed else [_reused(line, files, where)]
            open_slide = None
        elif open_slide is None:
            if line.strip():
                raise ValueError(f"{where}: this is on no slide. Begin one with ## and its title.")
        elif in_notes:
            open_slide.notes.append(line)
        elif notes := not plain and _NOTES.fullmatch(line):
            open_slide.minutes = float((notes[1] or "0").replace(",", "."))
            open_slide.notes, in_notes = [notes[2]], True
        elif not plain and _LIKE_NOTES.match(line):
            raise ValueError(f"{where}: the room would see this. Begin notes with Notes (2 min):")
        else:
            _add(open_slide.items, line, where, plain)
            _require_room(open_slide.items, where)
    if not slides:
        raise ValueError(f"{path.name} has no slides. Begin it with # and its title.")
    return Deck(name, slides)


def _lines(path: Path) -> list[str]:
    try:
        text = path.read_text(encoding="utf-8-sig")
    except UnicodeError:
        raise ValueError(f"{path.name} must be saved as UTF-8.") from None
    if (stamp := _STAMP.match(text)) and int(stamp[1]) > FORMAT:
        raise ValueError(f"{path.name} has format {stamp[1]}, and needs a newer nigar-teach.")
    bare = re.sub(r"<!--.*?-->", lambda comment: "\n" * comment[0].count("\n"), text, flags=re.S)
    return [line.rstrip() for line in bare.splitlines()]


def _add(items: list[Item], line: str, where: str, plain: bool) -> None:
    found = None if plain else _ITEM.fullmatch(line)
    kind = found and (found[2] or found[3])
    if not plain and re.match(r"(\+ )?@", line) and kind not in KINDS:
        raise ValueError(f"{where}: write one of @{', @'.join(KINDS)} or @reuse, and what to show.")
    if found and kind:
        follows = kind == "line" and any(item.kind == "line" for item in items)
        items.append(Item(kind, found[4], where, bool(found[1]) or kind == "!" or follows))
    elif not plain and line.startswith("+ "):
        items.append(Item("text", line[2:], where, later=True))
    elif items and items[-1].kind == "text":
        items[-1].text += f"\n{line}"
    elif line:
        items.append(Item("text", line, where))


def _require_room(items: list[Item], where: str) -> None:
    body = [item.kind for item in items if item.kind not in ("?", "!")]
    if len(items) - len(body) > 2:
        raise ValueError(f"{where}: there is room for one question and its answer. Add a slide.")
    if "explorer" in body and len(body) > 1:
        raise ValueError(f"{where}: an explorer leaves room only for a question and its answer.")


def _reused(line: str, files: dict[str, Path], where: str) -> Slide:
    _, start, title = (*line.split(maxsplit=2), "", "")[:3]
    for name in files:
        if start and name.startswith(start):
            for slide in read_deck(name, files, borrowed=True).slides:
                if slide.title == title:
                    return slide
    raise ValueError(f"{where}: no deck that begins with {start!r} has a slide called {title!r}.")
