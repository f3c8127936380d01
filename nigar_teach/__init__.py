"""Learn the EM algorithm on an AR(1) model with normal inverse Gaussian noise.

The parts that draw, read files or check answers are imported when they are first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from nigar_teach.core.arguments import ConvergenceWarning
from nigar_teach.core.backtesting import backtest
from nigar_teach.core.distribution import NIG
from nigar_teach.core.em import e_step, m_step
from nigar_teach.core.fitting import fit
from nigar_teach.core.inverse_gaussian import InverseGaussian
from nigar_teach.core.model import NIGAR
from nigar_teach.core.results import FitResult
from nigar_teach.core.studies import monte_carlo

if TYPE_CHECKING:
    from nigar_teach import exercises, plots, widgets
    from nigar_teach.core import diagnostics
    from nigar_teach.data import datasets, read_series
    from nigar_teach.student.progress import progress

__all__ = [
    "NIG",
    "NIGAR",
    "ConvergenceWarning",
    "FitResult",
    "InverseGaussian",
    "backtest",
    "datasets",
    "diagnostics",
    "e_step",
    "exercises",
    "fit",
    "m_step",
    "monte_carlo",
    "plots",
    "progress",
    "read_series",
    "widgets",
]

_ON_DEMAND = {
    "datasets": "data.datasets",
    "diagnostics": "core.diagnostics",
    "exercises": "exercises",
    "plots": "plots",
    "widgets": "widgets",
}


def __getattr__(name: str) -> Any:
    if home := {"progress": "student.progress", "read_series": "data"}.get(name):
        return getattr(import_module(f"{__name__}.{home}"), name)
    if name in _ON_DEMAND:
        return import_module(f"{__name__}.{_ON_DEMAND[name]}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
