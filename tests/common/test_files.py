"""A file is written whole or not at all."""

import errno
import os

import pytest

from nigar_teach.common import files


@pytest.fixture
def full_disk(monkeypatch):
    def refuse(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", refuse)


def test_a_full_disk_keeps_the_old_content_and_leaves_no_draft(tmp_path, full_disk):
    (path := tmp_path / "work.txt").write_text("old")
    with pytest.raises(OSError, match="No space"):
        files.write(path, "new")
    with pytest.raises(OSError, match="No space"):
        files.create(tmp_path / "other.txt", "new")
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == {"work.txt": "old"}


@pytest.mark.parametrize("has_links", [True, False])
def test_create_never_replaces(tmp_path, monkeypatch, has_links):
    if not has_links:
        monkeypatch.delattr(os, "link")
    path = tmp_path / "new" / "work.txt"
    assert files.create(path, "α")
    assert not files.create(path, "β")
    assert [p.read_bytes() for p in path.parent.iterdir()] == [b"\xce\xb1"]
