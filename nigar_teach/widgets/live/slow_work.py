"""Slow work, done a part at a time so that the controls get in between."""

import time
from collections.abc import Iterator

from nigar_teach.widgets.live.clock import Clock
from nigar_teach.widgets.live.readout import Progress

_TURN = 0.025  # seconds of work, after which the controls have their turn
_WORTH_FINISHING = 0.4  # seconds: work that has taken longer gives way to newer work


class Work(Clock):
    """Parts come from an iterator, which yields its progress before each."""

    def __init__(self, parts: Iterator[Progress]) -> None:
        super().__init__(self._turn, _TURN)
        self._following: Iterator[Progress] | None = None
        self._begin(parts)

    def renew(self, parts: Iterator[Progress]) -> None:
        """Do this instead. Quick work is finished first, so that a long drag shows results."""
        if 0 < self._spent < _WORTH_FINISHING:
            self._following = parts
        else:
            self._begin(parts)

    def _begin(self, parts: Iterator[Progress]) -> None:
        self._parts, self._following, self._spent = parts, None, 0.0
        self.progress = next(parts, None)

    def _turn(self) -> bool:
        began = time.perf_counter()
        while self.progress:
            self.progress = next(self._parts, None)
            if time.perf_counter() - began >= _TURN:
                break
        self._spent += time.perf_counter() - began
        if self._following and (not self.progress or self._spent > _WORTH_FINISHING):
            self._begin(self._following)
        return self.progress is not None
