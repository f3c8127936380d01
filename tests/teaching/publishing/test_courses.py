"""A lecturer's course folder: what the build makes of it, and what it refuses."""

import json
import shutil
import zipfile
from functools import partial

import nbformat
import pytest
from scipy import stats

from nigar_teach.exercises import WrongAnswer, check, hint, index, recall, solution, use_course
from nigar_teach.student.workspace import copy_lessons, kit_lessons, read_copy
from nigar_teach.teaching.publishing.advice import warnings
from nigar_teach.teaching.publishing.course import read_course
from nigar_teach.teaching.publishing.notebooks import generate, notebook, out_of_date
from nigar_teach.teaching.publishing.references import dangling
from nigar_teach.teaching.publishing.student_copy import lesson_files
from tests.exercises.cells import judged
from tests.teaching.publishing.lecturer import POISSON, add_poisson, command, edit, settings

BUILD = "build --from mine --notebooks-only"
SETTINGS = 'format = 1\nname = "mine"\ntitle = "Mine"\nlessons = ["poisson"]\nsolutions = "none"\n'


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    yield partial(command, monkeypatch, capsys)
    index.choose(None)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    add_poisson(folder)
    (folder / "course.toml").write_text(SETTINGS + 'repository = "https://github.com/OWNER/REPO"')
    list(generate(read_course(folder)))
    return folder


@pytest.fixture
def mine(built, tmp_path):
    """A built course of one lesson."""
    return shutil.copytree(built, tmp_path / "mine")


@pytest.fixture
def student(mine, run, monkeypatch, tmp_path):
    """In the unpacked zip, far from the lecturer's folder."""
    assert run(BUILD)[1] == ""
    index.choose(None)
    zipfile.ZipFile("for-students.zip").extractall("home")
    shutil.rmtree(mine)
    monkeypatch.chdir(tmp_path / "home/mine")
    return tmp_path / "home/mine"


def text(path):
    return "\n".join(cell.source for cell in nbformat.read(path, 4).cells)


def line_of(path, words):
    lines = path.read_text(encoding="utf-8").splitlines()
    return f"source/{path.name}, line {1 + next(i for i, x in enumerate(lines) if words in x)}: "


def test_a_new_course_is_the_kits_and_needs_no_run(run, tmp_path):
    assert run("new mine")[1] == ""
    said, error = run(BUILD)
    assert error == "" and "Running" not in said
    assert not list(tmp_path.glob("mine/source/re*.toml"))
    assert len(list(tmp_path.glob("for-students/**/*.ipynb"))) == 26
    assert "already exists" in run("new mine")[1]


def test_dropping_and_reordering_lessons_moves_every_number(run, tmp_path):
    run("new mine")
    settings(tmp_path / "mine", lessons=["start_here", "m_step", "e_step"], first_number=1)
    course = read_course(tmp_path / "mine")
    numbers = course.index.numbers
    assert (numbers["lesson:e_step"], numbers["ex:e-step"]) == ("03", "3f")
    assert (numbers["eq:normal-equations"], numbers["ex:beta-score"]) == ("2.5", "2a")
    faults, source = dangling(course), tmp_path / "mine/source"
    dropped = "is in the lesson idea_of_em, which course.toml does not list."
    assert f"{line_of(source / 'e_step.md', '@eq:jensen')}@eq:jensen {dropped}" in faults
    error = run(BUILD)[1]
    assert all(fault in error for fault in faults) and "--draft" in error
    assert not (tmp_path / "for-students").exists()


@pytest.mark.parametrize(
    ("written", "fault"),
    [
        ("See (@eq:poisson-shares).", "Do you mean poisson-share?"),
        (r"See \eqref{gone}.", "names no equation"),
        ("As in Exercise @ex:gone.", "names no exercise"),
        ("See [it](05_e_step.ipynb).", "names no lesson"),
        ("![A chart](chart.png)", "students get no file chart.png"),
        ('<img src="data/chart.png">', "students get no file data/chart.png"),
        ('Call `recall("e-step")`.', 'recall("e-step") names no exercise'),
    ],
)
def test_a_dangling_reference_has_its_file_and_line(mine, written, fault):
    master = mine / "source/poisson.md"
    edit(
        master, "Compute (", f"Look, $[0, 1](x)$ and `f[0](x)` are no links.\n{written}\nCompute ("
    )
    (found,) = dangling(read_course(mine))
    assert found.startswith(line_of(master, written)) and fault in found


