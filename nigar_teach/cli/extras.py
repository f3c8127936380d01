"""A clear message when a command needs an optional part of the kit."""

from importlib.util import find_spec


def require(extra: str, *modules: str) -> None:
    """Raise a ValueError that names the extra to install if any of `modules` is missing."""
    missing = [name for name in modules if find_spec(name) is None]
    if missing:
        raise ValueError(
            f"this command needs {', '.join(missing)}. "
            f'In the project\'s folder, run: pip install --prefer-binary ".[{extra}]"'
        )
