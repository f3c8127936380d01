"""The private names that the browser's side borrows: each is there, and we can do without it."""

import pytest

from tests.browser.user import User

pytestmark = [pytest.mark.browser, pytest.mark.slow]

KERNEL = "jupyterapp.shell.currentWidget.sessionContext.session.kernel"
# The explorer's script, as it would find things if the name had gone.
HIDE = """from nigar_teach.widgets.live.link import Link
script = globals().get("script") or Link._esm
assert {0!r} in script
Link._esm = script.replace({0!r}, "gone")"""
SPY = f"""() => {{
    const kernel = {KERNEL}, send = kernel.sendShellMessage;
    window.seen = {{hushed: false, own: 0}};
    kernel.sendShellMessage = function (message, ...rest) {{
        seen.hushed ||= Object.hasOwn(kernel, "_updateStatus");
        seen.own += message.content.data?.method === "update";
        return send.call(this, message, ...rest);
    }};
}}"""


@pytest.fixture(scope="module")
def notebook(lab, browser):
    notebook = lab.open(browser, lab.write("borrowed.ipynb", ["1"]))
    notebook.page.evaluate(SPY)
    yield notebook
    notebook.close()


def walk(notebook, tmp_path, name, **options):
    """What was seen of a drag. The controls, the figure and Python must agree after it."""
    me, page = User(notebook, name, tmp_path, **options), notebook.page
    me.widget.locator("canvas").wait_for()
    page.wait_for_function(f"() => !Object.hasOwn({KERNEL}, '_updateStatus')")
    page.evaluate("window.seen = {hushed: false, own: 0}")
    me.drag(next(key for key in ("alpha", "train") if key in me.controls), 0.8)
    me.assert_agreed()
    seen = page.evaluate("seen")
    me.wander(seed=2, rounds=3)
    return me, seen


def test_jupyterlab_has_updatestatus_and_anywidget_lends_its_widget_manager(notebook, tmp_path):
    assert notebook.page.evaluate(f"typeof {KERNEL}._updateStatus") == "function"
    _, seen = walk(notebook, tmp_path, "nig_shape")
    assert seen == {"hushed": True, "own": 0}


@pytest.mark.parametrize(
    ("private", "name", "direct"),
    [
        ("_updateStatus", "nig_shape", True),
        ("widget_manager", "nig_shape", False),
        ("widget_manager", "forecast", False),
    ],
)
def test_an_explorer_works_without(notebook, tmp_path, private, name, direct):
    me = User(notebook, "posterior", tmp_path)
    assert me.run(HIDE.format(private)) == ""
    try:
        me, seen = walk(notebook, tmp_path, name, direct=direct)
    finally:
        me.run("Link._esm = script")
    assert not seen["hushed"] and (seen["own"] == 0) == direct
