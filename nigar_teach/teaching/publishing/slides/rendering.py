"""A deck as one HTML page, which needs only the `assets` folder beside it."""

import json
import re
from collections.abc import Callable, Iterable
from functools import cache
from html import escape
from itertools import count
from typing import Any

from jinja2 import Template

from nigar_teach.common.wording import SourceErrors, say
from nigar_teach.exercises import index
from nigar_teach.teaching.publishing import assets, exhibits
from nigar_teach.teaching.publishing.slides import equations, layout
from nigar_teach.teaching.publishing.slides.citations import COLOURS, Citations, Exhibit
from nigar_teach.teaching.publishing.slides.parsing import Deck, Item, Place, Problem, Slide
from nigar_teach.teaching.publishing.slides.prose import Prose, address

_WAITS = " data-fragment-index"  # it is numbered once the slide's order is known
_STOP = f'<span class="fragment" data-stop{_WAITS}></span>'
_FIGURE = "<img />"  # it is drawn once the height that the rest leaves is known


class Renderer:
    """Keeps what it has run and recorded, so that the next deck or the next edit costs less."""

    def __init__(self, draft: bool = False, warn: Callable[[str], None] = say) -> None:
        """In a `draft`, a reference that leads nowhere is a warning, and its slide says so."""
        self._allowed, self._warn = {"warning", "missing" if draft else ""}, warn
        self.citations = Citations()
        lessons = self.citations.lessons
        self.run = cache(lambda course, number: exhibits.Run(lessons(course)[number], course))
        self.svg = cache(exhibits.svg)
        self.recording = cache(
            lambda course, number, name, settings: exhibits.recording(
                lessons(course)[number], name, dict(settings), large=True, course=course
            )
        )

    def page(self, deck: Deck) -> str:
        return self.pages([deck])[deck.name]

    def pages(self, decks: Iterable[Deck]) -> dict[str, str]:
        """By name. Gives every warning, and then raises all the errors at once."""
        template = Template((assets.OWN / "deck.html").read_text(encoding="utf-8"), autoescape=True)
        pages, problems = {}, list[Problem]()
        for deck in decks:
            found = list(deck.problems)
            writer = _Writer(self, Prose(found), found)
            slides = [writer.slide(slide, not n) for n, slide in enumerate(deck.slides)]
            pages[deck.name] = template.render(deck=deck, slides=slides, colours=COLOURS)
            problems += sorted(found)
        problems = list(dict.fromkeys(problems))  # a slide may be in several decks
        for problem in problems:
            if problem.level in self._allowed:
                self._warn(f"Warning: {problem}")
        if errors := [str(problem) for problem in problems if problem.level not in self._allowed]:
            raise SourceErrors(errors)
        return pages


