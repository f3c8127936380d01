# nigar_teach format 1, function run_em, checksum 0a855cf7
"""Your answer to exercise 7.3. recall("7.3") brings it into a notebook."""

from nigar_teach.exercises import recall


my_e_step = recall("5.5")


my_m_step = recall("6.4")


def run_em(model, y, tol):
    old = model.loglik(y)
    for _ in range(10_000):  # a cap, in case the rule is never met
        s, w = my_e_step(model, y)
        model = my_m_step(y, s, w)
        new = model.loglik(y)
        if abs((new - old) / old) < tol:
            break
        old = new
    return model
