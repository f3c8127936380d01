"""A Jupyter kernel in a scratch folder, watched for time and memory. It is no security sandbox."""

import base64
import os
import site
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from queue import Empty
from typing import Any

import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager
from jupyter_core.utils import ensure_event_loop

from nigar_teach.teaching.grading.running import in_kernel

TIME, MEMORY, DIED = "time", "memory", "died"
_PATIENCE = 120  # seconds for a kernel to start
_GRACE = 3  # seconds for an interrupted cell to stop
_TEXT, _PICTURES, _SVG = 4000, 6, 2_000_000  # how much of a cell's output is kept
_IMAGES = ("image/png", "image/jpeg", "image/svg+xml")
_INHERITED: tuple[str, ...] = (
    "PATH",
    "PYTHON",
    "LANG",
    "LC_",
    "LD_",
    "DYLD_",
    "CONDA",
    "NIGAR_TEACH_",
)
_INHERITED += ("SYSTEM", "WINDIR", "COMSPEC", "APPDATA", "LOCALAPPDATA", "PROGRAM", "USERNAME")
_INHERITED += ("PROCESSOR_", "NUMBER_OF_PROCESSORS")  # `platform` and `os` read these on Windows


@dataclass(frozen=True)
class Limits:
    seconds: float = 60  # for each cell
    megabytes: int = 2000

    def __post_init__(self) -> None:
        if not (self.seconds > 0 and self.megabytes > 0):
            raise ValueError("the time and memory limits must be positive.")

    def explain(self, stop: str) -> str:
        return {
            TIME: f"ran for more than {self.seconds:g} seconds",
            MEMORY: f"used more than {self.megabytes} MB of memory",
            DIED: "crashed the kernel",
        }[stop]


@dataclass
class Outcome:
    """What came of running one cell."""

    text: str = ""
    markdown: list[str] = field(default_factory=list)
    pictures: list[str] = field(default_factory=list)  # as data: addresses
    error: str = ""
    verdict: dict[str, Any] | None = None  # what `in_kernel` reported
    stop: str = ""  # TIME, MEMORY or DIED

    def add(self, kind: str, content: dict[str, Any]) -> None:
        data = content.get("data", {}) if kind in ("display_data", "execute_result") else {}
        text = content["text"] if kind == "stream" else ""
        if kind == "error":
            self.error = f"{content['ename']}: {content['evalue']}"[:500]
        elif in_kernel.MIME in data:
            self.verdict = data[in_kernel.MIME]
        elif image := next((kind for kind in _IMAGES if kind in data), None):
            picture = str(data[image])
            if "svg" not in image or len(picture) < _SVG:
                picture = base64.b64encode(picture.encode()).decode() if "svg" in image else picture
                self.pictures = [*self.pictures, f"data:{image};base64,{picture}"][:_PICTURES]
            else:
                text = "[an SVG figure, too large to keep]\n"
        elif marked_up := data.get("text/markdown") or data.get("text/latex"):
            if sum(map(len, self.markdown)) < _TEXT:
                self.markdown.append(str(marked_up)[:_TEXT])
        elif "text/plain" in data:
            text = f"{data['text/plain']}\n"
        self.text += text[: _TEXT - len(self.text)]


class GraderFault(OSError):
    """A failure that is not the student's, and so must not become a score."""


