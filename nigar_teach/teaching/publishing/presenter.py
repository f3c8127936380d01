"""Present mode: one page on the JupyterLab server, with the decks and the live explorers.

The page runs JupyterLab in a frame, starts a console there, and shows only the output of the call
that makes an explorer: alone, or over its recording on a slide. It saves no file.
"""

import asyncio
import mimetypes
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from jinja2 import Template
from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.serverapp import ServerApp
from jupyter_server.utils import url_path_join
from tornado.web import HTTPError, authenticated

from nigar_teach import widgets
from nigar_teach.exercises import index
from nigar_teach.teaching.publishing import assets
from nigar_teach.teaching.publishing.slides.folders import sources

_FOR_DECKS = (
    "jupytext",
    "markdown_it",
    "mathjax",
    "mdit_py_plugins",
    "py_mini_racer",
    "sphinx_revealjs",
)
_FAULTS = Template(
    '<!doctype html><body style="margin: 4vw; font: 1.8vw/1.4 system-ui, sans-serif">'
    "<h2>This deck cannot be shown</h2><ul>{% for fault in faults %}<li>{{ fault }}{% endfor %}"
    "</ul><p>Correct the file, and reload this page. <b>D</b> opens the menu of decks.",
    autoescape=True,
)


def explorers(course: index.Index) -> dict[str, widgets.Entry]:
    """Those that the course uses, each in the place of the last lesson that does."""
    used = {
        name: place
        for place, lesson in enumerate(course.lessons)
        for name in widgets.EXPLORERS
        if any(f"widgets.{name}(" in cell for cell in lesson.code)
    }
    ordered = sorted((name for name in widgets.EXPLORERS if name in used), key=used.__getitem__)
    return {name: widgets.EXPLORERS[name] for name in ordered}


class _Decks:
    """A deck is read afresh whenever it is opened, so an edit shows on reloading."""

    def __init__(self, own: Path | None) -> None:
        self.own, self.possible = own, all(map(find_spec, _FOR_DECKS))
        self.worker = ThreadPoolExecutor(1)  # the server must go on passing the kernel's messages

    def menu(self) -> dict[str, str]:
        if not self.possible:
            return {}
        from nigar_teach.teaching.publishing.slides.parsing import read_deck

        files = sources(self.own)
        return {name: read_deck(name, files).title for name in files}

    def file(self, path: str) -> bytes | None:
        from nigar_teach.teaching.publishing.slides.parsing import read_deck

        files, name = sources(self.own), path.removesuffix(".html")
        if name in files:
            return self._renderer.page(read_deck(name, files)).encode()
        return self._assets.get(path.removeprefix("assets/"))

    @cached_property
    def _assets(self) -> assets.Files:
        return assets.for_decks()

    @cached_property
    def _renderer(self) -> Any:
        from nigar_teach.teaching.publishing.slides.rendering import Renderer

        return Renderer(draft=True)


class _Page(JupyterHandler):
    @authenticated
    def get(self) -> None:
        page = Template((assets.OWN / "present.html").read_text(encoding="utf-8"), autoescape=True)
        script = (assets.OWN / "present.js").read_text(encoding="utf-8")
        decks, course = self.settings["nigar_decks"], index.current()
        parts = {"decks": decks.menu(), "possible": decks.possible, "script": script}
        self.finish(page.render(parts, course=course, explorers=explorers(course)))


class _Slides(JupyterHandler):
    @authenticated
    async def get(self, path: str) -> None:
        decks, kind = self.settings["nigar_decks"], mimetypes.guess_type(path)[0]
        try:
            content = await asyncio.wrap_future(decks.worker.submit(decks.file, path))
        except ValueError as error:
            content, kind = (
                _FAULTS.render(faults=getattr(error, "faults", [error])).encode(),
                "text/html",
            )
        if content is None:
            raise HTTPError(404)
        kind = "text/javascript" if path.endswith(".js") else kind  # Windows may say text/plain
        self.set_header("Content-Type", f"{kind or 'application/octet-stream'}; charset=utf-8")
        self.finish(content)


def add_presenter(server: ServerApp, path: str, own_decks: Path | None = None) -> None:
    address = url_path_join(server.base_url, path)
    server.web_app.settings["nigar_decks"] = _Decks(own_decks)
    server.web_app.add_handlers(".*$", [(address, _Page), (f"{address}/(.+)", _Slides)])
