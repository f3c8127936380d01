"""Find an explorer in a notebook, drag it, and wait for its picture to change."""

import io
from contextlib import contextmanager

import numpy as np
from PIL import Image

_PAINTED = "widget => widget.querySelector('.nigar-figure .nigar-message')?.textContent"
_PIXELS = "widget => widget.querySelector('canvas').toDataURL()"


def shown(within):
    """The first live explorer inside a cell or page, scrolled into view, once it is painted."""
    widget = within.locator(".nigar").first
    node = widget.element_handle()
    node.owner_frame().wait_for_function(_PAINTED, arg=node)
    widget.evaluate("widget => widget.scrollIntoView({block: 'center'})")
    return widget


@contextmanager
def redrawn(widget):
    """On leaving, wait until the canvas holds another picture."""
    node = widget.element_handle()
    old = node.evaluate(_PIXELS)
    yield
    changed = f"([widget, old]) => ({_PIXELS})(widget) !== old"
    node.owner_frame().wait_for_function(changed, arg=[node, old], polling=50)


def says(widget, text):
    widget.get_by_role("status").filter(has_text=text).wait_for()


def grip(widget, name):
    """The ring around the handle of this name, in the figure."""
    return widget.get_by_label(f"Drag {name}, or")


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def pull(locator, across, down, steps=4):
    """Drag an element by so many pixels with the mouse, and return where that ends."""
    locator.hover()
    (x, y), mouse = centre(locator), locator.page.mouse
    mouse.down()
    mouse.move(x + across, y + down, steps=steps)
    mouse.up()
    return x + across, y + down


def handle(widget, label):
    """The handle of the slider with this label."""
    slider = widget.locator(".widget-slider", has=widget.page.get_by_text(label, exact=True))
    return slider.locator(".noUi-handle").first


def place(widget, panel, x, y):
    """Where a point of a panel's data lies in the window. Call `watch` on the page first."""
    return widget.locator("canvas").evaluate(_PLACE, [panel, x, y])


def watch(page):
    """From now on, keep each canvas's figure, and each text painted with its size on the screen."""
    page.evaluate(_WATCH)


def texts(widget):
    """Every text on show, in the canvas or around it, with its size in the window's pixels."""
    return widget.evaluate(_TEXTS)


def pixels(locator):
    return np.asarray(Image.open(io.BytesIO(locator.screenshot())).convert("RGB")).astype(int)


_WATCH = """() => {
    addEventListener("nigar-painted", ({detail}) => (detail.canvas.figure = detail));
    const pen = CanvasRenderingContext2D.prototype, {fillText, clearRect} = pen;
    pen.clearRect = function (...box) { this.canvas.texts = []; clearRect.apply(this, box); };
    pen.fillText = function (text, ...at) {
        const {a, b} = this.getTransform(), size = this.font.match(/([0-9.]+)px/)[1];
        this.canvas.texts?.push([text, size * Math.hypot(a, b)]);
        fillText.call(this, text, ...at);
    };
}"""
_PLACE = """(canvas, [index, x, y]) => {
    const {places, scene} = canvas.figure, box = canvas.getBoundingClientRect();
    const at = places[index], scale = scene.zoom * box.width / canvas.offsetWidth;
    const share = (value, [low, high]) => (value - low) / (high - low);
    return [box.x + scale * (at.left + at.width * share(x, scene.panels[index].x.limits)),
            box.y + scale * (at.top + at.height * (1 - share(y, scene.panels[index].y.limits)))];
}"""
_TEXTS = """widget => {
    const canvas = widget.querySelector("canvas"), {width} = canvas.getBoundingClientRect();
    const found = canvas.texts.map(([text, size]) => [text, size * width / canvas.width]);
    const walker = document.createTreeWalker(widget, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
        const {data, parentElement: parent} = walker.currentNode;
        const size = parseFloat(getComputedStyle(parent).fontSize) * width / canvas.offsetWidth;
        if (data.trim() && parent.checkVisibility()) found.push([data, size]);
    }
    return found;
}"""
