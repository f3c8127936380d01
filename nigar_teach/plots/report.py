"""One self-contained web page about a fit: the estimates, the checks and the figures."""

import base64
import io
import warnings
from collections.abc import Callable
from html import escape
from typing import Any

import matplotlib as mpl
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from nigar_teach import plots
from nigar_teach.core import diagnostics
from nigar_teach.core.arguments import ConvergenceWarning
from nigar_teach.core.results import FitResult
from nigar_teach.plots import style

_CSS = f"""
body {{ font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff;
       max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word }}
h1 {{ font-size: 1.7rem; line-height: 1.2; margin-bottom: .4rem }}
h2 {{ font-size: 1.2rem; margin-top: 2.2rem; border-bottom: 1px solid #ddd }}
.source, figcaption {{ color: #555; font-size: .92rem }}
.verdict {{ border-left: 4px solid {style.NIG}; background: #f5f7f9; padding: .7rem 1rem }}
.verdict.alert {{ border-color: {style.ALERT} }}
table {{ border-collapse: collapse; font-variant-numeric: tabular-nums; margin: .5rem 0;
        display: block; overflow-x: auto; font-size: .9rem }}
th, td {{ padding: .2rem .6rem; text-align: right; border-bottom: 1px solid #e6e6e6 }}
th:first-child, .checks th, .checks td {{ text-align: left }}
.checks tbody th {{ font-weight: normal }}
.summary div div {{ max-width: 100% }}
.pair {{ display: grid; grid-template-columns: repeat(auto-fit, minmax(18rem, 1fr)); gap: 0 2rem }}
figure {{ margin: 1rem 0; break-inside: avoid }}
img {{ width: 100% }}
"""
_WIDE, _HALF = (9.0, 2.8), (4.4, 3.2)
_LEVEL = 0.05


def render_report(y: pd.Series, result: FitResult, source: str) -> str:
    """The page for `result`, which was fitted to `y`, which was read from the file `source`."""
    resid = pd.Series(result.resid, name="residual")
    title = escape(f"{source}: {y.name}")
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{_CSS}</style>
</head>
<body>
<h1>{title}</h1>
<p class="source">{escape(y.attrs.get("report", ""))}</p>
<p class="verdict{"" if result.converged else " alert"}">{escape(_verdict(result))}</p>
{_figure(plots.series, y, _WIDE, "The series that was fitted.")}
<h2>Estimates</h2>
<p>The model is <i>Y<sub>t</sub></i> = ρ<i>Y</i><sub><i>t</i>−1</sub> + ε<i><sub>t</sub></i>, with
independent normal inverse Gaussian (NIG) noise ε. A smaller α (alpha) makes its tails heavier,
β (beta) skews it, μ (mu) shifts it and δ (delta) sets its scale.</p>
<div class="summary">{result.summary().as_html()}</div>
<h2>Does the noise have the right shape?</h2>
{_shape_figures(result)}
<h2>Is the noise independent?</h2>
{_independence_figures(resid)}
<h2>Tests</h2>
{_checks(y, resid)}
<h2>Forecast</h2>
{_forecast(result)}
</body>
</html>
"""


def _verdict(result: FitResult) -> str:
    if not result.converged:
        return result.message
    gain = result.gaussian.aic - result.aic
    if abs(gain) < 2:
        return "NIG and Gaussian noise fit about equally well: their AICs differ by less than 2."
    better, worse = ("NIG", "Gaussian") if gain > 0 else ("Gaussian", "NIG")
    return f"{better} noise fits better than {worse} noise: its AIC is lower by {abs(gain):,.1f}."


def _shape_figures(result: FitResult) -> str:
    middle = "The middle of the residuals. A good curve follows the histogram's peak."
    tails = "The tails, on a log scale. A good curve stays near the outer dots."
    ends = "Quantiles. A good model's points lie along the line, out to both ends."
    pair = _figure(plots.log_density, result, _HALF, tails) + _figure(plots.qq, result, _HALF, ends)
    return f'{_figure(plots.density, result, _WIDE, middle)}<div class="pair">{pair}</div>'


def _independence_figures(resid: pd.Series) -> str:
    spread = "The residuals. Independent noise has the same spread throughout."
    plain = "Autocorrelation of the residuals. Most lags should stay inside the band."
    squared = "The same for their squares. Lags above the band mean calm and wild spells."
    squares = ((resid - resid.mean()) / resid.std()) ** 2
    pair = _figure(plots.acf, resid, _HALF, plain) + _figure(plots.acf, squares, _HALF, squared)
    return f'{_figure(plots.series, resid, _WIDE, spread)}<div class="pair">{pair}</div>'


def _forecast(result: FitResult) -> str:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # the page itself gives the warning
        warning = result._forecast_warning
        fan = _figure(plots.forecast, result, _WIDE, "What the model expects next, if it is right.")
    return f'<p class="verdict alert">{escape(warning)}</p>{fan}' if warning else fan


def _figure(draw: Callable[..., Axes], data: Any, size: tuple[float, float], caption: str) -> str:
    png = io.BytesIO()
    with mpl.rc_context(style.RC), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the heading shows the name in any script
        figure = Figure(figsize=size)
        try:
            draw(data, ax=figure.add_subplot())
        except ValueError as error:  # one figure that cannot be had must not cost the page
            return f"<figure><figcaption>Not drawn: {escape(str(error))}</figcaption></figure>"
        figure.savefig(png, format="png", dpi=170, metadata={"Software": None})
    return (
        f'<figure><img alt="{escape(caption)}" src="data:image/png;base64,'
        f'{base64.b64encode(png.getvalue()).decode()}">'
        f"<figcaption>{escape(caption)}</figcaption></figure>"
    )


def _checks(y: pd.Series, resid: pd.Series) -> str:
    tests: dict[tuple[str, str], Callable[[], Any]] = {
        ("The residuals are Gaussian", "Jarque–Bera"): lambda: diagnostics.normality(resid).loc[
            "Jarque-Bera", "pvalue"
        ],
        ("The residuals are uncorrelated", "Ljung–Box"): lambda: diagnostics.ljung_box(resid).loc[
            "residuals", "pvalue"
        ],
        ("Their squares are uncorrelated", "Ljung–Box"): lambda: diagnostics.ljung_box(resid).loc[
            "squared residuals", "pvalue"
        ],
        ("The series has a unit root, ρ = 1", "Dickey–Fuller"): lambda: diagnostics.adf(y).pvalue,
    }
    rows = "".join(
        f"<tr><th>{claim}</th><td>{name}</td>{_outcome(test)}</tr>"
        for (claim, name), test in tests.items()
    )
    return (
        '<table class="checks"><thead><tr><th>Hypothesis</th><th>Test</th><th>p-value</th>'
        f"<th>At {_LEVEL:.0%}</th></tr></thead><tbody>{rows}</tbody></table>"
        "<p>NIGAR(1) allows for noise that is not Gaussian, but not for correlation in the "
        "residuals or their squares. If either is found, the standard errors and forecast bands "
        "may be too narrow.</p>"
    )


def _outcome(test: Callable[[], float]) -> str:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # a degenerate series ends in NaN, which is shown
            p = test()
    except ValueError:
        p = float("nan")
    if not 0 <= p <= 1:
        return "<td>n/a</td><td>cannot be tested</td>"
    shown = "&lt; 0.001" if p < 0.001 else f"{p:.3f}"
    return f"<td>{shown}</td><td>{'rejected' if p < _LEVEL else 'not rejected'}</td>"
