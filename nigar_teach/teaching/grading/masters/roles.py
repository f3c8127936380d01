"""What each cell of a master is for."""

from nbformat import NotebookNode
from nbgrader import utils

ANSWER, WRITTEN, TEST = "answer", "written", "test"  # cells that students fill in, and their tests
DATA, HIDDEN, GIVEN = "data", "hidden", "given"  # a student's data, the tests' helpers, the rest


def role(cell: NotebookNode) -> str:
    """What a cell of a master is for."""
    if utils.is_solution(cell):
        return WRITTEN if utils.is_grade(cell) else ANSWER
    if utils.is_grade(cell):
        return TEST
    return next((tag for tag in (DATA, HIDDEN) if tag in cell.metadata.get("tags", [])), GIVEN)
