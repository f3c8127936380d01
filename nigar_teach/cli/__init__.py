"""The `nigar-teach` command. Each subcommand imports what it needs when it runs."""

import io
import sys

import typer

from nigar_teach.cli import build, check, fit, grade, lab, new, tally
from nigar_teach.common.wording import SourceErrors

app = typer.Typer(
    help="Learn and teach the EM algorithm on the NIGAR(1) model.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})(lab.lab)
app.command()(check.check)
app.command()(fit.fit)
app.command()(new.new)
app.command()(build.build)
app.command()(tally.tally)
app.add_typer(grade.app, name="grade")


def main() -> None:
    """Run the command; a bad input or an unusable file is one line on stderr and exit code 1."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows pipe cannot hold "ρ", or every name
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="nigar-teach")
    except SourceErrors as errors:
        sys.exit(f"nigar-teach: {errors}")
    except (ValueError, OSError) as error:
        message = str(error)
        if isinstance(error, OSError) and error.filename and not error.filename2:
            message = f"{error.filename}: {error.strerror}."
        sys.exit("nigar-teach: " + " ".join(message.split()))
