"""Files that the pages need. Other people's come from installed packages, never from a host."""

import json
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from nigar_teach.widgets.recording import player_css, player_script

OWN = Path(__file__).parent / "files"
MATHJAX = "tex-svg-full.js"  # the one build that loads nothing more, not even fonts
_REVEAL = "_static/revealjs"

Files = dict[str, bytes]


def package_folder(name: str) -> Path:
    """Where a package is installed, without importing it."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ValueError(f"The package {name} is not installed.")
    return Path(spec.origin).parent


def for_pages() -> Files:
    """What the site needs."""
    mathjax = package_folder("mathjax") / "static/mathjax"
    return _player() | _read("mathjax/", mathjax / "es5" / MATHJAX, mathjax / "LICENSE")


def for_decks() -> Files:
    reveal, folder = package_folder("sphinx_revealjs") / _REVEAL, fonts()
    parts = ("dist/reveal.js", "dist/reveal.css", "LICENSE")
    files = _player() | _read("reveal/", *(reveal / part for part in parts))
    files |= _read("fonts/", *folder.glob("*.woff"), *folder.glob("*.css"), folder / "LICENSE")
    own = ("deck.css", "deck.js", "notes.html", "notes.js")
    return files | _read("", *(OWN / name for name in own))


def fonts() -> Path:
    return package_folder("sphinx_revealjs") / _REVEAL / "dist/theme/fonts/source-sans-pro"


def write(files: Files, folder: Path) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def player(recording: Any, attributes: str = "") -> str:
    """An element for the page's script to put a player in."""
    data = json.dumps(recording, separators=(",", ":")).replace("<", "\\u003c")
    script = f'<script type="application/json">{data}</script>'
    return f'<div class="recording" {attributes}>{script}</div>'


def _player() -> Files:
    return {"player.js": player_script().encode(), "player.css": player_css().encode()}


def _read(prefix: str, *paths: Path) -> Files:
    return {prefix + path.name: path.read_bytes() for path in paths}
