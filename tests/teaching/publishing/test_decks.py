"""The decks' sources: the kit's keep to their rules, and a lecturer's own are read with care."""

import re
import statistics
import unicodedata
from dataclasses import replace
from html import unescape

import numpy as np
import pytest
from nbformat.v4 import new_code_cell

import nigar_teach as nt
from nigar_teach.exercises import index
from nigar_teach.teaching.publishing import exhibits
from nigar_teach.teaching.publishing.lessons import read_lessons
from nigar_teach.teaching.publishing.presenter import explorers
from nigar_teach.teaching.publishing.slides import equations
from nigar_teach.teaching.publishing.slides.folders import sources, start_folder
from nigar_teach.teaching.publishing.slides.parsing import read_deck
from nigar_teach.teaching.publishing.slides.rendering import Renderer
from nigar_teach.teaching.publishing.slides.spans import SPAN, formula
from tests.browser.harness import ROOT

LESSONS = read_lessons(index.kit())
DECKS = {name: read_deck(name, sources()) for name in sources()}
WARNINGS = []
RENDERER = Renderer(warn=WARNINGS.append)


def words(slide):
    """Those that the room sees, apart from mathematics, code and printed output."""
    said = [i.text for i in slide.items if i.kind not in ("figure", "output", "explorer")]
    text = re.sub(r"\$.*?\$|\w+ `.*?`", "", " ".join([slide.title, *said]))
    return len(re.findall(r"[^\W\d]+(?:['’-]\w+)*", text))


def test_there_is_a_deck_for_each_lesson_and_one_for_a_single_lecture():
    assert list(DECKS) == [*(lesson.name for lesson in LESSONS.values()), "one_lecture"]
    assert DECKS["one_lecture"].minutes == 50
    assert all(15 <= deck.minutes <= 30 for name, deck in DECKS.items() if name[0].isdigit())


def test_the_kits_decks_refer_to_nothing_by_its_number():
    for path in sources().values():
        text = path.read_text(encoding="utf-8")
        assert text.startswith("<!-- nigar-teach deck, format 2 -->")
        assert not re.findall(r"(?i)(?:lessons?|exercises?|equations?|^#) \(?\d", text, re.M)


def test_slides_have_few_words():
    counts = [words(s) for name, deck in DECKS.items() if name[0].isdigit() for s in deck.slides]
    assert statistics.median(counts) <= 25
    assert max(words(slide) for deck in DECKS.values() for slide in deck.slides) <= 50


@pytest.mark.parametrize("name", DECKS)
def test_a_question_comes_with_every_reveal_and_the_notes_name_real_things(name):
    for slide in DECKS[name].slides:
        kinds, notes = (
            [item.kind for item in slide.items],
            " ".join(note.text for note in slide.notes),
        )
        assert slide.minutes and notes, slide.title
        assert "?" in kinds or not any(i.later or i.kind == "explorer" for i in slide.items)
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
    study = exhibits.explorer(LESSONS["08"], "monte_carlo", {"n": "50"})
    fits = nt.monte_carlo(study.model, 50, 100, rng=0, progress=False)
    assert f"omit {fits.attrs['boundary_fits']} fits of 100" in shown("08_simulation_study")
    test = nt.backtest(100 * np.log(nt.datasets.sp500()), level=0.99, train=2000, refit_every=250)
    risk = shown("10_forecasts_and_risk")
    assert f"{len(test.breaches):,} days: {test.table['expected'].iloc[0]:.0f} promised" in risk
    for name, row in test.table.iterrows():
        assert f"{row.breaches:.0f} for the {name}" in risk and f"give {row.statistic:.1f}" in risk


def own(folder, text):
    WARNINGS.clear()
    (folder / "mine.md").write_text(f"# Mine\n\n## A slide\n{text}\n", encoding="utf-8-sig")
    return RENDERER.page(read_deck("mine", sources(folder)))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("@equation 4.99", "released with no equation 4.99"),
        ("@equation 44.1", "no equation 44.1"),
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
        ("@figure 04/seven panel=2", "has 1 panel"),
        ("@figure 04/seven size=2", "no option size"),
        ("@figure turns", "write the lesson and then the name"),
        ("@figure e_stepp/pull", "no lesson of this course. Do you mean e_step"),
        ("@equation posterio", "no equation of this course. Do you mean posterior"),
        ("Notes: see @ex:nothing", "@ex:nothing names no exercise"),
        ("@reuse nothing A title", "no deck nothing"),
        ("@output 04/seven", "prints nothing"),
        ("@explorer 04/posterior", "no explorer posterior"),
        ("@explorer 04/lower_bound slice=x", "one of γ, δ"),
        ("@explorer 04/lower_bound speed=3", "no control speed"),
        ("@picture 04/turns", "write one of @figure"),
        ("@reuse 04 No such slide", "has a slide called"),
        ("![](lost.png)", "no picture lost.png"),
        ("@figure 04/seven The shocks", "A caption goes on the next line"),
        ("@figure 04/seven EM's start", "A caption goes on the next line"),
        ("@explorer 03/simulation rho=3", "rho=3 is out of range. Its slider runs from -"),
        ("@explorer 02/nig_shape alpha=5000", "out of range"),
        ("@explorer 02/nig_shape alpha=1 beta=2", "alpha=1 does not hold"),
        ("@explorer 03/simulation rho=.5 rho=.6", "given twice"),
        ("@explorer 03/simulation rho=nan", "cannot be set to nan"),
        ("```python\nx = 1\n\nNotes: secret", "this code never ends"),
        ("```python\nx = 1\n## Next\n```python\ny = 2\n```", "this code never ends"),
        ("$\\alpha + 1 is unclosed", "has no partner"),
        ("$$\n\\alpha\n## Next\n$$x$$", "has no partner"),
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
    assert (slide.items, slide.minutes) == ([], minutes)
    assert slide.notes[0].text.strip() == "**Step** first"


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


