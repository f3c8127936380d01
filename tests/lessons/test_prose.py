"""Numbers and claims in the lessons' prose, against what the lessons' own cells compute."""

import re

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy import optimize, stats
from statsmodels.tsa.ar_model import AutoReg

import nigar_teach as nt
from nigar_teach.core.solver.information import information
from tests.lessons.course import SOLVED, TEXT


class Lesson:
    """The variables left by a solved lesson, run without its explorers."""

    def __init__(self, number):
        self.text = " ".join(TEXT[number].replace("−", "-").split())
        plt.switch_backend("agg")
        with plt.rc_context():
            for cell in SOLVED[number]:
                if cell.cell_type == "code" and not re.search(r"nt\.widgets|lab\.", cell.source):
                    exec(cell.source, vars(self))
                    plt.close("all")

    def says(self, phrase, true=True):
        assert phrase in self.text
        assert true, phrase


@pytest.fixture(params=["2014-2021", "2004-2008"])
def either_google(request, monkeypatch):
    if request.param == "2014-2021":
        request.getfixturevalue("vendor_data")
    else:
        monkeypatch.setattr(nt.datasets, "google", nt.datasets.google_2004)


def test_lesson_01(either_google):
    it = Lesson("01")
    n, size = len(it.standard), abs(it.standard)
    it.says("about a thousandth of a day", round(n * 2 * stats.norm.sf(5), 3) == 0.001)
    it.says("several happened", 3 <= np.sum(size > 5) <= 9)
    it.says("there are *fewer*", np.mean(size > 1) < 2 * stats.norm.sf(1))
    it.says("above 6 about one time in twenty", round(stats.chi2.sf(6, 2), 2) == 0.05)
    it.says("all but zero", nt.diagnostics.normality(it.eps)["pvalue"].max() < 1e-6)


def peak(shocks, low, high):
    def depth(mu):
        return -stats.norminvgauss.logpdf(shocks, 0.5, 0, mu).sum()

    return optimize.minimize_scalar(depth, bounds=(low, high))


def test_lessons_02_to_05():
    it = Lesson("02")
    it.says("where we found $-3/2$", round(it.slope[0], 2) == -1.5)
    it = Lesson("04")
    it.says("larger than six of the seven", np.sum(it.eps < it.eps.mean()) == 6)
    it.says("Straight to the top.", abs(it.path[-1] - peak(it.eps, 0, 3).x) < 0.005)
    high, low = peak(it.split, 0, 3), peak(it.split, 7, 10)
    it.says(f"at $\\mu = {high.x:.2f}$ and $\\mu = {low.x:.2f}$")
    it.says(f"log-likelihoods of {-high.fun:.1f} and {-low.fun:.1f}")
    it.says("can jump the valley", it.take_turns(100, it.split, 50) < 5)
    it = Lesson("05")
    it.says("about $e^{-745}$", np.exp(-745) > 0 == np.exp(-746))
    clean, mistyped = it.refits
    it.says("about a fiftieth", 40 < clean.alpha / mistyped.alpha < 65)
    it.says("protects $\\mu$, and nothing else", abs(clean.mu - mistyped.mu) < 0.1)
    it.says("all but reaches it", mistyped.beta > 0.99 * mistyped.alpha)
    it.says("mean moves by 10", round(mistyped.to_scipy().mean() - clean.to_scipy().mean()) == 10)


def test_lesson_02s_left_tail_and_buggy_sampler():
    it = Lesson("02")
    slopes = [np.diff(stats.norminvgauss.logpdf([-201, -200], 1, beta))[0] for beta in (0, 0.999)]
    it.says("never falls more than twice as fast", 1.98 < slopes[1] / slopes[0] < 2)
    peer = it.right.to_scipy()
    it.says(
        "the right mean",
        np.allclose([it.draws.mean(), it.draws.std()], [peer.mean(), peer.std()], atol=0.01),
    )
    it.says("most of it gone", stats.skew(it.draws) < 0.2 * peer.stats("s"))


def test_lesson_06():
    it = Lesson("06")
    it.says("They agree", np.allclose([it.rho, it.mu], [it.better.rho, it.better.noise.mu]))
    exact = np.polyfit(it.y[:-1], it.y[1:], 1)[1]  # equal weights make it least squares
    it.says("The system does not notice", abs(it.system - exact) < 1e-9)
    it.says("hardly a digit is left", not abs(it.closed - exact) < 1e-3)


