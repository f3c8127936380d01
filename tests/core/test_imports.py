"""The modules of `core` can be read from the bottom up: only `NIG.fit` imports from above."""

import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def name_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


MODULES = {name_of(path): path for path in (ROOT / "nigar_teach").rglob("*.py")}
CORE = {
    name: path.read_text(encoding="utf-8")
    for name, path in MODULES.items()
    if name.startswith("nigar_teach.core") or name == "nigar_teach"
}


def targets(node):
    """The modules of ours that a node imports. One that cannot be told counts as the package."""
    if isinstance(node, ast.Import):
        return {alias.name for alias in node.names} & set(MODULES)
    if isinstance(node, ast.ImportFrom) and not node.level:
        full = (f"{node.module}.{alias.name}" for alias in node.names)
        return {name if name in MODULES else node.module for name in full} & set(MODULES)
    by_name = isinstance(node, ast.Call) and ast.unparse(node.func).endswith(
        ("import_module", "__import__")
    )
    return {"nigar_teach"} if by_name or isinstance(node, ast.ImportFrom) else set()


def late_imports(sources):
    """Each (module, target) that is not imported at the top. Raises CycleError for a circle."""
    graph, late = {}, []
    for name, source in sources.items():
        tree = ast.parse(source)
        graph[name] = {target for node in tree.body for target in targets(node)}
        if name != "nigar_teach":
            inner = (node for node in ast.walk(tree) if node not in tree.body)
            late += [(name, target) for node in inner for target in targets(node)]
    TopologicalSorter(graph).prepare()
    return late


def test_there_is_no_circle_and_one_late_import():
    assert late_imports(CORE) == [("nigar_teach.core.distribution", "nigar_teach.core.fitting")]


@pytest.mark.parametrize(
    "line",
    [
        "from nigar_teach.core.fitting import fit",
        "from nigar_teach.core.solver import newton",
        "import nigar_teach as nt",
    ],
)
def test_a_new_circle_or_late_import_would_be_found(line):
    model = "nigar_teach.core.model"
    with pytest.raises(CycleError):
        late_imports(CORE | {model: line})
    for hidden in (f"def f():\n    {line}", f"if TYPE_CHECKING:\n    {line}"):
        assert model in dict(late_imports(CORE | {model: hidden}))
