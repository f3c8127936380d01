"""Edits (old text, new text) to each solved cell: wrong ones by diagnosis, and other right ones."""

import pytest


def letters(correct, **diagnoses):
    return {name: (f'"{correct}"', f'"{letter}"') for letter, name in diagnoses.items()}


RATIO = "special.k0e(z) / special.k1e(z)"
WRONG = {
    "next-value": {
        "no rho": ("rho * yesterday", "yesterday"),
        "shock scaled": ("rho * yesterday + shock", "rho * (yesterday + shock)"),
    },
    "what-never-happens": letters("c", a="dips", b="fixed gain"),
    "residuals": {
        "lags swapped": ("y[1:] - rho * y[:-1]", "y[:-1] - rho * y[1:]"),
        "wraps around": ("y[1:] - rho * y[:-1]", "[y[t] - rho * y[t - 1] for t in range(len(y))]"),
        "no lag": ("y[1:] - rho * y[:-1]", "y - rho * y"),
        "one too few": ("y[1:] - rho * y[:-1]", "y[2:] - rho * y[1:-1]"),
    },
    "least-squares": {
        "lags swapped": ("y[:-1], y[1:]", "y[1:], y[:-1]"),
        "not centred": ("x - x.mean(), today - today.mean()", "x, today"),
    },
    "five-sigma": {"one tail": ("2 * stats", "stats"), "days": ("252 * ", "")},
    "1.4": {"not excess": (" - 3", ""), "variance for sd": ("eps.std()", "eps.var()")},
    "two-kinds-of-day": {
        "no three": ("3 * variance", "variance"),
        "not excess": ("3 * var", "3 + 3 * var"),
    },
    "draw-variances": {
        "roots reversed": ("<=", ">"),
        "always the small root": ("np.where(take_small, small, m**2 / small)", "small"),
        "shared number": ("rng.random(size)", "rng.random()"),
        "even chances": ("m / (m + small)", "0.5"),
        "shape not squared": ("return ", "return rng.wald(m, delta, size) + 0 * "),
        "calls the library": ("return ", "return nt.InverseGaussian(gamma, delta).rvs(size)  # "),
        "dependent": ("return ", "return (lambda x: np.sort(x))(rng.wald(m, delta**2, size))  # "),
    },
    "2.2": {
        "variance for sd": ("np.sqrt(g)", "g"),
        "alpha for gamma": ("Gaussian(gamma", "Gaussian(alpha"),
        "two variances": ("beta * g", "beta * nt.InverseGaussian(gamma, delta).rvs(size, rng)"),
        "constant lean": ("beta * g", "beta"),
    },
    "nig-variance": {
        "only the lean": ("= delta * alpha**2", "= delta * beta**2"),
        "alpha for gamma": ("alpha**2 / gamma**3", "gamma**2 / alpha**3"),
    },
    "2.4": {
        "Bessel order": ("k1(", "k0("),
        "scaled Bessel": ("k1(", "k1e("),
        "gamma for alpha": ("k1(alpha", "k1(gamma"),
        "SciPy's a and b": (
            "return ",
            "return stats.norminvgauss.logpdf(eps, alpha, beta, mu, delta) #",
        ),
    },
    "other-tail": {
        "right tail": ("alpha + beta", "alpha - beta"),
        "sign": ("alpha + beta", "-alpha - beta"),
    },
    "3.1": {"starts at zero": ("[eps[0]]", "[0]"), "lag off by one": ("eps[1:]", "eps[:-1]")},
    "process-variance": {
        "off by one": ("2 * t + 2", "2 * t"),
        "the paper's misprint": ("t + 2", "t - 2"),
    },
    "3.3": {"variance for sd": ("np.sqrt", ""), "rho not squared": ("0.9**2", "0.9")},
    "twins": letters("b", a="ACF", c="variance", d="slope"),
    "loglik": {
        "values for residuals": ("logpdf(eps)", "logpdf(y)"),
        "mean for sum": ("np.sum", "np.mean"),
        "calls the library": ("np.sum(model.noise.logpdf(eps))", "model.loglik(y)"),
    },
    "easy-problem": {
        "not normalised": ("(1 / g1 + 1 / g2)", "2"),
        "weights inverted": ("e1 / g1 + e2 / g2", "e1 / g2 + e2 / g1"),
    },
    "what-to-fill-in": letters("d", a="w = 1/s", b="mode", c="prior"),
    "4.3": {"sign": ("old / new", "new / old"), "no weights": ("old * ", "")},
    "accounts": {"only the bound": (" + 2", ""), "KL subtracted": ("+ 2", "- 2")},
    "small-print": letters("b", a="global", c="truth", d="small steps"),
    "5.1": {
        "Bessel orders swapped": ("k0(z) / special.k1", "k1(z) / special.k0"),
        "no mu": ("(eps - mu)", "eps"),
    },
    "5.2": {
        "order off by one": ("besselk(k - 1", "besselk(k"),
        "not normalised": ("q / (2 * alpha * sp.besselk(1, z)) * ", ""),
    },
    "s-times-w": {"w = 1/s": ("(1 / 1 + 1 / 9) / 2", "1 / s"), "only w": ("s * w", "w")},
    "5.4": letters("a", b="constant weight", c="weight for pull"),
    "e-step": {
        "w = 1/s": ("alpha / q * (ratio + 2 / z)", "1 / (q / alpha * ratio)"),
        "Bessel orders swapped": (RATIO, "special.k1e(z) / special.k0e(z)"),
        "unscaled Bessel": (RATIO, "special.kv(0, z) / special.kv(1, z)"),
        "gamma for alpha": ("noise.alpha", "noise.gamma"),
        "no rho": (" - model.rho * y[:-1]", ""),
        "no mu": (" - mu", ""),
        "one Bessel scaled": ("k1e", "k1"),
        "calls the library": ("return ", "return nt.e_step(model, y)  # "),
    },
    "beta-score": {"w for s": ("= r - beta * s", "= r - beta * w"), "sign": ("= r -", "= r +")},
    "solve-system": {
        "n off by one": ("len(s)", "len(y)"),
        "lags swapped": ("y[:-1], y[1:]", "y[1:], y[:-1]"),
        "order": ("return rho, mu, beta", "return rho, beta, mu"),
    },
    "mixing-update": {
        "mean of products": ("s.mean() * w.mean()", "(s * w).mean()"),
        "no square root": ("np.sqrt", ""),
    },
    "m-step": {
        "gamma for alpha": ("NIG(alpha", "NIG(gamma"),
        "order": ("rho, mu, beta =", "rho, beta, mu ="),
    },
    "karlis": {
        "sign": ("(s_bar * w_bar - 1)", "(1 - s_bar * w_bar)"),
        "product of averages": ("- w_eps_bar", "- w_bar * eps_bar"),
    },
    "em-loop": {
        "tol ignored": ("< tol", "< 1e-5"),
        "one step": ("abs(", "("),
        "absolute change": (" / old)", ")"),
    },
    "price-of-a-digit": {
        "factor e": ("np.log(0.1)", "-1"),
        "wrong fraction": ("log(0.986)", "log(0.014)"),
    },
    "jump-to-limit": {
        "no start": ("theta0 + ", ""),
        "first step missing": ("+ d /", "+ d * lam /"),
    },
    "shortcut": letters("c", a="touching", b="wrong fraction", d="direction"),
    "8.1": {
        "no root": ("np.sqrt", ""),
        "sign": ("estimates - true_value", "true_value - estimates"),
    },
    "study-error": {"no root": ("np.sqrt", ""), "sum": ("0.18 / np", "0.18 * np")},
    "8.3": {"one side": ("np.abs", ""), "one error": ("1.96 * ", ""), "count": ("mean", "sum")},
    "impossible-shapes": {
        "three not squared": ("(9 * b", "(3 * b"),
        "the limit": ("ratio = ", "ratio = 5 / 3  # "),
    },
    "what-to-report": letters("c", a="silent drop", b="more steps", d="average in"),
    "9.1": {"not centred": (" - y.mean()", ""), "short denominator": ("d**2", "d[:-1] ** 2")},
    "left-side": {"no mu": ("0.226 + ", ""), "mu for the mean": (" + 0.0013 * 9.365 / gamma", "")},
    "right-side": {"no drift": ("= drift + ", "= "), "sign": ("(1 - rho_)", "(rho_ - 1)")},
    "9.4": {
        "real series not counted": (" + 1", ""),
        "wrong tail": (">=", "<="),
        "ties": (">=", ">"),
    },
    "9.5": letters("b", a="passing proves", c="method blamed", d="stationary"),
    "forecast-variance": {
        "off by one": ("(2 * h)", "(2 * h + 2)"),
        "random walk": ("= v * ", "= v * h  # "),
    },
    "10.2": {"wrong tail": ("1 - level", "level"), "floor": ("today - floor", "floor")},
    "10.3": {"no two": ("2 * ", ""), "calm days": ("+ calm *", "+ 0 *")},
    "morning-after": letters("d", a="posterior", b="rho", c="gambler"),
    "10.5": {"lag off by one": ("eps[:-1]", "eps[1:]"), "not squared": ("**2", "")},
    "heavy-not-wide": {
        "not heavy": ("* 19", "* 5"),
        "too wide": ("0.2]", "2]"),
        "constant": ("0.2]", "0]"),
    },
    "sampler-bug": {
        "two variances": ("beta * g", "beta * rng.permutation(g)"),
        "variance for sd": ("np.sqrt(g)", "g"),
    },
    "nig-density": {
        "no two": ("= 2 * (q", "= (q"),
        "order off by one": ("** -1 * sp.besselk(-1", "** -2 * sp.besselk(-2"),
    },
    "unroll": {
        "starts at zero": (" + rho**3 * e0", ""),
        "powers reversed": ("y3 = ", "y3 = e0 + rho * e1 + rho**2 * e2 + rho**3 * e3  # "),
    },
    "before-it-settles": {
        "settled": (" / np.sqrt(1 + 0.9**2)", ""),
        "variance for sd": ("np.sqrt", ""),
    },
    "write-q": {
        "beliefs not frozen": ("shock, old_mu", "shock, mu"),
        "w = 1/s": ("np.sum(beliefs(shock, old_mu) / v", "1 / np.sum(beliefs(shock, old_mu) * v"),
    },
    "take-turns": {
        "weights inverted": ("/ variances", "* variances"),
        "beliefs never updated": ("range(rounds)", "range(min(rounds, 1))"),
        "divided by n": ("/ np.sum(w)", "/ len(eps)"),
    },
    "not-a-distance": {
        "roles swapped": ("[0.5, 0.5], [0.999, 0.001]", "[0.999, 0.001], [0.5, 0.5]"),
        "not lopsided": ("0.999, 0.001", "0.6, 0.4"),
        "not probabilities": ("0.999", "0.9"),
    },
    "lead-astray": {"same peak": ("9.0", "6.0"), "wrong type": ("9.0", "[8, 9]")},
    "posterior-mode": {
        "negative root": ("(sp.sqrt", "(-sp.sqrt"),
        "power left out": ("most_probable = ", "most_probable = q / alpha  # "),
    },
    "every-moment": {
        "order off by one": ("besselk(j - 1", "besselk(j"),
        "not normalised": ("q / (2 * alpha * sp.besselk(1, z)) * ", ""),
    },
    "outlier-pull": {"weight for pull": ("= 1.5", "= 0"), "upside down": ("= 1.5", "= 1 / 1.5")},
    "typing-error": letters("c", a="harmless", b="constant weight", d="direction"),
    "one-good-step": letters("b", a="lower peak", c="w = 1/s", d="slow"),
    "em-bug": {
        "bug still there": ("noise.mu)", "noise.mean())"),
        "calls the library": ("return ", "return nt.m_step(y, *nt.e_step(model, y))  # "),
    },
    "missing-information": {"mean square": (" - w**2)", ")"), "r not squared": ("= r**2", "= r")},
    "predict-rate": {
        "fastest direction": ("max()", "min()"),
        "observed fraction": ("@ missing", "@ observed"),
    },
    "squarem-leap": {"second step for its change": (" - d\n", "\n"), "no return": ("return ", "")},
    "second-row": {"any for all": ("np.all", "np.any"), "absolute change": (" * abs(old)", "")},
    "too-sure": {
        "one side": (" - stats.norm.cdf(-0.98)", ""),
        "halved": ("coverage = ", "coverage = 0.95 / 2  # "),
    },
    "fool-rho": {
        "not exploding": ("2, 4, 8, 16", "2, 3, 4"),
        "not fooled": ("[1, 2, 4, 8, 16]", "1.5 ** np.arange(40)"),
    },
    "fit-google": {
        "stops short": ("tol=1e-9", "tol=1e-5"),
        "calls the library": ("return ", "return nt.fit(y).model  # "),
    },
    "bootstrap-p": {
        "real series not counted": ("(N + 1) / (M + 1)", "N / M"),
        "own rank left out": ("(N + 1) /", "N /"),
    },
    "shuffle": letters("d", a="QQ plot", b="KS", c="likelihood"),
    "risk-bug": {"no rho": ("model.rho * ", ""), "wrong tail": ("1 - level", "level")},
    "ruin-the-bank": {
        "no run": ("[1] * 12 + [0] * 988", "([1] + [0] * 99) * 10"),
        "fails the test": ("12 + [0] * 988", "20 + [0] * 980"),
    },
    "garch-variance": {
        "square averaged to zero": ("1 - a - b", "1 - b"),
        "unit variance": ("omega / (1 - a", "(omega + a) / (1"),
    },
    "hidden-variable": letters("c", a="a parameter", b="two parameters", d="observed"),
    "mixture-complete": {
        "no prior": ("complete = ", "complete = J * sp.log(f1) + (1 - J) * sp.log(f0)  # "),
        "labels swapped": ("complete = ", "J = 1 - J; complete = "),
    },
    "responsibility": {
        "prior": ("= p * f1 /", "= p  # "),
        "not normalised": (" / (p * f1 + (1 - p) * f0)", ""),
    },
    "mixture-q": {
        "prior for posterior": ("q = ", "tau = p; q = "),
        "no prior": ("q = ", "q = tau * sp.log(f1) + (1 - tau) * sp.log(f0)  # "),
        "log of the average": ("q = ", "q = sp.log(tau * p * f1 + (1 - tau) * (1 - p) * f0)  # "),
    },
    "mixture-e-step": {
        "calm for nervous": ("return nervous", "return calm"),
        "not normalised": (" / (calm + nervous)", ""),
    },
    "mixture-share": {
        "sum for mean": ("tau3) / 3", "tau3)"),
        "calm share": ("best_p = ", "best_p = 1 - "),
    },
    "mixture-m-step": {
        "variance for sd": ("np.sqrt", ""),
        "order": ("mu0, sd0, mu1, sd1", "mu0, mu1, sd0, sd1"),
    },
    "label-swap": {
        "same model": ("twin = ", "twin = best  # "),
        "other likelihood": ("1 - share", "share"),
    },
    "lower-peak": {
        "same peak": ("10.6, 0.5", "5, 1"),
        "collapse": ("10.6, 0.5", "y.max(), 0.05"),
        "equal bells": ("10.6, 0.5", "0.0, 1.0"),
        "not a model": ("0.5)", "0)"),
    },
    "no-top": {"not high enough": ("1e-150", "1e-20"), "no spike": ("1e-150", "3")},
    "worst-days": {"days": ("252 * ", ""), "always nervous": ("+ share * ", "+ ")},
    "best-beliefs": {"other value": ("= a / (a", "= b / (a"), "odds": ("(a + b)", "b")},
    "another-law": letters("d", a="only the mean", b="as before", c="Gaussian forgotten"),
    "linkage-round": {
        "not conditional": ("(2 + theta)", "4"),
        "all the animals": ("(expected + 34 + 38)", "197"),
    },
    "linkage-rate": {
        "observed fraction": ("rate = ", "rate = 1 - "),
        "over the observed": ("/ complete", "/ (complete - missing)"),
    },
    "one-at-a-time": {
        "no return": ("return ", ""),
        "all at once": (
            "return ",
            "m = nt.m_step(y, s, w); return m.rho, m.noise.mu, m.noise.beta  # ",
        ),
    },
    "which-can-fall": letters("b", a="theorem", c="needs the top", d="all"),
    "careless-clerks": letters("c", a="coin", b="recorded cause", d="both"),
}

