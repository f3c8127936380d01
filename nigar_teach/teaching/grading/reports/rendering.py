"""Filling in the templates."""

import re
from typing import Any

import jinja2

from nigar_teach.plots import style
from nigar_teach.teaching.grading.marks.gradebook import Gradebook
from nigar_teach.teaching.grading.reports import markup, sheets


def picture_address(stored: str) -> str:
    """A figure as an address. Format 1 stored PNG only, without saying so."""
    return stored if stored.startswith("data:image/") else f"data:image/png;base64,{stored}"


def _uncoloured(text: str) -> str:
    return re.sub(r"\x1b\[[\d;]*m", "", text)


_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader(__package__),
    autoescape=jinja2.select_autoescape(["html"]),
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals.update(style=style, code_style=markup.CODE_STYLE)
_TEMPLATES.filters.update(
    markdown=markup.markdown,
    inline=markup.inline,
    ticks=markup.ticks,
    code=markup.code,
    number=sheets.number,
    uncoloured=_uncoloured,
    picture=picture_address,
)


def render(template: str, book: Gradebook, **values: Any) -> bytes:
    page = _TEMPLATES.get_template(template).render(master=book.master, **values)
    return page.encode(errors="replace")
