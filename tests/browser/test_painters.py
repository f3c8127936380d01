"""The browser's painter with no kernel: against matplotlib's, and in the player of recordings."""

import copy
import json
import re

import numpy as np
import pytest
from pytest import approx
from scipy import ndimage

import nigar_teach as nt
from nigar_teach.widgets.live import browser_files, painter
from nigar_teach.widgets.live.panel import unpack
from nigar_teach.widgets.recording import player_css, player_script, record
from tests.browser import explorers
from tests.browser.explorers import redrawn, says
from tests.widgets import driving

pytestmark = pytest.mark.browser

BODY = "margin: 0; font-family: 'DejaVu Sans', sans-serif"


@pytest.fixture(scope="module")
def page(browser, tmp_path_factory):
    """A page from file://, with the network off."""
    file = tmp_path_factory.mktemp("player") / "page.html"
    file.write_text(
        f"<!doctype html><meta charset=utf-8><style>{player_css()}</style>"
        f"<script>{player_script()}</script><script>{browser_files.script()}</script><body>",
        encoding="utf-8",
    )
    window = {"viewport": {"width": 1280, "height": 720}, "device_scale_factor": 2}
    with browser.new_context(offline=True, **window) as context:
        page, errors = context.new_page(), []
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(file.as_uri())
        explorers.watch(page)
        yield page
    assert errors == []


@pytest.fixture(scope="module", params=driving.quick("m_step", "data_lab", "em_stepper"))
def explorer(request):
    return getattr(nt.widgets, request.param)()


def blank(page, style, theme=""):
    page.evaluate(
        """([body, style]) => {
            document.body.style = body;
            document.body.replaceChildren(Object.assign(document.createElement("div"), {style}));
        }""",
        [f"{BODY}; {theme}", style],
    )
    return page.locator("body > div")


def mount(page, recording, style="width: 1200px", theme="", **options):
    holder = blank(page, style, theme)
    holder.evaluate(
        "(node, [text, more]) => { player = NigarPlayer.mount(node, JSON.parse(text), more) }",
        [json.dumps(recording), options],
    )
    says(holder, re.compile(r"\d"))
    return holder


def strays(first, second):
    """The pixels whose colour the other picture has nowhere within half a point."""
    near = {"size": (3, 3, 1)}
    least, most = ndimage.minimum_filter(second, **near), ndimage.maximum_filter(second, **near)
    return int(((first < least - 60) | (first > most + 60)).any(axis=2).sum())


def test_both_painters_put_the_same_marks_in_the_same_places(page, explorer):
    scene = copy.deepcopy(driving.scene(explorer)) | explorer._readout.data()
    for mark in (mark for panel in scene["panels"] for mark in panel["marks"]):
        mark["text"] = ""  # the faces of the type may differ
        if np.nanmax(abs(unpack(mark["y"]) - 0.5), initial=0) > 0.6:
            mark["dash"] = []  # Agg begins its dashes where a line enters the picture
    holder = blank(page, "width: 944px")
    holder.evaluate("(node, scene) => new Figure(node, '').show(scene)", scene)
    says(holder, re.compile(r"\d"))
    theirs = explorers.pixels(holder.locator("canvas"))
    ours = np.asarray(painter.paint(scene, 940, 2)).astype(int)
    assert theirs.shape == ours.shape
    for place in painter.arrange(scene, 940):
        left, top, width, height = (round(2 * length) for length in place[2:])
        a, b = (picture[top : top + height, left : left + width] for picture in (ours, theirs))
        assert strays(a, b) + strays(b, a) < 30 < strays(a, np.roll(b, (3, 3), (0, 1))) / 5


_BURST = """async (node, scene) => {
    const [figure, painted] = [new Figure(node, ""), []];
    const frame = () => new Promise(requestAnimationFrame);
    const show = (message) => figure.show({...scene, message});
    while (!figure.scene) await frame(show("before"));
    await new Promise((resume) => setTimeout(resume, 300));
    node.addEventListener("nigar-painted", ({detail}) => painted.push(detail.scene.message));
    [..."abcde"].forEach(show);
    const atOnce = [...painted];
    for (let i = 0; i < 5; i++) await frame();
    return [atOnce, painted];
}"""


def test_one_scene_is_painted_at_once_and_of_a_burst_the_newest_two(page):
    explorer = nt.widgets.lower_bound()
    scene = driving.scene(explorer) | explorer._readout.data()
    assert blank(page, "width: 944px").evaluate(_BURST, scene) == [["a"], ["a", "d", "e"]]