# Methods that are wrong in the idea, and not in the typing.
STILL = "abs(values(model.noise) - old) < tol * abs(old)"
MISCONCEPTIONS = {
    "least-squares": {
        "n and n - 1": ("np.sum(dx * dy) / np.sum(dx**2)", "np.cov(x, today)[0, 1] / x.var()")
    },
    "sampler-bug": {"average lean": ("beta * g", "beta * g.mean()")},
    "nig-variance": {"variance in both terms": ("= delta * alpha**2", "= delta * (1 + beta**2)")},
    "loglik": {
        "log of the sum": ("np.sum(model.noise.logpdf(eps))", "np.log(sum(model.noise.pdf(eps)))")
    },
    "write-q": {"prior for posterior": ("beliefs(shock, old_mu)", "prior")},
    "take-turns": {"equal weights": ("beliefs(shock, mu)", "prior")},
    "posterior-mode": {
        "prior's power": ("4 + alpha**2 * q**2) - 2", "2.25 + alpha**2 * q**2) - 1.5")
    },
    "e-step": {"mean for mu": (" - mu", " - model.noise.mean()")},
    "solve-system": {
        "s = 1/w": ("np.sum(s)", "np.sum(1 / w)"),
        "calls the library": ("return ", "return nt.core.em.update_line(y, s, w, None)  # "),
    },
    "mixing-update": {
        "s as the variances": ("w.mean()", "np.mean(1 / s)"),
        "calls the library": ("return ", "return nt.core.em.update_mixing(s, w)  # "),
    },
    "m-step": {
        "s as the variances": ("update_mixing(s, w)", "update_mixing(s, 1 / s)"),
        "calls the library": ("= update_mixing", "= nt.core.em.update_mixing"),
    },
    "em-bug": {"average for mu": ("noise.mu)", "np.mean(y[1:] - model.rho * y[:-1]))")},
    "predict-rate": {"traces": ("factors.max()", "np.trace(missing) / np.trace(complete)")},
    "squarem-leap": {"an a for each parameter": ("np.linalg.norm", "abs")},
    "second-row": {
        "negative size": (STILL, "abs(values(model.noise) - old) / old < tol"),
        "gamma left out": ("noise.gamma, ", ""),
        "new size": ("abs(old)", "abs(values(model.noise))"),
    },
    "fit-google": {"not a fit": ("start, y, tol=1e-9", "start, np.diff(y), tol=1e-4")},
    "risk-bug": {"mirrored tail": ("+ model.noise.ppf(1 - level)", "- model.noise.ppf(level)")},
    "mixture-e-step": {"cdf for density": ("norm.pdf", "norm.cdf")},
    "mixture-m-step": {"about the overall mean": ("y - mu", "y - y.mean() + 0 * mu")},
    "linkage-round": {"prior count": ("125 * theta / (2 + theta)", "197 * theta / 4")},
    "linkage-rate": {"mean for variance": (" * (1 - chance)", "")},
    "one-at-a-time": {"beta over n": ("np.sum(s)", "len(s)")},
}
for exercise, edits in MISCONCEPTIONS.items():
    WRONG[exercise] |= edits

