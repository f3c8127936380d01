"""The site's sources, for Sphinx: a home page, the lessons, the docs and the API."""

import inspect
import posixpath
import re
from html import escape
from pathlib import Path
from types import ModuleType
from urllib.parse import quote, unquote

import nigar_teach
from nigar_teach.locations import shipped, shipped_notebooks
from nigar_teach.teaching.publishing import assets, exhibits
from nigar_teach.teaching.publishing.course import Course
from nigar_teach.teaching.publishing.lessons import Lesson, output_html, solution
from nigar_teach.teaching.publishing.references import course_map
from nigar_teach.teaching.publishing.slides.parsing import Deck

_LINK = re.compile(r"```.*?```|`[^`\n]*`|(!?)\[((?:[^\[\]]|\[[^\[\]]*\])*)\]\(([^)\s]+)\)", re.S)
_FOR_STUDENTS = ("students", "explorers", "data")
_FIRST_DOCS = (
    *_FOR_STUDENTS,
    "lecturing",
    "courses",
    "decks",
    "tally",
    "hosting",
    "assignments",
    "grading",
)


def write_pages(
    course: Course, lessons: dict[str, Lesson], decks: list[Deck], folder: Path
) -> None:
    """Lay the sources out as the repository is, so that links between them still hold.

    The kit's own site has its README and its whole manual. Another has the pages for students.
    """
    is_kit = course.folder == shipped_notebooks()
    pictures = {f"docs/images/{p.name}": p.read_bytes() for p in shipped("docs/images").glob("*.*")}
    for name, content in (pictures | course.data).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    docs = {
        f"docs/{path.name}": path.read_text(encoding="utf-8")
        for path in sorted(shipped("docs").glob("*.md"), key=_reading_order)
        if is_kit or path.stem in _FOR_STUDENTS
    }
    taught = {f"notebooks/{lesson.name}.md": _lesson(lesson, decks) for lesson in lessons.values()}
    modules = [nigar_teach, *filter(inspect.ismodule, _public(nigar_teach).values())]
    reference = {
        f"reference/{_short(module)}.rst": _reference(module)  # type: ignore[arg-type]
        for module in modules
    }
    home = _readme(lessons) if is_kit else _home(course)
    home += _contents("Course", [*taught, "decks.md"])
    home += _contents("Manual", list(docs)) + _contents("Reference", list(reference))
    pages = {"index.md": home, "decks.md": _decks(decks), **docs, **taught, **reference}
    for name, text in pages.items():
        (folder / name).parent.mkdir(exist_ok=True)
        text = relinked(text, name, {*pages, *pictures})
        (folder / name).write_text(text, encoding="utf-8")


def _readme(lessons: dict[str, Lesson]) -> str:
    """The moving bound stands under the title, in place of any picture of it."""
    text = shipped("README.md").read_text(encoding="utf-8")
    title, _, text = re.sub(r"!\[[^]]*\]\(\S*lower_bound\S*\)", "", text).partition("\n")
    shows = (x for x in lessons.values() if any(".lower_bound(" in c.source for c in x.cells))
    return f"{title}\n\n{_player(next(shows), 'lower_bound', 'data-moving')}\n{text}"


def _home(course: Course) -> str:
    link = course.settings.binder_link(course.index.lessons[0].file)
    archive = f'<a href="{quote(course.index.name)}.zip">download the lessons</a>'
    start = (
        f"To run the cells and answer the exercises, {archive} and follow the README in the zip."
    )
    start += f" Or [open them on Binder]({link}), with nothing to install." * bool(link)
    lessons = re.sub(r"\]\((?=\d\d_)", "](notebooks/", course_map(course))
    return f"# {course.index.title}\n\nYou can read every lesson here. {start}\n\n{lessons}\n"


def _reading_order(path: Path) -> tuple[int, Path]:
    return (*_FIRST_DOCS, path.stem).index(path.stem), path


def _contents(caption: str, pages: list[str]) -> str:
    return "\n".join(["\n", "```{toctree}", ":hidden:", f":caption: {caption}", "", *pages, "```"])


def relinked(text: str, page: str, pages: set[str]) -> str:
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
        path = re.sub(r"^notebooks/(?:solutions/)?([\w-]+)\.ipynb$", r"notebooks/\1.md", path)
        if path.startswith("notebooks/data/"):
            path = quote(unquote(path).removeprefix("notebooks/"))
            return f"![{label}](/{path})" if is_image else f'<a href="../{path}">{label}</a>'
        return f"{is_image}[{label}](/{path}{mark}{anchor})" if path in pages else label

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
            parts.append(re.sub(r"""(<img[^>]* src=["'])data/""", r"\1../data/", cell.source))
            continue
        parts.append(f"```python\n{blank.source}\n```")
        players = [_player(lesson, name) for name in exhibits.EXPLORER.findall(cell.source)]
        parts += players or [_raw(output_html(output)) for output in blank.outputs]
        if "exercise" in cell.metadata and not lesson.withheld:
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
