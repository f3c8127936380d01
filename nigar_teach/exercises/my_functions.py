"""Keep each function that passes as a readable file in the student's folder, and bring it back.

A file's first line gives its format, the function's name and a checksum of the rest. A file whose
checksum no longer fits has been edited by the student, and is never replaced. Nor is any file
replaced until its successor has been loaded on its own and has passed.
"""

import linecache
import re
import sys
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any

from nigar_teach.common import files
from nigar_teach.exercises.limits import TooLong, within
from nigar_teach.exercises.running import LONG, undisturbed
from nigar_teach.exercises.verdicts import Verdict
from nigar_teach.exercises.writing_out import Unwritable, Writer
from nigar_teach.locations import notebook_folder, shipped_notebooks

FORMAT = 1
_HEADING = re.compile(r"# nigar_teach format (\d+), function (\w+), checksum (\w+)\n")

Judge = Callable[[Any], Verdict]

recalled: list[tuple[Any, str]] = []  # what `recall` has handed out, with the exercise's number
_trying: dict[Path, bool] = {}  # the files being loaded, and whether each has asked for itself


class NotKept(Exception):
    """Says why, in words for the student."""


def file(number: str) -> Path:
    """From the notebook's folder."""
    return Path("my_functions", f"exercise_{re.sub('[.-]', '_', number)}.py")


def is_wanted(answer: Any) -> bool:
    """Only a student's own function, in a notebook that is neither solved nor the kit's copy."""
    ipython = sys.modules.get("IPython")
    if not (callable(answer) and ipython and ipython.get_ipython()):
        return False
    folder = notebook_folder().resolve()
    ours = folder.name.lower() == "solutions" or folder.is_relative_to(shipped_notebooks())
    return not ours and not any(answer is function for function, _ in recalled)


def keep(key: str, answer: Any, judge: Judge) -> None:
    path = file(key)
    whole = notebook_folder() / path
    try:
        if whole.exists() and _is_edited(whole.read_text(encoding="utf-8-sig", errors="replace")):
            raise NotKept(
                f"{path} has been edited, so it is left as it is. To keep this answer in its "
                "place, delete that file and run this cell again."
            )
        try:
            _try_out(text := _draft(key, answer), path, judge)
        except NotKept as reason:
            stays = f" Your earlier answer stays in {path}." * whole.exists()
            raise NotKept(f"{reason}{stays}") from None
        files.write(whole, text)
    except OSError as error:
        raise NotKept(f"{path} cannot be written: {files.reason(error)}.") from None


def load(keys: Sequence[str], judge: Judge) -> tuple[Any, Path]:
    """The newest function that passes, of those kept under an exercise's name and old numbers."""
    folder, paths, refusals = notebook_folder(), [file(key) for key in keys], []
    if circular := [path for path in paths if path in _trying]:
        _trying[circular[0]] = True
        raise NotKept(f"Yours, in {circular[0]}, cannot recall itself.")
    kept = [path for path in paths if (folder / path).is_file()]
    for path in sorted(kept, key=lambda path: -(folder / path).stat().st_mtime):
        try:
            text = (folder / path).read_text(encoding="utf-8-sig")
            linecache.checkcache(name := str((folder / path).resolve()))
            return _passing(text, name, path, judge), path
        except (NotKept, OSError, UnicodeError) as error:
            reason = error if isinstance(error, NotKept) else f"cannot be read ({error})."
            refusals.append(f"Yours, in {path}, {reason}")
    raise NotKept([*refusals, "Pass that exercise in this folder, and yours will be used."][0])


def _draft(key: str, answer: Any) -> str:
    writer = Writer(lambda value: next((k for f, k in recalled if f is value), None))
    try:
        name = writer.bind(getattr(answer, "__name__", ""), answer, vars(sys.modules["__main__"]))
    except Unwritable as error:
        raise NotKept(f"It needs `{error}`, which cannot be written to a file.") from None
    about = f'"""Your answer to exercise {key}. recall("{key}") brings it into a notebook."""'
    body = f"{about}\n\n{writer.text()}\n"
    return f"# nigar_teach format {FORMAT}, function {name}, checksum {_checksum(body)}\n{body}"


def _try_out(text: str, path: Path, judge: Judge) -> None:
    """Judge a draft as a later lesson would: in the notebook's folder, with none of its names."""
    name = f"<draft of {path.name}>"
    linecache.cache[name] = (len(text), 0.0, text.splitlines(True), name)
    try:
        with _unseen(), chdir(notebook_folder()):
            _passing(text, name, path, judge)
    except NotKept as reason:
        raise NotKept(f"Away from this notebook, your function {reason}") from None


@contextmanager
def _unseen() -> Iterator[None]:
    """Show nothing, and leave no new figure to be shown when the cell ends."""
    from IPython.utils.capture import capture_output

    pyplot, handed_out = sys.modules.get("matplotlib.pyplot"), len(recalled)
    figures = set(pyplot.get_fignums()) if pyplot else set()
    try:
        with capture_output(), undisturbed():
            yield
    finally:
        del recalled[handed_out:]
        for number in set(pyplot.get_fignums()) - figures if pyplot else ():
            pyplot.close(number)  # type: ignore[union-attr]


def _passing(text: str, filename: str, path: Path, judge: Judge) -> Any:
    """The function that a file defines. `NotKept` holds the end of a sentence about it."""
    _trying[path] = False
    try:
        try:
            if not (heading := _HEADING.match(text)) or int(heading[1]) != FORMAT:
                raise ValueError("its first line is damaged, or it comes from a newer kit")
            names: dict[str, Any] = {"__name__": path.stem}
            within(LONG, exec, compile(text, filename, "exec", dont_inherit=True), names)
            function = names[heading[2]]
        except (Exception, SystemExit, TooLong) as error:
            raise NotKept(f"does not run ({type(error).__name__}: {error}).") from None
        verdict = judge(function)
        if _trying[path]:
            raise NotKept("would have to recall itself: it calls this exercise's kept function.")
        if verdict.outcome != "right":
            raise NotKept("does not pass. " + verdict.message.partition("\n")[0])
        return function
    finally:
        del _trying[path]


def _is_edited(text: str) -> bool:
    heading = _HEADING.match(text)
    return not heading or heading.group(1, 3) != (str(FORMAT), _checksum(text[heading.end() :]))


def _checksum(text: str) -> str:
    return f"{zlib.crc32(text.encode()):08x}"
