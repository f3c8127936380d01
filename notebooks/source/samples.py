"""Fixed inputs on which answers are tried. The small ones can be followed by hand."""

import numpy as np

from nigar_teach.core.distribution import NIG
from nigar_teach.core.em import e_step
from nigar_teach.core.model import NIGAR

SMALL_MODEL = NIGAR(0.5, NIG(alpha=2.5, beta=1.5, mu=1, delta=3))
SMALL_Y = np.array([1.0, 3.0, 2.0, 7.0, 4.0])
MODEL = NIGAR(0.8, NIG(alpha=1.3, beta=-0.5, mu=0.7, delta=1.6))
Y = MODEL.simulate(60, rng=0)

SERIES = [{"y": SMALL_Y}, {"y": Y}]
MODELS_AND_SERIES = [{"model": SMALL_MODEL, "y": SMALL_Y}, {"model": MODEL, "y": Y}]
WEIGHTED_SERIES = [
    {"y": SMALL_Y, "s": np.array([1.0, 2.0, 4.0, 1.0]), "w": np.array([2.0, 1.0, 0.5, 1.5])},
    dict(zip("ysw", (Y, *e_step(SMALL_MODEL, Y)), strict=True)),
]
