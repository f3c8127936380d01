"""The files that go with a master: those beside it that it names, and any that are added."""

import re
from pathlib import Path

from nigar_teach.teaching.grading.storage.files import is_reserved

_PATH = r"[\w][\w./-]*"


def named_in(sources: list[str], master: Path, private: list[Path]) -> set[str]:
    """The files under the master's folder that this text names, or imports as modules.

    A folder counts if the name ends in a slash, or is a whole string. Nothing in `private` does.
    """
    text = "\n".join(sources)
    quoted = re.findall(r"""(["'`])([^"'`\n]{1,200})\1""", text)
    whole = {name for quote, name in quoted if quote != "`"}
    names = {name.rstrip(".") for name in re.findall(_PATH, text)} | {name for _, name in quoted}
    for line in re.findall(r"(?m)^ *(?:from +(\w+).* import|import +(.*))", text):
        for module in re.findall(r"\w+", " ".join(line)):
            package = (master.parent / module / "__init__.py").is_file()
            names.add(f"{module}/" if package else f"{module}.py")
    found: set[Path] = set()
    for name in names:
        if not re.fullmatch(r"(\./)?\w[^:*?<>|\\\0]{0,199}", name) or ".." in name:
            continue
        if (path := master.parent / name).is_dir() and (name in whole or name.endswith("/")):
            found |= {inner for inner in path.rglob("[!.]*") if "__pycache__" not in inner.parts}
        elif "." in path.name:
            found.add(path)
    barred = [path.resolve() for path in private]
    return {
        path.relative_to(master.parent).as_posix()
        for path in found
        if not is_reserved(path.name)
        and path.is_file()
        and path.suffix != ".ipynb"  # it may be a solution
        and not (path.stem == master.stem and path.suffix in (master.suffix, ".md", ".py"))
        and not any(path.resolve().is_relative_to(each) for each in barred)
    }


def added(paths: list[Path], master: Path) -> set[str]:
    """The files given with --file, by their paths from the master's folder."""
    found, folder = set(), master.parent.resolve()
    for path in paths:
        if not path.exists() or not path.resolve().is_relative_to(folder):
            raise ValueError(f"--file takes a file or folder inside {folder}, and {path} is none.")
        inside = path.rglob("[!.]*") if path.is_dir() else [path]
        found |= {each.resolve() for each in inside if each.is_file()}
    if master.resolve() in found:
        raise ValueError(f"--file would send students {master.name}, with its solutions.")
    return {path.relative_to(folder).as_posix() for path in found}
