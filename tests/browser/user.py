"""A user who works an explorer's controls in JupyterLab, and the check that all three agree:
the controls, the figure and Python."""

import json
import math
import random
import re
import time
from contextlib import contextmanager

from pytest import approx

from tests.browser import harness

_KERNEL = "jupyterapp.shell.currentWidget.sessionContext.session.kernel"
_NEW_CELL = """async code => {
    const notebook = jupyterapp.shell.currentWidget.content, {sharedModel} = notebook.model;
    if (window.explored) sharedModel.deleteCell(window.explored);
    window.explored = sharedModel.cells.length;
    sharedModel.addCell({cell_type: "code", source: code});
    return window.explored;
}"""
_START = f"""code => {{
    const future = {_KERNEL}.requestExecute({{code, store_history: false, stop_on_error: false}});
    let said = "";
    future.onIOPub = ({{content: c}}) => (said += c.text ?? c.traceback?.join("\\n") ?? "");
    window.said = future.done.then(() => said);
}}"""
# In the page, so that the handle cannot move between our finding it and our pressing on it.
_DRAG = """async (control, share) => {
    const handle = control.querySelector(".noUi-handle"), slider = control.querySelector(".slider");
    const [track, at] = [slider, handle].map(node => node.getBoundingClientRect());
    const send = (kind, clientX) => {
        const init = {bubbles: true, cancelable: true, buttons: 1, clientX, clientY: at.y};
        handle.dispatchEvent(new PointerEvent(`pointer${kind}`, init));
        handle.dispatchEvent(new MouseEvent(`mouse${kind}`, init));
    };
    let disabled = slider.hasAttribute("disabled");
    send("down", at.x + at.width / 2);
    for (const stop of [0, 0.3, 1, 0.6, share]) {
        await new Promise(requestAnimationFrame);
        disabled ||= slider.hasAttribute("disabled");
        send("move", track.x + stop * track.width);
    }
    const place = [slider.noUiSlider.get()].flat()[0];
    send("up", 0);
    return disabled ? null : place;
}"""
_SHOWN = """widget => ({
    numbers: widget.querySelector(".nigar-numbers").textContent.trim().split(/\\s+/),
    controls: [...widget.querySelectorAll(".widget-slider, .widget-dropdown")].map(control => ({
        place: control.querySelector(".slider")?.noUiSlider.get(true)
            ?? control.querySelector("select").selectedIndex,
        text: control.querySelector(".widget-readout")?.textContent,
    })),
})"""


