"""What a saved notebook keeps of an explorer: a picture, and how to bring it to life.

Jupyter prefers a widget view to a picture in the same output, even when the widget is gone. So
the picture is an output of its own. A live explorer hides it, and it hides a dead view.
"""

import textwrap
from html import escape

from PIL import Image, ImageDraw, ImageFont

from nigar_teach.widgets.live.fonts import font_file
from nigar_teach.widgets.live.readout import Readout
from nigar_teach.widgets.live.sizes import DENSITY, Size

SAVED = "This is a saved picture."
REVIVE = "To bring it to life, run the cells above and then this one"
_HIDE_DEAD_VIEW = (
    ".jp-OutputArea-child:has(+ .jp-OutputArea-child .nigar-still):not(:has(.nigar)),"
    ".output_area:has(+ .output_area .nigar-still):not(:has(.nigar)) { display: none; }"
)


def still_html(name: str, png: str, width: int, description: str) -> str:
    """The picture, which is in base 64, under a class that `hiding` finds by `name`."""
    return (
        f'<div class="nigar-still nigar-still-{name}"><style>{_HIDE_DEAD_VIEW}</style>'
        f"<p><b>{SAVED}</b> {REVIVE} (in JupyterLab: Run ▸ Run All Cells).</p>"
        f'<img src="data:image/png;base64,{png}" width="{width}" alt="{escape(description)}"></div>'
    )


def hiding(name: str) -> str:
    still = f".nigar-still-{name}"
    return (
        f"<style>{still} {{ display: none; }} "
        f".jp-OutputArea-child:has({still}) {{ display: none; }}</style>"
    )


def captioned(figure: Image.Image, size: Size, question: str, readout: Readout) -> Image.Image:
    """The figure between its question and its readout, to stand alone in a saved notebook."""
    point = size.zoom * DENSITY
    letters = int(size.width / 6.9)
    lines = [*textwrap.wrap(readout.line(), letters), *textwrap.wrap(readout.words, letters)]
    top, pitch = round(28 * point), round(18 * point)
    page = Image.new("RGB", (figure.width, top + figure.height + pitch * len(lines) + 12), "white")
    page.paste(figure, (0, top))
    pen = ImageDraw.Draw(page)
    bold = ImageFont.truetype(font_file(bold=True), round(16 * point))
    pen.text((4 * point, 2 * point), question, "black", bold)
    font = ImageFont.truetype(font_file(), round(13 * point))
    for number, line in enumerate(lines):
        pen.text((4 * point, top + figure.height + 8 + pitch * number), line, "#333333", font)
    return page
