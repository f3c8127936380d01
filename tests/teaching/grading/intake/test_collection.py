"""Which file is whose, and which of a student's files counts."""

import io
import zipfile

import nbformat
import pytest

from nigar_teach.teaching.grading.intake.collection import collect
from nigar_teach.teaching.grading.intake.downloads import Upload
from nigar_teach.teaching.grading.intake.owners import Unmatched, owner
from nigar_teach.teaching.grading.people.students import Roster, Student
from nigar_teach.teaching.grading.storage.folder import GradingFolder
from tests.teaching.grading.classroom import answered, hand_in

NAMES = {"101": "Ann Example", "102": "Müller, Zoë", "103": "Sam Twin", "104": "Sam Twin", "2": ""}
STUDENTS = [Student(id_, name, row={"ID": id_}) for id_, name in NAMES.items()]


def whose(path, stamp=None, canvas=False):
    upload = Upload(path, "", "", {"student": stamp} if stamp else {})
    return owner(upload, Roster(STUDENTS, "canvas" * canvas)).student.id


@pytest.mark.parametrize(
    ("path", "stamp", "expected"),
    [
        ("exampleann_LATE_102_9001_quiz.ipynb", None, "101"),  # 102 is Canvas's number for her
        ("mullerzoe_55_9002_quiz_101.ipynb", "101", "102"),  # the sender, not the notebook
        ("mullerzoe_2024_9002_quiz.ipynb", "101", "102"),  # 2024 is her number, not a year
        ("exampleannmarie_56_9003_x.ipynb", "101", "101"),
        ("Zoë Müller_77_assignsubmission_file_/x.ipynb", None, "102"),
        ("Sam Twin_78_assignsubmission_file_x.ipynb", "104", "104"),
        ("submitted/103/quiz.ipynb", "101", "103"),
        ("quiz_101.ipynb", None, "101"),
        ("Ann-Example homework.ipynb", None, "101"),
        ("quiz (2).ipynb", "104", "104"),
    ],
)
def test_a_file_is_matched(path, stamp, expected):
    assert whose(path, stamp) == expected


def test_a_canvas_roster_matches_by_canvas_id():
    assert whose("twinsam_104_9001_quiz.ipynb", "103", canvas=True) == "104"


@pytest.mark.parametrize(
    ("path", "stamp", "reason"),
    [
        ("quiz_1011.ipynb", None, "nothing in it"),
        ("quiz (2).ipynb", None, "nothing in it"),
        ("quiz_101.ipynb", "102", "but it was released to"),
        ("103/Ann Example.ipynb", "101", "its folder points to"),
        ("103/quiz_101.ipynb", None, "its folder points to"),
        ("101 and 102.ipynb", None, "fits both"),
        ("Sam Twin_78_assignsubmission_file/x.ipynb", None, "several students"),
        ("strangerbo_57_9004_quiz_101.ipynb", "101", "not in the roster"),
    ],
)
def test_a_doubtful_file_is_not(path, stamp, reason):
    with pytest.raises(Unmatched, match=reason):
        whose(path, stamp)


@pytest.fixture
def take(course):
    """Collect a batch, and return the students' entries."""
    assignment = GradingFolder(course).released("quiz")

    def take(source, *matches):
        collect(assignment, source, list(matches))
        return assignment.read_collected()["students"]

    return take


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def test_an_lms_zip(course, take, tmp_path):
    def text(student):
        return nbformat.writes(answered(course, student))

    members = {
        "student0test_11_91_quiz.ipynb": text("right"),
        "student0test_11_92_quiz-1.ipynb": text("right"),  # the same bytes: not a repeat
        "student0test_11_93_notes.pdf": "%PDF",
        "__MACOSX/._student0test_11_91_quiz.ipynb": "clutter",
        "Test Student1_5_assignsubmission_file/work.zip": zipped({"a/q.ipynb": text("blank")}),
        "Test Student2_6_assignsubmission_file/quiz.html": "<html>",
        "../quiz_extra.ipynb": text("extra"),
        "quiz_hog.ipynb": " " * (51 << 20),
        "quiz_dead.ipynb": text("dead").replace('"assignment": "quiz"', '"assignment": "other"'),
    }
    (tmp_path / "lms.zip").write_bytes(zipped(members))
    problems = {id_: entry["problem"] for id_, entry in take(tmp_path / "lms.zip").items()}
    assert {id_: problem.split(":")[0] for id_, problem in problems.items()} == {
        **dict.fromkeys(["right", "blank", "extra"], ""),
        **dict.fromkeys(["half", "hog"], "unreadable"),
        "dead": "wrong assignment",
    }
    assert not list(tmp_path.parent.glob("quiz_extra.ipynb"))


