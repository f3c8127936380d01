"""The decks' sources: the kit's keep to their rules, and a lecturer's own are read with care."""

import re
import statistics

import numpy as np
import pytest

import nigar_teach as nt
from nigar_teach.exercises.course import find
from nigar_teach.teaching.publishing import exhibits
from nigar_teach.teaching.publishing.lessons import shipped_lessons
from nigar_teach.teaching.publishing.presenter import EXPLORERS
from nigar_teach.teaching.publishing.slides import equations
from nigar_teach.teaching.publishing.slides.parsing import read_deck, sources, start_folder
from nigar_teach.teaching.publishing.slides.rendering import Renderer
from tests.browser.harness import ROOT

DECKS = {name: read_deck(name, sources()) for name in sources()}
RENDERER = Renderer(shipped_lessons())


def words(slide):
    """Those that the room sees, apart from mathematics, code and printed output."""
    said = [i.text for i in slide.items if i.kind not in ("figure", "output", "explorer")]
    text = re.sub(r"\$.*?\$|\w+ `.*?`", "", " ".join([slide.title, *said]))
    return len(re.findall(r"[^\W\d]+(?:['’-]\w+)*", text))


def test_there_is_a_deck_for_each_lesson_and_one_for_a_single_lecture():
    assert list(DECKS) == [*(lesson.name for lesson in shipped_lessons().values()), "one_lecture"]
    assert DECKS["one_lecture"].minutes == 50
    assert all(15 <= deck.minutes <= 30 for name, deck in DECKS.items() if name[0].isdigit())


def test_slides_have_few_words():
    counts = [words(s) for name, deck in DECKS.items() if name[0].isdigit() for s in deck.slides]
    assert statistics.median(counts) <= 25
    assert max(words(slide) for deck in DECKS.values() for slide in deck.slides) <= 50


@pytest.mark.parametrize("name", DECKS)
def test_a_question_comes_with_every_reveal_and_the_notes_name_real_things(name):
    for slide in DECKS[name].slides:
        kinds, notes = [item.kind for item in slide.items], " ".join(slide.notes)
        assert slide.minutes and notes, slide.title
        assert "?" in kinds or not any(i.later or i.kind == "explorer" for i in slide.items)
        assert all(find(number) for number in re.findall(r"Exercise (\d+\.\d+)", notes))
        for item in (item for item in slide.items if item.kind == "explorer"):
            controls = getattr(nt.widgets, re.split("[/ ]", item.text)[1])().controls.values()
            labels = {control.description for control in controls}
            assert set(re.findall(r"\*\*(.+?)\*\*", notes)) <= labels


def shown(deck):
    return " ".join(item.text for slide in DECKS[deck].slides for item in slide.items)


def test_the_single_lecture_keeps_slides_that_go_together_and_spells_out_the_nig():
    titles = [slide.title for slide in DECKS["one_lecture"].slides]
    assert "too few quiet days" in titles[titles.index("It has next to no wild ones") - 1]
    for deck in ("00_start_here", "01_gaussian_fails", "02_nig_mixture", "one_lecture"):
        assert "normal inverse Gaussian" in shown(deck).partition("NIG")[0]


@pytest.mark.slow
def test_the_counts_that_slides_state_are_the_lessons():
    study = exhibits.explorer(shipped_lessons()["08"], "monte_carlo", {"n": "50"})
    fits = nt.monte_carlo(study.model, 50, 100, rng=0, progress=False)
    assert f"omit {fits.attrs['boundary_fits']} fits of 100" in shown("08_simulation_study")
    test = nt.backtest(100 * np.log(nt.datasets.sp500()), level=0.99, train=2000, refit_every=250)
    risk = shown("10_forecasts_and_risk")
    assert f"{len(test.breaches):,} days: {test.table['expected'].iloc[0]:.0f} promised" in risk
    for name, row in test.table.iterrows():
        assert f"{row.breaches:.0f} for the {name}" in risk and f"give {row.statistic:.1f}" in risk


