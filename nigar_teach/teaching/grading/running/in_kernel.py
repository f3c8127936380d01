"""The part of the grader that runs inside a student's kernel.

A test runs in a scope of its own, with the student's variables and a fresh copy of their data, so
it leaves nothing behind for their code to trip over. Its verdict does not depend on what it prints.
"""

import ast
import builtins
import numbers
import random
import re
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
from IPython.core.getipython import get_ipython
from IPython.display import publish_display_data

MIME = "application/vnd.nigar-teach.verdict+json"
BLANK = "Not attempted."
_PLACE = re.compile(r"^  in .*, line \d+:\n    .*\n +\^+$", re.MULTILINE)
_MISSING = re.compile(r"\b(ModuleNotFound|Import|FileNotFound|Name)Error\b")
_earlier: dict[str, Any] = {}  # what earlier tests defined
_left: dict[str, Any] = {}  # what their visible lines gave the student's code


def call(function: str, *arguments: object) -> str:
    """Code that calls a function of this module without adding a name to the student's own."""
    return f"__import__('importlib').import_module({__name__!r}).{function}(*{arguments!r})"


def prepare(preamble: str) -> None:
    """Run the preamble's top-level imports, so that no student's time limit pays for them.

    Then seed, so that unseeded code gives the same result on every regrade.
    """
    with suppress(Exception):  # `run_test` meets the same fault, and reports it
        tree = ast.parse(_shell().transform_cell(preamble))
        tree.body = [line for line in tree.body if isinstance(line, ast.Import | ast.ImportFrom)]
        exec(compile(tree, "<imports>", "exec"), {})
    random.seed(0)
    np.random.seed(0)  # noqa: NPY002


def run_test(
    source: str, preamble: str, points: float, imports: str, names: list[str], watched: list[str]
) -> None:
    """Publish the score, a diagnosis that does not quote the test, and the watched numbers.

    `names` are those that the master defines. A student's other names hide no builtin from the
    test, nor anything in `imports`.
    """
    theirs, own, given = _shell().user_ns, dict[str, Any](), dict[str, Any]()
    try:
        exec(_shell().transform_cell(preamble), own)
        tree = ast.parse(_shell().transform_cell(source))
    except Exception as error:
        publish_display_data({MIME: {"fault": f"{type(error).__name__}: {error}"}})
        return
    with suppress(Exception):  # the given cell has shown the same error
        exec(imports, given)
    shadows = (theirs.keys() & vars(builtins).keys()) - {*names, "__name__", "__builtins__"}
    shadows |= {n for n in _left.keys() & _earlier.keys() if theirs.get(n) is _left[n]}
    visible = {name: value for name, value in theirs.items() if name not in shadows}
    scope = _Scope({**_earlier, **visible, **given, **own})
    scope.shared = set(names) - own.keys()
    values, before = _numbers(theirs, watched), dict(scope)
    with _kept(scope.shared):
        try:
            verdict = _credit(_value(tree, scope), points)
        except (Exception, SystemExit) as error:
            verdict = _diagnosis(error)
    if verdict.get("unreached") and (absent := [name for name in watched if name not in before]):
        verdict |= {"message": f"No cell that ran defines `{absent[0]}`.", "mistake": ""}
    _earlier.update({k: v for k, v in scope.items() if before.get(k, scope) is not v})
    for name in scope.shared & _earlier.keys():
        del _earlier[name]
    publish_display_data({MIME: {"message": "", "mistake": "", "values": values} | verdict})


def run_again(
    data: str, statements: list[str], pinned: list[str], kept: list[str], exempt: list[str]
) -> None:
    """Run a student's statements on fresh data, past any that fails; publish each one's error.

    Only those in `exempt` can change the names in `pinned`. The `kept` are put back at the end.
    """
    theirs, errors = _shell().user_ns, []
    with _kept([name for name in kept if name in theirs]):
        exec(data, theirs)
        for statement in statements:
            with _kept([name for name in pinned if name in theirs and statement not in exempt]):
                try:
                    file = _shell().compile.cache(statement)  # so that a diagnosis can quote it
                    exec(compile(statement, file, "exec"), theirs)
                    errors.append("")
                except (Exception, SystemExit) as error:
                    errors.append(f"{type(error).__name__}: {error}"[:500])
    publish_display_data({MIME: {"errors": errors}})


def leave(statements: list[str], names: list[str], others: list[str]) -> None:
    """Run lines of a test as the student did, for the sake of `names` and not of the `others`."""
    theirs = _shell().user_ns
    run_again("", statements, [], others, [])
    _left.update({name: theirs[name] for name in names if name in theirs})


def solve(source: str, names: list[str], install: bool) -> None:
    """Run part of the solution, apart from the student's code, and publish its numbers.

    With `install`, its values for the names take the place of the student's.
    """
    scope: dict[str, Any] = {}
    exec(compile(source, "<reference>", "exec"), scope)  # with no file, nothing can quote it
    if install:
        _shell().user_ns.update({name: scope[name] for name in names})
    publish_display_data({MIME: {"values": _numbers(scope, names)}})


