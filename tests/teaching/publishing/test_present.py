"""`nigar-teach lab --present`, as a lecturer uses it."""

import json
import random
import re
from contextlib import suppress
from http.client import HTTPConnection

import psutil
import pytest
from playwright.sync_api import expect

import nigar_teach as nt
from nigar_teach.exercises import index
from nigar_teach.teaching.publishing.presenter import explorers
from tests.browser import harness
from tests.teaching.publishing.test_slides import RECORD_MOVES

EXPLORERS = explorers(index.kit())


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    with harness.serve(tmp_path_factory.mktemp("present"), command=("lab", "--present")) as lab:
        yield lab


def on_stage(page, name):
    page.locator(f".live [data-name={name}][aria-current=true]").wait_for()
    widget = page.frame_locator("#lab").locator(f"[data-name={name}] .nigar:visible")
    widget.locator("canvas").wait_for()
    return widget


def says(widget, text):
    widget.get_by_role("status").filter(has_text=text).wait_for()


def test_a_deck_that_does_not_exist_or_lies_elsewhere_is_not_served(lab):
    for address in ("nothing.html", "assets/%2E%2E/%2E%2E/presenter.py"):
        assert b"404" in lab.request("GET", f"/present/{address}")


def test_every_explorer_is_offered():
    assert list(EXPLORERS) == list(nt.widgets.EXPLORERS)


@pytest.mark.parametrize("address", ["/present", "/present/04_idea_of_em.html"])
def test_the_page_needs_the_token(lab, address):
    connection = HTTPConnection("127.0.0.1", lab.port, timeout=20)
    connection.request("GET", address)
    assert connection.getresponse().getheader("Location").startswith("/login")
    connection.close()


@pytest.mark.slow
@pytest.mark.browser
def test_a_lecture(page, lab):
    before = set(lab.folder.rglob("*"))
    page.set_viewport_size({"width": 1920, "height": 1080})
    page.goto(lab.url("/"))
    page.keyboard.press("Escape")  # the menu of decks
    for name in EXPLORERS:
        widget = on_stage(page, name)
        box = widget.bounding_box()
        assert box["width"] > 1800 and box["y"] >= 0
        assert box["y"] + box["height"] <= page.locator("nav").bounding_box()["y"], name
        assert "nt.widgets" not in page.frame_locator("#lab").locator("body").inner_text()
        page.keyboard.press("PageDown")

    page.keyboard.press("7")
    widget = on_stage(page, "em_stepper")
    widget.get_by_role("button", name="Step").click()
    says(widget, "iteration 1 ")
    page.keyboard.press("5")  # the focus is now inside the frame
    widget = on_stage(page, "posterior")
    reading = widget.get_by_role("status").inner_text()
    handle = widget.locator(".noUi-handle").first
    handle.hover()
    start = handle.bounding_box()
    page.mouse.down()
    page.mouse.move(start["x"] - 200, start["y"], steps=3)
    page.mouse.up()
    assert handle.bounding_box()["x"] == pytest.approx(start["x"] - 200, abs=40)
    expect(widget.get_by_role("status")).not_to_have_text(reading, use_inner_text=True)

    page.get_by_role("button", name="7 EM").click()
    says(on_stage(page, "em_stepper"), "iteration 1 ")  # as it was left
    on_stage(page, "em_stepper").get_by_role("button", name="Play").click()
    says(on_stage(page, "em_stepper"), "Now under 0.001 below")
    page.keyboard.press("r")
    says(on_stage(page, "em_stepper"), "iteration 0 ")
    page.keyboard.press("f")
    page.wait_for_function("document.fullscreenElement")

    page.reload()
    says(on_stage(page, "em_stepper"), "iteration 0 ")
    assert len(re.findall(b'"id"', lab.request("GET", "/api/kernels"))) == 1
    assert set(lab.folder.rglob("*")) == before


def open_deck(page, lab, title):
    page.set_viewport_size({"width": 1024, "height": 768})
    page.goto(lab.url("/"))
    page.get_by_role("link", name=title).click()
    deck = page.frame_locator("#deck")
    deck.locator(".reveal.ready").wait_for()
    page.locator("body:not(.waiting)").wait_for(state="attached")
    return deck


