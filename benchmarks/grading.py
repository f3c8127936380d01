"""Grade one class with `nigar-teach grade run` and with plain `nbgrader autograde`.

Both get the same shipped assignment, answers and data. Of every five students, three are right,
one makes a mistake, and one stops halfway. The scores must agree, apart from the points that we
give for work that builds on a wrong answer. Our time includes writing the sheets and the feedback,
which nbgrader leaves to other commands.

    python -m benchmarks.grading [--submissions 100] [--assignment variants]
"""

import argparse
import copy
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
from nbgrader.api import Gradebook

from nigar_teach.teaching.grading.masters.master import Master
from nigar_teach.teaching.grading.masters.roles import ANSWER, DATA, HIDDEN, role

MISTAKES = {
    "mixture": ("rho**4", "rho**2"),
    "variants": ("df=1", "df=4"),
    "capstone": ("y[max_p - p :]", "y"),
}


def timed(folder: Path, *command: str) -> tuple[float, float]:
    """Seconds on the clock, and of processor time (which Windows reports as 0)."""
    start, used = time.perf_counter(), sum(os.times()[2:4])
    done = subprocess.run([sys.executable, "-m", *command], cwd=folder, capture_output=True)
    if done.returncode:
        sys.exit(done.stderr.decode(errors="replace"))
    return time.perf_counter() - start, sum(os.times()[2:4]) - used


def save(notebook: nbformat.NotebookNode, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


def for_nbgrader(master: Master) -> nbformat.NotebookNode:
    """The master, with helpers hidden nbgrader's way and a data cell that it leaves alone."""
    notebook = copy.deepcopy(master.notebook)
    for cell in notebook.cells:
        if role(cell) == DATA:
            del cell.metadata["nbgrader"]
        elif role(cell) == HIDDEN:
            cell.source = f"### BEGIN HIDDEN TESTS\n{cell.source}\n### END HIDDEN TESTS"
            cell.metadata.nbgrader.update(grade=True, points=0)
    return notebook


def answers(master: Master, number: int) -> dict[str, str]:
    solved = {id_: cell.source for id_, cell in master.cells.items() if role(cell) == ANSWER}
    if number % 5 == 3:
        return {id_: source.replace(*MISTAKES[master.name]) for id_, source in solved.items()}
    return dict(list(solved.items())[: len(solved) // 2]) if number % 5 == 4 else solved


def prepare(folder: Path, master: Master, students: list[str]) -> None:
    name = master.name
    (folder / "roster.csv").write_text("\n".join(["id", *students]), encoding="utf-8")
    timed(folder, "nigar_teach", "grade", "release", name, "--roster", "roster.csv")
    save(for_nbgrader(master), folder / "source" / name / f"{name}.ipynb")
    timed(folder, "nbgrader", "generate_assignment", name)
    for number, student in enumerate(students):
        ours = nbformat.read(folder / "course" / name / "release" / f"{name}_{student}.ipynb", 4)
        theirs = nbformat.read(folder / "release" / name / f"{name}.ipynb", 4)
        sources = answers(master, number) | {c.id: c.source for c in ours.cells if role(c) == DATA}
        for cell in (*ours.cells, *theirs.cells):
            cell.source = sources.get(cell.id, cell.source)
        save(ours, folder / "inbox" / f"{student}.ipynb")
        save(theirs, folder / "submitted" / student / name / f"{name}.ipynb")


def first_scores(results: Path) -> tuple[float, float]:
    """Our points for one student: those earned as the notebook stood, and those given after."""
    tests = json.loads(results.read_bytes())["tests"].values()
    again = sum(test["score"] for test in tests if test.get("remark"))
    return sum(test["score"] for test in tests) - again, again


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--submissions", type=int, default=100)
    parser.add_argument("--assignment", choices=MISTAKES, default="variants")
    options = parser.parse_args()
    name, students = options.assignment, [f"s{n:04}" for n in range(options.submissions)]
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as in our kernels; more would only slow nbgrader
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        prepare(folder, Master.load(name), students)
        ours = timed(folder, "nigar_teach", "grade", "run", name, "inbox", "--jobs", "2")
        theirs = timed(folder, "nbgrader", "autograde", name)
        results = folder / "course" / name / "records" / "results"
        pairs = [first_scores(results / f"{student}.json") for student in students]
        our_scores, again = zip(*pairs, strict=True)
        with Gradebook(f"sqlite:///{folder / 'gradebook.db'}") as book:
            their_scores = [book.find_submission(name, student).score for student in students]
    print(f"{len(students)} submissions of '{name}', {os.cpu_count()} cores")
    print(f"nbgrader autograde              {theirs[0]:7.1f} s  (processor {theirs[1]:.0f} s)")
    print(f"nigar-teach grade run --jobs 2  {ours[0]:7.1f} s  (processor {ours[1]:.0f} s)")
    print(f"ratio                           {ours[0] / theirs[0]:7.2f}    (target 0.55)")
    if list(our_scores) != their_scores:
        sys.exit(f"The scores differ:\n{our_scores}\n{their_scores}")
    print(f"The scores agree: {sorted(set(our_scores))}; given after a slip: {sum(again):g} in all")


if __name__ == "__main__":
    main()
