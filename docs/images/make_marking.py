"""Remake marking.png from a made-up class of two: python docs/images/make_marking.py"""

import io
import shutil
import tempfile
import threading
from contextlib import chdir
from pathlib import Path

import nbformat
from PIL import Image
from playwright.sync_api import sync_playwright

from nigar_teach.cli.grade import app
from nigar_teach.teaching.grading.commands.marking_server import MarkingServer
from nigar_teach.teaching.grading.marks.gradebook import Gradebook
from nigar_teach.teaching.grading.masters.master import Master
from nigar_teach.teaching.grading.masters.roles import ANSWER, role
from nigar_teach.teaching.grading.storage.folder import GradingFolder

PICTURE = Path(__file__).resolve().with_name("marking.png")
ANSWERS = {  # a slip in the code, and the written answer
    "s01": (("", ""), "I report the fit with the smallest AIC. The $t$ is not nested in the NIG."),
    "s02": (("df=1", "df=4"), "I go by the p-value. For the $t$, $w r \\to 0$ as $r$ grows."),
}


def graded_class() -> Gradebook:
    Path("class.csv").write_text("\n".join(["id", *ANSWERS]), encoding="utf-8")
    app(["release", "variants", "--roster", "class.csv"], standalone_mode=False)
    master, inbox = Master.load("variants"), shutil.copytree("course/variants/release", "inbox")
    for student, (slip, written) in ANSWERS.items():
        notebook = nbformat.read(path := Path(inbox, f"variants_{student}.ipynb"), 4)
        for cell in notebook.cells:
            if role(cell) == ANSWER:
                cell.source = master.cells[cell.id].source.replace(*slip)
            elif cell.id == "choice":
                cell.source = written
        nbformat.write(notebook, path)
    app(["run", "variants", "inbox"], standalone_mode=False)
    return Gradebook(GradingFolder(Path("course")).released("variants"))


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        chdir(folder),
        MarkingServer(graded_class()) as server,
        sync_playwright() as playwright,
    ):
        threading.Thread(target=server.serve_forever, daemon=True).start()
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1300, "height": 830})
        page.goto(f"{server.url}?question=choice")
        shot = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        shot.quantize(128).save(PICTURE, optimize=True)
        server.shutdown()
