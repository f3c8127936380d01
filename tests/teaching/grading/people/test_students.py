"""The ids by which students are known, and a class list that changes."""

from nigar_teach.teaching.grading.people.roster_changes import updated
from nigar_teach.teaching.grading.people.students import Roster, Student

ANN = Student("7", "Ann Ash", {"ID": "7", "Email": "ann@example.org"})


def test_an_id_cannot_name_another_folder():
    assert Student("../a/b").label == "_a_b"


def test_a_student_is_found_by_any_id_that_only_they_have():
    bo = Student("8", "Bo Birch", {"ID": "8", "Username": "7"})
    roster = Roster([ANN, bo])
    assert [roster.known_as(id_) for id_ in ("ANN@example.org ", "7", "#8", "9")] == [
        ANN,
        ANN,
        bo,
        None,
    ]


def test_a_newer_list_changes_no_id_and_drops_nobody():
    renumbered = Student("70", "Ann Elm", {"ID": "70", "Email": "ann@example.org"})
    roster, notices = updated(Roster([ANN, Student("8")]), Roster([renumbered, Student("9")]))
    assert list(map(str, roster.students)) == ["Ann Elm (7)", "9", "8"]
    assert notices == ["Added: 9.", "Not in this roster, but kept: 8."]
