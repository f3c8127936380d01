"""What `nigar-teach build` and `nigar-teach lab` refuse, and what a build leaves alone."""

import os
import subprocess
import sys
import zipfile

import pytest

from nigar_teach.cli import main
from nigar_teach.teaching.publishing.destination import check_destinations, deliver
from tests.browser.harness import ROOT


@pytest.fixture
def refusal(monkeypatch, tmp_path):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["nigar-teach", *arguments])
        with pytest.raises(SystemExit) as stop:
            main()
        assert "\n" not in stop.value.code
        return stop.value.code

    monkeypatch.chdir(tmp_path)
    (tmp_path / "site").mkdir()
    (tmp_path / "site/index.html").write_text("mine")
    yield run
    assert [path.name for path in tmp_path.rglob("*")] == ["site", "index.html"]
    assert (tmp_path / "site/index.html").read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("build", "did not make"),
        ("build --output site/index.html", "is a file"),
        ("build --notebooks-only --again 5", "no lesson 5"),
        ("lab --folder site/index.html", "is a file"),
        ("lab --present --folder site/index.html/lessons", "is a file"),
    ],
)
def test_a_bad_argument_is_one_line(refusal, arguments, message):
    assert message in refusal(*arguments.split())


@pytest.mark.parametrize(
    ("command", "module", "extra"), [("lab", "jupyterlab", "lab"), ("build", "furo", "instructor")]
)
def test_a_missing_extra_is_named(refusal, monkeypatch, command, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    assert f'pip install --prefer-binary ".[{extra}]"' in refusal(command)


def files(**contents):
    return {name: text.encode() for name, text in contents.items()}


def test_a_second_build_replaces_only_the_first_one(tmp_path):
    site = tmp_path / "deep/site"
    deliver(files(page="old", gone="old"), site)
    (site / "CNAME").write_text("mine")
    deliver(files(page="new"), site)
    with pytest.raises(ValueError, match=r"your file .*CNAME"):
        deliver(files(page="newer", CNAME="theirs"), site)
    left = {path.name: path.read_text() for path in site.glob("[!.]*")}
    assert left == {"page": "new", "CNAME": "mine"}


def test_a_folder_that_finder_has_seen_is_empty_and_case_does_not_tell_files_apart(tmp_path):
    (site := tmp_path / "site").mkdir()
    (site / ".DS_Store").touch()
    check_destinations({"--output": site}, tmp_path)
    deliver(files(page="old"), site)
    (site / "Notes").write_text("mine")
    with pytest.raises(ValueError, match=r"your file .*Notes"):
        deliver(files(notes="theirs"), site)
    assert (site / "Notes").read_text() == "mine"


def run(folder, *arguments, **env):
    command = [sys.executable, "-B", *map(str, arguments)]
    options = {"capture_output": True, "text": True, "timeout": 300}
    return subprocess.run(command, cwd=folder, env=os.environ | env, **options)


@pytest.mark.slow
def test_root_is_told_what_to_add(tmp_path):
    as_root = "import os, nigar_teach.cli as cli; os.geteuid = lambda: 0; cli.main()"
    own = {f"JUPYTER_{name}_DIR": str(tmp_path) for name in ("CONFIG", "DATA", "RUNTIME")}
    options = ["--no-browser", "--ip=127.0.0.1", "--port=0"]
    done = run(tmp_path, "-c", as_root, "lab", *options, PYTHONPATH=str(ROOT), **own)
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert done.stderr.splitlines()[-1].startswith("nigar-teach: JupyterLab runs as root only")


@pytest.mark.slow
def test_a_wheel_builds_the_same_site_and_is_left_untouched(tmp_path, site):
    assert run(ROOT, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path).returncode == 0
    installed = tmp_path / "installed"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(installed)
    with (installed / "nigar_teach/_shipped/notebooks/source/e_step.md").open("a") as master:
        master.write("\nThis makes the notebook stale.\n")

    def state():
        return {path: path.stat().st_mtime_ns for path in installed.rglob("*")}

    def names(folder):
        return {path.relative_to(folder) for path in folder.rglob("*")}

    before, command = state(), ["-m", "nigar_teach", "build"]
    done = run(tmp_path, *command, PYTHONPATH=str(installed))
    assert done.returncode == 0, done.stderr
    assert names(tmp_path / "site") == names(site)
    refused = run(tmp_path, *command, "--again", "all", PYTHONPATH=str(installed))
    assert refused.returncode == 1 and "nigar-teach new" in refused.stderr
    assert state() == before
