"""Reading what was handed in, from a folder or a zip, without changing or unpacking it."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from nigar_teach.teaching.grading import platforms
from nigar_teach.teaching.grading.intake.notebooks import as_file, read_notebook, stamp_of
from nigar_teach.teaching.grading.intake.unpacking import files_in
from nigar_teach.teaching.grading.platforms.base import Sender
from nigar_teach.teaching.grading.storage import files

_BULKY = 5 * 2**20  # a larger notebook is kept without its outputs


@dataclass(frozen=True)
class Upload:
    """What is known of one file. Its content is not held: a class's files can fill memory."""

    path: str  # within the folder or zip, with forward slashes
    digest: str
    problem: str  # why it cannot be graded, if so
    stamp: dict[str, Any]  # whose copy of which assignment it says it is
    senders: tuple[Sender, ...] = ()  # if the download lists them apart from the path

    @cached_property
    def is_notebook(self) -> bool:
        """Whether it is one, or was meant to be."""
        return not self.problem or self.path.lower().endswith(".ipynb")


def take_in(source: Path, keep: Callable[[str, bytes], None]) -> list[Upload]:
    """The files that students sent, without the platform's own. `keep` is given each notebook."""
    found, senders = [], dict[str, list[Sender]]()
    for name, content, problem in files_in(source):
        path = unicodedata.normalize("NFC", name.encode(errors="replace").decode())
        lists = (
            platform.listed_senders(path, content) for platform in platforms.PLATFORMS.values()
        )
        if (listed := next((each for each in lists if each is not None), None)) is not None:
            senders |= listed
            continue
        stamp, digest = {}, files.digest(content)
        try:
            if not problem:
                notebook = read_notebook(content)
                stamp = stamp_of(notebook)
                keep(digest, content if len(content) < _BULKY else as_file(notebook))
        except ValueError as error:
            meant = ".ipynb" in path.rpartition("/")[2].lower()
            problem = str(error) if meant else "is not a notebook"
        found.append(Upload(path, digest, problem, stamp))
    for index, upload in enumerate(found):
        if start := next(filter(upload.path.startswith, senders), None):
            found[index] = replace(upload, senders=tuple(senders[start]))
    return found
