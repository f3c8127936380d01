"""Time `nigar-teach tally` on classes of growing size, against reading the files with nbformat.

Each student hands in lessons 05, 06 and 07 with all their saved pictures.

    python benchmarks/tally.py
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from nigar_teach.locations import shipped_notebooks

PEER = (
    "import nbformat, pathlib, sys\n"
    "for path in pathlib.Path(sys.argv[1]).rglob('*.ipynb'): nbformat.read(path, 4)"
)


def write_class(folder: Path, students: int) -> None:
    for solved in shipped_notebooks().glob("solutions/0[567]_*.ipynb"):
        notebook = json.loads(solved.read_bytes())
        del notebook["metadata"]["nigar_teach"]["run"]  # which marks it as the solved copy
        for student in range(students):
            (folder / f"student {student}").mkdir(parents=True, exist_ok=True)
            (folder / f"student {student}" / solved.name).write_text(json.dumps(notebook), "utf-8")


def seconds(*arguments: object) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, page = Path(name, "class"), Path(name, "tally.html")
        for students in (120, 240, 480):
            write_class(folder, students)
            ours = seconds("-m", "nigar_teach", "tally", folder, "--output", page)
            peer = seconds("-c", PEER, folder)
            print(
                f"{students} students: {ours:.1f} s, {ours / peer:.2f} of nbformat's {peer:.1f} s"
            )


if __name__ == "__main__":
    main()