def test_of_a_shared_file_only_the_texts_in_use_count(mine):
    shared = mine / "source/shared.py"
    shared.write_text(
        "from nigar_teach.exercises import NumberExercise\n"
        'USED = NumberExercise(value=35, hints=["See (@eq:gone)."])\n'
        'UNUSED = NumberExercise(value=35, hints=["See (@eq:also-gone)."])\n'
    )
    (mine / "source/poisson.py").write_text(
        'from .shared import USED\nEXERCISES = {"claims-total": USED}'
    )
    (fault,) = dangling(read_course(mine))
    assert fault.startswith("source/shared.py, line 2: @eq:gone")


def test_the_build_warns_of_a_cell_that_needs_an_answer_and_of_a_renamed_argument(run, tmp_path):
    run("new mine")
    master = tmp_path / "mine/source/start_here.md"
    edit(master, "def next_value(rho,", "def next_value(phi,")
    edit(master, "nt.progress()", "print(next_value(0.5, 1, 2))")
    uses, renamed = warnings(read_course(tmp_path / "mine"))
    assert uses.startswith(line_of(master, "print(next")) and 'recall("next-value")' in uses
    assert renamed.startswith(line_of(master, "def next_value")) and "call it `rho`" in renamed


@pytest.mark.parametrize(
    ("solved", "also_right", "wrong", "message"),
    [
        ("claims.sum() > 3", True, 1, "True or False"),
        ("claims[:3] / 3", [0, 0.333, 0], [0, 0.5, 0], "position 1, 0.5, is too large"),
        ("lambda x: x / 3\n### TRY total(1.0)\n### TOLERANCE 0.01", lambda x: 0.333 * x, abs, ""),
    ],
)
def test_other_plain_answers(mine, run, solved, also_right, wrong, message):
    edit(mine / "source/poisson.md", "int(claims.sum())", solved)
    index.choose(read_course(mine).index)
    check("claims-total", also_right)
    with pytest.raises(WrongAnswer, match=message or None):
        check("claims-total", wrong)


def test_a_worked_notebook_keeps_its_numbers_when_the_course_is_renumbered(
    mine, run, monkeypatch, capsys
):
    home, old = mine.parent / "home", read_course(mine)
    copy_lessons(home, lesson_files(old))
    edit(mine / "course.toml", "solutions", "first_number = 4\nsolutions")
    copy_lessons(home, read_course(mine).beside_lessons())
    monkeypatch.chdir(home)
    for course, number in ((old, 0), (read_course(mine), 4)):
        use_course("mine", course.index.edition)
        hint(f"{number}a", 1)
        check("claims-total", 35)
        said = capsys.readouterr().out
        assert f"top of ({number}.1)" in said and f"Exercise {number}b: right" in said


def test_prose_is_rebuilt_without_a_run_and_numbers_follow_the_text(mine, run):
    (mine / "source/welcome.md").write_text("# Welcome\n\n@map\n\nSee [this](poisson.ipynb).")
    settings(mine, lessons=["poisson", "welcome"])
    edit(mine / "source/poisson.md", "$$\nr_i", "$$ a = b \\label{first} $$\n\n$$\nr_i")
    assert "00_poisson.ipynb" in out_of_date(read_course(mine))
    said, error = run(BUILD)
    assert error == "" and "Running 00" not in said and out_of_date(read_course(mine)) == []
    lesson, welcome = text(mine / "00_poisson.ipynb"), text(mine / "01_welcome.ipynb")
    assert "\\tag{0.2}" in lesson and "Compute (0.2)." in lesson and "Exercise 0b · How" in lesson
    assert lesson.endswith("**Next:** [01 · Welcome](01_welcome.ipynb)") and "<!--" not in lesson
    assert "| **Ours** | [00 Counting claims](00_poisson.ipynb) | Are there two" in welcome
    assert "[this](00_poisson.ipynb)" in welcome
    assert "10 drivers" in (mine / "00_poisson.ipynb").read_text(encoding="utf-8")
    settings(mine, lessons=["poisson"])
    assert "Left out" in run(BUILD)[0] and not list(mine.parent.rglob("01_welcome.ipynb"))


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [("data/claims.csv", "7", "5"), ("source/poisson.md", "0.4, 1.0", "0.3, 1.0")],
)
def test_changed_data_or_inputs_call_for_a_run(mine, file, old, new):
    edit(mine / file, old, new)
    assert next(generate(read_course(mine))) == "Running 00 · Counting claims"


