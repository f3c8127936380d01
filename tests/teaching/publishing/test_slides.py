"""Every slide of every deck, in Chromium, opened from disk with no network."""

import random
import re
from pathlib import Path

import pytest
from PIL import Image
from playwright.sync_api import expect

from nigar_teach.teaching.publishing import assets
from nigar_teach.teaching.publishing.slides.folders import sources
from nigar_teach.teaching.publishing.slides.parsing import read_deck
from nigar_teach.teaching.publishing.slides.rendering import Renderer

pytestmark = pytest.mark.browser

INSPECT = Path(__file__).with_name("inspect_slide.js")
SCREENS = [{"width": 1280, "height": 720}, {"width": 1024, "height": 768}]
RECORD_MOVES = """() => {
    window.moves = [];
    for (const name of ["slidechanged", "fragmentshown", "fragmenthidden"]) {
        Reveal.on(name, () => moves.push([Reveal.getIndices().h, Reveal.getIndices().f ?? -1]));
    }
}"""
EACH_DECK = [n if n[:2] == "04" else pytest.param(n, marks=pytest.mark.slow) for n in sources()]


def show(page, deck):
    page.goto(deck.as_uri())
    page.locator(".reveal.ready").wait_for()
    page.add_script_tag(path=INSPECT)


def show_own(page, folder, text):
    """Returns the warnings."""
    warnings = []
    (folder / "own.md").write_text(text, encoding="utf-8")
    html = Renderer(warn=warnings.append).page(read_deck("own", sources(folder)))
    assets.write(assets.for_decks(), folder / "assets")
    (folder / "own.html").write_text(html, encoding="utf-8")
    show(page, folder / "own.html")
    return warnings


def go_to(page, selector):
    found = page.locator(f".slides {selector}").first
    found.evaluate("node => Reveal.slide(Reveal.getIndices(node.closest('section')).h)")
    return found


@pytest.mark.parametrize("name", EACH_DECK)
def test_the_arrow_key_gives_the_whole_deck_and_everything_fits(page, site, name, pytestconfig):
    for screen in SCREENS if pytestconfig.getoption("--slow") else SCREENS[1:]:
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


def test_the_inspection_notices_what_does_not_fit(page, tmp_path):
    show_own(page, tmp_path, "# Mine\nSome words, and $x$\n\nMore")
    page.add_style_tag(content=".page .body p { font-size: 9px; margin-top: -12px }")
    page.add_style_tag(content=".page h2 { translate: -200px }")
    faults = " ".join(page.evaluate("inspect()"))
    assert all(fault in faults for fault in ("cut off", "overlaps", "pixels", "small formula"))


def crowded_slides(rng, number):
    """Slides of several parts of any length, as a lecturer in a hurry writes them."""
    sentence = "the hidden variance of each day is never recorded so EM averages $w_t$"

    def words(most):
        return " ".join(rng.choices(sentence.split(), k=rng.randint(2, most)))

    def rows(most, row):
        return "\n".join(row() for _ in range(rng.randint(1, most)))

    parts = [
        lambda: words(60),
        lambda: rows(9, lambda: f"- {words(20)}"),
        lambda: rows(5, lambda: f"+ - {words(8)}"),
        lambda: "| a | b |\n|---|---|\n" + rows(7, lambda: f"| {words(4)} | {words(14)} |"),
        lambda: "```\n" + rows(9, lambda: "x = 1; " * rng.randint(1, 16)) + "\n```",
        lambda: "$$\n" + rows(22, lambda: r"+ \frac{a}{b} x") + "\n$$",
        lambda: rows(4, lambda: f"@line 4.12/{rng.randint(1, 3)} {words(9)}"),
        lambda: "![](photo.png)",
        lambda: f"? {words(30)}?\n! {words(40)}",
    ]
    for _ in range(number):
        chosen = rng.choices(parts, k=rng.randint(1, 4))
        yield "\n\n".join([f"## {words(16)}", *(part() for part in chosen)])


@pytest.mark.parametrize(
    ("seed", "number"), [(0, 25), pytest.param(1, 150, marks=pytest.mark.slow)]
)
def test_nothing_is_cut_off_and_the_build_foresees_what_must_shrink(page, tmp_path, seed, number):
    Image.new("RGB", (900, 700)).save(tmp_path / "photo.png")
    slides = list(crowded_slides(random.Random(seed), number))
    text = "\n\n".join(slides)
    warnings = " ".join(show_own(page, tmp_path, text))
    page.add_style_tag(content=".reveal .page .fragment { transition: none }")
    lines = [n for n, line in enumerate(text.split("\n"), 1) if line.startswith("## ")]
    scales = []
    for index, line in enumerate(lines):
        faults, scale = page.evaluate(
            """index => {
                Reveal.slide(index, 0, -1);
                const first = inspect();
                Reveal.slide(index, 0, 99);
                const { style } = document.querySelector(".present .page");
                return [[...first, ...inspect()], Number(style.getPropertyValue("--fit") || 1)];
            }""",
            index,
        )
        assert [f for f in faults if re.search("cut off|overlaps|TeX", f)] == [], slides[index]
        warned = f"line {line}: this slide is too full" in warnings
        assert warned == (scale < 0.8) or abs(scale - 0.8) < 0.05, (scale, slides[index])
        scales.append(scale)
    assert min(scales) < 0.7 and scales.count(1) >= 5


def test_bullets_under_a_figure_leave_its_type_as_it_was_and_notes_show_formulas(page, tmp_path):
    bullets = "@figure 04/turns\n- One\n- Two\n- Three\n? Why?\n! Because."
    title = "# A title that is a good deal longer than thirty-five characters"
    assert not show_own(page, tmp_path, f"{title}\n## Mine\n{bullets}\nNotes: Say $\\alpha^2$.")
    assert page.evaluate("inspect()") == []
    go_to(page, "li")
    assert page.evaluate("inspect()") == []
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    assert opened.value.locator("#notes svg path").first.bounding_box()["height"] > 8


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


def test_the_speakers_window_follows_the_deck_and_moves_it_only_by_its_keys(page, site):
    show(page, site / "slides/04_idea_of_em.html")
    go_to(page, ".page:has(.line .bound)")
    for key in ("ArrowRight", "ArrowRight"):
        page.keyboard.press(key)
    page.evaluate(RECORD_MOVES)
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    notes = opened.value
    notes.locator("#notes", has_text="Go slowly").wait_for()
    expect(notes.locator("#now .line:visible")).to_have_count(3)
    expect(notes.locator("#next .line:visible")).to_have_count(4)
    assert page.evaluate("moves") == []

    for window in (page, notes, notes, page, notes):  # its last line, its answer, and on
        window.keyboard.press("PageDown")
    notes.locator("#now .nigar-player[data-position='2'] img").wait_for()
    assert "Vote first" in notes.locator("#notes").inner_text()
    assert page.evaluate("moves") == sorted(page.evaluate("moves"))

    page.wait_for_url(re.compile("#/10$"))
    page.reload()
    notes.locator("#now .nigar-player[data-position='0']").wait_for()


def test_a_deck_prints_as_one_page_a_slide(page, site):
    show(page, site / "slides/04_idea_of_em.html")
    pages = re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))
    assert len(pages) == page.locator("section").count()
    page.emulate_media(media="print")
    assert all(answer.is_visible() for answer in page.locator(".answer").all())
