"""The kit as a wheel, in an environment of its own, with no package index."""

import os
import subprocess
import sys
import sysconfig
import venv


def run(*command, code=0, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == code, done.stdout + done.stderr
    return (done.stderr if code else done.stdout).strip()


def wheel(origin, folder):
    run(
        sys.executable,
        "-m",
        "pip",
        "wheel",
        "--no-deps",
        "--no-build-isolation",
        "-w",
        folder,
        origin,
    )
    (made,) = folder.glob("*.whl")
    return made


def environment(home, wheel):
    """The Python of a new environment with that wheel. It borrows this one's dependencies."""
    venv.create(home)
    python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", wheel)
    packages = sysconfig.get_path("purelib", vars={"base": home})
    with open(f"{packages}/borrowed.pth", "w") as file:
        file.write(sysconfig.get_path("purelib"))
    return python
