"""How fast the checker judges, and what it says about a file of answers.

Run: python -m benchmarks.checker                 time right and wrong answers
     python -m benchmarks.checker ANSWERS.json    print each verdict and message, then the totals

A file of answers is a list of {"exercise", "kind": "right" or "wrong", "label", "code"}, where the
code defines `answer`. `--no-source` runs the code by a plain `exec`. blind_answers.json is such a
file, model-written and model-labelled without sight of the checker.
"""

import argparse
import json
import statistics
import time
import timeit
from collections import Counter
from pathlib import Path

from nigar_teach.exercises import ChoiceExercise, FunctionExercise
from nigar_teach.exercises.catalogue import find
from nigar_teach.exercises.index import kit
from nigar_teach.exercises.worked import worked_function
from tests.exercises.cells import CASES, judged

UNEXPLAINED = (None, "raises")


def score(path: Path, source: bool, quiet: bool = False) -> None:
    totals: Counter[str] = Counter()
    seconds = []
    for i, case in enumerate(json.loads(path.read_text(encoding="utf-8"))):
        start = time.process_time()
        try:
            verdict = judged(case["exercise"], case["code"], source)
        except Exception as error:
            print(f"#{i} {case['exercise']} the cell itself fails: {error!r}\n")
            totals["cell fails"] += 1
            continue
        took = time.process_time() - start
        result = "unexplained" if verdict.mistake in UNEXPLAINED else "named"
        result = "accepted" if verdict.outcome == "right" else result
        result = result if verdict.outcome == case["kind"] else "MISJUDGED"
        totals[result + " (choice)" * isinstance(find(case["exercise"]), ChoiceExercise)] += 1
        seconds += [took] * (case["kind"] == "wrong")
        if not quiet:
            print(
                f"#{i} {case['exercise']} {result} [{verdict.mistake}] {took:.1f} s: "
                f"{case['label']}"
            )
            if result != "accepted":
                print(f"  {verdict.message}\n")
    print(", ".join(f"{n} {result}" for result, n in sorted(totals.items())))
    print(f"wrong answers: median {statistics.median(seconds):.2f} s, most {max(seconds):.2f} s")


def time_right_answers() -> None:
    """The peer is the least that any checker must do: call the answer and the reference."""
    ratios, seconds = [], []
    for lesson in kit().lessons:
        for number in lesson.exercises:
            if isinstance(exercise := find(number), FunctionExercise):
                answer = worked_function(number)

                def judge(exercise=exercise, answer=answer):
                    assert exercise.judge(answer).outcome == "right"

                def peer(exercise=exercise, answer=answer):
                    for case in exercise.cases:
                        answer(*case.values()), exercise.reference(*case.values())

                ours, least = (
                    min(timeit.repeat(f, timer=time.process_time, number=3, repeat=5)) / 3
                    for f in (judge, peer)
                )
                ratios.append(ours / least)
                seconds.append(ours)
    print(
        f"{len(ratios)} right functions: median {1e3 * statistics.median(seconds):.2f} ms, most "
        f"{1e3 * max(seconds):.1f} ms; median {statistics.median(ratios):.1f} times the bare calls"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("answers", type=Path, nargs="?")
    parser.add_argument("--no-source", action="store_true")
    options = parser.parse_args()
    if options.answers is None:
        time_right_answers()
    score(options.answers or CASES, not options.no_source, quiet=options.answers is None)


if __name__ == "__main__":
    main()
