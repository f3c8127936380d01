# nigar_teach format 1, function update_mixing, checksum a4f8dab8
"""Your answer to exercise 6.3. recall("6.3") brings it into a notebook."""

import numpy as np


def update_mixing(s, w):
    delta = np.sqrt(s.mean() / (s.mean() * w.mean() - 1))
    return delta / s.mean(), delta
