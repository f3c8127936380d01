"""Fixed inputs on which several lessons try answers. The small ones can be followed by hand."""

import numpy as np

import nigar_teach as nt

SMALL_MODEL = nt.NIGAR(0.5, nt.NIG(alpha=2.5, beta=1.5, mu=1, delta=3))
SMALL_Y = np.array([1.0, 3.0, 2.0, 7.0, 4.0])
MODEL = nt.NIGAR(0.8, nt.NIG(alpha=1.3, beta=-0.5, mu=0.7, delta=1.6))
Y = MODEL.simulate(60, rng=0)

MODELS_AND_SERIES = [{"model": SMALL_MODEL, "y": SMALL_Y}, {"model": MODEL, "y": Y}]
WEIGHTED_SERIES = [
    {"y": SMALL_Y, "s": np.array([1.0, 2.0, 4.0, 1.0]), "w": np.array([2.0, 1.0, 0.5, 1.5])},
    dict(zip("ysw", (Y, *nt.e_step(SMALL_MODEL, Y)), strict=True)),
]
