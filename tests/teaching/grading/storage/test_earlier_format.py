"""A grading folder of format 1, carried on with."""

import json
import shutil
from pathlib import Path

from nigar_teach.teaching.grading.people.roster_changes import updated
from nigar_teach.teaching.grading.platforms.roster_files import read_roster
from nigar_teach.teaching.grading.platforms.stored_roster import from_json
from tests.teaching.grading.classroom import grade, scores, sheet

STORED = Path(__file__).parents[3] / "released" / "29cac7a" / "course"


def test_it_is_upgraded_with_its_scores_and_marks_unchanged(tmp_path):
    course = shutil.copytree(STORED, tmp_path / "course")
    printed = grade("run", "quiz", "--course", course)
    assert "An earlier release made 1 result" in printed
    assert scores(sheet(course)["ann"]) == ("4", "1", "3")
    assert json.loads((course / "course.json").read_bytes()) == {"format": 2}
    path = "quiz/records/marks.json"
    (before,), (after,) = (json.loads((folder / path).read_bytes()) for folder in (STORED, course))
    assert after == before | {"file": "e932349449867ad0d0eb5e37"}


def test_its_rosters_platform_is_found_and_its_students_keep_their_ids(tmp_path):
    def stored(id_, columns):
        student = {"id": id_, "name": "", "columns": columns}
        return from_json({"students": [student], "canvas": False})

    assert stored("41", {"Student": "A", "ID": "41", "SIS Login ID": "a"}).platform == "canvas"
    assert stored("Teilnehmer/in71", {"ID": "Teilnehmer/in71"}).platform == "moodle"
    export = "OrgDefinedId,Username,First Name,End-of-Line Indicator\n#7001,#aquill,Ada,#\n"
    (tmp_path / "new.csv").write_text(export)
    earlier = stored("#aquill", {"Username": "#aquill"})
    roster, notices = updated(earlier, read_roster(tmp_path / "new.csv"))
    assert [str(student) for student in roster.students] == ["Ada (#aquill)"] and not notices
