# nigar_teach format 1, function my_m_step, checksum a7c71836
"""Your answer to exercise 6.4. recall("6.4") brings it into a notebook."""

import nigar_teach as nt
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


def update_mixing(s, w):
    delta = np.sqrt(s.mean() / (s.mean() * w.mean() - 1))
    return delta / s.mean(), delta


def my_m_step(y, s, w):
    rho, mu, beta = update_line(y, s, w)
    gamma, delta = update_mixing(s, w)
    alpha = np.sqrt(beta**2 + gamma**2)
    return nt.NIGAR(rho, nt.NIG(alpha, beta, mu, delta))
