"""Programs written against a release keep working."""

import runpy

import matplotlib as mpl
import pytest

from tests.released import interface
from tests.released.releases import HERE, each, recorded

# These are costly, and the quick tests of the commands and the explorers take the same paths.
SLOW = {"29cac7a/use_grade", "29cac7a/use_check", "29cac7a/use_the_em_explorers"}


def uses(file):
    for path in sorted(HERE.glob(f"*/{file}")):
        for name, use in runpy.run_path(str(path)).items():
            if name.startswith("use_"):
                label = f"{path.parent.name}/{name}"
                yield pytest.param(use, id=label, marks=[pytest.mark.slow] * (label in SLOW))


@pytest.mark.parametrize("use", list(uses("program.py")))
def test_the_program(use, tmp_path):
    with mpl.rc_context():
        use(tmp_path)


@pytest.mark.parametrize("use", list(uses("commands.py")))
def test_the_commands(use, tmp_path, run):
    use(tmp_path, run)


@each("signatures.json")
def test_every_call_that_was_valid_means_the_same(path):
    today = interface.signatures()
    for name, before in recorded(path).items():
        now = {parameter: rest for parameter, *rest in today[name]}
        for place, (parameter, kind, default) in enumerate(before):
            if parameter.startswith("_") and parameter not in now:  # it was private
                continue
            assert now[parameter][0] in (kind, "POSITIONAL_OR_KEYWORD"), (name, parameter)
            assert default in (None, now.pop(parameter)[1]), (name, parameter)
            if kind.startswith("POSITIONAL"):
                assert today[name][place][0] == parameter, (name, parameter)
        assert all(default or kind.startswith("VAR") for kind, default in now.values()), name


@each("flags.json")
def test_every_flag_remains_and_no_other_is_required(path):
    today = interface.flags()
    for command, before in recorded(path).items():
        assert set(before) <= set(today[command]), command
        assert all(before.get(flag) for flag, required in today[command].items() if required)