ALSO_RIGHT = [
    (
        "heavy-not-wide",
        "[0.0] * 19 + [0.2]",
        "stats.cauchy.ppf(np.linspace(0.001, 0.999, 999)) / 1e4",
    ),
    ("lead-astray", "9.0", "7"),
    ("fool-rho", "[1, 2, 4, 8, 16]", "3.0 ** np.arange(20)"),
    pytest.param(
        "fit-google",
        "start = ",
        "start = nt.NIGAR(0, nt.NIG(1, 0, 0, 1))  # ",
        marks=pytest.mark.slow,
    ),
    ("second-row", STILL, "abs(values(model.noise) - old) / (abs(old) + 1e-12) < tol"),
    ("second-row", STILL, "np.isclose(values(model.noise), old, rtol=tol, atol=0)"),
    ("second-row", STILL, f"({STILL}) | (old == 0)"),
    ("ruin-the-bank", "[1] * 12 + [0] * 988", "np.arange(1000) >= 985"),
    (
        "mixture-complete",
        "complete = ",
        "complete = sp.log(J * p * f1 + (1 - J) * (1 - p) * f0)  # ",
    ),
    ("lower-peak", "(0.01, 0.0, 1.0, 10.6, 0.5)", "[0.999, 10.5, 0.3, 0, 1.2]"),
    ("no-top", "(0.001, 0.0, 1.2, 0.0, 1e-150)", "(0.9, 0, 1e-300, 0, 1.2)"),
    ("what-never-happens", '"c"', '"(C)"'),
    ("residuals", "y[1:] - rho * y[:-1]", "[y[t] - rho * y[t - 1] for t in range(1, len(y))]"),
    ("least-squares", "return ", "return np.polyfit(x, today, 1)  # "),
    ("five-sigma", "years = ", "years = 6900  # "),
    ("two-kinds-of-day", "kurtosis = ", "kurtosis = 3.0 - 12 * v / (v + 1) ** 2  # "),
    (
        "draw-variances",
        "return ",
        "return np.random.default_rng().wald(m, delta**2, size).tolist()  # ",
    ),
    (
        "nig-variance",
        "variance = delta",
        "variance = beta**2 * delta / gamma**3 + delta / gamma  # ",
    ),
    ("2.4", "np.sqrt", "__import__('math').sqrt"),
    (
        "process-variance",
        "variance = ",
        "j = sp.Dummy(); variance = sp.Sum(v * rho ** (2 * j), (j, 0, t))  # ",
    ),
    ("5.2", "besselk(k - 1, z)", "besselk(1 - k, alpha * q)"),
    ("e-step", "(ratio + 2 / z)", "special.kve(2, z) / special.kve(1, z)"),
    ("draw-variances", "rng.random(size)", "np.array([rng.uniform() for _ in range(size)])"),
    (
        "jump-to-limit",
        "d / (1 - lam)",
        "sp.Sum(d * lam ** sp.Symbol('j'), (sp.Symbol('j'), 0, sp.oo))",
    ),
    ("m-step", "nt.NIG(alpha, ", "nt.NIG.from_gamma(gamma, "),
]
