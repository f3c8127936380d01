"""What `.ci/binder` cannot see without a browser."""

import subprocess
import sys

import pytest

from nigar_teach.student.workspace import copy_lessons, kit_lessons
from tests.browser import harness


@pytest.mark.browser
@pytest.mark.slow
def test_binders_workspace_opens_the_first_lesson(page, tmp_path, monkeypatch):
    workspaces = str(tmp_path / "workspaces")
    monkeypatch.setenv("JUPYTERLAB_WORKSPACES_DIR", workspaces)
    command = ["-m", "jupyterlab", "workspaces", "import", harness.ROOT / "binder/workspace.json"]
    subprocess.run([sys.executable, *command], check=True, timeout=harness.PATIENCE)
    copy_lessons(tmp_path / "home/notebooks", kit_lessons())
    own = {"JUPYTERLAB_WORKSPACES_DIR": workspaces}
    with harness.serve(tmp_path, folder=tmp_path / "home", env=own) as lab:
        page.goto(lab.url("/lab"))
        page.get_by_role("heading", name="Start here").wait_for()
        page.locator(".jp-DirListing-item", has_text="05_e_step").wait_for()
        assert page.locator(".jp-Notebook").count() == 1
        page.goto("about:blank")
