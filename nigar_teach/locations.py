"""Where the course material is."""

import sys
from pathlib import Path


def shipped(path: str = "") -> Path:
    """A file or folder of the project, such as `docs`: inside the package, or in a checkout."""
    package = Path(__file__).resolve().parent
    return (package / "_shipped" if is_installed() else package.parent) / path


def is_installed() -> bool:
    """Whether the kit runs from a wheel, and not from a checkout."""
    return not (Path(__file__).resolve().parents[1] / "notebooks/course.toml").is_file()


def shipped_notebooks() -> Path:
    """The kit's own course folder."""
    return shipped("notebooks")


def notebook_folder() -> Path:
    """The folder in which the notebook's kernel started, whatever `%cd` has done since."""
    ipython = sys.modules.get("IPython")
    started = getattr(ipython and ipython.get_ipython(), "starting_dir", None)
    return Path(started) if started else Path.cwd()
