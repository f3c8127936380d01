"""Count each exercise's outcomes and mistakes, and choose examples that give nobody away."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass

from nigar_teach.exercises.verdicts import NO_CAUSE
from nigar_teach.student.saved import Answer, Work, best_answers
from nigar_teach.teaching.tally.gathering import HandIn, Student

_MISTAKES, _LINES = 3, 14  # shown for an exercise, and in an example
_COMMENT_OR_TEXT = re.compile(r"""#.*|(?s:(\"\"\"|''').*?(?:\1|\Z))|(["'])(?:\\.|(?!\2).)*\2?""")

Answers = list[tuple[Student, Answer]]


@dataclass(frozen=True)
class Slip:
    """A kind of mistake: who made it, and what the checker said of one student's `example`."""

    kind: str
    students: list[str]
    message: str
    example: str


@dataclass(frozen=True)
class Row:
    number: str
    title: str
    outcomes: Counter[str]
    slips: list[Slip]
    wrong: list[str]  # the students' names


@dataclass(frozen=True)
class LessonTally:
    title: str
    students: int
    rows: list[Row]


def tally(hand_ins: list[HandIn]) -> list[LessonTally]:
    """Students may hold different versions of a lesson. The fullest gives numbers and order."""
    lessons: dict[tuple[str, str], dict[Student, list[Work]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for hand_in in hand_ins:
        if work := hand_in.work:
            lessons[work.course, work.lesson][hand_in.student].append(work)
    tallies = []
    for students in lessons.values():
        model = max((work for copies in students.values() for work in copies), key=_fullness)
        answers: dict[str, Answers] = defaultdict(list, {name: [] for name in model.answers})
        for student, copies in students.items():
            best = best_answers(copies)
            unseen = {k: a for work in copies for k, a in work.answers.items() if k not in best}
            for name, answer in (best | unseen).items():
                answers[name].append((student, answer))
        rows = [_row(model.answers.get(name, own[0][1]), own) for name, own in answers.items()]
        tallies.append(LessonTally(model.title, len(students), rows))
    return sorted(tallies, key=lambda lesson: lesson.title)


def _fullness(work: Work) -> tuple[bool, int]:
    """A version with released numbers is older than any other."""
    return not any("." in answer.number for answer in work.answers.values()), len(work.answers)


def _row(first: Answer, answers: Answers) -> Row:
    kinds: dict[str, Answers] = defaultdict(list)
    for student, answer in answers:
        if answer.outcome == "wrong" and answer.verdict:
            kinds[answer.verdict.mistake or NO_CAUSE].append((student, answer))
    commonest = sorted(kinds, key=lambda kind: (kind == NO_CAUSE, -len(kinds[kind]), kind))
    slips = [_slip(kind, kinds[kind]) for kind in commonest[:_MISTAKES]]
    wrong = sorted(student.name for made in kinds.values() for student, _ in made)
    outcomes = Counter(answer.outcome for _, answer in answers)
    return Row(first.number, first.title, outcomes, slips, wrong)


def _slip(kind: str, made: Answers) -> Slip:
    student, answer = min(made, key=lambda each: len(each[1].code))
    lines = [line.rstrip() for line in _bare(answer.code).splitlines()]
    lines = [line for line in lines if line and not re.match(r" *check\(", line)]
    example = "\n".join(lines[:_LINES] + ["…"] * (len(lines) > _LINES))
    said = answer.verdict.message.partition("\n")[0] if answer.verdict else ""
    said = "" if kind.startswith("the cell") else re.sub(r"`[^`]*`", lambda m: _bare(m[0]), said)
    names = sorted(student.name for student, _ in made)
    if (choice := re.fullmatch(r"""\w+ = ["']([a-h])["']""", example)) and "(" not in kind:
        kind = f"chose ({choice[1]}), {kind}"
    return Slip(
        anonymous(kind, student), names, anonymous(said, student), anonymous(example, student)
    )


def _bare(code: str) -> str:
    """Code without its comments, and without any text but a letter or SymPy's symbols."""

    def kept(found: re.Match[str]) -> str:
        is_symbols = re.search(r"[Ss]ymbols?\($", code[: found.start()])
        if found[2] and (len(found[0]) <= 5 or is_symbols):
            return found[0]
        return '"…"' * bool(found[2])

    return _COMMENT_OR_TEXT.sub(kept, code)


def anonymous(text: str, student: Student) -> str:
    """The text without any word of the student's name, nor any path or address."""
    words = re.findall(r"[^\W\d_]{3,}|\d{4,}", student.name) if student.known_by != "file" else []
    if student.known_by == "platform" and " " not in student.name:  # Canvas joins the two names
        inside = re.findall(r"[^\W\d_]{4,}", text)
        words += [w for w in inside if re.search(f"(?i)^{w}|{w}$", student.name)]
    for word in words:
        text = re.sub(rf"(?<![^\W\d_]){word}(?![^\W\d_])", "…", text, flags=re.I)
    return re.sub(r"(?:[A-Z]:\\|(?<![\w)\]])/\w+/)\S+|[\w.]+@\w+\.[\w.]+\.?", "…", text)


def unread(hand_ins: list[HandIn], names: bool) -> list[str]:
    """A line for each file that is not counted. Without `names`, it does not say whose it is."""
    lines = []
    for hand_in in (each for each in hand_ins if each.work is None):
        file = hand_in.path.rpartition("/")[2]
        lesson = re.search(r"(?<!\d)(\d\d)_[a-z]", file)
        vague = f"A file for lesson {lesson[1]}" if lesson else "A file"
        lines.append(f"{hand_in.path if names else vague} {hand_in.problem}.")
    return sorted(lines)