def live_on_slide(page):
    page.locator(".slides .live").wait_for()
    return page.frame_locator("#lab").locator(".nigar:visible")


@pytest.mark.browser
@pytest.mark.slow
def test_a_clicker_and_a_hand_drive_the_live_explorer_on_a_slide(page, lab):
    deck = open_deck(page, lab, "The idea of EM")
    box = deck.locator(".recording")
    box.evaluate("node => Reveal.slide(Reveal.getIndices(node.closest('section')).h)")
    widget = live_on_slide(page)
    for side, value in box.evaluate("node => node.getBoundingClientRect().toJSON()").items():
        if side in ("x", "y", "width", "height"):
            assert widget.bounding_box()[side] == pytest.approx(value, abs=12)

    peer = nt.widgets.lower_bound()
    peer._reduced_motion = True
    for key, button in [("PageDown", "e_step"), ("PageDown", "m_step")]:
        page.keyboard.press(key)
        peer.controls[button].click()
        says(widget, f"bound {peer.numbers['bound']:.2f}".replace("-", "−"))
    widget.get_by_role("button", name="E: lift").click()  # the focus is now inside the explorer
    says(widget, "KL gap 0")
    for _ in range(5):
        page.keyboard.press("ArrowRight")
    deck.locator("section.present", has_text="never lowers").wait_for()
    page.locator("#stage:not(.live)").wait_for()

    page.keyboard.press("5")
    on_stage(page, "posterior")
    page.go_back()
    page.reload()
    deck.locator("section.present", has_text="never lowers").wait_for()


@pytest.mark.slow
@pytest.mark.browser
def test_the_single_lecture_from_first_to_last_with_the_arrow_key(page, lab):
    deck, explorers = open_deck(page, lab, "EM in one lecture"), set()
    for _ in range(deck.locator("section, .fragment").count() - 1):
        page.keyboard.press("ArrowRight")
        if deck.locator("section.present .recording").count():
            live_on_slide(page).locator("canvas").wait_for()
            explorers.add(page.locator("#stage").get_attribute("data-shown"))
    assert len(explorers) == 3 and deck.locator(".fragment:not(.visible)").count() == 0
    assert "five questions" in deck.locator("section.present h2").inner_text()


def at_slide(page, number):
    page.wait_for_url(re.compile(rf"#slides/\w+/{number}$"))


def open_explorer(page, lab):
    """The deck, and the live explorer on its third slide."""
    deck = open_deck(page, lab, "The NIG as a mixture")
    deck.locator("body").evaluate("() => Reveal.slide(2)")
    return deck, live_on_slide(page)


@pytest.mark.slow
@pytest.mark.browser
def test_jupyterlabs_toasts_do_not_cover_an_explorer(page, lab):
    open_explorer(page, lab)
    inner = page.frame_locator("#lab")
    inner.locator("body").evaluate(
        """() => jupyterapp.commands.execute(
            "apputils:notify", { message: "Some news", options: { autoClose: false } })"""
    )
    inner.get_by_text("Some news").wait_for(state="attached")
    assert not inner.get_by_text("Some news").is_visible()


@pytest.mark.slow
@pytest.mark.browser
def test_printing_gives_the_decks_handout(page, lab):
    deck, widget = open_explorer(page, lab)
    widget.get_by_role("button", name="Draw 1", exact=True).click()
    assert widget.evaluate(  # JupyterLab has a Ctrl+P of its own, which would cancel the browser's
        """node => ["ctrlKey", "metaKey"].every(mod => node.dispatchEvent(new KeyboardEvent(
            "keydown", { key: "p", keyCode: 80, [mod]: true, bubbles: true, cancelable: true })))"""
    )
    pages = re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))
    assert len(pages) == deck.locator("section").count()


