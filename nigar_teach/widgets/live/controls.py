"""Controls that look alike in every explorer, and behave alike on ipywidgets 7 and 8."""

import math
from collections.abc import Sequence
from typing import Any

import ipywidgets as ipw

from nigar_teach.widgets.live.scales import round_step
from nigar_teach.widgets.live.sliders import LogSlider, Slider


def _look(label: str) -> dict[str, Any]:
    return {
        "description": label,
        "style": {"description_width": "initial"},
        "layout": {"flex": "1 1 12em", "width": "auto", "min_width": "12em"},
    }


def slider(label: str, value: float, low: float, high: float, step: float = 0) -> ipw.FloatSlider:
    """A slider, by default of 100 to 250 round steps, widened if need be to hold `value`.

    A value between two steps is shown with two more decimals.
    """
    low, high = min(low, value), max(high, value)
    step = step or round_step((high - low) / 100)
    decimals = max(0, -math.floor(math.log10(step)))
    return Slider(
        value=value,
        min=min(round(math.floor(low / step + 1e-9) * step, decimals), value),
        max=max(round(math.ceil(high / step - 1e-9) * step, decimals), value),
        step=step,
        readout_format=f".{decimals + 2}~f",
        **_look(label),
    )


def log_slider(label: str, value: float, low: float, high: float) -> ipw.FloatLogSlider:
    """A slider for a positive number, from about `low` to about `high`, with a stop at `value`."""
    step = 0.02
    below, above = (
        max(1, round(math.log10(ratio) / step)) for ratio in (value / low, high / value)
    )
    first, last = math.log10(value) - below * step, math.log10(value) + above * step
    return LogSlider(value=value, min=first, max=last, step=step, **_look(label))


def count(label: str, value: int, low: int, high: int, step: int = 1) -> ipw.IntSlider:
    return ipw.IntSlider(value, min=low, max=high, step=step, **_look(label))


def span(label: str) -> ipw.IntRangeSlider:
    return ipw.IntRangeSlider(readout=False, **_look(label))


def notches(label: str, options: Sequence[Any], value: Any) -> ipw.SelectionSlider:
    return ipw.SelectionSlider(options=options, value=value, **_look(label))


def menu(label: str, options: Sequence[Any]) -> ipw.Dropdown:
    made = ipw.Dropdown(options=options, **_look(label))
    made.layout.max_width = "20em"
    return made


def button(label: str, main: bool = False) -> ipw.Button:
    layout = {"width": "auto", "min_width": "5em", "flex": "0 0 auto"}
    made = ipw.Button(description=label, layout=layout)
    return made.add_class("nigar-main") if main else made


def upload(label: str) -> ipw.FileUpload:
    layout = {"width": "auto", "flex": "0 0 auto"}
    return ipw.FileUpload(description=label, multiple=False, layout=layout)


def uploaded(control: ipw.FileUpload) -> tuple[str, bytes] | None:
    """The name and content of the file last uploaded."""
    if not control.value:
        return None
    if isinstance(control.value, dict):  # ipywidgets 7
        name, file = next(iter(control.value.items()))
        return name, bytes(file["content"])
    return control.value[0]["name"], bytes(control.value[0]["content"])


def show(control: ipw.DOMWidget, visible: bool) -> None:
    control.layout.display = None if visible else "none"
