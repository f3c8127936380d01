"""Run code as a notebook runs a cell, and judge the `answer` that it defines."""

import linecache
import math
from itertools import count
from pathlib import Path

import numpy as np
import pandas as pd
import scipy
import sympy as sp
from scipy import integrate, optimize, signal, special, stats

import nigar_teach as nt
from nigar_teach.exercises.course import find

CASES = Path(__file__).with_name("cases.json")  # model-written and model-labelled
NAMES = {"np": np, "pd": pd, "sp": sp, "nt": nt, "math": math, "scipy": scipy, "stats": stats}
NAMES |= {"special": special, "integrate": integrate, "optimize": optimize, "signal": signal}
_cells = count()


def run_cell(code, names):
    """IPython leaves a cell's text in `linecache` in just this way."""
    file = f"<cell {next(_cells)}>"
    linecache.cache[file] = (len(code), None, (code + "\n").splitlines(True), file)
    try:
        exec(compile(code, file, "exec"), names)
    finally:
        names.setdefault("_files", []).append(file)


def judged(exercise, code, source=True, names=None):
    names = names if names is not None else {}
    names |= NAMES | {
        "__name__": "__main__",
        "_exercise": find(exercise) if isinstance(exercise, str) else exercise,
    }
    if not source:
        exec(code, names)
        return names["_exercise"].judge(names["answer"])
    try:
        run_cell(f"{code}\n_verdict = _exercise.judge(answer)", names)
    finally:
        for file in names.pop("_files"):
            del linecache.cache[file]
    return names["_verdict"]


def function(arguments, *lines):
    return "\n    ".join([f"def answer({arguments}):", *lines])
