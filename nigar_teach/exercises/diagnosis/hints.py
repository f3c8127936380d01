"""Choose the hint that bears most on a wrong answer, and write it for a message in plain text."""

import re
import unicodedata
from collections.abc import Sequence

from nigar_teach.exercises.diagnosis.findings import Finding

_GROUP = r"\s*(?:\{([^{}]*)\}|(\w))"  # what a LaTeX command applies to
_ACCENTS = {"bar": "\u0304", "overline": "\u0304", "hat": "\u0302", "tilde": "\u0303"}
_SIGNS = {"sum": "Σ", "prod": "Π", "int": "∫", "infty": "∞", "partial": "∂", "ell": "ℓ", "mid": "|"}
_SIGNS |= {"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ne": "≠", "neq": "≠", "approx": "≈"}
_SIGNS |= {"times": "×", "cdot": "·", "to": "→", "pm": "±", "propto": "∝", "sim": "~", "top": "T"}
_SIGNS |= {"dots": "…", "ldots": "…", "cdots": "…", "lambda": "λ", "lvert": "|", "rvert": "|"}
_SIGNS |= dict.fromkeys(("left", "right", "big", "bigl", "bigr", "Big", "quad"), "")


def most_apt(hints: Sequence[str], finding: Finding) -> str:
    """The hint that names most of what is wrong or lacking. Of equals, the one that says least."""
    said = finding.text.rpartition(" right. ")[2]  # leave out the praise
    weights = dict.fromkeys(finding.clues, 1) | dict.fromkeys(finding.clues[:1], 2)
    weights |= dict.fromkeys(re.findall(r"`(\w+)`", said), 2)

    def bearing(hint: str) -> int:
        technical = " ".join(re.findall(r"\$.*?\$|`.*?`", hint))
        words = {*re.findall(r"[^\W\d]\w*", technical), *re.findall(r"[^\W\d_]+", technical)}
        return sum(weights.get(word, 0) for word in words | set(re.findall(r"\w{4,}", hint)))

    best = max(hints, key=bearing)
    return f"Hint {list(hints).index(best) + 1} of {len(hints)}: {plain(best)}"


def plain(markdown: str) -> str:
    r"""Text whose formulas can be read where LaTeX is not typeset.

    >>> plain(r"Use $\gamma = \sqrt{\alpha^2-\beta^2}$ in $\frac{1}{n-1}$.")
    'Use γ = √(α²-β²) in 1/(n-1).'
    """

    def convert(found: re.Match[str]) -> str:
        return found[1] or found[3] or _formula(found[2])

    return re.sub(r"(`.*?`)|\$+(.+?)\$+|\*+(\w[^*]*)\*+", convert, " ".join(markdown.split()))


def _formula(latex: str) -> str:
    def whole(*choices: str | None) -> str:
        text = "".join(filter(None, choices))
        return text if re.fullmatch(r"[\d.]+|\w[²³\u0302-\u0304]*(_\w)?", text) else f"({text})"

    text = re.sub(r"\\[,;! ]", " ", latex).replace(r"\{", "[").replace(r"\}", "]")
    text = re.sub(r"\\([A-Za-z]+)", lambda m: _symbol(m[1]), text.replace(r"\|", "‖"))
    text = re.sub(r"\^(?:([23])|\{([23])\})", lambda m: "²³"[int(m[1] or m[2]) - 2], text)
    before = None
    while text != before:  # from the inside outwards
        before = text
        text = re.sub(rf"\\(?:math\w+|text|operatorname){_GROUP}", lambda m: m[1] or m[2], text)
        text = re.sub(
            rf"\\({'|'.join(_ACCENTS)}){_GROUP}", lambda m: (m[2] or m[3]) + _ACCENTS[m[1]], text
        )
        text = re.sub(r"([_^])\{([^{}]*)\}", lambda m: m[1] + whole(m[2]), text)
        text = re.sub(rf"\\sqrt{_GROUP}", lambda m: "√" + whole(m[1], m[2]), text)
        text = re.sub(
            rf"\\[dt]?frac{_GROUP}{_GROUP}",
            lambda m: f"{whole(m[1], m[2])}/{whole(m[3], m[4])}",
            text,
        )
    return " ".join(re.sub(r"[{}]", "", text.replace("\\", " ")).split()).replace("( ", "(")


def _symbol(command: str) -> str:
    case = "CAPITAL" if command[0].isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {command.removeprefix('var')}")
    except KeyError:
        return _SIGNS.get(command, f"\\{command}")