class Kernel:
    """Starts when first used, and again after a cell has killed it."""

    def __init__(
        self, limits: Limits, cancel: threading.Event, preamble: str, files: dict[str, bytes]
    ) -> None:
        self.limits, self.cancel, self.preamble, self.files = limits, cancel, preamble, files
        self.running = False

    def start(self) -> None:
        self._scratch = tempfile.TemporaryDirectory(prefix="grade", ignore_cleanup_errors=True)
        home = Path(self._scratch.name)
        (home / "work").mkdir()
        for name, content in self.files.items():
            (home / "work" / name).parent.mkdir(parents=True, exist_ok=True)
            (home / "work" / name).write_bytes(content)
        self._manager = KernelManager(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),  # this Python, not a namesake
            connection_file=str(home / "kernel.json"),
        )
        if sys.platform != "win32" and len(str(home)) < 90:  # no ports to race for
            self._manager.transport, self._manager.ip = "ipc", str(home / "k")
        self._manager.start_kernel(
            cwd=str(home / "work"),
            env=_environment(home),
            extra_arguments=["--HistoryManager.enabled=False"],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        self._client = self._manager.client()
        self._client.start_channels(hb=False, stdin=False, control=False)
        self._family = [psutil.Process(self._manager.provisioner.pid)]  # type: ignore[union-attr]
        self.running = True
        try:
            self._client.wait_for_ready(_PATIENCE)
        except RuntimeError as error:
            raise GraderFault(f"the kernel did not start: {error}") from error
        first = self.run(in_kernel.call("prepare", self.preamble), _PATIENCE)
        if first.error or first.stop:
            cause = first.error or f"it {self.limits.explain(first.stop)}"
            raise GraderFault(f"the kernel could not even load nigar_teach: {cause}")

    def run(self, code: str, seconds: float | None = None) -> Outcome:
        """Run code. If it breaks a limit and cannot be interrupted, the kernel is stopped."""
        outcome = Outcome()
        request = self._client.execute(code, allow_stdin=False, stop_on_error=False)
        deadline = time.monotonic() + (seconds or self.limits.seconds)
        looked = counted = 0.0
        while not self._receive(request, outcome):
            if self.cancel.is_set():
                raise GraderFault("the run was interrupted")
            now = time.monotonic()
            if now - looked < 0.02:
                continue
            looked = now
            if now - counted > 0.5:  # finding child processes is slow
                counted = now
                self._find_children()
            if self._megabytes() > self.limits.megabytes:
                return self._abandon(outcome, MEMORY)
            if not self._manager.is_alive() or (now > deadline and outcome.stop):
                return self._abandon(outcome, outcome.stop or DIED)
            if now > deadline:
                outcome.stop, deadline = TIME, now + _GRACE
                self._manager.interrupt_kernel()
        return outcome if self._will_live(request, outcome) else self._abandon(outcome, DIED)

    def stop(self) -> None:
        if not self.running:
            return
        self.running = False
        self._find_children()
        for child in self._family[1:]:
            with suppress(psutil.Error):
                child.kill()
        self._client.stop_channels()
        self._manager.shutdown_kernel(now=True)
        self._scratch.cleanup()

    def close(self) -> None:
        """Stop, and close the event loop that jupyter_client leaves in a worker's thread."""
        self.stop()
        if threading.current_thread() is not threading.main_thread():
            ensure_event_loop().close()

    def _receive(self, request: str, outcome: Outcome) -> bool:
        """Take in one message, if any comes soon; say whether the cell has finished."""
        try:
            message = self._client.iopub_channel.get_msg(timeout=0.02)
        except Empty:
            return False
        if message["parent_header"].get("msg_id") != request:
            return False
        outcome.add(message["msg_type"], message["content"])
        return message["content"].get("execution_state") == "idle"

    def _will_live(self, request: str, outcome: Outcome) -> bool:
        """False after `exit()`, which ends the kernel a moment later, during an innocent cell."""
        with suppress(Empty):
            while True:
                reply = self._client.shell_channel.get_msg(timeout=_GRACE)
                if reply["parent_header"].get("msg_id") == request:
                    if reply["content"].get("ename") and not outcome.error:
                        outcome.add("error", reply["content"])  # as for an unknown magic
                    payload = reply["content"].get("payload", [])
                    return all(item.get("source") != "ask_exit" for item in payload)
        return self._manager.is_alive()

    def _abandon(self, outcome: Outcome, stop: str) -> Outcome:
        outcome.stop = stop
        self.stop()
        return outcome

    def _find_children(self) -> None:
        with suppress(psutil.Error):
            self._family[1:] = self._family[0].children(recursive=True)

    def _megabytes(self) -> float:
        total = 0
        for process in self._family:
            with suppress(psutil.Error):
                total += process.memory_info().rss
        return total / 2**20


def _environment(home: Path) -> dict[str, str]:
    """Enough to run Python, with no tokens and no hint of where the grading folder is."""
    import matplotlib

    kept = {key: value for key, value in os.environ.items() if key.upper().startswith(_INHERITED)}
    if "PYTHONPATH" in kept:
        paths = kept["PYTHONPATH"].split(os.pathsep)
        kept["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, paths))
    return kept | {
        **dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP"), str(home)),
        **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
        "PYTHONUSERBASE": site.getuserbase(),
        "MPLCONFIGDIR": matplotlib.get_cachedir(),  # or each kernel would index the fonts again
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",  # so that `open` reads a file alike on every system
        "PIP_DRY_RUN": "1",  # a leftover `%pip install` must not change the instructor's Python
        "PIP_NO_INDEX": "1",
    }
