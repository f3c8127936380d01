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
from nigar_teach.teaching.publishing import assets
from nigar_teach.teaching.publishing.slides.parsing import read_deck, sources

EXPLORERS = {name: (entry.key, entry.label) for name, entry in widgets.EXPLORERS.items()}
_FOR_DECKS = ("markdown_it", "mathjax", "mdit_py_plugins", "sphinx_revealjs")


class _Decks:
    """A deck is read afresh whenever it is opened, so an edit shows on reloading."""

    def __init__(self, own: Path | None) -> None:
        self.own, self.possible = own, all(map(find_spec, _FOR_DECKS))
        self.worker = ThreadPoolExecutor(1)  # the server must go on passing the kernel's messages

    def menu(self) -> dict[str, str]:
        files, titles = sources(self.own) if self.possible else {}, {}
        for name in files:
            try:
                titles[name] = read_deck(name, files).title
            except ValueError:  # opening it will say why
                titles[name] = name
        return titles

    def file(self, path: str) -> bytes | None:
        files, name = sources(self.own), path.removesuffix(".html")
        if name in files:
            return self._renderer.page(read_deck(name, files)).encode()
        return self._assets.get(path.removeprefix("assets/"))

    @cached_property
    def _assets(self) -> assets.Files:
        return assets.for_decks()

    @cached_property
    def _renderer(self) -> Any:
        from nigar_teach.teaching.publishing.lessons import shipped_lessons
        from nigar_teach.teaching.publishing.slides.rendering import Renderer

        return Renderer(shipped_lessons())


class _Page(JupyterHandler):
    @authenticated
    def get(self) -> None:
        page = Template((assets.OWN / "present.html").read_text(encoding="utf-8"), autoescape=True)
        script = (assets.OWN / "present.js").read_text(encoding="utf-8")
        decks = self.settings["nigar_decks"].menu()
        self.finish(page.render(explorers=EXPLORERS, decks=decks, script=script))


class _Slides(JupyterHandler):
    @authenticated
    async def get(self, path: str) -> None:
        decks, kind = self.settings["nigar_decks"], mimetypes.guess_type(path)[0]
        try:
            content = await asyncio.wrap_future(decks.worker.submit(decks.file, path))
        except ValueError as error:
            content, kind = f"This deck cannot be shown. {error}".encode(), "text/plain"
        if content is None:
            raise HTTPError(404)
        kind = "text/javascript" if path.endswith(".js") else kind  # Windows may say text/plain
        self.set_header("Content-Type", f"{kind or 'application/octet-stream'}; charset=utf-8")
        self.finish(content)


def add_presenter(server: ServerApp, path: str, own_decks: Path | None = None) -> None:
    address = url_path_join(server.base_url, path)
    server.web_app.settings["nigar_decks"] = _Decks(own_decks)
    server.web_app.add_handlers(".*$", [(address, _Page), (f"{address}/(.+)", _Slides)])
