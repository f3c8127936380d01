"""Remake the pictures in this folder from the running product.

    python docs/images/make.py [NAME ...]

Needs the dev extra and Chromium. Every picture is of simulated data, or of data that a
dependency ships.
"""

import base64
import io
import sys
import tempfile
from pathlib import Path

from PIL import Image

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1]))

from nigar_teach import widgets  # noqa: E402
from tests.browser import explorers, harness  # noqa: E402

NAMES = sys.argv[1:] or list(widgets.EXPLORERS)
SCALE = 1.5
STEPS = "EMEMEM"


def shot(widget):
    return Image.open(io.BytesIO(widget.screenshot())).convert("RGB")


def save(widget, name):
    widget.page.wait_for_timeout(300)  # for the axes to come to rest
    small = shot(widget).quantize(128, Image.Quantize.FASTOCTREE)
    small.save(HERE / f"{name}.png", optimize=True)


def animate(widget):
    """Press E and M in turn, keeping what the browser paints."""
    widget.evaluate("""widget => {
        window.painted = [];
        widget.addEventListener("nigar-painted", e => painted.push(e.detail.canvas.toDataURL()));
    }""")
    frames, waits = [shot(widget)], [1500]
    for step in STEPS:
        widget.get_by_role("button", name=f"{step}:").click()
        explorers.says(widget, "KL gap 0 " if step == "E" else "M climbed")
        widget.page.wait_for_timeout(2500)
        page, box, place = shot(widget), widget.bounding_box(), widget.locator("canvas")
        left, top = (round(SCALE * (place.bounding_box()[axis] - box[axis])) for axis in "xy")
        painted = widget.page.evaluate("painted.splice(0)")
        for address in painted[:: 1 + len(painted) // 9]:
            figure = Image.open(io.BytesIO(base64.b64decode(address.split(",")[1])))
            frames.append(frames[-1].copy())
            frames[-1].paste(page.crop((0, 0, page.width, top)))
            frames[-1].paste("white", (left, top, left + figure.width, top + figure.height))
            frames[-1].paste(figure, (left, top), figure)
            waits.append(80)
        frames.append(page)
        waits.append(1400)
    size = round(frames[0].width / SCALE), round(frames[0].height / SCALE)
    frames = [frame.resize(size, Image.LANCZOS) for frame in frames]
    palette = frames[-1].quantize(96, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(HERE / "lower_bound.gif", save_all=True, append_images=rest, duration=waits, loop=0)


def main():
    with (
        tempfile.TemporaryDirectory() as scratch,
        harness.chromium() as browser,
        harness.serve(scratch) as lab,
    ):
        cells = ["import nigar_teach as nt", *(f"nt.widgets.{name}()" for name in NAMES)]
        notebook = lab.open(browser, lab.write("pictures.ipynb", cells), scale=SCALE)
        notebook.run_all()
        for index, name in enumerate(NAMES, 1):
            widget = explorers.shown(notebook.cell(index))
            if name == "em_stepper":
                for _ in range(6):
                    widget.get_by_role("button", name="Step").click()
                explorers.says(widget, "iteration 6 ")
            save(widget, name)
            if name == "lower_bound":
                animate(widget)
            if name == "em_stepper":
                with explorers.redrawn(widget):
                    widget.get_by_label("View", exact=True).select_option(label="The race")
                for _ in range(34):
                    widget.get_by_role("button", name="Step").click()
                explorers.says(widget, "iteration 40 ")
                save(widget, "em_stepper_race")
        notebook.close()


if __name__ == "__main__":
    main()
