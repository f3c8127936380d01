"""Every displayed formula is read from its master and evaluated, side by side."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.lessons import worlds
from tests.lessons.course import COURSE, TEXT
from tests.lessons.latex import relations

DISPLAYS = {lesson: re.findall(r"\$\$(.*?)\$\$", text, re.S) for lesson, text in TEXT.items()}
FORMULAS = {
    f"{int(lesson)}.{position}": (lesson, latex)
    for lesson, displays in DISPLAYS.items()
    for position, latex in enumerate(displays, 1)
}
ORDER = {"<": np.less, ">": np.greater, r"\le": np.less_equal, r"\ge": np.greater_equal}


def verify(tag, lesson, latex):
    with np.errstate(all="ignore"):
        stated = relations(latex, getattr(worlds, f"world{lesson}")(tag))
    assert stated
    for left, relation, right in stated:
        left, right = np.broadcast_arrays(left, right)
        assert np.isfinite([left, right]).all()
        if relation == "=":
            assert_allclose(left, right, rtol=1e-6, atol=1e-7)
        elif relation == r"\approx":
            assert_allclose(left, right, rtol=0.01)
        elif relation == r"\propto":
            assert left.size > 1
            assert_allclose(left / right, left[0] / right[0])
        else:
            assert ORDER[relation](left, right).all()


@pytest.mark.parametrize("tag", FORMULAS)
def test_the_formula_is_true(tag):
    lesson, latex = FORMULAS[tag]
    assert rf"\tag{{{tag}}}" in latex, "displayed formulas are numbered in order"
    verify(tag, lesson, latex)


@pytest.mark.parametrize(
    ("tag", "right", "misprint"),
    [("2.17", "r^{-3/2}", "r^{-3/4}"), ("3.5", "2t+2", "2t-2"), ("6.5", "s_t", "w_t")],
)
def test_a_misprint_would_be_caught(tag, right, misprint):
    lesson, latex = FORMULAS[tag]
    with pytest.raises(AssertionError, match="Not equal"):
        verify(tag, lesson, latex.replace(right, misprint))


ASKED_FOR = {  # an exercise, and the equations that would answer it
    "least-squares": ["centred-score", "least-squares"],
    "nig-variance": ["nig-variance"],
    "nig-density": ["nig-density"],
    "unroll": ["unrolled"],
    "process-variance": ["process-variance"],
    "easy-problem": ["weighted-mean"],
    "outlier-pull": ["large-shock"],
    "beta-score": ["line-equations"],
    "solve-system": ["normal-equations"],
    "mixing-update": ["delta-equation", "mixing-update"],
    "impossible-shapes": ["kurtosis-bound"],
    "fool-rho": ["rho-identity"],
    "bootstrap-p": ["bootstrap-p"],
    "mixture-complete": ["mixture-complete"],
    "responsibility": ["responsibility"],
    "mixture-m-step": ["mixture-update"],
    "best-beliefs": ["bound-plus-kl"],
    "linkage-round": ["linkage-complete"],
}


@pytest.mark.parametrize("exercise", ASKED_FOR)
def test_a_result_is_folded_and_comes_after_its_exercise(exercise):
    text = TEXT[COURSE.index.lesson_of(exercise).number]
    folded = "".join(
        re.findall(r"<details>.*?</details>", text.split(f'check("{exercise}"')[1], re.S)
    )
    tags = [COURSE.index.numbers[f"eq:{name}"] for name in ASKED_FOR[exercise]]
    assert all(rf"\tag{{{tag}}}" in folded for tag in tags)
