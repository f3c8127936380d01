"""The type of a figure: its sizes, and how much room a text takes. Lengths are in points."""

from functools import cache
from pathlib import Path

from matplotlib import get_data_path
from matplotlib.font_manager import FontProperties, get_font

TITLE, LABEL, SMALL, LEAST = 14, 13, 12, 11


def font_file(bold: bool = False) -> str:
    return str(Path(get_data_path(), "fonts", "ttf", f"DejaVuSans{'-Bold' * bold}.ttf"))


def font(size: float, bold: bool = False) -> FontProperties:
    return FontProperties(fname=font_file(bold), size=size)


@cache
def _advance(letter: str, bold: bool) -> float:
    face = get_font(font_file(bold))
    face.set_size(100, 72)
    return face.load_char(ord(drawable(letter))).linearHoriAdvance / 65536 / 100


def text_width(text: str, size: float, bold: bool = False) -> float:
    """In DejaVu Sans, which is as wide as any face that a browser is likely to use."""
    return size * sum(_advance(letter, bold) for letter in text)


def drawable(text: str) -> str:
    """A user's text with "?" for each character that the font lacks."""
    face = get_font(font_file())
    return "".join(letter if face.get_char_index(ord(letter)) else "?" for letter in text)
