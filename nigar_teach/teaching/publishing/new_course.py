"""Start a lecturer's course folder as a copy of the kit's own."""

import re
from pathlib import Path

from nigar_teach.common.files import create
from nigar_teach.exercises import index
from nigar_teach.locations import shipped_notebooks

_FOR_OLD_NOTEBOOKS = {"released.toml", "retired.py", "retired.toml"}  # the kit itself serves those
_PARTS = ("course.toml", "*.ipynb", "solutions/*.ipynb", "source/*.*", "slides/*.*", "data/**/*.*")


def start_course(folder: Path) -> None:
    """The built notebooks are copied too, so that the first build runs only what has changed."""
    if folder.is_file() or any(folder.glob("[!.]*")):
        raise ValueError(f"{folder} already exists. Name a new or empty folder.")
    kit, name = shipped_notebooks(), re.sub(r"[^\w-]+", "-", folder.name).strip("-") or "my-course"
    name = f"my-{name}" if name == index.kit().name else name  # or the two would share a folder
    for path in sorted(path for pattern in _PARTS for path in kit.glob(pattern)):
        if path.name in _FOR_OLD_NOTEBOOKS:
            continue
        content = path.read_bytes()
        if path.name == "course.toml":
            content = re.sub(r"(?m)^name = .*", f'name = "{name}"', content.decode()).encode()
        create(folder / path.relative_to(kit), content)
    (folder / "data").mkdir(exist_ok=True)