def test_every_error_of_every_deck_is_reported_at_once_on_its_own_line(tmp_path):
    lines = [
        r"# A title with $\nosuch$",
        "Good $x$, then",
        r"bad $\frac{1}$",
        "$$",
        "a + b",
        "$$",
        r"and $x^2^3$ after a formula of three lines",
        "@equation 4.99",
        r"? $\left( x$",
        "@explorer 04/lower_bound",
        "@explorer 04/lower_bound",
        "Notes: fine, but",
        r"not $\begin{matrix} a \end{cases}$",
    ]
    (tmp_path / "a.md").write_text("\n".join(lines))
    (tmp_path / "b.md").write_text("stray\nwords\n# B\n${x$\n@reuse 04 Nothing")
    with pytest.raises(ValueError) as caught:
        RENDERER.pages([read_deck(name, sources(tmp_path)) for name in "ab"])
    places = re.findall(r"(?m)^ *(\w)\.md, line (\d+)", str(caught.value))
    assert " ".join(map("".join, places)) == "a1 a3 a7 a8 a9 a11 a13 b1 b4 b5"
    assert r"Undefined control sequence \nosuch" in str(caught.value)


@pytest.mark.parametrize(
    ("text", "formulas"),
    [
        ("$5-$10, $.50–$.75, US$5/US$10 and 5$-10$", []),
        ("It rose from $5 to $10 ($x$ days), or 3 $ to 4 $", ["x"]),
        (
            r"$2$, $10$-fold, 2$\sigma$, $2 pq + 1$, \$3 and `$y$`",
            ["2", "10", r"\sigma", "2 pq + 1"],
        ),
        ("So\n$$\na\n+ b\n- c\n! d\n$$", ["\na\n+ b\n- c\n! d\n"]),
        ("+ $$a\n+ b$$ and $c\n+ d$", ["a\n+ b", "c\n+ d"]),
        (r"\(a\), \[b^2\], $ c_1 $ but \[1\]", ["a", "b^2", "c_1"]),
        (r"\begin{align} a \\ b \end{align}", [r"\begin{align} a \\ b \end{align}"]),
        ("| $P(A|B)$ |\n|---|\n| $a*b*c$ |", ["P(A|B)", "a*b*c"]),
        ("~~~r\ndf$x + df$y\n+ 1\n~~~", []),
    ],
)
def test_money_stays_money_and_mathematics_stays_mathematics(text, formulas):
    found = [formula(span) for span in SPAN.finditer(text)]
    assert [each[0] for each in found if each] == formulas


def seen(page):
    """The last slide's text, with each formula as the characters that are drawn."""
    slide = page.rpartition("<section")[2].partition("<aside")[0]
    drawn = re.sub(r'<path data-c="(\w+)"[^>]*>', lambda m: chr(int(m[1], 16)), slide)
    return unicodedata.normalize("NFKC", unescape(re.sub(r"<[^>]*>", "", drawn)))


def test_what_markdown_or_latex_would_drop_is_shown(tmp_path):
    parts = {
        "$95% + z$ and $5-$10": "95%+z and $5-$10",
        "So\n$$\na\n+ b\n- c\n$$": "a+b−c",
        "| x |\n|---|\n| $P(A|B)$ |": "P(A|B)",
        "[1]: Dempster\n\n[^a]: Laird": "[1]: Dempster\n[^a]: Laird",
        "```html\n<!-- kept -->\n```": "<!-- kept -->",
        "Code:\n\n    a$b$c": "a$b$c",
        r"$\newcommand{\E}{\mathrm{E}}$ $\E x \tag{7}$": "Ex(7)",
    }
    shown = seen(own(tmp_path, "\n\n".join(parts)))
    assert [text for text in parts.values() if text not in shown] == []


def test_a_macro_holds_to_the_end_of_its_deck_and_no_further(tmp_path):
    assert "Ex" in seen(own(tmp_path, "$\\newcommand{\\E}{E}$\n## Next\n$\\E x$"))
    with pytest.raises(ValueError, match="Undefined control sequence"):
        own(tmp_path, "$\\E x$")


