# nigar_teach format 1, function next_value, checksum 7a3885c6
"""Your answer to exercise 0.1. recall("0.1") brings it into a notebook."""


def next_value(rho, yesterday, shock):
    return rho * yesterday + shock


# My own note: the shock comes last.
