"""One JupyterLab for each file of tests in this folder."""

import pytest

from tests.browser import harness

pytest.register_assert_rewrite("tests.browser.user")


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    with harness.serve(tmp_path_factory.mktemp("lab")) as lab:
        yield lab
