"""The course site, as files and in Chromium."""

import re
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

import nigar_teach as nt
from nigar_teach.teaching.publishing.pages import relinked
from tests.browser.harness import ROOT


@pytest.fixture(scope="module")
def pages(site):
    return {path: BeautifulSoup(path.read_bytes(), "html.parser") for path in site.rglob("*.html")}


def test_sphinx_has_no_complaint(built):
    assert built[1] == ""


def test_every_doc_and_lesson_is_in_the_menu_and_every_deck_is_linked(site, pages, course):
    menu = {link["href"] for link in pages[site / "index.html"].select(".sidebar-tree a")}
    decks = {link["href"] for link in pages[site / "decks.html"].select("article li a")}
    lessons = [lesson.name for lesson in course[0].values()]
    assert menu >= {f"docs/{path.stem}.html" for path in ROOT.glob("docs/*.md")}
    assert menu >= {f"notebooks/{name}.html" for name in lessons}
    assert decks == {f"slides/{deck.name}.html" for deck in course[1]}
    assert decks >= {f"slides/{name}.html" for name in lessons}


def test_no_link_is_broken_and_nothing_is_loaded_from_a_host(pages):
    for path, soup in pages.items():
        for tag in soup.select("[href], [src]"):
            address = urlsplit(tag.get("href", tag.get("src")))
            if address.netloc:
                assert tag.name == "a", f"{path.name} loads {tag}"
            elif address.path and address.scheme != "data":
                assert (path.parent / unquote(address.path)).is_file(), f"{path.name}: {tag}"


@pytest.mark.parametrize("part", ["", "diagnostics", "plots", "widgets", "datasets", "exercises"])
def test_every_public_name_is_documented(site, pages, part):
    module = getattr(nt, part) if part else nt
    soup = pages[site / "reference" / (f"nt.{part}.html" if part else "nt.html")]
    for name in module.__all__:
        if part or not (site / f"reference/nt.{name}.html").exists():
            entry = soup.find(id=f"{module.__name__}.{name}")
            assert entry and entry.find_next_sibling("dd").text.strip(), name


def test_each_explorer_has_a_picture(site, pages):
    pictures = " ".join(image["src"] for image in pages[site / "docs/explorers.html"]("img"))
    assert all(f"/{name}.png" in pictures for name in set(nt.widgets.__all__) - {"projector"})


def test_a_badge_is_not_fetched_and_a_link_out_of_the_site_becomes_text():
    readme = "[![Run](https://example.org/b.svg)](https://example.org) [licence](LICENSE)"
    assert relinked(readme, "index.md", set()) == "[Run](https://example.org) licence"
    page = relinked("[home](../README.md#top) `f[0](x)`", "docs/new.md", {"index.md"})
    assert page == "[home](/index.md#top) `f[0](x)`"


def test_a_lessons_links_to_its_data_lead_to_the_sites_copy():
    page = relinked("[it](data/a%20b.csv) ![c](data/c.png)", "notebooks/03_x.md", set())
    assert page == '<a href="../data/a%20b.csv">it</a> ![c](/data/c.png)'


@pytest.mark.browser
def test_search_finds_a_lesson_and_its_mathematics_is_typeset(page, site):
    page.goto((site / "index.html").as_uri())
    page.get_by_placeholder("Search").fill("Jensen")
    page.keyboard.press("Enter")
    excerpt = page.locator("#search-results li", has_text="The idea of EM").locator(".context")
    assert "Jensen" in excerpt.first.locator(".highlighted").first.inner_text()
    assert len(excerpt.first.inner_text().split()) > 5
    page.locator("#search-results").get_by_role("link", name="The idea of EM").first.click()
    page.locator("div.math svg").first.wait_for()
    assert page.locator(".math").count() == page.locator(".math > mjx-container").count() > 50
    assert page.locator("[data-mjx-error]").count() == 0
    solution = page.locator("details", has_text="Solution").first
    assert not solution.locator("pre").is_visible()
    solution.locator("summary").click()
    assert solution.locator("pre").is_visible()


def test_a_parameter_keeps_its_description_in_one_piece(site, pages):
    entry = pages[site / "reference/nt.html"].find(id="nigar_teach.fit").find_next_sibling("dd")
    parameters = [item.text for item in entry.select(".field-list li")]
    assert len(parameters) > 5 and all(re.match(r"\w+( \(.{,59}\))? – ", p) for p in parameters)


def test_no_page_holds_two_megabytes_of_recordings(pages):
    sizes = [
        sum(len(s.string) for s in soup.select(".recording script")) for soup in pages.values()
    ]
    assert 10_000 < max(sizes) < 2_000_000


@pytest.mark.browser
def test_the_front_page_opens_on_the_bound_which_moves_until_it_is_touched(page, site):
    page.goto((site / "index.html").as_uri())
    player = page.locator(".nigar-player").first
    page.locator(".nigar-player[data-position='2']").wait_for()
    assert player.bounding_box()["y"] < 300 and "lower bound" in player.inner_html()
    player.get_by_role("button", name="Back").click()
    position = player.get_attribute("data-position")
    page.wait_for_timeout(1600)
    assert player.get_attribute("data-position") == position


@pytest.mark.browser
def test_a_lessons_explorer_is_a_recording_whose_every_control_works(page, site):
    page.goto((site / "notebooks/00_start_here.html").as_uri())
    player = page.locator(".nigar-player")
    player.scroll_into_view_if_needed()
    assert player.get_by_text("Recording").is_visible()
    for control in ("Next", "Back"):
        before = player.get_attribute("data-position")
        player.get_by_role("button", name=control).click()
        assert player.get_attribute("data-position") != before
    assert player.locator("button, input, select, .nigar-grip").count() == 2
