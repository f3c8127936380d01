"""What each slide of a built deck shows, as plain data."""

import base64
import re
from html import unescape

_FORMULA = re.compile(r"\\\(\\displaystyle(.*?)\\\)", re.S)
_TYPESET = re.compile(
    r'<span class="math">.*?aria-label="(.*?)".*?</span>(<span class="reason)?', re.S
)
_PICTURE = re.compile(r"data:image/svg\+xml;base64,([\w+/=]+)")
_RECORDING = re.compile(r'<script type="application/json">(.*?)</script>', re.S)


def shown(page):
    """By title: the LaTeX of its equations, and the words of its text, figures and explorers."""
    slides = {}
    for slide in _TYPESET.sub(_as_released, page).split("<section")[1:]:
        title, body = re.search(r"<h2.*?>(.*?)</h2>(.*)</section>", slide, re.S).groups()
        formulas = [" ".join(unescape(latex).split()) for latex in _FORMULA.findall(body)]
        slides[unescape(title)] = {"formulas": formulas, "words": _words(_FORMULA.sub("", body))}
    return slides


def _as_released(formula):
    """The release left its formulas as LaTeX, for the browser to typeset."""
    if formula[2]:
        return f"\\(\\displaystyle {formula[1]}\\){formula[2]}"
    return f'<span class="math inline">\\({formula[1]}\\)</span>'


def _words(body):
    texts = [unescape(re.sub(r"<.*?>", " ", _RECORDING.sub("", body), flags=re.S))]
    for picture in _PICTURE.findall(body):  # matplotlib writes each label in a comment
        texts += re.findall(r"<!-- (.*?) -->", base64.b64decode(picture).decode())
    for recording in _RECORDING.findall(body):  # its sentences, not its keys
        texts += [text for text in re.findall(r'"((?:[^"\\]|\\.)*)"', recording) if " " in text]
    plain = re.sub(r"\\u[0-9a-f]{4}", " ", " ".join(texts)).lower()
    return " ".join(sorted(set(re.findall(r"[a-z]{3,}", plain))))