@pytest.mark.slow
def test_lesson_07():
    it = Lesson("07")
    early, late = it.fits["criterion 1"], it.fits["criterion 2"]
    it.says("more than a whole unit", it.best.llf - early.llf > 1)
    it.says(f"$\\beta$ {1 - early.params.beta / it.best.params.beta:.0%} too low")
    it.says("Criterion 2 did well", it.best.llf - late.llf < 0.001)

    it.says("stalls far below the peak", it.theirs.loglik(it.y) < it.right.loglik(it.y) - 20)
    llf, model = [], nt.fit(it.y).model
    for _ in range(200):
        model = nt.m_step(it.y, *nt.e_step(model, it.y))
        llf.append(model.loglik(it.y))
    it.says("a fall of about $10^{-12}$", -1e-11 < np.diff(llf).min() < 0)
    _, _, complete, missing = information(it.best.model, it.long)
    factors = np.sort(np.linalg.eigvals(np.linalg.solve(complete, missing)).real)
    it.says("are 0, {:.3f}, {:.3f}, {:.3f} and {:.3f}".format(*factors[1:]), factors[0] < 1e-9)
    it.says("so we can test it", abs(it.predicted - it.error[251] / it.error[250]) < 5e-4)
    it.says("the size of the prize", it.worth > 30)
    _, _, complete, missing = information(it.truth, it.truth.simulate(500_000, rng=0))
    rate = np.linalg.eigvals(np.linalg.solve(complete, missing)).real.max()
    it.says("is 0.98 to 0.99", 0.98 < it.error[251] / it.error[250] < rate < 0.99)
    it.says(f"about {round(0.986 / (1 - 0.986), -1):.0f} times the last step")


@pytest.mark.slow
def test_lesson_08():
    it = Lesson("08")
    errors = ((it.published - it.truth.params) / it.estimates.std())[it.published.columns]
    it.says("within two standard deviations", (errors.abs() < 2).all(axis=None))
    it.says("all too low while", (np.sign(errors) == [-1, -1, 1, -1]).all(axis=None))
    it.says("about 0.18", abs(it.estimates["alpha"].std() - 0.18) < 0.02)
    it.says(f"up to about {2 * stats.binom.std(100, 0.95) / 100:.2f}")
    it.says("keep their promise", it.hits["as reported"].mean().between(0.92, 0.98).all())
    gap = it.published["alpha"].xs("params", level=1).diff().abs().max()
    it.says(f"differ by {gap:.3f}")
    it.says("more than eighty times", gap > 80 * it.gaps.std())
    it.says("a hundred values are plenty", it.table.attrs["boundary_fits"] == 0)
    below = it.shapes[:, 1] < 5 / 3 * it.shapes[:, 0] ** 2
    it.says(
        "mostly below the curve", below[it.ran_off].mean() > 0.7 > 0.3 > below[~it.ran_off].mean()
    )
    failures = nt.monte_carlo(it.truth, 50, 100, rng=0, progress=False).attrs["boundary_fits"]
    it.says("about half of the short series", 40 <= failures <= 60)


@pytest.mark.slow
def test_lesson_09_on_either_series(either_google):
    it = Lesson("09")
    it.says("no such evidence", nt.diagnostics.adf(it.y).pvalue > 0.1)
    it.says("That reproduces", nt.diagnostics.normality(it.eps)["pvalue"].max() < 1e-6)
    it.says("much the smaller", it.fair < 0.6 * it.naive)
    it.says("fit, with $\\rho$ free, is yours", it.joint.llf - it.mine.loglik(it.y) < 0.01)
    it.says("percentages fail too", it.clustering["percentages"]["pvalue"] < 1e-6)
    it.says("They do.", nt.diagnostics.ljung_box(it.resid)["pvalue"].iloc[1] < 0.001)


def test_lesson_09_on_the_papers_data(vendor_data):
    it = Lesson("09")
    for model in it.models.values():
        rho, alpha, beta, mu, delta = model.params
        row = f"{rho:.4f} | {alpha:.4f} | {beta:.4f} | {mu:.3f} | {delta:.3f}"
        it.says(f"| {row} | {model.loglik(it.y):.1f} |")
    noise, x = it.published.noise, it.y[:-1]
    it.says(f"we get {it.rho:.4f}, exactly")
    it.says(f"least squares gives {stats.linregress(x, it.y[1:]).slope:.4f}")
    it.says(f"level is {x.mean():,.0f} dollars and the drift is {np.diff(it.y).mean():.2f}")
    it.says(f"average {it.published.residuals(it.y).mean():.2f}, while")
    it.says(f"removes {noise.mean() - noise.mu:.2f} from a mean of {noise.mean():.2f}")
    it.says("over 400", noise.mixing.mean() > 400)
    it.says(f"peak is near $\\rho = {it.grid[np.argmax(it.llf)]:.3f}$")
    it.says("almost as well as our joint", it.joint.llf - max(it.llf) < 5)
    it.says("below $10^{-30}$", nt.diagnostics.two_sample_ks(it.eps, it.rounded).pvalue < 1e-30)
    usual = stats.kstest(it.two_stage.resid, it.two_stage.model.noise.cdf).pvalue
    it.says("fails the fair one", nt.diagnostics.bootstrap_gof(it.two_stage).pvalue < 0.05 < usual)
    it.says("the joint fit passes both", min(it.fair, it.naive) > 0.05)
    it.says("all below 0.15 in size", nt.diagnostics.acf(it.resid, 10)[1:].abs().max() < 0.15)
    lags = [AutoReg(it.y, lag).fit().params[-1] for lag in (2, 7, 8)]
    it.says("give {:.3f}, {:.3f} and {:.3f}, against a band of {:.3f}".format(*lags, it.band))
    it.says("five later lags", np.sum(it.direct.abs() > it.band) == 5)
    it.says(f"doubles in about {round(np.log(2) / np.log(it.joint.model.rho), -1):.0f} days")
    it.says("even the shuffled dollars", it.clustering["dollars, shuffled"]["pvalue"] < 0.01)
    it.says("nearly triples", 2.7 < it.resid[-400:].std() / it.resid[:400].std() < 3)
    it.says("below $10^{-90}$", nt.diagnostics.ljung_box(it.resid)["pvalue"].iloc[1] < 1e-90)


