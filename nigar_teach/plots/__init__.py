"""Static figures. Each draws on the axes it is given, or on a new figure, and returns the axes."""

from nigar_teach.plots.axes import use_style
from nigar_teach.plots.distributions import density, estimates, log_density, qq
from nigar_teach.plots.over_time import acf, backtest, forecast, pacf, series, simulation

__all__ = [
    "acf",
    "backtest",
    "density",
    "estimates",
    "forecast",
    "log_density",
    "pacf",
    "qq",
    "series",
    "simulation",
    "use_style",
]
