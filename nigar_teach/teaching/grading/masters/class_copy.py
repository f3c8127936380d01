"""One notebook for a whole class, in which each student's id unlocks their own data.

It holds no list of ids and no generator. Each student's data is encrypted under a key of its own,
and that key is stored once for each of their ids, under a slow hash of the id.
"""

import base64
import hashlib
import inspect
import json
import re
import zlib
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import nbformat
import numpy as np
from nbformat import NotebookNode

from nigar_teach.teaching.grading.masters.master import Master
from nigar_teach.teaching.grading.masters.roles import DATA, role
from nigar_teach.teaching.grading.masters.student_copy import (
    DATA_HEADER,
    ID_NAME,
    UNLOCK,
    blank_copy,
)
from nigar_teach.teaching.grading.people.students import Roster
from nigar_teach.teaching.grading.storage.folder import GradingFolder

_ROUNDS = 50_000


def _own_data(student_id, packed):  # type: ignore[no-untyped-def]
    import base64
    import hashlib
    import json
    import unicodedata
    import zlib

    def opened(key, box):  # type: ignore[no-untyped-def]
        stream = hashlib.shake_256(key).digest(len(box))
        return bytes(a ^ b for a, b in zip(box, stream, strict=True))

    store = json.loads(zlib.decompress(base64.b64decode(packed)))
    entered = unicodedata.normalize("NFC", " ".join(str(student_id).split()))
    alias = entered.removeprefix("#").casefold().encode()
    key = hashlib.pbkdf2_hmac("sha256", alias, bytes.fromhex(store["salt"]), store["rounds"])
    if key[:8].hex() not in store["keys"]:
        raise ValueError(
            f"There is no data for the id {student_id!r}. Enter yours in the cell above, between "
            "the quotes, and run both cells. If it is right, ask your instructor."
        )
    key = opened(key[8:], bytes.fromhex(store["keys"][key[:8].hex()]))
    data = json.loads(zlib.decompress(opened(key[8:], base64.b64decode(store[key[:8].hex()]))))
    return {name: np.array(v) if isinstance(v, list) else v for name, v in data.items()}


def class_copy(
    folder: GradingFolder, master: Master, roster: Roster, data: dict[str, dict[str, Any]]
) -> NotebookNode:
    notebook = blank_copy(master)
    for index, cell in enumerate(notebook.cells):
        if role(cell) == DATA:
            code = inspect.getsource(_own_data).replace("  # type: ignore[no-untyped-def]", "")
            packed = "\n".join(re.findall(".{1,8000}", _packed(folder, master, roster, data)))
            cell.source = (
                f'{DATA_HEADER}\n# @title Your data {{ display-mode: "form" }}\n'
                f"import numpy as np\n\n\n{code}\n\n"
                f'globals().update({UNLOCK}({ID_NAME}, """\n{packed}\n"""))'
            )
            ask = f"# Between the quotes, enter your {_kinds_of_id(roster)}."
            entry = nbformat.v4.new_code_cell(f'{ask}\n{ID_NAME} = ""', id="enter-your-id")
            notebook.cells.insert(index, entry)
            break
    return notebook


def _kinds_of_id(roster: Roster) -> str:
    kinds = {
        "e-mail address" if "@" in alias else "student id" if alias.isdigit() else "user name or id"
        for student in roster.students
        for alias in student.aliases
    }
    if "user name or id" in kinds:
        kinds.discard("student id")
    return ", or your ".join(sorted(kinds, reverse=True))


def _packed(folder: GradingFolder, master: Master, roster: Roster, data: dict[str, Any]) -> str:
    salt = folder.key("handout salt", master.name)[:16]
    store: dict[str, Any] = {"format": 1, "salt": salt.hex(), "rounds": _ROUNDS, "keys": {}}
    keys: dict[str, bytes] = {}
    for student in roster.students:
        content = zlib.compress(json.dumps(data[student.id], separators=(",", ":")).encode())
        key = folder.key("handout", master.name, student.id, hashlib.sha256(content).hexdigest())
        store[key[:8].hex()] = base64.b64encode(_masked(key[8:], content)).decode()
        keys |= {alias: key for alias in student.aliases if roster.known_as(alias) is student}

    def slow_hash(alias: str) -> bytes:
        return hashlib.pbkdf2_hmac("sha256", alias.encode(), salt, _ROUNDS)

    with ThreadPoolExecutor() as pool:
        for hashed, key in zip(pool.map(slow_hash, keys), keys.values(), strict=True):
            store["keys"][hashed[:8].hex()] = _masked(hashed[8:], key).hex()
    in_no_order = json.dumps(store, sort_keys=True).encode()
    return base64.b64encode(zlib.compress(in_no_order)).decode()


def _masked(key: bytes, content: bytes) -> bytes:
    stream = np.frombuffer(hashlib.shake_256(key).digest(len(content)), np.uint8)
    return (np.frombuffer(content, np.uint8) ^ stream).tobytes()
