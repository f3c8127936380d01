# nigar_teach format 1, function update_line, checksum df717d28
"""Your answer to exercise 6.2. recall("6.2") brings it into a notebook."""

import numpy as np


def update_line(y, s, w):
    x, today, n = y[:-1], y[1:], len(s)
    matrix = [
        [np.sum(w * x**2), np.sum(w * x), np.sum(x)],
        [np.sum(w * x), np.sum(w), n],
        [np.sum(x), n, np.sum(s)],
    ]
    right = [np.sum(w * x * today), np.sum(w * today), np.sum(today)]
    rho, mu, beta = np.linalg.solve(matrix, right)
    return rho, mu, beta
