"""Each release has a folder here, named after its commit and made by running that commit."""

import sys

import pytest

from nigar_teach.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs `nigar-teach` in the test's folder, and returns what it printed."""

    def command(*arguments, code=0):
        monkeypatch.setattr(sys, "argv", ["nigar-teach", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            main()
        printed = capsys.readouterr().out
        assert ending.value.code == code, printed
        return printed

    monkeypatch.chdir(tmp_path)
    return command
