"""The files of browser/, as texts."""

import re
from importlib.resources import files


def source(name: str) -> str:
    return (files("nigar_teach.widgets.live") / "browser" / name).read_text(encoding="utf-8")


def script(*names: str) -> str:
    """The figure's modules and those named, joined: neither user can fetch an import."""
    joined = "\n".join(source(f"{name}.js") for name in ("painter", "tips", "figure", *names))
    return re.sub(r"^import .*\n|^export (?!default)", "", joined, flags=re.MULTILINE)
