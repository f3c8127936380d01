"""Keep each function that passes as a readable file in the student's folder, and bring it back.

A file's first line gives its format, the function's name and a checksum of the rest. A file whose
checksum no longer fits has been edited by the student, and is never replaced.
"""

import ast
import linecache
import re
import sys
import textwrap
import zlib
from collections.abc import Callable, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from nigar_teach.common import files
from nigar_teach.exercises.limits import TooLong, within
from nigar_teach.exercises.source_code import definition, outside_names, own_function
from nigar_teach.exercises.verdicts import Verdict
from nigar_teach.locations import shipped_notebooks

FORMAT = 1
_HEADING = re.compile(r"# nigar_teach format (\d+), function (\w+), checksum (\w+)\n")

Judge = Callable[[Any], Verdict]

recalled: list[tuple[Any, str]] = []  # what `recall` has handed out, with the exercise's number


class NotKept(Exception):
    """Says why, in words for the student."""


def file(number: str) -> Path:
    return Path("my_functions", f"exercise_{re.sub('[.-]', '_', number)}.py")


def is_wanted(answer: Any) -> bool:
    """Only a student's own function, in a notebook that is neither solved nor the kit's copy."""
    ipython = sys.modules.get("IPython")
    if not (callable(answer) and ipython and ipython.get_ipython()):
        return False
    folder = Path.cwd().resolve()
    ours = folder.name.lower() == "solutions" or folder.is_relative_to(shipped_notebooks())
    return not ours and not any(answer is function for function, _ in recalled)


def keep(number: str, answer: Any, judge: Judge) -> None:
    name = getattr(answer, "__name__", "")
    name = name if name.isidentifier() else "answer"
    imports, blocks = set[str](), list[str]()
    _write_out(name, answer, imports, blocks, set())
    about = f'"""Your answer to exercise {number}. recall("{number}") brings it into a notebook."""'
    body = "\n\n\n".join(["\n\n".join([about, "\n".join(sorted(imports))]).strip(), *blocks]) + "\n"
    text = f"# nigar_teach format {FORMAT}, function {name}, checksum {_checksum(body)}\n{body}"
    path = file(number)
    try:
        if path.exists():
            old = path.read_text(encoding="utf-8-sig", errors="replace")
            heading = _HEADING.match(old)
            if not heading or (heading[1], heading[3]) != (
                str(FORMAT),
                _checksum(old[heading.end() :]),
            ):
                raise NotKept(
                    f"{path} has been edited, so it is left as it is. To keep this answer in its "
                    "place, delete that file and run this cell again."
                )
        files.write(path, text)
    except OSError as error:
        raise NotKept(f"{path} cannot be written: {files.reason(error)}.") from None


def load(keys: Sequence[str], judge: Judge) -> tuple[Any, Path]:
    """The newest function that passes, of those kept under an exercise's name and old numbers."""
    refusals = []
    for path in sorted(filter(Path.is_file, map(file, keys)), key=lambda p: -p.stat().st_mtime):
        try:
            verdict = judge(function := _read(path))
        except NotKept as refusal:
            refusals.append(str(refusal))
            continue
        if verdict.outcome == "right":
            return function, path
        reason = verdict.message.partition("\n")[0]
        refusals.append(f"Yours, in {path}, does not pass. {reason}")
    raise NotKept([*refusals, "Pass that exercise in this folder, and yours will be used."][0])


def _read(path: Path) -> Any:
    try:
        text = path.read_text(encoding="utf-8-sig")
        if not (heading := _HEADING.match(text)) or int(heading[1]) != FORMAT:
            raise ValueError("its first line is damaged, or it comes from a newer kit")
        names: dict[str, Any] = {"__name__": path.stem}
        linecache.checkcache(str(path.resolve()))
        within(20, exec, compile(text, str(path.resolve()), "exec"), names)
        return names[heading[2]]
    except (Exception, TooLong) as error:
        raise NotKept(
            f"Yours, in {path}, does not run ({type(error).__name__}: {error})."
        ) from None


def _checksum(text: str) -> str:
    return f"{zlib.crc32(text.encode()):08x}"


def _write_out(name: str, value: Any, imports: set[str], blocks: list[str], done: set[str]) -> None:
    """Add the code that gives `name` its value, after the code for everything that it uses."""
    if name in done:
        return
    done.add(name)
    home, own = getattr(value, "__module__", None), getattr(value, "__name__", "")
    if number := next((number for function, number in recalled if function is value), None):
        imports.add("from nigar_teach.exercises import recall")
        blocks.append(f'{name} = recall("{number}")')
    elif (function := own_function(value)) and (node := definition(function)):
        for other, used in outside_names(function, node).items():
            _write_out(other, used, imports, blocks, done)
        if isinstance(node, ast.Lambda):
            blocks.append(f"{name} = {ast.unparse(node)}")
        else:
            lines = vars(node)["lines"][function.__code__.co_firstlineno - 1 : node.end_lineno]
            alias = f"\n\n\n{name} = {node.name}" * (name != node.name)
            blocks.append(textwrap.dedent("".join(lines)).rstrip() + alias)
    elif isinstance(value, ModuleType):
        imports.add(f"import {own}" + f" as {name}" * (name != own))
    elif callable(value) and home != "__main__" and (module := _exporter(value, own, home)):
        imports.add(f"from {module} import {own}" + f" as {name}" * (name != own))
    else:
        plain = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
        try:
            ast.literal_eval(text := repr(plain))
        except (ValueError, SyntaxError):
            raise NotKept(f"It uses `{name}`, which cannot be written to a file.") from None
        if isinstance(value, np.ndarray):
            imports.add("import numpy")
            text = f"numpy.array({text})"
        blocks.append(f"{name} = {text}")


def _exporter(value: Any, name: str, home: str | None) -> str | None:
    modules = ["nigar_teach", "numpy", "scipy.special", "scipy.stats", home or ""]
    return next((m for m in modules if getattr(sys.modules.get(m), name, None) is value), None)