@pytest.mark.slow
@pytest.mark.browser
def test_the_decks_keys_work_after_a_click_on_a_live_explorer(page, lab):
    deck, widget = open_explorer(page, lab)

    def click_and_press(*keys):
        live_on_slide(page).get_by_role("button", name="Draw 1", exact=True).click()
        for key in keys:
            page.keyboard.press(key)

    click_and_press("Space")
    deck.locator("section.present [data-stop].visible").wait_for(state="attached")
    widget.locator(".widget-readout").first.filter(has_text=re.compile("^10$")).wait_for()
    click_and_press("o")
    deck.locator(".reveal.overview").wait_for()
    page.keyboard.press("o")
    deck.locator(".reveal:not(.overview)").wait_for()
    click_and_press("g", "5", "Enter")
    at_slide(page, 5)
    # reveal.js closes its box once more, on a timer. One that is set now fires after that one.
    deck.locator("body").evaluate("() => new Promise(done => setTimeout(done, 2))")
    for key in ("g", "3", "Enter"):  # the focus is now in the deck
        page.keyboard.press(key)
    at_slide(page, 3)
    with page.expect_popup() as opened:
        click_and_press("s")
    opened.value.locator("#notes", has_text="Draw 1").wait_for()


@pytest.mark.slow
@pytest.mark.browser
def test_the_clicker_works_after_typing_a_sliders_value(page, lab):
    deck, widget = open_explorer(page, lab)
    draws = widget.locator(".widget-readout").first
    for stop, keys in enumerate([("Enter", "ArrowRight"), ("Enter", "PageDown"), ("PageDown",)]):
        draws.click()
        for key in ("ControlOrMeta+a", "7", *keys):
            page.keyboard.press(key)
        deck.locator("section.present [data-stop].visible").nth(stop).wait_for(state="attached")
        draws.filter(has_text=re.compile(f"^{(10, 30, 100)[stop]}$")).wait_for()


@pytest.mark.slow
@pytest.mark.browser
def test_the_address_the_back_button_and_the_menu_lead_to_slides(page, lab):
    deck, _ = open_explorer(page, lab)
    page.evaluate("location.hash = '#slides/02_nig_mixture/5'")
    deck.locator("section.present .number", has_text="5").wait_for()
    for key, name in [("1", "mixture"), ("2", "nig_shape")]:
        page.keyboard.press(key)
        on_stage(page, name)
    page.go_back()
    at_slide(page, 5)
    deck.locator("section.present .number", has_text="5").wait_for()
    for key in ("d", "PageDown", "PageDown", "PageUp", "Enter"):
        page.keyboard.press(key)
    deck.locator("section.present", has_text="When the Gaussian fails").wait_for()


@pytest.mark.slow
@pytest.mark.browser
def test_a_click_waits_for_python_to_describe_the_tour(page, lab):
    _, widget = open_explorer(page, lab)
    figure = widget.locator(".nigar-figure")
    tour = figure.get_attribute("data-tour")
    figure.evaluate("node => { node.dataset.tour = 'null'; delete node.dataset.stop; }")
    page.keyboard.press("PageDown")
    page.evaluate("new Promise(resume => setTimeout(resume))")  # the click has now been handled
    figure.evaluate("(node, tour) => { node.dataset.tour = tour; }", tour)
    widget.locator(".widget-readout").first.filter(has_text=re.compile("^10$")).wait_for()


def kernel_process(lab):
    """The one that this test's own server started."""
    (kernel,) = json.loads(lab.request("GET", "/api/kernels"))
    ours = psutil.Process().children(recursive=True)
    (process,) = [p for p in ours if p.status() != "zombie" and kernel["id"] in str(p.cmdline())]
    return process


def open_notes(page):
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    opened.value.locator("#now .page").wait_for()
    return opened.value


def watch(deck):
    """A function that gives each place that the deck has moved to since."""
    deck.locator("body").evaluate(RECORD_MOVES)
    return lambda: deck.locator("body").evaluate("() => moves")


def show_slide(deck, selector):
    found = deck.locator(f".slides {selector}").first
    found.evaluate("node => Reveal.slide(Reveal.getIndices(node.closest('section')).h, 0, -1)")