@pytest.mark.parametrize("path", ['"./data/claims.csv"', 'f"{HERE}/data/claims.csv"'])
def test_changed_data_is_noticed_however_its_path_is_written(mine, path):
    def digest():
        course = read_course(mine)
        return notebook(course, *next(course.lessons()), solved=True).metadata.nigar_teach.run

    edit(mine / "source/poisson.md", '"data/claims.csv"', path)
    before = digest()
    edit(mine / "data/claims.csv", "7", "5")
    assert digest() != before


def test_an_edit_to_a_generated_notebook_is_never_lost(mine, run):
    assert run(BUILD)[1] == ""
    for path in (mine.parent / "for-students/00_poisson.ipynb", mine / "00_poisson.ipynb"):
        edit(path, "Compute", "My note")
        assert str(path) in run(BUILD)[1] and "My note" in text(path)


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("    ### END SOLUTION\n", "", "students would see '### BEGIN SOLUTION'"),
        ("    ### BEGIN SOLUTION", "    ### begin solution", "students would see"),
        ("### HINT", "## HINT", "students would see '## HINT'"),
        ('"poisson-shares"', '"13.1"', "a name in small letters"),
        ('"claims-total"', '"poisson_shares"', "already used in source/poisson.md, line"),
        ("label{poisson-share}", "tag{0.1}", "The build numbers it"),
        ("### Exercise · How many?", "### How many?", "put a heading above"),
        ('total", total)', 'total", total)\nprint(total)', "as the last line"),
        ("```python\n### BEGIN", "```\n### BEGIN", "students would see this solution"),
    ],
)
def test_a_slip_in_a_master_is_named(mine, run, old, new, fault):
    edit(mine / "source/poisson.md", old, new)
    error = run(BUILD)[1]
    assert fault in error and "source/poisson.md, line " in error


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("### BEGIN SOLUTION\ntotal = int(claims.sum())\n### END SOLUTION", "total = 35", "before"),
        ("return risky /", "return np.random.rand() * risky /", "does not pass its own check"),
        ("int(claims.sum())", "np.random.rand()", "as in ### ANSWER"),
        ("### TRY", "# ", "it needs inputs"),
        ('loadtxt("data/', 'loadtxt("', "A lesson's files go in data/"),
    ],
)
def test_the_build_tries_each_solution_and_blank(mine, run, old, new, fault):
    edit(mine / "source/poisson.md", old, new)
    error = run(BUILD)[1]
    assert fault in error and "source/poisson.md, line " in error


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("solutions", "solution", "no setting 'solution'. Write solutions"),
        ('"none"', '"None"', 'must be "all", "none"'),
        ('"none"', '["poison"]', "'poison', which is not a lesson"),
        ('["poisson"]', '["poison"]', "Do you mean 'poisson'?"),
        ('["poisson"]', '["poisson", "poisson"]', "listed twice"),
        ('"Mine"', "Mine", "line 3"),
        ("format = 1", "format = 2", "newer nigar-teach"),
    ],
)
def test_a_slip_in_the_settings_is_named(mine, run, old, new, fault):
    edit(mine / "course.toml", old, new)
    assert fault in run(BUILD)[1]


@pytest.mark.parametrize("how", ["inside", "link to it", "link into it"])
def test_a_grading_folder_is_never_published(mine, run, how):
    (grades := mine / ("data/term" if how == "inside" else "course")).mkdir()
    for name in ("course.json", "secret.txt", "grades.csv"):
        (grades / name).write_text("private")
    if how != "inside":
        assert run(BUILD)[1] == ""
        assert not [
            name for name in zipfile.ZipFile("for-students.zip").namelist() if "grades" in name
        ]
        (mine / "data/term").symlink_to(grades if how == "link to it" else grades / "grades.csv")
    assert "data/term is in a grading folder" in run(BUILD)[1]