def own(folder, text):
    (folder / "mine.md").write_text(f"# Mine\n\n## A slide\n{text}\n", encoding="utf-8-sig")
    return RENDERER.page(read_deck("mine", sources(folder)))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("@equation 4.99", r"no equation \(4.99\)"),
        ("@equation 44.1", "no lesson '44'"),
        ("@line 4.12/4", "has 3 parts"),
        ("@equation 4.4 hidden `w_t`", "w_t is not in"),
        ("@equation 4.3 green `g_t`", "no colour green. Write one of nig, "),
        ("@equation 4.3 nig `\\mu` unbound `g_t` a caption", "no colour unbound"),
        ("Notes (30 s): secret", "the room would see"),
        ("Notes (2 min) secret", "the room would see"),
        ("Notes for me: secret", "the room would see"),
        ("Note (2 min): secret", "the room would see"),
        ("Speaker notes: secret", "the room would see"),
        ("### Notes", "the room would see"),
        ("@figure 04/tunrs", "no cell tunrs. It has seven, beliefs"),
        ("@figure 04/seven panel=2", "has 1 panels"),
        ("@figure 04/seven size=2", "no option size"),
        ("@figure turns", "no lesson 'turns'"),
        ("@output 04/seven", "prints nothing"),
        ("@explorer 04/posterior", "no explorer posterior"),
        ("@explorer 04/lower_bound slice=x", "one of γ, δ"),
        ("@explorer 04/lower_bound speed=3", "no control speed"),
        ("@picture 04/turns", "write one of @figure"),
        ("@reuse 04 No such slide", "has a slide called"),
        ("![](lost.png)", "no picture lost.png"),
    ],
)
def test_a_broken_reference_fails_and_names_its_line(tmp_path, line, message):
    with pytest.raises(ValueError, match=f"mine.md, line 4: .*{message}"):
        own(tmp_path, line)


@pytest.mark.parametrize(
    ("start", "minutes"),
    [
        ("Notes (2 mins):", 2),
        ("Notes (2min):", 2),
        ("Notes (1,5 min):", 1.5),
        ("notes(.5 minutes) :", 0.5),
        ("**Notes:**", 0),
        ("**Notes** (1 min.):", 1),
    ],
)
def test_notes_stay_private_however_they_are_spelled(tmp_path, start, minutes):
    own(tmp_path, f"{start} **Step** first")
    slide = read_deck("mine", sources(tmp_path)).slides[1]
    assert (slide.items, slide.notes, slide.minutes) == ([], ["**Step** first"], minutes)


@pytest.mark.parametrize(
    "line",
    [
        "Notes are online",
        "Note: this is for the room",
        "@equation 4.3 see `loglik`",
        "@figure 4/seven",
        "@explorer 3/simulation rho=.5",
    ],
)
def test_a_natural_line_is_shown(tmp_path, line):
    assert '<div class="body"><div' in own(tmp_path, line).rpartition("<section")[2]


@pytest.mark.parametrize(
    "text",
    [
        "? One\n! Yes\n? Two",
        "@explorer 04/lower_bound\n? Why\nA caption",
        "A caption\n\n@explorer 04/lower_bound",
    ],
)
def test_what_would_fall_off_the_slide_is_refused(tmp_path, text):
    with pytest.raises(ValueError, match=r"mine\.md, line 6: .*room"):
        own(tmp_path, text)


def test_a_lecturers_text_stays_text_and_their_picture_is_carried_along(tmp_path):
    (tmp_path / "my photo.svg").write_text("<svg/>")
    page = own(tmp_path, "<script>x</script> ![](my%20photo.svg)\n\n```\n# no title\n@kept\n```")
    assert "&lt;script&gt;x" in page and "# no title\n@kept" in page
    assert "data:image/svg+xml;base64,PHN2Zy8+" in page and page.count("<section") == 2


def test_a_term_is_picked_out_only_where_it_stands_whole():
    marked = equations.picked_out(r"\log g + \gamma g^2", [("hidden", "g")])
    assert marked == r"\log \class{hidden}{g} + \gamma \class{hidden}{g}^2"


def test_a_folder_of_decks_is_started_once_and_a_newer_format_is_refused(tmp_path):
    folder = tmp_path / "decks"
    assert start_folder(folder) and {p.stem for p in folder.iterdir()} == set(DECKS)
    (folder / "04_idea_of_em.md").write_text("# My own")
    assert not start_folder(folder)
    assert read_deck("04_idea_of_em", sources(folder)).title == "My own"
    (folder / "new.md").write_text("<!-- nigar-teach deck, format 2 -->\n# New")
    with pytest.raises(ValueError, match="needs a newer"):
        read_deck("new", sources(folder))


def test_the_manuals_example_builds_and_its_keys_are_present_modes(tmp_path):
    decks, lecturing = ((ROOT / f"docs/{n}.md").read_text("utf-8") for n in ("decks", "lecturing"))
    (tmp_path / "mine.md").write_text(decks.split("```markdown\n")[1].split("```")[0], "utf-8")
    assert RENDERER.page(read_deck("mine", sources(tmp_path))).count("<section") == 3
    assert all(f"| {key} | {label} |" in lecturing for key, label in EXPLORERS.values())