@pytest.mark.slow
@pytest.mark.browser
def test_a_kernel_that_dies_mid_derivation_changes_nothing_on_the_projector(page, lab):
    deck = open_deck(page, lab, "The idea of EM")
    show_slide(deck, ".recording")
    live_on_slide(page).locator("canvas").wait_for()
    show_slide(deck, ".page:has(.line .bound)")
    for key in ("PageDown", "PageDown"):
        page.keyboard.press(key)
    moves, notes = watch(deck), open_notes(page)
    page.keyboard.press("f")
    page.wait_for_function("document.fullscreenElement")
    deck.locator("body").evaluate("Promise.all(document.getAnimations().map(a => a.finished))")
    before = page.screenshot()

    views = page.frame_locator("#lab").locator("#views")
    views.locator("> *").evaluate_all("nodes => nodes.forEach(node => node.dataset.old = '')")
    kernel_process(lab).kill()
    views.locator("> :not([data-old]) .nigar-figure").wait_for(state="attached")  # the new kernel's
    assert page.screenshot() == before
    assert moves() == [] and page.evaluate("Boolean(document.fullscreenElement)")

    page.keyboard.press("PageDown")
    expect(notes.locator("#now .line:visible")).to_have_count(4)
    for window in (notes, page, page):
        window.keyboard.press("PageDown")
    says(live_on_slide(page), "KL gap 0")  # after the first E-step

    kernel_process(lab).kill()  # and now under a live explorer
    deck.locator("section.present .recording .nigar-player[data-position='1']").wait_for()
    page.keyboard.press("PageDown")
    says(live_on_slide(page), "iteration 2 ")
    assert len(moves()) == 5 and page.evaluate("Boolean(document.fullscreenElement)")

    page.keyboard.press("7")  # alone, it has no recording, and keeps its picture
    on_stage(page, "em_stepper").get_by_role("button", name="Step").click()
    says(on_stage(page, "em_stepper"), "iteration 1 ")
    kernel_process(lab).kill()
    page.locator("#trouble", has_text="Press R").wait_for()
    page.locator("#stage[data-python=running]").wait_for()
    says(on_stage(page, "em_stepper"), "iteration 1 ")
    page.keyboard.press("r")
    says(on_stage(page, "em_stepper"), "iteration 0 ")


@pytest.mark.slow
@pytest.mark.browser
def test_a_hung_kernel_gives_the_recording_and_r_brings_python_back(page, lab):
    deck, _ = open_explorer(page, lab)
    notes, hung = open_notes(page), kernel_process(lab)
    hung.suspend()
    try:
        page.keyboard.press("PageDown")
        player = deck.locator("section.present .recording .nigar-player")
        player.locator("b", has_text=re.compile("^10$")).first.wait_for()
        assert page.locator("#stage.live").count() == 0
        notes.locator("#trouble", has_text="Press R").wait_for()
        page.keyboard.press("PageDown")
        player.locator("b", has_text=re.compile("^30$")).first.wait_for()
        page.keyboard.press("r")
        live_on_slide(page).locator(".widget-readout", has_text=re.compile("^30$")).wait_for()
    finally:
        with suppress(psutil.NoSuchProcess):
            hung.resume()
    expect(notes.locator("#trouble")).to_be_empty()


@pytest.mark.slow
@pytest.mark.browser
def test_quick_keys_on_a_slow_computer_only_go_forwards_and_a_reload_keeps_the_place(page, lab):
    deck = open_deck(page, lab, "The idea of EM")  # Python is still starting
    notes, moves = open_notes(page), watch(deck)
    processor = page.context.new_cdp_session(page)
    processor.send("Emulation.setCPUThrottlingRate", {"rate": 3})
    rng, clicks = random.Random(0), 29
    for _ in range(clicks):
        rng.choice([page, page, notes]).keyboard.press("ArrowRight", delay=rng.choice([0, 0, 250]))
    deck.locator("body").evaluate(
        "(_, n) => new Promise((done) => setInterval(() => moves.length >= n && done(), 50))",
        clicks,
    )
    processor.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    slide, click = moves()[-1]
    notes.locator("#place", has_text=f"Slide {slide + 1} ").wait_for()
    expect(notes.locator("#now .fragment.visible")).to_have_count(click + 1)
    assert len(moves()) == clicks and moves() == sorted(moves()) and click >= 0

    page.reload()
    page.locator("body:not(.waiting)").wait_for(state="attached")
    expect(deck.locator("section.present .fragment.visible")).to_have_count(click + 1)
    notes.keyboard.press("Home")
    notes.locator("#place", has_text="Slide 1 ").wait_for()
