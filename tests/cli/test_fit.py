"""`nigar-teach fit` and its report."""

import base64
import json
import sys
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

from nigar_teach.cli import main

NAME = "<script>$x^$ & co</script>"
NOISE = stats.norminvgauss(1, 0.3, loc=2).rvs(300, random_state=1)
Y = signal.lfilter([1], [1, -0.8], NOISE)


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    dates = pd.date_range("2020-01-01", periods=len(Y), name="Date")
    columns = {NAME: Y, "grown": np.exp(Y / 10), "signed": Y - Y[:5].mean()}
    pd.DataFrame(columns, dates)[::-1].to_csv("prices.csv", sep=";", decimal=",")

    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["nigar-teach", "fit", *arguments])
        with pytest.raises(SystemExit) as exit:
            main()
        return exit.value.code, capsys.readouterr().out

    return command


def test_json_holds_the_likelihood_of_the_transformed_column(run):
    code, out = run("prices.csv", "--column", "grown", "--transform", "log", "--json")
    record = json.loads(out)
    rho, alpha, beta, mu, delta = record["params"].values()
    noise = stats.norminvgauss(alpha * delta, beta * delta, mu, delta)
    assert (code, record["converged"], record["first"]) == (0, True, "2020-01-01T00:00:00")
    assert record["llf"] == pytest.approx(noise.logpdf((Y[1:] - rho * Y[:-1]) / 10).sum())
    assert rho == pytest.approx(0.8, abs=0.05)


def test_json_of_a_boundary_fit_is_strict(run, tmp_path):
    np.savetxt("flat.txt", np.random.default_rng(0).uniform(size=200))
    record = json.loads(run("flat.txt", "--json")[1], parse_constant=pytest.fail)
    assert record["boundary"] and record["bse"]["alpha"] is None and record["first"] is None


def test_summary_and_report(run, tmp_path):
    code, out = run("prices.csv", "--column", NAME, "--report", "new/page.html")
    assert code == 0 and "Read 300 values" in out and "log-likelihood" in out
    tags, texts, parser = [], [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.handle_data = texts.append
    parser.feed((tmp_path / "new/page.html").read_text(encoding="utf-8"))
    assert f"prices.csv: {NAME}" in texts and "script" not in dict(tags)
    links = [a[key] for _, a in tags for key in ("src", "href") if key in a]
    assert all(link.startswith("data:") for link in links)
    images = [base64.b64decode(a["src"].split(",")[1]) for tag, a in tags if tag == "img"]
    assert len(set(images)) == 8 and all(image.startswith(b"\x89PNG") for image in images)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.csv"], "cannot read absent.csv"),
        (["prices.csv"], "--column grown"),
        (["prices.csv", "--column", "signed", "--transform", "returns"], "on 2020-01-01"),
        (["prices.csv", "--column", "grown", "--report", "prices.csv"], "ends in .html"),
    ],
)
def test_errors_are_one_line(run, arguments, message):
    line, out = run(*arguments)
    assert message in line and "\n" not in line and not out


def test_codes_are_asked_about_one_after_another(run, tmp_path):
    cells = [*(f"{abs(y):.1f}" for y in Y[:20]), "-", "T", "0.0"]
    rows = [f"2024-01-{day:02},{text}" for day, text in enumerate(cells, 1)]
    (tmp_path / "x.csv").write_text("\n".join(["Date,Rain", *rows]))
    assert "Add --code -=missing or --code -=0." in run("x.csv")[0].replace('"', "")
    assert "--code T=0" in run("x.csv", "--code", "-=missing")[0].replace('"', "")
    record = json.loads(run("x.csv", "--json", "--code", "-=missing", "--code", "T=0")[1])
    assert record["nobs"] == 21 and "Took 'T' (1) for 0" in record["reading"]
    assert "TEXT=VALUE" in run("x.csv", "--code", "T")[0]


def test_each_flag_is_named_and_settles_its_question(run, tmp_path):
    rows = [
        f"{day:02}/01/2024;{ticker};{100 + Y[day + shift]:.3f}"
        for shift, ticker in enumerate("AB")
        for day in range(1, 13)
    ]
    (tmp_path / "x.csv").write_text("\n".join(["Date;Ticker;x", *rows, "12/01/2024;B;101.111"]))
    arguments = ["x.csv", "--json"]
    for flag in ("--group B", "--dayfirst", '--decimal "."', "--duplicates last"):
        assert flag in run(*arguments)[0]
        arguments += flag.replace('"', "").split()
    record = json.loads(run(*arguments)[1])
    assert (record["series"], record["nobs"], record["last"][:10]) == ("B x", 11, "2024-01-12")
