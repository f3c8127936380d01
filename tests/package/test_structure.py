"""Imports run one way, and the examples in the README and the docstrings work."""

import ast
import doctest
import importlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SOURCES = sorted((ROOT / "nigar_teach").rglob("*.py"))
MAY_IMPORT = {
    "common": set(),
    "core": set(),
    "data": set(),
    "plots": {"core"},
    "exercises": {"core", "locations"},
    "widgets": {"core", "data", "plots"},
    "student": {"exercises", "locations"},
    "teaching": {"core", "data", "plots", "widgets", "exercises", "student", "locations"},
}
GRADING_STAGES = (
    "storage",
    "people",
    "platforms",
    "masters",
    "intake",
    "running",
    "marks",
    "reports",
    "commands",
)


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_run_one_way(layer):
    names = {
        name for path in (ROOT / "nigar_teach" / layer).rglob("*.py") for name in imported(path)
    }
    ours = {name.split(".")[1] for name in names if name.startswith("nigar_teach.")}
    assert ours - {layer, "common"} <= MAY_IMPORT[layer]
    if layer == "core":
        assert not {name.split(".")[0] for name in names} & {"matplotlib", "ipywidgets", "pathlib"}


@pytest.mark.parametrize("stage", GRADING_STAGES)
def test_a_stage_of_grading_imports_only_earlier_ones(stage):
    """Imports inside functions count too."""
    folder, package = ROOT / "nigar_teach/teaching/grading", "nigar_teach.teaching.grading."
    assert {path.stem for path in folder.glob("[a-z]*")} == set(GRADING_STAGES)
    names = {name for path in (folder / stage).rglob("*.py") for name in imported(path)}
    assert not [name for name in names if name.split(".")[0] in ("None", *GRADING_STAGES)], (
        "relative"
    )
    used = {name.removeprefix(package).split(".")[0] for name in names if name.startswith(package)}
    assert used <= set(GRADING_STAGES[: GRADING_STAGES.index(stage) + 1])


def test_no_text_is_read_or_written_in_the_computers_default_encoding():
    """On Windows that is seldom UTF-8."""
    careless = []
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call):
                call, called = ast.unparse(node), ast.unparse(node.func)
                opens = re.fullmatch(r"open|os\.fdopen|.*\.(read|write)_text", called)
                opens = opens or re.search(r"\.open\((['\"][rwax]\+?['\"]|\))|text=True", call)
                if opens and not re.search(r"encoding=|utf-8|'[rwax]\+?b\+?'", call):
                    careless.append(f"{path.name}: {call}")
    assert careless == []


def test_every_package_has_its_arrows():
    packages = {path.parent.name for path in ROOT.glob("nigar_teach/*/__init__.py")}
    assert packages == {*MAY_IMPORT, "cli"}
    inside = {path.parent.name for path in ROOT.glob("nigar_teach/teaching/*/__init__.py")}
    assert inside == {"assignments", "grading", "publishing", "tally"}


@pytest.mark.parametrize("module", ["inverse_gaussian", "distribution", "model", "posterior", "em"])
def test_the_course_material_reads_without_the_solver(module):
    assert not [n for n in imported(ROOT / f"nigar_teach/core/{module}.py") if ".solver" in n]


@pytest.mark.parametrize(
    "path", [p for p in SOURCES if ">>> " in p.read_text(encoding="utf-8")], ids=lambda p: p.stem
)
def test_docstring_examples(path):
    name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    results = doctest.testmod(importlib.import_module(name))
    assert results.attempted and not results.failed


def test_the_readme_example(capsys):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S)
    exec(code, {})
    assert re.search(r"rho +0.9975.*Gaussian.*value at risk", capsys.readouterr().out, re.S)


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *(ROOT / "docs").glob("*.md")], ids=lambda p: p.name
)
def test_links_between_pages_lead_somewhere(page):
    prose = re.sub(r"(`+).*?\1", "", page.read_text(encoding="utf-8"), flags=re.S)
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [link for link in links if not (page.parent / link).exists()] == []
