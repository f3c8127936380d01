"""One site for the tests in this folder."""

import re
import warnings
from contextlib import redirect_stderr
from io import StringIO

import pytest
from matplotlib import rc_context

from nigar_teach.teaching.publishing.lessons import read_lessons
from nigar_teach.teaching.publishing.site import publish
from nigar_teach.teaching.publishing.slides.folders import sources
from nigar_teach.teaching.publishing.slides.parsing import read_deck
from tests.browser import harness
from tests.lessons.course import COURSE

OUTSIDE = re.compile(r"^https?://(?!127\.0\.0\.1[:/])")


@pytest.fixture(scope="session")
def course(pytestconfig):
    """The lessons and decks that are built: all with --slow, and otherwise a few."""
    whole, files = pytestconfig.getoption("--slow"), sources()
    lessons = {
        n: lesson
        for n, lesson in read_lessons(COURSE.index).items()
        if whole or n in ("00", "02", "04")
    }
    return lessons, [read_deck(name, files) for name in files if whole or name[:2] in lessons]


@pytest.fixture(scope="session")
def built(tmp_path_factory, course):
    """The site's folder, and what the build complained of."""
    folder = tmp_path_factory.mktemp("site")
    with redirect_stderr(StringIO()) as complaints, warnings.catch_warnings(), rc_context():
        warnings.simplefilter("ignore", PendingDeprecationWarning)  # within Sphinx and MyST
        publish(COURSE, *course, folder)
    return folder, complaints.getvalue()


@pytest.fixture(scope="session")
def site(built):
    return built[0]


@pytest.fixture
def page(browser):
    """A window in which a script's error, a missing file or a request to a host fails the test."""
    faults = []

    def refuse(route):
        faults.append(f"asked for {route.request.url}")
        route.abort()

    def failed(request):
        if request.url.startswith("file:"):
            faults.append(f"could not load {request.url}")

    context = browser.new_context(viewport=harness.WINDOW)
    context.set_default_timeout(harness.PATIENCE * 1000)
    context.route(OUTSIDE, refuse)
    page = context.new_page()
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("requestfailed", failed)
    yield page
    context.close()
    assert faults == []
