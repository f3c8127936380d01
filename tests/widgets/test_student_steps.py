"""`em_stepper` with a student's own steps: right, wrong, broken and not yet written."""

import numpy as np
import pytest

import nigar_teach as nt
from tests.widgets.driving import assert_healthy, curve, panels, words

Y = nt.NIGAR(0.5, nt.NIG(1, 0.5, 0, 1)).simulate(200, rng=3)
START = nt.NIGAR(0.2, nt.NIG(0.3, 0, 1, 1))


def stepper(**steps):
    explorer = nt.widgets.em_stepper(Y, start=START, **steps)
    assert_healthy(explorer)
    return explorer


def test_right_steps_are_used_and_praised_even_if_they_scribble_on_their_input():
    def m_step(y, s, w):
        model = nt.m_step(y, s, w)
        y[:] = 0
        return model

    e = stepper(e_step=lambda model, y: nt.e_step(model, y), m_step=m_step)
    assert "match the library" in words(e)
    e.controls["step"].click()
    assert e.model == nt.m_step(Y, *nt.e_step(START, Y))
    e.controls["estimator"].value = "two-stage"
    assert "no rho argument" in words(e)


def test_the_librarys_steps_are_not_praised_as_the_students():
    """`recall` gives those when the student has written none."""
    said = words(stepper(e_step=nt.e_step, m_step=nt.m_step))
    assert "not yours" in said and "match" not in said
    said = words(stepper(e_step=nt.e_step, m_step=lambda y, s, w: nt.m_step(y, s, w)))
    assert "Your m_step matches" in said and "The other step is not yours" in said


def test_the_first_fall_of_the_likelihood_is_pointed_at():
    def m_step(y, s, w):
        right = nt.m_step(y, s, w)
        noise = right.noise
        return nt.NIGAR(right.rho, nt.NIG(noise.alpha, noise.beta, noise.mu, 1.1 * noise.delta))

    model, fall = START, 1
    while (new := m_step(Y, *nt.e_step(model, Y))).loglik(Y) >= model.loglik(Y):
        model, fall = new, fall + 1
    e = stepper(m_step=m_step)
    assert fall > 1 and f"first lower the log-likelihood at iteration {fall}," in words(e)
    assert curve(e, f"falls at {fall}")[1] == pytest.approx([new.loglik(Y)])
    e.controls["iteration"].value = fall
    assert e.model == new
    e.controls["view"].value = "The race"
    assert_healthy(e)


def test_steps_that_climb_but_are_not_em_are_told_so():
    assert "not EM" in words(stepper(m_step=lambda y, s, w: nt.m_step(y, s, w, rho=0.2)))


def unwritten(*_):
    raise NotImplementedError


def with_markup(*_):
    raise KeyError("<b>")


@pytest.mark.parametrize(
    ("steps", "said"),
    [
        ({"e_step": lambda model, y: ...}, "e_step returned nothing"),
        ({"e_step": lambda model, y: (..., ...)}, "not written yet"),
        ({"m_step": lambda y, s, w: None}, "m_step returned nothing"),
        ({"m_step": unwritten}, "not written yet"),
        ({"m_step": with_markup}, "raised KeyError: &#x27;&lt;b&gt;"),
        ({"m_step": lambda y, s, w: (1, 2)}, "not an nt.NIGAR"),
        ({"e_step": lambda model, y: 3.0}, "two arrays"),
        ({"e_step": lambda model, y: (y, y)}, "for 199 residuals"),
        ({"e_step": lambda model, y: (y[1:] / 0, y[1:])}, "positive, finite"),
        ({"e_step": lambda model, y: np.full((2, 199), 0.5)}, "must exceed 1"),
    ],
)
def test_steps_that_do_not_run_are_explained_and_stood_in_for(steps, said):
    e = stepper(**steps)
    assert said in words(e) and "not yours" in panels(e)[1].title


def test_steps_that_fail_later_keep_their_iterates():
    calls = iter(range(3))
    e = stepper(e_step=lambda model, y: (next(calls), nt.e_step(model, y))[1])
    assert "At iteration 4, your e_step raised StopIteration" in words(e)
    assert e.controls["iteration"].max == 3


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("factor", [1e-3, 1e3])
def test_steps_that_run_wild_can_still_be_drawn(factor):
    def m_step(y, s, w):
        return nt.NIGAR(factor * w.mean(), nt.NIG(factor / s.mean(), 0, 0, factor * s.mean()))

    e = stepper(m_step=m_step)
    for view in ("The race", "The fit"):
        e.controls["view"].value = view
        for iteration in (1, e.controls["iteration"].max):
            e.controls["iteration"].value = iteration
            assert_healthy(e)
    assert "first lower the log-likelihood at iteration 1," in words(e)
