"""`nigar-teach fit`: fit the model to a series in a file."""

import json
import math
import re
import shlex
import sys
from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option, echo

if TYPE_CHECKING:
    import pandas as pd

    from nigar_teach import FitResult


class Transform(StrEnum):
    levels = "levels"
    log = "log"
    returns = "returns"


class Duplicates(StrEnum):
    first = "first"
    last = "last"
    mean = "mean"


def _text(metavar: str, help: str) -> Any:
    return Option(metavar=metavar, help=help)


def fit(
    file: Annotated[str, Argument(help="A CSV, text or Excel file; - for standard input.")],
    column: Annotated[str | None, _text("NAME", "The column to fit; else the close.")] = None,
    transform: Annotated[
        Transform, Option(help="Fit the values, their logs, or their log returns.")
    ] = Transform.levels,
    as_json: Annotated[bool, Option("--json", help="Print the result as JSON.")] = False,
    report: Annotated[
        Path | None, _text("OUT.html", "Also write a page with the diagnostic figures.")
    ] = None,
    sheet: Annotated[str | None, _text("NAME", "The sheet of a workbook.")] = None,
    group: Annotated[str | None, _text("NAME", "One of several series or tables.")] = None,
    dates: Annotated[str | None, _text("NAME", "The column of dates, or none.")] = None,
    dayfirst: Annotated[
        bool | None, Option("--dayfirst/--no-dayfirst", help="Whether 01/02/2024 is in February.")
    ] = None,
    decimal: Annotated[str | None, _text("MARK", "The decimal mark: . or ,")] = None,
    duplicates: Annotated[
        Duplicates | None, Option(help="What to keep where a date has different values.")
    ] = None,
    code: Annotated[
        list[str] | None, _text("TEXT=VALUE", 'What a cell stands for: "T=0" or "-999=missing".')
    ] = None,
) -> None:
    """Fit NIGAR(1) to a series in a file, and print the summary."""
    import nigar_teach as nt
    from nigar_teach import data

    if report is not None and report.suffix.lower() not in (".html", ".htm"):
        raise ValueError(f"--report needs a name that ends in .html, not {str(report)!r}.")
    try:
        read = data.read_series(
            sys.stdin.buffer if file == "-" else file,
            column,
            sheet=sheet,
            group=group,
            dates=dates,
            dayfirst=dayfirst,
            decimal=decimal,
            duplicates=duplicates and duplicates.value,
            codes=dict(map(_code, code or [])),
            quiet=True,
        )
    except data.ReadError as error:
        raise ValueError(f"{file}: {error._advice('Add', _flag)}") from error
    except OSError as error:
        raise OSError(f"cannot read {file}: {error.strerror}.") from error
    y = data.transform(read, transform.value)
    try:
        result = nt.fit(y, warn=False)  # the summary and the JSON say how the fit ended
    except ValueError as error:
        raise ValueError(f"{file}: cannot fit y = {y.name!r}: {error}") from error
    if report is not None:
        from nigar_teach.plots.report import render_report

        page = render_report(y, result, "standard input" if file == "-" else Path(file).name)
        try:
            report.parent.mkdir(parents=True, exist_ok=True)
            report.write_text(page, encoding="utf-8", errors="replace")
        except OSError as error:
            raise OSError(f"cannot write {report}: {error.strerror}.") from error
    if as_json:
        echo(json.dumps(_record(y, result, transform.value), indent=2, allow_nan=False))
        return
    parts = [read.attrs["report"], str(result.summary())]
    if transform is not Transform.levels:
        parts[0] += f" Fitted their {'logs' if transform is Transform.log else 'log returns'}."
    if report is not None:
        parts.append(f"Wrote {report}.")
    echo("\n\n".join(parts))


def _code(given: str) -> tuple[str, float | None]:
    text, equals, meaning = given.rpartition("=")
    with suppress(ValueError):
        if equals:
            return text, None if meaning == "missing" else float(meaning)
    raise ValueError(f'--code takes TEXT=VALUE, as in "T=0" or "-999=missing", not {given!r}.')


def _flag(argument: str, choice: Any) -> str:
    if isinstance(choice, dict):
        pairs = (f"{text}={'missing' if v is None else f'{v:g}'}" for text, v in choice.items())
        return " ".join(_flag("code", pair) for pair in pairs)
    if isinstance(choice, bool):
        return f"--{'' if choice else 'no-'}{argument}"
    if choice in (".", ","):
        return f'--{argument} "{choice}"'
    if sys.platform == "win32" and re.fullmatch(r"[\w .,:/()&=-]+", choice):
        return f'--{argument} "{choice}"'  # cmd.exe has no single quotes; PowerShell takes both
    return f"--{argument} {shlex.quote(choice)}"


def _record(y: "pd.Series", result: "FitResult", transform: str) -> dict[str, Any]:
    def finite(values: Any) -> dict[str, float | None]:
        return {name: float(v) if math.isfinite(v) else None for name, v in values.items()}

    gaussian = ("rho", "intercept", "sigma", "llf", "aic", "bic")
    dated = y.index.dtype.kind == "M"
    return {
        "series": y.name,
        "transform": transform,
        "reading": y.attrs["report"],
        "first": y.index[0].isoformat() if dated else None,
        "last": y.index[-1].isoformat() if dated else None,
        "nobs": result.nobs,
        "params": finite(result.params),
        "bse": finite(result.bse),
        **finite({"llf": result.llf, "aic": result.aic, "bic": result.bic}),
        "converged": bool(result.converged),
        "boundary": result.boundary,
        "message": result.message,
        "notes": result.notes,
        "gaussian": finite({name: getattr(result.gaussian, name) for name in gaussian}),
    }