def test_the_canvas_takes_no_room_until_it_is_painted(page):
    made = "node => new Figure(node, '').canvas.offsetHeight"
    assert blank(page, "width: 1800px").evaluate(made) == 0


def test_the_figure_makes_room_for_a_readout_that_wraps(page):
    player = mount(page, record(nt.widgets.lower_bound()), "width: 1200px")
    gap = """node => node.querySelector(".nigar-figure").getBoundingClientRect().bottom
        - node.querySelector("[role=status]").getBoundingClientRect().bottom"""
    heights = []
    for width in (1200, 360, 1200):
        player.evaluate("(node, width) => { node.style.width = `${width}px` }", width)
        page.wait_for_function(f"node => Math.abs(({gap})(node)) < 1", arg=player.element_handle())
        heights.append(player.get_by_role("status").bounding_box()["height"])
    assert heights[0] == heights[2] < heights[1] / 2


def test_on_a_slide_every_stop_fits_and_no_text_is_under_20_pixels(page, explorer):
    recording = record(explorer)
    shrunk = "width: 1200px; scale: 0.85; transform-origin: 0 0"
    player = mount(page, recording, shrunk, textSize=24, height=520)
    assert page.evaluate("[player.length, player.stops]") == [
        len(recording["positions"]),
        recording["stops"],
    ]
    for stop in recording["stops"]:
        page.evaluate("stop => player.go(stop)", stop)
        _, numbers, *_ = recording["positions"][stop]["frames"][-1]
        spare = recording["parts"][recording["positions"][stop]["frames"][-1][0]]["spare"]
        says(player, " ".join(f"{name} {value}" for name, value in numbers if name not in spare))
        texts = explorers.texts(player)
        assert min(size for _, size in texts) >= 20 and "…" not in str(texts)
        assert player.evaluate("node => [node.scrollWidth, node.scrollHeight]") == [1200, 520]
        assert player.locator("canvas").evaluate("c => c.figure.places[0].height * 2") > 150
    assert "Recording" in player.inner_text() and player.locator(".nigar-grip").count() == 0


def test_it_is_sharp_and_points_rightly_under_a_transform(page):
    recording = record(nt.widgets.posterior())
    enlarged = "width: 800px; transform: scale(1.5); transform-origin: 0 0"
    player = mount(page, recording, enlarged)
    canvas = player.locator("canvas")
    assert canvas.evaluate("c => c.width") == approx(2 * canvas.bounding_box()["width"], abs=2)
    density = nt.NIG(1, 0.5, 0, 1).to_scipy().pdf
    page.mouse.move(*explorers.place(player, 0, -1, density(-1)))
    _, *lines = player.locator(".nigar-tip:visible").inner_text().replace("−", "-").splitlines()
    x, height = (float(line.split(": ")[1]) for line in lines)
    assert x == approx(-1, abs=0.1) and height == approx(density(x), rel=0.03)
    player.get_by_role("slider", name="Residual ε").press("End")
    says(player, "ε 8 prior")


def test_its_buttons_step_both_ways_and_it_follows_a_dark_page(page):
    player = mount(page, record(nt.widgets.lower_bound()), theme="color: #eee; background: #111")
    opening, back = player.get_by_role("status").inner_text(), player.get_by_text("Back")
    assert not back.is_visible()
    player.get_by_role("button", name="Next: E-step").click()
    says(player, "KL gap 0 ")
    back.click()
    says(player, " ".join(opening.split()))
    picture = explorers.pixels(player.locator("canvas")).mean(axis=2)
    assert np.median(picture) == 17 and picture[:40].max() > 190
    with redrawn(player):
        page.evaluate("document.body.style.cssText += 'color: #111; background: white'")
    assert explorers.pixels(player.locator("canvas"))[:40].min() < 60


def test_a_recording_of_a_later_format_is_refused(page):
    with pytest.raises(Exception, match="format 1, not 2"):
        page.evaluate("NigarPlayer.mount(document.body, {format: 2})")


def test_the_line_keeps_few_requests_in_flight_and_ends_on_the_last(page):
    sent = page.evaluate(
        f"""() => {{
            {browser_files.source("queue.js").replace("export ", "")}
            const sent = [], line = new Queue((request) => sent.push(request));
            for (let value = 0; value < 50; value++) line.ask({{kind: "slide", name: "a", value}});
            line.ask({{kind: "slide", name: "b", value: -1}});
            for (const {{id}} of sent) line.answered({{id}});
            return sent.map(({{value}}) => value);
        }}"""
    )
    assert sent == [0, 1, 49, -1]
