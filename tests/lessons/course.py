"""The kit's own course, as the lesson tests read it."""

from pathlib import Path

from nigar_teach.teaching.publishing.course import read_course
from nigar_teach.teaching.publishing.notebooks import notebook

COURSE = read_course(Path(__file__).parents[2] / "notebooks")
LESSONS = {lesson.number: lesson for lesson in COURSE.index.lessons}
SOLVED, BLANK = (
    {x.number: notebook(COURSE, master, x, solved).cells for master, x in COURSE.lessons()}
    for solved in (True, False)
)
TEXT = {
    number: "\n\n".join(
        f"```python\n{cell.source}\n```" if cell.cell_type == "code" else cell.source
        for cell in cells
    )
    for number, cells in SOLVED.items()
}