def test_lesson_10():
    it = Lesson("10")
    low, high, table = it.rows["90.0%"], it.rows["99.9%"], it.test.table
    it.says("Its fitted $\\rho$ is smaller", it.vix.model.rho < it.vix.gaussian.rho)
    ours, theirs = (m.forecast(30).interval(0.99).iloc[-1] for m in (it.vix, it.vix.gaussian))
    it.says("inside the Gaussian's at both edges", (np.sign(ours - theirs) == [1, -1]).all())
    it.says("breached on most days", it.breached.mean() > 0.5)
    it.says("at 90% it is smaller", low["VaR", "NIG"] < low["VaR", "Gaussian"])
    it.says("not much more than half", 0.5 < high["VaR", "Gaussian"] / high["VaR", "NIG"] < 0.6)
    it.says(f"in {it.test.forecasts.index[0]:%B %Y}")
    it.says(f"exceeds {stats.chi2.isf(0.05, 1):.2f} one time in twenty")
    it.says("about twice as often", round(table.loc["Gaussian", "rate"], 2) == 0.02)
    it.says("The NIG passes", table.loc["Gaussian", "pvalue"] < 0.05 < table.loc["NIG", "pvalue"])
    it.says("more than half of it", it.by_year.max() > it.by_year.sum() / 2)
    it.says("GARCH does better still", np.all(np.diff([aic for aic, _ in it.fits.values()]) < 0))


def test_lesson_11():
    it = Lesson("11")
    p, mu0, sd0, mu1, sd1 = it.best
    wanted = [0.27613, 0.0790, 0.6656, -0.1558, 2.0115]
    it.says(f"Here are {len(it.y):,} daily", np.allclose(it.best, wanted, atol=1e-4))
    it.says(f"About {p:.0%} of days", round(sd1 / sd0) == 3 and mu1 < 0 < mu0)
    it.says("on three of these days", np.sum(it.y == 0) == 3)
    it.says(f"a peak at {it.log_likelihood(it.climb(it.start, it.y, 20), it.y):.1f}")
    one = stats.norm.logpdf(it.y, *stats.norm.fit(it.y)).sum()
    it.says(f"{it.log_likelihood(it.best, it.y):.1f} against {one:.1f}")
    it.says(f"NIG reaches {it.nig.model.noise.to_scipy().logpdf(it.y).sum():.1f}")
    it.says(f"about {round(it.years, -2):,.0f} years", np.sum(it.y < -9) == 3)
    spike = it.m_step(it.y, it.e_step((0.01, 0, 1, it.y.max(), 0.05), it.y))
    it.says("fall into such a spike", spike[4] < 1e-9)


def test_lesson_12():
    it = Lesson("12")
    published = [0.608247, 0.624321, 0.626489]
    it.says(
        f"\\hat\\theta = {it.thetas[-1]:.4f}", np.allclose(it.thetas[1:4], published, atol=1e-6)
    )
    it.says(f"is {it.complete:.1f}, of which {it.missing:.1f} is missing")
    it.says(f"a fraction of {it.errors[6] / it.errors[5]:.4f}")
    observed = 125 / (2 + it.theta) ** 2 + 38 / (1 - it.theta) ** 2 + 34 / it.theta**2
    it.says(f"information of {observed:.1f}")
    it.says(f"square root, {observed**-0.5:.3f}")
    falls = {name: np.diff(gap).max() > 1e-9 for name, gap in it.gaps.items()}
    it.says("ECM never fall", [name for name in falls if falls[name]] == ["Monte Carlo EM"])
    rounds = {name: np.argmax(gap < 0.01) for name, gap in it.gaps.items()}
    it.says("about twice as many rounds", 1.7 < rounds["generalised EM"] / rounds["EM"] < 2.3)
    it.says("ECM loses almost nothing", abs(rounds["ECM"] - rounds["EM"]) <= 3)
    biased = [name for name, slope in it.slopes.items() if abs(slope - 0.5) > 0.02]
    it.says("Which clerk will bias", biased == ["today"])
