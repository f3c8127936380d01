"""Which cells the marker sees as a written answer."""

import re

from nigar_teach.teaching.grading.intake.student_cells import EXTRA, Step
from nigar_teach.teaching.grading.masters.master import Master
from nigar_teach.teaching.grading.masters.roles import ANSWER


def written_answer(steps: list[Step], name: str) -> list[int] | None:
    """A written answer is its cell, the cells added next to it, and code answers just above it."""
    found = {index for index, step in enumerate(steps) if step.name == name}
    if not found:
        return None
    for start in list(found):
        for direction, roles in ((-1, (EXTRA, ANSWER)), (1, (EXTRA,))):
            index = start + direction
            while 0 <= index < len(steps) and steps[index].role in roles:
                found.add(index)
                index += direction
    return [i for i in sorted(found) if steps[i].source.strip() and not steps[i].untouched]


def is_added_text(step: Step, master: Master) -> bool:
    """Text in a cell of the student's own, or prose that was typed into a code cell."""
    if step.role not in (EXTRA, ANSWER) or step.untouched:
        return False
    if step.cell_type != "code":
        return step.role == EXTRA
    said = [s.text for s in step.statements if not s.key or not (s.binds or s.reads - {"print"})]
    texts = [s.text for s in step.statements if not s.defines and s.text not in said]
    blank = master.stripped[step.name].source if step.name else ""
    said += [line for line in re.findall(r"(?m)^#.*", step.source) if line not in blank]
    said += re.findall(r"""(?m)(?<== )["'][^=]*["']$""", "\n".join(texts))  # answer = "..."
    words = len(re.findall(r"[^\W\d_]{2,}", " ".join(said)))
    return words >= (4 if step.role == EXTRA else 10)
