"""An explorer in a notebook: its controls, and a figure that the browser or matplotlib paints.

It opens as a picture, which needs only ipywidgets. The browser's figure takes its place once
that has said hello. So where that cannot load, nothing has to notice: the picture just stays.
"""

import base64
from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as ipw
from PIL import Image

from nigar_teach.widgets.live import browser_files, link, painter, saved_picture
from nigar_teach.widgets.live.fonts import LEAST, SMALL
from nigar_teach.widgets.live.link import Link, Message
from nigar_teach.widgets.live.palette_png import png
from nigar_teach.widgets.live.readout import Readout
from nigar_teach.widgets.live.scene import Scene
from nigar_teach.widgets.live.sizes import DENSITY, PROJECTOR, Size

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"

Bundle = tuple[dict[str, Any], dict[str, Any]]


class View:
    def __init__(
        self, question: str, description: str, rows: tuple[dict[str, Any], ...], size: Size
    ) -> None:
        self.live = False  # the browser paints
        self.link: Link | None = None
        self._question, self._description, self._rows = question, description, rows
        self._size, self._displayed = size, False
        least = f"{round(size.screen_width * LEAST / SMALL)}px"  # narrower, it scrolls
        self.image = ipw.Image(format="png", layout={"width": "100%", "min_width": least})
        self.words = ipw.HTML().add_class("nigar-words")
        self.box = ipw.VBox(layout={"width": "100%", "max_width": f"{size.screen_width}px"})
        self.box.add_class("nigar")
        self.box.add_class("nigar-projector" if size is PROJECTOR else "nigar-desk")
        css = browser_files.source("controls.css") + browser_files.source("figure.css")
        heading = f'<b style="font-size: 1.15em">{escape(question)}</b>'
        flow = {"flex_flow": "row wrap", "align_items": "center"}
        self._top = [
            ipw.HTML(f"<style>{css}</style>{saved_picture.hiding(self.box.model_id)}{heading}"),
            *(ipw.HBox(list(row.values()), layout=flow) for row in rows),
        ]
        picture = ipw.Box([self.image], layout={"overflow": "auto", "margin": "4px 0 0 0"})
        alt = f'<span role="img" aria-label="{escape(description)}"></span>'  # an Image has none
        self.box.children = [*self._top, picture, ipw.HTML(alt), self.words]

    def show(self, scene: Scene, readout: Readout) -> None:
        """Without the browser's figure: bring the picture and its words up to date."""
        if self._displayed:
            self.image.value = png(self._paint(scene))
        self.words.value = readout.html()

    def go_live(self) -> None:
        self.live = True
        self.box.children = [*self._top, self.link]

    def bundle(
        self, scene: Scene, readout: Readout, answer: Callable[[Message], Message]
    ) -> Bundle:
        """The live view, and a picture for wherever no kernel is running."""
        figure, self._displayed = self._paint(scene), True
        if not self.live:
            self.image.value = png(figure)
        metadata: dict[str, Any] = {}
        if self.link is None and not link.pictures_forced():
            controls = {key: control for row in self._rows for key, control in row.items()}
            self.link = Link(self.box, controls, self._description, answer)
            if link.in_colab():  # which loads only the widgets that are on show
                self.box.children += (self.link,)
        if self.link is not None and link.in_colab():  # and needs anywidget's metadata for that
            metadata |= (self.link._repr_mimebundle_() or ({}, {}))[1]
        page = saved_picture.captioned(figure, self._size, self._question, readout)
        data = {
            WIDGET_VIEW: {"version_major": 2, "version_minor": 0, "model_id": self.box.model_id},
            "image/png": base64.b64encode(png(page, smallest=True)).decode(),
        }
        metadata["image/png"] = {"width": self._size.screen_width, "alt": self._description}
        return data, metadata

    def outputs(self, data: dict[str, Any], metadata: dict[str, Any]) -> list[Bundle]:
        """That bundle as two outputs, for the reason that `saved_picture` gives."""
        view = {WIDGET_VIEW: data.pop(WIDGET_VIEW), "text/plain": ""}
        picture = {"image/png": metadata.pop("image/png")}
        data["text/html"] = saved_picture.still_html(
            self.box.model_id, data["image/png"], self._size.screen_width, self._description
        )
        return [(view, metadata), (data, picture)]

    def _paint(self, scene: Scene) -> Image.Image:
        return painter.paint(scene, self._size.width, self._size.zoom * DENSITY)