def test_a_plain_exercise_gets_the_whole_diagnosis(student, capsys):
    code = "def answer(x, pi, low, high):\n    b = pi * stats.poisson.pmf(x, high)\n"
    code += "    a = (1 - pi) * stats.poisson.pmf(x, low)\n    return b / (a + b)"
    assert judged("poisson-shares", code).outcome == "right"
    verdict = judged("poisson-shares", code.replace("(1 - pi)", "(1 + pi)"))
    assert verdict.outcome == "wrong" and "1 + pi" in verdict.message and "^" in verdict.message
    check("0b", 35)
    with pytest.raises(WrongAnswer, match="Exercise 0b"):
        check("claims-total", 34.9)
    hint("0a")
    assert "Begin with the top of (0.1)." in capsys.readouterr().out


@pytest.mark.slow
def test_answers_that_depend_on_earlier_cells(mine, run):
    earlier = "claims[0] = 100\nnp.random.seed(0)\nprint(len"
    edit(mine / "source/poisson.md", "print(len", earlier)
    drawn = "### Exercise · Draw\n\n```python\n### BEGIN SOLUTION\nu = np.random.rand()\n"
    drawn += '### END SOLUTION\ncheck("draw", u)\n### ANSWER 0.5488\n```\n'
    edit(mine / "source/poisson.md", "### Exercise · How", f"{drawn}\n### Exercise · How")
    assert run(BUILD)[1] == ""
    check("claims-total", 135)
    assert b"0.5488" not in b"".join(read_copy(mine.parent / "for-students.zip").values())


def test_withheld_solutions_are_nowhere_to_be_read(student, capsys):
    solution("poisson-shares")
    assert "has not published" in capsys.readouterr().out
    assert recall("poisson-shares")(1, 0.5, 2, 3) == pytest.approx(
        stats.poisson.pmf(1, 3) / (stats.poisson.pmf(1, 2) + stats.poisson.pmf(1, 3))
    )
    with pytest.raises(WrongAnswer, match="stand-in"):
        check("poisson-shares", recall("poisson-shares"))
    assert "risky + careful" in POISSON and not (student / "solutions").exists()
    for path in filter(lambda path: path.is_file(), student.rglob("*")):
        assert b"risky + careful" not in path.read_bytes() and b"### TRY" not in path.read_bytes()
    (wheel,) = student.glob("binder/*.whl")
    assert not [n for n in zipfile.ZipFile(wheel).namelist() if n.endswith(("capstone.md", "ynb"))]
    assert "gh/OWNER/REPO/HEAD?labpath=00_poisson.ipynb" in (student / "README.md").read_text(
        "utf-8"
    )


def test_a_released_number_keeps_its_meaning_in_another_course(student, capsys):
    check("0.1", lambda rho, yesterday, shock: rho * yesterday + shock)
    hint("11.7", 2)
    said = capsys.readouterr().out
    assert "Exercise 0.1: right" in said and "??" not in said and "@" not in said
    with pytest.raises(ValueError, match="no exercise 'next-value' in the course 'Mine'"):
        check("next-value", ...)


def test_a_lesson_parted_from_its_checks_says_so(student, monkeypatch):
    assert 'use_course("mine", ' in text(student / "00_poisson.ipynb")
    use_course("mine")
    monkeypatch.chdir(student.parent)
    check("claims-total", 35)
    with pytest.raises(ValueError, match="needs the folder `checks` of the course 'mine'"):
        use_course("mine")


def test_a_students_folder_holds_one_course(student, tmp_path):
    files = read_copy(tmp_path / "for-students.zip")
    assert files == read_copy(student) and "data/claims.csv" in files
    copy_lessons(tmp_path / "kit", kit_lessons())
    with pytest.raises(ValueError, match="holds the course 'nigar'"):
        copy_lessons(tmp_path / "kit", files)
    with pytest.raises(ValueError, match="holds the course 'mine'"):
        copy_lessons(student, kit_lessons())


def test_checks_of_a_newer_format_are_refused(student):
    path = student / "checks/checks.json"
    path.write_text(json.dumps(json.loads(path.read_bytes()) | {"format": 2}))
    with pytest.raises(ValueError, match="newer nigar-teach"):
        check("claims-total", 35)
