"""The kernel's side of a move of a slider or menu; browser/controls.js is the other."""

import math
import re
from contextlib import nullcontext
from typing import Any

import ipywidgets as ipw

from nigar_teach.widgets.live.sliders import LogSlider, Slider

_BY_INDEX = (ipw.Dropdown, ipw.SelectionSlider)
MOVABLE = (*_BY_INDEX, ipw.IntSlider, ipw.FloatSlider, ipw.FloatLogSlider, ipw.IntRangeSlider)


def state(control: ipw.Widget) -> dict[str, Any]:
    """What the control must show beside a frame."""
    if isinstance(control, _BY_INDEX):
        return {"index": control.index}
    return {"value": control.value, "step": control.step}


def may_overshoot(control: ipw.Widget, move: dict[str, Any]) -> bool:
    """Whether a move may ask for more than a slider of counts now offers."""
    return isinstance(control, ipw.IntSlider) and (
        "text" in move or move["state"]["value"] > control.max
    )


def follow(control: ipw.Widget, move: dict[str, Any]) -> bool:
    """Take a move that the browser already shows. False if the choice is no longer on offer."""
    ((trait, value),) = move.items()
    if trait == "index" and value not in range(len(control.options)):
        return False
    if isinstance(control, Slider | LogSlider):
        value = control.tidy(value)
    # Private to ipywidgets. Without it the value is sent back: one more message for each move.
    unsent = getattr(control, "_lock_property", None)
    with unsent(**{trait: value}) if unsent else nullcontext():
        setattr(control, trait, value)
    return True


def type_in(slider: ipw.Widget, text: str) -> bool:
    """Go as near as the slider can to a typed number. False if it is not a number."""
    if isinstance(slider, ipw.SelectionSlider):
        labels = [option[0] if isinstance(option, tuple) else option for option in slider.options]
        wanted = _number(text, thousands=True)
        gaps = [abs(_number(str(label), thousands=True) - wanted) for label in labels]
        if understood := all(map(math.isfinite, gaps)):
            slider.index = gaps.index(min(gaps))
        return understood
    whole = isinstance(slider, ipw.IntSlider)
    wanted = _number(text, thousands=whole)
    if understood := math.isfinite(wanted):
        slider.value = round(wanted) if whole else wanted
    return understood


def _number(text: str, thousands: bool) -> float:
    """NaN if there is none. A comma is a decimal mark, unless it can separate `thousands`."""
    text = re.sub(r"[\s%]", "", text).replace("−", "-").replace("–", "-")
    grouped = thousands and re.fullmatch(r"-?[1-9]\d{0,2}(,\d{3})+", text)
    try:
        return float(text.replace(",", "" if grouped else "."))
    except ValueError:
        return math.nan
