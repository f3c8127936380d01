"""Sliders that show and keep exact values, such as a fitted model or a typed number.

The ipywidgets 8 front end rounds any value to the slider's step and sends it back, as if the
handle had been dragged. So it is not told the step. browser/controls.js gives it the step, once
it can keep that rounding away from the value.
"""

import math
from collections import deque
from typing import Any

import ipywidgets as ipw
import traitlets

_STEP_IS_HIDDEN = not ipw.__version__.startswith("7")  # whose sliders must have one


class _Exact(ipw.Widget):
    """Tells a move from an echo: one of our own values, sent back with a rounding error."""

    step = traitlets.CFloat(0.1).tag(
        sync=True, to_json=lambda step, _: None if _STEP_IS_HIDDEN else step
    )
    readout_format = traitlets.Unicode(".4~g").tag(sync=True)  # ipywidgets would refuse the ~

    def __init__(self, **options: Any) -> None:
        self._sent: deque[float] = deque(maxlen=100)  # values whose echo may still come
        super().__init__(**options)

    def position(self, value: float) -> float:
        """Along the track, in the unit of `min`, `max` and `step`."""
        return value

    def tidy(self, value: float) -> float:
        """Without the error of the browser's arithmetic: 0.3 for 0.30000000000000004."""
        return round(value, 8 - math.floor(math.log10(self.step))) + 0.0

    def hold(self, value: float) -> None:
        """Go to this value, and lengthen the track by whole steps if it does not reach."""
        place = self.position(value)
        self.min -= self.step * math.ceil(max(self.min - place, 0) / self.step)
        self.max += self.step * math.ceil(max(place - self.max, 0) / self.step)
        self.value = value

    def send_state(self, key: Any = None) -> None:
        if key == "value":
            self._sent.append(self.value)
        super().send_state(key)

    def set_state(self, sync_data: dict[str, Any]) -> None:
        state = dict(sync_data)
        value = state.pop("value", None)
        echoed = [i for i, sent in enumerate(self._sent) if value and self._echoes(value, sent)]
        for _ in range(echoed[0] + 1 if echoed else 0):
            self._sent.popleft()
        if value is not None and not self._echoes(value, self.value):
            if echoed:  # of an older value, which the browser must not go on showing
                self.send_state("value")
            else:
                state["value"] = self.tidy(value)
        super().set_state(state)

    def _echoes(self, value: float, ours: float) -> bool:
        theirs, own = ((self.position(v) - self.min) / self.step for v in (value, ours))
        return value != ours and abs(theirs - (own if _STEP_IS_HIDDEN else round(own))) < 1e-4


class Slider(_Exact, ipw.FloatSlider):
    pass


class LogSlider(_Exact, ipw.FloatLogSlider):
    def position(self, value: float) -> float:
        return math.log10(value)

    def tidy(self, value: float) -> float:
        return float(f"{value:.12g}")
