"""Live explorers. Each is one line in a notebook, such as ``nt.widgets.lower_bound()``.

Each returns an object that displays itself. Its ``model`` is the model on show, and where there
is a fit, ``result`` is that fit.
"""

from collections.abc import Callable
from typing import NamedTuple

from nigar_teach.widgets.explorers.data_lab import data_lab
from nigar_teach.widgets.explorers.em_stepper import em_stepper
from nigar_teach.widgets.explorers.forecast import forecast
from nigar_teach.widgets.explorers.lower_bound import lower_bound
from nigar_teach.widgets.explorers.m_step import m_step
from nigar_teach.widgets.explorers.mixture import mixture
from nigar_teach.widgets.explorers.monte_carlo import monte_carlo
from nigar_teach.widgets.explorers.nig_shape import nig_shape
from nigar_teach.widgets.explorers.posterior import posterior
from nigar_teach.widgets.explorers.simulation import simulation
from nigar_teach.widgets.explorers.two_gaussians import two_gaussians
from nigar_teach.widgets.live.explorer import Explorer
from nigar_teach.widgets.live.sizes import projector


class Entry(NamedTuple):
    make: Callable[..., Explorer]
    key: str  # that opens it in present mode
    label: str  # of its button there
    slider: str  # the key of its slowest slider, which the tests and the benchmark drag


# The one list of explorers, in the order of the course. Every other list is made from it.
EXPLORERS = {
    entry.make.__name__: entry
    for entry in (
        Entry(mixture, "1", "Mixture", "draws"),
        Entry(nig_shape, "2", "Shape", "alpha"),
        Entry(simulation, "3", "Process", "alpha"),
        Entry(lower_bound, "4", "Bound", "start"),
        Entry(posterior, "5", "E-step", "alpha"),
        Entry(m_step, "6", "M-step", "rho"),
        Entry(em_stepper, "7", "EM", "iteration"),
        Entry(monte_carlo, "8", "Study", "n"),
        Entry(data_lab, "9", "Data", "window"),
        Entry(forecast, "0", "Risk", "train"),
        Entry(two_gaussians, "T", "Two bells", "sd1"),
    )
}

__all__ = ["projector"]
__all__ += EXPLORERS
