"""The solutions that a master marks, in lessons and assignments alike: shown, or made blank."""

import ast
import re
import textwrap
from collections.abc import Callable

_REGION = re.compile(
    r"^(?P<indent> *)#+ *BEGIN SOLUTION(?P<names>:.*)?.*\n(?P<code>(?s:.*?))^.*END SOLUTION.*",
    re.MULTILINE,
)

Stub = Callable[[str], list[str]]  # from a solution's code to the lines that stand for it


def shown(source: str) -> str:
    """The code with its solutions, and without their markers."""
    return _REGION.sub(lambda region: region["code"].removesuffix("\n"), source)


def blanked(source: str, stub: Stub, markers: bool = False) -> str:
    """The code with a blank in place of each solution.

    `### BEGIN SOLUTION: a, b` leaves `a = ...` and `b = ...`. With no names, `stub` decides.
    With `markers`, an emptied pair stays above the blank, for nbgrader to check and replace.
    """

    def blank(region: re.Match[str]) -> str:
        if "BEGIN SOLUTION" in region["code"]:
            raise ValueError("a BEGIN SOLUTION has no END SOLUTION before the next one.")
        lines = [f"{name} = ..." for name in re.findall(r"\w+", region["names"] or "")]
        lines = ["### BEGIN SOLUTION", "### END SOLUTION"] * markers + (
            lines or stub(region["code"])
        )
        return "\n".join(region["indent"] + line for line in lines)

    return _REGION.sub(blank, source)


def dots(code: str) -> list[str]:
    """A lesson's blank: `name = ...` if the solution ends by assigning, else `return ...`."""
    last = [None, *ast.parse(textwrap.dedent(code)).body][-1]
    if isinstance(last, ast.FunctionDef):
        return [f"def {last.name}({ast.unparse(last.args)}):", "    return ..."]
    if isinstance(last, ast.Assign):
        names = ast.unparse(last.targets[0]).strip("()")
        return [f"{names} = " + ", ".join("..." for _ in getattr(last.targets[0], "elts", [0]))]
    return ["return ..."]
