"""Run a lesson as a student would, to get its outputs and to try its solutions and blanks."""

import copy
import os
import re
import subprocess
import tempfile
from pathlib import Path

from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4

from nigar_teach.common.wording import SourceErrors
from nigar_teach.exercises.course import LOG_VARIABLE
from nigar_teach.exercises.verdicts import KIND, read_verdict
from nigar_teach.teaching.publishing.course import Course
from nigar_teach.teaching.publishing.masters import Master

_SECONDS = 300  # for one cell


def rehearse(
    course: Course, master: Master, solved: NotebookNode, student: NotebookNode
) -> NotebookNode:
    """A copy of the solved notebook with its outputs. Each blank is run after it, and dropped."""
    ran = copy.deepcopy(solved)
    blanks = [
        v4.new_code_cell(cell.source, metadata={"tags": ["raises-exception"]})
        for cell in student.cells
        if "exercise" in cell.metadata
    ]
    ran.cells += blanks
    places = [master.place(cell) for cell in master.cells]
    exercises = [i for i, cell in enumerate(solved.cells) if "exercise" in cell.metadata]
    places += [""] * (len(solved.cells) - len(places)) + [places[i] for i in exercises]
    _run(course, master, ran, places)
    faults = []
    for i, blank in zip(exercises, blanks, strict=True):
        if not _passes(ran.cells[i]):
            faults.append(f"{places[i]}: the solution is not accepted. Is there a ... left in it?")
        if _passes(blank):
            faults.append(
                f"{places[i]}: the exercise passes before the student has written anything. Put "
                "the answer between ### BEGIN SOLUTION and ### END SOLUTION."
            )
    if faults:
        raise SourceErrors(faults)
    del ran.cells[len(solved.cells) :]
    return ran


def _run(course: Course, master: Master, notebook: NotebookNode, places: list[str]) -> None:
    """Offline and without the vendor's prices, so that no saved picture redistributes them."""
    started = []
    client = NotebookClient(notebook, timeout=_SECONDS, record_timing=False, coalesce_streams=True)
    client.on_cell_execute = lambda cell, cell_index: started.append(cell_index)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        for path, content in course.beside_lessons().items():
            Path(name, path).parent.mkdir(parents=True, exist_ok=True)
            Path(name, path).write_bytes(content)
        env = {key: value for key, value in os.environ.items() if key != LOG_VARIABLE}
        env |= {"NIGAR_TEACH_OFFLINE": "1", "NIGAR_TEACH_DATA": name, "NIGAR_TEACH_CACHE": name}
        try:
            client.execute(cwd=name, env=env, stderr=subprocess.DEVNULL)
        except CellExecutionError as error:
            cell = notebook.cells[started[-1]]
            fault = _cause(error, cell) + _advice(course, master, cell)
        except CellTimeoutError:
            fault = f"this cell did not end within {_SECONDS} seconds."
        except DeadKernelError:
            fault = "this cell killed the kernel. It may need too much memory."
        else:
            return
    raise SourceErrors([f"{places[started[-1]]}: {fault}"])


def _advice(course: Course, master: Master, cell: NotebookNode) -> str:
    """Why a solution may not be what its check expects."""
    name, file = cell.metadata.get("exercise"), f"{master.name}.py"
    if not name or not any(output.get("ename") == "WrongAnswer" for output in cell.outputs):
        return ""
    checks = course.checks(master.name).get(file, b"").decode(errors="replace")
    if re.search(rf"""["']{name}["'] *:(?! *\[)""", checks):
        return (
            f"\n    If you have changed the exercise, change its entry in source/{file} too. Or "
            "delete that entry, and the solution in the master decides what is right."
        )
    return (
        "\n    The check runs the solution apart from the lesson, so it must not depend on random "
        "draws, or on a variable that was changed in place. Pass such values to a function as "
        "arguments. For a number, state it below the check, as in ### ANSWER 3.142."
    )


def _cause(error: CellExecutionError, cell: NotebookNode) -> str:
    message = error.evalue.partition(KIND)[0].partition("Stuck?")[0].strip().replace("\n", "\n    ")
    if error.ename == "WrongAnswer":
        return f"the solution does not pass its own check.\n    {message}"
    plain = re.sub(r"\x1b\[[\d;]*m", "", error.traceback)
    lines = re.findall(r"checks[/\\]([\w-]+\.py)(?::| in .*\n(?:.*\n)*?-+> *)(\d+)", plain)
    inside = "".join(f" (from source/{file}, line {line})" for file, line in lines[-1:])
    what = "this exercise cannot be checked" if "exercise" in cell.metadata else "this cell fails"
    advice = " A lesson's files go in data/." * (error.ename == "FileNotFoundError")
    return f"{what}{inside}. {error.ename}: {message}{advice}"


def _passes(cell: NotebookNode) -> bool:
    said = (output.get("data", {}).get("text/plain", "") for output in cell.outputs)
    return any(found and found[1].outcome == "right" for found in map(read_verdict, said))
