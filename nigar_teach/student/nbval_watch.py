"""A pytest plugin for `running`: it logs each cell that fails, and stops if the kernel is lost.

Left alone, nbval waits out its whole timeout for a dead kernel, and then fails every later cell.
"""

import json
import os
import re
import threading
from collections.abc import Iterator
from typing import Any

import pytest

LOG_VARIABLE = "NIGAR_TEACH_FAILURE_LOG"


def _log(item: Any, failure: str, fatal: bool) -> None:
    with open(os.environ[LOG_VARIABLE], "a", encoding="utf-8") as file:
        print(json.dumps([item.cell_num, failure, fatal]), file=file)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: Any) -> Iterator[None]:
    over = threading.Event()

    def watch() -> None:
        while not over.wait(0.2):
            if not item.parent.kernel.is_alive():
                _log(item, "the kernel died. The cell may need too much memory", fatal=True)
                os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    try:
        return (yield)
    except Exception as error:
        text = re.sub(r"\x1b\[[0-9;]*m", "", getattr(error, "inner_traceback", "") or str(error))
        if late := "Timeout of" in str(error):
            item.session.shouldstop = "a cell ran out of time"
        _log(item, "it ran out of time" if late else text.strip().rpartition("\n")[2], fatal=late)
        raise
    finally:
        over.set()
