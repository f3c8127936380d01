"""Stop code that takes too much time or memory.

A trace function looks at the clock whenever a function is called or a line of the student's runs.
That needs no second thread and no signal, so it works in any thread, on Windows and in a browser.
Time is the processor time of the calling thread, so other work changes no verdict. One long
operation inside C, such as `10**10**9`, is stopped only when it returns.

The same function watches the memory grow. On Linux the system also refuses any one allocation
that is too large, which raises `MemoryError`.
"""

import os
import sys
import threading
import time
import traceback
from collections.abc import Callable
from functools import cache
from time import perf_counter
from types import FrameType
from typing import Any

import numpy as np
from scipy.linalg import blas

from nigar_teach.exercises.source_code import is_own

if sys.platform == "linux":
    import resource

MB = 2**20
WHOLE_KERNEL = 560 * MB  # Binder ends a session at 2 GB, for all of its kernels together
_LEAST_ROOM = 100 * MB  # for a kernel that is large already
_LOOK_EVERY = 0.005  # seconds
_WAITING = 20  # code that only waits is stopped after this many limits on the clock

# A browser has one thread, and does not say how much of the processor it has had.
clock = perf_counter if sys.platform == "emscripten" else getattr(time, "thread_time", perf_counter)

Watch = Callable[[FrameType, str], None]
_ceiling = threading.Lock()  # there is one for the whole process, so one call at a time sets it


class TooLong(BaseException):
    """Not an `Exception`, so that a student's `except Exception` does not swallow it."""

    resume: Callable[[], None] | None = None

    def __del__(self) -> None:
        """Python drops a trace function that raises. Put it back if a bare `except` caught this."""
        if self.resume:
            self.resume()


class TooLarge(TooLong):
    """The code kept taking more memory."""


def within(
    seconds: float,
    function: Callable[..., Any],
    *arguments: Any,
    room: int | None = WHOLE_KERNEL,
    extra: Callable[[], float] | None = None,
    watch: Watch | None = None,
) -> Any:
    """Call the function, and raise `TooLong` from wherever it is after so many seconds.

    It may take `room` more bytes, or fewer if the kernel is large; None sets no limit. When the
    time is up, `extra` is asked once for more seconds. `watch` sees each traced frame and event.
    """
    limit, previous = _Limit(seconds, room, extra, watch), sys.gettrace()
    try:
        limit.cap_memory()
        sys.settrace(limit.on_call)
        return function(*arguments)
    finally:
        sys.settrace(previous)
        limit.thread = None
        limit.free_memory()


class _Limit:
    def __init__(
        self,
        seconds: float,
        room: int | None,
        extra: Callable[[], float] | None,
        watch: Watch | None,
    ) -> None:
        self.seconds, self.room, self.extra, self.watch = seconds, room, extra, watch
        self.thread: int | None = threading.get_ident()
        self.started, self.on_the_wall = clock(), perf_counter()
        self.next_look = self.on_the_wall + min(_LOOK_EVERY, seconds)
        self.importing_since: tuple[float, float] | None = None
        self.most_resident = float("inf")
        self.old_ceiling: tuple[int, int] | None = None

    def on_call(self, frame: FrameType, event: str, _: Any) -> Any:
        if self.importing_since:
            return None
        code = frame.f_code
        if code.co_name == "_find_and_load":  # half an import would break the module for good
            self.importing_since = clock(), perf_counter()
            self.free_memory()
            return self.on_import
        if self.watch:
            self.watch(frame, event)
        own = is_own(code.co_filename)
        if perf_counter() > self.next_look:
            self.look(1 if own else 2)  # a library may be tidying up, so let it finish if it can
        return self.on_line if own else None

    def on_line(self, frame: FrameType, event: str, _: Any) -> None:
        if self.watch:
            self.watch(frame, event)
        if perf_counter() > self.next_look and event == "line":
            self.look(1)

    def on_import(self, frame: FrameType, event: str, _: Any) -> None:
        if event == "return" and self.importing_since:
            self.started += clock() - self.importing_since[0]
            self.on_the_wall += perf_counter() - self.importing_since[1]
            self.importing_since = None
            self.cap_memory()

    def look(self, leniency: int) -> None:
        if self.thread is None:  # a generator that outlived the call
            return
        if _memory()[0] > self.most_resident:
            raise self.stop(TooLarge())
        used, waited = clock() - self.started, perf_counter() - self.on_the_wall
        used = max(used, waited / _WAITING if waited > 5 else 0)
        if used > self.seconds and self.extra:
            self.seconds, self.extra = self.seconds + self.extra(), None
        if used > leniency * self.seconds:
            raise self.stop(TooLong())
        if used <= self.seconds:
            self.next_look = perf_counter() + _LOOK_EVERY

    def stop(self, error: TooLong) -> TooLong:
        error.resume = self.resume
        return error

    def resume(self) -> None:
        if self.thread == threading.get_ident():
            for frame, _ in traceback.walk_stack(sys._getframe()):
                if frame.f_code is within.__code__:
                    break
                frame.f_trace = self.on_line if is_own(frame.f_code.co_filename) else None
            sys.settrace(self.on_call)

    def cap_memory(self) -> None:
        if self.room is None:
            return
        _prepare_linear_algebra()
        resident, reserved = _memory()
        room = min(self.room, max(WHOLE_KERNEL - resident, _LEAST_ROOM))
        # Growth is stopped well under the ceiling, at which the kernel's other threads would fail.
        self.most_resident = min(self.most_resident, resident + 0.7 * room)
        if sys.platform == "linux" and reserved and _ceiling.acquire(blocking=False):
            soft, hard = self.old_ceiling = resource.getrlimit(resource.RLIMIT_DATA)
            if soft == resource.RLIM_INFINITY or soft > reserved + room:
                resource.setrlimit(resource.RLIMIT_DATA, (reserved + room, hard))

    def free_memory(self) -> None:
        if sys.platform == "linux" and self.old_ceiling:
            resource.setrlimit(resource.RLIMIT_DATA, self.old_ceiling)
            self.old_ceiling = None
            _ceiling.release()


def _memory() -> tuple[int, int]:
    """The bytes that this process has in use, and has asked for; zero where that is not known."""
    if (process := _process(os.getpid())) is None:
        return 0, 0
    memory = process.memory_info()
    return memory.rss, getattr(memory, "data", 0)


@cache
def _process(pid: int) -> Any:
    try:
        import psutil
    except ImportError:  # in a browser, which has a memory limit of its own
        return None
    return psutil.Process(pid)


@cache
def _prepare_linear_algebra() -> None:
    """OpenBLAS ends the process if it is refused its buffers or threads, so let it take them now.

    NumPy and SciPy each have a copy, and a fork (such as `!ls`) makes both drop their threads.
    """
    square = np.ones((128, 128))
    blas.dgemm(1, square, square @ square)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_parent=_prepare_linear_algebra.cache_clear)
