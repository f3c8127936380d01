"""Find what the releases left here."""

import json
from pathlib import Path

import pytest

HERE = Path(__file__).parent


def each(pattern, slow=()):
    """Gives a test each `path` that matches in any release's folder. Those in `slow` are marked."""
    names = {path.relative_to(HERE).as_posix(): path for path in HERE.glob(f"*/{pattern}")}
    assert names, f"no release has {pattern}"
    cases = [
        pytest.param(path, id=name, marks=[pytest.mark.slow] * (path.name in slow))
        for name, path in sorted(names.items())
    ]
    return pytest.mark.parametrize("path", cases)


def recorded(path):
    return json.loads(path.read_text(encoding="utf-8"))