class User:
    """Opens an explorer in a new last cell. It remembers what it last asked for."""

    def __init__(self, notebook, name, scratch, direct=True):
        """Unless `direct`, the controls send their own messages, which can come late."""
        self.page, self.name, self.direct, self._gate = notebook.page, name, direct, scratch / "go"
        code = f"from tests.browser import watcher\ne = watcher.watched({name!r})\ne"
        self.cell = notebook.run(self.page.evaluate(_NEW_CELL, code))
        self.widget = self.cell.locator(".nigar")
        self.widget.locator("canvas, .widget-image" if not direct else "canvas").wait_for()
        self.widget.scroll_into_view_if_needed()
        self.controls = self.python()["controls"]
        self._heard, self._wanted = "", None

    def run(self, code):
        self.page.evaluate(_START, code)
        return self.page.evaluate("window.said")

    def python(self):
        said = self.run("watcher.report(e)")
        assert said.startswith("{"), said
        return json.loads(said)

    @contextmanager
    def busy(self):
        """Python runs a cell, and hears nothing, until this ends."""
        self._gate.unlink(missing_ok=True)
        self.page.evaluate(_START, f"watcher.wait_for({str(self._gate)!r})")
        try:
            yield
        finally:
            self.page.evaluate(_START, "watcher.report(e)")  # as if they ran a cell at once
            self._gate.touch()
        self._assert_obeyed(json.loads(self.page.evaluate("window.said")))

    def node(self, key):
        inner = ".widget-hbox > :is(.widget-slider, .widget-dropdown, button)"
        return self.widget.locator(inner).nth(list(self.controls).index(key))

    def text(self, key):
        return self.node(key).locator(".widget-readout").text_content()

    def press(self, key):
        self.node(key).click()
        self._did(f"{key} ")

    def drag(self, key, share):
        if (place := self.node(key).evaluate(_DRAG, share)) is None:
            self._did(f"({key} )*")
        else:
            self._did(f"({key} )+", key, place)

    def type(self, key, text, place, end="Enter"):
        self.node(key).locator(".widget-readout").focus()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.type(text)
        self.page.keyboard.press(end)
        self._did(f"{key} ", key, place)

    def choose(self, key):
        """The next choice of a menu, by the arrow keys."""
        menu = self.node(key).locator("select")
        now, choices = menu.evaluate("menu => [menu.selectedIndex, menu.length]")
        step = 1 if now + 1 < choices else -1
        menu.evaluate("m => { m.chosen = null; m.oninput = () => (m.chosen = m.selectedIndex); }")
        menu.press("ArrowDown" if step > 0 else "ArrowUp")
        assert menu.evaluate("menu => menu === document.activeElement")
        if (chosen := menu.evaluate("menu => menu.chosen")) is not None:  # or Python just moved it
            self._did(f"{key} ", key, chosen)

    def pull(self, rng):
        """Drag one of the figure's handles, which may move any of the controls."""
        boxes = "grips => grips.map(grip => grip.getBoundingClientRect())"
        if grips := self.widget.locator(".nigar-grip:visible").evaluate_all(boxes):
            box, mouse = rng.choice(grips), self.page.mouse
            mouse.move(box["x"] + 22, box["y"] + 22)
            mouse.down()
            mouse.move(box["x"] + rng.uniform(-20, 60), box["y"] + rng.uniform(-5, 50), steps=3)
            mouse.up()
            self._did(r"(\w+ )*")

    def anything(self, rng):
        key = rng.choice([key for key, control in self.controls.items() if control["usable"]])
        control, share, how = self.controls[key], rng.random(), rng.random()
        if how < 0.12 and self.direct:
            self.pull(rng)
        elif control["kind"] == "button":
            self.press(key)
        elif control["kind"] == "menu":
            self.choose(key)
        elif how < 0.55 or control["kind"] == "range" or (not self.direct and control["labels"]):
            self.drag(key, share)
        else:
            place = control["low"] + share * (control["high"] - control["low"])
            if control["kind"] == "whole":
                place = round(place)
                text = control["labels"][place] if control["labels"] else str(place)
            else:
                text = f"{10**place if control['kind'] == 'log' else place:.3g}"
                place = math.log10(float(text)) if control["kind"] == "log" else float(text)
            if self.direct:
                self.type(key, text.replace("-", "−"), place, rng.choice(["Enter", "Tab"]))
            else:
                self.type(key, text, place)

    def wander(self, seed, rounds):
        """A few quick actions, half of the time while Python is busy; then all must agree."""
        rng = random.Random(f"{self.name} {seed}")
        for turn in range(rounds):
            if not self.direct:
                self.anything(rng)
            elif turn % 2:
                for _ in range(rng.randint(2, 4)):
                    self.anything(rng)
            else:
                with self.busy():
                    for _ in range(rng.randint(2, 4)):
                        self.anything(rng)
            self.assert_agreed()

    def assert_agreed(self):
        deadline = time.monotonic() + harness.PATIENCE
        if self.direct:
            self._assert_obeyed(self.python())  # with no time to catch up
        for _ in range(2):  # and it stays so
            while True:
                python = self.python()
                try:
                    self._assert_obeyed(python)
                    _assert_shown(self.widget.evaluate(_SHOWN), python)
                    break
                except AssertionError:
                    if time.monotonic() > deadline:
                        raise
                    self.page.wait_for_timeout(50)
        assert self.run(f"watcher.check({self.name!r}, e)") == ""
        self.controls, self._heard, self._wanted = python["controls"], "", None

    def _did(self, heard, *wanted):
        self._heard, self._wanted = self._heard + heard, wanted

    def _assert_obeyed(self, python):
        """Python heard everything in order, and the last control is where it was put."""
        if self.direct:
            assert re.fullmatch(self._heard, python["heard"])
        if self._wanted:
            key, place = self._wanted
            control = python["controls"][key]
            place = min(max(place, control["low"]), control["high"])
            if control["kind"] == "range":  # which is pushed open to 30 values
                assert abs(control["place"][0] - place) < 30, key
            else:
                assert control["place"] == approx(place, abs=1e-7), key


def _assert_shown(shown, python):
    assert shown["numbers"] == python["numbers"]
    movable = {key: c for key, c in python["controls"].items() if "place" in c}
    for (key, control), seen in zip(movable.items(), shown["controls"], strict=True):
        assert seen["place"] == approx(control["place"], abs=0.501 * control["step"]), key
        if control["kind"] in ("menu", "range"):
            continue
        if control["labels"]:
            assert seen["text"] == control["labels"][control["place"]], key
        else:
            near = {"rel": 5.1e-4} if control["kind"] == "log" else {"abs": control["step"] / 190}
            assert float(seen["text"].replace("−", "-")) == approx(control["value"], **near), key
