"""Running a class's submissions side by side. Each result is saved as soon as it is known."""

import json
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import psutil
from tqdm import tqdm

from nigar_teach.common.files import write
from nigar_teach.common.wording import count
from nigar_teach.teaching.grading.intake.notebooks import read_notebook
from nigar_teach.teaching.grading.people.students import Student
from nigar_teach.teaching.grading.running.kernel import Limits
from nigar_teach.teaching.grading.running.plan import make_plan
from nigar_teach.teaching.grading.running.results import RESULT_FORMAT, Results
from nigar_teach.teaching.grading.running.scoring import score_notebook
from nigar_teach.teaching.grading.storage.folder import AssignmentFolder


def run_class(results: Results, limits: Limits, jobs: int | None, force: bool) -> list[str]:
    """Run every submission that has no up-to-date result; return notices for the instructor."""
    assignment, cancel = results.assignment, threading.Event()
    ready = [student for student in results.roster.students if results.entry(student).get("digest")]
    waiting = [student for student in ready if force or _is_due(results.result(student), limits)]
    notices = [f"Ran {len(waiting)} of {len(ready)} submissions; the rest were up to date."]

    def run(student: Student) -> dict[str, Any]:
        content = assignment.submission(results.entry(student)["digest"]).read_bytes()
        plan = make_plan(results.master, read_notebook(content), results.data[student.id])
        return score_notebook(plan, limits, results.master.files, cancel) | {
            "basis": results.basis(student)
        }

    with (
        _guarded(assignment, notices) as save,
        ThreadPoolExecutor(jobs or _room_for(limits)) as pool,
        tqdm(
            desc="Grading", total=len(ready), initial=len(ready) - len(waiting), disable=None
        ) as bar,
    ):
        try:
            futures = {pool.submit(run, student): student for student in waiting}
            for future in _as_completed(set(futures)):
                student = futures.pop(future)
                try:
                    result = future.result()
                except Exception as error:  # the others must go on; the next run tries it again
                    notices.append(f"The grader failed on {student}: {error}")
                else:
                    save(assignment.result(student.id), result)
                bar.update()
        finally:
            cancel.set()
            pool.shutdown(cancel_futures=True)
    made = filter(None, map(results.result, ready))
    if earlier := sum(result.get("format", 1) < RESULT_FORMAT for result in made):
        notices.append(
            f"An earlier release made {count(earlier, 'result')}, and may have missed right work. "
            "To regrade, add --force."
        )
    return notices[len(waiting) == len(ready) :]


def _as_completed(futures: set[Future[Any]]) -> Iterator[Future[Any]]:
    """On Windows, Ctrl-C does not interrupt a wait that has no time limit."""
    while futures:
        done, futures = wait(futures, 0.5, FIRST_COMPLETED)
        yield from done


def _is_due(result: dict[str, Any] | None, limits: Limits) -> bool:
    """A submission that broke a limit runs again when a limit is raised."""
    if result is None:
        return True
    old = result["limits"]
    return bool(old) and (limits.seconds > old["seconds"] or limits.megabytes > old["megabytes"])


def _room_for(limits: Limits) -> int:
    """One job to a core, or fewer if they could run out of memory together."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, min(cores or 1, psutil.virtual_memory().available // (limits.megabytes << 20)))


@contextmanager
def _guarded(
    assignment: AssignmentFolder, notices: list[str]
) -> Iterator[Callable[[Path, Any], None]]:
    """Undo any change to the grades that the grader did not make itself, through `save`."""

    def on_disk() -> dict[Path, bytes]:
        paths = [assignment.master, *assignment.records.rglob("*.json")]
        return {path: path.read_bytes() for path in paths if path.exists()}

    def save(path: Path, value: Any) -> None:
        expected[path] = json.dumps(value).encode()
        write(path, expected[path])

    expected = on_disk()
    try:
        yield save
    finally:
        found = on_disk()
        for path in sorted(expected.keys() | found.keys()):
            if found.get(path) != expected.get(path):
                if path in found:
                    path.replace(path.with_suffix(".altered"))
                if path in expected:
                    write(path, expected[path])
                notices.append(f"WARNING: {path} changed while submissions ran, and was put back.")
