"""An upload button, and a menu for each question that the reader has to ask about the file."""

from typing import Any

import pandas as pd

from nigar_teach.data import ReadError, read_series
from nigar_teach.widgets.live import controls

_QUESTIONS = {
    "sheet": "Sheet",
    "group": "Group",
    "dates": "Dates",
    "column": "Column",
    "dayfirst": "Day first",
    "decimal": "Decimal mark",
    "duplicates": "Repeated dates",
    "codes": "Unclear values",
}


class Upload:
    """A menu is hidden until the file raises its question; the columns are always offered."""

    def __init__(self) -> None:
        self.name = ""
        self._content = b""
        self._answers: dict[str, Any] = {}
        self.button = controls.upload("Upload a file")
        self.menus = {name: controls.menu(label, []) for name, label in _QUESTIONS.items()}
        self.show(False)

    def changed(self, name: str) -> None:
        """Take in a new file, or the answer in the named menu."""
        every = list(self.menus)
        forget = {"upload": every, "sheet": every[1:], "column": ["codes"]}
        forget["group"] = ["dates", "column", "codes"]
        for question in forget.get(name, []):
            self._answers.pop(question, None)
            self.menus[question].options = []
        if name != "upload":
            self._answers[name] = self.menus[name].value
        elif file := controls.uploaded(self.button):
            self.name, self._content = file

    def read(self) -> pd.Series:
        """The file's series, or a ValueError that points to the menu that would settle it."""
        try:
            series = read_series(self._content, quiet=True, **self._answers)
        except ReadError as error:
            if error.argument not in self.menus or not error.choices:
                raise
            self._offer(error.argument, [("Choose…", None), *map(_option, error.choices)], None)
            raise ValueError(
                f"{error.cause} Choose under “{_QUESTIONS[error.argument]}”."
            ) from None
        columns, name = series.attrs["columns"], str(series.name)
        chosen = max((c for c in columns if name.endswith(c)), key=len)  # a group's name leads it
        self._offer("column", list(map(_option, columns)), chosen)
        return series

    def show(self, visible: bool) -> None:
        for menu in self.menus.values():
            controls.show(menu, visible and bool(menu.options))

    def _offer(self, question: str, options: list[tuple[str, Any]], chosen: Any) -> None:
        menu = self.menus[question]
        if list(menu.options) != options:
            menu.options = options
        menu.index = [value for _, value in options].index(chosen)


def _option(choice: Any) -> tuple[str, Any]:
    if isinstance(choice, dict):  # what each code, such as a dash, stands for
        meanings = (f"{code} is {'missing' if v is None else v}" for code, v in choice.items())
        return ", ".join(meanings), choice
    names = {True: "yes", False: "no", ".": "point", ",": "comma"}
    return names.get(choice, str(choice)), choice
