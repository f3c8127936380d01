"""Every slide of every deck, in Chromium, opened from disk with no network."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from nigar_teach.teaching.publishing import assets
from nigar_teach.teaching.publishing.lessons import shipped_lessons
from nigar_teach.teaching.publishing.slides.parsing import read_deck, sources
from nigar_teach.teaching.publishing.slides.rendering import Renderer

pytestmark = pytest.mark.browser

INSPECT = Path(__file__).with_name("inspect_slide.js")
SCREENS = [{"width": 1280, "height": 720}, {"width": 1024, "height": 768}]
EACH_DECK = [n if n[:2] == "04" else pytest.param(n, marks=pytest.mark.slow) for n in sources()]


def show(page, deck):
    page.goto(deck.as_uri())
    page.locator(".reveal.ready").wait_for()
    page.add_script_tag(path=INSPECT)


def show_own(page, folder, text):
    (folder / "own.md").write_text(text, encoding="utf-8")
    html = Renderer(shipped_lessons()).page(read_deck("own", sources(folder)))
    assets.write(assets.for_decks(), folder / "assets")
    (folder / "own.html").write_text(html, encoding="utf-8")
    show(page, folder / "own.html")


def go_to(page, selector):
    found = page.locator(f".slides {selector}").first
    found.evaluate("node => Reveal.slide(Reveal.getIndices(node.closest('section')).h)")
    return found


@pytest.mark.parametrize("name", EACH_DECK)
def test_the_arrow_key_gives_the_whole_deck_and_everything_fits(page, site, name):
    for screen in SCREENS:
        page.set_viewport_size(screen)
        show(page, site / "slides" / f"{name}.html")
        assert page.locator(".answer.visible").count() == 0
        titles, faults = [], set()
        for _ in range(page.locator("section, .fragment").count()):
            titles.append(page.locator("section.present .number").text_content())
            faults |= set(page.evaluate("new Promise(requestAnimationFrame).then(inspect)"))
            page.keyboard.press("ArrowRight")
        assert faults == set()
        count = len(read_deck(name, sources()).slides)
        assert list(dict.fromkeys(titles)) == [str(n + 1) for n in range(count)]
        assert page.locator(".fragment:not(.visible)").count() == 0


def test_the_inspection_notices_what_cannot_fit_or_be_typeset(page, tmp_path):
    show_own(page, tmp_path, f"# {'Long ' * 40}\n${'x + ' * 80} 1$ and $\\nosuchthing$")
    page.add_style_tag(content=".page .body p { font-size: 9px; margin-top: -150px }")
    faults = " ".join(page.evaluate("inspect()"))
    assert all(fault in faults for fault in ("cut off", "bad TeX", "pixels", "small formula"))


@pytest.mark.slow
def test_bullets_that_come_one_at_a_time_line_up(page, tmp_path):
    show_own(page, tmp_path, "# Mine\n## List\n- One\n+ - A much longer one\n+ - The third")
    go_to(page, "li")
    assert len({round(item.bounding_box()["x"]) for item in page.locator("li").all()}) == 1


@pytest.mark.slow
def test_a_handout_shows_each_explorer_at_its_slides_last_stop(page, tmp_path):
    show_own(page, tmp_path, "# Mine\n## Bound\n@explorer 04/lower_bound clicks=2")
    player = page.locator(".nigar-player:visible")
    go_to(page, ".nigar-player")
    expect(player).to_have_attribute("data-position", "0")
    page.emulate_media(media="print")
    expect(player).to_have_attribute("data-position", "2")
    expect(player.locator("canvas")).to_be_visible()


def test_a_clicker_steps_a_recording_through_e_and_m_and_back(page, site):
    show(page, site / "slides/04_idea_of_em.html")
    player = go_to(page, ".nigar-player")
    assert player.get_by_text("Recording").is_visible()

    def after(key):
        page.keyboard.press(key)
        page.wait_for_timeout(100)
        position = int(player.get_attribute("data-position"))
        return position, player.locator(".nigar-main").inner_text()

    assert after("PageDown")[0] == 1 and "M" in after("Shift")[1]
    assert after("PageDown")[0] == 2 and after("PageUp")[0] == 1
    player.get_by_role("button", name="Next").click()
    assert after("Shift")[0] == 2
    assert not page.locator("section.present .answer").is_visible()


def test_a_derivation_comes_a_line_at_a_time_in_the_courses_colours(page, site):
    show(page, site / "slides/04_idea_of_em.html")
    slide = go_to(page, ".page:has(.line .bound)")
    for shown in (1, 2, 3, 4):
        assert slide.locator(".line:not(.fragment), .line.visible").count() == shown
        page.keyboard.press("PageDown")
    colour = slide.locator(".bound").first.evaluate("node => getComputedStyle(node).fill")
    assert colour == "rgb(204, 121, 167)"


def test_the_speakers_window_shows_the_notes(page, site):
    show(page, site / "slides/04_idea_of_em.html")
    go_to(page, ".nigar-player")
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    opened.value.locator(".speaker-controls-notes", has_text="Vote first").wait_for()


def test_a_deck_prints_as_one_page_a_slide(page, site):
    show(page, site / "slides/04_idea_of_em.html")
    pages = re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))
    assert len(pages) == page.locator("section").count()
    page.emulate_media(media="print")
    assert all(answer.is_visible() for answer in page.locator(".answer").all())
