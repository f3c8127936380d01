"""The files that go with a master."""

import json

import pytest

from nigar_teach.teaching.grading.masters.master import Master
from tests.teaching.grading.classroom import QUIZ
from tests.teaching.grading.desk import TINY, Desk


def with_files(folder):
    for name in ("scale.txt", "cases/a.txt", "roster.csv", "private.txt", "old.ipynb", "more.txt"):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text("2")
    (folder / "helper.py").write_text("def read(name):\n    return int(open(name).read())")
    text = TINY.read_text().replace(
        "SCALE = 2", "from helper import read\n\nSCALE = read('scale.txt')"
    )
    text = text.replace("- 2 * x", "- read('cases/a.txt') * x")
    (folder / "tiny.md").write_text(
        text.replace("Hand it in.", "Not tiny.md, old.ipynb or roster.csv.")
    )
    return folder / "tiny.md"


def test_the_files_that_a_master_names_go_with_it(tmp_path):
    path = with_files(tmp_path)
    master = Master.load(str(path), [tmp_path / "more.txt"], [tmp_path / "roster.csv"])
    assert master.sent == ["helper.py", "more.txt", "scale.txt"]
    assert set(master.files) == {*master.sent, "cases/a.txt"}
    for more, complaint in {tmp_path: "with its solutions", QUIZ: "inside"}.items():
        with pytest.raises(ValueError, match=complaint):
            Master.load(str(path), [more])


@pytest.mark.slow
def test_those_files_are_released_and_are_there_in_grading(tmp_path):
    desk = Desk(tmp_path)
    with_files(tmp_path)
    assert "beside the notebook: helper.py, scale.txt." in desk.release(
        "--roster", desk.roster("id\ns101")
    )
    (tmp_path / "scale.txt").unlink()
    assert (desk.assignment.folder / "release" / "scale.txt").read_text() == "2"
    assert not list(desk.assignment.folder.glob("[ru]*/cases"))
    assert "cases" not in json.dumps(desk.notebook("s101"))
    desk.run({"a.ipynb": desk.notebook("s101")})
    assert desk.details()["s101"]["total"] == "10"
