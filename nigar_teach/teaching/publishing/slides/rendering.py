"""A deck as one HTML page, which needs only the `assets` folder beside it."""

import base64
import json
import mimetypes
import re
import shlex
from functools import cache
from html import escape
from itertools import count
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from jinja2 import Template

from nigar_teach.plots import style
from nigar_teach.teaching.publishing import assets, exhibits
from nigar_teach.teaching.publishing.lessons import Lesson, markdown
from nigar_teach.teaching.publishing.slides import equations
from nigar_teach.teaching.publishing.slides.parsing import Deck, Item, Slide

COLOURS = {"nig": style.NIG, "gaussian": style.GAUSSIAN, "hidden": style.LATENT}
COLOURS |= {"bound": style.BOUND, "alert": style.ALERT}
_MARK = re.compile(rf"\s*\b({'|'.join(COLOURS)}) `([^`]+)`")
_MARKDOWN = markdown(html=False)
_WAITS = " data-fragment-index"  # it is numbered once the slide's order is known
_STOP = f'<span class="fragment" data-stop{_WAITS}></span>'


class Renderer:
    """Keeps what it has run and recorded, so that the next deck or the next edit costs less."""

    def __init__(self, lessons: dict[str, Lesson]) -> None:
        self._lessons = lessons
        self._run = cache(lambda number: exhibits.Run(self._lesson(number)))
        self._svg = cache(lambda number, name, panel: self._run(number).figure(name, panel))
        self._recording = cache(
            lambda number, name, settings: exhibits.recording(
                self._lesson(number), name, dict(settings), large=True
            )
        )

    def page(self, deck: Deck) -> str:
        template = Template((assets.OWN / "deck.html").read_text(encoding="utf-8"), autoescape=True)
        slides, elapsed = [], 0.0
        for slide in deck.slides:
            slides.append(self._slide(slide) | {"from": elapsed})
            elapsed += slide.minutes
        return template.render(deck=deck, slides=slides, colours=COLOURS, mathjax=assets.MATHJAX)

    def _slide(self, slide: Slide) -> dict[str, Any]:
        """Clicks come in the order of the source, though a question always stands at the foot."""
        body, foot, clicks = list[str](), list[str](), count()
        for item in slide.items:
            try:
                html = self._item(item, slide)
            except ValueError as error:
                raise ValueError(f"{item.where}: {str(error).rstrip('.')}.") from error
            kind = {"?": "question", "!": "answer"}.get(item.kind, item.kind)
            start = (
                f'<div class="{kind} fragment"{_WAITS}>' if item.later else f'<div class="{kind}">'
            )
            html = re.sub(f"{_WAITS}>", lambda _: f'{_WAITS}="{next(clicks)}">', start + html)
            (foot if item.kind in "?!" else body).append(f"{html}</div>")
        return {
            "title": _MARKDOWN.renderInline(slide.title),
            "body": "".join(body),
            "foot": "".join(foot),
            "notes": _MARKDOWN.render("\n".join(slide.notes)),
            "minutes": slide.minutes,
        }

    def _item(self, item: Item, slide: Slide) -> str:
        if item.kind in ("?", "!"):
            return _MARKDOWN.renderInline(item.text)
        if item.kind == "text":
            html = _MARKDOWN.render(item.text)
            return re.sub(r'<img src="(.*?)"', lambda m: _own_picture(slide.folder, m[1]), html)
        if item.kind in ("equation", "line"):
            return self._formula(item, slide)
        reference, *words = shlex.split(item.text)
        number, _, name = reference.partition("/")
        number = number.zfill(2)
        options = dict(word.partition("=")[::2] for word in words)
        if item.kind == "explorer":
            if item.later:
                raise ValueError("an explorer cannot wait for a click")
            return self._explorer(number, name, options)
        panel = _count(options, "panel") if item.kind == "figure" else None
        if options:
            raise ValueError(f"@{item.kind} has no option {min(options)}")
        if item.kind == "output":
            return self._run(number).output(name)
        address = _address(self._svg(number, name, panel).encode(), "image/svg+xml")
        return f'<img src="{address}" alt="{escape(slide.title)}" width="{exhibits.WIDTH}">'

    def _formula(self, item: Item, slide: Slide) -> str:
        reference, _, rest = item.text.partition(" ")
        tag, _, part = reference.partition("/")
        latex = equations.find(self._lesson(tag.partition(".")[0].zfill(2)), tag)
        earlier = slide.items[: slide.items.index(item)]
        if part:
            follows = any(other.text.startswith(f"{tag}/") for other in earlier)
            latex = equations.part(latex, int(part) if part.isdecimal() else 0, follows)
        latex = re.sub(r"[.,]$", "", latex)
        caption = _MARK.sub("", rest).strip()
        if (mark := re.match(r"(\w+) `([^`]+)`", caption)) and equations.spans(latex, mark[2]):
            raise ValueError(f"there is no colour {mark[1]}. Write one of {', '.join(COLOURS)}")
        latex = equations.picked_out(latex, _MARK.findall(rest))
        reason = _MARKDOWN.renderInline(caption)
        formula = f'<span class="math">\\(\\displaystyle {escape(latex)}\\)</span>'
        return f'{formula}<span class="reason">{reason}</span>'

    def _explorer(self, number: str, name: str, settings: dict[str, str]) -> str:
        clicks = _count(settings, "clicks")
        recording = self._recording(number, name, tuple(settings.items()))
        stops = recording["stops"][1:][:clicks]
        call = escape(json.dumps([number, name, settings]))
        return assets.player(recording, f'data-live="{call}"') + _STOP * len(stops)

    def _lesson(self, number: str) -> Lesson:
        if number not in self._lessons:
            raise ValueError(f"there is no lesson {number!r}. Write 04/turns, or 4.12")
        return self._lessons[number]


def _count(options: dict[str, str], key: str) -> int | None:
    text = options.pop(key, None)
    if text is not None and not text.isdecimal():
        raise ValueError(f"{key} must be a whole number")
    return None if text is None else int(text)


def _address(content: bytes, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _own_picture(folder: Path, address: str) -> str:
    path = folder / unquote(address)
    kind = mimetypes.guess_type(path.name)[0] or ""
    if not (path.is_file() and kind.startswith("image/")):
        raise ValueError(f"there is no picture {unquote(address)} in {folder}")
    return f'<img src="{_address(path.read_bytes(), kind)}"'
