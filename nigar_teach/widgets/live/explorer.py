"""The base of every explorer: controls above one live figure, above a readout."""

import dataclasses
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, ClassVar

import ipywidgets as ipw
from IPython.display import display

from nigar_teach.widgets.live import moves
from nigar_teach.widgets.live.clock import Clock
from nigar_teach.widgets.live.link import Message
from nigar_teach.widgets.live.readout import Progress, Readout
from nigar_teach.widgets.live.scene import Canvas
from nigar_teach.widgets.live.sizes import current_size
from nigar_teach.widgets.live.slow_work import Work
from nigar_teach.widgets.live.tour import Tour
from nigar_teach.widgets.live.view import Bundle, View


class Explorer(ABC):
    """A live figure that displays itself in a notebook.

    Attributes
    ----------
    model : NIGAR or NIG
        What is on show now.
    controls : dict
        The ipywidgets controls by name. Setting a ``value`` redraws the figure.
    numbers : dict
        The numbers under the figure, unrounded.
    """

    # Names with two underscores cannot clash with those of a subclass.
    controls: dict[str, Any]
    _question: ClassVar[str]
    _description: ClassVar[str]  # of the picture, for those who cannot see it
    _reduced_motion = False  # the reader has asked their browser for it
    __job: Work | None = None
    __transition: Clock | None = None

    def __init__(self, *rows: dict[str, Any]) -> None:
        """Lay out the rows of controls and draw. A subclass calls this last."""
        self.controls = {name: control for row in rows for name, control in row.items()}
        self._size = current_size()
        self.__canvas = Canvas(self._size)
        self.__view = View(self._question, self._description, rows, self._size)
        self.__lock = threading.RLock()  # a kernel may run callbacks on a thread of their own
        self.__busy = self.__by_hand = False
        self.__reply: Message | None = None  # being written, to a request from the browser
        self.__tour: Tour | None = None  # made when it is displayed
        self._clock: Clock | None = None
        self._redraw()
        for name, control in self.controls.items():
            if isinstance(control, ipw.Button):
                control.on_click(partial(self.__on_control, name))
            else:
                control.observe(partial(self.__on_control, name), "value")

    @property
    def numbers(self) -> dict[str, float]:
        self._settle()
        return dict(self._readout.numbers)

    @abstractmethod
    def _draw(self, canvas: Canvas) -> Readout:
        """Draw the present state, and say what it shows."""

    @abstractmethod
    def _changed(self, name: str) -> None:
        """Bring the state up to date after the named control was moved or pressed."""

    def _tour(self) -> Tour | None:
        """A way through it from its present state, for a recording or a clicker."""
        return None

    def _set(self, name: str, value: Any) -> None:
        """From a tour: move a control, and bring the state up to date."""
        self.controls[name].value = value
        self._changed(name)

    def _animate(self, tick: Callable[[], bool], interval: float, transition: bool = False) -> None:
        """From `_changed`: go on to call `tick` and redraw, until it returns False.

        A `transition` only shows the way to a state that is already reached. `_settle` skips it.
        """
        self._halt()
        self._clock = Clock(tick, interval)
        self.__transition = self._clock if transition else None

    def _halt(self) -> None:
        if self._clock is not None:
            self._clock.stop()
        self._clock = None

    def _work(self, steps: Iterator[Progress]) -> None:
        """From `_changed`: do slow work, in place of any that is unfinished.

        `steps` yields its progress before each part. The controls get in between the parts,
        unless it was code that moved one: that code may go on to read the result.
        """
        if self.__job and self.__job.running:
            self.__job.renew(steps)
        else:
            self.__job = Work(steps)
        if self.__by_hand and self.__view.live:
            self.__job.advance()  # quick work is then ready for this frame
        else:
            self._finish()

    def _finish(self) -> None:
        """Do the rest of any slow work now."""
        while self.__job and self.__job.running:
            self.__job.advance()

    def _settle(self) -> None:
        """Before code reads the state: catch up with the controls, and draw that."""
        behind = [clock for clock in (self.__job, self.__transition) if clock and clock.running]
        if not behind:
            return
        with self.__lock:
            if not self.__busy:
                with self._updating(by_hand=False):
                    for clock in behind:
                        while clock.running:
                            clock.advance()

    def _redraw(self) -> None:
        self._readout = self._draw(self.__canvas)
        self.__scene = self.__canvas.scene()
        self.__show(self._readout)

    def __show(self, readout: Readout) -> None:
        if self.__job and self.__job.running:
            readout = dataclasses.replace(readout, progress=self.__job.progress)
        self.__said = readout
        if self.__reply is not None:
            self.__reply |= self.__frame()
        elif self.__view.live and self.__view.link:
            self.__view.link.send(self.__frame())
        else:
            self.__view.show(self.__scene, self.__said)

    def __frame(self) -> Message:
        clock = self.__due()
        beat = clock and {"number": clock.number, "interval": 1000 * clock.interval}
        movable = {key: c for key, c in self.controls.items() if isinstance(c, moves.MOVABLE)}
        states = {key: moves.state(control) for key, control in movable.items()}
        return {"scene": self.__scene | self.__said.data(), "beat": beat, "controls": states}

    def __due(self) -> Clock | None:
        return next((c for c in (self.__job, self._clock) if c and c.running), None)

    @contextmanager
    def _updating(self, by_hand: bool) -> Iterator[None]:
        """Change the state inside this, unheard by the controls' callbacks; then it is drawn."""
        with self.__lock:
            self.__busy, self.__by_hand, before = True, by_hand, self._clock
            try:
                yield
                self._redraw()
            except Exception as error:  # raised from a callback, it would reach only the log
                self._halt()
                message = f"The figure could not be updated. {type(error).__name__}: {error}"
                self.__reply = None  # the error will cut it short, so this must go by itself
                self.__show(Readout({}, message, warning=True))
                raise
            finally:
                self.__busy = False
            clock = self._clock
        if clock is not None and clock is not before and not self.__view.live:
            clock.start(self.__beat)

    def __on_control(self, name: str, _event: object) -> None:
        with self.__lock:
            if not self.__busy:  # else one control is moving another
                with self._updating(by_hand=False):
                    self._changed(name)

    def __beat(self) -> None:
        with self.__lock:
            if clock := self.__due():
                with self._updating(by_hand=True):
                    clock.advance()

    def __slide(self, name: str, move: Message) -> None:
        control = self.controls[name]
        with self._updating(by_hand=True):
            if moves.may_overshoot(control, move):
                self._finish()  # which may lengthen the slider
            typed = "text" in move
            if (
                moves.type_in(control, move["text"])
                if typed
                else moves.follow(control, move["state"])
            ):
                self._changed(name)

    def __drag(self, name: str, x: float, y: float, held: bool) -> None:
        with self._updating(by_hand=True):
            for panel in self.__canvas.row:
                panel.held = held and name in panel.moves
            move = next((p.moves[name] for p in self.__canvas.row if name in p.moves), None)
            values = move(x, y) if move else {}
            for key, value in values.items():
                control = self.controls[key]
                control.value = round(value) if isinstance(control, ipw.IntSlider) else value
            for key in values:
                self._changed(key)

    def __answer(self, request: Message) -> Message:
        with self.__lock:
            reply = self.__reply = {}
            try:
                match request:
                    case {"kind": "hello", "calm": calm}:
                        self._reduced_motion = calm
                        self.__view.go_live()
                        reply |= self.__frame()
                        if tour := self.__tour:
                            reply["tour"] = {"length": len(tour.names), "stops": tour.stops}
                    case {"kind": "step", "position": int(position)} if self.__tour:
                        with self._updating(by_hand=True):
                            self.__tour.go(min(max(position, 0), len(self.__tour.names) - 1))
                    case {"kind": "slide", "name": name, **move}:
                        self.__slide(name, move)
                    case {"kind": "drag", "name": name, "x": x, "y": y, "held": held}:
                        self.__drag(name, x, y, held)
                    case {"kind": "beat"}:
                        self.__beat()
            finally:
                self.__reply = None
            return reply

    def __repr__(self) -> str:
        self._settle()
        return f"{self._question} {self._description} {self._readout.line()}."

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        with self.__lock:
            self._settle()
            self.__tour = self._tour()
            data, metadata = self.__view.bundle(self.__scene, self._readout, self.__answer)
        return data | {"text/plain": repr(self)}, metadata

    def _ipython_display_(self) -> None:
        for data, metadata in self.__view.outputs(*self._repr_mimebundle_()):
            display(data, metadata=metadata, raw=True)