def report(names: list[str]) -> None:
    publish_display_data({MIME: {"values": _numbers(_shell().user_ns, names)}})


class _Scope(dict[str, Any]):
    """A test's names. If it replaces or deletes one of the master's, the student's code sees that.

    This is how an nbgrader test finds out whether one function calls another.
    """

    shared: set[str]

    def __setitem__(self, name: str, value: Any) -> None:
        super().__setitem__(name, value)
        if name in self.shared:
            _shell().user_ns[name] = value

    def __delitem__(self, name: str) -> None:
        super().__delitem__(name)
        if name in self.shared:
            _shell().user_ns.pop(name, None)


def _shell() -> Any:
    return get_ipython()


@contextmanager
def _kept(names: Iterable[str]) -> Iterator[None]:
    """Put these of the student's variables back as they were."""
    theirs, absent = _shell().user_ns, object()
    before = {name: theirs.get(name, absent) for name in names}
    try:
        yield
    finally:
        for name, value in before.items():
            theirs[name] = value
            if value is absent:
                del theirs[name]


def _numbers(scope: dict[str, Any], names: list[str]) -> dict[str, str]:
    """Those of the variables that hold a few numbers, as text."""
    shown = {}
    for name in names:
        with suppress(Exception):
            array = np.asarray(scope[name])
            if array.dtype.kind in "iuf" and 0 < array.size <= 8:
                shown[name] = ", ".join(f"{number:.6g}" for number in array.ravel())
    return shown


def _value(tree: ast.Module, scope: _Scope) -> Any:
    """Run the code, and return the value of its last line, as a notebook would show it."""
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(_with_globals_shared(tree), "<test>", "exec"), scope)
    if isinstance(last, ast.Expr):
        return eval(compile(ast.Expression(last.value), "<test>", "eval"), scope)
    return None


def _with_globals_shared(tree: ast.Module) -> ast.Module:
    """Python stores a name declared `global` without telling `_Scope`, so spell such stores out."""
    declared = {n for node in ast.walk(tree) if isinstance(node, ast.Global) for n in node.names}

    class Spell(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.expr:
            if node.id not in declared or isinstance(node.ctx, ast.Load):
                return node
            scope = ast.Call(ast.Name("globals", ast.Load()), [], [])
            return ast.Subscript(scope, ast.Constant(node.id), node.ctx)

    return ast.fix_missing_locations(Spell().visit(tree)) if declared else tree


def _credit(value: Any, points: float) -> dict[str, Any]:
    """A test that ends in a number earns that many points; in True or anything else, all."""
    if isinstance(value, np.ndarray) and value.dtype == bool:
        value = value.all()
    if isinstance(value, np.ndarray | np.generic) and value.size == 1:
        value = value.item()
    if isinstance(value, bool):
        value *= points
    if not isinstance(value, numbers.Real):
        return {"score": points}
    if not 0 <= float(value) <= points + 1e-9:
        message = f"The test gave {value}, which is not between 0 and {points:g} points."
        return {"score": 0.0, "message": message}
    return {"score": min(float(value), points)}


def _diagnosis(error: BaseException) -> dict[str, Any]:
    """`unreached` says that the test found no answer to judge, which is not a wrong one."""
    text = str(error).split("\n")[0][:300]  # numpy.testing lists the expected values further down
    verdict = getattr(error, "verdict", None)
    blank = isinstance(error, NotImplementedError) or "'ellipsis'" in text
    if verdict.outcome == "not attempted" if verdict else blank:
        return {"score": 0.0, "message": BLANK, "unreached": True}
    if not verdict and isinstance(error, AssertionError):
        return {"score": 0.0, "message": text or "The result is not right.", "mistake": text}
    in_test = traceback.extract_tb(error.__traceback__)[-1].filename == "<test>"
    if isinstance(error, NameError) and in_test:
        message = f"No cell that ran defines `{error.name}`."
        return {"score": 0.0, "message": message, "unreached": True}
    if not verdict:
        from nigar_teach.exercises.diagnosis import explain_exception

        if not (verdict := explain_exception(error)):  # the test failed on their result
            message = f"Your result could not be used ({type(error).__name__}: {text})."
            return {"score": 0.0, "message": message, "mistake": "result of the wrong form"}
    message = verdict.message.split("\n")[0][:600]  # the test's case and values follow
    places = [re.sub("(?m)^  ", "", place) for place in _PLACE.findall(verdict.message)]
    return {
        "score": 0.0,
        "message": message,
        "mistake": verdict.mistake or "",
        "place": "\n".join(places),
        "unreached": verdict.mistake == "undefined name" or bool(_MISSING.search(message)),
    }
