"""The real series of the course. Only `google` ever needs the network, and only once."""

import hashlib
import io
import os
import tempfile
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd

from nigar_teach.common import files
from nigar_teach.common.wording import say

__all__ = ["google", "google_2004", "google_or_fallback", "sp500", "vix", "wti"]

_FILE = "GOOG.csv"
_FIRST, _LAST, _CLOSES = "2014-12-31", "2021-04-30", 1594
_HOST = "https://raw.githubusercontent.com/"
_SOURCES = (  # address and SHA-256; both hold the same closes in the paper's window
    (
        "Guerrero85/Trading-Google/974f3d6c712a53b0d94fbffe32f03472f3cfd5c5/GOOG.csv",
        "e1a9cf01d54587f8ca18061bfa3e4c353c34f250b41abb85be92122951f4c6e0",
    ),
    (
        "EtcFan/CodeInPlace2021/6aba93b354e39ec10cedc9ef87258353888eea8e/GOOG.csv",
        "1fc339806d877a5a369a95b426328a065ab089e02cfab51d0af662a2a554fc79",
    ),
)
_TIMEOUT = 5  # seconds of silence before a source is given up
_SHARED = 0o644  # the accounts of a hub may have one cache
_outcomes: dict[Path, bytes | str] = {}  # by cache: what was downloaded, or why nothing was


def google() -> pd.Series:
    """Google's 1,594 daily closes from 2014-12-31 to 2021-04-30, as in the paper.

    The prices are not ours to ship. They are read from ``GOOG.csv`` in the folder that
    ``NIGAR_TEACH_DATA`` names, or else from the cache, or else downloaded into the cache.
    ``NIGAR_TEACH_CACHE`` moves the cache, and ``NIGAR_TEACH_OFFLINE=1`` forbids the download.
    A download that fails is not tried again until Python restarts.

    Raises
    ------
    FileNotFoundError
        If the file cannot be had. The message says how to supply it.
    ValueError
        If a ``GOOG.csv`` that you supplied does not hold the paper's window.
    """
    folder = os.environ.get("NIGAR_TEACH_DATA")
    path = Path(folder, _FILE).expanduser() if folder else None
    content = path.read_bytes() if path and path.is_file() else _cached_or_downloaded()
    try:
        closes = pd.read_csv(io.BytesIO(content)).set_index("Date")["Close"]
        closes.index = pd.to_datetime(closes.index, format="ISO8601")
        window = _named(closes.sort_index()[_FIRST:_LAST], "Google close, 2014–2021 ($)")
    except (KeyError, ValueError) as error:
        raise ValueError(
            f"{path} is not a Yahoo Finance export with Date and Close columns. "
            "Replace it, or read it with read_series."
        ) from error
    if len(window) != _CLOSES:
        raise ValueError(
            f"{path} has {len(window):,} closes from {_FIRST} to {_LAST}, where the paper has "
            f"{_CLOSES:,}. Replace it with a daily export that covers those dates."
        )
    return window


def google_2004() -> pd.Series:
    """Google's 1,047 daily closes from August 2004 to October 2008, shipped with matplotlib."""
    from matplotlib.cbook import get_sample_data

    with np.load(str(get_sample_data("goog.npz", asfileobj=False))) as archive:
        prices = archive["price_data"]
    return _named(pd.Series(prices["close"], prices["date"]), "Google close, 2004–2008 ($)")


def google_or_fallback() -> pd.Series:
    """`google` if it can be had; otherwise `google_2004`, with a line that says so."""
    try:
        return google()
    except FileNotFoundError:
        print("The paper's Google prices are not available here, so this uses Google 2004–2008.")
        return google_2004()


def vix() -> pd.Series:
    """The VIX volatility index, daily from 2014 to January 2019, shipped with arch."""
    return _from_arch("vix", "vix", "VIX")


def wti() -> pd.Series:
    """The daily price of West Texas crude oil from 1986 to January 2019, shipped with arch."""
    return _from_arch("wti", "DCOILWTICO", "WTI crude oil ($ a barrel)")


def sp500() -> pd.Series:
    """The daily close of the S&P 500 from 1999 to 2018, shipped with arch."""
    return _from_arch("sp500", "Close", "S&P 500 close")


def _from_arch(dataset: str, column: str, name: str) -> pd.Series:
    return _named(import_module(f"arch.data.{dataset}").load()[column], name)


def _named(values: pd.Series, name: str) -> pd.Series:
    dates = pd.DatetimeIndex(values.index, name="Date").as_unit("ns")
    return pd.Series(values.to_numpy(float), dates, name=name).dropna()


def _cached_or_downloaded() -> bytes:
    import pooch

    cached = Path(os.environ.get("NIGAR_TEACH_CACHE") or pooch.os_cache("nigar_teach"), _FILE)
    cached, lack = cached.expanduser(), "are not on this computer"
    try:
        content = cached.read_bytes()
        if hashlib.sha256(content).hexdigest() in {digest for _, digest in _SOURCES}:
            with suppress(OSError):
                cached.chmod(cached.stat().st_mode | 0o044)  # an older kit kept it private
            return content
    except PermissionError:
        lack = f"cannot be read from {cached} by this account"
    except OSError:
        pass
    outcome: bytes | str = "NIGAR_TEACH_OFFLINE forbids the download"
    if os.environ.get("NIGAR_TEACH_OFFLINE", "0") in ("", "0"):
        with suppress(OSError):
            cached.parent.mkdir(parents=True, exist_ok=True)
        if cached not in _outcomes:
            _outcomes[cached] = _download()
        outcome = _outcomes[cached]
    if isinstance(outcome, bytes):
        _store(outcome, cached)
        return outcome
    raise FileNotFoundError(
        f"The paper's Google prices {lack}, and {outcome}. Save "
        f"{_HOST + _SOURCES[0][0]} in a folder and set NIGAR_TEACH_DATA to that folder, "
        "or use datasets.google_2004(), which needs no network."
    )


def _download() -> bytes | str:
    """The file, or why it could not be had."""
    import pooch

    wait = _TIMEOUT * len(_SOURCES)
    say(f"Downloading the paper's Google prices. Without an answer, this ends in {wait:g} s.")
    logger = pooch.get_logger()
    was_disabled, logger.disabled = logger.disabled, True  # a notebook shows its log in red
    download = pooch.HTTPDownloader(timeout=_TIMEOUT)
    try:
        for address, digest in _SOURCES:
            try:
                with tempfile.TemporaryDirectory() as folder:
                    pooch.retrieve(_HOST + address, digest, _FILE, folder, None, download)
                    return Path(folder, _FILE).read_bytes()
            except ValueError:
                cause = "the download did not match its checksum"
            except OSError as error:
                cause = f"the download failed ({type(error).__name__})"
    finally:
        logger.disabled = was_disabled
    return f"{cause}; it will be tried again when Python or the kernel restarts"


def _store(content: bytes, cached: Path) -> None:
    try:
        files.write(cached, content, _SHARED)
    except OSError as error:
        say(
            f"The prices cannot be kept in the cache {cached.parent} ({files.reason(error)}). "
            "Set NIGAR_TEACH_CACHE to a folder that you can write to."
        )
