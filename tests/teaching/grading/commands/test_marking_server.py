"""Entering marks on the marking pages."""

import threading
from http.client import HTTPConnection

import pytest

from nigar_teach.teaching.grading.commands.marking_server import MarkingServer
from nigar_teach.teaching.grading.marks.gradebook import Gradebook
from nigar_teach.teaching.grading.storage.folder import GradingFolder
from tests.teaching.grading.classroom import (
    WAIT,
    mark,
    scores,
    sheet,
)


@pytest.fixture
def server(graded):
    with MarkingServer(Gradebook(GradingFolder(graded).released("quiz"))) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.mark.slow
def test_the_page_needs_its_full_address(server, graded):
    def post(path):
        connection = HTTPConnection("127.0.0.1", server.server_port)
        connection.request("POST", path, "student=right&question=why&points=4&comment=")
        status = connection.getresponse().status
        connection.close()
        return status, sheet(graded)["right"]["status"]

    assert post("/") == (404, WAIT)
    assert post(f"/{server.token}/") == (200, "graded")


@pytest.mark.browser
@pytest.mark.slow
def test_marking_in_a_browser(browser, server, graded):
    page = browser.new_page()
    page.goto(server.url)
    assert "convex combination" in page.locator("aside").inner_text()
    left = int(page.locator("#left").inner_text())
    page.get_by_label("Points").first.focus()
    page.keyboard.type("3")
    page.keyboard.press("Tab")
    page.keyboard.type("Good.\n44\n")
    page.get_by_text("Not saved: the mark must be from 0 to 4").wait_for()
    assert int(page.locator("#left").inner_text()) == left - 1
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    assert page.get_by_label("Comment").first.input_value() == "Good."
    totals = sheet(graded, "grades.csv")
    assert (totals["right"]["quiz"], totals["blank"]["quiz"]) == ("9", "0")


@pytest.mark.browser
@pytest.mark.slow
def test_from_the_summary_to_a_mark_and_a_dismissed_file(browser, server, graded):
    page = browser.new_page()
    page.goto((graded / "quiz" / "summary.html").as_uri())
    page.locator("#attention").get_by_role("link", name="(loop)").click()
    page.locator("#mean-test").get_by_label("Points").fill("3")
    page.keyboard.press("Enter")
    page.get_by_text("Saved.").wait_for()
    assert scores(sheet(graded)["loop"])[0] == "3"
    page.get_by_role("link", name="Summary").click()
    page.get_by_role("button", name="Dismiss").click()
    page.get_by_text("stray.pdf").wait_for(state="detached")
    assert "stray.pdf" not in mark(graded, "right", "why", 1)
