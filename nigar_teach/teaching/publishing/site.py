"""Build the site and the slides in a scratch folder, then deliver them."""

import tempfile
from html import escape
from pathlib import Path

from sphinx.cmd.build import build_main

from nigar_teach.teaching.publishing import assets
from nigar_teach.teaching.publishing.course import Course
from nigar_teach.teaching.publishing.destination import deliver, read_files
from nigar_teach.teaching.publishing.lessons import Lesson
from nigar_teach.teaching.publishing.pages import write_pages
from nigar_teach.teaching.publishing.slides.parsing import Deck
from nigar_teach.teaching.publishing.slides.rendering import Renderer
from nigar_teach.teaching.publishing.student_copy import student_files, zipped


def publish(
    course: Course, lessons: dict[str, Lesson], decks: list[Deck], folder: Path, draft: bool = False
) -> None:
    """Sphinx reports a broken link on stderr."""
    slides = {f"{name}.html": page.encode() for name, page in Renderer(draft).pages(decks).items()}
    with tempfile.TemporaryDirectory() as scratch:
        source, trees, built = (Path(scratch, name) for name in ("source", "trees", "built"))
        write_pages(course, lessons, decks, source)
        options = ["--quiet", "--conf-dir", Path(__file__).parent, "--doctree-dir", trees]
        options += ["--define", f"html_title={escape(course.index.title)}"]
        if build_main([*map(str, options), str(source), str(built)]):
            raise ValueError("Sphinx could not build the site. Its report is above.")
        (built / ".nojekyll").touch()  # or GitHub Pages would leave out _static
        assets.write(assets.for_pages(), built / "_static")
        assets.write(assets.for_decks(), built / "slides/assets")
        assets.write(slides, built / "slides")
        archive = {f"{course.index.name}.zip": zipped(student_files(course), course.index.name)}
        deliver(read_files(built) | course.data | archive, folder)
