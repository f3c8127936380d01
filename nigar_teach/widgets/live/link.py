"""The kernel's end of the link to the figure in the browser; browser/link.js is the other."""

import os
import sys
import time
from collections.abc import Callable
from typing import Any

import anywidget
import ipywidgets as ipw
import traitlets

from nigar_teach.widgets.live import browser_files, moves

Message = dict[str, Any]

_JUPYTERS_LIMIT = 10 * 2**20  # bytes in one message, unless the server was told otherwise


def pictures_forced() -> bool:
    return os.environ.get("NIGAR_TEACH_PICTURES", "0") not in ("", "0")


def in_colab() -> bool:
    return "google.colab.output" in sys.modules


def _upload_limit() -> int:
    """The largest file that the server will pass on, leaving room for the rest of its message."""
    stated = os.environ.get("NIGAR_TEACH_MESSAGE_LIMIT", "")
    return (int(stated) if stated.isdecimal() else _JUPYTERS_LIMIT) - 4096


class Link(anywidget.AnyWidget):
    """Every request from the browser gets one reply, with a frame if anything has changed."""

    _esm = browser_files.script("queue", "controls", "jupyter", "link")
    setup = traitlets.Dict().tag(sync=True)

    def __init__(
        self,
        box: ipw.Box,
        controls: dict[str, Any],
        description: str,
        answer: Callable[[Message], Message],
    ) -> None:
        def ids(kinds: Any) -> dict[str, str]:
            return {key: c.model_id for key, c in controls.items() if isinstance(c, kinds)}

        self._answer = answer
        setup = {"box": box.model_id, "movable": ids(moves.MOVABLE)}
        setup["uploads"] = ids(ipw.FileUpload)
        super().__init__(setup=setup | {"description": description, "limit": _upload_limit()})
        self.add_class("nigar-stage")
        for control in controls.values():
            control.add_class(f"nigar-control-{control.model_id}")
        self.on_msg(self._reply)

    def _reply(self, _widget: object, request: Message, _buffers: object) -> None:
        began, frame = time.perf_counter(), {}
        try:
            frame = self._answer(request)
        finally:
            self.send(frame | {"id": request["id"], "took": 1000 * (time.perf_counter() - began)})
