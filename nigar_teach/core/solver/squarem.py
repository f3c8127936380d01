"""SQUAREM (Varadhan and Roland, 2008): take two EM steps, then extrapolate along them."""

from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

from nigar_teach.core.arguments import Array
from nigar_teach.core.model import NIGAR
from nigar_teach.core.solver.information import as_model, coordinates, natural


def accelerate(
    model: NIGAR, y: Array, update: Callable[[NIGAR], NIGAR]
) -> Iterator[tuple[NIGAR, float, int]]:
    """Each cycle's model, log-likelihood and passes. No cycle does worse than two EM steps."""
    longest = 4.0
    while True:
        once = update(model)
        twice = update(once)
        origin = coordinates(model)
        first = coordinates(once) - origin
        bend = coordinates(twice) - coordinates(once) - first
        length = np.clip(np.linalg.norm(first) / (np.linalg.norm(bend) + 1e-300), 1, longest)
        model, llf = twice, twice.loglik(y)
        with suppress(ValueError):  # a leap may leave the parameter space
            leap = update(as_model(natural(origin + 2 * length * first + length**2 * bend)))
            if (leap_llf := leap.loglik(y)) >= llf:
                model, llf = leap, leap_llf
        if model is twice:
            longest = max(length / 4, 2.0)
        elif length == longest:
            longest *= 4
        yield model, llf, 4  # three E-steps, and the pass that judges the leap