def test_a_question_or_an_answer_runs_on_and_each_has_its_click(tmp_path):
    lines = "? One\nmore?\nA caption\n! > 0.\nSo it is.\n? Two?\n! Since:\n- a\n- b\n\nLast"
    own(tmp_path, lines)
    items = read_deck("mine", sources(tmp_path)).slides[1].items
    assert [(item.kind, item.text.strip(), item.later) for item in items] == [
        ("?", "One\nmore?", False),
        ("text", "A caption", False),
        ("!", "> 0.\nSo it is.", True),
        ("?", "Two?", True),
        ("!", "Since:\n- a\n- b", True),
        ("text", "Last", False),
    ]


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("- A bullet\n" * 16, 3, "too full"),
        ("? Why?\n! " + "Because of this. " * 150, 3, "too full"),
        ("Fine\n+ $" + "x + " * 50 + "1$", 5, "too wide"),
        ("? $" + "x + " * 60 + "1$?\nA caption", 4, "too wide"),
        ("```\n" + "x" * 120 + "\n```", 4, "too wide"),
        ("Notes: first\n@figure 04/seven", 5, "in the notes"),
        ("Notes: first\n##Next slide", 5, "begins no slide"),
        ("| a |\n|---|\n| 1 | 2 |", 6, "no column"),
        ("<!-- one\n## Lost\n<!-- two -->", 4, "hides all up to line 6"),
        ("Let\n\\alpha be small", 5, r"\alpha is outside mathematics"),
        ("@explorer 04/lower_bound clicks=9", 4, "ends at clicks=5"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_the_room_would_miss_is_a_warning_and_the_deck_still_opens(
    tmp_path, text, line, message
):
    page = own(tmp_path, text)
    (warning,) = WARNINGS
    assert warning.startswith(f"Warning: mine.md, line {line}: ") and message in warning
    assert page.count("<section") == 2


def test_a_row_of_a_derivation_keeps_its_matrix():
    matrix = r"\begin{pmatrix} a & b \\ c & d \end{pmatrix}"
    rows = rf"M &= {matrix} && \text{{why}} \\[2pt] &= \left. N \right."
    latex = rf"\begin{{aligned}} {rows} \end{{aligned}}"
    assert equations.part(latex, 1, False) == f"M = {matrix}"
    assert equations.part(latex, 2, False) == r"M = \left. N \right."


def test_a_cell_shows_all_that_it_prints_and_draws_and_its_failure_is_named():
    sources = {
        "imports": "%matplotlib inline\nimport pandas as pd, matplotlib.pyplot as plt",
        "table": "print('before')\ndisplay(12)\npd.DataFrame({'column': [1]})",
        "value": "6 * 7",
        "two": "plt.figure(); plt.plot([1]); plt.figure(); plt.plot([2])",
        "broken": "1 / 0",
    }
    cells = [new_code_cell(code, metadata={"name": name}) for name, code in sources.items()]
    run = exhibits.Run(replace(next(iter(LESSONS.values())), cells=cells))
    assert re.search("(?s)before.*12.*<table.*column", run.output("table"))
    assert run.output("value") == "<pre>42</pre>" and len(run.figures("two")) == 2
    with pytest.raises(ValueError, match=r"does not run\. ZeroDivisionError"):
        run.output("broken")


def test_a_lecturers_text_stays_text_and_their_picture_is_carried_along(tmp_path):
    (tmp_path / "my photo.svg").write_text("<svg/>")
    page = own(tmp_path, "<script>x</script> ![](my%20photo.svg)\n\n```\n# no title\n@kept\n```")
    assert "&lt;script&gt;x" in page and "# no title\n@kept" in page
    assert "data:image/svg+xml;base64,PHN2Zy8+" in page and page.count("<section") == 2


def test_a_term_is_picked_out_only_where_it_stands_whole():
    marked = equations.picked_out(r"\log g + \gamma g^2", "hidden", "g")
    assert marked == r"\log \class{hidden}{g} + \gamma \class{hidden}{g}^2"


def test_a_folder_of_decks_is_started_once_and_a_newer_format_is_refused(tmp_path):
    folder = tmp_path / "decks"
    assert start_folder(folder) and {p.parent for p in sources(folder).values()} == {folder}
    (folder / "04_idea_of_em.md").write_text("# My own")
    assert not start_folder(folder)
    assert read_deck("04_idea_of_em", sources(folder)).title == "My own"
    (folder / "new.md").write_text("<!-- nigar-teach deck, format 3 -->\n# New")
    with pytest.raises(ValueError, match="needs a newer"):
        RENDERER.page(read_deck("new", sources(folder)))


def test_the_manuals_example_builds_and_its_keys_are_present_modes(tmp_path):
    decks, lecturing = ((ROOT / f"docs/{n}.md").read_text("utf-8") for n in ("decks", "lecturing"))
    (tmp_path / "mine.md").write_text(decks.split("```markdown\n")[1].split("```")[0], "utf-8")
    assert RENDERER.page(read_deck("mine", sources(tmp_path))).count("<section") == 3
    assert all(
        f"| {key} | {label} |" in lecturing for _, key, label, _ in explorers(index.kit()).values()
    )
