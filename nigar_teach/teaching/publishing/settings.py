"""A course's settings: the file `course.toml` at the top of its folder."""

import re
import tomllib
from dataclasses import dataclass, field, fields
from difflib import get_close_matches
from pathlib import Path

FILE, FORMAT = "course.toml", 1
_GITHUB = re.compile(r"https://github\.com/([\w.-]+/[\w.-]+?)(?:\.git|/tree/([\w./-]+?))?/?")


@dataclass(frozen=True)
class Settings:
    """docs/courses.md describes each of them."""

    folder: Path
    name: str = ""
    title: str = ""
    lessons: list[str] = field(default_factory=list)
    first_number: int = 0
    solutions: str | list[str] = "all"
    repository: str = ""

    def withholds(self, lesson: str) -> bool:
        return self.solutions != "all" and (
            self.solutions == "none" or lesson not in self.solutions
        )

    def binder_link(self, notebook: str) -> str | None:
        if not (found := _GITHUB.fullmatch(self.repository)):
            return None
        return f"https://mybinder.org/v2/gh/{found[1]}/{found[2] or 'HEAD'}?labpath={notebook}"


def read_settings(folder: Path) -> Settings:
    path = folder / FILE
    if not path.is_file():
        raise ValueError(
            f"{folder} is not a course: it has no {FILE}. `nigar-teach new` makes one."
        )
    try:
        values = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        if (version := values.pop("format", FORMAT)) != FORMAT:
            raise ValueError(f"it has format {version}, and needs a newer nigar-teach")
        known = [setting.name for setting in fields(Settings)[1:]]
        for key in values.keys() - set(known):
            close = get_close_matches(key, known, 1) or known
            raise ValueError(f"there is no setting {key!r}. Write {' or '.join(close)}")
        return _checked(Settings(folder, **values))
    except UnicodeError:
        raise ValueError(f"{path} must be saved as UTF-8.") from None
    except ValueError as error:
        raise ValueError(f"{path}: {error}" + "." * (str(error)[-1] != "?")) from None


def _checked(settings: Settings) -> Settings:
    name, lessons, solutions = settings.name, settings.lessons, settings.solutions
    if not (isinstance(name, str) and re.fullmatch(r"\w[\w-]*", name)):
        raise ValueError('give it a name of letters, digits and hyphens, as in name = "my-course"')
    if not (isinstance(settings.title, str) and settings.title.strip()):
        raise ValueError('give it a title, as in title = "EM in six weeks"')
    if not (isinstance(lessons, list) and lessons and all(isinstance(x, str) for x in lessons)):
        raise ValueError('list the lessons, as in lessons = ["start_here", "e_step"]')
    masters = sorted(path.stem for path in settings.folder.glob("source/*.md"))
    for lesson in lessons:
        if not re.fullmatch(r"[A-Za-z][\w-]*", lesson, re.ASCII):
            raise ValueError(
                f"the lesson {lesson!r} needs a name such as 'e_step', for the file "
                "source/e_step.md: a letter first, no spaces and no ending. The build numbers it"
            )
        if lesson not in masters:
            close = "".join(f". Do you mean {m!r}?" for m in get_close_matches(lesson, masters, 1))
            raise ValueError(f"there is no master source/{lesson}.md{close}")
        if lessons.count(lesson) > 1:
            raise ValueError(f"the lesson {lesson!r} is listed twice")
    if settings.first_number not in range(100 - len(lessons)):
        raise ValueError("first_number must be a small whole number, such as 0 or 1")
    if solutions not in ("all", "none") and not isinstance(solutions, list):
        raise ValueError('solutions must be "all", "none" or a list of lessons')
    for lesson in solutions if isinstance(solutions, list) else ():
        if lesson not in masters:
            raise ValueError(f"solutions lists {lesson!r}, which is not a lesson")
    if settings.repository and not _GITHUB.fullmatch(str(settings.repository)):
        raise ValueError('write repository as "https://github.com/OWNER/REPO"')
    return settings
