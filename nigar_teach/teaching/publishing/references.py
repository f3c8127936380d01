"""References between the parts of a course: put in today's numbers, and find those that dangle."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from urllib.parse import unquote

from nigar_teach.exercises.catalogue import checks_module
from nigar_teach.exercises.index import REFERENCE, UNKNOWN, Index, Lesson, numbered
from nigar_teach.teaching.publishing.course import LABEL, Course
from nigar_teach.teaching.publishing.masters import HEADING, TITLE, Cell, Master

_EQREF = re.compile(r"\\eqref\{(?:eq:)?(.*?)\}")
_LESSON_LINK = re.compile(r"\[([^\[\]]*)\]\((?:\./)?(?:\d+_)?([\w-]+)\.(?:ipynb|md)(#[^)\s]*)?\)")
_FILE_LINK = re.compile(  # the first two branches step over code and mathematics
    r"""(?s)(`+).*?\1|\$\$?[^$]+\$|(?:\]\(|<img[^>]* src=["'])(?!\w+:|#|//)([^)"'#\s]+)"""
)
_CALL = re.compile(r"""\b(recall|hint|solution)\(\s*["']([^"'\n]*)["']""")
_COMMENT = re.compile(r"(?s)((`+).*?\2)|\n*<!--.*?-->")  # code is kept
_MAP = re.compile(r"^@map *$", re.M)
_KINDS = {"eq": "equation", "ex": "exercise", "lesson": "lesson"}


def prose(course: Course, cell: Cell, lesson: Lesson) -> str:
    """A text cell as students read it."""
    numbers, files = course.index.numbers, {x.name: x.file for x in course.index.lessons}

    def link(found: re.Match[str]) -> str:
        file = files.get(found[2])
        return f"[{found[1]}]({file}{found[3] or ''})" if file else found[1]

    text = _EQREF.sub(r"(@eq:\1)", _COMMENT.sub(lambda found: found[1] or "", cell.source))
    text = LABEL.sub(lambda label: f"\\tag{{{numbers.get(f'eq:{label[1]}', UNKNOWN)}}}", text)
    if cell.line == course.masters[course.index.lessons.index(lesson)].cells[0].line:
        text = TITLE.sub(lambda _: f"# {lesson.title}", text)
    if name := cell.metadata.get("exercise"):
        text = HEADING.sub(lambda h: f"{h[1]} Exercise @ex:{name} · {h[2]}".rstrip(" ·"), text, 1)
    text = _MAP.sub(lambda _: course_map(course, lesson), _LESSON_LINK.sub(link, text))
    return numbered(text, numbers)


def course_map(course: Course, omit: Lesson | None = None) -> str:
    """A table of the lessons, each with its part of the course and its question."""
    rows, part = [("", "Lesson", "The question"), ("---", "---", "---")], ""
    for master, lesson in course.lessons():
        if lesson is not omit:
            before, part = part, master.about.get("part", part)
            name = f"[{lesson.number} {master.title}]({lesson.file})"
            rows.append((f"**{part}**" * (part != before), name, master.about.get("question", "")))
    table = ("| " + " | ".join(c.replace("|", "\\|") for c in row) + " |" for row in rows)
    return numbered("\n".join(table), course.index.numbers)


def onward(course: Course, lesson: Lesson) -> str:
    """The link at the foot of a lesson."""
    lessons = course.index.lessons
    following = lessons[(lessons.index(lesson) + 1) % len(lessons)]
    lead = "Back to" if following is lessons[0] else "Next:"
    return f"**{lead}** [{following.title}]({following.file})" * (following is not lesson)


def dangling(course: Course) -> list[str]:
    """Each reference to something that the course does not have, with its file and line."""
    return [
        f"{place}: {fault}"
        for master in course.masters
        for search in (_in_master, _in_checks)
        for place, fault in search(course, master)
    ]


def _in_master(course: Course, master: Master) -> list[tuple[str, str]]:
    numbers = course.index.numbers
    wanted = [(at, found[0], found[1]) for at, found in master.search(REFERENCE, code=True)]
    wanted += [(at, f[0], f"eq:{f[1]}") for at, f in master.search(_EQREF, code=False)]
    wanted += [(at, f"{f[0]})", f"ex:{f[2]}") for at, f in master.search(_CALL, code=True)]
    wanted += [(at, f[0], f"lesson:{f[2]}") for at, f in master.search(_LESSON_LINK, code=False)]
    faults = [
        (at, missing(course.index, text, key)) for at, text, key in wanted if key not in numbers
    ]
    for at, found in master.search(_FILE_LINK, code=False):
        path = unquote(found[2] or "")
        if path and path not in course.data and not path.endswith((".ipynb", ".md")):
            faults.append((at, f"students get no file {path}. A lesson's files go in data/."))
    return sorted(faults, key=lambda fault: int(fault[0].rpartition(" ")[2]))


def _in_checks(course: Course, master: Master) -> Iterator[tuple[str, str]]:
    """Of a file that several lessons share, only the texts that this lesson uses count."""
    files = course.checks(master.name)
    absent = [
        (name, found[1], content.count(b"\n", 0, len(found.string[: found.start()].encode())) + 1)
        for name, content in files.items()
        for found in REFERENCE.finditer(content.decode(errors="replace"))
        if found[1] not in course.index.numbers
    ]
    if absent:
        defined = getattr(checks_module(course.index, master.name), "EXERCISES", {})
        used = REFERENCE.findall(repr([defined.get(name) for name in master.exercises]))
        anywhere = REFERENCE.findall(repr(defined))
        for name, key, line in absent:
            if key in used or (name == f"{master.name}.py" and key not in anywhere):
                yield f"source/{name}, line {line}", missing(course.index, f"@{key}", key)


def missing(course: Index, text: str, key: str) -> str:
    """Why `text`, which refers to `key`, leads nowhere."""
    kind, _, name = key.partition(":")
    known = [k.partition(":")[2] for k in course.numbers if k.startswith(f"{kind}:")]
    written = {"eq": f"\\label{{{name}}}", "ex": f'check("{name}"'}.get(kind)
    for path in course.folder.glob("*.md"):
        if f"lesson:{path.stem}" not in course.numbers:
            if written and written in path.read_text(encoding="utf-8", errors="replace"):
                return f"{text} is in the lesson {path.stem}, which course.toml does not list."
            if not written and name == path.stem:
                return f"{text} names a lesson that course.toml does not list."
    close = "".join(f" Do you mean {other}?" for other in get_close_matches(name, known, 1, 0.75))
    return f"{text} names no {_KINDS[kind]} of this course.{close}"