class _Writer:
    """Writes the slides of one deck in order, and adds to its `problems`."""

    def __init__(self, renderer: Renderer, prose: Prose, problems: list[Problem]) -> None:
        self._renderer, self._prose, self._problems = renderer, prose, problems
        self._figures: list[Any] = []  # those of the present slide
        self._elapsed = 0.0

    def slide(self, slide: Slide, first: bool) -> dict[str, Any]:
        """Clicks come in the order of the source, though a question always stands at the foot."""
        known, self._figures = len(self._problems), []
        self._problems += slide.problems
        title = self._prose.inline(slide.title, slide.where)
        body, foot, clicks = list[str](), list[str](), count()
        for item in slide.items:
            kind = {"?": "question", "!": "answer"}.get(item.kind, item.kind)
            try:
                html = self._item(item, slide)
            except ValueError as error:
                self._problems.append(problem := Problem.of(item.where, error))
                kind, html = "missing", f"<p>{index.UNKNOWN} {escape(str(problem))}</p>"
            waits = f' fragment"{_WAITS}' if item.later else '"'
            html = f'<div class="{kind}{waits}>{html}</div>'
            html = re.sub(f"{_WAITS}>", lambda _: f'{_WAITS}="{next(clicks)}">', html)
            (foot if item.kind in "?!" else body).append(html)
        notes = "".join(self._prose.blocks(item.text, item.where) for item in slide.notes)
        page = layout.Page(title, body, foot, first)
        self._check_room(page, slide)
        self._elapsed += slide.minutes
        return {
            "title": title,
            "body": self._with_figures("".join(body), page, slide),
            "foot": "".join(foot),
            "notes": notes,
            "warnings": self._problems[known:],
            "minutes": slide.minutes,
            "from": self._elapsed - slide.minutes,
        }

    def _check_room(self, page: layout.Page, slide: Slide) -> None:
        self._check(slide.where, page.scale(), "this slide is too full", "Split it in two")
        items = sorted(slide.items, key=lambda item: item.kind in "?!")
        for item, scale in zip(items, page.widths(), strict=True):
            self._check(item.where, scale, "this is too wide", "Break it into shorter lines")

    def _check(self, where: Place, scale: float, fault: str, remedy: str) -> None:
        if scale < layout.LEAST:
            size = f"{max(5, 5 * int(20 * scale))}%"
            text = f"{fault}, and is shown at about {size} of the usual size. {remedy}"
            self._problems.append(Problem(where, text, "warning"))

    def _with_figures(self, html: str, page: layout.Page, slide: Slide) -> str:
        """A figure is drawn to the height that is free, so that its type keeps its size."""
        for figure, panel in self._figures:
            height = layout.PICTURE + max(0, page.spare() - 12) // len(self._figures)
            height = min(height, exhibits.HEIGHT)
            svg, width, drawn = self._renderer.svg(figure, panel, height)
            scale = min(height / drawn, layout.WIDTH / width)
            self._check(
                slide.where, scale, "a figure needs more room", "Show one panel, or less text"
            )
            source = address(svg.encode(), "image/svg+xml")
            picture = f'<img src="{source}" alt="{escape(slide.title)}" width="{width}" />'
            html = html.replace(_FIGURE, picture, 1)
        return html

    def _item(self, item: Item, slide: Slide) -> str:
        if item.kind in ("?", "!"):  # the joiner keeps an answer such as "> 0" from being a quote
            return self._prose.blocks(f"\u2060{item.text}", item.where).replace("\u2060", "", 1)
        if item.kind == "text":
            return self._prose.blocks(item.text, item.where)
        if item.kind in ("equation", "line"):
            found = self._renderer.citations.formula(item, slide)
            self._problems += found.problems
            self._prose.learn_macros(equations.prose(found.lesson))
            formula = self._prose.formula(found.latex, display=True)
            reason = self._prose.inline(found.caption, item.where)
            return f'<span class="math">{formula}</span><span class="reason">{reason}</span>'
        exhibit = self._renderer.citations.exhibit(item, slide)
        self._problems += exhibit.problems
        if item.kind == "explorer":
            return self._explorer(item, exhibit)
        panel = _count(exhibit.options, "panel") if item.kind == "figure" else None
        if exhibit.options:
            raise ValueError(f"@{item.kind} has no option {min(exhibit.options)}")
        run = self._renderer.run(exhibit.course, exhibit.number)
        if item.kind == "output":
            return run.output(exhibit.name)
        figures = run.figures(exhibit.name, panel)
        self._figures += figures
        return _FIGURE * len(figures)

    def _explorer(self, item: Item, exhibit: Exhibit) -> str:
        if item.later:
            raise ValueError("an explorer cannot wait for a click")
        course, number, name, settings, _ = exhibit
        clicks = _count(settings, "clicks")
        recording = self._renderer.recording(course, number, name, tuple(settings.items()))
        if recording is None:
            raise ValueError("the explorer has no tour, so it cannot be recorded for a slide")
        stops = recording["stops"][1:][:clicks]
        if clicks and clicks > len(stops):
            text = f"the explorer's tour ends at clicks={len(stops)}"
            self._problems.append(Problem(item.where, text, "warning"))
        call = escape(json.dumps([course is index.kit(), number, name, settings]))
        return assets.player(recording, f'data-live="{call}"') + _STOP * len(stops)


def _count(options: dict[str, str], key: str) -> int | None:
    text = options.pop(key, None)
    if text is not None and not text.isdecimal():
        raise ValueError(f"{key} must be a whole number")
    return None if text is None else int(text)
