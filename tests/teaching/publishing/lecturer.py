"""A lecturer's own lesson, and the commands as a lecturer types them."""

import re
import sys

from nigar_teach.cli import main

COUNTS = "0\n1\n0\n2\n1\n7\n9\n6\n8\n1\n"
POISSON = r"""# Counting claims

<!-- part: Ours -->
<!-- question: Are there two kinds of driver? -->

The [counts](data/claims.csv) come from two Poisson laws, with rates $\lambda_0$ and $\lambda_1$.

```python
import numpy as np
from scipy import stats

from nigar_teach.exercises import check, hint, recall, solution

claims = np.loadtxt("data/claims.csv")
print(len(claims), "drivers")
```

$$
r_i = \frac{\pi f_1(x_i)}{(1 - \pi) f_0(x_i) + \pi f_1(x_i)} \label{poisson-share}
$$

### Exercise · The shares

<!-- The exam asks this too. -->
Compute (@eq:poisson-share).

```python
def shares(x, pi, low, high):
    ### BEGIN SOLUTION
    risky = pi * stats.poisson.pmf(x, high)
    careful = (1 - pi) * stats.poisson.pmf(x, low)
    return risky / (risky + careful)
    ### END SOLUTION


check("poisson-shares", shares)
### TRY shares(np.array([0, 2, 7]), 0.4, 1.0, 5.0)
### TRY shares(claims, 0.7, low=0.5, high=3.0)
### HINT Begin with the top of (@eq:poisson-share).
```

### Exercise · How many?

```python
### BEGIN SOLUTION
total = int(claims.sum())
### END SOLUTION

check("claims-total", total)
```
"""


def command(monkeypatch, capsys, line):
    """What `nigar-teach LINE` printed, and its error if it stopped with one."""
    monkeypatch.setattr(sys, "argv", ["nigar-teach", *line.split()])
    try:
        main()
    except SystemExit as stop:
        return capsys.readouterr().out, stop.code or ""
    raise AssertionError("the command did not exit")


def settings(folder, **values):
    """Change lines of course.toml, as TOML."""
    path = folder / "course.toml"
    text = path.read_text(encoding="utf-8")
    for key, value in values.items():
        text, n = re.subn(rf"(?ms)^{key} = (\[.*?\]|[^\n]*)", f"{key} = {value!r}", text)
        assert n == 1
    path.write_text(text, encoding="utf-8")


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def add_poisson(folder):
    (folder / "data").mkdir(parents=True, exist_ok=True)
    (folder / "data/claims.csv").write_text(COUNTS)
    (folder / "source").mkdir(exist_ok=True)
    (folder / "source/poisson.md").write_text(POISSON, encoding="utf-8")
