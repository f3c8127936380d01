"""A tally as text for the terminal, and as one page that needs no network."""

from pathlib import Path

from jinja2 import Template

from nigar_teach.common.files import write
from nigar_teach.common.wording import count
from nigar_teach.exercises.verdicts import COLOURS
from nigar_teach.student.saved import NOT_CHECKED
from nigar_teach.teaching.tally.counting import LessonTally

_STAMP = '<meta name="generator" content="nigar-teach tally, format 1">'
_LABELS = {"right": "right", "wrong": "wrong", NOT_CHECKED: "not run", "not attempted": "untried"}


def _labels(lessons: list[LessonTally]) -> dict[str, str]:
    unchecked = any(row.outcomes[NOT_CHECKED] for lesson in lessons for row in lesson.rows)
    return {key: label for key, label in _LABELS.items() if unchecked or key != NOT_CHECKED}


def text(lessons: list[LessonTally], names: bool) -> str:
    labels, lines = _labels(lessons), []
    width = max([len(row.title) + 8 for lesson in lessons for row in lesson.rows], default=0)
    for lesson in lessons:
        lines += ["", f"{lesson.title} ({count(lesson.students, 'student')})"]
        lines.append(" " * (width + 2) + "".join(f"{label:>9}" for label in labels.values()))
        for row in lesson.rows:
            counts = "".join(f"{row.outcomes[outcome]:>9}" for outcome in labels)
            lines.append(f"  {f'{row.number:<6}{row.title}':<{width}}{counts}")
            lines += [f"{'':8}{len(slip.students):>3} × {slip.kind}" for slip in row.slips]
            lines += [f"{'':8}Wrong: {', '.join(row.wrong)}"] * (names and bool(row.wrong))
    return "\n".join("".join(filter(str.isprintable, line)) for line in lines[1:])


def check_output(path: Path) -> None:
    if path.exists() and not (path.is_file() and _STAMP.encode() in path.read_bytes()):
        raise ValueError(f"{path} exists, and is not a tally. Give --output another file.")


def write_page(path: Path, lessons: list[LessonTally], notes: list[str], names: bool) -> None:
    source = Path(__file__).with_name("page.html").read_text(encoding="utf-8")
    rows = [row for lesson in lessons for row in lesson.rows if row.outcomes["wrong"]]
    hardest = sorted(rows, key=lambda row: -row.outcomes["wrong"] / row.outcomes.total())[:3]
    page = Template(source, autoescape=True).render(
        stamp=_STAMP,
        lessons=lessons,
        hardest=hardest,
        labels=_labels(lessons),
        colours=COLOURS,
        notes=notes,
        names=names,
        count=count,
    )
    write(path, page)
