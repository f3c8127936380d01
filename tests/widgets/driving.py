"""Drive an explorer as a user would, and inspect what it then shows."""

import json
import re
from inspect import signature
from unittest.mock import Mock

import ipywidgets as ipw
import numpy as np
import pytest

import nigar_teach as nt
from nigar_teach.widgets.live import painter
from nigar_teach.widgets.live.fonts import text_width
from nigar_teach.widgets.live.panel import unpack

NAMES = list(nt.widgets.EXPLORERS)


def quick(*names, among=NAMES):
    """A test's parameters, by default every explorer's name; all but these are left to --slow."""
    return [n if n in names else pytest.param(n, marks=pytest.mark.slow) for n in among]


def taking(argument):
    """The explorers that have an argument of this name."""
    return [name for name in NAMES if argument in signature(getattr(nt.widgets, name)).parameters]


def slowest(name):
    """The label of the slider that an explorer's entry names."""
    entry = nt.widgets.EXPLORERS[name]
    return entry.make().controls[entry.slider].description


def to_both_ends(explorer):
    """Take each control to each end, or through every choice, and yield after each move.

    A control stays where it was left, so that later ones are tried with it at an extreme.
    """
    for name, control in explorer.controls.items():
        if isinstance(control, ipw.Button):
            control.click()
            yield name
            continue
        for trait, value in _ends(control):
            setattr(control, trait, value)
            yield f"{name} {trait}={value}"


def _ends(control):
    if isinstance(control, ipw.FileUpload):
        return []
    if isinstance(control, ipw.Dropdown):
        return [("index", index) for index in reversed(range(len(control.options)))]
    if isinstance(control, ipw.SelectionSlider):
        return [("index", len(control.options) - 1), ("index", 0)]
    low, high = control.min, control.max
    if isinstance(control, ipw.IntRangeSlider):
        return [("value", pair) for pair in ((low, low), (high, high), (low, high))]
    if isinstance(control, ipw.FloatLogSlider):
        low, high = 10**low, 10**high
    return [("value", high), ("value", low)]


def upload(explorer, name, content):
    """Send a file as the browser does, in the form of the ipywidgets that is installed."""
    control = explorer.controls["upload"]
    file = {"name": name, "type": "text/csv", "size": len(content)}
    if ipw.__version__.startswith("7"):
        state = {"metadata": [file], "data": [memoryview(content)]}
        control.set_state(state | {"_counter": control._counter + 1})
    else:
        control.set_state({"value": [file | {"content": memoryview(content), "last_modified": 0}]})


class Browser:
    """The browser's end of the link, without a browser: it says hello, and keeps the last frame."""

    def __init__(self, explorer, calm=False):
        explorer._repr_mimebundle_()
        self.link = view(explorer).link
        self.link.send = self._receive
        self.tour = self.ask("hello", calm=calm).get("tour")

    def _receive(self, reply):
        self.reply = json.loads(json.dumps(reply, allow_nan=False))
        if "scene" in reply:
            self.scene, self.beat = self.reply["scene"], self.reply["beat"]

    def ask(self, kind, **request):
        self.link._handle_custom_msg({"kind": kind, "id": "1", **request}, [])
        return self.reply

    def drag(self, name, x, y, held=False):
        self.ask("drag", name=name, x=x, y=y, held=held)

    def handle(self, name):
        return next(h for p in self.scene["panels"] for h in p["handles"] if h["name"] == name)

    def settle(self):
        """Beat until nothing more wants it, and return the scenes on the way."""
        scenes = []
        while self.beat:
            scenes.append(self.ask("beat")["scene"])
        return scenes


def view(explorer):
    return explorer._Explorer__view


def panels(explorer):
    return explorer._Explorer__canvas.row


def scene(explorer):
    return explorer._Explorer__scene


def pixels(explorer):
    size = explorer._size
    return np.asarray(painter.paint(scene(explorer), size.width, size.zoom))


def words(explorer):
    """The HTML of the readout."""
    return view(explorer).words.value


def curve(explorer, label):
    """The x and y of the line with this label in the legend."""
    mark = next(m for panel in panels(explorer) for m in panel.marks if m["label"] == label)
    return mark["x"], mark["y"]


def notes(explorer):
    return " ".join(panel["note"] for panel in scene(explorer)["panels"])


def assert_healthy(explorer, move=""):
    """No error, a scene that JSON can hold, and something drawn inside every panel's axes."""
    assert "could not be updated" not in words(explorer), move
    assert not re.search(r"\b(nan|inf)\b", words(explorer)), move
    shown = json.loads(json.dumps(scene(explorer), allow_nan=False))
    for panel in shown["panels"]:
        panel["y"]["ticks"] = []  # or their grid would count
    picture = np.asarray(painter.paint(shown, explorer._size.width, 1))
    for place in painter.arrange(shown, explorer._size.width):
        left, top, width, height = map(round, place[2:])
        inside = picture[top + 2 : top + height - 2, left + 2 : left + width - 2]
        assert (inside < 250).any(), f"a blank panel after {move}"


def assert_legible(explorer, move=""):
    """Each axis has a label, and no text is small, cut short or strays from its panel's strip."""
    shown, size = scene(explorer), explorer._size
    for panel, place in zip(shown["panels"], painter.arrange(shown, size.width), strict=True):
        assert panel["x"]["label"] and panel["title"], move
        pen = Mock()
        painter._frame(pen, panel, place)
        for mark in (mark for mark in panel["marks"] if mark["kind"] == "text"):
            x = place.left + place.width * unpack(mark["x"])
            painter._mark(pen, mark, x, place.top + place.height * (1 - unpack(mark["y"])))
        for call in pen.text.call_args_list:
            look = dict(zip(["x", "y", "text", "size"], call.args, strict=False)) | call.kwargs
            where = f"{look['text']!r} after {move}"
            box = text_width(look["text"], look["size"], look.get("bold", False)), look["size"]
            wide, tall = box[::-1] if look.get("angle") else box
            left = look["x"] - look.get("across", 0) * wide
            top = look["y"] - (1 - look.get("up", 0.5)) * tall
            assert "…" not in look["text"] and look["size"] >= 11, where
            assert place.start - 1 <= left and left + wide <= place.start + place.room + 1, where
            assert top >= -1 and top + tall <= size.height + 1, where
