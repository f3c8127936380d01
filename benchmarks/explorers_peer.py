"""An explorer's figure as it would usually be written: `interact` and inline matplotlib."""

import ipywidgets
import matplotlib.pyplot as plt
from matplotlib_inline.backend_inline import set_matplotlib_formats

import nigar_teach as nt
from nigar_teach.widgets.live.panel import unpack
from nigar_teach.widgets.live.scene import Canvas


def peer(name, key, scale):
    """The same mathematics and marks, in a new figure for each move, with as many pixels."""
    set_matplotlib_formats("retina" if scale == 2 else "png", bbox_inches=None)
    explorer = getattr(nt.widgets, name)()
    control, canvas = explorer.controls[key], Canvas(explorer._size)
    control.unobserve_all("value")

    def show(value):
        explorer._set(key, value)
        readout = explorer._draw(canvas)
        _draw(canvas.scene(), canvas.size)
        print(readout.line())

    traits = ("options",) if hasattr(control, "options") else ("min", "max", "step")
    copied = {trait: getattr(control, trait) for trait in (*traits, "value", "description")}
    plain = next(kind for kind in type(control).__mro__ if kind.__module__.startswith("ipywidgets"))
    ipywidgets.interact(show, value=plain(**copied))


def _draw(scene, size):
    _, row = plt.subplots(
        ncols=len(scene["panels"]),
        width_ratios=[panel["share"] for panel in scene["panels"]],
        figsize=(size.width / 72, size.height / 72),
        dpi=72,
        layout="constrained",
    )
    for ax, panel in zip(row, scene["panels"], strict=True):
        (left, right), (foot, top) = panel["x"]["limits"], panel["y"]["limits"]
        for mark in panel["marks"]:
            x, y = unpack(mark["x"]), unpack(mark["y"])
            _mark(ax, mark, left + (right - left) * x, foot + (top - foot) * y)
        for axis, given in ((ax.xaxis, panel["x"]), (ax.yaxis, panel["y"])):
            axis.set_ticks([at for at, _ in given["ticks"]], [text for _, text in given["ticks"]])
            axis.set_label_text(given["label"])
        ax.set(title=panel["title"], xlim=(left, right), ylim=(foot, top))
        if panel["keys"]:
            ax.legend(loc="upper right")
    plt.show()


def _mark(ax, mark, x, y):
    look = {"color": mark["color"], "label": mark["label"]}
    if mark["kind"] == "fill":
        ax.fill(x, y, lw=0, **look)
    elif mark["kind"] == "text":
        ax.text(x[0], y[0], mark["text"], rotation=mark["angle"], **look)
    elif "sizes" in mark:
        ax.scatter(x, y, unpack(mark["sizes"]) ** 2, **look)
    else:
        dots = {"marker": "o", "ms": mark["marker"]["size"]} if "marker" in mark else {}
        ax.plot(x, y, lw=mark["width"], ls="--" if mark["dash"] else "-", **dots, **look)
