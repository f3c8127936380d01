"""Runs in the kernel, and tells user.py what Python holds."""

import json
import time
from pathlib import Path

import ipywidgets as ipw

import nigar_teach as nt
from nigar_teach.widgets.live.readout import written
from tests.widgets import test_controls

heard = []  # the key of each control that the explorer has acted on since the last check


def watched(name):
    explorer = getattr(nt.widgets, name)()
    changed = explorer._changed
    explorer._changed = lambda key: (heard.append(key), changed(key))
    heard.clear()
    return explorer


def wait_for(path):
    while not Path(path).exists():
        time.sleep(0.02)


def report(explorer):
    """A run that is playing is stopped, since nothing can be compared while it goes on."""
    for control in explorer.controls.values():
        if control.description in ("Pause", "Stop"):
            control.click()
            heard.pop()
    numbers, withheld = explorer.numbers, explorer._readout.withheld
    words = " ".join(
        f"{key} {'?' if key in withheld else written(numbers[key])}" for key in numbers
    )
    state = {"numbers": words.split(), "heard": "".join(f"{key} " for key in heard)}
    print(
        json.dumps(state | {"controls": {k: _described(c) for k, c in explorer.controls.items()}})
    )


def check(name, explorer):
    """The numbers against the controls, by SciPy and the core."""
    heard.clear()
    getattr(test_controls, f"check_{name}")(explorer)


def _described(control):
    usable = not (control.disabled or control.layout.display == "none")
    if isinstance(control, ipw.Button | ipw.FileUpload):
        return {"kind": "button", "usable": isinstance(control, ipw.Button)}
    if isinstance(control, ipw.Dropdown | ipw.SelectionSlider):
        labels = [str(o[0] if isinstance(o, tuple) else o) for o in control.options]
        kind = "menu" if isinstance(control, ipw.Dropdown) else "whole"
        place = -1 if control.index is None else control.index
        track = {"place": place, "low": 0, "high": len(labels) - 1, "step": 1}
        return {"kind": kind, "usable": usable, "labels": labels} | track
    kinds = {ipw.IntSlider: "whole", ipw.IntRangeSlider: "range", ipw.FloatLogSlider: "log"}
    kind = next((name for base, name in kinds.items() if isinstance(control, base)), "plain")
    place = control.position(control.value) if kind == "log" else control.value
    track = {"place": place, "low": control.min, "high": control.max, "step": control.step}
    return {"kind": kind, "usable": usable, "labels": None, "value": control.value} | track
