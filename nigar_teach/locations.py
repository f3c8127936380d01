"""Where the course material is."""

import sys
from pathlib import Path


def shipped_notebooks() -> Path:
    """The folder of lessons inside the installed package, or the one in a source checkout."""
    package = Path(__file__).resolve().parent
    installed = package / "_notebooks"
    return installed if installed.is_dir() else package.parent / "notebooks"


def notebook_folder() -> Path:
    """The folder in which the notebook's kernel started, whatever `%cd` has done since."""
    ipython = sys.modules.get("IPython")
    shell = ipython and ipython.get_ipython()
    return Path(shell.starting_dir) if shell and shell.starting_dir else Path.cwd()
