"""Installed away from the checkout, the kit has its lessons and they run."""

import sys

import pytest

from tests.browser.harness import ROOT, serve
from tests.package.installing import environment, run, wheel


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_lab_from_an_installed_copy(source, tmp_path):
    if source == "git" and not (ROOT / ".git").exists():
        pytest.skip("this copy of the project is not a git repository")
    origin = f"git+{ROOT.as_uri()}" if source == "git" else ROOT
    home = tmp_path / "venv"
    python = environment(home, wheel(origin, tmp_path))
    where = "from nigar_teach.locations import shipped_notebooks as s; print(s())"
    assert run(python, "-c", where, cwd=tmp_path).startswith(str(home.resolve()))

    env = {"JUPYTERLAB_DIR": f"{sys.prefix}/share/jupyter/lab"}
    with serve(tmp_path, python=str(python), env=env) as lab:
        assert b"00_start_here.ipynb" in lab.request("GET", "/api/contents")
    names = [p.name for p in sorted(lab.folder.glob("*.ipynb"))]
    assert names == [p.name for p in sorted((ROOT / "notebooks").glob("*.ipynb"))]
    solved = [lab.folder / "solutions" / name for name in (names[0], names[7], names[10])]
    table = run(python, "-m", "nigar_teach", "check", *solved, cwd=tmp_path)
    assert table.endswith("right, 0 wrong, 0 not attempted")
    shown = run(
        python, "-c", "import nigar_teach as nt; nt.exercises.solution('0.1')", cwd=tmp_path
    )
    assert "rho * yesterday + shock" in shown
