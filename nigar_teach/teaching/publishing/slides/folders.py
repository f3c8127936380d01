"""Which decks a course has, and what each is called."""

from pathlib import Path

from nigar_teach.common import files
from nigar_teach.exercises import index
from nigar_teach.locations import shipped_notebooks

_KITS = shipped_notebooks() / "slides"


def sources(own: Path | None = None) -> dict[str, Path]:
    """The file of each deck of the current course, by the name of its page, in the menu's order.

    A lesson's deck is named like its notebook, `05_e_step`, and goes when the lesson is dropped.
    One in the folder `own` takes the place of the course's.
    """
    course = index.current()
    pages = {lesson.name: Path(lesson.file).stem for lesson in course.lessons}
    masters = {path.stem for path in course.folder.glob("*.md")}
    dropped = {*masters, *index.released()["lesson"].values()} - set(pages)
    found: dict[str, Path] = {}
    for folder in filter(None, (slides_of(course), own)):
        here: dict[str, Path] = {}
        for path in _decks_in(folder):
            if (name := stable_name(path)) not in dropped:
                page = pages.get(name, name)
                here[path.stem if page in here else page] = path
        found |= here
    order = [*pages.values(), *sorted(found)]
    return {page: found[page] for page in order if page in found}


def stable_name(path: Path) -> str:
    """The file's name, without the number that its lesson has or was released with."""
    number, _, name = path.stem.partition("_")
    today = index.current().numbers.get(f"lesson:{name}")
    return name if number == today or index.released()["lesson"].get(number) == name else path.stem


def slides_of(course: index.Index) -> Path:
    return course.folder.parent / "slides"


def course_of(path: Path) -> index.Index:
    """That in which a deck's names are looked up. Another course may borrow the kit's slides."""
    course = index.current()
    return index.kit() if path.parent == _KITS != slides_of(course) else course


def lenders(start: str, paths: dict[str, Path], released: bool) -> list[Path]:
    """The decks that `@reuse start ...` can mean, the likeliest first.

    In format 1, `start` is the beginning of a file name of the release, such as `05_e_step`.
    """
    named = [path for path in paths.values() if stable_name(path) == start]
    if not released or not start:
        return named
    numbers = {name: f"{number}_" for number, name in index.released()["lesson"].items()}
    kit = _decks_in(_KITS)
    mine = [path for path in paths.values() if path.parent != slides_of(index.current())]
    return named + [
        path
        for path in (*mine, *kit, *paths.values())
        if (numbers.get(name := stable_name(path), "") + name).startswith(start)
    ]


def start_folder(own: Path) -> bool:
    """Give a folder with no decks copies of the course's. Returns whether it did."""
    if own.exists() and not own.is_dir():
        raise ValueError(f"{own} is a file. Give --decks a folder.")
    if any(own.glob("*.md")):
        return False
    own.mkdir(parents=True, exist_ok=True)
    folder = slides_of(index.current())
    for path in folder.rglob("[!.]*.*"):  # their pictures too
        if path.is_file():
            files.create(own / path.relative_to(folder), path.read_bytes())
    return True


def _decks_in(folder: Path) -> list[Path]:
    return sorted(folder.glob("[!.]*.md"))
