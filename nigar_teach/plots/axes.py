"""Getting axes to draw on, in the kit's style."""

import matplotlib as mpl
from matplotlib.axes import Axes

from nigar_teach.plots.style import RC


def use_style() -> None:
    """Give every later matplotlib figure the kit's colours and type sizes."""
    import matplotlib.pyplot as plt

    plt.switch_backend(plt.get_backend())  # Jupyter's backend resets the style when it first loads
    mpl.rcParams.update(RC)


def axes(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    import matplotlib.pyplot as plt

    with mpl.rc_context(RC):
        return plt.subplots()[1]


def literal(text: object) -> str:
    """A user's label, with dollar signs kept from starting mathematics."""
    return str(text).replace("$", r"\$")
