"""A lecturer's decks still show what they showed with the release.

Beside a deck lies what each of its slides showed. Between them, the decks cite every equation,
every row of one, every named cell, every explorer and every slide of the kit's own decks.
"""

import re

import matplotlib as mpl

from nigar_teach.teaching.publishing.slides.folders import sources
from nigar_teach.teaching.publishing.slides.parsing import read_deck
from nigar_teach.teaching.publishing.slides.rendering import Renderer
from tests.released.releases import each, recorded
from tests.released.slides import shown


def deck(path):
    return read_deck(path.stem, sources(path.parent))


@each("decks/*.json", slow=["cells.json", "explorers.json"])
def test_each_reference_shows_the_same_thing(path):
    """An equation must be the same. Anything else may be reworded, but keeps most of its words."""
    with mpl.rc_context():
        now = shown(Renderer().page(deck(path)))
    before = recorded(path)
    assert list(now) == list(before)
    for title, slide in before.items():
        assert now[title]["formulas"] == slide["formulas"], title
        words, present = set(slide["words"].split()), set(now[title]["words"].split())
        assert len(words & present) >= 0.7 * len(words), (title, words - present)


@each("decks/reused.md")
def test_every_slide_of_the_kit_can_still_be_reused(path):
    titles = re.findall(r"^@reuse \S+ (.+)", path.read_text(encoding="utf-8"), re.M)
    slides = deck(path).slides[1:]
    assert len(slides) == len(titles) > 100 and all(slide.items for slide in slides)
