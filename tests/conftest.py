"""Settings for the whole suite: no downloads, vendor data read in place, and the skip policy."""

import os
from pathlib import Path

import pytest

from tests.browser import harness

os.environ["NIGAR_TEACH_OFFLINE"] = "1"
os.environ["NIGAR_TEACH_STRICT"] = "1"  # the diagnosis of wrong answers raises its own faults
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests run side by side
if os.environ.get("NIGAR_TEACH_DATA"):  # kernels start in other folders
    os.environ["NIGAR_TEACH_DATA"] = str(Path(os.environ["NIGAR_TEACH_DATA"]).resolve())


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the tests marked slow")
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as a failure")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--slow"):
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("slow")])
        items[:] = [i for i in items if not i.get_closest_marker("slow")]


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config, log):
    """Give each worker whole stretches of tests, so that a shared server or build is made once."""
    from xdist.scheduler import WorkStealingScheduling

    return WorkStealingScheduling(config, log) if config.getvalue("dist") == "load" else None


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome = "failed"
        report.longrepr = f"Skipped under --no-skips: {report.longrepr[2]}"
    return report


@pytest.fixture(scope="session")
def paper():
    import nigar_teach as nt  # after the number of threads is set

    return nt.NIGAR(0.5, nt.NIG.from_gamma(gamma=2, beta=1, mu=1, delta=2))


@pytest.fixture(scope="session")
def y(paper):
    series = paper.simulate(2000, rng=3)
    series.flags.writeable = False
    return series


@pytest.fixture(scope="session")
def vendor_data():
    """The folder of real downloads, which are not ours to redistribute."""
    folder = os.environ.get("NIGAR_TEACH_DATA")
    if not folder or not (Path(folder) / "exports").is_dir():
        pytest.skip("the vendor files are absent: NIGAR_TEACH_DATA does not name their folder")
    return Path(folder)


@pytest.fixture(scope="module")
def browser():
    try:
        with harness.chromium() as browser:
            yield browser
    except harness.NoBrowser as reason:
        pytest.skip(str(reason))
