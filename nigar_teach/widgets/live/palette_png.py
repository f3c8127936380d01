"""A picture as a PNG in one fixed palette: several times quicker than choosing its colours."""

import io
import zlib
from functools import cache
from itertools import combinations

import numpy as np
from matplotlib.colors import to_rgb
from PIL import Image

from nigar_teach.plots import style

SKY = "#56B4E9"  # the one Okabe–Ito colour that the explorers add to the kit's
_INKS = (style.NIG, style.GAUSSIAN, style.LATENT, style.BOUND, style.ALERT, style.TRUTH, SKY)


@cache
def _palette() -> Image.Image:
    """White, the tints of each ink, and the blends where two inks meet."""
    inks = [np.array(to_rgb(ink)) for ink in _INKS]
    colours = [np.ones(3), to_rgb(style.DATA), to_rgb(style.DATA_FILL)]
    colours += [1 + share * (ink - 1) for ink in inks for share in np.linspace(0.1, 1, 19)]
    for first, second in combinations(inks, 2):
        colours += [first + share * (second - first) for share in (0.25, 0.5, 0.75)]
        colours += [1 + share * ((first + second) / 2 - 1) for share in (0.35, 0.65)]
    holder = Image.new("P", (1, 1))
    holder.putpalette(np.round(255 * np.array(colours)).astype(np.uint8).tobytes())
    return holder


def png(picture: Image.Image, smallest: bool = False) -> bytes:
    indexed = picture.quantize(palette=_palette(), dither=Image.Dither.NONE)
    file = io.BytesIO()
    if smallest:
        indexed.save(file, "png", compress_level=9)
    else:
        indexed.save(file, "png", compress_level=1, compress_type=zlib.Z_RLE)
    return file.getvalue()
