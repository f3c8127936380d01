"""Find the code, comments and mathematics in a deck, where its other marks mean nothing."""

import re

_SAME_SLIDE = r"(?:(?!\n(?:##? |[ *_]*[Nn]otes\b)).)"
_SAME_PARAGRAPH = r"(?:[^$\\\n]|\\.|\n(?!\n|[?!@#]|\+ [?!@]|[ *_]*[Nn]otes\b))"
_TEX_LIKE = r"(?=[^$\n]*[\\^_=]|\s*[a-zA-Z]\s*\$)"
_NOT_MONEY = (
    r"(?!\.?\d[^$\\]*\$\.?\d)"  # $5-$10
    r"(?!\.?\d[^$\\]*[-–—/(\[*]\$[\w\\])"  # $5 ($x$ days)
    r"(?!\.?\d[^$\\^_=+]*\s[a-z]{2,}\s[^$\\^_=+]*\$)"  # $5 here and 5$ there
    r"(?!(?<=\d\$)[^$\\^_]*\d\$)"  # 5$-10$
)

SPAN = re.compile(
    "|".join(
        [
            r"^(?:\+ )? *(?P<fence>```+(?=[^`\n]*$)|~~~+).*?(?:(?P<shut>\n *(?P=fence)[`~]*$)|\Z)",
            r"(?P<ticks>`+)[^\n]+?(?P=ticks)",
            r"(?P<comment><!--.*?-->)",
            rf"\$\$(?!\$)(?P<display>{_SAME_SLIDE}+?)\$\$",
            rf"\\\[(?=(?:(?!\\\]).)*?(?:[\^_=+]|\\[a-zA-Z]))(?P<brackets>{_SAME_SLIDE}+?)\\\]",
            rf"(?P<environment>\\begin\{{(?P<name>[\w*]+)\}}{_SAME_SLIDE}*?\\end\{{(?P=name)\}})",
            r"\\\((?![a-zA-Z ]{3,}\\\))(?P<parentheses>[^\n]+?)\\\)",
            r"\\[\\$`]",
            rf"\${_NOT_MONEY}(?!\s)(?P<inline>{_SAME_PARAGRAPH}+)(?<!\s)\$",
            rf"\$ {_TEX_LIKE}(?P<spaced>[^$\n]+) \$(?![\w\\])",
        ]
    ),
    re.M | re.S,
)


def formula(span: re.Match[str]) -> tuple[str, bool] | None:
    """The LaTeX of a span that is mathematics, and whether it stands on a line of its own."""
    if latex := span["display"] or span["brackets"] or span["environment"]:
        return latex, True
    if latex := span["inline"] or span["spaced"] or span["parentheses"]:
        return latex, False
    return None
