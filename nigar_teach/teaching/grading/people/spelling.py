"""Names and ids in a form that can be compared, however they were typed."""

import re
import unicodedata
from typing import Any

from nigar_teach.common.wording import fold


def squash(text: str) -> str:
    """Letters and digits only, without case or accents."""
    return re.sub(r"[\W_]", "", fold(text))


def tidy(cell: Any) -> str:
    whole = isinstance(cell, float) and cell.is_integer()  # a workbook stores 1001 as 1001.0
    return unicodedata.normalize("NFC", " ".join(str(int(cell) if whole else cell).split()))


def as_alias(text: str) -> str:
    return tidy(text).removeprefix("#").casefold()


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold(text))
