"""The site's sources, for Sphinx: the README, the docs, the lessons and the API."""

import inspect
import posixpath
import re
import shutil
from html import escape
from pathlib import Path
from types import ModuleType
from urllib.parse import quote

import nigar_teach
from nigar_teach.teaching.publishing import assets, exhibits
from nigar_teach.teaching.publishing.lessons import Lesson, output_html, solution
from nigar_teach.teaching.publishing.slides.parsing import Deck

_LINK = re.compile(r"```.*?```|`[^`\n]*`|(!?)\[((?:[^\[\]]|\[[^\[\]]*\])*)\]\(([^)\s]+)\)", re.S)
_FIRST_DOCS: tuple[str, ...] = ("students", "explorers", "data", "lecturing", "decks", "hosting")
_FIRST_DOCS += ("assignments", "grading")


def write_pages(lessons: dict[str, Lesson], decks: list[Deck], manual: Path, folder: Path) -> None:
    """Lay the sources out as the repository is, so that links between them still hold."""
    shutil.copytree(manual / "docs", folder / "docs", copy_function=shutil.copyfile)
    for path in (folder / "docs", *(folder / "docs").rglob("*/")):
        path.chmod(0o755)  # the installation may be read-only
    docs = {
        path.relative_to(folder).as_posix(): path.read_text(encoding="utf-8")
        for path in sorted((folder / "docs").rglob("*.md"), key=_reading_order)
    }
    course = {f"notebooks/{lesson.name}.md": _lesson(lesson, decks) for lesson in lessons.values()}
    modules = [nigar_teach, *filter(inspect.ismodule, _public(nigar_teach).values())]
    reference = {
        f"reference/{_short(module)}.rst": _reference(module)  # type: ignore[arg-type]
        for module in modules
    }
    home = (manual / "README.md").read_text(encoding="utf-8")
    if "04" in lessons:  # the moving bound stands under the title, in place of any picture of it
        title, _, text = re.sub(r"!\[[^]]*\]\(\S*lower_bound\S*\)", "", home).partition("\n")
        home = f"{title}\n\n{_player(lessons['04'], 'lower_bound', 'data-moving')}\n{text}"
    home += _contents("Course", [*course, "decks.md"])
    home += _contents("Manual", list(docs)) + _contents("Reference", list(reference))
    pages = {"index.md": home, "decks.md": _decks(decks), **docs, **course, **reference}
    for name, text in pages.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(_relinked(text, name, set(pages)), encoding="utf-8")


def _reading_order(path: Path) -> tuple[int, Path]:
    return (*_FIRST_DOCS, path.stem).index(path.stem), path


def _contents(caption: str, pages: list[str]) -> str:
    return "\n".join(["\n", "```{toctree}", ":hidden:", f":caption: {caption}", "", *pages, "```"])


def _relinked(text: str, page: str, pages: set[str]) -> str:
    """Point links at the site's pages. One to any other file of the repository becomes text."""

    def relink(match: re.Match[str]) -> str:
        is_image, label, target = match.groups()
        if target is None:  # code
            return match[0]
        label = _LINK.sub(relink, label)
        if re.match(r"\w+:|//|#", target):  # a remote picture, such as a badge, would be fetched
            return label if is_image else f"[{label}]({target})"
        path, mark, anchor = target.partition("#")
        path = posixpath.normpath(posixpath.join(posixpath.dirname(page), path))
        path = re.sub(r"^README\.md$", "index.md", path)
        path = re.sub(r"^notebooks/(?:\w+/)?(\w+)\.(ipynb|md)$", r"notebooks/\1.md", path)
        if path in pages:
            return f"[{label}](/{path}{mark}{anchor})"
        return match[0] if path.startswith("docs/") else label

    return _LINK.sub(relink, text) if page.endswith(".md") else text


def _decks(decks: list[Deck]) -> str:
    links = [
        f'- <a href="slides/{quote(deck.name)}.html">{escape(deck.title)}</a>'
        + f" ({deck.minutes:g} minutes)" * bool(deck.minutes)
        for deck in decks
    ]
    keys = (
        "In a deck, → moves on, **S** opens the speaker's notes, **F** fills the screen and **?** "
        "lists the other keys. Print it for a handout."
    )
    return "\n".join(["# Slides", "", keys, "", *links])


def _raw(html: str) -> str:
    return f"````{{raw}} html\n{html}\n````"


def _player(lesson: Lesson, name: str, attributes: str = "") -> str:
    return _raw(assets.player(exhibits.recording(lesson, name, {}, large=False), attributes))


def _lesson(lesson: Lesson, decks: list[Deck]) -> str:
    parts = []
    for cell, blank in zip(lesson.cells, lesson.blanks, strict=True):
        if cell.cell_type == "markdown":
            parts.append(cell.source)
            continue
        parts.append(f"```python\n{blank.source}\n```")
        players = [_player(lesson, name) for name in exhibits.EXPLORER.findall(cell.source)]
        parts += players or [_raw(output_html(output)) for output in blank.outputs]
        if "exercise" in cell.metadata:
            parts.append(f"<details><summary>Solution</summary>\n\n{solution(cell)}\n\n</details>")
    title, _, text = "\n\n".join(parts).partition("\n")
    slides = f' It also comes as <a href="../slides/{lesson.name}.html">slides</a>.'
    note = (
        '<p class="note-to-reader">This page is for reading, and its explorers are recordings with '
        "one control each. To run the cells and use all the controls, open the lesson with <code>"
        f"nigar-teach lab</code>.{slides * any(deck.name == lesson.name for deck in decks)}</p>"
    )
    return f"{title}\n\n{note}\n\n{text}\n"


def _public(module: ModuleType) -> dict[str, object]:
    return {name: getattr(module, name) for name in module.__all__}


def _short(module: ModuleType) -> str:
    """The name by which a user reaches it, such as nt.datasets."""
    return "nt" if module is nigar_teach else f"nt.{module.__name__.rpartition('.')[2]}"


def _reference(module: ModuleType) -> str:
    title = module.__name__ if module is nigar_teach else _short(module)
    lines = [title, "=" * len(title), "", f".. automodule:: {module.__name__}", ""]
    for name, member in _public(module).items():
        if inspect.ismodule(member):
            continue
        if not inspect.isclass(member):
            lines += [f".. autofunction:: {name}", ""]
        elif issubclass(member, BaseException):
            lines += [f".. autoexception:: {name}", ""]
        else:
            lines += [f".. autoclass:: {name}", "   :members:", "   :inherited-members:", ""]
    return "\n".join(lines)