def test_a_repeat_waits_for_a_choice_which_is_remembered(course, take, tmp_path):
    inbox = tmp_path / "inbox"
    for name in "ab":
        hand_in(inbox, f"{name}.ipynb", answered(course, "twice", why=name))
    assert take(inbox)["twice"]["problem"] == "repeated: a.ipynb and b.ipynb"
    assert take(inbox, "b.ipynb=twice")["twice"]["file"] == "b.ipynb"
    assert take(inbox)["twice"]["file"] == "b.ipynb"
    hand_in(inbox, "c.ipynb", answered(course, "twice", why="c"))
    assert take(inbox)["twice"]["problem"].startswith("repeated")


def test_a_match_moves_a_file_to_another_student(course, take, tmp_path):
    inbox = hand_in(tmp_path / "inbox", "a.ipynb", answered(course, "right")).parent
    assert list(take(inbox)) == ["right"]
    assert list(take(inbox, "a.ipynb=half")) == list(take(inbox)) == ["half"]
    assert take(inbox)["half"]["released_to"] == "right"


def test_a_late_batch_adds_and_replaces_and_an_old_one_does_not_undo_it(course, take, tmp_path):
    for student in ("right", "half"):
        hand_in(tmp_path / "first", f"{student}.ipynb", answered(course, student))
    hand_in(tmp_path / "late", "again.ipynb", answered(course, "half", why="Better."))
    for batch in ("first", "late", "first"):
        entries = take(tmp_path / batch)
    assert [entry["file"] for entry in entries.values()] == ["right.ipynb", "again.ipynb"]
    assert len(list(course.glob("quiz/records/submissions/*"))) == 3


def test_a_bad_source_names_the_cause(course, take, tmp_path):
    (tmp_path / "empty").mkdir()
    (tmp_path / "cut.zip").write_bytes(zipped({"a": "b"})[:30])
    causes = {"empty": "no files", "cut.zip": "damaged", "typo": "no folder", "": "grading folder"}
    for name, cause in causes.items():
        with pytest.raises(ValueError, match=cause):
            take(tmp_path / name)
    inbox = hand_in(tmp_path / "inbox", "a.ipynb", answered(course, "right")).parent
    for match, cause in {"b.ipynb=right": "fits 0", "a.ipynb=nobody": "no student"}.items():
        with pytest.raises(ValueError, match=cause):
            take(inbox, match)


def test_the_wrong_download_changes_nothing(course, take, tmp_path):
    before = take(hand_in(tmp_path / "first", "a.ipynb", answered(course, "right")))
    other = answered(course, "half")
    other.metadata.nigar_teach.assignment = "exam"
    hand_in(tmp_path / "exam", "a.ipynb", other)
    (tmp_path / "photos.zip").write_bytes(zipped({"cat.jpg": "x"}))
    for source, cause in {
        tmp_path / "exam": "work for exam, not for quiz",
        tmp_path / "photos.zip": "could be matched to a student: cat.jpg",
        course / "quiz" / "release": "blank notebooks",
    }.items():
        with pytest.raises(ValueError, match=cause):
            take(source)
    record = GradingFolder(course).released("quiz").read_collected()
    assert record["students"] == before and not record["unmatched"]


def test_a_file_that_does_not_replace_earlier_work_is_reported(course, take, tmp_path):
    first = hand_in(tmp_path / "first", "a.ipynb", answered(course, "right"))
    take(first)
    later = hand_in(tmp_path / "late", "b.ipynb", answered(course, "right", why="Better."))
    take(later)
    (tmp_path / "right.pdf").write_text("%PDF")
    assignment = GradingFolder(course).released("quiz")
    for source, reason in {
        first: '--match "a.ipynb=right"',
        tmp_path / "right.pdf": "not a notebook",
        course / "quiz" / "release" / "quiz_right.ipynb": "is the blank",
    }.items():
        (notice,) = collect(assignment, source, [])
        assert "keeps b.ipynb" in notice and reason in notice
    assert collect(assignment, later, []) == []
    assert take(first, "a.ipynb=right")["right"]["file"] == "a.ipynb"
